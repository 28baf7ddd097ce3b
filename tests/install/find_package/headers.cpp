// A function of each public header, from C++: the link fails if one lacks C linkage.
#include <misdcflame.h>
#include <misdcgas.h>
#include <petscmisdc.h>

int main(int argc, char **argv)
{
  MISDCFlame flame;
  MISDCGas   gas;
  PetscInt   species, reactions;

  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  PetscCall(MISDCInitializePackage());
  PetscCall(MISDCFlameCreate(PETSC_COMM_WORLD, &flame));
  PetscCall(MISDCFlameGetGas(flame, &gas));
  PetscCall(MISDCGasSetFiles(gas, "gri30.yaml", nullptr, nullptr));
  PetscCall(MISDCGasSetUp(gas));
  PetscCall(MISDCGasGetSizes(gas, &species, &reactions));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%" PetscInt_FMT " %" PetscInt_FMT "\n", species, reactions));
  PetscCall(MISDCFlameDestroy(&flame));
  PetscCall(PetscFinalize());
  return 0;
}
