// The ranges of z that a formula tells apart.
#ifndef BL_FUNCTION_FORMAT_BRANCHES_H
#define BL_FUNCTION_FORMAT_BRANCHES_H

#include "function/format/writer.h"
#include "function/function.h"

// exp(-x) is 0 in doubles from here on.
enum { BL_UNDERFLOW_EXPONENT = 750 };

typedef struct {
    const char *less;
    const char *at_most;
    const char *at_least;
} bl_comparisons;

// The range of a piece, as "a <= z < b" or one half of that; `everywhere` for the whole line.
void bl_put_range(bl_writer *writer, const blues_function_t *f, size_t piece,
                  const bl_comparisons *comparisons, const char *everywhere);

// A branch of a program: a piece, or the far part of an infinite piece, where its decaying modes
// have underflowed and are left out. That gives the end states, and never infinity times 0.
typedef struct {
    size_t piece;
    double from;
    double to;
    // -1 or 1 in the far part towards that end; otherwise 0.
    int far;
    bool last;
} bl_branch;

bl_branch bl_first_branch(const blues_function_t *f);
// False after the last.
bool bl_next_branch(const blues_function_t *f, bl_branch *branch);

#endif
