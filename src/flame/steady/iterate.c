/* Unknowns on a grid, and their transfer to another. */
#include "flame/steady/problem.h"

#define PLATEAU 0.1  /* of the steepest slope */
#define TRACE   1e-5 /* the scale of a species that stays below it */

PetscErrorCode SteadyIterateCreate(PetscInt ncells, PetscInt width, PetscInt pin, PetscReal dx, Iterate *iterate)
{
  PetscFunctionBegin;
  *iterate = (Iterate){.ncells = ncells, .width = width, .pin = pin, .dx = dx};
  PetscCall(PetscMalloc2(ncells, &iterate->x, (size_t)ncells * width, &iterate->u));
  for (PetscInt i = 0; i < ncells; i++) iterate->x[i] = (PetscReal)(i - pin) * dx;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SteadyIterateCopy(const Iterate *from, Iterate *to)
{
  PetscFunctionBegin;
  PetscCall(SteadyIterateDestroy(to));
  PetscCall(SteadyIterateCreate(from->ncells, from->width, from->pin, from->dx, to));
  PetscCall(PetscArraycpy(to->x, from->x, from->ncells));
  PetscCall(PetscArraycpy(to->u, from->u, (size_t)from->ncells * from->width));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SteadyIterateDestroy(Iterate *iterate)
{
  PetscFunctionBegin;
  PetscCall(PetscFree2(iterate->x, iterate->u));
  iterate->ncells = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void LagrangeWeights(const PetscReal nodes[4], PetscReal x, PetscReal weights[4])
{
  for (int a = 0; a < 4; a++) {
    weights[a] = 1;
    for (int b = 0; b < 4; b++)
      if (b != a) weights[a] *= (x - nodes[b]) / (nodes[a] - nodes[b]);
  }
}

void IterateInterpolate(const Iterate *from, Iterate *to)
{
  const PetscInt width = from->width, last = from->ncells - 1;

  for (PetscInt i = 0, left = 0; i < to->ncells; i++) {
    const PetscReal x   = PetscClipInterval(to->x[i], from->x[0], from->x[last]);
    PetscReal      *row = IterateRow(to, i), weights[4];

    while (left < last - 1 && from->x[left + 1] < x) left++;
    const PetscInt   first = PetscClipInterval(left - 1, 0, last - 3);
    const PetscReal *nodes = IterateRow(from, first), *a = IterateRow(from, left), *b = a + width;

    LagrangeWeights(from->x + first, x, weights);
    for (PetscInt k = 0; k < width; k++)
      row[k] =
          weights[0] * nodes[k] + weights[1] * nodes[width + k] + weights[2] * nodes[2 * width + k] + weights[3] * nodes[3 * width + k];
    if (from->dx > 0) continue;
    for (PetscInt k = 0; k < width; k++) row[k] = PetscClipInterval(row[k], PetscMin(a[k], b[k]), PetscMax(a[k], b[k]));
  }
}

void IterateScales(const Iterate *iterate, PetscReal scales[])
{
  for (PetscInt k = 0; k < iterate->width; k++) scales[k] = k < iterate->width - 2 ? TRACE : 0;
  for (PetscInt i = 0; i < iterate->ncells; i++) {
    const PetscReal *row = IterateRow(iterate, i);

    for (PetscInt k = 0; k < iterate->width; k++) scales[k] = PetscMax(scales[k], row[k]);
  }
}

static PetscReal FaceSlope(const Iterate *iterate, PetscInt face)
{
  return (IterateTemperature(iterate, face) - IterateTemperature(iterate, face - 1)) / (iterate->x[face] - iterate->x[face - 1]);
}

void IterateSteepest(const Iterate *iterate, PetscReal *slope, PetscReal *x)
{
  PetscInt face = 1;

  for (PetscInt f = 2; f < iterate->ncells; f++)
    if (FaceSlope(iterate, f) > FaceSlope(iterate, face)) face = f;
  *slope = FaceSlope(iterate, face);
  *x     = (iterate->x[face - 1] + iterate->x[face]) / 2;
  if (iterate->dx == 0 || face < 2 || face > iterate->ncells - 2) return;

  /* The differences are the slope's means from centre to centre: take the peak of the parabola that has them. */
  const PetscReal before = FaceSlope(iterate, face - 1), after = FaceSlope(iterate, face + 1), bend = before - 2 * *slope + after;

  if (bend >= 0) return;
  *x += iterate->dx * (before - after) / (2 * bend);
  *slope -= PetscSqr(after - before) / (8 * bend) + bend / 24;
}

void IterateAvoidPlateau(Iterate *iterate, PetscReal *pinned_temperature)
{
  PetscReal steepest, x, least = FaceSlope(iterate, iterate->pin + 1);
  PetscInt  hot = iterate->pin;

  IterateSteepest(iterate, &steepest, &x);
  for (; iterate->x[hot + 1] < x; hot++) least = PetscMin(least, FaceSlope(iterate, hot + 1));
  if (least > PLATEAU * steepest) return;
  x = iterate->x[hot];
  for (PetscInt i = 0; i < iterate->ncells; i++) iterate->x[i] -= x;
  iterate->pin        = hot;
  *pinned_temperature = IterateTemperature(iterate, hot);
}
