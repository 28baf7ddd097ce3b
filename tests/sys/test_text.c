#include "support/testing.h"
#include "sys/names.h"
#include "sys/text.h"

#define BYTES(literal) (literal), sizeof(literal) - 1

static void EncodingsGiveTheSameText(void **state)
{
  static const struct {
    const char *bytes;
    size_t      size;
  } saved[] = {
      {BYTES("a\xC3\xA9\n-1 x\n")},
      {BYTES("\xEF\xBB\xBF"
             "a\xC3\xA9\r\n\xE2\x88\x92"
             "1\xC2\xA0x\r\r\n")},
      {BYTES("a\xE9\r\x96"
             "1 x\r")},
      {BYTES("\xFF\xFE"
             "a\0\xE9\0\r\0\n\0-\0"
             "1\0 \0x\0\n\0")},
      {BYTES("\0a\0\xE9\0\n\0-\0"
             "1\0 \0x\0\n")},
      {BYTES("a\xC3\xA9\n-1\fx\n\0\0")},
  };
  Arena arena = NULL;
  Text  text;

  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(saved); i++) {
    assert_ok(TextDecode(PETSC_COMM_SELF, &arena, "file", saved[i].bytes, saved[i].size, &text));
    assert_string_equal(text.data, "a\xC3\xA9\n-1 x\n");
    assert_int_equal(text.size, 9);
  }
  assert_ok(TextDecode(PETSC_COMM_SELF, &arena, "file", BYTES("\xFF\xFE\x3D\xD8\x25\xDD"), &text));
  assert_string_equal(text.data, "\xF0\x9F\x94\xA5");
  assert_refused(TextDecode(PETSC_COMM_SELF, &arena, "file", BYTES("\x1F\x8B\x08"), &text), "gzip");
  assert_refused(TextDecode(PETSC_COMM_SELF, &arena, "file", BYTES("some text\0\0more"), &text), "not a text file");
  assert_refused(TextDecode(PETSC_COMM_SELF, &arena, "file",
                            BYTES("\xFF\xFE"
                                  "a\0b"),
                            &text),
                 "UTF-16");
  assert_ok(ArenaDestroy(&arena));
}

static void OnlyRankZeroNeedsTheFile(void **state)
{
  Arena       arena = NULL;
  Text        text;
  PetscMPIInt rank;

  assert_ok(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  assert_ok(TextRead(PETSC_COMM_WORLD, &arena, rank == 0 ? SOURCE_DIR "/tests/gas/data/plain.inp" : "absent", &text));
  assert_memory_equal(text.data, "ELEMENTS", 8);
  assert_refused(TextRead(PETSC_COMM_WORLD, &arena, "absent", &text), "cannot read absent: No such file");
  assert_refused(TextRead(PETSC_COMM_WORLD, &arena, SOURCE_DIR, &text), "Is a directory");
  assert_ok(ArenaDestroy(&arena));
}

static void NumbersAreWholeAndFinite(void **state)
{
  static const char *const bad[] = {"", ".", "-", "1e", "1e+", "1.2.3", "1 ", "0x10", "nan", "inf", "1e999", "1,5"};
  PetscReal                value;

  assert_true(TextToReal(BYTES("-.125D+2"), &value) && value == -12.5);
  assert_true(TextToReal(BYTES("6.02214076e26"), &value) && value == 6.02214076e26);
  assert_true(TextToReal(BYTES("+3."), &value) && value == 3);
  for (size_t i = 0; i < PETSC_STATIC_ARRAY_LENGTH(bad); i++) assert_false(TextToReal(bad[i], strlen(bad[i]), &value));
}

static void CaseMattersOnlyWhereItMust(void **state)
{
  static const char *const names[] = {"CO", "Co", "CH4", "HO2", "H2"};
  Arena                    arena   = NULL;
  NameTable                table   = {0};

  for (int i = 0; i < 5; i++) assert_ok(NameTableAdd(&arena, &table, names[i]));
  assert_int_equal(NameTableFind(&table, "Co"), 1);
  assert_int_equal(NameTableFind(&table, "ch4"), 2);
  assert_true(NameTableFind(&table, "co") == NAME_AMBIGUOUS);
  assert_true(NameTableFindExact(&table, "ch4") == NAME_UNKNOWN);
  assert_string_equal(NearestName("H02", 5, names), "HO2");
  assert_string_equal(NearestName("hc4", 5, names), "CH4");
  assert_int_equal(NameDistance("kitten", "sitting"), 3);
  assert_ok(ArenaDestroy(&arena));
}

TEST_MAIN(cmocka_unit_test(EncodingsGiveTheSameText), cmocka_unit_test(OnlyRankZeroNeedsTheFile),
          cmocka_unit_test(NumbersAreWholeAndFinite), cmocka_unit_test(CaseMattersOnlyWhereItMust))
