// Arithmetic on one number from each piece of a block. For sources built per instruction set.
#ifndef BL_SOLVER_COLLOCATION_LANES_H
#define BL_SOLVER_COLLOCATION_LANES_H

#include "core/cpu.h"
#include "solver/collocation/kernels.h"

#include <stdint.h>

typedef double lanes
    __attribute__((vector_size(BL_LANES * sizeof(double)), aligned(sizeof(double)), may_alias));
typedef int64_t lane_bits __attribute__((vector_size(sizeof(lanes))));

#define INLINE static inline __attribute__((always_inline))

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define BL_SANITISED
#endif
#endif
// With a check on every access, the unrolled loops take minutes to compile.
#if defined(BL_SANITISED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define UNROLLED _Pragma("GCC unroll 1")
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

// Calls kernel(count, ...) with the count of nodes as a constant, so that its loops unroll and a
// piece's unknowns stay in registers.
#define WITH_NODE_COUNT(grid, kernel, ...)                                                         \
    switch ((grid)->rule->nodes.count) {                                                           \
    case 4:                                                                                        \
        kernel(4, __VA_ARGS__);                                                                    \
        break;                                                                                     \
    case 8:                                                                                        \
        kernel(8, __VA_ARGS__);                                                                    \
        break;                                                                                     \
    case 12:                                                                                       \
        kernel(12, __VA_ARGS__);                                                                   \
        break;                                                                                     \
    default:                                                                                       \
        kernel(BL_MAX_NODES, __VA_ARGS__);                                                         \
        break;                                                                                     \
    }

INLINE lanes broadcast(double value) {
    return (lanes){value, value, value, value};
}

INLINE lanes magnitude(lanes a) {
    return (lanes)((lane_bits)a & INT64_MAX);
}

INLINE lanes gather_join(const bl_grid *grid, const double *joins, size_t block, size_t state) {
    const size_t states = (size_t)grid->shape->states;
    const size_t first = block * BL_LANES;
    joins += state;
    return (lanes){joins[first * states], joins[bl_lane_piece(grid, first + 1) * states],
                   joins[bl_lane_piece(grid, first + 2) * states],
                   joins[bl_lane_piece(grid, first + 3) * states]};
}

// A block's matrix has a row for each equation and node, and a column for each component and node.
INLINE size_t block_size(const bl_grid *grid) {
    return (size_t)grid->shape->components * (size_t)grid->rule->nodes.count;
}

// In block.c. The slopes start at the block, with `stride` from one entry to the next.
void BL_PER_ISA(bl_block_factorise)(const bl_grid *grid, size_t block, const lanes *slopes,
                                    size_t stride, const double *scales,
                                    const bl_local_factors *out);
// `forcing` may be `nodes`.
void BL_PER_ISA(bl_block_solve)(const bl_grid *grid, size_t block, const bl_local_factors *factors,
                                const lanes *forcing, lanes *nodes);

// In elimination.c; see bl_kernels.
void BL_PER_ISA(bl_local_factorise)(const bl_grid *grid, const double *slopes, const double *scales,
                                    const bl_local_factors *out);
void BL_PER_ISA(bl_local_reduce)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *forcing, double *nodes, double *ends);
void BL_PER_ISA(bl_local_expand)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *joins, double *nodes);

#endif
