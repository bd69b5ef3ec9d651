// Short ways to make, solve and question a model.
#ifndef TESTS_MODEL_HELPERS_H
#define TESTS_MODEL_HELPERS_H

#include "support/harness.h"

#include <stdbool.h>

static inline blues_model_t *model_of(const char *text) {
    blues_model_t *model = NULL;
    ck_assert_msg(blues_model_parse(text, NULL, NULL, &model) == BLUES_OK, "%s: %s", text,
                  blues_error_message());
    return model;
}

// Frees the model.
static inline blues_solution_t *solved(blues_model_t *model) {
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_model_solve(NULL, model, &solution));
    blues_model_free(model);
    return solution;
}

// Frees the model.
static inline blues_solution_t *iterated(blues_solver_t *solver, blues_model_t *model, int order) {
    blues_solution_t *solution = NULL;
    ASSERT_OK(blues_model_iterate(solver, model, order, &solution));
    blues_model_free(model);
    return solution;
}

static inline blues_function_t *function_in(const blues_solution_t *solution, const char *name) {
    blues_function_t *f = NULL;
    ASSERT_OK(blues_solution_function(solution, name, &f));
    return f;
}

static inline double value_of(const blues_solution_t *solution, const char *text) {
    double value = NAN;
    ASSERT_OK(blues_solution_value(solution, text, &value));
    return value;
}

static inline blues_function_t *function_of(const char *text, double a, double b) {
    blues_function_t *f = NULL;
    ASSERT_OK(blues_function_parse(text, NULL, NULL, a, b, &f));
    return f;
}

#endif
