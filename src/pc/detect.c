/* The band structure of an assembled matrix. Only nonzero values count, since DMCreateMatrix() couples all fields. */
#include "pc/band.h"

#define MAX_REACH 2048

/* Distances of entries from the diagonal, in rows. */
typedef struct {
  PetscInt divisor;  /* of all of them, and of every rank's size: so many fields are uncoupled */
  PetscInt plain;    /* the greatest */
  PetscInt periodic; /* the greatest, if the ends of the grid are joined */
} Distances;

static PetscInt CommonDivisor(PetscInt a, PetscInt b)
{
  while (b) {
    const PetscInt rest = a % b;

    a = b;
    b = rest;
  }
  return a;
}

static PetscErrorCode MeasureDistances(Mat A, PetscInt first, PetscInt end, PetscInt size, Distances *result)
{
  MPI_Comm    comm = PetscObjectComm((PetscObject)A);
  Distances   own  = {end - first, 0, 0}, *all;
  PetscMPIInt nranks;

  PetscFunctionBegin;
  for (PetscInt row = first; row < end; row++) {
    const PetscInt    *columns;
    const PetscScalar *values;
    PetscInt           count;

    PetscCall(MatGetRow(A, row, &count, &columns, &values));
    for (PetscInt k = 0; k < count; k++) {
      const PetscInt distance = PetscAbsInt(columns[k] - row);

      if (values[k] == 0) continue;
      if (own.divisor > 1) own.divisor = CommonDivisor(distance, own.divisor);
      own.plain    = PetscMax(own.plain, distance);
      own.periodic = PetscMax(own.periodic, PetscMin(distance, size - distance));
    }
    PetscCall(MatRestoreRow(A, row, &count, &columns, &values));
  }
  PetscCallMPI(MPI_Comm_size(comm, &nranks));
  PetscCall(PetscMalloc1(nranks, &all));
  PetscCallMPI(MPI_Allgather(&own, 3, MPIU_INT, all, 3, MPIU_INT, comm));
  for (PetscMPIInt rank = 0; rank < nranks; rank++) {
    own.divisor  = CommonDivisor(own.divisor, all[rank].divisor);
    own.plain    = PetscMax(own.plain, all[rank].plain);
    own.periodic = PetscMax(own.periodic, all[rank].periodic);
  }
  PetscCall(PetscFree(all));
  *result = own;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopyValues(Mat A, PetscInt first, PetscInt end, PetscInt size, Bands *bands)
{
  PetscFunctionBegin;
  PetscCall(PetscArrayzero(bands->values, bands->start[bands->ncells]));
  for (PetscInt row = first; row < end; row++) {
    PetscScalar       *diagonal = BandsEntries(bands, (row - first) / bands->nfields, 0) + row % bands->nfields;
    const PetscInt    *columns;
    const PetscScalar *values;
    PetscInt           count;

    PetscCall(MatGetRow(A, row, &count, &columns, &values));
    for (PetscInt k = 0; k < count; k++) {
      PetscInt distance = columns[k] - row;

      if (bands->periodic && PetscAbsInt(distance) > size / 2) distance -= distance > 0 ? size : -size;
      if (values[k] != 0) diagonal[distance] = values[k];
    }
    PetscCall(MatRestoreRow(A, row, &count, &columns, &values));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BandsFromMat(Mat A, Bands *bands, PetscBool *reshaped)
{
  MPI_Comm  comm = PetscObjectComm((PetscObject)A);
  PetscInt  first, end, size, nfields, reach;
  PetscBool has_rows, square, periodic;
  Distances distances;
  MatType   type;

  PetscFunctionBegin;
  PetscCall(MatGetType(A, &type));
  PetscCall(MatHasOperation(A, MATOP_GET_ROW, &has_rows));
  PetscCheck(has_rows, comm, PETSC_ERR_SUP, "PC type banded needs a matrix's entries, which type %s does not give", type);
  PetscCall(MatHasCongruentLayouts(A, &square));
  PetscCheck(square, comm, PETSC_ERR_ARG_SIZ, "PC type banded needs a square matrix, with rows and columns split alike");
  PetscCall(MatGetOwnershipRange(A, &first, &end));
  PetscCall(MatGetSize(A, &size, NULL));
  PetscCall(MeasureDistances(A, first, end, size, &distances));
  nfields  = PetscMax(distances.divisor, 1);
  periodic = (PetscBool)(distances.periodic < distances.plain / 4);
  reach    = (periodic ? distances.periodic : distances.plain) / nfields;
  PetscCheck(reach <= MAX_REACH, comm, PETSC_ERR_SUP,
             "PC type banded is for 1D grids: this matrix has a half bandwidth of %" PetscInt_FMT
             ", over the limit of %d; choose another PC",
             reach, MAX_REACH);

  *reshaped = (PetscBool)(!bands->values || bands->nfields != nfields || bands->periodic != periodic || bands->widest != reach);
  if (*reshaped) {
    PetscCall(BandsFree(bands));
    *bands = (Bands){.nfields  = nfields,
                     .ncells   = (end - first) / nfields,
                     .before   = first / nfields,
                     .after    = (size - end) / nfields,
                     .periodic = periodic};
    PetscCall(BandsAllocate(bands, NULL, reach));
  }
  PetscCall(CopyValues(A, first, end, size, bands));
  PetscFunctionReturn(PETSC_SUCCESS);
}
