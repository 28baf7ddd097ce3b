/* The matrix of a diffusion solve, and the KSP that holds it. */
#pragma once

#include <petscmisdc.h>
#include "sys/compat.h"

typedef struct {
  KSP              ksp;
  Mat              matrix; /* I - gamma J, or a model's matrix as the preconditioner needs it */
  Mat              J;      /* not owned */
  PetscBool        shell;
  PetscReal        gamma;
  PetscObjectState values, pattern; /* J's, when the matrix was formed */
  MatStructure     structure;       /* of J within the matrix */
} LinearSystem;

/* Makes the matrix I - gamma J. While neither changes, the preconditioner is kept. */
PetscErrorCode LinearSystemShift(LinearSystem *, PetscReal gamma, Vec work);

/* Takes a matrix as it is, or a copy in a format that the preconditioner reads. */
PetscErrorCode LinearSystemUse(LinearSystem *, Mat);
PetscErrorCode LinearSystemReset(LinearSystem *);
