/* What a flame burns and how it diffuses, apart from any grid or time. */
#pragma once

#include <misdcgas.h>
#include "gas/kernels.h"

#define FLAME_MIN_TEMPERATURE 50. /* K, at the inlet */
#define FLAME_MAX_TEMPERATURE 5000.
#define CLOSURE_VELOCITY      (-1)

/* A state has nspecies + 1 fields: each partial density, then density times enthalpy. */
typedef struct {
  const Mechanism *mechanism;
  GasKernels       kernels;
  Isa              isa;
  PetscInt         nspecies, nfields;
  PetscReal       *inverse_weights;
  PetscReal        pressure;
  GasBasis         basis;
  PetscInt         closure; /* the species whose flux makes the sum zero, or CLOSURE_VELOCITY */
  PetscBool        soret;
} FlameModel;

typedef struct {
  PetscReal velocity, temperature, *Y;
} FlameInlet;

/* A mixture as the user wrote it: "H2:2, O2:1", or one name. */
typedef enum { MIXTURE_UNSET, MIXTURE_MASS, MIXTURE_MOLE, MIXTURE_EQUIVALENCE } MixtureKind;
typedef struct {
  MixtureKind kind;
  char       *fractions, *fuel, *oxidizer; /* fuel and oxidizer by mole; a NULL oxidizer is air */
  PetscReal   phi;
} Mixture;

/* A species that the user named in `what`, an option. An unknown one is an error, with the nearest name. */
PetscErrorCode MixtureFindSpecies(MISDCGas, const char what[], const char name[], PetscInt *);

/* Its normalised mass fractions. Errors are raised on the gas's communicator. */
PetscErrorCode MixtureMassFractions(const Mixture *, MISDCGas, PetscReal Y[]);

/* The states, at the model's pressure, of `count` gases with the given temperatures and rows of mass fractions. */
PetscErrorCode FlameStatesFromGases(const FlameModel *, PetscInt count, const PetscReal T[], const PetscReal Y[], PetscReal states[]);
