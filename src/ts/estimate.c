/* The error of a finished step. */
#include "ts/misdcimpl.h"

#define SLOWEST_SWEEPS 10 /* the most by which the sweeps' error is taken to exceed their last change */
#define WORTH_A_SOLVE  10 /* the least by which an estimate might fall, for a second solve to be spent on it */
#define SECOND_MARGIN  3  /* on what that solve finds, which rests on a guess of each unknown's stiffness */

/* dt times the leading coefficient of the polynomial through A + D + R, which is O(dt^(degree + 1)) */
void MISDCAddLeadingCoefficient(Combination *sum, PetscReal factor, const Iterate *it, PetscInt first)
{
  for (PetscInt j = first; j <= it->rule->last; j++) {
    const PetscReal weight = factor * it->dt * RuleLeadingCoefficient(it->rule, first, j);

    CombinationAdd(sum, weight, it->A[j]);
    CombinationAdd(sum, weight, it->D[j]);
    CombinationAdd(sum, weight, it->R[j]);
  }
}

/* The largest magnitude of dt (A + D + R) over the nodes */
static PetscErrorCode LargestIncrement(TS ts, const Iterate *it, PetscInt first, Vec largest, Vec work)
{
  PetscFunctionBegin;
  PetscCall(VecZeroEntries(largest));
  for (PetscInt j = first; j <= it->rule->last; j++) {
    Combination increment = {0};

    CombinationAdd(&increment, it->dt, it->A[j]);
    CombinationAdd(&increment, it->dt, it->D[j]);
    CombinationAdd(&increment, it->dt, it->R[j]);
    PetscCall(CombinationEvaluate(MISDC(ts)->isa, &increment, work, NULL));
    PetscCall(VecPointwiseMaxAbs(largest, largest, work));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The nodes show the Taylor coefficients of u' only up to their degree. Taking these to fall geometrically carries an estimate of
   O(dt^(degree + 1)) further by so many powers of dt. */
static inline PetscReal Fall(PetscScalar estimate, PetscReal increment, PetscInt degree, PetscInt powers)
{
  if (powers <= 0 || !(PetscAbsScalar(estimate) < increment)) return 1;
  if (degree == 2 * powers) return PetscSqrtReal(PetscAbsScalar(estimate) / increment);
  return PetscPowReal(PetscAbsScalar(estimate) / increment, (PetscReal)powers / (PetscReal)degree);
}

/* An infinitely stiff unknown is right at the nodes but for the slope of the polynomial through them. Its error is this constant
   times the leading coefficient, damped by the last stage. Lobatto's nodes gain an order in one step, but lose it again by
   adding up such errors undamped. */
static PetscReal StiffConstant(const Rule *rule)
{
  const PetscInt last = rule->last;

  return rule->QI[last][last] / PetscAbsReal(RuleLeadingCoefficient(rule, 0, last)) / (PetscReal)(last + 1);
}

static PetscErrorCode StiffError(TS ts, const Iterate *it, PetscInt first, Vec increment, Vec error)
{
  const PetscInt     degree   = it->rule->last - first;
  const PetscReal    constant = StiffConstant(it->rule);
  Combination        leading  = {0};
  const PetscScalar *size;
  PetscScalar       *e;
  PetscInt           n;

  PetscFunctionBegin;
  MISDCAddLeadingCoefficient(&leading, 1, it, first);
  PetscCall(CombinationEvaluate(MISDC(ts)->isa, &leading, error, NULL));
  PetscCall(VecGetLocalSize(error, &n));
  PetscCall(VecGetArrayRead(increment, &size));
  PetscCall(VecGetArray(error, &e));
  for (PetscInt i = 0; i < n; i++) e[i] *= constant * Fall(e[i], size[i], degree, first);
  PetscCall(VecRestoreArray(error, &e));
  PetscCall(VecRestoreArrayRead(increment, &size));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where the last stage has hardly damped the stiff error, the unknown is not stiff and has the quadrature's far smaller one. That is
   taken to O(dt^order), one short of the truth, so that the global error is proportional to the tolerance. Both the stiff error and
   the perturbation are scaled so. `damped` receives the perturbed solution as it would be if no unknown were stiff. */
static PetscErrorCode RelaxWhereNotStiff(const Iterate *it, Vec increment, Vec stiff, Vec damped, Vec perturbed)
{
  const Rule        *rule   = it->rule;
  const PetscInt     degree = rule->last, powers = rule->order - degree - 1;
  const PetscReal    constant = StiffConstant(rule), smooth = RuleErrorConstant(rule) / constant;
  const PetscScalar *u, *size;
  PetscScalar       *s, *d, *v;
  PetscInt           n;

  PetscFunctionBegin;
  PetscCall(VecGetLocalSize(perturbed, &n));
  PetscCall(VecGetArrayRead(it->U[rule->last], &u));
  PetscCall(VecGetArrayRead(increment, &size));
  PetscCall(VecGetArray(stiff, &s));
  PetscCall(VecGetArray(damped, &d));
  PetscCall(VecGetArray(perturbed, &v));
  for (PetscInt i = 0; i < n; i++) {
    const PetscReal lost = PetscAbsScalar(s[i] - d[i]), stiffness = lost < PetscAbsScalar(s[i]) ? lost / PetscAbsScalar(s[i]) : 1;
    const PetscReal share  = smooth * Fall(s[i] / constant, size[i], degree, powers);
    const PetscReal weight = PetscMax(share, PetscPowRealInt(stiffness, powers + 1));

    s[i] *= weight;
    d[i] = u[i] + (v[i] - u[i]) * share;
    v[i] = u[i] + (v[i] - u[i]) * weight;
  }
  PetscCall(VecRestoreArray(perturbed, &v));
  PetscCall(VecRestoreArray(damped, &d));
  PetscCall(VecRestoreArray(stiff, &s));
  PetscCall(VecRestoreArrayRead(increment, &size));
  PetscCall(VecRestoreArrayRead(it->U[rule->last], &u));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Turns an error of the quadrature into the solution that it would have given, by solving the last stage again. That damps the
   stiff part as the step does. A model is spared the extra stage, as it keeps data of its own from each. */
static PetscErrorCode Perturb(TS ts, Iterate *it, Vec error, Vec perturbed, Failure *failure)
{
  TS_MISDC      *misdc = MISDC(ts);
  const PetscInt last  = it->rule->last;
  PetscMPIInt    worst;
  PetscBool      finite = PETSC_TRUE;
  Combination    U      = {0};

  PetscFunctionBegin;
  PetscCall(VecCopy(it->U[last], perturbed));
  if (!MISDCInStateSpace(ts)) {
    PetscCall(VecAXPY(perturbed, -1, it->U[0]));
    PetscCall(MassMultiply(ts, it, perturbed));
  }
  PetscCall(VecAXPY(perturbed, 1, error));
  if (misdc->problem->model.terms) CombinationAdd(&U, 1, perturbed);
  else PetscCall(MISDCSolveStage(ts, it, last, perturbed, perturbed, &U));
  PetscCall(CombinationEvaluate(misdc->isa, &U, perturbed, &finite));
  if (!finite) MISDCFail(ts, FAILURE_NOT_FINITE);
  worst = (PetscMPIInt)misdc->failure;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &worst, 1, MPI_INT, MPI_MAX, PetscObjectComm((PetscObject)ts)));
  *failure       = (Failure)worst;
  misdc->failure = FAILURE_NONE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The last sweep's change is O(dt^sweeps). Sweeps that contract slowly leave more error than that. */
PetscErrorCode MISDCSweepError(TS ts, const Iterate *it, NormType type, PetscReal *error)
{
  PetscReal absolute, relative;

  PetscFunctionBegin;
  PetscCall(TSErrorWeightedNorm(ts, it->U[it->rule->last], it->replaced, type, error, &absolute, &relative));
  if (it->sweeps > 1 && 2 * it->change > it->previous_change)
    *error *= it->change / PetscMax(it->previous_change - it->change, it->change / SLOWEST_SWEEPS);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An error below `negligible` may be overstated. */
static PetscErrorCode QuadratureError(TS ts, Iterate *it, NormType type, PetscReal negligible, PetscReal *error)
{
  TS_MISDC      *misdc = MISDC(ts);
  const PetscInt first = it->rule == &misdc->open_rule ? 1 : 0, last = it->rule->last;
  Vec            increment, stiff, perturbed, damped = misdc->work[0];
  PetscReal      smooth, second, absolute, relative;
  Failure        failure;

  PetscFunctionBegin;
  /* The sweeps are done with B, so only a rule of few nodes needs more vectors, once. */
  for (PetscInt m = 1; m <= 3; m++)
    if (!it->B[m]) PetscCall(VecDuplicate(it->U[0], &it->B[m]));
  increment = it->B[1];
  stiff     = it->B[2];
  perturbed = it->B[3];
  PetscCall(LargestIncrement(ts, it, first, increment, stiff));
  PetscCall(StiffError(ts, it, first, increment, stiff));
  PetscCall(Perturb(ts, it, stiff, perturbed, &failure));
  *error = PETSC_MAX_REAL;
  if (failure) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(VecWAXPY(damped, -1, it->U[last], perturbed));
  if (!MISDCInStateSpace(ts)) PetscCall(MassMultiply(ts, it, damped));
  PetscCall(RelaxWhereNotStiff(it, increment, stiff, damped, perturbed));
  PetscCall(TSErrorWeightedNorm(ts, it->U[last], perturbed, type, error, &absolute, &relative));
  if (*error <= negligible) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TSErrorWeightedNorm(ts, it->U[last], damped, type, &smooth, &absolute, &relative));
  if (*error <= WORTH_A_SOLVE * smooth) PetscFunctionReturn(PETSC_SUCCESS);
  /* A stiff unknown that follows slow ones has taken on their error before it was relaxed. Another solve tells its own. */
  PetscCall(Perturb(ts, it, stiff, perturbed, &failure));
  if (failure) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(TSErrorWeightedNorm(ts, it->U[last], perturbed, type, &second, &absolute, &relative));
  *error = PetscMin(*error, SECOND_MARGIN * second);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode TSEvaluateWLTE_MISDC(TS ts, NormType type, PetscInt *order, PetscReal *wlte)
{
  Iterate  *it = &MISDC(ts)->step;
  PetscReal sweeps, quadrature;

  PetscFunctionBegin;
  PetscCheck(it->sweeps, PetscObjectComm((PetscObject)ts), PETSC_ERR_ORDER, "There is no step whose error could be estimated");
  PetscCall(PetscLogEventBegin(MISDC_Estimate, ts, 0, 0, 0));
  PetscCall(MISDCComplete(ts, it));
  PetscCall(MISDCSweepError(ts, it, type, &sweeps));
  PetscCall(QuadratureError(ts, it, type, sweeps, &quadrature));
  *wlte = it->error = PetscMax(sweeps, quadrature);
  if (order) *order = PetscMax(2, MISDC(ts)->sweep_rtol > 0 ? it->rule->order : PetscMin(it->sweeps, it->rule->order));
  PetscCall(PetscLogEventEnd(MISDC_Estimate, ts, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}
