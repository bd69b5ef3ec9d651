// What the two-sided scheme settles before its first step, as method/two_sided/start.c does.
#include "formula/method/scheme.h"

static const char SOURCE[] = "the source";

// [bluesnorm]: across the whole line, L u = source leaves only the term in u'.
bl_expr bl_missing_mass(const bl_scheme *plain, const bl_line_ends *ends) {
    bl_posed *posed = plain->posed;
    bl_ring *r = posed->ring;
    if (!plain->regions->needs_decay) {
        return (bl_expr){0};
    }
    const bl_exact rise = bl_exact_sub(r, *ends->states[BL_RIGHT], *ends->states[BL_LEFT]);
    const bl_exact needed = bl_exact_mul(r, plain->regions->linear->entries->coefficients[1], rise);
    return bl_expr_sub(r, bl_expr_of(r, needed),
                       bl_piecewise_integral(&posed->namer, &posed->grid, posed->source, SOURCE));
}

// The centre of the magnitudes of the masses of the pieces and points. With none, it is the pin.
bl_exact bl_source_centre(bl_posed *posed, bool has_closure) {
    bl_ring *r = posed->ring;
    const bl_grid *grid = &posed->grid;
    bl_expr weight = {0};
    bl_expr moment = {0};
    for (int i = 0; i < 2 * grid->count; i++) {
        const int piece = i / 2;
        const bl_expr z = bl_expr_line(r, bl_grid_anchor(r, grid, piece), r->one);
        bl_expr mass = posed->source->masses[piece];
        bl_expr lever = bl_expr_mul(r, mass, bl_expr_at(r, z, r->zero));
        if (i % 2 == 1) {
            const bl_expr density = posed->source->pieces[piece];
            mass = bl_piece_integral(&posed->namer, grid, piece, density, SOURCE);
            lever =
                bl_piece_integral(&posed->namer, grid, piece, bl_expr_mul(r, z, density), SOURCE);
        }
        const bl_exact sign =
            bl_exact_scale(r, r->one, bl_exact_sign(r, bl_expr_exact(r, mass)), 1);
        weight = bl_expr_add(r, weight, bl_expr_scale(r, mass, sign));
        moment = bl_expr_add(r, moment, bl_expr_scale(r, lever, sign));
    }
    if (weight.count > 0) {
        return bl_exact_div(r, bl_expr_exact(r, moment), bl_expr_exact(r, weight));
    }
    for (int p = 0; p < posed->points.count; p++) {
        if (posed->points.items[p].infinity == 0) {
            return posed->points.items[p].place;
        }
    }
    if (!has_closure || grid->count > 1) {
        return r->zero;
    }
    BL_ABANDON(r->arena, BLUES_ERROR_ILL_POSED,
               "with no source the solution can slide along the line, so nothing fixes its place; "
               "add a source, or a condition such as %s(0) = 1/2",
               bl_posed_name(posed, BL_SYMBOL_UNKNOWN, 0));
}

// The coefficient of the highest derivative beside the split, as a multiple of its end value.
static bl_exact leading_ratio(const bl_scheme *scheme, const bl_piecewise *u, bl_side side) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    const int piece = scheme->regions[BL_LEFT].last + (side == BL_RIGHT);
    const int top = posed->total_order;
    bl_expr jets[BL_JET_STRIDE] = {{0}};
    for (int d = 0; d <= top; d++) {
        jets[d] = bl_piecewise_at(r, &posed->grid, u, piece, d, scheme->origin);
    }
    // The slope by x is then the slope by that derivative.
    jets[top] = bl_expr_add(r, jets[top], bl_expr_line(r, r->zero, r->one));
    const bl_exact x = bl_grid_local(r, &posed->grid, piece, scheme->origin);
    const bl_expr n =
        bl_expr_substitute(&posed->namer, bl_expr_at(r, posed->n->pieces[piece], x), jets);
    const bl_expr slope = bl_expr_at(r, bl_expr_derivative(r, n, 1), r->zero);
    return bl_exact_mul(r, bl_expr_exact(r, slope), *scheme->regions[side].linear->jumps);
}

// L is left alone while that ratio is at most 3/2, or 5/4 on the side of a closure.
static bl_exact choose_stiffness(const bl_scheme *scheme, const bl_piecewise *u, bl_side side) {
    bl_ring *r = scheme->posed->ring;
    const bl_region *region = &scheme->regions[side];
    long quarters = 6;
    for (int m = 0; m < scheme->posed->total_order; m++) {
        quarters -= !region->is_free[m] && bl_mode_decay(r, &region->linear->modes[m], side) > 0;
    }
    const bl_exact ratio = leading_ratio(scheme, u, side);
    const bl_exact excess = bl_exact_sub(r, ratio, bl_exact_scale(r, r->one, quarters, 4));
    if (bl_poly_vanishes(r, excess.top) || bl_exact_sign(r, excess) < 0) {
        return r->one;
    }
    return bl_exact_scale(r, bl_exact_add(r, r->one, ratio), 1, 2);
}

static void require_conserved_mass(const bl_scheme *scheme, const bl_piecewise *u,
                                   const bool *may_jump) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    const bl_piecewise lack = bl_piecewise_combine(
        r, &posed->grid, posed->source, bl_exact_neg(r, r->one), bl_apply_n(posed, u, may_jump));
    const bl_exact mass =
        bl_expr_exact(r, bl_piecewise_integral(&posed->namer, &posed->grid, &lack, SOURCE));
    if (!bl_assume_zero(posed, mass)) {
        BL_ABANDON(
            r->arena, BLUES_ERROR_ILL_POSED,
            "a rate is zero at an end, so N must be a conservation law and the source must "
            "have the mass that it needs, but they differ by %.6Lg; correct the mass, or use "
            "blues_model_solve",
            bl_exact_estimate(r, mass).value);
    }
}

bl_piecewise *bl_start_two_sided(bl_scheme *scheme, bl_scheme *plain, const bl_line_ends *ends) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    const int split = scheme->regions[BL_RIGHT].first;
    plain->regions->last = posed->grid.count - 1;
    bl_piecewise completed = *posed->source;
    completed.masses[split] = bl_expr_add(r, completed.masses[split], bl_missing_mass(plain, ends));
    bl_piecewise *w = bl_next_order(plain, &completed, NULL);
    const bl_piecewise *u = bl_add_states(plain, w);
    for (int piece = 0; piece < split; piece++) {
        w->pieces[piece] = bl_expr_sub(r, u->pieces[piece], bl_expr_of(r, *ends->states[BL_LEFT]));
    }
    if (scheme->is_conserved) {
        require_conserved_mass(scheme, u, bl_edges_with_mass(posed, &completed));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        scheme->stiffness[side] = choose_stiffness(scheme, u, side);
    }
    return w;
}
