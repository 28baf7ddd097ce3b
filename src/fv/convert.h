/* The kernels behind FieldToCentres and FieldToAverages. */
#pragma once

#include "fv/grid.h"

typedef void ConvertFn(const Field *, PetscReal out[]);
ISA_DECLARE(ConvertFn, ConvertToCentres);
ISA_DECLARE(ConvertFn, ConvertToAverages);
