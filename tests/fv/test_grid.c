/* The stencils, ghost cells, prefix sum and transfers against polynomials, for which they are exact. */
#include "fv/profile.h"
#include "fv/stencils.h"
#include "support/testing.h"

#define CELLS  23
#define WIDTH  11
#define LENGTH 2.

/* Field k is (k + 1) (x - LENGTH)^degree + k, which is flat at the outlet. */
static double Value(int degree, PetscInt k, double x)
{
  return (double)(k + 1) * pow(x - LENGTH, degree) + (double)k;
}

static double Mean(int degree, PetscInt k, double left, double right)
{
  return (double)(k + 1) * (pow(right - LENGTH, degree + 1) - pow(left - LENGTH, degree + 1)) / ((degree + 1) * (right - left)) + (double)k;
}

static double Exact(const Grid *grid, PetscBool average, int degree, PetscInt i, PetscInt k)
{
  const double left = (double)(grid->first + i) * grid->dx;

  return average ? Mean(degree, k, left, left + grid->dx) : Value(degree, k, left + grid->dx / 2);
}

static DM MakeGrid(PetscInt cells, Grid *grid)
{
  DM  dm;
  Isa isa;

  assert_ok(DMDACreate1d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, cells, 1, GRID_GHOSTS, NULL, &dm));
  assert_ok(DMSetUp(dm));
  assert_ok(IsaSelect((PetscObject)dm, &isa));
  assert_ok(GridFromDMDA(dm, LENGTH, isa, grid));
  return dm;
}

static void Fill(const Grid *grid, GhostRule rule, int degree, Field *field)
{
  PetscReal inlet[WIDTH];

  assert_ok(FieldCreate(grid, WIDTH, field));
  for (PetscInt k = 0; k < WIDTH; k++) {
    inlet[k] = Value(degree, k, 0);
    for (PetscInt i = 0; i < grid->count; i++) FieldRow(field, i)[k] = Exact(grid, rule == GHOSTS_AVERAGES, degree, i, k);
  }
  assert_ok(FieldFillGhosts(grid, rule, inlet, field));
}

static void GhostsContinuePolynomials(void **state)
{
  Grid grid;
  DM   dm = MakeGrid(CELLS, &grid);

  for (GhostRule rule = GHOSTS_AVERAGES; rule <= GHOSTS_EXTRAPOLATED; rule++) {
    for (int degree = 2; degree <= (rule == GHOSTS_EXTRAPOLATED ? 3 : 4); degree++) {
      Field field;

      Fill(&grid, rule, degree, &field);
      for (PetscInt i = -GRID_GHOSTS; i < grid.count + GRID_GHOSTS; i++)
        for (PetscInt k = 0; k < WIDTH; k++)
          assert_near(FieldRow(&field, i)[k], Exact(&grid, rule == GHOSTS_AVERAGES, degree, i, k), 1e-10);
      assert_ok(FieldDestroy(&field));
    }
  }
  assert_ok(DMDestroy(&dm));
}

static void ConversionsAreExactForCubics(void **state)
{
  PetscReal out[CELLS * WIDTH];
  Grid      grid;
  DM        dm = MakeGrid(CELLS, &grid);
  Field     averages, centres;

  Fill(&grid, GHOSTS_AVERAGES, 3, &averages);
  Fill(&grid, GHOSTS_CENTRES, 3, &centres);
  for (int isa = (int)grid.isa; isa >= 0; isa--) {
    grid.isa = (Isa)isa;
    FieldToCentres(&grid, &averages, out);
    for (PetscInt j = 0; j < grid.count * WIDTH; j++) assert_near(out[j], centres.cells[j], 1e-11);
    FieldToAverages(&grid, &centres, out);
    for (PetscInt j = 0; j < grid.count * WIDTH; j++) assert_near(out[j], averages.cells[j], 1e-11);
  }
  assert_ok(FieldDestroy(&averages));
  assert_ok(FieldDestroy(&centres));
  assert_ok(DMDestroy(&dm));
}

static void FaceStencilsAreExactForCubics(void **state)
{
  const double h = 0.3, x = 0.7, slope = 3 * pow(x - LENGTH, 2);
  double       a[5], c[4];

  for (int j = 0; j < 5; j++) a[j] = Mean(3, 0, x + (j - 2) * h, x + (j - 1) * h);
  for (int j = 0; j < 4; j++) c[j] = Value(3, 0, x + (j - 1.5) * h);
  assert_near(FACE_FROM_AVERAGES(a[0], a[1], a[2], a[3]), Value(3, 0, x), 1e-13);
  assert_near(FACE_FROM_CENTRES(c[0], c[1], c[2], c[3]), Value(3, 0, x), 1e-13);
  assert_near(GRADIENT_FROM_AVERAGES(a[0], a[1], a[2], a[3]) / h, slope, 1e-13);
  assert_near(GRADIENT_FROM_CENTRES(c[0], c[1], c[2], c[3]) / h, slope, 1e-13);
  assert_near(SLOPE_FROM_AVERAGES(a[0], a[1], a[3], a[4]) / h, 3 * pow(x + h / 2 - LENGTH, 2), 1e-13);
}

static void PrefixSumIntegrates(void **state)
{
  PetscReal derivative[CELLS], faces[CELLS + 1];
  Grid      grid;
  DM        dm = MakeGrid(CELLS, &grid);

  for (PetscInt i = 0; i < grid.count; i++) derivative[i] = Exact(&grid, PETSC_TRUE, 2, i, 0);
  assert_ok(GridIntegrate(&grid, 5, derivative, faces));
  for (PetscInt i = 0; i <= grid.count; i++)
    assert_near(faces[i], 5 + (pow((double)(grid.first + i) * grid.dx - LENGTH, 3) + pow(LENGTH, 3)) / 3, 1e-13);
  assert_ok(DMDestroy(&dm));
}

/* A quartic is carried exactly, but for the cells that read past the profile's ends; nested cells read none. */
static void TransferKeepsQuartics(void **state)
{
  static const struct {
    PetscInt cells;
    double   shift, margin;
  } trials[] = {{3 * CELLS, 0, -1}, {50, 0, 3}, {17, 0.13, 3}, {50, -0.4, 3}};
  PetscReal out[CELLS * WIDTH];
  Grid      grid;
  DM        dm = MakeGrid(CELLS, &grid);

  for (size_t t = 0; t < PETSC_STATIC_ARRAY_LENGTH(trials); t++) {
    const double h = LENGTH / (double)trials[t].cells, margin = trials[t].margin * h;
    Profile      profile;

    assert_ok(ProfileCreate(trials[t].cells, WIDTH, LENGTH, &profile));
    for (PetscInt i = 0; i < profile.ncells; i++)
      for (PetscInt k = 0; k < WIDTH; k++) profile.averages[i * WIDTH + k] = Mean(4, k, (double)i * h, (double)(i + 1) * h);
    ProfileTransfer(&profile, trials[t].shift, &grid, out);
    for (PetscInt i = 0; i < grid.count; i++) {
      const double left = (double)(grid.first + i) * grid.dx - trials[t].shift, right = left + grid.dx;

      for (PetscInt k = 0; k < WIDTH; k++) {
        if (left > margin && right < LENGTH - margin) assert_near(out[i * WIDTH + k], Mean(4, k, left, right), 1e-10);
        if (left > LENGTH + 2 * h) assert_near(out[i * WIDTH + k], profile.averages[(profile.ncells - 1) * WIDTH + k], 1e-12);
      }
    }
    assert_ok(ProfileDestroy(&profile));
  }
  assert_ok(DMDestroy(&dm));
}

TEST_MAIN(cmocka_unit_test(GhostsContinuePolynomials), cmocka_unit_test(ConversionsAreExactForCubics),
          cmocka_unit_test(FaceStencilsAreExactForCubics), cmocka_unit_test(PrefixSumIntegrates), cmocka_unit_test(TransferKeepsQuartics))
