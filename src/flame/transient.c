/* The memory of a transient flame, and its inlet in time. */
#include "flame/transient.h"

PetscErrorCode FlameTransientCreate(MISDCFlame flame)
{
  const Grid    *grid = &flame->fields.grid;
  const PetscInt nf   = flame->model.nfields;
  FlameTransient transient;

  PetscFunctionBegin;
  PetscCall(PetscNew(&flame->transient));
  transient             = flame->transient;
  transient->inlet_time = PETSC_MIN_REAL;
  PetscCall(PetscCalloc4(nf, &transient->inlet.Y, grid->count, &transient->mean_delta_chi, nf, &transient->corrective_inflow, grid->count,
                         &transient->branch));
  PetscCall(FieldCreateView(grid, nf, &transient->view));
  PetscCall(FieldCreate(grid, nf, &transient->centre_rates));
  PetscCall(AlignedAllocate(sizeof(PetscReal) * 3 * nf * MISDC_LANES, &transient->blocks));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DestroyNodes(FlameTransient transient)
{
  PetscFunctionBegin;
  for (PetscInt m = 0; m < transient->nnodes; m++) {
    PetscCall(FieldDestroy(&transient->nodes[m].ratios));
    PetscCall(FieldDestroy(&transient->nodes[m].delta_chi));
    PetscCall(PetscFree2(transient->nodes[m].face_diffusivity, transient->nodes[m].guess));
  }
  PetscCall(PetscFree(transient->nodes));
  transient->nnodes = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameTransientDestroy(FlameTransient *address)
{
  FlameTransient transient = *address;

  PetscFunctionBegin;
  if (!transient) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DestroyNodes(transient));
  PetscCall(PetscFree4(transient->inlet.Y, transient->mean_delta_chi, transient->corrective_inflow, transient->branch));
  PetscCall(PetscFree2(transient->row_start, transient->columns));
  PetscCall(FieldDestroy(&transient->view));
  PetscCall(FieldDestroy(&transient->centre_rates));
  PetscCall(AlignedFree(&transient->blocks));
  PetscCall(PetscFree(*address));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* It allocates only when the TS's count of nodes is new. */
static PetscErrorCode MatchNodes(MISDCFlame flame)
{
  const Grid     *grid      = &flame->fields.grid;
  const size_t    nf        = flame->model.nfields;
  FlameTransient  transient = flame->transient;
  TSMISDCNodeType type;
  PetscInt        nnodes;

  PetscFunctionBegin;
  PetscCall(TSMISDCGetNodes(flame->ts, &type, &nnodes));
  if (type != TS_MISDC_RADAU) nnodes--;
  if (nnodes == transient->nnodes) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DestroyNodes(transient));
  PetscCall(PetscCalloc1(nnodes, &transient->nodes));
  transient->nnodes = nnodes;
  for (FlameNode *node = transient->nodes; node < transient->nodes + nnodes; node++) {
    PetscCall(FieldCreate(grid, flame->model.nfields, &node->ratios));
    PetscCall(FieldCreate(grid, 1, &node->delta_chi));
    PetscCall(PetscMalloc2((grid->count + 1) * nf, &node->face_diffusivity, grid->count * nf, &node->guess));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameGetNode(MISDCFlame flame, FlameNode **node, PetscInt *sweep)
{
  PetscInt m;

  PetscFunctionBegin;
  PetscCall(TSMISDCGetStage(flame->ts, &m, sweep, NULL));
  if (m == 0) PetscCall(MatchNodes(flame));
  *node = m > 0 ? &flame->transient->nodes[m - 1] : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CallInletFunction(MISDCFlame flame, PetscReal t, FlameInlet *inlet)
{
  const MPI_Comm comm = PetscObjectComm((PetscObject)flame);
  const PetscInt ns   = flame->model.nspecies;
  PetscReal      sum  = 0;

  PetscFunctionBegin;
  inlet->velocity    = flame->inlet.velocity;
  inlet->temperature = flame->inlet.temperature;
  PetscCall(PetscArraycpy(inlet->Y, flame->inlet.Y, ns));
  PetscCall(flame->settings.inlet_function(flame, t, &inlet->velocity, &inlet->temperature, inlet->Y, flame->settings.inlet_ctx));
  PetscCheck(inlet->velocity >= 0 && inlet->velocity <= FLAME_MAX_VELOCITY, comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The inlet velocity at t = %g s is %g m/s, outside 0 to %g", (double)t, (double)inlet->velocity, FLAME_MAX_VELOCITY);
  PetscCheck(inlet->temperature >= FLAME_MIN_TEMPERATURE && inlet->temperature <= FLAME_MAX_TEMPERATURE, comm, PETSC_ERR_ARG_OUTOFRANGE,
             "The inlet temperature at t = %g s is %g K, outside %g to %g", (double)t, (double)inlet->temperature, FLAME_MIN_TEMPERATURE,
             FLAME_MAX_TEMPERATURE);
  for (PetscInt k = 0; k < ns; k++) {
    PetscCheck(inlet->Y[k] >= 0, comm, PETSC_ERR_ARG_OUTOFRANGE, "The inlet's mass fraction of %s at t = %g s is %g",
               flame->model.mechanism->species[k].name, (double)t, (double)inlet->Y[k]);
    sum += inlet->Y[k];
  }
  PetscCheck(sum > 0 && !PetscIsInfReal(sum), comm, PETSC_ERR_ARG_OUTOFRANGE, "The inlet's mass fractions at t = %g s add up to %g",
             (double)t, (double)sum);
  for (PetscInt k = 0; k < ns; k++) inlet->Y[k] /= sum;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameSetTime(MISDCFlame flame, PetscReal t)
{
  FlameTransient transient = flame->transient;

  PetscFunctionBegin;
  if (t == transient->inlet_time) PetscFunctionReturn(PETSC_SUCCESS);
  if (flame->settings.inlet_function && !flame->settings.steady) {
    PetscCall(CallInletFunction(flame, t, &transient->inlet));
    FlameFieldsSetInlet(&flame->fields, &transient->inlet);
  } else {
    FlameFieldsSetInlet(&flame->fields, &flame->inlet);
  }
  transient->inlet_time = t;
  transient->state_id   = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}
