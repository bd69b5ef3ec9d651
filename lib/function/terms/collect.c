// Bringing a list of terms to its collected form.
#include "function/terms/collected.h"

enum { INSERTION_SORT_LIMIT = 32 };

blues_status_t bl_group_move(size_t count, const bl_term *group, double anchor, bl_terms *out) {
    const bl_dd distance = bl_dd_two_sum(anchor, -group->anchor);
    const bl_cdd exponent = bl_cdd_times(group->rate, distance);
    const bl_cdd factor = bl_cdd_exp(exponent);
    if (bl_cdd_magnitude(factor) == 0) {
        return BLUES_OK;
    }
    const int degree = group[count - 1].power;
    bl_term *moved = bl_terms_add_group(out, degree, group->rate, anchor);
    if (moved == NULL) {
        return BLUES_ERROR_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        bl_term_absorb(&moved[group[i].power], group[i].coefficient, group[i].noise);
    }
    for (int lowest = 0; lowest < degree; lowest++) {
        for (int p = degree; p > lowest; p--) {
            bl_term_absorb(&moved[p - 1], bl_cdd_times(moved[p].coefficient, distance),
                           moved[p].noise);
        }
    }
    for (int p = 0; p <= degree; p++) {
        moved[p].coefficient = bl_cdd_mul(moved[p].coefficient, factor);
        moved[p].noise += BL_TERM_ROUNDING * (1 + bl_cdd_magnitude(exponent));
    }
    return BLUES_OK;
}

// The whole line has no edge, so its terms stay where they are given.
static double own_anchor(const bl_terms *terms) {
    for (size_t i = 0; i < terms->count; i++) {
        if (!bl_term_is_constant(&terms->items[i])) {
            return terms->items[i].anchor;
        }
    }
    return 0;
}

// Leaves zeros in the place of the groups that move.
static blues_status_t anchor_terms(bl_terms *terms, bl_span span) {
    const double otherwise = isinf(span.left) && isinf(span.right) ? own_anchor(terms) : 0;
    const size_t count = terms->count;
    for (size_t i = 0; i < count; i++) {
        bl_term *term = &terms->items[i];
        const double anchor = bl_span_anchor(span, term->rate.re.hi, otherwise);
        if (term->anchor == anchor || bl_cdd_magnitude(term->coefficient) == 0) {
            continue;
        }
        if (bl_term_is_constant(term)) {
            term->anchor = anchor;
            continue;
        }
        const size_t length = bl_group_length(count - i, term);
        BL_TRY(bl_terms_make_room(terms, (size_t)term[length - 1].power + 1));
        BL_TRY(bl_group_move(length, terms->items + i, anchor, terms));
        for (size_t k = i; k < i + length; k++) {
            terms->items[k].coefficient = bl_cdd_of(bl_dd_of(0));
        }
    }
    return BLUES_OK;
}

static void take_real_part(bl_term *term) {
    if (term->rate.im.hi < 0) {
        term->rate = bl_cdd_conj(term->rate);
        term->coefficient = bl_cdd_conj(term->coefficient);
    } else if (bl_cdd_is_real(term->rate) && !bl_cdd_is_real(term->coefficient)) {
        const double error = (term->noise + BL_TERM_ROUNDING) * bl_cdd_magnitude(term->coefficient);
        term->coefficient.im = bl_dd_of(0);
        term->noise = bl_lesser(error / fabs(term->coefficient.re.hi), 1);
    }
}

static blues_status_t refuse_overflow(const bl_term *term) {
    return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                   "the result overflows near z = %g; rescale z or the function", term->anchor);
}

static blues_status_t keep_real_parts(bl_terms *terms) {
    size_t kept = 0;
    for (size_t i = 0; i < terms->count; i++) {
        bl_term *term = &terms->items[i];
        if (!isfinite(bl_cdd_magnitude(term->coefficient) + bl_cdd_magnitude(term->rate))) {
            return refuse_overflow(term);
        }
        take_real_part(term);
        if (bl_cdd_magnitude(term->coefficient) != 0) {
            if (kept != i) {
                terms->items[kept] = *term;
            }
            kept++;
        }
    }
    terms->count = kept;
    return BLUES_OK;
}

static inline int compare_terms(const void *first, const void *second) {
    const bl_term *a = first;
    const bl_term *b = second;
    if (a->rate.re.hi != b->rate.re.hi) {
        return a->rate.re.hi < b->rate.re.hi ? -1 : 1;
    }
    if (a->rate.im.hi != b->rate.im.hi) {
        return a->rate.im.hi < b->rate.im.hi ? -1 : 1;
    }
    return a->power - b->power;
}

static void sort_terms(bl_terms *terms) {
    bl_term *items = terms->items;
    for (size_t i = 1; i < terms->count; i++) {
        if (compare_terms(&items[i - 1], &items[i]) <= 0) {
            continue;
        }
        if (terms->count > INSERTION_SORT_LIMIT) {
            qsort(items, terms->count, sizeof *items, compare_terms);
            return;
        }
        const bl_term term = items[i];
        size_t place = i;
        for (; place > 0 && compare_terms(&items[place - 1], &term) > 0; place--) {
            items[place] = items[place - 1];
        }
        items[place] = term;
    }
}

static bool nearly_equal(const bl_cdd *a, const bl_cdd *b) {
    return fabs(a->re.hi - b->re.hi) <= BL_DATA_ROUNDING * fabs(a->re.hi) &&
           fabs(a->im.hi - b->im.hi) <= BL_DATA_ROUNDING * fabs(a->im.hi);
}

// Gives one rate to sorted terms whose rates doubles can hardly tell apart. A further term makes
// up for a gap that is more than rounding.
static blues_status_t unify_rates(bl_terms *terms) {
    const size_t count = terms->count;
    bool changed = false;
    for (size_t i = 1; i < count; i++) {
        bl_term *term = &terms->items[i];
        const bl_cdd *rate = &term[-1].rate;
        if (!nearly_equal(rate, &term->rate) || bl_same_rate(rate, &term->rate)) {
            continue;
        }
        const bl_cdd gap = bl_cdd_sub(term->rate, *rate);
        const double rounding = BL_TERM_ROUNDING * bl_cdd_magnitude(*rate);
        term->rate = *rate;
        changed = true;
        if (bl_cdd_magnitude(gap) > rounding) {
            bl_term correction = *term;
            correction.coefficient = bl_cdd_mul(term->coefficient, gap);
            correction.noise += rounding / bl_cdd_magnitude(gap);
            correction.power++;
            BL_TRY(bl_terms_push(terms, correction));
        }
    }
    if (changed) {
        sort_terms(terms);
    }
    return BLUES_OK;
}

static void drop_noisy_part(bl_term *term) {
    const double error = bl_lesser(term->noise + BL_TERM_ROUNDING, BL_NOISE_CAP) *
                         bl_cdd_magnitude(term->coefficient);
    if (fabs(term->coefficient.im.hi) <= error) {
        term->coefficient.im = bl_dd_of(0);
    } else if (fabs(term->coefficient.re.hi) <= error) {
        term->coefficient.re = bl_dd_of(0);
    }
}

static blues_status_t add_like_terms(bl_terms *terms) {
    bl_term *items = terms->items;
    size_t kept = 0;
    for (size_t i = 0; i < terms->count;) {
        bl_term *sum = &items[i];
        double gross = bl_cdd_magnitude(sum->coefficient);
        for (i++; i < terms->count && compare_terms(sum, &items[i]) == 0; i++) {
            gross += bl_cdd_magnitude(items[i].coefficient);
            bl_term_absorb(sum, items[i].coefficient, items[i].noise);
        }
        const double net = bl_cdd_magnitude(sum->coefficient);
        if (!isfinite(net)) {
            return refuse_overflow(sum);
        }
        if (net == 0 || sum->noise >= 1) {
            continue;
        }
        sum->cancelled = bl_cancels(net, gross);
        if (!bl_cdd_is_real(sum->coefficient)) {
            drop_noisy_part(sum);
        }
        if (sum != &items[kept]) {
            items[kept] = *sum;
        }
        kept++;
    }
    terms->count = kept;
    return BLUES_OK;
}

blues_status_t bl_terms_collect(bl_terms *terms, bl_span span) {
    BL_TRY(anchor_terms(terms, span));
    BL_TRY(keep_real_parts(terms));
    sort_terms(terms);
    BL_TRY(unify_rates(terms));
    return add_like_terms(terms);
}
