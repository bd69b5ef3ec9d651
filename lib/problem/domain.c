// Problems from an operator, a domain and conditions at its ends.
#include "operator/operator.h"
#include "problem/pick.h"
#include "problem/problem.h"

#include <float.h>
#include <string.h>

// A difference below this share of its operands is rounding.
static const double CANCELLED = 64 * DBL_EPSILON;

static blues_status_t require_derivative(const blues_operator_t *n) {
    if (n->order == 0) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the operator holds no derivative of u, so it takes no end conditions; give "
                       "one of order 1 to %d",
                       BL_MAX_ORDER);
    }
    return BLUES_OK;
}

static blues_status_t require_ordered(double a, double b) {
    if (!(a < b)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the domain is [%g, %g]; give ends with a < b", a, b);
    }
    if (isfinite(a) && isfinite(b) && isinf(b - a)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the length of [%g, %g] overflows; give INFINITY for an infinite end", a, b);
    }
    return BLUES_OK;
}

static blues_status_t create(const blues_operator_t *n, const bl_boundary *ends,
                             blues_problem_t **out) {
    blues_problem_t *problem = NULL;
    BL_TRY(bl_problem_create(n, &ends[BL_LEFT], &ends[BL_RIGHT], &problem));
    const bool on_line = isinf(ends[BL_LEFT].z) && isinf(ends[BL_RIGHT].z);
    return bl_problem_finish(on_line ? bl_pick_linear(problem) : BLUES_OK, problem, out);
}

blues_status_t blues_problem_on_line(const blues_operator_t *n, double left, double right,
                                     blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(n);
    BL_TRY(bl_require_finite("the left end state", left));
    BL_TRY(bl_require_finite("the right end state", right));
    BL_TRY(require_derivative(n));
    const bl_boundary ends[] = {{.z = -INFINITY, .state = left}, {.z = INFINITY, .state = right}};
    return create(n, ends, out);
}

blues_status_t blues_problem_on_interval(const blues_operator_t *n, double a, double b, double left,
                                         double right, blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(n);
    if (isinf(a) || isinf(b)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the interval [%g, %g] is not finite; use blues_problem_on_line, or "
                       "blues_problem_on_domain for a half-line",
                       a, b);
    }
    BL_TRY(require_ordered(a, b));
    BL_TRY(bl_require_finite("the left end value", left));
    BL_TRY(bl_require_finite("the right end value", right));
    if (n->order != 2) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the operator has order %d, but two end values fit order 2; use "
                       "blues_problem_on_domain, with one condition for each order",
                       n->order);
    }
    const bl_boundary ends[] = {{.z = a, .count = 1, .weights = {{1}}, .values = {left}},
                                {.z = b, .count = 1, .weights = {{1}}, .values = {right}}};
    return create(n, ends, out);
}

// Gaussian elimination in which an entry is 0 only if it cancels, so that the answer depends
// neither on the units of z nor on the scale of a row.
static bool are_independent(const bl_boundary *end, int order) {
    double rows[BL_MAX_ORDER][BL_MAX_ORDER];
    memcpy(rows, end->weights, sizeof rows);
    for (int i = 0; i < end->count; i++) {
        int pivot = 0;
        for (int j = 1; j < order; j++) {
            pivot = fabs(rows[i][j]) > fabs(rows[i][pivot]) ? j : pivot;
        }
        if (rows[i][pivot] == 0) {
            return false;
        }
        for (int below = i + 1; below < end->count; below++) {
            const double lead = rows[below][pivot];
            for (int j = 0; j < order; j++) {
                const double removed = lead * (rows[i][j] / rows[i][pivot]);
                const double rest = rows[below][j] - removed;
                rows[below][j] = fabs(rest) <= CANCELLED * fabs(removed) ? 0 : rest;
            }
        }
    }
    return true;
}

static blues_status_t check_condition(size_t index, int order, const double *weights,
                                      double value) {
    bool is_empty = true;
    for (int j = 0; j < order; j++) {
        if (!isfinite(weights[j])) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "weight %d of condition %zu is %g; give a finite number", j, index,
                           weights[j]);
        }
        is_empty = is_empty && weights[j] == 0;
    }
    if (!isfinite(value)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the value of condition %zu is %g; give a finite number", index, value);
    }
    if (is_empty) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "every weight of condition %zu is 0; give each condition %d weights, for u "
                       "and then its derivatives",
                       index, order);
    }
    return BLUES_OK;
}

static blues_status_t add_condition(bl_boundary *end, int order, const double *weights,
                                    double value) {
    const int most = isinf(end->z) ? 1 : order;
    if (end->count == most) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "there are too many conditions at z = %g; give at most %d there", end->z,
                       most);
    }
    memcpy(end->weights[end->count], weights, (size_t)order * sizeof *weights);
    end->values[end->count++] = value;
    if (!are_independent(end, order)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the conditions at z = %g are dependent: one repeats or contradicts the "
                       "others; replace it",
                       end->z);
    }
    return BLUES_OK;
}

// Turns the one condition at an infinite end into its state.
static blues_status_t read_state(bl_boundary *end, int order) {
    if (end->count == 0) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "there is no condition at z = %g; give one, on u alone, for the end state",
                       end->z);
    }
    for (int j = 1; j < order; j++) {
        if (end->weights[0][j] != 0) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the condition at z = %g gives derivative %d the weight %g; at an "
                           "infinite end give the state, with a weight on u alone",
                           end->z, j, end->weights[0][j]);
        }
    }
    *end = (bl_boundary){.z = end->z, .state = end->values[0] / end->weights[0][0]};
    return bl_require_finite("the end state", end->state);
}

static blues_status_t read_conditions(int order, size_t count, const double *z,
                                      const double *weights, const double *values,
                                      bl_boundary *ends) {
    for (size_t i = 0; i < count; i++) {
        if (z[i] != ends[BL_LEFT].z && z[i] != ends[BL_RIGHT].z) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "condition %zu is at z = %.17g; place it at an end, %.17g or %.17g", i,
                           z[i], ends[BL_LEFT].z, ends[BL_RIGHT].z);
        }
        const double *row = weights + i * (size_t)order;
        BL_TRY(check_condition(i, order, row, values[i]));
        BL_TRY(add_condition(&ends[z[i] == ends[BL_LEFT].z ? BL_LEFT : BL_RIGHT], order, row,
                             values[i]));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (isinf(ends[side].z)) {
            BL_TRY(read_state(&ends[side], order));
        }
    }
    return BLUES_OK;
}

blues_status_t blues_problem_on_domain(const blues_operator_t *n, double a, double b, size_t count,
                                       const double *z, const double *weights, const double *values,
                                       blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(n);
    if (count > 0) {
        BL_REQUIRE(z);
        BL_REQUIRE(weights);
        BL_REQUIRE(values);
    }
    BL_TRY(require_ordered(a, b));
    BL_TRY(require_derivative(n));
    if (isfinite(a) && isfinite(b) && count != (size_t)n->order) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "there are too %s conditions: %zu for an operator of order %d; on an "
                       "interval give one for each order",
                       count < (size_t)n->order ? "few" : "many", count, n->order);
    }
    bl_boundary ends[] = {{.z = a}, {.z = b}};
    BL_TRY(read_conditions(n->order, count, z, weights, values, ends));
    return create(n, ends, out);
}
