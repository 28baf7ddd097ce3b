/* The matrix of a diffusion solve, from a J of any format. */
#include <petsc/private/petscimpl.h>
#include "pc/band.h"
#include "ts/system.h"

PetscErrorCode LinearSystemReset(LinearSystem *system)
{
  PetscFunctionBegin;
  if (system->matrix) PetscCall(KSPReset(system->ksp));
  PetscCall(MatDestroy(&system->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Only PCBANDED reads the band format. */
static PetscErrorCode ConvertBand(LinearSystem *system, Mat M, PetscBool *converted)
{
  PetscBool band, banded;
  PC        pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(system->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)M, MATMISDCBAND, &band));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBANDED, &banded));
  *converted = (PetscBool)(band && !banded);
  if (!*converted) PetscFunctionReturn(PETSC_SUCCESS);
  if (system->matrix) PetscCall(PetscObjectTypeCompare((PetscObject)system->matrix, MATMISDCBAND, &band));
  if (band) PetscCall(MatDestroy(&system->matrix));
  PetscCall(MatConvert(M, MATAIJ, system->matrix ? MAT_REUSE_MATRIX : MAT_INITIAL_MATRIX, &system->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LinearSystemUse(LinearSystem *system, Mat M)
{
  PetscBool converted;

  PetscFunctionBegin;
  PetscCall(ConvertBand(system, M, &converted));
  if (!converted && system->matrix != M) {
    PetscCall(MatDestroy(&system->matrix));
    PetscCall(PetscObjectReference((PetscObject)M));
    system->matrix = M;
  }
  PetscCall(KSPSetOperators(system->ksp, system->matrix, system->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_Shifted(Mat matrix, Vec x, Vec y)
{
  const LinearSystem *system;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(matrix, (void *)&system));
  PetscCall(MatMult(system->J, x, y));
  PetscCall(VecAYPX(y, -system->gamma, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatGetDiagonal_Shifted(Mat matrix, Vec diagonal)
{
  const LinearSystem *system;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(matrix, (void *)&system));
  PetscCall(MatGetDiagonal(system->J, diagonal));
  PetscCall(VecScale(diagonal, -system->gamma));
  PetscCall(VecShift(diagonal, 1));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ShiftShell(LinearSystem *system)
{
  PetscInt  rows;
  PetscBool has_diagonal;

  PetscFunctionBegin;
  if (!system->matrix) {
    PetscCall(MatGetLocalSize(system->J, &rows, NULL));
    PetscCall(
        MatCreateShell(PetscObjectComm((PetscObject)system->J), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, system, &system->matrix));
    PetscCall(MatShellSetOperation(system->matrix, MATOP_MULT, (PetscErrorCodeFn *)MatMult_Shifted));
    PetscCall(MatHasOperation(system->J, MATOP_GET_DIAGONAL, &has_diagonal));
    if (has_diagonal) PetscCall(MatShellSetOperation(system->matrix, MATOP_GET_DIAGONAL, (PetscErrorCodeFn *)MatGetDiagonal_Shifted));
  }
  PetscCall(PetscObjectStateIncrease((PetscObject)system->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CopyBand(LinearSystem *system)
{
  const Bands *from;
  PetscScalar *to;
  PetscBool    converted;

  PetscFunctionBegin;
  PetscCall(ConvertBand(system, system->J, &converted));
  if (converted) PetscFunctionReturn(PETSC_SUCCESS);
  if (!system->matrix) PetscCall(MatDuplicate(system->J, MAT_DO_NOT_COPY_VALUES, &system->matrix));
  PetscCall(MatMISDCBandGetBands(system->J, &from));
  PetscCall(MatMISDCBandGetArray(system->matrix, &to));
  PetscCall(PetscArraycpy(to, from->values, from->start[from->ncells]));
  PetscCall(MatMISDCBandRestoreArray(system->matrix, &to));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The first time, MatShift() makes room for any part of the diagonal that J lacks. After that the diagonal is set, which is faster. */
static PetscErrorCode ShiftAssembled(LinearSystem *system, Vec ones)
{
  PetscObjectState pattern, before, after;

  PetscFunctionBegin;
  PetscCall(MatGetNonzeroState(system->J, &pattern));
  if (system->matrix && pattern == system->pattern) {
    PetscCall(MatCopy(system->J, system->matrix, system->structure));
    PetscCall(MatScale(system->matrix, -system->gamma));
    PetscCall(VecSet(ones, 1));
    PetscCall(MatDiagonalSet(system->matrix, ones, ADD_VALUES));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(LinearSystemReset(system));
  PetscCall(MatDuplicate(system->J, MAT_COPY_VALUES, &system->matrix));
  PetscCall(MatSetOption(system->matrix, MAT_NEW_NONZERO_LOCATION_ERR, PETSC_FALSE));
  PetscCall(MatSetOption(system->matrix, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
  PetscCall(MatScale(system->matrix, -system->gamma));
  PetscCall(MatGetNonzeroState(system->matrix, &before));
  PetscCall(MatShift(system->matrix, 1));
  PetscCall(MatGetNonzeroState(system->matrix, &after));
  system->pattern   = pattern;
  system->structure = after == before ? SAME_NONZERO_PATTERN : SUBSET_NONZERO_PATTERN;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode LinearSystemShift(LinearSystem *system, PetscReal gamma, Vec work)
{
  PetscObjectState values;
  PetscBool        band, assembled, unpreconditioned;
  PC               pc;

  PetscFunctionBegin;
  PetscCall(PetscObjectStateGet((PetscObject)system->J, &values));
  if (system->matrix && values == system->values && gamma == system->gamma) PetscFunctionReturn(PETSC_SUCCESS);
  system->values = values;
  system->gamma  = gamma;
  PetscCall(PetscObjectTypeCompare((PetscObject)system->J, MATMISDCBAND, &band));
  PetscCall(MatHasOperation(system->J, MATOP_SET_VALUES, &assembled));
  PetscCall(KSPGetPC(system->ksp, &pc));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCNONE, &unpreconditioned));
  if (unpreconditioned) band = assembled = PETSC_FALSE; /* nothing reads the entries */
  if (system->matrix && system->shell == (band || assembled)) PetscCall(LinearSystemReset(system));
  system->shell = (PetscBool) !(band || assembled);
  if (band) {
    PetscCall(CopyBand(system));
    PetscCall(MatScale(system->matrix, -gamma));
    PetscCall(MatShift(system->matrix, 1));
  } else if (assembled) PetscCall(ShiftAssembled(system, work));
  else PetscCall(ShiftShell(system));
  PetscCall(KSPSetOperators(system->ksp, system->matrix, system->matrix));
  PetscFunctionReturn(PETSC_SUCCESS);
}
