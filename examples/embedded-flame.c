static char help[] = "A hydrogen flame inside a program of your own, with a monitor and a post-stage hook.\n";

#include <misdcflame.h>

typedef struct {
  MISDCFlame flame;
  PetscInt   radical, stages;
  PetscReal  peak; /* of the radical's partial density, over all stages */
} Watch;

/* It runs after the flame's own hook, and does not replace it. */
static PetscErrorCode WatchStage(TS ts, PetscReal t, PetscInt node, Vec *states)
{
  Watch    *watch;
  PetscReal peak;

  PetscFunctionBeginUser;
  PetscCall(TSGetApplicationContext(ts, &watch));
  PetscCall(VecStrideMax(states[node], watch->radical, NULL, &peak));
  watch->peak = PetscMax(watch->peak, peak);
  watch->stages++;
  PetscFunctionReturn(0);
}

static PetscErrorCode PrintProgress(TS ts, PetscInt step, PetscReal t, Vec state, void *ctx)
{
  Watch    *watch = ctx;
  PetscReal speed, position;

  PetscFunctionBeginUser;
  if (step % 50) PetscFunctionReturn(0);
  PetscCall(MISDCFlameGetSpeed(watch->flame, &speed, NULL));
  PetscCall(MISDCFlameGetStructure(watch->flame, NULL, NULL, &position));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "t = %.4f ms: speed %.4f m/s, front at %.4f mm\n", 1e3 * t, speed, 1e3 * position));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  Watch    watch = {0};
  MISDCGas gas;
  TS       ts;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(MISDCFlameCreate(PETSC_COMM_WORLD, &watch.flame));
  PetscCall(MISDCFlameGetGas(watch.flame, &gas));
  PetscCall(MISDCGasSetFiles(gas, "hydrogen.yaml", NULL, NULL));
  PetscCall(MISDCFlameSetEquivalenceRatio(watch.flame, "H2", NULL, 0.5));
  PetscCall(MISDCFlameSetInletVelocity(watch.flame, 0.1));

  PetscCall(MISDCFlameGetTS(watch.flame, &ts));
  PetscCall(TSSetMaxTime(ts, 1e-3));
  PetscCall(TSSetApplicationContext(ts, &watch));
  PetscCall(TSSetPostStage(ts, WatchStage));
  PetscCall(TSMonitorSet(ts, PrintProgress, &watch, NULL));
  PetscCall(MISDCFlameSetFromOptions(watch.flame));

  PetscCall(MISDCFlameSetUp(watch.flame));
  PetscCall(MISDCGasFindSpecies(gas, "HO2", &watch.radical));
  PetscCall(MISDCFlameSolve(watch.flame));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "HO2 peaked at %.4e kg/m3 in %" PetscInt_FMT " stages\n", watch.peak, watch.stages));
  PetscCall(MISDCFlameDestroy(&watch.flame));
  PetscCall(PetscFinalize());
  return 0;
}
