// Putting values in place of the numbers, parameters and given functions of one expression.
#include "model/bind/fold.h"

#include "model/bind/givens.h"
#include "source/source.h"

typedef struct {
    bl_folder with;
    const char *complaint;
} folding;

static bl_id refuse(bl_graph *graph, folding *f, blues_status_t status, const char *complaint) {
    if (graph->status == BLUES_OK) {
        f->complaint = complaint;
        graph->status = status;
    }
    return BL_ZERO_NODE;
}

static bl_id fold_given(bl_graph *graph, folding *f, int index, bl_id a) {
    const bl_given *given = &f->with.instance->givens[bl_jet_owner(index)];
    if (given->function != NULL && graph->status == BLUES_OK &&
        graph->nodes[a].op == BL_OP_CONSTANT) {
        double value = 0;
        const blues_status_t status =
            bl_given_value(f->with, index, graph->nodes[a].value.hi, &value);
        return status == BLUES_OK ? bl_graph_number(graph, value)
                                  : refuse(graph, f, status, blues_error_message());
    }
    const bl_id density = bl_graph_given(graph, index, given->function, a);
    if (given->source == NULL || given->source->point_count == 0 ||
        (graph->nodes[a].uses & BL_VARIES) == 0) {
        return density;
    }
    if (bl_jet_order(index) > 0) {
        return refuse(graph, f, BLUES_ERROR_UNSUPPORTED,
                      "this differentiates a source that has point masses; give a smooth one");
    }
    const bl_node points = {
        .op = BL_OP_DELTA, .a = a, .b = BL_NO_NODE, .index = bl_jet_owner(index) + 1};
    return bl_graph_binary(graph, BL_OP_ADD, density, bl_graph_intern(graph, &points));
}

static bool is_infinite(const bl_graph *graph, bl_id id) {
    return id != BL_NO_NODE && graph->nodes[id].op == BL_OP_INFINITY;
}

static bl_id fold_node(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    folding *f = context;
    if (is_infinite(graph, a) && node->op == BL_OP_NEG) {
        return bl_graph_leaf(graph, BL_OP_INFINITY, !graph->nodes[a].index);
    }
    if (is_infinite(graph, a) || (is_infinite(graph, b) && node->op != BL_OP_AT)) {
        return refuse(graph, f, BLUES_ERROR_SYNTAX,
                      "inf is not a number to compute with; use it only as a point, as in u(inf), "
                      "or as an end of the domain");
    }
    switch (node->op) {
    case BL_OP_NUMBER:
        return bl_graph_constant(graph, node->value);
    case BL_OP_PI:
        return bl_graph_constant(graph, bl_builtin_meaning("pi").value);
    case BL_OP_PARAMETER:
        return node->index == f->with.promoted
                   ? bl_graph_leaf(graph, BL_OP_SOUGHT,
                                   bl_syntax_count(f->with.instance->syntax, BL_SYMBOL_CONSTANT))
                   : bl_graph_number(graph, f->with.instance->values[node->index]);
    case BL_OP_GIVEN:
        return fold_given(graph, f, node->index, a);
    default:
        return bl_graph_copy_node(graph, node, a, b, NULL);
    }
}

blues_status_t bl_fold_phrase(bl_folder folder, const bl_text *text, const bl_graph *from,
                              bl_phrase phrase, bl_graph *graph, bl_id *out) {
    folding f = {folder, NULL};
    *out = bl_graph_import(graph, from, phrase.node, fold_node, &f);
    if (f.complaint == NULL && graph->status == BLUES_ERROR_NOT_FINITE) {
        f.complaint =
            "this statement divides by zero, overflows or is undefined; check the numbers "
            "and parameters in it";
    }
    return f.complaint != NULL
               ? BL_FAIL_AT(graph->status, text, phrase.statement.start, "%s", f.complaint)
               : graph->status;
}

blues_status_t bl_folded_add(bl_folded *f, bl_phrase phrase, bl_phrase *out) {
    out->statement = phrase.statement;
    return bl_fold_phrase((bl_folder){f->instance, f->promoted, f->right_end}, &f->syntax->text,
                          &f->syntax->graph, phrase, &f->graph, &out->node);
}
