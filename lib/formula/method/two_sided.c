// Counting the modes at each end, and closing the count, as problem/closure.c does in numbers.
#include "formula/method/scheme.h"

typedef struct {
    int decaying;
    bool has_level_mode;
} end_count;

static end_count count_end(const bl_posed *posed, const bl_linear *l, bl_side side) {
    end_count count = {0};
    for (int m = 0; m < posed->total_order; m++) {
        count.decaying += bl_mode_decay(posed->ring, &l->modes[m], side) > 0;
        count.has_level_mode |= bl_mode_is_level(&l->modes[m]);
    }
    return count;
}

bool bl_plain_suffices(bl_posed *posed, const bl_line_ends *ends) {
    const int decaying = count_end(posed, ends->linear[BL_LEFT], BL_LEFT).decaying +
                         count_end(posed, ends->linear[BL_RIGHT], BL_RIGHT).decaying;
    return !ends->is_front && decaying == posed->total_order &&
           !count_end(posed, ends->linear[BL_RIGHT], BL_RIGHT).has_level_mode;
}

// Of several free modes, the slowest is the one that shows far upstream.
static int upstream_mode(const bl_posed *posed, const bl_region *left) {
    bl_ring *r = posed->ring;
    const bl_exact_mode *modes = left->linear->modes;
    int slowest = -1;
    for (int m = 0; m < posed->total_order; m++) {
        if (left->is_free[m] &&
            (slowest < 0 || bl_exact_compare(r, bl_key_exact(r, modes[m].rate),
                                             bl_key_exact(r, modes[slowest].rate)) <= 0)) {
            slowest = m;
        }
    }
    return slowest >= 0 && modes[slowest].frequency == 0 ? slowest : -1;
}

// The one free mode that the kernel lacks.
static int foreign_mode(const bl_posed *posed, const bl_region *right, const bl_linear *kernel) {
    bool *is_used = bl_take(posed->ring->arena, posed->total_order, sizeof *is_used);
    int foreign = -1;
    int counts[2] = {0, 0};
    for (int m = 0; m < posed->total_order; m++) {
        const bl_exact_mode *own = &right->linear->modes[m];
        bool is_shared = false;
        for (int k = 0; k < posed->total_order && right->is_free[m] && !is_shared; k++) {
            is_shared = !is_used[k] && kernel->modes[k].rate == own->rate &&
                        kernel->modes[k].frequency == own->frequency;
            is_used[k] |= is_shared;
        }
        counts[is_shared] += right->is_free[m];
        foreign = right->is_free[m] && !is_shared ? m : foreign;
    }
    return counts[false] == 1 && counts[true] > 0 ? foreign : -1;
}

static void close_count(bl_scheme *scheme, const bl_linear *kernel) {
    const bl_posed *posed = scheme->posed;
    const bool is_tail = posed->syntax->closure == BLUES_CLOSURE_TAIL;
    bl_region *region = &scheme->regions[is_tail];
    const int m = is_tail ? foreign_mode(posed, region, kernel) : upstream_mode(posed, region);
    if (m < 0) {
        BL_ABANDON(posed->ring->arena, BLUES_ERROR_ILL_POSED,
                   "one more condition is needed, but the %s; add a condition at an inner point, "
                   "such as %s(0) = 1/2",
                   is_tail ? "tail closure is undefined: all free modes at +infinity but one must "
                             "be modes of L"
                           : "upstream closure is undefined: there is no single real free mode at "
                             "-infinity to exclude",
                   bl_posed_name(posed, BL_SYMBOL_UNKNOWN, 0));
    }
    region->is_free[m] = false;
}

// Returns how many conditions are missing.
static int count_ends(bl_scheme *scheme, const bl_line_ends *ends) {
    const bl_posed *posed = scheme->posed;
    const end_count left = count_end(posed, ends->linear[BL_LEFT], BL_LEFT);
    const end_count right = count_end(posed, ends->linear[BL_RIGHT], BL_RIGHT);
    const int spare = left.decaying + right.decaying - posed->total_order;
    const int levels = left.has_level_mode + right.has_level_mode;
    scheme->is_conserved = levels == 2 || (levels == 1 && spare < 0);
    const int missing = spare + scheme->is_conserved;
    if (missing < 0 || missing > 1) {
        BL_ABANDON(
            posed->ring->arena, BLUES_ERROR_ILL_POSED,
            "an equation of order %d needs as many conditions, or one fewer and a closure, "
            "but the left end gives %d and the right end %d (one for each mode that does not "
            "decay there); check the signs in the equation and the end states",
            posed->total_order, posed->total_order - left.decaying,
            posed->total_order - right.decaying);
    }
    return missing;
}

bl_scheme bl_two_sided_scheme(bl_posed *posed, const bl_line_ends *ends, const bl_linear *kernel) {
    bl_ring *r = posed->ring;
    bl_scheme scheme = {.posed = posed, .region_count = 2, .meets_conditions = true};
    const int missing = count_ends(&scheme, ends);
    scheme.origin = bl_source_centre(posed, missing > 0);
    const int split = bl_posed_cut(posed, scheme.origin);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_region *region = &scheme.regions[side];
        *region = bl_region_of(posed, ends->states[side], ends->linear[side]);
        region->needs_decay = true;
        for (int m = 0; m < posed->total_order; m++) {
            region->is_free[m] = bl_mode_decay(r, &region->linear->modes[m], side) > 0;
        }
    }
    scheme.regions[BL_LEFT].last = split - 1;
    scheme.regions[BL_RIGHT].first = split;
    if (missing > posed->conditions.count) {
        close_count(&scheme, kernel);
    }
    // A free mode goes out from the split, the way it decays. The rest come in from infinity.
    for (int m = 0; m < posed->total_order; m++) {
        scheme.regions[BL_LEFT].rightwards[m] = !scheme.regions[BL_LEFT].is_free[m];
        scheme.regions[BL_RIGHT].rightwards[m] = scheme.regions[BL_RIGHT].is_free[m];
    }
    return scheme;
}
