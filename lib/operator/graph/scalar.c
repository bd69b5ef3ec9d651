// What each operation means.
#include "operator/graph/graph.h"

#include "function/evaluate/evaluate.h"

#include <float.h>
#include <stdlib.h>

static double whole_power(double base, int exponent) {
    double result = 1;
    for (int rest = abs(exponent); rest > 0; rest /= 2) {
        result *= rest % 2 == 1 ? base : 1;
        base *= base;
    }
    return exponent < 0 ? 1 / result : result;
}

static double sign(double x) {
    return isnan(x) ? x : (double)((x > 0) - (x < 0));
}

static double step(double x) {
    return isnan(x) ? x : (double)(x >= 0);
}

static double (*const functions[BL_OP_STORE])(double) = {
    [BL_OP_ABS] = fabs,    [BL_OP_SIGN] = sign,   [BL_OP_STEP] = step, [BL_OP_SQRT] = sqrt,
    [BL_OP_EXP] = exp,     [BL_OP_LOG] = log,     [BL_OP_SIN] = sin,   [BL_OP_COS] = cos,
    [BL_OP_TAN] = tan,     [BL_OP_ASIN] = asin,   [BL_OP_ACOS] = acos, [BL_OP_ATAN] = atan,
    [BL_OP_SINH] = sinh,   [BL_OP_COSH] = cosh,   [BL_OP_TANH] = tanh, [BL_OP_ASINH] = asinh,
    [BL_OP_ACOSH] = acosh, [BL_OP_ATANH] = atanh, [BL_OP_ERF] = erf,   [BL_OP_ERFC] = erfc};

double bl_op_apply(bl_op op, double a, double b, int index) {
    switch (op) {
    case BL_OP_ADD:
        return a + b;
    case BL_OP_SUB:
        return a - b;
    case BL_OP_MUL:
        return a * b;
    case BL_OP_DIV:
        return a / b;
    case BL_OP_POW:
        return pow(a, b);
    case BL_OP_MIN:
        return a < b || isnan(a) ? a : b;
    case BL_OP_MAX:
        return a > b || isnan(a) ? a : b;
    case BL_OP_GIVEN:
        return NAN;
    case BL_OP_POWI:
        return whole_power(a, index);
    case BL_OP_NEG:
        return -a;
    default:
        return functions[op](a);
    }
}

static bool is_about(double a, double edge) {
    return a == edge || fabs(a - edge) <= 4 * DBL_EPSILON * fabs(edge);
}

// Data include their first and last point, although a source is 0 beyond them.
static size_t piece_for(const blues_function_t *f, double a) {
    const size_t piece = bl_function_find(f, a);
    if (f->piece_count == 1 || f->pieces[piece].count > 0) {
        return piece;
    }
    if (piece == 0) {
        return is_about(a, f->edges[1]) ? 1 : 0;
    }
    return piece + 1 == f->piece_count && is_about(a, f->edges[piece]) ? piece - 1 : piece;
}

double bl_given_apply(const blues_function_t *function, int index, double a) {
    const double inside = fmin(fmax(a, function->edges[0]), function->edges[function->piece_count]);
    if (!is_about(a, inside)) {
        return NAN;
    }
    if (isinf(a)) {
        return bl_function_limit(function, bl_jet_order(index), a < 0 ? BL_LEFT : BL_RIGHT);
    }
    double value = 0;
    bl_piece_eval(function, piece_for(function, inside), bl_jet_order(index), 0, 1, &inside,
                  &value);
    return value;
}

bl_dd bl_cancelling_sum(bl_dd a, bl_dd b) {
    const double rounding = 0x1p-98;
    const bl_dd sum = bl_dd_add(a, b);
    return fabs(sum.hi) < rounding * fabs(a.hi) ? bl_dd_of(0) : sum;
}
