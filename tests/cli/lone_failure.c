/* A program whose last rank fails while the others wait for it. */
#include "cli/program.h"

static PetscErrorCode Run(void)
{
  PetscMPIInt rank, size;
  PetscInt    count = 0;

  PetscFunctionBegin;
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-count", &count, NULL));
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  PetscCheck(rank < size - 1, PETSC_COMM_SELF, PETSC_ERR_USER, "the last rank failed");
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  return ProgramMain(&(Program){.name = "lone", .help = "", .run = Run}, argc, argv);
}
