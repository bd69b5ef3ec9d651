// Compiling a reduced model in the variables of the solver's jet.
#include "model/bind/binding.h"

#include "core/locale.h"
#include "model/bind/anchor.h"
#include "model/bind/domain.h"
#include "model/bind/factors.h"
#include "model/bind/guess.h"

#include <stdlib.h>

typedef struct {
    bl_binding *binding;
    // The first variable of each component, and then of the constants.
    int firsts[BL_MAX_COMPONENTS + 1];
    // The model's variable, and its derivative by the solver's.
    bl_id position;
    bl_id scale;
} lowering;

static bl_id lower_node(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    const lowering *l = context;
    if (node->op == BL_OP_U) {
        const int order = bl_jet_order(node->index);
        const bl_id variable =
            bl_graph_variable(graph, l->firsts[bl_jet_owner(node->index)] + order);
        return bl_graph_binary(graph, BL_OP_DIV, variable, bl_graph_power(graph, l->scale, order));
    }
    if (node->op == BL_OP_SOUGHT) {
        return bl_graph_variable(graph, l->firsts[l->binding->reduced.components] + node->index);
    }
    return node->op == BL_OP_Z ? l->position : bl_graph_copy_node(graph, node, a, b, NULL);
}

static bl_id lower(lowering *l, bl_id node) {
    return bl_graph_import(&l->binding->graph, &l->binding->folded.graph, node, lower_node, l);
}

static void start_lowering(lowering *l) {
    bl_binding *b = l->binding;
    const bl_folded *f = &b->folded;
    bl_graph *graph = &b->graph;
    for (int c = 0; c < b->reduced.components; c++) {
        l->firsts[c + 1] = l->firsts[c] + f->orders[c] + 1;
    }
    b->variables = l->firsts[b->reduced.components] + b->reduced.constants;
    l->position = bl_graph_variable(graph, BL_VARIABLE_Z);
    l->scale = BL_ONE_NODE;
    if (!bl_end_moves(f, BL_LEFT) && !bl_end_moves(f, BL_RIGHT)) {
        return;
    }
    const double width = f->span[BL_RIGHT] - f->span[BL_LEFT];
    const bl_side side = isfinite(f->span[BL_LEFT]) ? BL_LEFT : BL_RIGHT;
    const bl_id anchor = lower(l, f->ends[side]);
    if (isfinite(width)) {
        const bl_id length = bl_graph_binary(graph, BL_OP_SUB, lower(l, f->ends[BL_RIGHT]), anchor);
        l->scale = bl_graph_binary(graph, BL_OP_DIV, length, bl_graph_number(graph, width));
    }
    const bl_id offset =
        bl_graph_binary(graph, BL_OP_SUB, l->position, bl_graph_number(graph, f->span[side]));
    l->position = bl_graph_binary(graph, BL_OP_ADD, anchor,
                                  bl_graph_binary(graph, BL_OP_MUL, l->scale, offset));
}

static blues_status_t bind_foreign(lowering *l) {
    bl_binding *b = l->binding;
    bl_ids *rows = &b->folded.arguments;
    for (size_t i = 0; i < rows->count; i++) {
        rows->items[i] = lower(l, rows->items[i]);
    }
    BL_TRY(bl_ids_push(rows, l->position));
    b->has_moving_features |= b->graph.nodes[l->position].op != BL_OP_Z;
    return bl_foreign_compile(b->folded.instance->callbacks, b->folded.unknowns, &b->graph, rows,
                              &b->tape, &b->foreign);
}

// Whether a constant and the variable meet in one term, of the equations or of anything else.
static bool mixes_constants_with_z(const bl_graph *graph) {
    const unsigned both = BL_USES_Z | BL_USES_SOUGHT;
    for (const bl_node *node = graph->nodes; node < graph->nodes + graph->count; node++) {
        const bool is_sum = node->op == BL_OP_ADD || node->op == BL_OP_SUB || node->op == BL_OP_NEG;
        if (!is_sum && (node->uses & both) == both) {
            return true;
        }
    }
    return false;
}

static blues_status_t watch(bl_binding *b, int equation) {
    const bl_folded *f = &b->folded;
    const bl_watches *watches = &b->watches[equation];
    const unsigned uses = f->graph.nodes[f->equations[equation].node].uses;
    BL_TRY(bl_watch_equation(f, equation, f->starts, &b->watches[equation]));
    // How far out periodic features are listed depends on every term.
    bool is_coupled = false;
    for (size_t i = 0; i < watches->count; i++) {
        is_coupled |= watches->items[i].periodic && (uses & BL_USES_SOUGHT);
    }
    b->has_moving_features |=
        (uses & BL_USES_Z) && (is_coupled || bl_end_moves(f, BL_LEFT) || bl_end_moves(f, BL_RIGHT));
    return BLUES_OK;
}

static blues_status_t bind_equations(lowering *l) {
    bl_binding *b = l->binding;
    bl_folded *f = &b->folded;
    const int first = f->instance->callbacks != NULL ? f->unknowns : 0;
    b->has_moving_features = mixes_constants_with_z(&f->graph);
    for (int e = first; e < b->reduced.components; e++) {
        b->equations[e] = lower(l, f->equations[e].node);
        BL_TRY(watch(b, e));
    }
    BL_TRY(
        bl_tape_compile(&b->graph, b->reduced.components - first, b->equations + first, &b->tape));
    return first > 0 ? bind_foreign(l) : BLUES_OK;
}

static blues_status_t bind_conditions(lowering *l) {
    bl_binding *b = l->binding;
    const bl_text *text = &b->folded.syntax->text;
    b->conditions = calloc(b->reduced.condition_count + 1, sizeof *b->conditions);
    b->labels = bl_allocate(b->reduced.condition_count + 1, sizeof *b->labels);
    if (b->conditions == NULL || b->labels == NULL) {
        return bl_out_of_memory();
    }
    for (size_t i = 0; i < b->reduced.condition_count; i++) {
        const bl_local *local = &b->reduced.conditions[i];
        const bl_id node = lower(l, local->phrase.node);
        char quote[BL_QUOTE_SIZE];
        bl_format(b->conditions[i].label, BL_LABEL_SIZE, "%s (line %zu)",
                  bl_text_quote(text, local->phrase.statement, quote),
                  bl_text_position(text, local->phrase.statement.start).line);
        b->labels[i] = b->conditions[i].label;
        BL_TRY(bl_doubles_push(&b->condition_places, local->place));
        BL_TRY(bl_tape_compile(&b->graph, 1, &node, &b->conditions[i].tape));
    }
    return BLUES_OK;
}

// Gives each term the number of its factor among the distinct ones.
static blues_status_t group_terms(bl_binding *b, bl_ids *factors) {
    for (size_t i = 0; i < b->terms.count; i++) {
        bl_point_term *term = &b->terms.items[i];
        size_t k = 0;
        while (k < factors->count && factors->items[k] != term->factor) {
            k++;
        }
        BL_TRY(k == factors->count ? bl_ids_push(factors, term->factor) : BLUES_OK);
        term->factor = (bl_id)k;
        if (i == 0 || term->place != term[-1].place) {
            BL_TRY(bl_doubles_push(&b->impulse_places, term->place));
            BL_TRY(bl_ids_push(&b->first_terms, (bl_id)i));
        }
    }
    b->factors = calloc(factors->count + 1, sizeof *b->factors);
    return b->factors != NULL ? BLUES_OK : bl_out_of_memory();
}

static blues_status_t bind_impulses(lowering *l) {
    bl_binding *b = l->binding;
    bl_ids factors = {0};
    blues_status_t status = group_terms(b, &factors);
    for (size_t k = 0; status == BLUES_OK && k < factors.count; k++) {
        const bl_id node =
            bl_graph_binary(&b->graph, BL_OP_DIV, lower(l, factors.items[k]), l->scale);
        status = bl_tape_compile(&b->graph, 1, &node, &b->factors[b->factor_count++]);
    }
    free(factors.items);
    return status;
}

static blues_status_t bind_guess(bl_binding *b) {
    b->guessed = (bl_values){b->guessed_functions, b->guessed_constants};
    BL_TRY(bl_guess_values(&b->folded, &b->reduced, &b->guessed));
    bool has_guess = false;
    for (int c = 0; c < b->reduced.components; c++) {
        has_guess |= b->guessed_functions[c] != NULL;
    }
    for (int k = 0; k < b->reduced.constants; k++) {
        has_guess |= !isnan(b->guessed_constants[k]);
    }
    b->guess = has_guess ? &b->guessed : NULL;
    return BLUES_OK;
}

static blues_status_t bind(const bl_instance *instance, int promoted, bl_binding *b) {
    lowering l = {.binding = b};
    BL_TRY(bl_instance_require_givens(instance));
    BL_TRY(bl_fold(instance, promoted, &b->folded));
    BL_TRY(bl_cancel_factors(&b->folded, &(bool){false}));
    BL_TRY(bl_anchor_points(&b->folded, &b->has_sliding_points));
    BL_TRY(bl_reduce(&b->folded, &b->reduced));
    BL_TRY(bl_take_deltas(&b->folded, b->reduced.components, &b->terms));
    BL_TRY(bl_graph_start(&b->graph));
    start_lowering(&l);
    BL_TRY(bind_equations(&l));
    BL_TRY(bind_conditions(&l));
    BL_TRY(bind_impulses(&l));
    BL_TRY(bind_guess(b));
    return bl_binding_connect(b);
}

blues_status_t bl_bind(const bl_instance *instance, int promoted, bl_binding **out) {
    *out = calloc(1, sizeof **out);
    const blues_status_t status =
        *out != NULL ? bind(instance, promoted, *out) : bl_out_of_memory();
    if (status != BLUES_OK) {
        bl_binding_free(*out);
        *out = NULL;
    }
    return status;
}

void bl_binding_free(bl_binding *binding) {
    if (binding == NULL) {
        return;
    }
    for (int c = 0; c < binding->reduced.components; c++) {
        bl_watches_release(&binding->watches[c]);
        blues_function_free(binding->guessed_functions[c]);
    }
    for (size_t i = 0; i < binding->condition_places.count; i++) {
        bl_tape_release(&binding->conditions[i].tape);
    }
    for (size_t k = 0; k < binding->factor_count; k++) {
        bl_tape_release(&binding->factors[k]);
    }
    bl_level_watches_release(&binding->levels);
    bl_folded_release(&binding->folded);
    bl_graph_release(&binding->graph);
    bl_tape_release(&binding->tape);
    bl_foreign_release(&binding->foreign);
    free(binding->reduced.conditions);
    free(binding->conditions);
    free(binding->labels);
    free(binding->condition_places.items);
    free(binding->terms.items);
    free(binding->factors);
    free(binding->impulse_places.items);
    free(binding->first_terms.items);
    free(binding);
}
