/* What follows from the state within a cell and its neighbours. */
#include "flame/kernels/space.h"
#include "fv/stencils.h"
#include "sys/rows.h"

/* The equation of state gives a guess of T as good as the drift is small, and one that owes nothing to earlier steps. */
static void GuessTemperature(FlameFields *fields, PetscInt block, const PetscReal centres[], PetscReal enthalpy[])
{
  const FlameModel *model = fields->model;
  const PetscInt    ns = model->nspecies, first = block * MISDC_LANES;

  for (PetscInt part = 0; part < VECTOR_PARTS; part++) {
    const Vector *state = (const Vector *)centres + part;
    Vector       *Y = (Vector *)FlameFieldsBlockY(fields, block) + part, density = {0}, moles = {0};

    for (PetscInt k = 0; k < ns; k++) {
      density += state[AT(k)];
      moles += state[AT(k)] * model->inverse_weights[k];
    }
    const Vector volume = 1 / density, T = model->pressure / (GAS_CONSTANT * moles);

    for (PetscInt k = 0; k < ns; k++) Y[AT(k)] = state[AT(k)] * volume;
    ((Vector *)enthalpy)[part]                         = state[AT(ns)] * volume;
    ((Vector *)(fields->density + first))[part]        = density;
    ((Vector *)(fields->inverse_weight + first))[part] = moles * volume;
    ((Vector *)(fields->temperature + first))[part] =
        VectorMin(VectorMax(T, VectorSplat(FLAME_MIN_TEMPERATURE)), VectorSplat(FLAME_MAX_TEMPERATURE));
  }
}

void KERNEL(FlameCentres)(FlameFields *fields)
{
  const PetscInt         ns = fields->model->nspecies, nf = ns + 1;
  _Alignas(64) PetscReal enthalpy[MISDC_LANES];

  for (PetscInt block = 0; block < fields->nblocks; block++) {
    const PetscInt first = block * MISDC_LANES, ncells = FlameFieldsBlockCells(fields, block);

    for (PetscInt i = first; i < first + ncells; i++) {
      const PetscReal *a = FieldRow(&fields->state, i - 1), *b = FieldRow(&fields->state, i), *c = FieldRow(&fields->state, i + 1);
      PetscReal       *row = fields->rows + (i - first) * nf;

      FOR_SPANS (s, nf) SpanPut(row, s, CENTRE_FROM_AVERAGES(SpanGet(a, s), SpanGet(b, s), SpanGet(c, s)));
    }
    ISA_KERNEL(fields->model->isa, BlockGather)(ncells, nf, nf, fields->rows, fields->blocks);
    GuessTemperature(fields, block, fields->blocks, enthalpy);
    GasTemperature(fields->model->kernels, FlameFieldsBlockY(fields, block), enthalpy, fields->temperature + first, fields->blocks,
                   fields->heat_capacity + first);
    ISA_KERNEL(fields->model->isa, BlockScatter)(ncells, ns, ns, fields->blocks, FieldRow(&fields->enthalpy, first));
  }
}

static inline void MeanDensity(FlameFields *fields, PetscInt i, Field *ratios)
{
  const PetscReal *state   = FieldRow(&fields->state, i);
  const PetscReal  density = RowTotal(state, fields->model->nspecies), volume = 1 / density;

  *FieldRow(&fields->mean_density, i) = density;
  if (ratios) {
    PetscReal *row = FieldRow(ratios, i);

    FOR_SPANS (s, ratios->width) SpanPut(row, s, SpanGet(state, s) * volume);
  }
}

/* The fourth-order average of a quotient. The densities run a few cells ahead, so that the state is read from memory once. */
void KERNEL(FlamePrimitive)(FlameFields *fields, Field *ratios)
{
  const PetscInt n = fields->grid.count, lead = GRID_GHOSTS + 2;
  const Field   *state = &fields->state, *mean = &fields->mean_density;

  for (PetscInt i = -GRID_GHOSTS; i < lead; i++) MeanDensity(fields, i, ratios);
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal *a = FieldRow(state, i - 2), *b = FieldRow(state, i - 1), *c = FieldRow(state, i);
    const PetscReal *d = FieldRow(state, i + 1), *e = FieldRow(state, i + 2);
    const PetscReal  volume = 1 / *FieldRow(mean, i);
    const PetscReal  slope =
        volume * SLOPE_FROM_AVERAGES(*FieldRow(mean, i - 2), *FieldRow(mean, i - 1), *FieldRow(mean, i + 1), *FieldRow(mean, i + 2));
    const PetscReal of_mean = volume * (1 + slope * slope * (1. / 12)), of_slope = volume * slope * (1. / 12);
    PetscReal      *row = FieldRow(&fields->primitive, i);

    if (i + lead < n + GRID_GHOSTS) MeanDensity(fields, i + lead, ratios);
    FOR_SPANS (s, state->width)
      SpanPut(row, s, of_mean * SpanGet(c, s) - of_slope * SLOPE_FROM_AVERAGES(SpanGet(a, s), SpanGet(b, s), SpanGet(d, s), SpanGet(e, s)));
  }
}

void KERNEL(FlameSources)(FlameFields *fields, const PetscReal diffusion[], const PetscReal reaction[])
{
  const PetscInt  n = fields->grid.count, nf = fields->model->nfields;
  const PetscReal per_length = 1 / fields->grid.dx;

  for (PetscInt i = 0; i < n; i++) {
    const PetscReal *D = diffusion + (size_t)i * nf, *R = reaction + (size_t)i * nf;
    PetscReal       *row = FieldRow(&fields->sources, i);

    FOR_SPANS (s, nf - 1) SpanPut(row, s, SpanGet(D, s) + SpanGet(R, s));
    row[nf - 1] = D[nf - 1] + (fields->carried_enthalpy[i] - fields->carried_enthalpy[i + 1]) * per_length;
  }
}

/* The constraint's S at centres. Built from the discrete terms themselves, it is what keeps the discrete pressure still. */
void KERNEL(FlameExpansion)(FlameFields *fields)
{
  const PetscInt ns = fields->model->nspecies;

  for (PetscInt i = 0; i < fields->grid.count; i++) {
    const PetscReal *a = FieldRow(&fields->sources, i - 1), *b = FieldRow(&fields->sources, i), *c = FieldRow(&fields->sources, i + 1);
    const PetscReal *enthalpy = FieldRow(&fields->enthalpy, i);
    const PetscReal  per_heat = 1 / (fields->density[i] * fields->heat_capacity[i] * fields->temperature[i]);
    const PetscReal  per_mole = 1 / (fields->density[i] * fields->inverse_weight[i]);
    Vector           sum      = {0};

    FOR_SPANS (s, ns)
      sum += CENTRE_FROM_AVERAGES(SpanGet(a, s), SpanGet(b, s), SpanGet(c, s)) *
             (per_mole * SpanGet(fields->model->inverse_weights, s) - per_heat * SpanGet(enthalpy, s));
    fields->swelling.cells[2 * i]     = per_mole * fields->density[i];
    fields->swelling.cells[2 * i + 1] = per_heat * fields->density[i];
    fields->expansion.cells[i]        = VectorTotal(sum) + per_heat * CENTRE_FROM_AVERAGES(a[ns], b[ns], c[ns]);
  }
}
