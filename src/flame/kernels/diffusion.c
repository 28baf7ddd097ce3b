#include "flame/kernels/faces.h"
#include "flame/kernels/stage.h"

/* The share of the displaced gas that a change carries. All of it slows the sweeps where chemistry is stiff too, and half damps the
   finest grids only slowly. */
#define CARRIED 0.75

/* The gradient at the inlet of a change that is zero there, from the first two cells. It is exact for a line, and keeps every
   mode of the fourth-order operator within 0.9 to 1.5 times that of the second-order one. */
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
    const PetscBool  outlet       = grid->first + i == grid->total - 1 ? PETSC_TRUE : PETSC_FALSE;
    const PetscReal  right_weight = outlet ? 0 : weight;
    const PetscReal *state = B + i * nf, *ratios = FieldRow(&node->ratios, i), *diffusivity = node->face_diffusivity + i * nf;
    const PetscReal  density = RowTotal(state, fields->model->nspecies);
    const PetscReal  shared = density / 12, own = density - shared * (inlet ? 3 : outlet ? 1 : 2);
    PetscReal       *row = bands + 3 * nf * i;

    FOR_SPANS (s, fields->model->nfields) {
      const Vector left = weight * SpanGet(diffusivity, s), right = right_weight * SpanGet(diffusivity + nf, s);

      SpanPut(row, s, shared - left);
      SpanPut(row + nf, s, own + right + (inlet ? INLET_FIRST : 1.) * left);
      SpanPut(row + 2 * nf, s, shared - right + (inlet ? INLET_SECOND : 0.) * left);
      SpanPut(rhs + i * nf, s, SpanGet(state, s) - density * SpanGet(ratios, s));
    }
  }
}

/* What diffuses through a face swells the gas on one side and shrinks it on the other. `mass` is the flow that evens that out.
   Left to the next sweep's velocity it would be an explicit copy of a stiff term, and fine grids would diverge. */
static inline void ChangeOfFlux(const FlameFields *fields, const FlameNode *node, const Field *change, PetscInt i, PetscReal flux[])
{
  const Grid     *grid   = &fields->grid;
  const PetscInt  ns     = fields->model->nspecies;
  const PetscBool inlet  = grid->first + i == 0 ? PETSC_TRUE : PETSC_FALSE,
                  outlet = grid->first + i == grid->total ? PETSC_TRUE : PETSC_FALSE;
  const PetscReal *here = FieldRow(change, outlet ? i - 1 : i), *other = FieldRow(change, inlet ? 1 : i - 1);
  const PetscReal  of_here = -(inlet ? INLET_FIRST : 1) / grid->dx, of_other = -(inlet ? INLET_SECOND : -1) / grid->dx;
  const PetscReal *diffusivity = node->face_diffusivity + (size_t)i * (ns + 1);
  const PetscReal *left = FieldRow(&node->ratios, i - 1), *right = FieldRow(&node->ratios, i);
  const PetscReal *enthalpy = FieldRow(&fields->enthalpy, i), *swelling = FieldRow(&fields->swelling, outlet ? i - 1 : i);
  const PetscReal *shares = fields->model->closure == CLOSURE_VELOCITY ? right : fields->closure_shares;
  Vector           sum = {0}, volume = {0}, share_volume = {0};

  FOR_SPANS (s, ns) {
    const Vector species = SpanGet(diffusivity, s) * (of_here * SpanGet(here, s) + of_other * SpanGet(other, s));
    const Vector weight  = swelling[0] * SpanGet(fields->model->inverse_weights, s) - swelling[1] * SpanGet(enthalpy, s);

    SpanPut(flux, s, species);
    sum += species;
    volume += weight * species;
    share_volume += weight * SpanGet(shares, s);
  }
  const PetscReal heat = diffusivity[ns] * (of_here * here[ns] + of_other * other[ns]), excess = VectorTotal(sum);
  const PetscReal mass = -0.5 * CARRIED * (VectorTotal(volume - excess * share_volume) + swelling[1] * heat);

  FOR_SPANS (s, ns) SpanPut(flux, s, SpanGet(flux, s) - excess * SpanGet(shares, s) + mass * (SpanGet(left, s) + SpanGet(right, s)));
  flux[ns] = heat + mass * (left[ns] + right[ns]);
}

void KERNEL(FlameDiffusionChange)(const FlameFields *fields, const FlameNode *node, const Field *change, PetscReal term[],
                                  PetscReal inflow[])
{
  for (PetscInt i = 0; i <= fields->grid.count; i++) {
    ChangeOfFlux(fields, node, change, i, FluxRow(fields, i));
    DifferenceFluxes(fields, i, term, inflow);
  }
}
