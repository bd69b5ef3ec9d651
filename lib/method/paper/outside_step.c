// How the true solution for a step source goes on outside the step.
#include "method/paper/edge.h"

#include "kernel/kernel.h"

// A sum counts as 0 below this share of its terms.
static const double VANISHES = 1e-11;

static const char *const SIDE_NAMES[] = {"left", "right"};

static blues_status_t require_quasilinear(const blues_operator_t *n) {
    bool fits = n->is_polynomial && n->order == 2;
    for (size_t i = 0; fits && i < n->monomial_count; i++) {
        fits = n->monomials[i].powers[2] <= 1;
    }
    if (!fits) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the edge series needs an N of order 2 that is a polynomial with constant "
                       "coefficients and linear in u''; differentiate the result of blues_solve "
                       "instead");
    }
    return BLUES_OK;
}

static blues_status_t find_kernel_rate(const blues_kernel_t *kernel, bl_side side, bl_dd *out) {
    int count = 0;
    *out = bl_dd_of(0);
    for (int j = 0; j < kernel->factored.order; j++) {
        const bl_cdd rate = kernel->factored.rates[j];
        // A mode swept from the left lies on the right.
        if (kernel->from_left[j] == (side == BL_RIGHT) && (rate.re.hi != 0 || rate.im.hi != 0)) {
            *out = rate.re;
            count++;
        }
    }
    if (count > 1) {
        return BL_FAIL(
            BLUES_ERROR_UNSUPPORTED,
            "the kernel has %d modes on the %s, and the edge series needs it flat or one "
            "exponential there; differentiate the result of blues_solve instead",
            count, SIDE_NAMES[side]);
    }
    return BLUES_OK;
}

// On w = exp(rate z), the terms of each degree must cancel among themselves.
static bool cancels_by_degree(const blues_operator_t *terms, double rate) {
    for (size_t i = 0; i < terms->monomial_count; i++) {
        double sum = 0;
        double size = 0;
        for (size_t j = 0; j < terms->monomial_count; j++) {
            const bl_monomial *term = &terms->monomials[j];
            if (bl_monomial_degree(term) == bl_monomial_degree(&terms->monomials[i])) {
                const double value =
                    term->coefficient.hi * pow(rate, term->powers[1] + 2 * term->powers[2]);
                sum += value;
                size += fabs(value);
            }
        }
        if (!(fabs(sum) <= VANISHES * size)) {
            return false;
        }
    }
    return true;
}

blues_status_t bl_outside_find(const blues_problem_t *problem, bl_side side, bl_outside *out) {
    BL_TRY(bl_problem_require_linear(problem));
    BL_TRY(require_quasilinear(problem->nonlinear));
    out->state = problem->ends[side].state;
    BL_TRY(find_kernel_rate(problem->kernel, side, &out->rate));
    if (out->rate.hi == 0) {
        return BLUES_OK;
    }
    blues_operator_t *terms = NULL;
    BL_TRY(bl_operator_about(problem->nonlinear, out->state, 1, &terms));
    const bool solves = cancels_by_degree(terms, out->rate.hi);
    blues_operator_free(terms);
    if (!solves) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the kernel's tail exp(%g z) does not solve N u = 0, so the true solution "
                       "does not follow it %s of the step; differentiate the result of blues_solve "
                       "instead",
                       out->rate.hi, SIDE_NAMES[side]);
    }
    return BLUES_OK;
}

blues_status_t bl_outside_check_value(const blues_problem_t *problem, const bl_outside *outside,
                                      double value) {
    if (outside->rate.hi != 0 || value == outside->state) {
        return BLUES_OK;
    }
    const blues_operator_t *n = problem->nonlinear;
    double sum = 0;
    double size = 0;
    for (size_t i = 0; i < n->monomial_count; i++) {
        const bl_monomial *term = &n->monomials[i];
        if (bl_monomial_degree(term) == term->powers[0]) {
            const double part = term->coefficient.hi * pow(value, term->powers[0]);
            sum += part;
            size += fabs(part);
        }
    }
    if (!(fabs(sum) <= VANISHES * size)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "value is %.15g, but the solution is flat beyond this edge and that "
                       "constant does not solve N u = 0; give the end state, %.15g",
                       value, outside->state);
    }
    return BLUES_OK;
}

void bl_outside_jet(const bl_outside *outside, bl_dd value, bl_dd *jet) {
    jet[0] = value;
    jet[1] = bl_dd_mul(outside->rate, bl_dd_sub(value, bl_dd_of(outside->state)));
}
