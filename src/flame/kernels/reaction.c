#include "flame/kernels/stage.h"
#include "sys/rows.h"

#define ENTHALPY_SCALE 1e-7 /* makes the energy equation's slope about 1, for a heat capacity of 1,000 J/kg/K */
#define BRANCH_REACH   50.  /* K: how far T may stray from the guess before the polynomials' range follows it */
#define HARMLESS       1e-4 /* of temperature_scale, so 1e-8 of the density: a smaller deficit takes seconds to run away */
#define PROBE          (1. / 1024)

static inline void ReadConditions(MISDCFlame flame, const PetscReal x[], PetscReal T[], PetscReal p[])
{
  const PetscReal *scaled = x + flame->model.nspecies * MISDC_LANES, per_scale = 1 / flame->transient->temperature_scale;

  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) {
    T[lane] = scaled[lane] * per_scale;
    p[lane] = flame->model.pressure;
  }
}

static inline PetscBool HasDeficit(MISDCFlame flame, const PetscReal x[])
{
  Vector least = {0};

  for (PetscInt j = 0; j < flame->model.nspecies * VECTOR_PARTS; j++) least = VectorMin(least, ((const Vector *)x)[j]);
  return VectorTotal(least) < -HARMLESS * flame->transient->temperature_scale ? PETSC_TRUE : PETSC_FALSE;
}

/* The species, with only `share` of each negative one. It uses the second work block. */
static inline const PetscReal *ShrinkDeficits(MISDCFlame flame, const PetscReal x[], PetscReal share)
{
  const Vector *given  = (const Vector *)x;
  Vector       *shrunk = (Vector *)flame->transient->blocks + AT(flame->model.nfields);

  for (PetscInt j = 0; j < flame->model.nspecies * VECTOR_PARTS; j++) shrunk[j] = VectorMax(given[j], share * given[j]);
  return (const PetscReal *)shrunk;
}

/* Where a front undershoots, two negative radicals would "recombine" and fall without bound. So the rates go on linearly below zero.
   The species' enthalpies are left in the first work block. */
static inline void Rates(MISDCFlame flame, const PetscReal T[], const PetscReal branch[], const PetscReal p[], const PetscReal x[],
                         PetscReal rates[])
{
  PetscReal *h       = flame->transient->blocks;
  Vector    *at_zero = (Vector *)rates, *below = (Vector *)h + AT(2 * flame->model.nfields);

  if (!HasDeficit(flame, x)) {
    GasRates(flame->model.kernels, T, branch, p, x, rates, h);
    return;
  }
  GasRates(flame->model.kernels, T, branch, p, ShrinkDeficits(flame, x, 0), rates, h);
  GasRates(flame->model.kernels, T, branch, p, ShrinkDeficits(flame, x, PROBE), (PetscReal *)below, NULL);
  for (PetscInt j = 0; j < flame->model.nspecies * VECTOR_PARTS; j++) at_zero[j] += (below[j] - at_zero[j]) * (1 / PROBE);
}

void KERNEL(FlameReactionResidual)(MISDCFlame flame, PetscReal gamma, const PetscInt cells[], const PetscReal x[], const PetscReal b[],
                                   PetscReal f[])
{
  const PetscInt         ns = flame->model.nspecies;
  _Alignas(64) PetscReal T[MISDC_LANES], p[MISDC_LANES], branch[MISDC_LANES];

  ReadConditions(flame, x, T, p);
  for (PetscInt lane = 0; lane < MISDC_LANES; lane++)
    branch[lane] = PetscClipInterval(flame->transient->branch[cells[lane]], T[lane] - BRANCH_REACH, T[lane] + BRANCH_REACH);
  Rates(flame, T, branch, p, x, f);
  for (PetscInt part = 0; part < VECTOR_PARTS; part++) {
    const Vector *rhoY = (const Vector *)x + part, *given = (const Vector *)b + part, *h = (const Vector *)flame->transient->blocks + part;
    Vector       *out = (Vector *)f + part, enthalpy = {0};

    for (PetscInt k = 0; k < ns; k++) {
      out[AT(k)] = rhoY[AT(k)] - given[AT(k)] - gamma * out[AT(k)];
      enthalpy += rhoY[AT(k)] * h[AT(k)];
    }
    out[AT(ns)] = ENTHALPY_SCALE * (enthalpy - given[AT(ns)]);
  }
}

/* The gas's rows, then the energy equation's. The third bodies' dense column is left out: a stage hardly changes the total concentration. */
void KERNEL(FlameReactionJacobian)(MISDCFlame flame, PetscReal gamma, const PetscReal x[], PetscReal values[])
{
  const PetscInt         ns = flame->model.nspecies, *row_start = flame->transient->row_start, *columns = flame->transient->columns;
  const PetscReal        per_scale = 1 / flame->transient->temperature_scale;
  _Alignas(64) PetscReal T[MISDC_LANES], p[MISDC_LANES];

  ReadConditions(flame, x, T, p);
  GasJacobian(flame->model.kernels, T, p, ShrinkDeficits(flame, x, PROBE), values, NULL);
  GasThermo(flame->model.kernels, T, T, values + (size_t)row_start[ns] * MISDC_LANES, flame->transient->blocks);
  for (PetscInt part = 0; part < VECTOR_PARTS; part++) {
    const Vector *rhoY = (const Vector *)x + part, *cp = (const Vector *)flame->transient->blocks + part;
    Vector       *entries = (Vector *)values + part, *energy = entries + AT(row_start[ns]), heat_capacity = {0};

    for (PetscInt k = 0; k < ns; k++) {
      for (PetscInt e = row_start[k]; e < row_start[k + 1] - 1; e++) entries[AT(e)] = (columns[e] == k ? 1. : 0.) - gamma * entries[AT(e)];
      entries[AT(row_start[k + 1] - 1)] *= -gamma * per_scale;
      energy[AT(k)] *= ENTHALPY_SCALE;
      heat_capacity += rhoY[AT(k)] * cp[AT(k)];
    }
    energy[AT(ns)] = ENTHALPY_SCALE * per_scale * heat_capacity;
  }
}

void KERNEL(FlameReactionRates)(PetscReal gamma, const PetscReal b[], const PetscReal x[], Field *rates)
{
  const PetscInt  nf = rates->width, ns = nf - 1;
  const PetscReal per_time = 1 / gamma;

  for (PetscInt i = 0; i < rates->count; i++, b += nf, x += nf) {
    PetscReal *row  = FieldRow(rates, i);
    Vector     made = {0}, mass = {0};

    FOR_SPANS (s, ns) {
      made += SpanGet(x, s) - SpanGet(b, s);
      mass += SpanGet(x, s);
    }
    const PetscReal excess = VectorTotal(made) / VectorTotal(mass);

    FOR_SPANS (s, ns) SpanPut(row, s, (SpanGet(x, s) - SpanGet(b, s) - excess * SpanGet(x, s)) * per_time);
  }
}
