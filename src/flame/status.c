/* The present state as users see it: in a few figures, and as a frame of output. */
#include "flame/transient.h"
#include "fv/stencils.h"

#define LEAST_RISE   1.   /* K: with less there is no flame to measure */
#define LEAST_BURNT  0.01 /* of a reactant: nor is there with less */
#define MAIN_SPECIES 1e-3 /* its least mass fraction at the inlet */

PetscErrorCode FlameGetRates(MISDCFlame flame, Vec *R)
{
  PetscFunctionBegin;
  if (flame->settings.steady) {
    PetscCall(VecDuplicate(flame->state, R));
    PetscCall(FlameEvaluateRates(flame->ts, 0, flame->state, *R, flame));
  } else {
    PetscCall(TSMISDCGetReactionTerm(flame->ts, R));
    PetscCall(PetscObjectReference((PetscObject)*R));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Up to the velocity. */
static PetscErrorCode EvaluatePresent(MISDCFlame flame, Vec *R)
{
  PetscReal t;
  Vec       D;

  PetscFunctionBegin;
  PetscCall(TSGetTime(flame->ts, &t));
  PetscCall(FlameGetRates(flame, R));
  PetscCall(DMGetGlobalVector(flame->dm, &D));
  PetscCall(FlameEvaluate(flame, t, flame->state, *R, D));
  PetscCall(DMRestoreGlobalVector(flame->dm, &D));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The temperatures of flame->fields with their ghosts; destroy the field after use. */
static PetscErrorCode ViewTemperature(const FlameFields *fields, Field *T)
{
  PetscFunctionBegin;
  PetscCall(FieldCreateView(&fields->grid, 1, T));
  FieldBorrow(T, fields->temperature);
  PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_CENTRES, &fields->inlet.gas.temperature, T));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each figure is the largest over the ranks; those of one end are PETSC_MIN_REAL elsewhere. */
enum { DRIFT, HOTTEST, MINUS_COLDEST, SLOPE, PEAK_RELEASE, OUTLET_TEMPERATURE, OUTLET_RELEASE, NFIGURES };

static void Raise(PetscReal *most, PetscReal value)
{
  *most = PetscMax(*most, value);
}

/* Heat is counted with each species' enthalpy at the inlet. */
static void ScanCells(const FlameFields *fields, const PetscReal rates[], PetscReal most[])
{
  const PetscInt ns = fields->model->nspecies;

  for (PetscInt i = 0; i < fields->grid.count; i++, rates += ns + 1) {
    PetscReal release = 0;

    for (PetscInt k = 0; k < ns; k++) release -= fields->inlet.enthalpy[k] * rates[k];
    Raise(&most[DRIFT], PetscAbsReal(FlameFieldsPressure(fields, i) - fields->model->pressure));
    Raise(&most[HOTTEST], fields->temperature[i]);
    Raise(&most[MINUS_COLDEST], -fields->temperature[i]);
    Raise(&most[PEAK_RELEASE], release);
    if (fields->grid.first + i < fields->grid.total - 1) continue;
    most[OUTLET_TEMPERATURE] = fields->temperature[i];
    most[OUTLET_RELEASE]     = release;
  }
}

/* The speed at which the flame eats the reactant that it burns most completely: that one feels the burnt gas least. */
static PetscErrorCode ConsumptionSpeed(const FlameFields *fields, const PetscReal rates[], PetscReal *speed)
{
  const Grid      *grid  = &fields->grid;
  const PetscInt   ns    = fields->model->nspecies;
  const PetscReal *fresh = fields->inlet.gas.Y;
  PetscReal       *eaten, *most_lost, *lost_at_outlet, most_eaten = 0, best = LEAST_BURNT;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(ns, &eaten, 2 * ns, &most_lost));
  lost_at_outlet = most_lost + ns;
  for (PetscInt i = 0; i < grid->count; i++) {
    for (PetscInt k = 0; k < ns; k++) {
      const PetscReal lost = fresh[k] - FieldRow(&fields->primitive, i)[k];

      eaten[k] -= rates[(size_t)i * (ns + 1) + k] * grid->dx;
      Raise(&most_lost[k], lost);
      if (grid->first + i == grid->total - 1) Raise(&lost_at_outlet[k], lost);
    }
  }
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, eaten, (PetscMPIInt)ns, MPIU_REAL, MPI_SUM, grid->comm));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, most_lost, (PetscMPIInt)(2 * ns), MPIU_REAL, MPI_MAX, grid->comm));
  for (PetscInt k = 0; k < ns; k++) Raise(&most_eaten, eaten[k]);
  *speed = 0;
  for (PetscInt k = 0; k < ns; k++) {
    /* Until burnt gas reaches the outlet, the most burnt cell stands in for it. */
    const PetscReal lost = lost_at_outlet[k] > most_lost[k] / 2 ? lost_at_outlet[k] : most_lost[k];

    if (fresh[k] <= MAIN_SPECIES || eaten[k] <= most_eaten / 50 || lost <= best * fresh[k]) continue;
    best   = lost / fresh[k];
    *speed = eaten[k] / (fields->inlet.density * lost);
  }
  PetscCall(PetscFree2(eaten, most_lost));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The main species that diffuse in, and the heat that is conducted out, beside what the gas carries. */
static PetscReal InletLoss(const FlameFields *fields, const Field *T, PetscReal rise, PetscReal speed)
{
  const PetscInt  ns      = fields->model->nspecies;
  const PetscReal carried = fields->inlet.density * PetscMax(PetscMax(fields->inlet.gas.velocity, speed), 1e-6) * fields->grid.dx;
  const Field    *Y       = &fields->primitive;
  PetscReal       loss    = fields->inlet.diffusivity[ns] * PetscAbsReal(*FieldRow(T, 0) - *FieldRow(T, -1)) / PetscMax(rise, LEAST_RISE);

  for (PetscInt k = 0; k < ns; k++)
    if (fields->inlet.gas.Y[k] > MAIN_SPECIES)
      Raise(&loss, fields->inlet.diffusivity[k] * PetscAbsReal(FieldRow(Y, 0)[k] - FieldRow(Y, -1)[k]) / fields->inlet.gas.Y[k]);
  return loss / carried;
}

static PetscReal SlopeAt(const Field *T, PetscInt face)
{
  return PetscAbsReal(*FieldRow(T, face) - *FieldRow(T, face - 1));
}

/* The top of the parabola through the three steepest faces. The slope comes times the cell size. */
static void FindFront(const Grid *grid, const Field *T, PetscReal *slope, PetscReal *position)
{
  PetscInt face = 0;

  for (PetscInt i = 1; i < grid->count; i++)
    if (SlopeAt(T, i) > SlopeAt(T, face)) face = i;
  const PetscReal a = SlopeAt(T, face - 1), b = SlopeAt(T, face), c = SlopeAt(T, face + 1);
  const PetscReal offset = b >= a && b >= c && 2 * b > a + c ? 0.5 * (c - a) / (2 * b - a - c) : 0;

  *slope    = b >= a && b >= c ? CENTRE_FROM_AVERAGES(a, b, c) + 0.25 * (c - a) * offset : b;
  *position = ((PetscReal)(grid->first + face) + offset) * grid->dx;
}

static PetscErrorCode Measure(const FlameFields *fields, const PetscReal rates[], const Field *T, FlameStatus *status)
{
  const Grid *grid = &fields->grid;
  PetscReal   most[NFIGURES], slope, position, rise, ends[2];

  PetscFunctionBegin;
  for (int j = 0; j < NFIGURES; j++) most[j] = PETSC_MIN_REAL;
  ScanCells(fields, rates, most);
  FindFront(grid, T, &slope, &position);
  most[SLOPE] = slope;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, most, NFIGURES, MPIU_REAL, MPI_MAX, grid->comm));

  rise    = most[HOTTEST] + most[MINUS_COLDEST];
  *status = (FlameStatus){.max_drift = most[DRIFT], .max_temperature = most[HOTTEST], .burnt_temperature = most[OUTLET_TEMPERATURE]};
  PetscCall(ConsumptionSpeed(fields, rates, &status->speed));
  if (status->speed > 0 && most[PEAK_RELEASE] > 0) status->outlet_share = most[OUTLET_RELEASE] / most[PEAK_RELEASE];
  ends[0] = slope == most[SLOPE] ? position : 0;
  ends[1] = GridHasInlet(grid) ? InletLoss(fields, T, rise, status->speed) : 0;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, ends, 2, MPIU_REAL, MPI_MAX, grid->comm));
  if (rise < LEAST_RISE) PetscFunctionReturn(PETSC_SUCCESS);
  status->thickness  = rise / most[SLOPE] * grid->dx;
  status->position   = ends[0];
  status->inlet_loss = ends[1];
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameGetStatus(MISDCFlame flame, FlameStatus *status)
{
  const PetscScalar *rates;
  Field              T;
  Vec                R;

  PetscFunctionBegin;
  PetscCall(EvaluatePresent(flame, &R));
  PetscCall(ViewTemperature(&flame->fields, &T));
  PetscCall(VecGetArrayRead(R, &rates));
  PetscCall(Measure(&flame->fields, rates, &T, status));
  PetscCall(VecRestoreArrayRead(R, &rates));
  PetscCall(FieldDestroy(&T));
  PetscCall(VecDestroy(&R));
  if (flame->settings.steady) {
    status->speed             = flame->steady.speed;
    status->burnt_temperature = flame->steady.burnt_temperature;
    status->thickness         = flame->steady.thickness;
    status->position          = flame->steady.position;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A steady flame's mass flux is the same through every face. */
static PetscReal SteadyVelocity(const FlameFields *fields, PetscInt face)
{
  const Field *rho = &fields->mean_density;

  if (fields->grid.first + face == 0) return fields->inlet.gas.velocity;
  return fields->inlet.density * fields->inlet.gas.velocity /
         FACE_FROM_AVERAGES(*FieldRow(rho, face - 2), *FieldRow(rho, face - 1), *FieldRow(rho, face), *FieldRow(rho, face + 1));
}

PetscErrorCode FlameComputeFrame(MISDCFlame flame)
{
  const FlameFields *fields = &flame->fields;
  const size_t       n = fields->grid.count, ns = flame->model.nspecies;
  FlameFrame        *frame = &flame->frame;
  Field              T;
  Vec                R;

  PetscFunctionBegin;
  if (!frame->rho) PetscCall(PetscMalloc5(n, &frame->rho, n, &frame->T, n * ns, &frame->Y, n, &frame->p_eos, n + 1, &frame->U));
  PetscCall(EvaluatePresent(flame, &R));
  PetscCall(VecDestroy(&R));
  PetscCall(ViewTemperature(fields, &T));
  FieldToAverages(&fields->grid, &T, frame->T);
  PetscCall(FieldDestroy(&T));
  for (PetscInt i = 0; i < fields->grid.count; i++) {
    frame->rho[i]   = fields->mean_density.cells[i];
    frame->p_eos[i] = FlameFieldsPressure(fields, i);
    PetscCall(PetscArraycpy(frame->Y + i * ns, FieldRow(&fields->primitive, i), ns));
  }
  for (PetscInt i = 0; i <= fields->grid.count; i++) frame->U[i] = flame->settings.steady ? SteadyVelocity(fields, i) : fields->velocity[i];
  PetscFunctionReturn(PETSC_SUCCESS);
}
