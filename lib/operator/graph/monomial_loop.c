// Evaluating a sum of monomials over arrays, with each block of points held in registers.
#include "operator/graph/vector.h"

#include "operator/operator.h"

#include <string.h>

enum { VECTORS = 8, BLOCK = VECTORS * BL_VECTOR_WIDTH };

static inline bl_vector_view read_lanes(const double *from) {
    bl_vector_view lanes;
    memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

#define FOR_EACH_VECTOR _Pragma("GCC unroll 8") for (size_t v = 0; v < vectors; v++)

__attribute__((always_inline)) static inline void run_block(const blues_operator_t *op, int by,
                                                            size_t vectors, size_t stride,
                                                            const double *u, double *out) {
    bl_vector_view sum[VECTORS] = {{0}};
    for (size_t m = 0; m < op->monomial_count; m++) {
        const bl_monomial *monomial = &op->monomials[m];
        const int multiple = by < 0 ? 1 : monomial->powers[by];
        if (multiple == 0) {
            continue;
        }
        bl_vector_view term[VECTORS];
        FOR_EACH_VECTOR {
            term[v] = bl_vector_of(multiple * monomial->coefficient.hi);
        }
        for (int j = 0; j <= op->order; j++) {
            for (int power = monomial->powers[j] - (j == by); power > 0; power--) {
                FOR_EACH_VECTOR {
                    term[v] *= read_lanes(u + (size_t)j * stride + v * BL_VECTOR_WIDTH);
                }
            }
        }
        FOR_EACH_VECTOR {
            sum[v] += term[v];
        }
    }
    FOR_EACH_VECTOR {
        memcpy(out + v * BL_VECTOR_WIDTH, &sum[v], sizeof *sum);
    }
}

// The last block overlaps the one before it, so `n` must be at least one block.
__attribute__((always_inline)) static inline void run_blocks(const blues_operator_t *op, int by,
                                                             size_t vectors, size_t n,
                                                             const double *u, double *out) {
    const size_t length = vectors * BL_VECTOR_WIDTH;
    for (size_t next = 0; next < n; next += length) {
        const size_t start = next + length <= n ? next : n - length;
        run_block(op, by, vectors, n, u + start, out + start);
    }
}

void BL_PER_ISA(bl_run_monomials)(const blues_operator_t *op, int by, size_t n, const double *u,
                                  double *out) {
    if (n >= BLOCK) {
        run_blocks(op, by, VECTORS, n, u, out);
    } else if (n >= BLOCK / 2) {
        run_blocks(op, by, VECTORS / 2, n, u, out);
    } else if (n >= BL_VECTOR_WIDTH) {
        run_blocks(op, by, 1, n, u, out);
    } else {
        double padded[(BL_MAX_ORDER + 1) * BL_VECTOR_WIDTH] = {0};
        double result[BL_VECTOR_WIDTH];
        for (size_t j = 0; j <= (size_t)op->order; j++) {
            memcpy(padded + j * BL_VECTOR_WIDTH, u + j * n, n * sizeof *u);
        }
        run_block(op, by, 1, BL_VECTOR_WIDTH, padded, result);
        memcpy(out, result, n * sizeof *out);
    }
}
