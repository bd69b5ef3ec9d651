// Meeting the conditions, and joining the two sides, by adding free modes.
#include "formula/method/scheme.h"

// A longer right side is named before it is shared out among the modes.
enum { LONGEST_UNNAMED = 3 };

typedef struct {
    const bl_region *region;
    const bl_exact_mode *mode;
} free_mode;

// The values of a condition at u; with its constant unless u is only a change.
static bl_expr condition_at(const bl_posed *posed, bl_expr condition, const bl_piecewise *u,
                            bool is_change) {
    bl_ring *r = posed->ring;
    bl_expr sum = bl_expr_of(r, is_change ? r->zero : bl_expr_coefficient(r, condition, 0));
    for (int i = 0; i < condition.count; i++) {
        const int atom = condition.items[i].atoms[0];
        if (atom != 0) {
            const bl_point_value *p = &posed->points.items[atom - BL_ATOM_POINT];
            const int piece = bl_grid_find(r, &posed->grid, p->place);
            const bl_expr value =
                bl_piecewise_at(r, &posed->grid, &u[p->unknown], piece, p->order, p->place);
            sum = bl_expr_add(r, sum, bl_expr_scale(r, value, condition.items[i].factor));
        }
    }
    return sum;
}

// All that must be 0: the breaks at the split, and then the conditions.
static bl_exprs mismatches(const bl_scheme *scheme, const bl_piecewise *u, bl_expr jump,
                           bool is_change) {
    const bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    bl_exprs list = {0};
    const int top = posed->total_order - 1;
    for (int d = 0; scheme->region_count == 2 && d <= top - scheme->is_conserved; d++) {
        const bl_expr found = bl_piecewise_jump(r, &posed->grid, u, scheme->regions[1].first, d);
        BL_APPEND(r->arena, list, d == top ? bl_expr_sub(r, found, jump) : found);
    }
    for (int i = 0; scheme->meets_conditions && i < posed->conditions.count; i++) {
        BL_APPEND(r->arena, list, condition_at(posed, posed->conditions.items[i], u, is_change));
    }
    return list;
}

static void add_free_mode(const bl_scheme *scheme, free_mode free, bl_expr amount,
                          bl_piecewise *w) {
    bl_add_mode(scheme->posed, free.mode, amount, scheme->origin, free.region->first,
                free.region->last, w);
}

// Takes the mismatches to the amounts of the free modes that remove them.
static const bl_exact *remedy(const bl_scheme *scheme, int count, const free_mode *modes,
                              int rows) {
    bl_ring *r = scheme->posed->ring;
    bl_exact *matrix = bl_zero_matrix(r, rows, count);
    for (int m = 0; m < count; m++) {
        bl_piecewise *w = bl_piecewise_new(r, scheme->posed->size);
        add_free_mode(scheme, modes[m], bl_expr_of(r, bl_exact_neg(r, r->one)), w);
        const bl_exprs column = mismatches(scheme, w, (bl_expr){0}, true);
        for (int i = 0; i < rows; i++) {
            matrix[i * count + m] = bl_expr_exact(r, column.items[i]);
        }
    }
    const bl_exact *inverse = rows == count ? bl_invert(r, count, matrix, NULL) : NULL;
    if (inverse == NULL) {
        BL_ABANDON(r->arena, BLUES_ERROR_ILL_POSED,
                   "the %d free modes of L cannot meet the %d conditions%s; %s, or use "
                   "blues_model_solve",
                   count, rows, scheme->region_count == 2 ? ", with those of the join" : "",
                   rows > count   ? "remove one"
                   : rows < count ? "add one"
                                  : "change one");
    }
    return inverse;
}

void bl_join_regions(const bl_scheme *scheme, bl_expr jump, bl_piecewise *w) {
    bl_posed *posed = scheme->posed;
    bl_ring *r = posed->ring;
    struct {
        free_mode *items;
        int count;
    } modes = {0};
    for (int i = 0; i < scheme->region_count * posed->total_order; i++) {
        const bl_region *region = &scheme->regions[i / posed->total_order];
        if (region->is_free[i % posed->total_order]) {
            BL_APPEND(r->arena, modes, {region, &region->linear->modes[i % posed->total_order]});
        }
    }
    const bl_exprs lack = mismatches(scheme, bl_add_states(scheme, w), jump, false);
    for (int i = 0; i < lack.count; i++) {
        if (lack.items[i].count > LONGEST_UNNAMED) {
            lack.items[i] = bl_name_constant(&posed->namer, lack.items[i]);
        }
    }
    const bl_exact *inverse = remedy(scheme, modes.count, modes.items, lack.count);
    const bl_expr *amounts = bl_transform(r, modes.count, inverse, lack.items);
    for (int m = 0; m < modes.count; m++) {
        add_free_mode(scheme, modes.items[m], bl_name_constant(&posed->namer, amounts[m]), w);
    }
}
