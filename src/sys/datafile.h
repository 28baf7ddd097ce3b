/* Finding the mechanisms and cases that users name. */
#pragma once

#include "sys/compat.h"

/* Looks for `name` beside the file `neighbour` (unless that is NULL), in the working directory, in the folders of
   MISDC_DATA and CANTERA_DATA, then in `folder` ("mechanisms" or "cases") of the installed data. Rank 0 looks, and every
   rank gets the path. If `found` is NULL a missing file is an error, on every rank. */
PetscErrorCode DataFileFind(MPI_Comm, const char folder[], const char neighbour[], const char name[], char path[PETSC_MAX_PATH_LEN],
                            PetscBool *found);
