/* What one step hands to the next. */
#include "ts/misdcimpl.h"

/* A term that comes from a solve is a difference over gamma, so a far longer step would magnify its rounding. */
#define LARGEST_GROWTH 1e6

PetscErrorCode HistoryMarkSolution(TS ts)
{
  History *history = &MISDC(ts)->history;

  PetscFunctionBegin;
  history->time = ts->ptime;
  PetscCall(PetscObjectGetId((PetscObject)ts->vec_sol, &history->id));
  PetscCall(PetscObjectStateGet((PetscObject)ts->vec_sol, &history->version));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether any rank has had write access to the solution since it was marked. If only some have, the others still hold its cached
   norms, and would skip the reductions that those make. */
static PetscErrorCode WasTouched(TS ts, PetscBool *touched)
{
  enum { TOUCHED = 1, UNTOUCHED = 2 };
  const History   *history = &MISDC(ts)->history;
  PetscObjectId    id;
  PetscObjectState version;
  PetscMPIInt      seen;

  PetscFunctionBegin;
  PetscCall(PetscObjectGetId((PetscObject)ts->vec_sol, &id));
  PetscCall(PetscObjectStateGet((PetscObject)ts->vec_sol, &version));
  seen = id == history->id && version == history->version ? UNTOUCHED : TOUCHED;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &seen, 1, MPI_INT, MPI_BOR, PetscObjectComm((PetscObject)ts)));
  if (seen == (TOUCHED | UNTOUCHED)) PetscCall(PetscObjectStateIncrease((PetscObject)ts->vec_sol));
  *touched = (PetscBool)(seen != UNTOUCHED);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Write access to the solution is not yet a change: monitors often take it to read. */
PetscErrorCode HistoryDropIfStale(TS ts)
{
  TS_MISDC *misdc   = MISDC(ts);
  History  *history = &misdc->history;
  PetscBool same = (PetscBool)(history->state != HISTORY_NONE), touched = PETSC_FALSE;

  PetscFunctionBegin;
  if (history->resumed) history->time = ts->ptime;
  else if (ts->steprestart && history->state == HISTORY_AT_END) same = PETSC_FALSE;
  if (PetscAbsReal(ts->ptime - history->time) > PETSC_SQRT_MACHINE_EPSILON * PetscAbsReal(history->dt)) same = PETSC_FALSE;
  PetscCall(WasTouched(ts, &touched));
  if (same && touched) PetscCall(VecEqual(ts->vec_sol, misdc->step.U[HistoryPresentNode(misdc)], &same));
  if (!same) history->state = HISTORY_NONE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode StartAfresh(TS ts)
{
  TS_MISDC *misdc = MISDC(ts);

  PetscFunctionBegin;
  misdc->history.dt = 0;
  if (!misdc->step.R[0]) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(CellSolverForget(misdc->reaction.solver));
  PetscCall(ReactionEvaluate(ts, ts->ptime, ts->vec_sol, misdc->step.R[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Brings the present solution and its carried term to node 0. */
PetscErrorCode HistoryBeginStep(TS ts, PetscBool *restarted)
{
  TS_MISDC *misdc   = MISDC(ts);
  History  *history = &misdc->history;
  Iterate  *it      = &misdc->step;
  Vec      *carried = MISDCCarried(ts, it);

  PetscFunctionBegin;
  PetscCall(HistoryDropIfStale(ts));
  if (ts->steprestart && !history->resumed) history->state = HISTORY_NONE;
  if (history->dt != 0 && PetscAbsReal(ts->time_step / history->dt) > LARGEST_GROWTH) history->state = HISTORY_NONE;
  *restarted = (PetscBool)(history->state == HISTORY_NONE);
  if (*restarted) {
    if (misdc->implicit.active) PetscCall(MassClassify(ts, ts->ptime, ts->vec_sol));
    PetscCall(StartAfresh(ts));
    PetscCall(VecCopy(ts->vec_sol, it->U[0]));
  } else if (history->state == HISTORY_AT_END) {
    if (history->U) SwapVecs(&history->U, &it->U[0]);
    if (history->term) SwapVecs(&history->term, &carried[0]);
    if (carried) SwapVecs(&carried[0], &carried[misdc->rule.last]);
    SwapVecs(&it->U[0], &it->U[misdc->rule.last]);
  }
  history->state   = HISTORY_AT_START;
  history->resumed = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode HistoryEndStep(TS ts)
{
  TS_MISDC *misdc = MISDC(ts);

  PetscFunctionBegin;
  if (!MISDCInStateSpace(ts)) PetscCall(MISDCComplete(ts, &misdc->step));
  misdc->history.state = HISTORY_AT_END;
  misdc->history.dt    = misdc->step.dt;
  PetscCall(HistoryMarkSolution(ts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode HistoryReset(History *history)
{
  PetscFunctionBegin;
  PetscCall(VecDestroy(&history->U));
  PetscCall(VecDestroy(&history->term));
  for (PetscInt i = 0; i < SAVED_COUNT; i++) PetscCall(VecDestroy(&history->saved[i]));
  PetscCall(PetscMemzero(history, sizeof(*history)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  TSMISDCGetReactionTerm - Gets the reaction term of the present solution, between steps

  Collective

  Input Parameter:
. ts - the `TSMISDC` context, with its solution set

  Output Parameter:
. R - the term that the last solve found, or one evaluated from the solution if that was not made by a step

  Note:
  The vector belongs to the `TS`. Do not change it, or keep it beyond the next call on the `TS`.

  Level: advanced

.seealso: `TSMISDC`, `TSMISDCSetReaction()`, `TSMISDCSetModelTerms()`
@*/
PetscErrorCode TSMISDCGetReactionTerm(TS ts, Vec *R)
{
  TS_MISDC *misdc;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(ts, TS_CLASSID, 1);
  PetscAssertPointer(R, 2);
  PetscCall(MISDCRequireSetUp(ts));
  misdc = MISDC(ts);
  PetscCheck(misdc->step.R[0], PetscObjectComm((PetscObject)ts), PETSC_ERR_ARG_WRONGSTATE, "The problem has no reaction term");
  PetscCall(HistoryDropIfStale(ts));
  *R = misdc->history.state == HISTORY_NONE ? misdc->work[0] : misdc->step.R[HistoryPresentNode(misdc)];
  if (misdc->history.state == HISTORY_NONE) PetscCall(ReactionEvaluate(ts, ts->ptime, ts->vec_sol, *R));
  PetscFunctionReturn(PETSC_SUCCESS);
}
