/* CHEMKIN's transport data: a name and six numbers a line. */
#include "gas/read/chemkin.h"

/* "H HE -9.6 2.1 -0.07 0.005" starts a fit of binary diffusion. */
static PetscBool IsPairFit(const char text[])
{
  const char *second = SkipBlanks(text), *rest;
  PetscReal   values[5];

  return IsLetter(*second) && ScanNumbers(second + strcspn(second, " \t"), 5, values, &rest) == 4 && !*rest;
}

PetscErrorCode ChemkinCollectTransport(Reader *reader, Lines lines, Entry chosen[])
{
  PetscBool warned = PETSC_FALSE;

  PetscFunctionBegin;
  for (Line *line = lines.first; line < lines.end; line++) {
    const Entry entry = {.lines = {line, line + 1}, .name = NextWord(&line->text)};

    if (!IsPairFit(line->text)) PetscCall(OfferEntry(reader, "transport", chosen, &entry));
    else if (!warned) {
      ReaderBeginEntry(reader, line->place);
      PetscCall(ReaderWarn(reader, "fits for pairs are ignored: binary diffusion comes from the Lennard-Jones data"));
      warned = PETSC_TRUE;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A remark may follow the numbers without its '!'. */
PetscErrorCode ChemkinReadTransport(Reader *reader, SpeciesDraft *draft, const Entry *entry)
{
  const char    *rest;
  PetscReal      v[7];
  const PetscInt count = ScanNumbers(entry->lines.first->text, 7, v, &rest);

  PetscFunctionBegin;
  ReadCheck(reader, count == 6, "the transport data of '%s' must be 6 numbers, but %s%" PetscInt_FMT " can be read", draft->species.name,
            count > 6 ? "at least " : "", count);
  ReadCheck(reader, v[0] == 0 || v[0] == 1 || v[0] == 2, "the geometry of '%s' must be 0, 1 or 2, not %g", draft->species.name, v[0]);
  PetscCall(SpeciesSetTransport(reader, draft, &(TransportEntry){(Geometry)v[0], v[1], v[2], v[3], v[4], v[5]}));
  PetscFunctionReturn(PETSC_SUCCESS);
}
