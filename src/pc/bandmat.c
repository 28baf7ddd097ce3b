/* The Mat type that holds Bands. */
#include <petsc/private/matimpl.h>
#include "pc/band.h"

typedef struct {
  Bands      bands;
  PetscInt   ghosts; /* the cells below this rank's in `ghosted` */
  Vec        ghosted;
  VecScatter scatter;
} Mat_MISDCBand;

PetscErrorCode BandsAllocate(Bands *bands, const PetscInt reach[], PetscInt uniform_reach)
{
  PetscFunctionBegin;
  PetscCall(PetscMalloc2(bands->ncells, &bands->reach, bands->ncells + 1, &bands->start));
  bands->start[0] = 0;
  bands->widest   = uniform_reach;
  for (PetscInt i = 0; i < bands->ncells; i++) {
    bands->reach[i]     = reach ? reach[i] : uniform_reach;
    bands->start[i + 1] = bands->start[i] + (size_t)(2 * bands->reach[i] + 1) * bands->nfields;
    bands->widest       = PetscMax(bands->widest, bands->reach[i]);
  }
  PetscCall(AlignedAllocate(bands->start[bands->ncells] * sizeof(PetscScalar), &bands->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BandsFree(Bands *bands)
{
  PetscFunctionBegin;
  PetscCall(PetscFree2(bands->reach, bands->start));
  PetscCall(AlignedFree(&bands->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Bands *BandsOf(Mat A)
{
  return &((Mat_MISDCBand *)A->data)->bands;
}

PetscErrorCode MatMISDCBandGetBands(Mat A, const Bands *bands[])
{
  PetscBool is_band;

  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)A, MATMISDCBAND, &is_band));
  *bands = is_band ? BandsOf(A) : NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At the first product, which a direct solve never needs. */
static PetscErrorCode SetUpGhosts(Mat A, Vec X)
{
  Mat_MISDCBand *band  = A->data;
  const Bands   *bands = &band->bands;
  PetscInt       end   = bands->ncells, size;
  IS             wanted;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < bands->ncells; i++) {
    band->ghosts = PetscMax(band->ghosts, BandsExtent(bands, i, -1) - i);
    end          = PetscMax(end, i + 1 + BandsExtent(bands, i, 1));
  }
  size = (band->ghosts + end) * bands->nfields;
  PetscCall(VecCreateSeq(PETSC_COMM_SELF, size, &band->ghosted));
  PetscCall(ISCreateStride(PETSC_COMM_SELF, size, (bands->before - band->ghosts) * bands->nfields, 1, &wanted));
  PetscCall(VecScatterCreate(X, wanted, band->ghosted, NULL, &band->scatter));
  PetscCall(ISDestroy(&wanted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_MISDCBand(Mat A, Vec X, Vec Y)
{
  Mat_MISDCBand     *band    = A->data;
  const Bands       *bands   = &band->bands;
  const PetscInt     nfields = bands->nfields;
  const PetscScalar *x;
  PetscScalar       *y;

  PetscFunctionBegin;
  if (!band->scatter) PetscCall(SetUpGhosts(A, X));
  PetscCall(VecScatterBegin(band->scatter, X, band->ghosted, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(band->scatter, X, band->ghosted, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecZeroEntries(Y));
  PetscCall(VecGetArrayRead(band->ghosted, &x));
  PetscCall(VecGetArray(Y, &y));
  for (PetscInt i = 0; i < bands->ncells; i++) {
    for (PetscInt offset = -BandsExtent(bands, i, -1); offset <= BandsExtent(bands, i, 1); offset++) {
      const PetscScalar *entries = BandsEntries(bands, i, offset), *source = x + (band->ghosts + i + offset) * nfields;

      for (PetscInt k = 0; k < nfields; k++) y[i * nfields + k] += entries[k] * source[k];
    }
  }
  PetscCall(VecRestoreArray(Y, &y));
  PetscCall(VecRestoreArrayRead(band->ghosted, &x));
  PetscCall(PetscLogFlops(2.0 * bands->start[bands->ncells]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatGetDiagonal_MISDCBand(Mat A, Vec D)
{
  const Bands *bands = BandsOf(A);
  PetscScalar *d;

  PetscFunctionBegin;
  PetscCall(VecGetArrayWrite(D, &d));
  for (PetscInt i = 0; i < bands->ncells; i++) PetscCall(PetscArraycpy(d + i * bands->nfields, BandsEntries(bands, i, 0), bands->nfields));
  PetscCall(VecRestoreArrayWrite(D, &d));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatZeroEntries_MISDCBand(Mat A)
{
  const Bands *bands = BandsOf(A);

  PetscFunctionBegin;
  PetscCall(PetscArrayzero(bands->values, bands->start[bands->ncells]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatScale_MISDCBand(Mat A, PetscScalar factor)
{
  const Bands *bands = BandsOf(A);

  PetscFunctionBegin;
  for (size_t k = 0; k < bands->start[bands->ncells]; k++) bands->values[k] *= factor;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatShift_MISDCBand(Mat A, PetscScalar shift)
{
  const Bands *bands = BandsOf(A);

  PetscFunctionBegin;
  for (PetscInt i = 0; i < bands->ncells; i++)
    for (PetscInt k = 0; k < bands->nfields; k++) BandsEntries(bands, i, 0)[k] += shift;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CreateConverted(Mat A, MatType type, Mat *B)
{
  const Bands *bands = BandsOf(A);
  PetscInt    *own, *other;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(A->rmap->n, &own, A->rmap->n, &other));
  for (PetscInt row = 0; row < A->rmap->n; row++) {
    const PetscInt i = row / bands->nfields, below = BandsExtent(bands, i, -1), above = BandsExtent(bands, i, 1);

    own[row]   = PetscMin(below, i) + 1 + PetscMin(above, bands->ncells - 1 - i);
    other[row] = below + 1 + above - own[row];
  }
  PetscCall(MatCreate(PetscObjectComm((PetscObject)A), B));
  PetscCall(MatSetSizes(*B, A->rmap->n, A->cmap->n, A->rmap->N, A->cmap->N));
  PetscCall(MatSetBlockSize(*B, bands->nfields));
  PetscCall(MatSetType(*B, type));
  PetscCall(MatSeqAIJSetPreallocation(*B, 0, own));
  PetscCall(MatMPIAIJSetPreallocation(*B, 0, own, 0, other));
  PetscCall(MatSetUp(*B));
  PetscCall(PetscFree2(own, other));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatConvert_MISDCBand(Mat A, MatType type, MatReuse reuse, Mat *result)
{
  const Bands *bands = BandsOf(A);
  Mat          B     = *result;

  PetscFunctionBegin;
  if (reuse != MAT_REUSE_MATRIX) PetscCall(CreateConverted(A, type, &B));
  for (PetscInt row = A->rmap->rstart; row < A->rmap->rend; row++) {
    const PetscInt i = row / bands->nfields - bands->before, field = row % bands->nfields;

    for (PetscInt offset = -BandsExtent(bands, i, -1); offset <= BandsExtent(bands, i, 1); offset++)
      PetscCall(MatSetValue(B, row, row + offset * bands->nfields, BandsEntries(bands, i, offset)[field], INSERT_VALUES));
  }
  PetscCall(MatAssemblyBegin(B, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(B, MAT_FINAL_ASSEMBLY));
  if (reuse == MAT_INPLACE_MATRIX) PetscCall(MatHeaderReplace(A, &B));
  else *result = B;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatView_MISDCBand(Mat A, PetscViewer viewer)
{
  PetscViewerFormat format;
  Mat               B = NULL;

  PetscFunctionBegin;
  PetscCall(PetscViewerGetFormat(viewer, &format));
  if (format == PETSC_VIEWER_ASCII_INFO || format == PETSC_VIEWER_ASCII_INFO_DETAIL) {
    PetscCall(PetscViewerASCIIPrintf(viewer, "%" PetscInt_FMT " uncoupled band systems\n", BandsOf(A)->nfields));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(MatConvert_MISDCBand(A, MATAIJ, MAT_INITIAL_MATRIX, &B));
  PetscCall(MatView(B, viewer));
  PetscCall(MatDestroy(&B));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatDestroy_MISDCBand(Mat A)
{
  Mat_MISDCBand *band = A->data;

  PetscFunctionBegin;
  PetscCall(BandsFree(&band->bands));
  PetscCall(VecDestroy(&band->ghosted));
  PetscCall(VecScatterDestroy(&band->scatter));
  PetscCall(PetscFree(A->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatDuplicate_MISDCBand(Mat A, MatDuplicateOption option, Mat *B)
{
  const Bands *bands = BandsOf(A);

  PetscFunctionBegin;
  PetscCall(MatCreateMISDCBand(PetscObjectComm((PetscObject)A), bands->nfields, bands->ncells, bands->reach, B));
  if (option == MAT_COPY_VALUES) PetscCall(PetscArraycpy(BandsOf(*B)->values, bands->values, bands->start[bands->ncells]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  MatCreateMISDCBand - Creates a matrix of uncoupled band systems, one for each field, stored as `PCBANDED` eliminates them

  Collective

  Input Parameters:
+ comm    - the communicator
. nfields - the fields of a cell; vectors hold them cell by cell
. ncells  - the cells on this rank
- reach   - for each of these cells, how many cells to either side its rows couple to

  Output Parameter:
. A - the matrix, which is zero

  Note:
  It supports `MatMult()`, `MatGetDiagonal()`, `MatScale()`, `MatShift()`, `MatZeroEntries()`, `MatDuplicate()` and `MatView()`.
  `MatConvert()` it to `MATAIJ` for a preconditioner that needs more.

  Level: advanced

.seealso: `MatMISDCBandGetArray()`, `PCBANDED`, `TSMISDCSetModelDiffusion()`
@*/
PetscErrorCode MatCreateMISDCBand(MPI_Comm comm, PetscInt nfields, PetscInt ncells, const PetscInt reach[], Mat *A)
{
  Mat_MISDCBand *band;
  PetscInt       least = ncells;
  Mat            B;

  PetscFunctionBegin;
  PetscAssertPointer(A, 5);
  PetscCheck(nfields > 0, comm, PETSC_ERR_ARG_OUTOFRANGE, "The number of fields %" PetscInt_FMT " must be positive", nfields);
  for (PetscInt i = 0; i < ncells; i++) least = PetscMin(least, reach[i]);
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &least, 1, MPIU_INT, MPI_MIN, comm));
  PetscCheck(least >= 0, comm, PETSC_ERR_ARG_OUTOFRANGE, "A cell count or a reach is negative: %" PetscInt_FMT, least);
  PetscCall(MatCreate(comm, &B));
  PetscCall(MatSetSizes(B, ncells * nfields, ncells * nfields, PETSC_DETERMINE, PETSC_DETERMINE));
  PetscCall(MatSetBlockSize(B, nfields));
  PetscCall(PetscLayoutSetUp(B->rmap));
  PetscCall(PetscLayoutSetUp(B->cmap));
  PetscCall(PetscObjectChangeTypeName((PetscObject)B, MATMISDCBAND));
  PetscCall(PetscNew(&band));
  band->bands =
      (Bands){.nfields = nfields, .ncells = ncells, .before = B->rmap->rstart / nfields, .after = (B->rmap->N - B->rmap->rend) / nfields};
  PetscCall(BandsAllocate(&band->bands, reach, 0));
  B->data             = band;
  B->preallocated     = PETSC_TRUE;
  B->assembled        = PETSC_TRUE;
  B->ops->mult        = MatMult_MISDCBand;
  B->ops->getdiagonal = MatGetDiagonal_MISDCBand;
  B->ops->zeroentries = MatZeroEntries_MISDCBand;
  B->ops->scale       = MatScale_MISDCBand;
  B->ops->shift       = MatShift_MISDCBand;
  B->ops->duplicate   = MatDuplicate_MISDCBand;
  B->ops->convert     = MatConvert_MISDCBand;
  B->ops->view        = MatView_MISDCBand;
  B->ops->destroy     = MatDestroy_MISDCBand;
  *A                  = B;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  MatMISDCBandGetArray - Gives access to the entries of a matrix from `MatCreateMISDCBand()`

  Logically Collective

  Input Parameter:
. A - the matrix

  Output Parameter:
. values - for each cell i of this rank in turn, its 2 reach[i] + 1 bands (the columns of cells i - reach[i] to i + reach[i]),
           each with a value for every field

  Note:
  Entries for columns beyond the ends of the grid are ignored. No assembly is needed.

  Level: advanced

.seealso: `MatCreateMISDCBand()`, `MatMISDCBandRestoreArray()`
@*/
PetscErrorCode MatMISDCBandGetArray(Mat A, PetscScalar *values[])
{
  const Bands *bands = NULL;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(A, MAT_CLASSID, 1);
  PetscAssertPointer(values, 2);
  PetscCall(MatMISDCBandGetBands(A, &bands));
  PetscCheck(bands, PetscObjectComm((PetscObject)A), PETSC_ERR_ARG_WRONG, "The matrix is not from MatCreateMISDCBand()");
  *values = bands->values;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  MatMISDCBandRestoreArray - Ends the access that `MatMISDCBandGetArray()` gave, and marks the matrix as changed

  Logically Collective

  Input Parameters:
+ A      - the matrix
- values - the array

  Level: advanced

.seealso: `MatCreateMISDCBand()`, `MatMISDCBandGetArray()`
@*/
PetscErrorCode MatMISDCBandRestoreArray(Mat A, PetscScalar *values[])
{
  PetscFunctionBegin;
  PetscValidHeaderSpecific(A, MAT_CLASSID, 1);
  if (values) *values = NULL;
  PetscCall(PetscObjectStateIncrease((PetscObject)A));
  PetscFunctionReturn(PETSC_SUCCESS);
}
