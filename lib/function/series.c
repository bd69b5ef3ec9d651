// Chebyshev series on the cells of a piece.
#include "function/assembly.h"
#include "function/chebyshev.h"

#include <string.h>

enum { MOST_CELLS = 1 << 17 };

// Halves the cell until `series` takes it.
static blues_status_t narrow(bl_span *cell, bl_cell_series series, void *context, bl_series *out) {
    while (!series(context, *cell, out)) {
        const double middle = cell->left / 2 + cell->right / 2;
        if (!(middle > cell->left && middle < cell->right)) {
            return BL_FAIL(BLUES_ERROR_PRECISION,
                           "the function changes too fast near z = %.17g for doubles to resolve; "
                           "move the origin of z closer",
                           cell->left);
        }
        cell->right = middle;
    }
    return BLUES_OK;
}

void bl_builder_cover(bl_builder *builder, double edge, bl_cell_series series, void *context) {
    double width = INFINITY;
    for (int cells = 0; bl_builder_can_step(builder, edge); cells++) {
        const double left = bl_builder_edge(builder);
        if (cells == MOST_CELLS) {
            builder->status = BL_FAIL(BLUES_ERROR_LIMIT,
                                      "the function needs over %d pieces to reach z = %g; it "
                                      "oscillates too fast for so long a range",
                                      MOST_CELLS, edge);
            return;
        }
        // Twice the last width, unless that would leave a sliver.
        bl_span cell = {left, edge - left <= 3 * width ? edge : left + 2 * width};
        bl_series found;
        builder->status = narrow(&cell, series, context, &found);
        if (builder->status == BLUES_OK) {
            bl_builder_add_series(builder, cell.right, found.count, found.c);
        }
        width = cell.right - cell.left;
    }
}

void bl_piece_restrict(const blues_function_t *f, size_t piece, bl_span cell, bl_series *out) {
    const bl_span span = bl_piece_span(f, piece);
    const double *c = f->numbers + f->pieces[piece].first;
    out->count = f->pieces[piece].count;
    if (cell.left == span.left && cell.right == span.right) {
        memcpy(out->c, c, out->count * sizeof *c);
        return;
    }
    const double width = span.right - span.left;
    const double centre = ((cell.left - span.left) + (cell.right - span.right)) / width;
    bl_chebyshev_restrict(out->count, c, centre, (cell.right - cell.left) / width, out->c);
    out->count = bl_chebyshev_trim(out->count, out->c);
}

bool bl_series_multiply(bl_series *product, const bl_series *factor) {
    double c[2 * BL_MAX_SERIES_LENGTH];
    bl_chebyshev_multiply(product->count, product->c, factor->count, factor->c, c);
    size_t count = product->count + factor->count - 1;
    // An overflow is passed on, for the builder to report.
    const double bound = bl_chebyshev_bound(count, c);
    c[0] = isfinite(bound) ? c[0] : bound;
    count = isfinite(bound) ? bl_chebyshev_trim(count, c) : 1;
    if (count > BL_MAX_SERIES_LENGTH) {
        return false;
    }
    memcpy(product->c, c, count * sizeof *c);
    product->count = count;
    return true;
}

void bl_series_add(bl_series *sum, double weight, const bl_series *term) {
    for (size_t k = 0; k < term->count; k++) {
        sum->c[k] = (k < sum->count ? sum->c[k] : 0) + weight * term->c[k];
    }
    sum->count = term->count > sum->count ? term->count : sum->count;
}
