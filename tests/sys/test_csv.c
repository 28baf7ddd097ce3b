#include <unistd.h>
#include "support/testing.h"
#include "sys/csv.h"

/* Reads the table, and the second column of its last row. */
static PetscErrorCode ReadLast(const char content[], Csv *csv, PetscReal *value)
{
  char           path[] = "tableXXXXXX";
  const int      file   = mkstemp(path);
  PetscErrorCode status;

  assert_int_equal(write(file, content, strlen(content)), strlen(content));
  assert_int_equal(close(file), 0);
  assert_ok(CsvDestroy(csv));
  status = CsvRead(PETSC_COMM_SELF, path, csv);
  assert_int_equal(unlink(path), 0);
  return status ? status : CsvGetReal(csv, csv->nrows - 1, 1, value);
}

static void EveryDialectGivesTheSameTable(void **state)
{
  static const char *const tables[] = {
      "T,\"Y_a,b\"\n300,0.5\n1000,2.5e-3\n",
      "\xEF\xBB\xBFt;Y_a,b\r\n300;0,5\r\n1000;2,5E-03",
      "T\tY_a,b\t\t\n300\t0,5\t\t\n\t\t\t\n1000\t0,0025\t\t\n",
      "States, of a test\nRun,3\n\n T , \"Y_a,b\" \n,\n 300 , .5\n# a remark\n\"1000\",\"0.0025\"\n\n",
      "sep=;\nT;Y_a,b\n300;0.5\n1000;0.0025\n",
      "T,\"Y_a,b\"\n300,\"0,5\"\n1000,\"0,0025\"\n",
      "# T Y_a,b\n  300   0.5\n1000 \t2.5D-3\n",
      "T,\"Y_a,b\"\n# K, none\n300,0.5\n1000,0.0025\n",
  };
  Csv       csv = {0};
  PetscReal value;

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(tables); i++) {
    assert_ok(ReadLast(tables[i], &csv, &value));
    assert_near(value, 0.0025, 0);
    assert_int_equal(csv.nrows, 2);
    assert_int_equal(csv.ncolumns, 2);
    assert_int_equal(CsvFindColumn(&csv, "T"), 0);
    assert_int_equal(CsvFindColumn(&csv, "y_A,b"), 1);
  }
  assert_ok(CsvDestroy(&csv));
}

static void FaultsNameTheirPlace(void **state)
{
  static const char *const tables[][2] = {
      {"T,p\n300,1\n\n400,x\n", ":4: column 2 (p): 'x' is not a finite number"},
      {"T,p\n300,1\n#DIV/0!,#N/A\n", ":3: column 2 (p): '#N/A' is not"},
      {"T,p\n300,nan\n", ":2: column 2 (p): 'nan' is not"},
      {"T,p\n300,1\n400\n", ":3: column 2 (p): the cell is empty"},
      {"T,p\n300,5,1,5\n", ":2: the row has 4 cells"},
      {"T,T\n300,1\n", ":1: column 2 (T): the header has this name twice"},
      {"T,p\n300,\"101,325\"\n", "the comma in '101,325' is ambiguous"},
      {"T;p\n300,5;101.325\n", "no thousands separator"},
      {"T;p\n300;101.325,5\n", "'101.325,5' is not a finite number"},
      {"T,p\n", "no table"},
      {"300,1\n400,1\n", "no table"},
      {"", "no table"},
  };
  Csv       csv = {0};
  PetscReal value;

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(tables); i++) assert_refused(ReadLast(tables[i][0], &csv, &value), tables[i][1]);
  assert_ok(CsvDestroy(&csv));
}

static void NamesAreQuotedOnlyAtNeed(void **state)
{
  char cell[32];

  assert_ok(CsvQuote("D_", "CH2(S)", cell, sizeof(cell)));
  assert_string_equal(cell, "D_CH2(S)");
  assert_ok(CsvQuote("D_", "a,\"b", cell, sizeof(cell)));
  assert_string_equal(cell, "\"D_a,\"\"b\"");
}

TEST_MAIN(cmocka_unit_test(EveryDialectGivesTheSameTable), cmocka_unit_test(FaultsNameTheirPlace),
          cmocka_unit_test(NamesAreQuotedOnlyAtNeed))
