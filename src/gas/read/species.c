/* Building species, and checking those in use. */
#include "gas/read/reader.h"

#define ANGSTROM 1e-10
#define DEBYE    (1e-21 / 299792458.0)

PetscErrorCode ReaderAddSpecies(Reader *reader, const char name[])
{
  SpeciesDraft *draft;

  PetscFunctionBegin;
  ReadLimit(reader, reader->nspecies < MAX_SPECIES, "more than the limit of %d species", MAX_SPECIES);
  ReadCheck(reader, name[0] && strlen(name) <= MAX_NAME && !strchr(name, '\n'), "a species name must be one line of 1 to %d characters",
            MAX_NAME);
  PetscCall(ArenaExtend(&reader->scratch, reader->nspecies, sizeof(*draft), &reader->species));
  draft                             = &reader->species[reader->nspecies++];
  draft->declared                   = reader->place;
  draft->species.reference_pressure = ATMOSPHERE;
  PetscCall(ArenaCopyString(reader->kept, name, strlen(name), &draft->species.name));
  PetscCall(NameTableAdd(reader->kept, &reader->result->species, draft->species.name));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReaderFindSpecies(Reader *reader, const char name[], PetscInt *k)
{
  PetscFunctionBegin;
  *k = NameTableFind(&reader->result->species, name);
  if (*k < 0) ReaderFaultUndeclared(reader, name);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SpeciesAddAtoms(Reader *reader, SpeciesDraft *draft, const char symbol[], PetscReal count)
{
  PetscInt element = NameTableFind(&reader->elements, symbol);

  PetscFunctionBegin;
  if (count == 0) PetscFunctionReturn(PETSC_SUCCESS);
  ReadCheck(reader, element >= 0 ? reader->element_weights[element] > 0 : StandardAtomicWeight(symbol) > 0,
            "'%s' holds the element '%s', whose atomic weight is neither standard nor given", draft->species.name, symbol);
  ReadCheck(reader, count > 0 || SameWord(symbol, "E"), "'%s' has %g atoms of %s", draft->species.name, count, symbol);
  if (element < 0) {
    element = reader->elements.count;
    ReadCall(reader, ReaderAddElement(reader, symbol, 0));
  }
  PetscCall(TermsAppend(reader, &draft->composition, element, count));
  draft->species.weight += count * reader->element_weights[element];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscBool SameCoefficients(const ThermoRange *a, const ThermoRange *b)
{
  for (int i = 0; i < 9; i++)
    if (a->a[i] != b->a[i]) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* Call it when the atoms are in. */
PetscErrorCode SpeciesSetThermo(Reader *reader, SpeciesDraft *draft, PetscInt nranges, const ThermoRange ranges[], PetscBool nasa9)
{
  Species *species = &draft->species;

  PetscFunctionBegin;
  ReadCheck(reader, species->weight > 0 && isfinite(species->weight), "'%s' has no elemental composition", species->name);
  for (PetscInt i = 0; i < nranges; i++) {
    ReadCheck(reader, ranges[i].low >= 0 && ranges[i].low < ranges[i].high, "the thermo of '%s' has a range from %g K to %g K",
              species->name, ranges[i].low, ranges[i].high);
    ReadCheck(reader, i == 0 || PetscAbsReal(ranges[i].low - ranges[i - 1].high) < 1e-3,
              "a thermo range of '%s' ends at %g K, but the next starts at %g K", species->name, ranges[i - 1].high, ranges[i].low);
  }
  species->nranges = nranges;
  species->nasa9   = nasa9;
  PetscCall(ArenaCopy(reader->kept, ranges, nranges, sizeof(*ranges), &species->ranges));
  if (nranges == 2 && SameCoefficients(&ranges[0], &ranges[1])) {
    species->nranges        = 1;
    species->ranges[0].high = ranges[1].high;
  }
  draft->thermo     = reader->place;
  draft->has_thermo = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SpeciesSetTransport(Reader *reader, SpeciesDraft *draft, const TransportEntry *entry)
{
  Species *species = &draft->species;

  PetscFunctionBegin;
  ReadCheck(reader, entry->well_depth > 0 && entry->diameter > 0, "'%s' needs a positive well depth and diameter, not %g and %g",
            species->name, entry->well_depth, entry->diameter);
  ReadCheck(reader, entry->dipole >= 0 && entry->polarizability >= 0 && entry->rotational_relaxation >= 0,
            "'%s' has a negative dipole moment, polarizability or rotational relaxation number", species->name);
  species->geometry              = entry->geometry;
  species->well_depth            = entry->well_depth;
  species->diameter              = entry->diameter * ANGSTROM;
  species->dipole                = entry->dipole * DEBYE;
  species->polarizability        = entry->polarizability * ANGSTROM * ANGSTROM * ANGSTROM;
  species->rotational_relaxation = entry->rotational_relaxation;
  draft->transport               = reader->place;
  draft->has_transport           = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* cp/R, h/RT and s/R */
static void Evaluate(const ThermoRange *range, PetscReal T, PetscReal values[3])
{
  const PetscReal *a = range->a, logT = PetscLogReal(T);

  values[0] = (a[0] / T + a[1]) / T + a[2] + T * (a[3] + T * (a[4] + T * (a[5] + T * a[6])));
  values[1] = (-a[0] / T + a[1] * logT + a[7]) / T + a[2] + T * (a[3] / 2 + T * (a[4] / 3 + T * (a[5] / 4 + T * a[6] / 5)));
  values[2] = (-a[0] / (2 * T) - a[1]) / T + a[2] * logT + a[8] + T * (a[3] + T * (a[4] / 2 + T * (a[5] / 3 + T * a[6] / 4)));
}

/* The thresholds are Cantera's. */
static PetscErrorCode WarnOfJumps(Reader *reader, const Species *species)
{
  PetscFunctionBegin;
  for (PetscInt i = 1; i < species->nranges; i++) {
    const PetscReal T = species->ranges[i].low;
    PetscReal       below[3], above[3], jump[3];

    Evaluate(&species->ranges[i - 1], T, below);
    Evaluate(&species->ranges[i], T, above);
    for (int j = 0; j < 3; j++) jump[j] = above[j] - below[j];
    if (fabs(jump[0]) > 0.01 * fabs(below[0]) || fabs(jump[1]) > 0.001 * fabs(below[0]) ||
        fabs(jump[2]) > 0.001 * (fabs(below[2]) + fabs(below[0])))
      PetscCall(ReaderWarn(reader, "the thermo of '%s' jumps at its mid temperature, %g K: cp/R by %.3g, h/RT by %.3g, s/R by %.3g",
                           species->name, T, jump[0], jump[1], jump[2]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode WarnOfTransport(Reader *reader, const SpeciesDraft *draft)
{
  static const char *const shapes[] = {"an atom", "linear", "nonlinear"};
  const Species           *species  = &draft->species;
  const PetscInt           electron = NameTableFind(&reader->elements, "E");
  PetscReal                atoms = 0, charge = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < draft->composition.count; i++) {
    if (draft->composition.terms[i].species == electron) charge -= draft->composition.terms[i].value;
    else atoms += draft->composition.terms[i].value;
  }
  if (charge != 0) PetscCall(ReaderWarn(reader, "'%s' is charged, but diffuses as a neutral species here", species->name));
  if ((species->geometry == GEOMETRY_ATOM) != (atoms <= 1) || (species->geometry == GEOMETRY_NONLINEAR && atoms < 3))
    PetscCall(ReaderWarn(reader, "'%s' has %g atoms, but its transport data say that it is %s; they are used as given", species->name,
                         atoms, shapes[species->geometry]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CheckSpecies(Reader *reader)
{
  PetscFunctionBegin;
  for (PetscInt k = 0; k < reader->nspecies; k++) {
    const SpeciesDraft *draft = &reader->species[k];

    if (!draft->has_thermo) continue;
    ReaderBeginEntry(reader, draft->thermo);
    PetscCall(WarnOfJumps(reader, &draft->species));
    if (!draft->has_transport) continue;
    ReaderBeginEntry(reader, draft->transport);
    PetscCall(WarnOfTransport(reader, draft));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
