#include "model/iterate/respond.h"

#include "model/iterate/functions.h"

#include <string.h>

static void weigh(const bl_responder *r, const bl_matrix_kernel *kernel, const bl_dd *direction,
                  bl_chain *chain) {
    const bl_ode *s = r->ode;
    chain->count = bl_matrix_weights(kernel, direction, chain->weights);
    for (int c = 0; c < s->unknowns; c++) {
        for (int k = 0; k < chain->count; k++) {
            bl_dd *weight = &chain->weights[s->size + c][k];
            *weight = bl_dd_of(0);
            for (int j = 0; j < s->size; j++) {
                *weight = bl_add_product(*weight, r->linear->highest[c][j], chain->weights[j][k]);
            }
        }
    }
}

// The factors of the excluded modes take any vector to a start of the free ones.
static blues_status_t find_free_starts(bl_responder *r) {
    const bl_matrix_kernel *kernel = &r->kernel;
    const int size = kernel->size;
    bl_dd images[BL_MAX_DEGREE][BL_MAX_DEGREE] = {{{0, 0}}};
    bl_row a[BL_MAX_DEGREE] = {{{0, 0}}};
    for (int j = 0; j < size; j++) {
        images[j][j] = bl_dd_of(1);
        for (int k = 0; k < size; k++) {
            if (kernel->from_left[k] != (r->ode->direction > 0) && kernel->rates[k].im.hi >= 0) {
                bl_matrix_apply_factor(kernel, k, images[j]);
            }
        }
        for (int i = 0; i < size; i++) {
            a[i][j] = images[j][i];
        }
    }
    bl_dd unused[BL_MAX_DEGREE];
    int pivots[BL_MAX_DEGREE];
    if (bl_dense_solve(size, size, a, unused, pivots) < r->free.count) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the limits fix some of several conserved quantities, and the conditions "
                       "the others, which the iteration cannot tell apart; use blues_model_solve");
    }
    for (int k = 0; k < r->free.count; k++) {
        memcpy(r->conditions.moves[k], images[pivots[k]], sizeof images[0]);
    }
    return BLUES_OK;
}

static blues_status_t start_free_modes(bl_responder *r) {
    const bl_ode *s = r->ode;
    r->free = r->kernel;
    r->free.count = 0;
    for (int k = 0; k < r->kernel.count; k++) {
        if (r->kernel.from_left[k] == (s->direction > 0)) {
            r->free.rates[r->free.count] = r->kernel.rates[k];
            r->free.from_left[r->free.count++] = r->kernel.from_left[k];
        }
    }
    r->conditions = (bl_aim){.z = s->origin, .count = r->free.count};
    bl_aim_add_rows(&r->conditions, s->conditions.count, s->conditions.items);
    BL_TRY(find_free_starts(r));
    // The first amounts are those that come nearest to the start.
    bl_row a[BL_MAX_DEGREE];
    int pivots[BL_MAX_DEGREE];
    for (int i = 0; i < s->size; i++) {
        for (int k = 0; k < r->free.count; k++) {
            a[i][k] = r->conditions.moves[k][i];
        }
        a[i][r->free.count] = bl_dd_sub(r->linear->start[i], r->linear->state[i]);
        r->conditions.scales[i] = fabs(r->linear->state[i].hi);
    }
    bl_dense_solve(s->size, r->free.count, a, r->amounts, pivots);
    const bl_point impulse = {s->origin, bl_dd_of(s->direction)};
    return bl_matrix_links(&r->free, NULL, 1, &impulse, r->free.count,
                           r->chains[s->unknowns].links);
}

blues_status_t bl_responder_start(const bl_ode *ode, const bl_linear *linear,
                                  bl_responder *responder) {
    responder->ode = ode;
    responder->linear = linear;
    responder->kernel = linear->kernel;
    bl_matrix_sort(&responder->kernel);
    for (int e = 0; e < ode->unknowns; e++) {
        bl_dd direction[BL_MAX_DEGREE] = {{0, 0}};
        for (int c = 0; c < ode->unknowns; c++) {
            direction[ode->firsts[c + 1] - 1] = linear->inverse[c][e];
        }
        weigh(responder, &responder->kernel, direction, &responder->chains[e]);
    }
    return ode->conditions.count > 0 ? start_free_modes(responder) : BLUES_OK;
}

void bl_responder_release(bl_responder *responder) {
    for (int e = 0; e <= BL_MAX_DEGREE; e++) {
        bl_functions_clear(BL_MAX_DEGREE, responder->chains[e].links);
    }
}

// Adds the forced response at the origin to the jet. It is 0 if every mode starts from there.
static void add_forced_start(const bl_responder *r, bl_dd *jet) {
    const bl_ode *s = r->ode;
    for (int e = 0; e < s->unknowns && r->free.count < s->size; e++) {
        const bl_chain *chain = &r->chains[e];
        for (int k = 0; k < chain->count; k++) {
            bl_dd value = bl_dd_of(0);
            bl_jet_beside(chain->links[k], s->origin, BL_RIGHT, 0, &value);
            for (int v = 0; v < s->size; v++) {
                jet[v] = bl_add_product(jet[v], chain->weights[v][k], value);
            }
        }
    }
}

static void add_free_start(const bl_responder *r, bl_dd *jet) {
    for (int k = 0; k < r->free.count; k++) {
        for (int v = 0; v < r->ode->size; v++) {
            jet[v] = bl_add_product(jet[v], r->amounts[k], r->conditions.moves[k][v]);
        }
    }
}

// Weighs the free modes so that the conditions hold.
static blues_status_t meet_conditions(bl_responder *r) {
    const bl_ode *s = r->ode;
    bl_dd jet[BL_JET_SIZE];
    memcpy(jet, r->linear->state, sizeof jet);
    add_forced_start(r, jet);
    add_free_start(r, jet);
    const bl_aim_result result = bl_aim_run(s, &r->conditions, jet);
    if (!result.converged || !result.is_regular) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "the modes of L that decay cannot meet the conditions at %s = %g; give "
                       "conditions that fix them, or use blues_model_solve",
                       bl_ode_name(s, BL_SYMBOL_VARIABLE, 0), s->origin);
    }
    for (int k = 0; k < r->free.count; k++) {
        r->amounts[k] = bl_add_product(r->amounts[k], result.amounts[k], bl_dd_of(1));
    }
    bl_dd start[BL_JET_SIZE] = {{0, 0}};
    add_free_start(r, start);
    weigh(r, &r->free, start, &r->chains[s->unknowns]);
    return BLUES_OK;
}

static blues_status_t sum_variable(const bl_responder *r, const bl_forcing *forcings, int v,
                                   blues_function_t **out) {
    const bl_ode *s = r->ode;
    enum { MOST_PARTS = (BL_MAX_DEGREE + 2) * BL_MAX_DEGREE };
    bl_dd weights[MOST_PARTS];
    blues_function_t *parts[MOST_PARTS];
    size_t count = 0;
    for (int e = s->unknowns; e >= 0; e--) {
        for (int k = 0; k < r->chains[e].count; k++) {
            weights[count] = r->chains[e].weights[v][k];
            parts[count++] = r->chains[e].links[k];
        }
        if (v >= s->size && e < s->unknowns) {
            weights[count] = r->linear->inverse[v - s->size][e];
            parts[count++] = forcings[e].density;
        }
    }
    return bl_function_sum(count, weights, parts, s->domain, out);
}

blues_status_t bl_responder_run(bl_responder *responder, const bl_forcing *forcings,
                                const bool *wanted, blues_function_t **w) {
    const bl_ode *s = responder->ode;
    for (int e = 0; e < s->unknowns; e++) {
        bl_chain *chain = &responder->chains[e];
        bl_functions_clear(BL_MAX_DEGREE, chain->links);
        BL_TRY(bl_matrix_links(&responder->kernel, forcings[e].density, forcings[e].point_count,
                               forcings[e].points, chain->count, chain->links));
    }
    BL_TRY(s->conditions.count > 0 ? meet_conditions(responder) : BLUES_OK);
    bl_functions_clear(BL_JET_SIZE, w);
    for (int v = 0; v < s->size + s->unknowns; v++) {
        BL_TRY(wanted[v] ? sum_variable(responder, forcings, v, &w[v]) : BLUES_OK);
    }
    return BLUES_OK;
}
