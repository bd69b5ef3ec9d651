#include "model/bind/highest.h"

#include "model/bind/domain.h"
#include "model/bind/structure.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    bl_folded *f;
    const bl_phrase *phrase;
    // The variable, moved to the side of a jump that the solution takes its value from.
    bl_id aside;
    // The unknowns to solve for, and the row of each: coefficients of the highest derivatives, and
    // last the other terms.
    uint64_t needed;
    bl_id rows[BL_MAX_COMPONENTS][BL_MAX_COMPONENTS + 1];
    // What takes the place of each derivative at or above the highest.
    bl_id values[BL_MAX_COMPONENTS * BL_JET_STRIDE];
    bl_ids found;
    bl_partials partials;
} eliminator;

enum { REST = BL_MAX_COMPONENTS };

static bl_id drop_delta(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    return node->op == BL_OP_DELTA ? BL_ZERO_NODE : bl_graph_copy_node(graph, node, a, b, context);
}

bl_id bl_without_deltas(bl_graph *graph, bl_id root) {
    return graph->nodes[root].uses & BL_USES_DELTA
               ? bl_graph_import(graph, graph, root, drop_delta, NULL)
               : root;
}

static bool is_high(const bl_folded *f, const bl_node *node) {
    return node->op == BL_OP_U && bl_jet_order(node->index) >= f->orders[bl_jet_owner(node->index)];
}

static bl_id put_value(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    const eliminator *e = context;
    return is_high(e->f, node) ? e->values[node->index]
                               : bl_graph_copy_node(graph, node, a, b, NULL);
}

static bl_id put_aside(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    const eliminator *e = context;
    return node->op == BL_OP_Z ? e->aside : bl_graph_copy_node(graph, node, a, b, NULL);
}

// A step has a value of its own where it jumps, which a derivative of the solution does not share.
static bl_id take_limit(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    if (node->op == BL_OP_STEP || node->op == BL_OP_SIGN || node->op == BL_OP_GIVEN) {
        a = bl_graph_import(graph, graph, node->a, put_aside, context);
    }
    return bl_graph_copy_node(graph, node, a, b, NULL);
}

// The unknowns of which `root` holds a high derivative, and how far above the highest they go.
static blues_status_t find_high(const bl_folded *f, bl_id root, bl_ids *found, uint64_t *unknowns,
                                int *excess) {
    BL_TRY(bl_graph_collect(&f->graph, root, BL_OP_U, found));
    *unknowns = 0;
    *excess = 0;
    for (size_t i = 0; i < found->count; i++) {
        const bl_node *node = &f->graph.nodes[found->items[i]];
        const int above = bl_jet_order(node->index) - f->orders[bl_jet_owner(node->index)];
        *unknowns |= above >= 0 ? bl_bit(bl_jet_owner(node->index)) : 0;
        *excess = above > *excess ? above : *excess;
    }
    return BLUES_OK;
}

static blues_status_t refuse(const eliminator *e, int unknown) {
    return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, e->f, *e->phrase,
                      "this needs the highest derivative of %s, which %s; write the condition in "
                      "lower derivatives",
                      bl_folded_name(e->f, BL_SYMBOL_UNKNOWN, unknown),
                      e->f->instance->callbacks != NULL ? "only the vtable knows"
                                                        : "the equations do not give explicitly");
}

static blues_status_t read_row(eliminator *e, int unknown) {
    bl_folded *f = e->f;
    bl_graph *graph = &f->graph;
    if (f->instance->callbacks != NULL) {
        return refuse(e, unknown);
    }
    const bl_id equation = bl_without_deltas(graph, f->equations[f->equation_of[unknown]].node);
    BL_TRY(bl_graph_gradient(graph, equation, BL_USES_U, &e->partials));
    for (size_t i = 0; i < e->partials.count; i++) {
        const bl_partial partial = e->partials.items[i];
        if (is_high(f, &graph->nodes[partial.input])) {
            uint64_t in_slope = 0;
            int excess = 0;
            BL_TRY(find_high(f, partial.slope, &e->found, &in_slope, &excess));
            if (in_slope != 0) {
                return refuse(e, unknown);
            }
            e->rows[unknown][bl_jet_owner(graph->nodes[partial.input].index)] = partial.slope;
        }
    }
    // Every value is still 0.
    e->rows[unknown][REST] = bl_graph_import(graph, graph, equation, put_value, e);
    return graph->status;
}

// A number is a safer pivot than an expression, which may vanish at the point in question.
static double pivot_merit(const bl_graph *graph, bl_id entry) {
    const bl_node *node = &graph->nodes[entry];
    return node->op == BL_OP_CONSTANT ? fabs(node->value.hi) : 1e-300;
}

static blues_status_t eliminate_column(eliminator *e, int column) {
    bl_graph *graph = &e->f->graph;
    int best = column;
    for (int r = column + 1; r < e->f->unknowns; r++) {
        best = pivot_merit(graph, e->rows[r][column]) > pivot_merit(graph, e->rows[best][column])
                   ? r
                   : best;
    }
    bl_id pivot[REST + 1];
    memcpy(pivot, e->rows[best], sizeof pivot);
    memmove(e->rows[best], e->rows[column], sizeof pivot);
    memcpy(e->rows[column], pivot, sizeof pivot);
    if (pivot[column] == BL_ZERO_NODE) {
        return refuse(e, column);
    }
    for (int r = 0; r < e->f->unknowns; r++) {
        const bl_id share = bl_graph_binary(graph, BL_OP_DIV, e->rows[r][column], pivot[column]);
        for (int c = column; r != column && share != BL_ZERO_NODE && c <= REST; c++) {
            const bl_id removed = bl_graph_binary(graph, BL_OP_MUL, share, pivot[c]);
            e->rows[r][c] = c == column ? BL_ZERO_NODE
                                        : bl_graph_binary(graph, BL_OP_SUB, e->rows[r][c], removed);
        }
    }
    return graph->status;
}

static blues_status_t solve_for_highest(eliminator *e) {
    bl_folded *f = e->f;
    for (int c = 0; c < f->unknowns; c++) {
        BL_TRY(e->needed & bl_bit(c) ? read_row(e, c) : BLUES_OK);
    }
    for (int c = 0; c < f->unknowns; c++) {
        BL_TRY(e->needed & bl_bit(c) ? eliminate_column(e, c) : BLUES_OK);
    }
    for (int c = 0; c < f->unknowns; c++) {
        if (e->needed & bl_bit(c)) {
            const bl_id rest = bl_graph_unary(&f->graph, BL_OP_NEG, e->rows[c][REST]);
            e->values[bl_jet_index(c, f->orders[c])] =
                bl_graph_binary(&f->graph, BL_OP_DIV, rest, e->rows[c][c]);
        }
    }
    return f->graph.status;
}

static blues_status_t eliminate(eliminator *e, uint64_t unknowns, int excess, bl_id *node) {
    bl_folded *f = e->f;
    bl_graph *graph = &f->graph;
    // A derivative of one equation may bring in the highest derivative of any unknown.
    e->needed = excess > 0 ? ~(uint64_t)0 : bl_coupled_unknowns(f, unknowns);
    BL_TRY(solve_for_highest(e));
    for (int c = 0; c < f->unknowns; c++) {
        const int last = f->orders[c] + excess;
        for (int j = f->orders[c]; (unknowns & bl_bit(c)) && j < last && j < BL_MAX_MODEL_ORDER;
             j++) {
            const int index = bl_jet_index(c, j);
            const bl_id slope = bl_graph_differentiate(graph, e->values[index], BL_VARIABLE_Z);
            e->values[index + 1] = bl_graph_import(graph, graph, slope, put_value, e);
        }
    }
    for (size_t i = 0; i < sizeof e->values / sizeof *e->values; i++) {
        if (graph->nodes[e->values[i]].uses & BL_USES_Z) {
            e->values[i] = bl_graph_import(graph, graph, e->values[i], take_limit, e);
        }
    }
    *node = bl_graph_import(graph, graph, *node, put_value, e);
    return graph->status;
}

blues_status_t bl_remove_highest(bl_folded *f, double place, bl_phrase *phrase) {
    bl_ids found = {0};
    uint64_t unknowns = 0;
    int excess = 0;
    blues_status_t status = find_high(f, phrase->node, &found, &unknowns, &excess);
    free(found.items);
    if (status != BLUES_OK || unknowns == 0) {
        return status;
    }
    eliminator *e = calloc(1, sizeof *e);
    if (e == NULL) {
        return bl_out_of_memory();
    }
    e->f = f;
    e->phrase = phrase;
    e->aside = bl_graph_binary(&f->graph, BL_OP_ADD, bl_graph_variable(&f->graph, BL_VARIABLE_Z),
                               bl_graph_number(&f->graph, bl_step_aside(place, f->span[BL_RIGHT])));
    status = eliminate(e, unknowns, excess, &phrase->node);
    free(e->found.items);
    free(e->partials.items);
    free(e);
    return status;
}
