// Taking any scheme from order to order, and measuring each for the report and the verdict.
#ifndef BL_METHOD_ITERATION_MONITOR_H
#define BL_METHOD_ITERATION_MONITOR_H

#include "function/function.h"
#include "method/iteration/trend.h"

#include <float.h>

// The share of max |U| by which successive orders differ when only rounding is left.
#define BL_STEP_ROUNDING (16 * DBL_EPSILON)

enum {
    // Enough to reach rounding with a contraction of 0.96; it bounds the time of every call.
    BL_HIGHEST_ORDER = 1000,
    // Up to this order an iterate stays a formula for as long as the algebra can hold it.
    BL_LAST_FULL_FORMULA = 3
};

typedef struct {
    // Sets the next order of each unknown. They come in as NULL, and are freed after a failure.
    blues_status_t (*step)(void *context, blues_function_t **next);
    // Of the current order, as in blues_solver_get_history.
    blues_status_t (*residual)(void *context, double *out);
    double (*drift)(const void *context);
    // Optional: sees each order once it has been judged, and may raise its error or stop the run.
    blues_status_t (*review)(void *context);
} bl_scheme;

typedef struct {
    blues_solver_t *solver;
    // The residual of each order is costly, and is left out where no one can read the report.
    bool has_reader;

    // The scheme sets these before order 0.
    const bl_scheme *scheme;
    void *context;
    // What to try if it diverges, such as "use blues_solve".
    const char *remedy;
    size_t source_pieces;
    // Whether errors are relative to each unknown's own size, however small.
    bool is_relative;
    // The current order.
    int count;
    blues_function_t *u[BL_MAX_DEGREE];
    // The last step's noise, beyond rounding.
    double noise;

    // The rest starts as 0, and is kept by the monitor.
    bl_changes changes;
    bl_trend trend;
    // The estimated distance to the limit.
    double distance_left;
    // max |U| for each unknown.
    double peaks[BL_MAX_DEGREE];
    double smallest_change;
} bl_monitor;

// Empties the report, and refuses a negative `order`.
blues_status_t bl_monitor_begin(bl_monitor *monitor, int order);

// Refuses an order that is too high to be asked for.
blues_status_t bl_require_order(int order);

// Records order 0, whose height is its distance from the `states`.
blues_status_t bl_monitor_start(bl_monitor *monitor, const double *states, double persistence);

// Goes on to the next order. Fails with BLUES_ERROR_DIVERGED once that is evident.
blues_status_t bl_monitor_advance(bl_monitor *monitor);

// The verdict on a step that has just failed with BLUES_ERROR_NOT_FINITE.
blues_status_t bl_monitor_fail_not_finite(const bl_monitor *monitor);

// Goes on to `order`.
blues_status_t bl_monitor_reach(bl_monitor *monitor, int order);

// Makes the current order the report's best iterate.
void bl_monitor_accept(const bl_monitor *monitor);

void bl_monitor_clear(bl_monitor *monitor);

// max |f - g|, which may be infinite.
blues_status_t bl_distance(const blues_function_t *f, const blues_function_t *g, double *out);

// The error bounds of Chebyshev pieces multiply from order to order, but the iteration damps the
// errors themselves: only those of the last step and of the source, which is relative, remain.
void bl_forget_earlier_errors(blues_function_t *f, double source_error);

#endif
