/* The cell solver, on equations x - b - gamma R(x) = 0 whose roots are made by choosing b. */
#include "snes/cells.h"
#include "support/testing.h"
#include "sys/isa.h"

enum { CELLS = 21, DOF = 12, SIZE = CELLS * DOF, L = MISDC_LANES };

/* A ring of reversible reactions 2 X_k = X_k+1 + X_k+5, with rate constants from 1 to `stiffness`. It conserves the sum. */
typedef struct {
  PetscReal stiffness;
  PetscInt  row_start[DOF + 1], columns[DOF * DOF];
  PetscBool dense;
} Network;

static PetscReal RateConstant(const Network *network, int k, PetscInt cell)
{
  return pow(network->stiffness, (k * 7 % DOF) / (DOF - 1.0)) * (1 + 0.1 * cell);
}

static void Rates(const Network *network, PetscInt cell, const PetscReal x[], int stride, PetscReal R[DOF], PetscReal J[DOF][DOF])
{
  memset(R, 0, DOF * sizeof(PetscReal));
  memset(J, 0, DOF * DOF * sizeof(PetscReal));
  for (int k = 0; k < DOF; k++) {
    const int       species[3] = {k, (k + 1) % DOF, (k + 5) % DOF}, change[3] = {-2, 1, 1};
    const PetscReal c = RateConstant(network, k, cell), u = x[k * stride], v = x[species[1] * stride], w = x[species[2] * stride];
    const PetscReal slope[3] = {2 * c * u, -c * w, -c * v};

    for (int i = 0; i < 3; i++) {
      R[species[i]] += change[i] * c * (u * u - v * w);
      for (int j = 0; j < 3; j++) J[species[i]][species[j]] += change[i] * slope[j];
    }
  }
}

static PetscErrorCode NetworkResidual(void *ctx, PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                                      const PetscScalar b[], PetscScalar f[])
{
  for (int lane = 0; lane < L; lane++) {
    PetscReal R[DOF], J[DOF][DOF];

    Rates(ctx, cells[lane], x + lane, L, R, J);
    for (int k = 0; k < DOF; k++) f[k * L + lane] = x[k * L + lane] - b[k * L + lane] - gamma * R[k];
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode NetworkJacobian(void *ctx, PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                                      const PetscScalar b[], PetscScalar out[])
{
  const Network *network = ctx;

  for (int lane = 0; lane < L; lane++) {
    PetscReal R[DOF], J[DOF][DOF];

    Rates(network, cells[lane], x + lane, L, R, J);
    for (int i = 0; i < DOF; i++)
      for (PetscInt k = network->row_start[i]; k < network->row_start[i + 1]; k++)
        out[k * L + lane] = (network->columns[k] == i) - gamma * J[i][network->columns[k]];
  }
  return PETSC_SUCCESS;
}

static CellProblem NetworkProblem(Network *network)
{
  PetscReal x[DOF], R[DOF], J[DOF][DOF];
  PetscInt  count = 0;

  for (int k = 0; k < DOF; k++) x[k] = 1 + sin(k + 1) / 2;
  Rates(network, 0, x, 1, R, J);
  for (int i = 0; i < DOF; i++) {
    for (int j = 0; j < DOF; j++)
      if (network->dense || J[i][j] != 0) network->columns[count++] = j;
    network->row_start[i + 1] = count;
  }
  return (CellProblem){CELLS,           DOF,    2, network->dense ? NULL : network->row_start, network->columns, NetworkResidual,
                       NetworkJacobian, network};
}

/* A root that is near enough to equilibrium for b to be of its size; `phase` moves it smoothly. */
static void MakeRoot(const Network *network, PetscReal gamma, PetscReal phase, PetscReal root[], PetscReal b[])
{
  for (int cell = 0; cell < CELLS; cell++) {
    PetscReal *x = root + cell * DOF, R[DOF], J[DOF][DOF];

    for (int k = 0; k < DOF; k++) x[k] = 1 + 0.3 * sin(phase + cell) + 0.02 * cos(phase + k) / (1 + gamma * network->stiffness);
    Rates(network, cell, x, 1, R, J);
    for (int k = 0; k < DOF; k++) b[cell * DOF + k] = x[k] - gamma * R[k];
  }
}

static CellSolver Create(SNESType type, const CellProblem *problem, PetscReal rtol)
{
  CellSolver solver;
  SNES       snes;

  assert_ok(SNESCreate(PETSC_COMM_SELF, &snes));
  assert_ok(CellSolverSetDefaults(snes));
  assert_ok(SNESSetType(snes, type));
  if (rtol > 0) assert_ok(SNESSetTolerances(snes, 1e-14, rtol, 1e-12, 50, 10000));
  assert_ok(CellSolverCreate(snes, problem, &solver));
  assert_ok(SNESDestroy(&snes));
  return solver;
}

/* Gives the counts of this solve alone. */
static CellCounts Solve(CellSolver solver, PetscInt slot, PetscReal t, PetscReal gamma, const PetscReal b[], PetscReal x[])
{
  CellCounts before, after;

  assert_ok(CellSolverGetCounts(solver, &before));
  assert_ok(CellSolverSolve(solver, slot, t, gamma, b, x));
  assert_ok(CellSolverGetCounts(solver, &after));
  return (CellCounts){after.iterations - before.iterations, after.residuals - before.residuals, after.jacobians - before.jacobians,
                      after.fallbacks - before.fallbacks, after.failures};
}

/* The root that `phase` names, from the last. The error may be some times the tolerance of 1e-12, which is an estimate. */
static CellCounts Follow(CellSolver solver, const Network *network, PetscInt slot, PetscReal gamma, PetscReal phase, PetscReal x[])
{
  PetscReal  root[SIZE], b[SIZE];
  CellCounts counts;

  MakeRoot(network, gamma, phase, root, b);
  counts = Solve(solver, slot, phase, gamma, b, x);
  assert_int_equal(counts.failures, 0);
  for (int i = 0; i < SIZE; i++) assert_near(x[i], root[i], 2e-11);
  return counts;
}

static void Guess(PetscReal x[])
{
  for (int i = 0; i < SIZE; i++) x[i] = 1 + 0.2 * sin(i);
}

static const SNESType types[] = {SNESBATCH, SNESNEWTONLS,
#if defined(MISDC_HAVE_KINSOL)
                                 SNESKINSOL,
#endif
                                 SNESNEWTONTR};

static void EveryTypeFindsTheRoots(void **state)
{
  for (size_t type = 0; type < PETSC_STATIC_ARRAY_LENGTH(types); type++) {
    for (int variant = 0; variant < 4; variant++) {
      Network     network = {.stiffness = 1e4, .dense = (PetscBool)(variant & 1)};
      CellProblem problem = NetworkProblem(&network);
      CellSolver  solver;
      PetscReal   x[SIZE];

      if (variant & 2) problem.jacobian = NULL;
      solver = Create(types[type], &problem, 0);
      Guess(x);
      for (int i = 0; i < 4; i++) assert_int_equal(Follow(solver, &network, 0, 0.1, i < 2 ? 0 : 1, x).fallbacks, 0);
      assert_ok(CellSolverDestroy(&solver));
    }
  }
}

static void EveryWidthFollowsAMovingRoot(void **state)
{
  Isa widest;

  assert_ok(IsaSelect((PetscObject)PETSC_VIEWER_STDOUT_SELF, &widest));
  for (Isa isa = ISA_PORTABLE; isa <= widest; isa++) {
    Network           network = {.stiffness = 1e5};
    const CellProblem problem = NetworkProblem(&network);
    CellSolver        solver;
    PetscReal         x[SIZE];
    PetscInt64        jacobians = 0;

    assert_ok(PetscOptionsSetValue(NULL, "-misdc_simd", IsaNames[isa]));
    solver = Create(SNESBATCH, &problem, 0);
    Guess(x);
    for (int i = 0; i < 200; i++) jacobians += Follow(solver, &network, i % 2, 0.1, 1e-4 * i * i / 10, x).jacobians;
    assert_in_range(jacobians, CELLS, 50 * CELLS);
    assert_ok(CellSolverDestroy(&solver));
  }
  assert_ok(PetscOptionsClearValue(NULL, "-misdc_simd"));
}

static void AGoodGuessCostsOneResidualAndSlotsShare(void **state)
{
  Network           network = {.stiffness = 1e3};
  const CellProblem problem = NetworkProblem(&network);
  CellSolver        solver  = Create(SNESBATCH, &problem, 0);
  PetscReal         x[SIZE], b[SIZE];
  CellCounts        counts;

  MakeRoot(&network, 0.1, -1e-5, x, b);
  Follow(solver, &network, 0, 0.1, 0, x);
  counts = Follow(solver, &network, 1, 0.1, 1e-10, x);
  assert_int_equal(counts.residuals, CELLS);
  assert_int_equal(counts.jacobians, 0);
  assert_true(Follow(solver, &network, 1, 0.3, 0, x).jacobians > 0);
  for (int slot = 0; slot < 2; slot++) assert_int_equal(Follow(solver, &network, slot, slot ? 0.3 : 0.1, 0, x).jacobians, 0);
  assert_ok(CellSolverForget(solver));
  assert_true(Follow(solver, &network, 1, 0.3, 0, x).jacobians > 0);
  assert_ok(CellSolverDestroy(&solver));
}

/* The factors of the stiff equations make every update tiny. */
static void OldFactorsDoNotHideAChange(void **state)
{
  Network           network = {.stiffness = 1e4};
  const CellProblem problem = NetworkProblem(&network);
  CellSolver        solver  = Create(SNESBATCH, &problem, 0);
  PetscReal         x[SIZE];

  Guess(x);
  Follow(solver, &network, 0, 1, 0, x);
  network.stiffness = 1e-3;
  Follow(solver, &network, 0, 1, 1e-12, x);
  assert_ok(CellSolverDestroy(&solver));
}

/* An exact update conserves the sum however far it is from the root. Rounded factors lose 6e-8 of the last update. */
static void ALooseSolveConserves(void **state)
{
  Network           network = {.stiffness = 1e4};
  const CellProblem problem = NetworkProblem(&network);
  CellSolver        solver  = Create(SNESBATCH, &problem, 1e-2);
  PetscReal         x[SIZE], root[SIZE], b[SIZE];

  MakeRoot(&network, 0.01, 0, x, b);
  for (int i = 1; i <= 20; i++) {
    MakeRoot(&network, 0.01, 1e-5 * i, root, b);
    Solve(solver, 0, 0, 0.01, b, x);
    for (int cell = 0; cell < CELLS; cell++) {
      PetscReal change = 0;

      for (int k = cell * DOF; k < (cell + 1) * DOF; k++) change += x[k] - b[k];
      assert_near(change / DOF, 0, 1e-11);
    }
    for (int k = 0; k < SIZE; k++) assert_near(x[k], root[k], 1e-2 * 1e-5);
  }
  assert_ok(CellSolverDestroy(&solver));
}

static void ARestartIsExact(void **state)
{
  Network     network = {.stiffness = 1e4};
  CellProblem problem = NetworkProblem(&network);

  for (int differenced = 0; differenced < 2; differenced++) {
    CellSolver first, second;
    PetscReal  x[SIZE], y[SIZE], *memory;
    PetscInt   size;

    if (differenced) problem.jacobian = NULL;
    first  = Create(SNESBATCH, &problem, 0);
    second = Create(SNESBATCH, &problem, 0);
    Guess(x);
    for (int i = 0; i < 10; i++) Follow(first, &network, i % 2, 0.1 * (1 + i % 2), 1e-3 * i, x);
    assert_ok(CellSolverGetMemorySize(first, &size));
    assert_ok(PetscCalloc1((CELLS + 3) * size, &memory));
    assert_ok(CellSolverSaveMemory(first, memory));
    assert_ok(CellSolverLoadMemory(second, memory));
    memcpy(y, x, sizeof(x));
    for (int i = 10; i < 40; i++) {
      Follow(first, &network, i % 2, 0.1 * (1 + i % 2), 1e-3 * i, x);
      Follow(second, &network, i % 2, 0.1 * (1 + i % 2), 1e-3 * i, y);
      assert_memory_equal(x, y, sizeof(x));
    }
    assert_ok(CellSolverLoadMemory(second, memory + 3 * size)); /* as after another split among the ranks */
    Follow(second, &network, 0, 0.1, 0.05, y);
    assert_ok(PetscFree(memory));
    assert_ok(CellSolverDestroy(&first));
    assert_ok(CellSolverDestroy(&second));
  }
}

/* Two unknowns; the cell's number picks the equations. */
enum { EASY, ZERO_PIVOT, OVERSHOOT, IGNITION, NO_ROOT, NOT_A_NUMBER, KINDS };

static PetscErrorCode HardResidual(void *ctx, PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                                   const PetscScalar b[], PetscScalar f[])
{
  for (int lane = 0; lane < L; lane++) {
    const PetscReal u = x[lane], v = x[L + lane], burning = 3e7 * u * exp(-20 / v);
    const PetscReal equations[KINDS][2] = {{u * u - 4, v - 3}, {v - 3, u - 2}, {atan(u - 9), v - 3}, {u - 1 + burning, v - 1 - 6 * burning},
                                           {1 + u * u, v},     {NAN, v}};

    f[lane]     = equations[cells[lane] % KINDS][0];
    f[L + lane] = equations[cells[lane] % KINDS][1];
  }
  return PETSC_SUCCESS;
}

static void HardCellsAreSolvedOrCounted(void **state)
{
  const CellProblem problem = {.ncells = 2 * KINDS, .dof = 2, .nslots = 1, .residual = HardResidual};
  CellSolver        solver  = Create(SNESBATCH, &problem, 0);
  PetscReal         x[2 * KINDS][2], b[2 * KINDS][2] = {{0}};

  for (int i = 0; i < 2 * KINDS; i++) x[i][0] = x[i][1] = 1;
  assert_int_equal(Solve(solver, 0, 0, 1, b[0], x[0]).failures, 4);
  for (int i = 0; i < 2 * KINDS; i += KINDS) {
    assert_near(x[i + EASY][0], 2, 1e-11);
    assert_near(x[i + ZERO_PIVOT][0], 2, 1e-11);
    assert_near(x[i + OVERSHOOT][0], 9, 1e-11);
    /* Nearly all the fuel burns, so v is 7 to a part in a million. */
    assert_near(x[i + IGNITION][0] * (1 + 3e7 * exp(-20.0 / 7)), 1, 1e-5);
    assert_near(6 * x[i + IGNITION][0] + x[i + IGNITION][1], 7, 1e-11);
    assert_near(x[i + NO_ROOT][0], 1, 0);
    assert_near(x[i + NOT_A_NUMBER][0], 1, 0);
  }
  assert_ok(CellSolverDestroy(&solver));
}

static PetscErrorCode RootlessResidual(void *ctx, PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                                       const PetscScalar b[], PetscScalar f[])
{
  for (int lane = 0; lane < L; lane++) f[lane] = cells[lane] == 0 ? 1 + PetscSqr(x[lane] - 0.3) : cells[lane] == 1 ? NAN : x[lane];
  return PETSC_SUCCESS;
}

static PetscErrorCode RootlessJacobian(void *ctx, PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                                       const PetscScalar b[], PetscScalar J[])
{
  for (int lane = 0; lane < L; lane++) J[lane] = cells[lane] == 0 ? 2 * (x[lane] - 0.3) : 1;
  return PETSC_SUCCESS;
}

/* Cell 2 starts at its root. */
static void EveryTypeCountsItsFailures(void **state)
{
  /* The last type, newtontr, steps to NaN after a singular Jacobian, and a PETSc with argument checks stops at that. */
  for (size_t type = 0; type < PETSC_STATIC_ARRAY_LENGTH(types) - PetscDefined(USE_DEBUG); type++) {
    const CellProblem problem = {.ncells = 3, .dof = 1, .nslots = 1, .residual = RootlessResidual, .jacobian = RootlessJacobian};
    CellSolver        solver  = Create(types[type], &problem, 0);
    PetscReal         x[] = {1, 1, 0}, b[3] = {0};

    assert_int_equal(Solve(solver, 0, 0, 1, b, x).failures, 2);
    for (int i = 0; i < 3; i++) assert_near(x[i], i < 2, 0);
    assert_ok(CellSolverDestroy(&solver));
  }
}

static PetscErrorCode Identity(SNES snes, Vec X, Vec F, void *ctx)
{
  return VecCopy(X, F);
}

static void MisuseIsRefused(void **state)
{
  const PetscInt row_start[] = {0, 1, 2}, columns[] = {0, 0};
  CellProblem    problem = {1, 2, 1, row_start, columns, HardResidual, NULL, NULL};
  CellSolver     solver;
  SNES           snes;
  Vec            X;

  assert_ok(SNESCreate(PETSC_COMM_SELF, &snes));
  assert_ok(SNESSetType(snes, SNESBATCH));
  assert_refused(CellSolverCreate(snes, &problem, &solver), "Row 1 of the reaction's pattern lacks its diagonal");
  assert_ok(VecCreateSeq(PETSC_COMM_SELF, 2, &X));
  assert_ok(SNESSetFunction(snes, NULL, Identity, NULL));
  assert_refused(SNESSolve(snes, NULL, X), "only the cells");
  assert_ok(SNESDestroy(&snes));
  assert_ok(VecDestroy(&X));
}

TEST_MAIN(cmocka_unit_test(EveryTypeFindsTheRoots), cmocka_unit_test(EveryWidthFollowsAMovingRoot),
          cmocka_unit_test(AGoodGuessCostsOneResidualAndSlotsShare), cmocka_unit_test(OldFactorsDoNotHideAChange),
          cmocka_unit_test(ALooseSolveConserves), cmocka_unit_test(ARestartIsExact), cmocka_unit_test(HardCellsAreSolvedOrCounted),
          cmocka_unit_test(EveryTypeCountsItsFailures), cmocka_unit_test(MisuseIsRefused))
