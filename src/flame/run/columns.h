/* The meaning of a CSV file's columns, for profiles and inlet tables alike. */
#pragma once

#include "flame/run/run.h"
#include "sys/csv.h"

typedef struct {
  const char *name;
  PetscReal   scale, offset; /* to SI */
} Unit;

/* Both lists end in a NULL name; the first of each is the usual one. A header may follow a name with its unit in brackets. */
typedef struct {
  const char *names[6];
  Unit        units[6];
  PetscReal   least, most;
} Quantity;

extern const Quantity QuantityTemperature;

/* The index is -1 if the file has no such column. */
typedef struct {
  const Quantity *quantity;
  PetscInt        index;
  Unit            unit;
} Column;

enum { COLUMN_UNKNOWN = -1, COLUMN_QUANTITY = -2 };

typedef struct {
  MISDCFlame flame;
  Csv        csv;
  PetscInt  *meanings; /* of each column: a species, or one of the above */
  PetscInt   nspecies; /* columns */
  PetscBool  by_mole;
  PetscReal *rest; /* the inlet mixture without those species, normalised; all zero if nothing is left */
} Columns;

PetscErrorCode ColumnsRead(MISDCFlame, const char path[], Columns *);
PetscErrorCode ColumnsDestroy(Columns *);

/* Takes the first column with the quantity's earliest name, of those that have no meaning yet. */
PetscErrorCode ColumnsFind(Columns *, const Quantity *, PetscBool required, Column *);
PetscErrorCode ColumnsGet(const Columns *, const Column *, PetscInt row, PetscReal *);

/* The whole column, which must rise. */
PetscErrorCode ColumnsGetKnots(const Columns *, const Column *, PetscReal knots[]);

/* Takes the columns Y_name or X_name; with `bare`, species' plain names are mole fractions. Call it after every ColumnsFind. */
PetscErrorCode ColumnsFindSpecies(Columns *, PetscBool bare);

/* A row's mass fractions. What its columns leave to one is the rest of the inlet mixture. */
PetscErrorCode ColumnsGetMixture(const Columns *, PetscInt row, PetscReal Y[]);

/* Drops negative parts, and scales the sum to one. */
void NormaliseFractions(PetscInt count, PetscReal fractions[]);
