// Expressions compiled to a tape of instructions on registers.
#ifndef BL_OPERATOR_GRAPH_PROGRAM_H
#define BL_OPERATOR_GRAPH_PROGRAM_H

#include "operator/graph/graph.h"

enum { BL_MAX_REGISTERS = 384, BL_IMMEDIATE = -1 };

typedef struct {
    bl_op op;
    // Registers. An operand that is BL_IMMEDIATE is `constant`.
    int out;
    int a;
    int b;
    int index;
    bl_dd constant;
    const blues_operator_t *callee;
    const blues_function_t *function;
} bl_instruction;

// Released with free(instructions).
typedef struct {
    bl_instruction *instructions;
    size_t count;
    int registers;
    int outputs;
    // The input has rows 0 to `order` of u; a callback gets 0 for any others.
    int order;
    bool has_callback;
    // Has steps that can overflow or be undefined where the result is not, and no callback.
    bool worth_retrying;
} bl_program;

// A program whose output row r is node outputs[r].
blues_status_t bl_program_compile(const bl_graph *graph, int count, const bl_id *outputs, int order,
                                  bl_program *out);

// Row j is the derivative of `root` by u^(j), for j <= order.
blues_status_t bl_program_compile_jacobian(const bl_graph *graph, bl_id root, int order,
                                           bl_program *out);

// Row 0 is `root`, and row 1 its rounding error in units of DBL_EPSILON: when run by
// bl_program_run_wide if `wide`, and otherwise by bl_program_run with u rounded.
blues_status_t bl_program_compile_with_size(const bl_graph *graph, bl_id root, int order, bool wide,
                                            bl_program *out);

// Sets out[r * n + i] from z[i] and u[j * n + i], which it must not overlap. Allocates nothing.
blues_status_t bl_program_run(const bl_program *program, size_t n, const double *z, const double *u,
                              double *out);

// One point of a program with no callback, in double-double with an unbounded exponent. A factor of
// exactly 0 gives 0 whatever it multiplies. Rows of `u` and `out` are `stride` apart.
void bl_program_run_wide(const bl_program *program, bl_dd z, const double *u, size_t stride,
                         double *out);

// The same for n points at origin + z[i], a sum that is not rounded.
void bl_program_run_near(const bl_program *program, double origin, size_t n, const double *z,
                         const double *u, double *out);

// The work of one wide run, in simple operations.
size_t bl_program_wide_cost(const bl_program *program);

#endif
