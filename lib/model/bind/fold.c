#include "model/bind/fold.h"

#include "model/bind/domain.h"
#include "model/bind/givens.h"
#include "model/bind/structure.h"

#include <stdlib.h>

blues_status_t bl_fold_parameters(bl_instance *instance) {
    const bl_syntax *syntax = instance->syntax;
    bl_graph graph;
    blues_status_t status = bl_graph_start(&graph);
    for (int i = 0; status == BLUES_OK && i < bl_syntax_count(syntax, BL_SYMBOL_PARAMETER); i++) {
        if (isnan(instance->values[i])) {
            bl_id value = BL_ZERO_NODE;
            status = bl_fold_phrase(
                (bl_folder){instance, BL_NO_PARAMETER, NAN}, &syntax->text, &syntax->graph,
                bl_syntax_symbol(syntax, BL_SYMBOL_PARAMETER, i)->setting, &graph, &value);
            instance->values[i] = graph.nodes[value].value.hi;
        }
    }
    bl_graph_release(&graph);
    return status;
}

static blues_status_t fold_statements(bl_folded *f) {
    const bl_syntax *syntax = f->syntax;
    for (size_t i = 0; i < syntax->equations.count; i++) {
        BL_TRY(bl_folded_add(f, syntax->equations.items[i], &f->equations[i]));
    }
    for (size_t i = 0; i < syntax->arguments.count; i++) {
        bl_phrase argument = {.node = syntax->arguments.items[i]};
        BL_TRY(bl_folded_add(f, argument, &argument));
        BL_TRY(bl_ids_push(&f->arguments, argument.node));
    }
    bl_phrases *list = &f->conditions;
    BL_TRY(
        bl_reserve(&list->items, &list->capacity, syntax->conditions.count, sizeof *list->items));
    for (; list->count < syntax->conditions.count; list->count++) {
        BL_TRY(bl_folded_add(f, syntax->conditions.items[list->count], &list->items[list->count]));
    }
    return BLUES_OK;
}

static blues_status_t fold(const bl_instance *instance, int promoted, double right_end,
                           bl_folded *out) {
    const bl_syntax *syntax = instance->syntax;
    *out = (bl_folded){.instance = instance,
                       .syntax = syntax,
                       .promoted = promoted,
                       .right_end = right_end,
                       .unknowns = bl_syntax_count(syntax, BL_SYMBOL_UNKNOWN),
                       .constants = bl_syntax_count(syntax, BL_SYMBOL_CONSTANT) +
                                    (promoted != BL_NO_PARAMETER)};
    BL_TRY(bl_graph_start(&out->graph));
    BL_TRY(bl_check_equation_count(out));
    BL_TRY(fold_statements(out));
    BL_TRY(bl_find_orders(out));
    return bl_find_domain(out);
}

blues_status_t bl_fold(const bl_instance *instance, int promoted, bl_folded *out) {
    const bool is_plain = promoted == BL_NO_PARAMETER && instance->start == NULL;
    bl_folded *spare = is_plain && instance->spare_fold != NULL
                           ? atomic_exchange(instance->spare_fold, NULL)
                           : NULL;
    if (spare != NULL) {
        *out = *spare;
        free(spare);
        return BLUES_OK;
    }
    BL_TRY(fold(instance, promoted, NAN, out));
    // The conditions give the domain, and the domain decides the value of a given at its end.
    if (bl_syntax_count(out->syntax, BL_SYMBOL_GIVEN) > 0 && !bl_end_moves(out, BL_RIGHT)) {
        const double right_end = out->span[BL_RIGHT];
        bl_folded_release(out);
        BL_TRY(fold(instance, promoted, right_end, out));
    }
    BL_TRY(bl_check_givens(out));
    return bl_check_condition_count(out);
}

void bl_folded_release(bl_folded *folded) {
    bl_graph_release(&folded->graph);
    free(folded->arguments.items);
    free(folded->conditions.items);
}
