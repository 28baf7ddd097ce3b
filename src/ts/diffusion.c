/* The diffusion term and its linear solve. */
#include <petscdmda.h>
#include "pc/band.h"
#include "ts/misdcimpl.h"

static PetscErrorCode IsBand(Mat matrix, PetscBool *band)
{
  PetscFunctionBegin;
  PetscCall(PetscObjectTypeCompare((PetscObject)matrix, MATMISDCBAND, band));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  TSMISDCGetDiffusionKSP - Gets the solver of the diffusion systems

  Collective on the first call

  Input Parameter:
. ts - the `TSMISDC` context

  Output Parameter:
. ksp - the solver, whose options prefix is that of the `TS` followed by `misdc_diffusion_`

  Note:
  The default is `KSPPREONLY` with `PCBANDED` for a matrix from `MatCreateMISDCBand()` or on a 1D `DMDA`, and otherwise PETSc's own.
  An IFunction is solved by the `SNES` of `TSGetSNES()` instead.

  Level: intermediate

.seealso: `TSMISDC`, `TSMISDCSetDiffusion()`, `TSMISDCGetReactionSNES()`
@*/
PetscErrorCode TSMISDCGetDiffusionKSP(TS ts, KSP *ksp)
{
  TS_MISDC *misdc;

  PetscFunctionBegin;
  PetscValidHeaderSpecific(ts, TS_CLASSID, 1);
  PetscAssertPointer(ksp, 2);
  PetscUseMethod(ts, "TSMISDCGetData_C", (TS, TS_MISDC **), (ts, &misdc));
  if (!misdc->diffusion.ksp) {
    PetscCall(KSPCreate(PetscObjectComm((PetscObject)ts), &misdc->diffusion.ksp));
    PetscCall(MISDCAdoptSolver(ts, (PetscObject)misdc->diffusion.ksp, "misdc_diffusion_"));
  }
  *ksp = misdc->diffusion.ksp;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SuitsBanded(TS ts, PetscBool *suits)
{
  Mat      matrix = MISDC(ts)->problem->diffusion.matrix;
  PetscInt dim;

  PetscFunctionBegin;
  PetscCall(IsBand(matrix, suits));
  if (*suits || !ts->dm) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PetscObjectTypeCompare((PetscObject)ts->dm, DMDA, suits));
  if (!*suits) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DMDAGetInfo(ts->dm, &dim, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL));
  PetscCall(PetscObjectBaseTypeCompareAny((PetscObject)matrix, suits, MATSEQAIJ, MATMPIAIJ, ""));
  if (dim != 1) *suits = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A direct solve needs no Krylov method, but a preconditioner that the options choose does. */
static PetscErrorCode SetDefaults(TS ts, KSP ksp, PC pc)
{
  PetscObject object = (PetscObject)ksp;
  PetscBool   banded, chosen = PETSC_FALSE;
  char        type[64];

  PetscFunctionBegin;
  PetscCall(SuitsBanded(ts, &banded));
  if (MISDC(ts)->from_options) PetscCall(PetscOptionsGetString(object->options, object->prefix, "-pc_type", type, sizeof(type), &chosen));
  if (chosen) PetscCall(PetscStrcmp(type, PCBANDED, &banded));
  else if (((PetscObject)pc)->type_name) PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBANDED, &banded));
  if (!banded) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(PCSetType(pc, PCBANDED));
  if (!object->type_name) PetscCall(KSPSetType(ksp, KSPPREONLY));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DiffusionConfigure(TS ts)
{
  KSP ksp;
  PC  pc;

  PetscFunctionBegin;
  PetscCall(TSMISDCGetDiffusionKSP(ts, &ksp));
  PetscCall(MISDCAdoptSolver(ts, (PetscObject)ksp, "misdc_diffusion_"));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(MISDCAdoptSolver(ts, (PetscObject)pc, "misdc_diffusion_"));
  PetscCall(SetDefaults(ts, ksp, pc));
  if (ts->dm) PetscCall(PCSetDM(pc, ts->dm));
  if (MISDC(ts)->from_options) PetscCall(KSPSetFromOptions(ksp));
  MISDC(ts)->diffusion.configured = PETSC_TRUE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DiffusionSetUp(TS ts)
{
  TS_MISDC        *misdc = MISDC(ts);
  PetscInt         rows, columns, length;
  PetscBool        multigrid;
  PCMGGalerkinType galerkin;
  PC               pc;

  PetscFunctionBegin;
  PetscCall(MatGetSize(misdc->problem->diffusion.matrix, &rows, &columns));
  PetscCall(VecGetSize(ts->vec_sol, &length));
  PetscCheck(rows == length && columns == length, PetscObjectComm((PetscObject)ts), PETSC_ERR_ARG_SIZ,
             "The diffusion matrix is %" PetscInt_FMT " by %" PetscInt_FMT ", but the solution has %" PetscInt_FMT " entries", rows,
             columns, length);
  if (!misdc->diffusion.configured) PetscCall(DiffusionConfigure(ts));
  PetscCall(KSPGetPC(misdc->diffusion.ksp, &pc));
  if (ts->dm) PetscCall(PCSetDM(pc, ts->dm));
  /* The program gives only the finest operator. */
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCMG, &multigrid));
  if (multigrid) PetscCall(PCMGGetGalerkin(pc, &galerkin));
  if (multigrid && galerkin == PC_MG_GALERKIN_NONE) PetscCall(PCMGSetGalerkin(pc, PC_MG_GALERKIN_BOTH));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DiffusionReset(Diffusion *diffusion)
{
  PetscFunctionBegin;
  if (diffusion->system) PetscCall(KSPReset(diffusion->ksp));
  PetscCall(MatDestroy(&diffusion->system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode UpdateMatrix(TS ts, PetscReal t, Vec U)
{
  const Problem *problem = MISDC(ts)->problem;

  PetscFunctionBegin;
  if (!problem->diffusion.update) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCallBack("TSMISDC diffusion matrix", problem->diffusion.update(ts, t, U, problem->diffusion.matrix, problem->diffusion.ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DiffusionEvaluate(TS ts, PetscReal t, Vec U, Vec D)
{
  const Problem *problem = MISDC(ts)->problem;

  PetscFunctionBegin;
  if (problem->diffusion.function) {
    PetscCallBack("TSMISDC diffusion", problem->diffusion.function(ts, t, U, D, problem->diffusion.ctx));
  } else {
    PetscCall(UpdateMatrix(ts, t, U));
    PetscCall(MatMult(problem->diffusion.matrix, U, D));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MatMult_Shifted(Mat system, Vec x, Vec y)
{
  TS ts;

  PetscFunctionBegin;
  PetscCall(MatShellGetContext(system, &ts));
  PetscCall(MatMult(MISDC(ts)->problem->diffusion.matrix, x, y));
  PetscCall(VecAYPX(y, -MISDC(ts)->diffusion.gamma, x));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormShell(TS ts, Mat J, Mat *system)
{
  PetscInt rows;

  PetscFunctionBegin;
  if (*system) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(MatGetLocalSize(J, &rows, NULL));
  PetscCall(MatCreateShell(PetscObjectComm((PetscObject)ts), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, ts, system));
  PetscCall(MatShellSetOperation(*system, MATOP_MULT, (void (*)(void))MatMult_Shifted));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FormAssembled(Diffusion *diffusion, Mat J)
{
  PetscObjectState pattern, before, after;

  PetscFunctionBegin;
  PetscCall(MatGetNonzeroState(J, &pattern));
  if (diffusion->system && pattern == diffusion->pattern) {
    PetscCall(MatCopy(J, diffusion->system, diffusion->structure));
  } else {
    PetscCall(DiffusionReset(diffusion));
    PetscCall(MatDuplicate(J, MAT_COPY_VALUES, &diffusion->system));
    PetscCall(MatSetOption(diffusion->system, MAT_NEW_NONZERO_LOCATION_ERR, PETSC_FALSE));
    PetscCall(MatSetOption(diffusion->system, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
    diffusion->pattern   = pattern;
    diffusion->structure = SAME_NONZERO_PATTERN;
  }
  PetscCall(MatScale(diffusion->system, -diffusion->gamma));
  PetscCall(MatGetNonzeroState(diffusion->system, &before));
  PetscCall(MatShift(diffusion->system, 1));
  PetscCall(MatGetNonzeroState(diffusion->system, &after));
  if (after != before) diffusion->structure = SUBSET_NONZERO_PATTERN; /* J lacks part of its diagonal */
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* I - gamma J. While neither changes, the preconditioner is kept. */
static PetscErrorCode FormSystem(TS ts, PetscReal gamma)
{
  Diffusion       *diffusion = &MISDC(ts)->diffusion;
  Mat              J         = MISDC(ts)->problem->diffusion.matrix;
  PetscObjectState values;
  PetscBool        assembled;

  PetscFunctionBegin;
  PetscCall(PetscObjectStateGet((PetscObject)J, &values));
  if (diffusion->system && values == diffusion->values && PetscIsCloseAtTol(gamma, diffusion->gamma, 1e-12, 0))
    PetscFunctionReturn(PETSC_SUCCESS);
  diffusion->values = values;
  diffusion->gamma  = gamma;
  PetscCall(MatHasOperation(J, MATOP_SET_VALUES, &assembled));
  if (assembled) PetscCall(FormAssembled(diffusion, J));
  else PetscCall(FormShell(ts, J, &diffusion->system));
  PetscCall(KSPSetOperators(diffusion->ksp, diffusion->system, diffusion->system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Only PCBANDED reads the band format. */
static PetscErrorCode UseModelMatrix(Diffusion *diffusion, Mat M)
{
  PetscBool band, banded;
  PC        pc;

  PetscFunctionBegin;
  PetscCall(KSPGetPC(diffusion->ksp, &pc));
  PetscCall(IsBand(M, &band));
  PetscCall(PetscObjectTypeCompare((PetscObject)pc, PCBANDED, &banded));
  if (band && !banded) {
    PetscCall(MatConvert(M, MATAIJ, diffusion->system ? MAT_REUSE_MATRIX : MAT_INITIAL_MATRIX, &diffusion->system));
  } else if (!diffusion->system) {
    PetscCall(PetscObjectReference((PetscObject)M));
    diffusion->system = M;
  }
  PetscCall(KSPSetOperators(diffusion->ksp, diffusion->system, diffusion->system));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Solve(TS ts, Vec rhs, Vec solution)
{
  KSP                ksp = MISDC(ts)->diffusion.ksp;
  KSPConvergedReason reason;
  PetscInt           iterations;
  PetscBool          guess;

  PetscFunctionBegin;
  PetscCall(KSPGetInitialGuessNonzero(ksp, &guess));
  if (guess) PetscCall(VecZeroEntries(solution));
  PetscCall(KSPSolve(ksp, rhs, solution));
  PetscCall(KSPGetConvergedReason(ksp, &reason));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  ts->ksp_its += iterations;
  if (reason < 0) {
    MISDCFail(ts, FAILURE_KSP);
    PetscCall(VecZeroEntries(solution));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Without a model this is one Newton update from the last sweep's U: any J leaves the order and the sweeps' limit as they are. */
PetscErrorCode DiffusionSolve(TS ts, const Iterate *it, PetscInt m, Vec B, Combination *V)
{
  TS_MISDC       *misdc   = MISDC(ts);
  const Problem  *problem = misdc->problem;
  const PetscReal t = IterateTime(it, m), gamma = IterateGamma(it, m);
  Vec             rhs = misdc->work[0], solution = misdc->work[1], correction = rhs;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(MISDC_Diffusion, ts, 0, 0, 0));
  if (problem->diffusion.begin) {
    Mat M = problem->diffusion.matrix;

    PetscCallBack("TSMISDC diffusion begin", problem->diffusion.begin(ts, t, gamma, B, M, rhs, problem->diffusion.ctx));
    PetscCall(UseModelMatrix(&misdc->diffusion, M));
    PetscCall(Solve(ts, rhs, solution));
    PetscCallBack("TSMISDC diffusion end", problem->diffusion.end(ts, t, gamma, solution, correction, problem->diffusion.ctx));
    CombinationAdd(V, gamma, correction);
    CombinationAdd(V, 1, B);
  } else {
    PetscCall(UpdateMatrix(ts, t, it->U[m]));
    PetscCall(FormSystem(ts, gamma));
    PetscCall(VecWAXPY(rhs, -1, it->U[m], B));
    PetscCall(Solve(ts, rhs, solution));
    CombinationAdd(V, 1, solution);
    CombinationAdd(V, 1, it->U[m]);
  }
  PetscCall(PetscLogEventEnd(MISDC_Diffusion, ts, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}
