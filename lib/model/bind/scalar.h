// A model of one equation, as a problem and a source.
#ifndef BL_MODEL_BIND_SCALAR_H
#define BL_MODEL_BIND_SCALAR_H

#include "model/bind/fold.h"
#include "problem/scalar.h"

typedef struct {
    blues_problem_t *problem;
    blues_source_t *source;
    // NULL if the text has none.
    blues_function_t *guess;
    // The one value at an interior point.
    bool has_pin;
    bl_pin pin;
    // Whether the equation has a factor that the solver is better off without.
    bool has_factor;
} bl_handles;

// Fails, with BLUES_ERROR_UNSUPPORTED or as a constructor does, if the handles cannot state the
// model. Release the result even then.
blues_status_t bl_handles_create(const bl_instance *instance, bl_handles *out);
void bl_handles_release(bl_handles *scalar);

// Parts an equation, of the syntax or folded, into N - source. The source is the terms that hold
// the variable and no unknown; if `whole_brackets`, a bracket of such terms keeps its constants.
BL_SHARED blues_status_t bl_split_source(bl_graph *graph, bl_id equation, bool whole_brackets,
                                         bl_id *n, bl_id *source);

#endif
