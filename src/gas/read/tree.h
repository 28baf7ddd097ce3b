/* A YAML document as a tree. Every scalar is text, so the species NO is no boolean. */
#pragma once

#include "gas/read/reader.h"

typedef enum { NODE_SCALAR, NODE_LIST, NODE_MAP } NodeKind;

typedef struct Node {
  NodeKind      kind;
  Place         place;
  const char   *text;  /* empty but for a scalar */
  PetscInt      count; /* of a list's items or a map's pairs */
  struct Node **items, **keys;
  size_t        size; /* in nodes, with aliases expanded */
  int           height;
} Node;

PetscErrorCode TreeParse(Reader *, const Text *, const Node **root);

/* NULL if the key is absent, or the node is NULL or no map. */
const Node *NodeFind(const Node *, const char key[]);
const char *NodeFindText(const Node *, const char key[], const char otherwise[]);

/* These fault where the node is not as asked, and point messages at it. */
PetscErrorCode NodeExpect(Reader *, const Node *, const char what[], NodeKind);
PetscErrorCode NodeRequire(Reader *, const Node *map, const char key[], NodeKind, const Node **);
PetscErrorCode NodeToReal(Reader *, const Node *, PetscReal *);
PetscErrorCode NodeToReals(Reader *, const Node *list, const char what[], PetscInt count, PetscReal[]);
PetscErrorCode NodeRequireReal(Reader *, const Node *map, const char key[], PetscReal *);

/* These leave the value alone if the key is absent. */
PetscErrorCode NodeOptionalReal(Reader *, const Node *map, const char key[], PetscReal *);
PetscErrorCode NodeOptionalBool(Reader *, const Node *map, const char key[], PetscBool *);

/* Authors may add keys of their own, so only one that is much like a known key is pointed out. The list ends with NULL. */
PetscErrorCode NodeWarnOfOtherKeys(Reader *, const Node *map, const char *const known[]);

static inline PetscBool SameText(const char a[], const char b[])
{
  return strcmp(a, b) == 0 ? PETSC_TRUE : PETSC_FALSE;
}
