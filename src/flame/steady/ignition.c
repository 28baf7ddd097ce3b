/* The fresh gas left alone at constant pressure, in linearly implicit Euler steps: a rough time is all that is wanted. */
#include "flame/steady/problem.h"

#define IGNITED     0.05  /* of the rise in temperature */
#define MOST_CHANGE 0.4   /* of a species in a step, so that the growth of radicals is followed and not damped */
#define MOST_HEAT   5.    /* K in a step */
#define TRACE       1e-13 /* a mass fraction whose change does not count */
#define MOST_STEPS  3000

typedef struct {
  const FlameModel *model;
  PetscReal        *Y, *change, density, temperature;
  PetscReal        *rhoY, *wdot, *h, *cp, *jacobian; /* blocks, of which the first lane serves */
  BlockSystem       system;
} Reactor;

static void Evaluate(Reactor *reactor)
{
  const FlameModel      *model = reactor->model;
  _Alignas(64) PetscReal T[MISDC_LANES], p[MISDC_LANES];
  PetscReal              moles = 0;

  for (PetscInt k = 0; k < model->nspecies; k++) moles += reactor->Y[k] * model->inverse_weights[k];
  reactor->density = model->pressure / (GAS_CONSTANT * reactor->temperature * moles);
  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) {
    T[lane] = reactor->temperature;
    p[lane] = model->pressure;
    for (PetscInt k = 0; k < model->nspecies; k++) reactor->rhoY[k * MISDC_LANES + lane] = reactor->density * reactor->Y[k];
  }
  GasThermo(model->kernels, T, T, reactor->h, reactor->cp);
  GasRates(model->kernels, T, T, p, reactor->rhoY, reactor->wdot, NULL);
  GasJacobian(model->kernels, T, p, reactor->rhoY, reactor->jacobian, NULL);
}

/* Fills `change`, and `heating` in K. Returns the step's size over the largest that is allowed. */
static PetscReal TryStep(Reactor *reactor, PetscReal dt, PetscReal *heating)
{
  const FlameModel *model = reactor->model;
  const PetscInt    ns = model->nspecies, stride = reactor->system.stride, *row_start, *columns;
  PetscReal        *matrix = BlockDiagonal(&reactor->system, 0), heat = 0, heat_capacity = 0, size = 0;

  GasJacobianPattern(model->kernels, &row_start, &columns);
  memset(matrix, 0, sizeof(*matrix) * ns * stride);
  for (PetscInt k = 0; k < ns; k++) {
    for (PetscInt at = row_start[k]; at < row_start[k + 1] - 1; at++)
      matrix[k * stride + columns[at]] = -dt * reactor->jacobian[at * MISDC_LANES];
    matrix[k * stride + k] += 1;
    reactor->change[k] = dt * reactor->wdot[k * MISDC_LANES] / reactor->density;
  }
  ISA_KERNEL(model->isa, BlockEliminate)(&reactor->system, 0);
  ISA_KERNEL(model->isa, BlockSolve)(&reactor->system, PETSC_FALSE, reactor->change);
  for (PetscInt k = 0; k < ns; k++) {
    heat -= reactor->h[k * MISDC_LANES] * reactor->change[k];
    heat_capacity += reactor->cp[k * MISDC_LANES] * reactor->Y[k];
    size = PetscMax(size, PetscAbsReal(reactor->change[k]) / (MOST_CHANGE * (reactor->Y[k] + TRACE)));
  }
  *heating = heat / heat_capacity;
  return PetscIsInfOrNanReal(*heating) ? 10 : PetscMax(size, PetscAbsReal(*heating) / MOST_HEAT);
}

static PetscReal Wait(Reactor *reactor, PetscReal ignited, PetscReal limit)
{
  PetscReal time = 0, dt = limit, heating;

  Evaluate(reactor);
  for (PetscInt step = 0; step < MOST_STEPS && time < limit; step++) {
    const PetscReal size = TryStep(reactor, dt, &heating);

    if (size <= 1) {
      time += dt;
      reactor->temperature += heating;
      if (reactor->temperature > ignited) return time;
      for (PetscInt k = 0; k < reactor->model->nspecies; k++) reactor->Y[k] = PetscMax(0, reactor->Y[k] + reactor->change[k]);
      Evaluate(reactor);
    }
    dt *= 0.8 / PetscClipInterval(size, 0.1, 1e3);
  }
  return PETSC_MAX_REAL;
}

PetscErrorCode IgnitionDelay(const Premixture *gas, PetscReal limit, PetscReal *delay)
{
  const PetscInt ns = gas->model->nspecies, list = ns * MISDC_LANES, *row_start, *columns;
  Reactor        reactor = {.model = gas->model, .temperature = gas->fresh.temperature};

  PetscFunctionBegin;
  GasJacobianPattern(gas->model->kernels, &row_start, &columns);
  PetscCall(PetscMalloc2(ns, &reactor.Y, ns, &reactor.change));
  PetscCall(PetscArraycpy(reactor.Y, gas->fresh.Y, ns));
  PetscCall(AlignedAllocate(sizeof(PetscReal) * MISDC_LANES * (4 * ns + row_start[ns]), &reactor.rhoY));
  reactor.wdot     = reactor.rhoY + list;
  reactor.h        = reactor.wdot + list;
  reactor.cp       = reactor.h + list;
  reactor.jacobian = reactor.cp + list;
  PetscCall(BlockSystemCreate(1, ns, &reactor.system));
  *delay = Wait(&reactor, gas->fresh.temperature + IGNITED * (gas->burnt.temperature - gas->fresh.temperature), limit);
  PetscCall(BlockSystemDestroy(&reactor.system));
  PetscCall(AlignedFree(&reactor.rhoY));
  PetscCall(PetscFree2(reactor.Y, reactor.change));
  PetscFunctionReturn(PETSC_SUCCESS);
}
