/* The loops behind flame/fields.h. They find every ghost cell filled. */
#pragma once

#include "flame/fields.h"

typedef void FlameCentresFn(FlameFields *);
typedef void FlamePrimitiveFn(FlameFields *, Field *ratios);
typedef void FlameDiffusionFn(FlameFields *, PetscReal diffusion[], PetscReal face_diffusivity[]);
typedef void FlameSourcesFn(FlameFields *, const PetscReal diffusion[], const PetscReal reaction[]);
typedef void FlameAdvectionFn(FlameFields *, PetscReal advection[]);

ISA_DECLARE(FlameCentresFn, FlameCentres);
ISA_DECLARE(FlamePrimitiveFn, FlamePrimitive);
ISA_DECLARE(FlameDiffusionFn, FlameDiffusion);
ISA_DECLARE(FlameSourcesFn, FlameSources);
ISA_DECLARE(FlameCentresFn, FlameExpansion);
ISA_DECLARE(FlameAdvectionFn, FlameAdvection);
