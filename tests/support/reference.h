// The tables in tests/reference/, one case at a time. Free of Check, so that bench/ can use it.
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include <blues/blues.h>

enum { REFERENCE_MAX_POINTS = 16, REFERENCE_MAX_CASES = 32 };

typedef struct {
    // "fisher", "gradient_squared", or "pulse" for -u'' + u + u^3.
    char equation[24];
    double k;
    // "corner", "step" or "gaussian".
    char source[24];
    double width;
    double mass;
    // "upstream", "tail", "pin" for u(0) = 0.9, or "none".
    char closure[24];
    size_t count;
    double z[REFERENCE_MAX_POINTS];
    double u[REFERENCE_MAX_POINTS];
} reference_case;

// Reads the fronts, then the pulses, into REFERENCE_MAX_CASES slots. 0 if a table is unreadable.
size_t reference_read(reference_case *cases);

// Makes the case's handles, and selects its closure on `solver`.
blues_status_t reference_pose(const reference_case *c, blues_solver_t *solver,
                              blues_problem_t **problem, blues_source_t **source);

// The largest error of `u` at the case's points; NAN if it cannot be evaluated.
double reference_error(const reference_case *c, const blues_function_t *u);

#endif
