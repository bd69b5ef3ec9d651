// Judging an iteration by the sizes of its changes.
#ifndef BL_METHOD_ITERATION_TREND_H
#define BL_METHOD_ITERATION_TREND_H

#include "core/dd.h"
#include "solver/solver.h"

typedef enum {
    // Converging, or too early to tell.
    BL_TREND_OPEN,
    // The changes are down to rounding: higher orders are the same function.
    BL_TREND_SETTLED,
    BL_TREND_GROWING,
    // The changes neither fall nor grow, as in a cycle.
    BL_TREND_STALLED
} bl_trend;

typedef struct {
    // history[0..order], for an order of 1 or more.
    const bl_order_record *history;
    int order;
    // max |U_0 - right end state|, or the first change if that is 0.
    double height;
    // A change below this is rounding.
    double noise;
    // A part of the error may fade over this many orders, hidden behind parts that fade faster.
    double persistence;
} bl_changes;

static inline bool bl_trend_diverges(bl_trend trend) {
    return trend == BL_TREND_GROWING || trend == BL_TREND_STALLED;
}

// Where the rates of L lie far apart, each order carries the correction only a short way along the
// tail: measured, over about the square root of their ratio.
double bl_persistence(int count, const bl_cdd *rates);

bl_trend bl_find_trend(const bl_changes *changes);

// A cautious estimate of the distance from the last order to the limit; INFINITY if there is none.
double bl_estimate_error(const bl_changes *changes, bl_trend trend);

#endif
