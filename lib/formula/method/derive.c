#include "formula/method/derive.h"

#include "formula/method/scheme.h"

// An order as u = state + w, by one scheme, with the edges where it may have a kink.
typedef struct {
    bl_scheme plain;
    bl_scheme used;
    bl_piecewise *w;
    bool *may_jump;
} approximation;

static void require_mass(const bl_scheme *plain, const bl_line_ends *ends) {
    bl_posed *posed = plain->posed;
    bl_ring *r = posed->ring;
    const bl_exact missing = bl_expr_exact(r, bl_missing_mass(plain, ends));
    if (!bl_assume_zero(posed, missing)) {
        BL_ABANDON(
            r->arena, BLUES_ERROR_ARGUMENT,
            "B * source has both end states only if the source's mass is larger by %s, which "
            "is %.15Lg; normalise the source, or ask for a two-sided order of 1 or more",
            bl_exact_text(r, missing), bl_exact_estimate(r, missing).value);
    }
}

static bool is_two_sided(bl_posed *posed, const bl_line_ends *ends, const bl_request *request) {
    const bool is_line = bl_grid_is_line(&posed->grid);
    if (request->scheme == BLUES_SCHEME_TWO_SIDED && (!is_line || posed->size > 1)) {
        BL_ABANDON(posed->ring->arena, BLUES_ERROR_UNSUPPORTED,
                   "the two-sided scheme is for one equation on the whole line; use "
                   "BLUES_SCHEME_AUTOMATIC");
    }
    if (!is_line || request->order == 0) {
        return false;
    }
    const bool is_automatic = request->scheme == BLUES_SCHEME_AUTOMATIC && posed->size == 1;
    if (is_automatic ? !bl_plain_suffices(posed, ends)
                     : request->scheme == BLUES_SCHEME_TWO_SIDED) {
        return true;
    }
    if (posed->conditions.count > 0) {
        BL_ABANDON(posed->ring->arena, BLUES_ERROR_ILL_POSED,
                   "the plain scheme has no free mode with which to meet a condition at an inner "
                   "point; remove it, or use blues_model_solve");
    }
    return false;
}

// A vanishing denominator in order 0 is in every order, and leaves the model itself no formula.
// Those of later orders are accidents of the values, which the formula only reports.
static void require_defined(const bl_posed *posed, const bl_piecewise *w) {
    for (int i = 0; i < posed->size * posed->grid.count; i++) {
        const bl_expr piece = w[i % posed->size].pieces[i / posed->size];
        for (int a = 0; a < piece.count; a++) {
            bl_require_defined(posed->ring, piece.items[a].factor);
        }
    }
}

static void name_coefficients(bl_posed *posed, int count, bl_piecewise *f) {
    for (int i = 0; i < count * posed->grid.count; i++) {
        bl_expr *piece = &f[i % count].pieces[i / count];
        bl_expr *mass = &f[i % count].masses[i / count];
        *piece = bl_name_coefficients(&posed->namer, *piece);
        *mass = bl_name_constant(&posed->namer, *mass);
    }
}

static approximation approximate(bl_posed *posed, const bl_request *request) {
    bl_line_ends ends = {0};
    approximation a = {.plain = bl_plain_scheme(posed, &ends)};
    if (is_two_sided(posed, &ends, request)) {
        a.used = bl_two_sided_scheme(posed, &ends, a.plain.regions->linear);
        a.w = bl_start_two_sided(&a.used, &a.plain, &ends);
    } else {
        // A resource may have any mass.
        if (request->what != BL_DERIVE_EXACT_SOURCE) {
            require_mass(&a.plain, &ends);
        }
        a.used = a.plain;
        a.w = bl_next_order(&a.used, posed->source, NULL);
    }
    require_defined(posed, a.w);
    posed->namer.is_on = request->is_named;
    name_coefficients(posed, posed->size, a.w);
    bl_forecast forecast = bl_forecast_start(posed->ring->arena);
    for (int order = 1; order <= request->order; order++) {
        a.w = bl_next_order(&a.used, posed->source, a.w);
        if (order < request->order) {
            bl_require_next_step(posed->ring->arena, &forecast);
        }
    }
    a.may_jump = bl_edges_with_mass(posed, posed->source);
    a.may_jump[a.used.regions[1].first] |= a.used.is_conserved;
    return a;
}

// [residual], with the kernel's L whatever the scheme.
static bl_piecewise *residual_of(const approximation *a) {
    bl_posed *posed = a->plain.posed;
    bl_ring *r = posed->ring;
    bl_piecewise *w = bl_add_states(&a->used, a->w);
    for (int i = 0; i < posed->size * posed->grid.count; i++) {
        bl_expr *piece = &w[i % posed->size].pieces[i / posed->size];
        *piece = bl_expr_sub(r, *piece, bl_expr_of(r, a->plain.regions->state[i % posed->size]));
    }
    return bl_apply_r(&a->plain, w, a->may_jump);
}

// The response of each unknown to a unit mass at 0, in each equation in turn.
static bl_piecewise *green_function(bl_posed *posed, bl_region region) {
    bl_ring *r = posed->ring;
    const int origin = bl_grid_cut(r, &posed->grid, r->zero);
    region.last = posed->grid.count - 1;
    bl_piecewise *green = bl_piecewise_new(r, posed->size * posed->size);
    for (int i = 0; i < posed->size; i++) {
        bl_piecewise *delta = bl_piecewise_new(r, posed->size);
        delta[i].masses[origin] = bl_expr_of(r, r->one);
        bl_piecewise *column = green + (ptrdiff_t)i * posed->size;
        bl_respond(posed, &region, delta, column);
        require_defined(posed, column);
    }
    return green;
}

// [NB]: N B - delta.
static bl_piecewise *defect(bl_posed *posed, const char *text) {
    bl_ring *r = posed->ring;
    if (posed->size > 1 || !bl_grid_is_line(&posed->grid)) {
        BL_ABANDON(
            r->arena, BLUES_ERROR_UNSUPPORTED,
            "the defect is for one equation on the whole line; ask for the residual instead");
    }
    bl_posed_cut(posed, r->zero);
    bl_piecewise b;
    if (text != NULL) {
        b = bl_posed_parse(posed, text, "the kernel");
    } else {
        const bl_scheme plain = bl_plain_scheme(posed, &(bl_line_ends){0});
        b = *bl_add_states(&plain, green_function(posed, *plain.regions));
    }
    bool may_jump[BL_MAX_FORMULA_PIECES] = {false};
    for (int edge = 1; edge < posed->grid.count; edge++) {
        may_jump[edge] = true;
        for (int d = 0; d < posed->total_order - 1; d++) {
            if (bl_piecewise_jump(r, &posed->grid, &b, edge, d).count > 0) {
                BL_ABANDON(r->arena, BLUES_ERROR_ARGUMENT,
                           "derivative %d of the kernel jumps at %s, so N B holds a derivative of "
                           "delta; give a kernel that only jumps from derivative %d on",
                           d, bl_exact_text(r, posed->grid.edges[edge]), posed->total_order - 1);
            }
        }
    }
    bl_piecewise *n = bl_apply_n(posed, &b, may_jump);
    bl_expr *mass = &n->masses[bl_grid_cut(r, &posed->grid, r->zero)];
    *mass = bl_expr_sub(r, *mass, bl_expr_of(r, r->one));
    return n;
}

static bl_piecewise *functions_for(bl_posed *posed, const bl_request *request) {
    if (request->what == BL_DERIVE_DEFECT) {
        return defect(posed, request->kernel);
    }
    if (request->what == BL_DERIVE_KERNEL) {
        const bl_scheme plain = bl_plain_scheme(posed, &(bl_line_ends){0});
        const bl_exact zero = posed->ring->zero;
        posed->grid = (bl_grid){1, {true, true}, {zero, zero}};
        return green_function(posed, *plain.regions);
    }
    const approximation a = approximate(posed, request);
    if (request->what == BL_DERIVE_APPROXIMATION || request->what == BL_DERIVE_EXACT_SOURCE) {
        bl_piecewise *u = bl_add_states(&a.used, a.w);
        // [GreenNL]: phi - R (B * phi) is N (B * phi).
        return request->what == BL_DERIVE_APPROXIMATION ? u : bl_apply_n(posed, u, a.may_jump);
    }
    bl_piecewise *f = residual_of(&a);
    name_coefficients(posed, posed->size, f);
    for (int i = 0; request->what == BL_DERIVE_RESIDUAL_INTEGRAL && i < posed->size; i++) {
        // [residualF]
        const bl_expr whole =
            bl_piecewise_integral(&posed->namer, &posed->grid, &f[i], "the residual");
        f[i] = (bl_piecewise){.pieces = {whole}};
    }
    return f;
}

static const char *name_of(const bl_posed *posed, bl_derivation what, int i) {
    static const char *const stems[] = {"",       "B",     "residual", "residual_integral",
                                        "source", "defect"};
    bl_arena *arena = posed->ring->arena;
    const char *unknown = bl_posed_name(posed, BL_SYMBOL_UNKNOWN, i % posed->size);
    if (what == BL_DERIVE_APPROXIMATION || posed->size == 1) {
        return bl_keep_text(arena, "%s", what == BL_DERIVE_APPROXIMATION ? unknown : stems[what]);
    }
    return what == BL_DERIVE_KERNEL ? bl_keep_text(arena, "B_%s_%d", unknown, i / posed->size + 1)
                                    : bl_keep_text(arena, "%s_%d", stems[what], i + 1);
}

static const char *typeset_name_of(const bl_posed *posed, bl_derivation what, int i) {
    static const char *const stems[] = {[BL_DERIVE_RESIDUAL] = "\\mathcal{R}",
                                        [BL_DERIVE_RESIDUAL_INTEGRAL] = "\\hat{\\mathcal{R}}",
                                        [BL_DERIVE_EXACT_SOURCE] = "\\psi",
                                        [BL_DERIVE_DEFECT] = "(\\mathcal{N}B - \\delta)"};
    return stems[what] == NULL ? NULL
           : posed->size == 1  ? bl_keep_text(posed->ring->arena, "%s", stems[what])
                               : bl_keep_text(posed->ring->arena, "%s_{%d}", stems[what], i + 1);
}

bl_derived bl_derive(bl_posed *posed, const bl_request *request) {
    bl_derived derived = {.count = request->what == BL_DERIVE_KERNEL ? posed->size * posed->size
                                                                     : posed->size,
                          .functions = functions_for(posed, request),
                          .is_constant = request->what == BL_DERIVE_RESIDUAL_INTEGRAL};
    derived.names = bl_take(posed->ring->arena, derived.count, sizeof(const char *));
    derived.typeset_names = bl_take(posed->ring->arena, derived.count, sizeof(const char *));
    for (int i = 0; i < derived.count; i++) {
        derived.typeset_names[i] = typeset_name_of(posed, request->what, i);
        derived.names[i] = name_of(posed, request->what, i);
    }
    return derived;
}
