/* Between rows of fields, as a Vec holds them, and blocks. */
#include "sys/vector.h"

static inline void TransposeSquare(Vector v[VECTOR_WIDTH])
{
#if VECTOR_WIDTH == 8
  Vector a[8], b[8];

  for (int i = 0; i < 8; i += 2) {
    a[i]     = __builtin_shufflevector(v[i], v[i + 1], 0, 8, 2, 10, 4, 12, 6, 14);
    a[i + 1] = __builtin_shufflevector(v[i], v[i + 1], 1, 9, 3, 11, 5, 13, 7, 15);
  }
  for (int i = 0; i < 8; i += 4) {
    for (int j = i; j < i + 2; j++) {
      b[j]     = __builtin_shufflevector(a[j], a[j + 2], 0, 1, 8, 9, 4, 5, 12, 13);
      b[j + 2] = __builtin_shufflevector(a[j], a[j + 2], 2, 3, 10, 11, 6, 7, 14, 15);
    }
  }
  for (int j = 0; j < 4; j++) {
    v[j]     = __builtin_shufflevector(b[j], b[j + 4], 0, 1, 2, 3, 8, 9, 10, 11);
    v[j + 4] = __builtin_shufflevector(b[j], b[j + 4], 4, 5, 6, 7, 12, 13, 14, 15);
  }
#elif VECTOR_WIDTH == 4
  Vector a[4];

  for (int i = 0; i < 4; i += 2) {
    a[i]     = __builtin_shufflevector(v[i], v[i + 1], 0, 4, 2, 6);
    a[i + 1] = __builtin_shufflevector(v[i], v[i + 1], 1, 5, 3, 7);
  }
  for (int j = 0; j < 2; j++) {
    v[j]     = __builtin_shufflevector(a[j], a[j + 2], 0, 1, 4, 5);
    v[j + 2] = __builtin_shufflevector(a[j], a[j + 2], 2, 3, 6, 7);
  }
#else
  const double corner = v[0][1];

  v[0][1] = v[1][0];
  v[1][0] = corner;
#endif
}

/* In both directions the last square overlaps the one before it, so that no scalar tail is left. */
void KERNEL(BlockGather)(PetscInt nrows, PetscInt n, PetscInt stride, const PetscReal rows[], PetscReal block[])
{
  if (nrows < MISDC_LANES || n < VECTOR_WIDTH) {
    for (PetscInt lane = 0; lane < MISDC_LANES; lane++)
      for (PetscInt k = 0; k < n; k++) block[k * MISDC_LANES + lane] = rows[PetscMin(lane, nrows - 1) * stride + k];
    return;
  }
  for (PetscInt part = 0; part < VECTOR_PARTS; part++) {
    for (PetscInt next = 0; next < n; next += VECTOR_WIDTH) {
      const PetscInt k = PetscMin(next, n - VECTOR_WIDTH);
      Vector         square[VECTOR_WIDTH];

      for (int i = 0; i < VECTOR_WIDTH; i++) square[i] = *(const LooseVector *)&rows[(part * VECTOR_WIDTH + i) * stride + k];
      TransposeSquare(square);
      for (int i = 0; i < VECTOR_WIDTH; i++) ((Vector *)block)[AT(k + i) + part] = square[i];
    }
  }
}

void KERNEL(BlockScatter)(PetscInt nrows, PetscInt n, PetscInt stride, const PetscReal block[], PetscReal rows[])
{
  if (nrows < MISDC_LANES || n < VECTOR_WIDTH) {
    for (PetscInt lane = 0; lane < nrows; lane++)
      for (PetscInt k = 0; k < n; k++) rows[lane * stride + k] = block[k * MISDC_LANES + lane];
    return;
  }
  for (PetscInt part = 0; part < VECTOR_PARTS; part++) {
    for (PetscInt next = 0; next < n; next += VECTOR_WIDTH) {
      const PetscInt k = PetscMin(next, n - VECTOR_WIDTH);
      Vector         square[VECTOR_WIDTH];

      for (int i = 0; i < VECTOR_WIDTH; i++) square[i] = ((const Vector *)block)[AT(k + i) + part];
      TransposeSquare(square);
      for (int i = 0; i < VECTOR_WIDTH; i++) *(LooseVector *)&rows[(part * VECTOR_WIDTH + i) * stride + k] = square[i];
    }
  }
}
