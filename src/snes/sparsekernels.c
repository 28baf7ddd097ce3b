/* The numerical part of the sparse LU. The parts of a block go through each loop together, which shares the indices. */
#include "snes/sparse.h"
#include "sys/vector.h"

#define INLINE       static inline __attribute__((always_inline))
#define SUMS         (VECTOR_WIDTH / 2)
#define EACH_PART(p) for (int p = 0; p < VECTOR_PARTS; p++) /* NOLINT(bugprone-macro-parentheses) */

/* Entries ahead of a solve at which kept factors are fetched: they come from memory, in a stream too short for the hardware. */
#define FETCH_AHEAD 64

typedef float Floats __attribute__((vector_size(4 * VECTOR_WIDTH), may_alias));

static inline Vector Widen(Floats x)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_cvtps_pd(x);
#elif defined(MISDC_KERNEL_AVX2)
  return _mm256_cvtps_pd(x);
#else
  return __builtin_convertvector(x, Vector);
#endif
}

static inline Vector *Unknown(PetscReal block[], int32_t column)
{
  return (Vector *)(block + column);
}

/* Row by row: each is spread out in `work`, reduced by the earlier rows of U, and packed. */
void KERNEL(SparseFactor)(const SparseLU *lu, const PetscReal matrix[], PetscReal work[], PetscReal factors[])
{
  const PetscInt n = lu->n, *start = lu->start;
  const int32_t *column = lu->column;
  Vector        *value  = (Vector *)factors;

  memset(work, 0, sizeof(PetscReal) * MISDC_LANES * n);
  for (PetscInt i = 0; i < n; i++) {
    const PetscInt row = lu->order[i], diagonal = start[2 * n - i] - 1;

    for (PetscInt k = lu->row_start[row], end = lu->row_start[row + 1]; k < end; k++)
      EACH_PART(p)((Vector *)work)[AT(lu->columns[k]) + p] = ((const Vector *)matrix)[AT(k) + p];
    for (PetscInt k = start[i], end = start[i + 1]; k < end; k++) {
      const PetscInt upper = 2 * n - 1 - lu->place[column[k] / MISDC_LANES], pivot = start[upper + 1] - 1;
      Vector        *entry = Unknown(work, column[k]), multiplier[VECTOR_PARTS];

      EACH_PART(p) value[AT(k) + p] = multiplier[p] = entry[p] * value[AT(pivot) + p];
      EACH_PART(p) entry[p]                         = VectorSplat(0);
#pragma GCC unroll 4
      for (PetscInt j = start[upper]; j < pivot; j++) {
        Vector *target = Unknown(work, column[j]);

        EACH_PART(p) target[p] -= multiplier[p] * value[AT(j) + p];
      }
    }
    for (PetscInt k = start[2 * n - 1 - i]; k <= diagonal; k++) {
      Vector *entry = Unknown(work, column[k]);

      EACH_PART(p) value[AT(k) + p] = entry[p];
      EACH_PART(p) entry[p]         = VectorSplat(0);
    }
    EACH_PART(p) value[AT(diagonal) + p] = 1 / value[AT(diagonal) + p];
  }
}

void KERNEL(SparseShrink)(const SparseLU *lu, const PetscReal factors[], FactorsForm form, void *smaller)
{
  const size_t size = lu->size;

  if (form == FACTORS_COMMON)
    for (size_t k = 0; k < size; k++) ((PetscReal *)smaller)[k] = factors[k * MISDC_LANES + MISDC_LANES / 2];
  else
    for (size_t k = 0; k < AT(size); k++) ((Floats *)smaller)[k] = __builtin_convertvector(((const Vector *)factors)[k], Floats);
}

static inline Vector Factor(const void *factors, FactorsForm form, size_t k, int part)
{
  if (form == FACTORS_COMMON) return VectorSplat(((const PetscReal *)factors)[k]);
  if (form == FACTORS_ROUNDED) return Widen(((const Floats *)factors)[AT(k) + part]);
  return ((const Vector *)factors)[AT(k) + part];
}

/* Takes `count` products from entry k on off each of as many sums, which do not wait for each other. */
INLINE void Subtract(const int32_t column[], const void *factors, FactorsForm form, size_t k, int count, PetscReal f[],
                     Vector sums[][VECTOR_PARTS])
{
  if (form == FACTORS_COMMON) __builtin_prefetch((const PetscReal *)factors + k + 2 * FETCH_AHEAD);
  for (int j = 0; form == FACTORS_ROUNDED && j < count; j += 2) __builtin_prefetch((const Floats *)factors + AT(k + j + FETCH_AHEAD));
  for (int j = 0; j < count; j++) EACH_PART(p) sums[j % SUMS][p] -= Factor(factors, form, k + j, p) * Unknown(f, column[k + j])[p];
}

INLINE void SubstituteRow(const SparseLU *lu, const void *factors, FactorsForm form, PetscInt stored, PetscInt row, PetscBool upper,
                          PetscReal f[])
{
  const int32_t *column = lu->column;
  const size_t   end    = lu->start[stored + 1] - upper;
  Vector        *x = (Vector *)f + AT(row), sums[SUMS][VECTOR_PARTS] = {0};
  size_t         k = lu->start[stored];

  EACH_PART(p) sums[0][p] = x[p];
  for (; k + 4 <= end; k += 4) Subtract(column, factors, form, k, 4, f, sums);
  for (int j = 1; j < SUMS; j++) EACH_PART(p) sums[0][p] += sums[j][p];
  for (; k < end; k++) Subtract(column, factors, form, k, 1, f, sums);
  if (upper) EACH_PART(p) sums[0][p] *= Factor(factors, form, end, p);
  EACH_PART(p) x[p] = sums[0][p];
}

INLINE void Substitute(const SparseLU *lu, const void *factors, FactorsForm form, PetscReal f[])
{
  const SparseLU copy = *lu; /* which no store can alias */

  for (PetscInt i = 0; i < copy.n; i++) SubstituteRow(&copy, factors, form, i, copy.order[i], PETSC_FALSE, f);
  for (PetscInt i = copy.n - 1; i >= 0; i--) SubstituteRow(&copy, factors, form, 2 * copy.n - 1 - i, copy.order[i], PETSC_TRUE, f);
}

/* A norm needs few digits. */
static inline Vector RoughInverse(Vector x)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_rcp14_pd(x);
#else
  return 1 / x;
#endif
}

void KERNEL(SparseUpdate)(const SparseLU *lu, FactorsForm form, const void *factors, PetscReal atol, PetscReal stol, const PetscReal x[],
                          PetscReal f[], PetscReal next[], NewtonNorms *norms)
{
  const PetscInt n = lu->n;

  EACH_PART(p)
  {
    const Vector *from = (const Vector *)x + p, *residual = (Vector *)f + p;
    Vector       *weight = (Vector *)next + p, largest = {0};

    for (PetscInt k = 0; k < n; k++) {
      weight[AT(k)] = RoughInverse(atol + stol * VectorAbs(from[AT(k)]));
      largest       = VectorMax(largest, VectorAbs(residual[AT(k)]) * weight[AT(k)]);
    }
    ((LooseVector *)norms->residual)[p] = largest;
  }
  if (form == FACTORS_EXACT) Substitute(lu, factors, FACTORS_EXACT, f);
  else if (form == FACTORS_ROUNDED) Substitute(lu, factors, FACTORS_ROUNDED, f);
  else Substitute(lu, factors, FACTORS_COMMON, f);
  EACH_PART(p)
  {
    const Vector *from = (const Vector *)x + p, *update = (Vector *)f + p;
    Vector       *to = (Vector *)next + p, largest = {0}, sum = {0};

    for (PetscInt k = 0; k < n; k++) {
      largest   = VectorMax(largest, VectorAbs(update[AT(k)]) * to[AT(k)]);
      to[AT(k)] = from[AT(k)] - update[AT(k)];
      sum += to[AT(k)];
    }
    ((LooseVector *)norms->update)[p] = VectorSelect((Mask)(VectorAbs(sum) < INFINITY), largest, VectorSplat(INFINITY));
  }
}
