/* Tells the formats apart, runs a reader and the checks, and hands over the mechanism. */
#include "gas/read/reader.h"

/* Whether some line starts with the word, perhaps in quotes, and then with one of the given characters. */
static PetscBool HasLine(const Text *text, const char word[], const char followers[])
{
  const size_t length = strlen(word);

  for (const char *line = text->data; line; line = strchr(line, '\n')) {
    line += strspn(line, " \t\n{\"'");
    if (strncasecmp(line, word, length) == 0 && IsOneOf(line[length + strspn(line + length, "\"' \t")], followers)) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static PetscBool IsYaml(const Text *text)
{
  if (HasLine(text, "phases", ":") || text->data[strspn(text->data, " \t\n")] == '{') return PETSC_TRUE;
  return HasLine(text, "- name", ":") || HasLine(text, "- equation", ":") || HasLine(text, "%YAML", "1");
}

static PetscErrorCode ReadEitherFormat(Reader *reader, const MechanismFiles *files)
{
  const Text *text = &files->mechanism;

  PetscFunctionBegin;
  ReaderBeginEntry(reader, (Place){text, 0});
  ReadCheck(reader, text->data[strspn(text->data, " \t\n")], "the file is empty");
  ReadCheck(reader, !HasLine(text, "ideal_gas", "("), "Cantera's old CTI format is not supported: convert it with cti2yaml");
  ReadCheck(reader, !HasLine(text, "<ctml", ">"), "Cantera's old XML format (CTML) is not supported: convert it with ctml2yaml");
  ReadCheck(reader, !HasLine(text, "<html", ">l") && !HasLine(text, "<!doctype html", ">P"), "this is a web page (HTML), not a mechanism");
  if (IsYaml(text)) {
    ReadCheck(reader, !files->thermo.data && !files->transport.data,
              "a YAML mechanism holds its own thermo and transport data: -gas_thermo and -gas_transport are for CHEMKIN files");
    PetscCall(ReadCantera(reader, files));
  } else {
    ReadCheck(reader, !files->phase, "a CHEMKIN mechanism has no named phases: -gas_phase is for YAML files");
    PetscCall(ReadChemkin(reader, files));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* An element without a weight is in no species, and is left out. */
static PetscErrorCode HandOver(Reader *reader, Mechanism *mechanism)
{
  PetscInt number[MAX_ELEMENTS];

  PetscFunctionBegin;
  *mechanism = (Mechanism){.nspecies = reader->nspecies, .nreactions = reader->nreactions, .has_transport = reader->has_transport};
  PetscCall(ArenaAllocate(reader->kept, reader->elements.count, sizeof(char *), &mechanism->element_names));
  PetscCall(ArenaAllocate(reader->kept, reader->elements.count, sizeof(PetscReal), &mechanism->element_weights));
  PetscCall(ArenaAllocate(reader->kept, reader->nspecies, sizeof(Species), &mechanism->species));
  PetscCall(ArenaAllocate(reader->kept, reader->nreactions, sizeof(Reaction), &mechanism->reactions));
  for (PetscInt e = 0; e < reader->elements.count; e++) {
    if (reader->element_weights[e] == 0) continue;
    number[e]                             = mechanism->nelements++;
    mechanism->element_names[number[e]]   = (char *)reader->elements.names[e];
    mechanism->element_weights[number[e]] = reader->element_weights[e];
  }
  for (PetscInt k = 0; k < reader->nspecies; k++) {
    const TermList *composition = &reader->species[k].composition;
    Species        *species     = &mechanism->species[k];

    *species = reader->species[k].species;
    PetscCall(ArenaAllocate(reader->kept, mechanism->nelements, sizeof(PetscReal), &species->atoms));
    for (PetscInt i = 0; i < composition->count; i++) species->atoms[number[composition->terms[i].species]] += composition->terms[i].value;
  }
  for (PetscInt i = 0; i < reader->nreactions; i++) mechanism->reactions[i] = reader->reactions[i].reaction;
  MechanismSetIdentity(mechanism);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadAndCheck(Reader *reader, const MechanismFiles *files)
{
  PetscFunctionBegin;
  PetscCall(ReadEitherFormat(reader, files));
  if (!reader->stopped) {
    PetscCall(CheckSpecies(reader));
    PetscCall(CheckBalances(reader));
    PetscCall(CheckDuplicates(reader));
  }
  PetscCall(ReaderRaiseFaults(reader));
  PetscCall(HandOver(reader, &reader->result->mechanism));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MechanismRead(MPI_Comm comm, Arena *arena, const MechanismFiles *files, MechanismReading *result)
{
  Reader         reader = {.comm = comm, .kept = arena, .result = result};
  PetscErrorCode status;

  PetscFunctionBegin;
  PetscCall(PetscMemzero(result, sizeof(*result)));
  status = ReadAndCheck(&reader, files);
  PetscCall(ArenaDestroy(&reader.scratch));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}
