#include "model/bind/structure.h"

#include "core/locale.h"

#include <stdlib.h>
#include <string.h>

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

blues_status_t bl_check_size(int components, int state) {
    if (components > BL_MAX_COMPONENTS) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the model has %d unknown functions and integrals, above the limit of %d; "
                       "pose a smaller one",
                       components, BL_MAX_COMPONENTS);
    }
    if (state > BL_MAX_STATE) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the model's orders, constants, integrals and linked points add up to %d, "
                       "above the limit of %d; pose a smaller one",
                       state, BL_MAX_STATE);
    }
    return BLUES_OK;
}

blues_status_t bl_check_equation_count(const bl_folded *f) {
    const bl_phrases *equations = &f->syntax->equations;
    const size_t unknowns = (size_t)f->unknowns;
    BL_TRY(bl_check_size(f->unknowns, f->unknowns + f->constants));
    if (f->instance->callbacks != NULL) {
        const bl_ids *arguments = &f->syntax->arguments;
        size_t listed = 0;
        for (size_t i = 0; i < arguments->count; i++) {
            const bl_node *node = &f->syntax->graph.nodes[arguments->items[i]];
            listed += node->op == BL_OP_U && bl_jet_order(node->index) == 0;
        }
        if (equations->count > 0) {
            return BL_FAIL_IN(BLUES_ERROR_SYNTAX, f, equations->items[0],
                              "this is an equation, but those come from the vtable; remove it, or "
                              "give each function its point");
        }
        return listed == unknowns ? BLUES_OK
                                  : BL_FAIL(BLUES_ERROR_ARGUMENT,
                                            "the unknown '%s' is not in `arguments`; list it",
                                            bl_folded_name(f, BL_SYMBOL_UNKNOWN, (int)listed));
    }
    if (unknowns == 0) {
        return BL_FAIL_AT(BLUES_ERROR_SYNTAX, &f->syntax->text, 0,
                          "the model has no differential equation; write one, as in u'' + u = 0");
    }
    if (equations->count != unknowns) {
        char list[BL_LIST_SIZE];
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the model has %zu equation%s for %zu unknown function%s (%s); %s", equations->count,
            plural(equations->count), unknowns, plural(unknowns),
            bl_syntax_list(f->syntax, BL_SYMBOL_UNKNOWN, list),
            equations->count < unknowns
                ? "add an equation for each, or declare a known function with given"
                : "remove one, or if it is a condition give it a point, as in u'(0) = 1");
    }
    return BLUES_OK;
}

// Raises each order to what `root` holds, and sets `held` to the highest in it of each unknown.
static blues_status_t note_orders(bl_folded *f, bl_id root, bl_ids *found, signed char *held) {
    BL_TRY(bl_graph_collect(&f->graph, root, BL_OP_U, found));
    for (size_t i = 0; i < found->count; i++) {
        const int index = f->graph.nodes[found->items[i]].index;
        const int unknown = bl_jet_owner(index);
        const int order = bl_jet_order(index);
        held[unknown] = (signed char)(order > held[unknown] ? order : held[unknown]);
        f->orders[unknown] = order > f->orders[unknown] ? order : f->orders[unknown];
    }
    return BLUES_OK;
}

// Finds an unknown for an equation, moving other equations along if need be (Kuhn's matching).
// NOLINTNEXTLINE(misc-no-recursion): no deeper than there are unknowns
static bool match(bl_folded *f, int equation, uint64_t *tried) {
    for (int c = 0; c < f->unknowns; c++) {
        if (f->holds[equation] & ~*tried & bl_bit(c)) {
            *tried |= bl_bit(c);
            if (f->equation_of[c] < 0 || match(f, f->equation_of[c], tried)) {
                f->equation_of[c] = equation;
                return true;
            }
        }
    }
    return false;
}

static blues_status_t match_equations(bl_folded *f, signed char held[][BL_MAX_COMPONENTS]) {
    const bool is_opaque = f->instance->callbacks != NULL;
    for (int c = 0; c < f->unknowns; c++) {
        if (f->orders[c] == 0) {
            return BL_FAIL(
                BLUES_ERROR_ILL_POSED,
                "no equation holds a derivative of '%s', at least with these parameters; "
                "give it one, or solve for it and write %s = ... as an abbreviation",
                bl_folded_name(f, BL_SYMBOL_UNKNOWN, c), bl_folded_name(f, BL_SYMBOL_UNKNOWN, c));
        }
        f->equation_of[c] = -1;
        for (int e = 0; e < f->unknowns; e++) {
            f->holds[e] |= is_opaque || held[e][c] == f->orders[c] ? bl_bit(c) : 0;
        }
    }
    for (int e = 0; e < f->unknowns; e++) {
        uint64_t tried = 0;
        if (!match(f, e, &tried)) {
            return BL_FAIL_IN(BLUES_ERROR_ILL_POSED, f, f->equations[e],
                              "this equation holds no highest derivative of its own, so it is a "
                              "constraint; differentiate it, or use it to remove an unknown");
        }
    }
    return BLUES_OK;
}

blues_status_t bl_find_orders(bl_folded *f) {
    signed char held[BL_MAX_COMPONENTS][BL_MAX_COMPONENTS];
    memset(held, 0, (size_t)f->unknowns * sizeof *held);
    bl_ids found = {0};
    blues_status_t status = BLUES_OK;
    for (size_t e = 0; status == BLUES_OK && e < f->syntax->equations.count; e++) {
        status = note_orders(f, f->equations[e].node, &found, held[e]);
    }
    for (size_t i = 0; status == BLUES_OK && i < f->arguments.count; i++) {
        status = note_orders(f, f->arguments.items[i], &found, held[0]);
    }
    free(found.items);
    return status == BLUES_OK ? match_equations(f, held) : status;
}

uint64_t bl_coupled_unknowns(const bl_folded *f, uint64_t unknowns) {
    for (uint64_t before = 0; before != unknowns;) {
        before = unknowns;
        for (int c = 0; c < f->unknowns; c++) {
            unknowns |= unknowns & bl_bit(c) ? f->holds[f->equation_of[c]] : 0;
        }
    }
    return unknowns;
}

static blues_status_t check_constants_appear(bl_folded *f) {
    for (int k = 0; k < bl_syntax_count(f->syntax, BL_SYMBOL_CONSTANT); k++) {
        const size_t count = f->graph.count;
        if ((size_t)bl_graph_leaf(&f->graph, BL_OP_SOUGHT, k) == count) {
            return BL_FAIL(BLUES_ERROR_ILL_POSED,
                           "the constant '%s' is in no equation, condition or end; use it, or "
                           "remove it from find",
                           bl_folded_name(f, BL_SYMBOL_CONSTANT, k));
        }
    }
    return f->graph.status;
}

blues_status_t bl_check_condition_count(bl_folded *f) {
    int order = 0;
    for (int c = 0; c < f->unknowns; c++) {
        order += f->orders[c];
    }
    BL_TRY(bl_check_size(f->unknowns, order + f->constants));
    BL_TRY(check_constants_appear(f));
    const size_t constants = f->syntax->kinds[BL_SYMBOL_CONSTANT].count;
    const size_t needed = (size_t)order + constants;
    const size_t count = f->conditions.count;
    if (count >= needed || isinf(f->span[BL_LEFT]) || isinf(f->span[BL_RIGHT])) {
        return BLUES_OK;
    }
    char list[BL_LIST_SIZE];
    char for_constants[BL_LIST_SIZE] = "";
    if (constants > 0) {
        bl_format(for_constants, sizeof for_constants, ", and %zu for the unknown constant%s",
                  constants, plural(constants));
    }
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "there are too few conditions: the model has %zu and needs %zu (%d for the "
                   "order of %s%s); add %zu more, such as a value or a derivative at a point%s",
                   count, needed, order, bl_syntax_list(f->syntax, BL_SYMBOL_UNKNOWN, list),
                   for_constants, needed - count,
                   constants > 0 ? ", a normalisation or a phase" : "");
}
