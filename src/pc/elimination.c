/* The plan and the storage of an elimination. */
#include "pc/elimination.h"

/* Wider vectors than the fields need would only waste memory. */
static Isa ChooseIsa(Isa widest, PetscInt nfields, PetscInt *width)
{
  const Isa enough = nfields <= 2 ? ISA_PORTABLE : nfields <= 4 ? ISA_AVX2 : ISA_AVX512, isa = PetscMin(widest, enough);

  *width = isa == ISA_AVX512 ? 8 : isa == ISA_AVX2 ? 4 : 2;
  return isa;
}

PetscErrorCode EliminationSetUp(const Bands *bands, Isa widest, PetscInt below, PetscInt above, PetscBool store, Elimination *e)
{
  const PetscInt n       = bands->ncells;
  size_t         records = 0, multipliers = 0, vector;
  PetscInt       width;

  PetscFunctionBegin;
  *e          = (Elimination){.bands = bands, .window = bands->widest + 1, .isa = ChooseIsa(widest, bands->nfields, &width)};
  e->nvectors = (bands->nfields + width - 1) / width;
  vector      = width * sizeof(PetscReal);
  /* From a free end of the grid there is no spike, so two ranks do no more work than one. */
  e->direction = below && !above ? -1 : 1;
  e->head      = above && n > below + above ? below : 0;
  e->tail      = PetscMin(below + above, n) - e->head;
  PetscCall(PetscCalloc1(n + 1, &e->rows));
  for (PetscInt i = 0; i < n; i++) {
    EliminationRow *row = &e->rows[i];

    row->lower       = BandsExtent(bands, EliminationCell(e, i), -e->direction);
    row->upper       = BandsExtent(bands, EliminationCell(e, i), e->direction);
    row->filled      = i > e->head ? PetscMax(row->upper, row[-1].filled - 1) : row->upper;
    row->record      = records;
    row->multipliers = multipliers;
    records += (size_t)e->nvectors * (1 + row->filled + e->head);
    multipliers += (size_t)e->nvectors * (1 + row->lower + e->head);
  }
  PetscCall(AlignedAllocate(records * vector, &e->records));
  if (store) PetscCall(AlignedAllocate(multipliers * vector, &e->multipliers));
  PetscCall(AlignedAllocate((size_t)e->nvectors * e->head * (1 + e->head + e->window) * vector, &e->head_rows));
  PetscCall(AlignedAllocate((2 * e->window + e->head) * vector, &e->work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode EliminationReset(Elimination *e)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(e->rows));
  PetscCall(AlignedFree(&e->records));
  PetscCall(AlignedFree(&e->multipliers));
  PetscCall(AlignedFree(&e->head_rows));
  PetscCall(AlignedFree(&e->work));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void EliminationForward(Elimination *e, const PetscScalar b[])
{
  const size_t entries = (size_t)(e->head + e->tail) * (2 * e->interface_reach + 1) * e->bands->nfields;

  if (e->factored) {
    ISA_KERNEL(e->isa, BandSubstituteForward)(e, b);
    return;
  }
  if (entries) memset(e->interface_matrix, 0, entries * sizeof(PetscScalar));
  ISA_KERNEL(e->isa, BandEliminate)(e, b);
  e->factored = (PetscBool)(e->multipliers != NULL);
}

void EliminationBackward(const Elimination *e, const PetscScalar interface[], PetscScalar x[])
{
  const size_t nfields = e->bands->nfields;

  for (PetscInt kept = 0; kept < e->head + e->tail; kept++) {
    const PetscInt row = kept < e->head ? kept : e->bands->ncells - e->tail + kept - e->head;

    memcpy(x + EliminationCell(e, row) * nfields, interface + EliminationPlace(e, row) * nfields, nfields * sizeof(PetscScalar));
  }
  ISA_KERNEL(e->isa, BandSubstituteBackward)(e, x);
}
