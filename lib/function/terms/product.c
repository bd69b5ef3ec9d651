// Products and derivatives of collected terms.
#include "function/terms/collected.h"

// A long product is collected whenever it has grown by this much, to bound its memory.
enum { COLLECT_INTERVAL = 8192 };
// Products are never cut below the first degree, which derivatives may need, and groups longer than
// the second are not weighed.
enum { UNCUT_DEGREE = 4 * BL_MAX_ORDER, LONGEST_WEIGHED = 256 };

typedef struct {
    const bl_term *terms;
    size_t count;
} group_view;

static bl_dd add_rates(bl_dd a, bl_dd b) {
    const bl_dd sum = bl_dd_add(a, b);
    return fabs(sum.hi) <= BL_TERM_ROUNDING * fabs(a.hi) ? bl_dd_of(0) : sum;
}

// Each term's peak as a share of the largest; NAN if that is unbounded.
static void weigh(group_view group, bl_span span, double *shares) {
    double largest = 0;
    for (size_t i = 0; i < group.count; i++) {
        shares[i] = bl_term_peak(&group.terms[i], span);
        largest = bl_greater(largest, shares[i]);
    }
    for (size_t i = 0; i < group.count; i++) {
        shares[i] = largest < INFINITY ? shares[i] / largest : NAN;
    }
}

// The top of a product of two series adds nothing, and its coefficients might overflow.
static int degree_needed(group_view a, group_view b, bl_span span) {
    const int full = a.terms[a.count - 1].power + b.terms[b.count - 1].power;
    if (full <= UNCUT_DEGREE || a.count > LONGEST_WEIGHED || b.count > LONGEST_WEIGHED) {
        return full;
    }
    double a_shares[LONGEST_WEIGHED];
    double b_shares[LONGEST_WEIGHED];
    weigh(a, span, a_shares);
    weigh(b, span, b_shares);
    int degree = UNCUT_DEGREE;
    for (size_t i = 0; i < a.count; i++) {
        for (size_t j = 0; j < b.count; j++) {
            const int power = a.terms[i].power + b.terms[j].power;
            if (power > degree && !(a_shares[i] * b_shares[j] < BL_TERM_NEGLIGIBLE)) {
                degree = power;
            }
        }
    }
    return degree;
}

// Appends a times b, or times the conjugate of b, up to `degree`. The groups share their anchor.
static blues_status_t convolve(group_view a, group_view b, int degree, bool conjugate,
                               bl_terms *out) {
    // Re a Re b is half of Re(a b) + Re(a conj(b)).
    const bool halve = !bl_cdd_is_real(a.terms->rate) && !bl_cdd_is_real(b.terms->rate);
    const bl_cdd b_rate = conjugate ? bl_cdd_conj(b.terms->rate) : b.terms->rate;
    bl_cdd rate = bl_cdd_of(add_rates(a.terms->rate.re, b_rate.re));
    if (!bl_cdd_is_real(a.terms->rate) || !bl_cdd_is_real(b_rate)) {
        rate.im = add_rates(a.terms->rate.im, b_rate.im);
    }
    bl_term *product = bl_terms_add_group(out, degree, rate, a.terms->anchor);
    if (product == NULL) {
        return BLUES_ERROR_MEMORY;
    }
    for (const bl_term *y = b.terms; y < b.terms + b.count; y++) {
        bl_cdd factor = conjugate ? bl_cdd_conj(y->coefficient) : y->coefficient;
        factor = halve ? bl_cdd_times(factor, bl_dd_of(0.5)) : factor;
        for (const bl_term *x = a.terms; x < a.terms + a.count && x->power + y->power <= degree;
             x++) {
            bl_term_absorb(&product[x->power + y->power], bl_cdd_mul(x->coefficient, factor),
                           x->noise + y->noise);
        }
    }
    return BLUES_OK;
}

static blues_status_t multiply_aligned(group_view a, group_view b, bl_span span, bl_terms *out) {
    const int degree = degree_needed(a, b, span);
    const size_t first = out->count;
    BL_TRY(convolve(a, b, degree, false, out));
    const bl_term *product = out->items + first;
    if (bl_group_underflows(out->count - first, product,
                            bl_greater(bl_term_decay(product, span), 0), span.right - span.left)) {
        return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                       "the coefficients of a product underflow near z = %g; rescale z",
                       product->anchor);
    }
    const bool both_complex = !bl_cdd_is_real(a.terms->rate) && !bl_cdd_is_real(b.terms->rate);
    return both_complex ? convolve(a, b, degree, true, out) : BLUES_OK;
}

// The group that moves to the product's anchor only shrinks on the way, so nothing overflows.
static blues_status_t multiply_apart(group_view a, group_view b, bl_span span, bl_terms *out) {
    const double rate = add_rates(a.terms->rate.re, b.terms->rate.re).hi;
    const bool a_stays = bl_span_anchor(span, rate, a.terms->anchor) == a.terms->anchor;
    const group_view staying = a_stays ? a : b;
    const group_view moving = a_stays ? b : a;
    bl_scratch scratch;
    bl_terms *moved = bl_scratch_start(&scratch);
    blues_status_t status = bl_group_move(moving.count, moving.terms, staying.terms->anchor, moved);
    if (status == BLUES_OK && moved->count > 0) {
        status = multiply_aligned(staying, (group_view){moved->items, moved->count}, span, out);
    }
    bl_terms_release(moved);
    return status;
}

static group_view group_at(const bl_terms *terms, size_t first) {
    const bl_term *group = terms->items + first;
    return (group_view){group, bl_group_length(terms->count - first, group)};
}

blues_status_t bl_terms_multiply(const bl_terms *a, const bl_terms *b, bl_span span,
                                 bl_terms *out) {
    out->count = 0;
    size_t collected = 0;
    for (size_t i = 0; i < a->count;) {
        const group_view x = group_at(a, i);
        for (size_t j = 0; j < b->count;) {
            const group_view y = group_at(b, j);
            BL_TRY(x.terms->anchor == y.terms->anchor ? multiply_aligned(x, y, span, out)
                                                      : multiply_apart(x, y, span, out));
            j += y.count;
        }
        i += x.count;
        if (out->count > 2 * collected + COLLECT_INTERVAL) {
            BL_TRY(bl_terms_collect(out, span));
            collected = out->count;
        }
    }
    return bl_terms_collect(out, span);
}

blues_status_t bl_terms_differentiate(const bl_terms *terms, bl_span span, bl_terms *out) {
    out->count = 0;
    BL_TRY(bl_terms_make_room(out, 2 * terms->count));
    bool has_powers = false;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (term->power > 0) {
            bl_term *lowered = &out->items[out->count++];
            *lowered = *term;
            lowered->coefficient = bl_cdd_times(term->coefficient, bl_dd_of(term->power));
            lowered->noise += BL_TERM_ROUNDING;
            lowered->power--;
            has_powers = true;
        }
        if (bl_cdd_magnitude(term->rate) != 0) {
            bl_term *scaled = &out->items[out->count++];
            *scaled = *term;
            scaled->coefficient = bl_cdd_mul(term->coefficient, term->rate);
            scaled->noise += BL_TERM_ROUNDING;
        }
    }
    return has_powers ? bl_terms_collect(out, span) : BLUES_OK;
}
