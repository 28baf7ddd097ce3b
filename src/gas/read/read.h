/* From CHEMKIN or Cantera YAML files to a checked Mechanism. docs/mechanisms.md has the formats and the limits. */
#pragma once

#include "gas/mechanism.h"
#include "sys/names.h"
#include "sys/text.h"

typedef struct {
  Text        mechanism, thermo, transport; /* a companion that was not given has no data */
  const char *phase;                        /* NULL for the first */
} MechanismFiles;

typedef struct {
  Mechanism mechanism;
  NameTable species;
  PetscInt  nwarnings;
  char    **warnings;
} MechanismReading;

/* Collective: every rank parses the same text, and so meets the same faults, which one error lists. The arena owns the result. */
PetscErrorCode MechanismRead(MPI_Comm, Arena *, const MechanismFiles *, MechanismReading *);
