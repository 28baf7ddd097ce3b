#include "support/testing.h"
#include "sys/isa.h"

static void GatherAndScatterAreTransposes(void **state)
{
  enum { MOST = 19, STRIDE = 23 };
  PetscReal rows[MISDC_LANES * STRIDE], *block;
  Isa       widest;

  assert_ok(IsaSelect((PetscObject)PETSC_VIEWER_STDOUT_SELF, &widest));
  assert_ok(AlignedAllocate(MOST * MISDC_LANES * sizeof(PetscReal), &block));
  assert_int_equal((uintptr_t)block % 64, 0);
  for (int i = 0; i < MISDC_LANES * STRIDE; i++) rows[i] = i + 1;
  for (Isa isa = ISA_PORTABLE; isa <= widest; isa++) {
    for (int nrows = 1; nrows <= MISDC_LANES; nrows++) {
      for (int n = 1; n <= MOST; n++) {
        PetscReal back[MISDC_LANES * STRIDE] = {0};

        ISA_KERNEL(isa, BlockGather)(nrows, n, STRIDE, rows, block);
        ISA_KERNEL(isa, BlockScatter)(nrows, n, STRIDE, block, back);
        for (int i = 0; i < n * MISDC_LANES; i++)
          assert_near(block[i], rows[PetscMin(i % MISDC_LANES, nrows - 1) * STRIDE + i / MISDC_LANES], 0);
        for (int i = 0; i < MISDC_LANES * STRIDE; i++) assert_near(back[i], i / STRIDE < nrows && i % STRIDE < n ? rows[i] : 0, 0);
      }
    }
  }
  assert_ok(AlignedFree(&block));
}

TEST_MAIN(cmocka_unit_test(GatherAndScatterAreTransposes))
