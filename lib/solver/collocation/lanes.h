// Arithmetic on one number from each piece of a block. For sources built per instruction set.
//
// A block's matrices are held in tiles: each group of TILE rows lies together, column by column. So
// a product streams through memory, and keeps its sums in registers.
#ifndef BL_SOLVER_COLLOCATION_LANES_H
#define BL_SOLVER_COLLOCATION_LANES_H

#include "core/cpu.h"
#include "solver/collocation/kernels.h"

#include <stdint.h>
#include <string.h>

enum {
    LANES = BL_VECTOR_WIDTH > BL_FEWEST_LANES ? BL_VECTOR_WIDTH : BL_FEWEST_LANES,
    TILE = BL_ROW_GROUP
};

typedef double lanes
    __attribute__((vector_size(LANES * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef int64_t lane_bits __attribute__((vector_size(sizeof(lanes))));

#define INLINE static inline __attribute__((always_inline))

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define BL_SANITISED
#endif
#endif
// With a check on every access, the unrolled loops take minutes to compile.
#if defined(BL_SANITISED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||      \
    !defined(__OPTIMIZE__)
#define BL_UNROLLS 0
#define UNROLLED _Pragma("GCC unroll 1")
#else
#define BL_UNROLLS 1
#define UNROLLED _Pragma("GCC unroll 8")
#endif
#define EACH(index, count) UNROLLED for (size_t index = 0; (index) < (count); (index)++)

INLINE lanes broadcast(double value) {
    return value - (lanes){0};
}

INLINE lanes magnitude(lanes a) {
    return (lanes)((lane_bits)a & INT64_MAX);
}

INLINE lanes choose(lane_bits mask, lanes where_set, lanes elsewhere) {
    return (lanes)((mask & (lane_bits)where_set) | (~mask & (lane_bits)elsewhere));
}

INLINE bool any(lane_bits bits) {
    typedef int64_t half __attribute__((vector_size(sizeof(lanes) / 2)));
    half halves[2];
    int64_t found = 0;
    memcpy(halves, &bits, sizeof bits);
    halves[0] |= halves[1];
    EACH(lane, LANES / 2) {
        found |= halves[0][lane];
    }
    return found != 0;
}

// values[piece * stride], for the pieces of a block.
INLINE lanes gather(const bl_grid *grid, size_t block, const double *values, size_t stride) {
    const size_t first = block * LANES;
#define LANE(index) values[bl_lane_piece(grid, first + (index)) * stride]
#if BL_VECTOR_WIDTH == 8
    return (lanes){LANE(0), LANE(1), LANE(2), LANE(3), LANE(4), LANE(5), LANE(6), LANE(7)};
#else
    return (lanes){LANE(0), LANE(1), LANE(2), LANE(3)};
#endif
#undef LANE
}

INLINE lanes gather_join(const bl_grid *grid, const double *joins, size_t block, size_t state) {
    return gather(grid, block, joins + state, (size_t)grid->shape->states);
}

// What a component's node values, with tiles `stride` apart, add to its k-th integral at the right
// end of a piece of width 1.
INLINE lanes integrate_to_end(const bl_grid *grid, int k, const lanes *nodes, size_t stride) {
    const double *weights = grid->rule->border.integrals[k].entries + BL_BORDER_END;
    lanes sums[TILE] = {{0}};
    for (size_t first = 0; first < (size_t)grid->rule->nodes.count;
         first += TILE, nodes += stride) {
        EACH(row, TILE) {
            sums[row] += weights[(first + row) * BL_BORDER_POINTS] * nodes[row];
        }
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// In tiles.c. The pivots take two numbers for each row and lane.

// LU in place. Returns a number with the sign of each determinant.
lanes BL_PER_ISA(bl_tiles_factorise)(size_t size, lanes *matrix, unsigned short *pivots);
void BL_PER_ISA(bl_tiles_solve)(size_t size, const lanes *lu, const unsigned short *pivots,
                                size_t columns, lanes *x);

// In block.c. The slopes start at the block, with `stride` from one entry to the next.

// Returns a number with the sign of each determinant.
lanes BL_PER_ISA(bl_block_factorise)(const bl_grid *grid, size_t block, const lanes *slopes,
                                     size_t stride, const double *scales,
                                     const bl_local_factors *out);
void BL_PER_ISA(bl_block_solve)(const bl_grid *grid, size_t block, const bl_local_factors *factors,
                                size_t columns, lanes *x);

// In band.c and elimination.c; see bl_kernels.

bool BL_PER_ISA(bl_band_factorise)(bl_collocation *system, const double *unit_weights);
void BL_PER_ISA(bl_band_solve)(const bl_collocation *system, const bl_forcing *forcing,
                               double *out);
void BL_PER_ISA(bl_local_factorise)(const bl_grid *grid, const double *slopes, const double *scales,
                                    bl_local_factors *out);
void BL_PER_ISA(bl_local_reduce)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *forcing, double *nodes, double *ends);
void BL_PER_ISA(bl_local_expand)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *joins, double *nodes);

#endif
