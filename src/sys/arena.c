#include "sys/arena.h"

/* Under the address sanitizer each allocation has a block of its own, so that an overrun shows. */
#if defined(__SANITIZE_ADDRESS__) || defined(FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION)
  #define BLOCK_BYTES 0
#else
  #define BLOCK_BYTES 65536
#endif

struct _n_Arena {
  Arena  next;
  size_t used, capacity;
  _Alignas(double) char memory[];
};

PetscErrorCode ArenaAllocate(Arena *arena, size_t count, size_t size, void *result)
{
  const size_t bytes = (count * size + sizeof(double) - 1) / sizeof(double) * sizeof(double);
  Arena        block = *arena;
  char        *memory;

  PetscFunctionBegin;
  if (!block || bytes > block->capacity - block->used) {
    const size_t capacity = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;

    PetscCall(PetscCalloc(sizeof(*block) + capacity, &block));
    block->capacity = capacity;
    block->next     = *arena;
    *arena          = block;
  }
  memory = block->memory + block->used;
  block->used += bytes;
  memcpy(result, &memory, sizeof(memory));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The capacity is the next power of two, so it need not be stored. */
PetscErrorCode ArenaExtend(Arena *arena, size_t count, size_t size, void *address)
{
  void *old, *larger = NULL;

  PetscFunctionBegin;
  if (count & (count - 1)) PetscFunctionReturn(PETSC_SUCCESS);
  memcpy(&old, address, sizeof(old));
  PetscCall(ArenaAllocate(arena, count ? 2 * count : 1, size, &larger));
  if (count) memcpy(larger, old, count * size);
  memcpy(address, &larger, sizeof(larger));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ArenaCopy(Arena *arena, const void *source, size_t count, size_t size, void *result)
{
  void *copy = NULL;

  PetscFunctionBegin;
  PetscCall(ArenaAllocate(arena, count, size, &copy));
  if (count) memcpy(copy, source, count * size);
  memcpy(result, &copy, sizeof(copy));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ArenaCopyString(Arena *arena, const char text[], size_t length, char *result[])
{
  char *copy = NULL;

  PetscFunctionBegin;
  PetscCall(ArenaAllocate(arena, length + 1, 1, &copy));
  *result = memcpy(copy, text, length);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ArenaDestroy(Arena *arena)
{
  PetscFunctionBegin;
  while (*arena) {
    Arena block = *arena;

    *arena = block->next;
    PetscCall(PetscFree(block));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
