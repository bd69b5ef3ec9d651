// The paper's two equations, each scaled so that N B = delta.
#include "operator/operator.h"
#include "problem/problem.h"

// Beyond these, powers of k in the end rates leave the range of doubles.
static const double SMALLEST_K = 1e-50;
static const double LARGEST_K = 1e50;

static blues_status_t check_k(double k) {
    BL_TRY(bl_require_positive("k", k));
    if (k < SMALLEST_K || k > LARGEST_K) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "k is %g; give a number from %g to %g", k, SMALLEST_K,
                       LARGEST_K);
    }
    return BLUES_OK;
}

// The front from 1 to 0, with L = -d/dz - k d2/dz2.
static blues_status_t create_front(double k, size_t count, const bl_monomial *monomials,
                                   blues_problem_t **out) {
    static const bl_boundary plateau = {.z = -INFINITY, .state = 1};
    static const bl_boundary tail = {.z = INFINITY, .state = 0};
    blues_operator_t *n = NULL;
    BL_TRY(bl_operator_from_monomials(count, monomials, &n));
    blues_problem_t *problem = NULL;
    const blues_status_t status = bl_problem_create(n, &plateau, &tail, &problem);
    blues_operator_free(n);
    BL_TRY(status);
    const bl_dd linear[] = {bl_dd_of(0), bl_dd_of(-1), bl_dd_of(-k)};
    return bl_problem_finish(bl_problem_set_linear(problem, 2, linear), problem, out);
}

blues_status_t blues_problem_fisher(double k, blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(check_k(k));
    const bl_dd k_squared = bl_dd_scale(bl_dd_of(k), k);
    const bl_monomial n[] = {
        {k_squared, {1, 1}},                          // k^2 u u'
        {bl_dd_sub(bl_dd_of(-1), k_squared), {0, 1}}, // -k (k + 1/k) u'
        {bl_dd_of(-k), {1}},                          // -k u
        {bl_dd_of(k), {2}},                           // k u^2
        {bl_dd_of(-k), {0, 0, 1}},                    // -k u''
    };
    return create_front(k, sizeof n / sizeof n[0], n, out);
}

blues_status_t blues_problem_gradient_squared(double k, blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(check_k(k));
    const bl_dd half_k_squared = bl_dd_scale(bl_dd_of(k), k / 2);
    const bl_dd speed = bl_dd_add(bl_dd_of(k), bl_dd_div(bl_dd_of(1), bl_dd_of(k)));
    const bl_dd minus_c = bl_dd_div(bl_dd_of(-k), bl_dd_add(bl_dd_of(1), half_k_squared));
    const bl_monomial n[] = {
        {bl_dd_mul(minus_c, speed), {0, 1}},             // -c (k + 1/k) u'
        {minus_c, {1}},                                  // -c u
        {bl_dd_neg(minus_c), {2}},                       // c u^2
        {bl_dd_mul(minus_c, half_k_squared), {0, 2}},    // -c k^2 u'^2 / 2
        {minus_c, {0, 0, 1}},                            // -c u''
        {bl_dd_mul(minus_c, half_k_squared), {1, 0, 1}}, // -c k^2 u u'' / 2
    };
    return create_front(k, sizeof n / sizeof n[0], n, out);
}
