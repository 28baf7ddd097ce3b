/* Kinetic theory, fitted for the transport kernels. docs/gas-model.md has the formulas.

   Cantera replaces the theory by quartics in ln T, which are up to 2% off it. Users check against Cantera, so the theory
   goes through the same fits here before it is put in the kernels' form. */
#include "gas/kernels/fitting.h"

#define BOLTZMANN    1.380649e-23
#define COULOMB      8.9875517923e9 /* 1 / (4 pi epsilon_0) */
#define SAMPLES      50
#define CACHED_PAIRS 16381

/* The fit of 1/Omega11, at the pair nodes. Many pairs share one. */
typedef struct {
  PetscReal well_depth, dipole, omega[PAIR_NODES];
} CachedPair;

typedef struct {
  const Species *species;
  Collisions     collisions;
  PetscReal      T[SAMPLES], log_T[SAMPLES], x[SAMPLES];
  PetscReal      node_log_T[PAIR_NODES], node_x[PAIR_NODES];
  PetscReal      span[2]; /* of T k/epsilon, over the samples and the species */
  CachedPair     cache[CACHED_PAIRS];
} Fitter;

typedef struct {
  PetscReal well_depth, diameter, dipole, weight; /* the last two reduced */
} Potential;

static Potential PotentialOf(const Species *a, const Species *b)
{
  Potential pair = {sqrt(a->well_depth * b->well_depth), 0.5 * (a->diameter + b->diameter), 0,
                    a->weight * b->weight / (a->weight + b->weight)};

  if (a->dipole > 0 && b->dipole > 0)
    pair.dipole = 0.5 * COULOMB * a->dipole * b->dipole / (BOLTZMANN * pair.well_depth * pow(pair.diameter, 3));
  else if (a->dipole > 0 || b->dipole > 0) {
    const Species  *polar = a->dipole > 0 ? a : b, *other = a->dipole > 0 ? b : a;
    const PetscReal induction = 1 + 0.25 * COULOMB * other->polarizability * polar->dipole * polar->dipole /
                                        (BOLTZMANN * pair.well_depth * pow(polar->diameter * other->diameter, 3));

    pair.well_depth *= induction * induction;
    pair.diameter *= pow(induction, -1.0 / 6);
  }
  return pair;
}

/* A quartic with the least relative error. */
static void FitSamples(const Fitter *fitter, const PetscReal values[], PetscReal coefficients[])
{
  PetscReal weights[SAMPLES];

  for (int i = 0; i < SAMPLES; i++) weights[i] = 1 / values[i];
  PolynomialFit(SAMPLES, fitter->x, values, weights, PURE_TERMS, coefficients);
}

static void SampleCollisions(const Fitter *fitter, CollisionKind kind, Potential pair, PetscReal values[])
{
  CollisionsEvaluate(&fitter->collisions, kind, pair.well_depth, pair.dipole, SAMPLES, fitter->log_T, values);
}

static const PetscReal *FittedOmega11(Fitter *fitter, Potential pair)
{
  CachedPair *cached = &fitter->cache[(size_t)fmod(1e6 * (pair.well_depth + pair.dipole), CACHED_PAIRS)];
  PetscReal   omega22[SAMPLES], inverse[SAMPLES], coefficients[PURE_TERMS];

  if (cached->well_depth == pair.well_depth && cached->dipole == pair.dipole) return cached->omega;
  SampleCollisions(fitter, COLLISION_OMEGA22, pair, omega22);
  SampleCollisions(fitter, COLLISION_A, pair, inverse);
  for (int i = 0; i < SAMPLES; i++) inverse[i] /= omega22[i];
  FitSamples(fitter, inverse, coefficients);
  cached->well_depth = pair.well_depth;
  cached->dipole     = pair.dipole;
  for (int i = 0; i < PAIR_NODES; i++) cached->omega[i] = 1 / PolynomialAt(PURE_TERMS, coefficients, fitter->node_x[i]);
  return cached->omega;
}

/* T^1.5 / (p D_jk) */
static void Resistance(void *context, PetscInt j, PetscInt k, PetscReal values[])
{
  Fitter          *fitter = context;
  const Potential  pair   = PotentialOf(&fitter->species[j], &fitter->species[k]);
  const PetscReal *omega  = FittedOmega11(fitter, pair);
  const PetscReal  scale  = 16.0 / 3 * pair.diameter * pair.diameter / BOLTZMANN * sqrt(0.5 * PETSC_PI * pair.weight / GAS_CONSTANT);

  for (int i = 0; i < PAIR_NODES; i++) values[i] = scale * omega[i];
}

/* (1.2 C* - 1) T^1.5 / (p D_jk (W_j + W_k)) */
static void ThermalResistance(void *context, PetscInt j, PetscInt k, PetscReal values[])
{
  const Fitter   *fitter = context;
  const Species  *a = &fitter->species[j], *b = &fitter->species[k];
  const Potential pair = PotentialOf(a, b);
  PetscReal       C[PAIR_NODES];

  Resistance(context, j, k, values);
  CollisionsEvaluateSmooth(&fitter->collisions, COLLISION_C, fitter->span, pair.well_depth, pair.dipole, PAIR_NODES, fitter->node_log_T, C);
  for (int i = 0; i < PAIR_NODES; i++) values[i] *= (1.2 * C[i] - 1) / (a->weight + b->weight);
}

/* The part of Wilke's weights that does not split into a factor for each species. */
static void WilkeKernel(void *context, PetscInt j, PetscInt k, PetscReal values[])
{
  const Species *species = ((Fitter *)context)->species;

  for (int i = 0; i < PAIR_NODES; i++) values[i] = 1 / sqrt(8 * (species[j].weight + species[k].weight));
}

/* mu / sqrt(T) */
static void SampleViscosity(const Fitter *fitter, const Species *species, PetscReal values[])
{
  const PetscReal scale = 5.0 / 16 * sqrt(species->weight * BOLTZMANN / (AVOGADRO * PETSC_PI)) / (species->diameter * species->diameter);

  SampleCollisions(fitter, COLLISION_OMEGA22, PotentialOf(species, species), values);
  for (int i = 0; i < SAMPLES; i++) values[i] = scale / values[i];
}

/* How the number of collisions that relax rotation falls with epsilon/kT, after Parker. */
static PetscReal Parker(PetscReal depth)
{
  return 1 + PETSC_PI * sqrt(PETSC_PI * depth) * (0.5 + depth) + (0.25 * PETSC_PI * PETSC_PI + 2) * depth;
}

/* Warnatz's sum over translation, rotation and vibration. cp is per unit mass, its samples `stride` apart. */
static void FitConductivity(const Fitter *fitter, const Species *species, const PetscReal cp[], size_t stride, PetscReal coefficients[])
{
  const PetscReal R        = GAS_CONSTANT / species->weight;
  const PetscReal rotation = species->geometry == GEOMETRY_ATOM ? 0 : species->geometry == GEOMETRY_LINEAR ? 1 : 1.5;
  PetscReal       values[SAMPLES], A[SAMPLES];

  SampleViscosity(fitter, species, values);
  SampleCollisions(fitter, COLLISION_A, PotentialOf(species, species), A);
  for (int i = 0; i < SAMPLES; i++) {
    const PetscReal diffusion = 1.2 * A[i]; /* rho D_kk / mu */
    const PetscReal collisions =
        species->rotational_relaxation * Parker(species->well_depth / 298) / Parker(species->well_depth / fitter->T[i]);
    const PetscReal exchange = (2.5 - diffusion) / (0.5 * PETSC_PI * collisions + 5.0 / 3 * rotation + diffusion);

    values[i] *= R * (3.75 + diffusion * (cp[i * stride] / R - 2.5) - exchange * rotation * (2.5 - diffusion));
  }
  FitSamples(fitter, values, coefficients);
}

/* The samples span the range that all thermo data share, unless that is too odd to extrapolate a flame's from. */
static PetscErrorCode FitterCreate(GasKernels kernels, Fitter **result)
{
  TransportTable *table = &kernels->transport;
  const PetscReal low = PetscClipInterval(kernels->thermo.low, 50, 500), high = PetscClipInterval(kernels->thermo.high, 1000, 30000);
  const PetscReal log_coldest = log2(PetscMin(low, 200)), log_hottest = log2(PetscMax(high, 4000));
  Fitter         *fitter;

  PetscFunctionBegin;
  PetscCall(PetscNew(&fitter));
  *result         = fitter;
  table->centre   = 0.5 * (log_hottest + log_coldest);
  table->scale    = 2 / (log_hottest - log_coldest);
  fitter->species = kernels->mechanism->species;
  CollisionsSetUp(&fitter->collisions);
  for (int i = 0; i < SAMPLES; i++) {
    fitter->T[i]     = low + (high - low) / (SAMPLES - 1) * i;
    fitter->log_T[i] = log(fitter->T[i]);
    fitter->x[i]     = (log2(fitter->T[i]) - table->centre) * table->scale;
  }
  fitter->span[0] = INFINITY;
  for (PetscInt k = 0; k < kernels->nspecies; k++) {
    fitter->span[0] = PetscMin(fitter->span[0], low / fitter->species[k].well_depth);
    fitter->span[1] = PetscMax(fitter->span[1], high / fitter->species[k].well_depth);
  }
  for (int i = 0; i < PAIR_NODES; i++) {
    fitter->node_x[i]     = PairNode(i);
    fitter->node_log_T[i] = LN_2 * (table->centre + PairNode(i) / table->scale);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The square root of each species' resistance with itself, at a middling temperature, times a power of its weight. */
static void PairSizes(Fitter *fitter, PetscInt n, PetscReal power, PetscReal sizes[])
{
  PetscReal values[PAIR_NODES];

  for (PetscInt k = 0; k < n; k++) {
    Resistance(fitter, k, k, values);
    sizes[k] = sqrt(values[PAIR_NODES / 2]) * pow(2 * fitter->species[k].weight, power);
  }
}

PetscErrorCode TransportTableSetUp(GasKernels kernels)
{
  TransportTable *table = &kernels->transport;
  const PetscInt  n     = kernels->nspecies;
  Fitter         *fitter;
  PetscReal      *cp, *sizes;

  PetscFunctionBegin;
  PetscCall(FitterCreate(kernels, &fitter));
  PetscCall(PetscMalloc2((size_t)SAMPLES * n, &cp, n, &sizes));
  PetscCall(KernelsNew(kernels, PURE_TERMS * n, &table->conductivity));
  for (int i = 0; i < SAMPLES; i++) PetscCall(ThermoSample(kernels, fitter->T[i], &cp[(size_t)i * n], NULL));
  for (PetscInt k = 0; k < n; k++) FitConductivity(fitter, &fitter->species[k], &cp[k], n, &table->conductivity[PURE_TERMS * k]);
  PairSizes(fitter, n, 0, sizes);
  PetscCall(PairTableSetUp(kernels, Resistance, fitter, sizes, RESISTANCE_TERMS, 5e-4, &table->resistance));
  PetscCall(PetscFree2(cp, sizes));
  PetscCall(PetscFree(fitter));
  PetscCall(KernelsNewWork(kernels, 2 * (n + PANEL), &kernels->work.pairs_in));
  PetscCall(KernelsNewWork(kernels, 2 * (n + PANEL), &kernels->work.pairs_out));
  PetscCall(KernelsNewWork(kernels, 2 * (n + PANEL), &kernels->work.lumped));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode GasSoretSetUp(GasKernels kernels)
{
  TransportTable *table = &kernels->transport;
  const PetscInt  n     = kernels->nspecies;
  Fitter         *fitter;
  PetscReal      *sizes, values[SAMPLES];

  PetscFunctionBegin;
  PetscCheck(kernels->mechanism->has_transport, PETSC_COMM_SELF, PETSC_ERR_ARG_WRONGSTATE,
             "Thermal diffusion needs transport data, and the mechanism has none");
  if (table->viscosity) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(FitterCreate(kernels, &fitter));
  PetscCall(PetscMalloc1(n, &sizes));
  PetscCall(KernelsNew(kernels, PURE_TERMS * n, &table->viscosity));
  PetscCall(KernelsNew(kernels, n, &table->root_weights));
  for (PetscInt k = 0; k < n; k++) {
    table->root_weights[k] = sqrt(fitter->species[k].weight);
    SampleViscosity(fitter, &fitter->species[k], values);
    for (int i = 0; i < SAMPLES; i++) values[i] = sqrt(values[i] / table->root_weights[k]);
    FitSamples(fitter, values, &table->viscosity[PURE_TERMS * k]);
    sizes[k] = 0.5 / sqrt(table->root_weights[k]);
  }
  PetscCall(PairTableSetUp(kernels, WilkeKernel, fitter, sizes, WILKE_TERMS, 1e-4, &table->wilke));
  PairSizes(fitter, n, -0.5, sizes);
  PetscCall(PairTableSetUp(kernels, ThermalResistance, fitter, sizes, THERMAL_TERMS, 1e-4, &table->thermal));
  PetscCall(PetscFree(sizes));
  PetscCall(PetscFree(fitter));
  PetscCall(KernelsNewWork(kernels, 3 * n, &kernels->work.soret));
  PetscFunctionReturn(PETSC_SUCCESS);
}
