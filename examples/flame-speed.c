static char help[] = "The speed of a methane flame, the reaction that matters most to it, and its change with the mixture.\n";

#include <misdcflame.h>

static PetscErrorCode PrintKeyReaction(MISDCFlame flame, MISDCGas gas)
{
  PetscReal  *sensitivities;
  PetscInt    nreactions, key = 0;
  const char *equation;

  PetscFunctionBeginUser;
  PetscCall(MISDCGasGetSizes(gas, NULL, &nreactions));
  PetscCall(PetscMalloc1(nreactions, &sensitivities));
  PetscCall(MISDCFlameComputeSensitivities(flame, sensitivities));
  for (PetscInt r = 1; r < nreactions; r++)
    if (PetscAbsReal(sensitivities[r]) > PetscAbsReal(sensitivities[key])) key = r;
  PetscCall(MISDCGasGetReaction(gas, key, &equation));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "most sensitive to %s: %.3f\n", equation, sensitivities[key]));
  PetscCall(PetscFree(sensitivities));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  const PetscReal phi[] = {0.8, 1, 1.2};
  PetscReal       speed, error, speeds[3];
  MISDCFlame      flame;
  MISDCGas        gas;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(MISDCFlameCreate(PETSC_COMM_WORLD, &flame));
  PetscCall(MISDCFlameGetGas(flame, &gas));
  PetscCall(MISDCGasSetFiles(gas, "gri30.yaml", NULL, NULL));
  PetscCall(MISDCFlameSetEquivalenceRatio(flame, "CH4", NULL, 1));
  PetscCall(MISDCFlameSetSteady(flame, PETSC_TRUE, 1e-3));
  PetscCall(MISDCFlameSetFromOptions(flame));

  PetscCall(MISDCFlameSolve(flame));
  PetscCall(MISDCFlameGetSpeed(flame, &speed, &error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "speed %.5f +- %.0e m/s\n", speed, error));
  PetscCall(PrintKeyReaction(flame, gas));

  PetscCall(MISDCFlameSweep(flame, "phi", 3, phi, speeds, NULL));
  for (int i = 0; i < 3; i++) PetscCall(PetscPrintf(PETSC_COMM_WORLD, "phi %.1f: %.5f m/s\n", phi[i], speeds[i]));
  PetscCall(MISDCFlameDestroy(&flame));
  PetscCall(PetscFinalize());
  return 0;
}
