// Gaussian elimination with partial pivoting, which passes over zeros.
#include "core/linear.h"

#include <math.h>
#include <stddef.h>

// Swaps rows k and `pivot` of some columns, and subtracts multiples of row k from those below it.
static void eliminate(int n, int k, int pivot, const double *multiples, int count,
                      double *columns) {
    for (double *x = columns; x < columns + (ptrdiff_t)count * n; x += n) {
        const double top = x[pivot];
        x[pivot] = x[k];
        x[k] = top;
        for (int i = k + 1; top != 0 && i < n; i++) {
            x[i] -= multiples[i] * top;
        }
    }
}

bool bl_linear_solve(int n, double *matrix, int count, double *columns) {
    for (int k = 0; k < n; k++) {
        double *own = matrix + (ptrdiff_t)k * n;
        int pivot = k;
        bool is_clear = true;
        for (int i = k + 1; i < n; i++) {
            pivot = fabs(own[i]) > fabs(own[pivot]) ? i : pivot;
            is_clear = is_clear && own[i] == 0;
        }
        if (is_clear) {
            continue;
        }
        const double largest = own[pivot];
        own[pivot] = own[k];
        own[k] = largest;
        for (int i = k + 1; i < n; i++) {
            own[i] /= largest;
        }
        eliminate(n, k, pivot, own, n - k - 1, own + n);
        eliminate(n, k, pivot, own, count, columns);
    }
    bool is_finite = true;
    for (int k = n - 1; k >= 0; k--) {
        const double *own = matrix + (ptrdiff_t)k * n;
        for (double *x = columns; x < columns + (ptrdiff_t)count * n; x += n) {
            const double found = x[k] /= own[k];
            is_finite = is_finite && isfinite(found);
            for (int i = 0; found != 0 && i < k; i++) {
                x[i] -= own[i] * found;
            }
        }
    }
    return is_finite;
}
