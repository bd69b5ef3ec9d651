// The routines that are built once per instruction set.
#ifndef BL_FUNCTION_EVALUATE_VECTOR_H
#define BL_FUNCTION_EVALUATE_VECTOR_H

#include "function/function.h"

#include <stdint.h>

typedef struct {
    // As bl_piece_eval.
    void (*piece_eval)(const blues_function_t *f, size_t piece, int derivative, double origin,
                       size_t n, const double *offset, double *out);
    // How many leading values have low <= value < high.
    size_t (*run_length)(size_t n, const double *values, double low, double high);
    // Bit i is set if values[i] < limit, for i < n <= 64.
    uint64_t (*below)(size_t n, const double *values, double limit);
} bl_vector_path;

extern const bl_vector_path bl_vector_path_baseline;
extern const bl_vector_path bl_vector_path_avx2;
extern const bl_vector_path bl_vector_path_avx512;

#endif
