/* Cell averages on a whole uniform grid, held by one rank alone or by each, and their transfer to another grid. */
#pragma once

#include "fv/grid.h"

typedef struct {
  PetscInt   ncells, width;
  PetscReal  length;
  PetscReal *averages; /* a row for each cell */
} Profile;

PetscErrorCode ProfileCreate(PetscInt ncells, PetscInt width, PetscReal length, Profile *);
PetscErrorCode ProfileDestroy(Profile *);

/* The averages over this rank's cells of the profile moved right by `shift`, which goes on past its ends with its end rows.
   It is conservative, of fifth order, and a plain mean where the cells nest. */
void ProfileTransfer(const Profile *, PetscReal shift, const Grid *, PetscReal averages[]);
