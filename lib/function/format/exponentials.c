// Prony's method. If a series is a polynomial plus m exponential terms, then n! times its
// coefficients obey a recurrence of order m, whose roots are the rates. The algebra keeps 30 digits
// of the series, so a fit that also gives the coefficients that it was not made from is the sum
// that the series came from, and no mere approximation.
#include "function/format/exponentials.h"

#include "core/dense.h"

enum { LONGEST = 48, MOST_MODES = 10, MOST_SKIPPED = 6, SHORTEST = 8 };

// As shares of the series: the error that a fit may have, and a term that is enough to test it.
static const double AGREEMENT = 1e-23;
static const double TELLING = 1e-16;
// A rate this close to another of the piece is that one.
static const double SAME_RATE = 1e-8;

typedef struct {
    const bl_terms *piece;
    bl_term base;
    // The derivatives at the anchor, and the size of the term that a unit of each gives.
    int length;
    bl_dd derivatives[LONGEST];
    double weights[LONGEST];
    double size;
    // The fit: its terms, with rates less the base's, give the derivatives from `skipped` on.
    int skipped;
    int count;
    bl_term modes[MOST_MODES];
} series;

static void load(series *s, size_t length, const bl_term *group, bl_span span) {
    s->base = (bl_term){.rate = group->rate, .anchor = group->anchor};
    bl_term unit = s->base;
    bl_dd factorial = bl_dd_of(1);
    for (size_t i = 0; i < length && s->length < LONGEST; s->length++) {
        const int n = unit.power = s->length;
        factorial = bl_dd_scale(factorial, n > 0 ? n : 1);
        unit.coefficient = bl_cdd_of(bl_dd_of(1 / factorial.hi));
        s->weights[n] = bl_term_peak(&unit, span);
        if (group[i].power == n) {
            s->derivatives[n] = bl_dd_mul(group[i++].coefficient.re, factorial);
            s->size += fabs(s->derivatives[n].hi) * s->weights[n];
        }
    }
}

// Derivative n of a term at its anchor.
static bl_dd derivative(const bl_term *term, int n) {
    bl_cdd product = term->coefficient;
    for (int k = 0; k < n; k++) {
        product = k < term->power ? bl_cdd_times(product, bl_dd_of(n - k))
                                  : bl_cdd_mul(product, term->rate);
    }
    return n < term->power ? bl_dd_of(0) : product.re;
}

static bl_dd left_over(const series *s, int n) {
    bl_dd rest = s->derivatives[n];
    for (int k = 0; k < s->count; k++) {
        rest = bl_dd_sub(rest, derivative(&s->modes[k], n));
    }
    return rest;
}

static bl_cdd known_rate(const series *s, bl_cdd gap) {
    for (size_t i = 0; i <= s->piece->count; i++) {
        const bl_cdd rate = i < s->piece->count ? s->piece->items[i].rate : bl_cdd_of(bl_dd_of(0));
        const bl_cdd known = bl_cdd_sub(gap.im.hi < 0 ? bl_cdd_conj(rate) : rate, s->base.rate);
        if (bl_cdd_magnitude(bl_cdd_sub(known, gap)) <= SAME_RATE * bl_cdd_magnitude(gap)) {
            return known;
        }
    }
    return gap;
}

static bool find_rates(series *s) {
    const int m = s->count;
    bl_row a[MOST_MODES];
    bl_dd recurrence[MOST_MODES + 1];
    bl_cdd gaps[MOST_MODES];
    int pivots[MOST_MODES];
    for (int i = 0; i < m; i++) {
        for (int j = 0; j <= m; j++) {
            a[i][j] = s->derivatives[s->skipped + i + j];
        }
    }
    recurrence[m] = bl_dd_of(-1);
    if (bl_dense_solve(m, m, a, recurrence, pivots) < m ||
        bl_roots_of_rounded(m, recurrence, gaps) != BLUES_OK) {
        return false;
    }
    // A complex rate has a cosine, and its conjugate a sine.
    for (int k = 0; k < m; k++) {
        bl_term *mode = &s->modes[k];
        *mode = (bl_term){.rate = known_rate(s, gaps[k]), .anchor = s->base.anchor};
        *(mode->rate.im.hi < 0 ? &mode->coefficient.im : &mode->coefficient.re) = bl_dd_of(1);
        for (int j = 0; j < k; j++) {
            mode->power += bl_same_rate(&s->modes[j].rate, &mode->rate);
        }
    }
    return true;
}

static bool find_amounts(series *s) {
    const int m = s->count;
    bl_row a[MOST_MODES];
    bl_dd amounts[MOST_MODES];
    int pivots[MOST_MODES];
    for (int i = 0; i < m; i++) {
        for (int k = 0; k < m; k++) {
            a[i][k] = derivative(&s->modes[k], s->skipped + i);
        }
        a[i][m] = s->derivatives[s->skipped + i];
    }
    const bool is_regular = bl_dense_solve(m, m, a, amounts, pivots) == m;
    for (int k = 0; k < m; k++) {
        s->modes[k].coefficient = bl_cdd_times(s->modes[k].coefficient, amounts[k]);
    }
    return is_regular;
}

static bool fits(series *s) {
    bool is_tested = false;
    for (int n = s->skipped + 2 * s->count; n < s->length; n++) {
        is_tested |= fabs(s->derivatives[n].hi) * s->weights[n] >= TELLING * s->size;
    }
    bool agrees = is_tested && find_rates(s) && find_amounts(s);
    for (int n = s->skipped; agrees && n < s->length; n++) {
        agrees = fabs(left_over(s, n).hi) * s->weights[n] <= AGREEMENT * s->size;
    }
    return agrees;
}

static blues_status_t add_fit(const series *s, bl_terms *out) {
    bl_term term = s->base;
    double factorial = 1;
    for (; term.power < s->skipped; term.power++) {
        factorial *= term.power > 0 ? term.power : 1;
        term.coefficient = bl_cdd_of(bl_dd_div(left_over(s, term.power), bl_dd_of(factorial)));
        BL_TRY(bl_terms_push(out, term));
    }
    for (int k = 0; k < s->count; k++) {
        term = s->modes[k];
        term.rate = bl_cdd_add(term.rate, s->base.rate);
        BL_TRY(bl_terms_push(out, term));
    }
    return BLUES_OK;
}

blues_status_t bl_undo_series(const bl_terms *terms, size_t first, size_t length, bl_span span,
                              bl_terms *out) {
    const bl_term *group = terms->items + first;
    out->count = 0;
    if (group[length - 1].power < SHORTEST || !bl_cdd_is_real(group->rate) ||
        !bl_term_fades(group, span)) {
        return BLUES_OK;
    }
    series s = {.piece = terms};
    load(&s, length, group, span);
    for (s.count = 1; s.count <= MOST_MODES; s.count++) {
        for (s.skipped = 0; s.skipped <= MOST_SKIPPED; s.skipped++) {
            if (fits(&s)) {
                BL_TRY(bl_terms_append(out, first, terms->items));
                BL_TRY(bl_terms_append(out, terms->count - first - length, group + length));
                BL_TRY(add_fit(&s, out));
                return bl_terms_collect(out, span);
            }
        }
    }
    return BLUES_OK;
}
