// Pseudo-arclength continuation (Keller, 1977): taking steps, and choosing their length.
#include "solver/path/plane.h"

#include "solver/base/tuning.h"

#include <string.h>

blues_status_t bl_track_start(bl_track *track, const bl_track_task *task) {
    track->task = *task;
    bl_shape_start(&track->shape, &task->bvp->layout);
    return bl_extended_start(&track->closed, task->bvp);
}

void bl_track_release(bl_track *track) {
    bl_extended_release(&track->closed);
}

static blues_status_t solve(bl_track *track, const bl_candidate *start, double tolerance,
                            bool is_patient, bl_stage *out) {
    const bl_stage_task task = {&track->closed.bvp, start, tolerance, is_patient, true};
    return track->task.driver.solve(track->task.driver.context, &task, out);
}

blues_status_t bl_track_depart(bl_track *track, const bl_candidate *start, double value,
                               double stop, bl_station *out) {
    memset(track->scales, 0, sizeof track->scales);
    track->scales[track->task.parameter] = track->task.parameter_scale;
    track->stride = track->task.longest_stride / 4;
    track->first_value = value;
    bl_track_fix(track, value);
    BL_TRY(solve(track, start, track->task.tolerance, true, &out->stage));
    out->stage.solution.unknowns[track->task.parameter].offset = value;
    return bl_track_aim(track, stop < value ? -1 : 1, out);
}

// Solves on a new mesh, and adds to the distance.
static blues_status_t solve_afresh(bl_track *track, const bl_glide_task *task,
                                   const bl_candidate *start, bl_stage *out,
                                   bl_glide_result *result) {
    double distance = 0;
    BL_TRY(solve(track, start, task->tolerance, task->stride == 0, out));
    BL_TRY(task->stride > 0 ? bl_track_distance(track, &out->solution, start, &distance)
                            : BLUES_OK);
    *result = (bl_glide_result){BL_GLIDE_SOLVED, result->distance + distance, 0};
    return BLUES_OK;
}

blues_status_t bl_track_solve(bl_track *track, bl_glide_task task, bl_stage *out,
                              bl_glide_result *result) {
    const bl_stage *base = task.start.stages[0];
    if (base->snapshot == NULL) {
        bl_candidate start = base->solution;
        start.direction = &base->tangent;
        start.step = task.start.weights[0][BL_TANGENT];
        result->distance = 0;
        return solve_afresh(track, &task, &start, out, result);
    }
    double units[BL_STATE_ROOM];
    for (int u = 0; u < track->shape.unknowns; u++) {
        units[u] = bl_track_counts(track, u) ? track->scales[u] : 0;
    }
    task.bvp = &track->closed.bvp;
    task.units = units;
    task.parameter = track->task.parameter;
    BL_TRY(track->task.driver.glide(track->task.driver.context, &task, out, result));
    if (result->outcome != BL_GLIDE_UNFINISHED) {
        return BLUES_OK;
    }
    bl_candidate start = {0};
    bl_candidate_move(&out->solution, &start);
    const blues_status_t status = solve_afresh(track, &task, &start, out, result);
    bl_candidate_release(&start);
    return status;
}

// Whether the cubic that has the parameter's values and slopes at both stations turns between them.
// By Fritsch and Carlson, SIAM J. Numer. Anal. 17 (1980), it cannot if neither slope is thrice the
// mean.
static bool may_turn_twice(const bl_track *track, const bl_station *from, const bl_station *to) {
    const double mean = (bl_parameter_at(track, &to->stage.solution) -
                         bl_parameter_at(track, &from->stage.solution)) /
                        track->stride;
    const double slopes[2] = {bl_parameter_at(track, &from->stage.tangent),
                              bl_parameter_at(track, &to->stage.tangent)};
    const bool is_felt = fmin(fabs(slopes[0]), fabs(slopes[1])) * track->stride >
                         track->task.tolerance * track->scales[track->task.parameter];
    return is_felt && slopes[0] * slopes[1] > 0 &&
           !(fmin(mean / slopes[0], mean / slopes[1]) > 1.0 / 3);
}

// Takes a step, and gives how far it lands from its prediction as a share of what is allowed. That
// share grows as the stride to the power *order.
static blues_status_t try_step(bl_track *track, const bl_arc *arc, double stop, bl_station *out,
                               double *excess, double *order) {
    const bl_station *from = arc->from;
    const double to_go = stop - bl_parameter_at(track, &from->stage.solution);
    const double to_stop = to_go / bl_parameter_at(track, &from->stage.tangent);
    const bool arrives = to_stop > 0 && to_stop <= track->stride;
    track->stride = arrives ? to_stop : track->stride;
    bl_arc_move_plane(track, arc, track->stride);
    if (arrives) {
        bl_track_fix(track, stop);
    }
    // The length to the stop is only right along the tangent.
    const bl_blend start = bl_arc_blend(arc, track->stride);
    const bool is_cubic = start.stages[1] != NULL && !arrives;
    const double allowed =
        (is_cubic ? bl_tuning.cubic_straying : track->task.straying) * track->stride +
        10 * track->task.tolerance + from->slack;
    const bl_glide_task task = {.start = start,
                                .tolerance = track->task.tolerance,
                                .stride = track->stride,
                                .reach = allowed};
    bl_glide_result result;
    BL_TRY(bl_track_solve(track, task, &out->stage, &result));
    *order = is_cubic ? 3 : 1;
    *excess = fmax(result.distance, 0) / allowed;
    if (result.outcome == BL_GLIDE_STRAYED) {
        return BLUES_OK;
    }
    double *reached = &out->stage.solution.unknowns[track->task.parameter].offset;
    *reached = arrives ? stop : *reached;
    *excess = (stop - *reached) * to_go < 0 ? INFINITY : *excess;
    if (*excess > 1) {
        return BLUES_OK;
    }
    out->slack = result.last_move;
    BL_TRY(bl_track_aim(track, arrives && to_go < 0 ? -1 : 1, out));
    const bool is_suspect =
        track->task.is_wary && track->stride > bl_tuning.crossing_stride &&
        (out->stage.orientation != from->stage.orientation || may_turn_twice(track, from, out));
    *excess = is_suspect ? INFINITY : *excess;
    return BLUES_OK;
}

blues_status_t bl_track_advance(bl_track *track, bl_station *before, bl_station *from, double stop,
                                bl_station *out) {
    bl_arc arc;
    BL_TRY(bl_arc_start(track, from, before, &arc));
    double *scale = &track->scales[track->task.parameter];
    for (;;) {
        double excess = INFINITY;
        double order = 1;
        const blues_status_t status = try_step(track, &arc, stop, out, &excess, &order);
        BL_TRY(status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status);
        const double factor =
            fmin(fmax(pow((order > 1 ? bl_tuning.cubic_aim : 0.6) / excess, 1 / order), 1.0 / 3),
                 bl_tuning.stride_growth);
        track->stride = fmin(track->stride * factor, track->task.longest_stride);
        if (excess <= 1) {
            *scale = fmax(*scale,
                          fabs(bl_parameter_at(track, &out->stage.solution) - track->first_value));
            return BLUES_OK;
        }
        if (track->stride < bl_tuning.shortest_stride) {
            BL_TRY(status);
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the path has a corner or an end");
        }
    }
}
