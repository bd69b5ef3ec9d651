// From one order to the next.
#include "formula/method/scheme.h"

// The split belongs to neither side. As in numbers, the larger leading coefficient is used there.
static bl_exact jump_for_unit_mass(const bl_scheme *scheme) {
    bl_ring *r = scheme->posed->ring;
    bl_exact jumps[2];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        jumps[side] =
            bl_exact_div(r, *scheme->regions[side].linear->jumps, scheme->stiffness[side]);
    }
    const bl_exact ratio = bl_exact_div(r, jumps[BL_LEFT], jumps[BL_RIGHT]);
    return jumps[bl_exact_compare(r, bl_exact_mul(r, ratio, ratio), r->one) > 0];
}

static bl_expr jump_at_split(const bl_scheme *scheme, const bl_piecewise *source,
                             const bl_piecewise *w) {
    bl_ring *r = scheme->posed->ring;
    const int split = scheme->regions[1].first;
    bl_expr jump = {0};
    if (scheme->region_count == 1 || source->masses[split].count == 0) {
        return jump;
    }
    const bl_expr *mass = bl_masses_of_n(scheme->posed, bl_add_states(scheme, w), split, &jump);
    const bl_expr lack = bl_expr_sub(r, source->masses[split], *mass);
    return lack.count == 0
               ? jump
               : bl_expr_add(r, jump, bl_expr_scale(r, lack, jump_for_unit_mass(scheme)));
}

// With s L for L, the step goes 1 / s of the way.
static void shorten_step(const bl_scheme *scheme, bl_side side, const bl_piecewise *w,
                         bl_piecewise *next) {
    bl_ring *r = scheme->posed->ring;
    const bl_expr share = bl_name_constant(
        &scheme->posed->namer, bl_expr_of(r, bl_exact_div(r, r->one, scheme->stiffness[side])));
    for (int piece = scheme->regions[side].first; piece <= scheme->regions[side].last; piece++) {
        const bl_expr step = bl_expr_sub(r, next->pieces[piece], w->pieces[piece]);
        const bl_expr shorter = bl_expr_add(r, w->pieces[piece], bl_expr_mul(r, share, step));
        next->pieces[piece] = bl_name_coefficients(&scheme->posed->namer, shorter);
    }
}

// For one equation on the line, order 0 is the paper's state + B * source. So of the residual at
// the state it keeps only the constant that balances the source's own.
static void keep_far_constant(const bl_posed *posed, bl_piecewise *residual) {
    const bl_expr far = residual->pieces[posed->grid.count - 1];
    bl_expr constant = {0};
    for (int i = 0; i < far.count; i++) {
        if (!bl_addend_varies(&far.items[i])) {
            bl_expr_push(posed->ring, &constant, far.items[i]);
        }
    }
    for (int piece = 0; piece < posed->grid.count; piece++) {
        residual->pieces[piece] = constant;
    }
}

bl_piecewise *bl_next_order(const bl_scheme *scheme, const bl_piecewise *source,
                            const bl_piecewise *w) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    const bool is_convolution = w == NULL && posed->size == 1 && bl_grid_is_line(&posed->grid);
    w = w != NULL ? w : bl_piecewise_new(r, posed->size);
    // [invert]: the resource is the source plus the residual.
    bl_piecewise *resource = bl_apply_r(scheme, w, bl_edges_with_mass(posed, source));
    if (is_convolution) {
        keep_far_constant(posed, resource);
    }
    for (int i = 0; i < posed->size; i++) {
        resource[i] = bl_piecewise_combine(r, &posed->grid, &resource[i], r->one, &source[i]);
    }
    bl_piecewise *next = bl_piecewise_new(r, posed->size);
    for (int side = 0; side < scheme->region_count; side++) {
        bl_respond(posed, &scheme->regions[side], resource, next);
        if (scheme->region_count == 2 && !bl_exact_equal(r, scheme->stiffness[side], r->one)) {
            shorten_step(scheme, (bl_side)side, w, next);
        }
    }
    bl_join_regions(scheme, jump_at_split(scheme, source, w), next);
    for (int i = 0; i < posed->size * posed->grid.count; i++) {
        bl_expr *piece = &next[i % posed->size].pieces[i / posed->size];
        *piece = bl_name_coefficients(&posed->namer, *piece);
    }
    return next;
}
