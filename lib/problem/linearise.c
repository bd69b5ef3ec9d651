#include "problem/linearise.h"

#include "operator/operator.h"

#include <float.h>

enum { JET = BL_MAX_ORDER + 1 };

// What N and its Jacobian are at a constant state.
typedef struct {
    double value;
    // The sum of the magnitudes that make up the value, where they are known.
    double value_size;
    bl_dd coefficients[JET];
} expansion;

static bl_dd power_of(double base, int exponent) {
    bl_dd result = bl_dd_of(1);
    for (int i = 0; i < exponent; i++) {
        result = bl_dd_scale(result, base);
    }
    return result;
}

// The one derivative that a monomial is linear in: 0 if it has none, and -1 if it has several.
static int sole_derivative(const bl_monomial *monomial) {
    int found = 0;
    int degree = 0;
    for (int j = 1; j < JET; j++) {
        degree += monomial->powers[j];
        found = monomial->powers[j] > 0 ? j : found;
    }
    return degree > 1 ? -1 : found;
}

static expansion expand_polynomial(const blues_operator_t *n, double state) {
    expansion result = {0};
    double sizes[JET] = {0};
    for (size_t i = 0; i < n->monomial_count; i++) {
        const bl_monomial *monomial = &n->monomials[i];
        const int j = sole_derivative(monomial);
        const int power = monomial->powers[0];
        if (j < 0) {
            continue;
        }
        bl_dd part = bl_dd_mul(monomial->coefficient, power_of(state, power));
        if (j == 0) {
            result.value += part.hi;
            result.value_size += fabs(part.hi);
            part = bl_dd_scale(bl_dd_mul(monomial->coefficient, power_of(state, power - 1)), power);
        }
        result.coefficients[j] = bl_dd_add(result.coefficients[j], part);
        sizes[j] += fabs(part.hi);
    }
    for (int j = 0; j < JET; j++) {
        if (fabs(result.coefficients[j].hi) <= 64 * DBL_EPSILON * DBL_EPSILON * sizes[j]) {
            result.coefficients[j] = bl_dd_of(0);
        }
    }
    return result;
}

static blues_status_t expand(const blues_operator_t *n, double z, double state, expansion *out) {
    if (n->is_polynomial) {
        *out = expand_polynomial(n, state);
        return BLUES_OK;
    }
    const double jet[JET] = {state};
    double jacobian[JET] = {0};
    *out = (expansion){0};
    BL_TRY(bl_operator_eval(n, 1, &z, jet, &out->value, jacobian));
    for (int j = 0; j <= n->order; j++) {
        out->coefficients[j] = bl_dd_of(jacobian[j]);
    }
    return BLUES_OK;
}

// NAN if any part is not finite.
static double largest_coefficient(const expansion *e) {
    double largest = 0;
    for (int j = 0; j < JET; j++) {
        if (!isfinite(e->coefficients[j].hi + e->value)) {
            return NAN;
        }
        largest = fmax(largest, fabs(e->coefficients[j].hi));
    }
    return largest;
}

static blues_status_t factorise(const blues_operator_t *n, const expansion *e, double z,
                                double state, bl_linearisation *out) {
    if (isnan(largest_coefficient(e))) {
        return BL_FAIL(n->has_callback ? BLUES_ERROR_CALLBACK : BLUES_ERROR_NOT_FINITE,
                       "the operator or its Jacobian is not finite at z = %g, u = %g; it must be "
                       "differentiable at the end states",
                       z, state);
    }
    if (e->coefficients[n->order].hi == 0) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the coefficient of the highest derivative vanishes at the end state u = %g, "
            "so the tail has no rates; pose the problem on an interval",
            state);
    }
    *out = (bl_linearisation){.settled = true, .z = z};
    for (int j = 0; j < JET; j++) {
        out->coefficients[j] = e->coefficients[j];
    }
    out->factored.order = n->order;
    out->factored.leading = e->coefficients[n->order];
    return n->order > 0 ? bl_roots(n->order, out->coefficients, out->factored.rates) : BLUES_OK;
}

blues_status_t bl_linearise(const blues_operator_t *n, double z, double state,
                            bl_linearisation *out) {
    expansion e;
    BL_TRY(expand(n, z, state, &e));
    return factorise(n, &e, z, state, out);
}

// Compares two distant expansions, and clears the parts of the farther one that tend to 0.
static bool take_limit(expansion *far, const expansion *nearer) {
    const double negligible = 1e-9 * largest_coefficient(far);
    bool settled = true;
    for (int j = 0; j < JET; j++) {
        const double value = far->coefficients[j].hi;
        const double change = fabs(value - nearer->coefficients[j].hi);
        if (fabs(value) < negligible && change > 0.1 * fabs(value)) {
            far->coefficients[j] = bl_dd_of(0);
        }
        settled = settled && change <= negligible;
    }
    if (fabs(far->value) < 0.9 * fabs(nearer->value) && fabs(far->value) < negligible) {
        far->value = 0;
    }
    return settled;
}

// As far out as the operator can be evaluated: factors such as cosh(z) overflow early.
static blues_status_t expand_far(const blues_operator_t *n, double outwards, double state,
                                 double *z, expansion *out, bool *settled) {
    static const double distances[] = {1e12, 1e6, 300, 100, 25};
    *settled = true;
    for (size_t i = 0; i < sizeof distances / sizeof *distances; i++) {
        *z = outwards * distances[i];
        BL_TRY(expand(n, *z, state, out));
        if (n->autonomous) {
            break;
        }
        expansion nearer;
        BL_TRY(expand(n, 0.618 * *z, state, &nearer));
        if (!isnan(largest_coefficient(out) + largest_coefficient(&nearer))) {
            *settled = take_limit(out, &nearer);
            break;
        }
    }
    return BLUES_OK;
}

static int count_decaying(const bl_factored *modes, double outwards) {
    int count = 0;
    for (int j = 0; j < modes->order; j++) {
        count += outwards * modes->rates[j].re.hi < 0;
    }
    return count;
}

// Coefficients that oscillate can hide a decaying mode at any one place, so several are tried.
static blues_status_t favour_decay(const blues_operator_t *n, double outwards, double state,
                                   bl_linearisation *end) {
    enum { PLACES = 12 };
    const double farthest = end->z;
    for (int i = 1; i <= PLACES; i++) {
        bl_linearisation other;
        const blues_status_t status = bl_linearise(n, farthest / sqrt(1 + i), state, &other);
        if (status == BLUES_OK &&
            count_decaying(&other.factored, outwards) > count_decaying(&end->factored, outwards)) {
            *end = other;
        }
        BL_TRY(status == BLUES_ERROR_MEMORY ? status : BLUES_OK);
    }
    end->settled = false;
    return BLUES_OK;
}

blues_status_t bl_linearise_end(const blues_operator_t *n, bl_side side, double state,
                                bl_linearisation *out) {
    const double outwards = side == BL_LEFT ? -1 : 1;
    double z = 0;
    bool settled = true;
    expansion e;
    BL_TRY(expand_far(n, outwards, state, &z, &e, &settled));

    const double slope = fabs(e.coefficients[0].hi);
    const double size = slope > 0 || n->is_polynomial ? slope : largest_coefficient(&e);
    if (fabs(e.value) > 16 * DBL_EPSILON * (size * fmax(1, fabs(state)) + e.value_size)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the %s end state u = %.17g is not a steady state: N u is %g there, not 0; "
                       "give a root of N to full precision",
                       side == BL_LEFT ? "left" : "right", state, e.value);
    }
    BL_TRY(factorise(n, &e, z, state, out));
    return settled ? BLUES_OK : favour_decay(n, outwards, state, out);
}
