/* A stage's reaction solve, at cell centres: backward Euler for the partial densities, at constant enthalpy.

     rhoY - gamma wdot(rhoY, T) = b,    sum of rhoY h(T) = b's last entry

   The last unknown is T times temperature_scale, about a tenth of the density, so that one tolerance fits all. The rate is then
   (rhoY - b) / gamma. It is never evaluated from the new averages: average -> centre does not quite undo centre -> average, and
   fast chemistry magnifies the difference. */
#include "flame/kernels/stage.h"

void FlameGuessReaction(MISDCFlame flame, PetscReal guess[])
{
  const FlameFields *fields = &flame->fields;
  const PetscInt     ns = flame->model.nspecies, nf = ns + 1;

  FieldToCentres(&fields->grid, &fields->state, guess);
  for (PetscInt i = 0; i < fields->grid.count; i++)
    guess[(size_t)i * nf + ns] = fields->temperature[i] * flame->transient->temperature_scale;
}

static PetscErrorCode ReactionBegin(PETSC_UNUSED TS ts, PetscReal t, PETSC_UNUSED PetscReal gamma, Vec C, Vec b, Vec x, void *ctx)
{
  MISDCFlame         flame     = ctx;
  FlameTransient     transient = flame->transient;
  const Grid        *grid      = &flame->fields.grid;
  const size_t       nf        = flame->model.nfields;
  const PetscScalar *averages;
  PetscScalar       *centres, *guess;
  FlameNode         *node;
  PetscInt           sweep;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(FlameEvents.reaction, flame, 0, 0, 0));
  PetscCall(FlameSetTime(flame, t));
  PetscCall(VecGetArrayRead(C, &averages));
  PetscCall(VecGetArrayWrite(b, &centres));
  FieldBorrow(&transient->view, averages);
  PetscCall(FieldFillGhosts(grid, GHOSTS_AVERAGES, flame->fields.inlet.state, &transient->view));
  FieldToCentres(grid, &transient->view, centres);
  PetscCall(VecRestoreArrayWrite(b, &centres));
  PetscCall(VecRestoreArrayRead(C, &averages));

  /* After the first sweep x holds the node's last solution, which is the best guess. */
  PetscCall(FlameGetNode(flame, &node, &sweep));
  PetscCall(VecGetArray(x, &guess));
  if (sweep == 1) PetscCall(PetscArraycpy(guess, node->guess, grid->count * nf));
  for (PetscInt i = 0; i < grid->count; i++) transient->branch[i] = guess[(i + 1) * nf - 1] / transient->temperature_scale;
  PetscCall(VecRestoreArray(x, &guess));
  PetscCall(PetscLogEventEnd(FlameEvents.reaction, flame, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Residual(PETSC_UNUSED TS ts, PETSC_UNUSED PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                               const PetscScalar b[], PetscScalar f[], void *ctx)
{
  MISDCFlame flame = ctx;

  PetscFunctionBegin;
  ISA_KERNEL(flame->model.isa, FlameReactionResidual)(flame, gamma, cells, x, b, f);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Jacobian(PETSC_UNUSED TS ts, PETSC_UNUSED PetscReal t, PetscReal gamma, PETSC_UNUSED const PetscInt cells[],
                               const PetscScalar x[], PETSC_UNUSED const PetscScalar b[], PetscScalar values[], void *ctx)
{
  MISDCFlame flame = ctx;

  PetscFunctionBegin;
  ISA_KERNEL(flame->model.isa, FlameReactionJacobian)(flame, gamma, x, values);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The ghosts undo those of the state's centres. */
static PetscErrorCode AverageRates(MISDCFlame flame, Vec R)
{
  PetscScalar *averages;

  PetscFunctionBegin;
  PetscCall(FieldFillGhosts(&flame->fields.grid, GHOSTS_CENTRES, NULL, &flame->transient->centre_rates));
  PetscCall(VecGetArrayWrite(R, &averages));
  FieldToAverages(&flame->fields.grid, &flame->transient->centre_rates, averages);
  PetscCall(VecRestoreArrayWrite(R, &averages));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReactionEnd(PETSC_UNUSED TS ts, PETSC_UNUSED PetscReal t, PetscReal gamma, Vec b, Vec x, Vec R, void *ctx)
{
  MISDCFlame         flame = ctx;
  const PetscScalar *given, *solution;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(FlameEvents.reaction, flame, 0, 0, 0));
  PetscCall(VecGetArrayRead(b, &given));
  PetscCall(VecGetArrayRead(x, &solution));
  ISA_KERNEL(flame->model.isa, FlameReactionRates)(gamma, given, solution, &flame->transient->centre_rates);
  PetscCall(VecRestoreArrayRead(x, &solution));
  PetscCall(VecRestoreArrayRead(b, &given));
  PetscCall(AverageRates(flame, R));
  PetscCall(PetscLogEventEnd(FlameEvents.reaction, flame, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* For a state that no solve has made. */
PetscErrorCode FlameEvaluateRates(PETSC_UNUSED TS ts, PetscReal t, Vec U, Vec R, void *ctx)
{
  MISDCFlame             flame  = ctx;
  const FlameFields     *fields = &flame->fields;
  const PetscInt         ns = flame->model.nspecies, nf = ns + 1;
  PetscReal             *rhoY = flame->transient->blocks, *rates = rhoY + nf * MISDC_LANES;
  _Alignas(64) PetscReal p[MISDC_LANES];

  PetscFunctionBegin;
  PetscCall(FlameEvaluate(flame, t, U, NULL, NULL));
  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) p[lane] = flame->model.pressure;
  for (PetscInt block = 0; block < fields->nblocks; block++) {
    const PetscInt   first = block * MISDC_LANES;
    const PetscReal *Y = FlameFieldsBlockY(fields, block), *T = fields->temperature + first;

    for (PetscInt j = 0; j < ns * MISDC_LANES; j++) rhoY[j] = Y[j] * fields->density[first + j % MISDC_LANES];
    GasRates(flame->model.kernels, T, T, p, rhoY, rates, NULL);
    ISA_KERNEL(flame->model.isa, BlockScatter)
    (FlameFieldsBlockCells(fields, block), ns, nf, rates, FieldRow(&flame->transient->centre_rates, first));
  }
  PetscCall(AverageRates(flame, R));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameSetUpReaction(MISDCFlame flame)
{
  FlameTransient  transient = flame->transient;
  const PetscInt  ns = flame->model.nspecies, nf = ns + 1;
  const PetscInt *row_start, *columns;

  PetscFunctionBegin;
  FlameFieldsSetInlet(&flame->fields, &flame->inlet);
  transient->inlet_time        = PETSC_MIN_REAL;
  transient->temperature_scale = 1e-4 * flame->fields.inlet.density;

  GasJacobianPattern(flame->model.kernels, &row_start, &columns);
  PetscCall(PetscMalloc2(nf + 1, &transient->row_start, row_start[ns] + nf, &transient->columns));
  PetscCall(PetscArraycpy(transient->row_start, row_start, nf));
  PetscCall(PetscArraycpy(transient->columns, columns, row_start[ns]));
  transient->row_start[nf] = row_start[ns] + nf;
  for (PetscInt k = 0; k < nf; k++) transient->columns[row_start[ns] + k] = k;
  PetscCall(TSMISDCSetReactionPattern(flame->ts, nf, transient->row_start, transient->columns));
  PetscCall(TSMISDCSetModelReaction(flame->ts, ReactionBegin, Residual, Jacobian, ReactionEnd, flame));
  PetscFunctionReturn(PETSC_SUCCESS);
}
