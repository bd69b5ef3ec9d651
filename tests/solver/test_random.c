#include "support/harness.h"
#include "support/random_problem.h"

enum { BATCHES = 6, BATCH = 100 };

START_TEST(no_random_problem_is_a_false_success) {
    int solved = 0;
    for (int i = 0; i < BATCH; i++) {
        const int seed = _i * BATCH + i;
        const random_outcome outcome = solve_random_problem((uint64_t)seed);
        ck_assert_msg(outcome.verdict != VERDICT_WRONG && outcome.verdict != VERDICT_NOT_POSED,
                      "seed %d: error %g at tolerance %g: %s", seed, outcome.error,
                      outcome.tolerance, outcome.description);
        solved += outcome.verdict != VERDICT_REFUSED;
    }
    // Refusing everything would also be free of false successes.
    ck_assert_int_ge(solved, 90);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_random_problem_is_a_false_success, 0, BATCHES);
}
