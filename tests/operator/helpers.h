// What the operator tests share.
#ifndef TESTS_OPERATOR_HELPERS_H
#define TESTS_OPERATOR_HELPERS_H

#include "operator/operator.h"
#include "support/harness.h"

#define PI 3.141592653589793
#define FISHER_TEXT "k*(k*u - k - 1/k)*u' - k*u*(1-u) - k*u''"

// With the parameter k = 1.5.
static inline blues_operator_t *parsed(const char *text) {
    const double k = 1.5;
    blues_operator_t *op = NULL;
    const blues_status_t status = blues_operator_parse(text, "k", &k, &op);
    ck_assert_msg(status == BLUES_OK, "%.80s: %s", text, blues_error_message());
    return op;
}

static inline double value_at(const blues_operator_t *op, double z, const double *u) {
    double value = NAN;
    ASSERT_OK(bl_operator_eval(op, 1, &z, u, &value, NULL));
    return value;
}

// Both are polynomials with the same terms, whose coefficients agree to a relative `tolerance`.
static inline void assert_same_polynomial(const blues_operator_t *actual,
                                          const blues_operator_t *expected, double tolerance) {
    ck_assert(actual->is_polynomial && expected->is_polynomial);
    ck_assert_int_eq(actual->order, expected->order);
    ck_assert_uint_eq(actual->monomial_count, expected->monomial_count);
    size_t matched = 0;
    for (size_t i = 0; i < actual->monomial_count * actual->monomial_count; i++) {
        const bl_monomial *a = &actual->monomials[i / actual->monomial_count];
        const bl_monomial *b = &expected->monomials[i % actual->monomial_count];
        if (memcmp(a->powers, b->powers, sizeof a->powers) == 0) {
            ASSERT_CLOSE(bl_dd_sub(a->coefficient, b->coefficient).hi / b->coefficient.hi, 0,
                         tolerance);
            matched++;
        }
    }
    ck_assert_uint_eq(matched, expected->monomial_count);
}

static inline blues_operator_t *built_in_fisher(double k, blues_role_t role) {
    blues_problem_t *problem = NULL;
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_problem_fisher(k, &problem));
    ASSERT_OK(blues_problem_operator(problem, role, &op));
    blues_problem_free(problem);
    return op;
}

#endif
