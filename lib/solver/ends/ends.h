// The conditions of the discrete system: those that were given at finite places, and those that
// stand for an infinite end where the mesh is cut. Also the tail beyond each cut, and its error.
#ifndef BL_SOLVER_ENDS_ENDS_H
#define BL_SOLVER_ENDS_ENDS_H

#include "function/terms/collected.h"
#include "solver/collocation/collocation.h"
#include <blues/solver.h>

enum { BL_MAX_SPARE_CONDITIONS = 4, BL_OUTLINE_RATES = 16 };

typedef struct bl_ends bl_ends;

// What to do about a count of conditions that is not right.
typedef struct {
    // For one that is missing. PIN means that the last condition is a pin.
    blues_closure_t closure;
    // Conditions to leave out, and check afterwards.
    int spare_count;
    size_t spares[BL_MAX_SPARE_CONDITIONS];
    // Whether the first of them is imposed all the same, and this state may jump there instead.
    bool has_kink;
    int kink_state;
    // Whether the last condition holds a parameter that is being followed. It is never spare.
    bool has_parameter;
} bl_end_choices;

// What other rooms may know of an end.
typedef struct {
    bool infinite;
    // The conditions there.
    int rows;
    // The rest is for an infinite end. Whether the mesh must go on until the solution has stopped,
    // and the states that are expected there.
    bool is_far;
    const double *rest;
    // The slowest decay of a kept mode, and of the source; INFINITY if there is none.
    double mode_decay;
    double source_decay;
    // The decay of the mode that a closure excludes, or 0: errors grow inwards at this rate.
    double growth;
    // Whether the modes out there differ from their limit. The mesh must then reach `anchor`.
    bool is_irregular;
    double anchor;
    int rate_count;
    bl_rate rates[BL_OUTLINE_RATES];
} bl_outline;

typedef struct {
    const bl_bvp *bvp;
    const bl_shape *shape;
    bl_end_choices choices;
    // From the first to the last place where the problem has a feature.
    bl_span core;
    // What the tails are followed to.
    double tolerance;
} bl_end_task;

// Allocates *ends unless it exists.
blues_status_t bl_ends_ensure(bl_ends **ends);
void bl_ends_free(bl_ends *ends);

// Takes up a problem, and counts its conditions about `start`.
blues_status_t bl_ends_start(bl_ends *ends, const bl_end_task *task, const bl_candidate *start);
// Moves on to another start and its core, if all that was found about the first holds for them too.
bool bl_ends_adopt(bl_ends *ends, bl_span core, const bl_candidate *start);
// How many more conditions must be made spare before the system is square.
int bl_ends_surplus(const bl_ends *ends);
blues_closure_t bl_ends_closure(const bl_ends *ends);
const bl_frame *bl_ends_frame(const bl_ends *ends);
const bl_outline *bl_ends_outline(const bl_ends *ends, bl_side side);
// Whether the rates of every infinite end are known, and so do not depend on the start.
bool bl_ends_have_rates(const bl_ends *ends);
// Whether a conservation law ties an end state to the source.
bool bl_ends_conserve(const bl_ends *ends);
// Whether every condition is at one finite end.
bool bl_ends_give_initial_values(const bl_ends *ends);

// How far beyond the core a first mesh should go, where the modes and the source have these log
// amplitudes at the core's end.
double bl_ends_first_extent(const bl_ends *ends, bl_side side, double mode_height,
                            double source_height);

// The conditions for a mesh that has an edge at each condition's place.
blues_status_t bl_ends_pose(bl_ends *ends, const bl_doubles *edges, const bl_candidate *start,
                            bl_rows *out);

// The row of a given condition among those.
int bl_ends_row_of(const bl_ends *ends, size_t condition);

// Bounds what the cut neglects: the relative error in the tail itself, and the error in each of its
// conditions, which goes in its place among the system's `rows`.
blues_status_t bl_ends_measure_cut(bl_ends *ends, const bl_collocation *system, const double *x,
                                   bl_side side, double *in_tail, double *rows);

// Improves a tail whose cut costs this error, or else says by how much to lengthen the mesh.
blues_status_t bl_ends_mend(bl_ends *ends, const bl_collocation *system, const double *x,
                            bl_side side, double error, double *extension);

// x as functions and constants, with its tails.
blues_status_t bl_ends_export(bl_ends *ends, const bl_collocation *system, const double *x,
                              double error, bl_candidate *out);

// Conditions that were left out must hold all the same. Adds their misses to *error.
blues_status_t bl_ends_verify(bl_ends *ends, bl_collocation *system, const double *x,
                              double *error);

#endif
