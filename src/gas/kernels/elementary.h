/* Elementary functions of a vector, and questions about its lanes. */
#pragma once

#include <sleef.h>
#include "sys/vector.h"

/* For a function that takes constant flags or counts and is to be compiled anew for each. */
#define SPECIALISED static inline __attribute__((always_inline))
#define UNROLLED    _Pragma("GCC unroll 16")

static inline int MaskAny(Mask mask)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_movepi64_mask((__m512i)mask) != 0;
#elif defined(MISDC_KERNEL_AVX2)
  return _mm256_movemask_pd((__m256d)mask) != 0;
#else
  return (mask[0] | mask[1]) != 0;
#endif
}

typedef struct {
  double least, most;
} Extent;

/* Of the lanes that are not NaN. */
static inline Extent VectorExtent(Vector x)
{
  Extent extent = {INFINITY, -INFINITY};

  for (int i = 0; i < VECTOR_WIDTH; i++) {
    extent.least = x[i] < extent.least ? x[i] : extent.least;
    extent.most  = x[i] > extent.most ? x[i] : extent.most;
  }
  return extent;
}

/* NaN stays NaN. */
static inline Vector VectorClamp(Vector x, double least, double most)
{
  return VectorMin(VectorSplat(most), VectorMax(VectorSplat(least), x));
}

/* For finite x other than zero. A 512-bit division takes as long as 32 multiplications. */
static inline Vector VectorInverse(Vector x)
{
#if defined(MISDC_KERNEL_AVX512)
  Vector y = _mm512_rcp14_pd(x);

  y += y * (1 - x * y);
  return y + y * (1 - x * y);
#else
  return 1 / x;
#endif
}

static inline Vector VectorSqrt(Vector x)
{
  for (int i = 0; i < VECTOR_WIDTH; i++) x[i] = sqrt(x[i]);
  return x;
}

static inline Vector VectorLog2(Vector x)
{
#if defined(MISDC_KERNEL_AVX512)
  return Sleef_log2d8_u35avx512f(x);
#elif defined(MISDC_KERNEL_AVX2)
  return Sleef_log2d4_u35avx2(x);
#else
  return (Vector){log2(x[0]), log2(x[1])};
#endif
}

/* 2^x in place for n <= EXP_GROUP vectors, to 1e-15. The rates are mostly this function. It is written out, and the
   polynomials of a group advance together, because a library call for each vector waits on one chain of dependent
   instructions: tests/bench/kernels.py times it beside SLEEF's. */
#define EXP_GROUP 4

SPECIALISED void Exp2Group(int n, Vector x[])
{
  /* 2^r, from interpolating (2^r - 1)/r at ten Chebyshev points of [-1/2, 1/2] */
  static const double series[] = {1.0,
                                  0.6931471805599462,
                                  0.24022650695910075,
                                  0.05550410866465167,
                                  0.009618129107618665,
                                  0.0013333558200794592,
                                  0.00015403530424776529,
                                  1.5252672924850737e-05,
                                  1.3215451633221434e-06,
                                  1.0205905413765595e-07,
                                  7.070977866508139e-09};
  Vector              whole[EXP_GROUP], rest[EXP_GROUP];

  UNROLLED
  for (int i = 0; i < n; i++) {
#if defined(MISDC_KERNEL_AVX512)
    rest[i]  = _mm512_reduce_pd(x[i], _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
    whole[i] = x[i] - rest[i];
#else
    const double rounder = 0x1.8p52 + 1023; /* adding it leaves the biased exponent in the last bits */
    const Vector held = VectorClamp(x[i], -1023, 1024), shifted = held + rounder;

    rest[i]  = held - (shifted - rounder);
    whole[i] = (Vector)((Mask)shifted << 52);
#endif
    x[i] = VectorSplat(series[10]);
  }
  UNROLLED
  for (int power = 9; power >= 0; power--) {
    UNROLLED
    for (int i = 0; i < n; i++) x[i] = x[i] * rest[i] + series[power];
  }
  UNROLLED
  for (int i = 0; i < n; i++) {
#if defined(MISDC_KERNEL_AVX512)
    x[i] = _mm512_scalef_pd(x[i], whole[i]);
#else
    x[i] *= whole[i];
#endif
  }
}

static inline Vector VectorExp2(Vector x)
{
  Exp2Group(1, &x);
  return x;
}

/* Cold gas underflows all the time, and an x86 core takes some 150 cycles over each subnormal number unless told to flush it. */
static inline unsigned FlushSubnormals(void)
{
#if defined(MISDC_HAVE_X86)
  const unsigned before = _mm_getcsr();

  _mm_setcsr(before | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON | _MM_MASK_MASK);
  return before;
#else
  return 0;
#endif
}

static inline void RestoreSubnormals(PETSC_UNUSED unsigned before)
{
#if defined(MISDC_HAVE_X86)
  _mm_setcsr(before);
#endif
}
