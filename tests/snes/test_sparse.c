#include "snes/sparse.h"
#include "support/testing.h"

enum { N = 37, L = MISDC_LANES };

typedef struct {
  PetscInt row_start[N + 1], columns[N * N];
  _Alignas(64) PetscReal values[N * N * L];
} Matrix;

/* Diagonally dominant. The first two rows and columns are full, as a radical's are. */
static void MakeMatrix(PetscInt n, PetscReal density, PetscBool lanes_differ, Matrix *A)
{
  PetscInt count = A->row_start[0] = 0;

  for (PetscInt i = 0; i < n; i++) {
    for (PetscInt j = 0; j < n; j++) {
      if (i != j && i > 1 && j > 1 && fmod(1e3 * fabs(sin(i * 71 + j * j)), 1) >= density) continue;
      for (int lane = 0; lane < L; lane++) A->values[count * L + lane] = sin(count + (lanes_differ ? lane : 0)) + (i == j ? n + 1 : 0);
      A->columns[count++] = j;
    }
    A->row_start[i + 1] = count;
  }
}

static void AssertSolves(Isa isa, PetscInt n, PetscReal density, FactorsForm form)
{
  static Matrix          A;
  _Alignas(64) PetscReal x[N * L], f[N * L] = {0}, next[N * L], work[PANEL_HEIGHT * N * L];
  PetscReal             *factors, *smaller;
  SparseLU               lu;
  NewtonNorms            norms;

  MakeMatrix(n, density, (PetscBool)(form != FACTORS_COMMON), &A);
  for (PetscInt k = 0; k < n * L; k++) x[k] = cos(k);
  for (PetscInt i = 0; i < n * L; i++)
    for (PetscInt k = A.row_start[i / L]; k < A.row_start[i / L + 1]; k++) f[i] += A.values[k * L + i % L] * x[A.columns[k] * L + i % L];
  assert_ok(SparseLUSetUp(n, A.row_start, A.columns, &lu));
  assert_ok(AlignedAllocate(lu.size * L * sizeof(PetscReal), &factors));
  assert_ok(AlignedAllocate(lu.size * L * sizeof(float), &smaller));
  ISA_KERNEL(isa, SparseFactor)(&lu, A.values, work, factors);
  if (form != FACTORS_EXACT) ISA_KERNEL(isa, SparseShrink)(&lu, factors, form, smaller);
  ISA_KERNEL(isa, SparseUpdate)(&lu, form, form == FACTORS_EXACT ? factors : smaller, 1e-300, 0.5, x, f, next, &norms);
  for (PetscInt k = 0; k < n * L; k++) assert_near(next[k], 0, form == FACTORS_ROUNDED ? 3e-7 : 4e-15); /* a few roundings */
  for (int lane = 0; lane < L; lane++) assert_near(norms.update[lane], 2, 1e-3);
  assert_ok(AlignedFree(&factors));
  assert_ok(AlignedFree(&smaller));
  assert_ok(SparseLUReset(&lu));
}

static void EveryPatternFormAndWidthSolves(void **state)
{
  Isa widest;

  assert_ok(IsaSelect((PetscObject)PETSC_VIEWER_STDOUT_SELF, &widest));
  for (Isa isa = ISA_PORTABLE; isa <= widest; isa++)
    for (PetscInt n = 1; n <= N; n += 3)
      for (int density = 0; density <= 4; density++)
        for (FactorsForm form = FACTORS_EXACT; form <= FACTORS_COMMON; form++) AssertSolves(isa, n, PetscSqr(density / 4.0), form);
}

/* In the given order an arrow would fill the whole matrix. */
static void TheOrderingAvoidsFill(void **state)
{
  static Matrix A;
  SparseLU      lu;

  MakeMatrix(N, 0, PETSC_FALSE, &A);
  assert_ok(SparseLUSetUp(N, A.row_start, A.columns, &lu));
  assert_in_range(lu.size, A.row_start[N], 2 * A.row_start[N]);
  assert_ok(SparseLUReset(&lu));
}

TEST_MAIN(cmocka_unit_test(EveryPatternFormAndWidthSolves), cmocka_unit_test(TheOrderingAvoidsFill))
