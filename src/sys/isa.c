#include "sys/isa.h"

#define ALIGNMENT 64

const char *const IsaNames[] = {"portable", "avx2", "avx512"};

static Isa IsaWidest(void)
{
#if defined(MISDC_HAVE_X86)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl")) return ISA_AVX512;
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return ISA_AVX2;
#endif
  return ISA_PORTABLE;
}

PetscErrorCode IsaSelect(PetscObject object, Isa *isa)
{
  const Isa    widest = IsaWidest();
  PetscInt     choice = widest;
  PetscOptions options;
  char         name[32];
  PetscBool    given, known = PETSC_TRUE;

  PetscFunctionBegin;
  PetscCall(PetscObjectGetOptions(object, &options));
  PetscCall(PetscOptionsGetString(options, NULL, "-misdc_simd", name, sizeof(name), &given));
  if (given) PetscCall(PetscEListFind(ISA_AVX512 + 1, IsaNames, name, &choice, &known));
  PetscCheck(known, PetscObjectComm(object), PETSC_ERR_ARG_UNKNOWN_TYPE, "-misdc_simd %s: choose portable, avx2 or avx512", name);
  PetscCheck((Isa)choice <= widest, PetscObjectComm(object), PETSC_ERR_SUP_SYS, "-misdc_simd %s: this processor's widest set is %s", name,
             IsaNames[widest]);
  *isa = (Isa)choice;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Built on PetscMalloc, so that -malloc_dump sees it. The byte before the result holds the shift. */
PetscErrorCode AlignedAllocate(size_t bytes, void *result)
{
  unsigned char *raw, *aligned;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1(bytes + ALIGNMENT, &raw));
  aligned     = raw + ALIGNMENT - (uintptr_t)raw % ALIGNMENT;
  aligned[-1] = (unsigned char)(aligned - raw);
  memcpy(result, &aligned, sizeof(aligned));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode AlignedFree(void *address)
{
  unsigned char *memory;

  PetscFunctionBegin;
  memcpy(&memory, address, sizeof(memory));
  if (memory) memory -= memory[-1];
  PetscCall(PetscFree(memory));
  memcpy(address, &memory, sizeof(memory));
  PetscFunctionReturn(PETSC_SUCCESS);
}
