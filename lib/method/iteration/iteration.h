// One run of the iteration: its scheme and its current order.
#ifndef BL_METHOD_ITERATION_ITERATION_H
#define BL_METHOD_ITERATION_ITERATION_H

#include "method/iteration/trend.h"
#include "method/two_sided/two_sided.h"

#include <float.h>

// The share of max |U| by which successive orders differ when only rounding is left.
#define BL_STEP_ROUNDING (16 * DBL_EPSILON)

typedef struct {
    blues_solver_t *solver;
    const blues_problem_t *problem;
    // The residual of each order is costly, and is left out where no one can read the report.
    bool has_reader;
    // The members from here on start as 0.
    blues_source_t *source;
    bl_two_sided two_sided;
    blues_function_t *u;
    // The rest is kept by the monitor.
    bl_changes changes;
    bl_trend trend;
    // max |U|.
    double peak;
    double smallest_change;
    double last_spare_mass;
} bl_iteration;

static inline bool bl_iteration_is_plain(const bl_iteration *run) {
    return run->solver->report.scheme == BLUES_SCHEME_PLAIN;
}

// iteration.c

// Chooses the scheme and finds order 0. If the run `stops` there, that is blues_approximate.
blues_status_t bl_iteration_start(bl_iteration *run, const blues_source_t *source, bool stops);

// Goes on to the next order. Fails with BLUES_ERROR_DIVERGED once that is evident.
blues_status_t bl_iteration_advance(bl_iteration *run);

void bl_iteration_clear(bl_iteration *run);

// monitor.c

// Records order 0.
blues_status_t bl_monitor_start(bl_iteration *run);

// Records the order that followed `previous`, and fails if the run should not go on.
blues_status_t bl_monitor_step(bl_iteration *run, const blues_function_t *previous);

// Records a further order of a run that has settled.
blues_status_t bl_monitor_repeat(bl_iteration *run);

#endif
