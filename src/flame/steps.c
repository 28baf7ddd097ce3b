/* The length of each step: from the CFL number or fixed, cut where a step fails, and landing on frames and on the end. */
#include <petsc/private/tsimpl.h>
#include "flame/transient.h"

#define GROWTH         1.2  /* from one step to the next */
#define SAME_TIME      1e-8 /* of a step */
#define TRACE          1e-4 /* of the density: the sweeps judge a scarcer species against this */
#define LEAST_CELLS    3.25 /* across the flame's thickness */
#define MAX_REJECTIONS 20
#define MAX_DRIFT      0.5 /* of the pressure: past it a state is no gas */

static PetscBool StepIsFixed(MISDCFlame flame)
{
  return flame->settings.fixed_step > 0 ? PETSC_TRUE : PETSC_FALSE;
}

static PetscReal NextStop(MISDCFlame flame, PetscReal t)
{
  const PetscReal interval = flame->settings.frame_interval, end = flame->ts->max_time;
  const PetscReal frame = interval > 0 ? (PetscFloorReal(t / interval + SAME_TIME) + 1) * interval : end;

  return frame < end - SAME_TIME * interval ? frame : end;
}

/* It never leaves a sliver before a stop, which the next predictor would stretch. A step that all but lands is kept as it is, so
   that a run which stops there takes the same steps as one which does not. */
static PetscReal PlanStep(MISDCFlame flame, PetscReal t)
{
  const PetscReal wanted = flame->wanted_step, left = NextStop(flame, t) - t;

  if (left <= 0 || PetscAbsReal(left - wanted) <= SAME_TIME * wanted) return wanted;
  if (left < 1.01 * wanted) return left;
  return left < (StepIsFixed(flame) ? 1.3 : 2) * wanted ? left / 2 : wanted;
}

typedef struct {
  PetscReal velocity, unphysical;
} Extremes;

static PetscErrorCode FindExtremes(MISDCFlame flame, Extremes *extremes)
{
  const FlameFields *fields  = &flame->fields;
  PetscReal          most[2] = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i <= fields->grid.count; i++) most[0] = PetscMax(most[0], PetscAbsReal(fields->velocity[i]));
  for (PetscInt i = 0; i < fields->grid.count; i++) {
    const PetscReal T = fields->temperature[i], drift = PetscAbsReal(FlameFieldsPressure(fields, i) / flame->model.pressure - 1);

    if (!(T > FLAME_MIN_TEMPERATURE / 2 && T < 2 * FLAME_MAX_TEMPERATURE && drift < MAX_DRIFT &&
          PetscAbsReal(fields->velocity[i]) < 100 * FLAME_MAX_VELOCITY))
      most[1] = 1;
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, most, 2, MPIU_REAL, MPI_MAX, fields->grid.comm));
  *extremes = (Extremes){most[0], most[1]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscReal StepForCFL(MISDCFlame flame, PetscReal velocity)
{
  return flame->settings.cfl * flame->fields.grid.dx / PetscMax(velocity, 1e-6);
}

static PetscErrorCode TSAdaptChoose_Flame(TSAdapt adapt, TS ts, PetscReal h, PetscInt *scheme, PetscReal *next_h, PetscBool *accept,
                                          PetscReal *wlte, PetscReal *wltea, PetscReal *wlter)
{
  MISDCFlame flame = adapt->data;
  PetscReal  start = ts->ptime, stop, allowed;
  Extremes   extremes;

  PetscFunctionBegin;
  PetscCheck(flame, PetscObjectComm((PetscObject)ts), PETSC_ERR_SUP, "-ts_adapt_type " TSADAPTFLAME " serves only the TS of a MISDCFlame");
  *scheme = 0;
  *wlte = *wltea = *wlter = -1;
  PetscCall(FindExtremes(flame, &extremes));
  allowed = StepForCFL(flame, extremes.velocity);
  *accept = !extremes.unphysical && (StepIsFixed(flame) || h < 2 * allowed) ? PETSC_TRUE : PETSC_FALSE;
  if (!*accept) {
    *next_h = extremes.unphysical ? h / 4 : PetscMax(allowed, h / 10);
    PetscFunctionReturn(PETSC_SUCCESS);
  }

  if (!StepIsFixed(flame)) {
    const PetscBool was_cut = h < 0.99 * PlanStep(flame, start) ? PETSC_TRUE : PETSC_FALSE;

    flame->wanted_step = PetscMin(PetscMin(allowed, adapt->dt_max), was_cut ? h : GROWTH * flame->wanted_step);
  }
  stop = NextStop(flame, start);
  if (PetscAbsReal(start + h - stop) <= 2 * SAME_TIME * h) {
    /* The TS is about to add h to its time: mend the rounding, so that the sum is the stop. */
    for (start = stop - h; start + h < stop;) start = nextafter(start, stop);
    ts->ptime = start;
  }
  *next_h = PlanStep(flame, start + h);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TSAdaptCreate_Flame(TSAdapt adapt)
{
  PetscFunctionBegin;
  adapt->data        = NULL;
  adapt->ops->choose = TSAdaptChoose_Flame;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameSetStepDefaults(MISDCFlame flame)
{
  TSAdapt adapt;
  SNES    snes;

  PetscFunctionBegin;
  PetscCall(TSMISDCSetPredictor(flame->ts, TS_MISDC_EXTRAPOLATE));
  PetscCall(TSMISDCSetSweepTolerance(flame->ts, 1e-3, 12));
  PetscCall(TSMISDCSetMinSweeps(flame->ts, 3)); /* each adds an order to the predictor's first */
  PetscCall(TSMISDCSetRejectUnconverged(flame->ts, PETSC_TRUE));
  PetscCall(TSMISDCGetReactionSNES(flame->ts, &snes));
  PetscCall(SNESSetTolerances(snes, 1e-11, 1e-4, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
  PetscCall(TSGetAdapt(flame->ts, &adapt));
  PetscCall(TSAdaptSetType(adapt, TSADAPTFLAME));
  PetscCall(TSSetExactFinalTime(flame->ts, TS_EXACTFINALTIME_STEPOVER));
  PetscCall(TSSetMaxStepRejections(flame->ts, MAX_REJECTIONS));
  PetscCall(TSSetMaxSNESFailures(flame->ts, PETSC_MAX_INT));
  PetscCall(TSSetErrorIfStepFails(flame->ts, PETSC_FALSE));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameSetUpSteps(MISDCFlame flame)
{
  TSAdapt   adapt;
  PetscBool ours;
  PetscReal floor;

  PetscFunctionBegin;
  PetscCall(TSMISDCGetSweepFloor(flame->ts, &floor));
  if (floor == 0 || floor == flame->chosen_floor) {
    flame->chosen_floor = TRACE * flame->fields.inlet.density;
    PetscCall(TSMISDCSetSweepFloor(flame->ts, flame->chosen_floor));
  }
  PetscCall(TSGetAdapt(flame->ts, &adapt));
  PetscCall(PetscObjectTypeCompare((PetscObject)adapt, TSADAPTFLAME, &ours));
  if (ours) adapt->data = flame;
  else if (flame->ts->exact_final_time == TS_EXACTFINALTIME_STEPOVER)
    PetscCall(TSSetExactFinalTime(flame->ts, TS_EXACTFINALTIME_MATCHSTEP));
  if (ours && StepIsFixed(flame)) PetscCall(TSSetMaxStepRejections(flame->ts, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ChooseFirstStep(MISDCFlame flame)
{
  Extremes extremes;
  Vec      R, D;

  PetscFunctionBegin;
  PetscCall(FlameGetRates(flame, &R));
  PetscCall(VecDuplicate(R, &D));
  PetscCall(FlameEvaluate(flame, flame->ts->ptime, flame->state, R, D));
  PetscCall(VecDestroy(&D));
  PetscCall(VecDestroy(&R));
  PetscCall(FindExtremes(flame, &extremes));
  flame->wanted_step = PetscMin(StepForCFL(flame, extremes.velocity), flame->ts->adapt->dt_max);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExplainDivergence(MISDCFlame flame, char failure[], size_t size)
{
  const char *cause;

  PetscFunctionBegin;
  PetscCall(TSMISDCGetFailure(flame->ts, &cause));
  PetscCall(
      PetscSNPrintf(failure, size, "The run diverged after t = %.6g s, in step %" PetscInt_FMT ": %s. %s", (double)flame->ts->ptime,
                    flame->ts->steps + 1, cause[0] ? cause : "the state left the equation of state or the range of temperatures",
                    StepIsFixed(flame) ? "Shorten -ts_dt or leave it out, or raise -da_grid_x" : "Raise -da_grid_x, or lower -flame_cfl"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* On so few cells the scheme may run on, with a speed that is a tenth off or worse. */
static PetscErrorCode CheckResolution(MISDCFlame flame, char failure[], size_t size)
{
  const Grid *grid = &flame->fields.grid;
  FlameStatus status;

  PetscFunctionBegin;
  PetscCall(FlameGetStatus(flame, &status));
  if (status.speed <= 0 || status.thickness <= 0 || status.thickness >= LEAST_CELLS * grid->dx) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscSNPrintf(
      failure, size, "The grid is too coarse for the result to be trusted: the flame is %.1f cells thick, and needs about 8. %s",
      (double)(status.thickness / grid->dx),
      status.inlet_loss > 0.1 ? "It has run into the inlet: raise -flame_inlet_velocity or -flame_length" : "Raise -da_grid_x"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameAdvance(MISDCFlame flame, char failure[], size_t size)
{
  TS             ts    = flame->ts;
  const PetscInt first = ts->steps;

  PetscFunctionBegin;
  failure[0] = '\0';
  if (StepIsFixed(flame)) flame->wanted_step = flame->settings.fixed_step;
  if (flame->wanted_step <= 0) PetscCall(ChooseFirstStep(flame));
  PetscCall(TSSetTimeStep(ts, PlanStep(flame, ts->ptime)));
  PetscCall(TSSolve(ts, NULL));
  if (ts->reason < 0) PetscCall(ExplainDivergence(flame, failure, size));
  else if (ts->steps > first && ts->reason != TS_CONVERGED_USER) PetscCall(CheckResolution(flame, failure, size));
  PetscFunctionReturn(PETSC_SUCCESS);
}
