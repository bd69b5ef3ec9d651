// Expressions in z, u and its derivatives, as graphs in which equal subexpressions are one node.
#ifndef BL_OPERATOR_GRAPH_GRAPH_H
#define BL_OPERATOR_GRAPH_GRAPH_H

#include "function/algebra/algebra.h"
#include <blues/operator.h>

// Leaves, then operations on two operands, then those on one.
typedef enum {
    BL_OP_CONSTANT,
    BL_OP_Z,
    BL_OP_U,       // derivative number `index`
    BL_OP_CALL,    // the value of `callee`
    BL_OP_PARTIAL, // row `index` of the Jacobian of `callee`
    BL_OP_ADD,
    BL_OP_SUB,
    BL_OP_MUL,
    BL_OP_DIV,
    BL_OP_POW,
    BL_OP_POWI, // to the whole power `index`
    BL_OP_NEG,
    BL_OP_ABS,
    BL_OP_SIGN,
    BL_OP_STEP,
    BL_OP_SQRT,
    BL_OP_EXP,
    BL_OP_LOG,
    BL_OP_SIN,
    BL_OP_COS,
    BL_OP_TAN,
    BL_OP_ASIN,
    BL_OP_ACOS,
    BL_OP_ATAN,
    BL_OP_SINH,
    BL_OP_COSH,
    BL_OP_TANH,
    BL_OP_ASINH,
    BL_OP_ACOSH,
    BL_OP_ATANH,
    BL_OP_ERF,
    BL_OP_ERFC,
    BL_OP_STORE // in programs only: writes row `index` of the output
} bl_op;

// A node's place in its graph. Operands come before the nodes that use them.
typedef int bl_id;
enum { BL_NO_NODE = -1, BL_ZERO_NODE = 0, BL_ONE_NODE = 1, BL_MAX_GRAPH_NODES = 250000 };

// Variables 0 to BL_MAX_ORDER are u and its derivatives. In a mask, variable j is bit j.
enum {
    BL_VARIABLE_Z = BL_MAX_ORDER + 1,
    BL_USES_Z = 1 << BL_VARIABLE_Z,
    BL_USES_U = BL_USES_Z - 1,
    BL_USES_CALLBACK = BL_USES_Z << 1
};

typedef struct {
    bl_op op;
    // BL_NO_NODE where there is no such operand.
    bl_id a;
    bl_id b;
    int index;
    bl_dd value;
    // Borrowed.
    const blues_operator_t *callee;
    // The variables that the node depends on, and those that can make it jump.
    unsigned uses;
    unsigned jumps;
    int height;
    // Those taken so far.
    bl_id derivatives[BL_VARIABLE_Z + 1];
} bl_node;

// The first failure is kept in `status` and later steps give BL_ZERO_NODE, so they need no checks.
typedef struct {
    blues_status_t status;
    bl_node *nodes;
    size_t count;
    size_t capacity;
    bl_id *table;
    size_t table_size;
} bl_graph;

// A growing list; start from {0} and free(items).
typedef struct {
    bl_id *items;
    size_t count;
    size_t capacity;
} bl_ids;

blues_status_t bl_ids_push(bl_ids *list, bl_id id);

// Release the graph even if this fails.
blues_status_t bl_graph_start(bl_graph *graph);
void bl_graph_release(bl_graph *graph);
// Keeps `status` if it is the first failure; true if the graph has not failed.
bool bl_graph_note(bl_graph *graph, blues_status_t status);

// The node with this op, a, b, index, value and callee, as it stands.
bl_id bl_graph_intern(bl_graph *graph, bl_node node);

// Lists `root` and all it depends on, operands first, in an order that keeps few values waiting.
blues_status_t bl_graph_walk(const bl_graph *graph, bl_id root, bl_ids *out);

// These fold constants in double-double and drop operations that do nothing.
bl_id bl_graph_constant(bl_graph *graph, bl_dd value);
bl_id bl_graph_number(bl_graph *graph, double value);
bl_id bl_graph_variable(bl_graph *graph, int variable);
bl_id bl_graph_call(bl_graph *graph, bl_op op, const blues_operator_t *callee, int index);
bl_id bl_graph_unary(bl_graph *graph, bl_op op, bl_id a);
bl_id bl_graph_binary(bl_graph *graph, bl_op op, bl_id a, bl_id b);
bl_id bl_graph_power(bl_graph *graph, bl_id a, int exponent);
bl_id bl_graph_polynomial(bl_graph *graph, size_t count, const bl_monomial *monomials);

// What a node of another graph becomes in this one, given what its operands became.
typedef bl_id bl_rewrite(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context);
bl_id bl_graph_copy_node(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context);
bl_id bl_graph_import(bl_graph *graph, const bl_graph *from, bl_id root, bl_rewrite *rewrite,
                      void *context);

// The derivative of a node by its first or second operand.
bl_id bl_graph_slope(bl_graph *graph, bl_id id, bool by_second);
// The partial derivative by u^(variable), or the total one by z. For the latter the expression must
// have no jump, callback or fourth derivative.
bl_id bl_graph_differentiate(bl_graph *graph, bl_id root, int variable);

// Whether the expression is a polynomial of modest size with constant coefficients. If so the
// caller frees `*monomials`; otherwise it is NULL.
blues_status_t bl_graph_expand(const bl_graph *graph, bl_id root, size_t *count,
                               bl_monomial **monomials);

// An operation on doubles.
double bl_op_apply(bl_op op, double a, double b, int index);

// a + b, and exactly 0 if all that is left is rounding.
bl_dd bl_cancelling_sum(bl_dd a, bl_dd b);

#endif
