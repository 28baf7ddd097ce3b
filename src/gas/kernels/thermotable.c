/* The species' polynomials, laid out for the kernels. */
#include "gas/kernels/tables.h"

static void MakePiece(const Species *species, PetscInt r, ThermoPiece *piece)
{
  const ThermoRange *range = &species->ranges[r];
  const PetscReal    scale = GAS_CONSTANT / species->weight;

  for (int i = 0; i < 9; i++) piece->a[i] = scale * range->a[i];
  piece->a[8] += scale * log(species->reference_pressure / ATMOSPHERE);
  if (r == species->nranges - 1) piece->top = INFINITY;
  else piece->top = species->nasa9 ? nextafter(range[1].low, 0) : range->high;
}

PetscErrorCode ThermoTableSetUp(GasKernels kernels)
{
  const Mechanism *mechanism = kernels->mechanism;
  ThermoTable     *table     = &kernels->thermo;
  ThermoPiece     *piece;
  PetscInt         npieces = 0;

  PetscFunctionBegin;
  for (PetscInt k = 0; k < mechanism->nspecies; k++) npieces += mechanism->species[k].nranges;
  PetscCall(KernelsNew(kernels, mechanism->nspecies, &table->species));
  PetscCall(KernelsNew(kernels, npieces, &piece));
  PetscCall(KernelsNew(kernels, npieces, &table->borders));
  table->high = INFINITY;
  for (PetscInt k = 0; k < mechanism->nspecies; k++) {
    const Species *species = &mechanism->species[k];

    table->species[k] = (SpeciesRow){species->weight, 1 / species->weight, piece};
    table->low        = PetscMax(table->low, species->ranges[0].low);
    table->high       = PetscMin(table->high, species->ranges[species->nranges - 1].high);
    for (PetscInt r = 0; r < species->nranges; r++, piece++) {
      MakePiece(species, r, piece);
      if (piece->a[0] != 0 || piece->a[1] != 0) table->inverse_powers = PETSC_TRUE;
      if (r < species->nranges - 1) table->borders[table->nborders++] = piece->top;
    }
  }
  PetscCall(PetscSortRemoveDupsReal(&table->nborders, table->borders));
  PetscCall(KernelsNewWork(kernels, mechanism->nspecies, &kernels->work.enthalpy));
  PetscCall(KernelsNewWork(kernels, mechanism->nspecies + GROUP, &kernels->work.potential));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Always through the portable kernel, so that every instruction set gets the same tables. */
PetscErrorCode ThermoSample(GasKernels kernels, PetscReal T, PetscReal cp[], PetscReal g[])
{
  _Alignas(64) PetscReal block[MISDC_LANES];
  PetscReal             *list = kernels->work.potential;

  PetscFunctionBegin;
  for (int lane = 0; lane < MISDC_LANES; lane++) block[lane] = T;
  if (cp) {
    GasThermo_portable(kernels, block, block, NULL, list);
    BlockScatter_portable(1, kernels->nspecies, 0, list, cp);
  }
  if (g) {
    GasGibbs_portable(kernels, block, list);
    BlockScatter_portable(1, kernels->nspecies, 0, list, g);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
