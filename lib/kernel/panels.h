// Quadrature of a product of pieces, on panels that follow the scales of both.
#ifndef BL_KERNEL_PANELS_H
#define BL_KERNEL_PANELS_H

#include "core/gauss.h"
#include "function/function.h"

// What quadrature needs to know of a piece, or of a product of two.
typedef struct {
    // Where it is above underflow; empty if it is 0.
    double low;
    double high;
    // Of its longest polynomial.
    size_t length;
    // The largest magnitudes of its rates and frequencies, and how far an oscillation lasts.
    double rate;
    double frequency;
    double ringing;
} bl_profile;

bl_profile bl_profile_of(const blues_function_t *f, size_t piece);
bl_profile bl_profile_product(const bl_profile *first, const bl_profile *second);

// A width on which BL_SMOOTH_LENGTH Chebyshev points resolve the piece; may be infinite.
double bl_profile_resolution(const bl_profile *profile);
enum { BL_SMOOTH_LENGTH = 24 };

// Walks inwards from both ends of a range.
typedef struct {
    bl_profile profile;
    double width;
    // The current panel: its nodes as signed offsets from the end `side`, and their weights.
    bl_side side;
    size_t n;
    double offsets[BL_MAX_GAUSS_POINTS];
    double weights[BL_MAX_GAUSS_POINTS];
    double covered;
} bl_panels;

void bl_panels_start(bl_panels *panels, const bl_profile *profile, double width);

// Moves to the next panel; false if there is none.
bool bl_panels_next(bl_panels *panels);

#endif
