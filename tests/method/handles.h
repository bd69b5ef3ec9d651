// Handles that the tests of the method share. Each is made with ASSERT_OK.
#ifndef TESTS_METHOD_HANDLES_H
#define TESTS_METHOD_HANDLES_H

#include "support/harness.h"

#define FISHER_TEXT "k*(k*u - k - 1/k)*u' - k*u*(1-u) - k*u''"
#define GRADIENT_SQUARED_TEXT                                                                      \
    "-2*k/(k^2 + 2)*((k + 1/k)*u' + u*(1-u) + k^2*u'^2/2 + (1 + k^2*u/2)*u'')"
#define MIRRORED_FISHER_TEXT "-k*(k*u - k - 1/k)*u' - k*u*(1-u) - k*u''"
#define CUBIC_TEXT "-u'' + u + u^3"

blues_problem_t *fisher(double k);
blues_problem_t *gradient_squared(double k);
// On the line, from a text whose one parameter, if any, is k.
blues_problem_t *typed(const char *text, double k, double left, double right);

// The ways in which a user can give Fisher's equation.
typedef enum {
    AS_TEXT,
    AS_COMPOSITION,
    AS_POLYNOMIAL_VTABLE,
    AS_VTABLE,
    AS_VTABLE_WITH_DIFFERENCES,
    WAY_COUNT
} way;
blues_problem_t *fisher_given(way how, double k);

blues_source_t *delta(void);
blues_source_t *corner(double decay_length);
blues_source_t *step(double width);
blues_source_t *gaussian(double deviation);
// These two free their arguments.
blues_source_t *placed(blues_source_t *source, double factor, double distance);
blues_source_t *summed(blues_source_t *first, blues_source_t *second);

blues_solver_t *new_solver(void);

double value_at(const blues_function_t *f, double z);
double derivative_at(const blues_function_t *f, int derivative, double z);
double density_at(const blues_source_t *source, double z);
double distance_between(const blues_function_t *f, const blues_function_t *g);
blues_form_t form_of(const blues_function_t *f);

#endif
