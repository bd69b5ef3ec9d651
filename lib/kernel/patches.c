#include "kernel/patches.h"

#include "function/builder/builder.h"
#include "function/evaluate/evaluate.h"
#include "function/series/chebyshev.h"
#include "kernel/panels.h"

#include <float.h>
#include <stdlib.h>

enum { BRIDGE_POINTS = 64, NOISE_TERMS = 16, BRIDGE_TRIES = 3 };

// A closed piece is interpolated over this many decay lengths at most on either side of a centre,
// since rounding is relative to the top of that range.
static const double most_fall = 4;
// A bridge takes up to this share of each piece, and is at least this many doubles wide.
static const double bridge_share = 0.45;
static const double bridge_doubles = 4096;

// Interpolation at n Chebyshev points misses by at most 2 (radius / 2)^n max |f^(n)| / n!.
static double radius_for(size_t n, double taylor_coefficient) {
    return 2 * pow(DBL_EPSILON / 4 / taylor_coefficient, 1 / (double)n);
}

static void measure_series(bl_patch *patch) {
    const blues_function_t *f = patch->f;
    const size_t count = f->pieces[patch->piece].count;
    const double radius = (f->edges[patch->piece + 1] - f->edges[patch->piece]) / 2;
    double c[BL_MAX_SERIES_LENGTH];
    for (size_t k = 0; k < count; k++) {
        c[k] = patch->bound > 0 ? f->numbers[f->pieces[patch->piece].first + k] / patch->bound : 0;
    }
    for (size_t n = 1; n <= BL_PATCH_NODES; n++) {
        patch->reach[n - 1] = INFINITY;
        if (n < count) {
            bl_chebyshev_derivative(count + 1 - n, c, 1 / (double)n, c);
            patch->reach[n - 1] = radius * radius_for(n, bl_chebyshev_bound(count - n, c));
        }
    }
}

// Each power beside an exponential costs one more point.
static void measure_modes(bl_patch *patch) {
    const bl_profile profile = bl_profile_of(patch->f, patch->piece);
    double taylor_coefficient = 1;
    for (size_t n = 1; n <= BL_PATCH_NODES; n++) {
        if (n < profile.length) {
            patch->reach[n - 1] = 0;
        } else if (profile.rate == 0) {
            patch->reach[n - 1] = INFINITY;
        } else {
            const size_t spare = n + 1 - profile.length;
            taylor_coefficient /= (double)spare;
            patch->reach[n - 1] =
                bl_lesser(radius_for(spare, taylor_coefficient), most_fall) / profile.rate;
        }
    }
}

static void measure(bl_patches *patches, bl_patch *patch) {
    if (patch->f->pieces[patch->piece].closed) {
        measure_modes(patch);
    } else {
        measure_series(patch);
    }
    for (size_t n = 0; n < BL_PATCH_NODES; n++) {
        patches->reach[n] = bl_lesser(patches->reach[n], patch->reach[n]);
    }
}

static double envelope(double x, size_t power, double rate) {
    double value = rate != 0 ? exp(rate * x) : 1;
    for (size_t k = 0; k < power && value > 0; k++) {
        value *= fabs(x);
    }
    return value;
}

// The largest |x|^power exp(rate x) on [low, high].
static double peak(size_t power, double rate, double low, double high) {
    if (power == 0) {
        return envelope(rate > 0 ? high : low, 0, rate);
    }
    const double summit = rate != 0 ? -(double)power / rate : low;
    const double inner = summit > low && summit < high ? envelope(summit, power, rate) : 0;
    return bl_greater(inner, bl_greater(envelope(low, power, rate), envelope(high, power, rate)));
}

double bl_patch_bound(const bl_patch *patch, double low, double high) {
    const blues_function_t *f = patch->f;
    const bl_piece *piece = &f->pieces[patch->piece];
    if (!piece->closed) {
        return patch->bound;
    }
    low = bl_greater(low, f->edges[patch->piece]);
    high = bl_lesser(high, f->edges[patch->piece + 1]);
    double bound = 0;
    for (size_t m = 0; m < piece->count; m++) {
        const bl_mode *mode = &f->modes[piece->first + m];
        const double *c = f->numbers + mode->first;
        for (size_t k = 0; k < mode->length; k++) {
            const double size = fabs(c[k]) + (mode->frequency != 0 ? fabs(c[mode->length + k]) : 0);
            bound +=
                size > 0 ? size * peak(k, mode->rate, low - mode->anchor, high - mode->anchor) : 0;
        }
    }
    return bound;
}

// Fits one series across the edge, and returns the largest of its last coefficients.
static double fit_across(const blues_function_t *f, size_t edge, bl_span span, double *c) {
    bl_chebyshev_points(BRIDGE_POINTS, c);
    for (size_t i = 0; i < BRIDGE_POINTS; i++) {
        c[i] = (span.right - span.left) / 2 * (1 + c[i]);
    }
    const size_t half = BRIDGE_POINTS / 2;
    bl_piece_eval(f, edge - 1, 0, span.left, half, c, c);
    bl_piece_eval(f, edge, 0, span.left, half, c + half, c + half);
    bl_chebyshev_fit(BRIDGE_POINTS, c, c);
    double last = 0;
    for (size_t k = BRIDGE_POINTS - NOISE_TERMS; k < BRIDGE_POINTS; k++) {
        last = bl_greater(last, fabs(c[k]));
    }
    return last;
}

// Adds the bridge over an edge to `series`, and returns its bound; 0 if the edge is rough. A fitted
// tail loses relative accuracy as it falls, so the tolerance falls only as its square root.
static double add_bridge(const bl_patches *patches, size_t edge, bl_builder *series) {
    const blues_function_t *f = patches->f;
    const double x = f->edges[edge];
    double widest = INFINITY;
    for (size_t piece = edge - 1; piece <= edge; piece++) {
        widest = bl_lesser(widest, bridge_share * (f->edges[piece + 1] - f->edges[piece]));
        if (f->pieces[piece].closed) {
            widest = bl_lesser(widest, patches->pieces[piece].reach[BL_PATCH_NODES - 1]);
        }
    }
    const double tolerance = bl_greater(DBL_EPSILON, bl_function_relative_error(f) / 8);
    for (int tries = 0; tries < BRIDGE_TRIES; tries++) {
        const double radius = ldexp(widest, -tries);
        if (isinf(radius) || radius <= bridge_doubles * DBL_EPSILON * fabs(x)) {
            break;
        }
        const bl_span span = {x - radius, x + radius};
        double c[BRIDGE_POINTS];
        const double noise = fit_across(f, edge, span, c);
        const double bound = bl_greater(bl_patch_bound(&patches->pieces[edge - 1], span.left, x),
                                        bl_patch_bound(&patches->pieces[edge], x, span.right));
        if (noise <= tolerance * sqrt(bound) * sqrt(f->size)) {
            bl_builder_add_terms(series, span.left, 0, NULL);
            bl_builder_add_series(series, span.right,
                                  bl_chebyshev_chop(BRIDGE_POINTS, c, 2 * noise), c);
            return bl_greater(bound, noise / DBL_EPSILON);
        }
    }
    return 0;
}

blues_status_t bl_patches_build(const blues_function_t *f, bl_patches *out) {
    *out = (bl_patches){.f = f, .pieces = bl_allocate(2 * f->piece_count, sizeof *out->pieces)};
    if (out->pieces == NULL) {
        return bl_out_of_memory();
    }
    out->bridges = out->pieces + f->piece_count;
    for (size_t n = 0; n < BL_PATCH_NODES; n++) {
        out->reach[n] = INFINITY;
    }
    bl_builder series;
    bl_builder_start(&series, -INFINITY);
    for (size_t i = 0; i < f->piece_count; i++) {
        out->pieces[i] = (bl_patch){.f = f, .piece = i, .bound = bl_piece_bound(f, i)};
        measure(out, &out->pieces[i]);
        out->bridges[i] = (bl_patch){.bound = i > 0 ? add_bridge(out, i, &series) : 0};
    }
    bl_builder_add_terms(&series, INFINITY, 0, NULL);
    BL_TRY(bl_builder_finish(&series, 0, &out->bridge_series));
    for (size_t i = 1; i < f->piece_count; i++) {
        bl_patch *bridge = &out->bridges[i];
        if (bridge->bound > 0) {
            bridge->f = out->bridge_series;
            bridge->piece = bl_function_find(bridge->f, f->edges[i]);
            measure(out, bridge);
        }
    }
    return BLUES_OK;
}

void bl_patches_free(bl_patches *patches) {
    free(patches->pieces);
    blues_function_free(patches->bridge_series);
}

static bool holds(const bl_patch *patch, bl_dd low, bl_dd high) {
    return patch->f != NULL && !bl_is_below(low, bl_dd_of(patch->f->edges[patch->piece])) &&
           !bl_is_below(bl_dd_of(patch->f->edges[patch->piece + 1]), high);
}

const bl_patch *bl_patches_find(const bl_patches *patches, bl_dd low, bl_dd high) {
    const size_t piece = bl_function_find(patches->f, low.hi);
    if (holds(&patches->pieces[piece], low, high)) {
        return &patches->pieces[piece];
    }
    const bool bridged =
        piece + 1 < patches->f->piece_count && holds(&patches->bridges[piece + 1], low, high);
    return bridged ? &patches->bridges[piece + 1] : NULL;
}
