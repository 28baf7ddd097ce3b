/* CHEMKIN's words and Fortran's numbers, and the choice among a database's entries. */
#include "gas/read/chemkin.h"

/* Ends the word with a NUL and moves past it; NULL at the end of the line. */
char *NextWord(char **cursor)
{
  char *word = SkipBlanks(*cursor), *end = word + strcspn(word, " \t");

  *cursor = *end ? end + 1 : end;
  *end    = '\0';
  return *word ? word : NULL;
}

/* A keyword may be cut to four letters. */
PetscBool StartsWithKeyword(const char text[], const char keyword[])
{
  const char  *word   = SkipBlanks(text);
  const size_t length = strcspn(word, " \t");

  return length >= PetscMin(4, strlen(keyword)) && strncasecmp(word, keyword, length) == 0;
}

PetscBool StartsWithEnd(const char text[])
{
  return StartsWithKeyword(text, "END") || StartsWithKeyword(text, "ENDOFDATA");
}

/* Reads one number, 1.0D+13, 1.0E 01 and 1.0+100 among them, and gives its end; NULL if there is none. */
const char *ScanNumber(const char text[], PetscReal *value)
{
  const char *start = SkipBlanks(text), *end = start + IsOneOf(*start, "+-"), *exponent;
  char        plain[96];
  size_t      mantissa, digits;
  PetscBool   lettered, negative;

  end += strspn(end, "0123456789.");
  mantissa = (size_t)(end - start);
  lettered = IsOneOf(*end, "EeDd");
  exponent = lettered ? end + 1 + (end[1] == ' ') : end;
  negative = *exponent == '-';
  exponent += IsOneOf(*exponent, "+-");
  if (lettered && exponent == end + 2 && *exponent == ' ' && end[1] != ' ') exponent++;
  digits = strspn(exponent, "0123456789");
  if (exponent == end || !digits || exponent[digits] == '.') return TextToReal(start, mantissa, value) ? end : NULL;
  if (mantissa + digits + 2 > sizeof(plain)) return NULL;
  memcpy(plain, start, mantissa);
  plain[mantissa]     = 'e';
  plain[mantissa + 1] = negative ? '-' : '+';
  memcpy(plain + mantissa + 2, exponent, digits);
  return TextToReal(plain, mantissa + digits + 2, value) ? exponent + digits : NULL;
}

/* Reads up to `most` numbers, parted by blanks, a comma or the next one's sign. `rest` gets what follows them. */
PetscInt ScanNumbers(const char text[], PetscInt most, PetscReal values[], const char **rest)
{
  PetscInt count = 0;

  for (const char *end; count < most && (end = ScanNumber(text, &values[count])) && (!*end || IsOneOf(*end, " \t,+-")); count++) {
    text = SkipBlanks(end);
    text += *text == ',';
  }
  *rest = SkipBlanks(text);
  return count;
}

/* "0,5 100" could be two numbers or three. In "0.5,100 200" the comma cannot be a decimal mark. */
PetscBool MayHaveDecimalComma(const char text[])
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

/* Whether these columns, counted from 0, hold one number and nothing else. */
PetscBool FieldToReal(const char line[], size_t start, size_t width, PetscReal *value)
{
  char        field[32];
  const char *end;

  if (strnlen(line, start) < start) return PETSC_FALSE;
  width = strnlen(line + start, width);
  memcpy(field, line + start, width);
  field[width] = '\0';
  return (end = ScanNumber(field, value)) && !*SkipBlanks(end);
}

/* The first entry with a species' very name wins; failing that, the first in another letter case. */
PetscErrorCode OfferEntry(Reader *reader, const char kind[], Entry chosen[], const Entry *entry)
{
  const PetscInt k = NameTableFind(&reader->result->species, entry->name);
  const char    *name;

  PetscFunctionBegin;
  if (k < 0) PetscFunctionReturn(PETSC_SUCCESS);
  name = reader->species[k].species.name;
  if (chosen[k].name && strcmp(chosen[k].name, entry->name) == 0) {
    const Place first = chosen[k].lines.first->place;

    ReaderBeginEntry(reader, entry->lines.first->place);
    PetscCall(ReaderWarn(reader, "duplicate %s data for '%s' are ignored: the first, on line %" PetscInt_FMT "%s%s, are used", kind, name,
                         first.line, first.text == reader->place.text ? "" : " of ",
                         first.text == reader->place.text ? "" : first.text->name));
  } else if (!chosen[k].name || strcmp(name, entry->name) == 0) chosen[k] = *entry;
  else if (strcmp(name, chosen[k].name) != 0) chosen[k].rival = entry->lines.first;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BeginChosenEntry(Reader *reader, const char kind[], PetscInt species, const Entry *entry, const char advice[])
{
  const SpeciesDraft *draft = &reader->species[species];

  PetscFunctionBegin;
  ReaderBeginEntry(reader, entry->name ? entry->lines.first->place : draft->declared);
  ReadCheck(reader, entry->name, "no %s data for species '%s'%s", kind, draft->species.name, advice);
  ReadCheck(reader, !entry->rival,
            "the %s data for '%s' are ambiguous: this entry and that on line %" PetscInt_FMT " differ from it by case", kind,
            draft->species.name, entry->rival->place.line);
  PetscFunctionReturn(PETSC_SUCCESS);
}
