/* Options that a case or a restart file supplies where the user has not spoken. They go into the options database, since the gas,
   the TS and its solvers read theirs there, and leave it with the flame. */
#include <strings.h>
#include "flame/run/optionnames.h"
#include "flame/run/run.h"
#include "sys/datafile.h"
#include "sys/text.h"

/* Where the user gives one option on the left, the defaults on the right belong to another way to say the same. */
static const char *const alternatives[][2] = {
    {"-flame_mass_fractions -flame_mole_fractions", "-flame_mass_fractions -flame_mole_fractions -flame_phi"},
    {"-flame_phi -flame_fuel -flame_oxidizer", "-flame_mass_fractions -flame_mole_fractions"},
    {"-gas_mechanism", "-gas_thermo -gas_transport -gas_phase"},
    {"-flame_cfl -ts_dt -ts_time_step", "-ts_dt -ts_time_step"},
    {"-ts_misdc_sweeps", "-ts_misdc_sweep_rtol -ts_misdc_max_sweeps"},
    {"-ts_misdc_sweep_rtol -ts_misdc_max_sweeps", "-ts_misdc_sweeps"},
};

static const char *FullName(MISDCFlame flame, const char name[], char full[OPTION_NAME_SIZE])
{
  const char *prefix = ((PetscObject)flame)->prefix;

  snprintf(full, OPTION_NAME_SIZE, "-%s%s", prefix ? prefix : "", name + 1);
  return full;
}

PetscBool DefaultsHave(MISDCFlame flame, const char name[])
{
  for (PetscInt i = 0; i < flame->run->ndefaults; i++) {
    if (strcasecmp(flame->run->defaults[i], name) == 0) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static PetscErrorCode IsGiven(MISDCFlame flame, const char name[], PetscBool *given)
{
  PetscFunctionBegin;
  PetscCall(PetscOptionsHasName(((PetscObject)flame)->options, ((PetscObject)flame)->prefix, name, given));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether neither the user nor an earlier source has given the option, or another way to say the same. */
static PetscErrorCode IsOpen(MISDCFlame flame, const char name[], PetscBool *open)
{
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(IsGiven(flame, name, &given));
  for (size_t a = 0; a < PETSC_STATIC_ARRAY_LENGTH(alternatives); a++) {
    char other[OPTION_NAME_SIZE];
    int  length;

    if (!ListHas(alternatives[a][1], name)) continue;
    for (const char *list = alternatives[a][0]; !given && sscanf(list, "%63s%n", other, &length) == 1; list += length)
      PetscCall(IsGiven(flame, other, &given));
  }
  *open = (PetscBool)!given;
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  char     *name, *value;
  PetscBool open;
} Entry;

typedef struct {
  PetscInt count;
  Entry   *entries;
} Source;

/* An option a line: its name, then its value, perhaps in quotes. A # starts a comment. */
static PetscErrorCode Parse(MPI_Comm comm, Arena *memory, const char path[], char text[], Source *source)
{
  PetscFunctionBegin;
  *source = (Source){0};
  for (int number = 1; text; number++) {
    char *name = text, *value, *end;

    if ((text = strchr(text, '\n'))) *text++ = 0;
    name = TextTrim(name);
    if (!*name || *name == '#') continue;
    value = name + strcspn(name, " \t");
    if (*value) *value++ = 0;
    value = TextTrim(value);
    if (*value == '"' && (end = strrchr(++value, '"'))) *end++ = 0;
    else end = value + strcspn(value, " \t#");
    PetscCheck(name[0] == '-' && IsLetter(name[1]) && (!*SkipBlanks(end) || *SkipBlanks(end) == '#'), comm, PETSC_ERR_USER_INPUT,
               "%s:%d: a line holds one option, as in -flame_phi 0.5, and a value with blanks needs quotes", path, number);
    *end = 0;
    PetscCall(ArenaExtend(memory, source->count, sizeof(Entry), &source->entries));
    source->entries[source->count++] = (Entry){name, value, PETSC_TRUE};
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static Entry *Find(const Source *source, const char name[])
{
  for (PetscInt i = 0; i < source->count; i++) {
    if (strcasecmp(source->entries[i].name, name) == 0) return &source->entries[i];
  }
  return NULL;
}

/* `as_read` marks the options as used: it is no mistake of the user's if a saved one is not. */
static PetscErrorCode Insert(MISDCFlame flame, const Source *source, PetscBool as_read)
{
  const FlameRun run = flame->run;

  PetscFunctionBegin;
  for (Entry *entry = source->entries; entry < source->entries + source->count; entry++) {
    if (entry->open) PetscCall(IsOpen(flame, entry->name, &entry->open));
  }
  for (const Entry *entry = source->entries; entry < source->entries + source->count; entry++) {
    const char *name = ListHas("-ts_dt -ts_time_step", entry->name) ? TIME_STEP_OPTION : entry->name;
    char        full[OPTION_NAME_SIZE];
    PetscBool   given;

    if (!entry->open) continue;
    PetscCall(PetscOptionsSetValue(((PetscObject)flame)->options, FullName(flame, name, full), entry->value));
    if (as_read) PetscCall(IsGiven(flame, name, &given));
    PetscCall(ArenaExtend(&run->defaults_memory, run->ndefaults, sizeof(char *), &run->defaults));
    PetscCall(ArenaCopyString(&run->defaults_memory, name, strlen(name), &run->defaults[run->ndefaults++]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Solvers and viewers may read their options later. One that is gone is deprecated, and PETSc has renamed it. */
PetscErrorCode DefaultsCheckRead(MISDCFlame flame)
{
  const FlameRun run = flame->run;
  char           full[OPTION_NAME_SIZE];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < run->ndefaults; i++) {
    const char *name = run->defaults[i];
    PetscBool   read, present;

    PetscCall(PetscOptionsUsed(((PetscObject)flame)->options, FullName(flame, name, full) + 1, &read));
    if (read || NameContainsAny(name, "-misdc_ _snes_ _ksp_ _pc_ _mat_ view trajectory")) continue;
    PetscCall(IsGiven(flame, name, &present));
    PetscCheck(!present, FlameComm(flame), PETSC_ERR_USER_INPUT, "-flame_case %s: %s is unknown, or no option that a case can set",
               run->case_name, name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DefaultsRemove(MISDCFlame flame)
{
  const FlameRun run = flame->run;
  char           full[OPTION_NAME_SIZE];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < run->ndefaults; i++)
    PetscCall(PetscOptionsClearValue(((PetscObject)flame)->options, FullName(flame, run->defaults[i], full)));
  PetscCall(ArenaDestroy(&run->defaults_memory));
  run->defaults  = NULL;
  run->ndefaults = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A case whose mechanism is not shipped says whose it is in its `-needs` line. */
static PetscErrorCode InsertCase(MISDCFlame flame, Arena *memory)
{
  const char *name = flame->run->case_name, *mechanism;
  char        file[PETSC_MAX_PATH_LEN], path[PETSC_MAX_PATH_LEN];
  Text        text;
  Source      source;
  Entry      *needs;
  PetscBool   found;

  PetscFunctionBegin;
  PetscCall(PetscSNPrintf(file, sizeof(file), "%s%s", name, PathHasSuffix(name, ".opts") ? "" : ".opts"));
  PetscCall(DataFileFind(FlameComm(flame), "cases", NULL, file, path, &found));
  PetscCheck(found, FlameComm(flame), PETSC_ERR_USER_INPUT,
             "-flame_case %s: there is no %s. The shipped cases are hydrogen, methane and dme", name, file);
  PetscCall(TextRead(FlameComm(flame), memory, path, &text));
  PetscCall(Parse(FlameComm(flame), memory, path, text.data, &source));
  needs = Find(&source, "-needs");
  if (needs) needs->open = PETSC_FALSE;
  PetscCall(Insert(flame, &source, PETSC_FALSE));
  PetscCall(IsGiven(flame, "-gas_mechanism", &found));
  PetscCall(MISDCGasGetFiles(flame->gas, &mechanism, NULL, NULL));
  PetscCheck(!needs || found || mechanism, FlameComm(flame), PETSC_ERR_USER_INPUT, "-flame_case %s needs %s", name, needs->value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A mechanism's file that has moved is looked up by its bare name. */
static PetscErrorCode FindMoved(MISDCFlame flame, Entry *entry)
{
  char      path[PETSC_MAX_PATH_LEN];
  PetscBool found;

  PetscFunctionBegin;
  if (!entry || entry->value[0] != '/') PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DataFileFind(FlameComm(flame), "mechanisms", NULL, entry->value, path, &found));
  if (!found) entry->value = strrchr(entry->value, '/') + 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadSaved(MISDCFlame flame, Arena *memory, Source *saved)
{
  char    *text = NULL, *copy;
  PetscInt steps;
  Entry   *limit;

  PetscFunctionBegin;
  PetscCall(RestartReadOptions(FlameComm(flame), flame->run->restart, &text, &steps));
  PetscCall(ArenaCopyString(memory, text, strlen(text), &copy));
  PetscCall(PetscFree(text));
  PetscCall(Parse(FlameComm(flame), memory, flame->run->restart, copy, saved));
  for (PetscInt i = 0; i < saved->count; i++) saved->entries[i].open = SavedOptionIsRestored(saved->entries[i].name);
  limit = Find(saved, "-ts_max_steps");
  if (limit && strtod(limit->value, NULL) <= (double)steps) limit->open = PETSC_FALSE;
  PetscCall(FindMoved(flame, Find(saved, "-gas_mechanism")));
  PetscCall(FindMoved(flame, Find(saved, "-gas_thermo")));
  PetscCall(FindMoved(flame, Find(saved, "-gas_transport")));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A restart file already holds its own case, with what its user changed. Another case is part of the command line, and wins. */
PetscErrorCode DefaultsInsert(MISDCFlame flame)
{
  const FlameRun run    = flame->run;
  Arena          memory = NULL;
  Source         saved  = {0};
  const Entry   *saved_case;

  PetscFunctionBegin;
  if (run->restart) PetscCall(ReadSaved(flame, &memory, &saved));
  saved_case = Find(&saved, "-flame_case");
  if (run->case_name && !(saved_case && strcmp(saved_case->value, run->case_name) == 0)) PetscCall(InsertCase(flame, &memory));
  if (saved_case && !run->case_name) PetscCall(PetscStrallocpy(saved_case->value, &run->case_name));
  PetscCall(Insert(flame, &saved, PETSC_TRUE));
  PetscCall(ArenaDestroy(&memory));
  PetscFunctionReturn(PETSC_SUCCESS);
}
