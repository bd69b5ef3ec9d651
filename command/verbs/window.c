#include "verbs/window.h"

#include <math.h>
#include <stdbool.h>

// A tail is probed at 4 places an octave, over lengths from 1e-30 to 1e30.
enum { RUNGS = 400, STEPS = 8, MOST_PIECES = 256 };
enum { MOST_PROBES = 2 * (2 * RUNGS + 1) + STEPS * MOST_PIECES + 1 };

// A function has settled once it stays this close to its end state, relative to its whole swing.
static const double settled = 0.015;

// Returns their number. The pieces are short where `f` is busy, so they set the spacing.
static size_t lay_probes(const blues_function_t *f, double *z) {
    size_t pieces = 0;
    size_t count = 0;
    double first = NAN;
    double last = NAN;
    double a = 0;
    double b = 0;
    (void)blues_function_piece_count(f, &pieces);
    for (size_t i = 0; i < pieces; i++) {
        (void)blues_function_piece(f, i, &a, &b);
        first = fmin(first, isfinite(a) ? a : NAN);
        last = fmax(last, isfinite(a) ? a : NAN);
        last = fmax(last, isfinite(b) ? b : NAN);
        for (int s = 0; s < STEPS && isfinite(b - a) && i % (pieces / MOST_PIECES + 1) == 0; s++) {
            z[count++] = a + (b - a) * s / STEPS;
        }
    }
    last = isnan(last) ? 0 : last;
    first = isnan(first) ? last : first;
    z[count++] = last;
    (void)blues_function_domain(f, &a, &b);
    for (int rung = -RUNGS; rung <= RUNGS; rung++) {
        z[count++] = fmax(a, first - exp2(rung / 4.0));
        z[count++] = fmin(b, last + exp2(rung / 4.0));
    }
    return count;
}

// False if that derivative has no limit at `end`.
static bool include_side(window *w, const blues_function_t *f, int derivative, double end,
                         const double *z, size_t count) {
    double gaps[MOST_PROBES];
    double limit = 0;
    double swing = 0;
    if (blues_function_eval(f, derivative, 1, &end, &limit) != BLUES_OK) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const bool has_value = blues_function_eval(f, derivative, 1, &z[i], &gaps[i]) == BLUES_OK;
        gaps[i] = has_value ? fabs(gaps[i] - limit) : 0;
        swing = fmax(swing, gaps[i]);
    }
    for (size_t i = 0; i < count && swing > 1e-12 * fabs(limit); i++) {
        if (gaps[i] > settled * swing) {
            w->left = end < 0 ? fmin(w->left, z[i]) : w->left;
            w->right = end > 0 ? fmax(w->right, z[i]) : w->right;
        }
    }
    return true;
}

void window_include(window *w, const blues_function_t *f) {
    double z[MOST_PROBES];
    double ends[2] = {0};
    const size_t count = lay_probes(f, z);
    (void)blues_function_domain(f, &ends[0], &ends[1]);
    for (int side = 0; side < 2; side++) {
        // Where a function grows, its slope may still settle.
        for (int derivative = 0; derivative < 3 && isinf(ends[side]); derivative++) {
            if (include_side(w, f, derivative, ends[side], z, count)) {
                break;
            }
        }
    }
}

window window_finish(window w, double a, double b) {
    w.left = isfinite(a) ? a : w.left;
    w.right = isfinite(b) ? b : w.right;
    if (!(w.left < w.right)) {
        // Nothing settles, or all is flat, or one jump.
        const double known = isfinite(w.left) && isinf(b) ? w.left : w.right;
        const double centre = isfinite(known) ? known : 0;
        const double reach = fmax(8, fabs(centre));
        w = (window){isfinite(a) ? a : centre - reach, isfinite(b) ? b : centre + reach};
    }
    const double width = w.right - w.left;
    const double step = pow(10, floor(log10(width / 3)));
    return (window){isfinite(a) ? a : step * floor((w.left - width / 6) / step),
                    isfinite(b) ? b : step * ceil((w.right + width / 6) / step)};
}
