// What the rest of the library asks of a function.
#include "function/piece.h"
#include "function/series/chebyshev.h"

#include <string.h>

size_t bl_function_find(const blues_function_t *f, double z) {
    size_t first = 0;
    for (size_t count = f->piece_count; count > 1;) {
        const size_t half = count / 2;
        first += f->edges[first + half] <= z ? half : 0;
        count -= half;
    }
    return first;
}

void bl_piece_restrict(const blues_function_t *f, size_t piece, bl_span cell, bl_series *out) {
    const bl_span span = bl_piece_span(f, piece);
    const double *c = f->numbers + f->pieces[piece].first;
    out->count = f->pieces[piece].count;
    if (cell.left == span.left && cell.right == span.right) {
        memcpy(out->c, c, out->count * sizeof *c);
        return;
    }
    const double width = span.right - span.left;
    const double centre = ((cell.left - span.left) + (cell.right - span.right)) / width;
    bl_chebyshev_restrict(out->count, c, centre, (cell.right - cell.left) / width, out->c);
    out->count = bl_chebyshev_trim(out->count, out->c);
}

double bl_piece_bound(const blues_function_t *f, size_t piece) {
    if (!f->pieces[piece].closed) {
        return bl_chebyshev_bound(f->pieces[piece].count, f->numbers + f->pieces[piece].first);
    }
    const bl_terms terms = bl_piece_terms(f, piece);
    double bound = 0;
    for (size_t i = 0; i < terms.count; i++) {
        bound += bl_term_peak(&terms.items[i], bl_piece_span(f, piece));
    }
    return bound;
}

bl_terms bl_end_terms(const blues_function_t *f, bl_side side) {
    const bool is_finite = isfinite(f->edges[side == BL_LEFT ? 0 : f->piece_count]);
    return is_finite ? (bl_terms){0} : bl_piece_terms(f, bl_end_piece(f, side));
}

bl_dd bl_end_constant(const blues_function_t *f, bl_side side) {
    const bl_terms terms = bl_end_terms(f, side);
    for (size_t i = 0; i < terms.count; i++) {
        if (bl_term_is_constant(&terms.items[i])) {
            return terms.items[i].coefficient.re;
        }
    }
    return bl_dd_of(0);
}

static double growth_towards(const bl_term *term, bl_side side) {
    return side == BL_LEFT ? -term->rate.re.hi : term->rate.re.hi;
}

double bl_function_decay(const blues_function_t *f, bl_side side) {
    const bl_terms terms = bl_end_terms(f, side);
    double slowest = INFINITY;
    for (size_t i = 0; i < terms.count; i++) {
        slowest = bl_lesser(slowest, 0 - growth_towards(&terms.items[i], side));
    }
    return slowest;
}

// The part of a derivative that rules at an end: |z|^power exp(growth |z|) times a steady amplitude
// plus an oscillation.
typedef struct {
    double growth;
    int power;
    double steady;
    double swing;
} asymptote;

static asymptote asymptote_of(const bl_term *term, int derivative, bl_side side) {
    asymptote a = {.growth = growth_towards(term, side), .power = term->power};
    const double rate = bl_cdd_modulus(term->rate);
    if (!bl_cdd_is_real(term->rate)) {
        a.swing = bl_cdd_modulus(term->coefficient) * pow(rate, derivative);
        return a;
    }
    a.steady = term->coefficient.re.hi;
    for (int j = 0; j < derivative && a.power >= 0; j++) {
        a.steady *= rate != 0 ? term->rate.re.hi : a.power--;
    }
    a.steady *= side == BL_LEFT && a.power % 2 != 0 ? -1 : 1;
    return a;
}

double bl_function_limit(const blues_function_t *f, int derivative, bl_side side) {
    const bl_terms terms = bl_end_terms(f, side);
    asymptote ruling = {0};
    for (size_t i = 0; i < terms.count; i++) {
        if (growth_towards(&terms.items[i], side) < 0) {
            continue;
        }
        const asymptote a = asymptote_of(&terms.items[i], derivative, side);
        if (a.growth == ruling.growth && a.power == ruling.power) {
            ruling.steady += a.steady;
            ruling.swing += a.swing;
        } else if (a.growth > ruling.growth ||
                   (a.growth == ruling.growth && a.power > ruling.power)) {
            ruling = a;
        }
    }
    if (ruling.growth == 0 && ruling.power == 0) {
        return ruling.swing == 0 ? ruling.steady : NAN;
    }
    return fabs(ruling.steady) > ruling.swing ? copysign(INFINITY, ruling.steady) : NAN;
}
