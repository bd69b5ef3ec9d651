// The workings of the builder, for this folder only.
#ifndef BL_FUNCTION_ASSEMBLY_H
#define BL_FUNCTION_ASSEMBLY_H

#include "function/builder.h"
#include "function/closed.h"

// The algebra splits a piece rather than give it a longer series.
enum { BL_USUAL_SERIES_LENGTH = 64 };

typedef struct {
    size_t count;
    double c[BL_MAX_SERIES_LENGTH];
} bl_series;

static inline bl_span bl_piece_span(const blues_function_t *f, size_t piece) {
    return (bl_span){f->edges[piece], f->edges[piece + 1]};
}

// A closed piece's terms, as a list that is only to be read.
static inline bl_terms bl_piece_terms(const blues_function_t *f, size_t piece) {
    return (bl_terms){.items = f->terms + f->pieces[piece].first_term,
                      .count = f->pieces[piece].term_count};
}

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

// Ends a builder that is not finished.
void bl_builder_release(bl_builder *builder);

// settle.c

// As bl_builder_add_terms, for terms that are collected on the step and may be changed.
void bl_builder_add_collected(bl_builder *builder, double edge, bl_terms *terms);

// As bl_builder_add_piece for a closed piece, but as Chebyshev pieces. On a half-line these go on
// until what is left is minute; the whole line is added as it is.
void bl_builder_tabulate_piece(bl_builder *builder, double edge, const blues_function_t *f,
                               size_t piece);

// series.c

// Sets `out` to a series on the cell, or returns false if the cell is too wide for one.
typedef bool (*bl_cell_series)(void *context, bl_span cell, bl_series *out);

// Adds Chebyshev pieces up to the finite `edge`, as wide as `series` allows.
void bl_builder_cover(bl_builder *builder, double edge, bl_cell_series series, void *context);

// A Chebyshev piece's series on a cell inside it.
void bl_piece_restrict(const blues_function_t *f, size_t piece, bl_span cell, bl_series *out);

// Multiplies `product` by `factor`, or returns false if the result is too long.
bool bl_series_multiply(bl_series *product, const bl_series *factor);

void bl_series_add(bl_series *sum, double weight, const bl_series *term);

// expand.c

// As a bl_cell_series, for collected terms. Anything below `floor` may be left out.
bool bl_terms_expand(const bl_terms *terms, bl_span cell, double floor, bl_series *out);

// jet.c

// Bounds the error of a derivative of a Chebyshev piece.
double bl_series_noise(const blues_function_t *f, size_t piece, int derivative);

// moment.c

// The integral of collected terms over their span.
blues_status_t bl_terms_integral(const bl_terms *terms, bl_span span, bl_dd *out);

// The integral of (z - origin)^power times a piece, over a span inside it.
blues_status_t bl_piece_moment(const blues_function_t *f, size_t piece, int power, double origin,
                               bl_span span, bl_dd *out);

#endif
