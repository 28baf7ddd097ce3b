#include <petscdmda.h>
#include "pc/band.h"
#include "support/testing.h"

/* The matrices are diagonally dominant with entries near 1, so a solve is good to a few roundings. */
#define TOLERANCE 1e-13

typedef struct {
  PetscInt nfields, reach, end_reach; /* the latter in the first and last cells */
  PetscInt cells[3];                  /* on each rank; with fewer ranks the last takes the rest */
} Layout;

static PetscReal Entry(PetscInt row, PetscInt column, PetscInt width, PetscInt seed)
{
  return sin(1.0 + seed + 3.7 * row + 1.3 * column * column) + (row == column ? width + 1 : 0);
}

static void Split(const Layout *layout, PetscInt *first, PetscInt *count, PetscInt *total)
{
  PetscMPIInt rank, size;

  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  MPI_Comm_size(PETSC_COMM_WORLD, &size);
  *first = *count = *total = 0;
  for (int i = 0; i < 3; i++) {
    *total += layout->cells[i];
    if (i < rank) *first += layout->cells[i];
    else if (i == rank || rank == size - 1) *count += layout->cells[i];
  }
}

static PetscInt Reach(const Layout *layout, PetscInt cell, PetscInt total)
{
  return cell == 0 || cell == total - 1 ? layout->end_reach : layout->reach;
}

static Mat CreateBand(const Layout *layout)
{
  PetscInt first, count, total, reach[1000];
  Mat      A;

  Split(layout, &first, &count, &total);
  for (PetscInt i = 0; i < count; i++) reach[i] = Reach(layout, first + i, total);
  assert_ok(MatCreateMISDCBand(PETSC_COMM_WORLD, layout->nfields, count, reach, &A));
  return A;
}

/* Fills the band, with NaN beyond the ends, and returns the same matrix built entry by entry. */
static Mat Fill(const Layout *layout, PetscInt seed, Mat A)
{
  const PetscInt nfields = layout->nfields;
  PetscInt       first, count, total;
  PetscScalar   *values, *next;
  Mat            reference;

  Split(layout, &first, &count, &total);
  assert_ok(
      MatCreateAIJ(PETSC_COMM_WORLD, count * nfields, count * nfields, PETSC_DETERMINE, PETSC_DETERMINE, 11, NULL, 11, NULL, &reference));
  assert_ok(MatMISDCBandGetArray(A, &values));
  next = values;
  for (PetscInt i = first; i < first + count; i++) {
    const PetscInt reach = Reach(layout, i, total);

    for (PetscInt j = i - reach; j <= i + reach; j++) {
      for (PetscInt k = 0; k < nfields; k++, next++) {
        *next = j >= 0 && j < total ? Entry(i * nfields + k, j * nfields + k, 2 * reach + 1, seed) : NAN;
        if (j >= 0 && j < total) assert_ok(MatSetValue(reference, i * nfields + k, j * nfields + k, *next, INSERT_VALUES));
      }
    }
  }
  assert_ok(MatMISDCBandRestoreArray(A, &values));
  assert_ok(MatAssemblyBegin(reference, MAT_FINAL_ASSEMBLY));
  assert_ok(MatAssemblyEnd(reference, MAT_FINAL_ASSEMBLY));
  return reference;
}

static KSP CreateKSP(KSPType ksp_type, PCType pc_type)
{
  KSP ksp;
  PC  pc;

  assert_ok(KSPCreate(PETSC_COMM_WORLD, &ksp));
  assert_ok(KSPSetType(ksp, ksp_type));
  assert_ok(KSPSetTolerances(ksp, 1e-15, 0, 1e5, 200));
  assert_ok(KSPGetPC(ksp, &pc));
  assert_ok(PCSetType(pc, pc_type));
  return ksp;
}

static KSPConvergedReason Solve(KSP ksp, Mat A, Mat reference, PetscInt seed, PetscReal *error)
{
  KSPConvergedReason reason;
  PetscInt           first, end;
  PetscScalar       *values;
  Vec                exact, b, x;

  assert_ok(MatCreateVecs(reference, &exact, &b));
  assert_ok(VecDuplicate(b, &x));
  assert_ok(VecGetOwnershipRange(exact, &first, &end));
  assert_ok(VecGetArray(exact, &values));
  for (PetscInt i = first; i < end; i++) values[i - first] = cos(seed + 0.7 * i);
  assert_ok(VecRestoreArray(exact, &values));
  assert_ok(MatMult(reference, exact, b));
  assert_ok(KSPSetOperators(ksp, A, A));
  assert_ok(KSPSolve(ksp, b, x));
  assert_ok(KSPGetConvergedReason(ksp, &reason));
  assert_ok(VecAXPY(x, -1, exact));
  assert_ok(VecNorm(x, NORM_2, error));
  assert_ok(VecDestroy(&exact));
  assert_ok(VecDestroy(&b));
  assert_ok(VecDestroy(&x));
  return reason;
}

/* Twice, since a second solve may use stored factors. */
static void AssertSolves(KSP ksp, Mat A, Mat reference)
{
  for (PetscInt seed = 0; seed < 2; seed++) {
    PetscReal error;

    assert_true(Solve(ksp, A, reference, seed, &error) > 0);
    assert_near(error, 0, TOLERANCE);
  }
}

static void AssertViewHolds(KSP ksp, const char text[])
{
  PetscMPIInt rank;
  PetscViewer viewer;
  FILE       *file       = tmpfile();
  char        view[4096] = "";

  assert_ok(PetscViewerASCIIOpenWithFILE(PETSC_COMM_WORLD, file, &viewer));
  assert_ok(KSPView(ksp, viewer));
  assert_ok(PetscViewerDestroy(&viewer));
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  rewind(file);
  if (rank == 0 && !(fread(view, 1, sizeof(view) - 1, file) && strstr(view, text))) fail_msg("no \"%s\" in %s", text, view);
  assert_int_equal(fclose(file), 0);
}

static void SolvesEveryLayoutAtEveryWidth(void **state)
{
  const Layout layouts[] = {
      {54, 2, 3, {9, 14, 8}}, {10, 2, 3, {4, 4, 4}}, {8, 2, 3, {4, 5, 4}},  {3, 1, 1, {7, 9, 5}},  {1, 2, 2, {11, 700, 3}},
      {5, 4, 5, {13, 9, 12}}, {9, 3, 1, {2, 20, 1}}, {2, 2, 3, {1, 1, 1}},  {7, 2, 2, {0, 12, 0}}, {4, 2, 4, {6, 0, 7}},
      {6, 0, 0, {3, 2, 1}},   {3, 0, 2, {5, 5, 5}},  {11, 1, 3, {3, 3, 9}}, {2, 2, 3, {1, 0, 0}},
  };
  Isa widest;

  assert_ok(IsaSelect((PetscObject)PETSC_VIEWER_STDOUT_SELF, &widest));
  for (Isa isa = ISA_PORTABLE; isa <= widest; isa++) {
    assert_ok(PetscOptionsSetValue(NULL, "-misdc_simd", IsaNames[isa]));
    for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(layouts); i++) {
      Mat A   = CreateBand(&layouts[i]);
      KSP ksp = CreateKSP(KSPPREONLY, PCBANDED), assembled = CreateKSP(KSPPREONLY, PCBANDED);

      for (PetscInt seed = 0; seed < 2; seed++) {
        Mat reference = Fill(&layouts[i], seed, A);

        AssertSolves(ksp, A, reference);
        AssertSolves(assembled, reference, reference);
        assert_ok(MatShift(reference, 1));
        AssertSolves(assembled, reference, reference);
        assert_ok(MatDestroy(&reference));
      }
      assert_ok(KSPDestroy(&ksp));
      assert_ok(KSPDestroy(&assembled));
      assert_ok(MatDestroy(&A));
    }
  }
  assert_ok(PetscOptionsClearValue(NULL, "-misdc_simd"));
}

static void ServesOtherSolvers(void **state)
{
  const Layout layout = {5, 2, 3, {6, 1, 8}};
  Mat          A = CreateBand(&layout), converted = NULL, copy;
  KSP          ksp = CreateKSP(KSPGMRES, PCJACOBI);

  for (PetscInt seed = 0; seed < 2; seed++) {
    Mat       reference = Fill(&layout, seed, A);
    PetscBool equal;

    AssertSolves(ksp, A, reference);
    assert_ok(MatConvert(A, MATAIJ, seed ? MAT_REUSE_MATRIX : MAT_INITIAL_MATRIX, &converted));
    assert_ok(MatEqual(converted, reference, &equal));
    assert_true(equal);
    assert_ok(MatDuplicate(A, MAT_COPY_VALUES, &copy));
    assert_ok(MatScale(copy, 2));
    assert_ok(MatShift(copy, 3));
    assert_ok(MatScale(reference, 2));
    assert_ok(MatShift(reference, 3));
    AssertSolves(ksp, copy, reference);
    assert_ok(MatDestroy(&copy));
    assert_ok(MatDestroy(&reference));
  }
  AssertViewHolds(ksp, "5 uncoupled band systems");
  assert_ok(KSPDestroy(&ksp));
  assert_ok(MatDestroy(&converted));
  assert_ok(MatDestroy(&A));
}

static void FillFromGrid(DM dm, PetscBool coupled, Mat A)
{
  DMDALocalInfo info;

  assert_ok(DMDAGetLocalInfo(dm, &info));
  for (PetscInt i = info.xs; i < info.xs + info.xm; i++) {
    for (PetscInt j = PetscMax(i - info.sw, info.gxs); j <= PetscMin(i + info.sw, info.gxs + info.gxm - 1); j++) {
      for (PetscInt k = 0; k < info.dof * info.dof; k++) {
        const MatStencil  row = {.i = i, .c = k / info.dof}, column = {.i = j, .c = k % info.dof};
        const PetscScalar value = Entry(i * info.dof + row.c, j * info.dof + column.c, (2 * info.sw + 1) * info.dof, 0);

        if (coupled || row.c == column.c) assert_ok(MatSetValuesStencil(A, 1, &row, 1, &column, &value, INSERT_VALUES));
      }
    }
  }
  assert_ok(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
  assert_ok(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));
}

static void FindsTheStructureOfAGridMatrix(void **state)
{
  const char *const views[2][2] = {
      {"3 uncoupled band systems of 50 rows, half bandwidth 2", "1 uncoupled band systems of 150 rows, half bandwidth 8"},
      {"3 uncoupled periodic band systems of 50 rows, half bandwidth 2",
       "1 uncoupled periodic band systems of 150 rows, half bandwidth 8"}};

  for (int periodic = 0; periodic < 2; periodic++) {
    for (PetscInt n = 10; n <= 50; n += n < 15 ? 5 : 35) {
      KSP ksp = CreateKSP(KSPPREONLY, PCBANDED);
      DM  dm;
      Mat A;

      assert_ok(DMDACreate1d(PETSC_COMM_WORLD, periodic ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE, n, 3, 2, NULL, &dm));
      assert_ok(DMSetUp(dm));
      assert_ok(DMCreateMatrix(dm, &A));
      for (int coupled = 0; coupled < 2; coupled++) {
        FillFromGrid(dm, (PetscBool)coupled, A);
        AssertSolves(ksp, A, A);
        if (n == 50) AssertViewHolds(ksp, views[periodic][coupled]);
      }
      assert_ok(KSPDestroy(&ksp));
      assert_ok(MatDestroy(&A));
      assert_ok(DMDestroy(&dm));
    }
  }
}

static void AZeroPivotFailsOnAllRanksUntilTheMatrixChanges(void **state)
{
  const Layout layout = {3, 2, 3, {8, 8, 8}};
  Mat          A = CreateBand(&layout), reference = Fill(&layout, 0, A);
  KSP          ksp = CreateKSP(KSPPREONLY, PCBANDED);
  PetscInt     first, count, total;
  PetscScalar *values;
  PetscReal    error;

  Split(&layout, &first, &count, &total);
  assert_ok(MatMISDCBandGetArray(A, &values));
  if (first == 0) values[3 * layout.nfields + 1] = 0;
  assert_ok(MatMISDCBandRestoreArray(A, &values));
  assert_int_equal(Solve(ksp, A, reference, 0, &error), KSP_DIVERGED_PC_FAILED);
  assert_ok(MatDestroy(&reference));
  reference = Fill(&layout, 0, A);
  AssertSolves(ksp, A, reference);
  assert_ok(MatZeroEntries(reference));
  assert_int_equal(Solve(ksp, reference, reference, 0, &error), KSP_DIVERGED_PC_FAILED);
  assert_ok(KSPDestroy(&ksp));
  assert_ok(MatDestroy(&reference));
  assert_ok(MatDestroy(&A));
}

static void RefusesWhatItCannotSolve(void **state)
{
  const PetscInt reach[] = {1, -1};
  KSP            ksp     = CreateKSP(KSPPREONLY, PCBANDED);
  PetscScalar   *values;
  Mat            A;

  assert_refused(MatCreateMISDCBand(PETSC_COMM_WORLD, 2, 2, reach, &A), "negative: -1");
  assert_ok(MatCreateShell(PETSC_COMM_WORLD, 4, 4, PETSC_DETERMINE, PETSC_DETERMINE, NULL, &A));
  assert_refused(MatMISDCBandGetArray(A, &values), "MatCreateMISDCBand");
  assert_ok(KSPSetOperators(ksp, A, A));
  assert_refused(KSPSetUp(ksp), "type shell");
  assert_ok(KSPDestroy(&ksp));
  assert_ok(MatDestroy(&A));
}

TEST_MAIN(cmocka_unit_test(SolvesEveryLayoutAtEveryWidth), cmocka_unit_test(ServesOtherSolvers),
          cmocka_unit_test(FindsTheStructureOfAGridMatrix), cmocka_unit_test(AZeroPivotFailsOnAllRanksUntilTheMatrixChanges),
          cmocka_unit_test(RefusesWhatItCannotSolve))
