/* One step: attempts, rejection and rollback. */
#include "ts/misdcimpl.h"

static const char *const FailureNames[] = {"",
                                           "the sweeps did not converge",
                                           "a stage was outside the function's domain or vetoed",
                                           "a value was not finite",
                                           "the diffusion solve failed",
                                           "the reaction solve failed in some cell",
                                           "the nonlinear solve failed"};

/* The TS's own SNES counts against -ts_max_snes_failures, as for the stock types. Other failures do so only where the step
   is meant to be fixed: there a smaller one is the last resort. */
static PetscErrorCode CountFailure(TS ts, Failure failure)
{
  const PetscBool solve = (PetscBool)(failure >= FAILURE_KSP);
  PetscBool       fixed;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)ts->adapt, TSADAPTNONE, &fixed));
  if (failure == FAILURE_VETO && !MISDC(ts)->problem->model.terms) fixed = PETSC_FALSE;
  if (solve || fixed) ts->num_snes_failures++;
  if ((fixed || failure == FAILURE_SNES) && ts->max_snes_failures > 0 && ts->num_snes_failures >= ts->max_snes_failures)
    ts->reason = solve ? TS_DIVERGED_NONLINEAR_SOLVE : TS_DIVERGED_STEP_REJECTED;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CutStep(TS ts, Failure failure)
{
  TSAdapt     adapt  = ts->adapt;
  PetscViewer viewer = adapt->monitor;

  PetscFunctionBegin;
  PetscCall(CountFailure(ts, failure));
  PetscCall(PetscInfo(ts, "Step %" PetscInt_FMT " of %g failed: %s\n", ts->steps, (double)ts->time_step, FailureNames[failure]));
  if (viewer) {
    PetscCall(PetscViewerASCIIAddTab(viewer, ((PetscObject)adapt)->tablevel));
    PetscCall(PetscViewerASCIIPrintf(viewer, "    TSAdapt %s misdc step %3" PetscInt_FMT " rejected t=%-11g+%10.3e: %s\n",
                                     ((PetscObject)adapt)->type_name, ts->steps, (double)ts->ptime, (double)ts->time_step,
                                     FailureNames[failure]));
    PetscCall(PetscViewerASCIISubtractTab(viewer, ((PetscObject)adapt)->tablevel));
  }
  if (ts->reason) PetscFunctionReturn(PETSC_SUCCESS);
  ts->time_step *= adapt->scale_solve_failed;
  adapt->timestepjustdecreased += adapt->timestepjustdecreased_delay;
  if (ts->time_step < adapt->dt_min) ts->reason = TS_DIVERGED_STEP_REJECTED;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* `accept` comes in as whether this is the first attempt. */
static PetscErrorCode AskAdapter(TS ts, PetscBool *accept)
{
  TS_MISDC      *misdc = MISDC(ts);
  Iterate       *it    = &misdc->step;
  const PetscInt order = PetscMin(it->sweeps, it->rule->order);
  PetscReal      next_dt;

  PetscFunctionBegin;
  PetscCall(VecCopy(it->U[it->rule->last], ts->vec_sol));
  PetscCall(TSAdaptCandidatesClear(ts->adapt));
  PetscCall(
      TSAdaptCandidateAdd(ts->adapt, "", order, PetscMin(order, it->rule->last), 1, (PetscReal)(it->sweeps * it->rule->last), PETSC_TRUE));
  PetscCall(TSAdaptChoose(ts->adapt, ts, ts->time_step, NULL, &next_dt, accept));
  if (*accept) ts->ptime += ts->time_step;
  else PetscCall(VecCopy(it->U[0], ts->vec_sol));
  ts->time_step = next_dt;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An error that hardly falls with the step is a stiff one that the step inherited and Lobatto's nodes do not damp. Radau's do. */
static void EscapeStiffError(TS_MISDC *misdc, PetscReal *last_error, PetscReal *last_dt)
{
  Iterate *it = &misdc->step;

  if (*last_error > 0 && it->error > *last_error * PetscAbsReal(it->dt / *last_dt) && !misdc->problem->model.terms)
    it->rule = &misdc->open_rule;
  *last_error = it->error;
  *last_dt    = it->dt;
}

PetscErrorCode TSStep_MISDC(TS ts)
{
  TS_MISDC *misdc      = MISDC(ts);
  Iterate  *it         = &misdc->step;
  PetscBool accept     = PETSC_TRUE, restarted;
  PetscReal last_error = 0, last_dt = 0;

  PetscFunctionBegin;
  if (!ts->steps && !ts->reject && !ts->steprollback) misdc->total_sweeps = misdc->unconverged_steps = 0;
  PetscCall(HistoryBeginStep(ts, &restarted));
  it->rule        = &misdc->rule;
  it->t           = ts->ptime;
  it->previous_dt = misdc->history.dt;
  if (misdc->implicit.active) PetscCall(MassStartStep(ts, it, restarted));

  for (PetscInt rejections = 1; !ts->reason; rejections++) {
    Failure failure;

    it->dt = ts->time_step;
    PetscCheck(it->dt != 0, PetscObjectComm((PetscObject)ts), PETSC_ERR_ARG_OUTOFRANGE, "The time step must not be zero");
    PetscCall(MISDCIntegrate(ts, it, &failure));
    misdc->last_failure = failure;
    if (failure) {
      PetscCall(CutStep(ts, failure));
      accept = PETSC_FALSE;
    } else {
      if (misdc->implicit.active) PetscCall(MassCheckConstant(ts, it->t + it->dt, it->U[it->rule->last]));
      PetscCall(AskAdapter(ts, &accept));
    }
    if (accept) {
      PetscCall(HistoryEndStep(ts));
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    EscapeStiffError(misdc, &last_error, &last_dt);
    ts->reject++;
    if (!ts->reason && ts->max_reject >= 0 && rejections > ts->max_reject) ts->reason = TS_DIVERGED_STEP_REJECTED;
  }
  /* D at node 0 may be only a placeholder, which another try must not take for the derivative. */
  if (it->rule == &misdc->open_rule) misdc->history.state = HISTORY_NONE;
  PetscCall(HistoryMarkSolution(ts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TSRollBack_MISDC(TS ts)
{
  PetscFunctionBegin;
  PetscCall(VecCopy(MISDC(ts)->step.U[0], ts->vec_sol));
  MISDC(ts)->history.state = HISTORY_NONE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  TSMISDCGetFailure - Says why the last attempt at a step failed

  Not Collective

  Input Parameter:
. ts - the `TS` context

  Output Parameter:
. text - the cause, which is empty if the attempt reached the `TSAdapt`

  Level: intermediate

.seealso: `TSMISDC`, `TSGetConvergedReason()`
@*/
PetscErrorCode TSMISDCGetFailure(TS ts, const char *text[])
{
  TS_MISDC *misdc;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(ts, TS_CLASSID, 1);
  PetscAssertPointer(text, 2);
  PetscUseMethod(ts, "TSMISDCGetData_C", (TS, TS_MISDC **), (ts, &misdc));
  *text = FailureNames[misdc->last_failure];
  PetscFunctionReturn(PETSC_SUCCESS);
}
