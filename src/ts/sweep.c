/* The predictor and the sweeps of one step. */
#include "ts/misdcimpl.h"

#define STALL_RATIO     0.9 /* two sweeps that leave more of the change than this have stalled */
#define PAYING_RATIO    0.8 /* a sweep that leaves more than this is not worth another */
#define SWEEPS_SHARE    0.2 /* of the error tolerance */
#define ROUNDING_ERRORS 16  /* changes within so many of the largest field are noise */
#define LONGEST_REACH   20  /* extrapolation goes no further, in lengths of the last step */

static void EnterNode(TS_MISDC *misdc, const Iterate *it, PetscInt m)
{
  misdc->node    = m;
  misdc->substep = m ? (it->rule->node[m] - it->rule->node[m - 1]) * it->dt : 0;
}

/* Whether D is what the solves find it to be, and is never evaluated */
static PetscBool SolvesGiveD(TS ts, const Iterate *it)
{
  return (PetscBool)(MISDC(ts)->implicit.active && MISDCInStateSpace(ts) && !it->R[0]);
}

PetscErrorCode MISDCEvaluateTerms(TS ts, Iterate *it, PetscInt m)
{
  TS_MISDC       *misdc   = MISDC(ts);
  const Problem  *problem = misdc->problem;
  const PetscReal t       = IterateTime(it, m);

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(MISDC_Terms, ts, 0, 0, 0));
  EnterNode(misdc, it, m);
  if (problem->model.terms) {
    PetscCallBack("TSMISDC model terms", problem->model.terms(ts, t, it->U[m], it->R[m], it->A[m], it->D[m], problem->model.ctx));
  } else {
    if (problem->advection.function)
      PetscCallBack("TSMISDC advection", problem->advection.function(ts, t, it->U[m], it->A[m], problem->advection.ctx));
    else if (it->A[m]) PetscCall(ImplicitEvaluateExplicit(ts, t, it->U[m], it->A[m]));
    if (problem->diffusion.matrix) PetscCall(DiffusionEvaluate(ts, t, it->U[m], it->D[m]));
    else if (it->D[m] && m > 0 && !SolvesGiveD(ts, it)) PetscCall(ImplicitEvaluate(ts, t, it->U[m], it->D[m]));
  }
  PetscCall(PetscLogEventEnd(MISDC_Terms, ts, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A sweep leaves the terms of its last node to whoever needs them. */
PetscErrorCode MISDCComplete(TS ts, Iterate *it)
{
  PetscFunctionBegin;
  if (!it->complete) PetscCall(MISDCEvaluateTerms(ts, it, it->rule->last));
  it->complete = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Extrapolate(Isa isa, PetscReal reach, Vec past, Vec present, Vec future)
{
  Combination line = {0};

  PetscFunctionBegin;
  CombinationAdd(&line, 1 + reach, present);
  CombinationAdd(&line, -reach, past);
  PetscCall(CombinationEvaluate(isa, &line, future, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Predict(TS ts, Iterate *it)
{
  TS_MISDC       *misdc       = MISDC(ts);
  const History  *history     = &misdc->history;
  const PetscBool extrapolate = (PetscBool)(history->U && PetscAbsReal(it->dt) < LONGEST_REACH * PetscAbsReal(it->previous_dt));
  Vec            *carried     = MISDCCarried(ts, it);

  PetscFunctionBegin;
  for (PetscInt m = 1; m <= it->rule->last; m++) {
    const PetscReal reach = extrapolate ? it->rule->node[m] * it->dt / it->previous_dt : 0;

    PetscCall(Extrapolate(misdc->isa, reach, history->U, it->U[0], it->U[m]));
    if (carried) PetscCall(Extrapolate(misdc->isa, reach, history->term, carried[0], carried[m]));
    /* Evaluating F would put the drift of hidden constraints into the quadrature. */
    if (MISDCInStateSpace(ts)) PetscCall(MISDCEvaluateTerms(ts, it, m));
    else if (it->A[m]) PetscCall(ImplicitEvaluateExplicit(ts, IterateTime(it, m), it->U[m], it->A[m]));
  }
  it->complete = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Puts into every B all that it takes from the last sweep, so that the terms can be overwritten in place. */
static PetscErrorCode IntegrateLastSweep(TS ts, Iterate *it)
{
  const Rule *rule = it->rule;
  Combination sums[MISDC_SLOTS];

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(MISDC_Quadrature, ts, 0, 0, 0));
  for (PetscInt m = 1; m <= rule->last; m++) {
    sums[m].count = 0;
    for (PetscInt j = rule->first; j <= rule->last; j++) {
      CombinationAdd(&sums[m], it->dt * (rule->Q[m][j] - (j ? rule->QE[m][j] : 0)), it->A[j]);
      CombinationAdd(&sums[m], it->dt * rule->Q[m][j], it->D[j]);
      CombinationAdd(&sums[m], it->dt * rule->Q[m][j], it->R[j]);
    }
    if (MISDCInStateSpace(ts)) CombinationAdd(&sums[m], 1, it->U[0]);
  }
  PetscCall(CombinationEvaluateMany(MISDC(ts)->isa, rule->last, sums + 1, it->B + 1));
  PetscCall(PetscLogEventEnd(MISDC_Quadrature, ts, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddEarlierNodes(TS ts, Iterate *it, PetscInt m)
{
  const Rule *rule   = it->rule;
  Combination sum    = {0};
  PetscBool   finite = PETSC_TRUE;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(MISDC_Quadrature, ts, 0, 0, 0));
  for (PetscInt j = 1; j < m; j++) {
    const PetscReal share = it->D[j] || it->R[j] ? rule->QI[m][j] / rule->QI[j][j] : 0;

    if (MISDCInStateSpace(ts)) CombinationAdd(&sum, share, it->U[j]);
    CombinationAdd(&sum, -share, it->B[j]);
    CombinationAdd(&sum, it->dt * rule->QE[m][j], it->A[j]);
  }
  CombinationAdd(&sum, 1, it->B[m]);
  PetscCall(CombinationEvaluate(MISDC(ts)->isa, &sum, it->B[m], &finite));
  if (!finite) {
    MISDCFail(ts, FAILURE_NOT_FINITE);
    PetscCall(Extrapolate(MISDC(ts)->isa, 0, NULL, it->U[0], it->B[m])); /* VecCopy() would bring cached norms */
  }
  PetscCall(PetscLogEventEnd(MISDC_Quadrature, ts, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The two solves of a stage. The iterate holds the primed values; R, which may be its own, receives the new reaction term. */
PetscErrorCode MISDCSolveStage(TS ts, Iterate *it, PetscInt m, Vec B, Vec R, Combination *U)
{
  TS_MISDC *misdc = MISDC(ts);

  PetscFunctionBegin;
  EnterNode(misdc, it, m);
  U->count = 0;
  if (misdc->implicit.active) PetscCall(ImplicitSolve(ts, it, m, B, U));
  else if (misdc->problem->diffusion.matrix) PetscCall(DiffusionSolve(ts, it, m, B, U));
  else CombinationAdd(U, 1, B);
  if (it->R[m] && misdc->failure != FAILURE_SNES) PetscCall(ReactionSolve(ts, it, m, R, U));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RunHooks(TS ts, Iterate *it, PetscInt m)
{
  const Problem  *problem = MISDC(ts)->problem;
  const PetscReal t       = IterateTime(it, m);

  PetscFunctionBegin;
  for (PetscInt h = 0; h < problem->nhooks; h++)
    PetscCallBack("TSMISDC stage hook", problem->hooks[h].function(ts, t, it->U[m], problem->hooks[h].ctx));
  PetscCall(TSPostStage(ts, t, m, it->U));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A rank that has failed keeps up with the others' collective calls to the end of the sweep, on a state that is safe. All
   ranks mark the vectors as changed, or what is cached with them would let only some skip a reduction or an exchange. */
static PetscErrorCode CoverFailure(TS ts, Iterate *it, PetscInt m)
{
  PetscFunctionBegin;
  PetscCall(PetscObjectStateIncrease((PetscObject)it->U[m]));
  if (it->R[m]) PetscCall(PetscObjectStateIncrease((PetscObject)it->R[m]));
  if (!MISDC(ts)->failure) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Extrapolate(MISDC(ts)->isa, 0, NULL, it->U[0], it->U[m]));
  if (it->R[m]) PetscCall(Extrapolate(MISDC(ts)->isa, 0, NULL, it->R[0], it->R[m]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The tests of TSAdaptCheckStage(), without its collective cut of the step: the verdict may differ between ranks until the sweep ends.
   Either may communicate, so every rank makes both. */
static PetscErrorCode CheckStage(TS ts, Iterate *it, PetscInt m)
{
  const PetscReal t = IterateTime(it, m);
  Vec             U = it->U[m];
  PetscBool       accept;

  PetscFunctionBegin;
  if (ts->functiondomainerror) {
    PetscCall(TSFunctionDomainError(ts, t, U, &accept));
    if (!accept) MISDCFail(ts, FAILURE_VETO);
    PetscCall(CoverFailure(ts, it, m));
  }
  if (ts->adapt->checkstage) {
    accept = PETSC_TRUE;
    PetscCallBack("TSAdapt check stage", ts->adapt->checkstage(ts->adapt, ts, t, U, &accept));
    if (!accept) MISDCFail(ts, FAILURE_VETO);
    PetscCall(CoverFailure(ts, it, m));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where the terms are multiplied by a mass matrix, U - B means nothing, so B keeps minus the correction instead. */
static PetscErrorCode EvaluateWithMass(TS ts, Iterate *it, PetscInt m)
{
  const PetscReal gamma = IterateGamma(it, m);

  PetscFunctionBegin;
  SwapVecs(&it->D[m], &it->B[m]);
  PetscCall(MISDCEvaluateTerms(ts, it, m));
  PetscCall(VecAXPBY(it->B[m], -gamma, gamma, it->D[m]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Stage(TS ts, Iterate *it, PetscInt m)
{
  TS_MISDC       *misdc = MISDC(ts);
  const PetscReal t = IterateTime(it, m), gamma = IterateGamma(it, m);
  PetscBool       finite = PETSC_TRUE;
  Combination     U;

  PetscFunctionBegin;
  EnterNode(misdc, it, m);
  PetscCall(TSPreStage(ts, t));
  PetscCall(AddEarlierNodes(ts, it, m));
  PetscCall(MISDCSolveStage(ts, it, m, it->B[m], it->R[m], &U));
  if (misdc->failure == FAILURE_SNES) PetscFunctionReturn(PETSC_SUCCESS);

  PetscCall(PetscLogEventBegin(MISDC_Quadrature, ts, 0, 0, 0));
  PetscCall(CombinationEvaluateAgainst(misdc->isa, &U, it->U[m], it->replaced, &misdc->extremes, &finite));
  SwapVecs(&it->U[m], &it->replaced);
  if (SolvesGiveD(ts, it)) {
    PetscCall(VecWAXPY(misdc->work[0], -1, it->B[m], it->U[m]));
    PetscCall(VecAXPY(it->D[m], 1 / gamma, misdc->work[0]));
  }
  PetscCall(PetscLogEventEnd(MISDC_Quadrature, ts, 0, 0, 0));
  if (!finite) MISDCFail(ts, FAILURE_NOT_FINITE);

  PetscCall(CoverFailure(ts, it, m));
  PetscCall(RunHooks(ts, it, m));
  PetscCall(CheckStage(ts, it, m));
  if (m == it->rule->last) it->complete = PETSC_FALSE;
  else if (MISDCInStateSpace(ts)) PetscCall(MISDCEvaluateTerms(ts, it, m));
  else PetscCall(EvaluateWithMass(ts, it, m));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sweep's one reduction: the failures, the cells' iterations, and each field's size and change. */
static PetscErrorCode CloseSweep(TS ts, Iterate *it)
{
  TS_MISDC       *misdc    = MISDC(ts);
  const Extremes *extremes = &misdc->extremes;
  const PetscInt  fields   = extremes->fields;
  PetscReal      *size = extremes->change + extremes->width, *change = size + fields, *flags = change + fields, largest = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < extremes->width; i += fields) {
    for (PetscInt f = 0; f < fields; f++) {
      size[f]   = PetscMax(size[f], extremes->size[i + f]);
      change[f] = PetscMax(change[f], extremes->change[i + f]);
    }
  }
  flags[0] = (PetscReal)misdc->failure;
  PetscCall(ReactionCountIterations(ts, &flags[1]));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, size, (PetscMPIInt)(2 * fields + 2), MPIU_REAL, MPIU_MAX, PetscObjectComm((PetscObject)ts)));
  misdc->failure = (Failure)flags[0];
  ts->snes_its += (PetscInt)PetscCeilReal(flags[1]);

  it->previous_change = it->change;
  it->change          = 0;
  for (PetscInt f = 0; f < fields; f++) largest = PetscMax(largest, size[f]);
  for (PetscInt f = 0; f < fields; f++) {
    if (change[f] <= ROUNDING_ERRORS * PETSC_MACHINE_EPSILON * largest) continue;
    it->change = PetscMax(it->change, change[f] / PetscMax(size[f] + misdc->sweep_floor, change[f]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Monitor(TS ts, const Iterate *it)
{
  PetscViewer viewer = MISDC(ts)->monitor;

  PetscFunctionBegin;
  PetscCall(PetscViewerASCIIAddTab(viewer, ((PetscObject)ts)->tablevel + 1));
  if (MISDC(ts)->failure) PetscCall(PetscViewerASCIIPrintf(viewer, "%3" PetscInt_FMT " MISDC sweep failed\n", it->sweeps));
  else PetscCall(PetscViewerASCIIPrintf(viewer, "%3" PetscInt_FMT " MISDC sweep change %.6e\n", it->sweeps, (double)it->change));
  PetscCall(PetscViewerASCIISubtractTab(viewer, ((PetscObject)ts)->tablevel + 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Sweep(TS ts, Iterate *it)
{
  TS_MISDC *misdc    = MISDC(ts);
  Extremes *extremes = &misdc->extremes;

  PetscFunctionBegin;
  PetscCall(MISDCComplete(ts, it));
  misdc->sweep = ++it->sweeps;
  misdc->total_sweeps++;
  PetscCall(PetscArrayzero(extremes->size, 2 * (extremes->width + extremes->fields)));
  PetscCall(IntegrateLastSweep(ts, it));
  for (PetscInt m = 1; m <= it->rule->last && misdc->failure != FAILURE_SNES; m++) PetscCall(Stage(ts, it, m));
  PetscCall(CloseSweep(ts, it));
  if (misdc->monitor) PetscCall(Monitor(ts, it));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SweepToTolerance(TS ts, Iterate *it)
{
  TS_MISDC      *misdc   = MISDC(ts);
  const PetscInt least   = PetscMin(misdc->min_sweeps, misdc->max_sweeps);
  PetscBool      stalled = PETSC_FALSE;

  PetscFunctionBegin;
  while (it->sweeps < misdc->max_sweeps && !stalled) {
    const PetscReal two_sweeps_ago = it->previous_change;

    PetscCall(Sweep(ts, it));
    if (misdc->failure || (it->sweeps >= least && it->change <= misdc->sweep_rtol)) PetscFunctionReturn(PETSC_SUCCESS);
    /* Stiff errors may grow for as many sweeps as there are stages before they fall. */
    stalled = (PetscBool)(it->sweeps >= PetscMax(least, it->rule->last + 2) && it->change > STALL_RATIO * two_sweeps_ago);
  }
  PetscCall(PetscInfo(ts, "Sweeps %s at a change of %g\n", stalled ? "stalled" : "reached their cap", (double)it->change));
  misdc->unconverged_steps++;
  if (misdc->reject_unconverged) MISDCFail(ts, FAILURE_SWEEPS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sweeps converge on stiff terms by a factor each, not by a power of the step, so there more of them cost less than shorter steps. */
static PetscErrorCode SweepWhileItPays(TS ts, Iterate *it)
{
  TS_MISDC *misdc = MISDC(ts);
  PetscBool controlled;

  PetscFunctionBegin;
  PetscCall(MISDCIsErrorControlled(ts, &controlled));
  while (controlled && !misdc->failure && it->sweeps < 3 * misdc->rule.order && it->change < PAYING_RATIO * it->previous_change) {
    PetscReal error;

    PetscCall(MISDCSweepError(ts, it, ts->adapt->wnormtype, &error));
    if (error <= SWEEPS_SHARE) break;
    PetscCall(Sweep(ts, it));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MISDCIntegrate(TS ts, Iterate *it, Failure *failure)
{
  TS_MISDC *misdc = MISDC(ts);
  /* Terms at the start that cannot be trusted make a poor predictor, which costs a sweep. */
  const PetscInt sweeps = MISDCFixedSweeps(misdc) + (it->rule == &misdc->open_rule ? 1 : 0);

  PetscFunctionBegin;
  misdc->failure = FAILURE_NONE;
  misdc->sweep = it->sweeps = 0;
  it->change = it->previous_change = it->error = 0;
  PetscCall(MISDCEvaluateTerms(ts, it, 0));
  PetscCall(Predict(ts, it));
  if (misdc->sweep_rtol > 0) PetscCall(SweepToTolerance(ts, it));
  else
    while (it->sweeps < sweeps && !misdc->failure) PetscCall(Sweep(ts, it));
  if (misdc->sweep_rtol == 0 && misdc->sweeps == PETSC_DECIDE) PetscCall(SweepWhileItPays(ts, it));
  *failure = misdc->failure;
  PetscFunctionReturn(PETSC_SUCCESS);
}
