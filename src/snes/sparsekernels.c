/* The numerical part of the sparse LU. The parts of a block go through each loop together, which shares the indices. */
#include "snes/sparse.h"
#include "sys/vector.h"

#define INLINE       static inline __attribute__((always_inline))
#define EACH_ROW(r)  for (int r = 0; r < height; r++)       /* NOLINT(bugprone-macro-parentheses) */
#define EACH_PART(p) for (int p = 0; p < VECTOR_PARTS; p++) /* NOLINT(bugprone-macro-parentheses) */

/* Entries ahead of a solve at which kept factors are fetched: they come from memory, in a stream too short for the hardware. */
#define FETCH_AHEAD 64

typedef float Floats __attribute__((vector_size(4 * VECTOR_WIDTH), may_alias));

static inline Vector Widen(Floats x)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_cvtps_pd(x);
#elif defined(MISDC_KERNEL_AVX2)
  return _mm256_cvtps_pd(x);
#else
  return __builtin_convertvector(x, Vector);
#endif
}

/* A panel's rows are spread out in `work`: for each column, an entry for every row. */
INLINE Vector *Spread(PetscReal work[], size_t column, int height)
{
  return (Vector *)(work + column * height);
}

/* Eliminates the panel's lower column c with that pivot's row of U. */
INLINE void ReducePanel(const SparseLU *lu, const Panel *panel, int height, PetscInt c, PetscReal work[], Vector value[])
{
  const int32_t  own    = lu->column[panel->lower.column + c];
  const Panel   *source = &lu->panels[lu->panel_of[own / MISDC_LANES]];
  const PetscInt row = lu->place[own / MISDC_LANES] - source->first, count = source->upper.count + source->height - 1 - row;
  const size_t   stride = AT(source->height);
  const int32_t *column = lu->column + source->upper.column;
  const Vector  *upper  = value + AT(source->upper.value + row);
  Vector        *entry = Spread(work, own, height), *lower = value + AT(panel->lower.value + c * height), multiplier[AT(PANEL_HEIGHT)];

  EACH_ROW(r) EACH_PART(p) lower[AT(r) + p] = multiplier[AT(r) + p] = entry[AT(r) + p] * upper[count * stride + p];
  EACH_ROW(r) EACH_PART(p) entry[AT(r) + p]                         = VectorSplat(0);
  for (PetscInt j = 0; j < count; j++, upper += stride) {
    Vector *target = Spread(work, column[j], height), u[VECTOR_PARTS];

    EACH_PART(p) u[p] = upper[p];
    EACH_ROW(r) EACH_PART(p) target[AT(r) + p] -= multiplier[AT(r) + p] * u[p];
  }
}

/* Moves one part of a column out of `work`, through the first `known` columns of the panel's triangle. */
INLINE void PackColumn(int height, int known, const Vector triangle[], Vector entry[], Vector packed[])
{
  Vector v[PANEL_HEIGHT];

  EACH_ROW(r) v[r]         = entry[AT(r)];
  EACH_ROW(r) entry[AT(r)] = VectorSplat(0);
  EACH_ROW(r) for (int q = 0; q < r && q < known; q++) v[r] -= triangle[AT(r * (r - 1) / 2 + q)] * v[q];
  EACH_ROW(r) packed[AT(r)] = v[r];
}

/* Eliminates within the panel, and packs its upper side. Its own columns come first, since they give the triangle. */
INLINE void FinishPanel(const SparseLU *lu, const Panel *panel, int height, int p, PetscReal work[], Vector value[])
{
  const int32_t *column   = lu->column + panel->upper.column;
  Vector        *triangle = value + AT(panel->lower.value + panel->lower.count * height) + p, *upper = value + AT(panel->upper.value) + p;

  for (int q = 0; q < height; q++) {
    const PetscInt c      = panel->upper.count + height - 1 - q;
    Vector        *packed = upper + AT(c * height);

    PackColumn(height, q, triangle, Spread(work, column[c], height) + p, packed);
    packed[AT(q)] = 1 / packed[AT(q)];
    for (int r = q + 1; r < height; r++) triangle[AT(r * (r - 1) / 2 + q)] = packed[AT(r)] * packed[AT(q)];
  }
  for (PetscInt c = 0; c < panel->upper.count; c++)
    PackColumn(height, height, triangle, Spread(work, column[c], height) + p, upper + AT(c * height));
}

INLINE void FactorPanel(const SparseLU *lu, const Panel *panel, int height, const Vector matrix[], PetscReal work[], Vector value[])
{
  for (int r = 0; r < height; r++) {
    const PetscInt row = lu->order[panel->first + r];

    for (PetscInt k = lu->row_start[row], end = lu->row_start[row + 1]; k < end; k++)
      EACH_PART(p) Spread(work, lu->columns[k] * MISDC_LANES, height)[AT(r) + p] = matrix[AT(k) + p];
  }
  for (PetscInt c = 0; c < panel->lower.count; c++) ReducePanel(lu, panel, height, c, work, value);
  EACH_PART(p) FinishPanel(lu, panel, height, p, work, value);
}

/* Each panel leaves `work` zero for the next. */
void KERNEL(SparseFactor)(const SparseLU *shared, const PetscReal matrix[], PetscReal work[], PetscReal factors[])
{
  const SparseLU lu = *shared; /* a copy, which no store can alias */

  memset(work, 0, sizeof(PetscReal) * MISDC_LANES * PANEL_HEIGHT * lu.n);
  for (PetscInt i = 0; i < lu.npanels; i++) {
    const Panel panel = lu.panels[i];

    if (panel.height == 1) FactorPanel(&lu, &panel, 1, (const Vector *)matrix, work, (Vector *)factors);
    else if (panel.height == 2) FactorPanel(&lu, &panel, 2, (const Vector *)matrix, work, (Vector *)factors);
    else FactorPanel(&lu, &panel, PANEL_HEIGHT, (const Vector *)matrix, work, (Vector *)factors);
  }
}

void KERNEL(SparseShrink)(const SparseLU *lu, const PetscReal factors[], FactorsForm form, void *smaller)
{
  const size_t size = lu->size;

  if (form == FACTORS_COMMON)
    for (size_t k = 0; k < size; k++) ((PetscReal *)smaller)[k] = factors[k * MISDC_LANES + MISDC_LANES / 2];
  else
    for (size_t k = 0; k < AT(size); k++) ((Floats *)smaller)[k] = __builtin_convertvector(((const Vector *)factors)[k], Floats);
}

static inline Vector Factor(const void *factors, FactorsForm form, size_t k, int part)
{
  if (form == FACTORS_COMMON) return VectorSplat(((const PetscReal *)factors)[k]);
  if (form == FACTORS_ROUNDED) return Widen(((const Floats *)factors)[AT(k) + part]);
  return ((const Vector *)factors)[AT(k) + part];
}

INLINE void SubstitutePanel(const SparseLU *lu, const Panel *panel, int height, PetscBool upper, const void *factors, FactorsForm form,
                            PetscReal f[])
{
  const PanelSide *side   = upper ? &panel->upper : &panel->lower;
  const int32_t   *column = lu->column + side->column;
  const PetscInt  *rows   = lu->order + panel->first;
  size_t           k      = side->value;
  Vector           sum[PANEL_HEIGHT][VECTOR_PARTS];

  EACH_ROW(r) EACH_PART(p) sum[r][p] = ((Vector *)f)[AT(rows[r]) + p];
  for (PetscInt c = 0; c < side->count; c++, k += height) {
    const Vector *x = (Vector *)(f + column[c]);

    if (form == FACTORS_COMMON) __builtin_prefetch((const PetscReal *)factors + k + 2 * FETCH_AHEAD);
    for (int r = 0; form == FACTORS_ROUNDED && r < height; r += 2) __builtin_prefetch((const Floats *)factors + AT(k + r + FETCH_AHEAD));
    EACH_ROW(r) EACH_PART(p) sum[r][p] -= Factor(factors, form, k + r, p) * x[p];
  }
  for (int r = 1; !upper && r < height; r++)
    for (int q = 0; q < r; q++, k++) EACH_PART(p) sum[r][p] -= Factor(factors, form, k, p) * sum[q][p];
  for (int q = height - 1; upper && q >= 0; q--, k += height) {
    EACH_PART(p) sum[q][p] *= Factor(factors, form, k + q, p);
    for (int r = 0; r < q; r++) EACH_PART(p) sum[r][p] -= Factor(factors, form, k + r, p) * sum[q][p];
  }
  EACH_ROW(r) EACH_PART(p)((Vector *)f)[AT(rows[r]) + p] = sum[r][p];
}

INLINE void SubstituteSide(const SparseLU *lu, const Panel *panel, PetscBool upper, const void *factors, FactorsForm form, PetscReal f[])
{
  if (panel->height == 1) SubstitutePanel(lu, panel, 1, upper, factors, form, f);
  else if (panel->height == 2) SubstitutePanel(lu, panel, 2, upper, factors, form, f);
  else SubstitutePanel(lu, panel, PANEL_HEIGHT, upper, factors, form, f);
}

INLINE void Substitute(const SparseLU *shared, const void *factors, FactorsForm form, PetscReal f[])
{
  const SparseLU lu = *shared;

  for (PetscInt i = 0; i < lu.npanels; i++) SubstituteSide(&lu, &lu.panels[i], PETSC_FALSE, factors, form, f);
  for (PetscInt i = lu.npanels - 1; i >= 0; i--) SubstituteSide(&lu, &lu.panels[i], PETSC_TRUE, factors, form, f);
}

/* A norm needs few digits. */
static inline Vector RoughInverse(Vector x)
{
#if defined(MISDC_KERNEL_AVX512)
  return _mm512_rcp14_pd(x);
#else
  return 1 / x;
#endif
}

void KERNEL(SparseUpdate)(const SparseLU *lu, FactorsForm form, const void *factors, PetscReal atol, PetscReal stol, const PetscReal x[],
                          PetscReal f[], PetscReal next[], NewtonNorms *norms)
{
  const PetscInt n = lu->n;

  EACH_PART(p)
  {
    const Vector *from = (const Vector *)x + p, *residual = (Vector *)f + p;
    Vector       *weight = (Vector *)next + p, largest = {0};

    for (PetscInt k = 0; k < n; k++) {
      weight[AT(k)] = RoughInverse(atol + stol * VectorAbs(from[AT(k)]));
      largest       = VectorMax(largest, VectorAbs(residual[AT(k)]) * weight[AT(k)]);
    }
    ((LooseVector *)norms->residual)[p] = largest;
  }
  if (form == FACTORS_EXACT) Substitute(lu, factors, FACTORS_EXACT, f);
  else if (form == FACTORS_ROUNDED) Substitute(lu, factors, FACTORS_ROUNDED, f);
  else Substitute(lu, factors, FACTORS_COMMON, f);
  EACH_PART(p)
  {
    const Vector *from = (const Vector *)x + p, *update = (Vector *)f + p;
    Vector       *to = (Vector *)next + p, largest = {0}, sum = {0};

    for (PetscInt k = 0; k < n; k++) {
      largest   = VectorMax(largest, VectorAbs(update[AT(k)]) * to[AT(k)]);
      to[AT(k)] = from[AT(k)] - update[AT(k)];
      sum += to[AT(k)];
    }
    ((LooseVector *)norms->update)[p] = VectorSelect((Mask)(VectorAbs(sum) < INFINITY), largest, VectorSplat(INFINITY));
  }
}
