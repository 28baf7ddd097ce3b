/* A libFuzzer harness for the mechanism readers: see `run`. Form feeds part the input into the mechanism, the thermo file
   and the transport file; its content picks the reader. */
#include <sanitizer/lsan_interface.h>
#include "gas/read/read.h"
#include "sys/datafile.h"

#define require(condition) ((condition) ? (void)0 : (fprintf(stderr, "broken: %s\n", #condition), abort()))

/* The input must not choose which files are opened: any name that ends in 30.yaml stands for the shipped hydrogen file. */
PetscErrorCode DataFileFind(MPI_Comm comm, const char folder[], const char neighbour[], const char name[], char path[PETSC_MAX_PATH_LEN],
                            PetscBool *found)
{
  PetscFunctionBegin;
  PetscCall(PetscStrendswith(name, "30.yaml", found));
  PetscCall(PetscStrncpy(path, SOURCE_DIR "/share/mechanisms/hydrogen.yaml", PETSC_MAX_PATH_LEN));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void RequireSoundTerms(const Mechanism *mechanism, const TermList *list)
{
  for (PetscInt i = 0; i < list->count; i++) {
    require(list->terms[i].species > (i ? list->terms[i - 1].species : -1) && list->terms[i].species < mechanism->nspecies);
    require(isfinite(list->terms[i].value));
  }
}

/* What the kernels rely on. */
static void RequireSound(const Mechanism *mechanism)
{
  require(mechanism->nspecies > 0);
  for (const Species *species = mechanism->species; species < mechanism->species + mechanism->nspecies; species++) {
    require(species->weight > 0 && isfinite(species->weight) && species->nranges > 0);
    require(!mechanism->has_transport || (species->well_depth > 0 && species->diameter > 0));
  }
  for (PetscInt i = 0; i < mechanism->nreactions; i++) {
    const Reaction *reaction = &mechanism->reactions[i];

    require(reaction->reactants.count && reaction->products.count && reaction->equation[0]);
    require(isfinite(reaction->rate.A) && isfinite(reaction->low.A) && isfinite(reaction->reverse.A));
    require((reaction->kind == RATE_PLOG) == (reaction->npressure_rates > 0));
    require((reaction->kind == RATE_CHEBYSHEV) == (reaction->chebyshev.coefficients != NULL));
    RequireSoundTerms(mechanism, &reaction->reactants);
    RequireSoundTerms(mechanism, &reaction->products);
    RequireSoundTerms(mechanism, &reaction->forward_orders);
    RequireSoundTerms(mechanism, &reaction->reverse_orders);
    RequireSoundTerms(mechanism, &reaction->efficiencies);
  }
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
  require(!PetscOptionsSetValue(NULL, "-no_signal_handler", NULL));
  __lsan_disable(); /* MPI does not free what it allocates at its start */
  require(!PetscInitializeNoArguments());
  __lsan_enable();
  require(!PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
  MechanismFiles   files   = {0};
  Text *const      parts[] = {&files.mechanism, &files.thermo, &files.transport};
  MechanismReading reading;
  Arena            arena  = NULL;
  PetscErrorCode   status = PETSC_SUCCESS;

  for (size_t i = 0, start = 0; i < 3 && start <= size && !status; i++) {
    const uint8_t *feed   = i < 2 ? memchr(data + start, '\f', size - start) : NULL;
    const size_t   length = feed ? (size_t)(feed - data) - start : size - start;

    status = TextDecode(PETSC_COMM_SELF, &arena, "input", data + start, length, parts[i]);
    start += length + 1;
  }
  if (!status) status = MechanismRead(PETSC_COMM_SELF, &arena, &files, &reading);
  require(!status || status == PETSC_ERR_FILE_UNEXPECTED);
  if (!status) RequireSound(&reading.mechanism);
  require(!ArenaDestroy(&arena));
  return 0;
}
