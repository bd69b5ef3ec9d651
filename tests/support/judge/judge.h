// Seeded problems with a known solution, and the verdict on the solver's answer to each. Free of
// Check, so that bench/ can use it.
#ifndef TESTS_JUDGE_H
#define TESTS_JUDGE_H

#include <blues/blues.h>

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum {
    // Within tolerance x max |u| of the known solution.
    VERDICT_SOLVED,
    // As close to a different solution, which the judge has computed for itself.
    VERDICT_OTHER_SOLUTION,
    // Only within tolerance x max(1, max |u|) of a solution, as the error estimate admits.
    VERDICT_FALLBACK,
    // Refused, and made to have no solution.
    VERDICT_HAS_NONE,
    VERDICT_REFUSED,
    // The rest are faults.
    VERDICT_WRONG,
    // Within the tolerance, but well outside the error estimate.
    VERDICT_UNDERESTIMATED,
    // The problem's text was not understood, or memory ran out.
    VERDICT_NOT_POSED,
    VERDICT_COUNT
} verdict;

typedef struct {
    verdict verdict;
    blues_status_t status;
    double tolerance;
    // max |u|, then the true and the estimated max |error|, all in the units of u. For a model,
    // the size is 1, and the error the largest of its unknowns' and constants' relative errors.
    double size;
    double error;
    double estimate;
    size_t steps;
    size_t pieces;
    // Of the bits of the answer and of its error estimate.
    uint64_t hash;
    // The library's, after a failure.
    char message[256];
} random_outcome;

// What a family draws a problem from.
typedef struct {
    uint64_t state;
    // The units of z and of u, and the z near which things happen.
    double length;
    double size;
    double offset;
    // Where to print the problem in full, or NULL.
    FILE *log;
} draw;

// `attempt` poses a problem, solves it to the outcome's tolerance, and fills in the rest.
typedef struct {
    const char *name;
    void (*attempt)(draw *d, random_outcome *outcome);
} random_family;

// The families take the seeds in turn, so a new family goes in a new set: seeds keep their meaning.
typedef struct {
    const char *name;
    uint64_t salt;
    double length_decades[2];
    double size_decades[2];
    size_t family_count;
    const random_family *families;
} random_set;

// Ends with a set that has no name.
extern const random_set random_sets[];

// The seeds first, first + stride, ... of a set.
typedef struct {
    const random_set *set;
    uint64_t first;
    uint64_t stride;
} random_seeds;

// The seeds from `from` on that belong to `name`, which is SET or SET/FAMILY. The set is NULL if
// there is no such name.
random_seeds find_random_seeds(const char *name, uint64_t from);

// Threads may call this at the same time.
random_outcome solve_random_problem(const random_set *set, uint64_t seed, FILE *log);

// The verdict on a failure, or on an answer whose error is measured from the known solution.
verdict verdict_on(const random_outcome *outcome);
const char *verdict_name(verdict v);

static inline bool is_fault(verdict v) {
    return v >= VERDICT_WRONG;
}

#endif
