#include "handles.h"

#include <stdlib.h>

blues_problem_t *fisher(double k) {
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_fisher(k, &problem));
    return problem;
}

blues_problem_t *gradient_squared(double k) {
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_gradient_squared(k, &problem));
    return problem;
}

static blues_problem_t *on_line(blues_operator_t *n, double left, double right) {
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_on_line(n, left, right, &problem));
    blues_operator_free(n);
    return problem;
}

blues_problem_t *typed(const char *text, double k, double left, double right) {
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_parse(text, "k", &k, &n));
    return on_line(n, left, right);
}

// Adds factor first second to *sum; `second` may be NULL.
static void add_term(blues_operator_t **sum, double factor, const blues_operator_t *first,
                     const blues_operator_t *second) {
    blues_operator_t *product = NULL;
    blues_operator_t *term = NULL;
    blues_operator_t *longer = NULL;
    if (second != NULL) {
        ASSERT_OK(blues_operator_product(first, second, &product));
    }
    ASSERT_OK(blues_operator_scale(second != NULL ? product : first, factor, &term));
    ASSERT_OK(blues_operator_sum(*sum, term, &longer));
    blues_operator_free(product);
    blues_operator_free(term);
    blues_operator_free(*sum);
    *sum = longer;
}

static blues_operator_t *composed_fisher(double k) {
    blues_operator_t *u[3] = {NULL};
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_identity(&u[0]));
    ASSERT_OK(blues_operator_derivative(u[0], 1, &u[1]));
    ASSERT_OK(blues_operator_derivative(u[0], 2, &u[2]));
    ASSERT_OK(blues_operator_constant(0, &n));
    add_term(&n, k * k, u[0], u[1]);
    add_term(&n, -k * (k + 1 / k), u[1], NULL);
    add_term(&n, -k, u[0], NULL);
    add_term(&n, k, u[0], u[0]);
    add_term(&n, -k, u[2], NULL);
    for (size_t j = 0; j < COUNT(u); j++) {
        blues_operator_free(u[j]);
    }
    return n;
}

static blues_status_t fisher_values(void *context, size_t n, const double *z, const double *u,
                                    double *out) {
    (void)z;
    const double k = *(const double *)context;
    for (size_t i = 0; i < n; i++) {
        out[i] = k * ((k * u[i] - k - 1 / k) * u[n + i] - u[i] * (1 - u[i]) - u[2 * n + i]);
    }
    return BLUES_OK;
}

static blues_status_t fisher_jacobian(void *context, size_t n, const double *z, const double *u,
                                      double *out) {
    (void)z;
    const double k = *(const double *)context;
    for (size_t i = 0; i < n; i++) {
        out[i] = k * (k * u[n + i] - 1 + 2 * u[i]);
        out[n + i] = k * (k * u[i] - k - 1 / k);
        out[2 * n + i] = -k;
    }
    return BLUES_OK;
}

static blues_operator_t *tabled_fisher(way how, double k) {
    double *context = malloc(sizeof *context);
    ck_assert_ptr_nonnull(context);
    *context = k;
    const blues_operator_vtable_t vtable = {
        .size = sizeof vtable,
        .context = context,
        .destroy = free,
        .eval = fisher_values,
        .jacobian = how == AS_VTABLE_WITH_DIFFERENCES ? NULL : fisher_jacobian,
        .order = 2,
        .degree = how == AS_POLYNOMIAL_VTABLE ? 2 : 0,
    };
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
    return n;
}

blues_problem_t *fisher_given(way how, double k) {
    if (how == AS_TEXT) {
        return typed(FISHER_TEXT, k, 1, 0);
    }
    return on_line(how == AS_COMPOSITION ? composed_fisher(k) : tabled_fisher(how, k), 1, 0);
}

blues_source_t *delta(void) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_delta(&source));
    return source;
}

blues_source_t *corner(double decay_length) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_corner(decay_length, &source));
    return source;
}

blues_source_t *step(double width) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_step(width, &source));
    return source;
}

blues_source_t *gaussian(double deviation) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_gaussian(deviation, &source));
    return source;
}

blues_source_t *placed(blues_source_t *source, double factor, double distance) {
    blues_source_t *scaled = NULL;
    blues_source_t *shifted = NULL;
    ASSERT_OK(blues_source_scale(source, factor, &scaled));
    ASSERT_OK(blues_source_shift(scaled, distance, &shifted));
    blues_source_free(scaled);
    blues_source_free(source);
    return shifted;
}

blues_source_t *summed(blues_source_t *first, blues_source_t *second) {
    blues_source_t *sum = NULL;
    ASSERT_OK(blues_source_sum(first, second, &sum));
    blues_source_free(first);
    blues_source_free(second);
    return sum;
}

blues_solver_t *new_solver(void) {
    blues_solver_t *solver = NULL;
    ASSERT_OK(blues_solver_create(&solver));
    return solver;
}

double value_at(const blues_function_t *f, double z) {
    return derivative_at(f, 0, z);
}

double derivative_at(const blues_function_t *f, int derivative, double z) {
    double value = NAN;
    ASSERT_OK(blues_function_eval(f, derivative, 1, &z, &value));
    return value;
}

double density_at(const blues_source_t *source, double z) {
    double value = NAN;
    ASSERT_OK(blues_source_eval(source, 1, &z, &value));
    return value;
}

double distance_between(const blues_function_t *f, const blues_function_t *g) {
    double distance = NAN;
    ASSERT_OK(blues_function_distance(f, g, &distance));
    return distance;
}

blues_form_t form_of(const blues_function_t *f) {
    blues_form_t form = BLUES_FORM_CHEBYSHEV;
    ASSERT_OK(blues_function_form(f, &form));
    return form;
}
