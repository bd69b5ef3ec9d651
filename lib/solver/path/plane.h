// The planes that cross a path, and the predictions along it, for the files that follow one.
#ifndef BL_SOLVER_PATH_PLANE_H
#define BL_SOLVER_PATH_PLANE_H

#include "solver/path/arclength.h"

// A cubic through two stations, in the length along the first one's tangent, as its plane measures
// that. With no second station it is that tangent.
typedef struct {
    bl_station *from;
    bl_station *other;
    // How fast the plane's value changes along each one's tangent, and the length to the second.
    double rates[2];
    double span;
} bl_arc;

static inline bool bl_track_counts(const bl_track *track, int unknown) {
    return unknown == track->task.parameter || !bl_is_auxiliary(&track->shape, unknown);
}

// `other` may be NULL.
blues_status_t bl_arc_start(bl_track *track, bl_station *from, bl_station *other, bl_arc *out);
// Makes `closed` the problem on the plane that lies this far along.
void bl_arc_move_plane(bl_track *track, const bl_arc *arc, double length);
bl_blend bl_arc_blend(const bl_arc *arc, double length);

// Solves `closed` from a blend, which is of one stage unless that has a snapshot. The task's
// tolerance, stride and reach must be set; with no stride, the distance need not be found.
blues_status_t bl_track_solve(bl_track *track, bl_glide_task task, bl_stage *out,
                              bl_glide_result *result);

#endif
