// The loops that are built once per instruction set.
#ifndef BL_OPERATOR_GRAPH_VECTOR_H
#define BL_OPERATOR_GRAPH_VECTOR_H

#include "core/cpu.h"
#include "operator/graph/program.h"

// As bl_program_run, but in place of the retry it clears `*finite`.
typedef blues_status_t bl_tape_loop(const bl_program *program, size_t n, const double *z,
                                    const double *u, double *out, bool *finite);
bl_tape_loop bl_run_tape_baseline, bl_run_tape_avx2, bl_run_tape_avx512;

// The same at one point, for a program with no callback. Returns whether the outputs are finite.
typedef bool bl_point_loop(const bl_program *program, const double *z, const double *u,
                           double *out);
bl_point_loop bl_run_point_baseline, bl_run_point_avx2, bl_run_point_avx512;

// Sets out[i] to a polynomial operator, or if `by` >= 0 to its derivative by u^(by).
typedef void bl_monomial_loop(const blues_operator_t *op, int by, size_t n, const double *u,
                              double *out);
bl_monomial_loop bl_run_monomials_baseline, bl_run_monomials_avx2, bl_run_monomials_avx512;

// The widest that this CPU has.
bl_monomial_loop bl_run_monomials;

// A vector that may lie in an array of doubles.
typedef bl_vector bl_vector_view __attribute__((may_alias));

#endif
