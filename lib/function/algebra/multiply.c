// The product of two functions, cell by cell.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"
#include "function/series/chebyshev.h"

// No product is multiplied out if it has more pairs of terms than this.
enum { MOST_PAIRS = 1 << 20 };

// An undamped term is dropped if it is this small beside the product of the factors' sizes.
static const double FAINT = 0x1p-62;

typedef struct {
    const blues_function_t *f[2];
    size_t piece[2];
} factors;

static bool cell_product(void *context, bl_span cell, bl_series *out) {
    const factors *x = context;
    bl_series second;
    if (!bl_piece_to_series(x->f[0], x->piece[0], cell, 0, out) ||
        !bl_piece_to_series(x->f[1], x->piece[1], cell, 0, &second)) {
        return false;
    }
    return bl_series_multiply(out, &second) && out->count <= BL_USUAL_SERIES_LENGTH;
}

static void drop_faint(bl_terms *terms, double faint) {
    for (size_t i = 0; i < terms->count; i++) {
        bl_term *term = &terms->items[i];
        term->negligible = term->rate.re.hi == 0 && bl_cdd_magnitude(term->coefficient) <= faint;
    }
    bl_terms_drop_marked(terms);
}

static bool is_bounded(const bl_terms *terms, bl_span cell) {
    for (size_t i = 0; i < terms->count; i++) {
        if (bl_term_peak(&terms->items[i], cell) == INFINITY) {
            return false;
        }
    }
    return true;
}

// `lists` are the two factors on the cell, and then their product.
static blues_status_t multiply_terms(const factors *x, bl_span cell, bl_terms *lists) {
    for (int k = 0; k < 2; k++) {
        const bl_terms terms = bl_piece_terms(x->f[k], x->piece[k]);
        BL_TRY(bl_terms_append(&lists[k], terms.count, terms.items));
        BL_TRY(bl_terms_collect(&lists[k], cell));
    }
    if (lists[0].count * lists[1].count > MOST_PAIRS) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "a product of %zu and %zu terms is too long; take a finite interval",
                       lists[0].count, lists[1].count);
    }
    BL_TRY(bl_terms_multiply(&lists[0], &lists[1], cell, &lists[2]));
    bl_terms_drop_cancelled(&lists[2], cell);
    if (!bl_span_is_finite(cell) && is_bounded(&lists[2], cell)) {
        drop_faint(&lists[2], FAINT * x->f[0]->size * x->f[1]->size);
    }
    return BLUES_OK;
}

// Adds the cell that runs to the factors' next edge.
static void add_cell(bl_builder *builder, factors *x) {
    bl_span cell = {bl_builder_edge(builder), INFINITY};
    bool closed = true;
    for (int k = 0; k < 2; k++) {
        x->piece[k] += x->f[k]->edges[x->piece[k] + 1] <= cell.left;
        cell.right = bl_lesser(cell.right, x->f[k]->edges[x->piece[k] + 1]);
        closed &= x->f[k]->pieces[x->piece[k]].closed;
    }
    if (!closed) {
        bl_builder_cover(builder, cell.right, cell_product, x);
        return;
    }
    bl_terms lists[3] = {{0}};
    bl_builder_note(builder, multiply_terms(x, cell, lists));
    bl_builder_add_collected(builder, cell.right, &lists[2]);
    for (int k = 0; k < 3; k++) {
        free(lists[k].items);
    }
}

static blues_status_t multiply(const blues_function_t *f, const blues_function_t *g,
                               blues_function_t **out) {
    factors x = {{f, g}, {0, 0}};
    bl_builder builder;
    bl_builder_start(&builder, f->edges[0]);
    bl_builder_inherit(&builder, f, g->size);
    bl_builder_inherit(&builder, g, f->size);
    while (bl_builder_can_step(&builder, f->edges[f->piece_count])) {
        add_cell(&builder, &x);
    }
    return bl_builder_finish(&builder, 0, out);
}

blues_status_t bl_function_multiply(const blues_function_t *f, const blues_function_t *g,
                                    blues_function_t **out) {
    blues_status_t status = multiply(f, g, out);
    if (status == BLUES_OK || status == BLUES_ERROR_MEMORY) {
        return status;
    }
    // Series can hold what is too long for terms, or has coefficients that overflow.
    blues_function_t *tables[2] = {NULL, NULL};
    status = bl_function_tabulate(f, &tables[0]);
    status = status == BLUES_OK ? bl_function_tabulate(g, &tables[1]) : status;
    status = status == BLUES_OK ? multiply(tables[0], tables[1], out) : status;
    blues_function_free(tables[0]);
    blues_function_free(tables[1]);
    return status;
}
