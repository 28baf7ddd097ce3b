/* The direct solve of a block-tridiagonal system whose off-diagonal blocks are a diagonal plus a few outer products, as
   mixture-averaged transport makes them. Only the inverse of each pivot block is dense, so a cell costs 2 n^3 operations
   and n^2 numbers. */
#pragma once

#include "sys/isa.h"

#define COUPLING_RANK 4
#define COUPLING_ROWS (1 + 2 * COUPLING_RANK) /* the diagonal, then the column and the row of each product */

/* Every row is padded with zeros to `stride`, a multiple of MISDC_LANES, and aligned. */
typedef struct {
  PetscInt   ncells, size, stride;
  PetscReal *lower, *upper; /* at each face, the right cell's equations by the left cell's unknowns, and the reverse */
  PetscReal *inverses;
  PetscReal *work; /* stride + COUPLING_RANK rows */
  PetscInt  *pivots;
} BlockSystem;

static inline PetscReal *BlockCoupling(const BlockSystem *system, PetscReal side[], PetscInt face)
{
  return side + (size_t)face * COUPLING_ROWS * system->stride;
}

static inline PetscReal *BlockDiagonal(const BlockSystem *system, PetscInt cell)
{
  return system->inverses + (size_t)cell * system->size * system->stride;
}

/* block = column row^T - first - second, where the last two are couplings. */
typedef void BlockAssembleFn(const BlockSystem *, const PetscReal column[], const PetscReal row[], const PetscReal first[],
                             const PetscReal second[], PetscReal block[]);

/* Turns a cell's diagonal block into the inverse of its pivot, once the cells before it are done. A singular one gives NaN. */
typedef void BlockEliminateFn(const BlockSystem *, PetscInt cell);

/* Solves the system or its transpose in place, for rows of `size` numbers without padding. */
typedef void BlockSolveFn(const BlockSystem *, PetscBool transpose, PetscReal x[]);

ISA_DECLARE(BlockAssembleFn, BlockAssemble);
ISA_DECLARE(BlockEliminateFn, BlockEliminate);
ISA_DECLARE(BlockSolveFn, BlockSolve);

PetscErrorCode BlockSystemCreate(PetscInt ncells, PetscInt size, BlockSystem *);
PetscErrorCode BlockSystemDestroy(BlockSystem *);
