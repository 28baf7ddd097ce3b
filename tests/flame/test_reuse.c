/* One flame object that solves one problem after another. */
#include <misdcflame.h>
#include "support/testing.h"

static void SetUp(MISDCFlame flame, PetscReal pressure, PetscReal *end, PetscReal *floor)
{
  TS ts;

  assert_ok(MISDCFlameSetConditions(flame, 300, pressure));
  assert_ok(MISDCFlameSetUp(flame));
  assert_ok(MISDCFlameGetTS(flame, &ts));
  assert_ok(TSGetMaxTime(ts, end));
  assert_ok(TSMISDCGetSweepFloor(ts, floor));
}

static MISDCFlame CreateHydrogenFlame(void)
{
  MISDCFlame flame;
  MISDCGas   gas;

  assert_ok(MISDCFlameCreate(PETSC_COMM_WORLD, &flame));
  assert_ok(MISDCFlameGetGas(flame, &gas));
  assert_ok(MISDCGasSetFiles(gas, "hydrogen.yaml", NULL, NULL));
  assert_ok(MISDCFlameSetEquivalenceRatio(flame, "H2", NULL, 0.6));
  return flame;
}

static void ChoosesAnewForANewProblem(void **state)
{
  MISDCFlame used = CreateHydrogenFlame(), fresh = CreateHydrogenFlame();
  PetscReal  ends[2], floors[2];

  SetUp(used, 1e5, &ends[0], &floors[0]);
  SetUp(used, 3e5, &ends[0], &floors[0]);
  SetUp(fresh, 3e5, &ends[1], &floors[1]);
  assert_near(ends[0], ends[1], 0.02 * ends[1]);
  assert_near(floors[0], floors[1], 1e-12 * floors[1]);
  assert_ok(MISDCFlameDestroy(&used));
  assert_ok(MISDCFlameDestroy(&fresh));
}

TEST_MAIN(cmocka_unit_test(ChoosesAnewForANewProblem))
