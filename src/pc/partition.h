/* The direct solve on any number of ranks. Each eliminates its inner rows; one gather gives every rank the small system
   that is left at the ranks' edges, and each solves that for itself. */
#pragma once

#include "pc/elimination.h"

typedef struct {
  MPI_Comm    comm;
  Elimination local, interface;
  Bands       interface_bands; /* no cells if no row couples across an edge */

  /* A rank's message is its failure flag, its right-hand sides and its rows. */
  PetscMPIInt  nranks, rank, *lengths, *offsets;
  PetscInt    *first_row; /* of each rank in the interface system, and the end */
  PetscScalar *messages, *rhs, *solution;
} Partition;

/* The bands are borrowed. With `store`, the factors are kept until PartitionForget(). */
PetscErrorCode PartitionSetUp(MPI_Comm, const Bands *, Isa, PetscBool store, Partition *);
PetscErrorCode PartitionReset(Partition *);
void           PartitionForget(Partition *);

/* `singular` is the same on all ranks. */
PetscErrorCode PartitionSolve(Partition *, const PetscScalar b[], PetscScalar x[], PetscBool *singular);
