#include "model/bind/reduce.h"

#include "model/bind/domain.h"
#include "model/bind/highest.h"
#include "model/bind/structure.h"

#include <stdlib.h>

typedef struct {
    bl_folded *f;
    bl_reduced *reduced;
    // The sum of the orders and the constants.
    int state;
    bl_phrase phrase;
    // The point that the phrase in hand looks at; NAN in an equation.
    double home;
    bl_ids found;
} reducer;

static blues_status_t add_condition(reducer *r, bl_id node, double place) {
    bl_reduced *out = r->reduced;
    BL_TRY(bl_reserve(&out->conditions, &out->condition_capacity, out->condition_count + 1,
                      sizeof *out->conditions));
    out->conditions[out->condition_count++] = (bl_local){{node, r->phrase.statement}, place};
    return r->f->graph.status;
}

static blues_status_t add_integral(reducer *r, bl_id integrand) {
    bl_folded *f = r->f;
    bl_graph *graph = &f->graph;
    BL_TRY(bl_check_size(r->reduced->components + 1, ++r->state));
    BL_TRY(bl_graph_collect(graph, integrand, BL_OP_U, &r->found));
    for (size_t i = 0; i < r->found.count; i++) {
        const int index = graph->nodes[r->found.items[i]].index;
        if (bl_jet_order(index) > f->orders[bl_jet_owner(index)]) {
            return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, f, r->phrase,
                              "this integrates a higher derivative of %s than the equations hold; "
                              "integrate by parts, or put in the equation",
                              bl_folded_name(f, BL_SYMBOL_UNKNOWN, bl_jet_owner(index)));
        }
    }
    const int q = r->reduced->components++;
    const bl_id slope = bl_graph_variable(graph, bl_jet_index(q, 1));
    r->reduced->integrands[q] = integrand;
    f->orders[q] = 1;
    f->equations[q] =
        (bl_phrase){bl_graph_binary(graph, BL_OP_SUB, slope, integrand), r->phrase.statement};
    return add_condition(r, bl_graph_variable(graph, bl_jet_index(q, 0)), f->span[BL_LEFT]);
}

static bl_id replace_integral(bl_graph *graph, const bl_node *node, bl_id a, bl_id b,
                              void *context) {
    reducer *r = context;
    if (node->op != BL_OP_INTEGRAL) {
        return bl_graph_copy_node(graph, node, a, b, NULL);
    }
    int q = r->f->unknowns;
    while (q < r->reduced->components && r->reduced->integrands[q] != a) {
        q++;
    }
    if (q == r->reduced->components) {
        bl_graph_note(graph, add_integral(r, a));
    }
    return bl_graph_binary(graph, BL_OP_AT, bl_graph_variable(graph, bl_jet_index(q, 0)),
                           r->f->ends[BL_RIGHT]);
}

static blues_status_t add_constant(reducer *r, bl_id value, double place) {
    bl_graph *graph = &r->f->graph;
    BL_TRY(bl_check_size(r->reduced->components, ++r->state));
    const int k = r->reduced->constants++;
    const bl_id constant = bl_graph_leaf(graph, BL_OP_SOUGHT, k);
    r->reduced->carried[k] = value;
    return add_condition(r, bl_graph_binary(graph, BL_OP_SUB, graph->nodes[value].a, constant),
                         place);
}

static bl_id replace_point(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    reducer *r = context;
    const bl_id copy = bl_graph_copy_node(graph, node, a, b, NULL);
    double place = 0;
    if (node->op != BL_OP_AT || graph->status != BLUES_OK ||
        !bl_graph_note(graph, bl_locate_inside(r->f, r->phrase, b, &place))) {
        return copy;
    }
    if (place == r->home) {
        return a;
    }
    int k = r->f->constants;
    while (k < r->reduced->constants && r->reduced->carried[k] != copy) {
        k++;
    }
    if (k == r->reduced->constants) {
        bl_graph_note(graph, add_constant(r, copy, place));
    }
    return bl_graph_leaf(graph, BL_OP_SOUGHT, k);
}

// A limit stays at its end, where it names the end state. A condition on constants alone may stand
// anywhere, so it takes a finite point.
static blues_status_t choose_home(reducer *r, bl_id condition) {
    const bl_folded *f = r->f;
    BL_TRY(bl_graph_collect(&f->graph, condition, BL_OP_AT, &r->found));
    r->home = isfinite(f->span[BL_LEFT]) ? f->span[BL_LEFT] : fmin(0, f->span[BL_RIGHT]);
    for (size_t i = 0; i < r->found.count; i++) {
        double place = 0;
        BL_TRY(bl_locate_inside(f, r->phrase, f->graph.nodes[r->found.items[i]].b, &place));
        if (i == 0 || (isinf(place) == isinf(r->home) ? place > r->home : isinf(place))) {
            r->home = place;
        }
    }
    return BLUES_OK;
}

static bl_id rewrite(reducer *r, bl_id node, bl_rewrite *how) {
    bl_graph *graph = &r->f->graph;
    return graph->nodes[node].uses & BL_USES_POINT ? bl_graph_import(graph, graph, node, how, r)
                                                   : node;
}

static blues_status_t reduce_condition(reducer *r, bl_phrase condition) {
    r->phrase = condition;
    const bl_node *root = &r->f->graph.nodes[condition.node];
    if (root->uses & BL_USES_DELTA) {
        return BL_FAIL_IN(BLUES_ERROR_SYNTAX, r->f, condition,
                          "a delta has no value at a point; put it in an equation");
    }
    if (!(root->uses & (BL_USES_POINT | BL_USES_SOUGHT))) {
        return BL_FAIL_IN(BLUES_ERROR_ILL_POSED, r->f, condition,
                          "with these parameters the unknowns drop out of this condition; change "
                          "it, or them");
    }
    const bl_id node = rewrite(r, condition.node, replace_integral);
    BL_TRY(r->f->graph.status);
    BL_TRY(choose_home(r, node));
    return add_condition(r, rewrite(r, node, replace_point), r->home);
}

static blues_status_t reduce(reducer *r) {
    bl_folded *f = r->f;
    for (size_t i = 0; i < f->conditions.count; i++) {
        BL_TRY(reduce_condition(r, f->conditions.items[i]));
    }
    r->home = NAN;
    for (int e = 0; e < r->reduced->components; e++) {
        r->phrase = f->equations[e];
        const bl_id node = rewrite(r, r->phrase.node, replace_integral);
        f->equations[e].node = rewrite(r, node, replace_point);
        BL_TRY(f->graph.status);
    }
    for (size_t i = 0; i < r->reduced->condition_count; i++) {
        bl_local *local = &r->reduced->conditions[i];
        BL_TRY(bl_remove_highest(f, local->place, &local->phrase));
    }
    return BLUES_OK;
}

blues_status_t bl_reduce(bl_folded *f, bl_reduced *out) {
    reducer r = {.f = f, .reduced = out, .state = f->constants};
    out->components = f->unknowns;
    out->constants = f->constants;
    for (int c = 0; c < f->unknowns; c++) {
        r.state += f->orders[c];
    }
    const blues_status_t status = reduce(&r);
    free(r.found.items);
    return status;
}
