/* The ordering and the fill of a sparse LU. */
#include "snes/sparse.h"
#include <petscbt.h> /* needs petscsys.h before it */

/* In units of loading an unknown, as measured: a value comes from memory, and a panel starts two loops. */
#define VALUE_COST     6
#define PANEL_OVERHEAD 12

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

static void Eliminate(Graph *graph, PetscInt pivot, const PetscInt place[], PetscInt right[])
{
  PetscInt nright = 0;

  for (PetscInt j = 0; j < graph->n; j++) {
    if (place[j] >= 0 || !PetscBTLookup(graph->filled[pivot], j)) continue;
    right[nright++] = j;
    graph->in_column[j]--;
  }
  for (PetscInt i = 0; i < graph->n; i++) {
    if (place[i] >= 0 || !PetscBTLookup(graph->filled[i], pivot)) continue;
    graph->in_row[i]--;
    for (PetscInt k = 0; k < nright; k++) GraphAdd(graph, i, right[k]);
  }
}

static PetscBool PanelHas(const Graph *graph, const SparseLU *lu, PetscInt first, PetscInt height, PetscInt pivot)
{
  for (PetscInt i = first; i < first + height; i++)
    if (PetscBTLookup(graph->filled[lu->order[i]], lu->order[pivot])) return PETSC_TRUE;
  return PETSC_FALSE;
}

/* A taller panel shares each column's index and unknown, but stores the zeros of rows that lack it. */
static PetscInt64 PanelCost(const Graph *graph, const SparseLU *lu, PetscInt first, PetscInt height)
{
  PetscInt64 columns = 0;

  for (PetscInt pivot = 0; pivot < lu->n; pivot++)
    columns += PanelHas(graph, lu, first, height, pivot) || (pivot >= first && pivot < first + height);
  return PANEL_OVERHEAD + columns * (1 + VALUE_COST * height);
}

/* The cheapest division of the pivots, by dynamic programming from the last. Gives a bound on the panels' columns. */
static PetscErrorCode ChoosePanels(const Graph *graph, SparseLU *lu, size_t *columns)
{
  const PetscInt n = lu->n;
  PetscInt64    *cost;
  PetscInt      *best;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(n + 1, &cost, n, &best));
  for (PetscInt first = n - 1; first >= 0; first--) {
    for (PetscInt height = 1; height <= PetscMin(PANEL_HEIGHT, n - first); height *= 2) {
      const PetscInt64 total = PanelCost(graph, lu, first, height) + cost[first + height];

      if (height > 1 && total >= cost[first]) continue;
      cost[first] = total;
      best[first] = height;
    }
  }
  for (PetscInt first = 0; first < n; first += best[first]) {
    for (PetscInt i = first; i < first + best[first]; i++) lu->panel_of[lu->order[i]] = lu->npanels;
    lu->panels[lu->npanels++] = (Panel){.first = first, .height = best[first]};
  }
  *columns = (size_t)cost[0] / (1 + VALUE_COST);
  PetscCall(PetscFree2(cost, best));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Within a side, the unknown that a solve finds last comes last, so that it is waited for least. */
static void ListColumns(const Graph *graph, SparseLU *lu)
{
  size_t columns = 0, values = 0;

  for (Panel *panel = lu->panels; panel < lu->panels + lu->npanels; panel++) {
    panel->lower = (PanelSide){0, columns, values};
    for (PetscInt j = 0; j < panel->first; j++)
      if (PanelHas(graph, lu, panel->first, panel->height, j)) lu->column[columns++] = (int32_t)(lu->order[j] * MISDC_LANES);
    panel->lower.count = (PetscInt)(columns - panel->lower.column);
    values += panel->height * panel->lower.count + panel->height * (panel->height - 1) / 2;
  }
  for (Panel *panel = lu->panels + lu->npanels; panel-- > lu->panels;) {
    panel->upper = (PanelSide){0, columns, values};
    for (PetscInt j = lu->n - 1; j >= panel->first; j--)
      if (PanelHas(graph, lu, panel->first, panel->height, j)) lu->column[columns++] = (int32_t)(lu->order[j] * MISDC_LANES);
    panel->upper.count = (PetscInt)(columns - panel->upper.column) - panel->height;
    values += panel->height * (panel->upper.count + panel->height);
  }
  lu->size = (PetscInt)values;
}

PetscErrorCode SparseLUSetUp(PetscInt n, const PetscInt row_start[], const PetscInt columns[], SparseLU *lu)
{
  Graph     graph = {.n = n};
  PetscInt *right;
  size_t    ncolumns = 0;

  PetscFunctionBegin;
  *lu = (SparseLU){.n = n, .row_start = row_start, .columns = columns};
  PetscCall(PetscMalloc4(n, &lu->order, n, &lu->place, n, &lu->panel_of, n, &lu->panels));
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
    Eliminate(&graph, pivot, lu->place, right);
  }
  PetscCall(ChoosePanels(&graph, lu, &ncolumns));
  PetscCall(PetscMalloc1(ncolumns, &lu->column));
  ListColumns(&graph, lu);
  for (PetscInt i = 0; i < n; i++) PetscCall(PetscBTDestroy(&graph.filled[i]));
  PetscCall(PetscFree4(graph.filled, graph.in_row, graph.in_column, right));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SparseLUReset(SparseLU *lu)
{
  PetscFunctionBegin;
  PetscCall(PetscFree4(lu->order, lu->place, lu->panel_of, lu->panels));
  PetscCall(PetscFree(lu->column));
  PetscFunctionReturn(PETSC_SUCCESS);
}
