#include "fv/profile.h"

#define REACH 2 /* cells on each side in a cell's quartic */

PetscErrorCode ProfileCreate(PetscInt ncells, PetscInt width, PetscReal length, Profile *profile)
{
  PetscFunctionBegin;
  *profile = (Profile){.ncells = ncells, .width = width, .length = length};
  PetscCall(PetscCalloc1((size_t)ncells * width, &profile->averages));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProfileDestroy(Profile *profile)
{
  PetscFunctionBegin;
  PetscCall(PetscFree(profile->averages));
  profile->ncells = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Positions and cells are reals, counted in the profile's cells: far outside it they may not fit an integer. */
static void AddCell(const Profile *profile, PetscReal cell, PetscReal weight, PetscReal sum[])
{
  const PetscReal *row = profile->averages + (size_t)PetscClipInterval(cell, 0, profile->ncells - 1) * profile->width;

  for (PetscInt k = 0; k < profile->width; k++) sum[k] += weight * row[k];
}

/* Adds a multiple of the integral up to `position` from the face before it, by interpolating the integrals up to the faces around. */
static void AddPartOfCell(const Profile *profile, PetscReal position, PetscReal multiple, PetscReal sum[])
{
  const PetscReal cell = PetscFloorReal(position), part = position - cell;

  if (part == 0) return;
  for (PetscInt face = -REACH; face <= REACH + 1; face++) {
    PetscReal lagrange = multiple;

    for (PetscInt other = -REACH; other <= REACH + 1; other++)
      if (other != face) lagrange *= (part - (PetscReal)other) / (PetscReal)(face - other);
    for (PetscInt j = 0; j < face; j++) AddCell(profile, cell + (PetscReal)j, lagrange, sum);
    for (PetscInt j = face; j < 0; j++) AddCell(profile, cell + (PetscReal)j, -lagrange, sum);
  }
}

static PetscReal FacePosition(const Profile *profile, PetscReal x)
{
  const PetscReal position = x / profile->length * (PetscReal)profile->ncells, nearest = PetscFloorReal(position + 0.5);

  return PetscAbsReal(position - nearest) < 1e-8 ? nearest : position;
}

void ProfileTransfer(const Profile *profile, PetscReal shift, const Grid *grid, PetscReal averages[])
{
  const PetscReal last = (PetscReal)(profile->ncells - 1);

  for (PetscInt i = 0; i < grid->count; i++) {
    const PetscReal left   = FacePosition(profile, (PetscReal)(grid->first + i) * grid->dx - shift);
    const PetscReal right  = FacePosition(profile, (PetscReal)(grid->first + i + 1) * grid->dx - shift);
    const PetscReal weight = 1 / (right - left), from = PetscFloorReal(left), to = PetscFloorReal(right);
    PetscReal      *row = averages + (size_t)i * profile->width;

    for (PetscInt k = 0; k < profile->width; k++) row[k] = 0;
    if (from < 0) AddCell(profile, 0, weight * (PetscMin(to, 0) - from), row);
    for (PetscInt j = (PetscInt)PetscClipInterval(from, 0, last); j < (PetscInt)PetscClipInterval(to, 0, last); j++)
      AddCell(profile, (PetscReal)j, weight, row);
    if (to > last) AddCell(profile, last, weight * (to - PetscMax(from, last)), row);
    AddPartOfCell(profile, right, weight, row);
    AddPartOfCell(profile, left, -weight, row);
  }
}
