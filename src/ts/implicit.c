/* Programs that give F(t,u,u') = G(t,u). F takes the place of the diffusion and is solved by the TS's SNES; G takes that of the
   advection, unless it is to be implicit too. A solve finds V with F(t, V, shift (V - Z)) = S. */
#include <petscdm.h>
#include "ts/misdcimpl.h"

/* Z on a DM. Coarse grids and subdomains, on which multigrid and NASM evaluate F, keep their own. */
static PetscErrorCode GetOrigin(TS ts, DM dm, Vec *Z)
{
  PetscFunctionBegin;
  if (dm == ts->dm) *Z = MISDC(ts)->implicit.origin;
  else PetscCall(DMGetNamedGlobalVector(dm, "TSMISDC_Z", Z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RestoreOrigin(TS ts, DM dm, Vec *Z)
{
  PetscFunctionBegin;
  if (dm != ts->dm) PetscCall(DMRestoreNamedGlobalVector(dm, "TSMISDC_Z", Z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RestrictToCoarse(DM fine, Mat restriction, Vec scale, Mat injection, DM coarse, void *ctx)
{
  Vec Z, coarse_Z;

  PetscFunctionBegin;
  (void)injection;
  PetscCall(GetOrigin((TS)ctx, fine, &Z));
  PetscCall(GetOrigin((TS)ctx, coarse, &coarse_Z));
  PetscCall(MatRestrict(restriction, Z, coarse_Z));
  PetscCall(VecPointwiseMult(coarse_Z, scale, coarse_Z));
  PetscCall(RestoreOrigin((TS)ctx, coarse, &coarse_Z));
  PetscCall(RestoreOrigin((TS)ctx, fine, &Z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FollowCoarsening(DM fine, DM coarse, void *ctx)
{
  PetscFunctionBegin;
  (void)fine;
  PetscCall(DMCoarsenHookAdd(coarse, FollowCoarsening, RestrictToCoarse, ctx));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RestrictToSubdomain(DM whole, VecScatter to_global, VecScatter to_local, DM part, void *ctx)
{
  Vec Z, part_Z;

  PetscFunctionBegin;
  (void)to_local;
  PetscCall(GetOrigin((TS)ctx, whole, &Z));
  PetscCall(GetOrigin((TS)ctx, part, &part_Z));
  PetscCall(VecScatterBegin(to_global, Z, part_Z, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(to_global, Z, part_Z, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(RestoreOrigin((TS)ctx, part, &part_Z));
  PetscCall(RestoreOrigin((TS)ctx, whole, &Z));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ImplicitSetUp(TS ts)
{
  Implicit *implicit = &MISDC(ts)->implicit;
  SNES      snes;

  PetscFunctionBegin;
  PetscCall(TSGetSNES(ts, &snes));
  PetscCall(VecDuplicate(ts->vec_sol, &implicit->inverse));
  PetscCall(VecDuplicate(ts->vec_sol, &implicit->image));
  PetscCall(VecDuplicate(ts->vec_sol, &implicit->origin));
  PetscCall(VecDuplicate(ts->vec_sol, &implicit->rate));
  PetscCall(VecDuplicate(ts->vec_sol, &implicit->scratch));
  PetscCall(DMCoarsenHookAdd(ts->dm, FollowCoarsening, RestrictToCoarse, ts));
  PetscCall(DMSubDomainHookAdd(ts->dm, NULL, RestrictToSubdomain, ts));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ImplicitReset(TS ts)
{
  Implicit *implicit = &MISDC(ts)->implicit;

  PetscFunctionBegin;
  if (implicit->rate && ts->dm) {
    PetscCall(DMCoarsenHookRemove(ts->dm, FollowCoarsening, RestrictToCoarse, ts));
    PetscCall(DMSubDomainHookRemove(ts->dm, NULL, RestrictToSubdomain, ts));
  }
  PetscCall(VecDestroy(&implicit->inverse));
  PetscCall(VecDestroy(&implicit->image));
  PetscCall(VecDestroy(&implicit->origin));
  PetscCall(VecDestroy(&implicit->rate));
  PetscCall(VecDestroy(&implicit->scratch));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DivideByMass(const Implicit *implicit, Vec term)
{
  PetscFunctionBegin;
  if (implicit->form == MASS_DIAGONAL && !implicit->identity) PetscCall(VecPointwiseMult(term, term, implicit->inverse));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* D = -F(t,U,0) */
PetscErrorCode ImplicitEvaluate(TS ts, PetscReal t, Vec U, Vec D)
{
  Implicit *implicit = &MISDC(ts)->implicit;

  PetscFunctionBegin;
  PetscCall(VecZeroEntries(implicit->rate));
  PetscCall(TSComputeIFunction(ts, t, U, implicit->rate, D, implicit->imex));
  PetscCall(VecScale(D, -1));
  PetscCall(DivideByMass(implicit, D));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ImplicitEvaluateExplicit(TS ts, PetscReal t, Vec U, Vec A)
{
  PetscFunctionBegin;
  PetscCall(TSComputeRHSFunction(ts, t, U, A));
  if (MISDC(ts)->implicit.active) PetscCall(DivideByMass(&MISDC(ts)->implicit, A));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An algebraic row has nothing to lag G against, so there G is part of the solve. */
PetscErrorCode ImplicitConstrain(TS ts, PetscReal t, Vec U, Vec F)
{
  const Implicit    *implicit = &MISDC(ts)->implicit;
  const PetscScalar *inverse, *g;
  PetscScalar       *f;
  PetscInt           n;

  PetscFunctionBegin;
  if (!implicit->imex || !implicit->algebraic) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TSComputeRHSFunction(ts, t, U, implicit->scratch));
  PetscCall(VecGetLocalSize(F, &n));
  PetscCall(VecGetArrayRead(implicit->inverse, &inverse));
  PetscCall(VecGetArrayRead(implicit->scratch, &g));
  PetscCall(VecGetArray(F, &f));
  for (PetscInt i = 0; i < n; i++)
    if (inverse[i] == 0) f[i] -= g[i];
  PetscCall(VecRestoreArray(F, &f));
  PetscCall(VecRestoreArrayRead(implicit->scratch, &g));
  PetscCall(VecRestoreArrayRead(implicit->inverse, &inverse));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* F if it is asked for, else the Jacobian, on whichever DM the SNES is working. */
static PetscErrorCode FormOnLevel(TS ts, SNES snes, Vec U, Vec F, Mat A, Mat B)
{
  const Implicit *implicit = &MISDC(ts)->implicit;
  DM              finest   = ts->dm, dm;
  Vec             Z, rate = implicit->rate;

  PetscFunctionBegin;
  PetscCall(SNESGetDM(snes, &dm));
  if (dm != finest) PetscCall(DMGetGlobalVector(dm, &rate));
  PetscCall(GetOrigin(ts, dm, &Z));
  PetscCall(VecWAXPY(rate, -1, Z, U));
  PetscCall(RestoreOrigin(ts, dm, &Z));
  PetscCall(VecScale(rate, implicit->shift));
  ts->dm = dm;
  if (F) PetscCall(TSComputeIFunction(ts, implicit->time, U, rate, F, implicit->imex));
  else PetscCall(TSComputeIJacobian(ts, implicit->time, U, rate, implicit->shift, A, B, implicit->imex));
  ts->dm = finest;
  if (dm != finest) PetscCall(DMRestoreGlobalVector(dm, &rate));
  else if (F) PetscCall(ImplicitConstrain(ts, implicit->time, U, F));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SNESTSFormFunction_MISDC(SNES snes, Vec U, Vec F, TS ts)
{
  PetscFunctionBegin;
  PetscCall(FormOnLevel(ts, snes, U, F, NULL, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SNESTSFormJacobian_MISDC(SNES snes, Vec U, Mat A, Mat B, TS ts)
{
  PetscFunctionBegin;
  PetscCall(FormOnLevel(ts, snes, U, NULL, A, B));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A hook may have spoilt the node's last value, and a PETSc with argument checks stops at a guess that is not finite. */
static PetscErrorCode Guess(TS ts, const Iterate *it, PetscInt m, Vec guess)
{
  Combination last = {0}, start = {0};
  PetscBool   finite = PETSC_TRUE;

  PetscFunctionBegin;
  CombinationAdd(&last, 1, it->U[m]);
  PetscCall(CombinationEvaluate(MISDC(ts)->isa, &last, guess, &finite));
  if (finite) PetscFunctionReturn(PETSC_SUCCESS);
  MISDCFail(ts, FAILURE_NOT_FINITE);
  CombinationAdd(&start, 1, it->U[0]);
  PetscCall(CombinationEvaluate(MISDC(ts)->isa, &start, guess, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* V = B + gamma (D(V) - D') is F(t, V, (V - Z) / gamma) = 0 with Z = B - gamma D'. Where the terms are multiplied by the mass
   matrix, Z is U_0 and the rest is the right side S. */
PetscErrorCode ImplicitSolve(TS ts, const Iterate *it, PetscInt m, Vec B, Combination *V)
{
  TS_MISDC           *misdc    = MISDC(ts);
  Implicit           *implicit = &misdc->implicit;
  const PetscReal     gamma    = IterateGamma(it, m);
  Vec                 solution = misdc->work[1], S = NULL;
  SNESConvergedReason reason;
  PetscInt            iterations;

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(MISDC_Diffusion, ts, 0, 0, 0));
  implicit->time  = IterateTime(it, m);
  implicit->shift = 1 / gamma;
  if (implicit->form == MASS_CONSTANT) {
    S = misdc->work[0];
    PetscCall(VecAXPBYPCZ(S, 1 / gamma, -1, 0, B, it->D[m]));
    PetscCall(VecCopy(it->U[0], implicit->origin));
  } else PetscCall(VecWAXPY(implicit->origin, -gamma, it->D[m], B));
  PetscCall(Guess(ts, it, m, solution));
  PetscCall(SNESSolve(ts->snes, S, solution));

  PetscCall(SNESGetIterationNumber(ts->snes, &iterations));
  ts->snes_its += iterations;
  PetscCall(SNESGetLinearSolveIterations(ts->snes, &iterations));
  ts->ksp_its += iterations;
  PetscCall(SNESGetConvergedReason(ts->snes, &reason));
  if (reason < 0) MISDCFail(ts, FAILURE_SNES);
  CombinationAdd(V, 1, solution);
  PetscCall(PetscLogEventEnd(MISDC_Diffusion, ts, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}
