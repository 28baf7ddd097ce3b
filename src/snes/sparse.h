/* Sparse LU without pivoting, on a block of matrices (sys/isa.h) that share one pattern. */
#pragma once

#include "sys/isa.h"

#define PANEL_HEIGHT 4 /* the greatest; the others are 1 and 2 */

/* One side of a panel. For each column in turn there is a value for every row. */
typedef struct {
  PetscInt count;         /* of the columns outside the panel */
  size_t   column, value; /* where they start */
} PanelSide;

/* Consecutive pivots whose rows have about the same columns, so that each unknown is loaded once for all of them. The
   lower side ends with the panel's own triangle of L, by rows. The upper ends with the panel's own columns from the last
   to the first, which hold the inverse pivots. */
typedef struct {
  PetscInt  first, height;
  PanelSide lower, upper;
} Panel;

/* The factors are stored in the order that a solve reads them: the lower sides from the first panel to the last, then the
   upper sides back. Rows and columns keep their own numbers. */
typedef struct {
  PetscInt        n, npanels;
  PetscInt        size;
  const PetscInt *row_start, *columns; /* of the matrix; borrowed */
  PetscInt       *order, *place;       /* the row of each pivot, and the pivot of each row */
  PetscInt       *panel_of;            /* each row */
  Panel          *panels;
  int32_t        *column; /* times MISDC_LANES */
} SparseLU;

PetscErrorCode SparseLUSetUp(PetscInt n, const PetscInt row_start[], const PetscInt columns[], SparseLU *);
PetscErrorCode SparseLUReset(SparseLU *);

/* `work` is a block of PANEL_HEIGHT n entries. A zero pivot gives infinities in its lane. */
typedef void SparseFactorFn(const SparseLU *, const PetscReal matrix[], PetscReal work[], PetscReal factors[]);

/* Kept factors come from memory, which costs more than the arithmetic, so they are kept in a smaller form. */
typedef enum {
  FACTORS_EXACT,   /* a block, as SparseFactor gives it */
  FACTORS_ROUNDED, /* a block of floats */
  FACTORS_COMMON   /* one lane's, which serve all */
} FactorsForm;

typedef void SparseShrinkFn(const SparseLU *, const PetscReal factors[], FactorsForm, void *smaller);

/* The size of one Newton update in each lane, in the maximum norm and in units of atol + stol |x|; NaN counts as infinite. */
typedef struct {
  PetscReal residual[MISDC_LANES], update[MISDC_LANES];
} NewtonNorms;

/* next = x - inverse(LU) f, which overwrites f. */
typedef void SparseUpdateFn(const SparseLU *, FactorsForm, const void *factors, PetscReal atol, PetscReal stol, const PetscReal x[],
                            PetscReal f[], PetscReal next[], NewtonNorms *);

ISA_DECLARE(SparseFactorFn, SparseFactor);
ISA_DECLARE(SparseShrinkFn, SparseShrink);
ISA_DECLARE(SparseUpdateFn, SparseUpdate);
