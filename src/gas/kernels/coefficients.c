/* Rate coefficients of every kind, and their derivatives. The work goes in passes over whole lists, so that the long
   chains of exponentials and logarithms overlap. */
#include "gas/kernels/part.h"

/* Writes up to EXP_GROUP - 1 entries past the end. */
static void Exponentials(PetscInt n, const Exponent exponents[], Vector x, Vector y, Vector out[])
{
  for (PetscInt first = 0; first < n; first += EXP_GROUP) {
    Vector group[EXP_GROUP];

    UNROLLED
    for (int i = 0; i < EXP_GROUP; i++) group[i] = exponents[first + i].u * x + exponents[first + i].v * y;
    Exp2Group(EXP_GROUP, group);
    UNROLLED
    for (int i = 0; i < EXP_GROUP; i++) out[first + i] = group[i];
  }
}

static void Exp2InPlace(PetscInt n, Vector x[])
{
  PetscInt first = 0;

  for (; first + EXP_GROUP <= n; first += EXP_GROUP) {
    Vector group[EXP_GROUP];

    UNROLLED
    for (int i = 0; i < EXP_GROUP; i++) group[i] = x[first + i];
    Exp2Group(EXP_GROUP, group);
    UNROLLED
    for (int i = 0; i < EXP_GROUP; i++) x[first + i] = group[i];
  }
  for (; first < n; first++) x[first] = VectorExp2(x[first]);
}

static void Concentrations(GasKernels kernels, const Vector rhoY[])
{
  const CoefficientTable *table   = &kernels->coefficients;
  const SpeciesRow       *species = kernels->thermo.species;
  const PetscInt          n       = kernels->nspecies;
  Vector                 *entries = WORK(species), total = {0};

  for (PetscInt k = 0; k < n; k++) {
    const Vector c = rhoY[AT(k)] * species[k].inverse_weight;

    entries[(size_t)k * SPECIES_ENTRIES + CONCENTRATION] = c;
    total += c;
  }
  for (PetscInt i = 0; i < table->ncolliders; i++) {
    const TermList excess = table->colliders[i].excess;
    Vector         M      = table->colliders[i].all * total;

    for (PetscInt j = 0; j < excess.count; j++)
      M += excess.terms[j].value * entries[(size_t)excess.terms[j].species * SPECIES_ENTRIES + CONCENTRATION];
    WORK(colliders)[i] = M;
  }
}

static inline Vector Centre(const Falloff *falloff, const Vector decays[], const Vector slots[])
{
  return falloff->decay_weights[0] * decays[0] + falloff->decay_weights[1] * decays[1] + falloff->centre.A * slots[falloff->centre.slot];
}

typedef struct {
  Vector u, d, inverse; /* the last of d^2 + u^2 */
} Blend;

static inline Blend BlendAt(const BlendShape *shape, Vector log_centre, Vector log_reduced)
{
  const Vector u = log_reduced + shape->u0 + shape->u_centre * log_centre, d = shape->d0 + shape->d_centre * log_centre + shape->d_u * u;

  return (Blend){u, d, VectorInverse(d * d + u * u)};
}

/* The reduced pressure, which is negative where its only collider is, enters the blend by its size. Leaves it in
   work.blend, and the logarithms of it and the centre in work.logs. */
static void Falloffs(GasKernels kernels, const State *state)
{
  const CoefficientTable *table    = &kernels->coefficients;
  const Falloff          *falloffs = table->falloffs;
  const PetscInt          n        = table->nfalloffs;
  const Vector           *M        = WORK(colliders);
  Vector                 *slots = WORK(slots), *out = slots + 1, *decays = WORK(decays), *logs = WORK(logs), *reduced = WORK(blend);

  Exponentials(2 * n, table->decays, state->T, state->T, decays);
  for (PetscInt i = 0; i < n; i++) {
    reduced[i]      = falloffs[i].reduced.A * slots[falloffs[i].reduced.slot] * M[falloffs[i].collider];
    logs[2 * i]     = VectorMax(VectorSplat(TINY), Centre(&falloffs[i], &decays[2 * i], slots));
    logs[2 * i + 1] = VectorMax(VectorSplat(TINY), VectorAbs(reduced[i]));
  }
  for (PetscInt i = 0; i < 2 * n; i++) logs[i] = VectorLog2(logs[i]);
  for (PetscInt i = 0; i < n; i++) {
    const Blend blend = BlendAt(falloffs[i].shape, logs[2 * i], logs[2 * i + 1]);

    out[i] = logs[2 * i] * blend.d * blend.d * blend.inverse;
  }
  Exp2InPlace(n, out);
  for (PetscInt i = 0; i < n; i++) {
    out[i] *= slots[falloffs[i].limit] * VectorInverse(1 + VectorAbs(reduced[i]));
    if (!falloffs[i].activated) out[i] *= reduced[i];
  }
}

static void FalloffSlopes(GasKernels kernels, PetscInt i)
{
  const Falloff    *falloff = &kernels->coefficients.falloffs[i];
  const Exponent   *rates   = &kernels->coefficients.decays[2 * i];
  const BlendShape *shape   = falloff->shape;
  const Vector     *slots = WORK(slots), *decays = &WORK(decays)[2 * i], log_centre = WORK(logs)[2 * i], reduced = WORK(blend)[i];
  Vector           *slopes          = WORK(slopes);
  const Vector      decay_slopes[2] = {LN_2 * rates[0].u * decays[0], LN_2 * rates[1].u * decays[1]};
  const Vector      centre = Centre(falloff, decays, slots), damping = VectorInverse(1 + VectorAbs(reduced));
  const Blend       blend = BlendAt(shape, log_centre, WORK(logs)[2 * i + 1]);
  const Vector      power = blend.d * blend.d * blend.inverse, common = 2 * log_centre * blend.u * blend.d * blend.inverse * blend.inverse;
  /* The derivatives of ln F by the logarithms of the reduced pressure and the centre. */
  const Vector by_reduced = common * (shape->d_u * blend.u - blend.d),
               by_centre  = power + shape->u_centre * by_reduced + shape->d_centre * common * blend.u;
  const Vector scaled = VectorExp2(log_centre * power) * damping, limit = slots[falloff->limit];
  Vector       numerator = VectorSplat(1), slope; /* of the slot, by the reduced pressure */

  if (falloff->activated)
    slope = VectorSelect((Mask)(VectorAbs(reduced) > TINY), (by_reduced - VectorAbs(reduced) * damping) / reduced, -damping);
  else {
    numerator = reduced;
    slope     = by_reduced + damping;
  }
  slope *= scaled * limit * falloff->reduced.A;
  WORK(by_collider)[1 + i] = slope * slots[falloff->reduced.slot];
  slopes[1 + i] =
      slope * slopes[falloff->reduced.slot] * WORK(colliders)[falloff->collider] + scaled * numerator * slopes[falloff->limit] +
      slots[1 + i] * by_centre * VectorSelect((Mask)(centre > TINY), Centre(falloff, decay_slopes, slopes) / centre, VectorSplat(0));
}

/* The log2 of a rate coefficient, and the derivative of its natural logarithm by T. */
typedef struct {
  Vector value, slope;
} LogRate;

static inline LogRate LogArrhenius(Arrhenius rate, const State *state)
{
  return (LogRate){rate.b * state->log2_T - LOG2_E * rate.activation * state->inverse_T,
                   (rate.b + rate.activation * state->inverse_T) * state->inverse_T};
}

SPECIALISED LogRate LogLevel(const PressureLevel *level, PetscReal sign, const State *state)
{
  Vector sum = {0}, slope = {0};

  if (level->count == 1) {
    const LogRate lone = LogArrhenius(level->rates->rate, state);

    return (LogRate){level->log_A + lone.value, lone.slope};
  }
  for (PetscInt i = 0; i < level->count; i++) {
    const LogRate term = LogArrhenius(level->rates[i].rate, state);
    const Vector  rate = sign * level->rates[i].rate.A * VectorExp2(term.value);

    sum += rate;
    slope += rate * term.slope;
  }
  return (LogRate){VectorLog2(VectorMax(VectorSplat(TINY), sum)), VectorSelect((Mask)(sum > TINY), slope / sum, VectorSplat(0))};
}

SPECIALISED LogRate LogPlog(const Plog *plog, const State *state, Vector log_p, Extent extent)
{
  const PressureLevel *level = plog->levels, *end = level + plog->nlevels;
  LogRate              sum = {{0}, {0}};

  while (level < end && level->above <= extent.least) level++;
  for (; level < end && level->below < extent.most; level++) {
    const Vector  weight = VectorClamp(VectorMin((log_p - level->below) * level->rise, (level->above - log_p) * level->fall), 0, 1);
    const LogRate rate   = LogLevel(level, plog->sign, state);

    sum.value += weight * rate.value;
    sum.slope += weight * rate.slope;
  }
  return sum;
}

SPECIALISED LogRate LogChebyshev(const Chebyshev *fit, const State *state, Vector log_p)
{
  const PetscReal cold = 1 / fit->temperature_range[0], hot = 1 / fit->temperature_range[1];
  const PetscReal low = log2(fit->pressure_range[0]), high = log2(fit->pressure_range[1]);
  const Vector    x = (2 * state->inverse_T - cold - hot) * (1 / (hot - cold)), y = (2 * log_p - low - high) * (1 / (high - low));
  /* Each pair holds a polynomial and the one before it; T_-1 is T_1. */
  Vector in_x[2] = {VectorSplat(1), x}, slope_x[2] = {{0}, VectorSplat(1)}, sum = {0}, slope = {0}, next;

  for (PetscInt i = 0; i < fit->ntemperatures; i++) {
    Vector in_y[2] = {VectorSplat(1), y}, row = {0};

    for (PetscInt j = 0; j < fit->npressures; j++) {
      row += fit->coefficients[i * fit->npressures + j] * in_y[0];
      next    = 2 * y * in_y[0] - in_y[1];
      in_y[1] = in_y[0];
      in_y[0] = next;
    }
    sum += row * in_x[0];
    slope += row * slope_x[0];
    next       = 2 * in_x[0] + 2 * x * slope_x[0] - slope_x[1];
    slope_x[1] = slope_x[0];
    slope_x[0] = next;
    next       = 2 * x * in_x[0] - in_x[1];
    in_x[1]    = in_x[0];
    in_x[0]    = next;
  }
  return (LogRate){LOG2_10 * sum, LN_2 * LOG2_10 * 2 / (cold - hot) * slope * state->inverse_T * state->inverse_T};
}

/* The PLOG and Chebyshev slots, or their slopes. */
SPECIALISED void PressureDependent(int slopes, GasKernels kernels, const State *state)
{
  const CoefficientTable *table = &kernels->coefficients;
  const PetscInt          n     = table->nplogs + table->nchebyshevs;
  Vector                 *slots = WORK(slots) + table->first_plog, log_p;
  Extent                  extent;

  if (!n) return;
  log_p  = VectorLog2(state->p);
  extent = VectorExtent(log_p);
  for (PetscInt i = 0; i < n; i++) {
    const LogRate rate = i < table->nplogs ? LogPlog(&table->plogs[i], state, log_p, extent)
                                           : LogChebyshev(table->chebyshevs[i - table->nplogs], state, log_p);

    if (slopes) WORK(slopes)[table->first_plog + i] = slots[i] * rate.slope;
    else slots[i] = rate.value;
  }
  if (!slopes) Exp2InPlace(n, slots);
}

void KERNEL(Coefficients)(GasKernels kernels, const State *state, const Vector rhoY[])
{
  const CoefficientTable *table = &kernels->coefficients;
  Vector                 *slots = WORK(slots);

  Concentrations(kernels, rhoY);
  slots[0] = VectorSplat(1);
  Exponentials(table->nfactors, table->factors, state->log2_T, state->inverse_T, slots + table->first_factor);
  Falloffs(kernels, state);
  PressureDependent(0, kernels, state);
  for (PetscInt i = 0; i < table->nthird_bodies; i++)
    slots[table->first_third_body + i] = slots[table->third_bodies[i].slot] * WORK(colliders)[table->third_bodies[i].collider];
}

void KERNEL(CoefficientSlopes)(GasKernels kernels, const State *state)
{
  const CoefficientTable *table = &kernels->coefficients;
  const Vector           *slots = WORK(slots), inverse = state->inverse_T, by_inverse = -LN_2 * inverse * inverse;
  Vector                 *slopes = WORK(slopes);

  for (PetscInt i = 0; i < table->nfactors; i++)
    slopes[table->first_factor + i] = slots[table->first_factor + i] * (table->factors[i].u * inverse + table->factors[i].v * by_inverse);
  for (PetscInt i = 0; i < table->nfalloffs; i++) FalloffSlopes(kernels, i);
  PressureDependent(1, kernels, state);
  for (PetscInt i = 0; i < table->nthird_bodies; i++) {
    const ThirdBody third_body = table->third_bodies[i];

    slopes[table->first_third_body + i]            = slopes[third_body.slot] * WORK(colliders)[third_body.collider];
    WORK(by_collider)[table->first_third_body + i] = slots[third_body.slot];
  }
}
