// Placing points about a feature: one on it, one at its width, and then ever wider apart.
#include "operator/features/search.h"

#include <float.h>

// A feature's width is the distance over which a level changes by this much, or a ratio by this
// factor; it is spent once they have changed by the second figure.
static const double LEVEL_WIDTH = 8;
static const double LEVEL_SPENT = 30;
static const double RATIO_WIDTH = 16;
static const double RATIO_SPENT = 1e32;
static const double GROWTH = 4;
// The narrowest feature, in units in the last place.
static const double RESOLUTION = 4;

// A value that is undefined has overflowed on the way.
static bool has_changed(const bl_search *s, double from, double to) {
    if (isnan(to)) {
        return true;
    }
    if (s->watch->kind == BL_WATCH_RATIO) {
        return fabs(to) >= RATIO_WIDTH * fabs(from);
    }
    return fabs(bl_search_level(s, to) - bl_search_level(s, from)) >= LEVEL_WIDTH;
}

static bool is_spent(const bl_search *s, double from, double to) {
    if (s->watch->kind == BL_WATCH_RATIO) {
        return fabs(to) >= RATIO_SPENT * fabs(from);
    }
    // A change back from saturation is only the start of the feature.
    return fabs(to - from) >= LEVEL_SPENT && bl_search_level(s, from) == from;
}

// Whether the function can change quickly at this end of the stretch.
static bool is_anchor(const bl_search *s, const bl_stretch *stretch, int end) {
    const double here = stretch->value[end];
    if (!isfinite(stretch->z[end]) || stretch->overflows[end] || isnan(here) ||
        !has_changed(s, here, stretch->value[!end])) {
        return false;
    }
    if (s->watch->kind == BL_WATCH_RATIO) {
        return here != 0 && isfinite(here);
    }
    const bool ends_domain = stretch->z[end] == s->domain.lo || stretch->z[end] == s->domain.hi;
    const bool dies_out = fabs(here) > fabs(stretch->value[!end]) &&
                          (here < 0 || s->watch->kind == BL_WATCH_SIGMOID) && isfinite(here);
    return !(ends_domain && dies_out);
}

// The first power of two at which the argument has changed, or 0 if none is within `room`.
static double find_width(bl_search *s, double anchor, double from, double direction, double room) {
    const int finest = ilogb(fmax(RESOLUTION * DBL_EPSILON * fabs(anchor), 1e-300));
    int unchanged = finest - 1;
    int changed = ilogb(fmin(room, BL_HORIZON));
    if (changed <= finest ||
        !has_changed(s, from, bl_search_eval(s, anchor + ldexp(direction, changed)))) {
        return 0;
    }
    // Most widths are near the room there is, so step down by 1, 2, 4, ... before bisecting.
    for (int stride = isfinite(room) ? 1 : changed; changed - unchanged > 1; stride *= 2) {
        const int half = (changed - unchanged) / 2;
        const int next = changed - (stride > 0 && stride < half ? stride : half);
        if (has_changed(s, from, bl_search_eval(s, anchor + ldexp(direction, next)))) {
            changed = next;
        } else {
            unchanged = next;
        }
    }
    if (changed == finest) {
        bl_search_note_narrow(s, anchor);
    }
    return ldexp(1, changed);
}

static blues_status_t grade_from(bl_search *s, const bl_stretch *stretch, int end) {
    const double anchor = stretch->z[end];
    const double from = stretch->value[end];
    const double direction = end == 0 ? 1 : -1;
    const double room =
        stretch->overflows[!end] ? INFINITY : 0.75 * (stretch->z[1] - stretch->z[0]);
    double distance = find_width(s, anchor, from, direction, room);
    // A level that has saturated by this end has its feature at the other.
    const bool saturated = s->watch->kind != BL_WATCH_RATIO && bl_search_level(s, from) != from;
    if (distance == 0 || (saturated && distance > room / 16)) {
        return BLUES_OK;
    }
    BL_TRY(bl_doubles_push(&s->features->points, anchor));
    bl_span *centres = &s->features->centres;
    *centres = (bl_span){fmin(centres->left, anchor), fmax(centres->right, anchor)};
    const bool slow = s->watch->kind == BL_WATCH_RATIO || !is_spent(s, from, stretch->value[!end]);
    while (distance < fmin(room, BL_HORIZON)) {
        const double z = anchor + direction * distance;
        BL_TRY(bl_doubles_push(&s->features->points, z));
        if (is_spent(s, from, bl_search_eval(s, z))) {
            break;
        }
        distance *= GROWTH;
        if (slow && isinf(room)) {
            BL_TRY(bl_doubles_push(&s->tails, anchor));
            return bl_doubles_push(&s->tails, direction * distance);
        }
    }
    return BLUES_OK;
}

// A zero that falls between doubles leaves a tiny value beside it, which is no narrow peak.
static bool is_rounded_zero(bl_search *s, double z) {
    const double step = RESOLUTION * DBL_EPSILON * fabs(z);
    return s->watch->kind == BL_WATCH_RATIO &&
           (bl_search_eval(s, z - step) < 0) != (bl_search_eval(s, z + step) < 0);
}

blues_status_t bl_search_grade(bl_search *s, const bl_stretch *stretch) {
    for (int end = 0; end < 2 && s->watch->kind != BL_WATCH_SIGN; end++) {
        if (is_anchor(s, stretch, end) && !is_rounded_zero(s, stretch->z[end])) {
            BL_TRY(grade_from(s, stretch, end));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_search_extend_tails(bl_search *s) {
    bl_doubles *points = &s->features->points;
    bl_interval others = {INFINITY, -INFINITY};
    for (size_t i = 0; i < points->count; i++) {
        others =
            (bl_interval){fmin(others.lo, points->items[i]), fmax(others.hi, points->items[i])};
    }
    for (size_t i = 0; i < s->tails.count; i += 2) {
        const double anchor = s->tails.items[i];
        double distance = s->tails.items[i + 1];
        while (anchor + distance > others.lo && anchor + distance < others.hi) {
            BL_TRY(bl_doubles_push(points, anchor + distance));
            distance *= GROWTH;
        }
    }
    return BLUES_OK;
}
