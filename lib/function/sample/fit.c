// Fitting one piece, and telling a resolved series from one that is not.
#include "function/sample/sampler.h"

#include "function/series/chebyshev.h"

enum { MAX_CORRECTIONS = 16 };

// Levels of the last coefficients, relative to the values: rounding; the noise of an ordinary
// formula, taken if the coefficients have levelled off; and the most that is taken, if it is also
// spread over the piece as a kink's would not be.
static const double rounding = 2 * DBL_EPSILON;
static const double mild_noise = 1e-14;
static const double worst_noise = 1e-12;
// Coefficients have levelled off if they fall by less than this over an eighth of the series.
static const double level_fall = 3;

// Nodes crowd at the ends, and if they are rounded must stay many doubles apart.
static bool has_room(const bl_sampler *s, double a, double b, size_t n) {
    return !s->sampling->rounds_position || b - a >= 4 * (double)(n * n) * bl_spacing(a, b);
}

static double largest(size_t n, const double *values) {
    double top = 0;
    for (size_t i = 0; i < n; i++) {
        top = fabs(values[i]) > top ? fabs(values[i]) : top;
    }
    return top;
}

// The values belong to the doubles nearest the nodes, so the series is refined to pass through them
// there.
static void correct_positions(bl_fit *fit, const double *offset, const double *values) {
    const double half = (fit->b - fit->a) / 2;
    double previous = INFINITY;
    for (int pass = 0; pass < MAX_CORRECTIONS; pass++) {
        double miss[BL_FIT_LENGTH];
        for (size_t i = 0; i < fit->n; i++) {
            const double t = ((fit->a + offset[i]) - fit->a) / half - 1;
            miss[i] = values[i] - bl_chebyshev_value(fit->n, fit->series, t);
        }
        const double worst = largest(fit->n, miss);
        if (worst <= 2 * rounding * fit->scale || worst > previous / 2) {
            return;
        }
        previous = worst;
        bl_chebyshev_fit(fit->n, miss, miss);
        for (size_t k = 0; k < fit->n; k++) {
            fit->series[k] += miss[k];
        }
    }
}

static blues_status_t interpolate(bl_sampler *s, bl_fit *fit) {
    const size_t n = fit->n;
    const double half = (fit->b - fit->a) / 2;
    const double spacing = bl_spacing(fit->a, fit->b);
    double offset[BL_FIT_LENGTH];
    double values[BL_FIT_LENGTH];
    bl_chebyshev_points(n, fit->t);
    for (size_t i = 0; i < n; i++) {
        offset[i] = has_room(s, fit->a, fit->b, n) ? half * (1 + fit->t[i]) : half;
        fit->sizes[i] = 0;
    }
    BL_TRY(s->sampling->eval(s->sampling->context, s->cell, fit->a, n, offset, values, fit->sizes));
    double slope = 0;
    for (size_t i = 0; i < n; i++) {
        if (!isfinite(values[i])) {
            return bl_sampler_not_finite(s, fit->a + offset[i], values[i]);
        }
        const double size = isfinite(fit->sizes[i]) ? fit->sizes[i] : 0;
        s->peak = fmax(s->peak, bl_sure_size(values[i], size));
        fit->sizes[i] = fabs(values[i]) > size ? fabs(values[i]) : size;
        const double rise =
            i > 0 ? fabs(values[i] - values[i - 1]) / (fit->t[i] - fit->t[i - 1]) : 0;
        slope = rise > slope ? rise : slope;
    }
    fit->scale = fit->reference = largest(n, fit->sizes);
    fit->jitter = slope * (spacing / half);
    bl_chebyshev_fit(n, values, fit->series);
    if (s->sampling->rounds_position && fit->jitter > 4 * rounding * fit->scale) {
        correct_positions(fit, offset, values);
    }
    return BLUES_OK;
}

// Whether the last quarter of the series contributes all over the piece.
static bool is_spread(const bl_fit *fit) {
    double high[BL_FIT_LENGTH] = {0};
    double part[BL_FIT_LENGTH];
    for (size_t k = fit->n - fit->n / 4; k < fit->n; k++) {
        high[k] = fit->series[k];
    }
    for (size_t i = 0; i < fit->n; i++) {
        part[i] = bl_chebyshev_value(fit->n, high, fit->t[i]);
    }
    const double notable = largest(fit->n, part) / 5;
    size_t count = 0;
    for (size_t i = 0; i < fit->n; i++) {
        count += fabs(part[i]) > notable;
    }
    return 8 * count >= 3 * fit->n;
}

static bool is_noise(const bl_fit *fit, double last, double before) {
    if (last <= 4 * rounding * fit->scale) {
        return true;
    }
    if (before > level_fall * last) {
        return false;
    }
    return last <= mild_noise * fit->scale ||
           (last <= worst_noise * fit->scale + fit->jitter && is_spread(fit));
}

static void assess(const bl_sampler *s, bl_fit *fit, bool longest) {
    const size_t n = fit->n;
    const size_t eighth = n >= 16 ? n / 8 : (n > 2 ? 2 : 1);
    const double last = largest(eighth, fit->series + n - eighth);
    const double before = largest(eighth, fit->series + n - 2 * eighth);
    const double floor = bl_sampler_floor(s, fit->b - fit->a);
    fit->resolved = last <= rounding * fit->scale || fit->scale <= floor ||
                    (longest && is_noise(fit, last, before));
    // What will not resolve on its own scale may still be lost in the rounding of the whole.
    const double overall = fmin(s->peak, s->mass / (fit->b - fit->a));
    if (longest && !fit->resolved && last <= DBL_EPSILON / 4 * overall) {
        fit->resolved = true;
        fit->reference = fmax(overall, fit->scale);
    }
    const double negligible = fmax(DBL_EPSILON / 2 * fit->scale, fit->resolved ? last : 0);
    fit->length = bl_chebyshev_chop(n, fit->series, negligible);
    if (fit->scale <= floor || (fit->length == 1 && fabs(fit->series[0]) <= negligible)) {
        fit->length = 0;
    }
    fit->error = DBL_EPSILON * fit->scale + 2 * (double)eighth * last +
                 bl_chebyshev_bound(n - fit->length, fit->series + fit->length);
}

blues_status_t bl_fit_piece(bl_sampler *s, double a, double b, bl_fit *fit) {
    static const size_t lengths[] = {2, 4, 12, 32, BL_FIT_LENGTH};
    size_t last = sizeof lengths / sizeof *lengths - 1;
    while (last > 0 && !has_room(s, a, b, lengths[last])) {
        last--;
    }
    const size_t first = s->crowded ? 2 : 3;
    fit->a = a;
    fit->b = b;
    fit->resolved = false;
    for (size_t i = first < last ? first : last; i <= last && !fit->resolved; i++) {
        fit->n = lengths[i];
        BL_TRY(interpolate(s, fit));
        assess(s, fit, i == last);
    }
    return BLUES_OK;
}
