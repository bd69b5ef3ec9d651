// N u and the residual R u = L u - N u, with the point masses that the kinks of u give them.
#include "formula/method/scheme.h"

bl_piecewise *bl_add_states(const bl_scheme *scheme, const bl_piecewise *w) {
    const bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    bl_piecewise *u = bl_piecewise_new(r, posed->size);
    for (int piece = 0; piece < posed->grid.count; piece++) {
        for (int j = 0; j < posed->size; j++) {
            const bl_expr state = bl_expr_of(r, bl_region_at(scheme, piece)->state[j]);
            u[j].pieces[piece] = bl_expr_add(r, state, w[j].pieces[piece]);
        }
    }
    return u;
}

bool *bl_edges_with_mass(const bl_posed *posed, const bl_piecewise *source) {
    bool *has_mass = bl_take(posed->ring->arena, posed->grid.count, sizeof *has_mass);
    for (int i = 0; i < posed->size * posed->grid.count; i++) {
        has_mass[i / posed->size] |= source[i % posed->size].masses[i / posed->size].count > 0;
    }
    return has_mass;
}

// The terms with a highest derivative, which are those that a kink gives a mass.
static bl_expr highest_terms(const bl_posed *posed, bl_expr n, const bl_expr *jets) {
    bl_expr terms = {0};
    for (int i = 0; i < n.count; i++) {
        int deltas = 0;
        for (const int *atom = n.items[i].atoms; *atom != 0; atom++) {
            const int jet = *atom - BL_ATOM_JET;
            deltas += bl_jet_order(jet) == posed->orders[bl_jet_owner(jet)] && jets[jet].count > 0;
        }
        if (deltas > 1) {
            BL_ABANDON(posed->ring->arena, BLUES_ERROR_ILL_POSED,
                       "N is not linear in the highest derivative, so it would multiply one point "
                       "mass by another; use a source without deltas");
        }
        if (deltas == 1) {
            bl_expr_push(posed->ring, &terms, n.items[i]);
        }
    }
    return terms;
}

// The mass is the integral of N across the kink, which x crosses from 0 to 1.
bl_expr *bl_masses_of_n(bl_posed *posed, const bl_piecewise *u, int edge, bl_expr *jumps) {
    bl_ring *r = posed->ring;
    const bl_grid *grid = &posed->grid;
    bl_expr *jets = bl_take(r->arena, bl_jet_index(posed->size, 0), sizeof *jets);
    for (int j = 0; j < posed->size; j++) {
        bl_expr *jet = jets + bl_jet_index(j, 0);
        const int top = posed->orders[j];
        for (int d = 0; d < top; d++) {
            const bl_expr before = bl_piecewise_at(r, grid, &u[j], edge - 1, d, grid->edges[edge]);
            jet[d] = bl_name_constant(&posed->namer, before);
        }
        jumps[j] =
            bl_name_constant(&posed->namer, bl_piecewise_jump(r, grid, &u[j], edge, top - 1));
        jet[top] = jumps[j];
        const bl_expr ramp = bl_expr_mul(r, jumps[j], bl_expr_line(r, r->zero, r->one));
        jet[top - 1] = bl_expr_add(r, jet[top - 1], ramp);
    }
    bl_namer unnamed = {.ring = r};
    bl_expr *masses = bl_take(r->arena, posed->size, sizeof *masses);
    for (int i = 0; i < posed->size; i++) {
        const bl_expr n =
            highest_terms(posed, bl_expr_at(r, posed->n[i].pieces[edge], r->zero), jets);
        const bl_expr across = bl_expr_substitute(&unnamed, n, jets);
        masses[i] = bl_expr_at(r, bl_expr_antiderivative(&unnamed, across), r->one);
    }
    return masses;
}

static const bl_expr *jets_on(const bl_posed *posed, const bl_piecewise *f, int piece) {
    bl_expr *functions = bl_take(posed->ring->arena, posed->size, sizeof *functions);
    for (int j = 0; j < posed->size; j++) {
        functions[j] = f[j].pieces[piece];
    }
    return bl_expr_jets(posed->ring, posed->size, posed->orders, functions);
}

bl_piecewise *bl_apply_n(bl_posed *posed, const bl_piecewise *u, const bool *may_jump) {
    bl_piecewise *n = bl_piecewise_new(posed->ring, posed->size);
    bl_expr *jumps = bl_take(posed->ring->arena, posed->size, sizeof *jumps);
    for (int piece = 0; piece < posed->grid.count; piece++) {
        const bl_expr *jets = jets_on(posed, u, piece);
        const bl_expr *masses = may_jump[piece] ? bl_masses_of_n(posed, u, piece, jumps) : NULL;
        for (int i = 0; i < posed->size; i++) {
            n[i].pieces[piece] = bl_expr_substitute(&posed->namer, posed->n[i].pieces[piece], jets);
            n[i].masses[piece] = masses != NULL ? masses[i] : (bl_expr){0};
        }
    }
    return n;
}

static void set_masses_of_r(const bl_scheme *scheme, const bl_piecewise *u, int edge,
                            bl_piecewise *residual) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    bl_expr *jumps = bl_take(r->arena, posed->size, sizeof *jumps);
    const bl_expr *of_n = bl_masses_of_n(posed, u, edge, jumps);
    const bl_exact *leading =
        bl_invert(r, posed->size, bl_region_at(scheme, edge)->linear->jumps, NULL);
    const bl_expr *of_l = bl_transform(r, posed->size, leading, jumps);
    for (int i = 0; i < posed->size; i++) {
        residual[i].masses[edge] = bl_expr_sub(r, of_l[i], of_n[i]);
    }
}

// R is expanded about the state first, so that what cancels does so before w is put in.
bl_piecewise *bl_apply_r(const bl_scheme *scheme, const bl_piecewise *w, const bool *may_jump) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    bl_piecewise *residual = bl_piecewise_new(r, posed->size);
    for (int piece = 0; piece < posed->grid.count; piece++) {
        const bl_region *region = bl_region_at(scheme, piece);
        const bl_expr *jets = jets_on(posed, w, piece);
        for (int i = 0; i < posed->size; i++) {
            const bl_expr polynomial =
                bl_expr_sub(r, bl_linear_row(posed, region->linear, i),
                            bl_expr_about(posed, posed->n[i].pieces[piece], region->state));
            residual[i].pieces[piece] = bl_expr_substitute(&posed->namer, polynomial, jets);
        }
        if (may_jump[piece] && piece > region->first) {
            set_masses_of_r(scheme, bl_add_states(scheme, w), piece, residual);
        }
    }
    return residual;
}
