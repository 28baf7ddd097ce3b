/* The ordering and the fill of a sparse LU. */
#include <petscbt.h>
#include "snes/sparse.h"

/* The pattern during elimination. The counts are of entries in rows and columns that are still to be eliminated. */
typedef struct {
  PetscInt  n;
  PetscBT  *filled;
  PetscInt *in_row, *in_column;
} Graph;

static void GraphAdd(Graph *graph, PetscInt i, PetscInt j)
{
  if (PetscBTLookupSet(graph->filled[i], j)) return;
  graph->in_row[i]++;
  graph->in_column[j]++;
}

/* Markowitz's rule on the diagonal: the pivot whose elimination takes the fewest operations. */
static PetscInt CheapestPivot(const Graph *graph, const PetscInt place[])
{
  PetscInt   best  = -1;
  PetscInt64 least = 0;

  for (PetscInt i = 0; i < graph->n; i++) {
    const PetscInt64 cost = (PetscInt64)(graph->in_row[i] - 1) * (graph->in_column[i] - 1);

    if (place[i] >= 0 || (best >= 0 && cost >= least)) continue;
    best  = i;
    least = cost;
  }
  return best;
}

/* Returns the number of entries that the pivot adds to the factors. */
static PetscInt Eliminate(Graph *graph, PetscInt pivot, const PetscInt place[], PetscInt right[])
{
  PetscInt nright = 0, nbelow = 0;

  for (PetscInt j = 0; j < graph->n; j++) {
    if (place[j] >= 0 || !PetscBTLookup(graph->filled[pivot], j)) continue;
    right[nright++] = j;
    graph->in_column[j]--;
  }
  for (PetscInt i = 0; i < graph->n; i++) {
    if (place[i] >= 0 || !PetscBTLookup(graph->filled[i], pivot)) continue;
    nbelow++;
    graph->in_row[i]--;
    for (PetscInt k = 0; k < nright; k++) GraphAdd(graph, i, right[k]);
  }
  return nright + nbelow + 1;
}

/* Within a row, the unknown that a solve finds last comes last, so that it is waited for least. */
static void ListEntries(const Graph *graph, SparseLU *lu)
{
  const PetscInt n     = lu->n;
  PetscInt       count = 0;

  for (PetscInt i = 0; i < n; i++) {
    lu->start[i] = count;
    for (PetscInt j = 0; j < i; j++)
      if (PetscBTLookup(graph->filled[lu->order[i]], lu->order[j])) lu->column[count++] = (int32_t)(lu->order[j] * MISDC_LANES);
  }
  for (PetscInt i = n - 1; i >= 0; i--) {
    lu->start[2 * n - 1 - i] = count;
    for (PetscInt j = n - 1; j >= i; j--)
      if (PetscBTLookup(graph->filled[lu->order[i]], lu->order[j])) lu->column[count++] = (int32_t)(lu->order[j] * MISDC_LANES);
  }
  lu->start[2 * n] = count;
}

PetscErrorCode SparseLUSetUp(PetscInt n, const PetscInt row_start[], const PetscInt columns[], SparseLU *lu)
{
  Graph     graph = {.n = n};
  PetscInt *right;

  PetscFunctionBegin;
  *lu = (SparseLU){.n = n, .row_start = row_start, .columns = columns};
  PetscCall(PetscMalloc3(n, &lu->order, n, &lu->place, 2 * n + 1, &lu->start));
  PetscCall(PetscCalloc4(n, &graph.filled, n, &graph.in_row, n, &graph.in_column, n, &right));
  for (PetscInt i = 0; i < n; i++) {
    lu->place[i] = -1;
    PetscCall(PetscBTCreate(n, &graph.filled[i]));
    GraphAdd(&graph, i, i);
    for (PetscInt k = row_start[i]; k < row_start[i + 1]; k++) GraphAdd(&graph, i, columns[k]);
  }
  for (PetscInt step = 0; step < n; step++) {
    const PetscInt pivot = CheapestPivot(&graph, lu->place);

    lu->order[step]  = pivot;
    lu->place[pivot] = step;
    lu->size += Eliminate(&graph, pivot, lu->place, right);
  }
  PetscCall(PetscMalloc1(lu->size, &lu->column));
  ListEntries(&graph, lu);
  for (PetscInt i = 0; i < n; i++) PetscCall(PetscBTDestroy(&graph.filled[i]));
  PetscCall(PetscFree4(graph.filled, graph.in_row, graph.in_column, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SparseLUReset(SparseLU *lu)
{
  PetscFunctionBegin;
  PetscCall(PetscFree3(lu->order, lu->place, lu->start));
  PetscCall(PetscFree(lu->column));
  PetscFunctionReturn(PETSC_SUCCESS);
}
