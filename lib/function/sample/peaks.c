// Searching a caller's function for the features that its hints leave out.
#include "function/sample/sampler.h"

enum {
    // A finite range is scanned in at least this many steps.
    RANGE_STEPS = 4096,
    CLIMB_POINTS = 9,
    MAX_CLIMB_STEPS = 64,
    // More than this are an oscillation, which the fit resolves better by itself.
    MAX_PEAKS = 64
};

// The step is a share of the distance from 0, but within `dense_reach` never above `dense_step`. A
// Gaussian is above underflow over 77 deviations, so there one of deviation 1e-4 cannot be missed.
static const double nearest = 1e-12;
static const double farthest = 1e12;
static const double near_share = 0.05;
static const double dense_reach = 64;
static const double dense_step = 0.005;
static const double far_share = 0.002;
static const double remote = 1e6;
// A peak is narrow if its neighbours on the grid are both below this share of it.
static const double narrow_share = 0.5;

static double next_point(double z) {
    const double distance = fabs(z);
    if (distance < nearest) {
        return nearest;
    }
    if (distance < dense_reach) {
        return z + fmin(near_share * distance, dense_step);
    }
    return z + (distance < remote ? far_share : near_share) * distance;
}

static blues_status_t lay_grid(bl_sampler *s, double a, double b) {
    const double end = isinf(b) ? fmax(a, 0) + farthest : b;
    // Not a whole number of steps, so that round numbers, where 0/0 is likeliest, are passed over.
    const double range_step = (b - a) / (RANGE_STEPS + sqrt(0.5));
    double z = isinf(a) ? fmin(b, 0) - farthest : a;
    while (true) {
        z = fmax(fmin(next_point(z), z + range_step), z + 16 * bl_spacing(z, z));
        if (!(z < end)) {
            return BLUES_OK;
        }
        BL_TRY(bl_reserve(&s->witnesses, &s->witness_capacity, s->witness_count + 1,
                          sizeof *s->witnesses));
        s->witnesses[s->witness_count++].z = z;
    }
}

static blues_status_t climb(const bl_sampler *s, const bl_witness *peak, bl_doubles *edges) {
    double low = peak[-1].z;
    double high = peak[1].z;
    bl_witness best = *peak;
    for (int step = 0; step < MAX_CLIMB_STEPS && high - low > 2 * bl_spacing(low, high); step++) {
        bl_witness points[CLIMB_POINTS];
        const double gap = (high - low) / (CLIMB_POINTS - 1);
        for (int i = 0; i < CLIMB_POINTS; i++) {
            points[i].z = low + gap * i;
        }
        BL_TRY(bl_sampler_observe(s, CLIMB_POINTS, points));
        double least = INFINITY;
        for (int i = 0; i < CLIMB_POINTS; i++) {
            best = fabs(points[i].value) > fabs(best.value) ? points[i] : best;
            least = fmin(least, fabs(points[i].value));
        }
        if (least >= fabs(best.value) * (1 - 16 * DBL_EPSILON)) {
            break;
        }
        low = fmax(low, best.z - gap);
        high = fmin(high, best.z + gap);
    }
    return bl_doubles_push(edges, bl_simplest_between(low, high));
}

static bool is_narrow_peak(const bl_witness *w) {
    const double limit = narrow_share * fabs(w->value);
    // The nearer neighbour of a peak between two points may be nearly as high.
    return fabs(w[-1].value) < fabs(w->value) && fabs(w[1].value) <= fabs(w->value) &&
           fabs(w[-2].value) < limit && fabs(w[2].value) < limit &&
           fmin(fabs(w[-1].value), fabs(w[1].value)) < limit && isfinite(limit);
}

// Many peaks in a row are an oscillation that the grid is too coarse for.
static bool stands_alone(const bl_witness *w) {
    const double limit = narrow_share * narrow_share * fabs(w->value);
    for (int i = 3; i <= 8; i++) {
        if (fabs(w[-i].value) > limit || fabs(w[i].value) > limit) {
            return false;
        }
    }
    return true;
}

static blues_status_t mark_peaks(const bl_sampler *s, bl_doubles *edges) {
    const bl_witness *highest = NULL;
    size_t found = 0;
    for (size_t i = 8; i + 8 < s->witness_count; i++) {
        const bl_witness *w = &s->witnesses[i];
        if (found < MAX_PEAKS && is_narrow_peak(w) && stands_alone(w)) {
            found++;
            BL_TRY(climb(s, w, edges));
        }
        if (isfinite(w->value) && (highest == NULL || fabs(w->value) > fabs(highest->value))) {
            highest = w;
        }
    }
    const bool is_summit = highest != NULL && fabs(highest[-1].value) < fabs(highest->value) &&
                           fabs(highest[2].value) < fabs(highest->value) * (1 - 1e-9);
    return edges->count == 0 && is_summit ? climb(s, highest, edges) : BLUES_OK;
}

blues_status_t bl_find_peaks(const bl_sampling *sampling, double a, double b, bl_doubles *edges,
                             bl_witness **witnesses, size_t *count) {
    bl_sampler s = {.sampling = sampling};
    const blues_status_t status = lay_grid(&s, a, b);
    *witnesses = s.witnesses;
    *count = s.witness_count;
    BL_TRY(status);
    BL_TRY(bl_sampler_observe(&s, s.witness_count, s.witnesses));
    return mark_peaks(&s, edges);
}
