#if !defined(_GNU_SOURCE)
  #define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for dladdr */
#endif
#include <dlfcn.h>
#include <errno.h>
#include <sys/stat.h>
#include "sys/datafile.h"

/* A file that may be there but cannot be reached counts, so that reading it reports why. */
static PetscBool TryFolder(const char folder[], size_t length, const char name[], char path[])
{
  struct stat status;

  if (snprintf(path, PETSC_MAX_PATH_LEN, "%.*s%s%s", (int)length, folder, length ? "/" : "", name) >= PETSC_MAX_PATH_LEN)
    return PETSC_FALSE;
  return stat(path, &status) == 0 || (!length && errno == EACCES);
}

static PetscBool TryVariable(const char variable[], const char name[], char path[])
{
  for (const char *folders = getenv(variable); folders && *folders;) {
    const size_t length = strcspn(folders, ":");

    if (length && TryFolder(folders, length, name, path)) return PETSC_TRUE;
    folders += length + (folders[length] == ':');
  }
  return PETSC_FALSE;
}

/* The data lies in share/misdc, one or two levels above the library or program that holds this code: so a prefix can move. */
static PetscBool TryInstalled(const char folder[], const char name[], char path[])
{
  static const char anchor = 0;
  char              relative[PETSC_MAX_PATH_LEN], *home, *slash;
  Dl_info           object;
  PetscBool         found = PETSC_FALSE;

  if (snprintf(relative, sizeof(relative), "share/misdc/%s/%s", folder, name) >= (int)sizeof(relative)) return PETSC_FALSE;
  home = realpath(dladdr(&anchor, &object) && strchr(object.dli_fname, '/') ? object.dli_fname : "/proc/self/exe", NULL);
  for (int level = 0; home && level <= 2 && !found && (slash = strrchr(home, '/')); level++) {
    *slash = '\0';
    found  = level > 0 && TryFolder(*home ? home : "/", PetscMax(strlen(home), 1), relative, path);
  }
  free(home);
  return found;
}

static PetscBool Search(const char folder[], const char neighbour[], const char name[], char path[])
{
  const char *slash = neighbour ? strrchr(neighbour, '/') : NULL;

  if (name[0] == '/') return TryFolder("", 0, name, path);
  return (slash && TryFolder(neighbour, (size_t)(slash - neighbour), name, path)) || TryFolder("", 0, name, path) ||
         TryVariable("MISDC_DATA", name, path) || TryVariable("CANTERA_DATA", name, path) || TryInstalled(folder, name, path);
}

PetscErrorCode DataFileFind(MPI_Comm comm, const char folder[], const char neighbour[], const char name[], char path[PETSC_MAX_PATH_LEN],
                            PetscBool *found)
{
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(PetscArrayzero(path, PETSC_MAX_PATH_LEN));
  if (rank == 0 && !(name[0] && Search(folder, neighbour, name, path))) path[0] = '\0';
  PetscCallMPI(MPI_Bcast(path, PETSC_MAX_PATH_LEN, MPI_CHAR, 0, comm));
  if (found) *found = path[0] != '\0';
  PetscCheck(found || path[0], comm, PETSC_ERR_FILE_OPEN, "cannot find %s: no such file%s", name,
             strchr(name, '/') ? "" : " in the working directory, MISDC_DATA, CANTERA_DATA or the installed data");
  PetscFunctionReturn(PETSC_SUCCESS);
}
