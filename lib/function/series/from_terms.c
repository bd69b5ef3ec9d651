// From terms to a Chebyshev series, by way of their Taylor series in double-doubles. No values are
// interpolated, so neither cancellation nor a thin cell costs any accuracy.
#include "function/series/chebyshev.h"
#include "function/series/series.h"
#include "function/terms/collected.h"

enum { MOST_TAYLOR_TERMS = 320 };

// The most that |rate| x half-width may be for any term that matters, and for the slowest decay,
// which sets the relative accuracy at the small end of the cell.
static const double MOST_CHANGE = 24;
static const double MOST_DECAY = 2.5;
// A term matters down to this share of the largest.
static const double MATTERS = 0x1p-102;

// In powers of t, which runs from -1 to 1 over the cell.
typedef struct {
    int count;
    bl_dd c[MOST_TAYLOR_TERMS];
} taylor;

static double largest_on(const bl_term *term, bl_span cell) {
    const double rate = term->rate.re.hi;
    const double low = cell.left - term->anchor;
    const double high = cell.right - term->anchor;
    const double crest = rate != 0 ? bl_lesser(bl_greater(-term->power / rate, low), high) : low;
    return bl_greater(bl_term_envelope(term, fabs(crest), rate * crest),
                      bl_greater(bl_term_envelope(term, fabs(low), rate * low),
                                 bl_term_envelope(term, fabs(high), rate * high)));
}

static double group_size(size_t count, const bl_term *group, bl_span cell) {
    double size = 0;
    for (size_t i = 0; i < count; i++) {
        size += largest_on(&group[i], cell);
    }
    return size;
}

static bool is_narrow_enough(const bl_terms *terms, bl_span cell, double negligible) {
    const double radius = (cell.right - cell.left) / 2;
    double slowest = INFINITY;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (bl_cdd_magnitude(term->rate) * radius > MOST_CHANGE) {
            if (largest_on(term, cell) > negligible) {
                return false;
            }
        } else if (!bl_term_is_constant(term) && largest_on(term, cell) > negligible) {
            slowest = bl_lesser(slowest, fabs(term->rate.re.hi));
        }
    }
    return slowest == INFINITY || slowest * radius <= MOST_DECAY;
}

// How many terms of exp(change t) keep the value and the derivatives.
static int exponential_length(bl_cdd exponent) {
    const double change = bl_cdd_magnitude(exponent);
    const double negligible = MATTERS * (change > 1 ? exp(fabs(exponent.re.hi)) : 1);
    int length = change > 0 ? BL_MAX_ORDER + 1 : 1;
    double share = change / length;
    while (share > negligible) {
        length++;
        share *= change / length;
    }
    return length;
}

// Sets c[0..] to the group's polynomial in powers of t, by Horner's rule.
static void shift_polynomial(size_t count, const bl_term *group, bl_dd centre, bl_dd radius,
                             bl_cdd *c) {
    const int degree = group[count - 1].power;
    c[0] = group[--count].coefficient;
    for (int length = 1; length <= degree; length++) {
        c[length] = bl_cdd_times(c[length - 1], radius);
        for (int k = length - 1; k > 0; k--) {
            c[k] = bl_cdd_add(bl_cdd_times(c[k], centre), bl_cdd_times(c[k - 1], radius));
        }
        c[0] = bl_cdd_times(c[0], centre);
        if (count > 0 && group[count - 1].power == degree - length) {
            c[0] = bl_cdd_add(c[0], group[--count].coefficient);
        }
    }
}

static bool add_group(size_t count, const bl_term *group, bl_span cell, taylor *sum) {
    const bl_dd radius = bl_dd_scale(bl_dd_two_sum(cell.right, -cell.left), 0.5);
    const bl_dd centre = bl_dd_add(bl_dd_two_sum(cell.left, -group->anchor), radius);
    const bl_cdd change = bl_cdd_times(group->rate, radius);
    const int degree = group[count - 1].power;
    const int length = exponential_length(change);
    if (degree + length > MOST_TAYLOR_TERMS) {
        return false;
    }
    bl_cdd polynomial[MOST_TAYLOR_TERMS];
    shift_polynomial(count, group, centre, radius, polynomial);
    sum->count = degree + length > sum->count ? degree + length : sum->count;
    bl_cdd factor = bl_cdd_exp(bl_cdd_times(group->rate, centre));
    for (int n = 0; n < length; n++) {
        for (int k = 0; k <= degree; k++) {
            sum->c[n + k] = bl_dd_add(sum->c[n + k], bl_cdd_mul(factor, polynomial[k]).re);
        }
        factor = bl_cdd_mul(factor, bl_cdd_times(change, bl_dd_div(bl_dd_of(1), bl_dd_of(n + 1))));
    }
    return true;
}

// In place, by Horner's rule: c[k..] holds the Chebyshev series of the powers from k up, over t^k.
static void to_chebyshev(taylor *series) {
    bl_dd *c = series->c;
    for (int k = series->count - 2; k >= 0; k--) {
        for (int j = k + 2; j < series->count; j++) {
            c[j] = (bl_dd){c[j].hi / 2, c[j].lo / 2};
            c[j - 2] = bl_dd_add(c[j - 2], c[j]);
        }
    }
}

bool bl_terms_to_series(const bl_terms *terms, bl_span cell, double floor, bl_series *out) {
    const double size = group_size(terms->count, terms->items, cell);
    // Below the normal doubles there are no digits to keep.
    const double negligible = bl_greater(MATTERS * size, bl_greater(floor, 0x1p-1000));
    if (!isfinite(size)) {
        out->count = 1;
        out->c[0] = size;
        return true;
    }
    if (!is_narrow_enough(terms, cell, negligible)) {
        return false;
    }
    taylor sum = {.count = 1};
    const double radius = (cell.right - cell.left) / 2;
    for (size_t i = 0, length = 0; i < terms->count; i += length) {
        const bl_term *group = terms->items + i;
        length = bl_group_length(terms->count - i, group);
        // On a thin cell, a small term can still rule a derivative.
        const double change = bl_cdd_magnitude(group->rate) * radius;
        const bool skipped =
            change > MOST_CHANGE || (change > 1 && group_size(length, group, cell) <= negligible);
        if (!skipped && !add_group(length, group, cell, &sum)) {
            return false;
        }
    }
    to_chebyshev(&sum);
    double c[MOST_TAYLOR_TERMS] = {0};
    for (int k = 0; k < sum.count; k++) {
        c[k] = sum.c[k].hi;
    }
    out->count = bl_chebyshev_trim((size_t)sum.count, c);
    for (size_t k = 0; k < out->count && k < BL_USUAL_SERIES_LENGTH; k++) {
        out->c[k] = c[k];
    }
    return out->count <= BL_USUAL_SERIES_LENGTH;
}
