/* The outputs that are text: the CSV profile, the JSON summary and the XDMF index. */
#include "flame/run/run.h"
#include "sys/csv.h"

/* The length of the UTF-8 character at `text`, or 0 if it is none. */
static int CharacterLength(const unsigned char text[])
{
  const int length = text[0] < 0x80 ? 1 : text[0] < 0xC2 ? 0 : text[0] < 0xE0 ? 2 : text[0] < 0xF0 ? 3 : text[0] < 0xF5 ? 4 : 0;

  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xC0) != 0x80) return 0;
  }
  if ((text[0] == 0xE0 && text[1] < 0xA0) || (text[0] == 0xED && text[1] > 0x9F)) return 0;
  if ((text[0] == 0xF0 && text[1] < 0x90) || (text[0] == 0xF4 && text[1] > 0x8F)) return 0;
  return length;
}

/* Prints the `special` characters, and bytes that are not UTF-8 as if they were Latin-1, by their code in the given format. */
static void PrintEscaped(FILE *file, const char text[], const char special[], PetscBool xml)
{
  for (const unsigned char *c = (const unsigned char *)text; *c;) {
    const int length = CharacterLength(c);

    if (length && *c >= ' ' && !strchr(special, *c)) fwrite(c, 1, length, file);
    else if (xml) fprintf(file, "&#%d;", *c < ' ' ? ' ' : *c);
    else fprintf(file, "\\u%04x", *c);
    c += PetscMax(length, 1);
  }
}

static void PrintXML(FILE *file, const char text[])
{
  PrintEscaped(file, text, "<>&\"'", PETSC_TRUE);
}

static void PrintJSON(FILE *file, const char text[])
{
  fputc('"', file);
  PrintEscaped(file, text, "\"\\", PETSC_FALSE);
  fputc('"', file);
}

/* The CSV profile */

enum { PROFILE_FIXED = 4 }; /* T, rho, U and p_eos come before the mass fractions */

typedef struct {
  MISDCFlame       flame;
  const PetscReal *rows;
} ProfileText;

static void PrintProfile(FILE *file, const void *ctx)
{
  const ProfileText *text  = ctx;
  const Grid        *grid  = &text->flame->fields.grid;
  const size_t       width = PROFILE_FIXED + text->flame->model.nspecies;

  fputs("x,T,rho,U,p_eos", file);
  for (PetscInt k = 0; k < text->flame->model.nspecies; k++) {
    char cell[2048] = "";

    (void)CsvQuote("Y_", FlameSpeciesName(text->flame, k), cell, sizeof(cell));
    fprintf(file, ",%s", cell);
  }
  for (PetscInt i = 0; i < grid->total; i++) {
    fprintf(file, "\n%.15g", (i + 0.5) * grid->dx);
    for (size_t j = 0; j < width; j++) fprintf(file, ",%.17g", text->rows[i * width + j]);
  }
  fputc('\n', file);
}

PetscErrorCode WriteProfile(MISDCFlame flame, const char path[])
{
  const FlameFrame *frame = &flame->frame;
  const PetscInt    ns = flame->model.nspecies, count = flame->fields.grid.count, width = PROFILE_FIXED + ns;
  ProfileText       text = {.flame = flame};
  PetscReal        *row;
  Vec               mine, all;
  VecScatter        gather;

  PetscFunctionBegin;
  PetscCall(FlameComputeFrame(flame));
  PetscCall(VecCreateMPI(FlameComm(flame), count * width, PETSC_DETERMINE, &mine));
  PetscCall(VecGetArrayWrite(mine, &row));
  for (PetscInt i = 0; i < count; i++) {
    const PetscReal fixed[PROFILE_FIXED] = {frame->T[i], frame->rho[i], (frame->U[i] + frame->U[i + 1]) / 2, frame->p_eos[i]};

    PetscCall(PetscArraycpy(row + (size_t)i * width, fixed, PROFILE_FIXED));
    PetscCall(PetscArraycpy(row + (size_t)i * width + PROFILE_FIXED, frame->Y + (size_t)i * ns, ns));
  }
  PetscCall(VecRestoreArrayWrite(mine, &row));
  PetscCall(VecScatterCreateToZero(mine, &gather, &all));
  PetscCall(VecScatterBegin(gather, mine, all, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(gather, mine, all, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecGetArrayRead(all, &text.rows));
  PetscCall(FileWriteText(FlameComm(flame), path, PrintProfile, &text));
  PetscCall(VecRestoreArrayRead(all, &text.rows));
  PetscCall(VecScatterDestroy(&gather));
  PetscCall(VecDestroy(&all));
  PetscCall(VecDestroy(&mine));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The JSON summary */

typedef struct {
  MISDCFlame         flame;
  const FlameStatus *status;
  const char        *failure, *mechanism;
  PetscInt           steps, sweeps, rejections;
  PetscReal          time;
  PetscLogDouble     now;
} SummaryText;

static void PrintNumber(FILE *file, const char key[], PetscReal value)
{
  if (isfinite(value)) fprintf(file, "  \"%s\": %.17g,\n", key, value);
  else fprintf(file, "  \"%s\": null,\n", key);
}

static void PrintString(FILE *file, const char key[], const char value[])
{
  fprintf(file, "  \"%s\": ", key);
  PrintJSON(file, value);
  fputs(",\n", file);
}

static void PrintSummary(FILE *file, const void *ctx)
{
  const SummaryText *text  = ctx;
  const MISDCFlame   flame = text->flame;
  const char        *comma = "";

  fprintf(file, "{\n  \"completed\": %s,\n", text->failure[0] ? "false" : "true");
  if (text->failure[0]) PrintString(file, "failure", text->failure);
  PrintNumber(file, "flame_speed", text->status->speed);
  if (flame->settings.steady) PrintNumber(file, "speed_error", flame->steady.speed_error);
  PrintNumber(file, "burnt_temperature", text->status->burnt_temperature);
  PrintNumber(file, "max_temperature", text->status->max_temperature);
  PrintNumber(file, "flame_thickness", text->status->thickness);
  PrintNumber(file, "flame_position", text->status->position);
  PrintNumber(file, "max_drift", text->status->max_drift);
  PrintNumber(file, "time", text->time);
  PrintNumber(file, "length", flame->fields.grid.length);
  PrintNumber(file, "cells", flame->fields.grid.total);
  PrintNumber(file, "steps", text->steps);
  PrintNumber(file, "sweeps", text->sweeps);
  PrintNumber(file, "rejected_steps", text->rejections);
  PrintNumber(file, "seconds", text->now - flame->run->report.began);
  PrintString(file, "mechanism", text->mechanism);
  PrintString(file, "mechanism_identity", flame->model.mechanism->identity);
  PrintString(file, "program_version", "misdc " MISDC_VERSION);
  fputs("  \"warnings\": [", file);
  for (int kind = 0; kind < WARNING_KINDS; kind++) {
    if (!flame->run->report.warnings[kind][0]) continue;
    fputs(comma, file);
    PrintJSON(file, flame->run->report.warnings[kind]);
    comma = ", ";
  }
  fputs("]\n}\n", file);
}

PetscErrorCode WriteSummary(MISDCFlame flame, const char path[], const FlameStatus *status, const char failure[])
{
  SummaryText text = {.flame = flame, .status = status, .failure = failure, .mechanism = flame->gas->mechanism_file};

  PetscFunctionBegin;
  PetscCall(RunGetCounts(flame, &text.steps, &text.sweeps));
  PetscCall(TSGetStepRejections(flame->ts, &text.rejections));
  PetscCall(TSGetTime(flame->ts, &text.time));
  PetscCall(PetscTime(&text.now));
  PetscCall(FileWriteText(FlameComm(flame), path, PrintSummary, &text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The XDMF index: a row of cubic cells, with each dataset's frame as a hyperslab */

typedef struct {
  MISDCFlame       flame;
  const char      *file;
  PetscInt         nframes;
  const PetscReal *times;
} IndexText;

/* The species is -1 for a dataset that has none. */
static void PrintAttribute(FILE *file, const IndexText *text, const char dataset[], PetscInt frame, PetscInt species)
{
  const long n = text->flame->fields.grid.total, ns = text->flame->model.nspecies, nt = text->nframes, t = frame, k = species;

  fprintf(file, "<Attribute Center=\"Cell\" Name=\"%s%s", dataset, k < 0 ? "" : "_");
  if (k >= 0) PrintXML(file, FlameSpeciesName(text->flame, species));
  fprintf(file, "\"><DataItem ItemType=\"HyperSlab\" Dimensions=\"1 1 %ld\">", n);
  if (k < 0) fprintf(file, "<DataItem Dimensions=\"3 2\">%ld 0 1 1 1 %ld</DataItem><DataItem Dimensions=\"%ld %ld\"", t, n, nt, n);
  else
    fprintf(file, "<DataItem Dimensions=\"3 3\">%ld 0 %ld 1 1 1 1 %ld 1</DataItem><DataItem Dimensions=\"%ld %ld %ld\"", t, k, n, nt, n,
            ns);
  fputs(" Precision=\"8\" Format=\"HDF\">", file);
  PrintXML(file, text->file);
  fprintf(file, ":/%s</DataItem></DataItem></Attribute>\n", dataset);
}

static void PrintIndex(FILE *file, const void *ctx)
{
  static const char *const scalars[] = {"T", "rho", "rhoh", "p_eos"};
  const IndexText         *text      = ctx;
  const Grid              *grid      = &text->flame->fields.grid;

  fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\"><Domain>\n", file);
  fputs("<Grid Name=\"flame\" GridType=\"Collection\" CollectionType=\"Temporal\">\n", file);
  for (PetscInt frame = 0; frame < text->nframes; frame++) {
    fprintf(file, "<Grid Name=\"frame\" GridType=\"Uniform\"><Time Value=\"%.17g\"/>\n", text->times[frame]);
    fprintf(file, "<Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"2 2 %" PetscInt_FMT "\"/>\n", grid->total + 1);
    fputs("<Geometry GeometryType=\"ORIGIN_DXDYDZ\"><DataItem Dimensions=\"3\" Precision=\"8\">0 0 0</DataItem>", file);
    fprintf(file, "<DataItem Dimensions=\"3\" Precision=\"8\">%.17g %.17g %.17g</DataItem></Geometry>\n", grid->dx, grid->dx, grid->dx);
    for (size_t s = 0; s < PETSC_STATIC_ARRAY_LENGTH(scalars); s++) PrintAttribute(file, text, scalars[s], frame, -1);
    for (PetscInt k = 0; k < text->flame->model.nspecies; k++) PrintAttribute(file, text, "Y", frame, k);
    fputs("</Grid>\n", file);
  }
  fputs("</Grid>\n</Domain></Xdmf>\n", file);
}

void XDMFPath(const char hdf5_path[], char path[PETSC_MAX_PATH_LEN])
{
  const int suffix = PathHasSuffix(hdf5_path, ".h5") ? 3 : PathHasSuffix(hdf5_path, ".hdf5") ? 5 : 0;

  snprintf(path, PETSC_MAX_PATH_LEN, "%.*s.xdmf", (int)strlen(hdf5_path) - suffix, hdf5_path);
}

PetscErrorCode WriteXDMF(MISDCFlame flame, const char hdf5_path[], PetscInt nframes, const PetscReal times[])
{
  const char     *slash = strrchr(hdf5_path, '/');
  const IndexText text  = {flame, slash ? slash + 1 : hdf5_path, nframes, times};
  char            path[PETSC_MAX_PATH_LEN];

  PetscFunctionBegin;
  XDMFPath(hdf5_path, path);
  PetscCall(FileWriteText(FlameComm(flame), path, PrintIndex, &text));
  PetscFunctionReturn(PETSC_SUCCESS);
}
