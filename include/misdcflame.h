/* A one-dimensional premixed flame at low Mach number and constant pressure, steady or transient. Gas enters at x = 0.
   Units are SI. Each function's manual page stands at its definition. */
#pragma once

#include <misdcgas.h>
#include <petscmisdc.h>

typedef struct _p_MISDCFlame *MISDCFlame;

PETSC_EXTERN PetscErrorCode MISDCFlameCreate(MPI_Comm, MISDCFlame *);
PETSC_EXTERN PetscErrorCode MISDCFlameSetFromOptions(MISDCFlame);
PETSC_EXTERN PetscErrorCode MISDCFlameSetUp(MISDCFlame);
PETSC_EXTERN PetscErrorCode MISDCFlameSolve(MISDCFlame);
PETSC_EXTERN PetscErrorCode MISDCFlameView(MISDCFlame, PetscViewer);
PETSC_EXTERN PetscErrorCode MISDCFlameDestroy(MISDCFlame *);
PETSC_EXTERN PetscErrorCode MISDCFlameGetGas(MISDCFlame, MISDCGas *);
PETSC_EXTERN PetscErrorCode MISDCFlameGetTS(MISDCFlame, TS *);

/* The problem */
typedef PetscErrorCode MISDCFlameInletFn(MISDCFlame flame, PetscReal t, PetscReal *velocity, PetscReal *temperature, PetscReal Y[],
                                         void *ctx);

PETSC_EXTERN PetscErrorCode MISDCFlameSetMassFractions(MISDCFlame, const char[]);
PETSC_EXTERN PetscErrorCode MISDCFlameSetMoleFractions(MISDCFlame, const char[]);
PETSC_EXTERN PetscErrorCode MISDCFlameSetEquivalenceRatio(MISDCFlame, const char[], const char[], PetscReal);
PETSC_EXTERN PetscErrorCode MISDCFlameSetConditions(MISDCFlame, PetscReal, PetscReal);
PETSC_EXTERN PetscErrorCode MISDCFlameGetConditions(MISDCFlame, PetscReal *, PetscReal *);
PETSC_EXTERN PetscErrorCode MISDCFlameSetInletVelocity(MISDCFlame, PetscReal);
PETSC_EXTERN PetscErrorCode MISDCFlameGetInletVelocity(MISDCFlame, PetscReal *);
PETSC_EXTERN PetscErrorCode MISDCFlameSetInletFunction(MISDCFlame, MISDCFlameInletFn *, void *);
PETSC_EXTERN PetscErrorCode MISDCFlameSetDomain(MISDCFlame, PetscReal, PetscInt);
PETSC_EXTERN PetscErrorCode MISDCFlameGetDomain(MISDCFlame, PetscReal *, PetscInt *);
PETSC_EXTERN PetscErrorCode MISDCFlameSetSteady(MISDCFlame, PetscBool, PetscReal);
PETSC_EXTERN PetscErrorCode MISDCFlameGetSteady(MISDCFlame, PetscBool *, PetscReal *);

/* The answer */
PETSC_EXTERN PetscErrorCode MISDCFlameGetSpeed(MISDCFlame, PetscReal *, PetscReal *);
PETSC_EXTERN PetscErrorCode MISDCFlameGetStructure(MISDCFlame, PetscReal *, PetscReal *, PetscReal *);
PETSC_EXTERN PetscErrorCode MISDCFlameCreateProfile(MISDCFlame, const char[], Vec *);
PETSC_EXTERN PetscErrorCode MISDCFlameComputeSensitivities(MISDCFlame, PetscReal[]);
PETSC_EXTERN PetscErrorCode MISDCFlameSweep(MISDCFlame, const char[], PetscInt, const PetscReal[], PetscReal[], PetscReal[]);
