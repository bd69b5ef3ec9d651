// Functions and sources from an expression in z. Both may add nodes to the graph.
#ifndef BL_OPERATOR_TEXT_FUNCTION_H
#define BL_OPERATOR_TEXT_FUNCTION_H

#include "operator/graph/graph.h"

// Passes on a failure of the graph. `subject` names the function in messages.
blues_status_t bl_function_from_graph(bl_graph *graph, bl_id root, double a, double b,
                                      const char *subject, blues_function_t **out);

// The same many times faster, by sampling in plain doubles where they resolve it to near
// rounding. That is relative to its peak, so a tail like that of 1 - tanh(z) is lost sooner.
blues_status_t bl_rough_function_from_graph(bl_graph *graph, bl_id root, double a, double b,
                                            const char *subject, blues_function_t **out);

// The expression on [a, b], and 0 outside. It must decay at an infinite end.
blues_status_t bl_source_from_graph(bl_graph *graph, bl_id root, double a, double b,
                                    blues_source_t **out);

#endif
