// Joining the two half-lines by adding their kept modes.
#include "method/two_sided/steps.h"

#include "function/builder/builder.h"

#include <stdlib.h>

// A row for each derivative at the split, and one for the pin.
enum { MAX_ROWS = BL_MAX_ORDER + 1, MAX_MODES = 2 * BL_MAX_ORDER };

// A pivot that cancels to this share of its parts is 0.
static const double SINGULAR = 1e-13;

// A join that holds to this share of its parts needs no mode: one would only clutter the formula.
static const double ROUNDING = 1e-27;

// The unknowns are the values and derivatives of the kept modes at the split, the left side's
// first. The column after them is the right side.
typedef struct {
    int unknowns;
    bl_dd rows[MAX_ROWS][MAX_MODES + 1];
} join_system;

static bl_side pin_side(const bl_half *halves, const bl_join_conditions *conditions) {
    return conditions->pin_z < halves[BL_LEFT].split ? BL_LEFT : BL_RIGHT;
}

// The sum of kept modes that has the given value and derivatives at the split.
static blues_status_t kept_modes(const bl_half *half, const bl_dd *jet, bl_terms *out) {
    return bl_terms_solve(&half->kept, 0, NULL, half->split, half->end->z, jet, out);
}

static blues_status_t fill_column(const bl_half *half, int derivative, const double *pin_z,
                                  int column, join_system *system) {
    const int order = half->n->order;
    bl_dd jet[BL_MAX_ORDER] = {0};
    jet[derivative] = bl_dd_of(1);
    bl_terms mode = {0};
    const blues_status_t status = kept_modes(half, jet, &mode);
    if (status == BLUES_OK) {
        bl_dd computed[BL_MAX_ORDER];
        bl_terms_jet(mode.count, mode.items, half->split, order - 1, computed);
        for (int j = 0; j < order; j++) {
            const bl_dd entry = j < half->kept.order ? jet[j] : computed[j];
            system->rows[j][column] = bl_dd_scale(entry, bl_half_direction(half));
        }
        if (pin_z != NULL) {
            bl_terms_jet(mode.count, mode.items, *pin_z, 0, &system->rows[order][column]);
        }
    }
    free(mode.items);
    return status;
}

static void fill_right_side(const bl_half *halves, const bl_join_conditions *conditions,
                            blues_function_t *const *w, join_system *system) {
    const int order = halves->n->order;
    bl_dd jets[2][BL_MAX_ORDER];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_jet_beside(w[side], halves->split, side, order - 1, jets[side]);
        jets[side][0] = bl_dd_add(jets[side][0], bl_dd_of(halves[side].end->state));
    }
    for (int j = 0; j < order; j++) {
        const bl_dd wanted = j == order - 1 ? conditions->jump : bl_dd_of(0);
        const bl_dd gap = bl_dd_add(wanted, bl_dd_sub(jets[BL_LEFT][j], jets[BL_RIGHT][j]));
        const bool holds = fabs(gap.hi) <= ROUNDING * fabs(jets[BL_LEFT][j].hi);
        system->rows[j][system->unknowns] = holds ? bl_dd_of(0) : gap;
    }
    if (conditions->has_pin) {
        const bl_side side = pin_side(halves, conditions);
        bl_dd value = bl_dd_of(0);
        bl_jet_beside(w[side], conditions->pin_z, BL_RIGHT, 0, &value);
        system->rows[order][system->unknowns] =
            bl_dd_sub(bl_dd_two_sum(conditions->pin_value, -halves[side].end->state), value);
    }
}

static blues_status_t fill(const bl_half *halves, const bl_join_conditions *conditions,
                           blues_function_t *const *w, join_system *system) {
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bool is_pinned = conditions->has_pin && pin_side(halves, conditions) == side;
        for (int j = 0; j < halves[side].kept.order; j++) {
            BL_TRY(fill_column(&halves[side], j, is_pinned ? &conditions->pin_z : NULL,
                               system->unknowns++, system));
        }
    }
    fill_right_side(halves, conditions, w, system);
    return BLUES_OK;
}

// Removes column `pivot` from `row` with a multiple of `pivot_row`.
static void eliminate(const bl_dd *pivot_row, int pivot, int unknowns, bl_dd *row) {
    const bl_dd factor = bl_dd_div(row[pivot], pivot_row[pivot]);
    for (int j = 0; j <= unknowns; j++) {
        const bl_dd rest = bl_dd_sub(row[j], bl_dd_mul(factor, pivot_row[j]));
        const double noise = (j < unknowns ? SINGULAR : ROUNDING) * fabs(row[j].hi);
        row[j] = fabs(rest.hi) <= noise ? bl_dd_of(0) : rest;
    }
}

// Gauss-Jordan elimination, in double-double numbers as the closed forms are. It leaves out row
// `free_row`, which ends up holding what the solution lacks there.
static bool solve(join_system *system, int row_count, int free_row, bl_dd *solution) {
    const int n = system->unknowns;
    int pivots[MAX_ROWS] = {0};
    for (int i = 0; i < row_count && n > 0; i++) {
        const bl_dd *row = system->rows[i];
        for (int j = 1; j < n; j++) {
            pivots[i] = fabs(row[j].hi) > fabs(row[pivots[i]].hi) ? j : pivots[i];
        }
        if (i != free_row && row[pivots[i]].hi == 0) {
            return false;
        }
        for (int other = 0; other < row_count && i != free_row; other++) {
            if (other != i) {
                eliminate(row, pivots[i], n, system->rows[other]);
            }
        }
    }
    for (int i = 0; i < row_count; i++) {
        if (i != free_row) {
            solution[pivots[i]] = bl_dd_div(system->rows[i][n], system->rows[i][pivots[i]]);
        }
    }
    return true;
}

static blues_status_t add_modes(const bl_half *half, const bl_dd *jet, blues_function_t **w) {
    bl_terms terms = {0};
    bl_builder builder;
    bl_builder_start(&builder, fmin(half->split, half->end->z));
    bl_builder_note(&builder, kept_modes(half, jet, &terms));
    bl_builder_add_terms(&builder, fmax(half->split, half->end->z), terms.count, terms.items);
    free(terms.items);
    blues_function_t *modes = NULL;
    BL_TRY(bl_builder_finish(&builder, 0, &modes));
    blues_function_t *sum = NULL;
    const blues_status_t status =
        bl_function_combine(bl_dd_of(1), *w, bl_dd_of(1), modes, bl_dd_of(0), &sum);
    blues_function_free(modes);
    BL_TRY(status);
    blues_function_free(*w);
    *w = sum;
    return BLUES_OK;
}

blues_status_t bl_join(const bl_half *halves, const bl_join_conditions *conditions,
                       blues_function_t **w, double *kink) {
    const int order = halves->n->order;
    const int row_count = order + conditions->has_pin;
    join_system system = {0};
    BL_TRY(fill(halves, conditions, w, &system));
    const int free_row = system.unknowns == row_count - 1 ? order - 1 : -1;
    bl_dd solution[MAX_MODES] = {0};
    if ((free_row < 0 && system.unknowns != row_count) ||
        !solve(&system, row_count, free_row, solution)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "under this closure the two-sided step is undefined: the %d modes on the "
                       "left and %d on the right cannot meet the %d conditions of the join at z = "
                       "%g%s; try another closure, or use blues_solve",
                       halves[BL_LEFT].kept.order, halves[BL_RIGHT].kept.order, row_count,
                       halves->split, conditions->has_pin ? " and the pin" : "");
    }
    *kink = free_row < 0 ? 0 : -system.rows[free_row][system.unknowns].hi;
    const bl_dd *jet = solution;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (halves[side].kept.order > 0) {
            BL_TRY(add_modes(&halves[side], jet, &w[side]));
        }
        jet += halves[side].kept.order;
    }
    return BLUES_OK;
}
