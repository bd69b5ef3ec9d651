// Linear conservation laws. Where they hold the states of rest form a family, as for a reaction,
// and the initial values choose among them.
#include "formula/pose/posed.h"

// The unknown j if the addend is a constant times its first derivative, and otherwise -1.
static int rate_of_change(const bl_addend *a) {
    const int jet = a->atoms[0] - BL_ATOM_JET;
    const bool is_rate =
        bl_addend_is_plain(a) && bl_addend_degree(a) == 1 && bl_jet_order(jet) == 1;
    return is_rate ? bl_jet_owner(jet) : -1;
}

// The conditions are a linear system for the values and lower derivatives at one place.
bool bl_initial_values(const bl_posed *posed, bl_exact *values) {
    bl_ring *r = posed->ring;
    const int n = posed->total_order;
    if (bl_grid_is_line(&posed->grid)) {
        return false;
    }
    int firsts[BL_MAX_COMPONENTS + 1] = {0};
    for (int j = 0; j < posed->size; j++) {
        firsts[j + 1] = firsts[j] + posed->orders[j];
    }
    const bl_point_value *first = NULL;
    bl_exact *system = bl_zero_matrix(r, posed->conditions.count, n + 1);
    for (int i = 0; i < posed->conditions.count; i++) {
        const bl_expr condition = posed->conditions.items[i];
        for (const bl_addend *a = condition.items; a < condition.items + condition.count; a++) {
            const bl_point_value *p =
                *a->atoms == 0 ? NULL : &posed->points.items[*a->atoms - BL_ATOM_POINT];
            first = first != NULL ? first : p;
            if (p != NULL && (p->order >= posed->orders[p->unknown] ||
                              !bl_exact_equal(r, p->place, first->place))) {
                return false;
            }
            bl_exact *entry =
                &system[i * (n + 1) + (p == NULL ? n : firsts[p->unknown] + p->order)];
            *entry = bl_exact_add(r, *entry, a->factor);
        }
    }
    int *pivots = bl_take(r->arena, n + 1, sizeof *pivots);
    if (bl_row_reduce(r, posed->conditions.count, n + 1, system, pivots) != n ||
        pivots[n - 1] != n - 1) {
        return false;
    }
    for (int j = 0; j < posed->size; j++) {
        values[j] = bl_exact_neg(r, system[firsts[j] * (n + 1) + n]);
    }
    return true;
}

// The column for an addend that is not a rate of change.
static int column_of(bl_ring *r, bl_expr *kinds, bl_addend a) {
    for (int k = 0; k < kinds->count; k++) {
        if (bl_addend_compare(&kinds->items[k], &a) == 0) {
            return k;
        }
    }
    bl_expr_push(r, kinds, a);
    return kinds->count - 1;
}

// Each equation is a row, with the rates of change in the last columns. After elimination, a row
// that starts there says that a sum of unknowns does not change.
bl_exprs bl_invariants(bl_posed *posed, const bl_exact *state) {
    bl_ring *r = posed->ring;
    const int size = posed->size;
    bl_exprs laws = {0};
    bl_exact *initial = bl_zero_matrix(r, size, 1);
    if (posed->total_order != size || posed->grid.count > 1 || !bl_initial_values(posed, initial)) {
        return laws;
    }
    bl_expr *equations = bl_take(r->arena, size, sizeof *equations);
    int others = 0;
    for (int i = 0; i < size; i++) {
        equations[i] = bl_expr_sub(r, posed->n[i].pieces[0], posed->source[i].pieces[0]);
        others += equations[i].count;
    }
    const int columns = others + size;
    bl_exact *matrix = bl_zero_matrix(r, size, columns);
    bl_expr kinds = {0};
    for (int i = 0; i < size; i++) {
        for (const bl_addend *a = equations[i].items; a < equations[i].items + equations[i].count;
             a++) {
            const int j = rate_of_change(a);
            matrix[i * columns + (j >= 0 ? others + j : column_of(r, &kinds, *a))] = a->factor;
        }
    }
    int *pivots = bl_take(r->arena, size, sizeof *pivots);
    for (int i = bl_row_reduce(r, size, columns, matrix, pivots) - 1; i >= 0 && pivots[i] >= others;
         i--) {
        bl_exact law = r->zero;
        for (int j = 0; j < size; j++) {
            const bl_exact change = bl_exact_sub(r, state[j], initial[j]);
            law = bl_exact_add(r, law, bl_exact_mul(r, matrix[i * columns + others + j], change));
        }
        BL_APPEND(r->arena, laws, bl_expr_of(r, law));
    }
    return laws;
}
