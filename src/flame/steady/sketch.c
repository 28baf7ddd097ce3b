/* The flame on a stretched grid that follows it through pseudo-time. Lengths are measured in what the present mass flux
   makes them, so the grid needs no guess of the flame's size. */
#include "flame/steady/solver.h"

#define UPSTREAM   8    /* diffusion lengths of the fastest species in the fresh gas */
#define DOWNSTREAM 200  /* conduction lengths */
#define RESOLVED   1e-4 /* the least mass fraction that the grid follows */
#define MOST_CELLS 600
#define LONG_STEP  30 /* conduction times: a step this long is as good as steady */
#define SETTLED    0.01
#define MOST_STEPS 600
#define PATIENCE   10 /* the least ignition delay, in the times that the fresh gas takes to cross the flame's thickness */
#define WARM_STEPS 40

/* A cell spans at most this share of any unknown's range; neighbours differ by at most this share. */
#define COARSE 0.35
#define FINE   0.2

static void Extent(const Premixture *gas, const Iterate *sketch, PetscReal *upstream, PetscReal *downstream)
{
  *upstream   = (UPSTREAM * gas->fresh.fastest_diffusion + 2 * gas->burnt.conduction) / IterateMassFlux(sketch);
  *downstream = DOWNSTREAM * ConductionLength(gas, sketch);
}

/* The cell size that is wanted at each centre. */
static void WantedSizes(const Premixture *gas, const Iterate *sketch, PetscReal fineness, PetscReal scales[], PetscReal sizes[])
{
  const PetscInt   n = sketch->ncells, ns = sketch->width - 2;
  const PetscReal *x = sketch->x, length = ConductionLength(gas, sketch);

  IterateScales(sketch, scales);
  for (PetscInt k = 0; k < ns; k++) scales[k] = 1 / PetscMax(scales[k], RESOLVED);
  scales[ns] = 2 / (gas->burnt.temperature - gas->fresh.temperature);
  sizes[0] = sizes[n - 1] = PETSC_MAX_REAL;
  for (PetscInt i = 1; i < n - 1; i++) {
    const PetscReal *a = IterateRow(sketch, i - 1), *b = IterateRow(sketch, i), *c = IterateRow(sketch, i + 1);
    const PetscReal  per_left = 1 / (x[i] - x[i - 1]), per_right = 1 / (x[i + 1] - x[i]);
    PetscReal        slope = 0, bend = 0;

    for (PetscInt k = 0; k <= ns; k++) {
      const PetscReal left = (b[k] - a[k]) * per_left * scales[k], right = (c[k] - b[k]) * per_right * scales[k];

      slope = PetscMax(slope, PetscAbsReal(left + right) / 2);
      bend  = PetscMax(bend, PetscAbsReal(right - left));
    }
    const PetscReal rate = PetscMax(slope, PetscSqrtReal(bend / (x[i + 1] - x[i - 1])) / 2);

    sizes[i] = PetscMax(fineness / (rate + 1 / (DOWNSTREAM * length)), 0.01 * fineness * length);
  }
  sizes[sketch->pin] = PetscMin(sizes[sketch->pin], fineness * length);
  for (PetscInt i = 1; i < n; i++) sizes[i] = PetscMin(sizes[i], sizes[i - 1] + fineness * (x[i] - x[i - 1]));
  for (PetscInt i = n - 2; i >= 0; i--) sizes[i] = PetscMin(sizes[i], sizes[i + 1] + fineness * (x[i + 1] - x[i]));
}

static PetscReal SizeAt(const Iterate *sketch, const PetscReal sizes[], PetscReal fineness, PetscReal x)
{
  PetscReal size = PETSC_MAX_REAL;

  for (PetscInt i = 0; i < sketch->ncells; i++) {
    size = PetscMin(size, sizes[i] + fineness * PetscAbsReal(x - sketch->x[i]));
    if (i > 0 && x >= sketch->x[i - 1] && x <= sketch->x[i])
      return sizes[i - 1] + (sizes[i] - sizes[i - 1]) * (x - sketch->x[i - 1]) / (sketch->x[i] - sketch->x[i - 1]);
  }
  return size;
}

/* Lays out centres from x = 0 until one is past `end`, and returns their count. */
static PetscInt LayOut(const Iterate *sketch, const PetscReal sizes[], PetscReal fineness, PetscReal end, PetscReal centres[])
{
  const PetscReal direction = end > 0 ? 1 : -1;
  PetscInt        count     = 0;

  for (PetscReal x = 0; count < MOST_CELLS / 2 && (count < 4 || direction * (end - x) > 0); centres[count++] = x)
    x += direction * SizeAt(sketch, sizes, fineness, x + direction * SizeAt(sketch, sizes, fineness, x) / 2);
  return count;
}

static PetscBool GridServes(const Premixture *gas, const Iterate *sketch, const PetscReal sizes[], PetscInt wanted_cells, PetscReal slack)
{
  PetscReal upstream, downstream;

  Extent(gas, sketch, &upstream, &downstream);
  if (-sketch->x[0] * slack < upstream || -sketch->x[0] > 2 * slack * upstream) return PETSC_FALSE;
  if (sketch->x[sketch->ncells - 1] * 2 * slack < downstream || (PetscReal)sketch->ncells > slack * (PetscReal)wanted_cells)
    return PETSC_FALSE;
  for (PetscInt i = 1; i < sketch->ncells; i++)
    if (sketch->x[i] - sketch->x[i - 1] > slack * (sizes[i - 1] + sizes[i]) / 2) return PETSC_FALSE;
  return PETSC_TRUE;
}

/* Moves the sketch to a new grid if its own is off by more than the factor `slack`. */
static PetscErrorCode Regrid(const Premixture *gas, PetscReal fineness, PetscReal slack, Iterate *sketch, PetscBool *moved)
{
  PetscReal *scales, *sizes, upstream, downstream, before[MOST_CELLS / 2], after[MOST_CELLS / 2];
  Iterate    next;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(sketch->width, &scales, sketch->ncells, &sizes));
  Extent(gas, sketch, &upstream, &downstream);
  WantedSizes(gas, sketch, fineness, scales, sizes);
  const PetscInt pin = LayOut(sketch, sizes, fineness, -upstream, before), rest = LayOut(sketch, sizes, fineness, downstream, after);

  *moved = (PetscBool)!GridServes(gas, sketch, sizes, pin + 1 + rest, slack);
  PetscCall(PetscFree2(scales, sizes));
  if (!*moved) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SteadyIterateCreate(pin + 1 + rest, sketch->width, pin, 0, &next));
  for (PetscInt i = 0; i < pin; i++) next.x[pin - 1 - i] = before[i];
  PetscCall(PetscArraycpy(next.x + pin + 1, after, rest));
  IterateInterpolate(sketch, &next);
  PetscCall(SteadyIterateDestroy(sketch));
  *sketch = next;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Marches until the sketch is steady on a grid that suits it, starting with a step of `first_step` conduction times. */
static PetscErrorCode Settle(const Premixture *gas, PetscReal fineness, PetscReal first_step, PetscInt most_steps, Iterate *sketch,
                             SteadyVerdict *verdict)
{
  SteadyProblem problem = {0};
  PetscReal     dt = first_step * ConductionTime(gas, sketch), slack = 1.6, change = 1;
  PetscBool     steady = PETSC_FALSE, moved = PETSC_FALSE;
  PetscInt      step;

  PetscFunctionBegin;
  *verdict = STEADY_FAILED;
  for (step = 0; step < most_steps && dt > 1e-9 * ConductionTime(gas, sketch); step++) {
    if (change >= 0) PetscCall(Regrid(gas, fineness, slack, sketch, &moved));
    if (steady && !moved) *verdict = STEADY_FOUND;
    if (IterateSpeed(gas, sketch) < LEAST_SPEED / 2) *verdict = STEADY_NO_FLAME;
    if (*verdict != STEADY_FAILED) break;
    if (steady) slack *= 1.1; /* two grids may each call for the other */
    if (moved || !problem.cells) {
      PetscCall(SteadyProblemDestroy(&problem));
      PetscCall(SteadyProblemCreate(gas, sketch, &problem));
    }
    const PetscReal times = dt / ConductionTime(gas, sketch);

    PetscCall(PseudoTimeStep(&problem, &dt, &change));
    dt     = PetscMin(dt, 100 * LONG_STEP * ConductionTime(gas, sketch));
    steady = (PetscBool)(change >= 0 && change < SETTLED * PetscMin(times / LONG_STEP, 5) && times > 1);
    moved  = PETSC_FALSE;
  }
  PetscCall(SteadyProblemDestroy(&problem));
  PetscCall(SteadyReport(gas, "stretched grid of %" PetscInt_FMT " cells, %" PetscInt_FMT " pseudo-time steps: %s %.6g m/s", sketch->ncells,
                         step, *verdict == STEADY_FOUND ? "speed" : "no steady state, last at", (double)IterateSpeed(gas, sketch)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Roughly that of a fast flame: a front that starts too thin widens gently, and one that starts too thick explodes. */
static PetscReal GuessMassFlux(const Premixture *gas)
{
  const PetscReal heat = PetscExpReal(-8000 * (1 / PetscMax(gas->burnt.temperature, 1200) - 1. / 2200));

  return 1.5 * heat * PetscPowReal(gas->model->pressure / 101325, 0.75);
}

/* Fresh and burnt gas, mixed as conduction against the stream would mix them. */
static PetscErrorCode FirstGuess(const Premixture *gas, PetscReal mass_flux, Iterate *sketch)
{
  const PetscInt  ns = gas->model->nspecies, pin = 20;
  const PetscReal rise   = gas->burnt.temperature - gas->fresh.temperature,
                  pinned = (gas->pinned_temperature - gas->fresh.temperature) / rise;
  const PetscReal length = (gas->fresh.conduction + gas->burnt.conduction) / (2 * mass_flux);

  PetscFunctionBegin;
  PetscCall(SteadyIterateDestroy(sketch));
  PetscCall(SteadyIterateCreate(2 * pin + 1, ns + 2, pin, 0, sketch));
  for (PetscInt i = 0; i < sketch->ncells; i++) {
    const PetscReal s = PetscSinhReal((PetscReal)(i - pin) / 6), burnt = 1 / (1 + (1 / pinned - 1) * PetscExpReal(-1.5 * s));
    PetscReal      *u = IterateRow(sketch, i);

    sketch->x[i] = s * length;
    for (PetscInt k = 0; k < ns; k++) u[k] = gas->fresh.Y[k] + burnt * (gas->burnt.Y[k] - gas->fresh.Y[k]);
    u[ns]     = gas->fresh.temperature + burnt * rise;
    u[ns + 1] = mass_flux;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives another flame's sketch this one's ends. */
static void MoveEnds(const Premixture *gas, const EndState *fresh, const EndState *burnt, Iterate *sketch)
{
  const PetscInt  ns      = gas->model->nspecies;
  const PetscReal packing = PetscPowReal(gas->burnt.density / burnt->density, 0.7);

  for (PetscInt i = 0; i < sketch->ncells; i++) {
    PetscReal      *u = IterateRow(sketch, i), total = 0;
    const PetscReal progress = (u[ns] - fresh->temperature) / (burnt->temperature - fresh->temperature);

    for (PetscInt k = 0; k < ns; k++)
      total += u[k] = PetscMax(0, u[k] + (1 - progress) * (gas->fresh.Y[k] - fresh->Y[k]) + progress * (gas->burnt.Y[k] - burnt->Y[k]));
    for (PetscInt k = 0; k < ns; k++) u[k] /= total;
    u[ns] = gas->fresh.temperature + progress * (gas->burnt.temperature - gas->fresh.temperature);
    u[ns + 1] *= packing;
    sketch->x[i] /= packing;
  }
}

PetscErrorCode SketchFlame(const Premixture *gas, const EndState *fresh, const EndState *burnt, Iterate *sketch, SteadyOutcome *outcome)
{
  static const struct {
    PetscReal haste, fineness;
  } attempts[]          = {{1, COARSE}, {10, FINE}, {0.2, FINE / 2}};
  SteadyVerdict verdict = STEADY_FAILED;

  PetscFunctionBegin;
  if (gas->ignition_delay < gas->fresh.density * gas->burnt.conduction / PetscSqr(GuessMassFlux(gas))) verdict = STEADY_IGNITES;
  else if (sketch->ncells) {
    MoveEnds(gas, fresh, burnt, sketch);
    PetscCall(Settle(gas, FINE, 0.3, WARM_STEPS, sketch, &verdict));
    if (verdict != STEADY_FOUND) verdict = STEADY_FAILED;
  }
  for (size_t a = 0; a < PETSC_STATIC_ARRAY_LENGTH(attempts) && verdict == STEADY_FAILED; a++) {
    PetscCall(FirstGuess(gas, attempts[a].haste * GuessMassFlux(gas), sketch));
    PetscCall(Settle(gas, attempts[a].fineness, 1e-3, MOST_STEPS, sketch, &verdict));
    if (verdict == STEADY_FOUND && attempts[a].fineness > FINE) PetscCall(Settle(gas, FINE, LONG_STEP, MOST_STEPS, sketch, &verdict));
  }
  if (verdict != STEADY_IGNITES && gas->ignition_delay < PATIENCE * IterateThickness(gas, sketch) / IterateSpeed(gas, sketch))
    verdict = STEADY_IGNITES;
  if (verdict == STEADY_IGNITES)
    PetscCall(SteadyRefuse(
        outcome, verdict,
        "The mixture ignites by itself ahead of the flame, in about %.1e s at %g K, so it has no flame speed: lower -flame_temperature",
        (double)gas->ignition_delay, (double)gas->fresh.temperature));
  if (verdict == STEADY_NO_FLAME)
    PetscCall(SteadyRefuse(outcome, verdict,
                           "The mixture does not burn: at its adiabatic temperature of %.0f K a flame would be slower than %g mm/s",
                           (double)gas->burnt.temperature, 1e3 * LEAST_SPEED));
  if (verdict == STEADY_FAILED)
    PetscCall(
        SteadyRefuse(outcome, verdict, "No steady flame was found: pseudo-time steps did not settle from any of three first guesses"));
  PetscFunctionReturn(PETSC_SUCCESS);
}
