/* cmocka inside PETSc. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <cmocka.h>
#include <petscmisdc.h>
#include "sys/compat.h"

#define assert_ok(call) assert_int_equal((call), PETSC_SUCCESS)

/* NaN fails it. */
#define assert_near(value, expected, tolerance)                                                                                            \
  do {                                                                                                                                     \
    const double got_ = (value), wanted_ = (expected), allowed_ = (tolerance);                                                             \
    if (!(fabs(got_ - wanted_) <= allowed_)) fail_msg("%s is %.16g, not %.16g within %.3g", #value, got_, wanted_, allowed_);              \
  } while (0)

/* The call must raise an error whose message holds `text`. */
#define assert_refused(call, text)                                                                                                         \
  do {                                                                                                                                     \
    char           message_[2048] = "";                                                                                                    \
    PetscErrorCode code_;                                                                                                                  \
    assert_ok(PetscPushErrorHandler(KeepMessage, message_));                                                                               \
    code_ = (call);                                                                                                                        \
    assert_ok(PetscPopErrorHandler());                                                                                                     \
    assert_int_not_equal(code_, PETSC_SUCCESS);                                                                                            \
    if (!strstr(message_, (text))) fail_msg("the message \"%s\" does not hold \"%s\"", message_, (text));                                  \
  } while (0)

static inline PetscErrorCode KeepMessage(MPI_Comm comm, int line, const char *function, const char *file, PetscErrorCode code,
                                         PetscErrorType type, const char *message, void *kept)
{
  if (type == PETSC_ERROR_INITIAL) snprintf((char *)kept, 2048, "%s", message);
  return code;
}

/* TEST_MAIN(cmocka_unit_test(First), ...) */
#define TEST_MAIN(...)                                                                                                                     \
  int main(int argc, char **argv)                                                                                                          \
  {                                                                                                                                        \
    const struct CMUnitTest tests[] = {__VA_ARGS__};                                                                                       \
    PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));                                                                                  \
    PetscCall(MISDCInitializePackage());                                                                                                   \
    if (cmocka_run_group_tests(tests, NULL, NULL)) return 1;                                                                               \
    PetscCall(PetscFinalize());                                                                                                            \
    return 0;                                                                                                                              \
  }
