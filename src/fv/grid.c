/* Fields, their ghost cells and the prefix sum: all of the grid's communication. */
#include "fv/convert.h"

PetscErrorCode GridFromDMDA(DM dm, PetscReal length, Isa isa, Grid *grid)
{
  PetscMPIInt rank, size;

  PetscFunctionBegin;
  grid->comm = PetscObjectComm((PetscObject)dm);
  PetscCall(PetscObjectGetNewTag((PetscObject)dm, &grid->tag));
  PetscCallMPI(MPI_Comm_rank(grid->comm, &rank));
  PetscCallMPI(MPI_Comm_size(grid->comm, &size));
  grid->left  = rank > 0 ? rank - 1 : MPI_PROC_NULL;
  grid->right = rank < size - 1 ? rank + 1 : MPI_PROC_NULL;
  PetscCall(DMDAGetInfo(dm, NULL, &grid->total, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL));
  PetscCall(DMDAGetCorners(dm, &grid->first, NULL, NULL, &grid->count, NULL, NULL));
  PetscCheck(grid->count >= GRID_MIN_CELLS, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "A rank has %" PetscInt_FMT " cells and needs %d",
             grid->count, GRID_MIN_CELLS);
  grid->length = length;
  grid->dx     = length / (PetscReal)grid->total;
  grid->isa    = isa;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FieldCreateView(const Grid *grid, PetscInt width, Field *field)
{
  PetscFunctionBegin;
  *field = (Field){.count = grid->count, .width = width, .borrows = PETSC_TRUE};
  PetscCall(PetscCalloc1(2 * GRID_GHOSTS * width, &field->ghosts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FieldCreate(const Grid *grid, PetscInt width, Field *field)
{
  PetscFunctionBegin;
  PetscCall(FieldCreateView(grid, width, field));
  field->borrows = PETSC_FALSE;
  PetscCall(AlignedAllocate(sizeof(PetscReal) * grid->count * width, &field->cells));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FieldDestroy(Field *field)
{
  PetscFunctionBegin;
  if (!field->borrows) PetscCall(AlignedFree(&field->cells));
  PetscCall(PetscFree(field->ghosts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A ghost cell from the boundary value and the four nearest cells, nearest first. The weights add up to `divisor`. */
typedef struct {
  PetscReal boundary, cells[GRID_MIN_CELLS], divisor;
} GhostFormula;

static const GhostFormula InletFormulas[][GRID_GHOSTS] = {
    [GHOSTS_AVERAGES]     = {{60, {-77, 43, -17, 3}, 12}, {300, {-505, 335, -145, 27}, 12}},
    [GHOSTS_CENTRES]      = {{128, {-140, 70, -28, 5}, 35}, {128, {-210, 140, -63, 12}, 7}},
    [GHOSTS_EXTRAPOLATED] = {{0, {4, -6, 4, -1}, 1}, {0, {10, -20, 15, -4}, 1}},
};
static const GhostFormula OutletFormulas[][GRID_GHOSTS] = {
    [GHOSTS_AVERAGES]     = {{0, {5, 9, -5, 1}, 10}, {0, {-15, 29, -15, 3}, 2}},
    [GHOSTS_CENTRES]      = {{0, {17, 9, -5, 1}, 22}, {0, {-135, 265, -135, 27}, 22}},
    [GHOSTS_EXTRAPOLATED] = {{0, {4, -6, 4, -1}, 1}, {0, {10, -20, 15, -4}, 1}},
};

/* In differences from the end cell, so that a uniform field stays exactly uniform. */
static void FillEnd(const GhostFormula formulas[], const PetscReal boundary[], PetscInt end, PetscInt inward, Field *field)
{
  const PetscReal *nearest = FieldRow(field, end);
  const PetscInt   stride  = inward * field->width;

  for (PetscInt g = 0; g < GRID_GHOSTS; g++) {
    const GhostFormula *formula = &formulas[g];
    PetscReal          *ghost   = FieldRow(field, end - (g + 1) * inward);

    for (PetscInt k = 0; k < field->width; k++) {
      PetscReal sum = formula->boundary * ((boundary ? boundary[k] : 0) - nearest[k]);

      for (PetscInt j = 1; j < GRID_MIN_CELLS; j++) sum += formula->cells[j] * (nearest[j * stride + k] - nearest[k]);
      ghost[k] = nearest[k] + sum / formula->divisor;
    }
  }
}

PetscErrorCode FieldExchange(const Grid *grid, Field *field)
{
  const PetscMPIInt size = (PetscMPIInt)(GRID_GHOSTS * field->width);
  MPI_Request       requests[4];
  PetscMPIInt       n = 0;

  PetscFunctionBegin;
  if (grid->left != MPI_PROC_NULL) {
    PetscCallMPI(MPI_Irecv(FieldRow(field, -GRID_GHOSTS), size, MPIU_REAL, grid->left, grid->tag, grid->comm, &requests[n++]));
    PetscCallMPI(MPI_Isend(FieldRow(field, 0), size, MPIU_REAL, grid->left, grid->tag, grid->comm, &requests[n++]));
  }
  if (grid->right != MPI_PROC_NULL) {
    PetscCallMPI(MPI_Irecv(FieldRow(field, grid->count), size, MPIU_REAL, grid->right, grid->tag, grid->comm, &requests[n++]));
    PetscCallMPI(
        MPI_Isend(FieldRow(field, grid->count - GRID_GHOSTS), size, MPIU_REAL, grid->right, grid->tag, grid->comm, &requests[n++]));
  }
  if (n) PetscCallMPI(MPI_Waitall(n, requests, MPI_STATUSES_IGNORE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FieldFillGhosts(const Grid *grid, GhostRule rule, const PetscReal inlet[], Field *field)
{
  PetscFunctionBegin;
  PetscCall(FieldExchange(grid, field));
  if (GridHasInlet(grid)) FillEnd(InletFormulas[rule], inlet, 0, 1, field);
  if (GridHasOutlet(grid)) FillEnd(OutletFormulas[rule], NULL, grid->count - 1, -1, field);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FieldToCentres(const Grid *grid, const Field *field, PetscReal out[])
{
  ISA_KERNEL(grid->isa, ConvertToCentres)(field, out);
}

void FieldToAverages(const Grid *grid, const Field *field, PetscReal out[])
{
  ISA_KERNEL(grid->isa, ConvertToAverages)(field, out);
}

PetscErrorCode GridIntegrate(const Grid *grid, PetscReal inlet, const PetscReal derivative[], PetscReal faces[])
{
  PetscReal before = 0;

  PetscFunctionBegin;
  faces[0] = 0;
  for (PetscInt i = 0; i < grid->count; i++) faces[i + 1] = faces[i] + derivative[i] * grid->dx;
  if (grid->count < grid->total) PetscCallMPI(MPI_Exscan(&faces[grid->count], &before, 1, MPIU_REAL, MPIU_SUM, grid->comm));
  if (GridHasInlet(grid)) before = 0;
  for (PetscInt i = 0; i <= grid->count; i++) faces[i] = inlet + (before + faces[i]);
  PetscFunctionReturn(PETSC_SUCCESS);
}
