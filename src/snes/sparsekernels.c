/* The numerical part of the sparse LU. The parts of a block go through each loop together, which shares the indices. */
#include "snes/sparse.h"
#include "sys/vector.h"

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
void KERNEL(SparseFactor)(const SparseLU *lu, const PetscReal matrix[], PetscReal work[], PetscReal factors[], float rounded[])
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
  for (size_t k = 0; k < AT(lu->size); k++) ((Floats *)rounded)[k] = __builtin_convertvector(value[k], Floats);
}

static inline Vector Factor(const void *factors, PetscBool single, size_t k)
{
  return single ? Widen(((const Floats *)factors)[k]) : ((const Vector *)factors)[k];
}

static inline __attribute__((always_inline)) void Substitute(const SparseLU *lu, const void *factors, PetscBool single, PetscReal f[])
{
  const PetscInt n = lu->n, *start = lu->start, *order = lu->order;
  const int32_t *column = lu->column;

  for (PetscInt i = 0; i < 2 * n; i++) {
    const PetscBool upper = (PetscBool)(i >= n);
    const size_t    end   = start[i + 1] - upper;
    Vector         *x     = (Vector *)f + AT(order[upper ? 2 * n - 1 - i : i]), even[VECTOR_PARTS], odd[VECTOR_PARTS];
    size_t          k     = start[i];

    EACH_PART(p) even[p] = x[p];
    EACH_PART(p) odd[p]  = VectorSplat(0);
    for (; k + 1 < end; k += 2) {
      if (single) __builtin_prefetch((const Floats *)factors + AT(k + FETCH_AHEAD));
      EACH_PART(p) even[p] -= Factor(factors, single, AT(k) + p) * Unknown(f, column[k])[p];
      EACH_PART(p) odd[p] -= Factor(factors, single, AT(k + 1) + p) * Unknown(f, column[k + 1])[p];
    }
    if (k < end) EACH_PART(p) even[p] -= Factor(factors, single, AT(k) + p) * Unknown(f, column[k])[p];
    EACH_PART(p) x[p] = upper ? (even[p] + odd[p]) * Factor(factors, single, AT(end) + p) : even[p] + odd[p];
  }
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

void KERNEL(SparseUpdate)(const SparseLU *lu, const PetscReal factors[], const float rounded[], PetscReal atol, PetscReal stol,
                          const PetscReal x[], PetscReal f[], PetscReal next[], NewtonNorms *norms)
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
  if (factors) Substitute(lu, factors, PETSC_FALSE, f);
  else Substitute(lu, rounded, PETSC_TRUE, f);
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
