/* What every loop over faces shares. */
#pragma once

#include "flame/fields.h"
#include "fv/stencils.h"
#include "sys/rows.h"

/* The four cells around a face. */
typedef struct {
  const PetscReal *a, *b, *c, *d;
} Around;

static inline Around AroundFace(const Field *field, PetscInt face)
{
  return (Around){FieldRow(field, face - 2), FieldRow(field, face - 1), FieldRow(field, face), FieldRow(field, face + 1)};
}

#define SPAN_STENCIL(stencil, cells, s) stencil(SpanGet((cells).a, s), SpanGet((cells).b, s), SpanGet((cells).c, s), SpanGet((cells).d, s))
#define ONE_STENCIL(stencil, cells, k)  stencil((cells).a[k], (cells).b[k], (cells).c[k], (cells).d[k])

/* Fluxes take turns in the first two work rows; the rest are free. */
static inline PetscReal *FluxRow(const FlameFields *fields, PetscInt face)
{
  return fields->rows + (face & 1) * fields->model->nfields;
}

/* Once a face's flux is in its row: the term of the cell before it, and what comes in through the rank's ends. */
static inline void DifferenceFluxes(const FlameFields *fields, PetscInt face, PetscReal term[], PetscReal inflow[])
{
  const PetscInt   nf = fields->model->nfields;
  const PetscReal *in = FluxRow(fields, face + 1), *out = FluxRow(fields, face), per_length = 1 / fields->grid.dx;

  if (face == 0) {
    FOR_SPANS (s, nf) SpanPut(inflow, s, SpanGet(out, s));
    return;
  }
  term += (size_t)(face - 1) * nf;
  FOR_SPANS (s, nf) SpanPut(term, s, (SpanGet(in, s) - SpanGet(out, s)) * per_length);
  if (face == fields->grid.count)
    FOR_SPANS (s, nf) SpanPut(inflow, s, SpanGet(inflow, s) - SpanGet(out, s));
}
