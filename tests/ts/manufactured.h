/* A nonlinear, non-autonomous problem with a known solution, which can be given to the stepper in each of its ways. */
#pragma once

#include <petscdmda.h>
#include "support/testing.h"

enum { CELLS = 11, FIELDS = 2, LAGGED = 10 };

typedef enum {
  AS_TERMS,          /* A, D and R, with R's Jacobian */
  AS_BATCH,          /* R in batches, differenced; D only as a function with a lagged matrix */
  AS_BAND,           /* as the first, with the matrix in the band format */
  AS_MODEL,          /* around the solves, with unknowns that are twice the state */
  AS_RHS,            /* G = A + D + R */
  AS_IFUNCTION,      /* F = M (u' - A - D - R) */
  AS_IMEX,           /* F = M (u' - D - R), G = M A */
  AS_NAMED_REACTION, /* F = M (u' - D), G = M A, and M R by cells */
} Interface;

typedef enum {
  IDENTITY,
  DIAGONAL,
  COUPLED,
  ALGEBRAIC, /* the second field is set by a constraint, whose right side is in G */
  HIDDEN,    /* that constraint is mixed into both rows */
  VARYING,   /* with u and t */
  NONLINEAR  /* in u' */
} Mass;

typedef struct {
  Interface   interface;
  Mass        mass;
  PetscReal   diffusivity, stiffness;
  PetscReal   longest_substep; /* if positive, the model's last cell cannot be solved over a longer one */
  PetscInt    spoiled_call;    /* this call of the model's terms gives NaN on the first rank */
  PetscInt    terms_calls, rates_calls, first_cell;
  TS          ts;
  DM          da;
  Vec         U, *lagged; /* the model keeps each node's last state */
  const char *prefix;
  Mat         J;
} Case;

PetscErrorCode CaseExact(const Case *, PetscReal t, Vec);

/* Makes a TSMISDC at the exact solution for t = 0, with fixed steps to t = 1. The options replace all others. */
void CaseCreate(Case *, const char options[]);
void CaseGiveEquation(Case *);
void CaseDestroy(Case *);
void ClearOptions(void);

/* In the maximum norm */
PetscReal CaseErrorOf(const Case *, PetscReal t, Vec);
PetscReal CaseSolve(Case *);
PetscReal Distance(Vec, Vec);

/* The error at t = 1 after so many steps */
PetscReal ErrorAfter(Case, const char options[], PetscInt steps);
