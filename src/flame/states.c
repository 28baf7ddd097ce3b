/* From temperatures and mass fractions to conserved states. */
#include "flame/model.h"

PetscErrorCode FlameStatesFromGases(const FlameModel *model, PetscInt count, const PetscReal T[], const PetscReal Y[], PetscReal states[])
{
  const size_t           ns = model->nspecies;
  PetscReal             *h;
  _Alignas(64) PetscReal temperatures[MISDC_LANES];

  PetscFunctionBegin;
  PetscCall(AlignedAllocate(ns * MISDC_LANES * sizeof(*h), &h));
  for (PetscInt i = 0; i < count; i++, Y += ns, states += ns + 1) {
    const PetscInt lane  = i % MISDC_LANES;
    PetscReal      moles = 0;

    if (lane == 0) {
      ISA_KERNEL(model->isa, BlockGather)(PetscMin(MISDC_LANES, count - i), 1, 1, T + i, temperatures);
      GasThermo(model->kernels, temperatures, temperatures, h, NULL);
    }
    for (size_t k = 0; k < ns; k++) moles += Y[k] * model->inverse_weights[k];
    states[ns] = 0;
    for (size_t k = 0; k < ns; k++) {
      states[k] = Y[k] * model->pressure / (GAS_CONSTANT * T[i] * moles);
      states[ns] += states[k] * h[k * MISDC_LANES + lane];
    }
  }
  PetscCall(AlignedFree(&h));
  PetscFunctionReturn(PETSC_SUCCESS);
}
