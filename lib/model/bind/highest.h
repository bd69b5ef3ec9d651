// Writing highest and higher derivatives in terms of lower ones, through the equations.
#ifndef BL_MODEL_BIND_HIGHEST_H
#define BL_MODEL_BIND_HIGHEST_H

#include "model/bind/fold.h"

// For a condition at `place`. Fails with BLUES_ERROR_UNSUPPORTED where the equations are not linear
// in those that it needs.
blues_status_t bl_remove_highest(bl_folded *f, double place, bl_phrase *phrase);

// An expression with each delta as 0.
bl_id bl_without_deltas(bl_graph *graph, bl_id root);

#endif
