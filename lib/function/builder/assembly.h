// The workings of the builder, for this folder and the algebra.
#ifndef BL_FUNCTION_BUILDER_ASSEMBLY_H
#define BL_FUNCTION_BUILDER_ASSEMBLY_H

#include "function/builder/builder.h"
#include "function/piece.h"

static inline double bl_builder_edge(const bl_builder *builder) {
    return builder->function.edges[builder->function.piece_count];
}

// builder.c

// Whether a step to `edge` has any width and nothing has failed so far.
bool bl_builder_can_step(bl_builder *builder, double edge);

// Adds collected terms as they are. Those marked negligible get no part in the modes.
void bl_builder_store_terms(bl_builder *builder, double edge, const bl_terms *terms);

// Takes on the error and the smoothness of an operand that is multiplied by about `weight`.
void bl_builder_inherit(bl_builder *builder, const blues_function_t *f, double weight);

// Turns round a draft that was built from right to left.
void bl_builder_reverse(bl_builder *builder);

// finish.c

// Ends a builder that is not finished.
void bl_builder_release(bl_builder *builder);

// choose_form.c

// As bl_builder_add_terms, for terms that are collected on the step and may be changed.
void bl_builder_add_collected(bl_builder *builder, double edge, bl_terms *terms);

// Starts `table` with a closed piece of f, as Chebyshev pieces. On a half-line these go on until
// what is left is minute; the whole line is added as it is.
void bl_builder_tabulate(bl_builder *table, const blues_function_t *f, size_t piece);

// cover.c

// Sets `out` to a series on the cell, or returns false if the cell is too wide for one.
typedef bool (*bl_cell_series)(void *context, bl_span cell, bl_series *out);

// Adds Chebyshev pieces up to the finite `edge`, as wide as `series` allows.
void bl_builder_cover(bl_builder *builder, double edge, bl_cell_series series, void *context);

#endif
