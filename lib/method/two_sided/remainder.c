#include "method/two_sided/remainder.h"

#include "function/builder/builder.h"
#include "method/two_sided/jump.h"
#include "method/two_sided/pointwise.h"

#include <float.h>
#include <stdlib.h>

// Coefficients that were rounded to doubles leave terms of up to this share of L w.
static const double COEFFICIENT_ROUNDING = 1e-13;

// A step whose magnified noise reaches this share of w has no meaning.
static const double SWAMPED = 1e-4;

blues_status_t bl_fail_slow_remainder(const bl_half *half) {
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "under this closure the two-sided step is undefined: towards z = %g the "
                   "nonlinear terms decay no faster than exp(-%g |z|), the mode that is excluded "
                   "there; pin a value with blues_solver_set_pin, or use blues_solve",
                   half->end->z, bl_half_critical_rate(half));
}

static size_t outer_piece(const bl_half *half, const blues_function_t *f) {
    return half->side == BL_LEFT ? 0 : f->piece_count - 1;
}

// The size of the terms of L w in the tail of w.
static double linear_size(const bl_half *half) {
    const double rate = bl_function_decay(half->w, half->side);
    double sum = 0;
    for (int j = half->n->order; j >= 0; j--) {
        sum = sum * rate + fabs(half->end->linearised.coefficients[j].hi);
    }
    return sum * bl_piece_bound(half->w, outer_piece(half, half->w));
}

// The terms of the tail of f that outrun the excluded modes. The others must be rounding.
static blues_status_t fast_terms(const bl_half *half, const blues_function_t *f, bl_terms *out) {
    const bl_piece *tail = &f->pieces[outer_piece(half, f)];
    const double noise = COEFFICIENT_ROUNDING * linear_size(half);
    for (size_t i = 0; i < tail->term_count; i++) {
        const bl_term term = f->terms[tail->first_term + i];
        if (-bl_half_direction(half) * term.rate.re.hi > bl_half_critical_rate(half)) {
            BL_TRY(bl_terms_push(out, term));
        } else if (!(bl_cdd_modulus(term.coefficient) <= noise)) {
            return bl_fail_slow_remainder(half);
        }
    }
    return BLUES_OK;
}

static blues_status_t drop_slow_terms(const bl_half *half, const blues_function_t *f,
                                      blues_function_t **out) {
    bl_terms tail = {0};
    bl_builder builder;
    bl_builder_start(&builder, f->edges[0]);
    bl_builder_note(&builder, fast_terms(half, f, &tail));
    for (size_t i = 0; i < f->piece_count; i++) {
        if (i == outer_piece(half, f)) {
            bl_builder_add_terms(&builder, f->edges[i + 1], tail.count, tail.items);
        } else {
            bl_builder_add_piece(&builder, f->edges[i + 1], f, i);
        }
    }
    free(tail.items);
    return bl_builder_finish(&builder, f->error, out);
}

static blues_status_t polynomial_part(const bl_half *half, blues_function_t **out) {
    const bl_expansion *terms = &half->nonlinear_terms;
    blues_function_t *part = NULL;
    BL_TRY(bl_function_polynomial(half->w, terms->count, terms->items, &part));
    if (bl_function_decay(part, half->side) > bl_half_critical_rate(half)) {
        *out = part;
        return BLUES_OK;
    }
    const blues_status_t status = drop_slow_terms(half, part, out);
    blues_function_free(part);
    return status;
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
