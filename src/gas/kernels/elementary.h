/* Elementary functions of a vector, and questions about its lanes. */
#pragma once

#include <sleef.h>
#include "sys/vector.h"

/* For a function that takes constant flags or counts and is to be compiled anew for each. */
#define SPECIALISED static inline __attribute__((always_inline))
#define UNROLLED    _Pragma("GCC unroll 16")

typedef uint64_t Bits __attribute__((vector_size(sizeof(Vector))));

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

/* The rates are mostly exponentials and logarithms. A library call for each vector waits on one chain of dependent
   instructions and spills every register, so these two are written out for a group of up to MOST_IN_GROUP vectors, whose
   polynomials advance together. tests/bench/kernels.py times them beside SLEEF's. The polynomials interpolate at
   Chebyshev points. */
#define MOST_IN_GROUP 4

SPECIALISED void PolynomialGroup(int nterms, const double series[], int n, const Vector x[], Vector sums[])
{
  UNROLLED
  for (int i = 0; i < n; i++) sums[i] = VectorSplat(series[nterms - 1]);
  UNROLLED
  for (int power = nterms - 2; power >= 0; power--) {
    UNROLLED
    for (int i = 0; i < n; i++) sums[i] = sums[i] * x[i] + series[power];
  }
}

/* 2^x in place, to 5e-15. */
#if defined(MISDC_KERNEL_AVX512)
SPECIALISED void Exp2Group(int n, Vector x[])
{
  /* 2^r on [0, 1/16], and 2^(i/16) */
  static const double series[] = {0.9999999999999954,  0.6931471805652062,  0.24022650597751075,
                                  0.05550417561319742, 0.00961606689464935, 0.0013625753374092637};
  const Vector        first    = {1.0,
                                  1.0442737824274138,
                                  1.0905077326652577,
                                  1.1387886347566916,
                                  1.189207115002721,
                                  1.241857812073484,
                                  1.2968395546510096,
                                  1.3542555469368927};
  const Vector        second   = {1.4142135623730951, 1.4768261459394993, 1.5422108254079407, 1.6104903319492543,
                                  1.681792830507429,  1.7562521603732995, 1.8340080864093424, 1.9152065613971474};
  Vector              rest[MOST_IN_GROUP], sums[MOST_IN_GROUP];

  UNROLLED
  for (int i = 0; i < n; i++) rest[i] = _mm512_reduce_pd(x[i], (4 << 4) | _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);
  PolynomialGroup(6, series, n, rest, sums);
  UNROLLED
  for (int i = 0; i < n; i++) {
    /* The sum's last bits count sixteenths. */
    const __m512d sixteenths = _mm512_add_round_pd(x[i], VectorSplat(0x1.8p48), _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC);

    x[i] = _mm512_scalef_pd(sums[i] * _mm512_permutex2var_pd(first, (__m512i)sixteenths, second), x[i]);
  }
}
#else
SPECIALISED void Exp2Group(int n, Vector x[])
{
  /* 2^r on [-1/2, 1/2] */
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
  const double rounder = 0x1.8p52 + 1023; /* adding it leaves the biased exponent in the last bits */
  Vector whole[MOST_IN_GROUP], rest[MOST_IN_GROUP];

  UNROLLED
  for (int i = 0; i < n; i++) {
    const Vector held = VectorClamp(x[i], -1023, 1024), shifted = held + rounder;

    rest[i] = held - (shifted - rounder);
    whole[i] = (Vector)((Bits)shifted << 52);
  }
  PolynomialGroup(11, series, n, rest, x);
  UNROLLED
  for (int i = 0; i < n; i++) x[i] *= whole[i];
}
#endif

/* log2 x in place, to 1e-15 and rounding, for x that is positive, finite and not subnormal. */
SPECIALISED void Log2Group(int n, Vector x[])
{
  /* log2((1 + s) / (1 - s)) / s in s^2, for a mantissa between sqrt(1/2) and sqrt(2) */
  static const double series[] = {2.885390081777927,   0.9617966939243345, 0.5770780172463286, 0.4121984020482752,
                                  0.32061638813224547, 0.2614442493522915, 0.2429160853987535};
  const uint64_t      one = 0x3ff0000000000000, root_half = 0x3fe6a09e667f3bcd;
  Vector              s[MOST_IN_GROUP], squares[MOST_IN_GROUP], sums[MOST_IN_GROUP];

  UNROLLED
  for (int i = 0; i < n; i++) {
    const Bits   shifted  = (Bits)x[i] + (one - root_half);
    const Vector mantissa = (Vector)((shifted & 0xfffffffffffff) + root_half);

    s[i]       = (mantissa - 1) * VectorInverse(mantissa + 1);
    squares[i] = s[i] * s[i];
    x[i]       = (Vector)((shifted >> 52) | (Bits)VectorSplat(0x1p52)) - (0x1p52 + 1023);
  }
  PolynomialGroup(7, series, n, squares, sums);
  UNROLLED
  for (int i = 0; i < n; i++) x[i] += s[i] * sums[i];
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
