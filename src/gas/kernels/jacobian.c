/* The derivatives of the production rates: each is the stoichiometry times a derivative of a step's progress. */
#include "gas/kernels/part.h"

/* The product of the concentrations to their orders. Its derivative by each partial density, times `scale`, goes to `slopes`. */
static inline Vector MassActionSlopes(GasKernels kernels, TermList orders, Vector scale, Vector slopes[])
{
  Vector product = VectorSplat(1);

  for (PetscInt i = 0; i < orders.count; i++) {
    const PetscInt k = orders.terms[i].species;
    Vector         slope;
    const Vector   power = Power(SpeciesEntry(k, CONCENTRATION), orders.terms[i].value, &slope);

    for (PetscInt j = 0; j < i; j++) slopes[j] *= power;
    slopes[i] = scale * kernels->thermo.species[k].inverse_weight * slope * product;
    product *= power;
  }
  return product;
}

/* Fills work.dependencies in the order that pattern.c lists them, and returns their number. */
static inline PetscInt Differentiate(GasKernels kernels, const Step *step, const Vector potential_slopes[], Vector *by_total)
{
  const Vector k    = step->rate.A * WORK(slots)[step->rate.slot];
  Vector      *next = WORK(dependencies), by_T = {0};
  Vector       drive = MassActionSlopes(kernels, step->forward, k, next);

  next += step->forward.count;
  if (step->reversible) {
    const Vector inverse = InverseEquilibrium(kernels, step);
    const Vector reverse = inverse * MassActionSlopes(kernels, step->reverse, -k * inverse, next);

    for (PetscInt i = 0; i < step->net.count; i++) by_T -= step->net.terms[i].value * potential_slopes[AT(step->net.terms[i].species)];
    by_T *= k * reverse;
    drive -= reverse;
    next += step->reverse.count;
  }
  drive *= step->rate.A;
  if (step->collider >= 0) {
    const Collider *collider = &kernels->coefficients.colliders[step->collider];
    const Vector    by_M     = drive * WORK(by_collider)[step->rate.slot];

    for (const Term *term = collider->excess.terms; term < collider->excess.terms + collider->excess.count; term++)
      *next++ = term->value * kernels->thermo.species[term->species].inverse_weight * by_M;
    *by_total = collider->all * by_M;
  }
  *next++ = by_T + drive * WORK(slopes)[step->rate.slot];
  return (PetscInt)(next - WORK(dependencies));
}

static void Assemble(GasKernels kernels, const Vector potential_slopes[], Vector values[], Vector by_concentration[])
{
  const StepTable *table        = &kernels->steps;
  const PetscInt  *position     = table->positions;
  const Vector    *dependencies = WORK(dependencies);

  for (const Step *step = table->steps; step < table->steps + table->nsteps; step++) {
    Vector         by_total = {0};
    const PetscInt count    = Differentiate(kernels, step, potential_slopes, &by_total);

    for (PetscInt i = 0; i < step->net.count; i++, position += count) {
      const PetscInt  k    = step->net.terms[i].species;
      const PetscReal mass = step->net.terms[i].value * kernels->thermo.species[k].weight;

      for (PetscInt j = 0; j < count; j++) values[AT(position[j])] += mass * dependencies[j];
      if (by_concentration && step->collider >= 0) by_concentration[AT(k)] += mass * by_total;
    }
  }
}

void KERNEL(GasJacobian)(GasKernels kernels, const PetscReal T[], const PetscReal p[], const PetscReal rhoY[], PetscReal values[],
                         PetscReal by_concentration[])
{
  const PetscInt n      = kernels->nspecies;
  const unsigned before = FlushSubnormals();

  memset(values, 0, sizeof(PetscReal) * MISDC_LANES * kernels->steps.row_start[n]);
  if (by_concentration) memset(by_concentration, 0, sizeof(PetscReal) * MISDC_LANES * n);
  for (int part = 0; part < VECTOR_PARTS; part++) {
    const State state = StateAt(*IN(T, part), *IN(p, part));
    Vector     *h     = WORK(enthalpy);

    KERNEL(Coefficients)(kernels, &state, IN(rhoY, part));
    KERNEL(CoefficientSlopes)(kernels, &state);
    KERNEL(Potentials)(kernels, &state, state.T, h);
    /* van 't Hoff: the derivative of ln 2^potential, in place of h */
    for (PetscInt k = 0; k < n; k++)
      h[AT(k)] = (1 - h[AT(k)] * state.inverse_T * (kernels->thermo.species[k].weight * (1 / GAS_CONSTANT))) * state.inverse_T;
    Assemble(kernels, h, (Vector *)values + part, OUT(by_concentration, part));
  }
  RestoreSubnormals(before);
}
