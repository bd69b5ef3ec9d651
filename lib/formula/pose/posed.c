#include "formula/pose/posed.h"

#include "model/text/scope.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// With the rate and the states, these make up BL_MAX_GENERATORS.
enum { MOST_PARAMETERS = 48, MOST_UNKNOWNS = 12, MOST_CONSTANTS = 19 };

static void insist(bl_arena *arena, blues_status_t status) {
    if (status != BLUES_OK) {
        bl_abandon(arena, status);
    }
}

static void require_text_alone(const bl_posed *posed, bl_arena *arena) {
    if (posed->model->instance.callbacks != NULL) {
        BL_ABANDON(
            arena, BLUES_ERROR_UNSUPPORTED,
            "the model's equations are callbacks, which have no symbols; write them as text");
    }
    if (bl_syntax_count(posed->syntax, BL_SYMBOL_CONSTANT) > 0) {
        BL_ABANDON(arena, BLUES_ERROR_UNSUPPORTED,
                   "a formula cannot find the constant %s; give it a value, which makes it a "
                   "parameter, or use blues_model_solve",
                   bl_posed_name(posed, BL_SYMBOL_CONSTANT, 0));
    }
}

// Parameters are ranked by name, which fixes the order of terms: K + k, whatever the text.
static void add_generators(bl_posed *posed, int count) {
    bl_ring *r = posed->ring;
    posed->parameters = bl_take(r->arena, count, sizeof *posed->parameters);
    for (int i = 0; i < count; i++) {
        const char *name = bl_posed_name(posed, BL_SYMBOL_PARAMETER, i);
        for (int j = 0; j < count; j++) {
            posed->parameters[i] += strcmp(bl_posed_name(posed, BL_SYMBOL_PARAMETER, j), name) < 0;
        }
        const double value = posed->model->instance.values[i];
        r->generators[posed->parameters[i]] = (bl_generator){.op = BL_OP_PARAMETER,
                                                             .name = name,
                                                             .varies = true,
                                                             .value = value,
                                                             .size = fabs(value)};
    }
    r->generator_count = count;
    posed->rate = bl_add_generator(r, (bl_generator){.op = BL_OP_U, .name = "D"});
    for (int j = 0; j < posed->size; j++) {
        const char *name = bl_posed_name(posed, BL_SYMBOL_UNKNOWN, j);
        bl_add_generator(r, (bl_generator){.op = BL_OP_U, .name = name});
    }
}

static void read_conditions(bl_posed *posed) {
    bl_ring *r = posed->ring;
    for (size_t i = 0; i < posed->syntax->conditions.count; i++) {
        const int first = posed->points.count;
        const bl_expr condition = bl_read_condition(posed, posed->syntax->conditions.items[i].node);
        const int infinity = first < posed->points.count ? posed->points.items[first].infinity : 0;
        bool fits = true;
        for (int p = first; p < posed->points.count; p++) {
            fits = fits && posed->points.items[p].infinity == infinity;
        }
        for (int a = 0; a < condition.count && infinity == 0; a++) {
            fits = fits && bl_addend_degree(&condition.items[a]) <= 1;
        }
        if (!fits) {
            BL_ABANDON(r->arena, BLUES_ERROR_UNSUPPORTED,
                       "condition %zu is neither a limit at one end nor linear in values at finite "
                       "points, so no order can meet it; use blues_model_solve",
                       i + 1);
        }
        bl_exprs *list = infinity == 0 ? &posed->conditions : &posed->limits[infinity > 0];
        BL_APPEND(r->arena, *list, condition);
    }
}

// The model knows its ends as numbers. Unless the text states them, each is a condition's place.
static bl_exact finite_end(bl_posed *posed, bl_side side) {
    bl_ring *r = posed->ring;
    if (posed->syntax->ends[side].node != BL_NO_NODE) {
        return bl_read_place(posed, posed->syntax->ends[side].node).place;
    }
    bl_exact end = r->zero;
    for (int p = 0, seen = 0; p < posed->points.count; p++) {
        const bl_point_value *point = &posed->points.items[p];
        if (point->infinity == 0 &&
            (seen++ == 0 || bl_exact_compare(r, point->place, end) == bl_outwards(side))) {
            end = point->place;
        }
    }
    return end;
}

static void read_equations(bl_posed *posed) {
    for (int i = 0; i < posed->size; i++) {
        posed->n[i] = bl_read_piecewise(posed, posed->n_nodes[i]);
        posed->source[i] = bl_read_piecewise(posed, posed->source_nodes[i]);
    }
}

static void find_orders(bl_posed *posed) {
    posed->orders = bl_take(posed->ring->arena, posed->size, sizeof *posed->orders);
    for (int i = 0; i < posed->size * posed->grid.count; i++) {
        const bl_expr n = posed->n[i % posed->size].pieces[i / posed->size];
        for (int a = 0; a < n.count; a++) {
            for (const int *atom = n.items[a].atoms; *atom != 0; atom++) {
                int *order = &posed->orders[bl_jet_owner(*atom - BL_ATOM_JET)];
                const int rise = bl_jet_order(*atom - BL_ATOM_JET) - *order;
                *order += rise > 0 ? rise : 0;
                posed->total_order += rise > 0 ? rise : 0;
            }
        }
    }
    for (int j = 0; j < posed->size; j++) {
        if (posed->orders[j] == 0) {
            BL_ABANDON(posed->ring->arena, BLUES_ERROR_UNSUPPORTED,
                       "no derivative of %s is left in the equations; solve for it, and make it an "
                       "abbreviation",
                       bl_posed_name(posed, BL_SYMBOL_UNKNOWN, j));
        }
    }
}

static void split_equations(bl_posed *posed, bool with_source) {
    bl_arena *arena = posed->ring->arena;
    if (posed->syntax->equations.count != (size_t)posed->size) {
        BL_ABANDON(arena, BLUES_ERROR_ILL_POSED,
                   "the model has %zu equations for %d unknown functions; give one for each",
                   posed->syntax->equations.count, posed->size);
    }
    // Only at an infinite end can the constant in a source such as 1 - exp(-t) be told again.
    const bool is_open = posed->grid.is_infinite[BL_LEFT] || posed->grid.is_infinite[BL_RIGHT];
    posed->n_nodes = bl_take(arena, posed->size, sizeof(bl_id));
    posed->source_nodes = bl_take(arena, posed->size, sizeof(bl_id));
    for (int i = 0; i < posed->size; i++) {
        insist(arena, bl_split_source(&posed->graph, posed->syntax->equations.items[i].node,
                                      is_open, &posed->n_nodes[i], &posed->source_nodes[i]));
        posed->source_nodes[i] = with_source ? posed->source_nodes[i] : BL_ZERO_NODE;
        bl_read_edges(posed, posed->n_nodes[i]);
        bl_read_edges(posed, posed->source_nodes[i]);
    }
}

void bl_pose(bl_posed *posed, const blues_model_t *model, bl_ring *ring, bl_arena *arena,
             bool needs_source) {
    posed->model = model;
    posed->syntax = model->instance.syntax;
    posed->ring = posed->namer.ring = ring;
    posed->size = bl_syntax_count(posed->syntax, BL_SYMBOL_UNKNOWN);
    require_text_alone(posed, arena);
    const int parameters = bl_syntax_count(posed->syntax, BL_SYMBOL_PARAMETER);
    bl_within(arena, parameters, MOST_PARAMETERS, "parameters");
    bl_within(arena, posed->size, MOST_UNKNOWNS, "unknowns");
    bl_ring_start(ring, arena, parameters + 1 + posed->size + MOST_CONSTANTS);
    add_generators(posed, parameters);
    insist(arena, bl_graph_clone(&posed->syntax->graph, &posed->graph));

    read_conditions(posed);
    posed->grid.count = 1;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        posed->grid.is_infinite[side] = isinf(model->ends[side]);
        posed->grid.edges[side] = isinf(model->ends[side]) ? ring->zero : finite_end(posed, side);
    }
    split_equations(posed, needs_source || !bl_grid_is_line(&posed->grid));
    posed->n = bl_piecewise_new(ring, posed->size);
    posed->source = bl_piecewise_new(ring, posed->size);
    read_equations(posed);
    find_orders(posed);
}

void bl_posed_release(bl_posed *posed) {
    bl_graph_release(&posed->graph);
    free(posed->text.characters);
}

int bl_posed_cut(bl_posed *posed, bl_exact z) {
    const int edge = bl_grid_cut(posed->ring, &posed->grid, z);
    read_equations(posed);
    return edge;
}

bl_piecewise bl_posed_parse(bl_posed *posed, const char *text, const char *subject) {
    bl_arena *arena = posed->ring->arena;
    insist(arena, bl_text_decode_lines(text, subject, &posed->text));
    bl_model_scope scope = {posed->syntax, &posed->text, &posed->graph, {0, 0}, NULL};
    bl_id root = BL_NO_NODE;
    insist(arena, bl_model_parse_part(&scope, (bl_excerpt){0, posed->text.length}, &root));
    if (posed->graph.nodes[root].uses & (BL_USES_U | BL_USES_POINT | BL_USES_DELTA)) {
        BL_ABANDON(arena, BLUES_ERROR_ARGUMENT,
                   "%s holds an unknown or a delta; write it in %s and the parameters alone",
                   subject, bl_posed_name(posed, BL_SYMBOL_VARIABLE, 0));
    }
    bl_read_edges(posed, root);
    read_equations(posed);
    return bl_read_piecewise(posed, root);
}

bool bl_assume_zero(bl_posed *posed, bl_exact a) {
    if (!bl_poly_vanishes(posed->ring, a.top)) {
        return false;
    }
    if (bl_poly_varies(posed->ring, a.top)) {
        BL_APPEND(posed->ring->arena, posed->equalities, a);
    }
    return true;
}
