// The derivatives of a piece at a point, and how far they can be trusted.
#include "function/piece.h"
#include "function/series/chebyshev.h"

#include <float.h>

// The rounding of a Chebyshev coefficient, relative to those of its degree and above.
static const double SERIES_ROUNDING = 16 * DBL_EPSILON;
// An error estimate is relative to at least 1, which says little about a tiny function.
static const double WORST_RELATIVE_ERROR = 1e-3;

double bl_series_noise(const blues_function_t *f, size_t piece, int derivative) {
    const size_t count = f->pieces[piece].count;
    const double *c = f->numbers + f->pieces[piece].first;
    // Markov's inequality, for a degree that includes the first terms left out.
    const double degree = (double)count + derivative;
    const double radius = (f->edges[piece + 1] - f->edges[piece]) / 2;
    double magnification = 1;
    double smooth_magnification = 1;
    for (int j = 0; j < derivative; j++) {
        magnification *= (degree * degree - j * j) / ((2 * j + 1) * radius);
        smooth_magnification *= f->smoothness.rate;
    }
    const size_t first = (size_t)derivative < count ? (size_t)derivative : count;
    const double rounding = SERIES_ROUNDING * bl_chebyshev_bound(count - first, c + first);
    const double error =
        bl_lesser(f->error * bl_greater(f->size, 1), WORST_RELATIVE_ERROR * f->size) +
        SERIES_ROUNDING * bl_chebyshev_bound(count, c);
    if (derivative <= f->smoothness.order) {
        return rounding * magnification +
               4 * error * bl_lesser(magnification, smooth_magnification);
    }
    return (rounding + error) * magnification;
}

static void series_jet(const blues_function_t *f, size_t piece, double z, int order, bl_dd *jet) {
    const bl_span span = bl_piece_span(f, piece);
    const double width = span.right - span.left;
    const double t = ((z - span.left) + (z - span.right)) / width;
    bl_series series;
    bl_piece_restrict(f, piece, span, &series);
    for (int j = 0; j <= order; j++) {
        if (j > 0) {
            bl_chebyshev_derivative(series.count, series.c, 2 / width, series.c);
        }
        jet[j] = bl_dd_of(bl_chebyshev_value(series.count, series.c, t));
    }
}

// A formula is no better than the doubles that it was made from.
static void terms_noise(const bl_terms *terms, double z, int order, double *noise) {
    for (int j = 0; j <= order; j++) {
        noise[j] = 0;
    }
    for (size_t k = 0; k < terms->count; k++) {
        bl_term term = terms->items[k];
        const double x = z - term.anchor;
        double falling = term.noise + BL_DATA_ROUNDING / 4;
        for (int i = 0; i <= order && term.power >= 0; i++) {
            double part = falling * bl_term_envelope(&term, fabs(x), term.rate.re.hi * x);
            for (int j = i; j <= order; j++) {
                noise[j] += part;
                part *= bl_cdd_magnitude(term.rate) * (j + 1) / (j + 1 - i);
            }
            falling *= term.power--;
        }
    }
}

void bl_piece_jet(const blues_function_t *f, size_t piece, double z, int order, bl_dd *jet,
                  double *noise) {
    if (f->pieces[piece].closed) {
        const bl_terms terms = bl_piece_terms(f, piece);
        bl_terms_jet(terms.count, terms.items, z, order, jet);
        if (noise != NULL) {
            terms_noise(&terms, z, order, noise);
        }
        return;
    }
    series_jet(f, piece, z, order, jet);
    for (int j = 0; j <= order && noise != NULL; j++) {
        noise[j] = bl_series_noise(f, piece, j);
    }
}

void bl_jet_beside(const blues_function_t *f, double z, bl_side side, int order, bl_dd *jet) {
    size_t piece = bl_function_find(f, z);
    if (side == BL_LEFT && piece > 0 && f->edges[piece] == z) {
        piece--;
    }
    bl_piece_jet(f, piece, z, order, jet, NULL);
}
