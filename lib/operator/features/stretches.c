// Cutting an argument into stretches by bisection, and locating its zeros.
#include "operator/features/search.h"

#include <stdint.h>
#include <string.h>

enum { MAX_DEPTH = 256, MAX_WORK = 20000000 };

static double sign_of(double x) {
    return isnan(x) ? 2 : (x > 0) - (x < 0);
}

static double stretch_sign(const bl_stretch *stretch) {
    return sign_of(stretch->value[0] + stretch->value[1]);
}

static int direction(const bl_stretch *stretch) {
    return (stretch->value[1] > stretch->value[0]) - (stretch->value[1] < stretch->value[0]);
}

// Halfway from lo to hi, both of one sign, in the order of doubles.
static double halfway_in_bits(double lo, double hi) {
    const double sizes[] = {fabs(lo), fabs(hi)};
    uint64_t bits[2];
    memcpy(bits, sizes, sizeof bits);
    const uint64_t middle = (bits[0] + bits[1]) / 2;
    double size = 0;
    memcpy(&size, &middle, sizeof size);
    return lo < 0 ? -size : size;
}

// The double nearest the sign change, by secant steps and bisection in turn.
static double find_zero(bl_search *s, bl_stretch bracket) {
    double *z = bracket.z;
    double *value = bracket.value;
    for (int turn = 0;; turn++) {
        const int near = fabs(value[0]) > fabs(value[1]);
        const double middle = z[0] < 0 && z[1] > 0 ? 0 : halfway_in_bits(z[0], z[1]);
        if (!(middle > z[0] && middle < z[1])) {
            return z[near];
        }
        double next = z[near] - value[near] * ((z[1] - z[0]) / (value[1] - value[0]));
        next = next == z[near] ? nextafter(next, z[!near]) : next;
        if (turn % 3 == 2 || middle == 0 || !(next > z[0] && next < z[1])) {
            next = middle;
        }
        const double found = bl_search_eval(s, next);
        if (found == 0) {
            return next;
        }
        const int side = sign_of(found) != sign_of(value[0]);
        z[side] = next;
        value[side] = found;
    }
}

static bool is_break(const bl_search *s, const bl_stretch *before, const bl_stretch *after) {
    // The edge of a domain is the zero of an inner argument, and is found as that.
    if ((s->watch->kind != BL_WATCH_SIGN && s->watch->kind != BL_WATCH_RATIO) ||
        isunordered(before->value[1], after->value[0])) {
        return false;
    }
    const bool touches_zero = after->value[0] == 0 && after->value[1] != 0;
    return stretch_sign(before) != stretch_sign(after) ||
           (s->watch->kind == BL_WATCH_RATIO && touches_zero);
}

static bool is_vast(const bl_stretch *stretch, int end) {
    return fabs(stretch->value[end]) >= BL_HORIZON || fabs(stretch->z[end]) >= BL_HORIZON;
}

// Adds `next`, which keeps its sign, to the open stretch, or closes that and opens a new one.
static blues_status_t extend(bl_search *s, bl_stretch *open, bl_stretch next) {
    if (!(next.z[0] < next.z[1])) {
        return BLUES_OK;
    }
    if (open->z[0] < open->z[1]) {
        const int turn = direction(open) * direction(&next);
        if (stretch_sign(open) == stretch_sign(&next) && open->value[1] == next.value[0] &&
            turn >= 0) {
            open->z[1] = next.z[1];
            open->value[1] = next.value[1];
            return BLUES_OK;
        }
        if (is_break(s, open, &next)) {
            BL_TRY(bl_doubles_push(&s->features->breaks, next.z[0]));
        }
        open->overflows[1] = isnan(next.value[0]) && is_vast(open, 1);
        next.overflows[0] = isnan(open->value[1]) && is_vast(&next, 0);
        BL_TRY(bl_search_grade(s, open));
    }
    *open = next;
    return BLUES_OK;
}

static blues_status_t add_cell(bl_search *s, bl_stretch *open, bl_stretch cell) {
    if (isunordered(cell.value[0], cell.value[1])) {
        // Such an end is a single point of 0/0, the edge of a domain, or an overflow.
        const bool far = !isfinite(cell.z[1] - cell.z[0]) &&
                         fmin(fabs(cell.z[0]), fabs(cell.z[1])) >= BL_HORIZON;
        cell.value[0] = cell.value[1] = far ? NAN : fmax(cell.value[0], cell.value[1]);
    }
    if (sign_of(cell.value[0]) * sign_of(cell.value[1]) >= 0) {
        return extend(s, open, cell);
    }
    const double zero = find_zero(s, cell);
    // The sign changes and changes back between two doubles.
    if (s->watch->kind == BL_WATCH_SIGN && zero == s->last_zero) {
        bl_search_note_narrow(s, zero);
    }
    s->last_zero = zero;
    BL_TRY(extend(s, open, (bl_stretch){.z = {cell.z[0], zero}, .value = {cell.value[0], 0}}));
    return extend(s, open, (bl_stretch){.z = {zero, cell.z[1]}, .value = {0, cell.value[1]}});
}

// Whether the argument moves too little to make a feature. A periodic one is given more room,
// since it would otherwise turn without end.
static bool is_quiet(const bl_search *s, bl_interval range) {
    switch (s->watch->kind) {
    case BL_WATCH_SIGN:
        return bl_interval_has_one_sign(range);
    case BL_WATCH_RATIO: {
        const double ratio = s->watch->periodic ? 64 : 2;
        return range.lo > 0 ? range.hi <= ratio * range.lo
                            : range.hi < 0 && range.lo >= ratio * range.hi;
    }
    default:
        return bl_search_level(s, range.hi) - bl_search_level(s, range.lo) <=
               (s->watch->periodic ? 16 : 1);
    }
}

// The middle one of the first `count` breaks that lie inside the cell, or NAN.
static double break_inside(const bl_doubles *breaks, size_t count, bl_interval cell) {
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (breaks->items[middle] <= cell.lo) {
            low = middle + 1;
        } else if (breaks->items[middle] >= cell.hi) {
            count = middle;
        } else {
            return breaks->items[middle];
        }
    }
    return NAN;
}

// By magnitude while the ends differ greatly in size. Not inside a cell that cannot be split.
static double split_point(bl_interval cell) {
    if (cell.lo < 0 && cell.hi > 0) {
        return 0;
    }
    const double near = fmin(fabs(cell.lo), fabs(cell.hi));
    const double far = fmax(fabs(cell.lo), fabs(cell.hi));
    double size = near + (far - near) / 2;
    if (isinf(far)) {
        size = near < BL_HORIZON ? fmax(1, near * fmax(4, near)) : near;
    } else if (near == 0) {
        size = far > 1 / BL_HORIZON ? far * fmin(0.25, fmax(far, 0x1p-32)) : 0;
    } else if (far > 16 * near) {
        size = halfway_in_bits(near, far);
    }
    return cell.lo < 0 ? -size : size;
}

static bool is_settled(const bl_search *s, const bl_enclosure *e, bl_interval cell,
                       bool has_break) {
    if (isnan(e->ends[0]) && isnan(e->ends[1]) && isfinite(cell.hi - cell.lo) && !has_break) {
        return cell.lo != 0 && cell.hi != 0;
    }
    if (isunordered(e->ends[0], e->ends[1])) {
        return !isfinite(cell.hi - cell.lo) && !has_break && is_quiet(s, e->range);
    }
    return bl_interval_has_one_sign(e->slope) || is_quiet(s, e->range);
}

static bl_stretch stretch_of(const bl_search *s, const bl_enclosure *e, bl_interval cell,
                             bool settled) {
    bl_stretch stretch = {.z = {cell.lo, cell.hi}, .value = {e->ends[0], e->ends[1]}};
    const bool defined = !isunordered(e->ends[0], e->ends[1]) || !isfinite(cell.hi - cell.lo);
    if (s->watch->kind == BL_WATCH_SIGN && settled && defined && is_quiet(s, e->range)) {
        stretch.value[0] = stretch.value[1] = sign_of(e->range.lo + e->range.hi);
    }
    return stretch;
}

blues_status_t bl_search_stretches(bl_search *s, int max_cells, bool *finished) {
    *finished = false;
    s->last_zero = NAN;
    const size_t known_breaks = s->features->breaks.count;
    double right_edges[MAX_DEPTH];
    size_t depth = 0;
    right_edges[depth++] = s->domain.hi;
    bl_interval cell = s->domain;
    bl_stretch open = {.z = {cell.lo, cell.lo}};
    for (int cells = 0; depth > 0; cells++) {
        cell.hi = right_edges[depth - 1];
        s->work += s->watch->count;
        if (cells > max_cells || s->work > MAX_WORK) {
            return BLUES_OK;
        }
        const bl_enclosure e = bl_enclose(s->steps, s->watch->count, cell, s->scratch);
        const double known = break_inside(&s->features->breaks, known_breaks, cell);
        const bool settled = is_settled(s, &e, cell, !isnan(known));
        if (!settled && depth < MAX_DEPTH) {
            const double middle = isnan(known) ? split_point(cell) : known;
            if (middle > cell.lo && middle < cell.hi) {
                right_edges[depth++] = middle;
                continue;
            }
            if (s->watch->kind == BL_WATCH_EXPONENT && isfinite(e.slope.hi - e.slope.lo) &&
                isfinite(cell.hi - cell.lo) && !isunordered(e.ends[0], e.ends[1])) {
                bl_search_note_narrow(s, cell.lo);
            }
        }
        BL_TRY(add_cell(s, &open, stretch_of(s, &e, cell, settled)));
        cell.lo = right_edges[--depth];
    }
    *finished = true;
    return bl_search_grade(s, &open);
}
