/* Lets the library link until the steady solver and the files are in; their definitions override these. */
#include "flame/flameimpl.h"

__attribute__((weak)) PetscErrorCode FlameSolveSteady(MISDCFlame flame, PETSC_UNUSED const FlameInlet *inlet, PETSC_UNUSED PetscBool *burns,
                                                      PETSC_UNUSED char why[], PETSC_UNUSED size_t size)
{
  SETERRQ(PetscObjectComm((PetscObject)flame), PETSC_ERR_SUP, "The steady solver is not written yet");
}

__attribute__((weak)) PetscErrorCode SteadySolverDestroy(PETSC_UNUSED SteadySolver *solver)
{
  return PETSC_SUCCESS;
}
