// What is left of N on a half-line once its linearisation is taken away.
#include "method/two_sided/steps.h"

#include <float.h>

// Coefficients that were rounded to doubles leave terms of up to this share of L w.
static const double COEFFICIENT_ROUNDING = 1e-13;

// A step whose magnified noise reaches this share of w has no meaning.
static const double SWAMPED = 1e-4;

// The size of the terms of L w in the tail of w.
static double linear_size(const bl_half *half) {
    const double rate = bl_function_decay(half->w, half->side);
    double sum = 0;
    for (int j = half->n->order; j >= 0; j--) {
        sum = sum * rate + fabs(half->end->linearised.coefficients[j].hi);
    }
    return sum * bl_piece_bound(half->w, bl_end_piece(half->w, half->side));
}

// Whether a term of the tail fails to outrun the excluded modes.
static bool is_slow(const bl_term *term, const void *half) {
    return !(-bl_half_direction(half) * term->rate.re.hi > bl_half_critical_rate(half));
}

// Slow terms must be rounding, and are dropped.
static blues_status_t polynomial_part(const bl_half *half, blues_function_t **out) {
    const blues_operator_t *terms = half->nonlinear_terms;
    BL_TRY(bl_function_polynomial(half->w, terms->monomial_count, terms->monomials, out));
    if (bl_function_decay(*out, half->side) > bl_half_critical_rate(half)) {
        return BLUES_OK;
    }
    const bl_terms tail = bl_end_terms(*out, half->side);
    const double noise = COEFFICIENT_ROUNDING * linear_size(half);
    for (const bl_term *term = tail.items; term < tail.items + tail.count; term++) {
        if (is_slow(term, half) && !(bl_cdd_modulus(term->coefficient) <= noise)) {
            blues_function_free(*out);
            return bl_fail_slow_remainder(half);
        }
    }
    return bl_function_drop_at_end(out, half->side, is_slow, half);
}

// Chebyshev pieces carry rounding: a share of w if they were sampled, and of its square otherwise.
static double magnified_noise(const bl_half *half, const blues_function_t *part) {
    double noise = 0;
    for (size_t i = 0; i < part->piece_count && bl_half_critical_rate(half) > 0; i++) {
        const double z = part->edges[half->side == BL_LEFT ? i : i + 1];
        if (!part->pieces[i].closed) {
            bl_dd w = bl_dd_of(0);
            bl_jet_beside(half->w, z, half->side, 0, &w);
            const double share =
                half->n->is_polynomial ? fabs(w.hi) / half->w->size : bl_jacobian_noise(half->n);
            noise = fmax(noise, bl_half_magnify(half, DBL_EPSILON * share * fabs(w.hi), z));
        }
    }
    return noise;
}

blues_status_t bl_nonlinear_part(const bl_half *half, blues_function_t **out, double *noise) {
    blues_function_t *part = NULL;
    BL_TRY(half->n->is_polynomial ? polynomial_part(half, &part)
                                  : bl_sample_nonlinear_part(half, &part));
    *noise = magnified_noise(half, part);
    if (*noise > SWAMPED * half->w->size) {
        blues_function_free(part);
        return bl_fail_slow_remainder(half);
    }
    *out = part;
    return BLUES_OK;
}
