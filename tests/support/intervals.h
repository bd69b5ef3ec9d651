// Problems N u = 0 from the boundary value test set of J. R. Cash and F. Mazzia, with their exact
// solutions. Free of Check, so that bench/ can use it.
#ifndef TESTS_INTERVALS_H
#define TESTS_INTERVALS_H

#include <blues/blues.h>

typedef struct {
    // Its number in the test set, such as "T16".
    const char *name;
    // With one parameter, e.
    const char *equation;
    double a;
    double b;
    double (*exact)(double z, double e);
    double e;
    // BLUES_OK, or the status of the refusal that is right for it.
    blues_status_t expected;
} interval_case;

extern const interval_case interval_cases[];
extern const size_t interval_case_count;

blues_status_t interval_pose(const interval_case *c, blues_problem_t **out);

// max |error| / max(1, max |u|) over points that crowd towards both ends and the middle.
double interval_error(const interval_case *c, const blues_function_t *u);

#endif
