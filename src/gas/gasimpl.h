#pragma once

#include <misdcgas.h>
#include <petsc/private/petscimpl.h>
#include "gas/kernels.h"

struct _p_MISDCGas {
  PETSCHEADER(int);
  char      *mechanism_file, *thermo_file, *transport_file, *phase; /* as the user gave them */
  Mechanism *mechanism;                                             /* this and what follows, after set-up */
  Isa        isa;
  GasKernels kernels;
};
