#include "core/characteristic.h"

#include <lapacke.h>

enum { LAPACK_WORK = 16 * BL_MAX_DEGREE };

// Lets Newton's method leave the real axis, where LAPACK took a close complex pair for real.
static const double nudge = 1e-12;

bl_cdd bl_char_value(const bl_characteristic *p, bl_cdd x) {
    bl_cdd sum = p->c[p->degree];
    for (int j = p->degree - 1; j >= 0; j--) {
        sum = bl_cdd_add(bl_cdd_mul(sum, x), p->c[j]);
    }
    return sum;
}

bool bl_char_vanishes(const bl_characteristic *p, bl_cdd x, double rounding) {
    double size = 0;
    for (int j = p->degree; j >= 0; j--) {
        size = size * bl_cdd_modulus(x) + bl_cdd_modulus(p->c[j]);
    }
    return bl_cdd_modulus(bl_char_value(p, x)) <= rounding * size;
}

bl_characteristic bl_char_slope(const bl_characteristic *p) {
    bl_characteristic slope = {.degree = p->degree - 1};
    for (int j = 1; j <= p->degree; j++) {
        slope.c[j - 1] = bl_cdd_of(bl_dd_scale(p->c[j].re, j));
    }
    return slope;
}

// Works inwards from both ends to the largest term, which absorbs the remainder.
void bl_char_deflate(bl_characteristic *p, bl_cdd root) {
    int largest = 0;
    double term = 0;
    for (int j = 0; j <= p->degree; j++) {
        const double size = bl_cdd_modulus(p->c[j]) * pow(bl_cdd_modulus(root), j);
        if (size > term) {
            largest = j;
            term = size;
        }
    }
    bl_characteristic quotient = {.degree = p->degree - 1};
    for (int j = p->degree; j > largest; j--) {
        quotient.c[j - 1] = bl_cdd_add(p->c[j], bl_cdd_mul(root, quotient.c[j]));
    }
    bl_cdd below = {{0, 0}, {0, 0}};
    for (int j = 0; j < largest; j++) {
        below = quotient.c[j] = bl_cdd_div(bl_cdd_sub(below, p->c[j]), root);
    }
    *p = quotient;
}

// The largest eigenvalue of the companion matrix, which is the most accurate.
bool bl_char_estimate_root(const bl_characteristic *p, bl_cdd *out) {
    const int n = p->degree;
    double matrix[BL_MAX_DEGREE][BL_MAX_DEGREE] = {{0}};
    for (int j = 0; j < n; j++) {
        matrix[j][0] = -p->c[n - 1 - j].re.hi / p->c[n].re.hi;
        if (!isfinite(matrix[j][0])) {
            return false;
        }
        if (j + 1 < n) {
            matrix[j][j + 1] = 1;
        }
    }
    double re[BL_MAX_DEGREE];
    double im[BL_MAX_DEGREE];
    double work[LAPACK_WORK];
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix[0], BL_MAX_DEGREE, re, im, NULL, 1,
                           NULL, 1, work, LAPACK_WORK) != 0) {
        return false;
    }
    int best = 0;
    for (int j = 1; j < n; j++) {
        best = hypot(re[j], im[j]) > hypot(re[best], im[best]) ? j : best;
    }
    *out = (bl_cdd){bl_dd_of(re[best]), bl_dd_of(fabs(im[best]) + nudge * fabs(re[best]))};
    return true;
}
