// Between functions and the system's unknowns.
#include "solver/run.h"

#include "function/series/chebyshev.h"

#include <float.h>

static blues_status_t load_joins(bl_system *system, const bl_start *start) {
    const bl_mesh *mesh = &system->mesh;
    const size_t order = (size_t)mesh->order;
    double *values = system->scratch;
    for (size_t j = 0; j < order; j++) {
        BL_TRY(bl_start_eval(start, (int)j, mesh->pieces + 1, mesh->edges, values));
        for (size_t edge = 0; edge <= mesh->pieces; edge++) {
            system->iterate.joins[edge * order + j] = values[edge] - (j == 0 ? system->base : 0);
        }
    }
    return BLUES_OK;
}

// Evaluation is fastest along sorted points, so the lanes are unpicked for it.
static blues_status_t load_nodes(bl_system *system, const bl_start *start) {
    const bl_mesh *mesh = &system->mesh;
    const size_t count = (size_t)bl_node_count(system);
    double *sorted_z = system->trial.nodes;
    double *values = system->scratch;
    for (size_t piece = 0; piece < mesh->pieces; piece++) {
        const double *z = system->z + bl_slot(piece, (int)count, 0);
        for (size_t node = 0; node < count; node++) {
            sorted_z[piece * count + node] = z[node * BL_LANES];
        }
    }
    BL_TRY(bl_start_eval(start, mesh->order, mesh->pieces * count, sorted_z, values));
    for (size_t lane = 0; lane < bl_slots(mesh, 1); lane++) {
        double *nodes = system->iterate.nodes + bl_slot(lane, (int)count, 0);
        for (size_t node = 0; node < count; node++) {
            nodes[node * BL_LANES] = values[bl_lane_piece(mesh, lane) * count + node];
        }
    }
    return BLUES_OK;
}

// Whether the closure could magnify rounding at the base to a noticeable share of the tolerance.
static bool needs_plateau_guard(const bl_run *run) {
    const bl_side side = run->tails[BL_LEFT].growth > 0 ? BL_LEFT : BL_RIGHT;
    const bl_doubles *anchors = &run->workspace->anchors;
    const double farthest = anchors->items[side == BL_LEFT ? anchors->count - 1 : 0];
    const double growth = run->tails[side].growth * fabs(farthest - bl_mesh_end(run, side));
    return growth > 0 && run->system.base != 0 &&
           growth > log(run->tolerance / (1e3 * DBL_EPSILON));
}

blues_status_t bl_load(bl_run *run, const bl_start *start) {
    bl_workspace *workspace = run->workspace;
    const bl_doubles edges = workspace->next_edges;
    workspace->next_edges = workspace->edges;
    workspace->edges = edges;
    run->has_iterate = false;
    BL_TRY(bl_system_pose(&run->system, workspace, edges.count - 1, edges.items, run->rule));
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_set_end_rows(run, side, bl_mesh_end(run, side));
        run->tails[side].is_current = false;
    }
    run->system.guards_plateau = needs_plateau_guard(run);
    if (run->leftover > 0) {
        BL_TRY(bl_deform_density(run));
    }
    BL_TRY(load_joins(&run->system, start));
    BL_TRY(load_nodes(&run->system, start));
    run->has_iterate = true;
    return BLUES_OK;
}

// Integrates the coefficients of the highest derivative, which keeps every derivative accurate
// however thin the piece is.
void bl_export_pieces(const bl_system *system, bl_builder *builder) {
    const bl_mesh *mesh = &system->mesh;
    const size_t count = (size_t)bl_node_count(system);
    const size_t order = (size_t)mesh->order;
    system->kernels->apply(mesh, &mesh->rule->chebyshev, system->iterate.nodes, system->scratch);
    for (size_t piece = 0; piece < mesh->pieces; piece++) {
        const double *highest = system->scratch + bl_slot(piece, (int)count, 0);
        double series[BL_MAX_NODES + BL_MAX_ORDER] = {0};
        for (size_t i = 0; i < count; i++) {
            series[i] = highest[i * BL_LANES];
        }
        for (size_t done = 0; done < order; done++) {
            bl_chebyshev_antiderivative(count + done, series, mesh->widths[piece] / 2, series);
            series[0] += system->iterate.joins[(piece + 1) * order - 1 - done];
        }
        series[0] += system->base;
        bl_builder_add_series(builder, mesh->edges[piece + 1], count + order, series);
    }
}

blues_status_t bl_export_tail(bl_run *run, bl_side side, bl_builder *builder) {
    const bl_tail *tail = &run->tails[side];
    bl_terms *terms = &run->workspace->tails[side];
    if (!tail->infinite) {
        return BLUES_OK;
    }
    BL_TRY(bl_continue_tail(run, side));
    const size_t count = terms->count;
    const double end = bl_mesh_end(run, side);
    if (tail->state != 0) {
        BL_TRY(bl_terms_push(
            terms, (bl_term){.coefficient = bl_cdd_of(bl_dd_of(tail->state)), .anchor = end}));
    }
    bl_builder_add_terms(builder, side == BL_LEFT ? end : INFINITY, terms->count, terms->items);
    terms->count = count;
    return BLUES_OK;
}

blues_status_t bl_export(bl_run *run, double error, blues_function_t **out) {
    bl_builder builder;
    bl_builder_start(&builder, run->problem->ends[BL_LEFT].z);
    bl_builder_note(&builder, bl_export_tail(run, BL_LEFT, &builder));
    bl_export_pieces(&run->system, &builder);
    bl_builder_note(&builder, bl_export_tail(run, BL_RIGHT, &builder));
    return bl_builder_finish(&builder, error, out);
}
