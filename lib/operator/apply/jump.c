// The point mass that a jump in the next-to-highest derivative makes.
#include "operator/apply/apply.h"

#include <float.h>
#include <string.h>

enum { JET = BL_MAX_ORDER + 1, NODES = 8, MAX_PANELS = 4096, PROBES = 6 };

static blues_status_t refuse_nonlinear(const blues_operator_t *op, double z) {
    return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                   "a point mass at z = %g has no meaning, since the operator is not linear in "
                   "derivative %d of u; use a narrow smooth source, or a smoother function",
                   z, op->order);
}

// The mean of x^power from `from` to `to`, with no division by their difference.
static bl_dd mean_power(bl_dd from, bl_dd to, int power) {
    bl_dd sum = bl_dd_of(1);
    bl_dd from_power = bl_dd_of(1);
    for (int i = 0; i < power; i++) {
        from_power = bl_dd_mul(from_power, from);
        sum = bl_dd_add(bl_dd_mul(sum, to), from_power);
    }
    return power == 0 ? sum : bl_dd_div(sum, bl_dd_of(power + 1));
}

blues_status_t bl_polynomial_jump_mass(const blues_operator_t *op, double z, const bl_dd *before,
                                       bl_dd jump, bl_dd *mass, double *size) {
    const int jumping = op->order - 1;
    const bl_dd after = bl_dd_add(before[jumping], jump);
    *mass = bl_dd_of(0);
    *size = 0;
    for (size_t m = 0; m < op->monomial_count; m++) {
        const int *powers = op->monomials[m].powers;
        if (powers[op->order] > 1) {
            return refuse_nonlinear(op, z);
        }
        if (powers[op->order] == 0) {
            continue;
        }
        bl_dd term = bl_dd_mul(op->monomials[m].coefficient, jump);
        for (int j = 0; j < jumping; j++) {
            for (int i = 0; i < powers[j]; i++) {
                term = bl_dd_mul(term, before[j]);
            }
        }
        term = bl_dd_mul(term, mean_power(before[jumping], after, powers[jumping]));
        *mass = bl_dd_add(*mass, term);
        *size += fabs(term.hi);
    }
    return BLUES_OK;
}

static blues_status_t require_meaning(const blues_operator_t *op, double z, const double *before,
                                      double middle, double noise) {
    const double step = fmax(8 * DBL_EPSILON * fabs(z), 1e-100);
    const double places[PROBES] = {z, z, z, z - step, z + step, z};
    // In any units, one of these is tiny and one is huge.
    const double top[PROBES] = {0.7, -1.3, BL_HUGE_DERIVATIVE, 0.7, 0.7, 0};
    double u[JET * PROBES];
    for (int i = 0; i < PROBES; i++) {
        for (int j = 0; j < op->order; j++) {
            u[j * PROBES + i] = j + 1 < op->order ? before[j] : middle;
        }
        u[op->order * PROBES + i] = top[i];
    }
    double jacobian[JET * PROBES];
    BL_TRY(bl_operator_eval(op, PROBES, places, u, NULL, jacobian));
    const double *c = jacobian + (size_t)op->order * PROBES;
    if (fabs(c[3] - c[4]) > 1e-6 * (fabs(c[3]) + fabs(c[4])) + noise) {
        return BL_FAIL(
            BLUES_ERROR_UNSUPPORTED,
            "a point mass at z = %g has no meaning, since the coefficient of the highest "
            "derivative jumps there from %g to %g; move one of them",
            z, c[3], c[4]);
    }
    for (int i = 1; i < PROBES && isfinite(c[0]); i++) {
        if (places[i] == z && !(fabs(c[i] - c[0]) <= 1e-8 * fabs(c[0]) + noise)) {
            return refuse_nonlinear(op, z);
        }
    }
    return BLUES_OK;
}

// The mean of dF/du^(order) across the jump, and roughly that of its magnitude.
static blues_status_t mean_coefficient(const blues_operator_t *op, double z, const double *before,
                                       double jump, int panels, double *mean, double *size) {
    const int jumping = op->order - 1;
    double start[JET] = {0};
    double change[JET] = {0};
    memcpy(start, before, (size_t)op->order * sizeof *start);
    change[jumping] = jump / panels;
    const bl_segments panel = bl_operator_segments(op, 1, &z, start, change);
    *mean = *size = 0;
    for (int i = 0; i < panels; i++) {
        double scratch[(1 + 2 * JET) * NODES];
        double jacobian[JET];
        start[jumping] = before[jumping] + i * change[jumping];
        BL_TRY(bl_mean_jacobian(&panel, bl_gauss(NODES), scratch, jacobian));
        *mean += jacobian[op->order] / panels;
        *size += fabs(jacobian[op->order]) / panels;
    }
    return BLUES_OK;
}

blues_status_t bl_general_jump_mass(const blues_operator_t *op, double z, const double *before,
                                    double jump, double gross, double *out) {
    // Differences leave noise even where two callbacks' coefficients cancel.
    const double noise = op->has_differences ? 1e-9 * gross : 0;
    BL_TRY(require_meaning(op, z, before, before[op->order - 1] + 0.618 * jump, noise));
    const double tolerance = op->has_differences ? 1e-11 : 1e-14;
    double mean = NAN;
    for (int panels = 1; panels <= MAX_PANELS; panels *= 2) {
        const double coarser = mean;
        double size = 0;
        BL_TRY(mean_coefficient(op, z, before, jump, panels, &mean, &size));
        const double scale = size < noise ? gross : size;
        if (!isfinite(mean) || fabs(mean - coarser) <= tolerance * scale) {
            break;
        }
    }
    *out = mean * jump;
    return BLUES_OK;
}

blues_status_t bl_operator_jump_mass(const blues_operator_t *op, double z, const double *before,
                                     double jump, double *out) {
    *out = 0;
    if (op->order == 0) {
        return BLUES_OK;
    }
    if (!op->is_polynomial) {
        return bl_general_jump_mass(op, z, before, jump, 0, out);
    }
    bl_dd jet[BL_MAX_ORDER] = {{0}};
    for (int j = 0; j < op->order; j++) {
        jet[j] = bl_dd_of(before[j]);
    }
    bl_dd mass;
    double size = 0;
    BL_TRY(bl_polynomial_jump_mass(op, z, jet, bl_dd_of(jump), &mass, &size));
    *out = mass.hi;
    return BLUES_OK;
}
