#include "support/harness.h"

#include <stdlib.h>

void check_status(const char *file, int line, blues_status_t actual, blues_status_t expected,
                  const char *words) {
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
