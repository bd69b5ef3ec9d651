// Where a step, abs, min or max of known functions switches. The search for features holds those
// functions still, so it cannot tell.
#include "model/bind/measure.h"

#include "operator/graph/program.h"

#include <stdlib.h>

enum { SAMPLES = 128 };

static bool is_positive(const bl_program *program, double z) {
    double value = 0;
    // Only a callback could fail.
    (void)bl_program_run(program, 1, &z, &z, &value);
    return value > 0;
}

static double bisect(const bl_program *program, double a, double b) {
    const bool first = is_positive(program, a);
    for (int i = 0; i < 60; i++) {
        const double middle = a + (b - a) / 2;
        *(is_positive(program, middle) == first ? &a : &b) = middle;
    }
    return b;
}

static blues_status_t scan(const bl_program *program, size_t cells, bl_doubles *edges) {
    for (size_t cell = 0; cell < cells; cell++) {
        const double a = edges->items[cell];
        const double b = edges->items[cell + 1];
        double z[SAMPLES + 1];
        double values[SAMPLES + 1];
        for (int i = 0; i <= SAMPLES; i++) {
            z[i] = i < SAMPLES ? a + (b - a) / SAMPLES * i : nextafter(b, a);
        }
        BL_TRY(bl_program_run(program, SAMPLES + 1, z, z, values));
        for (int i = 0; i < SAMPLES; i++) {
            if ((values[i] > 0) != (values[i + 1] > 0)) {
                BL_TRY(bl_doubles_push(edges, bisect(program, z[i], z[i + 1])));
            }
        }
    }
    return BLUES_OK;
}

// What changes sign where the node switches, or BL_ZERO_NODE.
static bl_id switch_of(bl_graph *graph, bl_node node) {
    if (node.op == BL_OP_MIN || node.op == BL_OP_MAX) {
        return bl_graph_binary(graph, BL_OP_SUB, node.a, node.b);
    }
    const bool is_sharp = node.op == BL_OP_STEP || node.op == BL_OP_SIGN || node.op == BL_OP_ABS;
    return is_sharp ? node.a : BL_ZERO_NODE;
}

blues_status_t bl_add_switches(bl_graph *graph, bl_id root, bl_doubles *edges) {
    const size_t cells = edges->count - 1;
    bl_ids order = {0};
    blues_status_t status = bl_graph_walk(graph, root, &order);
    for (size_t i = 0; status == BLUES_OK && i < order.count; i++) {
        const bl_id argument = switch_of(graph, graph->nodes[order.items[i]]);
        status = graph->status;
        if (graph->nodes[argument].uses & BL_USES_GIVEN) {
            bl_program program = {0};
            status = bl_program_compile(graph, 1, &argument, 0, &program);
            status = status == BLUES_OK ? scan(&program, cells, edges) : status;
            free(program.instructions);
        }
    }
    free(order.items);
    bl_doubles_sort_unique(edges);
    return status;
}
