/* The fourth-order diffusive and advective fluxes. */
#include "flame/kernels/faces.h"
#include "flame/kernels/space.h"

/* Rows at one face. */
typedef struct {
  PetscReal *flux, *diffusivity, *gradient, *Y;
} Face;

/* (W_k/W) grad X_k = grad Y_k + Y_k grad ln W, and 1/W is linear in Y. Returns what that adds to the fluxes' sum. */
static inline Vector AddWeightGradient(const FlameModel *model, Face face)
{
  Vector moles = {0}, moles_gradient = {0}, sum = {0};

  FOR_SPANS (s, model->nspecies) {
    moles += SpanGet(model->inverse_weights, s) * SpanGet(face.Y, s);
    moles_gradient += SpanGet(model->inverse_weights, s) * SpanGet(face.gradient, s);
  }
  const PetscReal relative = VectorTotal(moles_gradient) / VectorTotal(moles);

  FOR_SPANS (s, model->nspecies) {
    const Vector flux = relative * SpanGet(face.diffusivity, s) * SpanGet(face.Y, s);

    SpanPut(face.flux, s, SpanGet(face.flux, s) + flux);
    sum += flux;
  }
  return sum;
}

static inline Vector AddThermalDiffusion(const FlameFields *fields, PetscInt i, Face face)
{
  const Around    soret    = AroundFace(&fields->soret, i);
  const PetscReal gradient = ONE_STENCIL(GRADIENT_FROM_CENTRES, soret, fields->model->nspecies) / fields->grid.dx;
  Vector          sum      = {0};

  FOR_SPANS (s, fields->model->nspecies) {
    const Vector flux = -gradient * SPAN_STENCIL(FACE_FROM_CENTRES, soret, s);

    SpanPut(face.flux, s, SpanGet(face.flux, s) + flux);
    sum += flux;
  }
  return sum;
}

static inline void DiffusiveFlux(FlameFields *fields, PetscInt i, Face face)
{
  const FlameModel *model     = fields->model;
  const PetscInt    ns        = model->nspecies;
  const Around      primitive = AroundFace(&fields->primitive, i), diffusivity = AroundFace(&fields->diffusivity, i);
  const Around      enthalpy   = AroundFace(&fields->enthalpy, i);
  const PetscReal   per_length = 1 / fields->grid.dx, conduction = ONE_STENCIL(FACE_FROM_CENTRES, diffusivity, ns);
  const PetscReal  *shares = model->closure == CLOSURE_VELOCITY ? face.Y : fields->closure_shares;
  Vector            sum = {0}, carried = {0};

  FOR_SPANS (s, ns) {
    const Vector coefficient = SPAN_STENCIL(FACE_FROM_CENTRES, diffusivity, s);
    const Vector gradient = per_length * SPAN_STENCIL(GRADIENT_FROM_AVERAGES, primitive, s), flux = -coefficient * gradient;

    SpanPut(face.Y, s, SPAN_STENCIL(FACE_FROM_AVERAGES, primitive, s));
    SpanPut(face.diffusivity, s, coefficient);
    SpanPut(face.gradient, s, gradient);
    SpanPut(face.flux, s, flux);
    sum += flux;
  }
  if (model->basis == GAS_BASIS_MOLE) sum += AddWeightGradient(model, face);
  if (model->soret) sum += AddThermalDiffusion(fields, i, face);
  const PetscReal excess = VectorTotal(sum);

  FOR_SPANS (s, ns) {
    const Vector flux = SpanGet(face.flux, s) - excess * SpanGet(shares, s);

    SpanPut(face.flux, s, flux);
    carried += SPAN_STENCIL(FACE_FROM_CENTRES, enthalpy, s) * (flux + conduction * SpanGet(face.gradient, s));
  }
  face.diffusivity[ns]        = conduction;
  face.flux[ns]               = -conduction * per_length * ONE_STENCIL(GRADIENT_FROM_AVERAGES, primitive, ns);
  fields->carried_enthalpy[i] = VectorTotal(carried);
}

void KERNEL(FlameDiffusion)(FlameFields *fields, PetscReal diffusion[], PetscReal face_diffusivity[])
{
  const PetscInt nf   = fields->model->nfields;
  Face           face = {.gradient = fields->rows + 2 * nf, .Y = fields->rows + 3 * nf, .diffusivity = fields->rows + 4 * nf};

  for (PetscInt i = 0; i <= fields->grid.count; i++) {
    face.flux = FluxRow(fields, i);
    if (face_diffusivity) face.diffusivity = face_diffusivity + (size_t)i * nf;
    DiffusiveFlux(fields, i, face);
    DifferenceFluxes(fields, i, diffusion, fields->diffusive_inflow);
  }
}

void KERNEL(FlameAdvection)(FlameFields *fields, PetscReal advection[])
{
  const PetscInt   nf    = fields->model->nfields;
  const PetscReal *inlet = fields->inlet.state;

  for (PetscInt i = 0; i <= fields->grid.count; i++) {
    const Around    state    = i == 0 && GridHasInlet(&fields->grid) ? (Around){inlet, inlet, inlet, inlet} : AroundFace(&fields->state, i);
    const PetscReal velocity = fields->velocity[i];
    PetscReal      *flux     = FluxRow(fields, i);

    FOR_SPANS (s, nf - 1) SpanPut(flux, s, velocity * SPAN_STENCIL(FACE_FROM_AVERAGES, state, s));
    flux[nf - 1] = velocity * ONE_STENCIL(FACE_FROM_AVERAGES, state, nf - 1) + fields->carried_enthalpy[i];
    DifferenceFluxes(fields, i, advection, fields->advective_inflow);
  }
}
