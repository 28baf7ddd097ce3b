/* A rank's part of a uniform 1D grid, and fields on it with their ghost cells. The inlet is at x = 0. */
#pragma once

#include <petscdmda.h>
#include "sys/isa.h"

#define GRID_GHOSTS    2
#define GRID_MIN_CELLS 4 /* on each rank: the boundary formulas read that many */

typedef struct {
  MPI_Comm    comm;
  PetscMPIInt tag, left, right;    /* the neighbours; MPI_PROC_NULL at an end */
  PetscInt    total, first, count; /* cells: all, the first of this rank, and this rank's. Face i is left of cell i */
  PetscReal   length, dx;
  Isa         isa;
} Grid;

/* The DMDA must outlive the grid. */
PetscErrorCode GridFromDMDA(DM, PetscReal length, Isa, Grid *);

static inline PetscBool GridHasInlet(const Grid *grid)
{
  return grid->first == 0 ? PETSC_TRUE : PETSC_FALSE;
}

static inline PetscBool GridHasOutlet(const Grid *grid)
{
  return grid->first + grid->count == grid->total ? PETSC_TRUE : PETSC_FALSE;
}

/* A row of `width` values for each cell. The ghost rows are kept apart, so that the cells may be a Vec's array. */
typedef struct {
  PetscInt   count, width;
  PetscReal *cells, *ghosts;
  PetscBool  borrows;
} Field;

/* FieldCreate allocates zeroed cells. FieldCreateView leaves them to FieldBorrow. */
PetscErrorCode FieldCreate(const Grid *, PetscInt width, Field *);
PetscErrorCode FieldCreateView(const Grid *, PetscInt width, Field *);
PetscErrorCode FieldDestroy(Field *);

static inline void FieldBorrow(Field *field, const PetscReal cells[])
{
  field->cells = (PetscReal *)cells;
}

/* For -GRID_GHOSTS <= i < count + GRID_GHOSTS. */
static inline PetscReal *FieldRow(const Field *field, PetscInt i)
{
  if (i < 0) return field->ghosts + (i + GRID_GHOSTS) * field->width;
  if (i >= field->count) return field->ghosts + (i - field->count + GRID_GHOSTS) * field->width;
  return field->cells + (size_t)i * field->width;
}

/* What the ghost cells beyond the domain hold. The first two give the inlet face a value, and the outlet no gradient. */
typedef enum { GHOSTS_AVERAGES, GHOSTS_CENTRES, GHOSTS_EXTRAPOLATED } GhostRule;

/* Collective: one message to each neighbour. A NULL inlet row is zero. FieldExchange leaves the domain's ends alone. */
PetscErrorCode FieldExchange(const Grid *, Field *);
PetscErrorCode FieldFillGhosts(const Grid *, GhostRule, const PetscReal inlet[], Field *);

/* Between cell averages and centres. The field's ghosts are filled; `out` is another array of rows. */
void FieldToCentres(const Grid *, const Field *, PetscReal out[]);
void FieldToAverages(const Grid *, const Field *, PetscReal out[]);

/* Collective: from each cell's average of du/dx and u at the inlet, u at this rank's count + 1 faces. */
PetscErrorCode GridIntegrate(const Grid *, PetscReal inlet, const PetscReal derivative[], PetscReal faces[]);
