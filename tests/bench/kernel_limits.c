#include "gas/kernels/elementary.h"
#include "kernel_limits.h"

#define REPEATS 20000
#define ENTRIES 1536

static volatile double seed = 0.5;
static volatile Vector sink;

double KERNEL(MultiplyAdds)(void)
{
  enum { CHAINS = 12 };
  const Vector factor = VectorSplat(seed);
  Vector       chains[CHAINS];

  UNROLLED
  for (int i = 0; i < CHAINS; i++) chains[i] = VectorSplat(seed);
  for (int repeat = 0; repeat < 4 * REPEATS; repeat++) {
    UNROLLED
    for (int i = 0; i < CHAINS; i++) chains[i] = chains[i] * factor + factor;
  }
  UNROLLED
  for (int i = 0; i < CHAINS; i++) sink = chains[i];
  return 4.0 * REPEATS * CHAINS * VECTOR_WIDTH;
}

double KERNEL(Updates)(void)
{
  static Vector list[ENTRIES * VECTOR_PARTS];
  const Vector  addend = VectorSplat(seed);

  for (int repeat = 0; repeat < 100; repeat++) {
    UNROLLED
    for (int i = 0; i < ENTRIES; i++) list[AT(i)] += addend;
    sink = list[(int)seed];
  }
  return 100.0 * ENTRIES * VECTOR_WIDTH;
}

double KERNEL(OwnExponentials)(void)
{
  for (int repeat = 0; repeat < REPEATS; repeat++) {
    Vector group[MOST_IN_GROUP];

    UNROLLED
    for (int i = 0; i < MOST_IN_GROUP; i++) group[i] = VectorSplat(seed);
    Exp2Group(MOST_IN_GROUP, group);
    UNROLLED
    for (int i = 0; i < MOST_IN_GROUP; i++) sink = group[i];
  }
  return (double)REPEATS * MOST_IN_GROUP * VECTOR_WIDTH;
}

/* Its fastest: base two, to 3.5 units in the last place. */
double KERNEL(SleefExponentials)(void)
{
  for (int repeat = 0; repeat < REPEATS; repeat++) {
#if defined(MISDC_KERNEL_AVX512)
    sink = Sleef_exp2d8_u35avx512f(VectorSplat(seed));
#elif defined(MISDC_KERNEL_AVX2)
    sink = Sleef_exp2d4_u35avx2(VectorSplat(seed));
#else
    sink = (Vector){Sleef_exp2_u35(seed), Sleef_exp2_u35(seed / 2)};
#endif
  }
  return (double)REPEATS * VECTOR_WIDTH;
}
