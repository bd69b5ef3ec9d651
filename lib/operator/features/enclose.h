// Interval arithmetic on watched arguments. Rounding is to nearest, so bounds hold to rounding.
#ifndef BL_OPERATOR_FEATURES_ENCLOSE_H
#define BL_OPERATOR_FEATURES_ENCLOSE_H

#include "operator/features/features.h"

typedef struct {
    double lo;
    double hi;
} bl_interval;

// What is known of an expression on a cell of z.
typedef struct {
    bl_interval range;
    bl_interval slope;
    // Its limits at the cell's left and right edges; NAN where undefined.
    double ends[2];
} bl_enclosure;

static inline bool bl_interval_has_one_sign(bl_interval x) {
    return x.lo >= 0 || x.hi <= 0;
}

// Both work in `scratch`, which has room for `count` items.
bl_enclosure bl_enclose(const bl_step *steps, size_t count, bl_interval cell,
                        bl_enclosure *scratch);
double bl_steps_eval(const bl_step *steps, size_t count, double z, bl_enclosure *scratch);

#endif
