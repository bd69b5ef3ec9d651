#include "operator/graph/precise.h"

#include <float.h>

enum { SINE_DEGREE = 17, ERFC_TERMS = 14 };

static const bl_dd HALF_PI = {1.5707963267948966, 6.123233995736766e-17};
static const double ROOT_PI = 1.772453850905516;

bl_dd bl_odd_near_zero(bl_op op, bl_dd x) {
    const bool circular = op == BL_OP_SIN || op == BL_OP_TAN;
    const double square = circular ? -x.hi * x.hi : x.hi * x.hi;
    double excess = 0;
    for (int n = SINE_DEGREE; n > 1; n -= 2) {
        excess = square / (n * (n - 1)) * (1 + excess);
    }
    const bl_dd sine = bl_dd_add(x, bl_dd_of(x.hi * excess));
    if (op == BL_OP_SIN || op == BL_OP_SINH) {
        return sine;
    }
    const double versine = circular ? 2 * pow(sin(x.hi / 2), 2) : -2 * pow(sinh(x.hi / 2), 2);
    return bl_dd_div(sine, bl_dd_two_sum(1, -versine));
}

// One Newton step from the double.
bl_dd bl_inverse_near_zero(bl_op op, bl_dd x) {
    const bool circular = op == BL_OP_ASIN || op == BL_OP_ATAN;
    const bool tangent = op == BL_OP_ATAN || op == BL_OP_ATANH;
    const bl_op forward =
        circular ? (tangent ? BL_OP_TAN : BL_OP_SIN) : (tangent ? BL_OP_TANH : BL_OP_SINH);
    const double square = circular ? x.hi * x.hi : -x.hi * x.hi;
    const double slope = tangent ? 1 + square : sqrt(1 - square);
    const double guess = bl_op_apply(op, x.hi, 0, 0);
    return bl_dd_two_sum(guess,
                         bl_dd_sub(x, bl_odd_near_zero(forward, bl_dd_of(guess))).hi / slope);
}

bl_dd bl_far_arctangent(double x) {
    return bl_dd_sub(x < 0 ? bl_dd_neg(HALF_PI) : HALF_PI, bl_dd_of(atan(1 / x)));
}

bl_dd bl_precise_logarithm(bl_dd x) {
    const double guess = log(x.hi);
    if (fabs(guess) < 4 * DBL_EPSILON) {
        return bl_dd_two_sum(guess, x.lo / x.hi);
    }
    const bl_dd ratio = bl_dd_mul(x, bl_cdd_exp(bl_cdd_of(bl_dd_of(-guess))).re);
    return bl_dd_two_sum(guess, log1p(bl_dd_sub(ratio, bl_dd_of(1)).hi));
}

double bl_scaled_erfc(double x) {
    double sum = 1;
    for (int n = ERFC_TERMS; n > 0; n--) {
        sum = 1 - (2 * n - 1) / (2 * x * x) * sum;
    }
    return sum / (x * ROOT_PI);
}
