/* Faults and warnings, each with its file and line. */
#include "gas/read/reader.h"

#define MAX_FAULTS   1000
#define MAX_WARNINGS 1000
#define MAX_CAUSE    400

static void Describe(const char file[], PetscInt line, const char format[], va_list arguments, char message[], size_t size)
{
  char cause[MAX_CAUSE];

  if (vsnprintf(cause, sizeof(cause), format, arguments) >= (int)sizeof(cause)) {
    size_t end = sizeof(cause) - 4;

    while ((cause[end] & 0xC0) == 0x80) end--;
    memcpy(cause + end, "...", 4);
  }
  if (line) (void)snprintf(message, size, "%.500s:%" PetscInt_FMT ": %s", file, line, cause);
  else (void)snprintf(message, size, "%.500s: %s", file, cause);
}

/* Faults are shown in order until one does not fit. */
static PetscBool HasRoom(const Reader *reader)
{
  return reader->nshown == reader->nfaults;
}

/* To leave room for more faults, a long path is given only once. */
static const char *ShortPath(const Reader *reader)
{
  const char *path = reader->place.text->name, *slash = strrchr(path, '/');

  return slash && strlen(path) > 40 && strstr(reader->faults, path) ? slash + 1 : path;
}

void ReaderFault(Reader *reader, const char format[], ...)
{
  if (HasRoom(reader)) {
    const size_t used = strlen(reader->faults), room = sizeof(reader->faults) - used;
    char         message[1024], quote[112]           = "";
    va_list      arguments;

    va_start(arguments, format);
    Describe(ShortPath(reader), reader->place.line, format, arguments, message, sizeof(message));
    va_end(arguments);
    if (reader->place.line) TextQuoteLine(reader->place.text, reader->place.line, quote, sizeof(quote));
    if ((size_t)snprintf(reader->faults + used, room, "\n%s%s%s", message, *quote ? "\n    " : "", quote) < room) reader->nshown++;
    else reader->faults[used] = '\0';
  }
  reader->failed = PETSC_TRUE;
  if (++reader->nfaults >= MAX_FAULTS) reader->stopped = PETSC_TRUE;
}

void ReaderFaultUnknown(Reader *reader, const char lead[], const NameTable *known, const char name[])
{
  const char *nearest = HasRoom(reader) ? NearestName(name, known->count, known->names) : NULL;

  if (!nearest) ReaderFault(reader, "%s species '%s'", lead, name);
  else if (NameTableFind(known, name) == NAME_AMBIGUOUS)
    ReaderFault(reader, "'%s' is ambiguous: several species, '%s' among them, differ from it only by case", name, nearest);
  else ReaderFault(reader, "%s species '%s' (the nearest is '%s')", lead, name, nearest);
}

void ReaderFaultUndeclared(Reader *reader, const char name[])
{
  ReaderFaultUnknown(reader, "undeclared", &reader->result->species, name);
}

PetscErrorCode ReaderWarn(Reader *reader, const char format[], ...)
{
  MechanismReading *result = reader->result;
  char              message[1024];
  va_list           arguments;

  PetscFunctionBegin;
  if (result->nwarnings > MAX_WARNINGS) PetscFunctionReturn(PETSC_SUCCESS);
  va_start(arguments, format);
  Describe(reader->place.text->name, reader->place.line, format, arguments, message, sizeof(message));
  va_end(arguments);
  if (result->nwarnings == MAX_WARNINGS)
    (void)snprintf(message, sizeof(message), "the warnings past the first %d are not listed", MAX_WARNINGS);
  PetscCall(ArenaExtend(reader->kept, result->nwarnings, sizeof(*result->warnings), &result->warnings));
  PetscCall(ArenaCopyString(reader->kept, message, strlen(message), &result->warnings[result->nwarnings++]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ReaderRaiseFaults(Reader *reader)
{
  char rest[64] = "";

  PetscFunctionBegin;
  if (!reader->nfaults) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCheck(reader->nfaults > 1, reader->comm, PETSC_ERR_FILE_UNEXPECTED, "%s", reader->faults + 1);
  if (!HasRoom(reader)) (void)snprintf(rest, sizeof(rest), "\nand %" PetscInt_FMT " more", reader->nfaults - reader->nshown);
  SETERRQ(reader->comm, PETSC_ERR_FILE_UNEXPECTED, "the mechanism has %s%" PetscInt_FMT " faults:%s%s", reader->stopped ? "at least " : "",
          reader->nfaults, reader->faults, rest);
}
