static const char help[] = "A lean hydrogen flame's response to an oscillating equivalence ratio.\n"
                           "  -frequency 50 (Hz)  -amplitude 0.05 (of the mean)  -periods 3, and the options of misdc-flame\n\n";

#include <misdcflame.h>

typedef struct {
  MISDCFlame flame;
  PetscInt   fuel;
  PetscReal  frequency, amplitude;
  PetscReal  from, last_time, mean, in_phase, quadrature; /* Fourier sums of the speed, from the time `from` on */
} Forcing;

/* Y comes in as the mean mixture, and is normalised afterwards: so scaling the fuel scales the equivalence ratio. */
static PetscErrorCode Inlet(MISDCFlame flame, PetscReal t, PetscReal *velocity, PetscReal *temperature, PetscReal Y[], void *ctx)
{
  const Forcing *forcing = ctx;

  PetscFunctionBeginUser;
  Y[forcing->fuel] *= 1 + forcing->amplitude * PetscSinReal(2 * PETSC_PI * forcing->frequency * t);
  PetscFunctionReturn(0);
}

static PetscErrorCode AddSpeed(TS ts, PetscInt step, PetscReal t, Vec state, void *ctx)
{
  Forcing        *forcing = ctx;
  const PetscReal weight  = forcing->frequency * (t - PetscMax(forcing->last_time, forcing->from));
  const PetscReal angle   = 2 * PETSC_PI * forcing->frequency * t;
  PetscReal       speed;

  PetscFunctionBeginUser;
  forcing->last_time = t;
  if (weight <= 0) PetscFunctionReturn(0);
  PetscCall(MISDCFlameGetSpeed(forcing->flame, &speed, NULL));
  forcing->mean += weight * speed;
  forcing->in_phase += 2 * weight * speed * PetscSinReal(angle);
  forcing->quadrature += 2 * weight * speed * PetscCosReal(angle);
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  Forcing  forcing = {.frequency = 50, .amplitude = 0.05};
  PetscInt periods = 3;
  MISDCGas gas;
  TS       ts;

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-frequency", &forcing.frequency, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-amplitude", &forcing.amplitude, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-periods", &periods, NULL));
  PetscCheck(forcing.frequency > 0 && forcing.amplitude > 0 && forcing.amplitude < 1 && periods > 0, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT,
             "-frequency and -periods must be positive, and -amplitude between 0 and 1");
  forcing.from = (periods - 1) / forcing.frequency;

  /* The grid, the inlet velocity and the first state come from the steady flame of the mean mixture. */
  PetscCall(MISDCFlameCreate(PETSC_COMM_WORLD, &forcing.flame));
  PetscCall(MISDCFlameGetGas(forcing.flame, &gas));
  PetscCall(MISDCFlameGetTS(forcing.flame, &ts));
  PetscCall(MISDCGasSetFiles(gas, "hydrogen.yaml", NULL, NULL));
  PetscCall(MISDCFlameSetEquivalenceRatio(forcing.flame, "H2", NULL, 0.4));
  PetscCall(MISDCFlameSetInletFunction(forcing.flame, Inlet, &forcing));
  PetscCall(TSSetMaxTime(ts, periods / forcing.frequency));
  PetscCall(TSMonitorSet(ts, AddSpeed, &forcing, NULL));
  PetscCall(MISDCFlameSetFromOptions(forcing.flame));
  PetscCall(MISDCGasSetUp(gas));
  PetscCall(MISDCGasFindSpecies(gas, "H2", &forcing.fuel));
  PetscCheck(forcing.fuel >= 0, PETSC_COMM_WORLD, PETSC_ERR_USER_INPUT, "The mechanism has no H2");
  PetscCall(MISDCFlameSolve(forcing.flame));

  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "At %.6g Hz: mean speed %.4f m/s, gain %.3f, phase %.0f degrees\n", forcing.frequency,
                        forcing.mean, hypot(forcing.in_phase, forcing.quadrature) / forcing.mean / forcing.amplitude,
                        atan2(forcing.quadrature, forcing.in_phase) * 180 / PETSC_PI));
  PetscCall(MISDCFlameDestroy(&forcing.flame));
  PetscCall(PetscFinalize());
  return 0;
}
