// Pseudo-arclength continuation (Keller, 1977). Length is measured in the parameter and in the one
// value that moves the most, as in Rheinboldt and Burkardt, ACM TOMS 9 (1983), so the condition
// that it adds looks at one point and the matrix stays banded.
#include "solver/path/arclength.h"

#include "solver/base/tuning.h"

#include <string.h>

// A finite place at which the mesh has an edge anyway, if there is one.
static double home_of(const bl_bvp *bvp) {
    double z = bvp->impulses.count > 0 ? bvp->impulses.places[0] : 0;
    for (size_t i = bvp->conditions.count; i-- > 0;) {
        z = isfinite(bvp->conditions.places[i]) ? bvp->conditions.places[i] : z;
    }
    return fmin(fmax(z, bvp->ends[BL_LEFT]), bvp->ends[BL_RIGHT]);
}

blues_status_t bl_track_start(bl_track *track, const bl_track_task *task) {
    track->task = *task;
    bl_shape_start(&track->shape, &task->bvp->layout);
    return bl_extended_start(&track->closed, task->bvp);
}

void bl_track_release(bl_track *track) {
    bl_extended_release(&track->closed);
}

// Its first variable is an unknown's value, and its second the parameter.
static bl_extra plane_at(const bl_track *track, int unknown, double z) {
    return (bl_extra){.z = z,
                      .variables = {bl_first_variable(&track->shape, unknown),
                                    bl_first_variable(&track->shape, track->task.parameter)}};
}

void bl_track_fix(bl_track *track, double value) {
    bl_extra plane = plane_at(track, 0, home_of(track->task.bvp));
    plane.weights[1] = 1;
    plane.value = value;
    bl_extended_set(&track->closed, plane);
}

static blues_status_t plane_value(const bl_track *track, const bl_extra *plane,
                                  const bl_candidate *candidate, double *out) {
    return bl_extra_value(plane, &track->shape, candidate, out);
}

// The largest magnitude of one unknown of a - b, at the edges and middles of a's finite pieces; b
// may be NULL. Of the places where it is nearly that large, *z moves to the nearest.
static blues_status_t find_peak(const bl_candidate *a, const bl_candidate *b, int unknown,
                                double *z, double *peak) {
    const blues_function_t *f = a->unknowns[unknown].f;
    const double former = *z;
    double nearest = INFINITY;
    *peak = 0;
    for (int pass = 0; pass < (b == NULL ? 2 : 1); pass++) {
        for (size_t i = 0; i <= (f != NULL ? 2 * f->piece_count : 0); i++) {
            const double place =
                f != NULL ? f->edges[i / 2] / 2 + f->edges[(i + 1) / 2] / 2 : former;
            double values[2] = {0};
            BL_TRY(isfinite(place) ? bl_candidate_eval(a, unknown, 0, 1, &place, &values[0])
                                   : BLUES_OK);
            BL_TRY(isfinite(place) && b != NULL
                       ? bl_candidate_eval(b, unknown, 0, 1, &place, &values[1])
                       : BLUES_OK);
            const double size = fabs(values[0] - values[1]);
            *peak = fmax(*peak, size);
            if (pass == 1 && size >= bl_tuning.near_peak * *peak &&
                fabs(place - former) < nearest) {
                nearest = fabs(place - former);
                *z = place;
            }
        }
    }
    return BLUES_OK;
}

static bool counts(const bl_track *track, int unknown) {
    return unknown != track->task.parameter && !bl_is_auxiliary(&track->shape, unknown);
}

// Scales the tangent to length 1, and lays the plane that crosses it where it is largest.
blues_status_t bl_track_aim(bl_track *track, double sign, bl_station *station) {
    bl_candidate *tangent = &station->stage.tangent;
    double *scales = track->scales;
    const int parameter = track->task.parameter;
    const double rate = bl_parameter_at(track, tangent) / scales[parameter];
    bl_extra plane = plane_at(track, 0, home_of(track->task.bvp));
    int mover = 0;
    double fastest = 0;
    for (int u = 0; u < track->shape.unknowns; u++) {
        double z = home_of(track->task.bvp);
        double peak = 0;
        BL_TRY(counts(track, u) ? find_peak(tangent, NULL, u, &z, &peak) : BLUES_OK);
        const bl_profile *own = &station->stage.solution.unknowns[u];
        // At the start, an unknown is measured by no less than what a whole step would make of it.
        const double size = fmax(bl_candidate_size(&station->stage.solution, u), own->least_scale);
        scales[u] = u == parameter
                        ? scales[u]
                        : fmax(scales[u], scales[u] > 0 ? size : fmax(size, peak / fabs(rate)));
        if (peak > fastest * scales[u]) {
            fastest = peak / scales[u];
            mover = u;
            plane = plane_at(track, u, z);
        }
    }
    const double factor = sign / hypot(rate, fastest);
    for (int u = 0; u < tangent->count; u++) {
        tangent->unknowns[u].weight *= factor;
        tangent->unknowns[u].offset *= factor;
    }
    double speed = 0;
    BL_TRY(bl_candidate_eval(tangent, mover, 0, 1, &plane.z, &speed));
    plane.weights[0] = fastest > 0 ? speed / scales[mover] / scales[mover] : 0;
    plane.weights[1] = rate * factor / scales[parameter];
    station->plane = plane;
    station->stage.orientation *= (int)sign;
    return plane_value(track, &plane, &station->stage.solution, &station->plane.value);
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

static bl_candidate predict(const bl_station *from, double length) {
    bl_candidate start = from->stage.solution;
    start.direction = &from->stage.tangent;
    start.step = length;
    return start;
}

// Makes `closed` the problem on the plane that lies this far along the tangent.
static blues_status_t move_plane(bl_track *track, const bl_station *from, double length) {
    bl_extra plane = from->plane;
    double rate = 0;
    BL_TRY(plane_value(track, &plane, &from->stage.tangent, &rate));
    plane.value += rate * length;
    bl_extended_set(&track->closed, plane);
    return BLUES_OK;
}

blues_status_t bl_track_distance(const bl_track *track, const bl_candidate *a,
                                 const bl_candidate *b, double *out) {
    *out = 0;
    for (int u = 0; u < track->shape.unknowns; u++) {
        double z = home_of(track->task.bvp);
        double peak = 0;
        if ((u == track->task.parameter || counts(track, u)) && track->scales[u] > 0) {
            BL_TRY(find_peak(a, b, u, &z, &peak));
            *out = fmax(*out, peak / track->scales[u]);
        }
    }
    return BLUES_OK;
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

// Takes a step, and gives how far it lands from its prediction as a share of what is allowed.
static blues_status_t try_step(bl_track *track, const bl_station *from, double stop,
                               bl_station *out, double *excess) {
    const int parameter = track->task.parameter;
    const double to_go = stop - bl_parameter_at(track, &from->stage.solution);
    const double to_stop = to_go / bl_parameter_at(track, &from->stage.tangent);
    const bool arrives = to_stop > 0 && to_stop <= track->stride;
    track->stride = arrives ? to_stop : track->stride;
    const bl_candidate start = predict(from, track->stride);
    BL_TRY(move_plane(track, from, track->stride));
    if (arrives) {
        bl_track_fix(track, stop);
    }
    BL_TRY(solve(track, &start, track->task.tolerance, false, &out->stage));
    double *reached = &out->stage.solution.unknowns[parameter].offset;
    *reached = arrives ? stop : *reached;
    double distance = 0;
    BL_TRY(bl_track_distance(track, &out->stage.solution, &start, &distance));
    *excess = (stop - *reached) * to_go < 0
                  ? INFINITY
                  : distance / (track->task.straying * track->stride + 10 * track->task.tolerance);
    if (*excess > 1) {
        return BLUES_OK;
    }
    BL_TRY(bl_track_aim(track, arrives && to_go < 0 ? -1 : 1, out));
    const bool is_suspect =
        track->task.is_wary && track->stride > bl_tuning.crossing_stride &&
        (out->stage.orientation != from->stage.orientation || may_turn_twice(track, from, out));
    *excess = is_suspect ? INFINITY : *excess;
    return BLUES_OK;
}

blues_status_t bl_track_advance(bl_track *track, const bl_station *from, double stop,
                                bl_station *out) {
    double *scale = &track->scales[track->task.parameter];
    for (;;) {
        double excess = INFINITY;
        const blues_status_t status = try_step(track, from, stop, out, &excess);
        BL_TRY(status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status);
        const double factor = fmin(fmax(0.6 / excess, 1.0 / 3), bl_tuning.stride_growth);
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

// Regula falsi with the Illinois rule, in the length along the first station's tangent.
blues_status_t bl_track_seek(bl_track *track, const bl_station *from, const bl_station *to,
                             double value, double tolerance, bl_stage *out) {
    enum { MOST_STEPS = 60 };
    const bool seeks_fold = isnan(value);
    double lengths[2] = {0};
    double rates[2];
    double misses[2];
    for (int i = 0; i < 2; i++) {
        const bl_stage *stage = i == 0 ? &from->stage : &to->stage;
        BL_TRY(plane_value(track, &from->plane, &stage->tangent, &rates[i]));
        misses[i] = seeks_fold ? bl_parameter_at(track, &stage->tangent) / rates[i]
                               : bl_parameter_at(track, &stage->solution) - value;
    }
    BL_TRY(plane_value(track, &from->plane, &to->stage.solution, &lengths[1]));
    lengths[1] = (lengths[1] - from->plane.value) / rates[0];
    const double span = lengths[1];
    for (int step = 0; step < MOST_STEPS; step++) {
        const double length =
            lengths[1] - misses[1] * (lengths[1] - lengths[0]) / (misses[1] - misses[0]);
        if (step > 0 && !(fabs(length - lengths[1]) > bl_tuning.part_share * tolerance)) {
            return BLUES_OK;
        }
        if (!(fabs(length - span / 2) < fabs(span))) {
            break;
        }
        const bl_candidate start = predict(from, length);
        BL_TRY(move_plane(track, from, length));
        BL_TRY(solve(track, &start, tolerance, true, out));
        const double miss = seeks_fold ? bl_parameter_at(track, &out->tangent)
                                       : bl_parameter_at(track, &out->solution) - value;
        const bool crossed = (miss < 0) != (misses[1] < 0);
        // The stations are rough, so a fold, which may lie just past one, ends by secants.
        const bool moves_on = crossed || (seeks_fold && step > 0);
        lengths[0] = moves_on ? lengths[1] : lengths[0];
        misses[0] = moves_on ? misses[1] : misses[0] / 2;
        lengths[1] = length;
        misses[1] = miss;
    }
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "a point of the branch could not be located");
}
