// Following the solutions of a problem that has one constant more than its conditions fix.
#ifndef BL_SOLVER_PATH_ARCLENGTH_H
#define BL_SOLVER_PATH_ARCLENGTH_H

#include "solver/path/extra.h"
#include "solver/path/path.h"

// A point of the path, with its unit tangent and the plane through it that the tangent crosses.
// Start from {0}, and release its stage.
typedef struct {
    bl_stage stage;
    bl_extra plane;
    // A bound on how far it may lie from the path, beyond the tolerance.
    double slack;
} bl_station;

typedef struct {
    bl_driver driver;
    const bl_bvp *bvp;
    // Among the unknowns.
    int parameter;
    double tolerance;
    // A step of 1 changes the parameter by this much at least, or an unknown by its largest size
    // yet.
    double parameter_scale;
    double longest_stride;
    // How far a step may land from its prediction, as a share of its length.
    double straying;
    // Whether to shorten a step that may have passed two folds, or crossed to another branch.
    bool is_wary;
} bl_track_task;

// Start from {0}. It must not be moved.
typedef struct {
    bl_track_task task;
    bl_shape shape;
    // The problem with a plane as one more condition.
    bl_extended closed;
    double scales[BL_STATE_ROOM];
    double first_value;
    double stride;
} bl_track;

static inline double bl_parameter_at(const bl_track *track, const bl_candidate *candidate) {
    return candidate->unknowns[track->task.parameter].offset;
}

// Release the track even if this fails.
blues_status_t bl_track_start(bl_track *track, const bl_track_task *task);
void bl_track_release(bl_track *track);

// Gives a stage its functions, if it is packed.
blues_status_t bl_track_unpack(bl_track *track, bl_stage *stage);

// Makes `closed` the problem at one value of the parameter.
void bl_track_fix(bl_track *track, double value);

// The first station: at `value`, from `start`, and heading for `stop`.
blues_status_t bl_track_depart(bl_track *track, const bl_candidate *start, double value,
                               double stop, bl_station *out);

// The next station, which is at `stop` if that is in reach. Fails with BLUES_ERROR_NO_CONVERGENCE
// if no step is short enough. `before` is an earlier station, or NULL.
blues_status_t bl_track_advance(bl_track *track, bl_station *before, bl_station *from, double stop,
                                bl_station *out);

// The largest relative difference of an unknown between two solutions.
blues_status_t bl_track_distance(const bl_track *track, const bl_candidate *a,
                                 const bl_candidate *b, double *out);

// Between two neighbouring stations: where the parameter has `value`, or turns round if that is
// NAN.
blues_status_t bl_track_seek(bl_track *track, bl_station *from, bl_station *to, double value,
                             double tolerance, bl_stage *out);

// Makes a station of a stage whose tangent, times `sign`, points the way.
blues_status_t bl_track_aim(bl_track *track, double sign, bl_station *station);

#endif
