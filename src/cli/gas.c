/* misdc-gas: checks a mechanism, or tabulates its properties at given states. */
#include <misdcgas.h>
#include <strings.h>
#include "cli/program.h"
#include "sys/csv.h"

#define CHUNK 64 /* states computed at a time */

static const char help[] = "misdc-gas checks a mechanism and prints a summary, or its properties at given states.\n"
                           "\n"
                           "  misdc-gas -gas_mechanism gri30.yaml\n"
                           "  misdc-gas -gas_mechanism chem.inp -gas_thermo therm.dat -gas_transport tran.dat\n"
                           "  misdc-gas -gas_mechanism hydrogen.yaml -gas_states states.csv > properties.csv\n"
                           "\n"
                           "  -gas_mechanism FILE  CHEMKIN or Cantera YAML, from the working directory, MISDC_DATA, CANTERA_DATA or the\n"
                           "                       installed data (gri30.yaml, hydrogen.yaml)\n"
                           "  -gas_thermo FILE     CHEMKIN's thermo file, unless the mechanism embeds it\n"
                           "  -gas_transport FILE  CHEMKIN's transport file, unless the mechanism embeds it\n"
                           "  -gas_phase NAME      a phase of a YAML file (the first)\n"
                           "  -gas_states FILE     CSV with the columns T (K), p (Pa) and Y_<species>; prints T, p, rho, cp, h, lambda,\n"
                           "                       D_<species> and wdot_<species> as CSV, in SI units\n"
                           "  -misdc_simd SET      portable, avx2 or avx512 (the widest that this processor has)\n"
                           "  -version             the versions of misdc and PETSc\n"
                           "  -help all            also PETSc's options\n";

typedef struct {
  PetscInt   count, nspecies;
  PetscReal *T, *p, *Y;
} States;

static PetscErrorCode RefuseSpecies(MISDCGas gas, const Csv *csv, PetscInt column, PetscInt nspecies)
{
  const char  *name = csv->names[column] + 2, *nearest;
  const char **names;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(nspecies, &names));
  for (PetscInt k = 0; k < nspecies; k++) PetscCall(MISDCGasGetSpecies(gas, k, &names[k], NULL));
  nearest = NearestName(name, nspecies, names);
  PetscCall(PetscFree(names));
  PetscCall(CsvRefuse(csv, -1, column, "%s species '%s' (the nearest is '%s')", strcasecmp(name, nearest) != 0 ? "unknown" : "ambiguous",
                      name, nearest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives each species its column plus one, or zero. */
static PetscErrorCode MatchColumns(MISDCGas gas, const Csv *csv, PetscInt T, PetscInt p, PetscInt nspecies, PetscInt columns[])
{
  PetscBool any = PETSC_FALSE;

  PetscFunctionBegin;
  for (PetscInt column = 0, k; column < csv->ncolumns; column++) {
    if (strncasecmp(csv->names[column], "Y_", 2) != 0) continue;
    PetscCall(MISDCGasFindSpecies(gas, csv->names[column] + 2, &k));
    if (k < 0) PetscCall(RefuseSpecies(gas, csv, column, nspecies));
    if (columns[k]) PetscCall(CsvRefuse(csv, -1, column, "column %" PetscInt_FMT " has the same species", columns[k]));
    columns[k] = column + 1;
    any        = PETSC_TRUE;
  }
  PetscCheck(any, PETSC_COMM_WORLD, PETSC_ERR_FILE_UNEXPECTED, "%s:%" PetscInt_FMT ": the header has no mass fractions, Y_<species>",
             csv->file, csv->header_line);
  for (PetscInt column = 0; column < csv->ncolumns; column++)
    if (column != T && column != p && strncasecmp(csv->names[column], "Y_", 2) != 0)
      PetscCall(ProgramWarn("%s: column %" PetscInt_FMT " (%s) is ignored", csv->file, column + 1, csv->names[column]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadPositive(const Csv *csv, PetscInt row, PetscInt column, const char what[], PetscReal *value)
{
  PetscFunctionBegin;
  PetscCall(CsvGetReal(csv, row, column, value));
  if (*value <= 0) PetscCall(CsvRefuse(csv, row, column, "the %s must be positive, not %g", what, *value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Small negative values are kept, as the flame meets them too. */
static PetscErrorCode ReadMassFractions(const Csv *csv, PetscInt row, PetscInt nspecies, const PetscInt columns[], PetscReal Y[],
                                        PetscReal *sum)
{
  PetscFunctionBegin;
  *sum = 0;
  for (PetscInt k = 0; k < nspecies; k++) {
    if (!columns[k]) continue;
    PetscCall(CsvGetReal(csv, row, columns[k] - 1, &Y[k]));
    if (Y[k] < -0.01) PetscCall(CsvRefuse(csv, row, columns[k] - 1, "the mass fraction %g is negative", Y[k]));
    *sum += Y[k];
  }
  PetscCheck(*sum > 0 && isfinite(*sum), PETSC_COMM_WORLD, PETSC_ERR_FILE_UNEXPECTED,
             "%s:%" PetscInt_FMT ": the mass fractions add up to %g", csv->file, csv->rows[row].line, *sum);
  for (PetscInt k = 0; k < nspecies; k++) Y[k] /= *sum;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadStates(MISDCGas gas, const Csv *csv, Arena *arena, States *states)
{
  PetscInt  T, p, *columns;
  PetscBool warned = PETSC_FALSE;
  PetscReal sum;

  PetscFunctionBegin;
  states->count = csv->nrows;
  PetscCall(MISDCGasGetSizes(gas, &states->nspecies, NULL));
  PetscCall(CsvRequireColumn(csv, "T", &T));
  PetscCall(CsvRequireColumn(csv, "p", &p));
  PetscCall(ArenaAllocate(arena, states->nspecies, sizeof(*columns), &columns));
  PetscCall(MatchColumns(gas, csv, T, p, states->nspecies, columns));
  PetscCall(ArenaAllocate(arena, states->count, sizeof(PetscReal), &states->T));
  PetscCall(ArenaAllocate(arena, states->count, sizeof(PetscReal), &states->p));
  PetscCall(ArenaAllocate(arena, states->count, states->nspecies * sizeof(PetscReal), &states->Y));
  for (PetscInt row = 0; row < states->count; row++) {
    PetscCall(ReadPositive(csv, row, T, "temperature", &states->T[row]));
    PetscCall(ReadPositive(csv, row, p, "pressure", &states->p[row]));
    PetscCall(ReadMassFractions(csv, row, states->nspecies, columns, states->Y + (size_t)row * states->nspecies, &sum));
    if (warned || PetscAbsReal(sum - 1) < 1e-4) continue;
    PetscCall(
        ProgramWarn("%s:%" PetscInt_FMT ": the mass fractions add up to %g; every row is normalised", csv->file, csv->rows[row].line, sum));
    warned = PETSC_TRUE;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode PrintNames(MISDCGas gas, PetscInt nspecies, const char prefix[])
{
  const char *name;
  char        cell[1024];

  PetscFunctionBegin;
  for (PetscInt k = 0; k < nspecies; k++) {
    PetscCall(MISDCGasGetSpecies(gas, k, &name, NULL));
    PetscCall(CsvQuote(prefix, name, cell, sizeof(cell)));
    (void)printf(",%s", cell);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives how many of them are not finite. */
static PetscInt PrintValues(PetscInt count, const PetscReal values[])
{
  PetscInt bad = 0;

  for (PetscInt i = 0; i < count; i++) {
    (void)printf(",%.17g", values[i]);
    bad += !isfinite(values[i]);
  }
  return bad;
}

/* `bad` gets the first state with a result that is not finite, or -1. */
static PetscErrorCode PrintProperties(MISDCGas gas, const States *states, PetscInt *bad)
{
  const PetscInt ns = states->nspecies;
  PetscReal      rho[CHUNK], cp[CHUNK], h[CHUNK], lambda[CHUNK] = {0}, *D, *wdot;
  PetscBool      transport;

  PetscFunctionBegin;
  PetscCall(MISDCGasHasTransport(gas, &transport));
  PetscCall(PetscMalloc2(CHUNK * ns, &D, CHUNK * ns, &wdot));
  for (PetscInt first = 0; first < states->count; first += CHUNK) {
    const PetscInt   n = PetscMin(CHUNK, states->count - first);
    const PetscReal *T = states->T + first, *p = states->p + first, *Y = states->Y + (size_t)first * ns;

    PetscCall(MISDCGasComputeThermo(gas, n, T, p, Y, rho, cp, h));
    if (transport) PetscCall(MISDCGasComputeTransport(gas, n, T, p, Y, D, lambda));
    PetscCall(MISDCGasComputeRates(gas, n, T, p, Y, wdot));
    if (first == 0) {
      (void)printf("T,p,rho,cp,h%s", transport ? ",lambda" : "");
      if (transport) PetscCall(PrintNames(gas, ns, "D_"));
      PetscCall(PrintNames(gas, ns, "wdot_"));
      (void)printf("\n");
    }
    for (PetscInt i = 0; i < n; i++) {
      PetscInt nbad;

      (void)printf("%.17g", T[i]);
      nbad = PrintValues(transport ? 5 : 4, (PetscReal[]){p[i], rho[i], cp[i], h[i], lambda[i]});
      nbad += PrintValues(transport ? ns : 0, D + i * ns);
      nbad += PrintValues(ns, wdot + i * ns);
      (void)printf("\n");
      if (nbad && *bad < 0) *bad = first + i;
    }
  }
  PetscCall(PetscFree2(D, wdot));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every row is checked before any is printed. Printing takes longer than computing, so rank 0 does both. */
static PetscErrorCode Tabulate(MISDCGas gas, const char path[])
{
  Csv         csv;
  States      states = {0};
  Arena       arena  = NULL;
  PetscInt    bad    = -1;
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCall(CsvRead(PETSC_COMM_WORLD, path, &csv));
  PetscCall(ReadStates(gas, &csv, &arena, &states));
  if (rank == 0) PetscCall(PrintProperties(gas, &states, &bad));
  PetscCheck(bad < 0, PETSC_COMM_SELF, PETSC_ERR_FP, "%s:%" PetscInt_FMT ": the properties at %g K and %g Pa are not all finite", path,
             csv.rows[bad].line, states.T[bad], states.p[bad]);
  PetscCall(ArenaDestroy(&arena));
  PetscCall(CsvDestroy(&csv));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Standard output holds nothing but the table, so the warnings go to standard error. */
static PetscErrorCode PassOnWarnings(MISDCGas gas)
{
  const char *const *warnings;
  PetscInt           count;

  PetscFunctionBegin;
  PetscCall(MISDCGasGetWarnings(gas, &count, &warnings));
  for (PetscInt i = 0; i < count; i++) PetscCall(ProgramWarn("%s", warnings[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(void)
{
  MISDCGas  gas;
  char      states[PETSC_MAX_PATH_LEN] = "";
  PetscBool tabulate;

  PetscFunctionBegin;
  PetscCall(MISDCGasCreate(PETSC_COMM_WORLD, &gas));
  PetscCall(MISDCGasSetFromOptions(gas));
  PetscCall(PetscOptionsGetString(NULL, NULL, "-gas_states", states, sizeof(states), &tabulate));
  PetscCall(ProgramCheckOptions());
  PetscCheck(!tabulate || states[0], PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "-gas_states needs a value");
  PetscCall(MISDCGasSetUp(gas));
  if (tabulate) {
    PetscCall(PassOnWarnings(gas));
    PetscCall(Tabulate(gas, states));
  } else PetscCall(MISDCGasView(gas, NULL));
  PetscCall(MISDCGasDestroy(&gas));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  return ProgramMain(&(Program){.name = "misdc-gas", .help = help, .run = Run}, argc, argv);
}
