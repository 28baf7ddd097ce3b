/* Looking up the names that users type. */
#pragma once

#include "sys/arena.h"

enum { NAME_UNKNOWN = -1, NAME_AMBIGUOUS = -2 };

/* Names numbered in the order they were added. A zeroed table is empty. */
typedef struct {
  PetscInt     count, nslots, *slots;
  const char **names;
} NameTable;

/* The table keeps the pointer. */
PetscErrorCode NameTableAdd(Arena *, NameTable *, const char name[]);

/* The number of this very name, or NAME_UNKNOWN. */
PetscInt NameTableFindExact(const NameTable *, const char name[]);

/* The same, or else of the one name that differs only by case; NAME_AMBIGUOUS if several do. */
PetscInt NameTableFind(const NameTable *, const char name[]);

/* The candidate that the fewest edits make of `name`, ignoring case; NULL if there are none. */
const char *NearestName(const char name[], PetscInt count, const char *const candidates[]);

/* How many letters must be added, dropped, changed or swapped, ignoring case. Only the first 64 count. */
int NameDistance(const char[], const char[]);
