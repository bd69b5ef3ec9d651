// Short ways to pose and judge a problem in a test.
#ifndef TESTS_SOLVER_CASES_H
#define TESTS_SOLVER_CASES_H

#include "support/harness.h"

// A solve with its handles. Start from {0}, or set any handle first.
typedef struct {
    blues_solver_t *solver;
    blues_problem_t *problem;
    blues_source_t *source;
    blues_function_t *u;
} trial;

// Each condition is {z, value, the weights of u, u', ...}.
typedef double condition[6];

blues_operator_t *operator_of(const char *text);
blues_source_t *source_of(const char *text);
blues_source_t *point_mass(double z, double mass);
blues_source_t *shape_of(blues_status_t (*make)(double, blues_source_t **), double width,
                         double mass);
blues_solver_t *solver_with(double tolerance);
blues_problem_t *fisher(double k);
blues_problem_t *on_line(const char *equation, double left, double right);
blues_problem_t *on_interval(const char *equation, double a, double b, double left, double right);
// Frees `n`.
blues_problem_t *on_domain(blues_operator_t *n, double a, double b, size_t count,
                           const condition *conditions);

// Solves, replacing t->u.
blues_status_t solve(trial *t);
void finish(trial *t);

double value_at(const blues_function_t *u, int derivative, double z);
// max |u - exact| / max(1, max |exact|) at many points of [a, b].
double error_against(const blues_function_t *u, double (*exact)(double), double a, double b);
size_t steps_of(const blues_solver_t *solver);

#endif
