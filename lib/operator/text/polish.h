// The search for features works in doubles, so it misplaces a jump whose argument cancels, as in
// step(exp(-z^2) - 0.999). The sampler works in wide numbers, and must find the jump on its edge.
#ifndef BL_OPERATOR_TEXT_POLISH_H
#define BL_OPERATOR_TEXT_POLISH_H

#include "operator/features/features.h"

// Moves each break in (a, b), and its point, to where a sign or step switches in wide numbers. May
// add nodes to the graph.
blues_status_t bl_polish_jumps(bl_graph *graph, bl_id root, double a, double b,
                               bl_features *features);

#endif
