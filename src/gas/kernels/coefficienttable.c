/* From each reaction's rate law to the slots that the kernels fill. */
#include "gas/kernels/tables.h"

static const BlendShape troe_shape = {-0.4 * LOG2_10, -0.67, 0.75 * LOG2_10, -1.27, -0.14}, sri_shape = {0, 0, LOG2_10, 0, 0};

typedef struct {
  GasKernels        kernels;
  CoefficientTable *table;
  size_t            nbuckets;
  PetscInt         *buckets; /* an open hash table of the factors' slots */
  Term             *terms;   /* where the next collider's go */
  PressureLevel    *levels;  /* and the next PLOG reaction's */
} Builder;

static Coefficient AddArrhenius(Builder *builder, Arrhenius rate)
{
  CoefficientTable *table  = builder->table;
  const Exponent    factor = {rate.b, -LOG2_E * rate.activation};
  uint64_t          bits[2];
  size_t            bucket;

  if (rate.A == 0 || (rate.b == 0 && rate.activation == 0)) return (Coefficient){rate.A, 0};
  memcpy(bits, &factor, sizeof(bits));
  bucket = (bits[0] % 1000003 * 8191 + bits[1] % 998244353) % builder->nbuckets;
  for (; builder->buckets[bucket]; bucket = (bucket + 1) % builder->nbuckets) {
    const Exponent *known = &table->factors[builder->buckets[bucket] - table->first_factor];

    if (known->u == factor.u && known->v == factor.v) return (Coefficient){rate.A, builder->buckets[bucket]};
  }
  table->factors[table->nfactors] = factor;
  builder->buckets[bucket]        = table->first_factor + table->nfactors++;
  return (Coefficient){rate.A, builder->buckets[bucket]};
}

static PetscBool SameCollider(const Collider *a, const Collider *b)
{
  if (a->all != b->all || a->excess.count != b->excess.count) return PETSC_FALSE;
  for (PetscInt i = 0; i < a->excess.count; i++)
    if (a->excess.terms[i].species != b->excess.terms[i].species || a->excess.terms[i].value != b->excess.terms[i].value)
      return PETSC_FALSE;
  return PETSC_TRUE;
}

static PetscInt AddCollider(Builder *builder, const Reaction *reaction)
{
  const PetscInt    searched = 256; /* keeps the set-up linear */
  CoefficientTable *table    = builder->table;
  Collider          collider = {reaction->default_efficiency, {0, builder->terms}};

  for (PetscInt i = 0; i < reaction->efficiencies.count; i++) {
    const Term term = reaction->efficiencies.terms[i];

    if (term.value != collider.all) collider.excess.terms[collider.excess.count++] = (Term){term.species, term.value - collider.all};
  }
  for (PetscInt i = PetscMax(0, table->ncolliders - searched); i < table->ncolliders; i++)
    if (SameCollider(&table->colliders[i], &collider)) return i;
  builder->terms += collider.excess.count;
  table->colliders[table->ncolliders] = collider;
  return table->ncolliders++;
}

static void SetDecay(Falloff *falloff, Exponent decays[], int i, PetscReal weight, PetscReal temperature)
{
  if (weight == 0 || fabs(temperature) < TINY) return;
  falloff->decay_weights[i] = weight;
  decays[i].u               = -LOG2_E / temperature;
}

static Coefficient AddFalloff(Builder *builder, const Reaction *reaction, PetscInt collider)
{
  CoefficientTable *table      = builder->table;
  Falloff          *falloff    = &table->falloffs[table->nfalloffs];
  Exponent         *decays     = &table->decays[2 * table->nfalloffs];
  const PetscReal  *parameters = reaction->blend_parameters;
  const Arrhenius   low = reaction->low, high = reaction->rate;
  Arrhenius         limit = reaction->kind == RATE_ACTIVATED ? low : high;

  *falloff = (Falloff){.shape = &troe_shape, .collider = collider, .activated = (PetscBool)(reaction->kind == RATE_ACTIVATED)};
  if (high.A == 0) limit.A = 0;
  else falloff->reduced = AddArrhenius(builder, (Arrhenius){low.A / high.A, low.b - high.b, low.activation - high.activation});
  if (reaction->blend == BLEND_LINDEMANN) falloff->centre.A = 1;
  else if (reaction->blend == BLEND_SRI) {
    falloff->shape  = &sri_shape;
    falloff->centre = AddArrhenius(builder, (Arrhenius){parameters[0], 0, parameters[1]});
    SetDecay(falloff, decays, 0, 1, parameters[2]);
    limit.A *= parameters[3];
    limit.b += parameters[4];
  } else {
    SetDecay(falloff, decays, 0, 1 - parameters[0], parameters[1]);
    SetDecay(falloff, decays, 1, parameters[0], parameters[2]);
    if (reaction->blend == BLEND_TROE4) falloff->centre = AddArrhenius(builder, (Arrhenius){1, 0, parameters[3]});
  }
  falloff->limit = AddArrhenius(builder, limit).slot;
  return (Coefficient){limit.A, 1 + table->nfalloffs++};
}

static Coefficient AddPlog(Builder *builder, const Reaction *reaction)
{
  const PetscReal     far   = 1e6; /* the end levels' neighbours, in log2 p */
  const PressureRate *rates = reaction->pressure_rates;
  CoefficientTable   *table = builder->table;
  Plog               *plog  = &table->plogs[table->nplogs];

  *plog = (Plog){0, builder->levels, -1};
  for (PetscInt i = 0; i < reaction->npressure_rates; i++) {
    if (rates[i].rate.A > 0) plog->sign = 1;
    if (i == 0 || rates[i].pressure != rates[i - 1].pressure) plog->levels[plog->nlevels++].rates = &rates[i];
    plog->levels[plog->nlevels - 1].count++;
  }
  for (PetscInt i = 0; i < plog->nlevels; i++) {
    PressureLevel  *level = &plog->levels[i];
    const PetscReal here  = log2(level->rates->pressure);

    level->below = i > 0 ? log2(level[-1].rates->pressure) : -far;
    level->above = i < plog->nlevels - 1 ? log2(level[1].rates->pressure) : far;
    level->rise  = i > 0 ? 1 / (here - level->below) : 1;
    level->fall  = i < plog->nlevels - 1 ? 1 / (level->above - here) : 1;
    level->log_A = log2(PetscMax(plog->sign * level->rates->rate.A, TINY));
  }
  builder->levels += plog->nlevels;
  return (Coefficient){plog->sign, table->first_plog + table->nplogs++};
}

static Coefficient AddThirdBody(Builder *builder, Coefficient rate, PetscInt collider)
{
  CoefficientTable *table = builder->table;

  if (collider < 0) return rate;
  table->third_bodies[table->nthird_bodies] = (ThirdBody){rate.slot, collider};
  return (Coefficient){rate.A, table->first_third_body + table->nthird_bodies++};
}

static PetscBool IsFalloff(const Reaction *reaction)
{
  return (PetscBool)(reaction->kind == RATE_FALLOFF || reaction->kind == RATE_ACTIVATED);
}

static Coefficient AddForward(Builder *builder, const Reaction *reaction, PetscInt collider)
{
  CoefficientTable *table = builder->table;

  if (IsFalloff(reaction)) return AddFalloff(builder, reaction, collider);
  if (reaction->kind == RATE_PLOG) return AddThirdBody(builder, AddPlog(builder, reaction), collider);
  if (reaction->kind == RATE_ARRHENIUS) return AddThirdBody(builder, AddArrhenius(builder, reaction->rate), collider);
  table->chebyshevs[table->nchebyshevs] = &reaction->chebyshev;
  return AddThirdBody(builder, (Coefficient){1, table->first_chebyshev + table->nchebyshevs++}, collider);
}

static PetscBool HasBackwardStep(const Reaction *reaction)
{
  return (PetscBool)(reaction->reversible && reaction->explicit_reverse && reaction->reverse.A != 0);
}

static void AddSteps(Builder *builder, PetscInt index)
{
  const Reaction *reaction = &builder->kernels->mechanism->reactions[index];
  StepTable      *table    = &builder->kernels->steps;
  Step            step     = {.reaction = index, .reversible = (PetscBool)(reaction->reversible && !reaction->explicit_reverse)};

  step.collider                 = reaction->third_body || IsFalloff(reaction) ? AddCollider(builder, reaction) : -1;
  step.rate                     = AddForward(builder, reaction, step.collider);
  table->steps[table->nsteps++] = step;
  if (!HasBackwardStep(reaction)) return;
  if (IsFalloff(reaction)) step.collider = -1;
  step.backward                 = PETSC_TRUE;
  step.rate                     = AddThirdBody(builder, AddArrhenius(builder, reaction->reverse), step.collider);
  table->steps[table->nsteps++] = step;
}

static PetscErrorCode AllocateTable(Builder *builder)
{
  GasKernels        kernels = builder->kernels;
  CoefficientTable *table   = builder->table;
  PetscInt          nsteps = 0, nfalloffs = 0, nplogs = 0, nchebyshevs = 0, nthird_bodies = 0, nterms = 0, nlevels = 0;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < kernels->mechanism->nreactions; i++) {
    const Reaction *reaction   = &kernels->mechanism->reactions[i];
    const PetscInt  directions = HasBackwardStep(reaction) ? 2 : 1;

    nsteps += directions;
    nfalloffs += IsFalloff(reaction);
    nplogs += reaction->kind == RATE_PLOG;
    nchebyshevs += reaction->kind == RATE_CHEBYSHEV;
    if (reaction->third_body && !IsFalloff(reaction)) nthird_bodies += directions;
    nterms += reaction->efficiencies.count;
    nlevels += reaction->npressure_rates;
  }
  table->first_plog       = 1 + nfalloffs;
  table->first_chebyshev  = table->first_plog + nplogs;
  table->first_third_body = table->first_chebyshev + nchebyshevs;
  table->first_factor     = table->first_third_body + nthird_bodies;
  builder->nbuckets       = 2 * (size_t)(nsteps + 2 * nfalloffs) + 1;
  PetscCall(KernelsNew(kernels, nsteps, &kernels->steps.steps));
  PetscCall(KernelsNew(kernels, nfalloffs, &table->falloffs));
  PetscCall(KernelsNew(kernels, 2 * nfalloffs + SPARE, &table->decays));
  PetscCall(KernelsNew(kernels, nplogs, &table->plogs));
  PetscCall(KernelsNew(kernels, nlevels, &builder->levels));
  PetscCall(KernelsNew(kernels, nchebyshevs, &table->chebyshevs));
  PetscCall(KernelsNew(kernels, nthird_bodies, &table->third_bodies));
  PetscCall(KernelsNew(kernels, nsteps + 2 * nfalloffs + SPARE, &table->factors));
  PetscCall(KernelsNew(kernels, nfalloffs + nthird_bodies, &table->colliders));
  PetscCall(KernelsNew(kernels, nterms, &builder->terms));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CoefficientTableSetUp(GasKernels kernels)
{
  CoefficientTable *table   = &kernels->coefficients;
  Work             *work    = &kernels->work;
  Builder           builder = {.kernels = kernels, .table = table};

  PetscFunctionBegin;
  PetscCall(AllocateTable(&builder));
  PetscCall(PetscCalloc1(builder.nbuckets, &builder.buckets));
  for (PetscInt i = 0; i < kernels->mechanism->nreactions; i++) AddSteps(&builder, i);
  PetscCall(PetscFree(builder.buckets));
  PetscCall(KernelsNewWork(kernels, table->first_factor + table->nfactors + SPARE, &work->slots));
  PetscCall(KernelsNewWork(kernels, table->first_factor + table->nfactors, &work->slopes));
  PetscCall(KernelsNewWork(kernels, table->first_factor, &work->by_collider));
  PetscCall(KernelsNewWork(kernels, table->ncolliders, &work->colliders));
  PetscCall(KernelsNewWork(kernels, 2 * table->nfalloffs + SPARE, &work->decays));
  PetscCall(KernelsNewWork(kernels, 2 * table->nfalloffs, &work->logs));
  PetscCall(KernelsNewWork(kernels, table->nfalloffs, &work->blend));
  PetscFunctionReturn(PETSC_SUCCESS);
}
