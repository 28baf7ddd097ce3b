static const char help[] = "The test equation of Pazner et al. (2016), u_t = a u_x + d u_xx + r u (u - 1) (u - 1/2) on [0, 20].\n"
                           "Prints the L1 difference from a run with twice the points and half the step, and its order.\n\n";

#include <petscdmda.h>
#include <petscmisdc.h>

static const PetscReal a = -0.1, d = 1, r = -10, length = 20;

/* A fourth-order stencil on the points 0 to n. The ends keep their values; the ghost beyond each is a quintic's extrapolation. */
static PetscErrorCode CreateStencil(DM da, const PetscReal stencil[5], PetscReal scale, Mat *matrix)
{
  const PetscReal ghost[6] = {6, -15, 20, -15, 6, -1};
  DMDALocalInfo   info;

  PetscFunctionBeginUser;
  PetscCall(DMDAGetLocalInfo(da, &info));
  PetscCall(MatCreateAIJ(PetscObjectComm((PetscObject)da), info.xm, info.xm, info.mx, info.mx, 6, NULL, 6, NULL, matrix));
  for (PetscInt i = PetscMax(info.xs, 1), n = info.mx - 1; i < PetscMin(info.xs + info.xm, n); i++) {
    for (PetscInt j = i - 2; j <= i + 2; j++) {
      const PetscReal weight = scale * stencil[j - i + 2] / 12;

      if (j >= 0 && j <= n) PetscCall(MatSetValue(*matrix, i, j, weight, ADD_VALUES));
      else
        for (PetscInt k = 0; k < 6; k++) PetscCall(MatSetValue(*matrix, i, j < 0 ? k : n - k, weight * ghost[k], ADD_VALUES));
    }
  }
  PetscCall(MatAssemblyBegin(*matrix, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(*matrix, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(0);
}

static PetscErrorCode Advection(TS ts, PetscReal t, Vec U, Vec A, void *matrix)
{
  return MatMult((Mat)matrix, U, A);
}

static PetscErrorCode Reaction(TS ts, PetscReal t, PetscInt cell, const PetscScalar u[], PetscScalar rate[], void *ctx)
{
  rate[0] = r * u[0] * (u[0] - 1) * (u[0] - 0.5);
  return 0;
}

static PetscErrorCode Solve(DM da, PetscInt sweeps, Vec U)
{
  const PetscReal first[5] = {1, -8, 0, 8, -1}, second[5] = {-1, 16, -30, 16, -1};
  DMDALocalInfo   info;
  PetscScalar    *u;
  Mat             advection, diffusion;
  TS              ts;
  TSAdapt         adapt;

  PetscFunctionBeginUser;
  PetscCall(DMDAGetLocalInfo(da, &info));
  const PetscReal dx = length / (PetscReal)(info.mx - 1);
  PetscCall(DMDAVecGetArray(da, U, &u));
  for (PetscInt i = info.xs; i < info.xs + info.xm; i++) u[i] = i ? (PetscTanhReal(10 - 2 * dx * (PetscReal)i) + 1) / 2 : 1;
  PetscCall(DMDAVecRestoreArray(da, U, &u));
  PetscCall(CreateStencil(da, first, a / dx, &advection));
  PetscCall(CreateStencil(da, second, d / (dx * dx), &diffusion));

  PetscCall(TSCreate(PETSC_COMM_WORLD, &ts));
  PetscCall(TSSetDM(ts, da));
  PetscCall(TSSetType(ts, TSMISDC));
  PetscCall(TSMISDCSetAdvection(ts, Advection, advection));
  PetscCall(TSMISDCSetDiffusion(ts, NULL, diffusion, NULL, NULL));
  PetscCall(TSMISDCSetReaction(ts, Reaction, NULL, NULL));
  PetscCall(TSMISDCSetSweeps(ts, sweeps));
  PetscCall(TSGetAdapt(ts, &adapt));
  PetscCall(TSAdaptSetType(adapt, TSADAPTNONE));
  PetscCall(TSSetTimeStep(ts, dx / 2));
  PetscCall(TSSetMaxTime(ts, 1));
  PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
  PetscCall(TSSetFromOptions(ts));
  PetscCall(TSSolve(ts, U));

  PetscCall(TSDestroy(&ts));
  PetscCall(MatDestroy(&advection));
  PetscCall(MatDestroy(&diffusion));
  PetscFunctionReturn(0);
}

/* Replaces the grid and its solution by those with twice the points, and measures the change at the points that they share. */
static PetscErrorCode Refine(DM *da, PetscInt sweeps, Vec *U, PetscReal *difference)
{
  DM       fine;
  Vec      V;
  Mat      injection;
  PetscInt points;

  PetscFunctionBeginUser;
  PetscCall(DMRefine(*da, PETSC_COMM_WORLD, &fine));
  PetscCall(DMCreateGlobalVector(fine, &V));
  PetscCall(Solve(fine, sweeps, V));
  PetscCall(DMCreateInjection(*da, fine, &injection));
  Vec shared;
  PetscCall(VecDuplicate(*U, &shared));
  PetscCall(MatMult(injection, V, shared));
  PetscCall(VecAXPY(shared, -1, *U));
  PetscCall(VecNorm(shared, NORM_1, difference));
  PetscCall(VecGetSize(shared, &points));
  *difference /= (PetscReal)(points - 1);
  PetscCall(VecDestroy(&shared));
  PetscCall(MatDestroy(&injection));
  PetscCall(VecDestroy(U));
  PetscCall(DMDestroy(da));
  *U  = V;
  *da = fine;
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(MISDCInitializePackage());
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "sweeps     n  difference  order\n"));
  for (int sweeps = 1; sweeps <= 4; sweeps++) {
    PetscReal difference = 0;
    DM        da;
    Vec       U;

    PetscCall(DMDACreate1d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, 201, 1, 2, NULL, &da));
    PetscCall(DMSetUp(da));
    PetscCall(DMCreateGlobalVector(da, &U));
    PetscCall(Solve(da, sweeps, U));
    for (int n = 200; n <= 1600; n *= 2) {
      const PetscReal coarser = difference;

      PetscCall(Refine(&da, sweeps, &U, &difference));
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%6d %5d  %10.3e", sweeps, n, (double)difference));
      if (coarser > 0) PetscCall(PetscPrintf(PETSC_COMM_WORLD, "  %5.2f", (double)PetscLog2Real(coarser / difference)));
      PetscCall(PetscPrintf(PETSC_COMM_WORLD, "\n"));
    }
    PetscCall(VecDestroy(&U));
    PetscCall(DMDestroy(&da));
  }
  PetscCall(PetscFinalize());
  return 0;
}
