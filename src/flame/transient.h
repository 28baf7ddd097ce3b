/* The flame as a model of TSMISDC: what its callbacks keep between them. Nothing here outlives a step. */
#pragma once

#include "flame/flameimpl.h"

/* From the last sweep's state at one node. */
typedef struct {
  Field      ratios;           /* the state over its density */
  PetscReal *face_diffusivity; /* a row for each face */
  Field      delta_chi;        /* at centres */
  PetscReal *guess;            /* the predictor, as unknowns of the reaction solve */
} FlameNode;

struct _n_FlameTransient {
  PetscInt   nnodes;
  FlameNode *nodes; /* the step's start needs none: node m is nodes[m - 1] */

  FlameInlet inlet; /* what the inlet function gave at inlet_time */
  PetscReal  inlet_time;

  /* The state that flame->fields was last set from, if its hook and the terms may share that work. */
  PetscObjectId    state_id;
  PetscObjectState state_version;

  Field      view, centre_rates;
  PetscReal *mean_delta_chi;
  PetscReal *corrective_inflow; /* a row: what the last diffusion solve added to the inflow */

  PetscReal  temperature_scale, *branch; /* see reaction.c */
  PetscInt  *row_start, *columns;
  PetscReal *blocks; /* work space: three of nfields */
};

PetscErrorCode FlameTransientCreate(MISDCFlame);
PetscErrorCode FlameTransientDestroy(FlameTransient *);

/* Gives flame->fields the inlet of time t. Collective, as the user's function may be. */
PetscErrorCode FlameSetTime(MISDCFlame, PetscReal t);

/* The node of the present stage, and its sweep unless that is NULL. The node is NULL at the step's start. */
PetscErrorCode FlameGetNode(MISDCFlame, FlameNode **, PetscInt *sweep);

/* Sets the state of flame->fields, outside a stage. Given R, and D as work space, it goes on as far as the velocity. */
PetscErrorCode FlameEvaluate(MISDCFlame, PetscReal t, Vec U, Vec R, Vec D);

/* Each hands its callbacks to the TS. */
PetscErrorCode FlameSetUpTerms(MISDCFlame);
PetscErrorCode FlameSetUpDiffusion(MISDCFlame);
PetscErrorCode FlameSetUpReaction(MISDCFlame);

TSMISDCTermFn FlameEvaluateRates;
void          FlameGuessReaction(MISDCFlame, PetscReal guess[]); /* from flame->fields */

/* The choice of steps */
#define TSADAPTFLAME "flame"
PetscErrorCode TSAdaptCreate_Flame(TSAdapt);
PetscErrorCode FlameSetStepDefaults(MISDCFlame);
PetscErrorCode FlameSetUpSteps(MISDCFlame);

/* The reaction term of the present state; destroy it after use. */
PetscErrorCode FlameGetRates(MISDCFlame, Vec *);

typedef struct {
  PetscLogEvent state, transport, fluxes, diffusion, reaction;
} FlameLogEvents;
extern FlameLogEvents FlameEvents;
