// Expanding an expression piece by piece, with each term anchored where it is largest.
#include "operator/text/closed.h"

#include "function/builder/builder.h"

#include <stdlib.h>

// Two places in a piece at which to read signs, in case one is a double zero.
static const double FRACTIONS[] = {0.381966011250105, 0.707106781186548};
// Natural logarithms of sizes that a double cannot hold.
static const double LOG_TOO_SMALL = -700;
static const double LOG_TOO_LARGE = 705;

typedef struct {
    double samples[2];
    bl_sum sum;
} node_state;

typedef struct {
    const bl_graph *graph;
    bl_ids order;
    // Shifted by one, to give BL_NO_NODE a place.
    node_state *states;
    bl_summands pool;
    bl_terms terms;
    bool closed;
} expander;

static double point_in(double lo, double hi, double fraction) {
    if (isfinite(lo) && isfinite(hi)) {
        return lo * (1 - fraction) + hi * fraction;
    }
    if (isfinite(lo) || isfinite(hi)) {
        return isfinite(lo) ? lo + fraction * (1 + fabs(lo)) : hi - fraction * (1 + fabs(hi));
    }
    return fraction;
}

static bl_sum expand(expander *e, double lo, double hi, double anchor) {
    bl_sum sum = {0};
    e->pool.count = 0;
    for (size_t i = 0; i < e->order.count; i++) {
        const bl_node *node = &e->graph->nodes[e->order.items[i]];
        const node_state *a = &e->states[node->a + 1];
        const node_state *b = &e->states[node->b + 1];
        node_state *state = &e->states[e->order.items[i] + 1];
        for (size_t k = 0; k < 2; k++) {
            const double leaf =
                node->op == BL_OP_Z ? point_in(lo, hi, FRACTIONS[k]) : node->value.hi;
            state->samples[k] = node->a == BL_NO_NODE ? leaf
                                                      : bl_op_apply(node->op, a->samples[k],
                                                                    b->samples[k], node->index);
        }
        const bool compares = node->op == BL_OP_MIN || node->op == BL_OP_MAX;
        const double sample =
            compares ? (a->samples[0] - b->samples[0]) + (a->samples[1] - b->samples[1])
                     : a->samples[0] + a->samples[1];
        sum = bl_sum_of_node(&e->pool, node, a->sum, b->sum, anchor, sample);
        state->sum = sum;
    }
    return sum;
}

static blues_status_t add_term(expander *e, bl_summand term, double lo, double hi, double anchor) {
    const double rate = term.rate.re.hi;
    const bool grows = (rate > 0 && isinf(hi)) || (rate < 0 && isinf(lo));
    const double log_coefficient = log(bl_cdd_modulus(term.coefficient));
    if (grows && fabs(term.shift.hi) > -LOG_TOO_SMALL / 2 && term.power == 0 &&
        bl_cdd_is_real(term.rate)) {
        const double moved = anchor - term.shift.hi / rate;
        term.shift = bl_dd_add(term.shift, bl_dd_mul(term.rate.re, bl_dd_two_sum(moved, -anchor)));
        anchor = moved;
    }
    const double log_size = term.shift.hi + log_coefficient;
    if (!(log_size < LOG_TOO_LARGE) || !isfinite(rate + term.rate.im.hi + anchor) ||
        (grows && log_size < LOG_TOO_SMALL)) {
        e->closed = false;
        return BLUES_OK;
    }
    if (log_size < LOG_TOO_SMALL && term.shift.hi < 0) {
        return BLUES_OK;
    }
    const bl_cdd root = bl_cdd_exp(bl_cdd_of(bl_dd_scale(term.shift, 0.5)));
    return bl_terms_push(
        &e->terms, (bl_term){.coefficient = bl_cdd_mul(bl_cdd_mul(term.coefficient, root), root),
                             .rate = term.rate,
                             .anchor = anchor,
                             .power = term.power});
}

static blues_status_t expand_piece(expander *e, double lo, double hi) {
    const bool finite = isfinite(lo) && isfinite(hi);
    e->terms.count = 0;
    // On a finite piece the second pass takes the terms that rise towards its right edge.
    for (int pass = 0; pass <= (int)finite && e->closed; pass++) {
        const double edge = pass == 0 && isfinite(lo) ? lo : hi;
        const double anchor = isfinite(edge) ? edge : 0;
        const bl_sum sum = expand(e, lo, hi, anchor);
        BL_TRY(e->pool.status);
        e->closed = sum.closed;
        for (size_t i = 0; i < sum.count && e->closed; i++) {
            const bl_summand term = e->pool.items[sum.first + i];
            if (!finite || (term.rate.re.hi > 0) == (pass == 1)) {
                BL_TRY(add_term(e, term, lo, hi, anchor));
            }
        }
    }
    return BLUES_OK;
}

static blues_status_t build(expander *e, const bl_doubles *edges, blues_function_t **out) {
    bl_builder builder;
    bl_builder_start(&builder, edges->items[0]);
    for (size_t i = 1; i < edges->count && e->closed && builder.status == BLUES_OK; i++) {
        bl_builder_note(&builder, expand_piece(e, edges->items[i - 1], edges->items[i]));
        if (e->closed) {
            bl_builder_add_terms(&builder, edges->items[i], e->terms.count, e->terms.items);
        }
    }
    // A builder is released by finishing it, so one that is not wanted is made to fail.
    const bool abandoned = !e->closed && builder.status == BLUES_OK;
    bl_builder_note(&builder, abandoned ? BLUES_ERROR_NO_CLOSED_FORM : BLUES_OK);
    const blues_status_t status = bl_builder_finish(&builder, 0, out);
    return abandoned ? BLUES_OK : status;
}

blues_status_t bl_closed_form(const bl_graph *graph, bl_id root, const bl_doubles *edges,
                              blues_function_t **out) {
    *out = NULL;
    expander e = {.graph = graph, .closed = true};
    e.states = calloc((size_t)root + 2, sizeof *e.states);
    blues_status_t status = e.states ? bl_graph_walk(graph, root, &e.order) : bl_out_of_memory();
    if (status == BLUES_OK) {
        status = build(&e, edges, out);
    }
    free(e.order.items);
    free(e.states);
    free(e.pool.items);
    free(e.terms.items);
    return status;
}
