// Verified solutions from a curve's rough stations.
#include "solver/curve_run.h"

#include "solver/base/tuning.h"

blues_status_t bl_curve_run_start(blues_solver_t *solver, const bl_curve *curve,
                                  bl_curve_run *out) {
    BL_TRY(bl_run_begin(solver, curve->bvp, false, &out->run));
    out->run->task.choices = curve->choices;
    out->run->is_warm = false;
    out->run->linearity = BL_NONLINEAR;
    if (curve->has_phase) {
        BL_TRY(bl_extended_start(&out->in_phase, curve->bvp));
        bl_extended_set(&out->in_phase, curve->phase);
        out->in_phase.bvp.names.conditions = NULL;
    }
    // Where an infinite end is cut, and its conditions there, depend on the solution.
    const bool keeps_mesh = isfinite(curve->bvp->ends[BL_RIGHT] - curve->bvp->ends[BL_LEFT]);
    out->glider.run = out->run;
    const bl_track_task task = {.driver = keeps_mesh ? bl_glider_driver(&out->glider)
                                                     : bl_run_driver(out->run),
                                .bvp = curve->has_phase ? &out->in_phase.bvp : curve->bvp,
                                .parameter = curve->parameter,
                                .tolerance = bl_tuning.branch_tolerance,
                                .longest_stride = bl_tuning.branch_stride,
                                .straying = bl_tuning.branch_straying,
                                .is_wary = true};
    return bl_track_start(&out->track, &task);
}

void bl_curve_run_release(bl_curve_run *work) {
    bl_track_release(&work->track);
    bl_extended_release(&work->in_phase);
    bl_stage_release(&work->found);
    bl_stage_release(&work->near[0].stage);
    bl_stage_release(&work->near[1].stage);
}

void bl_curve_constants(const bl_curve *curve, const bl_candidate *solution, double value,
                        double *out) {
    const bl_layout *layout = &curve->bvp->layout;
    for (int u = layout->components; u < layout->components + layout->constants; u++) {
        out[u - layout->components] =
            u == curve->parameter && !isnan(value) ? value : solution->unknowns[u].offset;
    }
}

// Each component is measured by its size at this point and beside it.
static blues_status_t check_stayed(bl_track *track, const bl_curve *curve, size_t point,
                                   const bl_candidate *start, const bl_candidate *solution) {
    for (size_t i = point - (point > 0); i <= point + 1 && i < curve->count; i++) {
        const bl_stage *near = &curve->points[i].station.stage;
        for (int c = 0; c < curve->bvp->layout.components; c++) {
            track->scales[c] = fmax(
                track->scales[c], fmax(bl_stage_size(near, c), solution->unknowns[c].least_scale));
        }
    }
    double distance = 0;
    BL_TRY(bl_track_distance(track, start, solution, &distance));
    return distance < bl_tuning.branch_stride * bl_tuning.branch_straying
               ? BLUES_OK
               : BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                         "solving this point in full led off the branch, to another solution; ask "
                         "for a point nearby");
}

static blues_status_t solve(bl_curve_run *work, const bl_curve *curve, size_t index, double value,
                            bl_candidate *out) {
    const bl_curve_point *point = &curve->points[index];
    bl_run *run = work->run;
    for (size_t i = 0; i < (isnan(value) ? 1 : 2); i++) {
        work->near[i].plane = point[i].station.plane;
        BL_TRY(bl_stage_copy(&point[i].station.stage, &work->near[i].stage));
    }
    bl_extended_set(&work->track.closed, point->station.plane);
    bl_stage *rough = &work->near[0].stage;
    if (!isnan(value)) {
        BL_TRY(bl_track_seek(&work->track, &work->near[0], &work->near[1], value,
                             fmin(run->tolerance * 1e3, bl_tuning.branch_tolerance), &work->found));
        rough = &work->found;
    }
    BL_TRY(bl_track_unpack(&work->track, rough));
    rough->solution.shows_layers = true;
    const bl_candidate *start = &rough->solution;
    value = isnan(value) && point->is_fixed ? bl_curve_value(curve, index) : value;
    bl_extended_set(&work->track.closed, point->station.plane);
    if (!isnan(value)) {
        bl_track_fix(&work->track, value);
    }
    BL_TRY(bl_run_take_up(run, &work->track.closed.bvp, run->tolerance, start));
    run->solver->report.closure = bl_ends_closure(run->ends);
    BL_TRY(bl_attempt(run, start, out));
    BL_TRY(check_stayed(&work->track, curve, index, start, out));
    out->unknowns[curve->parameter].offset =
        isnan(value) ? out->unknowns[curve->parameter].offset : value;
    return BLUES_OK;
}

blues_status_t bl_curve_solve(blues_solver_t *solver, const bl_curve *curve, size_t point,
                              double value, bl_candidate *out) {
    bl_curve_run *work = calloc(1, sizeof *work);
    if (work == NULL) {
        return bl_out_of_memory();
    }
    blues_status_t status = bl_curve_run_start(solver, curve, work);
    status = status == BLUES_OK ? solve(work, curve, point, value, out) : status;
    if (status != BLUES_OK) {
        bl_candidate_release(out);
    }
    bl_curve_run_release(work);
    free(work);
    return status;
}
