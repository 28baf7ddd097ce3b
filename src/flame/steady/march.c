/* A step of pseudo-time. The mass flux is the same in every cell, so only the steady state is physical. */
#include "flame/steady/solver.h"

#define MOST_ITERATIONS 6
#define REDUCTION       0.1  /* of the correction, for a step to count as solved */
#define ROUGH           0.05 /* the largest last correction */
#define SLOW            0.4  /* the ratio of two corrections */
#define SETTLED         1e-7 /* a correction that need not shrink */

/* Subtracts a share of the correction. A stretched grid keeps no negative mass fraction, and the correction loses what is cut off,
   since that part would never shrink. */
static void Correct(SteadyProblem *problem, PetscReal share, PetscReal correction[])
{
  const Iterate  *iterate = problem->iterate;
  const PetscReal floor   = iterate->dx > 0 ? -1 : 0;

  for (PetscInt i = 0; i < iterate->ncells; i++, correction += iterate->width) {
    PetscReal *u = IterateRow(iterate, i);

    for (PetscInt k = 0; k < iterate->width; k++) {
      if (u[k] - share * correction[k] < floor) correction[k] = (u[k] - floor) / share;
      u[k] = PetscMax(floor, u[k] - share * correction[k]);
    }
    for (PetscInt k = 0; k < problem->nspecies; k++) problem->scales[k] = PetscMax(problem->scales[k], u[k]);
  }
}

static PetscErrorCode FindCorrection(SteadyProblem *problem, PetscBool factor, PetscReal correction[])
{
  const PetscReal *u = problem->iterate->u;

  PetscFunctionBegin;
  if (factor) SteadyProblemEvaluate(problem, u, WITH_TRANSPORT);
  if (factor) PetscCall(SteadyFactor(problem, u));
  PetscCall(SteadyResidual(problem, u, correction));
  PetscCall(SteadySolve(problem, PETSC_FALSE, correction));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A short step that converges slowly is best shortened. A long one gets new factors, since shorter ones may be unstable. */
static PetscErrorCode Iterations(SteadyProblem *problem, PetscBool is_long, PetscReal correction[], PetscInt *count, PetscReal *change)
{
  PetscReal *u = problem->iterate->u, first = 0, last = PETSC_MAX_REAL;

  PetscFunctionBegin;
  *change = -1;
  PetscCall(SteadyFactor(problem, u));
  for (*count = 1; *count <= MOST_ITERATIONS; ++*count) {
    PetscCall(FindCorrection(problem, PETSC_FALSE, correction));
    if (is_long && SteadyNorm(problem, correction) > SLOW * last) {
      PetscCall(FindCorrection(problem, PETSC_TRUE, correction));
      last = 3 * PetscMax(first, last);
    }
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
  PetscCall(Iterations(problem, (PetscBool)(*dt > ConductionTime(problem->gas, problem->iterate)), correction, &count, change));
  PetscCall(PetscInfo(NULL, "%" PetscInt_FMT " cells, dt %.2e flame times, %" PetscInt_FMT " iterations, change %.2e, speed %g m/s\n",
                      problem->ncells, (double)(*dt / ConductionTime(problem->gas, problem->iterate)), count, (double)*change,
                      (double)IterateSpeed(problem->gas, problem->iterate)));
  if (*change < 0) PetscCall(PetscArraycpy(u, start, size));
  *dt *= *change < 0 ? 0.25 : growth[count - 1];
  PetscFunctionReturn(PETSC_SUCCESS);
}
