static const char help[] =
    "How fast the sweeps converge on u' = d u + r u, measured from the stepper itself, beside the earlier method in\n"
    "the appendix of Pazner et al. (2016). Prints CSV for linear-analysis.py, a row for each (d dt, r dt).\n"
    "  -lowest X -highest X -points N: the values of both, evenly spaced in asinh\n\n";

#include <petscmisdc.h>

/* Each (d, r) is a cell with two unknowns, which are two experiments. Both start from u = 0 and take one step of length 1. */
typedef struct {
  PetscInt  points;
  PetscReal lowest, highest;
  Vec       error[2][2]; /* after each of two sweeps, at each of two nodes */
} Study;

static PetscReal Coefficient(const Study *s, PetscInt k)
{
  const PetscReal share = (PetscReal)k / (PetscReal)(s->points - 1);

  return PetscSinhReal((1 - share) * PetscAsinhReal(s->lowest) + share * PetscAsinhReal(s->highest));
}

/* Experiment j spoils the predictor's explicit term at node j + 1, by enough to leave an error of order 1. */
static PetscErrorCode Kick(TS ts, PetscReal t, Vec U, Vec A, void *ctx)
{
  const Study *s = ctx;
  PetscInt     node, sweep;

  PetscFunctionBeginUser;
  PetscCall(TSMISDCGetStage(ts, &node, &sweep, NULL));
  PetscCall(VecZeroEntries(A));
  for (PetscInt cell = 0; cell < s->points * s->points && sweep == 0 && node > 0; cell++) {
    const PetscReal d = Coefficient(s, cell % s->points), r = Coefficient(s, cell / s->points);

    PetscCall(VecSetValue(A, 2 * cell + node - 1, (1 + PetscAbsReal(d)) * (1 + PetscAbsReal(r)), INSERT_VALUES));
  }
  PetscCall(VecAssemblyBegin(A));
  PetscCall(VecAssemblyEnd(A));
  PetscFunctionReturn(0);
}

static PetscErrorCode Jacobian(TS ts, PetscReal t, PetscInt cell, const PetscScalar u[], PetscScalar J[], void *s)
{
  J[0] = J[3] = Coefficient(s, cell / ((Study *)s)->points);
  return 0;
}

static PetscErrorCode Reaction(TS ts, PetscReal t, PetscInt cell, const PetscScalar u[], PetscScalar rate[], void *s)
{
  for (int j = 0; j < 2; j++) rate[j] = Coefficient(s, cell / ((Study *)s)->points) * u[j];
  return 0;
}

static PetscErrorCode Record(TS ts, PetscReal t, Vec U, void *s)
{
  PetscInt node, sweep;

  PetscFunctionBeginUser;
  PetscCall(TSMISDCGetStage(ts, &node, &sweep, NULL));
  PetscCall(VecDuplicate(U, &((Study *)s)->error[sweep - 1][node - 1]));
  PetscCall(VecCopy(U, ((Study *)s)->error[sweep - 1][node - 1]));
  PetscFunctionReturn(0);
}

static PetscErrorCode SweepTwice(Study *s)
{
  const PetscInt n = 2 * s->points * s->points;
  Mat            diffusion;
  Vec            U;
  TS             ts;
  TSAdapt        adapt;

  PetscFunctionBeginUser;
  PetscCall(MatCreateSeqAIJ(PETSC_COMM_SELF, n, n, 1, NULL, &diffusion));
  for (PetscInt i = 0; i < n; i++) PetscCall(MatSetValue(diffusion, i, i, Coefficient(s, i / 2 % s->points), INSERT_VALUES));
  PetscCall(MatAssemblyBegin(diffusion, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(diffusion, MAT_FINAL_ASSEMBLY));
  PetscCall(MatCreateVecs(diffusion, &U, NULL));

  PetscCall(TSCreate(PETSC_COMM_SELF, &ts));
  PetscCall(TSSetType(ts, TSMISDC));
  PetscCall(TSMISDCSetAdvection(ts, Kick, s));
  PetscCall(TSMISDCSetDiffusion(ts, NULL, diffusion, NULL, NULL));
  PetscCall(TSMISDCSetReaction(ts, Reaction, Jacobian, s));
  PetscCall(TSMISDCSetReactionPattern(ts, 2, NULL, NULL));
  PetscCall(TSMISDCAddPostStage(ts, Record, s));
  PetscCall(TSSetFromOptions(ts)); /* for -ts_misdc_weights */
  PetscCall(TSMISDCSetNodes(ts, TS_MISDC_LOBATTO, 3));
  PetscCall(TSMISDCSetSweeps(ts, 2));
  PetscCall(TSGetAdapt(ts, &adapt));
  PetscCall(TSAdaptSetType(adapt, TSADAPTNONE));
  PetscCall(TSSetTimeStep(ts, 1));
  PetscCall(TSSetMaxSteps(ts, 1));
  PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_STEPOVER));
  PetscCall(TSSolve(ts, U));
  PetscCall(TSDestroy(&ts));
  PetscCall(VecDestroy(&U));
  PetscCall(MatDestroy(&diffusion));
  PetscFunctionReturn(0);
}

static double SpectralRadius(double M[2][2])
{
  const double mean = (M[0][0] + M[1][1]) / 2, determinant = M[0][0] * M[1][1] - M[0][1] * M[1][0];

  return mean * mean < determinant ? sqrt(determinant) : fabs(mean) + sqrt(mean * mean - determinant);
}

/* The earlier method integrates y' = r y + c0 + c1 t exactly. Its matrix acts on the end value and the reaction's integral. */
static void EarlierMethod(double d, double r, double M[2][2])
{
  const double phi2 = fabs(r) < 1e-4 ? 0.5 + r / 6 : (expm1(r) - r) / (r * r), phi1 = 1 + r * phi2;
  const double c0[2] = {-d * (1 - d / 2) / (1 - d), d / (1 - d)}, c1[2] = {d, 0};

  for (int j = 0; j < 2; j++) {
    M[0][j] = c0[j] * phi1 + c1[j] * phi2;
    M[1][j] = M[0][j] - c0[j] - c1[j] / 2;
  }
}

/* The sweep's matrix M takes the first sweep's errors to the second's, in both experiments. */
static PetscErrorCode PrintCell(const Study *s, PetscInt cell)
{
  const PetscInt rows[2] = {2 * cell, 2 * cell + 1};
  const double   d = Coefficient(s, cell % s->points), r = Coefficient(s, cell / s->points);
  double         e[2][2][2], M[2][2], earlier[2][2], theta = 0;

  PetscFunctionBeginUser;
  for (int k = 0; k < 4; k++) PetscCall(VecGetValues(s->error[k / 2][k % 2], 2, rows, e[k / 2][k % 2]));
  for (int m = 0; m < 2; m++) {
    const double determinant = e[0][0][0] * e[0][1][1] - e[0][0][1] * e[0][1][0];

    M[m][0] = (e[1][m][0] * e[0][1][1] - e[1][m][1] * e[0][1][0]) / determinant;
    M[m][1] = (e[1][m][1] * e[0][0][0] - e[1][m][0] * e[0][0][1]) / determinant;
    theta   = fmax(theta, fmax(fabs(M[m][0]), fabs(M[m][1])));
  }
  EarlierMethod(d, r, earlier);
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%.9e,%.9e,%.9e,%.9e,%.9e,%.9e,%.9e,%.9e,%.9e,%.9e\n", d, r, M[0][0], M[0][1], M[1][0], M[1][1],
                        theta, SpectralRadius(M), fmax(fabs(earlier[0][0]), fabs(earlier[0][1])), SpectralRadius(earlier)));
  PetscFunctionReturn(0);
}

int main(int argc, char **argv)
{
  Study s = {.points = 160, .lowest = -1000, .highest = 10};

  PetscCall(PetscInitialize(&argc, &argv, NULL, help));
  PetscCall(MISDCInitializePackage());
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-lowest", &s.lowest, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-highest", &s.highest, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-points", &s.points, NULL));
  PetscCheck(s.points >= 2 && s.points <= 4000, PETSC_COMM_WORLD, PETSC_ERR_ARG_OUTOFRANGE, "-points must be from 2 to 4000");
  PetscCall(SweepTwice(&s));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "d,r,m11,m12,m21,m22,theta,radius,earlier_theta,earlier_radius\n"));
  for (PetscInt cell = 0; cell < s.points * s.points; cell++) PetscCall(PrintCell(&s, cell));
  for (int k = 0; k < 4; k++) PetscCall(VecDestroy(&s.error[k / 2][k % 2]));
  PetscCall(PetscFinalize());
  return 0;
}
