// The closed form of an expression in z, where it has one.
#ifndef BL_OPERATOR_TEXT_CLOSED_H
#define BL_OPERATOR_TEXT_CLOSED_H

#include "operator/graph/graph.h"

// Between each pair of `edges`, no abs, sign, step, min or max may switch. Leaves `*out` NULL if
// the expression is not a modest sum of powers times exponentials on every piece.
blues_status_t bl_closed_form(const bl_graph *graph, bl_id root, const bl_doubles *edges,
                              blues_function_t **out);

// coefficient x^power exp(rate x + shift). The shift keeps a far-off factor from overflowing.
typedef struct {
    bl_cdd coefficient;
    bl_cdd rate;
    bl_dd shift;
    int power;
} bl_summand;

// A range of summands, which come in conjugate pairs.
typedef struct {
    bool closed;
    size_t first;
    size_t count;
} bl_sum;

// The first failure is kept in `status`.
typedef struct {
    blues_status_t status;
    bl_summand *items;
    size_t count;
    size_t capacity;
} bl_summands;

// A node as a sum in x = z - anchor, given its operands as such. `sample` has the sign that the
// first operand has on the piece; for min and max, the first less the second.
bl_sum bl_sum_of_node(bl_summands *pool, const bl_node *node, bl_sum a, bl_sum b, double anchor,
                      double sample);

#endif
