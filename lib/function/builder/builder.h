// Assembling a function from left to right.
#ifndef BL_FUNCTION_BUILDER_BUILDER_H
#define BL_FUNCTION_BUILDER_BUILDER_H

#include "function/function.h"

enum { BL_INLINE_PIECES = 24, BL_INLINE_TERMS = 16, BL_INLINE_NUMBERS = 384 };

// The first failure is kept and returned by bl_builder_finish, so the steps need no checks. A step
// of no width is skipped, and neighbouring closed pieces that are 0 become one. A builder holds a
// small function inside itself, so it must not be moved.
typedef struct {
    blues_status_t status;
    // Set it where the result need not be a formula: long closed pieces then become Chebyshev.
    bool mixed;
    // The rest is private to this folder. The function so far:
    blues_function_t function;
    // The largest absolute error of a piece.
    double error;

    // An intermediate result, with terms as they come and no modes. It may run right to left.
    bool draft;
    size_t edge_capacity;
    size_t piece_capacity;
    size_t mode_count;
    size_t mode_capacity;
    size_t term_count;
    size_t term_capacity;
    size_t number_count;
    size_t number_capacity;
    double edges[BL_INLINE_PIECES + 1];
    bl_piece pieces[BL_INLINE_PIECES];
    bl_mode modes[BL_INLINE_TERMS];
    bl_term terms[BL_INLINE_TERMS];
    double numbers[BL_INLINE_NUMBERS];
} bl_builder;

void bl_builder_start(bl_builder *builder, double left_edge);

// Optional: makes room at once for so many more pieces, and coefficients of their series.
void bl_builder_expect(bl_builder *builder, size_t pieces, size_t coefficients);

// Adds a closed piece. The terms may repeat, come in any order and have any finite anchors.
// Where they are too many or cancel too much for doubles, the piece becomes Chebyshev pieces.
void bl_builder_add_terms(bl_builder *builder, double right_edge, size_t count,
                          const bl_term *terms);

// Adds a finite piece from its Chebyshev coefficients.
void bl_builder_add_series(bl_builder *builder, double right_edge, size_t count,
                           const double *coefficients);

// Adds piece number `piece` of f, cut down to the range from the last edge to `right_edge`.
void bl_builder_add_piece(bl_builder *builder, double right_edge, const blues_function_t *f,
                          size_t piece);

// Makes bl_builder_finish fail with `status`, unless that is BLUES_OK.
void bl_builder_note(bl_builder *builder, blues_status_t status);

// Always releases the builder. The function's error is at least `error`.
blues_status_t bl_builder_finish(bl_builder *builder, double error, blues_function_t **out);

#endif
