/* misdc-flame: a MISDCFlame, set up from options. */
#include <misdcflame.h>
#include <signal.h>
#include "cli/program.h"

static const char help[] = "misdc-flame: a premixed flame in one dimension, steady or transient. Units are SI.\n"
                           "  misdc-flame -flame_case hydrogen -flame_output hydrogen.h5\n"
                           "  misdc-flame -gas_mechanism gri30.yaml -flame_fuel CH4 -flame_phi 1 -flame_steady\n"
                           "  mpiexec -n 2 misdc-flame -flame_restart hydrogen.h5 -ts_max_time 5e-3\n"
                           "\n"
                           "Gas      -flame_case hydrogen|methane|dme   the paper's flames, as defaults\n"
                           "         -gas_mechanism FILE                CHEMKIN or Cantera YAML\n"
                           "         -gas_thermo FILE  -gas_transport FILE  -gas_phase NAME\n"
                           "Inlet    -flame_fuel CH4  -flame_phi 1  [-flame_oxidizer O2:1,N2:3.76], or\n"
                           "         -flame_mole_fractions H2:2,O2:1  or  -flame_mass_fractions LIST\n"
                           "         -flame_temperature 300  -flame_pressure 101325  -flame_inlet_velocity U\n"
                           "         -flame_inlet_table FILE.csv        an inlet that varies in time\n"
                           "Grid     -flame_length L  -da_grid_x CELLS  chosen for the flame if left out\n"
                           "Model    -flame_flux_basis mole|mass  -flame_closure velocity|SPECIES\n"
                           "         -flame_soret  -flame_delta_chi 0\n"
                           "Steady   -flame_steady  -flame_speed_rtol 1e-3  -flame_steady_monitor\n"
                           "         -flame_sweep phi|temperature|pressure  -flame_sweep_output FILE.csv\n"
                           "         -flame_sweep_range FIRST,LAST,COUNT  or  -flame_sweep_values A,B,...\n"
                           "         -flame_sensitivity FILE.csv        of the speed to each reaction\n"
                           "Time     -ts_max_time T  -ts_max_steps N  -flame_cfl X  or  -ts_dt DT\n"
                           "         -ts_misdc_sweeps K  or  -ts_misdc_sweep_rtol R  -ts_misdc_max_sweeps K\n"
                           "Solvers  -misdc_reaction_snes_type batch  -misdc_diffusion_pc_type banded\n"
                           "Start    -flame_initial FILE.h5|FILE.csv    from a last frame or a profile\n"
                           "         -flame_restart FILE.h5             go on, with that run's settings\n"
                           "Output   -flame_output FILE.h5|FILE.csv  -flame_output_interval DT\n"
                           "         -flame_summary FILE.json  -flame_checkpoint_seconds 30\n"
                           "         -flame_monitor 0  -flame_catch_signals 0  -flame_view\n"
                           "\n"
                           "-help all, beside a run's options, lists PETSc's too. See docs/options.md.\n";

/* Known beside those of the help, for the nearest name to a mistyped one. */
static const char *const further_options[] = {
    "-ts_misdc_nodes", "-ts_misdc_node_type", "-ts_misdc_weights",         "-ts_misdc_predictor", "-ts_misdc_monitor", "-ts_monitor",
    "-ts_view",        "-ts_time_step",       "-misdc_diffusion_ksp_type", "-misdc_simd",         "-log_view",         NULL};

static PetscErrorCode SwitchOn(const char option[])
{
  PetscBool given;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsHasName(NULL, NULL, option, &given));
  if (!given) PetscCall(PetscOptionsSetValue(NULL, option, "1"));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The TS's solvers would list their options only at set-up, which the help does not reach. */
static PetscErrorCode ListSolverOptions(MISDCFlame flame)
{
  TS   ts;
  SNES snes;
  KSP  ksp;

  PetscFunctionBeginUser;
  PetscCall(MISDCFlameGetTS(flame, &ts));
  PetscCall(TSMISDCGetReactionSNES(ts, &snes));
  PetscCall(SNESSetFromOptions(snes));
  PetscCall(TSMISDCGetDiffusionKSP(ts, &ksp));
  PetscCall(KSPSetFromOptions(ksp));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Run(void)
{
  MISDCFlame flame;
  PetscBool  help_only;

  PetscFunctionBeginUser;
  /* Until the steps begin there is nothing to save, and PETSc would answer this with a crash report. */
  (void)signal(SIGTERM, SIG_DFL);
  PetscCall(SwitchOn("-flame_monitor"));
  PetscCall(SwitchOn("-flame_catch_signals"));
  PetscCall(MISDCFlameCreate(PETSC_COMM_WORLD, &flame));
  PetscCall(MISDCFlameSetFromOptions(flame));
  PetscCall(ProgramCheckOptions());
  PetscCall(PetscOptionsHasHelp(NULL, &help_only));
  if (help_only) PetscCall(ListSolverOptions(flame));
  else PetscCall(MISDCFlameSolve(flame));
  PetscCall(MISDCFlameDestroy(&flame));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  static const Program program = {"misdc-flame", help, further_options, Run};

  return ProgramMain(&program, argc, argv);
}
