// Following a curve: station after station, with its folds located, until it has a reason to end.
#include "solver/curve_run.h"

#include "solver/base/tuning.h"
#include "solver/path/phase.h"

typedef struct {
    bl_curve_run work;
    bl_curve *curve;
    double start;
    double stop;
    bl_seed seed;
    bl_candidate first;
    bl_station origin;
    bl_station next;
    // Whether `next` already holds the step from the last point.
    bool has_stepped;
    // How near the stop the parameter has come, and the solution's size there.
    double nearest;
    double size_then;
} journey;

static void release_point(bl_curve_point *point) {
    bl_stage_release(&point->station.stage);
    bl_candidate_release(&point->solved);
}

void bl_curve_release(bl_curve *curve) {
    for (size_t i = 0; i < curve->count; i++) {
        release_point(&curve->points[i]);
    }
    free(curve->points);
}

// Takes the station over.
static blues_status_t append(bl_curve *curve, bl_station *station, bool is_fold, bool is_fixed) {
    BL_TRY(bl_reserve(&curve->points, &curve->capacity, curve->count + 1, sizeof *curve->points));
    curve->points[curve->count++] =
        (bl_curve_point){.station = *station, .is_fold = is_fold, .is_fixed = is_fixed};
    *station = (bl_station){0};
    return BLUES_OK;
}

static bl_station *last_of(const bl_curve *curve) {
    return &curve->points[curve->count - 1].station;
}

// The station that the last step left from, if there was one.
static bl_station *former_of(const bl_curve *curve) {
    if (curve->count < 2) {
        return NULL;
    }
    bl_curve_point *point = &curve->points[curve->count - 2];
    return point->is_fold ? &point[-1].station : &point->station;
}

static double slope_at(const journey *j, const bl_station *station) {
    return bl_parameter_at(&j->work.track, &station->stage.tangent);
}

static double value_at(const journey *j, const bl_station *station) {
    return bl_parameter_at(&j->work.track, &station->stage.solution);
}

static blues_status_t prepare(journey *j, blues_solver_t *solver, const bl_values *guess) {
    bl_curve *curve = j->curve;
    bl_run *run = NULL;
    BL_TRY(bl_run_begin(solver, curve->bvp, false, &run));
    BL_TRY(bl_seed_read(solver, &curve->bvp->layout, guess, &j->seed));
    if (bl_has_free_shift(run, curve->bvp)) {
        BL_TRY(bl_find_phase(curve->bvp, &j->seed.values, &curve->phase, &curve->has_phase));
    }
    curve->choices.has_parameter = true;
    return bl_curve_run_start(solver, curve, &j->work);
}

// A stop may lie far beyond all that happens, so the scale shrinks until a first step of the usual
// length goes well.
static blues_status_t depart(journey *j, const bl_candidate *start) {
    bl_track *track = &j->work.track;
    const double span = j->stop != j->start ? fabs(j->stop - j->start) : fmax(1, fabs(j->start));
    track->task.parameter_scale = bl_tuning.branch_start * span;
    for (int tries = 0;; tries++) {
        BL_TRY(bl_track_depart(track, start, j->start, j->stop, &j->origin));
        if (j->stop == j->start || tries == 8) {
            break;
        }
        bl_run_set_limits(j->work.run, j->curve->bvp);
        const double usual = track->stride;
        const blues_status_t status = bl_track_advance(track, NULL, &j->origin, j->stop, &j->next);
        BL_TRY(status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status);
        if (track->stride > usual / 10) {
            j->has_stepped = true;
            break;
        }
        track->task.parameter_scale *= track->stride / usual;
    }
    return append(j->curve, &j->origin, false, true);
}

// The guess is a solution already. It is solved for again only to find the auxiliary unknowns, or
// to settle the count of conditions for the whole curve.
static blues_status_t set_out(journey *j) {
    const bl_layout *layout = &j->curve->bvp->layout;
    const bl_bvp *fixed = &j->work.track.closed.bvp;
    bl_run *run = j->work.run;
    bl_track_fix(&j->work.track, j->start);
    if (layout->auxiliary_components + layout->auxiliary_constants == 0) {
        BL_TRY(bl_run_take_up(run, fixed, run->tolerance, &j->seed.values));
        const blues_status_t status =
            bl_ends_surplus(run->ends) == 0 ? depart(j, &j->seed.values) : BLUES_ERROR_ILL_POSED;
        if (status == BLUES_OK || bl_is_fatal(status)) {
            return status;
        }
        bl_track_fix(&j->work.track, j->start);
    }
    const blues_status_t status = bl_count_and_solve(run, fixed, &j->seed, &j->first);
    BL_TRY(status == BLUES_ERROR_NO_CONVERGENCE ? bl_explain_failure(run, j->curve->bvp) : status);
    j->curve->choices = run->task.choices;
    j->first.shapes_mesh = true;
    return depart(j, &j->first);
}

// A turn that cannot be located is where another branch crosses, and no fold.
static blues_status_t add_fold(journey *j) {
    bl_curve_run *work = &j->work;
    bl_station fold = {0};
    blues_status_t status = bl_track_seek(&work->track, last_of(j->curve), &j->next, NAN,
                                          work->run->tolerance, &fold.stage);
    status = status == BLUES_OK ? bl_track_aim(&work->track, 1, &fold) : status;
    status = status == BLUES_OK ? append(j->curve, &fold, true, false) : status;
    bl_stage_release(&fold.stage);
    return status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status;
}

// Where the parameter has its first value again, the curve may have closed, or have met another.
static blues_status_t check_return(journey *j, bool has_crossed_branch) {
    bl_curve *curve = j->curve;
    bl_station *first = &curve->points[0].station;
    const double before = value_at(j, last_of(curve)) - j->start;
    const double after = value_at(j, &j->next) - j->start;
    if (has_crossed_branch && curve->count > 2 && fabs(after) <= 3 * fabs(after - before)) {
        curve->ending = BLUES_ENDING_SINGULAR;
        return BLUES_OK;
    }
    if (!(before * after < 0 && after * slope_at(j, first) > 0)) {
        return BLUES_OK;
    }
    bl_track *track = &j->work.track;
    double distance = INFINITY;
    blues_status_t status = bl_track_seek(track, last_of(curve), &j->next, j->start,
                                          track->task.tolerance, &j->work.found);
    status = status == BLUES_OK ? bl_track_unpack(track, &j->work.found) : status;
    status = status == BLUES_OK ? bl_track_distance(track, &j->work.found.solution,
                                                    &first->stage.solution, &distance)
                                : status;
    BL_TRY(status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status);
    if (distance < sqrt(track->task.tolerance)) {
        curve->ending = BLUES_ENDING_LOOP;
        j->next.plane = first->plane;
        BL_TRY(bl_stage_copy(&first->stage, &j->next.stage));
        return append(curve, &j->next, false, true);
    }
    return BLUES_OK;
}

static bool runs_away(journey *j, const bl_station *from, const bl_station *to) {
    const bl_track *track = &j->work.track;
    const double scale = track->scales[j->curve->parameter];
    const double to_go = fabs(j->stop - value_at(j, to));
    const double size = bl_stage_size(&to->stage, 0);
    j->size_then = to_go < j->nearest ? size : j->size_then;
    j->nearest = fmin(j->nearest, to_go);
    const bool is_level =
        fmax(fabs(slope_at(j, from)), fabs(slope_at(j, to))) < bl_tuning.runaway_slope * scale &&
        track->stride > bl_tuning.crossing_stride;
    return is_level || (size > bl_tuning.runaway_size * j->size_then && j->size_then > 0) ||
           to_go > bl_tuning.runaway_parameter *
                       fmax(fabs(j->stop - j->start), fmax(fabs(j->start), fabs(j->stop)));
}

// Adds the next point, and any fold before it, or finds the ending.
static blues_status_t step(journey *j) {
    bl_curve *curve = j->curve;
    bl_run_set_limits(j->work.run, curve->bvp);
    BL_TRY(j->has_stepped ? BLUES_OK
                          : bl_track_advance(&j->work.track, former_of(curve), last_of(curve),
                                             j->stop, &j->next));
    j->has_stepped = false;
    const bool has_crossed_branch = j->next.stage.orientation != last_of(curve)->stage.orientation;
    const bool has_arrived = value_at(j, &j->next) == j->stop;
    if (!has_arrived && runs_away(j, last_of(curve), &j->next)) {
        curve->ending = BLUES_ENDING_UNBOUNDED;
        return BLUES_OK;
    }
    if (slope_at(j, last_of(curve)) * slope_at(j, &j->next) < 0 && !has_crossed_branch) {
        BL_TRY(add_fold(j));
    }
    BL_TRY(check_return(j, has_crossed_branch));
    if (curve->ending == 0) {
        curve->ending = has_arrived                                           ? BLUES_ENDING_STOP
                        : (double)curve->count + 1 >= bl_tuning.branch_points ? BLUES_ENDING_LIMIT
                                                                              : 0;
        return append(curve, &j->next, false, has_arrived);
    }
    return BLUES_OK;
}

// The folds and the last point are what most callers want, and cost the least while the solver's
// buffers are at hand. The tolerance may be out of reach at the last rough stations before a
// singular or runaway end, which are then dropped.
static blues_status_t solve_folds_and_end(blues_solver_t *solver, bl_curve *curve) {
    for (size_t i = 0; i + 1 < curve->count; i++) {
        bl_curve_point *point = &curve->points[i];
        const blues_status_t status =
            point->is_fold ? bl_curve_solve(solver, curve, i, NAN, &point->solved) : BLUES_OK;
        BL_TRY(bl_is_fatal(status) ? status : BLUES_OK);
    }
    while (curve->count > 1) {
        bl_curve_point *last = &curve->points[curve->count - 1];
        const blues_status_t status =
            bl_curve_solve(solver, curve, curve->count - 1, NAN, &last->solved);
        if (status == BLUES_OK || bl_is_fatal(status)) {
            return status;
        }
        release_point(&curve->points[--curve->count]);
        curve->ending = curve->ending == BLUES_ENDING_STOP ? BLUES_ENDING_SINGULAR : curve->ending;
    }
    return BLUES_OK;
}

static blues_status_t travel(journey *j, blues_solver_t *solver, const bl_values *guess) {
    bl_curve *curve = j->curve;
    BL_TRY(prepare(j, solver, guess));
    BL_TRY(set_out(j));
    curve->ending = j->stop == j->start ? BLUES_ENDING_STOP : 0;
    while (curve->ending == 0) {
        const blues_status_t status = step(j);
        if (bl_is_fatal(status)) {
            return status;
        }
        if (status != BLUES_OK) {
            curve->ending =
                status == BLUES_ERROR_LIMIT ? BLUES_ENDING_LIMIT : BLUES_ENDING_SINGULAR;
        }
    }
    return solve_folds_and_end(solver, curve);
}

blues_status_t bl_curve_follow(blues_solver_t *solver, const bl_values *guess,
                               blues_closure_t closure, double stop, bl_curve *curve) {
    journey *j = calloc(1, sizeof *j);
    if (j == NULL) {
        return bl_out_of_memory();
    }
    j->curve = curve;
    j->start = guess->constants[curve->parameter - curve->bvp->layout.components];
    j->stop = stop;
    j->nearest = INFINITY;
    curve->tolerance = solver->settings.tolerance;
    curve->choices.closure = closure != BLUES_CLOSURE_NONE ? closure : solver->settings.closure;
    const blues_status_t status = curve->choices.closure == BLUES_CLOSURE_PIN
                                      ? bl_refuse_solver_pin()
                                      : travel(j, solver, guess);
    bl_stage_release(&j->origin.stage);
    bl_stage_release(&j->next.stage);
    bl_candidate_release(&j->first);
    bl_candidate_release(&j->seed.values);
    bl_curve_run_release(&j->work);
    free(j);
    return status;
}
