#include "operator/text/polish.h"

#include "operator/graph/program.h"

#include <float.h>
#include <stdlib.h>

enum { MAX_WORK = 20000000 };

// Shares of |z|: how far a jump is sought, and how near it must be for its break to stay.
static const double REACH = 1e-8;
static const double NEAR_ENOUGH = 2 * DBL_EPSILON;

typedef struct {
    // A weighted sum of every sign and step, which changes wherever one of them does.
    bl_program switches;
    size_t work;
} polisher;

static blues_status_t compile_switches(bl_graph *graph, bl_id root, bl_program *out) {
    bl_ids nodes = {0};
    const blues_status_t status = bl_graph_walk(graph, root, &nodes);
    bl_id sum = BL_ZERO_NODE;
    for (size_t i = 0; status == BLUES_OK && i < nodes.count; i++) {
        const bl_op op = graph->nodes[nodes.items[i]].op;
        if (op == BL_OP_SIGN || op == BL_OP_STEP) {
            const bl_id weight = bl_graph_number(graph, sqrt((double)i + 1));
            sum = bl_graph_binary(graph, BL_OP_ADD, sum,
                                  bl_graph_binary(graph, BL_OP_MUL, weight, nodes.items[i]));
        }
    }
    free(nodes.items);
    BL_TRY(status);
    return bl_program_compile(graph, 1, &sum, 0, out);
}

static double state_at(polisher *p, double z) {
    double state = 0;
    p->work += bl_program_wide_cost(&p->switches);
    bl_program_run_wide(&p->switches, bl_dd_of(z), NULL, 1, &state);
    return isnan(state) ? INFINITY : state;
}

static double polished(polisher *p, double z, double gap) {
    const double near = NEAR_ENOUGH * fabs(z);
    const double reach = fmin(REACH * fabs(z), gap / 4);
    if (reach <= near || state_at(p, z - near) != state_at(p, z + near)) {
        return z;
    }
    double low = z - reach;
    double high = z + reach;
    const double left = state_at(p, low);
    if (left == state_at(p, high)) {
        return z;
    }
    while (nextafter(low, high) < high) {
        const double middle = low + (high - low) / 2;
        *(state_at(p, middle) == left ? &low : &high) = middle;
    }
    return high;
}

// The distance from item i to its nearest neighbour, or to a or b.
static double gap_at(const bl_doubles *places, size_t i, double a, double b) {
    const double *z = places->items;
    return fmin(z[i] - (i > 0 ? z[i - 1] : a), (i + 1 < places->count ? z[i + 1] : b) - z[i]);
}

blues_status_t bl_polish_jumps(bl_graph *graph, bl_id root, double a, double b,
                               bl_features *features) {
    bl_doubles *breaks = &features->breaks;
    bl_doubles *points = &features->points;
    if (breaks->count == 0 || graph->nodes[root].jumps == 0) {
        return BLUES_OK;
    }
    polisher p = {0};
    const blues_status_t status = compile_switches(graph, root, &p.switches);
    size_t point = 0;
    for (size_t i = 0; status == BLUES_OK && i < breaks->count && p.work < MAX_WORK; i++) {
        while (point < points->count && points->items[point] < breaks->items[i]) {
            point++;
        }
        if (point < points->count && points->items[point] == breaks->items[i]) {
            const double gap = fmin(gap_at(breaks, i, a, b), gap_at(points, point, a, b));
            breaks->items[i] = points->items[point] = polished(&p, breaks->items[i], gap);
        }
    }
    free(p.switches.instructions);
    return status;
}
