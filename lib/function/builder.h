// Assembling a function from left to right.
#ifndef BL_FUNCTION_BUILDER_H
#define BL_FUNCTION_BUILDER_H

#include "function/function.h"

// The first failure is kept and returned by bl_builder_finish, so the steps need no checks.
typedef struct {
    blues_status_t status;
} bl_builder;

void bl_builder_start(bl_builder *builder, double left_edge);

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
