/* The parts of the CHEMKIN reader. */
#pragma once

#include "gas/read/reader.h"

/* A line that holds more than a comment, without the comment and the blanks at its end. */
typedef struct {
  char *text;
  Place place;
} Line;

typedef struct {
  Line *first, *end;
} Lines;

/* The thermo or transport entry that is chosen for a species. */
typedef struct {
  Lines       lines;           /* from the entry to the end of its section */
  PetscReal   temperatures[3]; /* the section's low, mid and high */
  const char *name;            /* as the entry spells it */
  const Line *rival;           /* an entry that matches as well as this, in yet another letter case */
} Entry;

/* chemkin_words.c */
char          *NextWord(char **cursor);
PetscBool      StartsWithKeyword(const char text[], const char keyword[]);
PetscBool      StartsWithEnd(const char text[]);
const char    *ScanNumber(const char text[], PetscReal *);
PetscInt       ScanNumbers(const char text[], PetscInt most, PetscReal[], const char **rest);
PetscBool      MayHaveDecimalComma(const char text[]);
PetscBool      FieldToReal(const char line[], size_t start, size_t width, PetscReal *);
PetscErrorCode OfferEntry(Reader *, const char kind[], Entry chosen[], const Entry *);
PetscErrorCode BeginChosenEntry(Reader *, const char kind[], PetscInt species, const Entry *, const char advice[]);

/* Collect offers a section's entries to the species; Read then parses only the chosen ones. */
PetscErrorCode ChemkinCollectThermo(Reader *, Lines, Entry chosen[]);
PetscErrorCode ChemkinReadThermo(Reader *, SpeciesDraft *, const Entry *);
PetscErrorCode ChemkinCollectTransport(Reader *, Lines, Entry chosen[]);
PetscErrorCode ChemkinReadTransport(Reader *, SpeciesDraft *, const Entry *);

/* The section starts with its REACTIONS line. */
PetscErrorCode ChemkinReadReactions(Reader *, Lines);
PetscBool      ChemkinIsReactionsLine(const char text[]);
PetscBool      ChemkinLooksLikeReaction(const char text[]);
