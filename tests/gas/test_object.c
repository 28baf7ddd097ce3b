/* MISDCGas as a caller of the library meets it. */
#include <misdcgas.h>
#include "support/testing.h"

#define HYDROGEN SOURCE_DIR "/share/mechanisms/hydrogen.yaml"

static void SetUpMayBeTriedAgain(void **state)
{
  const char *phase, *equation;
  MISDCGas    gas;
  PetscInt    nspecies, nreactions;

  assert_ok(MISDCGasCreate(PETSC_COMM_WORLD, &gas));
  assert_ok(MISDCGasSetFiles(gas, HYDROGEN, NULL, NULL));
  assert_ok(MISDCGasSetPhase(gas, "air"));
  assert_refused(MISDCGasSetUp(gas), "no phase is named 'air'");
  assert_refused(MISDCGasGetSizes(gas, &nspecies, NULL), "Call MISDCGasSetUp() first");
  assert_refused(MISDCGasComputeRates(gas, 0, NULL, NULL, NULL, NULL), "Call MISDCGasSetUp() first");

  assert_ok(MISDCGasSetPhase(gas, "hydrogen"));
  assert_ok(MISDCGasSetUp(gas));
  assert_ok(MISDCGasGetSizes(gas, &nspecies, &nreactions));
  assert_int_equal(nspecies, 9);
  assert_int_equal(nreactions, 27);
  assert_refused(MISDCGasGetReaction(gas, nreactions, &equation), "not in [0, 27)");

  assert_refused(MISDCGasSetPhase(gas, "air"), "create another");
  assert_ok(MISDCGasGetPhase(gas, &phase));
  assert_string_equal(phase, "hydrogen");
  assert_ok(MISDCGasDestroy(&gas));
}

TEST_MAIN(cmocka_unit_test(SetUpMayBeTriedAgain))
