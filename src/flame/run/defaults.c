/* Options that a case or a restart file supplies where the user has not spoken. They go into the options database, since the gas,
   the TS and its solvers read theirs there, and leave it with the flame. */
#include <strings.h>
#include <unistd.h>
#include "flame/run/run.h"
#include "sys/datafile.h"
#include "sys/text.h"

#define NAME_SIZE 512

/* Where the user gives one option on the left, the defaults on the right belong to another way to say the same. */
static const char *const alternatives[][2] = {
    {"-flame_mass_fractions -flame_mole_fractions", "-flame_mass_fractions -flame_mole_fractions -flame_phi"},
    {"-flame_phi -flame_fuel -flame_oxidizer -flame_sweep_phi", "-flame_mass_fractions -flame_mole_fractions"},
    {"-gas_mechanism", "-gas_thermo -gas_transport -gas_phase"},
    {"-flame_cfl -ts_dt -ts_time_step", "-ts_dt -ts_time_step"},
    {"-ts_misdc_sweeps", "-ts_misdc_sweep_rtol -ts_misdc_max_sweeps"},
    {"-ts_misdc_sweep_rtol -ts_misdc_max_sweeps", "-ts_misdc_sweeps"},
};

static PetscBool ListHas(const char list[], const char name[])
{
  for (size_t length; *list; list += length + (list[length] == ' ')) {
    length = strcspn(list, " ");
    if (length == strlen(name) && strncasecmp(list, name, length) == 0) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static const char *FullName(MISDCFlame flame, const char name[], char full[NAME_SIZE])
{
  const char *prefix = ((PetscObject)flame)->prefix;

  snprintf(full, NAME_SIZE, "-%s%s", prefix ? prefix : "", name + 1);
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

/* What a source has not settled, of what the sources before it have left. */
static PetscErrorCode IsOpen(MISDCFlame flame, const char name[], PetscBool *open)
{
  PetscBool given;

  PetscFunctionBegin;
  PetscCall(IsGiven(flame, name, &given));
  for (size_t a = 0; a < PETSC_STATIC_ARRAY_LENGTH(alternatives); a++) {
    char other[NAME_SIZE];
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

/* An option a line: its name, then its value, perhaps in quotes. Other lines are comments. */
static PetscErrorCode Parse(Arena *memory, char text[], Source *source)
{
  char *rest;

  PetscFunctionBegin;
  *source = (Source){0};
  for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
    char *name = TextTrim(line), *value = name + strcspn(name, " \t"), *quote;

    if (name[0] != '-' || !IsLetter(name[1])) continue;
    if (*value) *value++ = 0;
    value = TextTrim(value);
    if (*value == '"' && (quote = strrchr(++value, '"'))) *quote = 0;
    else value[strcspn(value, " \t#")] = 0;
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

static PetscErrorCode Insert(MISDCFlame flame, const Source *source)
{
  const FlameRun run = flame->run;

  PetscFunctionBegin;
  for (Entry *entry = source->entries; entry < source->entries + source->count; entry++) {
    if (entry->open) PetscCall(IsOpen(flame, entry->name, &entry->open));
  }
  for (const Entry *entry = source->entries; entry < source->entries + source->count; entry++) {
    char      full[NAME_SIZE];
    PetscBool given;

    if (!entry->open) continue;
    PetscCall(PetscOptionsSetValue(((PetscObject)flame)->options, FullName(flame, entry->name, full), entry->value));
    PetscCall(IsGiven(flame, entry->name, &given)); /* marks it as used: it is no mistake of the user's if it is not */
    PetscCall(ArenaExtend(&run->defaults_memory, run->ndefaults, sizeof(char *), &run->defaults));
    PetscCall(ArenaCopyString(&run->defaults_memory, entry->name, strlen(entry->name), &run->defaults[run->ndefaults++]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DefaultsRemove(MISDCFlame flame)
{
  const FlameRun run = flame->run;
  char           full[NAME_SIZE];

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
  PetscCall(Parse(memory, text.data, &source));
  needs = Find(&source, "-needs");
  if (needs) needs->open = PETSC_FALSE;
  PetscCall(Insert(flame, &source));
  PetscCall(IsGiven(flame, "-gas_mechanism", &found));
  PetscCall(MISDCGasGetFiles(flame->gas, &mechanism, NULL, NULL));
  PetscCheck(!needs || found || mechanism, FlameComm(flame), PETSC_ERR_USER_INPUT, "-flame_case %s needs %s", name, needs->value);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The options of the stepper and its solvers that decide the answer, and not what is shown or written. */
static PetscBool IsSolverOption(const char name[])
{
  static const char *const showing[] = {"view", "monitor", "trajectory", "reason"};
  char                    *found     = NULL;

  if (strncasecmp(name, "-ts_", 4) != 0 && strncasecmp(name, "-misdc_", 7) != 0) return PETSC_FALSE;
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(showing); i++) {
    for (found = (char *)name; *found && strncasecmp(found, showing[i], strlen(showing[i])) != 0;) found++;
    if (*found) return PETSC_FALSE;
  }
  return PETSC_TRUE;
}

/* A file may come from anybody, so it never names an output. */
static PetscBool MayRestore(const char name[])
{
  return (PetscBool)(IsSolverOption(name) ||
                     ListHas("-gas_mechanism -gas_thermo -gas_transport -gas_phase -flame_mass_fractions -flame_mole_fractions -flame_fuel "
                             "-flame_oxidizer -flame_phi -flame_temperature -flame_pressure -flame_inlet_velocity -flame_length -da_grid_x "
                             "-flame_flux_basis -flame_closure -flame_soret -flame_delta_chi -flame_cfl -flame_output_interval "
                             "-flame_checkpoint_seconds",
                             name));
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
  PetscCall(Parse(memory, copy, saved));
  for (PetscInt i = 0; i < saved->count; i++) saved->entries[i].open = MayRestore(saved->entries[i].name);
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
  PetscCall(Insert(flame, &saved));
  PetscCall(ArenaDestroy(&memory));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void PrintText(FILE *file, const char name[], const char value[])
{
  const char *quote = value && strpbrk(value, " \t\n#\"") ? "\"" : "";

  if (!value) return;
  fprintf(file, "%s %s", name, quote);
  for (const char *c = value; *c; c++) fputc(*c == '\n' ? ' ' : *c, file);
  fprintf(file, "%s\n", quote);
}

/* In the fewest digits that read back as the same number. */
static void PrintReal(FILE *file, const char name[], PetscReal value)
{
  char text[32];

  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, sizeof(text), "%.*g", digits, value);
    if (strtod(text, NULL) == value) break;
  }
  PrintText(file, name, text);
}

static void PrintPath(FILE *file, const char name[], const char path[])
{
  char resolved[PETSC_MAX_PATH_LEN];

  if (path && access(path, F_OK) == 0) PathResolve(path, resolved);
  else snprintf(resolved, sizeof(resolved), "%s", path ? path : "");
  if (path) PrintText(file, name, resolved);
}

static void PrintProblem(FILE *file, MISDCFlame flame)
{
  const FlameSettings *settings = &flame->settings;
  const Mixture       *mixture  = &settings->mixture;
  const PetscBool      blend    = (PetscBool)(mixture->kind == MIXTURE_EQUIVALENCE);

  PrintText(file, "-flame_case", flame->run->case_name);
  PrintPath(file, "-gas_mechanism", flame->gas->mechanism_file);
  PrintPath(file, "-gas_thermo", flame->gas->thermo_file);
  PrintPath(file, "-gas_transport", flame->gas->transport_file);
  PrintText(file, "-gas_phase", flame->gas->phase);
  if (blend) PrintReal(file, "-flame_phi", mixture->phi);
  else PrintText(file, mixture->kind == MIXTURE_MASS ? "-flame_mass_fractions" : "-flame_mole_fractions", mixture->fractions);
  PrintText(file, "-flame_fuel", blend ? mixture->fuel : flame->run->fuel);
  PrintText(file, "-flame_oxidizer", blend ? mixture->oxidizer : flame->run->oxidizer);
  PrintReal(file, "-flame_temperature", settings->temperature);
  PrintReal(file, "-flame_pressure", settings->pressure);
  PrintReal(file, "-flame_inlet_velocity", flame->inlet.velocity);
  PrintReal(file, "-flame_length", flame->fields.grid.length);
  PrintReal(file, "-da_grid_x", flame->fields.grid.total);
  PrintText(file, "-flame_flux_basis", settings->basis == GAS_BASIS_MOLE ? "mole" : "mass");
  PrintText(file, "-flame_closure", settings->closure ? settings->closure : "velocity");
  PrintReal(file, "-flame_soret", settings->soret);
  PrintReal(file, "-flame_delta_chi", settings->delta_chi);
  PrintReal(file, "-flame_cfl", settings->cfl);
  PrintReal(file, "-flame_output_interval", settings->frame_interval);
  PrintReal(file, "-flame_checkpoint_seconds", flame->run->checkpoint_seconds);
  if (settings->fixed_step > 0) PrintReal(file, "-ts_dt", settings->fixed_step);
  if (settings->steady) PrintReal(file, "-flame_steady", 1);
  if (settings->steady) PrintReal(file, "-flame_speed_rtol", settings->speed_rtol);
}

static PetscErrorCode PrintSolver(FILE *file, MISDCFlame flame)
{
  const PetscObject object = (PetscObject)flame;
  const size_t      skip   = object->prefix ? strlen(object->prefix) : 0;
  char             *all, *rest, name[NAME_SIZE];
  PetscReal         end;
  PetscInt          last;

  PetscFunctionBegin;
  PetscCall(TSGetMaxTime(flame->ts, &end));
  PetscCall(TSGetMaxSteps(flame->ts, &last));
  if (end < PETSC_MAX_REAL) PrintReal(file, "-ts_max_time", end);
  if (last < PETSC_MAX_INT) PrintReal(file, "-ts_max_steps", last);
  PetscCall(PetscOptionsGetAll(object->options, &all));
  for (char *word = strtok_r(all, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
    const char *value;
    PetscBool   used;

    if (word[0] != '-' || (skip && strncasecmp(word + 1, object->prefix, skip) != 0)) continue;
    snprintf(name, sizeof(name), "-%s", word + 1 + skip);
    if (!IsSolverOption(name) || ListHas("-ts_max_time -ts_max_steps -ts_dt -ts_time_step", name)) continue;
    PetscCall(PetscOptionsUsed(object->options, word + 1, &used));
    if (used) PetscCall(PetscOptionsFindPair(object->options, NULL, word, &value, &used));
    if (used) PrintText(file, name, value ? value : "");
  }
  PetscCall(PetscFree(all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Every rank gets rank 0's text, as HDF5 requires of an attribute. */
PetscErrorCode DefaultsFromSettings(MISDCFlame flame, char *text[])
{
  char  *printed = NULL;
  size_t size    = 0;
  FILE  *file    = open_memstream(&printed, &size);
  int    length;

  PetscFunctionBegin;
  PetscCheck(file, PETSC_COMM_SELF, PETSC_ERR_MEM, "No memory for the options' text");
  PrintProblem(file, flame);
  PetscCall(PrintSolver(file, flame));
  fclose(file);
  length = (int)size;
  PetscCallMPI(MPI_Bcast(&length, 1, MPI_INT, 0, FlameComm(flame)));
  PetscCall(PetscCalloc1(length + 1, text));
  PetscCall(PetscStrncpy(*text, printed, length + 1));
  free(printed);
  PetscCallMPI(MPI_Bcast(*text, length, MPI_CHAR, 0, FlameComm(flame)));
  PetscFunctionReturn(PETSC_SUCCESS);
}
