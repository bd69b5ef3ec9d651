// A model in exact terms: N = source on each piece, with conditions and end states.
#ifndef BL_FORMULA_POSE_POSED_H
#define BL_FORMULA_POSE_POSED_H

#include "formula/expr/piecewise.h"
#include "model/model.h"

// A derivative of an unknown at a place, or towards an infinite end if `infinity` is 1 or -1.
typedef struct {
    int unknown;
    int order;
    int infinity;
    bl_exact place;
} bl_point_value;

typedef struct {
    bl_expr *items;
    int count;
} bl_exprs;

typedef struct {
    const blues_model_t *model;
    const bl_syntax *syntax;
    bl_ring *ring;
    bl_namer namer;
    // Owned: a copy of the model's graph, and the text of any further expression in it.
    bl_graph graph;
    bl_text text;
    // Generators: one for each parameter, a rate to solve for, and then one for each unknown's
    // state.
    int *parameters;
    int rate;
    // The unknowns, the highest derivative of each, and the sum of those.
    int size;
    int *orders;
    int total_order;
    bl_grid grid;
    // One for each equation. N holds BL_ATOM_JET.
    bl_id *n_nodes;
    bl_id *source_nodes;
    bl_piecewise *n;
    bl_piecewise *source;
    // Each is 0, and holds BL_ATOM_POINT. Conditions at finite places are linear.
    bl_exprs conditions;
    bl_exprs limits[2];
    struct {
        bl_point_value *items;
        int count;
    } points;
    // What is 0 at the model's values, and is assumed to stay so.
    struct {
        bl_exact *items;
        int count;
    } equalities;
    // The state of rest at each end, if the model's values chose it; otherwise NULL.
    const bl_exact *settled[2];
} bl_posed;

// posed.c

// `posed` and `ring` start as {0}; release both even after a failure. Unless `needs_source`, the
// source of a model on the whole line is left out, and may be anything.
void bl_pose(bl_posed *posed, const blues_model_t *model, bl_ring *ring, bl_arena *arena,
             bool needs_source);
void bl_posed_release(bl_posed *posed);
// Makes z an edge, and returns its number. Functions made before do not fit the new grid.
int bl_posed_cut(bl_posed *posed, bl_exact z);
// A function of the variable and parameters. It may add edges too.
bl_piecewise bl_posed_parse(bl_posed *posed, const char *text, const char *subject);
// Whether `a` is 0, at least at the model's values.
bool bl_assume_zero(bl_posed *posed, bl_exact a);

static inline const char *bl_posed_name(const bl_posed *posed, bl_symbol_kind kind, int number) {
    return bl_syntax_symbol(posed->syntax, kind, number)->name;
}

// read.c

// Adds to the grid the edges of the expression's steps, corners and deltas.
void bl_read_edges(bl_posed *posed, bl_id root);
bl_piecewise bl_read_piecewise(bl_posed *posed, bl_id root);
// An expression without the variable. It adds its values at points to posed->points.
bl_expr bl_read_condition(bl_posed *posed, bl_id root);
bl_point_value bl_read_place(bl_posed *posed, bl_id root);

// elementary.c

// The operation on expressions, for one with no jump or corner.
bl_expr bl_elementary(bl_ring *r, const bl_node *node, bl_expr a, bl_expr b);
// Whether the expression is line[0] + line[1] x.
bool bl_is_line(bl_ring *r, bl_expr a, bl_exact line[2]);
_Noreturn void bl_refuse_form(bl_ring *r, const char *what);

// state.c

// The value of each unknown at that end, which is given or is settled to.
const bl_exact *bl_end_state(bl_posed *posed, bl_side side);
// A polynomial in the unknowns at state + w, as a polynomial in w.
bl_expr bl_expr_about(const bl_posed *posed, bl_expr n, const bl_exact *state);
// N - source towards an infinite end, without what decays or swings there. On a finite interval, N
// with the means of its coefficients.
bl_expr bl_steady_equation(const bl_posed *posed, int equation, bl_side side);

// invariants.c

// Sets the value of each unknown where the conditions are, if they share a place and fix them.
bool bl_initial_values(const bl_posed *posed, bl_exact *values);
// The linear conservation laws of an initial value problem, each as what is 0 at the `state`.
bl_exprs bl_invariants(bl_posed *posed, const bl_exact *state);

// eliminate.c

// Solves polynomial equations in the generators from `first` on, for the solution at their values.
// One that they leave open is 0.
bl_exact *bl_solve_near_values(bl_ring *r, bl_exprs equations, int first, int count);
// Puts `values` in place of those generators.
bl_exact bl_exact_substitute(bl_ring *r, bl_exact a, int first, int count, const bl_exact *values);

#endif
