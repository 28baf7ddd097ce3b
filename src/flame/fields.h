/* The flame's operators in space, which the transient and the steady solver share. Calls that return an error code are
   collective on the grid. */
#pragma once

#include "flame/model.h"
#include "fv/grid.h"

/* Everything but the averages and the faces is at cell centres. */
typedef struct {
  const FlameModel *model;
  Grid              grid;
  PetscInt          nblocks;

  struct {
    FlameInlet gas;
    PetscReal  density, *state, *primitive, *enthalpy, *diffusivity, *soret; /* rows, as in the fields below */
  } inlet;

  /* FlameFieldsSetState fills these. Plain arrays are padded to whole blocks, with the last cell repeated. */
  Field      state; /* averages, borrowed */
  PetscReal *Y;     /* blocks (sys/isa.h) of nspecies entries */
  PetscReal *density, *temperature, *heat_capacity, *inverse_weight;
  Field      enthalpy; /* of each species */

  Field mean_density, primitive; /* averages; the second of each Y, then of h; FlameFieldsPrimitive */
  Field diffusivity;             /* each rho D, then lambda / cp; FlameFieldsTransport */
  Field soret;                   /* each thermal diffusion coefficient, then ln T, if the model has them; FlameFieldsTransport */

  /* FlameFieldsDiffusion fills these. The enthalpy that species carry apart from the flux -(lambda / cp) grad h: */
  PetscReal *carried_enthalpy; /* at faces */
  PetscReal *diffusive_inflow; /* a row: what diffuses in through this rank's two end faces */

  Field      sources, expansion; /* work space of FlameFieldsVelocity */
  Field      swelling;           /* W and 1 / (cp T), which turn moles and heat into displaced mass; FlameFieldsVelocity */
  PetscReal *velocity;           /* at faces; FlameFieldsVelocity */
  PetscReal *advective_inflow;   /* a row, with the carried enthalpy; FlameFieldsAdvection */

  PetscReal *closure_shares; /* a row: 1 for the closure's species, if it has one */
  PetscReal *rows, *blocks;  /* work space: MISDC_LANES rows, and two blocks, of nfields */
} FlameFields;

/* The model must outlive the fields. */
PetscErrorCode FlameFieldsCreate(const FlameModel *, const Grid *, FlameFields *);
PetscErrorCode FlameFieldsDestroy(FlameFields *);

/* Copies the inlet gas and works out its properties, unless it is the last one given. Not collective. */
void FlameFieldsSetInlet(FlameFields *, const FlameInlet *);

/* From the state's cell averages, which must stay in place for FlameFieldsPrimitive and FlameFieldsAdvection. */
PetscErrorCode FlameFieldsSetState(FlameFields *, const PetscReal state[]);

/* Unless it is NULL, `ratios` gets the state over its mean density, in the ghost cells too. */
void FlameFieldsPrimitive(FlameFields *, Field *ratios);

/* From Y, temperature and heat_capacity. */
PetscErrorCode FlameFieldsTransport(FlameFields *);

/* From primitive, enthalpy (it fills the ghosts of both), diffusivity and soret: the cell averages of the diffusion terms,
   without the carried enthalpy. `face_diffusivity` gets a row for each face, unless it is NULL. */
PetscErrorCode FlameFieldsDiffusion(FlameFields *, PetscReal diffusion[], PetscReal face_diffusivity[]);

/* Integrates the divergence constraint, given the averages of the diffusion and reaction terms and of a further
   expansion rate, which may be NULL. */
PetscErrorCode FlameFieldsVelocity(FlameFields *, const PetscReal diffusion[], const PetscReal reaction[], const PetscReal further[]);

/* The cell averages of the explicit terms: advection, and the carried enthalpy. */
void FlameFieldsAdvection(FlameFields *, PetscReal advection[]);

/* The pressure that the equation of state gives in a cell. */
static inline PetscReal FlameFieldsPressure(const FlameFields *fields, PetscInt i)
{
  return fields->density[i] * GAS_CONSTANT * fields->temperature[i] * fields->inverse_weight[i];
}

static inline PetscInt FlameFieldsBlockCells(const FlameFields *fields, PetscInt block)
{
  return PetscMin(MISDC_LANES, fields->grid.count - block * MISDC_LANES);
}

static inline PetscReal *FlameFieldsBlockY(const FlameFields *fields, PetscInt block)
{
  return fields->Y + (size_t)block * fields->model->nspecies * MISDC_LANES;
}
