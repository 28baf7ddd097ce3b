/* The flame on a stretched grid that follows it through pseudo-time. Lengths are measured in what the present mass flux
   makes them, so the grid needs no guess of the flame's size. */
#include "flame/steady/solver.h"

#define UPSTREAM    8    /* diffusion lengths of the fastest species in the fresh gas */
#define DOWNSTREAM  200  /* conduction lengths */
#define RESOLVED    1e-4 /* the least mass fraction that the grid follows */
#define MOST_CELLS  600
#define SETTLED     0.01
#define DEEPEST_DIP 0.02 /* of the least speed: from there no flame recovers */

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

PetscErrorCode SketchSettle(const Premixture *gas, PetscReal fineness, PetscReal first_step, PetscInt most_steps, Iterate *sketch,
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
    if (IterateSpeed(gas, sketch) < DEEPEST_DIP * LEAST_SPEED) *verdict = STEADY_NO_FLAME;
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
