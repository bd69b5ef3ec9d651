// The integral of a sum of terms.
#include "function/terms/collected.h"

static blues_status_t require_decay(const bl_terms *terms, bl_span span) {
    for (size_t i = 0; i < terms->count; i++) {
        if (!bl_term_fades(&terms->items[i], span)) {
            const bool at_right =
                span.right == INFINITY && (isfinite(span.left) || terms->items[i].rate.re.hi >= 0);
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "the integral diverges, as the function does not decay towards "
                           "%cinfinity; integrate over a finite range",
                           at_right ? '+' : '-');
        }
    }
    return BLUES_OK;
}

// Each term gives its coefficient times power! / (-rate)^(power + 1), from its anchor to +inf.
static bl_dd tail_integral(const bl_terms *terms, bl_span span) {
    bl_dd sum = bl_dd_of(0);
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        const bl_cdd decay = bl_cdd_neg(term->rate);
        bl_cdd part = bl_cdd_div(term->coefficient, decay);
        for (int p = 1; p <= term->power; p++) {
            part = bl_cdd_div(bl_cdd_times(part, bl_dd_of(p)), decay);
        }
        sum = bl_dd_add(sum, part.re);
    }
    return span.right == INFINITY ? sum : bl_dd_neg(sum);
}

blues_status_t bl_terms_integral(const bl_terms *terms, bl_span span, bl_dd *out) {
    if (!bl_span_is_finite(span)) {
        BL_TRY(require_decay(terms, span));
        *out = tail_integral(terms, span);
        return BLUES_OK;
    }
    bl_scratch scratch;
    bl_terms *integral = bl_scratch_start(&scratch);
    const bl_noisy zero = {.noise = 0};
    const blues_status_t status =
        bl_terms_integrate(zero.value, terms, span.left, span.right, &zero, integral);
    *out = bl_terms_value(integral->count, integral->items, span.right).value.re;
    bl_terms_release(integral);
    return status;
}
