// The next of a sequence of vectors, by Newton's backward differences.
#ifndef BL_SOLVER_PATH_SEQUENCE_H
#define BL_SOLVER_PATH_SEQUENCE_H

#include "solver/base/arena.h"
#include "solver/collocation/kernels.h"

enum { BL_SEQUENCE_DEPTH = 7 };

// Start from {0}, and free(arena.memory).
typedef struct {
    const bl_kernels *kernels;
    size_t length;
    // The last vector and its differences, with the largest magnitude in each.
    int count;
    double *differences[BL_SEQUENCE_DEPTH + 1];
    double sizes[BL_SEQUENCE_DEPTH];
    // Whether the last vector broke a trend: it lies far from a prediction that had moved on.
    bool has_surprised;
    bl_arena arena;
} bl_sequence;

// Empties it, for vectors of a collocation that has these kernels.
blues_status_t bl_sequence_start(bl_sequence *sequence, const bl_kernels *kernels, size_t length);
// Returns the vector's distance from the last one, over the size of the two; 0 for the first.
double bl_sequence_add(bl_sequence *sequence, const double *x);
// There must be a vector. Unless the sequence is smooth, this is just the last.
void bl_sequence_predict(const bl_sequence *sequence, double *out);

#endif
