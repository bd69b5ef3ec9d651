// Expressions in z and the unknowns, as graphs in which equal subexpressions are one node.
#ifndef BL_OPERATOR_GRAPH_GRAPH_H
#define BL_OPERATOR_GRAPH_GRAPH_H

#include "function/algebra/algebra.h"
#include <blues/operator.h>

// Leaves, then operations on two operands, then those on one. Those after BL_OP_STORE are symbols
// of a model (see model/text/syntax.h), which are never folded and never compiled.
typedef enum {
    BL_OP_CONSTANT,
    BL_OP_Z,
    BL_OP_U,       // variable number `index`; in an operator, that derivative
    BL_OP_CALL,    // the value of `callee`
    BL_OP_PARTIAL, // row `index` of the Jacobian of `callee`
    BL_OP_ADD,
    BL_OP_SUB,
    BL_OP_MUL,
    BL_OP_DIV,
    BL_OP_POW,
    BL_OP_MIN,
    BL_OP_MAX,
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
    BL_OP_GIVEN, // derivative bl_jet_order(index) of `function`
    BL_OP_STORE, // in programs only: writes row `index` of the output
    BL_OP_NUMBER,
    BL_OP_PI,
    BL_OP_INFINITY,
    BL_OP_PARAMETER,
    BL_OP_SOUGHT,
    BL_OP_DELTA,
    BL_OP_INTEGRAL,
    BL_OP_AT
} bl_op;

// A node's place in its graph. Operands come before the nodes that use them.
typedef int bl_id;
enum { BL_NO_NODE = -1, BL_ZERO_NODE = 0, BL_ONE_NODE = 1, BL_MAX_GRAPH_NODES = 250000 };

// In a mask, variable j is bit j, and those beyond BL_MAX_ORDER share its bit.
enum {
    BL_VARIABLE_Z = -1,
    BL_USES_Z = 2 << BL_MAX_ORDER,
    BL_USES_U = BL_USES_Z - 1,
    BL_VARIES = BL_USES_Z | BL_USES_U,
    BL_USES_CALLBACK = BL_USES_Z << 1,
    BL_USES_GIVEN = BL_USES_Z << 2,
    BL_USES_INFINITY = BL_USES_Z << 3,
    BL_USES_SOUGHT = BL_USES_Z << 4,
    BL_USES_DELTA = BL_USES_Z << 5,
    // A value at a point or an integral. Neither varies, whatever it holds.
    BL_USES_POINT = BL_USES_Z << 6
};

static inline unsigned bl_variable_bit(int variable) {
    return 1U << (variable < BL_MAX_ORDER ? variable : BL_MAX_ORDER);
}

// Where there are several functions, an index names one of them and a derivative of it.
enum { BL_MAX_MODEL_ORDER = 10, BL_JET_STRIDE = 16 };

static inline int bl_jet_index(int owner, int order) {
    return owner * BL_JET_STRIDE + order;
}

static inline int bl_jet_owner(int index) {
    return index / BL_JET_STRIDE;
}

static inline int bl_jet_order(int index) {
    return index % BL_JET_STRIDE;
}

typedef struct {
    bl_op op;
    // BL_NO_NODE where there is no such operand.
    bl_id a;
    bl_id b;
    int index;
    bl_dd value;
    // Borrowed.
    const blues_operator_t *callee;
    const blues_function_t *function;
    // The variables that the node depends on, and those that can make it jump.
    unsigned uses;
    unsigned jumps;
    int height;
    // Those taken so far: by z, and then by each variable up to BL_MAX_ORDER.
    bl_id derivatives[BL_MAX_ORDER + 2];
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

// Release the graph even if these fail.
blues_status_t bl_graph_start(bl_graph *graph);
BL_SHARED blues_status_t bl_graph_clone(const bl_graph *from, bl_graph *graph);
BL_SHARED void bl_graph_release(bl_graph *graph);
// Keeps `status` if it is the first failure; true if the graph has not failed.
bool bl_graph_note(bl_graph *graph, blues_status_t status);

// Whether they have the same op, a, b, index, value, callee and function.
bool bl_nodes_are_alike(const bl_node *x, const bl_node *y);

// The node that is like this one, as it stands. `like` must not lie in the graph, whose nodes may
// move.
bl_id bl_graph_intern(bl_graph *graph, const bl_node *like);

// Lists `root` and all it depends on, operands first, in an order that keeps few values waiting.
blues_status_t bl_graph_walk(const bl_graph *graph, bl_id root, bl_ids *out);

// Lists the nodes with this op that `root` holds outside its point values and integrals.
blues_status_t bl_graph_collect(const bl_graph *graph, bl_id root, bl_op op, bl_ids *out);

// These fold constants in double-double and drop operations that do nothing.
bl_id bl_graph_constant(bl_graph *graph, bl_dd value);
bl_id bl_graph_number(bl_graph *graph, double value);
bl_id bl_graph_variable(bl_graph *graph, int variable);
bl_id bl_graph_call(bl_graph *graph, bl_op op, const blues_operator_t *callee, int index);
bl_id bl_graph_leaf(bl_graph *graph, bl_op op, int index);
// `function` is NULL until a model has been given it.
bl_id bl_graph_given(bl_graph *graph, int index, const blues_function_t *function, bl_id a);
bl_id bl_graph_unary(bl_graph *graph, bl_op op, bl_id a);
bl_id bl_graph_binary(bl_graph *graph, bl_op op, bl_id a, bl_id b);
bl_id bl_graph_power(bl_graph *graph, bl_id a, int exponent);
bl_id bl_graph_polynomial(bl_graph *graph, size_t count, const bl_monomial *monomials);

// What a node of another graph, or of the same, becomes in this one, given what its operands
// became. It is never BL_NO_NODE, and `node` is a copy.
typedef bl_id bl_rewrite(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context);
bl_id bl_graph_copy_node(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *context);
bl_id bl_graph_import(bl_graph *graph, const bl_graph *from, bl_id root, bl_rewrite *rewrite,
                      void *context);

// The derivative of a node by its first or second operand.
bl_id bl_graph_slope(bl_graph *graph, bl_id id, bool by_second);
// An operator's partial derivative by u^(variable), or the total derivative by z. For the latter
// the expression must have no jump or callback, and the derivative of each variable is the next
// one.
bl_id bl_graph_differentiate(bl_graph *graph, bl_id root, int variable);

typedef struct {
    bl_id input;
    bl_id slope;
} bl_partial;

// A growing list; start from {0} and free(items).
typedef struct {
    bl_partial *items;
    size_t count;
    size_t capacity;
} bl_partials;

// Every partial derivative that is not plainly 0, in one backward pass. The inputs are the
// variables, sought constants, deltas, point values and integrals that the mask `by` names.
blues_status_t bl_graph_gradient(bl_graph *graph, bl_id root, unsigned by, bl_partials *out);

// Whether the expression is line[0] + line[1] z, with line[1] not 0.
blues_status_t bl_graph_as_line(const bl_graph *graph, bl_id root, bl_dd line[2], bool *is_line);

// Whether the expression is a polynomial of modest size with constant coefficients. If so the
// caller frees `*monomials`; otherwise it is NULL.
blues_status_t bl_graph_expand(const bl_graph *graph, bl_id root, size_t *count,
                               bl_monomial **monomials);

// An operation on doubles.
BL_SHARED double bl_op_apply(bl_op op, double a, double b, int index);

// BL_OP_GIVEN, which is undefined outside the function's domain.
double bl_given_apply(const blues_function_t *function, int index, double a);

// a + b, and exactly 0 if all that is left is rounding.
bl_dd bl_cancelling_sum(bl_dd a, bl_dd b);

#endif
