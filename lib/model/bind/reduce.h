// Bringing a folded model to the solver's form, in which each condition looks at one point.
//
// An integral becomes an auxiliary unknown q with q' = integrand, and a value that is needed away
// from its own point becomes an auxiliary constant.
#ifndef BL_MODEL_BIND_REDUCE_H
#define BL_MODEL_BIND_REDUCE_H

#include "model/bind/fold.h"

// A condition in which BL_OP_U and BL_OP_Z are taken at `place`, with no highest derivative.
typedef struct {
    bl_phrase phrase;
    double place;
} bl_local;

// Start from {0}, and free(conditions) even after a failure.
typedef struct {
    // With the auxiliaries, whose equations and orders follow the model's own in the bl_folded.
    int components;
    int constants;
    // What each auxiliary unknown integrates, and the BL_OP_AT that each auxiliary constant equals.
    bl_id integrands[BL_MAX_COMPONENTS];
    bl_id carried[BL_MAX_STATE];
    bl_local *conditions;
    size_t condition_count;
    size_t condition_capacity;
} bl_reduced;

blues_status_t bl_reduce(bl_folded *f, bl_reduced *out);

#endif
