/* Checks of the reactions against the species and against each other. */
#include "gas/read/reader.h"

/* Lumped mechanisms round their coefficients. This is what Cantera lets pass, relative to the atoms on both sides. */
#define BALANCE_TOLERANCE 1e-4

static PetscBool CountAtoms(const Reader *reader, const TermList *side, PetscReal atoms[])
{
  for (PetscInt e = 0; e < reader->elements.count; e++) atoms[e] = 0;
  for (PetscInt i = 0; i < side->count; i++) {
    const SpeciesDraft *species = &reader->species[side->terms[i].species];

    if (!species->has_thermo) return PETSC_FALSE;
    for (PetscInt j = 0; j < species->composition.count; j++)
      atoms[species->composition.terms[j].species] += side->terms[i].value * species->composition.terms[j].value;
  }
  return PETSC_TRUE;
}

static PetscErrorCode CheckBalance(Reader *reader, const Reaction *reaction)
{
  PetscReal left[MAX_ELEMENTS], right[MAX_ELEMENTS], worst = 0;
  char      list[256] = "";

  PetscFunctionBegin;
  if (!CountAtoms(reader, &reaction->reactants, left) || !CountAtoms(reader, &reaction->products, right))
    PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt e = 0; e < reader->elements.count; e++) {
    const PetscReal error = left[e] == right[e] ? 0 : fabs(left[e] - right[e]) / (fabs(left[e]) + fabs(right[e]));
    const size_t    used  = strlen(list);

    if (error < 1e-12) continue;
    worst = PetscMax(worst, error);
    (void)snprintf(list + used, sizeof(list) - used, "%s%.10g %s on the left and %.10g on the right", used ? "; " : "", left[e],
                   reader->elements.names[e], right[e]);
  }
  ReadCheck(reader, worst <= BALANCE_TOLERANCE, "unbalanced reaction: %s", list);
  if (list[0]) PetscCall(ReaderWarn(reader, "slightly unbalanced reaction: %s", list));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CheckBalances(Reader *reader)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < reader->nreactions && !reader->stopped; i++) {
    ReaderBeginEntry(reader, reader->reactions[i].place);
    PetscCall(CheckBalance(reader, &reader->reactions[i].reaction));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reactions with one key have the same sides, up to a factor and the direction, and the same form of rate. */
typedef struct {
  uint64_t  key;
  PetscInt  reaction;
  PetscBool flipped;
} Signature;

static uint64_t HashSide(const TermList *side, PetscReal scale)
{
  uint64_t hash = 0;

  for (PetscInt i = 0; i < side->count; i++) hash = HashReal(HashReal(hash, side->terms[i].species), side->terms[i].value / scale);
  return hash;
}

static Signature Sign(const ReactionDraft *draft, PetscInt number)
{
  const Reaction *reaction = &draft->reaction;
  const PetscReal scale    = TermsSum(&reaction->reactants) + TermsSum(&reaction->products);
  const uint64_t  left = HashSide(&reaction->reactants, scale), right = HashSide(&reaction->products, scale);

  return (Signature){HashReal(HashReal(PetscMin(left, right), draft->form), draft->collider) + 3 * PetscMax(left, right), number,
                     left > right};
}

static int CompareSignatures(const void *first, const void *second)
{
  const Signature *a = first, *b = second;

  if (a->key != b->key) return a->key < b->key ? -1 : 1;
  return (a->reaction > b->reaction) - (a->reaction < b->reaction);
}

/* Whether some species is a collider in both. */
static PetscBool ShareCollider(const Reader *reader, const Reaction *a, const Reaction *b)
{
  const TermList *x = &a->efficiencies, *y = &b->efficiencies;
  PetscInt        i = 0, j = 0, listed = 0;

  for (; i < x->count || j < y->count; listed++) {
    const PetscInt  in_a = i < x->count ? x->terms[i].species : MAX_SPECIES, in_b = j < y->count ? y->terms[j].species : MAX_SPECIES;
    const PetscReal first  = in_a <= in_b ? x->terms[i++].value : a->default_efficiency;
    const PetscReal second = in_b <= in_a ? y->terms[j++].value : b->default_efficiency;

    if (first != 0 && second != 0) return PETSC_TRUE;
  }
  return listed < reader->nspecies && a->default_efficiency != 0 && b->default_efficiency != 0;
}

static PetscBool Overlap(const Reader *reader, const Signature *first, const Signature *second)
{
  const Reaction *a = &reader->reactions[first->reaction].reaction, *b = &reader->reactions[second->reaction].reaction;

  return (first->flipped == second->flipped || a->reversible || b->reversible) && (!a->third_body || ShareCollider(reader, a, b));
}

static PetscBool SameRateType(const Reaction *a, const Reaction *b)
{
  return a->kind == b->kind && (a->blend == BLEND_SRI) == (b->blend == BLEND_SRI) &&
         (a->blend == BLEND_LINDEMANN) == (b->blend == BLEND_LINDEMANN);
}

/* Cantera lets a repeat pass if its rate is of another type, so mechanisms that do this are in use. */
static PetscErrorCode ReportRepeat(Reader *reader, const ReactionDraft *earlier, const ReactionDraft *later)
{
  const char *file = earlier->place.text == later->place.text ? "" : earlier->place.text->name;

  PetscFunctionBegin;
  ReaderBeginEntry(reader, later->place);
  ReadCheck(reader, !SameRateType(&earlier->reaction, &later->reaction),
            "unmarked duplicate of the reaction on line %" PetscInt_FMT "%s%s (%s): mark both as duplicate, or remove one",
            earlier->place.line, *file ? " of " : "", file, earlier->reaction.equation);
  PetscCall(ReaderWarn(reader,
                       "unmarked duplicate, with another type of rate, of the reaction on line %" PetscInt_FMT "%s%s; both are used",
                       earlier->place.line, *file ? " of " : "", file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A marked reaction is compared only with the unmarked ones before it, so a long run of marked ones costs linear time. */
PetscErrorCode CheckDuplicates(Reader *reader)
{
  const PetscInt n = reader->nreactions;
  Signature     *sorted;
  PetscInt      *repeated;

  PetscFunctionBegin;
  if (!n) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(ArenaAllocate(&reader->scratch, n, sizeof(*sorted), &sorted));
  PetscCall(ArenaAllocate(&reader->scratch, n, sizeof(*repeated), &repeated));
  for (PetscInt i = 0; i < n; i++) sorted[i] = Sign(&reader->reactions[i], i);
  qsort(sorted, n, sizeof(*sorted), CompareSignatures);
  for (PetscInt i = 0, first = 0, unmarked_end = 0; i < n; i++) {
    const PetscInt  number = sorted[i].reaction;
    const PetscBool marked = reader->reactions[number].duplicate;

    if (sorted[i].key != sorted[first].key) first = i;
    repeated[number] = -1;
    for (PetscInt j = first; j < (marked ? unmarked_end : i) && repeated[number] < 0; j++)
      if (!(marked && reader->reactions[sorted[j].reaction].duplicate) && Overlap(reader, &sorted[j], &sorted[i]))
        repeated[number] = sorted[j].reaction;
    if (!marked) unmarked_end = i + 1;
  }
  for (PetscInt i = 0; i < n && !reader->stopped; i++)
    if (repeated[i] >= 0) PetscCall(ReportRepeat(reader, &reader->reactions[repeated[i]], &reader->reactions[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
