// Evaluating expressions on functions, in closed form where the algebra can.
#ifndef BL_MODEL_ITERATE_FUNCTIONS_H
#define BL_MODEL_ITERATE_FUNCTIONS_H

#include "operator/graph/graph.h"

// Sets out[r] to roots[r] on `domain`, with jet[j] for variable j. The graph may grow. The caller
// frees the results, even after a failure.
blues_status_t bl_graph_on_functions(bl_graph *graph, int count, const bl_id *roots,
                                     blues_function_t *const *jet, bl_span domain,
                                     blues_function_t **out);

// Frees each, and leaves NULL.
void bl_functions_clear(size_t count, blues_function_t **functions);

#endif
