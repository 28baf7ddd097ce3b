/* The tables that the kernels run on, and the functions that build them from a mechanism. */
#pragma once

#include "gas/kernels.h"

#define ATMOSPHERE 101325.0
#define LOG2_E     1.4426950408889634
#define LOG2_10    3.3219280948873623
#define LN_2       0.6931471805599453
#define TINY       1e-300 /* what stands in for zero under a logarithm */

/* Thermodynamics */

/* A ThermoRange per unit mass and at one atmosphere. It serves up to and including `top`; a species' last has no end. */
typedef struct {
  PetscReal a[9], top;
} ThermoPiece;

typedef struct {
  PetscReal          weight, inverse_weight;
  const ThermoPiece *pieces;
} SpeciesRow;

typedef struct {
  SpeciesRow *species;
  PetscBool   inverse_powers; /* whether any a0 or a1 is not zero */
  PetscInt    nborders;
  PetscReal  *borders;   /* every finite `top`, once */
  PetscReal   low, high; /* the range that all species share */
} ThermoTable;

/* Rate coefficients. Each is a constant times the value in a slot. Slot 0 holds 1; then come the falloff, PLOG, Chebyshev
   and third-body slots, and last the factors T^b exp(-activation/T), which reactions share. */

typedef struct {
  PetscReal A;
  PetscInt  slot;
} Coefficient;

/* 2^(u x + v y), for the x and y of a cell */
typedef struct {
  PetscReal u, v;
} Exponent;

/* M = all * (total concentration) + the sum of `excess` */
typedef struct {
  PetscReal all;
  TermList  excess;
} Collider;

/* Lindemann, Troe and SRI forms alike blend with F = centre^(d^2 / (d^2 + u^2)), where u and d are linear in the
   logarithms of the centre and the reduced pressure. The centre is two decays exp(-T/T_i) and a Coefficient. */
typedef struct {
  PetscReal u0, u_centre, d0, d_centre, d_u;
} BlendShape;

typedef struct {
  Coefficient       reduced, centre; /* the reduced pressure over M; the centre's last term */
  PetscReal         decay_weights[2];
  const BlendShape *shape;
  PetscInt          limit, collider; /* the slot of the limit that is scaled: the low one if `activated` */
  PetscBool         activated;
} Falloff;

/* The rates of a PLOG reaction at one pressure. Its weight falls linearly in log2 p, to zero at its neighbours. */
typedef struct {
  PetscReal           below, above, rise, fall; /* log2 p of the neighbours, and the inverse distances to them */
  PetscReal           log_A;                    /* of a lone rate */
  PetscInt            count;
  const PressureRate *rates;
} PressureLevel;

typedef struct {
  PetscInt       nlevels;
  PressureLevel *levels;
  PetscReal      sign; /* -1 if every A is negative, as in one of a pair of duplicates */
} Plog;

typedef struct {
  PetscInt slot, collider;
} ThirdBody;

typedef struct {
  PetscInt          nfalloffs, nplogs, nchebyshevs, nthird_bodies, nfactors, ncolliders;
  PetscInt          first_plog, first_chebyshev, first_third_body, first_factor; /* the first falloff is in slot 1 */
  Falloff          *falloffs;
  Exponent         *decays; /* two for each falloff, in T */
  Plog             *plogs;
  const Chebyshev **chebyshevs;
  ThirdBody        *third_bodies;
  Exponent         *factors; /* in log2 T and 1/T */
  Collider         *colliders;
} CoefficientTable;

/* Steps. A step is a reaction, or one direction of a reaction whose reverse rate is given. */

typedef struct {
  Coefficient rate;
  TermList    forward, reverse; /* orders */
  TermList    net;              /* what a unit of progress makes */
  PetscReal   shift;            /* added to log2 of 1/Kc */
  PetscInt    reaction, collider;
  PetscBool   reversible, backward;
} Step;

/* A plain step has the law of mass action with up to PLAIN_SIDE molecules a side, and an equilibrium constant that can
   be multiplied together from the species' shares without overflow, between the two temperatures below. */
#define PLAIN_SIDE    3
#define PLAIN_CLASSES (2 * PLAIN_SIDE * PLAIN_SIDE)
#define PLAIN_COLDEST 195.0
#define PLAIN_HOTTEST 6000.0

#define PLAIN_CLASS(nreactants, nproducts, reversible) (2 * (PLAIN_SIDE * ((nreactants)-1) + (nproducts)-1) + (reversible))

/* What a plain step reads and writes of a species: consecutive entries of the work space. */
enum { CONCENTRATION, ACTIVITY, STABILITY, PRODUCTION, SPECIES_ENTRIES };

/* An entry's number times 8, which a processor scales to bytes within the address, whatever the vector's width. */
typedef uint32_t Offset;

typedef struct {
  PetscInt   count;
  PetscReal *A;
  Offset    *offsets; /* for each step: its slot, its reactants, its products */
} PlainClass;

typedef struct {
  PetscInt   nsteps, nothers, most_dependencies;
  Step      *steps;
  PetscInt  *others; /* the steps that are not plain */
  PlainClass classes[PLAIN_CLASSES];
  PetscInt  *row_start, *columns;
  PetscInt  *positions; /* in the Jacobian: for each step, each species that it makes, each of its dependencies */
} StepTable;

/* Transport. Polynomials are in x = (log2 T - centre) * scale, held within [-1, 1]. */

#define PURE_TERMS 5
#define PAIR_TERMS 7
#define PANEL      4

/* A matrix in panels of PANEL rows, each column after column; padded with zeros to whole panels and an even width. */
typedef struct {
  PetscInt   npanels, width;
  PetscReal *entries;
} Panels;

/* A symmetric function of two species and T. Each species acts as a fixed combination of a few representatives. */
typedef struct {
  PetscInt   rank;
  PetscInt  *order;        /* the representatives, then the rest */
  Panels     lump, spread; /* from the rest to the representatives, and back */
  PetscReal *core;         /* a polynomial for each pair of representatives: the lower triangle, by rows */
  PetscReal *self;         /* a polynomial for each species with itself, in `order` */
} PairTable;

typedef struct {
  PetscReal  centre, scale;
  PetscReal *conductivity; /* a polynomial for each species, of lambda / sqrt(T) */
  PairTable  resistance;   /* T^1.5 / (p D_jk) */
  PetscReal *viscosity;    /* this and the rest are for thermal diffusion: sqrt(mu / sqrt(T W)) */
  PetscReal *root_weights;
  PairTable  thermal, wilke;
} TransportTable;

/* Exponentials are taken a group at a time, so their lists end in some spare entries. */
#define SPARE 8

/* Work space, for one vector of cells. */
typedef struct {
  PetscReal *species, *potential, *enthalpy, *slots, *slopes, *by_collider, *colliders, *blend, *logs, *decays, *dependencies;
  PetscReal *pairs_in, *pairs_out, *lumped, *soret;
} Work;

struct _n_GasKernels {
  const Mechanism *mechanism;
  PetscInt         nspecies;
  Isa              isa;
  PetscSegBuffer   allocations;
  ThermoTable      thermo;
  CoefficientTable coefficients;
  StepTable        steps;
  TransportTable   transport;
  Work             work;
};

/* Zeroed, aligned memory that lives as long as the kernels. */
PetscErrorCode KernelsAllocate(GasKernels, size_t bytes, void *);
#define KernelsNew(kernels, count, result)     KernelsAllocate(kernels, (size_t)(count) * sizeof(**(result)), result)
#define KernelsNewWork(kernels, count, result) KernelsNew(kernels, (size_t)(count)*MISDC_LANES, result)

/* In this order. The second makes the steps and gives each its rate and collider; the third does the rest. */
PetscErrorCode ThermoTableSetUp(GasKernels);
PetscErrorCode CoefficientTableSetUp(GasKernels);
PetscErrorCode StepTableSetUp(GasKernels);
PetscErrorCode JacobianPatternSetUp(GasKernels);
PetscErrorCode TransportTableSetUp(GasKernels);

/* Each species' heat capacity per unit mass and g/RT at one temperature, for set-up. */
PetscErrorCode ThermoSample(GasKernels, PetscReal T, PetscReal cp[], PetscReal g[]);

typedef void GasThermoFn(GasKernels, const PetscReal[], const PetscReal[], PetscReal[], PetscReal[]);
typedef void GasGibbsFn(GasKernels, const PetscReal[], PetscReal[]);
typedef void GasTemperatureFn(GasKernels, const PetscReal[], const PetscReal[], PetscReal[], PetscReal[], PetscReal[]);
typedef void GasRatesFn(GasKernels, const PetscReal[], const PetscReal[], const PetscReal[], const PetscReal[], PetscReal[], PetscReal[]);
typedef void GasJacobianFn(GasKernels, const PetscReal[], const PetscReal[], const PetscReal[], PetscReal[], PetscReal[]);
typedef void GasProgressFn(GasKernels, const PetscReal[], const PetscReal[], const PetscReal[], PetscReal[]);
typedef void GasTransportFn(GasKernels, GasBasis, const PetscReal[], const PetscReal[], PetscReal[], PetscReal[]);
typedef void GasSoretFn(GasKernels, const PetscReal[], const PetscReal[], PetscReal[]);
ISA_DECLARE(GasThermoFn, GasThermo);
ISA_DECLARE(GasGibbsFn, GasGibbs);
ISA_DECLARE(GasTemperatureFn, GasTemperature);
ISA_DECLARE(GasRatesFn, GasRates);
ISA_DECLARE(GasJacobianFn, GasJacobian);
ISA_DECLARE(GasProgressFn, GasProgress);
ISA_DECLARE(GasTransportFn, GasTransport);
ISA_DECLARE(GasSoretFn, GasSoret);
