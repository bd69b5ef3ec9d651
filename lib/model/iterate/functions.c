#include "model/iterate/functions.h"

#include "function/sample/sample.h"
#include "operator/text/function.h"

typedef struct {
    bl_graph *graph;
    blues_function_t *const *jet;
    bl_span domain;
    // For each node up to the last root.
    bool *needed;
    blues_function_t **values;
} evaluation;

// An operation on one operand that varies.
typedef struct {
    bl_node node;
    double second;
} operation;

void bl_functions_clear(size_t count, blues_function_t **functions) {
    for (size_t i = 0; i < count; i++) {
        blues_function_free(functions[i]);
        functions[i] = NULL;
    }
}

static double apply(const void *context, double x) {
    const operation *o = context;
    return o->node.op == BL_OP_GIVEN ? bl_given_apply(o->node.function, o->node.index, x)
                                     : bl_op_apply(o->node.op, x, o->second, o->node.index);
}

static blues_status_t compose(operation o, const blues_function_t *f, blues_function_t **out) {
    return bl_function_compose(&(bl_map){apply, &o, "a term that is not a polynomial"}, f, out);
}

static blues_status_t scale(bl_dd factor, const blues_function_t *f, blues_function_t **out) {
    return bl_function_combine(factor, f, bl_dd_of(0), NULL, bl_dd_of(0), out);
}

static blues_status_t raise_to(const blues_function_t *f, int power, blues_function_t **out) {
    blues_status_t status = BLUES_OK;
    *out = bl_retain(f);
    for (int k = 1; k < power && status == BLUES_OK; k++) {
        blues_function_t *lower = *out;
        status = bl_function_multiply(lower, f, out);
        blues_function_free(lower);
    }
    return status;
}

static blues_status_t divide(const blues_function_t *f, const blues_function_t *g,
                             blues_function_t **out) {
    blues_function_t *inverse = NULL;
    BL_TRY(compose((operation){{.op = BL_OP_POWI, .index = -1}, 0}, g, &inverse));
    const blues_status_t status = bl_function_multiply(f, inverse, out);
    blues_function_free(inverse);
    return status;
}

static bool is_constant(const evaluation *e, bl_id id) {
    return e->graph->nodes[id].op == BL_OP_CONSTANT;
}

static blues_status_t evaluate_node(const evaluation *e, const bl_node *node,
                                    blues_function_t **out) {
    const bl_node *nodes = e->graph->nodes;
    const bl_dd one = bl_dd_of(1);
    const blues_function_t *a = node->a != BL_NO_NODE ? e->values[node->a] : NULL;
    const blues_function_t *b = node->b != BL_NO_NODE ? e->values[node->b] : NULL;
    switch (node->op) {
    case BL_OP_CONSTANT:
        return bl_function_constant(node->value, e->domain.left, e->domain.right, out);
    case BL_OP_U:
        *out = bl_retain(e->jet[node->index]);
        return BLUES_OK;
    case BL_OP_ADD:
    case BL_OP_SUB:
        return bl_function_combine(one, a, node->op == BL_OP_ADD ? one : bl_dd_neg(one), b,
                                   bl_dd_of(0), out);
    case BL_OP_NEG:
        return scale(bl_dd_neg(one), a, out);
    case BL_OP_MUL:
        return is_constant(e, node->a) ? scale(nodes[node->a].value, b, out)
                                       : bl_function_multiply(a, b, out);
    case BL_OP_DIV:
        return is_constant(e, node->b) ? scale(bl_dd_div(one, nodes[node->b].value), a, out)
                                       : divide(a, b, out);
    default:
        return node->op == BL_OP_POWI && node->index > 0
                   ? raise_to(a, node->index, out)
                   : compose((operation){*node, b != NULL ? nodes[node->b].value.hi : 0}, a, out);
    }
}

static bool keeps_form(const evaluation *e, const bl_node *node) {
    return (node->op >= BL_OP_ADD && node->op <= BL_OP_MUL) || node->op == BL_OP_NEG ||
           (node->op == BL_OP_DIV && is_constant(e, node->b)) ||
           (node->op == BL_OP_POWI && node->index > 0);
}

static blues_status_t differentiate(const evaluation *e, const bl_node *given,
                                    blues_function_t **out) {
    blues_status_t status = bl_function_on(given->function, e->domain.left, e->domain.right, out);
    for (int k = 0; k < bl_jet_order(given->index) && status == BLUES_OK; k++) {
        blues_function_t *lower = *out;
        status = bl_function_derivative(lower, out);
        blues_function_free(lower);
    }
    return status;
}

// An expression in z alone is read whole, as any text is. It is taken apart where that keeps a
// given function closed, or where it cannot be sampled, as cos(z) + exp(-z^2) cannot.
static blues_status_t read_whole(const evaluation *e, bl_id id) {
    const bl_node node = e->graph->nodes[id];
    if ((node.uses & BL_VARIES) != BL_USES_Z ||
        (node.uses & BL_USES_GIVEN && keeps_form(e, &node))) {
        return BLUES_OK;
    }
    if (node.op == BL_OP_GIVEN && e->graph->nodes[node.a].op == BL_OP_Z &&
        node.function->form == BLUES_FORM_CLOSED) {
        return differentiate(e, &node, &e->values[id]);
    }
    const blues_status_t status = bl_function_from_graph(
        e->graph, id, e->domain.left, e->domain.right, "a term of the model", &e->values[id]);
    const bool has_parts = node.a != BL_NO_NODE &&
                           (node.b == BL_NO_NODE || node.op <= BL_OP_DIV || is_constant(e, node.b));
    const bool never_settles = !isfinite(e->domain.right - e->domain.left) &&
                               (status == BLUES_ERROR_ARGUMENT || status == BLUES_ERROR_LIMIT);
    return has_parts && never_settles ? BLUES_OK : status;
}

static blues_status_t evaluate(const evaluation *e, bl_id last) {
    for (bl_id id = last; id >= 0; id--) {
        BL_TRY(e->needed[id] ? read_whole(e, id) : BLUES_OK);
        const bl_id operands[] = {e->graph->nodes[id].a, e->graph->nodes[id].b};
        for (size_t k = 0; k < 2 && e->needed[id] && e->values[id] == NULL; k++) {
            if (operands[k] != BL_NO_NODE) {
                e->needed[operands[k]] = true;
            }
        }
    }
    for (bl_id id = 0; id <= last; id++) {
        if (e->needed[id] && e->values[id] == NULL) {
            BL_TRY(evaluate_node(e, &e->graph->nodes[id], &e->values[id]));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_graph_on_functions(bl_graph *graph, int count, const bl_id *roots,
                                     blues_function_t *const *jet, bl_span domain,
                                     blues_function_t **out) {
    BL_TRY(graph->status);
    const size_t nodes = graph->count;
    const evaluation e = {graph, jet, domain, calloc(nodes, sizeof(bool)),
                          calloc(nodes, sizeof(blues_function_t *))};
    blues_status_t status = e.needed != NULL && e.values != NULL ? BLUES_OK : bl_out_of_memory();
    if (status == BLUES_OK) {
        for (int r = 0; r < count; r++) {
            e.needed[roots[r]] = true;
        }
        status = evaluate(&e, (bl_id)nodes - 1);
        for (int r = 0; r < count; r++) {
            out[r] = bl_retain(e.values[roots[r]]);
        }
        bl_functions_clear(nodes, e.values);
    }
    free(e.needed);
    free(e.values);
    return status;
}
