// The point terms of a model's equations.
#ifndef BL_MODEL_BIND_DELTAS_H
#define BL_MODEL_BIND_DELTAS_H

#include "model/bind/fold.h"

// The term `weight` `factor` delta(x - place) on the right side of an equation.
typedef struct {
    double place;
    int equation;
    bl_id factor;
    bl_dd weight;
} bl_point_term;

// A growing list; start from {0} and free(items).
typedef struct {
    bl_point_term *items;
    size_t count;
    size_t capacity;
} bl_point_terms;

// Moves the deltas out of the first `count` equations. The terms are those inside the domain, by
// increasing place.
blues_status_t bl_take_deltas(bl_folded *f, int count, bl_point_terms *out);

#endif
