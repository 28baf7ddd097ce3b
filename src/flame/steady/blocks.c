/* The memory of a block system; its arithmetic is in elimination.c. */
#include "flame/steady/blocks.h"

PetscErrorCode BlockSystemCreate(PetscInt ncells, PetscInt size, BlockSystem *system)
{
  const PetscInt stride = (size + MISDC_LANES - 1) / MISDC_LANES * MISDC_LANES;
  const size_t   row    = stride * sizeof(PetscReal);

  PetscFunctionBegin;
  *system = (BlockSystem){.ncells = ncells, .size = size, .stride = stride};
  PetscCall(AlignedAllocate(row * COUPLING_ROWS * (ncells + 1), &system->lower));
  PetscCall(AlignedAllocate(row * COUPLING_ROWS * (ncells + 1), &system->upper));
  PetscCall(AlignedAllocate(row * size * ncells, &system->inverses));
  PetscCall(AlignedAllocate(row * (stride + COUPLING_RANK), &system->work));
  PetscCall(PetscMalloc1(size, &system->pivots));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BlockSystemDestroy(BlockSystem *system)
{
  PetscFunctionBegin;
  PetscCall(AlignedFree(&system->lower));
  PetscCall(AlignedFree(&system->upper));
  PetscCall(AlignedFree(&system->inverses));
  PetscCall(AlignedFree(&system->work));
  PetscCall(PetscFree(system->pivots));
  PetscFunctionReturn(PETSC_SUCCESS);
}
