/* Every difference between the PETSc versions that we serve. Source files use the newest spelling. */
#pragma once

#include <petscsys.h>
#include <misdcconfig.h>

#if PETSC_VERSION_LT(3, 19, 0)
  #define PETSC_SUCCESS 0
#endif

#if PETSC_VERSION_LT(3, 20, 0)
  #define PetscAssertPointer PetscValidPointer
#endif

#if PETSC_VERSION_LT(3, 23, 0)
typedef PetscOptionItems *MISDCOptionItems;
#else
typedef PetscOptionItems MISDCOptionItems;
#endif
