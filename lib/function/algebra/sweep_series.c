// w' - rate w = f on a Chebyshev piece, solved for the coefficients of w. For a pair of complex
// rates, w is u' - conj(rate) u, whose imaginary part is u times the frequency.
#include "function/algebra/sweep.h"
#include "function/series/chebyshev.h"

#include <complex.h>
#include <float.h>

// Leaves room in a series for what the free mode adds.
enum { LONGEST_FORCING = 80 };

// The most that |rate| x half-width may be on a cell that resolves the free mode. Beyond the
// second, a growing mode loses digits and an oscillating one meets a zero pivot.
static const double DECAYING_REACH = 6;
static const double OTHER_REACH = 2;
// A free mode this small beside the solution is rounding.
static const double NO_FREE_MODE = 32 * DBL_EPSILON;
// A kernel rings if it turns this much faster than it decays. The seams of a fitted source then
// set off a faint oscillation, which is dropped rather than followed for ever.
static const double RINGING = 4;
static const double FAINT = 256 * DBL_EPSILON;
// A solution with no free mode is used if it is at most this much larger than f / rate.
static const double TAME = 4;

typedef struct {
    bl_sweep *sweep;
    double complex rate;
    // 1 from the left and -1 from the right.
    double direction;
    bl_cdd w;
    // On the current cell: rate x half-width, f x half-width, and the solution.
    double complex change;
    bl_series forcing;
    size_t count;
    double complex c[BL_MAX_SERIES_LENGTH];
} crossing;

static double complex complex_of(double re, double im) {
    const union {
        double parts[2];
        double complex number;
    } both = {{re, im}};
    return both.number;
}

static double complex rounded(bl_cdd a) {
    return complex_of(a.re.hi, a.im.hi);
}

static bl_cdd widened(double complex a) {
    return (bl_cdd){bl_dd_of(creal(a)), bl_dd_of(cimag(a))};
}

static double magnitude(double complex a) {
    return fabs(creal(a)) + fabs(cimag(a));
}

// For numbers of moderate size, without the library's scaling.
static double complex reciprocal(double complex a) {
    if (cimag(a) == 0) {
        return 1 / creal(a);
    }
    return conj(a) * (1 / (creal(a) * creal(a) + cimag(a) * cimag(a)));
}

// The sums of the even and of the odd coefficients: the series is even + t odd at t = -1 and 1.
typedef struct {
    double complex even;
    double complex odd;
} ends;

static ends ends_of(size_t count, const double complex *c) {
    ends sums = {0, 0};
    for (size_t k = count; k-- > 0;) {
        *(k % 2 == 0 ? &sums.even : &sums.odd) += c[k];
    }
    return sums;
}

static size_t length_needed(const crossing *x) {
    size_t count = x->forcing.count + 1;
    const double change = magnitude(x->change);
    count = change > 0 && count <= BL_MAX_ORDER ? BL_MAX_ORDER + 1 : count;
    double share = change;
    while (share > DBL_EPSILON / 8 * (double)count) {
        share *= change / (double)(2 * count++);
    }
    return count;
}

// Integrating the equation gives 2k c[k] = change (c[k-1] - c[k+1]) + f[k-1] - f[k+1], with index
// 0 counted twice. Elimination from the top leaves a free mode and a forced part with no mean.
static void solve_with_free_mode(crossing *x) {
    const double *f = x->forcing.c;
    const size_t count = length_needed(x);
    double complex mode[BL_MAX_SERIES_LENGTH];
    double complex ratio = 0;
    double complex offset = 0;
    for (size_t k = count - 1; k > 0; k--) {
        const double twice = k == 1 ? 2 : 1;
        const double below = k - 1 < x->forcing.count ? twice * f[k - 1] : 0;
        const double above = k + 1 < x->forcing.count ? f[k + 1] : 0;
        const double complex pivot = reciprocal(2 * (double)k + x->change * ratio);
        x->c[k] = offset = (below - above - x->change * offset) * pivot;
        mode[k] = ratio = twice * x->change * pivot;
    }
    mode[0] = 1;
    x->c[0] = 0;
    for (size_t k = 1; k < count; k++) {
        x->c[k] += mode[k] * x->c[k - 1];
        mode[k] *= mode[k - 1];
    }
    const ends forced = ends_of(count, x->c);
    const ends unforced = ends_of(count, mode);
    const double complex excess = rounded(x->w) - (forced.even - x->direction * forced.odd);
    const double complex mean = excess * reciprocal(unforced.even - x->direction * unforced.odd);
    for (size_t k = 0; k < count; k++) {
        x->c[k] += mean * mode[k];
    }
    x->count = count;
    if (magnitude(x->change) < 0.5) {
        // Adding up the increments keeps rounding from building up over many thin pieces.
        x->w = bl_cdd_add(x->w, widened(2 * x->direction * (forced.odd + mean * unforced.odd)));
    } else {
        x->w = widened(excess * cexp(2 * x->direction * x->change) + forced.even +
                       x->direction * forced.odd);
    }
}

// The polynomial solution, from its top coefficient down. False if it is far larger than f / rate.
static bool solve_without_free_mode(crossing *x) {
    const double complex inverse = 1 / x->change;
    double complex slope = 0;
    double complex next_slope = 0;
    double bound = 0;
    x->count = x->forcing.count;
    for (size_t k = x->count; k-- > 0;) {
        x->c[k] = ((k == 0 ? slope / 2 : slope) - x->forcing.c[k]) * inverse;
        bound += magnitude(x->c[k]);
        const double complex lower = next_slope + 2 * (double)k * x->c[k];
        next_slope = slope;
        slope = lower;
    }
    return bound <= TAME * magnitude(inverse) * bl_chebyshev_bound(x->count, x->forcing.c);
}

static bool rings(const crossing *x) {
    return fabs(cimag(x->rate)) > RINGING * fabs(creal(x->rate));
}

// Whether the solution starts where the last cell ended.
static bool joins_up(const crossing *x) {
    double bound = 0;
    double imaginary_bound = 0;
    for (size_t k = 0; k < x->count; k++) {
        bound += magnitude(x->c[k]);
        imaginary_bound += fabs(cimag(x->c[k]));
    }
    const ends sums = ends_of(x->count, x->c);
    const double complex gap = rounded(x->w) - (sums.even - x->direction * sums.odd);
    const double amplitude = bl_greater(x->sweep->amplitude, bound);
    if (rings(x) && magnitude(gap) < FAINT * amplitude) {
        x->sweep->neglected = bl_greater(magnitude(gap) / amplitude, x->sweep->neglected);
        return true;
    }
    return fabs(creal(gap)) <= NO_FREE_MODE * bound + DBL_MIN &&
           fabs(cimag(gap)) <= NO_FREE_MODE * imaginary_bound + DBL_MIN;
}

static void load_cell(crossing *x, const blues_function_t *f, size_t piece, bl_span cell) {
    const double radius = (cell.right - cell.left) / 2;
    const double scale = radius * x->sweep->gain.hi;
    bl_piece_restrict(f, piece, cell, &x->forcing);
    for (size_t k = 0; k < x->forcing.count; k++) {
        x->forcing.c[k] *= scale;
    }
    x->change = x->rate * radius;
}

// Solves on as much as it can of the way to `*to`, and moves `*to` back to where it got.
static blues_status_t solve_cell(crossing *x, const blues_function_t *f, size_t piece, double from,
                                 double *to) {
    const double growth = x->direction * creal(x->rate);
    const double reach = growth < 0 && cimag(x->rate) == 0 ? DECAYING_REACH : OTHER_REACH;
    for (;;) {
        load_cell(x, f, piece, bl_span_between(from, *to));
        const double steps =
            (cimag(x->change) == 0 ? magnitude(x->change) : cabs(x->change)) / reach;
        // A little slack, since the edges round.
        if (steps <= 1.1 && x->forcing.count <= LONGEST_FORCING) {
            solve_with_free_mode(x);
            return BLUES_OK;
        }
        const bool tame = steps > 1.1 && (growth > 0 || solve_without_free_mode(x));
        const double nearer = from + (*to - from) / (tame ? ceil(steps) : 2);
        const bool unresolved = nearer == from || nearer == *to;
        if (tame && growth <= 0 && (joins_up(x) || (unresolved && growth < 0))) {
            const ends sums = ends_of(x->count, x->c);
            x->w = widened(sums.even + x->direction * sums.odd);
            return BLUES_OK;
        }
        if (unresolved) {
            return BL_FAIL(BLUES_ERROR_PRECISION,
                           "the kernel changes too fast near z = %.17g for doubles to resolve; "
                           "move the origin of z closer",
                           from);
        }
        *to = nearer;
    }
}

static void add_solution(crossing *x, double to) {
    bl_sweep *sweep = x->sweep;
    const double frequency = cimag(x->rate);
    double u[BL_MAX_SERIES_LENGTH];
    for (size_t k = 0; k < x->count; k++) {
        u[k] = frequency == 0 ? creal(x->c[k]) : cimag(x->c[k]) / frequency;
    }
    if (rings(x)) {
        sweep->amplitude =
            exp(-2 * fabs(creal(x->change))) *
            bl_greater(sweep->amplitude, fabs(frequency) * bl_chebyshev_bound(x->count, u));
    }
    if (creal(x->rate) == 0) {
        sweep->doubt += BL_DATA_ROUNDING * bl_chebyshev_bound(x->forcing.count, x->forcing.c) /
                        (frequency == 0 ? 1 : fabs(frequency));
    }
    bl_builder_add_series(sweep->out, to, bl_chebyshev_trim(x->count, u), u);
    if (sweep->budget-- == 0) {
        bl_builder_note(sweep->out,
                        BL_FAIL(BLUES_ERROR_LIMIT,
                                "the kernel oscillates too often across the source near z = %g to "
                                "be held in Chebyshev pieces; use a closed-form source, or damping",
                                to));
    }
}

void bl_sweep_series(bl_sweep *sweep, const blues_function_t *f, size_t piece) {
    const bool pair = !bl_cdd_is_real(sweep->rate);
    crossing x;
    x.sweep = sweep;
    x.rate = rounded(sweep->rate);
    x.direction = sweep->from_left ? 1 : -1;
    x.w = sweep->value.value;
    if (pair) {
        x.w = bl_cdd_sub(sweep->slope.value, bl_cdd_mul(bl_cdd_conj(sweep->rate), x.w));
    }
    const double end = f->edges[sweep->from_left ? piece + 1 : piece];
    while (bl_builder_can_step(sweep->out, end)) {
        double to = end;
        sweep->out->status = solve_cell(&x, f, piece, bl_builder_edge(sweep->out), &to);
        if (sweep->out->status == BLUES_OK) {
            add_solution(&x, to);
        }
    }
    const bl_dd u = pair ? bl_dd_div(x.w.im, sweep->rate.im) : x.w.re;
    sweep->value = (bl_noisy){bl_cdd_of(u), 0};
    if (pair) {
        sweep->slope = (bl_noisy){bl_cdd_of(bl_dd_add(x.w.re, bl_dd_mul(sweep->rate.re, u))), 0};
    }
}
