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

// Seeds from far longer runs. They have tails that underflow, a source whose terms cancel, and
// second solutions close to the known one.
START_TEST(awkward_problems_are_no_false_success) {
    const uint64_t seeds[] = {24663, 33644, 49532, 67014, 74804, 78405, 82508, 97790, 171141};
    for (size_t i = 0; i < COUNT(seeds); i++) {
        const random_outcome outcome = solve_random_problem(seeds[i]);
        ck_assert_msg(outcome.verdict != VERDICT_WRONG && outcome.verdict != VERDICT_NOT_POSED,
                      "error %g: %s", outcome.error, outcome.description);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_random_problem_is_a_false_success, 0, BATCHES);
    tcase_add_test(tests, awkward_problems_are_no_false_success);
}
