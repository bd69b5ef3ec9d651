// Length along a path is measured in the parameter and in the one value that moves the most, as in
// Rheinboldt and Burkardt, ACM TOMS 9 (1983), so the condition that it adds looks at one point and
// the matrix stays banded.
#include "solver/path/plane.h"

#include "solver/base/tuning.h"

// A finite place at which the mesh has an edge anyway, if there is one.
static double home_of(const bl_bvp *bvp) {
    double z = bvp->impulses.count > 0 ? bvp->impulses.places[0] : 0;
    for (size_t i = bvp->conditions.count; i-- > 0;) {
        z = isfinite(bvp->conditions.places[i]) ? bvp->conditions.places[i] : z;
    }
    return fmin(fmax(z, bvp->ends[BL_LEFT]), bvp->ends[BL_RIGHT]);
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

blues_status_t bl_track_unpack(bl_track *track, bl_stage *stage) {
    const bl_driver *driver = &track->task.driver;
    return bl_is_packed(stage) ? driver->unpack(driver->context, &track->closed.bvp, stage)
                               : BLUES_OK;
}

// An unknown of a snapshot at an edge.
static double edge_value(const bl_track *track, bl_stage *stage, bl_stage_part part, int unknown,
                         size_t edge) {
    const double *states =
        bl_snapshot_vector(stage->snapshot, part) + edge * (size_t)track->shape.states;
    return bl_part_of(stage, part)->unknowns[0].weight * states[track->shape.first_state[unknown]];
}

static blues_status_t value_at(bl_track *track, bl_stage *stage, bl_stage_part part, int unknown,
                               double z, double *out) {
    for (size_t edge = 0; stage->snapshot != NULL && edge <= stage->snapshot->pieces; edge++) {
        if (stage->snapshot->numbers[edge] == z) {
            *out = edge_value(track, stage, part, unknown, edge);
            return BLUES_OK;
        }
    }
    BL_TRY(bl_track_unpack(track, stage));
    return bl_candidate_eval(bl_part_of(stage, part), unknown, 0, 1, &z, out);
}

// The left side of the plane's condition.
static blues_status_t plane_value(bl_track *track, const bl_extra *plane, bl_stage *stage,
                                  bl_stage_part part, double *out) {
    const int mover = track->shape.of_variable[plane->variables[0]].unknown;
    BL_TRY(value_at(track, stage, part, mover, plane->z, out));
    *out = plane->weights[0] * *out +
           plane->weights[1] * bl_parameter_at(track, bl_part_of(stage, part));
    return BLUES_OK;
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

// The same for a tangent. An edge will do even some way from the peak, since the mesh can then
// stay.
static blues_status_t find_tangent_peak(bl_track *track, bl_stage *stage, int unknown, double *z,
                                        double *peak) {
    bl_snapshot *snapshot = stage->snapshot;
    const double former = *z;
    double nearest = INFINITY;
    for (size_t edge = 0; snapshot != NULL && edge <= snapshot->pieces; edge++) {
        const double place = snapshot->numbers[edge];
        *peak = bl_snapshot_sizes(snapshot, BL_TANGENT)[unknown];
        if (fabs(edge_value(track, stage, BL_TANGENT, unknown, edge)) >=
                bl_tuning.edge_peak * *peak &&
            fabs(place - former) < nearest) {
            nearest = fabs(place - former);
            *z = place;
        }
    }
    if (isfinite(nearest)) {
        return BLUES_OK;
    }
    BL_TRY(bl_track_unpack(track, stage));
    return find_peak(&stage->tangent, NULL, unknown, z, peak);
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
        BL_TRY(u != parameter && bl_track_counts(track, u)
                   ? find_tangent_peak(track, &station->stage, u, &z, &peak)
                   : BLUES_OK);
        const bl_profile *own = &station->stage.solution.unknowns[u];
        // At the start, an unknown is measured by no less than what a whole step would make of it.
        const double size = fmax(bl_stage_size(&station->stage, u), own->least_scale);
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
    BL_TRY(value_at(track, &station->stage, BL_TANGENT, mover, plane.z, &speed));
    plane.weights[0] = fastest > 0 ? speed / scales[mover] / scales[mover] : 0;
    plane.weights[1] = rate * factor / scales[parameter];
    station->plane = plane;
    station->stage.orientation *= (int)sign;
    return plane_value(track, &plane, &station->stage, BL_SOLUTION, &station->plane.value);
}

blues_status_t bl_track_distance(const bl_track *track, const bl_candidate *a,
                                 const bl_candidate *b, double *out) {
    *out = 0;
    for (int u = 0; u < track->shape.unknowns; u++) {
        double z = home_of(track->task.bvp);
        double peak = 0;
        if (bl_track_counts(track, u) && track->scales[u] > 0) {
            BL_TRY(find_peak(a, b, u, &z, &peak));
            *out = fmax(*out, peak / track->scales[u]);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_arc_start(bl_track *track, bl_station *from, bl_station *other, bl_arc *out) {
    *out = (bl_arc){.from = from, .other = other};
    BL_TRY(plane_value(track, &from->plane, &from->stage, BL_TANGENT, &out->rates[0]));
    if (other != NULL) {
        BL_TRY(plane_value(track, &from->plane, &other->stage, BL_TANGENT, &out->rates[1]));
        BL_TRY(plane_value(track, &from->plane, &other->stage, BL_SOLUTION, &out->span));
        out->span = (out->span - from->plane.value) / out->rates[0];
    }
    return BLUES_OK;
}

void bl_arc_move_plane(bl_track *track, const bl_arc *arc, double length) {
    bl_extra plane = arc->from->plane;
    plane.value += arc->rates[0] * length;
    bl_extended_set(&track->closed, plane);
}

// Hermite's cubic, unless it is used far beyond its span, or its far end runs nearly along the
// plane.
bl_blend bl_arc_blend(const bl_arc *arc, double length) {
    bl_stage *own = &arc->from->stage;
    const double t = length / arc->span;
    const double pace = arc->rates[1] / arc->rates[0];
    if (arc->other == NULL || own->snapshot == NULL || !(fabs(t) < 4 && pace > 0.25)) {
        return (bl_blend){{own}, {{1, length}}};
    }
    const double share = t * t * (3 - 2 * t);
    return (bl_blend){
        {own, &arc->other->stage},
        {{1 - share, length * (1 - t) * (1 - t)}, {share, length * t * (t - 1) / pace}}};
}
