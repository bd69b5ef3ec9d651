// The Jacobian of a callback, by sixth-order central differences with a step for each point.
#include "operator/kinds/kinds.h"

#include <float.h>

enum { BATCH = BL_DIFFERENCE_BATCH, STENCIL = BL_DIFFERENCE_STENCIL };

// The usual tries reach features of 1e-12. The rest are for a variable in very small units.
enum { USUAL_TRIES = 14, MAX_TRIES = 130 };

static const double OFFSETS[STENCIL] = {1, -1, 2, -2, 3, -3};
// Balances truncation against rounding for features of size 1. A longer first step could alias.
static const double FIRST_STEP = 0x1p-9;
static const double SHRINK = 0x1p-3;
static const double GROW = 0x1p4;
// Above this size, the first step grows with the variable.
static const double LARGE = 0x1p20;
// The gap to the fourth-order formula below which the sixth-order one is good to 1e-12.
static const double SMALL_GAP = 1e-9;
static const double SMALL_NOISE = 1e-12;

// The search for one derivative at one point.
typedef struct {
    size_t point;
    double step;
    double longest_step;
    // The size of terms that may cancel in the values, as far as the rows so far show it.
    double terms;
    // The relative error of the best result so far.
    double error;
    int tries;
    // Whether a difference of 0 can only mean that the step was lost in the other terms' rounding.
    bool must_depend;
    bool grown;
    bool shrunk;
} search;

// A power of two, so that u + step is exact.
static double step_for(double size) {
    int exponent = 0;
    (void)frexp(size, &exponent);
    return ldexp(FIRST_STEP, exponent - 1);
}

// At the edge of the domain: a second-order difference on whichever side is defined.
static double one_sided(const double *f, double step) {
    const int side = isfinite(f[0] + f[2] + f[4]) ? 0 : 1;
    return (-2.5 * f[side] + 4 * f[2 + side] - 1.5 * f[4 + side]) / (OFFSETS[side] * step);
}

static bool retreat_from_edge(search *s, const double *f, double u, double *best) {
    if (s->grown || isfinite(s->error)) {
        return false;
    }
    const double smallest = 0x1p-30;
    *best = one_sided(f, s->step);
    s->shrunk = true;
    s->step = u == 0 ? s->step * SHRINK : fmin(s->step * SHRINK, step_for(fabs(u)));
    return u != 0 ? s->step > DBL_EPSILON * fabs(u) && s->step > DBL_MIN
                  : s->step > smallest || !isfinite(*best);
}

// Takes in the values f at the stencil. True if another step should be tried.
static bool refine(search *s, const double *f, double u, double *best) {
    s->tries++;
    const double d1 = f[0] - f[1];
    const double d2 = f[2] - f[3];
    const double d3 = f[4] - f[5];
    const double sixth = (45 * d1 - 9 * d2 + d3) / 60;
    if (!isfinite(sixth)) {
        return retreat_from_edge(s, f, u, best);
    }
    // All relative to the result. The callback may also magnify the rounding of u, or may not.
    const double size = fabs(sixth) + DBL_MIN;
    const double gap = fabs(5 * d1 - 4 * d2 + d3) / 60 / size;
    const double values = fmax(fabs(f[0]) + fabs(f[1]), s->terms);
    const double noise = DBL_EPSILON * values / size;
    const double possible_noise = noise + (s->shrunk ? 0 : DBL_EPSILON * fabs(u) / s->step);
    // On too long a step, the rounding of the higher powers can hide the slope.
    const double bend = fabs(f[4] + f[5] - f[0] - f[1]) + fabs(d2 - 2 * d1);
    const bool swamped = noise > SMALL_NOISE && bend > values;
    const bool smooth = !swamped && (gap <= SMALL_GAP || gap <= possible_noise);
    const double error = fmin(gap + noise, 1);
    // A step far too long gives errors near 1 in no particular order; otherwise worse is worse.
    if (error >= s->error && s->error < (s->grown ? 1 : 1e-3)) {
        return false;
    }
    // At a jump or a cusp, ever shorter steps only give ever larger slopes, and then noise.
    const double slope = sixth / s->step;
    if (s->tries <= USUAL_TRIES || error < 1e-3 || (noise < 1e-3 && !(fabs(slope) > fabs(*best)))) {
        *best = slope;
    }
    s->error = error;
    if (!smooth) {
        s->shrunk = true;
        s->step *= SHRINK;
        return !s->grown && s->step > DBL_EPSILON * fabs(u);
    }
    const bool lost = sixth == 0 && s->must_depend;
    s->step *= lost ? GROW * GROW : GROW;
    s->grown = !s->shrunk && (sixth != 0 || lost) && fmin(error, possible_noise) > SMALL_NOISE &&
               s->step <= s->longest_step;
    return s->grown;
}

static blues_status_t eval_stencils(const blues_operator_vtable_t *vtable, size_t n,
                                    const double *z, const double *u, size_t by, size_t count,
                                    const search *searches, double *f) {
    double places[STENCIL * BATCH];
    double moved[(BL_MAX_ORDER + 1) * STENCIL * BATCH];
    const size_t total = STENCIL * count;
    places[0] = moved[0] = 0; // GCC cannot tell that count > 0
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < STENCIL; k++) {
            places[i * STENCIL + k] = z[searches[i].point];
        }
        for (size_t j = 0; j <= (size_t)vtable->order; j++) {
            const double step = j == by ? searches[i].step : 0;
            for (size_t k = 0; k < STENCIL; k++) {
                moved[j * total + i * STENCIL + k] =
                    u[j * n + searches[i].point] + OFFSETS[k] * step;
            }
        }
    }
    return vtable->eval(vtable->context, total, places, moved, f);
}

// The search for row `by` at a point, given the rows that come before it.
static search start_search(size_t order, size_t n, const double *u, const double *out, size_t by,
                           size_t point) {
    const bool is_highest = by > 0 && by == order;
    const double terms = by > 0 && isfinite(out[point]) ? fabs(out[point] * u[point]) : 0;
    double size = fabs(u[by * n + point]);
    if (by > 0 && by < order) {
        // The outer rows give a length, and so the size that this derivative tends to have.
        const double usual = fabs(u[point]) * pow(fabs(out[point] / out[order * n + point]),
                                                  (double)by / (double)order);
        size = isfinite(usual) && usual > LARGE ? fmax(size, usual) : size;
    }
    // The highest derivative may have a tiny coefficient, and seldom has a domain to leave.
    const double reach = is_highest ? 0x1p336 : 0x1p-5;
    return (search){.point = point,
                    .step = size > LARGE ? step_for(size / LARGE) : FIRST_STEP,
                    .longest_step = reach * (1 + size),
                    .terms = terms,
                    .error = INFINITY,
                    .must_depend = is_highest};
}

static blues_status_t difference_batch(const blues_operator_vtable_t *vtable, size_t n,
                                       const double *z, const double *u, size_t by, size_t start,
                                       double *out) {
    search searches[BATCH];
    size_t count = n - start < BATCH ? n - start : BATCH;
    for (size_t i = 0; i < count; i++) {
        searches[i] = start_search((size_t)vtable->order, n, u, out, by, start + i);
    }
    for (int tries = 0; count > 0 && tries < MAX_TRIES; tries++) {
        double f[STENCIL * BATCH];
        BL_TRY(eval_stencils(vtable, n, z, u, by, count, searches, f));
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const size_t at = by * n + searches[i].point;
            if (refine(&searches[i], f + i * STENCIL, u[at], &out[at])) {
                searches[kept++] = searches[i];
            }
        }
        count = kept;
    }
    return BLUES_OK;
}

blues_status_t bl_difference_jacobian(const blues_operator_vtable_t *vtable, size_t n,
                                      const double *z, const double *u, double *out) {
    for (size_t row = 0; row <= (size_t)vtable->order; row++) {
        // First u, and then the derivatives from the highest down.
        const size_t by = row == 0 ? 0 : (size_t)vtable->order + 1 - row;
        for (size_t start = 0; start < n; start += BATCH) {
            BL_TRY(difference_batch(vtable, n, z, u, by, start, out));
        }
    }
    return BLUES_OK;
}
