#include "ts/manufactured.h"

/* Each term is a function of u, minus that of the exact solution, plus a third of the exact derivative. */
static PetscReal Exact(PetscReal t, PetscInt i, PetscInt f)
{
  return 1 + 0.5 * PetscSinReal((PetscReal)(2 + f) * t + 0.4 * (PetscReal)i);
}

static PetscReal Third(PetscReal t, PetscInt i, PetscInt f)
{
  return 0.5 * (PetscReal)(2 + f) * PetscCosReal((PetscReal)(2 + f) * t + 0.4 * (PetscReal)i) / 3;
}

static void React(const Case *c, PetscReal t, PetscInt i, const PetscScalar u[], PetscScalar r[])
{
  const PetscReal e[] = {Exact(t, i, 0), Exact(t, i, 1)};

  r[0] = -c->stiffness * (u[0] * u[0] * u[0] - e[0] * e[0] * e[0]) / 3 + (u[1] - e[1]) + Third(t, i, 0);
  r[1] = -(u[0] * u[1] - e[0] * e[1]) + Third(t, i, 1);
}

typedef struct {
  PetscReal A[FIELDS], D[FIELDS], R[FIELDS];
} Terms;

static Terms TermsOfCell(const Case *c, PetscReal t, PetscInt i, const PetscScalar *const *u)
{
  Terms terms;

  for (PetscInt f = 0; f < FIELDS; f++) {
    terms.A[f] = PetscCosReal(t) * (PetscSinReal(u[i][1 - f]) - PetscSinReal(Exact(t, i, 1 - f))) + Third(t, i, f);
    terms.D[f] = Third(t, i, f);
    for (PetscInt j = PetscMax(i - 1, 0); j <= PetscMin(i + 1, CELLS - 1); j++)
      terms.D[f] += c->diffusivity * (j == i ? -2 : 1) * (u[j][f] - Exact(t, j, f));
  }
  React(c, t, i, u[i], terms.R);
  return terms;
}

static void MultiplyByMass(const Case *c, PetscReal t, const PetscScalar u[], PetscReal constraint, PetscScalar v[])
{
  const PetscReal a = v[0], b = v[1];

  if (c->mass == DIAGONAL) v[0] = 3 * a, v[1] = 1e-3 * b;
  if (c->mass == COUPLED) v[0] = 2 * a + b, v[1] = a + 3 * b;
  if (c->mass == ALGEBRAIC) v[1] = constraint;
  if (c->mass == HIDDEN) v[0] = a + constraint, v[1] = a - constraint;
  if (c->mass == VARYING) v[0] = (1 + t * u[1] * u[1]) * a;
}

typedef enum { ADVECTION, DIFFUSION, REACTION, RIGHT_SIDE, LEFT_SIDE } Part;

static void PartOfCell(const Case *c, Part part, PetscReal t, PetscInt i, const PetscScalar *const *u, const PetscScalar *udot,
                       PetscScalar out[])
{
  const Terms     terms = TermsOfCell(c, t, i, u);
  const PetscReal level = Exact(t, i, 1) + 0.1 * PetscSqr(Exact(t, i, 0));
  const PetscBool in_G  = (PetscBool)(c->mass == ALGEBRAIC && c->interface != AS_IFUNCTION);

  for (PetscInt f = 0; f < FIELDS; f++) {
    const PetscReal whole = terms.A[f] + terms.D[f] + terms.R[f];

    if (part <= REACTION) out[f] = part == ADVECTION ? terms.A[f] : part == DIFFUSION ? terms.D[f] : terms.R[f];
    else if (part == RIGHT_SIDE) out[f] = c->interface == AS_RHS ? whole : terms.A[f];
    else out[f] = udot[f] - (c->interface == AS_IFUNCTION ? whole : terms.D[f] + (c->interface == AS_IMEX ? terms.R[f] : 0));
    if (part == LEFT_SIDE && c->mass == NONLINEAR) out[f] += 0.5 * (PetscSinReal(udot[f]) - PetscSinReal(whole));
  }
  if (part == RIGHT_SIDE) MultiplyByMass(c, t, u[i], in_G ? level : 0, out);
  if (part == LEFT_SIDE) MultiplyByMass(c, t, u[i], u[i][1] + 0.1 * u[i][0] * u[i][0] - (in_G ? 0 : level), out);
}

static PetscErrorCode Evaluate(const Case *c, Part part, PetscReal t, Vec U, Vec Udot, Vec F)
{
  const PetscScalar *const *u, *const *udot = NULL;
  PetscScalar **f;
  DMDALocalInfo info;
  Vec           local;

  PetscFunctionBeginUser;
  PetscCall(DMDAGetLocalInfo(c->da, &info));
  PetscCall(DMGetLocalVector(c->da, &local));
  PetscCall(DMGlobalToLocal(c->da, U, INSERT_VALUES, local));
  PetscCall(DMDAVecGetArrayDOFRead(c->da, local, (void *)&u));
  if (Udot) PetscCall(DMDAVecGetArrayDOFRead(c->da, Udot, (void *)&udot));
  PetscCall(DMDAVecGetArrayDOF(c->da, F, &f));
  for (PetscInt i = info.xs; i < info.xs + info.xm; i++) PartOfCell(c, part, t, i, u, udot ? udot[i] : u[i], f[i]);
  PetscCall(DMDAVecRestoreArrayDOF(c->da, F, &f));
  if (Udot) PetscCall(DMDAVecRestoreArrayDOFRead(c->da, Udot, (void *)&udot));
  PetscCall(DMDAVecRestoreArrayDOFRead(c->da, local, (void *)&u));
  PetscCall(DMRestoreLocalVector(c->da, &local));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Advection(TS ts, PetscReal t, Vec U, Vec A, void *c)
{
  return Evaluate(c, ADVECTION, t, U, NULL, A);
}

static PetscErrorCode Diffusion(TS ts, PetscReal t, Vec U, Vec D, void *c)
{
  return Evaluate(c, DIFFUSION, t, U, NULL, D);
}

static PetscErrorCode RightSide(TS ts, PetscReal t, Vec U, Vec G, void *c)
{
  return Evaluate(c, RIGHT_SIDE, t, U, NULL, G);
}

static PetscErrorCode LeftSide(TS ts, PetscReal t, Vec U, Vec Udot, Vec F, void *c)
{
  return Evaluate(c, LEFT_SIDE, t, U, Udot, F);
}

static PetscErrorCode Assemble(Mat J, PetscReal diffusivity)
{
  PetscInt start, end;

  PetscFunctionBeginUser;
  PetscCall(MatGetOwnershipRange(J, &start, &end));
  for (PetscInt row = start; row < end; row++)
    for (PetscInt column = row - FIELDS; column <= row + FIELDS && column < CELLS * FIELDS; column += FIELDS)
      PetscCall(MatSetValue(J, row, column, diffusivity * (column == row ? -2 : 1), INSERT_VALUES));
  PetscCall(MatAssemblyBegin(J, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(J, MAT_FINAL_ASSEMBLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RoughMatrix(TS ts, PetscReal t, Vec U, Mat J, void *c)
{
  return Assemble(J, ((Case *)c)->diffusivity * (1.2 + 0.1 * t));
}

static PetscErrorCode Reaction(TS ts, PetscReal t, PetscInt cell, const PetscScalar u[], PetscScalar r[], void *c)
{
  React(c, t, ((Case *)c)->first_cell + cell, u, r);
  MultiplyByMass(c, t, u, 7, r); /* an algebraic row must ignore its reaction */
  return PETSC_SUCCESS;
}

static PetscErrorCode ReactionJacobian(TS ts, PetscReal t, PetscInt cell, const PetscScalar u[], PetscScalar J[], void *c)
{
  J[0] = -((Case *)c)->stiffness * u[0] * u[0], J[1] = 1;
  J[2] = -u[1], J[3] = -u[0];
  return PETSC_SUCCESS;
}

static PetscErrorCode ReactionBatch(TS ts, PetscReal t, const PetscInt cells[], const PetscScalar u[], PetscScalar r[], void *c)
{
  for (int l = 0; l < MISDC_LANES; l++) {
    PetscScalar state[] = {u[l], u[MISDC_LANES + l]}, rate[FIELDS];

    React(c, t, ((Case *)c)->first_cell + cells[l], state, rate);
    r[l] = rate[0], r[MISDC_LANES + l] = rate[1];
  }
  return PETSC_SUCCESS;
}

static PetscErrorCode ModelTerms(TS ts, PetscReal t, Vec U, Vec R, Vec A, Vec D, void *ctx)
{
  Case     *c = ctx;
  PetscInt  node;
  PetscReal norm;

  PetscFunctionBeginUser;
  c->terms_calls++;
  PetscCall(VecNorm(U, NORM_1, &norm)); /* hangs if only some ranks have it cached */
  PetscCall(Evaluate(c, ADVECTION, c->terms_calls == c->spoiled_call && c->first_cell == 0 ? NAN : t, U, NULL, A));
  PetscCall(Evaluate(c, DIFFUSION, t, U, NULL, D));
  PetscCall(TSMISDCGetStage(ts, &node, NULL, NULL));
  PetscCall(VecCopy(U, c->lagged[node]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ModelRates(TS ts, PetscReal t, Vec U, Vec R, void *c)
{
  ((Case *)c)->rates_calls++;
  return Evaluate(c, REACTION, t, U, NULL, R);
}

static PetscErrorCode FillBand(const Case *c, Mat band, PetscReal scale, PetscReal shift)
{
  PetscScalar *values;
  PetscInt     rows;

  PetscFunctionBeginUser;
  PetscCall(MatGetLocalSize(band, &rows, NULL));
  PetscCall(MatMISDCBandGetArray(band, &values));
  for (PetscInt k = 0; k < 3 * rows; k++) values[k] = k / FIELDS % 3 == 1 ? shift - 2 * scale * c->diffusivity : scale * c->diffusivity;
  PetscCall(MatMISDCBandRestoreArray(band, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The unknown is V - U'. */
static PetscErrorCode DiffusionBegin(TS ts, PetscReal t, PetscReal gamma, Vec B, Mat M, Vec rhs, void *ctx)
{
  Case    *c = ctx;
  PetscInt node;

  PetscFunctionBeginUser;
  PetscCall(TSMISDCGetStage(ts, &node, NULL, NULL));
  PetscCall(FillBand(c, M, -gamma, 1));
  PetscCall(VecWAXPY(rhs, -1, c->lagged[node], B));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DiffusionEnd(TS ts, PetscReal t, PetscReal gamma, Vec solution, Vec correction, void *c)
{
  return MatMult(((Case *)c)->J, solution, correction);
}

static PetscErrorCode ReactionBegin(TS ts, PetscReal t, PetscReal gamma, Vec C, Vec b, Vec x, void *ctx)
{
  PetscInt node, sweep;

  PetscFunctionBeginUser;
  PetscCall(TSMISDCGetStage(ts, &node, &sweep, NULL));
  PetscCall(VecCopy(C, b));
  if (sweep == 1) PetscCall(VecAXPBY(x, 2, 0, ((Case *)ctx)->lagged[node]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReactionEquations(TS ts, PetscReal t, PetscReal gamma, const PetscInt cells[], const PetscScalar x[],
                                        const PetscScalar b[], PetscScalar f[], void *ctx)
{
  const Case *c = ctx;
  PetscScalar u[FIELDS * MISDC_LANES];

  PetscFunctionBeginUser;
  for (int k = 0; k < FIELDS * MISDC_LANES; k++) u[k] = x[k] / 2;
  PetscCall(ReactionBatch(ts, t, cells, u, f, ctx));
  for (int k = 0; k < FIELDS * MISDC_LANES; k++) f[k] = u[k] - gamma * f[k] - b[k];
  for (int l = 0; l < MISDC_LANES; l++)
    if (c->longest_substep > 0 && gamma > c->longest_substep && c->first_cell + cells[l] == CELLS - 1) f[l] = NAN;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReactionEnd(TS ts, PetscReal t, PetscReal gamma, Vec b, Vec x, Vec R, void *ctx)
{
  return VecAXPBYPCZ(R, 0.5 / gamma, -1 / gamma, 0, x, b);
}

static Mat CreateBand(const Case *c)
{
  PetscInt reach[CELLS], cells;
  Mat      band;

  for (PetscInt i = 0; i < CELLS; i++) reach[i] = 1;
  assert_ok(DMDAGetCorners(c->da, NULL, NULL, NULL, &cells, NULL, NULL));
  assert_ok(MatCreateMISDCBand(PETSC_COMM_WORLD, FIELDS, cells, reach, &band));
  assert_ok(FillBand(c, band, 1, 0));
  return band;
}

void CaseGiveEquation(Case *c)
{
  const Interface way  = c->interface;
  Mat             band = CreateBand(c);

  if (way <= AS_BAND) assert_ok(TSMISDCSetAdvection(c->ts, Advection, c));
  if (way <= AS_BAND)
    assert_ok(TSMISDCSetDiffusion(c->ts, Diffusion, way == AS_BAND ? band : c->J, way == AS_BATCH ? RoughMatrix : NULL, c));
  if (way == AS_TERMS || way == AS_BAND) assert_ok(TSMISDCSetReaction(c->ts, Reaction, ReactionJacobian, c));
  if (way == AS_BATCH) assert_ok(TSMISDCSetReactionBatch(c->ts, ReactionBatch, NULL, c));
  if (way == AS_NAMED_REACTION) assert_ok(TSMISDCSetReaction(c->ts, Reaction, NULL, c));
  if (way >= AS_IFUNCTION) assert_ok(TSSetIFunction(c->ts, NULL, LeftSide, c));
  if (way >= AS_RHS && way != AS_IFUNCTION) assert_ok(TSSetRHSFunction(c->ts, NULL, RightSide, c));
  if (way == AS_MODEL) {
    assert_ok(TSMISDCSetModelTerms(c->ts, ModelTerms, ModelRates, c));
    assert_ok(TSMISDCSetModelDiffusion(c->ts, band, DiffusionBegin, DiffusionEnd, c));
    assert_ok(TSMISDCSetModelReaction(c->ts, ReactionBegin, ReactionEquations, NULL, ReactionEnd, c));
  }
  assert_ok(MatDestroy(&band));
}

PetscErrorCode CaseExact(const Case *c, PetscReal t, Vec U)
{
  PetscScalar *u;
  PetscInt     start, end;

  PetscFunctionBeginUser;
  PetscCall(VecGetOwnershipRange(U, &start, &end));
  PetscCall(VecGetArray(U, &u));
  for (PetscInt k = start; k < end; k++) u[k - start] = Exact(t, k / FIELDS, k % FIELDS);
  PetscCall(VecRestoreArray(U, &u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Those of the environment stay, such as -malloc_dump. */
void ClearOptions(void)
{
  const char *kept = getenv("PETSC_OPTIONS");

  assert_ok(PetscOptionsClear(NULL));
  if (kept) assert_ok(PetscOptionsInsertString(NULL, kept));
}

void CaseCreate(Case *c, const char options[])
{
  if (c->diffusivity == 0) c->diffusivity = 0.5;
  if (c->stiffness == 0) c->stiffness = 1;
  ClearOptions();
  assert_ok(PetscOptionsInsertString(
      NULL, "-ts_type misdc -ts_adapt_type none -ksp_type preonly -pc_type banded -snes_rtol 1e-11 -snes_stol 1e-12"));
  assert_ok(PetscOptionsInsertString(NULL, options));
  assert_ok(DMDACreate1d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, CELLS, FIELDS, 1, NULL, &c->da));
  assert_ok(DMSetUp(c->da));
  assert_ok(DMDAGetCorners(c->da, &c->first_cell, NULL, NULL, NULL, NULL, NULL));
  assert_ok(DMCreateGlobalVector(c->da, &c->U));
  assert_ok(VecDuplicateVecs(c->U, LAGGED, &c->lagged));
  assert_ok(DMCreateMatrix(c->da, &c->J));
  assert_ok(Assemble(c->J, c->diffusivity));
  assert_ok(CaseExact(c, 0, c->U));
  assert_ok(TSCreate(PETSC_COMM_WORLD, &c->ts));
  assert_ok(TSSetOptionsPrefix(c->ts, c->prefix));
  assert_ok(TSSetDM(c->ts, c->da));
  CaseGiveEquation(c);
  assert_ok(TSSetSolution(c->ts, c->U));
  assert_ok(TSSetTimeStep(c->ts, 0.1));
  assert_ok(TSSetMaxTime(c->ts, 1));
  assert_ok(TSSetExactFinalTime(c->ts, TS_EXACTFINALTIME_MATCHSTEP));
  assert_ok(TSSetFromOptions(c->ts));
}

void CaseDestroy(Case *c)
{
  assert_ok(TSDestroy(&c->ts));
  assert_ok(MatDestroy(&c->J));
  assert_ok(VecDestroyVecs(LAGGED, &c->lagged));
  assert_ok(VecDestroy(&c->U));
  assert_ok(DMDestroy(&c->da));
  ClearOptions();
}

PetscReal Distance(Vec U, Vec V)
{
  PetscReal distance;
  Vec       difference;

  assert_ok(VecDuplicate(U, &difference));
  assert_ok(VecWAXPY(difference, -1, U, V));
  assert_ok(VecNorm(difference, NORM_INFINITY, &distance));
  assert_ok(VecDestroy(&difference));
  return distance;
}

PetscReal CaseErrorOf(const Case *c, PetscReal t, Vec U)
{
  PetscReal error;
  Vec       exact;

  assert_ok(VecDuplicate(U, &exact));
  assert_ok(CaseExact(c, t, exact));
  error = Distance(U, exact);
  assert_ok(VecDestroy(&exact));
  return error;
}

PetscReal CaseSolve(Case *c)
{
  PetscReal t;

  assert_ok(TSSolve(c->ts, c->U));
  assert_ok(TSGetSolveTime(c->ts, &t));
  return CaseErrorOf(c, t, c->U);
}

PetscReal ErrorAfter(Case c, const char options[], PetscInt steps)
{
  PetscReal error;

  CaseCreate(&c, options);
  assert_ok(TSSetTimeStep(c.ts, 1 / (PetscReal)steps));
  error = CaseSolve(&c);
  CaseDestroy(&c);
  return error;
}
