#include "sys/csv.h"

#define MAX_TITLE_ROWS 100

typedef struct {
  const char *next;
  PetscInt    line;
  char        separator; /* a space stands for any run of blanks */
} Cursor;

static const char *SkipPadding(const char text[], char separator)
{
  return text + strspn(text, separator == '\t' ? " " : " \t");
}

/* The closing quote; NULL if there is none. Two quotes stand for one. */
static const char *QuoteEnd(const char *text)
{
  while ((text = strchr(text + 1, '"')) && text[1] == '"') text++;
  return text;
}

/* A quote that does not enclose the whole cell is text. */
static PetscErrorCode NextCell(Arena *arena, Cursor *cursor, char **cell)
{
  const char  ends[] = {'\n', cursor->separator, (char)(cursor->separator == ' ' ? '\t' : '\0'), '\0'};
  const char *start = SkipPadding(cursor->next, cursor->separator), *close = *start == '"' ? QuoteEnd(start) : NULL;
  const char *after = !close ? NULL : cursor->separator == ' ' ? close + 1 : SkipPadding(close + 1, cursor->separator);

  PetscFunctionBegin;
  if (after && (!*after || IsOneOf(*after, ends))) {
    char *out;

    PetscCall(ArenaAllocate(arena, (size_t)(close - start), 1, cell));
    for (out = *cell, start++; start < close; start += 1 + (*start == '"')) {
      cursor->line += *start == '\n';
      *out++ = *start;
    }
    cursor->next = after;
  } else {
    cursor->next = start + strcspn(start, ends);
    PetscCall(ArenaCopyString(arena, start, (size_t)(cursor->next - start), cell));
  }
  *cell = TextTrim(*cell);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A spreadsheet's #N/A or #DIV/0! starts no comment. */
static PetscBool IsComment(const char line[], char separator)
{
  const char  *start  = SkipBlanks(line);
  const size_t length = strspn(start, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");

  return *start == '#' && !(length >= 3 && start[1] != '0' && start[length] == separator && separator != ' ');
}

/* The next row that holds anything, without its empty last cells; it has no cells at the end of the file. */
static PetscErrorCode NextRow(Arena *arena, Cursor *cursor, PetscBool skip_comments, CsvRow *row)
{
  PetscFunctionBegin;
  for (*row = (CsvRow){0}; !row->ncells && *cursor->next; cursor->line++) {
    const PetscBool comment = IsComment(cursor->next, cursor->separator);

    *row = (CsvRow){.line = cursor->line};
    if (skip_comments && comment) cursor->next += strcspn(cursor->next, "\n");
    else {
      if (comment) cursor->next = SkipBlanks(cursor->next) + 1;
      for (PetscInt count = 0;; cursor->next++) {
        PetscCall(ArenaExtend(arena, count, sizeof(char *), &row->cells));
        PetscCall(NextCell(arena, cursor, &row->cells[count]));
        if (*row->cells[count++]) row->ncells = count;
        if (!*cursor->next || *cursor->next == '\n') break;
      }
    }
    cursor->next += *cursor->next == '\n';
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscBool CellToReal(const char cell[], PetscReal *value)
{
  char         plain[100], *comma;
  const size_t length = strlen(cell);

  if (length >= sizeof(plain)) return PETSC_FALSE;
  memcpy(plain, cell, length + 1);
  if ((comma = strchr(plain, ','))) *comma = '.';
  return TextToReal(plain, length, value);
}

static PetscInt CountNumbers(const CsvRow *row)
{
  PetscInt  count = 0;
  PetscReal value;

  for (PetscInt i = 0; i < row->ncells; i++) count += CellToReal(row->cells[i], &value);
  return count;
}

static PetscBool IsUnit(const char cell[])
{
  static const char *const units[] = {"-",  "%",   "K",    "C",    "°C", "m",   "cm",  "mm",  "um",  "µm",    "s",       "ms",   "us",
                                      "µs", "m/s", "cm/s", "mm/s", "Pa", "kPa", "MPa", "bar", "atm", "kg/kg", "mol/mol", "kg/m3"};

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(units); i++)
    if (strcmp(cell, units[i]) == 0) return PETSC_TRUE;
  return IsOneOf(*cell, "([");
}

/* Whether at least half of what a row holds are units, since the lines of a title may stand above a header too. */
static PetscBool AreUnitsOf(const CsvRow *row, const CsvRow *header)
{
  PetscInt balance = 0;

  for (PetscInt i = 0; i < row->ncells; i++) balance += IsUnit(row->cells[i]) ? 1 : *row->cells[i] ? -1 : 0;
  return balance >= 0 && header->ncells >= PetscMax(row->ncells, 2);
}

typedef struct {
  CsvRow   header, units; /* the second may have no cells */
  Cursor   body;
  PetscInt score;
} Layout;

/* The header is the row of names above the first row of numbers; a # may start it, as NumPy writes it. A title may look
   like a small table, and a wrong separator may seem to fit: the layout with the most numbers under names wins. */
static PetscErrorCode TrySeparator(Arena *arena, const Text *text, char separator, Layout *best)
{
  Cursor   cursor = {text->data, 1, separator};
  Layout   latest = {0};
  CsvRow   row;
  PetscInt plain = 0; /* the width of the last row of names that was no comment */

  PetscFunctionBegin;
  for (int rows = 0; rows < MAX_TITLE_ROWS && *cursor.next; rows++) {
    const PetscBool comment = IsComment(cursor.next + strspn(cursor.next, " \t\n"), separator);
    PetscInt        numbers;

    PetscCall(NextRow(arena, &cursor, PETSC_FALSE, &row));
    numbers = CountNumbers(&row);
    if (row.ncells && !numbers && !(comment && plain >= row.ncells)) {
      if (!latest.units.ncells && AreUnitsOf(&row, &latest.header)) latest = (Layout){latest.header, row, cursor, 0};
      else latest = (Layout){.header = row, .body = cursor};
      plain = comment ? plain : latest.header.ncells;
    } else if (!comment && latest.header.ncells > 1 && numbers && 2 * numbers >= PetscMin(row.ncells, latest.header.ncells)) {
      latest.score = PetscMin(numbers, latest.header.ncells);
      if (latest.score > best->score) *best = latest;
      if (numbers == row.ncells) break;
      latest.header.ncells = 0;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Gives each name its unit, as in "x [mm]". */
static PetscErrorCode JoinUnits(Arena *arena, const CsvRow *units, CsvRow *header)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < units->ncells; i++) {
    const char  *name = header->cells[i], *unit = units->cells[i] + IsOneOf(*units->cells[i], "([");
    const size_t length = strcspn(unit, ")]"), size = strlen(name) + length + sizeof(" []");

    if (!*name || !length || (length == 1 && *unit == '-')) continue;
    PetscCall(ArenaAllocate(arena, size, 1, &header->cells[i]));
    (void)snprintf(header->cells[i], size, "%s [%.*s]", name, (int)length, unit);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TakeHeader(Csv *csv, const CsvRow *header)
{
  PetscFunctionBegin;
  csv->ncolumns    = header->ncells;
  csv->header_line = header->line;
  csv->names       = (const char **)header->cells;
  for (PetscInt column = 0; column < csv->ncolumns; column++) {
    if (csv->names[column][0] && NameTableFindExact(&csv->columns, csv->names[column]) >= 0)
      PetscCall(CsvRefuse(csv, -1, column, "the header has this name twice"));
    PetscCall(NameTableAdd(&csv->memory, &csv->columns, csv->names[column]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* 1,234 */
static PetscBool LooksGrouped(const char cell[])
{
  const char  *digits = cell + IsOneOf(*cell, "+-");
  const size_t length = strspn(digits, "0123456789");

  return length >= 1 && length <= 3 && *digits != '0' && strspn(digits + length + 1, "0123456789") == 3 && !digits[length + 4];
}

/* A comma or a point may also group thousands. A table must use one of them only, and show that it marks decimals. */
static PetscErrorCode CheckDecimalMarks(const Csv *csv, char separator)
{
  PetscInt  comma[2] = {-1, -1}, point[2] = {-1, -1};
  PetscBool decimal = separator == ';';
  PetscReal value;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < csv->nrows; i++) {
    for (PetscInt j = 0; j < csv->rows[i].ncells; j++) {
      const char *cell = csv->rows[i].cells[j], *mark = strpbrk(cell, ",.");
      PetscInt   *first = mark && *mark == ',' ? comma : point;

      if (!mark || (first[0] >= 0 && (first == point || decimal)) || !CellToReal(cell, &value)) continue;
      if (first == comma && !LooksGrouped(cell)) decimal = PETSC_TRUE;
      if (first[0] >= 0) continue;
      first[0] = i;
      first[1] = j;
    }
  }
  if (comma[0] < 0) PetscFunctionReturn(PETSC_SUCCESS);
  if (point[0] >= 0)
    PetscCall(CsvRefuse(csv, comma[0], comma[1],
                        "'%s' has a comma, but '%s' on line %" PetscInt_FMT " a point: use one decimal mark, and no thousands separator",
                        csv->rows[comma[0]].cells[comma[1]], csv->rows[point[0]].cells[point[1]], csv->rows[point[0]].line));
  if (!decimal)
    PetscCall(CsvRefuse(csv, comma[0], comma[1], "the comma in '%s' is ambiguous: write a decimal point, or no thousands separator",
                        csv->rows[comma[0]].cells[comma[1]]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Parse(Csv *csv, const char path[])
{
  Layout best = {0};
  Text   text;
  CsvRow row;

  PetscFunctionBegin;
  PetscCall(TextRead(csv->comm, &csv->memory, path, &text));
  csv->file = text.name;
  for (const char *separator = ";\t,| "; *separator && !(best.score && *separator == ' '); separator++)
    PetscCall(TrySeparator(&csv->memory, &text, *separator, &best));
  PetscCheck(best.score, csv->comm, PETSC_ERR_FILE_UNEXPECTED,
             "%s: no table: it needs a header of two or more names, and rows of numbers below it with the same separator", path);
  PetscCall(JoinUnits(&csv->memory, &best.units, &best.header));
  PetscCall(TakeHeader(csv, &best.header));
  while (PETSC_TRUE) {
    PetscCall(NextRow(&csv->memory, &best.body, PETSC_TRUE, &row));
    if (!row.ncells) break;
    PetscCheck(
        row.ncells <= csv->ncolumns, csv->comm, PETSC_ERR_FILE_UNEXPECTED,
        "%s:%" PetscInt_FMT ": the row has %" PetscInt_FMT " cells, but the header on line %" PetscInt_FMT " has %" PetscInt_FMT "%s", path,
        row.line, row.ncells, csv->header_line, csv->ncolumns, best.body.separator == ',' ? ": do the numbers have commas?" : "");
    PetscCall(ArenaExtend(&csv->memory, csv->nrows, sizeof(row), &csv->rows));
    csv->rows[csv->nrows++] = row;
  }
  PetscCheck(csv->nrows, csv->comm, PETSC_ERR_FILE_UNEXPECTED, "%s: the table has no rows", path);
  PetscCall(CheckDecimalMarks(csv, best.body.separator));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CsvRead(MPI_Comm comm, const char path[], Csv *csv)
{
  PetscErrorCode status;

  PetscFunctionBegin;
  *csv   = (Csv){.comm = comm};
  status = Parse(csv, path);
  if (status) PetscCall(CsvDestroy(csv));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CsvDestroy(Csv *csv)
{
  PetscFunctionBegin;
  PetscCall(ArenaDestroy(&csv->memory));
  PetscCall(PetscMemzero(csv, sizeof(*csv)));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscInt CsvFindColumn(const Csv *csv, const char name[])
{
  const PetscInt column = NameTableFind(&csv->columns, name);

  return column < 0 ? -1 : column;
}

PetscErrorCode CsvRequireColumn(const Csv *csv, const char name[], PetscInt *column)
{
  PetscFunctionBegin;
  *column = CsvFindColumn(csv, name);
  PetscCheck(*column >= 0, csv->comm, PETSC_ERR_FILE_UNEXPECTED,
             "%s:%" PetscInt_FMT ": the header has no column '%s' (the nearest is '%.100s')", csv->file, csv->header_line, name,
             NearestName(name, csv->ncolumns, csv->names));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CsvGetReal(const Csv *csv, PetscInt row, PetscInt column, PetscReal *value)
{
  const char *cell = column < csv->rows[row].ncells ? csv->rows[row].cells[column] : "";

  PetscFunctionBegin;
  if (!*cell) PetscCall(CsvRefuse(csv, row, column, "the cell is empty"));
  if (!CellToReal(cell, value)) PetscCall(CsvRefuse(csv, row, column, "'%.100s' is not a finite number", cell));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode CsvRefuse(const Csv *csv, PetscInt row, PetscInt column, const char format[], ...)
{
  char    cause[1024];
  va_list arguments;

  PetscFunctionBegin;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof(cause), format, arguments);
  va_end(arguments);
  SETERRQ(csv->comm, PETSC_ERR_FILE_UNEXPECTED, "%s:%" PetscInt_FMT ": column %" PetscInt_FMT " (%.100s): %s", csv->file,
          row < 0 ? csv->header_line : csv->rows[row].line, column + 1, csv->names[column], cause);
}

PetscErrorCode CsvQuote(const char prefix[], const char name[], char cell[], size_t size)
{
  const char *const parts[] = {prefix, name}, special[] = ",;\" \t\n";
  const PetscBool   quoted = strpbrk(prefix, special) || strpbrk(name, special);

  PetscFunctionBegin;
  PetscCheck(2 * (strlen(prefix) + strlen(name)) + 3 <= size, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "No room to quote %s%s", prefix, name);
  if (quoted) *cell++ = '"';
  for (int i = 0; i < 2; i++) {
    for (const char *c = parts[i]; *c; *cell++ = *c++)
      if (*c == '"') *cell++ = '"';
  }
  if (quoted) *cell++ = '"';
  *cell = '\0';
  PetscFunctionReturn(PETSC_SUCCESS);
}
