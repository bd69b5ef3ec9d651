// Gauss collocation rules on [0, 1]: constant tables that every thread shares.
#ifndef BL_SOLVER_COLLOCATION_RULE_H
#define BL_SOLVER_COLLOCATION_RULE_H

#include "problem/bvp.h"

// Counts of points are multiples of BL_ROW_GROUP, the rows that a product computes at once.
enum { BL_ROW_GROUP = 4, BL_MAX_NODES = 16 };

// Points of a piece that are no nodes: its right end, just inside both ends, and the middle.
enum {
    BL_BORDER_END,
    BL_BORDER_NEAR_LEFT,
    BL_BORDER_NEAR_RIGHT,
    BL_BORDER_MIDDLE,
    BL_BORDER_POINTS
};

// A linear map from the values at a rule's nodes: entries[node * rows + row].
typedef struct {
    int rows;
    double entries[BL_MAX_NODES * BL_MAX_NODES];
} bl_node_map;

// Points, and the maps to the k-fold integrals from 0 to them; k = 0 interpolates.
typedef struct {
    int count;
    double t[BL_MAX_NODES];
    bl_node_map integrals[BL_MAX_COMPONENT_ORDER + 1];
} bl_stencil;

typedef struct {
    bl_stencil nodes;
    bl_stencil border;
    // To the last BL_ROW_GROUP Legendre coefficients, and to all Chebyshev coefficients.
    bl_node_map last_legendre;
    bl_node_map chebyshev;
    // To the nodes of the rule with BL_ROW_GROUP more, if there is one.
    bl_node_map to_finer;
} bl_rule;

// The rule with 4, 8, 12 or 16 nodes.
const bl_rule *bl_rule_of(int nodes);

#endif
