/* A step of pseudo-time. The mass flux is the same in every cell, so only the steady state is physical. */
#include "flame/steady/solver.h"

#define MOST_ITERATIONS 6
#define REDUCTION       0.1  /* of the correction, for a step to count as solved */
#define ROUGH           0.05 /* the largest last correction */
#define SETTLED         1e-7 /* a correction that need not shrink */

/* Subtracts a share of the correction. The monotone equations have no negative solution, so none is tried. */
static void Correct(SteadyProblem *problem, PetscReal share, const PetscReal correction[])
{
  const Iterate  *iterate = problem->iterate;
  const PetscReal floor   = iterate->dx > 0 ? -1 : 0;

  for (PetscInt i = 0; i < iterate->ncells; i++, correction += iterate->width) {
    PetscReal *u = IterateRow(iterate, i);

    for (PetscInt k = 0; k < iterate->width; k++) u[k] = PetscMax(floor, u[k] - share * correction[k]);
    for (PetscInt k = 0; k < problem->nspecies; k++) problem->scales[k] = PetscMax(problem->scales[k], u[k]);
  }
}

static PetscErrorCode Iterations(SteadyProblem *problem, PetscReal correction[], PetscInt *count, PetscReal *change)
{
  PetscReal *u = problem->iterate->u, first = 0, last = PETSC_MAX_REAL;

  PetscFunctionBegin;
  *change = -1;
  PetscCall(SteadyFactor(problem, u));
  for (*count = 1; *count <= MOST_ITERATIONS; ++*count) {
    PetscCall(SteadyResidual(problem, u, correction));
    PetscCall(SteadySolve(problem, PETSC_FALSE, correction));
    const PetscReal share = SteadyStepLimit(problem, u, correction);

    Correct(problem, share, correction);
    const PetscReal size = SteadyNorm(problem, correction);

    if (!(size < last) || share < 0.1) break;
    if (*count == 1) first = size;
    if (share == 1 && size < PetscClipInterval(REDUCTION * first, SETTLED, ROUGH)) {
      *change = first;
      break;
    }
    last = size;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PseudoTimeStep(SteadyProblem *problem, PetscReal *dt, PetscReal *change)
{
  static const PetscReal growth[MOST_ITERATIONS] = {8, 5, 3, 2, 1.5, 1.2};
  const size_t           size                    = (size_t)problem->ncells * problem->width;
  PetscReal             *u = problem->iterate->u, *start = problem->work, *correction = start + size;
  PetscInt               count = 1;

  PetscFunctionBegin;
  PetscCall(PetscArraycpy(start, u, size));
  SteadyProblemFreeze(problem, *dt);
  PetscCall(Iterations(problem, correction, &count, change));
  PetscCall(PetscInfo(NULL, "%" PetscInt_FMT " cells, dt %.2e flame times, %" PetscInt_FMT " iterations, change %.2e, speed %g m/s\n",
                      problem->ncells, (double)(*dt / ConductionTime(problem->gas, problem->iterate)), count, (double)*change,
                      (double)IterateSpeed(problem->gas, problem->iterate)));
  if (*change < 0) PetscCall(PetscArraycpy(u, start, size));
  *dt *= *change < 0 ? 0.25 : growth[count - 1];
  PetscFunctionReturn(PETSC_SUCCESS);
}
