/* The order of accuracy, for each rule and each way of giving the equation. */
#include "ts/manufactured.h"
#include "ts/rule.h"

static void AssertOrder(Case c, const char options[], PetscInt steps, PetscReal order)
{
  const PetscReal coarse = ErrorAfter(c, options, steps), fine = ErrorAfter(c, options, 2 * steps), found = PetscLog2Real(coarse / fine);

  /* The next term of the error is still felt at steps long enough to keep an eighth-order error above rounding. */
  if (!(found > 0.9 * order && found < order + 0.75))
    fail_msg("interface %d, mass %d, %s: order %.2f (%.2e to %.2e), not %g", c.interface, c.mass, options, found, coarse, fine, order);
}

static void WeightsAreThePapers(void **state)
{
  const PetscReal Q[2][3] = {{5.0 / 24, 8.0 / 24, -1.0 / 24}, {4.0 / 24, 16.0 / 24, 4.0 / 24}}, LU[2][2] = {{1.0 / 3, 0}, {2.0 / 3, 0.25}};
  Rule            rule;

  assert_ok(RuleCompute(TS_MISDC_LOBATTO, 3, TS_MISDC_LU, &rule));
  for (int m = 0; m < 2; m++) {
    for (int j = 0; j < 3; j++) assert_near(rule.Q[m + 1][j], Q[m][j], 1e-15);
    for (int j = 0; j < 2; j++) assert_near(rule.QI[m + 1][j + 1], LU[m][j], 1e-15);
  }
}

static void EveryRuleIntegratesPowersToItsOrder(void **state)
{
  for (int type = TS_MISDC_LOBATTO; type <= TS_MISDC_UNIFORM; type++) {
    for (PetscInt nodes = 2; nodes <= 9; nodes++) {
      Rule rule;

      assert_ok(RuleCompute((TSMISDCNodeType)type, nodes, TS_MISDC_LU, &rule));
      for (PetscInt m = 1; m <= rule.last; m++) {
        assert_true(rule.node[m] > rule.node[m - 1] && rule.QI[m][m] > 0);
        for (PetscInt power = 0; power < (m == rule.last ? rule.order : nodes); power++) {
          PetscReal sum = 0;

          for (PetscInt j = 0; j <= rule.last; j++) sum += rule.Q[m][j] * PetscPowRealInt(rule.node[j], power);
          assert_near(sum, PetscPowRealInt(rule.node[m], power + 1) / (PetscReal)(power + 1), 1e-14);
        }
      }
      assert_true(RuleErrorConstant(&rule) > 1e-12);
    }
  }
}

static void EachSweepGainsAnOrder(void **state)
{
  static const struct {
    const char *type;
    int         nodes, order;
  } rules[] = {{"lobatto", 2, 2}, {"lobatto", 3, 4}, {"lobatto", 4, 6}, {"lobatto", 5, 8}, {"radau", 2, 3},
               {"radau", 3, 5},   {"radau", 4, 7},   {"uniform", 4, 4}, {"uniform", 5, 6}};

  for (size_t r = 0; r < PETSC_STATIC_ARRAY_LENGTH(rules); r++) {
    for (int sweeps = 1; sweeps <= rules[r].order + 1; sweeps++) {
      const int order = PetscMin(sweeps, rules[r].order);
      char      options[200];

      snprintf(options, sizeof(options), "-ts_misdc_node_type %s -ts_misdc_nodes %d -ts_misdc_sweeps %d", rules[r].type, rules[r].nodes,
               sweeps);
      AssertOrder((Case){AS_TERMS}, options, order > 5 ? 6 : order > 3 ? 12 : 16, order);
    }
  }
}

static void EveryInterfaceIsOfFourthOrder(void **state)
{
  for (int way = AS_TERMS; way <= AS_NAMED_REACTION; way++) {
    AssertOrder((Case){(Interface)way}, "", 8, 4);
    AssertOrder((Case){(Interface)way}, "-ts_misdc_weights lu -ts_misdc_predictor extrapolate", 8, 4);
  }
  AssertOrder((Case){AS_RHS}, "-ts_misdc_fully_implicit", 8, 4);
  AssertOrder((Case){AS_IMEX}, "-snes_mf -pc_type none -ksp_type gmres -ksp_rtol 1e-8", 8, 4);
}

static void MassMatricesKeepTheOrder(void **state)
{
  for (int mass = DIAGONAL; mass <= NONLINEAR; mass++) {
    const PetscInt steps = mass == ALGEBRAIC || mass == HIDDEN ? 32 : 8;

    AssertOrder((Case){AS_IFUNCTION, (Mass)mass}, "", steps, 4);
    AssertOrder((Case){AS_IFUNCTION, (Mass)mass}, "-ts_misdc_node_type radau -ts_misdc_nodes 2 -ts_misdc_weights lu", 8, 3);
    AssertOrder((Case){AS_IMEX, (Mass)mass}, mass >= VARYING ? "-ts_misdc_fully_implicit" : "", steps, 4);
  }
  AssertOrder((Case){AS_IMEX, COUPLED}, "-ts_misdc_predictor extrapolate", 8, 4);
  AssertOrder((Case){AS_NAMED_REACTION, DIAGONAL}, "", 8, 4);
  AssertOrder((Case){AS_NAMED_REACTION, ALGEBRAIC}, "", 8, 4);
}

static void ExtrapolationSavesASweep(void **state)
{
  /* Its first step has only the copy, and an error of one order more than the sweeps. */
  AssertOrder((Case){AS_MODEL}, "-ts_misdc_predictor extrapolate -ts_misdc_sweeps 2", 32, 3);
}

TEST_MAIN(cmocka_unit_test(WeightsAreThePapers), cmocka_unit_test(EveryRuleIntegratesPowersToItsOrder),
          cmocka_unit_test(EachSweepGainsAnOrder), cmocka_unit_test(EveryInterfaceIsOfFourthOrder),
          cmocka_unit_test(MassMatricesKeepTheOrder), cmocka_unit_test(ExtrapolationSavesASweep))
