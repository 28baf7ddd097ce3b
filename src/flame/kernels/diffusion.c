#include "flame/kernels/faces.h"
#include "flame/kernels/stage.h"

/* The gradient at the inlet of a change that is zero there, from the first two cells. It is exact for a line, and keeps every
   mode of the fourth-order operator within 0.9 to 1.5 times that of this one. */
#define INLET_FIRST  5
#define INLET_SECOND (-1)

void KERNEL(FlameDiffusionSystem)(const FlameFields *fields, const FlameNode *node, PetscReal gamma, const PetscReal B[], PetscReal bands[],
                                  PetscReal rhs[])
{
  const Grid     *grid   = &fields->grid;
  const size_t    nf     = fields->model->nfields;
  const PetscReal weight = gamma / (grid->dx * grid->dx);

  for (PetscInt i = 0; i < grid->count; i++) {
    const PetscBool  inlet        = grid->first + i == 0 ? PETSC_TRUE : PETSC_FALSE;
    const PetscReal  right_weight = grid->first + i == grid->total - 1 ? 0 : weight;
    const PetscReal *state = B + i * nf, *ratios = FieldRow(&node->ratios, i), *diffusivity = node->face_diffusivity + i * nf;
    const PetscReal  density = RowTotal(state, fields->model->nspecies);
    PetscReal       *row     = bands + 3 * nf * i;

    FOR_SPANS (s, fields->model->nfields) {
      const Vector left = weight * SpanGet(diffusivity, s), right = right_weight * SpanGet(diffusivity + nf, s);

      SpanPut(row, s, -left);
      SpanPut(row + nf, s, density + right + (inlet ? INLET_FIRST : 1.) * left);
      SpanPut(row + 2 * nf, s, (inlet ? INLET_SECOND : 0.) * left - right);
      SpanPut(rhs + i * nf, s, SpanGet(state, s) - density * SpanGet(ratios, s));
    }
  }
}

void KERNEL(FlameDiffusionChange)(const FlameFields *fields, const FlameNode *node, const Field *change, PetscReal term[],
                                  PetscReal inflow[])
{
  const Grid    *grid = &fields->grid;
  const PetscInt ns = fields->model->nspecies, nf = ns + 1;

  for (PetscInt i = 0; i <= grid->count; i++) {
    const PetscBool inlet  = grid->first + i == 0 ? PETSC_TRUE : PETSC_FALSE,
                    outlet = grid->first + i == grid->total ? PETSC_TRUE : PETSC_FALSE;
    const PetscReal *here = FieldRow(change, outlet ? i - 1 : i), *other = FieldRow(change, inlet ? 1 : i - 1);
    const PetscReal  of_here = -(inlet ? INLET_FIRST : 1) / grid->dx, of_other = -(inlet ? INLET_SECOND : -1) / grid->dx;
    const PetscReal *diffusivity = node->face_diffusivity + (size_t)i * nf;
    PetscReal       *flux        = FluxRow(fields, i);
    Vector           sum         = {0};

    FOR_SPANS (s, ns) {
      const Vector species = SpanGet(diffusivity, s) * (of_here * SpanGet(here, s) + of_other * SpanGet(other, s));

      SpanPut(flux, s, species);
      sum += species;
    }
    flux[ns]               = diffusivity[ns] * (of_here * here[ns] + of_other * other[ns]);
    const PetscReal excess = VectorTotal(sum);

    if (fields->model->closure == CLOSURE_VELOCITY) {
      const PetscReal *left = FieldRow(&node->ratios, i - 1), *right = FieldRow(&node->ratios, i);

      FOR_SPANS (s, ns) SpanPut(flux, s, SpanGet(flux, s) - 0.5 * excess * (SpanGet(left, s) + SpanGet(right, s)));
    } else {
      flux[fields->model->closure] -= excess;
    }
    DifferenceFluxes(fields, i, term, inflow);
  }
}
