// The dense work inside the pieces, done for a block of them at once: one in each lane of a vector.
#ifndef BL_SOLVER_COLLOCATION_KERNELS_H
#define BL_SOLVER_COLLOCATION_KERNELS_H

#include "solver/base/shape.h"
#include "solver/collocation/rule.h"

enum { BL_FEWEST_LANES = 4, BL_MOST_LANES = 8 };

typedef struct bl_collocation bl_collocation;
typedef struct bl_forcing bl_forcing;

// The last block is filled with copies of the last piece.
typedef struct {
    const bl_shape *shape;
    const bl_equations *equations;
    const bl_rule *rule;
    size_t pieces;
    size_t lanes;
    size_t blocks;
    const double *edges;
    double *widths;
} bl_grid;

// The collocation equations of each piece, linearised and factorised. A piece's matrix has a row
// for each equation and node, and a column for each component and node.
typedef struct {
    // On a long mesh, a single equation's matrices are made again sooner than read from memory. So
    // unless they are kept, the next four arrays hold one block, and `slopes` must stay as they
    // are.
    bool is_kept;
    const double *slopes;
    double *lu;
    void *pivots;
    // What each row of a system was multiplied by.
    double *row_weights;
    // How the node unknowns answer a change in each state on the piece's left.
    double *responses;
    // How state j at the piece's right end answers state l on its left, in row j * states + l.
    double *transfers;
    // Whether the product of the pieces' determinants is negative.
    bool is_negative;
    // For one block.
    double *work;
} bl_local_factors;

// Where a block's factors are held.
static inline size_t bl_room_of(const bl_local_factors *factors, size_t block) {
    return factors->is_kept ? block : 0;
}

static inline size_t bl_matrix_size(const bl_grid *grid) {
    return (size_t)grid->shape->components * (size_t)grid->rule->nodes.count;
}

// The place of a piece's row in an array with `rows` rows to each piece.
static inline size_t bl_slot(const bl_grid *grid, size_t piece, int rows, int row) {
    const size_t lane = piece & (grid->lanes - 1);
    return (piece - lane) * (size_t)rows + (size_t)row * grid->lanes + lane;
}

// The length of such an array.
static inline size_t bl_slots(const bl_grid *grid, int rows) {
    return grid->blocks * (size_t)rows * grid->lanes;
}

// The piece whose values a lane holds.
static inline size_t bl_lane_piece(const bl_grid *grid, size_t lane) {
    return lane < grid->pieces ? lane : grid->pieces - 1;
}

// `nodes` has an array for each component: its highest derivative at the nodes. `joins` has the
// states at each edge, taken from the right but at the last edge.
typedef struct {
    size_t lanes;
    // The places of a stencil's points.
    void (*place)(const bl_grid *grid, const bl_stencil *stencil, double *z);
    // shift + the j-th derivative of a component, at the stencil's points.
    void (*derivative)(const bl_grid *grid, const bl_stencil *stencil, const double *nodes,
                       const double *joins, int component, int j, double shift, double *out);
    // The states at each piece's right end, with a row for each.
    void (*reach)(const bl_grid *grid, const double *nodes, const double *joins, double *ends);
    // A component's Chebyshev coefficients on one block, with a row for each.
    void (*series)(const bl_grid *grid, size_t block, const double *nodes, const double *joins,
                   int component, double *out);
    // For each piece, the size of the first terms that a component's polynomial leaves out.
    void (*omitted)(const bl_grid *grid, const double *nodes, int component, double *out);
    // `map` applied to each piece's values in one array.
    void (*apply)(const bl_grid *grid, const bl_node_map *map, const double *values, double *out);
    // `slopes` has an array for each entry, and `scales` the size of each unknown.
    void (*factorise)(const bl_grid *grid, const double *slopes, const double *scales,
                      bl_local_factors *out);
    // The node unknowns that answer `forcing` with the joins held at 0, and the states that they
    // give at each piece's right end.
    void (*reduce)(const bl_grid *grid, const bl_local_factors *factors, const double *forcing,
                   double *nodes, double *ends);
    // Adds the node unknowns' answer to the joins.
    void (*expand)(const bl_grid *grid, const bl_local_factors *factors, const double *joins,
                   double *nodes);
    // `unit_weights` has the reciprocal size of each state, or for a derivative a negative number.
    // False if the matrix is singular.
    bool (*factorise_joins)(bl_collocation *system, const double *unit_weights);
    // The ends that `reduce` gave are in the system's scratch.
    void (*solve_joins)(const bl_collocation *system, const bl_forcing *forcing, double *out);
    // out = a + factor b. Here and below, n is a multiple of lanes * BL_ROW_GROUP.
    void (*add)(size_t n, const double *a, double factor, const double *b, double *out);
    // sums += factor a b.
    void (*add_products)(size_t n, double factor, const double *a, const double *b, double *sums);
    // sums += factor |a|.
    void (*add_magnitudes)(size_t n, double factor, const double *a, double *sums);
    // values *= 1 - slope (z - origin).
    void (*taper)(size_t n, const double *z, double origin, double slope, double *values);
    // sums = |sums| + |a b|.
    void (*add_term_sizes)(size_t n, const double *a, const double *b, double *sums);
    // The largest magnitude; NAN if any value is not finite.
    double (*largest)(size_t n, const double *values);
} bl_kernels;

extern const bl_kernels bl_kernels_baseline, bl_kernels_avx2, bl_kernels_avx512;

// The fastest for a mesh of this many pieces.
const bl_kernels *bl_kernels_for(size_t pieces);

#endif
