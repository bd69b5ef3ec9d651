#include "model/bind/deltas.h"

#include "model/bind/domain.h"
#include "model/bind/highest.h"
#include "model/bind/structure.h"
#include "source/source.h"

#include <stdlib.h>

static bl_id put_origin(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    return node->op == BL_OP_Z ? BL_ZERO_NODE : bl_graph_copy_node(graph, node, a, b, context);
}

static blues_status_t add_term(const bl_folded *f, bl_id place, bl_point_term term,
                               bl_point_terms *out) {
    const bl_phrase equation = f->equations[term.equation];
    BL_TRY(f->graph.status);
    BL_TRY(bl_locate(f, equation, place, &term.place));
    if (term.place == f->span[BL_LEFT] || term.place == f->span[BL_RIGHT]) {
        return BL_FAIL_IN(BLUES_ERROR_ARGUMENT, f, equation,
                          "the point mass at %s = %g lies on an end of the domain; move it inside, "
                          "or put its effect into the conditions there",
                          bl_folded_name(f, BL_SYMBOL_VARIABLE, 0), term.place);
    }
    if (term.place > f->span[BL_LEFT] && term.place < f->span[BL_RIGHT]) {
        BL_TRY(bl_reserve(&out->items, &out->capacity, out->count + 1, sizeof term));
        out->items[out->count++] = term;
    }
    return BLUES_OK;
}

static blues_status_t add_delta(bl_folded *f, int equation, bl_partial partial,
                                bl_point_terms *out) {
    bl_graph *graph = &f->graph;
    const bl_node delta = graph->nodes[partial.input];
    const bl_id slope = bl_graph_differentiate(graph, delta.a, BL_VARIABLE_Z);
    BL_TRY(graph->status);
    if (slope == BL_ZERO_NODE || (graph->nodes[slope].uses & BL_VARIES) ||
        (graph->nodes[delta.a].uses & ~(unsigned)(BL_USES_Z | BL_USES_SOUGHT)) ||
        graph->nodes[delta.a].jumps != 0) {
        const char *variable = bl_folded_name(f, BL_SYMBOL_VARIABLE, 0);
        return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, f, f->equations[equation],
                          "the argument of a delta must be a straight line in %s; write it as "
                          "delta(%s - a)",
                          variable, variable);
    }
    const bl_id offset = bl_graph_import(graph, graph, delta.a, put_origin, NULL);
    const bl_id factor =
        bl_graph_binary(graph, BL_OP_DIV, partial.slope, bl_graph_unary(graph, BL_OP_ABS, slope));
    const blues_source_t *source =
        delta.index > 0 ? f->instance->givens[delta.index - 1].source : NULL;
    for (size_t k = 0; k < (source != NULL ? source->point_count : 1); k++) {
        const bl_point point = source != NULL ? source->points[k] : (bl_point){0, bl_dd_of(1)};
        const bl_id rise =
            bl_graph_binary(graph, BL_OP_SUB, bl_graph_number(graph, point.z), offset);
        const bl_point_term term = {0, equation, factor, bl_dd_neg(point.mass)};
        BL_TRY(add_term(f, bl_graph_binary(graph, BL_OP_DIV, rise, slope), term, out));
    }
    return BLUES_OK;
}

static blues_status_t take_from(bl_folded *f, int equation, bl_partials *partials,
                                bl_point_terms *out) {
    bl_phrase *phrase = &f->equations[equation];
    BL_TRY(bl_graph_gradient(&f->graph, phrase->node, BL_USES_DELTA, partials));
    bool is_linear = (f->graph.nodes[phrase->node].jumps & BL_USES_DELTA) == 0;
    for (size_t i = 0; i < partials->count; i++) {
        is_linear &= (f->graph.nodes[partials->items[i].slope].uses & BL_USES_DELTA) == 0;
    }
    if (!is_linear) {
        return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, f, *phrase,
                          "a power or function of a delta has no meaning; let each delta, and each "
                          "source with point masses, enter only with a factor");
    }
    for (size_t i = 0; i < partials->count; i++) {
        BL_TRY(add_delta(f, equation, partials->items[i], out));
    }
    phrase->node = bl_without_deltas(&f->graph, phrase->node);
    return f->graph.status;
}

// Refuses a factor that has no one value at its delta. `struck` has a bit for each equation with a
// delta there.
static blues_status_t check_factor(const bl_folded *f, const bl_point_term *term, uint64_t struck,
                                   bl_ids *found) {
    BL_TRY(bl_graph_collect(&f->graph, term->factor, BL_OP_U, found));
    for (size_t i = 0; i < found->count; i++) {
        const int index = f->graph.nodes[found->items[i]].index;
        const int unknown = bl_jet_owner(index);
        const uint64_t coupled = bl_coupled_unknowns(f, bl_bit(unknown));
        bool is_struck = false;
        for (int c = 0; c < f->unknowns; c++) {
            is_struck |= (coupled & bl_bit(c)) && (struck & bl_bit(f->equation_of[c]));
        }
        if (bl_jet_order(index) >= f->orders[unknown] - is_struck) {
            return BL_FAIL_IN(BLUES_ERROR_UNSUPPORTED, f, f->equations[term->equation],
                              "a delta multiplies derivative %d of %s, which jumps there, so the "
                              "product has no one meaning; use a narrow peak in its place",
                              bl_jet_order(index), bl_folded_name(f, BL_SYMBOL_UNKNOWN, unknown));
        }
    }
    return BLUES_OK;
}

static blues_status_t check_factors(const bl_folded *f, const bl_point_terms *terms,
                                    bl_ids *found) {
    for (size_t first = 0, end = 0; first < terms->count; first = end) {
        uint64_t struck = 0;
        for (; end < terms->count && terms->items[end].place == terms->items[first].place; end++) {
            struck |= bl_bit(terms->items[end].equation);
        }
        for (size_t i = first; i < end; i++) {
            BL_TRY(check_factor(f, &terms->items[i], struck, found));
        }
    }
    return BLUES_OK;
}

static int by_place(const void *first, const void *second) {
    const bl_point_term *x = first;
    const bl_point_term *y = second;
    return x->place != y->place ? (x->place > y->place) - (x->place < y->place)
                                : x->factor - y->factor;
}

blues_status_t bl_take_deltas(bl_folded *f, int count, bl_point_terms *out) {
    bl_partials partials = {0};
    bl_ids found = {0};
    blues_status_t status = BLUES_OK;
    for (int e = 0; status == BLUES_OK && e < count; e++) {
        status = take_from(f, e, &partials, out);
    }
    if (status == BLUES_OK && out->count > 0) {
        qsort(out->items, out->count, sizeof *out->items, by_place);
        status = check_factors(f, out, &found);
    }
    free(partials.items);
    free(found.items);
    return status;
}
