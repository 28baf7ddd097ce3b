#include <misdcflame.h>
#include <signal.h>
#include "support/testing.h"

#define SIGNAL_STEP 3

/* Counts the steps, and sends the last rank alone a signal. */
static PetscErrorCode CountAndSignal(TS ts)
{
  PetscInt   *count;
  PetscMPIInt rank, size;

  PetscFunctionBegin;
  PetscCall(TSGetApplicationContext(ts, &count));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  if (++*count == SIGNAL_STEP && rank == size - 1) (void)raise(SIGINT);
  PetscFunctionReturn(0);
}

static void ASignalEndsItsOwnStepAndTheUsersHookLivesOn(void **state)
{
  MISDCFlame flame;
  TS         ts;
  PetscInt   count = 0, steps;

  assert_ok(PetscOptionsInsertString(NULL, "-flame_case hydrogen -flame_catch_signals -ts_max_steps 8"));
  assert_ok(MISDCFlameCreate(PETSC_COMM_WORLD, &flame));
  assert_ok(MISDCFlameSetFromOptions(flame));
  assert_ok(MISDCFlameGetTS(flame, &ts));
  assert_ok(TSSetApplicationContext(ts, &count));
  assert_ok(TSSetPostStep(ts, CountAndSignal));

  assert_refused(MISDCFlameSolve(flame), "Stopped by SIGINT");
  assert_ok(TSGetStepNumber(ts, &steps));
  assert_int_equal(steps, SIGNAL_STEP);

  assert_ok(MISDCFlameSolve(flame));
  assert_int_equal(count, 8);
  assert_ok(MISDCFlameDestroy(&flame));
}

TEST_MAIN(cmocka_unit_test(ASignalEndsItsOwnStepAndTheUsersHookLivesOn))
