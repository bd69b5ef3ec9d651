// The loops that are built once per instruction set.
#ifndef BL_OPERATOR_GRAPH_VECTOR_H
#define BL_OPERATOR_GRAPH_VECTOR_H

#include "core/cpu.h"
#include "operator/graph/program.h"

// As bl_program_run, but in place of the retry it clears `*finite`.
typedef blues_status_t bl_tape_loop(const bl_program *program, size_t n, const double *z,
                                    const double *u, double *out, bool *finite);
bl_tape_loop bl_run_tape_baseline, bl_run_tape_avx2, bl_run_tape_avx512;

// Sets out[i] to a polynomial operator, or if `by` >= 0 to its derivative by u^(by).
typedef void bl_monomial_loop(const blues_operator_t *op, int by, size_t n, const double *u,
                              double *out);
bl_monomial_loop bl_run_monomials_baseline, bl_run_monomials_avx2, bl_run_monomials_avx512;

// The widest that this CPU has.
bl_monomial_loop bl_run_monomials;

#if defined(__AVX512F__)
enum { BL_LANES = 8 };
#elif defined(__AVX2__)
enum { BL_LANES = 4 };
#else
enum { BL_LANES = 2 };
#endif

typedef double bl_lanes __attribute__((vector_size(BL_LANES * sizeof(double)), may_alias));

static inline bl_lanes bl_lanes_of(double value) {
    return value - (bl_lanes){0};
}

#endif
