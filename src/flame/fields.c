/* The memory and the ghost cells of the operators in space; their loops are in kernels/. */
#include "flame/kernels/space.h"

PetscErrorCode FlameFieldsCreate(const FlameModel *model, const Grid *grid, FlameFields *fields)
{
  const PetscInt ns = model->nspecies, nf = model->nfields, nblocks = (grid->count + MISDC_LANES - 1) / MISDC_LANES;
  const size_t   entry = MISDC_LANES * sizeof(PetscReal);

  PetscFunctionBegin;
  *fields = (FlameFields){.model = model, .grid = *grid, .nblocks = nblocks};
  PetscCall(PetscCalloc6(ns, &fields->inlet.gas.Y, nf, &fields->inlet.state, nf, &fields->inlet.primitive, ns, &fields->inlet.enthalpy, nf,
                         &fields->inlet.diffusivity, nf, &fields->inlet.soret));
  PetscCall(PetscCalloc5(grid->count + 1, &fields->carried_enthalpy, grid->count + 1, &fields->velocity, nf, &fields->diffusive_inflow, nf,
                         &fields->advective_inflow, ns, &fields->closure_shares));
  if (model->closure != CLOSURE_VELOCITY) fields->closure_shares[model->closure] = 1;
  PetscCall(AlignedAllocate(entry * nblocks * ns, &fields->Y));
  PetscCall(AlignedAllocate(entry * nblocks, &fields->density));
  PetscCall(AlignedAllocate(entry * nblocks, &fields->temperature));
  PetscCall(AlignedAllocate(entry * nblocks, &fields->heat_capacity));
  PetscCall(AlignedAllocate(entry * nblocks, &fields->inverse_weight));
  PetscCall(AlignedAllocate(entry * nf, &fields->rows));
  PetscCall(AlignedAllocate(entry * nf * 2, &fields->blocks));
  PetscCall(FieldCreateView(grid, nf, &fields->state));
  PetscCall(FieldCreate(grid, 1, &fields->mean_density));
  PetscCall(FieldCreate(grid, ns, &fields->enthalpy));
  PetscCall(FieldCreate(grid, nf, &fields->primitive));
  PetscCall(FieldCreate(grid, nf, &fields->diffusivity));
  if (model->soret) PetscCall(FieldCreate(grid, nf, &fields->soret));
  PetscCall(FieldCreate(grid, nf, &fields->sources));
  PetscCall(FieldCreate(grid, 1, &fields->expansion));
  PetscCall(FieldCreate(grid, 2, &fields->swelling));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameFieldsDestroy(FlameFields *fields)
{
  PetscReal **aligned[] = {&fields->Y,    &fields->density, &fields->temperature, &fields->heat_capacity, &fields->inverse_weight,
                           &fields->rows, &fields->blocks};
  Field      *owned[]   = {&fields->state, &fields->mean_density, &fields->enthalpy,  &fields->primitive, &fields->diffusivity,
                           &fields->soret, &fields->sources,      &fields->expansion, &fields->swelling};

  PetscFunctionBegin;
  PetscCall(PetscFree6(fields->inlet.gas.Y, fields->inlet.state, fields->inlet.primitive, fields->inlet.enthalpy, fields->inlet.diffusivity,
                       fields->inlet.soret));
  PetscCall(
      PetscFree5(fields->carried_enthalpy, fields->velocity, fields->diffusive_inflow, fields->advective_inflow, fields->closure_shares));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(aligned); i++) PetscCall(AlignedFree(aligned[i]));
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(owned); i++) PetscCall(FieldDestroy(owned[i]));
  PetscCall(PetscMemzero(fields, sizeof(*fields)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rows of `diffusivity` and `soret` for the first cells of a block. It uses the first work block. */
static void TransportRows(FlameFields *fields, PetscInt ncells, const PetscReal T[], const PetscReal Y[], const PetscReal cp[],
                          PetscReal diffusivity[], PetscReal soret[])
{
  const FlameModel *model = fields->model;
  const PetscInt    nf    = model->nfields;
  PetscReal        *last  = fields->blocks + model->nspecies * MISDC_LANES;

  GasTransport(model->kernels, model->basis, T, Y, fields->blocks, last);
  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) last[lane] /= cp[lane];
  ISA_KERNEL(model->isa, BlockScatter)(ncells, nf, nf, fields->blocks, diffusivity);
  if (!model->soret) return;
  GasSoret(model->kernels, T, Y, fields->blocks);
  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) last[lane] = PetscLogReal(T[lane]);
  ISA_KERNEL(model->isa, BlockScatter)(ncells, nf, nf, fields->blocks, soret);
}

void FlameFieldsSetInlet(FlameFields *fields, const FlameInlet *gas)
{
  const FlameModel      *model = fields->model;
  const PetscInt         ns    = model->nspecies;
  PetscReal             *h = fields->blocks, *second = h + model->nfields * MISDC_LANES, moles = 0, enthalpy = 0, heat_capacity = 0;
  PetscBool              same = gas->temperature == fields->inlet.gas.temperature ? PETSC_TRUE : PETSC_FALSE;
  _Alignas(64) PetscReal T[MISDC_LANES], cp[MISDC_LANES];

  fields->inlet.gas.velocity = gas->velocity;
  for (PetscInt k = 0; k < ns; k++)
    if (gas->Y[k] != fields->inlet.gas.Y[k]) same = PETSC_FALSE;
  if (same) return;

  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) T[lane] = gas->temperature;
  GasThermo(model->kernels, T, T, h, second);
  for (PetscInt k = 0; k < ns; k++) {
    fields->inlet.gas.Y[k] = fields->inlet.primitive[k] = gas->Y[k];
    fields->inlet.enthalpy[k]                           = h[k * MISDC_LANES];
    moles += gas->Y[k] * model->inverse_weights[k];
    enthalpy += gas->Y[k] * h[k * MISDC_LANES];
    heat_capacity += gas->Y[k] * second[k * MISDC_LANES];
  }
  fields->inlet.gas.temperature = gas->temperature;
  fields->inlet.density         = model->pressure / (GAS_CONSTANT * gas->temperature * moles);
  fields->inlet.primitive[ns]   = enthalpy;
  for (PetscInt k = 0; k <= ns; k++) fields->inlet.state[k] = fields->inlet.density * fields->inlet.primitive[k];

  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) cp[lane] = heat_capacity;
  ISA_KERNEL(model->isa, BlockGather)(1, ns, ns, gas->Y, second);
  TransportRows(fields, 1, T, second, cp, fields->inlet.diffusivity, fields->inlet.soret);
}

PetscErrorCode FlameFieldsSetState(FlameFields *fields, const PetscReal state[])
{
  PetscFunctionBegin;
  FieldBorrow(&fields->state, state);
  PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_AVERAGES, fields->inlet.state, &fields->state));
  ISA_KERNEL(fields->grid.isa, FlameCentres)(fields);
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FlameFieldsPrimitive(FlameFields *fields, Field *ratios)
{
  ISA_KERNEL(fields->grid.isa, FlamePrimitive)(fields, ratios);
}

PetscErrorCode FlameFieldsTransport(FlameFields *fields)
{
  const PetscBool soret = fields->model->soret;

  PetscFunctionBegin;
  for (PetscInt block = 0; block < fields->nblocks; block++) {
    const PetscInt first = block * MISDC_LANES;

    TransportRows(fields, FlameFieldsBlockCells(fields, block), fields->temperature + first, FlameFieldsBlockY(fields, block),
                  fields->heat_capacity + first, FieldRow(&fields->diffusivity, first), soret ? FieldRow(&fields->soret, first) : NULL);
  }
  PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_CENTRES, fields->inlet.diffusivity, &fields->diffusivity));
  if (soret) PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_CENTRES, fields->inlet.soret, &fields->soret));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode FlameFieldsDiffusion(FlameFields *fields, PetscReal diffusion[], PetscReal face_diffusivity[])
{
  PetscFunctionBegin;
  PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_AVERAGES, fields->inlet.primitive, &fields->primitive));
  PetscCall(FieldFillGhosts(&fields->grid, GHOSTS_CENTRES, fields->inlet.enthalpy, &fields->enthalpy));
  ISA_KERNEL(fields->grid.isa, FlameDiffusion)(fields, diffusion, face_diffusivity);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Diffusion and reaction obey no boundary condition of their own, so their ghosts and those of S are extrapolated. */
PetscErrorCode FlameFieldsVelocity(FlameFields *fields, const PetscReal diffusion[], const PetscReal reaction[], const PetscReal further[])
{
  const Grid *grid    = &fields->grid;
  PetscReal  *average = fields->sources.cells; /* free once S is known */

  PetscFunctionBegin;
  ISA_KERNEL(grid->isa, FlameSources)(fields, diffusion, reaction);
  PetscCall(FieldFillGhosts(grid, GHOSTS_EXTRAPOLATED, NULL, &fields->sources));
  ISA_KERNEL(grid->isa, FlameExpansion)(fields);
  PetscCall(FieldFillGhosts(grid, GHOSTS_EXTRAPOLATED, NULL, &fields->expansion));
  PetscCall(FieldExchange(grid, &fields->swelling));
  FieldToAverages(grid, &fields->expansion, average);
  if (further)
    for (PetscInt i = 0; i < grid->count; i++) average[i] += further[i];
  PetscCall(GridIntegrate(grid, fields->inlet.gas.velocity, average, fields->velocity));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void FlameFieldsAdvection(FlameFields *fields, PetscReal advection[])
{
  ISA_KERNEL(fields->grid.isa, FlameAdvection)(fields, advection);
}
