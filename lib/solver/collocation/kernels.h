// The dense work inside the pieces, done for BL_LANES pieces at once.
#ifndef BL_SOLVER_COLLOCATION_KERNELS_H
#define BL_SOLVER_COLLOCATION_KERNELS_H

#include "solver/base/shape.h"
#include "solver/collocation/rule.h"

enum { BL_LANES = 4 };

// Pieces are grouped in blocks of BL_LANES; the last block is filled with copies of the last piece.
typedef struct {
    const bl_shape *shape;
    const bl_equations *equations;
    const bl_rule *rule;
    size_t pieces;
    size_t blocks;
    const double *edges;
    double *widths;
} bl_grid;

// The collocation equations of each piece, linearised and factorised.
typedef struct {
    double *lu;
    unsigned short *pivots;
    // How the node unknowns answer a change in each state on the piece's left.
    double *responses;
    // How state j at the piece's right end answers state l on its left, in row j * states + l.
    double *transfers;
    // The node unknowns of one block.
    double *work;
} bl_local_factors;

// The place of a piece's row in an array with `rows` rows to each piece.
static inline size_t bl_slot(size_t piece, int rows, int row) {
    return (piece / BL_LANES * (size_t)rows + (size_t)row) * BL_LANES + piece % BL_LANES;
}

// The length of such an array.
static inline size_t bl_slots(const bl_grid *grid, int rows) {
    return grid->blocks * (size_t)rows * BL_LANES;
}

// The piece whose values a lane holds.
static inline size_t bl_lane_piece(const bl_grid *grid, size_t lane) {
    return lane < grid->pieces ? lane : grid->pieces - 1;
}

// `nodes` has an array for each component: its highest derivative at the nodes. `joins` has the
// states at each edge, taken from the right but at the last edge.
typedef struct {
    // shift + the j-th derivative of a component, at the stencil's points.
    void (*derivative)(const bl_grid *grid, const bl_stencil *stencil, const double *nodes,
                       const double *joins, int component, int j, double shift, double *out);
    // `map` applied to each piece's values in one array.
    void (*apply)(const bl_grid *grid, const bl_node_map *map, const double *values, double *out);
    // `slopes` has an array for each entry, and `scales` the size of each unknown.
    void (*factorise)(const bl_grid *grid, const double *slopes, const double *scales,
                      const bl_local_factors *out);
    // The node unknowns that answer `forcing` with the joins held at 0, and the states that they
    // give at each piece's right end.
    void (*reduce)(const bl_grid *grid, const bl_local_factors *factors, const double *forcing,
                   double *nodes, double *ends);
    // Adds the node unknowns' answer to the joins.
    void (*expand)(const bl_grid *grid, const bl_local_factors *factors, const double *joins,
                   double *nodes);
    // out = a + factor b. Here and below, n is a multiple of BL_LANES * BL_ROW_GROUP.
    void (*add)(size_t n, const double *a, double factor, const double *b, double *out);
    // sums += factor a b.
    void (*add_products)(size_t n, double factor, const double *a, const double *b, double *sums);
    // sums = |sums| + |a b|.
    void (*add_term_sizes)(size_t n, const double *a, const double *b, double *sums);
    // The largest magnitude; NAN if any value is not finite.
    double (*largest)(size_t n, const double *values);
} bl_kernels;

extern const bl_kernels bl_kernels_baseline, bl_kernels_avx2, bl_kernels_avx512;

#endif
