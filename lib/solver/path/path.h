// Ways to a start from which Newton's method converges: guesses, and paths of easier problems. A
// path changes only the problem, and has its stages solved by the driver that calls it.
#ifndef BL_SOLVER_PATH_PATH_H
#define BL_SOLVER_PATH_PATH_H

#include "solver/ends/ends.h"
#include "solver/path/stage.h"

// Where a path starts.
typedef struct {
    bl_driver driver;
    const bl_bvp *bvp;
    const bl_candidate *origin;
    bl_span core;
    double length;
    // Whether a conservation law, and not the limit that was given, decides the right end state.
    bool conserves;
} bl_path_task;

// guess.c

typedef enum {
    // The simplest functions that meet the conditions.
    BL_GUESS_MATCHED,
    // The end states alone.
    BL_GUESS_FLAT,
    // Away from 0, where roots and quotients are undefined and products have no slope.
    BL_GUESS_LIFTED
} bl_guess_kind;

typedef struct {
    const bl_bvp *bvp;
    const bl_shape *shape;
    const bl_ends *ends;
    bl_span core;
    // The user's guess, and which of its unknowns they gave.
    const bl_candidate *seed;
    const bool *is_given;
    // Unless it is 0, tails of this many typical lengths replace those of the ends' own rates.
    double spread;
} bl_guess_task;

blues_status_t bl_guess(const bl_guess_task *task, bl_guess_kind kind, bl_candidate *out);

// convolved_guess.c

// B * source, if the problem has that and it comes near the conditions; otherwise *out is empty.
blues_status_t bl_guess_by_kernel(const bl_guess_task *task, bl_candidate *out);

// homotopy.c

typedef enum {
    // From far larger highest derivatives, which widen every layer.
    BL_BY_VISCOSITY,
    // From a problem that the origin solves exactly.
    BL_BY_RESIDUAL,
    // The same, where all that the origin leaves unbalanced is the source.
    BL_BY_SOURCE
} bl_homotopy_kind;

blues_status_t bl_follow_homotopy(const bl_path_task *task, bl_homotopy_kind kind,
                                  bl_candidate *out);

// march.c

// For a problem whose conditions are all on the left.
blues_status_t bl_march(const bl_path_task *task, double tolerance, bl_candidate *out);

#endif
