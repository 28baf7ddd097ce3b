/* Rate coefficients of every kind, and their derivatives. The work goes in passes over whole lists, so that the long
   chains of exponentials and logarithms overlap. */
#include "gas/kernels/part.h"

static void Exp2InPlace(PetscInt n, Vector x[])
{
  PetscInt first = 0;

  for (; first + GROUP <= n; first += GROUP) Exp2Group(GROUP, x + first);
  for (; first < n; first++) x[first] = VectorExp2(x[first]);
}

/* Both lists have spare entries. */
static void Log2OfSizes(PetscInt n, const Vector x[], Vector logs[])
{
  for (PetscInt first = 0; first < n; first += GROUP) {
    Vector group[GROUP];

    UNROLLED
    for (int i = 0; i < GROUP; i++) group[i] = VectorMax(VectorSplat(TINY), VectorAbs(x[first + i]));
    Log2Group(GROUP, group);
    UNROLLED
    for (int i = 0; i < GROUP; i++) logs[first + i] = group[i];
  }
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

/* The three terms of the centre, and the reduced pressure over M. */
SPECIALISED void FalloffTerms(const Falloff *falloff, const State *state, Vector terms[4])
{
  terms[0] = falloff->decays[0] * state->T;
  terms[1] = falloff->decays[1] * state->T;
  terms[2] = falloff->decays[2] * state->inverse_T;
  terms[3] = ExponentAt(falloff->reduced, state);
  Exp2Group(4, terms);
  UNROLLED
  for (int i = 0; i < 3; i++) terms[i] *= falloff->weights[i];
  terms[3] *= falloff->reduced_A;
}

typedef struct {
  Vector u, d, inverse; /* the last of d^2 + u^2 */
} Blend;

SPECIALISED Blend BlendAt(const Falloff *falloff, const State *state, Vector log_centre, Vector log_M)
{
  const BlendShape *shape = falloff->shape;
  const Vector      u = log_M + (falloff->log_reduced_A + shape->u0) + ExponentAt(falloff->reduced, state) + shape->u_centre * log_centre;
  const Vector      d = shape->d0 + shape->d_centre * log_centre + shape->d_u * u;

  return (Blend){u, d, VectorInverse(d * d + u * u)};
}

/* The reduced pressure, which is negative where its only collider is, enters the blend by its size. */
static void Falloffs(GasKernels kernels, const State state)
{
  const Falloff *falloffs = kernels->coefficients.falloffs;
  const PetscInt n        = kernels->coefficients.nfalloffs;
  const Vector  *M        = WORK(colliders);
  Vector        *out = WORK(slots) + 1, *log_M = WORK(log_colliders), *log_centres = WORK(log_centres), *reduced = WORK(reduced);

  for (PetscInt i = 0; i < n; i++) {
    Vector terms[4];

    FalloffTerms(&falloffs[i], &state, terms);
    log_centres[i] = VectorMax(VectorSplat(0), terms[0] + terms[1] + terms[2]);
    reduced[i]     = terms[3] * M[falloffs[i].collider];
  }
  if (n) Log2OfSizes(kernels->coefficients.ncolliders, M, log_M);
  Log2OfSizes(n, log_centres, log_centres);
  for (PetscInt i = 0; i < n; i++) {
    const Blend blend = BlendAt(&falloffs[i], &state, log_centres[i], log_M[falloffs[i].collider]);

    out[i] = ExponentAt(falloffs[i].limit, &state) + log_centres[i] * blend.d * blend.d * blend.inverse;
  }
  Exp2InPlace(n, out);
  for (PetscInt i = 0; i < n; i++) {
    Vector share = VectorInverse(1 + VectorAbs(reduced[i]));

    if (!falloffs[i].activated) share *= reduced[i];
    out[i] *= share;
  }
}

static void FalloffSlopes(GasKernels kernels, const State *state, PetscInt i)
{
  const Falloff    *falloff = &kernels->coefficients.falloffs[i];
  const BlendShape *shape   = falloff->shape;
  const Vector      slot = WORK(slots)[1 + i], log_centre = WORK(log_centres)[i], reduced = WORK(reduced)[i], size = VectorAbs(reduced);
  const Blend       blend = BlendAt(falloff, state, log_centre, WORK(log_colliders)[falloff->collider]);
  const Vector      power = blend.d * blend.d * blend.inverse, common = 2 * log_centre * blend.u * blend.d * blend.inverse * blend.inverse;
  /* The derivatives of ln F, and then of the slot's logarithm, by the logarithms of the reduced pressure and the centre. */
  const Vector blend_by_reduced = common * (shape->d_u * blend.u - blend.d), damping = VectorInverse(1 + size);
  const Vector by_centre  = power + shape->u_centre * blend_by_reduced + shape->d_centre * common * blend.u;
  const Vector by_reduced = blend_by_reduced + damping - (falloff->activated ? 1.0 : 0.0);
  Vector       terms[4], centre, centre_slope, per_reduced;

  FalloffTerms(falloff, state, terms);
  centre = terms[0] + terms[1] + terms[2];
  centre_slope =
      falloff->decays[0] * terms[0] + falloff->decays[1] * terms[1] - falloff->decays[2] * terms[2] * state->inverse_T * state->inverse_T;
  centre_slope = VectorSelect((Mask)(centre > TINY), LN_2 * centre_slope * VectorInverse(centre), VectorSplat(0));
  /* The slot over the reduced pressure, also where that is zero. */
  if (falloff->activated) per_reduced = VectorSelect((Mask)(size > 1e-100), slot / reduced, VectorSplat(0));
  else per_reduced = VectorExp2(ExponentAt(falloff->limit, state) + log_centre * power) * damping;
  WORK(by_collider)[1 + i] = per_reduced * by_reduced * terms[3];
  WORK(slopes)
  [1 + i] = slot * (ExponentSlope(falloff->limit, state) + by_reduced * ExponentSlope(falloff->reduced, state) + by_centre * centre_slope);
}

static void ThirdBodies(GasKernels kernels, const State state)
{
  const CoefficientTable *table = &kernels->coefficients;
  const ThirdBody        *list  = table->third_bodies;
  const PetscInt          n     = table->nthird_bodies;
  const Vector           *M     = WORK(colliders);
  Vector                 *slots = WORK(slots) + table->first_third_body;

  for (PetscInt first = 0; first < n; first += GROUP) {
    Vector group[GROUP];

    UNROLLED
    for (int i = 0; i < GROUP; i++) group[i] = ExponentAt(list[first + i].exponent, &state);
    Exp2Group(GROUP, group);
    UNROLLED
    for (int i = 0; i < GROUP; i++) slots[first + i] = group[i] * M[list[first + i].collider];
  }
}

/* The log2 of a rate coefficient, and the derivative of its natural logarithm by T. */
typedef struct {
  Vector value, slope;
} LogRate;

static inline LogRate LogArrhenius(Arrhenius rate, const State *state)
{
  const Exponent exponent = ExponentOf(rate);

  return (LogRate){ExponentAt(exponent, state), ExponentSlope(exponent, state)};
}

SPECIALISED LogRate LogLevel(const PressureLevel *level, const State *state)
{
  Vector sum = {0}, slope = {0};

  if (level->count == 1) {
    const LogRate lone = LogArrhenius(level->rates->rate, state);

    return (LogRate){level->log_A + lone.value, lone.slope};
  }
  for (PetscInt i = 0; i < level->count; i++) {
    const LogRate term = LogArrhenius(level->rates[i].rate, state);
    const Vector  rate = level->sign * level->rates[i].rate.A * VectorExp2(term.value);

    sum += rate;
    slope += rate * term.slope;
  }
  return (LogRate){VectorLog2(VectorMax(VectorSplat(TINY), sum)), VectorSelect((Mask)(sum > TINY), slope / sum, VectorSplat(0))};
}

static inline Vector LevelWeight(const PressureLevel *level, Vector log_p)
{
  return VectorClamp(VectorMin((log_p - level->below) * level->rise, (level->above - log_p) * level->fall), 0, 1);
}

static Vector PlogSign(const Plog *plog, Vector log_p)
{
  Vector sign = {0};

  for (PetscInt i = 0; i < plog->nlevels; i++) sign += plog->levels[i].sign * LevelWeight(&plog->levels[i], log_p);
  return sign;
}

SPECIALISED LogRate LogPlog(const Plog *plog, const State *state, Vector log_p, Extent extent)
{
  const PressureLevel *level = plog->levels, *end = level + plog->nlevels;
  LogRate              sum = {{0}, {0}};

  while (level < end && level->above <= extent.least) level++;
  for (; level < end && level->below < extent.most; level++) {
    const Vector  weight = LevelWeight(level, log_p);
    const LogRate rate   = LogLevel(level, state);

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
  if (slopes) return;
  Exp2InPlace(n, slots);
  for (PetscInt i = 0; i < table->nplogs; i++)
    if (table->plogs[i].any_negative) slots[i] *= PlogSign(&table->plogs[i], log_p);
}

void KERNEL(Coefficients)(GasKernels kernels, const State *state, const Vector rhoY[])
{
  Concentrations(kernels, rhoY);
  WORK(slots)[0] = VectorSplat(1);
  Falloffs(kernels, *state);
  PressureDependent(0, kernels, state);
  ThirdBodies(kernels, *state);
}

void KERNEL(CoefficientSlopes)(GasKernels kernels, const State *state)
{
  const CoefficientTable *table = &kernels->coefficients;

  for (PetscInt i = 0; i < table->nfalloffs; i++) FalloffSlopes(kernels, state, i);
  PressureDependent(1, kernels, state);
  for (PetscInt i = 0; i < table->nthird_bodies; i++) {
    const Exponent exponent = table->third_bodies[i].exponent;
    const PetscInt slot     = table->first_third_body + i;

    WORK(slopes)[slot]      = WORK(slots)[slot] * ExponentSlope(exponent, state);
    WORK(by_collider)[slot] = VectorExp2(ExponentAt(exponent, state));
  }
}
