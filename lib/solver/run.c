// Setting up a run, and moving it from one problem or mesh to the next.
#include "solver/run.h"

#include "solver/base/tuning.h"

#include <limits.h>

void bl_run_free(bl_run *run) {
    if (run != NULL) {
        bl_collocation_release(&run->system);
        free(run->newton.arena.memory);
        bl_ends_free(run->ends);
        bl_mesh_release(&run->mesh);
        bl_estimator_release(&run->estimator);
        bl_kept_release(&run->kept);
        free(run);
    }
}

// The default limits grow with the pieces of the sources, which every mesh must have, and fall with
// the work and memory that a piece of a system takes.
void bl_run_set_limits(bl_run *run, const bl_bvp *bvp) {
    const bl_settings *settings = &run->solver->settings;
    double forced = (double)bvp->impulses.count;
    double states = bvp->layout.constants + 1;
    for (int e = 0; e < bvp->layout.components; e++) {
        forced += bl_density(bvp, e) != NULL ? (double)bl_density(bvp, e)->piece_count : 0;
        states += bvp->layout.orders[e];
    }
    const double components = bvp->layout.components;
    const double usual =
        bl_tuning.default_pieces / fmax(1, components * components / bl_tuning.cheap_block);
    const double pieces = settings->max_pieces > 0
                              ? (double)settings->max_pieces
                              : usual + bl_tuning.pieces_per_source_piece * forced;
    // A function counts its coefficients in 32 bits.
    run->max_pieces = (size_t)fmin(pieces, INT_MAX / (7 * states * states));
    run->max_steps =
        settings->max_steps > 0 ? settings->max_steps : (size_t)bl_tuning.default_steps;
    run->work_left =
        settings->max_steps > 0
            ? INFINITY
            : bl_tuning.work_per_piece * (fmax((double)settings->max_pieces, usual) + 2 * forced);
}

blues_status_t bl_run_begin(blues_solver_t *solver, const bl_bvp *bvp, bool is_released,
                            bl_run **out) {
    bl_solver_begin(solver);
    if (solver->run == NULL) {
        solver->run = calloc(1, sizeof *solver->run);
        if (solver->run == NULL) {
            return bl_out_of_memory();
        }
    }
    bl_run *run = solver->run;
    run->solver = solver;
    run->task = (bl_end_task){.choices.closure = solver->settings.closure};
    run->setback = (bl_setback){0};
    run->mesh_failed = false;
    run->is_crowded[BL_LEFT] = run->is_crowded[BL_RIGHT] = false;
    run->may_recentre[BL_LEFT] = run->may_recentre[BL_RIGHT] = false;
    run->may_hurry = true;
    run->is_warm = solver->settings.warm_start;
    run->is_released = is_released;
    // No mesh helps below this; the estimate of rounding then refuses.
    run->tolerance = fmax(solver->settings.tolerance, 8 * DBL_EPSILON);
    const bool is_known = bvp->problem == NULL || bvp->equations.is_polynomial;
    run->linearity = bvp->equations.is_linear ? BL_LINEAR
                     : is_known               ? BL_NONLINEAR
                                              : BL_LINEARITY_UNKNOWN;
    for (int u = 0; u <= bvp->layout.components + bvp->layout.constants; u++) {
        run->noise_scales[u] = 0;
    }
    bl_run_set_limits(run, bvp);
    *out = run;
    return bl_ends_ensure(&run->ends);
}

// A source of many short pieces forces a mesh on which a low order is enough.
static const bl_rule *choose_rule(const bl_bvp *bvp, double tolerance) {
    const blues_function_t *f = bl_density(bvp, 0);
    bool dense = f != NULL && (double)f->piece_count > bl_tuning.many_source_pieces;
    for (size_t piece = 0; dense && piece < f->piece_count; piece++) {
        dense = f->pieces[piece].count <= BL_ROW_GROUP;
    }
    if (dense || tolerance > bl_tuning.four_node_tolerance) {
        return bl_rule_of(BL_ROW_GROUP);
    }
    return bl_rule_of(tolerance > bl_tuning.eight_node_tolerance ? 2 * BL_ROW_GROUP
                                                                 : 3 * BL_ROW_GROUP);
}

blues_status_t bl_run_take_up(bl_run *run, const bl_bvp *bvp, double tolerance,
                              const bl_candidate *start) {
    run->has_iterate = false;
    run->task.bvp = bvp;
    run->task.shape = &run->shape;
    run->task.tolerance = tolerance;
    bl_shape_start(&run->shape, &bvp->layout);
    BL_TRY(bl_mesh_anchor(&run->mesh, bvp, start, &run->task.core));
    return bl_ends_start(run->ends, &run->task, start);
}

static blues_status_t pose(bl_run *run, const bl_candidate *start) {
    const bl_doubles *edges = &run->mesh.edges;
    const int most_nodes = run->mesh.task.rule->nodes.count + BL_ROW_GROUP;
    bl_rows rows;
    run->has_iterate = false;
    run->drift = INFINITY;
    run->natural_sizes[0] = 0;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        run->is_crowded[side] |= run->may_recentre[side] && bl_mesh_is_crowded(&run->mesh, side);
    }
    BL_TRY(bl_ends_pose(run->ends, edges, start, &rows));
    BL_TRY(bl_collocation_pose(&run->system, edges->count - 1, edges->items, run->rule, most_nodes,
                               &rows));
    BL_TRY(bl_newton_reserve(&run->newton, bl_vector_length(&run->system, most_nodes)));
    return bl_estimator_prepare(&run->estimator, &run->system);
}

static blues_status_t load(bl_run *run, const bl_candidate *start) {
    BL_TRY(pose(run, start));
    BL_TRY(bl_collocation_load(&run->system, start, run->newton.iterate));
    run->has_iterate = true;
    return BLUES_OK;
}

static bl_mesh_task start_system(bl_run *run) {
    const bl_end_task *task = &run->task;
    bl_collocation_start(&run->system, task->bvp, &run->shape, bl_ends_frame(run->ends));
    for (int u = 0; u < run->shape.unknowns; u++) {
        bl_collocation_set_least_scale(&run->system, u, run->noise_scales[u]);
    }
    return (bl_mesh_task){
        task->bvp,       &run->shape,     run->ends,      choose_rule(task->bvp, task->tolerance),
        task->tolerance, run->max_pieces, run->is_hurried};
}

// A cheaper rule may do where idle lanes can take more pieces, and serves for Newton's first steps.
static blues_status_t lower_rule(bl_run *run) {
    const size_t pieces = run->mesh.edges.count - 1;
    const bl_rule *own = run->rule;
    const bool has_room = 2 * pieces <= BL_FEWEST_LANES && run->max_pieces >= BL_FEWEST_LANES;
    if (has_room && pieces == 1 && run->task.tolerance > bl_tuning.spread_four_node_tolerance) {
        run->rule = bl_rule_of(BL_ROW_GROUP);
    } else if (own->nodes.count > 2 * BL_ROW_GROUP && (has_room || run->linearity != BL_LINEAR)) {
        run->rule = bl_rule_of(2 * BL_ROW_GROUP);
    }
    return has_room && run->rule != own ? bl_mesh_spread(&run->mesh) : BLUES_OK;
}

blues_status_t bl_run_lay(bl_run *run, const bl_candidate *start) {
    const bl_mesh_task mesh = start_system(run);
    BL_TRY(bl_mesh_lay(&run->mesh, &mesh, start));
    run->rule = mesh.rule;
    BL_TRY(run->is_hurried ? lower_rule(run) : BLUES_OK);
    return load(run, start);
}

blues_status_t bl_run_lay_plain(bl_run *run, const bl_candidate *start) {
    const bl_mesh_task mesh = start_system(run);
    bl_candidate plain = *start;
    plain.shapes_mesh = false;
    plain.shows_layers = true;
    return bl_mesh_lay(&run->mesh, &mesh, &plain);
}

blues_status_t bl_run_resume(bl_run *run, const bl_rule *rule, size_t pieces, const double *edges,
                             const bl_candidate *start) {
    const bl_mesh_task mesh = start_system(run);
    run->rule = rule;
    BL_TRY(bl_mesh_restore(&run->mesh, &mesh, pieces, edges));
    BL_TRY(pose(run, start));
    run->has_iterate = true;
    return BLUES_OK;
}

blues_status_t bl_run_refine(bl_run *run, const double *extensions) {
    bl_candidate iterate = {0};
    blues_status_t status =
        bl_ends_export(run->ends, &run->system, run->newton.iterate, INFINITY, &iterate);
    status = status == BLUES_OK ? bl_mesh_refine(&run->mesh, &run->system, extensions) : status;
    run->mesh_failed = status != BLUES_OK;
    status = status == BLUES_OK ? load(run, &iterate) : status;
    bl_candidate_release(&iterate);
    return status;
}
