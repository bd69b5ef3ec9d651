// Counts what the solver makes of random problems with known solutions.
// Usage: reliability [count [first seed]]. With a first seed, it lists every problem not solved.
#include "support/random_problem.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { STATUS_COUNT = BLUES_ERROR_DIVERGED + 1 };

typedef struct {
    unsigned long verdicts[FAMILY_COUNT][VERDICT_COUNT];
    unsigned long refusals[STATUS_COUNT];
    unsigned long faults;
    double worst_share;
    double longest;
} tally;

static void run(unsigned long seed, bool lists_refusals, tally *t) {
    const clock_t start = clock();
    const random_outcome outcome = solve_random_problem(seed);
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    const bool is_fault = outcome.verdict == VERDICT_WRONG || outcome.verdict == VERDICT_NOT_POSED;
    t->longest = fmax(t->longest, seconds);
    t->verdicts[outcome.family][outcome.verdict]++;
    t->refusals[outcome.status] += outcome.verdict == VERDICT_REFUSED;
    t->faults += is_fault;
    if (outcome.verdict == VERDICT_SOLVED) {
        t->worst_share = fmax(t->worst_share, outcome.error / outcome.tolerance);
    }
    if (is_fault || (lists_refusals && outcome.verdict == VERDICT_REFUSED)) {
        printf("%s, seed %lu, tolerance %g, error %.2g, %.2f s: %s\n",
               is_fault ? "FAULT" : "refused", seed, outcome.tolerance, outcome.error, seconds,
               outcome.description);
    }
}

int main(int argc, char **argv) {
    static const char *const families[FAMILY_COUNT] = {"pulses", "fronts", "intervals"};
    const unsigned long count = argc > 1 ? strtoul(argv[1], NULL, 10) : 10000;
    const unsigned long first = argc > 2 ? strtoul(argv[2], NULL, 10) : 0;
    tally t = {0};
    for (unsigned long seed = first; seed < first + count; seed++) {
        run(seed, argc > 2, &t);
    }
    printf("%-10s %8s %15s %8s %6s %10s\n", "", "solved", "other solution", "refused", "wrong",
           "not posed");
    for (int family = 0; family < FAMILY_COUNT; family++) {
        const unsigned long *row = t.verdicts[family];
        printf("%-10s %8lu %15lu %8lu %6lu %10lu\n", families[family], row[VERDICT_SOLVED],
               row[VERDICT_OTHER_SOLUTION], row[VERDICT_REFUSED], row[VERDICT_WRONG],
               row[VERDICT_NOT_POSED]);
    }
    for (int status = 0; status < STATUS_COUNT; status++) {
        if (t.refusals[status] > 0) {
            printf("refused, %s: %lu\n", blues_status_text((blues_status_t)status),
                   t.refusals[status]);
        }
    }
    printf("largest error of a solved problem: %.2f of its tolerance\nlongest problem: %.2f s\n",
           t.worst_share, t.longest);
    return t.faults == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
