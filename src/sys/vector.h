/* The vector type of a kernel file, which is built once for every instruction set.

   A block (sys/isa.h) is VECTOR_PARTS vectors wide. A kernel works on one part at a time: with
   `Vector *v = (Vector *)block + part`, entry k is v[AT(k)]. */
#pragma once

#include "sys/isa.h"
#if defined(MISDC_KERNEL_AVX512) || defined(MISDC_KERNEL_AVX2)
  #include <immintrin.h>
#elif defined(MISDC_HAVE_X86)
  #include <pmmintrin.h>
#endif

#if defined(MISDC_KERNEL_AVX512)
  #define VECTOR_WIDTH 8
  #define KERNEL(name) name##_avx512
#elif defined(MISDC_KERNEL_AVX2)
  #define VECTOR_WIDTH 4
  #define KERNEL(name) name##_avx2
#else
  #define VECTOR_WIDTH 2
  #define KERNEL(name) name##_portable
#endif

#define VECTOR_PARTS (MISDC_LANES / VECTOR_WIDTH)
#define AT(k)        ((size_t)(k)*VECTOR_PARTS)

typedef double  Vector __attribute__((vector_size(8 * VECTOR_WIDTH), may_alias));
typedef double  LooseVector __attribute__((vector_size(8 * VECTOR_WIDTH), may_alias, aligned(8))); /* at any address */
typedef int64_t Mask __attribute__((vector_size(8 * VECTOR_WIDTH)));                               /* what a comparison gives */

static inline Vector VectorSplat(double x)
{
  return x - (Vector){0};
}

static inline Vector VectorSelect(Mask mask, Vector yes, Vector no)
{
  return (Vector)((mask & (Mask)yes) | (~mask & (Mask)no));
}

static inline Vector VectorAbs(Vector x)
{
  return (Vector)((Mask)x & INT64_MAX);
}

/* Both give b where either is NaN. */
static inline Vector VectorMax(Vector a, Vector b)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_max_pd(a, b);
#elif defined(MISDC_KERNEL_AVX2)
  return _mm256_max_pd(a, b);
#else
  return VectorSelect((Mask)(a > b), a, b);
#endif
}

static inline Vector VectorMin(Vector a, Vector b)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_min_pd(a, b);
#elif defined(MISDC_KERNEL_AVX2)
  return _mm256_min_pd(a, b);
#else
  return VectorSelect((Mask)(a < b), a, b);
#endif
}
