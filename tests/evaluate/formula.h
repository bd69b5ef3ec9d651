// Vtables for plain C functions, and comparisons with them.
#ifndef TESTS_EVALUATE_FORMULA_H
#define TESTS_EVALUATE_FORMULA_H

#include "support/harness.h"

#define PI 3.14159265358979323846

// Defines a function of z.
#define FORMULA(name, expression)                                                                  \
    static double name(double z) {                                                                 \
        return expression;                                                                         \
    }

typedef struct {
    double (*at)(double z);
    int destroyed;
} formula;

static inline blues_status_t eval_formula(void *context, size_t n, const double *z, double *out) {
    const formula *f = context;
    for (size_t i = 0; i < n; i++) {
        out[i] = f->at(z[i]);
    }
    return BLUES_OK;
}

static inline void destroy_formula(void *context) {
    ((formula *)context)->destroyed++;
}

static inline blues_function_vtable_t vtable_of(formula *f) {
    return (blues_function_vtable_t){.size = sizeof(blues_function_vtable_t),
                                     .context = f,
                                     .destroy = destroy_formula,
                                     .eval = eval_formula};
}

static inline blues_status_t fit_formula(double (*at)(double), double a, double b,
                                         blues_function_t **out) {
    formula f = {at, 0};
    const blues_function_vtable_t vtable = vtable_of(&f);
    return blues_function_from_vtable(&vtable, a, b, out);
}

// NaN on failure, which no comparison accepts.
static inline double derivative_at(const blues_function_t *f, int derivative, double z) {
    double value = NAN;
    return blues_function_eval(f, derivative, 1, &z, &value) == BLUES_OK ? value : NAN;
}

static inline double value_at(const blues_function_t *f, double z) {
    return derivative_at(f, 0, z);
}

static inline double bell(double z, double centre, double deviation) {
    const double x = (z - centre) / deviation;
    return exp(-x * x / 2) / (deviation * sqrt(2 * PI));
}

#endif
