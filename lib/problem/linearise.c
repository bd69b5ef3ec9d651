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
            BLUES_ERROR_UNSUPPORTED,
            "the coefficient of the highest derivative vanishes at the end state u = %g, "
            "so the tail has no rates for the solver to follow; pose the problem on an interval",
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

// The expansion as far out as it can be evaluated, and at two places nearer in. Each coefficient is
// compared only with itself, so that the units of z do not matter.
typedef struct {
    double z;
    expansion far;
    expansion near;
    expansion inner;
} approach;

static bool vanishes(double far, double near, double inner) {
    return fmax(fabs(far), fabs(near)) < 0.05 * fabs(inner);
}

// Factors such as cosh(z) overflow early. A callback is spared the farthest places.
static blues_status_t expand_far(const blues_operator_t *n, double outwards, double state,
                                 approach *out) {
    out->z = outwards * (n->has_callback || n->autonomous ? 1e12 : 1e40);
    BL_TRY(expand(n, out->z, state, &out->far));
    while (!n->autonomous && !(largest_coefficient(&out->far) < 1e150) && fabs(out->z) > 1e-40) {
        out->z /= 8;
        BL_TRY(expand(n, out->z, state, &out->far));
    }
    out->near = out->inner = out->far;
    if (!n->autonomous) {
        BL_TRY(expand(n, 0.618 * out->z, state, &out->near));
        BL_TRY(expand(n, 1e-8 * out->z, state, &out->inner));
    }
    return BLUES_OK;
}

// Whether a solution of the lowest `zeros` + 1 terms, which are Euler's equation far out, decays.
static bool has_decaying_power(const approach *a, int zeros) {
    bl_dd indicial[JET] = {{0}};
    double falling[JET + 1] = {1};
    for (int j = 0; j <= zeros; j++) {
        const double weight =
            a->far.coefficients[j].hi / a->far.coefficients[zeros].hi * pow(a->z, zeros - j);
        for (int k = j + 1; k >= 0; k--) {
            if (k <= j) {
                indicial[k] =
                    bl_dd_of(indicial[k].hi + (fabs(weight) > 1e-9 ? weight : 0) * falling[k]);
            }
            falling[k] = (k > 0 ? falling[k - 1] : 0) - j * falling[k];
        }
    }
    bl_cdd exponents[BL_MAX_ORDER];
    return zeros > 0 &&
           (bl_roots(zeros, indicial, exponents) != BLUES_OK || exponents[0].re.hi < -1e-6);
}

// Clears the coefficients that tend to 0, unless they have no limit or still make a mode fall
// faster than any power.
static bool take_limit(int order, approach *a, bool *has_power_modes) {
    bool vanishing[JET] = {false};
    for (int j = 0; j <= order; j++) {
        const double far = a->far.coefficients[j].hi;
        const double near = a->near.coefficients[j].hi;
        vanishing[j] = far == 0 || vanishes(far, near, a->inner.coefficients[j].hi);
        if (vanishing[j] ? j == order : !(fabs(far - near) <= 1e-9 * fabs(far))) {
            return false;
        }
    }
    int zeros = 0;
    while (vanishing[zeros]) {
        zeros++;
    }
    for (int j = 0; j < zeros; j++) {
        if (fabs(a->far.coefficients[j].hi * pow(a->z, zeros - j)) >
            1e3 * fabs(a->far.coefficients[zeros].hi)) {
            return false;
        }
    }
    *has_power_modes = has_decaying_power(a, zeros);
    for (int j = 0; j < order; j++) {
        a->far.coefficients[j] = vanishing[j] ? bl_dd_of(0) : a->far.coefficients[j];
    }
    return true;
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
    approach a;
    bool has_power_modes = false;
    BL_TRY(expand_far(n, outwards, state, &a));
    const bool settled = take_limit(n->order, &a, &has_power_modes);
    expansion e = a.far;
    e.value = vanishes(e.value, a.near.value, a.inner.value) ? 0 : e.value;

    const double slope = fabs(e.coefficients[0].hi);
    const double size = slope > 0 || n->is_polynomial ? slope : largest_coefficient(&e);
    if (fabs(e.value) > 16 * DBL_EPSILON * (size * fmax(1, fabs(state)) + e.value_size)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the %s end state u = %.17g is not a steady state: N u is %g there, not 0; "
                       "give a root of N to full precision",
                       side == BL_LEFT ? "left" : "right", state, e.value);
    }
    BL_TRY(factorise(n, &e, a.z, state, out));
    out->has_power_modes = has_power_modes;
    return settled ? BLUES_OK : favour_decay(n, outwards, state, out);
}
