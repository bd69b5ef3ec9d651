#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "support/harness.h"

#include <fenv.h>
#include <stdbool.h>
#include <stdlib.h>

// Under `meson test --setup traps`, each public call that a test asserts, with its callbacks, runs
// with traps on and rounding upward. The test's own arithmetic, and the internals, do not.
static bool sets_traps;
static _Thread_local bool traps_are_set;

void before_call(const char *call) {
    if (sets_traps && strncmp(call, "blues_", strlen("blues_")) == 0) {
        traps_are_set = true;
        (void)feclearexcept(FE_ALL_EXCEPT); // An x87 flag that is still raised would trap at once.
        (void)fesetround(FE_UPWARD);
        (void)feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
    }
}

static void after_call(void) {
    if (traps_are_set) {
        traps_are_set = false;
        ck_assert_int_eq(fegetround(), FE_UPWARD);
        (void)fesetenv(FE_DFL_ENV);
    }
}

void check_status(const char *file, int line, blues_status_t actual, blues_status_t expected,
                  const char *words) {
    after_call();
    const char *message = actual == BLUES_OK ? "" : blues_error_message();
    ck_assert_msg(actual == expected && strstr(message, words) != NULL,
                  "%s:%d: expected '%s' with \"%s\", got '%s': %s", file, line,
                  blues_status_text(expected), words, blues_status_text(actual), message);
}

void check_close(const char *file, int line, double actual, double expected, double tolerance) {
    const double error = fabs(actual - expected) / fmax(1, fabs(expected));
    // Tested first, because a passing Check assertion costs a system call.
    if (actual != expected && !(error <= tolerance)) {
        ck_abort_msg("%s:%d: expected %.17g, got %.17g: error %.2g exceeds %.2g", file, line,
                     expected, actual, error, tolerance);
    }
}

int main(void) {
    sets_traps = getenv("BLUES_TEST_TRAPS") != NULL;
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 240);
    add_tests(tests);
    Suite *suite = suite_create("blues");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    const int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
