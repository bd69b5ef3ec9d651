// Covering a range of z with Chebyshev pieces.
#include "function/builder/assembly.h"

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
