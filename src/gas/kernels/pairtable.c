/* The compression of a function of two species.

   Species differ in a handful of parameters, so the function's matrix has a low rank. Gram-Schmidt with pivoting on its
   rows picks the species that the others are combinations of: an interpolative decomposition. The rows are sampled at a
   bounded number of partners, so that time and memory are linear in the number of species. */
#include "gas/kernels/fitting.h"

#define MOST_PARTNERS 96
#define MOST_RANK     128

typedef struct {
  PetscInt   n, npartners, length, rank, most_rank;
  PetscInt  *order;
  PetscReal *rows;   /* for each species, what the representatives leave unexplained */
  PetscReal *shares; /* for each species, most_rank of them: first of the orthonormal rows, in the end of the representatives */
} Decomposition;

static PetscReal Unlikeness(const PetscReal a[], const PetscReal b[], int n)
{
  PetscReal sum = 0;

  for (int i = 0; i < n; i++) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

/* Each partner is the species least like those before it. */
static PetscErrorCode ChoosePartners(const Mechanism *mechanism, PetscInt npartners, PetscInt partners[])
{
  enum { TRAITS = 5 };
  const PetscReal debye = 3.33564e-30;
  const PetscInt  n     = mechanism->nspecies;
  PetscReal      *traits, *distances;

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(TRAITS * n, &traits, n, &distances));
  for (PetscInt k = 0; k < n; k++) {
    const Species  *species       = &mechanism->species[k];
    const PetscReal these[TRAITS] = {log(species->weight), log(species->well_depth), log(species->diameter),
                                     species->dipole > 0 ? 1 + 2 * species->dipole / debye : 0,
                                     10 * species->polarizability / pow(species->diameter, 3)};

    PetscCall(PetscArraycpy(&traits[TRAITS * k], these, TRAITS));
    distances[k] = PETSC_MAX_REAL;
  }
  for (PetscInt i = 0, next = 0; i < npartners; i++) {
    partners[i]     = next;
    distances[next] = -1;
    for (PetscInt k = 0; k < n; k++) {
      distances[k] = PetscMin(distances[k], Unlikeness(&traits[TRAITS * k], &traits[TRAITS * partners[i]], TRAITS));
      if (distances[k] > distances[next]) next = k;
    }
  }
  PetscCall(PetscFree2(traits, distances));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode SampleRows(const Mechanism *mechanism, PairFn *function, void *context, const PetscReal sizes[], Decomposition *parts)
{
  PetscInt partners[MOST_PARTNERS];

  PetscFunctionBegin;
  PetscCall(ChoosePartners(mechanism, parts->npartners, partners));
  for (PetscInt k = 0; k < parts->n; k++)
    for (PetscInt i = 0; i < parts->npartners; i++) {
      PetscReal *values = &parts->rows[(size_t)k * parts->length + i * PAIR_NODES];

      function(context, k, partners[i], values);
      for (int node = 0; node < PAIR_NODES; node++) values[node] /= sizes[k] * sizes[partners[i]];
    }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A row is a whole number of PAIR_NODES long; that many separate sums keep the processor busy. */
static PetscReal Dot(PetscInt length, const PetscReal a[], const PetscReal b[])
{
  PetscReal sums[PAIR_NODES] = {0}, sum = 0;

  for (PetscInt i = 0; i < length; i += PAIR_NODES)
    for (int j = 0; j < PAIR_NODES; j++) sums[j] += a[i + j] * b[i + j];
  for (int j = 0; j < PAIR_NODES; j++) sum += sums[j];
  return sum;
}

/* The place in `order` of the longest row that still has an entry over the tolerance, or -1. */
static PetscInt ChoosePivot(const Decomposition *parts, PetscReal tolerance)
{
  PetscInt  pivot   = -1;
  PetscReal longest = 0;

  for (PetscInt place = parts->rank; place < parts->n; place++) {
    const PetscReal *row    = &parts->rows[(size_t)parts->order[place] * parts->length];
    const PetscReal  square = Dot(parts->length, row, row);

    for (PetscInt i = 0; square > longest && i < parts->length; i++)
      if (fabs(row[i]) > tolerance) {
        pivot   = place;
        longest = square;
      }
  }
  return pivot;
}

static void Eliminate(Decomposition *parts, PetscInt pivot)
{
  const PetscInt  chosen = parts->order[pivot], rank = parts->rank++;
  PetscReal      *unit = &parts->rows[(size_t)chosen * parts->length];
  const PetscReal norm = sqrt(Dot(parts->length, unit, unit));

  parts->order[pivot]                                     = parts->order[rank];
  parts->order[rank]                                      = chosen;
  parts->shares[(size_t)chosen * parts->most_rank + rank] = norm;
  for (PetscInt i = 0; i < parts->length; i++) unit[i] /= norm;
  for (PetscInt place = rank + 1; place < parts->n; place++) {
    PetscReal      *row   = &parts->rows[(size_t)parts->order[place] * parts->length];
    const PetscReal share = Dot(parts->length, row, unit);

    parts->shares[(size_t)parts->order[place] * parts->most_rank + rank] = share;
    for (PetscInt i = 0; i < parts->length; i++) row[i] -= share * unit[i];
  }
}

static PetscReal *SharesAt(const Decomposition *parts, PetscInt place)
{
  return &parts->shares[(size_t)parts->order[place] * parts->most_rank];
}

/* The representatives' shares of the orthonormal rows are triangular: substitute back, and undo the scaling. */
static void ExpressInRepresentatives(const Decomposition *parts, const PetscReal sizes[])
{
  for (PetscInt place = parts->rank; place < parts->n; place++) {
    PetscReal *shares = SharesAt(parts, place);

    for (PetscInt a = parts->rank - 1; a >= 0; a--) {
      const PetscReal *representative = SharesAt(parts, a);

      shares[a] /= representative[a];
      for (PetscInt b = 0; b < a; b++) shares[b] -= shares[a] * representative[b];
      shares[a] *= sizes[parts->order[place]] / sizes[parts->order[a]];
    }
  }
}

static PetscErrorCode PanelsCreate(GasKernels kernels, PetscInt nrows, PetscInt ncolumns, Panels *panels)
{
  PetscFunctionBegin;
  panels->npanels = (nrows + PANEL - 1) / PANEL;
  panels->width   = ncolumns + ncolumns % 2;
  PetscCall(KernelsNew(kernels, (size_t)panels->npanels * panels->width * PANEL, &panels->entries));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void PanelsSet(Panels *panels, PetscInt row, PetscInt column, PetscReal value)
{
  panels->entries[((size_t)(row / PANEL) * panels->width + column) * PANEL + row % PANEL] = value;
}

static PetscReal *CoreAt(const PairTable *table, PetscInt a, PetscInt b)
{
  return &table->core[(a * (a + 1) / 2 + b) * table->nterms];
}

/* A species' function with itself is the compressed one, so that taking it out of a sum over all partners is exact. */
static void FillSelf(const Decomposition *parts, PairTable *table)
{
  for (PetscInt a = 0; a < parts->rank; a++)
    memcpy(&table->self[a * table->nterms], CoreAt(table, a, a), table->nterms * sizeof(PetscReal));
  for (PetscInt place = parts->rank; place < parts->n; place++) {
    const PetscReal *shares = SharesAt(parts, place);

    for (PetscInt a = 0; a < parts->rank; a++)
      for (PetscInt b = 0; b <= a; b++)
        for (int i = 0; i < table->nterms; i++)
          table->self[place * table->nterms + i] += (a == b ? 1 : 2) * shares[a] * shares[b] * CoreAt(table, a, b)[i];
  }
}

static PetscErrorCode FillTable(GasKernels kernels, PairFn *function, void *context, const Decomposition *parts, PairTable *table)
{
  const PetscInt rank = parts->rank, nrest = parts->n - rank;
  PetscReal      nodes[PAIR_NODES], values[PAIR_NODES];

  PetscFunctionBegin;
  table->rank = rank;
  PetscCall(KernelsNew(kernels, rank * (rank + 1) / 2 * table->nterms, &table->core));
  PetscCall(KernelsNew(kernels, parts->n * table->nterms, &table->self));
  PetscCall(PanelsCreate(kernels, rank, nrest, &table->lump));
  PetscCall(PanelsCreate(kernels, nrest, rank, &table->spread));
  for (int i = 0; i < PAIR_NODES; i++) nodes[i] = PairNode(i);
  for (PetscInt a = 0; a < rank; a++) {
    for (PetscInt b = 0; b <= a; b++) {
      function(context, parts->order[a], parts->order[b], values);
      PolynomialFit(PAIR_NODES, nodes, values, NULL, table->nterms, CoreAt(table, a, b));
    }
    for (PetscInt i = 0; i < nrest; i++) {
      PanelsSet(&table->lump, a, i, SharesAt(parts, rank + i)[a]);
      PanelsSet(&table->spread, i, a, SharesAt(parts, rank + i)[a]);
    }
  }
  FillSelf(parts, table);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PairTableSetUp(GasKernels kernels, PairFn *function, void *context, const PetscReal sizes[], int nterms, PetscReal tolerance,
                              PairTable *table)
{
  const PetscInt n     = kernels->nspecies;
  Decomposition  parts = {
       .n = n, .npartners = PetscMin(n, PetscClipInterval(1000000 / n, 24, MOST_PARTNERS)), .most_rank = PetscMin(n, MOST_RANK)};

  PetscFunctionBegin;
  table->nterms = nterms;
  parts.length  = parts.npartners * PAIR_NODES;
  PetscCall(KernelsNew(kernels, n, &table->order));
  parts.order = table->order;
  for (PetscInt k = 0; k < n; k++) parts.order[k] = k;
  PetscCall(PetscCalloc2((size_t)n * parts.length, &parts.rows, (size_t)n * parts.most_rank, &parts.shares));
  PetscCall(SampleRows(kernels->mechanism, function, context, sizes, &parts));
  while (parts.rank < parts.most_rank) {
    const PetscInt pivot = ChoosePivot(&parts, tolerance);

    if (pivot < 0) break;
    Eliminate(&parts, pivot);
  }
  ExpressInRepresentatives(&parts, sizes);
  PetscCall(FillTable(kernels, function, context, &parts, table));
  PetscCall(PetscFree2(parts.rows, parts.shares));
  PetscFunctionReturn(PETSC_SUCCESS);
}
