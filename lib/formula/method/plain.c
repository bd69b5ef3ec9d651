// Choosing L and its Green's function, as problem/pick.c does in numbers.
#include "formula/method/scheme.h"

static int decaying_mode_count(const bl_posed *posed, const bl_linear *l, bl_side side) {
    int count = 0;
    for (int m = 0; m < posed->total_order; m++) {
        count += bl_mode_decay(posed->ring, &l->modes[m], side) > 0;
    }
    return count;
}

static bl_linear *linear_with(bl_posed *posed, bl_exact *coefficients) {
    bl_univariate entry = {posed->total_order, coefficients};
    const bl_expr row = bl_linear_row(posed, &(bl_linear){.entries = &entry}, 0);
    return bl_linear_from(posed, &row);
}

// If a flat plateau joined to one exponential solves N, that is a BLUES function, and it is the
// Green's function of a (d2/dz2 - rate d/dz).
static bl_linear *try_blues_function(bl_posed *posed, const bl_line_ends *ends, bl_side plateau) {
    bl_ring *r = posed->ring;
    const bl_side tail = plateau == BL_LEFT ? BL_RIGHT : BL_LEFT;
    const bl_expr n = bl_expr_about(posed, posed->n->pieces[bl_grid_end_piece(&posed->grid, tail)],
                                    ends->states[tail]);
    for (int m = 0; m < posed->total_order && posed->total_order == 2; m++) {
        const bl_exact_mode *mode = &ends->linear[tail]->modes[m];
        bl_addend exponential = bl_addend_of(r->one);
        exponential.rate = mode->rate;
        const bl_expr w = bl_expr_single(r, exponential);
        const bl_expr *jets = bl_expr_jets(r, 1, posed->orders, &w);
        if (bl_expr_substitute(&posed->namer, n, jets).count == 0 &&
            bl_mode_decay(r, mode, tail) > 0) {
            const bl_exact a = ends->linear[plateau]->entries->coefficients[2];
            const bl_exact slope = bl_exact_mul(r, a, bl_key_exact(r, mode->rate));
            return linear_with(posed, (bl_exact[]){r->zero, bl_exact_neg(r, slope), a});
        }
    }
    return NULL;
}

// The paper's recipe: linearise on the plateau, and neglect u - plateau but not its derivatives.
static bl_linear *try_recipe(bl_posed *posed, const bl_line_ends *ends, bl_side plateau) {
    const bl_exact *linearised = ends->linear[plateau]->entries->coefficients;
    bl_exact *coefficients = bl_zero_matrix(posed->ring, posed->total_order + 1, 1);
    for (int d = 1; d <= posed->total_order; d++) {
        coefficients[d] = linearised[d];
    }
    return bl_exact_is_zero(coefficients[1]) ? NULL : linear_with(posed, coefficients);
}

static bl_linear *pick_for_front(bl_posed *posed, const bl_line_ends *ends) {
    if (posed->size > 1) {
        BL_ABANDON(posed->ring->arena, BLUES_ERROR_UNSUPPORTED,
                   "a system whose two end states differ has no BLUES function here; use "
                   "blues_model_solve");
    }
    // The tail is the end that more modes decay towards; the paper's is on the right.
    const bool is_mirrored = decaying_mode_count(posed, ends->linear[BL_LEFT], BL_LEFT) >
                             decaying_mode_count(posed, ends->linear[BL_RIGHT], BL_RIGHT);
    bl_linear *l = NULL;
    for (int i = 0; i < 4 && l == NULL; i++) {
        const bl_side plateau = is_mirrored == (i % 2 == 0) ? BL_RIGHT : BL_LEFT;
        l = (i < 2 ? try_blues_function : try_recipe)(posed, ends, plateau);
    }
    if (l == NULL) {
        BL_ABANDON(posed->ring->arena, BLUES_ERROR_UNSUPPORTED,
                   "N linearised at either end state has no term in %s', so its derivative terms "
                   "have no Green's function with a plateau; use blues_model_solve",
                   bl_posed_name(posed, BL_SYMBOL_UNKNOWN, 0));
    }
    return l;
}

// A plateau lies on the left, so that B * source ends at the right end state.
static bl_region region_on_line(bl_posed *posed, bl_line_ends *ends) {
    bl_ring *r = posed->ring;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        ends->states[side] = bl_end_state(posed, side);
        ends->linear[side] = bl_linearise_at(posed, side, ends->states[side]);
    }
    for (int j = 0; j < posed->size; j++) {
        ends->is_front |= !bl_exact_equal(r, ends->states[BL_LEFT][j], ends->states[BL_RIGHT][j]);
    }
    bl_linear *l = ends->is_front ? pick_for_front(posed, ends) : ends->linear[BL_RIGHT];
    bl_region region = bl_region_of(posed, ends->states[BL_RIGHT], l);
    int levels = 0;
    for (int m = 0; m < posed->total_order; m++) {
        const int decay = bl_mode_decay(r, &l->modes[m], BL_RIGHT);
        levels += bl_mode_is_level(&l->modes[m]);
        if (decay == 0 && (levels > 1 || posed->size > 1 || l->modes[m].frequency != 0)) {
            BL_ABANDON(r->arena, BLUES_ERROR_ILL_POSED,
                       "L has a mode that neither grows nor decays, so no solution need reach the "
                       "end states; add damping, or give initial values");
        }
        region.rightwards[m] = decay > 0;
    }
    region.needs_decay = levels > 0;
    return region;
}

// With a full set of conditions every mode is free. With fewer, only those that decay are.
static bl_region region_from_end(bl_posed *posed, bl_side far) {
    const bl_exact *state = bl_end_state(posed, far);
    bl_region region = bl_region_of(posed, state, bl_linearise_at(posed, far, state));
    const bool is_full =
        posed->conditions.count >= posed->total_order || !posed->grid.is_infinite[far];
    for (int m = 0; m < posed->total_order; m++) {
        // Even with a full set this sign is assumed, as it makes the state the one settled to.
        const bl_exact_mode *mode = &region.linear->modes[m];
        const bool is_moot =
            is_full && bl_poly_vanishes(posed->ring, bl_key_exact(posed->ring, mode->rate).top);
        const bool decays = !is_moot && bl_mode_decay(posed->ring, mode, far) > 0;
        region.is_free[m] = is_full || decays;
        region.rightwards[m] = region.is_free[m] == (far == BL_RIGHT);
    }
    return region;
}

bl_scheme bl_plain_scheme(bl_posed *posed, bl_line_ends *ends) {
    const bl_grid *grid = &posed->grid;
    bl_scheme scheme = {.posed = posed, .region_count = 1, .origin = posed->ring->zero};
    if (bl_grid_is_line(grid)) {
        scheme.regions[0] = region_on_line(posed, ends);
        return scheme;
    }
    const bool runs_back =
        !grid->is_infinite[BL_RIGHT] && posed->points.count > 0 &&
        bl_exact_equal(posed->ring, posed->points.items->place, grid->edges[grid->count]);
    const bl_side far = grid->is_infinite[BL_LEFT] || runs_back ? BL_LEFT : BL_RIGHT;
    scheme.regions[0] = region_from_end(posed, far);
    scheme.origin = grid->edges[far == BL_LEFT ? grid->count : 0];
    scheme.meets_conditions = true;
    return scheme;
}
