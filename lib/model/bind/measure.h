// Expressions of a model, once its unknowns are known.
#ifndef BL_MODEL_BIND_MEASURE_H
#define BL_MODEL_BIND_MEASURE_H

#include "operator/graph/graph.h"
#include "problem/bvp.h"

// What a folded expression becomes with these values on `span`: a number, or a function of z. A
// NULL function counts as 0. A failure is kept in the graph.
bl_id bl_put_values(bl_graph *graph, bl_id root, const bl_values *values, const double span[2]);

// The integral of an expression in z. Fails with BLUES_ERROR_NOT_FINITE if it does not exist.
blues_status_t bl_integrate(bl_graph *graph, bl_id root, const double span[2], double *out);

// Adds to the sorted, finite `edges` the places between them where the expression switches with the
// value of a function.
blues_status_t bl_add_switches(bl_graph *graph, bl_id root, bl_doubles *edges);

#endif
