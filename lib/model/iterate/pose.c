// From a model to a system, or to the reason why it is none.
#include "model/iterate/ode.h"

#include "model/bind/reduce.h"
#include "model/bind/scalar.h"
#include "model/iterate/functions.h"

static blues_status_t refuse(const char *feature) {
    return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                   "a model with %s cannot be iterated; use blues_model_solve. The iteration takes "
                   "initial values, a half-line with conditions at its finite end, a pulse on the "
                   "line, and a front of one equation",
                   feature);
}

static bl_id lower_node(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *ode) {
    if (node->op != BL_OP_U) {
        return bl_graph_copy_node(graph, node, a, b, NULL);
    }
    return bl_graph_variable(
        graph, bl_ode_variable(ode, bl_jet_owner(node->index), bl_jet_order(node->index)));
}

static bl_id lower(bl_ode *s, bl_id node, bl_rewrite *how) {
    return bl_graph_import(&s->graph, &s->folded.graph, node, how, s);
}

static bl_dd far_constant(const bl_ode *s, const blues_function_t *f) {
    return bl_end_constant(f, s->domain.right == INFINITY ? BL_RIGHT : BL_LEFT);
}

static blues_status_t add_coefficient(bl_ode *s, bl_id id, blues_function_t **out) {
    BL_TRY(bl_reserve(&s->coefficients, &s->coefficient_capacity, s->coefficient_count + 1,
                      sizeof *s->coefficients));
    bl_coefficient *c = &s->coefficients[s->coefficient_count++];
    *c = (bl_coefficient){0};
    BL_TRY(bl_graph_on_functions(&s->graph, 1, &id, NULL, s->domain, &c->function));
    *out = c->function;
    const bl_dd width = bl_dd_of(s->domain.right - s->domain.left);
    if (isinf(width.hi)) {
        c->mean = far_constant(s, c->function);
        return BLUES_OK;
    }
    BL_TRY(bl_function_moment(c->function, 0, 0, s->domain.left, s->domain.right, &c->mean));
    c->mean = bl_dd_div(c->mean, width);
    return BLUES_OK;
}

// An operand of something that holds an unknown.
static bl_id as_operand(bl_ode *s, bl_id id) {
    bl_graph *graph = &s->graph;
    blues_function_t *function = NULL;
    if (id == BL_NO_NODE || (graph->nodes[id].uses & BL_VARIES) != BL_USES_Z ||
        !bl_graph_note(graph, add_coefficient(s, id, &function))) {
        return id;
    }
    return bl_graph_given(graph, 0, function, bl_graph_variable(graph, BL_VARIABLE_Z));
}

static bl_id join(bl_ode *s, bl_op op, bl_id a, bl_id b) {
    const bl_id first = as_operand(s, a);
    return bl_graph_binary(&s->graph, op, first, as_operand(s, b));
}

static bl_id lower_operator(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *ode) {
    bl_ode *s = ode;
    if (a == BL_NO_NODE || !(node->uses & BL_USES_U)) {
        return lower_node(graph, node, a, b, s);
    }
    if (node->op == BL_OP_DIV) {
        return join(s, BL_OP_MUL, a, bl_graph_power(graph, b, -1));
    }
    if (node->op == BL_OP_POW && graph->nodes[b].op != BL_OP_CONSTANT) {
        const bl_id exponent = join(s, BL_OP_MUL, b, bl_graph_unary(graph, BL_OP_LOG, a));
        return bl_graph_unary(graph, BL_OP_EXP, exponent);
    }
    if (node->op == BL_OP_MIN || node->op == BL_OP_MAX) {
        const bl_id gap = bl_graph_unary(graph, BL_OP_ABS, join(s, BL_OP_SUB, a, b));
        const bl_id sum = join(s, BL_OP_ADD, a, b);
        const bl_id twice = join(s, node->op == BL_OP_MAX ? BL_OP_ADD : BL_OP_SUB, sum, gap);
        return join(s, BL_OP_MUL, bl_graph_number(graph, 0.5), twice);
    }
    return b == BL_NO_NODE ? lower_node(graph, node, a, b, s) : join(s, node->op, a, b);
}

static blues_status_t read_equation(bl_ode *s, int e) {
    bl_id n = BL_ZERO_NODE;
    bl_id source = BL_ZERO_NODE;
    BL_TRY(bl_split_source(&s->folded.graph, s->folded.equations[e].node, false, &n, &source));
    // A source such as 1 - tanh(z) leaves its constant in N, and comes to a level of its own.
    source = lower(s, source, lower_node);
    BL_TRY(bl_graph_on_functions(&s->graph, 1, &source, NULL, s->domain, &s->sources[e]));
    s->levels[e] = far_constant(s, s->sources[e]);
    s->n[e] = lower(s, n, lower_operator);
    const bl_id level = bl_graph_constant(&s->graph, s->levels[e]);
    s->steady[e] = bl_graph_binary(&s->graph, BL_OP_SUB, s->n[e], level);
    return s->graph.status;
}

static blues_status_t read_conditions(bl_ode *s, const bl_reduced *reduced) {
    s->origin = isfinite(s->domain.left) ? s->domain.left : s->domain.right;
    for (size_t i = 0; i < reduced->condition_count; i++) {
        const double place = reduced->conditions[i].place;
        if (place != s->domain.left && place != s->domain.right) {
            return refuse("a condition inside its domain");
        }
        if (isfinite(place) && s->conditions.count > 0 && place != s->origin) {
            return refuse("conditions at two finite ends");
        }
        s->origin = isfinite(place) ? place : s->origin;
        const bl_id node = lower(s, reduced->conditions[i].phrase.node, lower_node);
        BL_TRY(bl_ids_push(isfinite(place) ? &s->conditions : &s->limits, node));
    }
    s->direction = isfinite(s->origin) && s->origin == s->domain.right ? -1 : 1;
    s->origin = isfinite(s->origin) ? s->origin : NAN;
    if (s->conditions.count > (size_t)s->size ||
        s->limits.count > BL_MAX_ROWS - (size_t)s->unknowns) {
        return refuse("more conditions than its order");
    }
    return s->graph.status;
}

static blues_status_t read_layout(bl_ode *s) {
    const bl_folded *f = &s->folded;
    s->unknowns = f->unknowns;
    s->domain = (bl_span){f->span[BL_LEFT], f->span[BL_RIGHT]};
    for (int c = 0; c < f->unknowns; c++) {
        s->size += f->orders[c];
    }
    if (s->size > BL_MAX_DEGREE) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the orders of the unknowns add up to %d, and the iteration takes %d; use "
                       "blues_model_solve",
                       s->size, BL_MAX_DEGREE);
    }
    for (int c = 0; c < f->unknowns; c++) {
        s->firsts[c + 1] = s->firsts[c] + f->orders[c];
    }
    return BLUES_OK;
}

static blues_status_t pose(const bl_instance *instance, bl_reduced *reduced, bl_ode *s) {
    bl_folded *f = &s->folded;
    BL_TRY(bl_instance_require_givens(instance));
    BL_TRY(bl_fold(instance, BL_NO_PARAMETER, f));
    if (instance->callbacks != NULL || f->constants > 0) {
        return refuse(f->constants > 0 ? "an unknown constant" : "its equations in a vtable");
    }
    BL_TRY(bl_reduce(f, reduced));
    if (reduced->components > f->unknowns || reduced->constants > 0) {
        return refuse("an integral, or a value that is used away from its point,");
    }
    BL_TRY(read_layout(s));
    BL_TRY(bl_graph_start(&s->graph));
    BL_TRY(read_conditions(s, reduced));
    BL_TRY(bl_take_deltas(f, f->unknowns, &s->point_terms));
    for (size_t i = 0; i < s->point_terms.count; i++) {
        s->point_terms.items[i].factor = lower(s, s->point_terms.items[i].factor, lower_node);
    }
    for (int e = 0; e < f->unknowns; e++) {
        BL_TRY(read_equation(s, e));
    }
    return bl_ode_prepare(s);
}

blues_status_t bl_ode_pose(const bl_instance *instance, bl_ode *ode) {
    bl_reduced reduced = {0};
    const blues_status_t status = pose(instance, &reduced, ode);
    free(reduced.conditions);
    return status;
}

void bl_ode_release(bl_ode *ode) {
    bl_folded_release(&ode->folded);
    bl_graph_release(&ode->graph);
    for (size_t i = 0; i < ode->coefficient_count; i++) {
        blues_function_free(ode->coefficients[i].function);
    }
    bl_functions_clear(BL_MAX_DEGREE, ode->sources);
    free(ode->coefficients);
    free(ode->conditions.items);
    free(ode->limits.items);
    free(ode->point_terms.items);
    free(ode->slope_nodes.items);
    free(ode->at);
}
