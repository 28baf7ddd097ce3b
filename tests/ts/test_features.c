/* What a program gets from PETSc with any TS type: events, time spans, final times, reuse and convergence estimates. */
#include <petscconvest.h>
#include <petscds.h>
#include "ts/manufactured.h"

/* The first entry, which the first rank owns, is 1 + sin(2t) / 2. */
static PetscErrorCode Threshold(TS ts, PetscReal t, Vec U, PetscScalar value[], void *ctx)
{
  const PetscScalar *u;

  PetscFunctionBeginUser;
  PetscCall(VecGetArrayRead(U, &u));
  value[0] = PetscGlobalRank == 0 ? u[0] - 1.25 : 1;
  PetscCall(VecRestoreArrayRead(U, &u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void AnEventIsLocated(void **state)
{
  for (int way = AS_TERMS; way <= AS_NAMED_REACTION; way++) {
    Case              c         = {(Interface)way};
    PetscInt          direction = 1;
    PetscBool         terminate = PETSC_TRUE;
    TSConvergedReason reason;
    PetscReal         t;

    CaseCreate(&c, "-ts_dt 0.05 -ts_misdc_predictor extrapolate -ts_event_tol 1e-10");
    assert_ok(TSSetEventHandler(c.ts, 1, &direction, &terminate, Threshold, NULL, NULL));
    assert_near(CaseSolve(&c), 0, 1e-6); /* the error of such steps */
    assert_ok(TSGetConvergedReason(c.ts, &reason));
    assert_int_equal(reason, TS_CONVERGED_EVENT);
    assert_ok(TSGetSolveTime(c.ts, &t));
    assert_near(t, PETSC_PI / 12, 1e-6);
    CaseDestroy(&c);
  }
}

#define CONTROLLED "-ts_adapt_type basic -ts_rtol 1e-7 -ts_atol 1e-7"

static void ATimeSpanGetsItsSolutions(void **state)
{
  PetscReal times[] = {0, 0.013, 0.4, 0.41, 0.7};
  Case      c       = {AS_TERMS};
  PetscInt  count;
  Vec      *solutions;

  CaseCreate(&c, CONTROLLED);
  assert_ok(TSSetTimeSpan(c.ts, 5, times));
  (void)CaseSolve(&c);
  assert_ok(TSGetEvaluationSolutions(c.ts, &count, NULL, &solutions));
  assert_int_equal(count, 5);
  for (int k = 0; k < 5; k++) assert_near(CaseErrorOf(&c, times[k], solutions[k]), 0, 20 * 1e-7);
  CaseDestroy(&c);
}

static void TheFinalTimeMayBeInterpolated(void **state)
{
  const Case cases[] = {{AS_TERMS, .stiffness = 1e5}, {AS_MODEL}, {AS_IMEX, COUPLED}, {AS_IFUNCTION, ALGEBRAIC}};

  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(cases); k++) {
    Case c = cases[k];

    CaseCreate(&c, CONTROLLED " -ts_exact_final_time interpolate -ts_max_time 0.3");
    assert_ok(TSSolve(c.ts, c.U));
    assert_near(CaseErrorOf(&c, 0.3, c.U), 0, 20 * 1e-7);
    CaseDestroy(&c);
  }
}

static void ASecondSolveRepeatsTheFirst(void **state)
{
  for (int way = AS_TERMS; way <= AS_NAMED_REACTION; way++) {
    Case      c = {(Interface)way};
    PetscReal errors[3];

    CaseCreate(&c, "-ts_max_time 0.3 -ts_misdc_predictor extrapolate");
    for (int run = 0; run < 3; run++) {
      if (run == 2) assert_ok(TSSetType(c.ts, TSBEULER));
      if (run == 2) assert_ok(TSSetFromOptions(c.ts));
      assert_ok(CaseExact(&c, 0, c.U));
      assert_ok(TSSetTime(c.ts, 0));
      assert_ok(TSSetStepNumber(c.ts, 0));
      assert_ok(TSSetTimeStep(c.ts, 0.1));
      errors[run] = CaseSolve(&c);
      assert_near(errors[run], errors[0], 1e-12);
    }
    CaseDestroy(&c);
  }
}

/* u' = -u^2, whose solution from 1 is 1 / (1 + t) */
static PetscErrorCode Decay(TS ts, PetscReal t, Vec U, Vec F, void *context)
{
  PetscFunctionBeginUser;
  PetscCall(VecPointwiseMult(F, U, U));
  PetscCall(VecScale(F, -1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Start(TS ts, Vec U)
{
  return VecSet(U, 1);
}

static PetscErrorCode Error(TS ts, Vec U, Vec E)
{
  PetscReal t;

  PetscFunctionBeginUser;
  PetscCall(TSGetTime(ts, &t));
  PetscCall(VecSet(E, 1 / (1 + t)));
  PetscCall(VecAXPY(E, -1, U));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Newer estimators insist on an exact solution in a PetscDS, also where the TS computes the error. A DMDA cannot have one. */
static PetscErrorCode Unused(PetscInt dim, PetscReal t, const PetscReal x[], PetscInt count, PetscScalar u[], void *context)
{
  return PETSC_ERR_SUP;
}

/* This is what -ts_convergence_estimate runs. */
static void PetscEstimatesTheOrder(void **state)
{
  TS           ts;
  DM           dm;
  Vec          U;
  PetscDS      ds;
  PetscConvEst estimator;
  PetscReal    rate;

  assert_ok(PetscOptionsInsertString(NULL, "-ts_type misdc -ts_adapt_type none -ts_max_time 1 -ts_max_steps 20 -convest_num_refine 2"));
  assert_ok(VecCreateMPI(PETSC_COMM_WORLD, 1, PETSC_DETERMINE, &U));
  assert_ok(TSCreate(PETSC_COMM_WORLD, &ts));
  assert_ok(TSSetRHSFunction(ts, NULL, Decay, NULL));
  assert_ok(TSSetSolution(ts, U));
  assert_ok(TSSetTimeStep(ts, 0.05));
  assert_ok(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
  assert_ok(TSSetFromOptions(ts));
  assert_ok(TSSetComputeInitialCondition(ts, Start));
  assert_ok(TSSetComputeExactError(ts, Error));
  assert_ok(TSGetDM(ts, &dm));
  assert_ok(DMSetDimension(dm, 1));
  assert_ok(DMSetNumFields(dm, 1));
  assert_ok(DMClearDS(dm));
  assert_ok(DMCreateDS(dm));
  assert_ok(DMGetDS(dm, &ds));
  assert_ok(PetscDSSetExactSolution(ds, 0, Unused, NULL));
  assert_ok(PetscConvEstCreate(PETSC_COMM_WORLD, &estimator));
  assert_ok(PetscConvEstUseTS(estimator, PETSC_TRUE));
  assert_ok(PetscConvEstSetSolver(estimator, (PetscObject)ts));
  assert_ok(PetscConvEstSetFromOptions(estimator));
  assert_ok(PetscConvEstSetUp(estimator));
  assert_ok(PetscConvEstGetConvRate(estimator, &rate));
  assert_near(rate, 4, 0.3);
  assert_ok(PetscConvEstDestroy(&estimator));
  assert_ok(TSDestroy(&ts));
  assert_ok(VecDestroy(&U));
  ClearOptions();
}

TEST_MAIN(cmocka_unit_test(AnEventIsLocated), cmocka_unit_test(ATimeSpanGetsItsSolutions), cmocka_unit_test(TheFinalTimeMayBeInterpolated),
          cmocka_unit_test(ASecondSolveRepeatsTheFirst), cmocka_unit_test(PetscEstimatesTheOrder))
