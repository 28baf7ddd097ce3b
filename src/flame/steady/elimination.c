/* Block elimination by Gauss-Jordan inversion with row pivoting. */
#include "flame/steady/blocks.h"
#include "gas/kernels/elementary.h"
#include "sys/rows.h"

#define PANEL 4 /* pivots that share one pass over the block */

#define FOR_VECTORS(j, system) for (PetscInt j = 0, count_ = (system)->stride / VECTOR_WIDTH; (j) < count_; (j)++)
#define FOR_PRODUCTS(r)        for (int r = 0; (r) < COUPLING_RANK; (r)++) /* NOLINT(bugprone-macro-parentheses) */
#define VECTORS(row)           ((Vector *)(row))

/* A coupling, or its transpose. */
typedef struct {
  const PetscReal *diagonal, *columns[COUPLING_RANK], *rows[COUPLING_RANK];
} Coupling;

static inline Coupling Unpack(const BlockSystem *system, const PetscReal packed[], PetscBool transpose)
{
  Coupling coupling = {.diagonal = packed};

  FOR_PRODUCTS (r) {
    coupling.columns[r] = packed + (2 * r + (transpose ? 2 : 1)) * system->stride;
    coupling.rows[r]    = packed + (2 * r + (transpose ? 1 : 2)) * system->stride;
  }
  return coupling;
}

static inline PetscReal Dot(const BlockSystem *system, const PetscReal a[], const PetscReal b[])
{
  Vector sum = {0};

  FOR_VECTORS (j, system) sum += VECTORS(a)[j] * VECTORS(b)[j];
  return VectorTotal(sum);
}

/* y = x^T coupling, for a row x. */
static inline void RowTimesCoupling(const BlockSystem *system, const PetscReal x[], const Coupling *coupling, PetscReal y[])
{
  Vector    sums[COUPLING_RANK] = {{0}};
  PetscReal shares[COUPLING_RANK];

  FOR_VECTORS (j, system)
    FOR_PRODUCTS (r) sums[r] += VECTORS(x)[j] * VECTORS(coupling->columns[r])[j];
  FOR_PRODUCTS (r) shares[r] = VectorTotal(sums[r]);
  FOR_VECTORS (j, system) {
    Vector sum = VECTORS(x)[j] * VECTORS(coupling->diagonal)[j];

    FOR_PRODUCTS (r) sum += shares[r] * VECTORS(coupling->rows[r])[j];
    VECTORS(y)[j] = sum;
  }
}

void KERNEL(BlockAssemble)(const BlockSystem *system, const PetscReal column[], const PetscReal row[], const PetscReal first[],
                           const PetscReal second[], PetscReal block[])
{
  const Coupling a = Unpack(system, first, PETSC_FALSE), b = Unpack(system, second, PETSC_FALSE);
  const PetscInt size = system->size, stride = system->stride;
  const unsigned mode = FlushSubnormals();

  FOR_VECTORS (j, system) {
    const Vector own = VECTORS(row)[j];
    Vector       a_rows[COUPLING_RANK], b_rows[COUPLING_RANK];

    FOR_PRODUCTS (r) a_rows[r] = VECTORS(a.rows[r])[j];
    FOR_PRODUCTS (r) b_rows[r] = VECTORS(b.rows[r])[j];
    for (PetscInt i = 0; i < size; i++) {
      Vector sum = column[i] * own;

      FOR_PRODUCTS (r) sum -= a.columns[r][i] * a_rows[r] + b.columns[r][i] * b_rows[r];
      VECTORS(block + i * stride)[j] = sum;
    }
  }
  for (PetscInt i = 0; i < size; i++) block[i * stride + i] -= first[i] + second[i];
  RestoreSubnormals(mode);
}

/* block -= lower inverse upper */
static void SubtractFill(const BlockSystem *system, PetscInt cell, PetscReal block[])
{
  const Coupling   lower = Unpack(system, BlockCoupling(system, system->lower, cell), PETSC_FALSE);
  const Coupling   upper = Unpack(system, BlockCoupling(system, system->upper, cell), PETSC_FALSE);
  const PetscInt   size = system->size, stride = system->stride;
  const PetscReal *inverse = BlockDiagonal(system, cell - 1);
  PetscReal       *product = system->work;

  for (PetscInt i = 0; i < size; i++) RowTimesCoupling(system, inverse + i * stride, &upper, product + i * stride);
  FOR_VECTORS (j, system) {
    Vector sums[COUPLING_RANK] = {{0}};

    for (PetscInt i = 0; i < size; i++)
      FOR_PRODUCTS (r) sums[r] += lower.rows[r][i] * VECTORS(product + i * stride)[j];
    for (PetscInt i = 0; i < size; i++) {
      Vector fill = lower.diagonal[i] * VECTORS(product + i * stride)[j];

      FOR_PRODUCTS (r) fill += lower.columns[r][i] * sums[r];
      VECTORS(block + i * stride)[j] -= fill;
    }
  }
}

static inline void Swap(PetscReal *a, PetscReal *b)
{
  const PetscReal kept = *a;

  *a = *b;
  *b = kept;
}

static inline void SwapRows(const BlockSystem *system, PetscReal a[], PetscReal b[])
{
  FOR_VECTORS (j, system) {
    const Vector kept = VECTORS(a)[j];

    VECTORS(a)[j] = VECTORS(b)[j];
    VECTORS(b)[j] = kept;
  }
}

/* The diagonal serves unless it is far from the largest, as it mostly is not. */
static inline PetscInt FindPivot(const BlockSystem *system, const PetscReal column[], PetscInt k)
{
  PetscReal largest = 8 * fabs(column[k]);
  PetscInt  pivot   = k;

  for (PetscInt i = k + 1; i < system->size; i++) {
    if (fabs(column[i]) > largest) {
      largest = fabs(column[i]);
      pivot   = i;
    }
  }
  return pivot;
}

/* Eliminates `width` columns, held as the rows of `panel`, among themselves. The block's rows are swapped along. */
static void InvertPanel(const BlockSystem *system, PetscInt first, PetscInt width, PetscReal panel[], PetscReal block[])
{
  const PetscInt stride = system->stride;

  for (PetscInt c = 0; c < width; c++) {
    PetscReal     *column = panel + c * stride;
    const PetscInt k = first + c, pivot = FindPivot(system, column, k);

    system->pivots[k] = pivot;
    if (pivot != k) {
      SwapRows(system, block + k * stride, block + pivot * stride);
      for (PetscInt d = 0; d < width; d++) Swap(&panel[d * stride + k], &panel[d * stride + pivot]);
    }
    const PetscReal reciprocal = 1 / column[k];

    for (PetscInt d = 0; d < width; d++) {
      PetscReal      *other  = panel + d * stride;
      const PetscReal scaled = other[k] * reciprocal;

      if (d == c) continue;
      FOR_VECTORS (j, system) VECTORS(other)[j] -= scaled * VECTORS(column)[j];
      other[k] = scaled;
    }
    FOR_VECTORS (j, system) VECTORS(column)[j] *= -reciprocal;
    column[k] = reciprocal;
  }
}

static void Invert(const BlockSystem *system, PetscReal block[])
{
  const PetscInt size = system->size, stride = system->stride;
  PetscReal     *panel = system->work;

  memset(panel, 0, sizeof(PetscReal) * PANEL * stride);
  for (PetscInt first = 0; first < size; first += PANEL) {
    const PetscInt width = PetscMin(PANEL, size - first);

    for (PetscInt c = 0; c < width; c++)
      for (PetscInt i = 0; i < size; i++) panel[c * stride + i] = block[i * stride + first + c];
    InvertPanel(system, first, width, panel, block);
    FOR_VECTORS (j, system) {
      Vector pivot_rows[PANEL] = {{0}};

      for (PetscInt c = 0; c < PANEL; c++) {
        if (c >= width) break;
        pivot_rows[c]                            = VECTORS(block + (first + c) * stride)[j];
        VECTORS(block + (first + c) * stride)[j] = (Vector){0};
      }
      for (PetscInt i = 0; i < size; i++) {
        Vector sum = VECTORS(block + i * stride)[j];

        for (PetscInt c = 0; c < PANEL; c++) sum += panel[c * stride + i] * pivot_rows[c];
        VECTORS(block + i * stride)[j] = sum;
      }
    }
    for (PetscInt c = 0; c < width; c++)
      for (PetscInt i = 0; i < size; i++) block[i * stride + first + c] = panel[c * stride + i];
  }
  for (PetscInt k = size - 1; k >= 0; k--) {
    if (system->pivots[k] == k) continue;
    for (PetscInt i = 0; i < size; i++) Swap(&block[i * stride + k], &block[i * stride + system->pivots[k]]);
  }
}

void KERNEL(BlockEliminate)(const BlockSystem *system, PetscInt cell)
{
  const unsigned mode = FlushSubnormals();

  if (cell > 0) SubtractFill(system, cell, BlockDiagonal(system, cell));
  Invert(system, BlockDiagonal(system, cell));
  RestoreSubnormals(mode);
}

static inline void ApplyInverse(const BlockSystem *system, PetscInt cell, PetscBool transpose, const PetscReal x[], PetscReal y[])
{
  const PetscReal *row = BlockDiagonal(system, cell);

  if (transpose)
    FOR_VECTORS (j, system) VECTORS(y)[j] = (Vector){0};
  for (PetscInt i = 0; i < system->size; i++, row += system->stride) {
    if (transpose)
      FOR_VECTORS (j, system) VECTORS(y)[j] += x[i] * VECTORS(row)[j];
    else y[i] = Dot(system, row, x);
  }
}

void KERNEL(BlockSolve)(const BlockSystem *system, PetscBool transpose, PetscReal x[])
{
  const size_t   size   = system->size;
  PetscReal     *before = transpose ? system->upper : system->lower, *after = transpose ? system->lower : system->upper;
  PetscReal     *known = system->work, *rhs = known + system->stride;
  const unsigned mode = FlushSubnormals();

  memset(known, 0, 2 * sizeof(PetscReal) * system->stride);
  for (PetscInt cell = 0; cell < system->ncells; cell++) {
    const Coupling coupling = Unpack(system, BlockCoupling(system, before, cell), (PetscBool)!transpose);

    if (cell > 0) RowTimesCoupling(system, known, &coupling, rhs);
    for (size_t k = 0; k < size; k++) rhs[k] = x[cell * size + k] - rhs[k];
    ApplyInverse(system, cell, transpose, rhs, known);
    memcpy(x + cell * size, known, size * sizeof(PetscReal));
  }
  for (PetscInt cell = system->ncells - 2; cell >= 0; cell--) {
    const Coupling coupling = Unpack(system, BlockCoupling(system, after, cell + 1), (PetscBool)!transpose);

    RowTimesCoupling(system, known, &coupling, rhs);
    ApplyInverse(system, cell, transpose, rhs, known);
    for (size_t k = 0; k < size; k++) known[k] = x[cell * size + k] -= known[k];
  }
  RestoreSubnormals(mode);
}
