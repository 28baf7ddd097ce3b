/* Newton's method on the fourth-order equations. Its matrix is applied by differences, and preconditioned by the factors of
   the second-order one. The SNES sees each unknown over its scale. Stiff reactions make the residual's norm meaningless, so
   the line search and the test of convergence measure the correction that the factors make of it (Deuflhard 2004). */
#include "flame/steady/solver.h"

#define STALE          0.02 /* the distance moved after which the factors are renewed */
#define LEAST_SHARE    0.02
#define FALLBACK_STEPS 30

typedef struct {
  SteadyProblem problem;
  PetscReal     tolerance, moved, error; /* the last is the size of the correction that is still due */
} Newton;

static void Unscale(const SteadyProblem *problem, const PetscReal scaled[], PetscReal u[])
{
  for (size_t at = 0; at < (size_t)problem->ncells * problem->width; at += problem->width)
    for (PetscInt k = 0; k < problem->width; k++) u[at + k] = scaled[at + k] * problem->scales[k];
}

static void Scale(const SteadyProblem *problem, const PetscReal u[], PetscReal scaled[])
{
  for (size_t at = 0; at < (size_t)problem->ncells * problem->width; at += problem->width)
    for (PetscInt k = 0; k < problem->width; k++) scaled[at + k] = u[at + k] / problem->scales[k];
}

static PetscErrorCode Unpack(const SteadyProblem *problem, Vec X, PetscReal u[])
{
  const PetscScalar *x;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(X, &x));
  Unscale(problem, x, u);
  PetscCall(VecRestoreArrayRead(X, &x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Function(PETSC_UNUSED SNES snes, Vec X, Vec F, void *ctx)
{
  SteadyProblem *problem = &((Newton *)ctx)->problem;
  PetscScalar   *f;

  PetscFunctionBegin;
  PetscCall(Unpack(problem, X, problem->work));
  PetscCall(VecGetArrayWrite(F, &f));
  PetscCall(SteadyResidual(problem, problem->work, f));
  /* A wild trial is no error: it is turned down for its size. */
  for (PetscInt at = 0; at < problem->ncells * problem->width; at++)
    if (!(PetscAbsReal(f[at]) < 1e100)) f[at] = 1e100;
  PetscCall(VecRestoreArrayWrite(F, &f));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Jacobian(SNES snes, Vec X, Mat J, Mat P, void *ctx)
{
  Newton        *newton  = ctx;
  SteadyProblem *problem = &newton->problem;

  PetscFunctionBegin;
  PetscCall(MatMFFDComputeJacobian(snes, X, J, P, NULL));
  if (newton->moved < STALE) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Unpack(problem, X, problem->work));
  SteadyProblemEvaluate(problem, problem->work, WITH_TRANSPORT);
  PetscCall(SteadyFactor(problem, problem->work));
  newton->moved = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Correction(const SteadyProblem *problem, Vec F, Vec Y)
{
  PetscScalar *y;

  PetscFunctionBegin;
  PetscCall(VecCopy(F, Y));
  PetscCall(VecGetArray(Y, &y));
  PetscCall(SteadySolve(problem, PETSC_FALSE, y));
  Scale(problem, y, y);
  PetscCall(VecRestoreArray(Y, &y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Precondition(PC pc, Vec F, Vec Y)
{
  Newton *newton;

  PetscFunctionBegin;
  PetscCall(PCGetApplicationContext(pc, &newton));
  PetscCall(Correction(&newton->problem, F, Y));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Size(const SteadyProblem *problem, Vec Y, PetscReal *size)
{
  PetscFunctionBegin;
  PetscCall(VecNorm(Y, NORM_2, size));
  *size /= PetscSqrtReal((PetscReal)problem->ncells);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Takes the longest of the halved steps after which the correction is smaller. It uses the SNES's own search vectors. */
static PetscErrorCode Search(SNESLineSearch search, PETSC_UNUSED void *ctx)
{
  SNES      snes;
  Newton   *newton;
  Vec       X, F, Y, W, G;
  PetscReal step, share;

  PetscFunctionBegin;
  PetscCall(SNESLineSearchGetSNES(search, &snes));
  PetscCall(SNESGetApplicationContext(snes, &newton));
  SteadyProblem *problem = &newton->problem;
  PetscReal     *u = problem->work, *correction = u + (size_t)problem->ncells * problem->width;

  PetscCall(SNESLineSearchGetVecs(search, &X, &F, &Y, &W, &G));
  PetscCall(Size(problem, Y, &step));
  PetscCall(Unpack(problem, X, u));
  PetscCall(Unpack(problem, Y, correction));
  for (share = SteadyStepLimit(problem, u, correction); share >= LEAST_SHARE; share /= 2) {
    PetscCall(VecWAXPY(W, -share, Y, X));
    PetscCall(SNESComputeFunction(snes, W, F));
    PetscCall(Correction(problem, F, G));
    PetscCall(Size(problem, G, &newton->error));
    if (newton->error < PetscMax((1 - share / 4) * step, newton->tolerance)) break;
  }
  PetscCall(PetscInfo(snes, "step %.2e, share %.2g, correction left %.2e\n", (double)step, (double)share, (double)newton->error));
  PetscCall(SNESLineSearchSetReason(search, share >= LEAST_SHARE ? SNES_LINESEARCH_SUCCEEDED : SNES_LINESEARCH_FAILED_REDUCT));
  if (share >= LEAST_SHARE) PetscCall(VecCopy(W, X));
  newton->moved += share < 1 ? STALE : step;
  PetscCall(SNESLineSearchSetLambda(search, share));
  PetscCall(SNESLineSearchComputeNorms(search));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Under another line search, the last step stands in for the correction. */
static PetscErrorCode Converged(SNES snes, PetscInt iteration, PETSC_UNUSED PetscReal xnorm, PetscReal step, PETSC_UNUSED PetscReal fnorm,
                                SNESConvergedReason *reason, PETSC_UNUSED void *ctx)
{
  Newton *newton;

  PetscFunctionBegin;
  PetscCall(SNESGetApplicationContext(snes, &newton));
  if (iteration > 0 && newton->error < 0) {
    newton->error = step / PetscSqrtReal((PetscReal)newton->problem.ncells);
    newton->moved += newton->error;
  }
  *reason       = iteration > 0 && newton->error < newton->tolerance ? SNES_CONVERGED_SNORM_RELATIVE : SNES_CONVERGED_ITERATING;
  newton->error = -1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SteadyNewtonCreate(MISDCFlame flame, SNES *snes)
{
  SNESLineSearch search;
  KSP            ksp;
  PC             pc;

  PetscFunctionBegin;
  PetscCall(SNESCreate(PETSC_COMM_SELF, snes));
  PetscCall(PetscObjectSetOptions((PetscObject)*snes, ((PetscObject)flame)->options));
  PetscCall(SNESSetOptionsPrefix(*snes, ((PetscObject)flame)->prefix));
  PetscCall(SNESAppendOptionsPrefix(*snes, "flame_steady_"));
  PetscCall(SNESSetType(*snes, SNESNEWTONLS));
  PetscCall(SNESSetTolerances(*snes, 0, 0, 0, 20, PETSC_DEFAULT));
  PetscCall(SNESSetMaxLinearSolveFailures(*snes, 3));
  PetscCall(SNESSetConvergenceTest(*snes, Converged, NULL, NULL));
  PetscCall(SNESGetLineSearch(*snes, &search));
  PetscCall(SNESLineSearchSetType(search, SNESLINESEARCHSHELL));
  PetscCall(SNESLineSearchShellSetApply(search, Search, NULL));
  PetscCall(SNESGetKSP(*snes, &ksp));
  PetscCall(KSPSetTolerances(ksp, 0.02, PETSC_DEFAULT, PETSC_DEFAULT, 30));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCSHELL));
  PetscCall(PCShellSetName(pc, "block-tridiagonal factors of the second-order equations"));
  PetscCall(PCShellSetApply(pc, Precondition));
  PetscCall(SNESSetFromOptions(*snes));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Leaves the iterate as it is unless it converges. */
static PetscErrorCode Attempt(SNES snes, Newton *newton, PetscBool *converged)
{
  SteadyProblem      *problem = &newton->problem;
  SNESConvergedReason reason;
  PetscScalar        *x;
  Vec                 X, F;
  Mat                 J;
  DM                  dm;
  KSP                 ksp;
  PC                  pc;

  PetscFunctionBegin;
  SteadyProblemFreeze(problem, 0);
  PetscCall(SteadyFactor(problem, problem->iterate->u));
  newton->moved = 0;
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, problem->ncells * problem->width, &X));
  PetscCall(VecDuplicate(X, &F));
  PetscCall(VecGetArrayWrite(X, &x));
  Scale(problem, problem->iterate->u, x);
  PetscCall(VecRestoreArrayWrite(X, &x));
  PetscCall(SNESSetApplicationContext(snes, newton));
  PetscCall(SNESSetFunction(snes, F, Function, newton));
  PetscCall(MatCreateSNESMF(snes, &J));
  PetscCall(MatMFFDSetFunctionError(J, 1e-7));
  PetscCall(SNESSetJacobian(snes, J, J, Jacobian, newton));
  PetscCall(SNESGetKSP(snes, &ksp));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetApplicationContext(pc, newton));
  PetscCall(SNESSolve(snes, NULL, X));
  PetscCall(SNESGetConvergedReason(snes, &reason));
  *converged = (PetscBool)(reason > 0);
  if (*converged) PetscCall(Unpack(problem, X, problem->iterate->u));
  PetscCall(SNESReset(snes));
  PetscCall(SNESGetDM(snes, &dm));
  PetscCall(DMClearGlobalVectors(dm));
  PetscCall(MatDestroy(&J));
  PetscCall(VecDestroy(&F));
  PetscCall(VecDestroy(&X));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Pseudo-time steps, until they are long. */
static PetscErrorCode Relax(SteadyProblem *problem, PetscBool *relaxed)
{
  const PetscReal time = ConductionTime(problem->gas, problem->iterate);
  PetscReal       dt   = 0.01 * time, change;

  PetscFunctionBegin;
  for (PetscInt step = 0; step < FALLBACK_STEPS && dt < 100 * time && dt > 1e-4 * time; step++)
    PetscCall(PseudoTimeStep(problem, &dt, &change));
  *relaxed = (PetscBool)(dt > time);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SteadyNewton(SNES snes, const Premixture *gas, PetscReal tolerance, Iterate *iterate, PetscBool *converged)
{
  Newton    newton  = {.tolerance = tolerance};
  PetscBool relaxed = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(SteadyProblemCreate(gas, iterate, &newton.problem));
  PetscCall(Attempt(snes, &newton, converged));
  if (!*converged) PetscCall(Relax(&newton.problem, &relaxed));
  if (relaxed) PetscCall(Attempt(snes, &newton, converged));
  PetscCall(SteadyProblemDestroy(&newton.problem));
  PetscFunctionReturn(PETSC_SUCCESS);
}
