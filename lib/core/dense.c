#include "core/dense.h"

static const double DATA_ROUNDING = 0x1p-48;

bl_dd bl_add_product(bl_dd sum, bl_dd a, bl_dd b) {
    const bl_dd total = bl_dd_add(sum, bl_dd_mul(a, b));
    return fabs(total.hi) < DATA_ROUNDING * fabs(sum.hi) ? bl_dd_of(0) : total;
}

static void swap(bl_dd *a, bl_dd *b) {
    const bl_dd held = *a;
    *a = *b;
    *b = held;
}

// Clears a[row][column] with the pivot's row, and returns the multiple that was subtracted.
static bl_dd eliminate(int length, bl_row *a, int pivot, int row, int column) {
    const bl_dd multiple = bl_dd_div(a[row][column], a[pivot][column]);
    for (int j = 0; j < length && multiple.hi != 0; j++) {
        a[row][j] = bl_add_product(a[row][j], bl_dd_neg(multiple), a[pivot][j]);
    }
    a[row][column] = bl_dd_of(0);
    return multiple;
}

// The entry from row `first` on that is largest for the size of its row; false if all are 0.
static bool find_pivot(int first, int rows, int columns, bl_row *a, const double *sizes, int *row,
                       int *column) {
    double largest = 0;
    for (int i = first; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
            if (fabs(a[i][j].hi) > largest * sizes[i]) {
                largest = fabs(a[i][j].hi) / sizes[i];
                *row = i;
                *column = j;
            }
        }
    }
    return largest > 0;
}

int bl_dense_solve(int rows, int columns, bl_row *a, bl_dd *x, int *pivots) {
    double sizes[BL_MAX_ROWS] = {0};
    for (int j = 0; j < columns; j++) {
        x[j] = bl_dd_of(0);
        for (int i = 0; i < rows; i++) {
            sizes[i] = bl_greater(fabs(a[i][j].hi), sizes[i]);
        }
    }
    int rank = 0;
    for (int row = 0, column = 0; find_pivot(rank, rows, columns, a, sizes, &row, &column);
         rank++) {
        for (int j = 0; j <= columns; j++) {
            swap(&a[rank][j], &a[row][j]);
        }
        sizes[row] = sizes[rank];
        pivots[rank] = column;
        for (int i = 0; i < rows; i++) {
            if (i != rank) {
                eliminate(columns + 1, a, rank, i, column);
            }
        }
    }
    for (int k = 0; k < rank; k++) {
        x[pivots[k]] = bl_dd_div(a[k][columns], a[k][pivots[k]]);
    }
    return rank;
}

// A similar matrix with nothing below its first subdiagonal, by elimination with pivoting.
static void make_hessenberg(int size, bl_row *a) {
    for (int m = 1; m + 1 < size; m++) {
        int best = m;
        for (int i = m + 1; i < size; i++) {
            best = fabs(a[i][m - 1].hi) > fabs(a[best][m - 1].hi) ? i : best;
        }
        for (int j = 0; j < size; j++) {
            swap(&a[m][j], &a[best][j]);
        }
        for (int i = 0; i < size; i++) {
            swap(&a[i][m], &a[i][best]);
        }
        for (int i = m + 1; i < size && a[m][m - 1].hi != 0; i++) {
            const bl_dd multiple = eliminate(size, a, m, i, m - 1);
            for (int j = 0; j < size; j++) {
                a[j][m] = bl_add_product(a[j][m], multiple, a[j][i]);
            }
        }
    }
}

blues_status_t bl_dense_rates(int size, bl_row *a, bl_cdd *rates) {
    make_hessenberg(size, a);
    // The characteristic polynomial of each leading block, expanded along its last column.
    bl_row p[BL_MAX_DEGREE + 1] = {{{1, 0}}};
    for (int k = 0; k < size; k++) {
        for (int j = 0; j <= k; j++) {
            p[k + 1][j + 1] = p[k][j];
        }
        bl_dd below = bl_dd_of(-1);
        for (int i = k; i >= 0; i--) {
            for (int j = 0; j <= i; j++) {
                p[k + 1][j] = bl_add_product(p[k + 1][j], bl_dd_mul(below, a[i][k]), p[i][j]);
            }
            below = i > 0 ? bl_dd_mul(below, a[i][i - 1]) : below;
        }
    }
    return bl_roots_of_rounded(size, p[size], rates);
}
