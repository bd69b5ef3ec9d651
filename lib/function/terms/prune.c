// Dropping terms that do not matter.
#include "function/terms/collected.h"

// What is left of a cancelled sum is dropped if it is this small beside the terms that stay.
static const double CANCELLED_SHARE = 0x1p-42;

// About the largest magnitude of each derivative.
static void weigh(const bl_term *term, bl_span span, double *weights) {
    const double extent = bl_extent(term->power, bl_term_decay(term, span), span.right - span.left);
    weights[0] = bl_term_peak(term, span);
    for (int j = 0; j < BL_MAX_ORDER; j++) {
        const double from_power = term->power > j ? (term->power - j) / extent : 0;
        weights[j + 1] = weights[j] * (bl_cdd_magnitude(term->rate) + from_power);
    }
}

// For terms that decay alike, after all the slower ones have raised `largest`.
static void mark_alike(size_t count, bl_term *terms, bl_span span, double tolerance,
                       double *largest) {
    double weights[BL_MAX_ORDER + 1];
    for (size_t i = 0; i < count; i++) {
        weigh(&terms[i], span, weights);
        for (int j = 0; j <= BL_MAX_ORDER && weights[j] < INFINITY; j++) {
            largest[j] = bl_greater(weights[j], largest[j]);
        }
    }
    for (size_t i = 0; i < count; i++) {
        weigh(&terms[i], span, weights);
        terms[i].negligible = bl_term_fades(&terms[i], span);
        for (int j = 0; j <= BL_MAX_ORDER; j++) {
            terms[i].negligible &= weights[j] <= tolerance * largest[j];
        }
    }
}

static void mark_outwards(size_t count, bl_term *terms, bl_span span, double tolerance) {
    double falling[BL_MAX_ORDER + 1] = {0};
    for (size_t end = count, first = count; end > 0; end = first) {
        while (first > 0 && terms[first - 1].rate.re.hi == terms[end - 1].rate.re.hi) {
            first--;
        }
        if (terms[first].rate.re.hi <= 0) {
            mark_alike(end - first, terms + first, span, tolerance, falling);
        }
    }
    double rising[BL_MAX_ORDER + 1] = {0};
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && terms[end].rate.re.hi == terms[first].rate.re.hi) {
            end++;
        }
        if (terms[first].rate.re.hi >= 0) {
            mark_alike(end - first, terms + first, span, tolerance, rising);
        }
    }
}

size_t bl_terms_mark(size_t count, bl_term *terms, bl_span span, double tolerance) {
    double least = INFINITY;
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        const double peak = bl_term_peak(&terms[i], span);
        least = bl_lesser(least, peak);
        most = bl_greater(most, peak);
        terms[i].negligible = false;
    }
    if (least > tolerance * most) {
        return count;
    }
    mark_outwards(count, terms, span, tolerance);
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        left += !terms[i].negligible;
    }
    return left;
}

void bl_terms_drop_marked(bl_terms *terms) {
    size_t kept = 0;
    for (size_t i = 0; i < terms->count; i++) {
        if (!terms->items[i].negligible) {
            terms->items[kept++] = terms->items[i];
        }
    }
    terms->count = kept;
}

void bl_terms_prune(bl_terms *terms, bl_span span, double tolerance) {
    if (bl_terms_mark(terms->count, terms->items, span, tolerance) < terms->count) {
        bl_terms_drop_marked(terms);
    }
}

void bl_terms_drop_cancelled(bl_terms *terms, bl_span span) {
    bool any = false;
    for (size_t i = 0; i < terms->count; i++) {
        any |= terms->items[i].cancelled;
    }
    if (!any || bl_span_is_finite(span)) {
        return;
    }
    double largest = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (!term->cancelled && bl_term_fades(term, span)) {
            largest = bl_greater(largest, bl_term_peak(term, span));
        }
    }
    for (size_t i = 0; i < terms->count; i++) {
        bl_term *term = &terms->items[i];
        term->negligible =
            term->cancelled && (largest == 0 || !bl_term_fades(term, span) ||
                                bl_term_peak(term, span) <= CANCELLED_SHARE * largest);
    }
    bl_terms_drop_marked(terms);
}
