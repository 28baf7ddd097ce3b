#include "flame/kernels/stage.h"
#include "sys/rows.h"

#define ENTHALPY_SCALE 1e-7 /* makes the energy equation's slope about 1, for a heat capacity of 1,000 J/kg/K */
#define BRANCH_REACH   50.  /* K: how far T may stray from the guess before the polynomials' range follows it */

static inline void ReadConditions(MISDCFlame flame, const PetscReal x[], PetscReal T[], PetscReal p[])
{
  const PetscReal *scaled = x + flame->model.nspecies * MISDC_LANES, per_scale = 1 / flame->transient->temperature_scale;

  for (PetscInt lane = 0; lane < MISDC_LANES; lane++) {
    T[lane] = scaled[lane] * per_scale;
    p[lane] = flame->model.pressure;
  }
}

void KERNEL(FlameReactionResidual)(MISDCFlame flame, PetscReal gamma, const PetscInt cells[], const PetscReal x[], const PetscReal b[],
                                   PetscReal f[])
{
  const PetscInt         ns = flame->model.nspecies;
  _Alignas(64) PetscReal T[MISDC_LANES], p[MISDC_LANES], branch[MISDC_LANES];

  ReadConditions(flame, x, T, p);
  for (PetscInt lane = 0; lane < MISDC_LANES; lane++)
    branch[lane] = PetscClipInterval(flame->transient->branch[cells[lane]], T[lane] - BRANCH_REACH, T[lane] + BRANCH_REACH);
  GasRates(flame->model.kernels, T, branch, p, x, f, flame->transient->blocks);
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
  GasJacobian(flame->model.kernels, T, p, x, values, NULL);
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
