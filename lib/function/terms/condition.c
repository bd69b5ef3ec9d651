// Measuring how much a sum of terms cancels, by probing it in doubles.
#include "function/terms/collected.h"

enum { EVEN_PROBES = 8, MOST_PROBES = 256 };

// From each edge, the probes spread out by at least this ratio.
static const double PROBE_RATIO = 1.5;

typedef struct {
    const bl_terms *terms;
    bl_span span;
    bl_condition found;
    // The worst ratio where a sum counts as at least 1.
    double absolute_loss;
} probing;

static void probe(probing *s, double edge, double offset) {
    double sum = 0;
    double gross = 0;
    const bl_term *terms = s->terms->items;
    for (size_t i = 0, length = 0; i < s->terms->count; i += length) {
        length = bl_group_length(s->terms->count - i, terms + i);
        const double x = (edge - terms[i].anchor) + offset;
        const double exponential =
            bl_term_fades(&terms[i], s->span) ? exp(terms[i].rate.re.hi * x) : 0;
        const double phase = terms[i].rate.im.hi * x;
        const double cosine = phase == 0 ? 1 : cos(phase);
        const double sine = phase == 0 ? 0 : sin(phase);
        double group_sum = 0;
        double group_gross = 0;
        for (size_t k = i + length; k-- > i && exponential > 0;) {
            const double even = terms[k].coefficient.re.hi * cosine;
            const double odd = terms[k].coefficient.im.hi * sine;
            group_sum += even - odd;
            group_gross += fabs(even) + fabs(odd);
            for (int power = k > i ? terms[k - 1].power : 0; power < terms[k].power; power++) {
                group_sum *= x;
                group_gross *= fabs(x);
            }
        }
        sum += group_sum * exponential;
        gross += group_gross * exponential;
    }
    s->found.size = bl_greater(fabs(sum), s->found.size);
    s->found.gross = bl_greater(gross, s->found.gross);
    s->absolute_loss = bl_greater(gross / bl_greater(fabs(sum), 1), s->absolute_loss);
}

static void probe_from_edges(probing *s) {
    const bl_span span = s->span;
    const double width = span.right - span.left;
    double nearest = width;
    double farthest = 0;
    for (size_t i = 0; i < s->terms->count; i++) {
        const bl_term *term = &s->terms->items[i];
        if (bl_term_fades(term, span)) {
            nearest = bl_lesser(nearest, 0.25 / bl_cdd_magnitude(term->rate));
            farthest =
                bl_greater(farthest, 4 * bl_extent(term->power, bl_term_decay(term, span), width));
        }
    }
    farthest = bl_lesser(farthest, width / 2);
    double offset = 0;
    for (int i = 0; i < MOST_PROBES && offset <= farthest; i++) {
        if (isfinite(span.left)) {
            probe(s, span.left, offset);
        }
        if (isfinite(span.right)) {
            probe(s, span.right, -offset);
        }
        offset = i == 0 ? nearest : offset * PROBE_RATIO;
    }
}

// Bounds that need no probe, from the peaks of the terms and the sum at one edge.
static bl_condition estimate(const bl_terms *terms, bl_span span) {
    const double edge = bl_span_anchor(span, 0, 0);
    double sum = 0;
    double gross = 0;
    size_t fading = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (bl_term_fades(term, span)) {
            gross += bl_term_peak(term, span);
            fading++;
            if (term->anchor != edge) {
                sum = NAN;
            } else if (term->power == 0) {
                sum += term->coefficient.re.hi;
            }
        }
    }
    if (fading <= 1) {
        return (bl_condition){.size = gross, .gross = gross, .loss = 1};
    }
    return (bl_condition){
        .size = fabs(sum), .gross = gross, .loss = gross / bl_lesser(1, fabs(sum))};
}

bl_condition bl_terms_condition(const bl_terms *terms, bl_span span) {
    const bl_condition estimated = estimate(terms, span);
    if (estimated.loss <= BL_HARMLESS_LOSS) {
        return estimated;
    }
    probing s = {.terms = terms, .span = span};
    probe_from_edges(&s);
    for (int i = 1; i < EVEN_PROBES && bl_span_is_finite(span); i++) {
        probe(&s, span.left, (span.right - span.left) * i / EVEN_PROBES);
    }
    s.found.loss =
        s.found.gross > 0 ? bl_greater(s.absolute_loss, s.found.gross / s.found.size) : 1;
    return s.found;
}
