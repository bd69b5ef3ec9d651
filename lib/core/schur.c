// Francis's double-shift QR iteration, in plane rotations. See Golub and Van Loan, Matrix
// Computations, chapter 7.
#include "core/linear.h"

#include "core/dd.h"

#include <float.h>
#include <stddef.h>

typedef struct {
    int n;
    double *entries;
    // NULL if only the eigenvalues are wanted.
    double *vectors;
    // The block whose eigenvalues are being sought. Nothing lies below it, or to its left.
    int first;
    int last;
} form;

#define AT(row, column) f->entries[(ptrdiff_t)(column)*f->n + (row)]

static bool is_safe_square(double square) {
    return square > 1e-280 && square < 1e280;
}

static inline void turn(double *x, double *y, double cosine, double sine) {
    const double held = *x;
    *x = cosine * held + sine * *y;
    *y = cosine * *y - sine * held;
}

// The similarity in the plane of i and j that takes (x, y) to (length, 0). Returns that length.
static double rotate(const form *f, int i, int j, double x, double y) {
    if (y == 0) {
        return x;
    }
    const double square = x * x + y * y;
    const double length = is_safe_square(square) ? sqrt(square) : hypot(x, y);
    const double cosine = x / length;
    const double sine = y / length;
    const int first = f->vectors != NULL ? 0 : f->first;
    const int last = f->vectors != NULL ? f->n - 1 : f->last;
    for (int k = first; k <= last; k++) {
        turn(&AT(i, k), &AT(j, k), cosine, sine);
    }
    for (int k = first; k <= last; k++) {
        turn(&AT(k, i), &AT(k, j), cosine, sine);
    }
    for (int k = 0; f->vectors != NULL && k < f->n; k++) {
        turn(&f->vectors[i * f->n + k], &f->vectors[j * f->n + k], cosine, sine);
    }
    return length;
}

// Clears a column from `last_row` up to its subdiagonal.
static void clear_below(const form *f, int column, int last_row) {
    double gathered = AT(last_row, column);
    for (int row = last_row; row > column + 1; row--) {
        gathered = rotate(f, row - 1, row, AT(row - 1, column), gathered);
        AT(row, column) = 0;
    }
}

// Moves out of the block each state that drives no other, or that no other drives. Its eigenvalue
// is then exact.
static void isolate(form *f) {
    for (int i = f->first; i <= f->last && f->first < f->last; i++) {
        bool has_row = false;
        bool has_column = false;
        for (int k = f->first; k <= f->last; k++) {
            has_row |= k != i && AT(i, k) != 0;
            has_column |= k != i && AT(k, i) != 0;
        }
        if (!has_row || !has_column) {
            const int place = has_row ? f->first : f->last;
            const form whole = {f->n, f->entries, f->vectors, 0, f->n - 1};
            rotate(&whole, i, place, 0, place != i);
            f->first += has_row;
            f->last -= !has_row;
            i = f->first - 1;
        }
    }
}

static const double widest_scale = 0x1p900;

// The power of 2 that brings the sizes of a row and its column together, or 1 if that gains little.
static double balancing_factor(double row, double column) {
    const double before = row + column;
    double factor = 1;
    while (column > 0 && 2 * column < row && factor < widest_scale) {
        factor *= 2;
        column *= 2;
        row /= 2;
    }
    while (row > 0 && 2 * row <= column && factor > 1 / widest_scale) {
        factor /= 2;
        column /= 2;
        row *= 2;
    }
    return row + column < 0.95 * before ? factor : 1;
}

// Scales each row of the block to about the size of its column. `scales` may be NULL.
static void balance_block(const form *f, double *scales) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = f->first; i <= f->last; i++) {
            double row = 0;
            double column = 0;
            for (int k = f->first; k <= f->last; k++) {
                row += fabs(AT(i, k));
                column += fabs(AT(k, i));
            }
            const double factor = balancing_factor(row, column);
            const double scale = factor * (scales != NULL ? scales[i] : 1);
            if (factor == 1 || scale > widest_scale || scale < 1 / widest_scale) {
                continue;
            }
            for (int k = f->first; k <= f->last; k++) {
                AT(i, k) *= k != i ? 1 / factor : 1;
                AT(k, i) *= k != i ? factor : 1;
            }
            if (scales != NULL) {
                scales[i] = scale;
            }
            changed = true;
        }
    }
}

// The test of Ahues and Tisseur, which keeps the small eigenvalues of a graded matrix.
static bool splits_above(const form *f, int k) {
    const double below = fabs(AT(k, k - 1));
    const double own = fabs(AT(k, k));
    double beside = own + fabs(AT(k - 1, k - 1));
    if (beside == 0) {
        beside = (k > 1 ? fabs(AT(k - 1, k - 2)) : 0) + (k < f->last ? fabs(AT(k + 1, k)) : 0);
    }
    const double tiny = DBL_MIN / DBL_EPSILON;
    if (below <= tiny || below > DBL_EPSILON * beside) {
        return below <= tiny;
    }
    const double above = fabs(AT(k - 1, k));
    const double gap = fabs(AT(k - 1, k - 1) - AT(k, k));
    const double size = bl_greater(below, above) + bl_greater(own, gap);
    return below * (above / size) <= bl_greater(tiny, DBL_EPSILON * own * (gap / size));
}

// The eigenvalues of the 2 by 2 block at k. If they are real, the second is the nearer to its last
// entry, and the first has the vector (x, the entry below the diagonal). Returns that x.
static double solve_pair(const form *f, int k, double re[2], double *im) {
    double half_gap = AT(k, k) / 2 - AT(k + 1, k + 1) / 2;
    double product = AT(k, k + 1) * AT(k + 1, k);
    double unit = 1;
    if (!is_safe_square(half_gap * half_gap + fabs(product))) {
        const double mean = sqrt(fabs(AT(k, k + 1))) * sqrt(fabs(AT(k + 1, k)));
        unit = bl_greater(bl_greater(fabs(half_gap), mean), DBL_MIN);
        half_gap /= unit;
        product = copysign((mean / unit) * (mean / unit), product);
    }
    const double discriminant = half_gap * half_gap + product;
    const double root = sqrt(fabs(discriminant));
    const double x = half_gap + copysign(root, half_gap);
    const double shift = unit * (discriminant < 0 ? -half_gap : x != 0 ? product / x : 0);
    re[1] = AT(k + 1, k + 1) - shift;
    re[0] = discriminant < 0 ? re[1] : AT(k, k) + shift;
    *im = discriminant < 0 ? unit * root : 0;
    return unit * x;
}

// Makes a 2 by 2 block triangular, or if its eigenvalues are complex, equal on its diagonal.
static void finish_pair(const form *f, double *re, double *im) {
    const int k = f->first;
    double x = solve_pair(f, k, re + k, im + k);
    if (f->vectors != NULL && im[k] != 0) {
        const double gap = AT(k, k) - AT(k + 1, k + 1);
        const double sum = AT(k, k + 1) + AT(k + 1, k);
        rotate(f, k, k + 1, sum + copysign(hypot(sum, gap), sum), -gap);
        AT(k, k) = AT(k + 1, k + 1) = re[k];
        // Rounding may have left them real.
        x = solve_pair(f, k, re + k, im + k);
    }
    if (f->vectors != NULL && im[k] == 0) {
        rotate(f, k, k + 1, x, AT(k + 1, k));
        AT(k, k) = re[k];
        AT(k + 1, k + 1) = re[k + 1];
        AT(k + 1, k) = 0;
    }
    im[k + 1] = -im[k];
}

// One step, shifted by the last pair's eigenvalues or twice by the last of them. Now and then other
// shifts break a cycle.
static void sweep(const form *f, int count) {
    const int k = f->first;
    const int last = f->last;
    double re[2];
    double im = 0;
    solve_pair(f, last - 1, re, &im);
    if (count % 10 == 0) {
        const int at = count % 20 == 0 ? last : k + 2;
        const double size = fabs(AT(at, at - 1)) + fabs(AT(at - 1, at - 2));
        re[1] = (at == last ? AT(last, last) : AT(k, k)) + 0.75 * size;
        im = 0.66 * size;
    }
    // The first column of the product of the two shifted matrices, over `size`.
    const double gap = AT(k, k) - re[1];
    const double size = fabs(gap) + im + fabs(AT(k + 1, k));
    const double below = AT(k + 1, k) / size;
    const double top = below * AT(k, k + 1) + gap * (gap / size) + im * (im / size);
    const double middle = below * (gap + (AT(k + 1, k + 1) - re[1]));
    rotate(f, k, k + 1, top, rotate(f, k + 1, k + 2, middle, below * AT(k + 2, k + 1)));
    for (int column = k; column + 1 < last; column++) {
        clear_below(f, column, column + 3 < last ? column + 3 : last);
    }
}

static bool iterate(form *f, double *re, double *im) {
    enum { MOST_SWEEPS = 300 };
    for (int column = f->first; column + 1 < f->last; column++) {
        clear_below(f, column, f->last);
    }
    const int top = f->first;
    for (int i = 0; i < f->n; i++) {
        re[i] = AT(i, i);
        im[i] = 0;
    }
    for (int sweeps = 0; f->last >= top && sweeps < MOST_SWEEPS;) {
        for (f->first = f->last; f->first > top && !splits_above(f, f->first);) {
            f->first--;
        }
        if (f->first > top) {
            AT(f->first, f->first - 1) = 0;
        }
        if (f->last - f->first > 1) {
            sweep(f, ++sweeps);
            continue;
        }
        re[f->last] = AT(f->last, f->last);
        if (f->last > f->first) {
            finish_pair(f, re, im);
        }
        f->last = f->first - 1;
        sweeps = 0;
    }
    return f->last < top;
}

static form form_of(int n, double *matrix, double *vectors) {
    return (form){n, matrix, vectors, 0, n - 1};
}

bool bl_eigenvalues(int n, double *matrix, double *re, double *im) {
    form f = form_of(n, matrix, NULL);
    isolate(&f);
    balance_block(&f, NULL);
    return iterate(&f, re, im);
}

bool bl_schur(int n, double *matrix, double *balance, double *vectors, double *re, double *im) {
    form f = form_of(n, matrix, vectors);
    for (int column = 0; column < n; column++) {
        balance[column] = 1;
        for (int row = 0; row < n; row++) {
            vectors[column * n + row] = row == column;
        }
    }
    balance_block(&f, balance);
    isolate(&f);
    return iterate(&f, re, im);
}
