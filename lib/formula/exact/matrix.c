// Gauss-Jordan elimination in exact numbers.
#include "formula/exact/exact.h"

bl_exact *bl_zero_matrix(bl_ring *r, int rows, int columns) {
    bl_exact *a = bl_take(r->arena, rows * columns, sizeof *a);
    for (int i = 0; i < rows * columns; i++) {
        a[i] = r->zero;
    }
    return a;
}

// The row from `first` on with the shortest entry in `column`, or -1 if all are 0.
static int choose_pivot(int first, int rows, int columns, const bl_exact *a, int column) {
    int best = -1;
    for (int i = first; i < rows; i++) {
        const int length = bl_poly_length(a[i * columns + column].top);
        if (length > 0 && (best < 0 || length < bl_poly_length(a[best * columns + column].top))) {
            best = i;
        }
    }
    return best;
}

static void clear_column(bl_ring *r, int rows, int columns, bl_exact *a, int row, int column) {
    for (int i = 0; i < rows; i++) {
        const bl_exact multiple = i == row ? r->zero : bl_exact_neg(r, a[i * columns + column]);
        for (int j = column; j < columns; j++) {
            const bl_exact change = bl_exact_mul(r, multiple, a[row * columns + j]);
            a[i * columns + j] = bl_exact_add(r, a[i * columns + j], change);
        }
    }
}

static int reduce(bl_ring *r, int rows, int columns, bl_exact *a, int *pivots, bl_exact *product) {
    int rank = 0;
    for (int column = 0; column < columns && rank < rows; column++) {
        const int row = choose_pivot(rank, rows, columns, a, column);
        if (row < 0) {
            continue;
        }
        const bl_exact pivot = a[row * columns + column];
        if (product != NULL) {
            *product = bl_exact_scale(r, bl_exact_mul(r, *product, pivot), row == rank ? 1 : -1, 1);
        }
        const bl_exact reciprocal = bl_exact_div(r, r->one, pivot);
        for (int j = column; j < columns; j++) {
            const bl_exact scaled = bl_exact_mul(r, a[row * columns + j], reciprocal);
            a[row * columns + j] = a[rank * columns + j];
            a[rank * columns + j] = scaled;
        }
        clear_column(r, rows, columns, a, rank, column);
        pivots[rank++] = column;
    }
    return rank;
}

int bl_row_reduce(bl_ring *r, int rows, int columns, bl_exact *a, int *pivots) {
    return reduce(r, rows, columns, a, pivots, NULL);
}

bl_exact *bl_invert(bl_ring *r, int size, const bl_exact *a, bl_exact *determinant) {
    bl_exact *both = bl_zero_matrix(r, size, 2 * size);
    for (int i = 0; i < size * size; i++) {
        both[i / size * 2 * size + i % size] = a[i];
        both[i / size * 2 * size + size + i / size] = r->one;
    }
    if (determinant != NULL) {
        *determinant = r->one;
    }
    int *pivots = bl_take(r->arena, size, sizeof *pivots);
    reduce(r, size, 2 * size, both, pivots, determinant);
    if (size > 0 && pivots[size - 1] != size - 1) {
        return NULL;
    }
    bl_exact *inverse = bl_zero_matrix(r, size, size);
    for (int i = 0; i < size * size; i++) {
        inverse[i] = both[i / size * 2 * size + size + i % size];
    }
    return inverse;
}
