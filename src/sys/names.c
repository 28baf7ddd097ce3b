#include <ctype.h>
#include <strings.h>
#include "sys/names.h"

#define COMPARED_LETTERS 64

static int Fold(char letter)
{
  return tolower((unsigned char)letter);
}

/* FNV-1a without case, so that the spellings of a name lie in one run of slots. */
static PetscInt FirstSlot(const NameTable *table, const char name[])
{
  uint32_t hash = 2166136261U;

  for (; *name; name++) hash = (hash ^ (uint32_t)Fold(*name)) * 16777619U;
  return (PetscInt)((hash ^ hash >> 15) & (uint32_t)(table->nslots - 1));
}

static PetscInt NextSlot(const NameTable *table, PetscInt slot)
{
  return (slot + 1) & (table->nslots - 1);
}

/* A slot holds a name's number plus one. */
static void Insert(NameTable *table, PetscInt number)
{
  PetscInt slot = FirstSlot(table, table->names[number]);

  while (table->slots[slot]) slot = NextSlot(table, slot);
  table->slots[slot] = number + 1;
}

PetscErrorCode NameTableAdd(Arena *arena, NameTable *table, const char name[])
{
  PetscFunctionBegin;
  if (2 * table->count >= table->nslots) {
    table->nslots = PetscMax(16, 2 * table->nslots);
    PetscCall(ArenaAllocate(arena, table->nslots, sizeof(*table->slots), &table->slots));
    for (PetscInt i = 0; i < table->count; i++) Insert(table, i);
  }
  PetscCall(ArenaExtend(arena, table->count, sizeof(*table->names), &table->names));
  table->names[table->count] = name;
  Insert(table, table->count++);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt NameTableFind(const NameTable *table, const char name[])
{
  PetscInt found = NAME_UNKNOWN;

  if (!table->count) return found;
  for (PetscInt slot = FirstSlot(table, name); table->slots[slot]; slot = NextSlot(table, slot)) {
    const PetscInt number = table->slots[slot] - 1;

    if (strcmp(table->names[number], name) == 0) return number;
    if (strcasecmp(table->names[number], name) == 0) found = found == NAME_UNKNOWN ? number : NAME_AMBIGUOUS;
  }
  return found;
}

PetscInt NameTableFindExact(const NameTable *table, const char name[])
{
  const PetscInt number = NameTableFind(table, name);

  return number >= 0 && strcmp(table->names[number], name) == 0 ? number : NAME_UNKNOWN;
}

/* In half edits: a zero for the letter O, or a one for I or L, is the likeliest slip in a formula. */
static int ChangeCost(int a, int b)
{
  const int low = PetscMin(a, b), high = PetscMax(a, b);

  if (a == b) return 0;
  return (low == '0' && high == 'o') || (low == '1' && (high == 'i' || high == 'l')) ? 1 : 2;
}

static int HalfEdits(const char a[], const char b[])
{
  const int m = (int)strnlen(a, COMPARED_LETTERS), n = (int)strnlen(b, COMPARED_LETTERS);
  int       cost[COMPARED_LETTERS + 1][COMPARED_LETTERS + 1];

  for (int i = 0; i <= m; i++) cost[i][0] = 2 * i;
  for (int j = 0; j <= n; j++) cost[0][j] = 2 * j;
  for (int i = 1; i <= m; i++) {
    for (int j = 1; j <= n; j++) {
      const int changed = cost[i - 1][j - 1] + ChangeCost(Fold(a[i - 1]), Fold(b[j - 1]));
      const int resized = PetscMin(cost[i - 1][j], cost[i][j - 1]) + 2;

      cost[i][j] = PetscMin(changed, resized);
      if (i > 1 && j > 1 && Fold(a[i - 1]) == Fold(b[j - 2]) && Fold(a[i - 2]) == Fold(b[j - 1]))
        cost[i][j] = PetscMin(cost[i][j], cost[i - 2][j - 2] + 2);
    }
  }
  return cost[m][n];
}

int NameDistance(const char a[], const char b[])
{
  return (HalfEdits(a, b) + 1) / 2;
}

const char *NearestName(const char name[], PetscInt count, const char *const candidates[])
{
  const char *nearest = NULL;
  int         least   = INT_MAX;

  for (PetscInt i = 0; i < count; i++) {
    const int distance = HalfEdits(name, candidates[i]);

    if (distance < least) {
      least   = distance;
      nearest = candidates[i];
    }
  }
  return nearest;
}
