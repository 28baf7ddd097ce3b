/* Rates of progress and production. */
#include "gas/kernels/part.h"

static inline Vector *Entry(Vector *base, Offset offset)
{
  return (Vector *)((char *)base + (size_t)offset * (sizeof(Vector) / 8));
}

/* With e = 2^potential, a species' activity is c e and its stability 1/e. The reverse rate of a step is then the product
   of its products' activities and its reactants' stabilities, and takes no exponential of its own. */
static void Activities(GasKernels kernels)
{
  const PetscInt n         = kernels->nspecies;
  const Vector  *potential = WORK(potential);
  Vector        *entries   = WORK(species);

  for (PetscInt first = 0; first < n; first += EXP_GROUP) {
    Vector group[EXP_GROUP];

    UNROLLED
    for (int i = 0; i < EXP_GROUP; i++) group[i] = potential[first + i];
    Exp2Group(EXP_GROUP, group);
    UNROLLED
    for (int i = 0; i < EXP_GROUP; i++, entries += SPECIES_ENTRIES) {
      entries[ACTIVITY]   = entries[CONCENTRATION] * group[i];
      entries[STABILITY]  = VectorInverse(group[i]);
      entries[PRODUCTION] = (Vector){0};
    }
  }
}

SPECIALISED void RunClass(int nreactants, int nproducts, int reversible, GasKernels kernels)
{
  const PlainClass class = kernels->steps.classes[PLAIN_CLASS(nreactants, nproducts, reversible)];
  const Offset *offsets  = class.offsets;
  Vector       *slots = WORK(slots), *entries = WORK(species);

  for (PetscInt i = 0; i < class.count; i++, offsets += 1 + nreactants + nproducts) {
    Vector *species[2 * PLAIN_SIDE], progress;

    UNROLLED
    for (int j = 0; j < nreactants + nproducts; j++) species[j] = Entry(entries, offsets[1 + j]);
    progress = species[0][CONCENTRATION];
    UNROLLED
    for (int j = 1; j < nreactants; j++) progress *= species[j][CONCENTRATION];
    if (reversible) {
      Vector stability = species[0][STABILITY], activity = species[nreactants][ACTIVITY];

      UNROLLED
      for (int j = 1; j < nreactants; j++) stability *= species[j][STABILITY];
      UNROLLED
      for (int j = 1; j < nproducts; j++) activity *= species[nreactants + j][ACTIVITY];
      progress -= stability * activity;
    }
    progress *= class.A[i] * *Entry(slots, offsets[0]);
    UNROLLED
    for (int j = 0; j < nreactants; j++) species[j][PRODUCTION] -= progress;
    UNROLLED
    for (int j = 0; j < nproducts; j++) species[nreactants + j][PRODUCTION] += progress;
  }
}

static void RunPlain(GasKernels kernels)
{
  _Static_assert(PLAIN_SIDE == 3, "every class is listed here");
#define RUN_CLASSES(nreactants, reversible)                                                                                                \
  RunClass(nreactants, 1, reversible, kernels), RunClass(nreactants, 2, reversible, kernels), RunClass(nreactants, 3, reversible, kernels)
  RUN_CLASSES(1, 0), RUN_CLASSES(2, 0), RUN_CLASSES(3, 0);
  RUN_CLASSES(1, 1), RUN_CLASSES(2, 1), RUN_CLASSES(3, 1);
#undef RUN_CLASSES
}

static inline Vector MassAction(GasKernels kernels, TermList orders)
{
  Vector product = VectorSplat(1), unused;

  for (PetscInt i = 0; i < orders.count; i++)
    product *= Power(SpeciesEntry(orders.terms[i].species, CONCENTRATION), orders.terms[i].value, &unused);
  return product;
}

/* Of any step, at any temperature. */
static Vector Progress(GasKernels kernels, const Step *step)
{
  const Vector k        = step->rate.A * WORK(slots)[step->rate.slot];
  Vector       progress = k * MassAction(kernels, step->forward);

  if (step->reversible) progress -= k * InverseEquilibrium(kernels, step) * MassAction(kernels, step->reverse);
  return progress;
}

static void RunStep(GasKernels kernels, const Step *step)
{
  const Vector progress = Progress(kernels, step);

  for (PetscInt i = 0; i < step->net.count; i++)
    SpeciesEntry(step->net.terms[i].species, PRODUCTION) += step->net.terms[i].value * progress;
}

void KERNEL(GasRates)(GasKernels kernels, const PetscReal T[], const PetscReal branch[], const PetscReal p[], const PetscReal rhoY[],
                      PetscReal wdot[], PetscReal h[])
{
  const StepTable  *table   = &kernels->steps;
  const SpeciesRow *species = kernels->thermo.species;
  const PetscInt    n       = kernels->nspecies;
  const unsigned    before  = FlushSubnormals();

  for (int part = 0; part < VECTOR_PARTS; part++) {
    const State   state   = StateAt(*IN(T, part), *IN(p, part));
    const Vector *entries = WORK(species);
    Vector       *out     = (Vector *)wdot + part;

    KERNEL(Coefficients)(kernels, &state, IN(rhoY, part));
    KERNEL(Potentials)(kernels, &state, *IN(branch, part), OUT(h, part));
    Activities(kernels);
    if (MaskAny((Mask)(state.T < PLAIN_COLDEST) | (Mask)(state.T > PLAIN_HOTTEST))) {
      for (PetscInt i = 0; i < table->nsteps; i++) RunStep(kernels, &table->steps[i]);
    } else {
      RunPlain(kernels);
      for (PetscInt i = 0; i < table->nothers; i++) RunStep(kernels, &table->steps[table->others[i]]);
    }
    for (PetscInt k = 0; k < n; k++) out[AT(k)] = species[k].weight * entries[(size_t)k * SPECIES_ENTRIES + PRODUCTION];
  }
  RestoreSubnormals(before);
}

void KERNEL(GasProgress)(GasKernels kernels, const PetscReal T[], const PetscReal p[], const PetscReal rhoY[], PetscReal progress[])
{
  const StepTable *table  = &kernels->steps;
  const unsigned   before = FlushSubnormals();

  for (int part = 0; part < VECTOR_PARTS; part++) {
    const State state = StateAt(*IN(T, part), *IN(p, part));
    Vector     *out   = (Vector *)progress + part;

    KERNEL(Coefficients)(kernels, &state, IN(rhoY, part));
    KERNEL(Potentials)(kernels, &state, state.T, NULL);
    for (const Step *step = table->steps; step < table->steps + table->nsteps; step++) {
      if (step->backward) out[AT(step->reaction)] -= Progress(kernels, step);
      else out[AT(step->reaction)] = Progress(kernels, step);
    }
  }
  RestoreSubnormals(before);
}
