/* Tables of numbers under a header of names, as programs and spreadsheets save them.

   The separator is a comma, a semicolon, a tab or blanks. Cells may be quoted, and numbers may have decimal commas. Lines
   above the header, empty rows and lines that start with # are passed over. A row of units under the header joins its names,
   as in "x [mm]". Every rank holds the whole table, so errors are collective if every rank makes the same calls; they name
   the file, the line and the column. */
#pragma once

#include "sys/names.h"
#include "sys/text.h"

typedef struct {
  PetscInt line, ncells;
  char   **cells; /* without quotes or outer blanks */
} CsvRow;

typedef struct {
  const char  *file;
  PetscInt     ncolumns, nrows; /* at least one row */
  const char **names;           /* empty for a column without one */
  PetscInt     header_line;
  CsvRow      *rows;
  /* private */
  MPI_Comm  comm;
  Arena     memory;
  NameTable columns;
} Csv;

/* Collective. After an error there is nothing to destroy. */
PetscErrorCode CsvRead(MPI_Comm, const char path[], Csv *);
PetscErrorCode CsvDestroy(Csv *);

/* The column of this name, or else the only one that differs by case; -1 if there is none. "T" would thus find a lone "t". */
PetscInt       CsvFindColumn(const Csv *, const char name[]);
PetscErrorCode CsvRequireColumn(const Csv *, const char name[], PetscInt *column);

/* A cell that is empty or no finite number is an error. */
PetscErrorCode CsvGetReal(const Csv *, PetscInt row, PetscInt column, PetscReal *);

/* Raises the caller's own complaint about a cell, or about a name in the header (row -1), with its place. Use it in PetscCall. */
PetscErrorCode CsvRefuse(const Csv *, PetscInt row, PetscInt column, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(4, 5);

/* Writes prefix and name as one cell, in quotes if it needs them. Twice their length and 3 more bytes suffice. */
PetscErrorCode CsvQuote(const char prefix[], const char name[], char cell[], size_t size);
