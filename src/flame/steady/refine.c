/* The choice of the domain and of the cell size, and the estimate of the speed's error.

   The domain grows on a coarse grid until a half more at each end changes the speed little. The cells stay in place while it
   does, so the grid's error cancels. Then the cells shrink until the last three speeds agree. */
#include "flame/steady/solver.h"

#define GROWTH            1.5 /* of the domain, and of the cell count */
#define DOMAIN_SHARE      0.2 /* of the tolerance */
#define NEWTON_SHARE      0.01
#define MOST_EXTENSIONS   8
#define MOST_FAILURES     5
#define MOST_BYTES        1.6e9 /* of the factors and the lists of one grid */
#define MOST_CELLS        200000
#define BURNT_THICKNESSES 6 /* at least, so that the profile shows the burnt gas */

typedef struct {
  SteadySolver         solver;
  const Premixture    *gas;
  const SteadyRequest *request;
  SteadyOutcome       *outcome;
  PetscReal            upstream, downstream, dx; /* from the pinned cell's centre to the ends */
  PetscReal            domain_error, grid_error; /* relative */
} Refinement;

static PetscInt MostCells(const Premixture *gas)
{
  const PetscReal width = (PetscReal)gas->model->nspecies + 2;

  return (PetscInt)PetscMin(MOST_CELLS, MOST_BYTES / (sizeof(PetscReal) * (width + MISDC_LANES) * (width + 70)));
}

static PetscReal Difference(const Iterate *a, const Iterate *b)
{
  return PetscAbsReal(IterateMassFlux(a) / IterateMassFlux(b) - 1);
}

/* Where a guess does not reach, the sketch continues it. */
static PetscErrorCode Guess(const Iterate *sketch, const Iterate *guess, Iterate *flame)
{
  const PetscInt ns   = flame->width - 2;
  Iterate        far  = {0};
  PetscInt       last = 0;

  PetscFunctionBegin;
  IterateInterpolate(guess, flame);
  while (last < flame->ncells - 1 && flame->x[last + 1] <= guess->x[guess->ncells - 1]) last++;
  if (guess == sketch || flame->ncells - last < 8) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SteadyIterateCopy(flame, &far));
  IterateInterpolate(sketch, &far);
  for (PetscInt i = last + 1; i < flame->ncells; i++)
    for (PetscInt k = 0; k <= ns; k++) IterateRow(flame, i)[k] = IterateRow(&far, i)[k];
  PetscCall(SteadyIterateDestroy(&far));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves on one grid, from another's flame. `flame` is replaced if it converges, and may be the guess. */
static PetscErrorCode SolveOn(Refinement *r, PetscInt ncells, PetscInt pin, PetscReal dx, const Iterate *guess, Iterate *flame,
                              PetscBool *converged)
{
  const Premixture *gas = r->gas;
  Iterate           next;

  PetscFunctionBegin;
  *converged = PETSC_FALSE;
  if (ncells > MostCells(gas)) {
    PetscCall(SteadyRefuse(r->outcome, STEADY_FAILED,
                           "The steady flame needs %" PetscInt_FMT " cells, and the limit for %" PetscInt_FMT " species is %" PetscInt_FMT
                           ": raise -flame_speed_rtol, or ask for fewer cells or a shorter domain",
                           ncells, gas->model->nspecies, MostCells(gas)));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SteadyIterateCreate(ncells, guess->width, pin, dx, &next));
  PetscCall(Guess(&r->solver->sketch, guess, &next));
  PetscCall(SteadyNewton(r->solver->snes, gas, PetscMax(NEWTON_SHARE * PetscMin(r->request->rtol, 1e-2), 1e-10), &next, converged));
  PetscCall(SteadyReport(gas, "%" PetscInt_FMT " cells of %.3g m, %" PetscInt_FMT " of them upstream: %s %.8g m/s", ncells, (double)dx, pin,
                         *converged ? "speed" : "no convergence, last at", (double)IterateSpeed(gas, &next)));
  if (*converged) PetscCall(SteadyIterateCopy(&next, flame));
  PetscCall(SteadyIterateDestroy(&next));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscInt CellsOver(PetscReal length, PetscReal dx)
{
  return (PetscInt)PetscClipInterval(PetscCeilReal(length / dx - 0.5), GRID_MIN_CELLS, 1e9);
}

static PetscErrorCode SolveOver(Refinement *r, PetscReal upstream, PetscReal downstream, const Iterate *guess, Iterate *flame,
                                PetscBool *converged)
{
  const PetscInt pin = CellsOver(upstream, r->dx);

  PetscFunctionBegin;
  PetscCall(SolveOn(r, pin + 1 + CellsOver(downstream, r->dx), pin, r->dx, guess, flame, converged));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solves on the present domain with the present cell size, or else with the first smaller one that converges. */
static PetscErrorCode SolveOrShrink(Refinement *r, const Iterate *guess, PetscInt *failures)
{
  PetscBool converged;

  PetscFunctionBegin;
  for (*failures = 0; *failures < MOST_FAILURES; ++*failures, r->dx /= GROWTH, guess = &r->solver->sketch) {
    PetscCall(SolveOver(r, r->upstream, r->downstream, guess, &r->solver->flame, &converged));
    if (converged || r->outcome->verdict) PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SteadyRefuse(r->outcome, STEADY_FAILED, "No steady flame was found: Newton's method failed on cells down to %.3g m",
                         (double)(r->dx * GROWTH)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first domain and cell size. What diffuses out through the inlet is to be a small share of the tolerance. */
static void ReadSketch(Refinement *r)
{
  const Premixture *gas      = r->gas;
  const Iterate    *sketch   = &r->solver->sketch;
  const PetscInt    ns       = gas->model->nspecies;
  const PetscReal   foldings = -PetscLogReal(0.01 * PetscMin(r->request->rtol, 1e-3)), thickness = IterateThickness(gas, sketch);
  PetscReal         smallest = PETSC_MAX_REAL;

  r->upstream = 0;
  for (PetscInt i = 1; i < sketch->ncells; i++) smallest = PetscMin(smallest, sketch->x[i] - sketch->x[i - 1]);
  /* Each field falls off upstream at its own pace: go on from where it is down to a hundredth of the fuel's change. */
  for (PetscInt i = 0; i <= sketch->pin && r->upstream == 0; i++) {
    const PetscReal *u      = IterateRow(sketch, i);
    PetscReal        change = (u[ns] - gas->fresh.temperature) / (gas->burnt.temperature - gas->fresh.temperature), moles = 0, moved = 0;

    for (PetscInt k = 0; k < ns; k++) {
      moved += PetscAbsReal(u[k] - gas->fresh.Y[k]) * gas->model->inverse_weights[k];
      moles += PetscAbsReal(gas->burnt.Y[k] - gas->fresh.Y[k]) * gas->model->inverse_weights[k];
    }
    change = PetscMax(change, moved / moles);
    if (change > 0.01)
      r->upstream = -sketch->x[i] + (foldings + PetscLogReal(change)) * 0.5 * gas->fresh.fastest_diffusion / IterateMassFlux(sketch);
  }
  r->downstream = PetscMax(BURNT_THICKNESSES * thickness, thickness + 0.8 * foldings * ConductionLength(gas, sketch));
  r->dx         = PetscMin(thickness / 5, 3 * smallest);
}

/* Tells which end a change in speed came from, and lengthens that one. */
static PetscErrorCode ChooseDomain(Refinement *r)
{
  Iterate        *flame = &r->solver->flame, longer = {0};
  const PetscReal allowed       = DOMAIN_SHARE * r->request->rtol;
  PetscReal       last_upstream = PETSC_MAX_REAL;
  PetscBool       converged;
  PetscInt        failures;

  PetscFunctionBegin;
  PetscCall(SolveOrShrink(r, &r->solver->sketch, &failures));
  for (PetscInt n = 0; n < MOST_EXTENSIONS && !r->outcome->verdict; n++) {
    PetscCall(SolveOver(r, GROWTH * r->upstream, GROWTH * r->downstream, flame, &longer, &converged));
    if (!converged) {
      r->dx /= GROWTH;
      if (!r->outcome->verdict) PetscCall(SolveOrShrink(r, flame, &failures));
      continue;
    }
    const PetscReal both = Difference(&longer, flame);

    r->domain_error = 2 * both;
    if (r->domain_error <= allowed) break;
    PetscCall(SolveOver(r, r->upstream, GROWTH * r->downstream, &longer, flame, &converged));
    const PetscReal upstream = converged ? Difference(&longer, flame) : both;

    if (upstream > allowed / 4 && upstream > 0.7 * last_upstream) {
      PetscCall(
          SteadyRefuse(r->outcome, STEADY_IGNITES,
                       "The mixture reacts by itself ahead of the flame, so its speed depends on the distance from the inlet: by %.2g%% "
                       "from %.3g to %.3g m, and more beyond. Lower -flame_temperature, or raise -flame_speed_rtol",
                       100 * (double)upstream, (double)r->upstream, (double)(GROWTH * r->upstream)));
      break;
    }
    if (both - upstream > allowed / 4 || upstream <= allowed / 4) r->downstream *= GROWTH;
    if (upstream > allowed / 4) {
      r->upstream *= GROWTH;
      last_upstream = upstream;
      PetscCall(SolveOrShrink(r, &longer, &failures));
    }
  }
  PetscCall(SteadyIterateDestroy(&longer));
  if (!r->outcome->verdict && r->domain_error > allowed)
    PetscCall(SteadyRefuse(r->outcome, STEADY_FAILED,
                           "The flame speed does not settle as the domain grows to %.3g m: raise -flame_speed_rtol",
                           (double)(r->upstream + r->downstream)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At fourth order the error is a quarter of the last change, and a twentieth of the one before. Two grids may agree by
   chance, since the error also swings with the flame's place among the cells: so take both, each with a margin. */
static PetscErrorCode ChooseCells(Refinement *r)
{
  Iterate        *flame  = &r->solver->flame;
  const PetscReal wanted = (1 - NEWTON_SHARE) * r->request->rtol - r->domain_error;
  PetscReal       change = 1;
  PetscInt        failures;

  PetscFunctionBegin;
  for (r->grid_error = 1; !r->outcome->verdict && (r->grid_error > wanted || flame->ncells < r->request->least_cells);) {
    const PetscReal coarse = IterateMassFlux(flame), earlier_change = change;

    r->dx /= GROWTH;
    PetscCall(SolveOrShrink(r, flame, &failures));
    change        = PetscAbsReal(coarse / IterateMassFlux(flame) - 1);
    r->grid_error = PetscMax(change, earlier_change / 8);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The flame on the user's grid. Its error is its distance from the converged flame, and that one's error. */
static PetscErrorCode SolveAsAsked(Refinement *r)
{
  const SteadyRequest *request = r->request;
  Iterate             *flame   = &r->solver->flame;
  const PetscReal      own = (PetscReal)flame->ncells * flame->dx, length = request->length == PETSC_DECIDE ? own : request->length;
  const PetscReal      converged_speed = IterateSpeed(r->gas, flame);
  const PetscInt       ncells =
      request->cells == PETSC_DECIDE ? PetscMax(CellsOver(length, flame->dx), 4 * request->least_cells) : request->cells;
  const PetscReal dx       = length / (PetscReal)ncells;
  const PetscReal upstream = length < own ? PetscMin(r->upstream, 0.5 * length) : r->upstream * PetscMin(length / own, GROWTH);
  PetscBool       converged;

  PetscFunctionBegin;
  PetscCall(SolveOn(r, ncells, PetscClipInterval((PetscInt)(upstream / dx + 0.5), 1, ncells - 2), dx, flame, flame, &converged));
  r->solver->speed_error += PetscAbsReal(IterateSpeed(r->gas, flame) - converged_speed);
  if (!converged && !r->outcome->verdict)
    PetscCall(SteadyRefuse(r->outcome, STEADY_FAILED,
                           "No steady flame was found on %" PetscInt_FMT
                           " cells over %g m. It needs about %.2g m, in cells of %.2g m: change "
                           "-flame_length and -da_grid_x, or leave them out",
                           ncells, (double)length, (double)own, (double)r->dx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RefineFlame(SteadySolver solver, const Premixture *gas, const SteadyRequest *request, SteadyOutcome *outcome)
{
  Refinement r = {.solver = solver, .gas = gas, .request = request, .outcome = outcome, .domain_error = 1};

  PetscFunctionBegin;
  ReadSketch(&r);
  PetscCall(ChooseDomain(&r));
  PetscCall(ChooseCells(&r));
  if (outcome->verdict) PetscFunctionReturn(PETSC_SUCCESS);
  solver->speed_error = (r.domain_error + r.grid_error + NEWTON_SHARE * request->rtol) * IterateSpeed(gas, &solver->flame);
  if (request->length != PETSC_DECIDE || request->cells != PETSC_DECIDE) PetscCall(SolveAsAsked(&r));
  PetscFunctionReturn(PETSC_SUCCESS);
}
