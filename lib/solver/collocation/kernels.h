// The dense work inside the pieces, done for BL_LANES pieces at once.
#ifndef BL_SOLVER_LOCAL_H
#define BL_SOLVER_LOCAL_H

#include "solver/collocation/rule.h"

#include <stddef.h>

enum { BL_LANES = 4 };

// Pieces are grouped in blocks of BL_LANES; the last block is filled with copies of the last piece.
typedef struct {
    int order;
    const bl_rule *rule;
    size_t pieces;
    size_t blocks;
    const double *edges;
    double *widths;
} bl_mesh;

// A piecewise polynomial v: its highest derivative at the nodes, and its value and lower
// derivatives at each edge, joins[edge * order + j], taken from the right but at the last edge.
typedef struct {
    double *nodes;
    double *joins;
} bl_unknowns;

// The collocation equations of each piece, linearised and factorised.
typedef struct {
    double *lu;
    unsigned char *pivots;
    // How the node unknowns answer a change in each join unknown on the piece's left.
    double *responses;
    // How derivative j at the piece's right end answers join unknown l, in row j * order + l.
    double *transfers;
} bl_local_factors;

// The place of a piece's row in an array with `rows` rows to each piece.
static inline size_t bl_slot(size_t piece, int rows, int row) {
    return (piece / BL_LANES * (size_t)rows + (size_t)row) * BL_LANES + piece % BL_LANES;
}

// The length of such an array.
static inline size_t bl_slots(const bl_mesh *mesh, int rows) {
    return mesh->blocks * (size_t)rows * BL_LANES;
}

// The piece whose values a lane holds.
static inline size_t bl_lane_piece(const bl_mesh *mesh, size_t lane) {
    return lane < mesh->pieces ? lane : mesh->pieces - 1;
}

typedef struct {
    // shift + the j-th derivative of v, at the stencil's points.
    void (*derivative)(const bl_mesh *mesh, const bl_stencil *stencil, const bl_unknowns *v, int j,
                       double shift, double *out);
    // `map` applied to each piece's node values.
    void (*apply)(const bl_mesh *mesh, const bl_node_map *map, const double *nodes, double *out);
    void (*factorise)(const bl_mesh *mesh, const double *jacobian, const bl_local_factors *out);
    // The node unknowns that answer `forcing` with the joins held at 0, and the derivatives that
    // they give at each piece's right end.
    void (*reduce)(const bl_mesh *mesh, const bl_local_factors *factors, const double *forcing,
                   double *nodes, double *ends);
    // Adds the node unknowns' answer to the joins.
    void (*expand)(const bl_mesh *mesh, const bl_local_factors *factors, const bl_unknowns *v);
    // out = a + factor b. Here and below, n is the length of whole arrays of node values.
    void (*add)(size_t n, const double *a, double factor, const double *b, double *out);
    // sums += factor a b.
    void (*add_products)(size_t n, double factor, const double *a, const double *b, double *sums);
    // sums = |sums| + |a b|.
    void (*add_term_sizes)(size_t n, const double *a, const double *b, double *sums);
    // The largest magnitude; NAN if any value is not finite.
    double (*largest)(size_t n, const double *values);
} bl_local_kernels;

extern const bl_local_kernels bl_local_baseline, bl_local_avx2, bl_local_avx512;

#endif
