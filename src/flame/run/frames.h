/* The datasets of an output file: docs/file-format.md. A store notes what fails. */
#pragma once

#include "flame/run/run.h"

/* All of a new file but its frames. */
PetscErrorCode FramesDefine(MISDCFlame, Store *);

/* Makes the file end with frame `index`, the present state. */
PetscErrorCode FramesWrite(MISDCFlame, const FlameStatus *, Store *, PetscInt index);

/* Copies the frames from `first` to before `end` from a file of the same grid and species. */
PetscErrorCode FramesCopy(MISDCFlame, Store *from, Store *to, PetscInt first, PetscInt end);

/* No less than the size of a file with that many frames, without its checkpoint. */
int64_t FramesBytes(MISDCFlame, PetscInt nframes);
