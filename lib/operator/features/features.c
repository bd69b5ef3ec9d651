// Searching every watched argument, and tidying the points found.
#include "operator/features/search.h"

#include <float.h>
#include <stdlib.h>

enum { SHORT_ARGUMENT = 64, FEW_CELLS = 256, MAX_CELLS = 200000 };

// The powers of 2 at which the search for an envelope starts. Too near 0, a pole would dwarf it.
enum { NEAREST = -30, NEAREST_IN_SMALL_UNITS = -200 };

static const double NEGLIGIBLE = 1e-20;

static void take_up(bl_search *s, const bl_watches *watches, size_t i) {
    s->watch = &watches->items[i];
    s->steps = watches->steps + s->watch->first;
}

// Draws in each infinite end to where the expression has ceased to vary, if it ever does, but no
// nearer to 0 than 2^nearest.
static bl_interval varying_range(bl_search *s, int nearest) {
    enum { CELLS = 360 };
    double variation[2][CELLS];
    double peak = 0;
    s->work += 2 * s->watch->count * CELLS;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < CELLS; i++) {
            const double near = ldexp(1, nearest + i);
            const bl_interval cell = {side ? near : -2 * near, side ? 2 * near : -near};
            const bl_enclosure e = bl_enclose(s->steps, s->watch->count, cell, s->scratch);
            variation[side][i] = e.range.hi - e.range.lo;
            const bool counts = cell.lo > s->domain.lo && cell.lo < s->domain.hi;
            peak = counts && isfinite(e.ends[0]) ? fmax(peak, fabs(e.ends[0])) : peak;
        }
    }
    double reach[2];
    for (int side = 0; side < 2; side++) {
        int i = CELLS;
        while (i > 0 && variation[side][i - 1] <= NEGLIGIBLE * peak) {
            i--;
        }
        reach[side] = i < CELLS ? ldexp(1, nearest + i) : INFINITY;
    }
    const bl_interval range = {isinf(s->domain.lo) ? -reach[0] : s->domain.lo,
                               isinf(s->domain.hi) ? reach[1] : s->domain.hi};
    return range.lo < range.hi ? range : s->domain;
}

// A periodic argument may turn without end, and is then followed only as far as it matters.
static blues_status_t search_watch(bl_search *s, const bl_watches *watches, size_t i) {
    const bl_interval whole = s->domain;
    bl_features *features = s->features;
    bool finished = false;
    if (watches->items[i].periodic && isinf(whole.hi - whole.lo)) {
        const size_t counts[] = {features->breaks.count, features->points.count, s->tails.count};
        const bool too_narrow = features->too_narrow;
        take_up(s, watches, i);
        BL_TRY(bl_search_stretches(s, FEW_CELLS, &finished));
        if (finished) {
            return BLUES_OK;
        }
        features->breaks.count = counts[0];
        features->points.count = counts[1];
        s->tails.count = counts[2];
        features->too_narrow = too_narrow;
        take_up(s, watches, watches->count - 1);
        bl_interval range = varying_range(s, NEAREST);
        if (fmax(-range.lo, range.hi) <= ldexp(1, NEAREST)) {
            range = varying_range(s, NEAREST_IN_SMALL_UNITS);
        }
        s->domain = range;
        features->cut_short |= s->domain.lo > whole.lo || s->domain.hi < whole.hi;
    }
    take_up(s, watches, i);
    BL_TRY(bl_search_stretches(s, MAX_CELLS, &finished));
    s->domain = whole;
    if (!finished) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the expression has too many jumps, poles or peaks between z = %g and %g to "
                       "locate them all; use a shorter range, or a factor that decays",
                       whole.lo, whole.hi);
    }
    return BLUES_OK;
}

static blues_status_t search_all(bl_search *s, const bl_watches *watches) {
    for (size_t i = 0; i < watches->count && watches->items[i].kind != BL_WATCH_ENVELOPE; i++) {
        BL_TRY(search_watch(s, watches, i));
        bl_doubles_sort_unique(&s->features->breaks);
    }
    for (size_t i = 0; i < watches->edges.count; i++) {
        const double edge = watches->edges.items[i];
        if (edge > s->domain.lo && edge < s->domain.hi) {
            BL_TRY(bl_doubles_push(&s->features->breaks, edge));
        }
    }
    bl_doubles_sort_unique(&s->features->breaks);
    for (size_t i = 0; i < s->features->breaks.count; i++) {
        BL_TRY(bl_doubles_push(&s->features->points, s->features->breaks.items[i]));
    }
    return bl_search_extend_tails(s);
}

static bool nearly_equal(double a, double b) {
    return fabs(a - b) < 2 * DBL_EPSILON * fmin(fabs(a), fabs(b)) || a == b;
}

// Drops points that only rounding parts from the one before, or from the next break.
static void thin(bl_features *features, double a, double b) {
    bl_doubles *points = &features->points;
    bl_doubles_sort_unique(points);
    size_t kept = 0;
    size_t next_break = 0;
    for (size_t i = 0; i < points->count; i++) {
        const double z = points->items[i];
        const double ahead =
            next_break < features->breaks.count ? features->breaks.items[next_break] : b;
        const bool is_break = z == ahead && z < b;
        next_break += is_break;
        const double behind = kept > 0 ? points->items[kept - 1] : a;
        if (z > a && z < b && !nearly_equal(z, behind) && (is_break || !nearly_equal(z, ahead))) {
            points->items[kept++] = z;
        }
    }
    points->count = kept;
}

blues_status_t bl_features_find(const bl_watches *watches, double a, double b, bl_features *out) {
    out->centres = (bl_span){INFINITY, -INFINITY};
    if (watches->count == 0 && watches->edges.count == 0) {
        return BLUES_OK;
    }
    bl_enclosure on_stack[SHORT_ARGUMENT];
    bl_search s = {.domain = {a, b}, .features = out, .scratch = on_stack};
    if (watches->longest > SHORT_ARGUMENT) {
        s.scratch = bl_allocate(watches->longest, sizeof *s.scratch);
    }
    const blues_status_t status = s.scratch != NULL ? search_all(&s, watches) : bl_out_of_memory();
    if (status == BLUES_OK) {
        thin(out, a, b);
    }
    if (s.scratch != on_stack) {
        free(s.scratch);
    }
    free(s.tails.items);
    return status;
}

void bl_features_release(bl_features *features) {
    free(features->breaks.items);
    free(features->points.items);
}

blues_status_t bl_features_append(const bl_watches *watches, double a, double b, bl_doubles *out) {
    bl_features features = {0};
    blues_status_t status = bl_features_find(watches, a, b, &features);
    for (size_t i = 0; status == BLUES_OK && i < features.points.count; i++) {
        status = bl_doubles_push(out, features.points.items[i]);
    }
    bl_features_release(&features);
    return status;
}
