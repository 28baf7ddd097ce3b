/* Tests on the name of an option, in any letter case. A list has a blank between its words. */
#pragma once

#include <strings.h>
#include "sys/compat.h"

#define OPTION_NAME_SIZE 512

static inline PetscBool ListHas(const char list[], const char name[])
{
  for (size_t length; *list; list += length + (list[length] == ' ')) {
    length = strcspn(list, " ");
    if (length == strlen(name) && strncasecmp(list, name, length) == 0) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static inline PetscBool NameContainsAny(const char name[], const char list[])
{
  for (size_t length; *list; list += length + (list[length] == ' ')) {
    length = strcspn(list, " ");
    for (const char *part = name; *part; part++) {
      if (strncasecmp(part, list, length) == 0) return PETSC_TRUE;
    }
  }
  return PETSC_FALSE;
}
