/* Finds out by evaluation how an IFunction depends on u', and from that the derivative at the start of a step. */
#include "ts/misdcimpl.h"

#define FAR       0x1p60 /* a u' so large that the rest of F is lost in rounding */
#define AGREEMENT 1e-9   /* between two measurements of one mass matrix */

static PetscErrorCode FillProbe(Vec probe, PetscReal scale, PetscBool varied)
{
  PetscScalar *values;
  PetscInt     start, end;

  PetscFunctionBegin;
  PetscCall(VecGetOwnershipRange(probe, &start, &end));
  PetscCall(VecGetArrayWrite(probe, &values));
  /* Values in [1, 2) with no pattern that a stencil could cancel */
  for (PetscInt i = start; i < end; i++) {
    const uint64_t square = (uint64_t)(i + 1) * (uint64_t)(i + 1);

    values[i - start] = scale * (varied ? 1 + (PetscReal)((square * 0x9e3779b97f4a7c15U) >> 40) * 0x1p-24 : 1);
  }
  PetscCall(VecRestoreArrayWrite(probe, &values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* product = (F(t, U, scale probe) - F(t, U, 0)) / scale. The TS's rate vector is left holding the scaled probe. */
static PetscErrorCode ApplyMass(TS ts, PetscReal t, Vec U, Vec at_rest, PetscReal scale, PetscBool varied, Vec product)
{
  Vec probe = MISDC(ts)->implicit.rate;

  PetscFunctionBegin;
  PetscCall(FillProbe(probe, scale, varied));
  PetscCall(TSComputeIFunction(ts, t, U, probe, product, PETSC_TRUE));
  PetscCall(VecAXPBY(product, -1 / scale, 1 / scale, at_rest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* X = M X, for a constant mass matrix, once the terms at the last node are complete */
PetscErrorCode MassMultiply(TS ts, const Iterate *it, Vec X)
{
  const PetscInt last = it->rule->last;
  Vec            rate = MISDC(ts)->implicit.rate;

  PetscFunctionBegin;
  PetscCall(VecAXPBY(rate, FAR, 0, X));
  PetscCall(TSComputeIFunction(ts, IterateTime(it, last), it->U[last], rate, X, PETSC_TRUE));
  PetscCall(VecAXPBY(X, 1 / FAR, 1 / FAR, it->D[last]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode EvaluateAtRest(TS ts, PetscReal t, Vec U, PetscBool imex, Vec at_rest)
{
  PetscFunctionBegin;
  PetscCall(VecZeroEntries(MISDC(ts)->implicit.rate));
  PetscCall(TSComputeIFunction(ts, t, U, MISDC(ts)->implicit.rate, at_rest, imex));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether |error| <= rtol |size| + atol in every entry of every rank */
static PetscErrorCode IsSmall(Vec error, PetscReal rtol, Vec size, PetscReal atol, PetscBool *small)
{
  const PetscScalar *e, *s;
  PetscInt           n;
  PetscMPIInt        all = 1;

  PetscFunctionBegin;
  PetscCall(VecGetLocalSize(error, &n));
  PetscCall(VecGetArrayRead(error, &e));
  PetscCall(VecGetArrayRead(size, &s));
  for (PetscInt i = 0; i < n && all; i++) all = PetscAbsScalar(e[i]) <= rtol * PetscAbsScalar(s[i]) + atol;
  PetscCall(VecRestoreArrayRead(size, &s));
  PetscCall(VecRestoreArrayRead(error, &e));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_LAND, PetscObjectComm((PetscObject)error)));
  *small = (PetscBool)all;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the mass matrix, measured with u' of the given scale, is the one on record */
static PetscErrorCode MatchesImage(TS ts, PetscReal t, Vec U, Vec at_rest, PetscReal scale, PetscReal rtol, PetscBool *matches)
{
  const Implicit *implicit = &MISDC(ts)->implicit;

  PetscFunctionBegin;
  PetscCall(ApplyMass(ts, t, U, at_rest, scale, PETSC_TRUE, implicit->scratch));
  PetscCall(VecAXPY(implicit->scratch, -1, implicit->image));
  PetscCall(IsSmall(implicit->scratch, rtol, implicit->image, 1e-3 * rtol * implicit->size, matches));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RefuseUnless(TS ts, PetscBool constant)
{
  PetscFunctionBegin;
  PetscCheck(constant, PetscObjectComm((PetscObject)ts), PETSC_ERR_SUP,
             "TSMISDC needs a constant mass matrix beside an explicit or a reaction term, but this IFunction is nonlinear in Udot or its "
             "mass matrix varies. Without a reaction term, use -ts_misdc_fully_implicit");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool HasOtherTerms(TS ts)
{
  return (PetscBool)(MISDC(ts)->step.A[0] || MISDC(ts)->step.R[0]);
}

/* Leaves in `inverse` the reciprocal row sums of a diagonal matrix, or else 1 for each row that is not zero. */
static PetscErrorCode FindDiagonal(TS ts, PetscReal t, Vec U, Vec at_rest, PetscBool *diagonal)
{
  Implicit          *implicit = &MISDC(ts)->implicit;
  const PetscScalar *image;
  PetscScalar       *inverse;
  PetscInt           n;
  PetscMPIInt        any[2] = {0, 0};

  PetscFunctionBegin;
  PetscCall(ApplyMass(ts, t, U, at_rest, FAR, PETSC_FALSE, implicit->inverse));
  PetscCall(FillProbe(implicit->scratch, -1, PETSC_TRUE));
  PetscCall(VecPointwiseMult(implicit->scratch, implicit->scratch, implicit->inverse));
  PetscCall(VecAXPY(implicit->scratch, 1, implicit->image));
  PetscCall(IsSmall(implicit->scratch, AGREEMENT, implicit->image, 0, diagonal));

  PetscCall(VecGetLocalSize(U, &n));
  PetscCall(VecGetArrayRead(implicit->image, &image));
  PetscCall(VecGetArray(implicit->inverse, &inverse));
  for (PetscInt i = 0; i < n; i++) {
    const PetscBool unit = (PetscBool)(PetscAbsScalar(inverse[i] - 1) <= 4 * PETSC_MACHINE_EPSILON);

    inverse[i] = image[i] == 0 ? 0 : *diagonal && !unit ? 1 / inverse[i] : 1;
    any[0] |= inverse[i] == 0;
    any[1] |= inverse[i] != 1;
  }
  PetscCall(VecRestoreArray(implicit->inverse, &inverse));
  PetscCall(VecRestoreArrayRead(implicit->image, &image));
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, any, 2, MPI_INT, MPI_LOR, PetscObjectComm((PetscObject)ts)));
  implicit->algebraic = (PetscBool)any[0];
  implicit->identity  = (PetscBool)(*diagonal && !any[1]);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* At each restart, since an event may have changed the equations. */
PetscErrorCode MassClassify(TS ts, PetscReal t, Vec U)
{
  TS_MISDC *misdc    = MISDC(ts);
  Implicit *implicit = &misdc->implicit;
  Vec       at_rest  = misdc->work[0];
  PetscReal rest, state;
  PetscBool diagonal, linear, controlled;

  PetscFunctionBegin;
  if (!implicit->has_ifunction) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EvaluateAtRest(ts, t, U, PETSC_TRUE, at_rest));
  PetscCall(VecNorm(at_rest, NORM_1, &rest));
  if (PetscIsInfOrNanReal(rest)) PetscFunctionReturn(PETSC_SUCCESS); /* the first solve reports it */
  PetscCall(ApplyMass(ts, t, U, at_rest, FAR, PETSC_TRUE, implicit->image));
  PetscCall(VecNorm(implicit->image, NORM_INFINITY, &implicit->size));
  PetscCall(MISDCIsErrorControlled(ts, &controlled));
  PetscCheck(implicit->size != 0 || !controlled, PetscObjectComm((PetscObject)ts), PETSC_ERR_SUP,
             "This IFunction does not depend on Udot, so TSMISDC has no error to control. Use -ts_adapt_type none");
  PetscCall(FindDiagonal(ts, t, U, at_rest, &diagonal));
  implicit->form = diagonal ? MASS_DIAGONAL : HasOtherTerms(ts) ? MASS_CONSTANT : MASS_ANY;
  if (!HasOtherTerms(ts)) PetscFunctionReturn(PETSC_SUCCESS);

  PetscCall(VecNorm(at_rest, NORM_INFINITY, &rest));
  PetscCall(VecNorm(U, NORM_INFINITY, &state));
  PetscCall(MatchesImage(ts, t, U, at_rest, 1 + state + (implicit->size > 0 ? rest / implicit->size : 0), 1e-3, &linear));
  PetscCall(RefuseUnless(ts, linear));
  PetscCheck(diagonal || !misdc->step.R[0], PetscObjectComm((PetscObject)ts), PETSC_ERR_SUP,
             "TSMISDC solves a reaction term cell by cell, so the mass matrix of the IFunction beside it must be diagonal");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MassCheckConstant(TS ts, PetscReal t, Vec U)
{
  Vec       at_rest = MISDC(ts)->work[0];
  PetscBool constant;
  PetscReal rest;

  PetscFunctionBegin;
  if (!MISDC(ts)->implicit.has_ifunction || !HasOtherTerms(ts)) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(EvaluateAtRest(ts, t, U, PETSC_TRUE, at_rest));
  PetscCall(MatchesImage(ts, t, U, at_rest, FAR, AGREEMENT, &constant));
  if (constant) PetscFunctionReturn(PETSC_SUCCESS);
  /* A run that blows up says nothing of its mass matrix. */
  PetscCall(VecNorm(at_rest, NORM_1, &rest));
  PetscCall(RefuseUnless(ts, (PetscBool) !(rest < 1e3 * FAR * MISDC(ts)->implicit.size)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The rows that have no u' must hold already, or the terms at the start mean nothing. */
static PetscErrorCode ConstraintsHold(TS ts, PetscReal t, Vec U, PetscBool *hold)
{
  const Implicit *implicit = &MISDC(ts)->implicit;
  Vec             residual = MISDC(ts)->work[0];
  PetscReal       state;

  PetscFunctionBegin;
  PetscCall(EvaluateAtRest(ts, t, U, implicit->imex, residual));
  PetscCall(ImplicitConstrain(ts, t, U, residual));
  PetscCall(VecNorm(U, NORM_INFINITY, &state));
  PetscCall(IsSmall(residual, PETSC_MAX_REAL, implicit->inverse, 1e-13 * state, hold));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether F(t, U, D) = 0 in the rows that have a u' */
static PetscErrorCode IsDerivative(TS ts, PetscReal t, Vec U, Vec D, PetscBool *is)
{
  const Implicit *implicit = &MISDC(ts)->implicit;
  Vec             residual = implicit->scratch;
  PetscReal       largest;

  PetscFunctionBegin;
  PetscCall(TSComputeIFunction(ts, t, U, D, residual, PETSC_FALSE));
  PetscCall(VecPointwiseMult(residual, residual, implicit->inverse));
  PetscCall(VecNorm(D, NORM_INFINITY, &largest));
  PetscCall(IsSmall(residual, AGREEMENT, D, 1e-3 * AGREEMENT * largest, is));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The sweeps do not damp the derivative of an algebraic unknown, so one that has outgrown the solution is let go. */
static PetscErrorCode IsPlausible(TS ts, Vec U, Vec D, PetscBool *is)
{
  PetscReal state, rate;

  PetscFunctionBegin;
  PetscCall(VecNorm(U, NORM_INFINITY, &state));
  PetscCall(VecNorm(D, NORM_INFINITY, &rate));
  *is = (PetscBool)(PetscAbsReal(MISDC(ts)->history.dt) * rate <= 100 * state);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets D at node 0: evaluated if the mass matrix allows, else carried from the last solve. Failing both, the step takes Radau's
   nodes, which do not use it. Once in a run, that costs no order. */
PetscErrorCode MassStartStep(TS ts, Iterate *it, PetscBool restarted)
{
  TS_MISDC *misdc    = MISDC(ts);
  Implicit *implicit = &misdc->implicit;
  PetscBool known    = (PetscBool)(implicit->form != MASS_ANY);

  PetscFunctionBegin;
  if (known) PetscCall(ImplicitEvaluate(ts, it->t, it->U[0], misdc->work[1]));
  if (known && implicit->has_ifunction && !HasOtherTerms(ts)) {
    PetscCall(IsDerivative(ts, it->t, it->U[0], misdc->work[1], &known));
    if (!known) implicit->form = MASS_ANY;
  }
  if (known) SwapVecs(&it->D[0], &misdc->work[1]);
  else if (!restarted) PetscCall(IsPlausible(ts, it->U[0], it->D[0], &known));
  if (known && restarted && implicit->algebraic) PetscCall(ConstraintsHold(ts, it->t, it->U[0], &known));
  if (known) PetscFunctionReturn(PETSC_SUCCESS);
  it->rule        = &misdc->open_rule;
  it->previous_dt = 0;
  PetscCall(VecZeroEntries(it->D[0]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
