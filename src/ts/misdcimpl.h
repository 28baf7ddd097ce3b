/* The private data of TSMISDC.

   Every kind of program goes through one sweep (sweep.c). With a prime for the last sweep's value, node m solves

     V = B + gamma (D(V) - D')      diffusion.c, or implicit.c for an IFunction
     U = V + gamma (R(U) - R')      reaction.c
     B = U_0 + dt sum_j Q_mj (A' + D' + R')_j + sum_{j<m} [dt QE_mj (A - A')_j + QI_mj / QI_jj (U - B)_j]

   where gamma = dt QI_mm. U - B is the implicit correction that an earlier node applied. */
#pragma once

#include <petsc/private/tsimpl.h>
#include "snes/cells.h"
#include "ts/combination.h"
#include "ts/system.h"

#define MISDC_MAX_HOOKS          8
#define MISDC_DEFAULT_MAX_SWEEPS 20

/* What the program gave. It is composed with the TS, so it may be given before the type is chosen. */
typedef struct {
  struct {
    TSMISDCTermFn *function;
    void          *ctx;
  } advection;
  struct {
    TSMISDCTermsFn *terms;
    TSMISDCTermFn  *rates;
    void           *ctx;
  } model;
  struct {
    Mat                      matrix;
    TSMISDCTermFn           *function;
    TSMISDCMatrixFn         *update;
    TSMISDCDiffusionBeginFn *begin; /* begin and end are a model's */
    TSMISDCDiffusionEndFn   *end;
    void                    *ctx;
  } diffusion;
  struct {
    TSMISDCCellFn          *cell, *cell_jacobian;
    TSMISDCBatchFn         *batch, *batch_jacobian;
    TSMISDCReactionBeginFn *begin; /* these four are a model's */
    TSMISDCEquationsFn     *residual, *jacobian;
    TSMISDCReactionEndFn   *end;
    void                   *ctx;
  } reaction;
  struct {
    PetscInt dof, *row_start, *columns;
  } pattern;
  struct {
    TSMISDCStageHookFn *function;
    void               *ctx;
  } hooks[MISDC_MAX_HOOKS];
  PetscInt nhooks;
} Problem;

static inline PetscBool ProblemHasReaction(const Problem *problem)
{
  return (PetscBool)(problem->reaction.cell || problem->reaction.batch || problem->reaction.begin);
}

/* The values at the nodes of one step. A term that the problem lacks has no vectors. */
typedef struct {
  const Rule *rule;
  PetscReal   t, dt;
  PetscReal   previous_dt; /* 0 if there is no step to extrapolate from */
  Vec         U[MISDC_SLOTS], A[MISDC_SLOTS], D[MISDC_SLOTS], R[MISDC_SLOTS], B[MISDC_SLOTS];
  Vec         X[MISDC_SLOTS];          /* a model's reaction unknowns */
  Vec         replaced;                /* U at the latest node, as it was before that stage */
  PetscBool   complete;                /* A and D at the last node belong to its U */
  PetscInt    sweeps;                  /* done so far */
  PetscReal   change, previous_change; /* the norms of the last two sweeps */
  PetscReal   error;                   /* the weighted estimate; 0 if none was asked for */
} Iterate;

static inline PetscReal IterateTime(const Iterate *it, PetscInt m)
{
  return it->t + it->rule->node[m] * it->dt;
}

static inline PetscReal IterateGamma(const Iterate *it, PetscInt m)
{
  return it->rule->QI[m][m] * it->dt;
}

static inline void SwapVecs(Vec *a, Vec *b)
{
  Vec kept = *a;

  *a = *b;
  *b = kept;
}

/* Why a step cannot go on. The ranks agree on the largest. */
typedef enum { FAILURE_NONE, FAILURE_SWEEPS, FAILURE_VETO, FAILURE_NOT_FINITE, FAILURE_KSP, FAILURE_CELLS, FAILURE_SNES } Failure;

/* With a constant J each distinct gamma keeps a system, and so its preconditioner. The others are made from the options alone,
   so a program that has had the first KSP in its hands gets just that one. */
typedef struct {
  LinearSystem systems[MISDC_MAX_NODES];
  PetscBool    configured, handed_out;
} Diffusion;

typedef struct {
  SNES         snes;
  PetscBool    configured;
  CellSolver   solver;
  PetscInt     ncells, dof, nonzeros;
  PetscScalar *rows_in, *rows_out; /* a batch cell by cell, for a TSMISDCCellFn */
  PetscScalar *block_in, *block_out;
  PetscInt64   iterations; /* those already added to the TS's count */
} Reaction;

/* How F(t,u,u') depends on u' */
typedef enum {
  MASS_DIAGONAL, /* the terms are divided by it, and a zero marks an algebraic row */
  MASS_CONSTANT, /* the terms and B are multiplied by it, and B leaves out U_0 */
  MASS_ANY       /* there is only D, which is u' as the solves find it */
} MassForm;

typedef struct {
  PetscBool active; /* the implicit term is the TS's own F, solved by its SNES */
  PetscBool has_ifunction;
  PetscBool imex;      /* the RHSFunction is the explicit term */
  PetscBool identity;  /* there is no IFunction, or its mass matrix is I */
  PetscBool algebraic; /* some rows of a diagonal mass matrix are zero */
  MassForm  form;
  Vec       inverse; /* of a diagonal mass matrix, with zero in algebraic rows */
  Vec       image;   /* the mass matrix times a fixed vector */
  PetscReal size;    /* its norm */
  Vec       origin, rate, scratch;
  PetscReal time, shift; /* of the solve in progress */
} Implicit;

typedef enum {
  HISTORY_NONE,
  HISTORY_AT_END,  /* the nodes hold the last step */
  HISTORY_AT_START /* node 0 holds the present solution and its terms */
} HistoryState;

enum { SAVED_STEP, SAVED_TERM, SAVED_OLD_STATE, SAVED_OLD_TERM, SAVED_SOLVER, SAVED_COUNT };

typedef struct {
  HistoryState     state;
  PetscBool        resumed;
  PetscReal        dt, time; /* the last step's length (0 if there is none) and end */
  Vec              U, term;  /* at its start, for extrapolation */
  PetscObjectId    id;       /* of the solution as the step left it */
  PetscObjectState version;
  Vec              saved[SAVED_COUNT]; /* for TSMISDCGetHistory() */
  PetscInt         nsaved;
} History;

typedef struct {
  TSMISDCNodeType  node_type;
  PetscInt         nodes;
  TSMISDCWeights   weights;
  PetscBool        weights_chosen;
  TSMISDCPredictor predictor;
  PetscInt         sweeps;     /* PETSC_DECIDE: the quadrature's order */
  PetscReal        sweep_rtol; /* 0: a fixed number of sweeps */
  PetscReal        sweep_floor;
  PetscInt         min_sweeps, max_sweeps;
  PetscBool        reject_unconverged, fully_implicit, from_options;
  PetscViewer      monitor;

  Problem  *problem;
  Rule      rule, open_rule; /* the second, Radau's, is for a step that cannot trust the terms at its start */
  Iterate   step, dense;     /* the second repeats part of a step, for TSInterpolate() */
  Vec       work[2];
  Isa       isa;
  Extremes  extremes;
  Diffusion diffusion;
  Reaction  reaction;
  Implicit  implicit;
  History   history;

  PetscInt  node, sweep; /* for TSMISDCGetStage() */
  PetscReal substep;
  Failure   failure;      /* on this rank, until the sweep ends */
  Failure   last_failure; /* of the last attempt, on all ranks */
  PetscInt  total_sweeps, unconverged_steps;
} TS_MISDC;

static inline TS_MISDC *MISDC(TS ts)
{
  return (TS_MISDC *)ts->data;
}

static inline void MISDCFail(TS ts, Failure failure)
{
  MISDC(ts)->failure = PetscMax(MISDC(ts)->failure, failure);
}

/* Whether B and the terms are in the units of U */
static inline PetscBool MISDCInStateSpace(TS ts)
{
  return (PetscBool)(!MISDC(ts)->implicit.active || MISDC(ts)->implicit.form != MASS_CONSTANT);
}

/* The term that comes from the solves and is carried between steps, by node; perhaps NULL */
static inline Vec *MISDCCarried(TS ts, Iterate *it)
{
  return it->R[0] ? it->R : MISDC(ts)->implicit.active ? it->D : NULL;
}

/* The node that holds the present solution */
static inline PetscInt HistoryPresentNode(const TS_MISDC *misdc)
{
  return misdc->history.state == HISTORY_AT_END ? misdc->rule.last : 0;
}

extern PetscLogEvent MISDC_Quadrature, MISDC_Diffusion, MISDC_Reaction, MISDC_Terms, MISDC_Estimate;

/* misdc.c */
PetscErrorCode IterateCreate(TS, Iterate *);
PetscErrorCode MISDCAdoptSolver(TS, PetscObject, const char prefix[]);
PetscErrorCode MISDCRequireSetUp(TS);

/* problem.c */
PetscErrorCode ProblemGet(TS, Problem **);

/* options.c and settings.c */
PetscErrorCode TSSetFromOptions_MISDC(TS, MISDCOptionItems);
PetscErrorCode TSView_MISDC(TS, PetscViewer);
PetscInt       MISDCFixedSweeps(const TS_MISDC *);
PetscErrorCode MISDCIsErrorControlled(TS, PetscBool *);
PetscErrorCode MISDCDecideWeights(TS);

/* step.c */
PetscErrorCode TSStep_MISDC(TS);
PetscErrorCode TSRollBack_MISDC(TS);

/* sweep.c. MISDCIntegrate() takes the iterate from node 0 to its last sweep, and every rank learns of a failure. */
PetscErrorCode MISDCEvaluateTerms(TS, Iterate *, PetscInt node);
PetscErrorCode MISDCComplete(TS, Iterate *);
PetscErrorCode MISDCSolveStage(TS, Iterate *, PetscInt node, Vec B, Vec R, Combination *U);
PetscErrorCode MISDCIntegrate(TS, Iterate *, Failure *);

/* estimate.c */
void           MISDCAddLeadingCoefficient(Combination *, PetscReal factor, const Iterate *, PetscInt first);
PetscErrorCode MISDCSweepError(TS, const Iterate *, NormType, PetscReal *);
PetscErrorCode TSEvaluateWLTE_MISDC(TS, NormType, PetscInt *, PetscReal *);

/* dense.c */
PetscErrorCode TSInterpolate_MISDC(TS, PetscReal, Vec);

/* history.c */
PetscErrorCode HistoryBeginStep(TS, PetscBool *restarted);
PetscErrorCode HistoryEndStep(TS);
PetscErrorCode HistoryMarkSolution(TS);
PetscErrorCode HistoryDropIfStale(TS);
PetscErrorCode HistoryReset(History *);

/* The solves leave their result as a combination, which may refer to the work vectors. */

/* diffusion.c */
PetscErrorCode DiffusionConfigure(TS);
PetscErrorCode DiffusionSetUp(TS);
PetscErrorCode DiffusionReset(Diffusion *);
PetscErrorCode DiffusionEvaluate(TS, PetscReal t, Vec U, Vec D);
PetscErrorCode DiffusionSolve(TS, const Iterate *, PetscInt node, Vec B, Combination *V);

/* reaction.c */
PetscErrorCode ReactionConfigure(TS);
PetscErrorCode ReactionSetUp(TS);
PetscErrorCode ReactionReset(Reaction *);
PetscErrorCode ReactionEvaluate(TS, PetscReal t, Vec U, Vec R);
PetscErrorCode ReactionSolve(TS, const Iterate *, PetscInt node, Vec R, Combination *V_then_U);
PetscErrorCode ReactionCountIterations(TS, PetscReal *per_cell);

/* implicit.c */
PetscErrorCode ImplicitSetUp(TS);
PetscErrorCode ImplicitReset(TS);
PetscErrorCode ImplicitEvaluate(TS, PetscReal t, Vec U, Vec D);
PetscErrorCode ImplicitEvaluateExplicit(TS, PetscReal t, Vec U, Vec A);
PetscErrorCode ImplicitConstrain(TS, PetscReal t, Vec U, Vec F);
PetscErrorCode ImplicitSolve(TS, const Iterate *, PetscInt node, Vec B, Combination *V);
PetscErrorCode SNESTSFormFunction_MISDC(SNES, Vec, Vec, TS);
PetscErrorCode SNESTSFormJacobian_MISDC(SNES, Vec, Mat, Mat, TS);

/* mass.c */
PetscErrorCode MassClassify(TS, PetscReal t, Vec U);
PetscErrorCode MassStartStep(TS, Iterate *, PetscBool restarted);
PetscErrorCode MassMultiply(TS, const Iterate *, Vec X);
PetscErrorCode MassCheckConstant(TS, PetscReal t, Vec U);
