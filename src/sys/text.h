/* Text files, however they were saved. */
#pragma once

#include "sys/arena.h"

#define TEXT_MAX_MEGABYTES 256

/* UTF-8 that ends in a NUL. Lines end in \n, the only other control character is the tab, and Unicode's other spaces and
   its minus signs have become ASCII's. */
typedef struct {
  char  *name, *data;
  size_t size;
} Text;

/* Rank 0 reads the file, and every rank gets the text, or the error. The arena owns the result. */
PetscErrorCode TextRead(MPI_Comm, Arena *, const char path[], Text *);

/* From UTF-8, UTF-16, UTF-32 or Windows-1252 (so Latin-1), with any line ends. Every rank must pass the same bytes. */
PetscErrorCode TextDecode(MPI_Comm, Arena *, const char name[], const void *bytes, size_t size, Text *);

/* The start of a line, counted from 1, for a message. */
void TextQuoteLine(const Text *, PetscInt line, char quote[], size_t size);

/* Whether all `length` characters are one finite decimal number, with E or D before any exponent. The locale has no say. */
PetscBool TextToReal(const char[], size_t length, PetscReal *);

/* Cuts the blanks off both ends, in place. */
char *TextTrim(char[]);

static inline PetscBool IsBlank(char c)
{
  return c == ' ' || c == '\t' ? PETSC_TRUE : PETSC_FALSE;
}

static inline PetscBool IsDigit(char c)
{
  return c >= '0' && c <= '9' ? PETSC_TRUE : PETSC_FALSE;
}

static inline PetscBool IsLetter(char c)
{
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ? PETSC_TRUE : PETSC_FALSE;
}

static inline PetscBool IsOneOf(char c, const char set[])
{
  return c && strchr(set, c) ? PETSC_TRUE : PETSC_FALSE;
}

static inline char *SkipBlanks(const char text[])
{
  return (char *)text + strspn(text, " \t");
}
