#include "fv/convert.h"
#include "fv/stencils.h"
#include "sys/rows.h"

/* `length` values from row i on: rows that lie side by side in memory go as one. */
static inline void ConvertRun(const Field *field, PetscBool to_centres, PetscInt i, PetscInt length, PetscReal out[])
{
  const PetscReal *left = FieldRow(field, i - 1), *middle = FieldRow(field, i), *right = FieldRow(field, i + 1);

  out += (size_t)i * field->width;
  FOR_SPANS (s, length) {
    const Vector a = SpanGet(left, s), b = SpanGet(middle, s), c = SpanGet(right, s);

    SpanPut(out, s, to_centres ? CENTRE_FROM_AVERAGES(a, b, c) : AVERAGE_FROM_CENTRES(a, b, c));
  }
}

static inline void Convert(const Field *field, PetscBool to_centres, PetscReal out[])
{
  ConvertRun(field, to_centres, 0, field->width, out);
  ConvertRun(field, to_centres, 1, (field->count - 2) * field->width, out);
  ConvertRun(field, to_centres, field->count - 1, field->width, out);
}

void KERNEL(ConvertToCentres)(const Field *field, PetscReal out[])
{
  Convert(field, PETSC_TRUE, out);
}

void KERNEL(ConvertToAverages)(const Field *field, PetscReal out[])
{
  Convert(field, PETSC_FALSE, out);
}
