// A stage of a path, which is solved on the coarse rule alone.
#include "solver/run.h"

#include "solver/base/tuning.h"

blues_status_t bl_export_constants(const bl_run *run, const double *x, bl_candidate *out) {
    BL_TRY(bl_candidate_create(run->shape.unknowns, out));
    for (int u = run->shape.components; u < run->shape.unknowns; u++) {
        out->unknowns[u].offset = x[run->shape.first_state[u]];
    }
    return BLUES_OK;
}

blues_status_t bl_export_components(const bl_run *run, const double *x, bl_candidate *out) {
    for (int c = 0; c < run->shape.components; c++) {
        bl_builder builder;
        bl_builder_start(&builder, bl_mesh_end(&run->system, BL_LEFT));
        bl_collocation_export(&run->system, x, c, 0, &builder);
        BL_TRY(bl_builder_finish(&builder, INFINITY, &out->unknowns[c].f));
    }
    return BLUES_OK;
}

static blues_status_t export_tangent(bl_run *run, bl_candidate *out, int *orientation) {
    bl_collocation *system = &run->system;
    bool finite = false;
    BL_TRY(bl_collocation_evaluate(system, run->newton.iterate, true, &finite));
    BL_TRY(finite ? bl_collocation_linearise(system, &finite) : BLUES_OK);
    const int row = bl_ends_row_of(run->ends, run->task.bvp->conditions.count - 1);
    const double *tangent =
        finite && bl_collocation_factorise(system) ? bl_probe_row(&run->estimator, row) : NULL;
    if (tangent == NULL) {
        return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the path has no tangent");
    }
    *orientation = bl_collocation_orientation(system, row);
    BL_TRY(bl_export_constants(run, tangent, out));
    return bl_export_components(run, tangent, out);
}

// Also refuses a stage that has jumped across a pole.
static blues_status_t resolve_stage(bl_run *run, const bl_stage_task *task) {
    static const double no_extensions[2] = {0};
    BL_TRY(bl_run_lay(run, task->start));
    for (;;) {
        bool hides_switch = false;
        BL_TRY(bl_resolve(run, task->is_patient));
        bl_mesh_clear_records(&run->mesh);
        BL_TRY(bl_find_hidden_switches(&run->estimator, &run->mesh, run->newton.iterate,
                                       &hides_switch));
        if (!hides_switch) {
            return BLUES_OK;
        }
        BL_TRY(bl_run_refine(run, no_extensions));
    }
}

// A stage that needs a far larger mesh than its start is better split in two.
static size_t hasty_pieces(const bl_run *run, const bl_candidate *start) {
    double pieces = (double)run->mesh.anchors.count + bl_tuning.hasty_pieces;
    for (int c = 0; c < run->shape.components; c++) {
        pieces += start->unknowns[c].f != NULL ? (double)start->unknowns[c].f->piece_count : 0;
    }
    return (size_t)fmin(bl_tuning.most_parts * pieces, (double)run->max_pieces);
}

static blues_status_t solve_stage(void *context, const bl_stage_task *task, bl_stage *out) {
    bl_run *run = context;
    const size_t max_pieces = run->max_pieces;
    BL_TRY(bl_run_take_up(run, task->bvp, task->tolerance, task->start));
    run->max_pieces = task->is_patient ? max_pieces : hasty_pieces(run, task->start);
    const blues_status_t status = resolve_stage(run, task);
    const bool is_too_large =
        status == BLUES_ERROR_LIMIT && run->max_pieces < max_pieces && !bl_run_is_spent(run);
    run->max_pieces = max_pieces;
    if (is_too_large) {
        return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the solution grows ever finer detail");
    }
    BL_TRY(status);
    BL_TRY(bl_ends_export(run->ends, &run->system, run->newton.iterate, INFINITY, &out->solution));
    out->solution.shapes_mesh = true;
    return task->with_tangent ? export_tangent(run, &out->tangent, &out->orientation) : BLUES_OK;
}

bl_driver bl_run_driver(bl_run *run) {
    return (bl_driver){.solve = solve_stage, .context = run};
}
