#pragma once

#include <petscmisdc.h>

PetscErrorCode TSMISDCInitializePackage(void);
