/* Registration of the library's types with PETSc. */
#include <petscmisdc.h>
#include "pc/band.h"
#include "snes/cells.h"
#include "sys/compat.h"
#include "ts/register.h"

static PetscBool MISDCPackageInitialized = PETSC_FALSE;

static PetscErrorCode MISDCFinalizePackage(void)
{
  PetscFunctionBegin;
  MISDCPackageInitialized = PETSC_FALSE;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/*@C
  MISDCInitializePackage - Registers `TSMISDC`, `SNESBATCH`, `SNESKINSOL` and `PCBANDED`

  Not Collective

  Note:
  Call it after `PetscInitialize()`. Further calls do nothing. `-dll_append libpetscmisdc.so` calls it for a program that does not.

  Level: beginner

.seealso: `TSMISDC`
@*/
PetscErrorCode MISDCInitializePackage(void)
{
  PetscFunctionBegin;
  if (MISDCPackageInitialized) PetscFunctionReturn(PETSC_SUCCESS);
  MISDCPackageInitialized = PETSC_TRUE;
  PetscCall(BandInitializePackage());
  PetscCall(CellSolverInitializePackage());
  PetscCall(TSMISDCInitializePackage());
  PetscCall(PetscRegisterFinalize(MISDCFinalizePackage));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* What -dll_append calls. */
PETSC_EXTERN PetscErrorCode PetscDLLibraryRegister_petscmisdc(void)
{
  PetscFunctionBegin;
  PetscCall(MISDCInitializePackage());
  PetscFunctionReturn(PETSC_SUCCESS);
}
