// Making solutions, and asking them for functions and numbers.
#include "model/solution.h"

#include "model/bind/givens.h"
#include "model/bind/measure.h"
#include "model/iterate/functions.h"
#include "model/text/scope.h"
#include "operator/text/function.h"
#include "source/source.h"

#include <stdlib.h>

blues_status_t bl_solution_create(const bl_instance *instance, const bl_values *values,
                                  blues_solution_t **out) {
    const size_t constants = instance->syntax->kinds[BL_SYMBOL_CONSTANT].count;
    blues_solution_t *solution = bl_allocate(1, sizeof *solution + constants * sizeof(double));
    if (solution == NULL) {
        return bl_out_of_memory();
    }
    const blues_function_t *first = values->functions[0];
    *solution = (blues_solution_t){.references = 1,
                                   .span = {first->edges[0], first->edges[first->piece_count]}};
    for (int c = 0; c < bl_syntax_count(instance->syntax, BL_SYMBOL_UNKNOWN); c++) {
        solution->functions[c] = bl_retain(values->functions[c]);
    }
    for (size_t k = 0; k < constants; k++) {
        solution->constants[k] = values->constants[k];
    }
    const blues_status_t status = bl_instance_copy(instance, &solution->instance);
    if (status == BLUES_OK) {
        *out = solution;
    } else {
        blues_solution_free(solution);
    }
    return status;
}

blues_status_t bl_solution_from_binding(const bl_binding *binding, const bl_values *values,
                                        blues_solution_t **out) {
    const bl_folded *f = &binding->folded;
    double span[2];
    blues_function_t *functions[BL_MAX_COMPONENTS] = {NULL};
    BL_TRY(bl_binding_domain(binding, values->constants, span));
    blues_status_t status = bl_function_stretch(values->functions[0], span[0], span[1], functions);
    for (int c = 1; status == BLUES_OK && c < f->unknowns; c++) {
        status = bl_function_stretch(values->functions[c], span[0], span[1], &functions[c]);
    }
    if (status == BLUES_OK) {
        status = bl_solution_create(f->instance, &(bl_values){functions, values->constants}, out);
    }
    if (status == BLUES_OK && f->promoted != BL_NO_PARAMETER) {
        (*out)->instance.values[f->promoted] = values->constants[f->constants - 1];
    }
    for (int c = 0; c < f->unknowns; c++) {
        blues_function_free(functions[c]);
    }
    return status;
}

void blues_solution_free(blues_solution_t *solution) {
    if (bl_release(solution)) {
        for (int c = 0; c < bl_syntax_count(solution->instance.syntax, BL_SYMBOL_UNKNOWN); c++) {
            blues_function_free(solution->functions[c]);
        }
        bl_instance_release(&solution->instance);
        free(solution);
    }
}

// An expression in a solution's names.
typedef struct {
    bl_text text;
    bl_graph symbolic;
    bl_graph graph;
    bl_phrase phrase;
    bl_id root;
} question;

static blues_status_t read_question(const blues_solution_t *solution, const char *text,
                                    question *q) {
    const bl_syntax *syntax = solution->instance.syntax;
    BL_TRY(bl_text_decode_lines(text, "the expression", &q->text));
    BL_TRY(bl_graph_clone(&syntax->graph, &q->symbolic));
    BL_TRY(bl_graph_start(&q->graph));
    bl_model_scope scope = {syntax, &q->text, &q->symbolic, {0, 0}, NULL};
    q->phrase.statement.end = q->text.length;
    BL_TRY(bl_model_parse_part(&scope, q->phrase.statement, &q->phrase.node));
    const bl_folder folder = {&solution->instance, BL_NO_PARAMETER, solution->span[BL_RIGHT]};
    BL_TRY(bl_fold_phrase(folder, &q->text, &q->symbolic, q->phrase, &q->graph, &q->root));
    if (q->graph.nodes[q->root].uses & (BL_USES_DELTA | BL_USES_INFINITY)) {
        return BL_SYNTAX(&q->text, 0, "a point mass or inf has no value; ask for something else");
    }
    return BLUES_OK;
}

static bool has_point_masses(const bl_instance *instance) {
    const bl_syntax *syntax = instance->syntax;
    bool found = false;
    for (size_t e = 0; e < syntax->equations.count; e++) {
        found |= (syntax->graph.nodes[syntax->equations.items[e].node].uses & BL_USES_DELTA) != 0;
    }
    for (int i = 0; i < bl_syntax_count(syntax, BL_SYMBOL_GIVEN); i++) {
        found |= instance->givens[i].source != NULL && instance->givens[i].source->point_count > 0;
    }
    return found;
}

// The derivative of a jump is a point mass, which quadrature would pass over.
static blues_status_t check_integrand(const blues_solution_t *solution, const bl_graph *graph,
                                      bl_id integrand, bl_ids *found) {
    BL_TRY(bl_graph_collect(graph, integrand, BL_OP_U, found));
    for (size_t i = 0; i < found->count; i++) {
        const int index = graph->nodes[found->items[i]].index;
        for (int below = 0; below < bl_jet_order(index); below++) {
            const double z = bl_find_jump(solution->functions[bl_jet_owner(index)], below,
                                          solution->span[BL_LEFT], solution->span[BL_RIGHT]);
            if (!isnan(z)) {
                return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                               "this integrates derivative %d of %s, which holds a point mass at "
                               "%g; integrate by parts",
                               bl_jet_order(index),
                               bl_syntax_symbol(solution->instance.syntax, BL_SYMBOL_UNKNOWN,
                                                bl_jet_owner(index))
                                   ->name,
                               z);
            }
        }
    }
    return BLUES_OK;
}

static blues_status_t check_integrands(const blues_solution_t *solution, const bl_graph *graph) {
    bl_ids found = {0};
    blues_status_t status = BLUES_OK;
    for (size_t i = 0; status == BLUES_OK && i < graph->count; i++) {
        if (graph->nodes[i].op == BL_OP_INTEGRAL && has_point_masses(&solution->instance)) {
            status = check_integrand(solution, graph, graph->nodes[i].a, &found);
        }
    }
    free(found.items);
    return status;
}

static blues_status_t answer(const blues_solution_t *solution, question *q) {
    BL_TRY(check_integrands(solution, &q->graph));
    union {
        const blues_solution_t *shared;
        blues_solution_t *read;
    } handle = {solution};
    const bl_values values = {handle.read->functions, handle.read->constants};
    q->root = bl_put_values(&q->graph, q->root, &values, solution->span);
    char quote[BL_QUOTE_SIZE];
    return q->graph.status == BLUES_OK
               ? BLUES_OK
               : BL_FAIL(q->graph.status, "'%s' has no value: %s",
                         bl_text_quote(&q->text, q->phrase.statement, quote),
                         blues_error_message());
}

static blues_status_t finish(question *q, blues_status_t status) {
    free(q->text.characters);
    bl_graph_release(&q->symbolic);
    bl_graph_release(&q->graph);
    return status;
}

static blues_status_t find_function(const blues_solution_t *solution, const char *text, question *q,
                                    blues_function_t **out) {
    BL_TRY(read_question(solution, text, q));
    if (!(q->symbolic.nodes[q->phrase.node].uses & BL_VARIES)) {
        char list[BL_LIST_SIZE];
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'%.60s' is a number; ask blues_solution_value for it, or name one of %s",
                       text, bl_syntax_list(solution->instance.syntax, BL_SYMBOL_UNKNOWN, list));
    }
    BL_TRY(answer(solution, q));
    // An expression in formulas is a formula, where the algebra can make it one.
    if (solution->functions[0]->form == BLUES_FORM_CLOSED) {
        const bl_span span = {solution->span[BL_LEFT], solution->span[BL_RIGHT]};
        const blues_status_t status =
            bl_graph_on_functions(&q->graph, 1, &q->root, NULL, span, out);
        if (status == BLUES_ERROR_MEMORY ||
            (status == BLUES_OK && (*out)->form == BLUES_FORM_CLOSED)) {
            return status;
        }
        bl_functions_clear(1, out);
    }
    return bl_function_from_graph(&q->graph, q->root, solution->span[BL_LEFT],
                                  solution->span[BL_RIGHT], "the expression", out);
}

blues_status_t blues_solution_function(const blues_solution_t *solution, const char *name,
                                       blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(solution);
    BL_REQUIRE(name);
    const bl_symbol *symbol = bl_syntax_find(solution->instance.syntax, name);
    const char *variable = bl_syntax_symbol(solution->instance.syntax, BL_SYMBOL_VARIABLE, 0)->name;
    if (symbol != NULL && symbol->kind == BL_SYMBOL_UNKNOWN) {
        return bl_function_named(solution->functions[symbol->number], name, variable, out);
    }
    question q = {0};
    blues_function_t *f = NULL;
    BL_TRY(finish(&q, find_function(solution, name, &q, &f)));
    const blues_status_t status = bl_function_named(f, symbol != NULL ? name : NULL, variable, out);
    blues_function_free(f);
    return status;
}

static blues_status_t find_value(const blues_solution_t *solution, const char *text, question *q,
                                 double *out) {
    BL_TRY(read_question(solution, text, q));
    if (q->symbolic.nodes[q->phrase.node].uses & BL_VARIES) {
        const bl_syntax *syntax = solution->instance.syntax;
        return BL_SYNTAX(&q->text, 0,
                         "this varies with %s; give each function a point, as in %s(1), or call "
                         "blues_solution_function",
                         bl_syntax_symbol(syntax, BL_SYMBOL_VARIABLE, 0)->name,
                         bl_syntax_symbol(syntax, BL_SYMBOL_UNKNOWN, 0)->name);
    }
    BL_TRY(answer(solution, q));
    *out = q->graph.nodes[q->root].value.hi;
    return BLUES_OK;
}

blues_status_t blues_solution_value(const blues_solution_t *solution, const char *text,
                                    double *out) {
    BL_ENTER();
    BL_REQUIRE(solution);
    BL_REQUIRE(text);
    BL_REQUIRE(out);
    question q = {0};
    return finish(&q, find_value(solution, text, &q, out));
}
