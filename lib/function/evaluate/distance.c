// The maximum of |f - g|. Each piece of the difference is scanned on grids fine enough for every
// scale it has, and each promising peak is then magnified.
#include "function/algebra/algebra.h"
#include "function/evaluate/evaluate.h"

enum {
    GRID = 64,
    ZOOM_POINTS = 9,
    ZOOMS = 12,
    // A longer oscillation is scanned in this many windows, spread over its length.
    MAX_WINDOWS = 2048,
    // A mode that turns through no more than this in a decay length is brief.
    BRIEF_RADIANS = 512
};

static const double pi = 3.14159265358979323846;
// The spacing of a grid, in radians or decay lengths.
static const double resolution = 0.25;
// After this many decay lengths, and more for each power, a mode is below rounding.
static const double lifetime = 40;
static const double lifetime_per_power = 3;
// A ratio of frequencies this close to a whole number is one.
static const double harmonic = 1e-13;
// On such a grid no peak is underestimated by more than this factor.
static const double promising = 0.8;

typedef struct {
    const blues_function_t *f;
    size_t piece;
    double largest;
    // How far the piece's undamped modes must be followed.
    double horizon;
} search;

static void magnify(search *s, double origin, double low, double high) {
    for (int zoom = 0; zoom < ZOOMS; zoom++) {
        double x[ZOOM_POINTS];
        double y[ZOOM_POINTS];
        for (int i = 0; i < ZOOM_POINTS; i++) {
            x[i] = low + (high - low) * i / (ZOOM_POINTS - 1);
        }
        bl_piece_eval(s->f, s->piece, 0, origin, ZOOM_POINTS, x, y);
        int top = 0;
        double least = fabs(y[0]);
        for (int i = 1; i < ZOOM_POINTS; i++) {
            top = fabs(y[i]) > fabs(y[top]) ? i : top;
            least = fmin(least, fabs(y[i]));
        }
        s->largest = fmax(s->largest, fabs(y[top]));
        // Between the points it can rise by less than it varies over them.
        if (2 * fabs(y[top]) - least <= s->largest) {
            return;
        }
        low = x[top > 0 ? top - 1 : top];
        high = x[top < ZOOM_POINTS - 1 ? top + 1 : top];
    }
}

static void scan(search *s, double origin, const double *x) {
    double y[GRID];
    bl_piece_eval(s->f, s->piece, 0, origin, GRID, x, y);
    for (int i = 0; i < GRID; i++) {
        y[i] = fabs(y[i]);
        s->largest = y[i] > s->largest ? y[i] : s->largest;
    }
    for (int i = 0; i < GRID; i++) {
        const int before = i > 0 ? i - 1 : i;
        const int after = i < GRID - 1 ? i + 1 : i;
        const bool peak = y[i] >= y[after] && (i == 0 || y[i] > y[before]);
        if (peak && y[i] > promising * s->largest) {
            magnify(s, origin, x[before], x[after]);
        }
    }
}

// At Chebyshev's spacing, which resolves any polynomial of the given length.
static void scan_polynomial(search *s, size_t length) {
    const double a = s->f->edges[s->piece];
    const double width = s->f->edges[s->piece + 1] - a;
    if (length <= 2) {
        double ends[] = {0, width};
        bl_piece_eval(s->f, s->piece, 0, a, 2, ends, ends);
        s->largest = fmax(s->largest, fmax(fabs(ends[0]), fabs(ends[1])));
        return;
    }
    const size_t windows = 1 + 6 * length / GRID;
    for (size_t window = 0; window < windows; window++) {
        double x[GRID];
        for (size_t i = 0; i < GRID; i++) {
            const double part = ((double)window + (double)i / (GRID - 1)) / (double)windows;
            x[i] = width * (1 - cos(pi * part)) / 2;
        }
        scan(s, a, x);
    }
}

static double life_of(const search *s, const bl_mode *mode) {
    return mode->rate == 0
               ? s->horizon
               : (lifetime + lifetime_per_power * (double)mode->length) / fabs(mode->rate);
}

// The length of a grid that resolves the mode.
static double span_of(const bl_mode *mode) {
    return (GRID - 1) * resolution / hypot(mode->rate, mode->frequency);
}

// The grid covers the distances from `start` to `start + width`, in the direction of `room`.
static void scan_window(search *s, double origin, double room, double start, double width) {
    double x[GRID];
    for (int i = 0; i < GRID; i++) {
        x[i] = copysign(start + width * i / (GRID - 1), room);
    }
    scan(s, origin, x);
}

// From `origin` for the signed length `room`, or until the mode has died away.
static void scan_mode(search *s, const bl_mode *mode, double origin, double room) {
    const double span = span_of(mode);
    double reach = fmin(fabs(room), life_of(s, mode));
    if (isinf(reach)) {
        reach = MAX_WINDOWS * span;
    }
    const int windows = (int)fmin(ceil(reach / span), MAX_WINDOWS);
    const double width = fmin(span, reach / windows);
    const double stride = windows > 1 ? (reach - width) / (windows - 1) : 0;
    for (int window = 0; window < windows; window++) {
        scan_window(s, origin, room, window * stride, width);
    }
}

// Harmonics of one frequency repeat themselves once the other modes have died away. Infinite if the
// undamped modes are not such, or if that is too far.
static double find_horizon(const search *s) {
    const bl_piece *piece = &s->f->pieces[s->piece];
    const bl_mode *modes = s->f->modes + piece->first;
    double fundamental = INFINITY;
    double span = INFINITY;
    double life = 0;
    for (const bl_mode *mode = modes; mode < modes + piece->count; mode++) {
        if (mode->rate != 0) {
            life = fmax(life, life_of(s, mode));
        } else if (mode->frequency != 0) {
            fundamental = fmin(fundamental, mode->frequency);
            span = fmin(span, span_of(mode));
        }
    }
    for (const bl_mode *mode = modes; mode < modes + piece->count; mode++) {
        if (mode->rate == 0 &&
            (mode->length > 1 || fabs(remainder(mode->frequency / fundamental, 1)) > harmonic)) {
            return INFINITY;
        }
    }
    const double horizon = life + 2 * pi / fundamental;
    return horizon <= MAX_WINDOWS * span ? horizon : INFINITY;
}

// Whether the mode can be followed to its end in the direction of `room`.
static bool is_brief(const search *s, const bl_mode *mode, double room) {
    if (mode->rate == 0) {
        return mode->frequency != 0 && isinf(room) && isfinite(s->horizon);
    }
    return mode->rate * room < 0 && fabs(mode->frequency) <= BRIEF_RADIANS * fabs(mode->rate);
}

// A long formula has hundreds of brief modes. They share one scan, which follows the fastest that
// is still alive.
static void scan_brief_modes(search *s, double origin, double room) {
    const bl_piece *piece = &s->f->pieces[s->piece];
    double start = 0;
    while (start < fabs(room)) {
        double span = INFINITY;
        for (size_t m = 0; m < piece->count; m++) {
            const bl_mode *mode = &s->f->modes[piece->first + m];
            if (is_brief(s, mode, room) && life_of(s, mode) > start) {
                span = fmin(span, span_of(mode));
            }
        }
        if (!isnormal(span)) {
            return;
        }
        scan_window(s, origin, room, start, fmin(span, fabs(room) - start));
        start += span;
    }
}

static void scan_closed(search *s) {
    const bl_piece *piece = &s->f->pieces[s->piece];
    const double a = s->f->edges[s->piece];
    const double b = s->f->edges[s->piece + 1];
    s->horizon = isinf(a) != isinf(b) ? find_horizon(s) : INFINITY;
    if (isfinite(a)) {
        scan_brief_modes(s, a, b - a);
    }
    if (isfinite(b)) {
        scan_brief_modes(s, b, a - b);
    }
    size_t length = 0;
    for (size_t m = 0; m < piece->count; m++) {
        const bl_mode *mode = &s->f->modes[piece->first + m];
        const bool polynomial = mode->rate == 0 && mode->frequency == 0;
        length += polynomial ? mode->length : mode->length + 2;
        if (polynomial) {
            continue;
        }
        const bool from_right = isinf(a) || (isfinite(b) && mode->rate > 0);
        const double room = from_right ? a - b : b - a;
        if (isinf(a) && isinf(b)) {
            scan_mode(s, mode, mode->anchor, INFINITY);
        } else if (!is_brief(s, mode, room)) {
            scan_mode(s, mode, from_right ? b : a, room);
        }
    }
    if (isfinite(b - a)) {
        scan_polynomial(s, length);
    }
}

static blues_status_t include_end(search *s, bl_side side) {
    const blues_function_t *f = s->f;
    const double end = f->edges[side == BL_LEFT ? 0 : f->piece_count];
    const bl_piece *piece = &f->pieces[side == BL_LEFT ? 0 : f->piece_count - 1];
    for (size_t m = 0; isinf(end) && m < piece->count; m++) {
        const bl_mode *mode = &f->modes[piece->first + m];
        const double growth = side == BL_LEFT ? -mode->rate : mode->rate;
        if (growth > 0 || (growth == 0 && mode->length > 1)) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "the difference of the functions grows without bound towards z = %g; "
                           "compare their values at finite points",
                           end);
        }
        if (growth == 0 && mode->frequency == 0) {
            s->largest = fmax(s->largest, fabs(f->numbers[mode->first]));
        }
    }
    return BLUES_OK;
}

static blues_status_t largest_magnitude(const blues_function_t *f, double *out) {
    search s = {.f = f};
    BL_TRY(include_end(&s, BL_LEFT));
    BL_TRY(include_end(&s, BL_RIGHT));
    // The ends of the pieces give a first maximum that rules most of them out.
    for (s.piece = 0; s.piece < f->piece_count; s.piece++) {
        if (isfinite(f->edges[s.piece + 1] - f->edges[s.piece])) {
            scan_polynomial(&s, 2);
        }
    }
    for (s.piece = 0; s.piece < f->piece_count; s.piece++) {
        if (f->pieces[s.piece].closed) {
            scan_closed(&s);
        } else if (bl_piece_bound(f, s.piece) > s.largest) {
            scan_polynomial(&s, f->pieces[s.piece].count);
        }
    }
    if (isinf(s.largest)) {
        return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                       "the difference of the functions overflows; rescale the problem");
    }
    *out = s.largest;
    return BLUES_OK;
}

blues_status_t blues_function_distance(const blues_function_t *f, const blues_function_t *g,
                                       double *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(out);
    if (g == NULL) {
        return largest_magnitude(f, out);
    }
    blues_function_t *difference = NULL;
    BL_TRY(bl_function_combine(bl_dd_of(1), f, bl_dd_of(-1), g, bl_dd_of(0), &difference));
    const blues_status_t status = largest_magnitude(difference, out);
    blues_function_free(difference);
    return status;
}
