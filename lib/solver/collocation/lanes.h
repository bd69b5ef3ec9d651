// Arithmetic on one number from each piece of a block. For sources built per instruction set.
#ifndef BL_SOLVER_LANES_H
#define BL_SOLVER_LANES_H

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
#define WITH_NODE_COUNT(mesh, kernel, ...)                                                         \
    switch ((mesh)->rule->nodes.count) {                                                           \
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

INLINE lanes gather_join(const bl_mesh *mesh, const double *joins, size_t block, size_t j) {
    const size_t order = (size_t)mesh->order;
    const size_t first = block * BL_LANES;
    return (lanes){joins[first * order + j], joins[bl_lane_piece(mesh, first + 1) * order + j],
                   joins[bl_lane_piece(mesh, first + 2) * order + j],
                   joins[bl_lane_piece(mesh, first + 3) * order + j]};
}

// In elimination.c; see bl_local_kernels.
void BL_PER_ISA(bl_local_factorise)(const bl_mesh *mesh, const double *jacobian,
                                    const bl_local_factors *out);
void BL_PER_ISA(bl_local_reduce)(const bl_mesh *mesh, const bl_local_factors *factors,
                                 const double *forcing, double *nodes, double *ends);
void BL_PER_ISA(bl_local_expand)(const bl_mesh *mesh, const bl_local_factors *factors,
                                 const bl_unknowns *v);

#endif
