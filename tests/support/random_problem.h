// Seeded problems with a known solution, and the verdict on the solver's answer to each. Free of
// Check, so that bench/ can use it.
#ifndef TESTS_RANDOM_PROBLEM_H
#define TESTS_RANDOM_PROBLEM_H

#include <blues/blues.h>

#include <stdint.h>

typedef enum { FAMILY_PULSE, FAMILY_FRONT, FAMILY_INTERVAL, FAMILY_COUNT } random_family;

typedef enum {
    // Within the tolerance of the known solution.
    VERDICT_SOLVED,
    // Not that one, but a solution by its own residual and end conditions.
    VERDICT_OTHER_SOLUTION,
    VERDICT_REFUSED,
    VERDICT_WRONG,
    // The problem could not be made.
    VERDICT_NOT_POSED,
    VERDICT_COUNT
} verdict;

typedef struct {
    random_family family;
    verdict verdict;
    blues_status_t status;
    double tolerance;
    double error;
    char description[1024];
} random_outcome;

random_outcome solve_random_problem(uint64_t seed);

#endif
