// The end states, exactly. Which state of rest the solution settles to is decided in numbers, by
// the same call as for blues_model_iterate.
#include "formula/pose/posed.h"

#include "model/iterate.h"

#include <math.h>

// As shares of their terms: what a numeric state of rest leaves of the equations, and how far L
// there may be from L at the exact state.
static const long double AT_REST = 1e-10L;
static const long double SAME_STATE = 1e-5L;

bl_expr bl_expr_about(const bl_posed *posed, bl_expr n, const bl_exact *state) {
    bl_ring *r = posed->ring;
    bl_expr *jets = bl_take(r->arena, bl_jet_index(posed->size, 0), sizeof *jets);
    for (int j = 0; j < posed->size; j++) {
        for (int d = 0; d <= posed->orders[j]; d++) {
            const int jet = bl_jet_index(j, d);
            jets[jet] = bl_expr_add(r, bl_expr_atom(r, BL_ATOM_JET + jet),
                                    bl_expr_of(r, d == 0 ? state[j] : r->zero));
        }
    }
    return bl_expr_substitute(&(bl_namer){.ring = r}, n, jets);
}

bl_expr bl_steady_equation(const bl_posed *posed, int equation, bl_side side) {
    bl_ring *r = posed->ring;
    const bl_grid *grid = &posed->grid;
    const int piece = bl_grid_end_piece(grid, side);
    bl_expr all =
        bl_expr_sub(r, posed->n[equation].pieces[piece], posed->source[equation].pieces[piece]);
    if (!grid->is_infinite[side]) {
        const bl_exact width = bl_exact_sub(r, grid->edges[grid->count], grid->edges[0]);
        const bl_expr whole =
            bl_piecewise_integral(&(bl_namer){.ring = r}, grid, &posed->n[equation], "N");
        all = bl_expr_scale(r, whole, bl_exact_div(r, r->one, width));
    }
    bl_expr steady = {0};
    for (int i = 0; i < all.count; i++) {
        if (!bl_addend_varies(&all.items[i])) {
            bl_addend addend = bl_addend_of(bl_expr_exact(r, (bl_expr){&all.items[i], 1}));
            addend.atoms = all.items[i].atoms;
            bl_expr_push(r, &steady, addend);
        }
    }
    return bl_expr_collect(r, steady);
}

// A limit with the state in place of its values. The derivatives of what settles tend to 0.
static bl_exact limit_at(const bl_posed *posed, bl_expr limit, const bl_exact *state) {
    bl_ring *r = posed->ring;
    bl_exact sum = r->zero;
    for (int i = 0; i < limit.count; i++) {
        bl_exact product = limit.items[i].factor;
        for (const int *atom = limit.items[i].atoms; *atom != 0; atom++) {
            const bl_point_value *point = &posed->points.items[*atom - BL_ATOM_POINT];
            product = bl_exact_mul(r, product, point->order == 0 ? state[point->unknown] : r->zero);
        }
        sum = bl_exact_add(r, sum, product);
    }
    return sum;
}

// What is 0 at rest: the limits, and then the constant part of each equation.
static bl_exprs rest_equations(bl_posed *posed, bl_side side, const bl_exact *state) {
    bl_ring *r = posed->ring;
    bl_exprs equations = {0};
    for (int i = 0; i < posed->limits[side].count; i++) {
        BL_APPEND(r->arena, equations,
                  bl_expr_of(r, limit_at(posed, posed->limits[side].items[i], state)));
    }
    for (int i = 0; i < posed->size; i++) {
        const bl_expr lack = bl_expr_about(posed, bl_steady_equation(posed, i, side), state);
        BL_APPEND(r->arena, equations, bl_expr_of(r, bl_expr_coefficient(r, lack, 0)));
    }
    return equations;
}

// Whether each unknown has a limit such as u(inf) = a, so that no numbers are needed.
static bool is_stated(const bl_posed *posed, bl_side side) {
    int stated = 0;
    for (int i = 0; i < posed->limits[side].count; i++) {
        const bl_expr limit = posed->limits[side].items[i];
        const int first = limit.count > 0 && limit.items->atoms[0] == 0;
        if (limit.count == first + 1 && bl_addend_degree(&limit.items[first]) == 1) {
            const bl_point_value *p =
                &posed->points.items[*limit.items[first].atoms - BL_ATOM_POINT];
            stated |= p->order == 0 ? 1 << p->unknown : 0;
        }
    }
    return stated == (1 << posed->size) - 1;
}

static void find_in_numbers(bl_posed *posed, bl_side side) {
    double numbers[BL_MAX_COMPONENTS];
    const blues_status_t status = bl_model_rest_state(posed->model, side, numbers);
    if (status != BLUES_OK) {
        bl_abandon(posed->ring->arena, status);
    }
    double largest = 0;
    for (int j = 0; j < posed->size; j++) {
        largest = fmax(largest, fabs(numbers[j]));
    }
    for (int j = 0; j < posed->size; j++) {
        bl_generator *generator = &posed->ring->generators[posed->rate + 1 + j];
        generator->value = numbers[j];
        generator->size = largest > 1e-9 ? largest : 1;
    }
}

static bool is_near(bl_ring *r, bl_exact a, bl_exact b, long double share) {
    const bl_estimate_at_values p = bl_exact_estimate(r, a);
    const bl_estimate_at_values q = bl_exact_estimate(r, b);
    return fabsl(p.value - q.value) <= share * (p.size + q.size);
}

static bool are_met(bl_ring *r, bl_exprs equations) {
    for (int i = 0; i < equations.count; i++) {
        if (!is_near(r, bl_expr_exact(r, equations.items[i]), r->zero, AT_REST)) {
            return false;
        }
    }
    return true;
}

// A family of states leaves some unknowns open. That does no harm unless L differs along it.
static void require_same_l(bl_posed *posed, bl_side side, const bl_exact *numeric,
                           const bl_exact *exact) {
    bl_ring *r = posed->ring;
    for (int i = 0; i < posed->size; i++) {
        const bl_expr n = bl_expr_about(posed, bl_steady_equation(posed, i, side), numeric);
        for (int a = 0; a < n.count; a++) {
            const bl_exact slope = n.items[a].factor;
            if (bl_addend_degree(&n.items[a]) == 1 &&
                !is_near(r, slope,
                         bl_exact_substitute(r, slope, posed->rate + 1, posed->size, exact),
                         SAME_STATE)) {
                BL_ABANDON(
                    r->arena, BLUES_ERROR_NO_CLOSED_FORM,
                    "the solution settles to one of a family of states, and which one has no "
                    "formula; use blues_model_iterate");
            }
        }
    }
}

static void require_rest(bl_posed *posed, bl_side side, const bl_exact *state) {
    bl_ring *r = posed->ring;
    const bl_exprs equations = rest_equations(posed, side, state);
    for (int i = 0; i < equations.count; i++) {
        if (equations.items[i].count > 0) {
            const bool is_limit = i < posed->limits[side].count;
            BL_ABANDON(
                r->arena, BLUES_ERROR_ILL_POSED,
                "at the %s end state, with %s = %s, %s %d leaves %s; a formula needs a state "
                "of rest for all values of the parameters, so correct the limits, or define "
                "one parameter by the others",
                side == BL_LEFT ? "left" : "right", bl_posed_name(posed, BL_SYMBOL_UNKNOWN, 0),
                bl_exact_text(r, state[0]), is_limit ? "limit" : "equation",
                1 + (is_limit ? i : i - posed->limits[side].count),
                bl_exact_text(r, bl_expr_exact(r, equations.items[i])));
        }
    }
}

// The commonest state, which needs no elimination however large the system.
static bool rests_at_zero(bl_posed *posed, bl_side side, const bl_exact *zeros) {
    const bl_exprs equations = rest_equations(posed, side, zeros);
    bool rests = true;
    for (int i = 0; i < equations.count; i++) {
        rests = rests && equations.items[i].count == 0;
    }
    for (int j = 0; j < posed->size; j++) {
        rests = rests && posed->ring->generators[posed->rate + 1 + j].value == 0;
    }
    return rests;
}

static const bl_exact *find_state(bl_posed *posed, bl_side side, const bl_exact *unknown) {
    bl_ring *r = posed->ring;
    find_in_numbers(posed, side);
    bl_exact *state = bl_zero_matrix(r, posed->size, 1);
    bl_exprs equations = rest_equations(posed, side, unknown);
    if (rests_at_zero(posed, side, state)) {
        posed->settled[side] = state;
        return state;
    }
    // A solution that settles nowhere is expanded about its initial values.
    if (!are_met(r, equations) && bl_initial_values(posed, state)) {
        return state;
    }
    const bl_exprs laws = bl_invariants(posed, unknown);
    for (int i = 0; i < laws.count; i++) {
        BL_APPEND(r->arena, equations, laws.items[i]);
    }
    state = bl_solve_near_values(r, equations, posed->rate + 1, posed->size);
    require_same_l(posed, side, unknown, state);
    require_rest(posed, side, state);
    posed->settled[side] = state;
    return state;
}

const bl_exact *bl_end_state(bl_posed *posed, bl_side side) {
    bl_ring *r = posed->ring;
    bl_exact *unknown = bl_zero_matrix(r, posed->size, 1);
    for (int j = 0; j < posed->size; j++) {
        unknown[j] = bl_exact_generator(r, posed->rate + 1 + j);
    }
    // Initial values decide the state, whatever limit is stated beside them.
    if (!is_stated(posed, side) || bl_initial_values(posed, bl_zero_matrix(r, posed->size, 1))) {
        return find_state(posed, side, unknown);
    }
    bl_exprs limits = rest_equations(posed, side, unknown);
    limits.count = posed->limits[side].count;
    const bl_exact *state = bl_solve_near_values(r, limits, posed->rate + 1, posed->size);
    require_rest(posed, side, state);
    return state;
}
