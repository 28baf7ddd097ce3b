/* A reaction of Cantera's YAML. */
#include "gas/read/cantera.h"

/* The keys that hold each kind's rate. */
static const struct {
  const char *type;
  RateKind    kind;
  const char *keys[5];
} kinds[] = {
    {"elementary", RATE_ARRHENIUS, {"rate-constant"}},
    {"three-body", RATE_ARRHENIUS, {"rate-constant"}},
    {"Arrhenius", RATE_ARRHENIUS, {"rate-constant"}},
    {"three-body-Arrhenius", RATE_ARRHENIUS, {"rate-constant"}},
    {"falloff", RATE_FALLOFF, {"low-P-rate-constant", "high-P-rate-constant", "Troe", "SRI"}},
    {"Lindemann", RATE_FALLOFF, {"low-P-rate-constant", "high-P-rate-constant"}},
    {"Troe", RATE_FALLOFF, {"low-P-rate-constant", "high-P-rate-constant", "Troe"}},
    {"SRI", RATE_FALLOFF, {"low-P-rate-constant", "high-P-rate-constant", "SRI"}},
    {"chemically-activated", RATE_ACTIVATED, {"low-P-rate-constant", "high-P-rate-constant", "Troe", "SRI"}},
    {"pressure-dependent-Arrhenius", RATE_PLOG, {"rate-constants"}},
    {"Chebyshev", RATE_CHEBYSHEV, {"temperature-range", "pressure-range", "data"}},
};

static PetscBool IsListed(const char key[], const char *const keys[])
{
  for (; *keys; keys++)
    if (SameText(key, *keys)) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* A rate's key that the type does not use is a fault: it would be lost. */
static PetscErrorCode ReadKind(Reader *reader, const Node *entry, RateKind *kind)
{
  static const char *const known[] = {"equation",
                                      "type",
                                      "duplicate",
                                      "orders",
                                      "efficiencies",
                                      "default-efficiency",
                                      "negative-A",
                                      "negative-orders",
                                      "nonreactant-orders",
                                      "Troe",
                                      "SRI",
                                      "id",
                                      "rate-constant",
                                      "rate-constants",
                                      "low-P-rate-constant",
                                      "high-P-rate-constant",
                                      "temperature-range",
                                      "pressure-range",
                                      "data",
                                      NULL};
  const char              *type    = NodeFindText(entry, "type", "elementary");
  size_t                   chosen  = 0;

  PetscFunctionBegin;
  while (chosen < PETSC_STATIC_ARRAY_LENGTH(kinds) && !SameText(type, kinds[chosen].type)) chosen++;
  ReadCheck(reader, !NodeFind(entry, "sticking-coefficient") && !NodeFind(entry, "coverage-dependencies"),
            "surface chemistry is not supported");
  ReadCheck(reader, chosen < PETSC_STATIC_ARRAY_LENGTH(kinds), "the reaction type '%s'%s is not supported", type,
            strstr(type, "plasma") ? " (plasma chemistry)" : "");
  ReadCheck(reader, !NodeFind(entry, "Tsang"), "Tsang's falloff function is not supported");
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(kinds); i++)
    for (const char *const *key = kinds[i].keys; *key; key++)
      ReadCheck(reader, !NodeFind(entry, *key) || IsListed(*key, kinds[chosen].keys), "'%s' does not go with the reaction type '%s'", *key,
                type);
  *kind = kinds[chosen].kind;
  PetscCall(NodeWarnOfOtherKeys(reader, entry, known));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* {A: , b: , Ea: } or [A, b, Ea] */
static PetscErrorCode ReadRate(Reader *reader, const Node *node, UnitSystem units, PetscReal order, Arrhenius *rate)
{
  static const char *const keys[] = {"A", "b", "Ea"};
  const Node              *parts[3];

  PetscFunctionBegin;
  ReadCall(reader, UnitsApply(reader, node, &units));
  reader->place = node->place;
  for (int i = 0; i < 3; i++) {
    parts[i] = node->kind == NODE_LIST && node->count == 3 ? node->items[i] : NodeFind(node, keys[i]);
    ReadCheck(reader, parts[i], "the rate has no '%s'", keys[i]);
  }
  ReadCall(reader, UnitsReadRateFactor(reader, &units, parts[0], order, &rate->A));
  ReadCall(reader, NodeToReal(reader, parts[1], &rate->b));
  PetscCall(UnitsReadActivation(reader, &units, parts[2], &rate->activation));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode RequireRate(Reader *reader, const Node *entry, const char key[], UnitSystem units, PetscReal order, Arrhenius *rate)
{
  PetscFunctionBegin;
  reader->place = entry->place;
  ReadCheck(reader, NodeFind(entry, key), "'%s' is missing", key);
  PetscCall(ReadRate(reader, NodeFind(entry, key), units, order, rate));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadBlend(Reader *reader, const Node *entry, PetscBool troe, Reaction *reaction)
{
  static const char *const keys[2][6] = {{"A", "B", "C", "D", "E", NULL}, {"A", "T3", "T1", "T2", NULL}};
  const char              *name       = troe ? "Troe" : "SRI";
  const Node              *blend      = NodeFind(entry, name);
  PetscReal                values[5]  = {0, 0, 0, 1, 0};

  PetscFunctionBegin;
  if (!blend) PetscFunctionReturn(PETSC_SUCCESS);
  ReadCall(reader, NodeExpect(reader, blend, name, NODE_MAP));
  for (PetscInt i = 0; i < blend->count; i++)
    ReadCheck(reader, IsListed(blend->keys[i]->text, keys[troe]), "'%s' has the unknown parameter '%s'", name, blend->keys[i]->text);
  for (int i = 0; keys[troe][i]; i++) {
    const Node *value = NodeFind(blend, keys[troe][i]);

    ReadCheck(reader, value || i >= 3, "'%s' has no '%s'", name, keys[troe][i]);
    if (value) ReadCall(reader, UnitsReadTemperature(reader, value, &values[i]));
  }
  PetscCall(ReactionSetBlend(reader, reaction, troe, troe ? blend->count : 5, values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadPressureRates(Reader *reader, const Node *entry, UnitSystem units, PetscReal order, Reaction *reaction)
{
  const Node *list, *pressure;

  PetscFunctionBegin;
  ReadCall(reader, NodeRequire(reader, entry, "rate-constants", NODE_LIST, &list));
  ReadCheck(reader, list->count, "'rate-constants' is empty");
  for (PetscInt i = 0; i < list->count; i++) {
    UnitSystem   own = units;
    PressureRate rate;

    ReadCall(reader, UnitsApply(reader, list->items[i], &own));
    ReadCall(reader, NodeRequire(reader, list->items[i], "P", NODE_SCALAR, &pressure));
    ReadCall(reader, UnitsReadPressure(reader, &own, pressure, &rate.pressure));
    ReadCall(reader, ReadRate(reader, list->items[i], own, order, &rate.rate));
    ReadCall(reader, ReactionAddPressureRate(reader, reaction, rate));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadChebyshev(Reader *reader, const Node *entry, UnitSystem units, PetscReal order, Chebyshev *fit)
{
  const Node *temperatures, *pressures, *data;

  PetscFunctionBegin;
  ReadCall(reader, NodeRequire(reader, entry, "temperature-range", NODE_LIST, &temperatures));
  ReadCall(reader, NodeRequire(reader, entry, "pressure-range", NODE_LIST, &pressures));
  ReadCheck(reader, temperatures->count == 2 && pressures->count == 2, "the temperature and pressure ranges must each have two values");
  for (int i = 0; i < 2; i++) {
    ReadCall(reader, UnitsReadTemperature(reader, temperatures->items[i], &fit->temperature_range[i]));
    ReadCall(reader, UnitsReadPressure(reader, &units, pressures->items[i], &fit->pressure_range[i]));
  }
  ReadCall(reader, NodeRequire(reader, entry, "data", NODE_LIST, &data));
  fit->ntemperatures = data->count;
  fit->npressures    = data->count ? data->items[0]->count : 0;
  ReadCheck(reader, fit->npressures && PetscMax(fit->ntemperatures, fit->npressures) <= MAX_DEGREE,
            "'data' must be a table of 1 to %d rows and columns", MAX_DEGREE);
  PetscCall(ArenaAllocate(reader->kept, fit->ntemperatures * fit->npressures, sizeof(PetscReal), &fit->coefficients));
  for (PetscInt i = 0; i < data->count; i++)
    ReadCall(reader, NodeToReals(reader, data->items[i], "each row", fit->npressures, fit->coefficients + i * fit->npressures));
  fit->coefficients[0] += PetscLog10Real(UnitsRateFactor(&units, order));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadRates(Reader *reader, const Node *entry, UnitSystem units, ReactionDraft *draft)
{
  Reaction       *reaction = &draft->reaction;
  const PetscReal order    = ReactionOrder(draft, &reaction->forward_orders);

  PetscFunctionBegin;
  if (reaction->kind == RATE_ARRHENIUS) PetscCall(RequireRate(reader, entry, "rate-constant", units, order, &reaction->rate));
  else if (reaction->kind == RATE_PLOG) PetscCall(ReadPressureRates(reader, entry, units, order, reaction));
  else if (reaction->kind == RATE_CHEBYSHEV) PetscCall(ReadChebyshev(reader, entry, units, order, &reaction->chebyshev));
  else {
    ReadCall(reader, RequireRate(reader, entry, "low-P-rate-constant", units, order + 1, &reaction->low));
    PetscCall(RequireRate(reader, entry, "high-P-rate-constant", units, order, &reaction->rate));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A map from species to numbers. An undeclared species is a fault, unless `skipped` is there to tell of it. */
static PetscErrorCode ReadTerms(Reader *reader, const Node *entry, const char key[], PetscBool *skipped, TermList *terms)
{
  const Node *map = NodeFind(entry, key);

  PetscFunctionBegin;
  if (!map) PetscFunctionReturn(PETSC_SUCCESS);
  ReadCall(reader, NodeExpect(reader, map, key, NODE_MAP));
  for (PetscInt i = 0; i < map->count; i++) {
    PetscInt  k;
    PetscReal value;

    ReadCall(reader, NodeToReal(reader, map->items[i], &value));
    if (skipped && NameTableFind(&reader->result->species, map->keys[i]->text) == NAME_UNKNOWN) *skipped = PETSC_TRUE;
    else {
      ReadCall(reader, ReaderFindSpecies(reader, map->keys[i]->text, &k));
      PetscCall(TermsAppend(reader, terms, k, value));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadEfficiencies(Reader *reader, const Node *entry, PetscBool skip, ReactionDraft *draft)
{
  const PetscBool has_m  = draft->form != COLLIDER_NONE && draft->collider < 0;
  PetscReal       others = has_m;

  PetscFunctionBegin;
  ReadCall(reader, ReadTerms(reader, entry, "efficiencies", skip ? &skip : NULL, &draft->reaction.efficiencies));
  ReadCall(reader, NodeOptionalReal(reader, entry, "default-efficiency", &others));
  ReadCheck(reader, others >= 0, "'default-efficiency' is negative");
  if (has_m) draft->reaction.default_efficiency = others;
  else ReadCheck(reader, others == 0, "'default-efficiency' is given, but the equation has no M");
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the name stands as a word on both sides, as a collider does. */
static PetscBool IsOnBothSides(const char equation[], const char name[])
{
  const size_t length = strlen(name);
  int          count  = 0;

  for (const char *c = equation; (c = strstr(c, name)); c += length)
    count += (c == equation || IsOneOf(c[-1], " +")) && (!c[length] || IsOneOf(c[length], " )"));
  return count >= 2;
}

PetscErrorCode CanteraReadReaction(Reader *reader, const Node *entry, UnitSystem units, Undeclared undeclared)
{
  const Node   *equation;
  ReactionDraft draft;
  Reaction     *reaction              = &draft.reaction;
  char          missing[MAX_NAME + 1] = "";
  PetscBool     skipped               = PETSC_FALSE;

  PetscFunctionBegin;
  ReaderBeginEntry(reader, entry->place);
  ReadCall(reader, NodeRequire(reader, entry, "equation", NODE_SCALAR, &equation));
  ReadCall(reader, ReactionParseEquation(reader, &draft, equation->text, missing));
  if (missing[0]) {
    if (!undeclared.skip_species && !(undeclared.skip_third_bodies && IsOnBothSides(equation->text, missing)))
      ReaderFaultUndeclared(reader, missing);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  ReadCall(reader, ReadKind(reader, entry, &reaction->kind));
  ReadCall(reader, UnitsApply(reader, entry, &units));
  ReadCall(reader, NodeOptionalBool(reader, entry, "duplicate", &draft.duplicate));
  ReadCall(reader, ReadTerms(reader, entry, "orders", undeclared.skip_species ? &skipped : NULL, &reaction->forward_orders));
  if (skipped) PetscFunctionReturn(PETSC_SUCCESS);
  ReadCheck(reader, !reaction->reversible || !NodeFind(entry, "orders") || !NodeFind(entry, "orders")->count,
            "'orders' on a reversible reaction is ambiguous: write two irreversible reactions");
  ReadCall(reader, ReadEfficiencies(reader, entry, undeclared.skip_species || undeclared.skip_third_bodies, &draft));
  ReadCall(reader, ReadBlend(reader, entry, PETSC_TRUE, reaction));
  ReadCall(reader, ReadBlend(reader, entry, PETSC_FALSE, reaction));
  reader->place = draft.place;
  ReadCall(reader, ReactionSettleForm(reader, &draft));
  ReadCall(reader, ReadRates(reader, entry, units, &draft));
  PetscCall(ReaderAddReaction(reader, &draft));
  PetscFunctionReturn(PETSC_SUCCESS);
}
