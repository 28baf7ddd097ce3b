/* The second-order fluxes, and the matrix of their derivatives and of the chemistry's. */
#include "flame/steady/problem.h"

#define TRANSPORT_EXPONENT 0.7 /* rho D and lambda are taken to go as this power of T, and not to depend on Y */

enum { CLOSURE_PRODUCT, WEIGHT_PRODUCT, TEMPERATURE_PRODUCT, ENERGY_PRODUCT };

/* The lists are work rows of the problem. */
typedef struct {
  const PetscReal  *u[2]; /* left and right */
  const Properties *cell[2];
  PetscReal         weight[2], per_length;
  PetscReal        *Y, *h, *rhoD, *soret, *diffusion; /* the last with its closure */
  const PetscReal  *shares;                           /* of the closure */
  PetscReal         T, conductivity, conduction, weight_gradient, excess;
} Face;

static inline PetscReal *WorkRow(const SteadyProblem *problem, PetscInt row)
{
  return problem->rows + row * problem->system.stride;
}

static Face FaceGeometry(const SteadyProblem *problem, const PetscReal u[], PetscInt f)
{
  const Iterate *iterate = problem->iterate;
  const PetscInt right   = PetscMin(f, problem->ncells - 1);
  Face           face    = {.u      = {f ? u + (size_t)(f - 1) * problem->width : problem->inlet, u + (size_t)right * problem->width},
                            .cell   = {&problem->cells[f - 1], &problem->cells[right]},
                            .weight = {1 - problem->downwinding[f], problem->downwinding[f]}};

  if (f == 0) face.per_length = iterate->dx > 0 ? 3 / iterate->dx : 0; /* between 2 and the fourth-order formula's 4 */
  else if (f == right) face.per_length = 1 / (iterate->x[f] - iterate->x[f - 1]);
  face.Y         = WorkRow(problem, 0);
  face.h         = WorkRow(problem, 1);
  face.rhoD      = WorkRow(problem, 2);
  face.soret     = WorkRow(problem, 3);
  face.diffusion = WorkRow(problem, 4);
  face.shares    = face.Y;
  if (problem->model->closure != CLOSURE_VELOCITY) {
    PetscReal *shares = WorkRow(problem, 5);

    shares[problem->model->closure] = 1;
    face.shares                     = shares;
  }
  return face;
}

static Face FaceEvaluate(const SteadyProblem *problem, const PetscReal u[], PetscInt f)
{
  const PetscInt   ns   = problem->nspecies;
  Face             face = FaceGeometry(problem, u, f);
  const Properties a = *face.cell[0], b = *face.cell[1];
  const PetscReal *left = face.u[0], *right = face.u[1], w = face.weight[1], per_length = face.per_length;
  const PetscReal  heating = (right[ns] - left[ns]) * per_length;

  face.T            = (left[ns] + right[ns]) / 2;
  face.conductivity = (a.conductivity + b.conductivity) / 2;
  face.conduction   = -face.conductivity * heating;
  if (problem->model->basis == GAS_BASIS_MOLE) face.weight_gradient = 2 * per_length * (a.moles - b.moles) / (a.moles + b.moles);
  const PetscReal weight_gradient = face.weight_gradient, log_heating = heating / face.T;

  for (PetscInt k = 0; k < ns; k++) face.Y[k] = left[k] + w * (right[k] - left[k]);
  for (PetscInt k = 0; k < ns; k++) face.h[k] = a.h[k] + w * (b.h[k] - a.h[k]);
  for (PetscInt k = 0; k < ns; k++) face.rhoD[k] = (a.rhoD[k] + b.rhoD[k]) / 2;
  for (PetscInt k = 0; k < ns; k++) face.soret[k] = (a.soret[k] + b.soret[k]) / 2;
  for (PetscInt k = 0; k < ns; k++)
    face.diffusion[k] = -face.rhoD[k] * ((right[k] - left[k]) * per_length + face.Y[k] * weight_gradient) - face.soret[k] * log_heating;
  PetscReal excess = 0;

  for (PetscInt k = 0; k < ns; k++) excess += face.diffusion[k];
  for (PetscInt k = 0; k < ns; k++) face.diffusion[k] -= excess * face.shares[k];
  face.excess = excess;
  return face;
}

static inline PetscReal Carried(const Face *face, PetscInt ns, const PetscReal fluxes[])
{
  PetscReal enthalpy = 0;

  for (PetscInt k = 0; k < ns; k++) enthalpy += face->h[k] * fluxes[k];
  return enthalpy;
}

void SecondOrderOutflow(SteadyProblem *problem, const PetscReal u[], PetscReal outflow[])
{
  const PetscInt ns = problem->nspecies, width = problem->width;

  for (PetscInt f = 0; f <= problem->ncells; f++) {
    const Face      face     = FaceEvaluate(problem, u, f);
    const PetscReal advected = Carried(&face, ns, face.Y), diffused = Carried(&face, ns, face.diffusion) + face.conduction;

    if (f > 0) {
      PetscReal      *left      = outflow + (size_t)(f - 1) * width;
      const PetscReal mass_flux = face.u[0][ns + 1];

      for (PetscInt k = 0; k < ns; k++) left[k] += mass_flux * face.Y[k] + face.diffusion[k];
      left[ns] += mass_flux * advected + diffused;
    }
    if (f < problem->ncells) {
      PetscReal      *right     = outflow + (size_t)f * width;
      const PetscReal mass_flux = face.u[1][ns + 1];

      for (PetscInt k = 0; k < ns; k++) right[k] = -(mass_flux * face.Y[k] + face.diffusion[k]);
      right[ns] = -(mass_flux * advected + diffused);
    }
  }
}

/* Makes changes of the diffusive fluxes add up to zero. */
static void Close(const Face *face, PetscInt ns, PetscReal fluxes[])
{
  PetscReal sum = 0;

  for (PetscInt k = 0; k < ns; k++) sum += fluxes[k];
  for (PetscInt k = 0; k < ns; k++) fluxes[k] -= sum * face->shares[k];
}

/* The derivative of a face's flux by the unknowns on one side, with the sign that it has in the cell on the other. */
static void FluxDerivative(const SteadyProblem *problem, const Face *face, int side, PetscReal coupling[])
{
  const FlameModel *model = problem->model;
  const PetscInt    ns = problem->nspecies, stride = problem->system.stride;
  const Properties *cell = face->cell[side];
  const PetscReal   sign = side ? 1 : -1, w = face->weight[side], g = sign * face->per_length, mass_flux = face->u[1][ns + 1];
  const PetscReal drift = mass_flux - (model->closure == CLOSURE_VELOCITY ? face->excess : 0), warming = TRANSPORT_EXPONENT / (2 * face->T);
  const PetscReal weighting = model->basis == GAS_BASIS_MOLE ? 2 * g / (face->cell[0]->moles + face->cell[1]->moles) : 0;
  PetscReal      *columns[COUPLING_RANK], *rows[COUPLING_RANK], heat = warming * face->conduction - g * face->conductivity;

  memset(coupling, 0, sizeof(PetscReal) * COUPLING_ROWS * stride);
  for (int r = 0; r < COUPLING_RANK; r++) {
    columns[r] = coupling + (2 * r + 1) * stride;
    rows[r]    = columns[r] + stride;
  }
  for (PetscInt k = 0; k < ns; k++) {
    const PetscReal own = -face->rhoD[k] * (g + w * face->weight_gradient);

    coupling[k]                     = sign * (own + w * drift);
    columns[CLOSURE_PRODUCT][k]     = -face->shares[k];
    rows[CLOSURE_PRODUCT][k]        = sign * own;
    columns[WEIGHT_PRODUCT][k]      = face->rhoD[k] * face->Y[k];
    rows[WEIGHT_PRODUCT][k]         = sign * weighting * model->inverse_weights[k];
    columns[TEMPERATURE_PRODUCT][k] = warming * face->diffusion[k] - g / face->T * face->soret[k];
    rows[ENERGY_PRODUCT][k]         = face->h[k] * coupling[k];
    heat += w * cell->cp[k] * (mass_flux * face->Y[k] + face->diffusion[k]);
  }
  Close(face, ns, columns[WEIGHT_PRODUCT]);
  Close(face, ns, columns[TEMPERATURE_PRODUCT]);
  for (int r = 0; r < ENERGY_PRODUCT; r++) {
    columns[r][ns]                 = ENERGY_SCALE * Carried(face, ns, columns[r]);
    columns[r][problem->gas->bulk] = 0;
  }
  rows[TEMPERATURE_PRODUCT][ns] = sign;
  rows[ENERGY_PRODUCT][ns]      = sign * heat;
  columns[ENERGY_PRODUCT][ns]   = ENERGY_SCALE;
  coupling[problem->gas->bulk]  = 0;
}

/* Fills a face's two couplings, and gives what the mass flux carries through it. */
static void AssembleFace(const SteadyProblem *problem, const PetscReal u[], PetscInt f, PetscReal advected[])
{
  const BlockSystem *system = &problem->system;
  const Face         face   = FaceEvaluate(problem, u, f);

  FluxDerivative(problem, &face, 0, BlockCoupling(system, system->lower, f));
  FluxDerivative(problem, &face, 1, BlockCoupling(system, system->upper, f));
  memcpy(advected, face.Y, sizeof(PetscReal) * problem->nspecies);
  advected[problem->nspecies] = ENERGY_SCALE * Carried(&face, problem->nspecies, face.Y);
}

/* The reaction terms' Jacobian in one cell: the sparse matrix, with its species' columns times the density, and an outer product
   for the density's change at constant pressure. */
typedef struct {
  const PetscInt  *row_start, *columns;
  const PetscReal *values, *by_concentration; /* MISDC_LANES apart */
  PetscReal       *column, *row;
  PetscReal        by_species, by_temperature, by_collisions; /* factors, with the cell's width */
} Chemistry;

static void EvaluateChemistry(SteadyProblem *problem, const PetscReal u[], PetscInt first)
{
  const GasBlock *block = &problem->block;
  const PetscInt  ns    = problem->nspecies;
  const PetscInt *row_start, *columns;

  SteadyProblemGather(problem, u, first);
  GasJacobianPattern(problem->model->kernels, &row_start, &columns);
  GasJacobian(problem->model->kernels, block->T, block->pressure, block->rhoY, block->jacobian, block->first);
  for (PetscInt k = 0; k < ns; k++) {
    PetscReal by_density[MISDC_LANES] = {0};

    for (PetscInt at = row_start[k]; at < row_start[k + 1] - 1; at++)
      for (PetscInt lane = 0; lane < MISDC_LANES; lane++)
        by_density[lane] += block->jacobian[at * MISDC_LANES + lane] * block->rhoY[columns[at] * MISDC_LANES + lane];
    memcpy(block->second + k * MISDC_LANES, by_density, sizeof(by_density));
  }
}

static Chemistry CellChemistry(const SteadyProblem *problem, PetscInt i)
{
  const PetscInt    ns = problem->nspecies, lane = i % MISDC_LANES;
  const Properties *cell  = &problem->cells[i];
  const PetscReal   width = SteadyCellWidth(problem, i), T = problem->block.T[lane];
  Chemistry         chemistry = {.values           = problem->block.jacobian + lane,
                                 .by_concentration = problem->block.first + lane,
                                 .column           = WorkRow(problem, 6),
                                 .row              = WorkRow(problem, 7),
                                 .by_species       = -width * cell->density,
                                 .by_temperature   = -width,
                                 .by_collisions    = width * cell->density * cell->moles / T};

  GasJacobianPattern(problem->model->kernels, &chemistry.row_start, &chemistry.columns);
  for (PetscInt k = 0; k < ns; k++) {
    chemistry.column[k] = width * problem->block.second[k * MISDC_LANES + lane];
    chemistry.row[k]    = problem->model->inverse_weights[k] / cell->moles;
  }
  chemistry.row[ns] = 1 / T;
  return chemistry;
}

/* Adds a multiple of one species' sparse row. */
static inline void AddSparseRow(const Chemistry *chemistry, PetscInt k, PetscReal factor, PetscReal row[])
{
  const PetscInt  last       = chemistry->row_start[k + 1] - 1;
  const PetscReal by_species = factor * chemistry->by_species;

  for (PetscInt at = chemistry->row_start[k]; at < last; at++)
    row[chemistry->columns[at]] += by_species * chemistry->values[at * MISDC_LANES];
  row[chemistry->columns[last]] += factor * (chemistry->by_temperature * chemistry->values[last * MISDC_LANES] +
                                             chemistry->by_collisions * chemistry->by_concentration[k * MISDC_LANES]);
}

static void AssembleCell(const SteadyProblem *problem, PetscInt i, const PetscReal in[], const PetscReal out[])
{
  const BlockSystem *system = &problem->system;
  const PetscInt     ns = problem->nspecies, stride = system->stride, pin = problem->iterate->pin, flux = ns + 1;
  const Chemistry    chemistry = CellChemistry(problem, i);
  const PetscReal    inertia   = problem->inertia[i];
  PetscReal         *before = BlockCoupling(system, system->upper, i), *after = BlockCoupling(system, system->lower, i + 1);
  PetscReal         *block = BlockDiagonal(system, i), *energy = block + ns * stride;

  ISA_KERNEL(problem->model->isa, BlockAssemble)(system, chemistry.column, chemistry.row, before, after, block);
  for (PetscInt k = 0; k < ns; k++) {
    AddSparseRow(&chemistry, k, 1, block + k * stride);
    block[k * stride + k] += inertia;
    energy[k] += ENERGY_SCALE * inertia * problem->cells[i].h[k];
  }
  energy[ns] += ENERGY_SCALE * inertia * problem->cells[i].heat_capacity;
  for (PetscInt k = 0; k <= ns; k++) block[k * stride + flux] = out[k] - in[k];
  for (PetscInt k = 0; k <= flux; k++) block[problem->gas->bulk * stride + k] = k < ns;
  block[flux * stride + (i == pin ? ns : flux)] = 1;
  if (i > pin) BlockCoupling(system, system->lower, i)[flux] = -1;
  else before[flux] = -1;
}

PetscErrorCode SteadyFactor(SteadyProblem *problem, const PetscReal u[])
{
  PetscReal *advected[] = {WorkRow(problem, 8), WorkRow(problem, 9)};

  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(SteadyEvents.factor, 0, 0, 0, 0));
  AssembleFace(problem, u, 0, advected[0]);
  for (PetscInt i = 0; i < problem->ncells; i++) {
    if (i % MISDC_LANES == 0) EvaluateChemistry(problem, u, i);
    AssembleFace(problem, u, i + 1, advected[~i & 1]);
    AssembleCell(problem, i, advected[i & 1], advected[~i & 1]);
    ISA_KERNEL(problem->model->isa, BlockEliminate)(&problem->system, i);
  }
  PetscCall(PetscLogFlops(2. * problem->ncells * PetscPowRealInt(problem->width, 3)));
  PetscCall(PetscLogEventEnd(SteadyEvents.factor, 0, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SteadySolve(const SteadyProblem *problem, PetscBool transpose, PetscReal x[])
{
  PetscFunctionBegin;
  PetscCall(PetscLogEventBegin(SteadyEvents.solve, 0, 0, 0, 0));
  ISA_KERNEL(problem->model->isa, BlockSolve)(&problem->system, transpose, x);
  PetscCall(PetscLogFlops(4. * problem->ncells * PetscSqr(problem->width)));
  PetscCall(PetscLogEventEnd(SteadyEvents.solve, 0, 0, 0, 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SteadyAddReactionTranspose(SteadyProblem *problem, const PetscReal u[], const PetscReal x[], PetscReal y[])
{
  for (PetscInt i = 0; i < problem->ncells; i++, x += problem->width, y += problem->width) {
    if (i % MISDC_LANES == 0) EvaluateChemistry(problem, u, i);
    const Chemistry chemistry = CellChemistry(problem, i);
    PetscReal       dilution  = 0;

    for (PetscInt k = 0; k < problem->nspecies; k++) {
      if (k == problem->gas->bulk) continue;
      AddSparseRow(&chemistry, k, x[k], y);
      dilution += x[k] * chemistry.column[k];
    }
    for (PetscInt k = 0; k <= problem->nspecies; k++) y[k] += dilution * chemistry.row[k];
  }
}
