#include "solver/path/halves.h"

#include "function/series/chebyshev.h"
#include "function/series/series.h"

#include <string.h>

enum { GUESS_POINTS = 32 };

// The count of variables that each half has to itself.
static int own_variables(const bl_halves *h) {
    return h->shape.variables - h->own->layout.constants;
}

static int variable_in(const bl_halves *h, bl_side side, int variable) {
    return variable + (side == BL_RIGHT || variable >= own_variables(h) ? own_variables(h) : 0);
}

// The right half runs backwards.
static double sign_in(const bl_halves *h, bl_side side, int variable) {
    return side == BL_RIGHT && h->shape.of_variable[variable].derivative % 2 == 1 ? -1 : 1;
}

static void gather(const bl_halves *h, bl_side side, size_t n, const double *jets, double *out) {
    for (int v = 0; v < h->shape.variables; v++) {
        for (size_t i = 0; i < n; i++) {
            *out++ = sign_in(h, side, v) * jets[(size_t)variable_in(h, side, v) * n + i];
        }
    }
}

static blues_status_t eval(const void *context, size_t n, const double *distances,
                           const double *jets, double *values, double *slopes) {
    const bl_halves *h = context;
    double *z = bl_allocate(((size_t)h->shape.variables + 1) * n, sizeof *z);
    blues_status_t status = z != NULL ? BLUES_OK : bl_out_of_memory();
    for (bl_side side = BL_LEFT; z != NULL && status == BLUES_OK && side <= BL_RIGHT; side++) {
        const bl_equations *own = &h->sides[side].bvp.equations;
        for (size_t i = 0; i < n; i++) {
            z[i] = -bl_outwards(side) * distances[i];
        }
        gather(h, side, n, jets, z + n);
        status = own->eval(own->context, n, z, z + n, values, slopes);
        values = values != NULL ? values + (size_t)h->shape.components * n : NULL;
        for (size_t k = 0; status == BLUES_OK && slopes != NULL && k < own->entry_count; k++) {
            for (size_t i = 0; i < n; i++) {
                *slopes++ *= sign_in(h, side, own->entries[k].variable);
            }
        }
    }
    free(z);
    return status;
}

static blues_status_t landmarks(const void *context, double a, double b, bl_doubles *out) {
    const bl_halves *h = context;
    const bl_equations *left = &h->sides[BL_LEFT].bvp.equations;
    const bl_equations *right = &h->sides[BL_RIGHT].bvp.equations;
    BL_TRY(left->landmarks(left->context, a, b, out));
    const size_t first = out->count;
    BL_TRY(right->landmarks(right->context, -b, -a, out));
    for (size_t i = first; i < out->count; i++) {
        out->items[i] = -out->items[i];
    }
    return BLUES_OK;
}

static blues_status_t levels(const void *context, int variable, double low, double high,
                             bl_doubles *out) {
    const bl_halves *h = context;
    const bl_equations *own = &h->own->equations;
    const bl_side side = variable < own_variables(h) ? BL_LEFT : BL_RIGHT;
    const int v = side == BL_LEFT ? variable : variable - own_variables(h);
    const double sign = sign_in(h, side, v);
    const size_t first = out->count;
    BL_TRY(own->levels(own->context, v, fmin(sign * low, sign * high),
                       fmax(sign * low, sign * high), out));
    for (size_t i = first; i < out->count; i++) {
        out->items[i] *= sign;
    }
    return BLUES_OK;
}

static bl_side side_of(const bl_halves *h, size_t condition) {
    return h->own->conditions.places[condition] - h->own->ends[BL_LEFT] <= h->bvp.ends[BL_RIGHT]
               ? BL_LEFT
               : BL_RIGHT;
}

// The joins come first, since it is the last conditions that may be spare.
static blues_status_t eval_condition(const void *context, size_t index, const double *jet,
                                     double *value, double *slopes) {
    const bl_halves *h = context;
    const size_t joins = h->places.count - h->own->conditions.count;
    double unused[BL_JET_ROOM];
    slopes = slopes != NULL ? slopes : unused;
    memset(slopes, 0, (size_t)(h->shape.variables + own_variables(h)) * sizeof *slopes);
    if (index < joins) {
        const int v = h->shape.variable_of_state[index];
        const int other = variable_in(h, BL_RIGHT, v);
        slopes[v] = 1;
        slopes[other] = -sign_in(h, BL_RIGHT, v);
        *value = jet[v] + slopes[other] * jet[other];
        return BLUES_OK;
    }
    const bl_side side = side_of(h, index - joins);
    double own_jet[BL_JET_ROOM];
    double own_slopes[BL_JET_ROOM];
    gather(h, side, 1, jet, own_jet);
    BL_TRY(h->own->conditions.eval(h->own->conditions.context, index - joins, own_jet, value,
                                   own_slopes));
    for (int v = 0; v < h->shape.variables; v++) {
        slopes[variable_in(h, side, v)] = sign_in(h, side, v) * own_slopes[v];
    }
    return BLUES_OK;
}

bool bl_can_halve(const bl_bvp *own) {
    int states = own->layout.constants;
    for (int c = 0; c < own->layout.components; c++) {
        states += 2 * own->layout.orders[c];
    }
    return own->impulses.count == 0 && own->layout.auxiliary_components == 0 &&
           2 * own->layout.components <= BL_MAX_COMPONENTS && states <= BL_MAX_STATE;
}

int bl_halves_unknown(const bl_halves *halves, int unknown) {
    return unknown < halves->shape.components ? unknown : unknown - halves->shape.components;
}

static blues_status_t double_equations(bl_halves *h) {
    const bl_equations *own = &h->sides[BL_LEFT].bvp.equations;
    h->entries = bl_allocate(2 * own->entry_count, sizeof *h->entries);
    if (h->entries == NULL) {
        return bl_out_of_memory();
    }
    for (size_t k = 0; k < own->entry_count; k++) {
        const bl_entry entry = own->entries[k];
        h->entries[k] = (bl_entry){entry.equation, variable_in(h, BL_LEFT, entry.variable)};
        h->entries[own->entry_count + k] = (bl_entry){entry.equation + h->shape.components,
                                                      variable_in(h, BL_RIGHT, entry.variable)};
    }
    bl_equations *equations = &h->bvp.equations;
    *equations = *own;
    equations->context = h;
    equations->entry_count *= 2;
    equations->entries = h->entries;
    equations->eval = eval;
    equations->landmarks = landmarks;
    equations->levels = levels;
    return BLUES_OK;
}

blues_status_t bl_halves_start(bl_halves *halves, const bl_bvp *own) {
    const int components = own->layout.components;
    const double half = own->ends[BL_RIGHT] / 2 - own->ends[BL_LEFT] / 2;
    halves->own = own;
    halves->bvp = (bl_bvp){.layout = own->layout,
                           .ends = {0, half},
                           .names = {own->names.variable, halves->names, NULL}};
    halves->bvp.layout.components *= 2;
    halves->bvp.layout.orders = halves->orders;
    bl_shape_start(&halves->shape, &own->layout);
    for (int u = 0; u < halves->shape.unknowns + components; u++) {
        halves->names[u] = own->names.unknowns[bl_halves_unknown(halves, u)];
    }
    for (int c = 0; c < 2 * components; c++) {
        halves->orders[c] = own->layout.orders[bl_halves_unknown(halves, c)];
    }
    for (int s = 0; s < halves->shape.first_state[components]; s++) {
        BL_TRY(bl_doubles_push(&halves->places, half));
    }
    for (size_t i = 0; i < own->conditions.count; i++) {
        BL_TRY(bl_doubles_push(&halves->places, fmin(half, fabs(own->conditions.places[i] -
                                                                own->ends[side_of(halves, i)]))));
    }
    halves->bvp.conditions =
        (bl_conditions){halves, halves->places.count, halves->places.items, eval_condition};
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(bl_recentred_start(&halves->sides[side], own, own->ends[side]));
    }
    return double_equations(halves);
}

void bl_halves_release(bl_halves *halves) {
    bl_recentred_release(&halves->sides[BL_LEFT]);
    bl_recentred_release(&halves->sides[BL_RIGHT]);
    free(halves->entries);
    free(halves->places.items);
}

static blues_status_t fit_half(const bl_halves *h, const bl_candidate *guess, int component,
                               bl_side side, blues_function_t **out) {
    const double half = h->bvp.ends[BL_RIGHT];
    double z[GUESS_POINTS];
    double series[GUESS_POINTS];
    bl_chebyshev_points(GUESS_POINTS, z);
    for (int i = 0; i < GUESS_POINTS; i++) {
        z[i] = h->own->ends[side] - bl_outwards(side) * half * (1 + z[i]) / 2;
    }
    BL_TRY(bl_candidate_eval(guess, component, 0, GUESS_POINTS, z, series));
    bl_chebyshev_fit(GUESS_POINTS, series, series);
    bl_builder builder;
    bl_builder_start(&builder, 0);
    bl_builder_add_series(&builder, half, GUESS_POINTS, series);
    return bl_builder_finish(&builder, INFINITY, out);
}

blues_status_t bl_halves_carry_in(const bl_halves *halves, const bl_candidate *guess,
                                  bl_candidate *out) {
    BL_TRY(bl_candidate_create(guess->count + halves->shape.components, out));
    for (int u = 0; u < out->count; u++) {
        const int own = bl_halves_unknown(halves, u);
        if (guess->unknowns[own].f != NULL) {
            BL_TRY(
                fit_half(halves, guess, own, own == u ? BL_LEFT : BL_RIGHT, &out->unknowns[u].f));
        } else {
            out->unknowns[u].offset = guess->unknowns[own].offset;
        }
    }
    return BLUES_OK;
}

// z -> f(-z), for a solution on an interval, whose pieces are short series or 0.
static blues_status_t reflect(const blues_function_t *f, blues_function_t **out) {
    bl_builder builder;
    bl_builder_start(&builder, -f->edges[f->piece_count]);
    for (size_t i = f->piece_count; i-- > 0;) {
        const bl_piece *piece = &f->pieces[i];
        double series[BL_MAX_SERIES_LENGTH] = {0};
        for (size_t k = 0; !piece->closed && k < piece->count; k++) {
            series[k] = f->numbers[piece->first + k] * (k % 2 == 1 ? -1 : 1);
        }
        bl_builder_add_series(&builder, -f->edges[i], piece->closed ? 1 : piece->count, series);
    }
    return bl_builder_finish(&builder, f->error, out);
}

static blues_status_t join(const bl_halves *h, const blues_function_t *left,
                           const blues_function_t *right, blues_function_t **out) {
    const double *ends = h->own->ends;
    const double middle = ends[BL_LEFT] + h->bvp.ends[BL_RIGHT];
    blues_function_t *reflected = NULL;
    BL_TRY(reflect(right, &reflected));
    bl_builder builder;
    bl_builder_start(&builder, ends[BL_LEFT]);
    bl_append_shifted(left, ends[BL_LEFT], (bl_span){ends[BL_LEFT], middle}, &builder);
    bl_append_shifted(reflected, ends[BL_RIGHT], (bl_span){middle, ends[BL_RIGHT]}, &builder);
    blues_function_free(reflected);
    return bl_builder_finish(&builder, fmax(left->error, right->error), out);
}

blues_status_t bl_halves_carry_out(const bl_halves *halves, bl_candidate *solution) {
    const int components = halves->shape.components;
    bl_candidate whole = {0};
    blues_status_t status = bl_candidate_create(halves->shape.unknowns, &whole);
    for (int u = 0; status == BLUES_OK && u < whole.count; u++) {
        const bl_profile *right = &solution->unknowns[u + components];
        whole.unknowns[u].offset = right->offset;
        status = u < components
                     ? join(halves, solution->unknowns[u].f, right->f, &whole.unknowns[u].f)
                     : BLUES_OK;
    }
    bl_candidate_move(&whole, solution);
    return status;
}
