// Powers and elementary functions of a vector, for a source that is built once per instruction set.
#ifndef BL_OPERATOR_GRAPH_ELEMENTARY_H
#define BL_OPERATOR_GRAPH_ELEMENTARY_H

#include "operator/graph/vector.h"

#if defined(BL_HAVE_SLEEF) && defined(__AVX2__)
#include <sleef.h>
#ifdef __AVX512F__
#define SLEEF(name, accuracy) Sleef_##name##d8_##accuracy##avx512f
#else
#define SLEEF(name, accuracy) Sleef_##name##d4_##accuracy##avx2
#endif
#endif

static inline bl_vector_view bl_whole_power(bl_vector_view base, int exponent) {
    bl_vector_view result = bl_vector_of(1);
    for (int rest = exponent < 0 ? -exponent : exponent; rest > 0; rest /= 2) {
        if (rest % 2 == 1) {
            result *= base;
        }
        base *= base;
    }
    if (exponent < 0) {
        return 1 / result;
    }
    return result;
}

static inline bl_vector_view bl_lane_by_lane(bl_op op, bl_vector_view a, bl_vector_view b) {
    for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
        a[lane] = bl_op_apply(op, a[lane], b[lane], 0);
    }
    return a;
}

// To 1 unit in the last place, but the hyperbolic functions, which are far quicker at 3.5.
static inline bl_vector_view bl_elementary(bl_op op, bl_vector_view a, bl_vector_view b) {
    switch (op) {
#ifdef SLEEF
    case BL_OP_POW:
        return SLEEF(pow, u10)(a, b);
    case BL_OP_EXP:
        return SLEEF(exp, u10)(a);
    case BL_OP_LOG:
        return SLEEF(log, u10)(a);
    case BL_OP_SIN:
        return SLEEF(sin, u10)(a);
    case BL_OP_COS:
        return SLEEF(cos, u10)(a);
    case BL_OP_TAN:
        return SLEEF(tan, u10)(a);
    case BL_OP_ATAN:
        return SLEEF(atan, u10)(a);
    case BL_OP_SINH:
        return SLEEF(sinh, u35)(a);
    case BL_OP_COSH:
        return SLEEF(cosh, u35)(a);
    case BL_OP_TANH:
        return SLEEF(tanh, u35)(a);
    case BL_OP_ERF:
        return SLEEF(erf, u10)(a);
#endif
    case BL_OP_ABS:
        for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
            a[lane] = fabs(a[lane]);
        }
        return a;
    case BL_OP_STEP:
        for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
            a[lane] = isnan(a[lane]) ? a[lane] : (double)(a[lane] >= 0);
        }
        return a;
    case BL_OP_SQRT:
        for (int lane = 0; lane < BL_VECTOR_WIDTH; lane++) {
            a[lane] = sqrt(a[lane]);
        }
        return a;
    default:
        return bl_lane_by_lane(op, a, b);
    }
}

#endif
