// Running a program in numbers that neither overflow nor round a position.
#include "operator/graph/precise.h"
#include "operator/graph/program.h"

#include <stdlib.h>

// mantissa 2^exponent, with an exponent of 0 wherever the value is of ordinary size.
typedef struct {
    bl_dd mantissa;
    double exponent;
} wide;

enum { LOGARITHM_COST = 64, MAX_HALF_POWER = 16 };

static const bl_dd LN2 = {0.6931471805599453, 2.3190468138462996e-17};
// Ordinary sizes: a product of two cannot overflow or lose its low part.
static const double ORDINARY_BITS = 400;
static const double ORDINARY_LARGE = 0x1p400;
static const double ORDINARY_LOG = 270;
// Past this an exponent is no longer a whole number, and the mantissa means nothing.
static const double EXACT_EXPONENT = 0x1p52;
static const double MAX_EXPONENT = 1e300;
static const double NEAR_ZERO = 0.5;

static bl_dd shifted(bl_dd x, double bits) {
    const int shift = (int)fmax(-4000, fmin(4000, bits));
    return shift == 0 ? x : (bl_dd){ldexp(x.hi, shift), ldexp(x.lo, shift)};
}

static wide normalised(bl_dd mantissa, double exponent) {
    const double size = fabs(mantissa.hi);
    if (exponent == 0 && size < ORDINARY_LARGE && size > 1 / ORDINARY_LARGE) {
        return (wide){mantissa, 0};
    }
    if (size == 0 || !isfinite(size)) {
        return (wide){bl_dd_of(mantissa.hi), 0};
    }
    const double bits = ilogb(size);
    if (fabs(exponent + bits) < ORDINARY_BITS) {
        return (wide){shifted(mantissa, exponent), 0};
    }
    return (wide){shifted(mantissa, -bits),
                  fmax(-MAX_EXPONENT, fmin(MAX_EXPONENT, exponent + bits))};
}

static wide from_double(double x) {
    return normalised(bl_dd_of(x), 0);
}

static double to_double(wide x) {
    return x.exponent == 0 ? x.mantissa.hi : shifted(x.mantissa, x.exponent).hi;
}

static bool is_special(wide x) {
    return x.mantissa.hi == 0 || !isfinite(x.mantissa.hi);
}

static wide negated(wide x) {
    return (wide){bl_dd_neg(x.mantissa), x.exponent};
}

static wide magnitude(wide x) {
    return x.mantissa.hi < 0 ? negated(x) : x;
}

static wide add(wide a, wide b) {
    if (a.mantissa.hi == 0 || b.mantissa.hi == 0) {
        return a.mantissa.hi == 0 ? b : a;
    }
    if (is_special(a) || is_special(b)) {
        return from_double(a.mantissa.hi + b.mantissa.hi);
    }
    if (a.exponent == b.exponent) {
        return normalised(bl_dd_add(a.mantissa, b.mantissa), a.exponent);
    }
    const double top = fmax(a.exponent, b.exponent);
    return normalised(
        bl_dd_add(shifted(a.mantissa, a.exponent - top), shifted(b.mantissa, b.exponent - top)),
        top);
}

static wide multiply(wide a, wide b) {
    if (is_special(a) || is_special(b)) {
        const bool vanishes = a.mantissa.hi == 0 || b.mantissa.hi == 0;
        return from_double(vanishes ? 0 : a.mantissa.hi * b.mantissa.hi);
    }
    return normalised(bl_dd_mul(a.mantissa, b.mantissa), a.exponent + b.exponent);
}

static wide divide(wide a, wide b) {
    if (is_special(a) || is_special(b)) {
        const bool masked = a.mantissa.hi == 0 && b.mantissa.hi != 0;
        return from_double(masked ? 0 : a.mantissa.hi / b.mantissa.hi);
    }
    return normalised(bl_dd_div(a.mantissa, b.mantissa), a.exponent - b.exponent);
}

static wide whole_power(wide base, int exponent) {
    wide result = base;
    for (int i = 1; i < abs(exponent); i++) {
        result = multiply(result, base);
    }
    return exponent < 0 ? divide(from_double(1), result) : result;
}

// A value close to a constant keeps its distance from it, so that 1 - tanh(z) has no noise.
static wide beside(double constant, double distance) {
    return normalised(bl_dd_two_sum(constant, distance), 0);
}

static wide exponential(wide a) {
    const double x = to_double(a);
    if (isnan(x) || fabs(x) > EXACT_EXPONENT) {
        return isfinite(a.mantissa.hi) ? normalised(bl_dd_of(1), x / LN2.hi) : from_double(exp(x));
    }
    if (fabs(x) < NEAR_ZERO) {
        return beside(1, expm1(x));
    }
    const double bits = fabs(x) < ORDINARY_LOG ? 0 : round(x / LN2.hi);
    const bl_dd rest = bl_dd_sub(shifted(a.mantissa, a.exponent), bl_dd_scale(LN2, bits));
    const double value = exp(rest.hi);
    return normalised(bl_dd_renormalise(value, value * rest.lo), bits);
}

static wide logarithm(wide a) {
    if (is_special(a) || a.mantissa.hi < 0) {
        return from_double(log(a.mantissa.hi));
    }
    const bl_dd near = bl_precise_logarithm(a.mantissa);
    return normalised(bl_dd_add(near, bl_dd_scale(LN2, a.exponent)), 0);
}

static wide square_root(wide a) {
    if (is_special(a)) {
        return from_double(sqrt(a.mantissa.hi));
    }
    const double half = floor(a.exponent / 2);
    return normalised(bl_dd_sqrt(shifted(a.mantissa, a.exponent - 2 * half)), half);
}

static wide power(wide a, wide b) {
    const double exponent = to_double(b);
    const double plain = pow(to_double(a), exponent);
    if (is_special(a) || is_special(b) || isnan(plain)) {
        return from_double(plain);
    }
    if (fabs(exponent) < MAX_HALF_POWER && fabs(fmod(exponent, 1)) == 0.5 && b.mantissa.lo == 0) {
        return whole_power(square_root(a), (int)(2 * exponent));
    }
    const wide log_size = multiply(b, logarithm(magnitude(a)));
    wide size = exponential(log_size);
    if (fabs(to_double(log_size)) < EXACT_EXPONENT) {
        const double miss = to_double(add(log_size, negated(logarithm(size))));
        size = multiply(size, beside(1, miss));
    }
    return signbit(plain) ? negated(size) : size;
}

static wide far_arsinh(wide a) {
    const wide root = square_root(add(multiply(a, a), from_double(1)));
    const wide size = logarithm(add(magnitude(a), root));
    return a.mantissa.hi < 0 ? negated(size) : size;
}

static wide ordinary_function(bl_op op, wide a) {
    const double x = to_double(a);
    const double low = a.exponent == 0 ? a.mantissa.lo : 0;
    if ((op == BL_OP_COS || op == BL_OP_COSH) && fabs(x) < NEAR_ZERO) {
        return beside(1, op == BL_OP_COS ? -2 * pow(sin(x / 2), 2) : 2 * pow(sinh(x / 2), 2));
    }
    if ((op == BL_OP_TANH || op == BL_OP_ERF) && fabs(x) > NEAR_ZERO) {
        const double gap = op == BL_OP_ERF ? erfc(fabs(x)) : 2 / (1 + exp(2 * fabs(x)));
        return beside(copysign(1, x), -copysign(gap, x));
    }
    if (op == BL_OP_ERFC && x < 0) {
        return beside(2, -erfc(-x));
    }
    if (op == BL_OP_SIN && low != 0) {
        return from_double(sin(x) * cos(low) + cos(x) * sin(low));
    }
    if (op == BL_OP_COS && low != 0) {
        return from_double(cos(x) * cos(low) - sin(x) * sin(low));
    }
    return from_double(bl_op_apply(op, x, 0, 0));
}

// Far from 0, some functions overflow, underflow or flatten in doubles.
static wide function(bl_op op, wide a) {
    const double x = to_double(a);
    if (op == BL_OP_ASINH && fabs(x) > NEAR_ZERO) {
        return far_arsinh(a);
    }
    if (op == BL_OP_ATAN && fabs(x) >= 1) {
        return normalised(bl_far_arctangent(x), 0);
    }
    if (op == BL_OP_ERFC && x >= BL_FAR_ERFC) {
        return multiply(from_double(bl_scaled_erfc(x)), exponential(negated(multiply(a, a))));
    }
    if ((op == BL_OP_SINH || op == BL_OP_COSH) && fabs(x) > ORDINARY_LOG) {
        const wide size = multiply(from_double(0.5), exponential(magnitude(a)));
        return op == BL_OP_SINH && x < 0 ? negated(size) : size;
    }
    return ordinary_function(op, a);
}

// An odd function whose slope at 0 is 1.
static wide odd_function(bl_op op, wide a, bl_dd (*near_zero)(bl_op, bl_dd)) {
    if (!(fabs(to_double(a)) <= NEAR_ZERO)) {
        return function(op, a);
    }
    return a.exponent == 0 ? normalised(near_zero(op, a.mantissa), 0) : a;
}

static wide extreme(bl_op op, wide a, wide b) {
    const double lead = add(a, negated(b)).mantissa.hi;
    if (isnan(lead)) {
        return from_double(bl_op_apply(op, to_double(a), to_double(b), 0));
    }
    return (lead < 0) == (op == BL_OP_MIN) ? a : b;
}

static wide apply(const bl_instruction *step, wide a, wide b) {
    switch (step->op) {
    case BL_OP_ADD:
        return add(a, b);
    case BL_OP_SUB:
        return add(a, negated(b));
    case BL_OP_MUL:
        return multiply(a, b);
    case BL_OP_DIV:
        return divide(a, b);
    case BL_OP_POW:
        return power(a, b);
    case BL_OP_MIN:
    case BL_OP_MAX:
        return extreme(step->op, a, b);
    case BL_OP_GIVEN:
        return from_double(bl_given_apply(step->function, step->index, to_double(a)));
    case BL_OP_POWI:
        return whole_power(a, step->index);
    case BL_OP_NEG:
        return negated(a);
    case BL_OP_ABS:
        return magnitude(a);
    case BL_OP_SIGN:
    case BL_OP_STEP:
        return from_double(bl_op_apply(step->op, a.mantissa.hi, 0, 0));
    case BL_OP_SQRT:
        return square_root(a);
    case BL_OP_EXP:
        return exponential(a);
    case BL_OP_LOG:
        return logarithm(a);
    case BL_OP_SIN:
    case BL_OP_TAN:
    case BL_OP_SINH:
    case BL_OP_TANH:
        return odd_function(step->op, a, bl_odd_near_zero);
    case BL_OP_ASIN:
    case BL_OP_ATAN:
    case BL_OP_ASINH:
    case BL_OP_ATANH:
        return odd_function(step->op, a, bl_inverse_near_zero);
    default:
        return function(step->op, a);
    }
}

void bl_program_run_wide(const bl_program *program, bl_dd z, const double *u, size_t stride,
                         double *out) {
    // Shifted by one, to give BL_IMMEDIATE a place.
    wide storage[BL_MAX_REGISTERS + 1];
    wide *registers = storage + 1;
    for (size_t i = 0; i < program->count; i++) {
        const bl_instruction *step = &program->instructions[i];
        const size_t row = (size_t)step->index * stride;
        registers[BL_IMMEDIATE] = normalised(step->constant, 0);
        if (step->op == BL_OP_STORE) {
            out[row] = to_double(registers[step->a]);
        } else if (step->op == BL_OP_Z || step->op == BL_OP_U) {
            registers[step->out] = step->op == BL_OP_Z ? normalised(z, 0) : from_double(u[row]);
        } else {
            registers[step->out] = apply(step, registers[step->a], registers[step->b]);
        }
    }
}

void bl_program_run_near(const bl_program *program, double origin, size_t n, const double *z,
                         const double *u, double *out) {
    for (size_t i = 0; i < n; i++) {
        bl_program_run_wide(program, bl_dd_two_sum(origin, z[i]), u + i, n, out + i);
    }
}

size_t bl_program_wide_cost(const bl_program *program) {
    size_t cost = 0;
    for (size_t i = 0; i < program->count; i++) {
        const bl_op op = program->instructions[i].op;
        cost += op == BL_OP_POW || op == BL_OP_LOG || op == BL_OP_ASINH ? LOGARITHM_COST : 1;
    }
    return cost;
}
