// One piece of a function, as terms or as a series. For the folders of function/ only.
#ifndef BL_FUNCTION_PIECE_H
#define BL_FUNCTION_PIECE_H

#include "function/function.h"
#include "function/terms/collected.h"

static inline bl_span bl_piece_span(const blues_function_t *f, size_t piece) {
    return (bl_span){f->edges[piece], f->edges[piece + 1]};
}

// A closed piece's terms, as a list that is only to be read.
static inline bl_terms bl_piece_terms(const blues_function_t *f, size_t piece) {
    return (bl_terms){.items = f->terms + f->pieces[piece].first_term,
                      .count = f->pieces[piece].term_count};
}

// A Chebyshev piece's series on a cell inside it.
void bl_piece_restrict(const blues_function_t *f, size_t piece, bl_span cell, bl_series *out);

// Either kind of piece on a finite cell inside it, as bl_terms_to_series.
static inline bool bl_piece_to_series(const blues_function_t *f, size_t piece, bl_span cell,
                                      double floor, bl_series *out) {
    if (!f->pieces[piece].closed) {
        bl_piece_restrict(f, piece, cell, out);
        return true;
    }
    const bl_terms terms = bl_piece_terms(f, piece);
    return bl_terms_to_series(&terms, cell, floor, out);
}

// Bounds the error of a derivative of a Chebyshev piece.
double bl_series_noise(const blues_function_t *f, size_t piece, int derivative);

#endif
