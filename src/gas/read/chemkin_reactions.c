/* CHEMKIN's REACTIONS section: a line with the equation and A, b, E, then items of the form KEYWORD/numbers/. */
#include "gas/read/chemkin.h"

typedef struct {
  PetscReal kelvins; /* of activation temperature, in a unit of energy */
  PetscReal volume;  /* m^3/kmol in the unit of 1/concentration */
} Units;

/* A reaction in the file's units. */
typedef struct {
  ReactionDraft draft;
  Units         units;
  Arrhenius     limit; /* LOW or HIGH */
  PetscBool     has_reverse, has_reverse_orders;
  PetscInt      ncoefficients; /* of CHEB, with the two sizes */
  PetscReal    *coefficients;
} Record;

/* Each unit is known by its start, as in CHEMKIN; a longer one must go on as it should. */
static PetscBool SetUnit(const char word[], size_t length, Units *units)
{
  static const struct {
    const char *name;
    size_t      least;
    Units       value;
  } known[] = {
      {"CAL/MOLES", 3, {1e3 * CALORIE / GAS_CONSTANT, 0}},
      {"CALORIES/MOLES", 8, {1e3 * CALORIE / GAS_CONSTANT, 0}},
      {"KCAL/MOLES", 4, {1e6 * CALORIE / GAS_CONSTANT, 0}},
      {"JOULES/MOLES", 4, {1e3 / GAS_CONSTANT, 0}},
      {"JOULE/MOLES", 6, {1e3 / GAS_CONSTANT, 0}},
      {"J/MOLES", 5, {1e3 / GAS_CONSTANT, 0}},
      {"KJOULES/MOLES", 4, {1e6 / GAS_CONSTANT, 0}},
      {"KJOULE/MOLES", 7, {1e6 / GAS_CONSTANT, 0}},
      {"KJ/MOLES", 6, {1e6 / GAS_CONSTANT, 0}},
      {"KELVINS", 4, {1, 0}},
      {"EVOLTS", 2, {ELECTRON_CHARGE * AVOGADRO / GAS_CONSTANT, 0}},
      {"MOLES", 3, {0, 1e-3}},
      {"MOLECULES", 5, {0, 1e-6 * AVOGADRO}},
  };

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(known); i++) {
    if (length < known[i].least || strncasecmp(word, known[i].name, length) != 0) continue;
    if (known[i].value.kelvins > 0) units->kelvins = known[i].value.kelvins;
    else units->volume = known[i].value.volume;
    return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

/* Gives the first word that is no unit, if any. MAXSP only sizes CHEMKIN's arrays. */
static const char *SetUnits(const char text[], Units *units)
{
  for (size_t length; *(text += strspn(text, " \t,")); text += length) {
    length = strcspn(text, " \t,");
    if (!SetUnit(text, length, units) && strncasecmp(text, "MAXSP=", 6) != 0) return text;
  }
  return NULL;
}

static const char *SetSectionUnits(const char heading[], Units *units)
{
  const char *keyword = SkipBlanks(heading);

  *units = (Units){0, 0};
  (void)SetUnits("CAL/MOLE MOLES", units);
  return SetUnits(keyword + strcspn(keyword, " \t"), units);
}

PetscBool ChemkinIsReactionsLine(const char text[])
{
  Units units;

  return !SetSectionUnits(text, &units);
}

static const char *PreviousWord(const char text[], const char *position)
{
  while (position > text && IsBlank(position[-1])) position--;
  while (position > text && !IsBlank(position[-1])) position--;
  return position;
}

/* Where the three numbers that end a reaction's line start; NULL if it does not end so. They make at most six words. */
static const char *FindRate(const char text[], Arrhenius *rate)
{
  const char *start = text + strlen(text), *rest;
  PetscReal   v[3];

  for (int words = 0; words < 6 && (start = PreviousWord(text, start)) > text; words++) {
    const char *end_of_previous = ScanNumber(PreviousWord(text, start), v);

    /* The 01 of "1.0E 01" starts no number. */
    if ((end_of_previous && end_of_previous > start) || ScanNumbers(start, 3, v, &rest) < 3 || *rest) continue;
    *rate = (Arrhenius){v[0], v[1], v[2]};
    return start;
  }
  return NULL;
}

PetscBool ChemkinLooksLikeReaction(const char text[])
{
  Arrhenius rate;
  size_t    length;

  return FindArrow(text, &length) && FindRate(text, &rate);
}

/* An item may hold '=' too, in a species' name, but then has a slash after its first word or before the '='. */
static PetscBool StartsReaction(const char text[])
{
  size_t      length;
  const char *arrow = FindArrow(text, &length), *slash = strchr(text, '/'), *word = SkipBlanks(text);

  return arrow && (!slash || (arrow < slash && *SkipBlanks(word + strcspn(word, " \t/")) != '/') || ChemkinLooksLikeReaction(text));
}

/* "0,5 100" could be two numbers or three. In "0.5,100 200" the comma cannot be a decimal mark. */
static PetscBool MayHaveDecimalComma(const char text[])
{
  PetscBool tight = PETSC_FALSE, spaced = PETSC_FALSE;

  for (const char *c = text; *c; c++) {
    if (c == text || IsBlank(c[-1])) {
      const char *digits = c + IsOneOf(*c, "+-"), *comma = digits + strspn(digits, "0123456789");

      tight = tight || (comma > digits && *comma == ',' && IsDigit(comma[1]) && comma[1 + strspn(comma + 1, "0123456789")] != '.');
    }
    spaced = spaced || (IsOneOf(*c, "0123456789.") && IsBlank(c[1]) && IsOneOf(*SkipBlanks(c + 1), "+-.0123456789"));
  }
  return tight && spaced;
}

static PetscErrorCode ReadValues(Reader *reader, const char keyword[], const char text[], PetscInt least, PetscInt most, PetscReal values[],
                                 PetscInt *count)
{
  const char    *rest;
  const PetscInt found = ScanNumbers(text, most, values, &rest);

  PetscFunctionBegin;
  ReadCheck(reader, !MayHaveDecimalComma(text), "the commas in %s are ambiguous: write decimal points", keyword);
  ReadCheck(reader, !*rest || found == most, "cannot read '%s' as a number of %s", rest, keyword);
  ReadCheck(reader, !*rest && found >= least, "%s has too %s numbers: it takes %s%" PetscInt_FMT, keyword, *rest ? "many" : "few",
            least == most ? ""
            : *rest       ? "at most "
                          : "at least ",
            *rest ? most : least);
  if (count) *count = found;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SetKind(Reader *reader, Reaction *reaction, RateKind kind)
{
  PetscFunctionBegin;
  ReadCheck(reader, reaction->kind == RATE_ARRHENIUS || (reaction->kind == kind && kind >= RATE_PLOG),
            "the reaction has more than one of LOW, HIGH, PLOG and CHEB");
  reaction->kind = kind;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadRate(Reader *reader, const char keyword[], const char text[], Arrhenius *rate)
{
  PetscReal v[3];

  PetscFunctionBegin;
  ReadCall(reader, ReadValues(reader, keyword, text, 3, 3, v, NULL));
  *rate = (Arrhenius){v[0], v[1], v[2]};
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadLimitRate(Reader *reader, Record *record, const char keyword[], char text[])
{
  PetscFunctionBegin;
  ReadCall(reader, SetKind(reader, &record->draft.reaction, SameWord(keyword, "LOW") ? RATE_FALLOFF : RATE_ACTIVATED));
  PetscCall(ReadRate(reader, keyword, text, &record->limit));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadReverse(Reader *reader, Record *record, const char keyword[], char text[])
{
  PetscFunctionBegin;
  ReadCheck(reader, !record->has_reverse, "the reaction has REV twice");
  record->has_reverse = PETSC_TRUE;
  PetscCall(ReadRate(reader, keyword, text, &record->draft.reaction.reverse));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadBlend(Reader *reader, Record *record, const char keyword[], char text[])
{
  const PetscBool troe = SameWord(keyword, "TROE");
  PetscReal       v[5];
  PetscInt        count = 0;

  PetscFunctionBegin;
  ReadCall(reader, ReadValues(reader, keyword, text, 3, troe ? 4 : 5, v, &count));
  PetscCall(ReactionSetBlend(reader, &record->draft.reaction, troe, count, v));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadPressureRate(Reader *reader, Record *record, const char keyword[], char text[])
{
  PetscReal v[4];

  PetscFunctionBegin;
  ReadCall(reader, SetKind(reader, &record->draft.reaction, RATE_PLOG));
  ReadCall(reader, ReadValues(reader, keyword, text, 4, 4, v, NULL));
  PetscCall(ReactionAddPressureRate(reader, &record->draft.reaction, (PressureRate){v[0] * ATMOSPHERE, {v[1], v[2], v[3]}}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadChebyshev(Reader *reader, Record *record, const char keyword[], char text[])
{
  Chebyshev *fit = &record->draft.reaction.chebyshev;
  PetscReal  v[MAX_DEGREE * MAX_DEGREE + 2];
  PetscInt   count = 0;

  PetscFunctionBegin;
  ReadCall(reader, SetKind(reader, &record->draft.reaction, RATE_CHEBYSHEV));
  if (SameWord(keyword, "TCHEB")) PetscCall(ReadValues(reader, keyword, text, 2, 2, fit->temperature_range, NULL));
  else if (SameWord(keyword, "PCHEB")) PetscCall(ReadValues(reader, keyword, text, 2, 2, fit->pressure_range, NULL));
  else PetscCall(ReadValues(reader, keyword, text, 1, PETSC_STATIC_ARRAY_LENGTH(v), v, &count));
  for (PetscInt i = 0; i < count; i++) {
    PetscCall(ArenaExtend(&reader->scratch, record->ncoefficients, sizeof(PetscReal), &record->coefficients));
    record->coefficients[record->ncoefficients++] = v[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadOrder(Reader *reader, Record *record, const char keyword[], char text[])
{
  Reaction       *reaction = &record->draft.reaction;
  const PetscBool forward  = SameWord(keyword, "FORD");
  const char     *name     = NextWord(&text);
  PetscInt        k;
  PetscReal       order;

  PetscFunctionBegin;
  ReadCheck(reader, name, "%s takes a species and its order", keyword);
  ReadCall(reader, ReaderFindSpecies(reader, name, &k));
  ReadCall(reader, ReadValues(reader, keyword, text, 1, 1, &order, NULL));
  PetscCall(TermsAppend(reader, forward ? &reaction->forward_orders : &reaction->reverse_orders, k, order));
  record->has_reverse_orders = record->has_reverse_orders || !forward;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadUnits(Reader *reader, Record *record, const char keyword[], char text[])
{
  const char *unknown = SetUnits(text, &record->units);

  PetscFunctionBegin;
  ReadCheck(reader, !unknown, "unknown unit '%s' in %s", unknown, keyword);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char *UnsupportedFeature(const char keyword[])
{
  static const char *const features[][2] = {
      {"LT", "a Landau-Teller rate"},
      {"RLT", "a Landau-Teller rate"},
      {"JAN", "a plasma rate fit"},
      {"FIT1", "a plasma rate fit"},
      {"TDEP", "plasma chemistry"},
      {"EXCI", "plasma chemistry"},
      {"MOME", "plasma chemistry"},
      {"XSMI", "plasma chemistry"},
      {"STICK", "surface chemistry"},
      {"COV", "surface chemistry"},
      {"BOHM", "surface chemistry"},
      {"LANG", "surface chemistry"},
      {"MWON", "surface chemistry"},
      {"MWOFF", "surface chemistry"},
      {"LOWMX", "a mixture rule"},
      {"TROEMX", "a mixture rule"},
      {"LOWSP", "a mixture rule"},
      {"TROESP", "a mixture rule"},
      {"USRPROG", "a rate from the author's own subroutine"},
      {"USRPROD", "a rate from the author's own subroutine"},
  };

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(features); i++)
    if (SameWord(keyword, features[i][0])) return features[i][1];
  return NULL;
}

/* `text` is what stands between the slashes, or NULL. A name that is no keyword is a collider's. */
static PetscErrorCode ReadItem(Reader *reader, Record *record, const char name[], char text[])
{
  static const struct {
    const char *keyword;
    PetscErrorCode (*read)(Reader *, Record *, const char[], char[]);
  } items[]   = {{"LOW", ReadLimitRate},   {"HIGH", ReadLimitRate},    {"TROE", ReadBlend},     {"SRI", ReadBlend},
                 {"REV", ReadReverse},     {"PLOG", ReadPressureRate}, {"CHEB", ReadChebyshev}, {"TCHEB", ReadChebyshev},
                 {"PCHEB", ReadChebyshev}, {"FORD", ReadOrder},        {"RORD", ReadOrder},     {"UNITS", ReadUnits}};
  PetscInt  k = NameTableFind(&reader->result->species, name);
  PetscReal efficiency;

  PetscFunctionBegin;
  if (!text && strncasecmp(name, "DUP", 3) == 0) {
    record->draft.duplicate = PETSC_TRUE;
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(items); i++) {
    if (!SameWord(name, items[i].keyword)) continue;
    ReadCheck(reader, text, "%s needs its values between slashes", items[i].keyword);
    PetscCall(items[i].read(reader, record, items[i].keyword, text));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  ReadCheck(reader, k >= 0 || !UnsupportedFeature(name), "%s (%s) is not supported", name, UnsupportedFeature(name));
  ReadCheck(reader, text, "'%s' is neither a reaction, a keyword nor an efficiency such as H2O/6.0/", name);
  ReadCheck(reader, k >= 0 || !strpbrk(TextTrim(text), " \t"), "unknown keyword '%s'", name);
  ReadCall(reader, ReaderFindSpecies(reader, name, &k));
  ReadCall(reader, ReadValues(reader, name, text, 1, 1, &efficiency, NULL));
  PetscCall(TermsAppend(reader, &record->draft.reaction.efficiencies, k, efficiency));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A line's last slash may be missing, and spare ones may stand between the items. */
static PetscErrorCode ReadItems(Reader *reader, Record *record, char *next)
{
  PetscFunctionBegin;
  for (char *name; *(name = next + strspn(next, " \t,/"));) {
    char *end = name + strcspn(name, " \t/"), *text = NULL;

    next = SkipBlanks(end);
    if (*next == '/') {
      text = next + 1;
      next = text + strcspn(text, "/");
      if (strncasecmp(name, "UNITS", 5) == 0 && strncasecmp(next, "/MOL", 4) == 0) next += 1 + strcspn(next + 1, "/");
      if (*next) *next++ = '\0';
    }
    *end = '\0';
    ReadCall(reader, ReadItem(reader, record, name, text));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Arrhenius InSI(Arrhenius rate, Units units, PetscReal order)
{
  return (Arrhenius){rate.A * PetscPowReal(units.volume, order - 1), rate.b, rate.activation * units.kelvins};
}

static PetscErrorCode FinishChebyshev(Reader *reader, Record *record, PetscReal order)
{
  Chebyshev       *fit   = &record->draft.reaction.chebyshev;
  const PetscReal *v     = record->coefficients;
  const PetscInt   count = record->ncoefficients - 2;

  PetscFunctionBegin;
  ReadCheck(reader, count > 0 && v[0] >= 1 && v[0] <= MAX_DEGREE && v[1] >= 1 && v[1] <= MAX_DEGREE,
            "CHEB must start with its two sizes, each from 1 to %d", MAX_DEGREE);
  fit->ntemperatures = (PetscInt)v[0];
  fit->npressures    = (PetscInt)v[1];
  ReadCheck(reader, count == fit->ntemperatures * fit->npressures, "CHEB needs %g by %g coefficients, but has %" PetscInt_FMT, v[0], v[1],
            count);
  PetscCall(ArenaCopy(reader->kept, v + 2, count, sizeof(*v), &fit->coefficients));
  fit->coefficients[0] += (order - 1) * PetscLog10Real(record->units.volume);
  for (int i = 0; i < 2; i++) fit->pressure_range[i] *= ATMOSPHERE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FinishReverse(Reader *reader, Record *record)
{
  Reaction *reaction = &record->draft.reaction;

  PetscFunctionBegin;
  if (record->has_reverse && reaction->reverse.A != 0) {
    ReadCheck(reader, reaction->kind == RATE_ARRHENIUS,
              "REV on a pressure-dependent reaction is ambiguous: write two irreversible reactions");
    if (!reaction->reversible) PetscCall(ReaderWarn(reader, "the arrow is irreversible, but REV gives a reverse rate, which is used"));
    reaction->reversible = reaction->explicit_reverse = PETSC_TRUE;
    reaction->reverse = InSI(reaction->reverse, record->units, ReactionOrder(&record->draft, &reaction->reverse_orders));
  } else if (record->has_reverse) {
    reaction->reversible = PETSC_FALSE;
    reaction->reverse    = (Arrhenius){0, 0, 0};
  } else if (reaction->reversible) {
    /* CHEMKIN divides by Kc in mol/cm^3. If the orders do not differ as the coefficients do, that unit does not cancel. */
    const PetscReal excess = (TermsSum(&reaction->reverse_orders) - TermsSum(&reaction->products)) -
                             (TermsSum(&reaction->forward_orders) - TermsSum(&reaction->reactants));

    if (PetscAbsReal(excess) < 1e-12) PetscFunctionReturn(PETSC_SUCCESS);
    reaction->reverse_shift = excess * PetscLogReal(1e-3);
    PetscCall(ReaderWarn(reader, "with these orders the reaction does not rest at equilibrium; its reverse rate is kf/Kc in mol and cm"));
  } else ReadCheck(reader, !record->has_reverse_orders, "RORD is given, but the reaction is irreversible");
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Finish(Reader *reader, Record *record)
{
  Reaction       *reaction = &record->draft.reaction;
  const Arrhenius first    = reaction->rate;
  PetscReal       order;

  PetscFunctionBegin;
  reader->place = record->draft.place;
  ReadCall(reader, ReactionSettleForm(reader, &record->draft));
  order          = ReactionOrder(&record->draft, &reaction->forward_orders);
  reaction->rate = (Arrhenius){0, 0, 0};
  if (reaction->kind < RATE_PLOG) reaction->rate = InSI(reaction->kind == RATE_ACTIVATED ? record->limit : first, record->units, order);
  if (record->draft.form == COLLIDER_BRACKETED)
    reaction->low = InSI(reaction->kind == RATE_ACTIVATED ? first : record->limit, record->units, order + 1);
  for (PetscInt i = 0; i < reaction->npressure_rates; i++)
    reaction->pressure_rates[i].rate = InSI(reaction->pressure_rates[i].rate, record->units, order);
  if (reaction->kind == RATE_CHEBYSHEV) ReadCall(reader, FinishChebyshev(reader, record, order));
  else reaction->chebyshev = (Chebyshev){0};
  ReadCall(reader, FinishReverse(reader, record));
  PetscCall(ReaderAddReaction(reader, &record->draft));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* CHEMKIN ignores the blanks in an equation, so "< = >" is an arrow too. */
static void CloseUpArrows(char text[])
{
  for (char *sign = text; (sign = strchr(sign, '=')); sign++) {
    char *before = sign, *after = SkipBlanks(sign + 1);

    while (before > text && IsBlank(before[-1])) before--;
    if (before > text && before[-1] == '<') {
      before[-1] = ' ';
      sign[-1]   = '<';
    }
    if (*after == '>') {
      *after  = ' ';
      sign[1] = '>';
    }
  }
}

static PetscErrorCode ReadReaction(Reader *reader, Lines lines, Units units)
{
  Record      record = {.units = units};
  char       *text   = lines.first->text;
  Arrhenius   rate;
  const char *numbers = FindRate(text, &rate);

  PetscFunctionBegin;
  ReadCheck(reader, StartsReaction(text), "a reaction, with =, <=> or =>, should stand here");
  ReadCheck(reader, numbers, "a reaction's line must end with three numbers: A, b and E");
  ReadCheck(reader, !MayHaveDecimalComma(numbers), "the commas in the rate are ambiguous: write decimal points");
  text[numbers - text] = '\0';
  CloseUpArrows(text);
  ReadCall(reader, ReactionParseEquation(reader, &record.draft, text, NULL));
  record.draft.reaction.rate      = rate;
  record.draft.reaction.chebyshev = (Chebyshev){.temperature_range = {300, 2500}, .pressure_range = {0.001, 100}};
  for (const Line *line = lines.first + 1; line < lines.end; line++) {
    reader->place = line->place;
    ReadCall(reader, ReadItems(reader, &record, line->text));
  }
  PetscCall(Finish(reader, &record));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A line that ends in '&' goes on in the next. The lines lie in order in one buffer, so there is room to join them. */
static void JoinContinuedLines(Lines *lines)
{
  Line *kept = lines->first;

  for (Line *line = lines->first; line < lines->end; kept++) {
    char *end = line->text + strlen(line->text);

    for (*kept = *line++; end[-1] == '&' && line < lines->end; line++) {
      const size_t length = strlen(line->text);

      end[-1] = ' ';
      end     = (char *)memmove(end, line->text, length + 1) + length;
    }
  }
  lines->end = kept;
}

PetscErrorCode ChemkinReadReactions(Reader *reader, Lines lines)
{
  Units       units;
  const char *unknown = SetSectionUnits(lines.first->text, &units);
  char        word[32];

  PetscFunctionBegin;
  ReaderBeginEntry(reader, lines.first++->place);
  if (unknown) (void)snprintf(word, sizeof(word), "%.*s", (int)strcspn(unknown, " \t"), unknown);
  ReadCheck(reader, !unknown || !UnsupportedFeature(word), "%s (%s) is not supported", word, UnsupportedFeature(word));
  ReadCheck(reader, !unknown,
            "unknown unit '%s': choose from CAL/MOLE, KCAL/MOLE, JOULES/MOLE, KJOULES/MOLE, KELVINS, EVOLTS, MOLES, MOLECULES", word);
  JoinContinuedLines(&lines);
  while (lines.first < lines.end && !SetUnits(lines.first->text, &units)) lines.first++;
  for (Line *first = lines.first, *end; first < lines.end && !reader->stopped; first = end) {
    for (end = first + 1; end < lines.end && !StartsReaction(end->text);) end++;
    ReaderBeginEntry(reader, first->place);
    PetscCall(ReadReaction(reader, (Lines){first, end}, units));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
