/* Advection and diffusion at a node, and the volume-discrepancy correction delta chi that enters the velocity. */
#include "flame/transient.h"

/* The fields borrow U's array, so the caller holds it. */
static PetscErrorCode SetState(MISDCFlame flame, PetscReal t, Vec U, const PetscScalar state[])
{
  FlameTransient   transient = flame->transient;
  PetscObjectId    id;
  PetscObjectState version;

  PetscFunctionBegin;
  PetscCall(FlameSetTime(flame, t));
  PetscCall(PetscObjectGetId((PetscObject)U, &id));
  PetscCall(PetscObjectStateGet((PetscObject)U, &version));
  if (id == transient->state_id && version == transient->state_version && state == flame->fields.state.cells) {
    /* A neighbour whose stage has failed has a new state, and waits for these ghosts. */
    PetscCall(FieldExchange(&flame->fields.grid, &flame->fields.state));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(PetscLogEventBegin(FlameEvents.state, flame, 0, 0, 0));
  PetscCall(FlameFieldsSetState(&flame->fields, state));
  PetscCall(PetscLogEventEnd(FlameEvents.state, flame, 0, 0, 0));
  transient->state_id      = id;
  transient->state_version = version;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The post-stage hook. The factor 2 is there because the correction grows linearly from zero over the substep. */
static PetscErrorCode CorrectVolume(TS ts, PetscReal t, Vec U, void *ctx)
{
  MISDCFlame         flame = ctx;
  const PetscReal    p0    = flame->model.pressure;
  const PetscScalar *state;
  FlameNode         *node;
  PetscReal          substep;

  PetscFunctionBegin;
  PetscCall(FlameGetNode(flame, &node, NULL));
  PetscCall(TSMISDCGetStage(ts, NULL, NULL, &substep));
  PetscCall(VecGetArrayRead(U, &state));
  PetscCall(SetState(flame, t, U, state));
  PetscCall(VecRestoreArrayRead(U, &state));
  if (!flame->settings.delta_chi) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < node->delta_chi.count; i++)
    node->delta_chi.cells[i] += (FlameFieldsPressure(&flame->fields, i) - p0) * (2 / (p0 * substep));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* From fields whose state is set. A NULL node keeps nothing for later stages and has no delta chi; A may be NULL. */
static PetscErrorCode ComputeTerms(MISDCFlame flame, FlameNode *node, Vec R, Vec A, Vec D)
{
  FlameFields       *fields         = &flame->fields;
  PetscReal         *mean_delta_chi = node ? flame->transient->mean_delta_chi : NULL;
  const PetscScalar *reaction;
  PetscScalar       *advection, *diffusion;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(FlameEvents.transport, flame, 0, 0, 0));
  PetscCall(FlameFieldsTransport(fields));
  PetscCall(PetscLogEventEnd(FlameEvents.transport, flame, 0, 0, 0));

  PetscCall(PetscLogEventBegin(FlameEvents.fluxes, flame, 0, 0, 0));
  if (node) {
    /* These ghosts undo those of the state's centres. With extrapolated ones the correction grows from sweep to sweep in the first cell. */
    PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_CENTRES, NULL, &node->delta_chi));
    FieldToAverages(&fields->grid, &node->delta_chi, mean_delta_chi);
  }
  PetscCall(VecGetArrayRead(R, &reaction));
  PetscCall(VecGetArrayWrite(D, &diffusion));
  FlameFieldsPrimitive(fields, node ? &node->ratios : NULL);
  PetscCall(FlameFieldsDiffusion(fields, diffusion, node ? node->face_diffusivity : NULL));
  PetscCall(FlameFieldsVelocity(fields, diffusion, reaction, mean_delta_chi));
  PetscCall(VecRestoreArrayWrite(D, &diffusion));
  PetscCall(VecRestoreArrayRead(R, &reaction));
  if (A) {
    PetscCall(VecGetArrayWrite(A, &advection));
    FlameFieldsAdvection(fields, advection);
    PetscCall(VecRestoreArrayWrite(A, &advection));
  }
  PetscCall(PetscLogEventEnd(FlameEvents.fluxes, flame, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Terms(PETSC_UNUSED TS ts, PetscReal t, Vec U, Vec R, Vec A, Vec D, void *ctx)
{
  MISDCFlame         flame = ctx;
  const PetscScalar *state;
  FlameNode         *node;
  PetscInt           sweep;

  PetscFunctionBegin;
  PetscCall(FlameGetNode(flame, &node, &sweep));
  PetscCall(VecGetArrayRead(U, &state));
  PetscCall(SetState(flame, t, U, state));
  if (node && sweep == 0) {
    PetscCall(PetscArrayzero(node->delta_chi.cells, node->delta_chi.count));
    FlameGuessReaction(flame, node->guess);
  }
  PetscCall(ComputeTerms(flame, node, R, A, D));
  PetscCall(VecRestoreArrayRead(U, &state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameEvaluate(MISDCFlame flame, PetscReal t, Vec U, Vec R, Vec D)
{
  const PetscScalar *state;

  PetscFunctionBegin;
  PetscCall(VecGetArrayRead(U, &state));
  PetscCall(SetState(flame, t, U, state));
  if (R) PetscCall(ComputeTerms(flame, NULL, R, NULL, D));
  PetscCall(VecRestoreArrayRead(U, &state));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameSetUpTerms(MISDCFlame flame)
{
  PetscFunctionBegin;
  PetscCall(TSMISDCSetModelTerms(flame->ts, Terms, FlameEvaluateRates, flame));
  PetscCall(TSMISDCAddPostStage(flame->ts, CorrectVolume, flame));
  PetscFunctionReturn(PETSC_SUCCESS);
}
