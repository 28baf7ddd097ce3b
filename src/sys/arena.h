/* Many small allocations that are freed together. A NULL Arena is an empty one. */
#pragma once

#include "sys/compat.h"

typedef struct _n_Arena *Arena;

/* Zeroed memory. The last argument is the address of a pointer. */
PetscErrorCode ArenaAllocate(Arena *, size_t count, size_t size, void *);

/* Makes room for one more zeroed item in an array of `count`, which only this function has allocated. The array may move. */
PetscErrorCode ArenaExtend(Arena *, size_t count, size_t size, void *);

PetscErrorCode ArenaCopy(Arena *, const void *source, size_t count, size_t size, void *);
PetscErrorCode ArenaCopyString(Arena *, const char[], size_t length, char *[]);
PetscErrorCode ArenaDestroy(Arena *);
