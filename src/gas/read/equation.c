/* A reaction's equation, in either format. Blanks are optional and names may hold + ( ) = or start with a digit, so the
   declared names decide where a term ends: the longest that fits wins. */
#include "gas/read/reader.h"

#define MAX_ARROWS 16

typedef struct {
  TermList     terms;
  ColliderForm form;
  PetscInt     collider;
  PetscBool    photon;
} Side;

/* Why a side did not parse: the cause, or else the name that is not declared. */
typedef struct {
  const char *cause;
  char        name[MAX_NAME + 1];
} Complaint;

const char *FindArrow(const char text[], size_t *length)
{
  for (const char *c = text; (c = strpbrk(c, "=>")); c++) {
    const char *first = *c == '=' ? c : c > text && c[-1] == '-' ? c - 1 : NULL, *last = *c == '=' && c[1] == '>' ? c + 1 : c;

    if (!first) continue;
    if (first > text && first[-1] == '<') first--;
    *length = (size_t)(last + 1 - first);
    return first;
  }
  return NULL;
}

/* Copies a name without its blanks; false if it had to be cut. */
static PetscBool Squeeze(const char *start, const char *end, char name[MAX_NAME + 1])
{
  size_t length = 0;

  for (; start < end && length < MAX_NAME; start++)
    if (!IsBlank(*start)) name[length++] = *start;
  name[length] = '\0';
  return SkipBlanks(start) >= end;
}

/* The longest declared name that starts here and is followed by a plus or by the end. */
static PetscInt MatchSpecies(const Reader *reader, const char *start, const char **rest)
{
  PetscInt found = NAME_UNKNOWN;
  char     name[MAX_NAME + 1];

  for (const char *end = start; *end;) {
    PetscInt k;

    end += 1 + strcspn(end + 1, "+");
    if (!Squeeze(start, end, name)) break;
    if ((k = NameTableFind(&reader->result->species, name)) < 0) continue;
    found = k;
    *rest = end;
  }
  return found;
}

/* A number that a blank sets off is a coefficient. Otherwise the coefficient is the fewest digits that leave a name. */
static PetscInt MatchTerm(const Reader *reader, const char **start, PetscReal *coefficient, const char **rest)
{
  const size_t word = strcspn(*start, " \t"), digits = strspn(*start, "0123456789.");
  const char  *after = SkipBlanks(*start + word);
  PetscInt     k;

  if (*after && *after != '+' && TextToReal(*start, word, coefficient)) {
    *start = after;
    return MatchSpecies(reader, after, rest);
  }
  *coefficient = 1;
  for (size_t taken = 0; taken <= (digits ? PetscMin(strspn(*start, "0123456789.Ee+-"), 32) : 0); taken++) {
    if (taken && !TextToReal(*start, taken, coefficient)) continue;
    if ((k = MatchSpecies(reader, *start + taken, rest)) >= 0) return k;
  }
  if (IsLetter((*start)[digits]) && TextToReal(*start, digits, coefficient)) *start += digits;
  return NAME_UNKNOWN;
}

/* The bracket that ends "(+name": the last that leaves M or a declared name, since a name may hold brackets too. */
static char *MatchCollider(const Reader *reader, char start[], PetscInt *collider)
{
  char name[MAX_NAME + 1], *found = NULL;

  for (char *close = start; (close = strchr(close, ')')) && Squeeze(start, close, name); close++) {
    const PetscInt k = SameWord(name, "M") ? NAME_UNKNOWN : NameTableFind(&reader->result->species, name);

    if (k < 0 && !SameWord(name, "M")) continue;
    *collider = k;
    found     = close;
  }
  return found;
}

/* Blanks out (+M) or (+AR). */
static PetscBool TakeBracketedCollider(const Reader *reader, char text[], Side *side, Complaint *complaint)
{
  for (char *open = text; (open = strchr(open, '(')); open++) {
    char *plus = SkipBlanks(open + 1), *close;

    if (*plus != '+' || *SkipBlanks(plus + 1) == ')') continue;
    if (side->form != COLLIDER_NONE) complaint->cause = "a side of the equation has two third bodies";
    else if (!strchr(plus, ')')) complaint->cause = "'(+' has no closing bracket";
    if (complaint->cause) return PETSC_FALSE;
    if (!(close = MatchCollider(reader, plus + 1, &side->collider))) {
      (void)Squeeze(plus + 1, strrchr(plus, ')'), complaint->name);
      return PETSC_FALSE;
    }
    side->form = COLLIDER_BRACKETED;
    memset(open, ' ', (size_t)(close + 1 - open));
  }
  return PETSC_TRUE;
}

/* What is no species may be M or a photon. */
static PetscBool TakeOtherTerm(const char *start, const char *end, PetscReal coefficient, Side *side, Complaint *complaint)
{
  (void)Squeeze(start, end, complaint->name);
  if (SameWord(complaint->name, "HV")) side->photon = PETSC_TRUE;
  else if (!complaint->name[0]) complaint->cause = "the equation has an empty term";
  else if (!SameWord(complaint->name, "M")) return PETSC_FALSE;
  else if (side->form != COLLIDER_NONE || coefficient != 1) complaint->cause = "a side of the equation has two third bodies";
  else side->form = COLLIDER_PLUS_M;
  return !complaint->cause;
}

static PetscErrorCode ParseSide(Reader *reader, const char source[], size_t length, Side *side, Complaint *complaint, PetscBool *parsed)
{
  char text[MAX_EQUATION + 1];

  PetscFunctionBegin;
  memcpy(text, source, length);
  text[length] = '\0';
  *side        = (Side){.collider = NAME_UNKNOWN};
  *parsed      = TakeBracketedCollider(reader, text, side, complaint);
  for (const char *next = text; *parsed; next++) {
    const char    *start = SkipBlanks(next);
    PetscReal      coefficient;
    const PetscInt k = MatchTerm(reader, &start, &coefficient, &next);

    if (k < 0) {
      next    = start + strcspn(start, "+");
      *parsed = TakeOtherTerm(start, next, coefficient, side, complaint);
    } else if (coefficient < 0) complaint->cause = "the equation has a negative coefficient";
    else if (SameWord(reader->species[k].species.name, "M")) complaint->cause = "M is ambiguous: it is also declared as a species";
    else if (coefficient > 0) PetscCall(TermsAppend(reader, &side->terms, k, coefficient));
    if (complaint->cause) *parsed = PETSC_FALSE;
    if (!*next) break;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static char *WriteSide(const Reader *reader, const Side *side, char *end)
{
  for (PetscInt i = 0; i < side->terms.count; i++) {
    const Term term = side->terms.terms[i];

    if (i) end = stpcpy(end, " + ");
    if (term.value != 1) end += sprintf(end, "%.10g ", term.value);
    end = stpcpy(end, reader->species[term.species].species.name);
  }
  if (side->form == COLLIDER_PLUS_M) end = stpcpy(end, " + M");
  if (side->form == COLLIDER_BRACKETED)
    end += sprintf(end, " (+%s)", side->collider < 0 ? "M" : reader->species[side->collider].species.name);
  return end;
}

/* The terms in the file's order, but in one spelling. */
static PetscErrorCode WriteEquation(Reader *reader, Reaction *reaction, const Side sides[2])
{
  char *text, *end;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1((sides[0].terms.count + sides[1].terms.count + 2) * (MAX_NAME + 32), &text));
  end = stpcpy(WriteSide(reader, &sides[0], text), reaction->reversible ? " <=> " : " => ");
  end = WriteSide(reader, &sides[1], end);
  PetscCall(ArenaCopyString(reader->kept, text, (size_t)(end - text), &reaction->equation));
  PetscCall(PetscFree(text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode JoinSides(Reader *reader, ReactionDraft *draft, const Side sides[2], const char arrow[], size_t length)
{
  Reaction *reaction = &draft->reaction;

  PetscFunctionBegin;
  ReadCheck(reader, arrow[0] != '<' || length == 3, "'<=' is no arrow: write =, <=> or =>");
  ReadCheck(reader, sides[0].form == sides[1].form && sides[0].collider == sides[1].collider,
            "the two sides of the equation have different third bodies");
  ReadCheck(reader, sides[0].terms.count && sides[1].terms.count, "a side of the equation has no species");
  ReadCheck(reader, !sides[0].photon, "a photon as a reactant (photolysis) is not supported");
  draft->form          = sides[0].form;
  draft->collider      = sides[0].collider;
  reaction->reactants  = sides[0].terms;
  reaction->products   = sides[1].terms;
  reaction->reversible = length != 2;
  if (sides[1].photon && reaction->reversible) {
    reaction->reversible = PETSC_FALSE;
    PetscCall(ReaderWarn(reader, "a reaction that emits a photon is taken as irreversible"));
  }
  PetscCall(WriteEquation(reader, reaction, sides));
  PetscCall(TermsSort(reader, &reaction->reactants, PETSC_TRUE));
  PetscCall(TermsSort(reader, &reaction->products, PETSC_TRUE));
  for (PetscInt i = 0; i < reaction->reactants.count; i++)
    PetscCall(TermsAppend(reader, &reaction->forward_orders, reaction->reactants.terms[i].species, reaction->reactants.terms[i].value));
  for (PetscInt i = 0; i < reaction->products.count; i++)
    PetscCall(TermsAppend(reader, &reaction->reverse_orders, reaction->products.terms[i].species, reaction->products.terms[i].value));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Since a name may hold '=', each arrow is tried in turn; the complaint is that of the longest, which is likeliest. */
PetscErrorCode ReactionParseEquation(Reader *reader, ReactionDraft *draft, const char equation[], char missing[MAX_NAME + 1])
{
  Complaint   best  = {"the equation has no =, <=> or =>", ""};
  const char *arrow = equation;
  size_t      length, longest = 0;

  PetscFunctionBegin;
  *draft = (ReactionDraft){.place = reader->place, .factor = 1, .reaction.default_efficiency = 1};
  ReadCheck(reader, strlen(equation) <= MAX_EQUATION, "the equation is longer than the limit of %d characters", MAX_EQUATION);
  for (int tried = 0; tried < MAX_ARROWS && (arrow = FindArrow(arrow, &length)); tried++, arrow += length) {
    Complaint complaint = {NULL, ""};
    Side      sides[2];
    PetscBool parsed;

    PetscCall(ParseSide(reader, equation, (size_t)(arrow - equation), &sides[0], &complaint, &parsed));
    if (parsed) PetscCall(ParseSide(reader, arrow + length, strlen(arrow + length), &sides[1], &complaint, &parsed));
    if (parsed) {
      PetscCall(JoinSides(reader, draft, sides, arrow, length));
      PetscFunctionReturn(PETSC_SUCCESS);
    }
    if (length > longest) best = complaint;
    longest = PetscMax(longest, length);
  }
  if (best.cause) ReaderFault(reader, "%s", best.cause);
  else if (missing) memcpy(missing, best.name, sizeof(best.name));
  else ReaderFaultUndeclared(reader, best.name);
  PetscFunctionReturn(PETSC_SUCCESS);
}
