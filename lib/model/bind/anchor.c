#include "model/bind/anchor.h"

#include "model/bind/domain.h"

typedef struct {
    const bl_folded *f;
    bl_phrase phrase;
    bool any_slides;
} anchoring;

// The point that starts at `z` and keeps its share of the domain.
static bl_id anchor_at(const bl_folded *f, bl_graph *graph, double z) {
    const bl_side side = isfinite(f->span[BL_LEFT]) && z != f->span[BL_RIGHT] ? BL_LEFT : BL_RIGHT;
    if (!bl_end_moves(f, BL_LEFT) && !bl_end_moves(f, BL_RIGHT)) {
        return bl_graph_number(graph, z);
    }
    const double width = f->span[BL_RIGHT] - f->span[BL_LEFT];
    bl_id offset = bl_graph_number(graph, (z - f->span[side]) / (isfinite(width) ? width : 1));
    if (isfinite(width)) {
        const bl_id length = bl_graph_binary(graph, BL_OP_SUB, f->ends[BL_RIGHT], f->ends[BL_LEFT]);
        offset = bl_graph_binary(graph, BL_OP_MUL, offset, length);
    }
    return bl_graph_binary(graph, BL_OP_ADD, f->ends[side], offset);
}

static bl_id take_tangent(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context) {
    anchoring *state = context;
    double z = 0;
    bool slides = false;
    if (node->op != BL_OP_AT ||
        !bl_graph_note(graph, bl_locate_start(state->f, state->phrase, b, &z, &slides)) ||
        !slides || !bl_graph_note(graph, bl_require_inside(state->f, state->phrase, z, true))) {
        return bl_graph_copy_node(graph, node, a, b, NULL);
    }
    state->any_slides = true;
    const bl_id anchor = anchor_at(state->f, graph, z);
    const bl_id next = bl_graph_variable(graph, graph->nodes[a].index + 1);
    const bl_id slope = bl_graph_binary(graph, BL_OP_AT, next, anchor);
    const bl_id rise =
        bl_graph_binary(graph, BL_OP_MUL, slope, bl_graph_binary(graph, BL_OP_SUB, b, anchor));
    return bl_graph_binary(graph, BL_OP_ADD, bl_graph_binary(graph, BL_OP_AT, a, anchor), rise);
}

static void anchor_phrases(bl_graph *graph, anchoring *state, size_t count, bl_phrase *phrases) {
    for (size_t i = 0; i < count; i++) {
        if (graph->nodes[phrases[i].node].uses & BL_USES_POINT) {
            state->phrase = phrases[i];
            phrases[i].node = bl_graph_import(graph, graph, phrases[i].node, take_tangent, state);
        }
    }
}

blues_status_t bl_anchor_points(bl_folded *f, bool *any_slides) {
    anchoring state = {.f = f};
    // A branch is not repeated, so there such a point is left to be refused.
    if (f->constants > 0 && f->promoted == BL_NO_PARAMETER) {
        anchor_phrases(&f->graph, &state, f->conditions.count, f->conditions.items);
        anchor_phrases(&f->graph, &state, f->syntax->equations.count, f->equations);
    }
    *any_slides = state.any_slides;
    return f->graph.status;
}
