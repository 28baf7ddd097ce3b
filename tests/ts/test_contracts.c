/* What PETSc and a model expect of a TS type: dense output, rollback, history, reuse, hooks and refusals. */
#include "ts/manufactured.h"

#define EXTRAPOLATE "-ts_misdc_predictor extrapolate -ts_misdc_sweeps 2"

static void Step(Case *c, int steps)
{
  for (int n = 0; n < steps; n++) assert_ok(TSStep(c->ts));
}

static PetscReal DenseError(Case c, const char options[], PetscReal dt)
{
  PetscReal worst = 0;
  Vec       V;

  CaseCreate(&c, options);
  assert_ok(TSSetTimeStep(c.ts, dt));
  assert_ok(VecDuplicate(c.U, &V));
  Step(&c, 1);
  for (int k = 0; k <= 5; k++) {
    assert_ok(TSInterpolate(c.ts, 0.2 * k * dt, V));
    worst = PetscMax(worst, CaseErrorOf(&c, 0.2 * k * dt, V));
  }
  assert_near(Distance(V, c.U), 0, 1e-15);
  assert_ok(VecDestroy(&V));
  CaseDestroy(&c);
  return worst;
}

/* Within one step an error of O(dt^p) is enough for order p. */
static void AssertDenseOrder(Case c, const char options[], PetscReal dt, PetscReal order)
{
  const PetscReal found = PetscLog2Real(DenseError(c, options, dt) / DenseError(c, options, dt / 2));

  if (!(found > order - 0.2)) fail_msg("interface %d, %s: dense output of order %.2f", c.interface, options, found);
}

static void DenseOutputHasTheMethodsOrder(void **state)
{
  for (int way = AS_TERMS; way <= AS_NAMED_REACTION; way++) AssertDenseOrder((Case){(Interface)way}, "", 0.05, 4);
  AssertDenseOrder((Case){AS_IMEX, COUPLED}, "", 0.05, 4);
  AssertDenseOrder((Case){AS_TERMS}, "-ts_misdc_nodes 2", 0.05, 2);
  AssertDenseOrder((Case){AS_TERMS}, "-ts_misdc_node_type radau", 0.1, 5);
  AssertDenseOrder((Case){AS_TERMS}, "-ts_misdc_nodes 5", 0.3, 8);
}

static void InterpolationLeavesTheRunAlone(void **state)
{
  for (int way = AS_TERMS; way <= AS_NAMED_REACTION; way++) {
    Case plain = {(Interface)way}, watched = plain;
    Vec  V;

    CaseCreate(&plain, "-ts_misdc_predictor extrapolate");
    Step(&plain, 3);
    CaseCreate(&watched, "-ts_misdc_predictor extrapolate");
    assert_ok(VecDuplicate(watched.U, &V));
    for (int n = 0; n < 3; n++) {
      Step(&watched, 1);
      assert_ok(TSInterpolate(watched.ts, 0.1 * n + 0.03, V));
    }
    assert_near(Distance(plain.U, watched.U), 0, 1e-11); /* the cells may keep other Jacobians */
    assert_ok(VecDestroy(&V));
    CaseDestroy(&plain);
    CaseDestroy(&watched);
  }
}

static void CopyPosition(const Case *from, Case *to)
{
  PetscReal t;

  assert_ok(TSGetTime(from->ts, &t));
  assert_ok(TSSetTime(to->ts, t));
  assert_ok(VecCopy(from->U, to->U));
}

static void HistoryIsDroppedWhenItIsStale(void **state)
{
  enum { ROLL_BACK, RESTART, CHANGE_SOLUTION, CHANGE_TIME, RESET };

  for (int cause = ROLL_BACK; cause <= RESET; cause++) {
    Case c = {AS_MODEL}, fresh = c;

    CaseCreate(&c, EXTRAPOLATE);
    Step(&c, 3);
    if (cause == ROLL_BACK) assert_ok(TSRollBack(c.ts));
    if (cause == ROLL_BACK) assert_near(CaseErrorOf(&c, 0.2, c.U), 0, 1e-3);
    if (cause == RESTART) assert_ok(TSRestartStep(c.ts));
    if (cause == CHANGE_SOLUTION) assert_ok(VecScale(c.U, 1.1));
    if (cause == CHANGE_TIME) assert_ok(TSSetTime(c.ts, 0.5));
    if (cause == RESET) assert_ok(TSReset(c.ts));
    if (cause == RESET) assert_ok(TSSetSolution(c.ts, c.U));
    CaseCreate(&fresh, EXTRAPOLATE);
    CopyPosition(&c, &fresh);
    Step(&c, 2);
    Step(&fresh, 2);
    assert_near(Distance(c.U, fresh.U), 0, 1e-14);
    assert_int_equal(c.rates_calls, 2);
    CaseDestroy(&c);
    CaseDestroy(&fresh);
  }
}

/* As a program does that adds a source at one point between steps. The other ranks then still hold the solution's cached norm. */
static void OneRankMayChangeTheSolution(void **state)
{
  Case cases[] = {{AS_MODEL}, {AS_MODEL}};

  for (int alone = 0; alone < 2; alone++) {
    Case        *c = &cases[alone];
    PetscScalar *u;
    PetscReal    norm;

    CaseCreate(c, EXTRAPOLATE);
    Step(c, 2);
    assert_ok(VecNorm(c->U, NORM_1, &norm));
    if (!alone || c->first_cell == 0) {
      assert_ok(VecGetArray(c->U, &u));
      if (c->first_cell == 0) u[0] += 0.1;
      assert_ok(VecRestoreArray(c->U, &u));
    }
    Step(c, 2);
    assert_int_equal(c->rates_calls, 2);
  }
  assert_near(Distance(cases[0].U, cases[1].U), 0, 0);
  CaseDestroy(&cases[0]);
  CaseDestroy(&cases[1]);
}

static void ACheckpointContinuesBitForBit(void **state)
{
  const Case cases[] = {{AS_MODEL, .stiffness = 100}, {AS_TERMS}, {AS_IMEX, ALGEBRAIC}, {AS_IFUNCTION, HIDDEN}};

  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(cases); k++) {
    Case       c = cases[k], resumed = c;
    const Vec *saved, *loaded;
    PetscInt   count;

    CaseCreate(&c, EXTRAPOLATE);
    Step(&c, 3);
    CaseCreate(&resumed, EXTRAPOLATE);
    CopyPosition(&c, &resumed);
    assert_ok(TSMISDCGetHistory(c.ts, &count, &saved));
    assert_ok(TSMISDCGetHistory(resumed.ts, &count, &loaded));
    for (PetscInt i = 0; i < count; i++) assert_ok(VecCopy(saved[i], loaded[i]));
    assert_ok(TSMISDCResumeHistory(resumed.ts));
    (void)CaseSolve(&c);
    (void)CaseSolve(&resumed);
    assert_near(Distance(c.U, resumed.U), 0, 0);
    assert_int_equal(resumed.rates_calls, 0);
    CaseDestroy(&c);
    CaseDestroy(&resumed);
  }
}

static char calls[256];

static PetscErrorCode Record(TS ts, char letter)
{
  PetscInt node, sweep;

  PetscFunctionBeginUser;
  PetscCall(TSMISDCGetStage(ts, &node, &sweep, NULL));
  snprintf(calls + strlen(calls), sizeof(calls) - strlen(calls), "%c%d%d ", letter, (int)sweep, (int)node);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Before(TS ts, PetscReal t)
{
  return Record(ts, 'b');
}

static PetscErrorCode Hook(TS ts, PetscReal t, Vec U, void *ctx)
{
  return Record(ts, 'h');
}

static PetscErrorCode After(TS ts, PetscReal t, PetscInt stage, Vec *U)
{
  return Record(ts, 'a');
}

static void AModelIsCalledInOrderAndNoMoreThanNeeded(void **state)
{
  Case         c = {AS_MODEL};
  PetscScalar *u;
  Vec          R;

  CaseCreate(&c, "-ts_misdc_sweeps 2");
  assert_ok(TSMISDCAddPostStage(c.ts, Hook, NULL));
  assert_ok(TSSetPostStage(c.ts, After));
  assert_ok(TSSetPreStage(c.ts, Before));
  Step(&c, 1);
  assert_string_equal(calls, "b11 h11 a11 b12 h12 a12 b21 h21 a21 b22 h22 a22 ");
  assert_int_equal(c.terms_calls, 3 + 2 * 2 - 1);
  assert_ok(VecGetArray(c.U, &u)); /* as a careless monitor does */
  assert_ok(VecRestoreArray(c.U, &u));
  assert_ok(TSMISDCGetReactionTerm(c.ts, &R));
  Step(&c, 1);
  assert_int_equal(c.rates_calls, 1);
  CaseDestroy(&c);
}

static void EverySolverGivesTheSameAnswer(void **state)
{
  const char *const solvers[] = {"-misdc_reaction_snes_type newtonls", "-misdc_diffusion_pc_type bjacobi -misdc_diffusion_ksp_rtol 1e-12",
                                 "-misdc_diffusion_pc_type jacobi -misdc_diffusion_ksp_rtol 1e-12 -misdc_simd portable"};
  const PetscReal   reference = ErrorAfter((Case){AS_TERMS}, "", 4);

  for (size_t s = 0; s < PETSC_STATIC_ARRAY_LENGTH(solvers); s++) {
    assert_near(ErrorAfter((Case){AS_BAND}, solvers[s], 4), reference, 1e-10);
    assert_near(ErrorAfter((Case){AS_MODEL}, solvers[s], 4), reference, 1e-10);
  }
  assert_near(ErrorAfter((Case){AS_NAMED_REACTION, DIAGONAL}, "", 4), reference, 1e-10);
  assert_near(
      ErrorAfter((Case){AS_TERMS}, "-misdc_diffusion_pc_type mg -misdc_diffusion_pc_mg_levels 2 -misdc_diffusion_ksp_rtol 1e-12", 4),
      reference, 1e-10);
  assert_near(ErrorAfter((Case){AS_IMEX, COUPLED}, "", 4), ErrorAfter((Case){AS_IMEX}, "", 4), 1e-10);
}

static void TwoSteppersKeepTheirOwnOptions(void **state)
{
  const char *options = "-a_ts_type misdc -a_ts_adapt_type none -a_ts_misdc_sweeps 2 -a_misdc_reaction_snes_type newtonls "
                        "-b_ts_type misdc -b_ts_adapt_type none -b_ts_misdc_nodes 4 -b_misdc_diffusion_pc_type jacobi";
  Case        a = {AS_TERMS, .prefix = "a_"}, b = {AS_TERMS, .prefix = "b_"};
  PetscInt    sweeps, iterations;
  SNES        snes;
  SNESType    type;

  CaseCreate(&a, options);
  CaseCreate(&b, options);
  for (int n = 0; n < 3; n++) Step(&a, 1), Step(&b, 1);
  assert_ok(TSMISDCGetTotalSweeps(a.ts, &sweeps));
  assert_int_equal(sweeps, 3 * 2);
  assert_ok(TSGetKSPIterations(a.ts, &iterations));
  assert_int_equal(iterations, 3 * 2 * 2);
  assert_ok(TSGetSNESIterations(a.ts, &iterations));
  assert_true(iterations >= 3 * 2 * 2);
  assert_ok(TSMISDCGetTotalSweeps(b.ts, &sweeps));
  assert_int_equal(sweeps, 3 * 6);
  assert_ok(TSGetKSPIterations(b.ts, &iterations));
  assert_true(iterations > 3 * 6 * 3);
  assert_ok(TSMISDCGetReactionSNES(a.ts, &snes));
  assert_ok(SNESGetType(snes, &type));
  assert_string_equal(type, SNESNEWTONLS);
  CaseDestroy(&a);
  CaseDestroy(&b);
}

static void SettingsMayChangeDuringARun(void **state)
{
  Case c = {AS_TERMS};

  CaseCreate(&c, "");
  Step(&c, 1);
  assert_ok(TSMISDCSetNodes(c.ts, TS_MISDC_RADAU, 5));
  assert_ok(TSMISDCSetPredictor(c.ts, TS_MISDC_EXTRAPOLATE));
  assert_near(CaseSolve(&c), 0, 1e-6); /* the first step's error */
  CaseDestroy(&c);
}

/* The stepper must land on the constraint and stay there, not swing about it. */
static void InconsistentAlgebraicValuesAreRepaired(void **state)
{
  for (int way = AS_IFUNCTION; way <= AS_NAMED_REACTION; way++) {
    Case c = {(Interface)way, ALGEBRAIC};

    CaseCreate(&c, "");
    assert_ok(VecStrideSet(c.U, 1, 0.3));
    assert_near(CaseSolve(&c), 0, 1e-4);
    CaseDestroy(&c);
  }
}

static void AssertRefused(Case c, const char text[])
{
  CaseCreate(&c, "");
  assert_refused(TSStep(c.ts), text);
  assert_near(CaseErrorOf(&c, 0, c.U), 0, 0);
  CaseDestroy(&c);
}

static void WhatCannotBeDoneIsRefused(void **state)
{
  const PetscInt row_start[] = {0, 1, 2}, columns[] = {0, 0};
  Case           c = {AS_TERMS};

  AssertRefused((Case){AS_IMEX, VARYING}, "constant mass matrix");
  AssertRefused((Case){AS_IMEX, NONLINEAR}, "nonlinear in Udot");
  AssertRefused((Case){AS_NAMED_REACTION, COUPLED}, "must be diagonal");
  CaseCreate(&c, "");
  assert_refused(TSMISDCSetNodes(c.ts, TS_MISDC_LOBATTO, 10), "from 2 to 9, not 10");
  assert_refused(TSMISDCSetSweeps(c.ts, 0), "must be positive");
  assert_refused(TSMISDCSetSweepTolerance(c.ts, -1, 5), "not -1");
  assert_refused(TSMISDCSetReactionPattern(c.ts, 2, row_start, columns), "Row 1");
  c.interface = AS_IFUNCTION;
  CaseGiveEquation(&c);
  assert_refused(TSSetUp(c.ts), "given twice");
  assert_ok(TSSetEquationType(c.ts, TS_EQ_DAE_IMPLICIT_INDEX3));
  assert_refused(TSSetUp(c.ts), "index 2 or higher");
  CaseDestroy(&c);
}

TEST_MAIN(cmocka_unit_test(DenseOutputHasTheMethodsOrder), cmocka_unit_test(InterpolationLeavesTheRunAlone),
          cmocka_unit_test(HistoryIsDroppedWhenItIsStale), cmocka_unit_test(OneRankMayChangeTheSolution),
          cmocka_unit_test(ACheckpointContinuesBitForBit), cmocka_unit_test(AModelIsCalledInOrderAndNoMoreThanNeeded),
          cmocka_unit_test(EverySolverGivesTheSameAnswer), cmocka_unit_test(TwoSteppersKeepTheirOwnOptions),
          cmocka_unit_test(SettingsMayChangeDuringARun), cmocka_unit_test(InconsistentAlgebraicValuesAreRepaired),
          cmocka_unit_test(WhatCannotBeDoneIsRefused))
