#include "operator/features/enclose.h"

static const double PI = 3.141592653589793;
static const bl_interval EVERYTHING = {-INFINITY, INFINITY};

static inline bl_interval only(double x) {
    return (bl_interval){x, x};
}

static inline bl_interval hull(double a, double b) {
    return isunordered(a, b) ? EVERYTHING : (bl_interval){bl_lesser(a, b), bl_greater(a, b)};
}

static inline bl_interval negate(bl_interval x) {
    return (bl_interval){-x.hi, -x.lo};
}

static inline bl_interval add(bl_interval x, bl_interval y) {
    return (bl_interval){bl_greater(x.lo + y.lo, -INFINITY), bl_lesser(x.hi + y.hi, INFINITY)};
}

// An infinite bound is never reached, so 0 times it is 0.
static inline double product(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
}

static inline bl_interval multiply(bl_interval x, bl_interval y) {
    const double p[] = {product(x.lo, y.lo), product(x.lo, y.hi), product(x.hi, y.lo),
                        product(x.hi, y.hi)};
    return (bl_interval){bl_lesser(bl_lesser(p[0], p[1]), bl_lesser(p[2], p[3])),
                         bl_greater(bl_greater(p[0], p[1]), bl_greater(p[2], p[3]))};
}

static bl_interval invert(bl_interval x) {
    if (x.lo >= 0) {
        return (bl_interval){1 / fabs(x.hi), 1 / fabs(x.lo)};
    }
    return x.hi <= 0 ? (bl_interval){-1 / fabs(x.hi), 1 / x.lo} : EVERYTHING;
}

static bl_interval magnitude(bl_interval x) {
    return (bl_interval){bl_greater(0, bl_greater(x.lo, -x.hi)), bl_greater(-x.lo, x.hi)};
}

static bl_interval monotone(bl_op op, bl_interval x, int index) {
    return hull(bl_op_apply(op, x.lo, 0, index), bl_op_apply(op, x.hi, 0, index));
}

static bl_interval within(bl_interval x, double lo, double hi) {
    return (bl_interval){bl_lesser(bl_greater(x.lo, lo), hi), bl_greater(bl_lesser(x.hi, hi), lo)};
}

static bl_interval whole_power(bl_interval x, int exponent) {
    const bl_interval raised = monotone(BL_OP_POWI, exponent % 2 == 0 ? magnitude(x) : x,
                                        exponent < 0 ? -exponent : exponent);
    return exponent < 0 ? invert(raised) : raised;
}

static bl_interval logarithm(bl_interval x) {
    return monotone(BL_OP_LOG, within(x, 0, INFINITY), 0);
}

static bl_interval power(bl_interval x, bl_interval y) {
    const bl_interval size = monotone(BL_OP_EXP, multiply(y, logarithm(magnitude(x))), 0);
    if (x.lo >= 0 || y.lo != y.hi || fabs(fmod(y.lo, 2)) != 1) {
        return size;
    }
    return x.hi <= 0 ? negate(size) : (bl_interval){-size.hi, size.hi};
}

// Whether x holds phase + k period for a whole k.
static bool meets(bl_interval x, double phase, double period) {
    return !(x.hi - x.lo < period) || phase + period * ceil((x.lo - phase) / period) <= x.hi;
}

static bl_interval wave(bl_op op, bl_interval x) {
    const double crest = op == BL_OP_SIN ? PI / 2 : 0;
    const bl_interval ends = monotone(op, x, 0);
    return (bl_interval){meets(x, crest + PI, 2 * PI) ? -1 : ends.lo,
                         meets(x, crest, 2 * PI) ? 1 : ends.hi};
}

// On an open cell, so a zero at an edge does not count.
static bl_interval switch_range(bl_op op, bl_interval x) {
    if (!bl_interval_has_one_sign(x)) {
        return monotone(op, x, 0);
    }
    return only(bl_op_apply(op, x.lo >= 0 ? x.hi : x.lo, 0, 0));
}

static bl_interval function_range(bl_op op, bl_interval x) {
    switch (op) {
    case BL_OP_ABS:
    case BL_OP_COSH:
        return monotone(op, magnitude(x), 0);
    case BL_OP_SIGN:
    case BL_OP_STEP:
        return switch_range(op, x);
    case BL_OP_SQRT:
    case BL_OP_LOG:
        return monotone(op, within(x, 0, INFINITY), 0);
    case BL_OP_SIN:
    case BL_OP_COS:
        return wave(op, x);
    case BL_OP_TAN:
        return meets(x, PI / 2, PI) ? EVERYTHING : monotone(op, x, 0);
    case BL_OP_ASIN:
    case BL_OP_ACOS:
    case BL_OP_ATANH:
        return monotone(op, within(x, -1, 1), 0);
    case BL_OP_ACOSH:
        return monotone(op, within(x, 1, INFINITY), 0);
    default:
        return monotone(op, x, 0);
    }
}

// The derivative of a function whose values on x are y.
static bl_interval function_slope(bl_op op, bl_interval x, bl_interval y) {
    switch (op) {
    case BL_OP_ABS:
        return switch_range(BL_OP_SIGN, x);
    case BL_OP_SIGN:
    case BL_OP_STEP:
        return y.lo == y.hi ? only(0) : EVERYTHING;
    case BL_OP_SQRT:
        return multiply(only(0.5), invert(y));
    case BL_OP_EXP:
        return y;
    case BL_OP_LOG:
        return invert(within(x, 0, INFINITY));
    case BL_OP_SIN:
        return wave(BL_OP_COS, x);
    case BL_OP_COS:
        return negate(wave(BL_OP_SIN, x));
    case BL_OP_TAN:
        return isfinite(y.lo) ? add(only(1), whole_power(y, 2)) : EVERYTHING;
    case BL_OP_ATAN:
        return invert(add(only(1), whole_power(x, 2)));
    case BL_OP_SINH:
    case BL_OP_COSH:
        return function_range(op == BL_OP_SINH ? BL_OP_COSH : BL_OP_SINH, x);
    case BL_OP_TANH:
        return whole_power(function_range(BL_OP_COSH, x), -2);
    case BL_OP_ERF:
    case BL_OP_ERFC:
        return multiply(only((op == BL_OP_ERF ? 2 : -2) / sqrt(PI)),
                        monotone(BL_OP_EXP, negate(whole_power(x, 2)), 0));
    case BL_OP_ACOS:
        return (bl_interval){-INFINITY, -1};
    default:
        return (bl_interval){0, op == BL_OP_ASINH ? 1 : INFINITY};
    }
}

static bl_interval product_slope(bl_interval x, bl_interval dx, bl_interval y, bl_interval dy) {
    return add(multiply(dx, y), multiply(x, dy));
}

static bl_enclosure extreme(bl_op op, const bl_enclosure *a, const bl_enclosure *b) {
    if (a->range.hi <= b->range.lo || b->range.hi <= a->range.lo) {
        return (a->range.hi <= b->range.lo) == (op == BL_OP_MIN) ? *a : *b;
    }
    return (bl_enclosure){
        {bl_op_apply(op, a->range.lo, b->range.lo, 0),
         bl_op_apply(op, a->range.hi, b->range.hi, 0)},
        {bl_lesser(a->slope.lo, b->slope.lo), bl_greater(a->slope.hi, b->slope.hi)},
        {0}};
}

static bl_enclosure combine(const bl_step *step, const bl_enclosure *a, const bl_enclosure *b) {
    bl_enclosure r = {EVERYTHING, EVERYTHING, {0}};
    switch (step->op) {
    case BL_OP_ADD:
        return (bl_enclosure){add(a->range, b->range), add(a->slope, b->slope), {0}};
    case BL_OP_SUB:
        return (bl_enclosure){
            add(a->range, negate(b->range)), add(a->slope, negate(b->slope)), {0}};
    case BL_OP_NEG:
        return (bl_enclosure){negate(a->range), negate(a->slope), {0}};
    case BL_OP_MUL:
        r.range = multiply(a->range, b->range);
        r.slope = product_slope(a->range, a->slope, b->range, b->slope);
        return r;
    case BL_OP_DIV:
        r.range = multiply(a->range, invert(b->range));
        if (bl_interval_has_one_sign(b->range)) {
            r.slope =
                multiply(add(a->slope, negate(multiply(r.range, b->slope))), invert(b->range));
        }
        return r;
    case BL_OP_MIN:
    case BL_OP_MAX:
        return extreme(step->op, a, b);
    case BL_OP_POWI:
        r.range = whole_power(a->range, step->index);
        if (step->index > 0 || bl_interval_has_one_sign(a->range)) {
            r.slope = multiply(multiply(only(step->index), whole_power(a->range, step->index - 1)),
                               a->slope);
        }
        return r;
    case BL_OP_POW:
        r.range = power(a->range, b->range);
        if (bl_interval_has_one_sign(a->range)) {
            const bl_interval lower = power(a->range, add(b->range, only(-1)));
            r.slope = product_slope(multiply(r.range, logarithm(a->range)), a->slope,
                                    multiply(b->range, lower), b->slope);
        }
        return r;
    default:
        r.range = function_range(step->op, a->range);
        r.slope = multiply(function_slope(step->op, a->range, r.range), a->slope);
        return r;
    }
}

// The value at an edge, seen from inside the cell.
static double inner_limit(double value, bl_op op, bl_interval range) {
    if ((op == BL_OP_SIGN || op == BL_OP_STEP) && range.lo == range.hi && !isnan(value)) {
        return range.lo;
    }
    const bool wrong_side = value > 0 ? range.hi <= 0 : range.lo >= 0;
    return isinf(value) && wrong_side ? -value : value;
}

// The slope undoes most of the overestimate that comes from z appearing twice.
static void tighten(bl_enclosure *r, double width) {
    if (isunordered(r->ends[0], r->ends[1])) {
        return;
    }
    const bl_interval ends = hull(r->ends[0], r->ends[1]);
    if (bl_interval_has_one_sign(r->slope)) {
        r->range = ends;
    } else if (isfinite(ends.hi - ends.lo)) {
        const double reach = width / 2 * bl_greater(-r->slope.lo, r->slope.hi);
        r->range.lo = bl_lesser(ends.lo, bl_greater(r->range.lo, ends.lo - reach));
        r->range.hi = bl_greater(ends.hi, bl_lesser(r->range.hi, ends.hi + reach));
    }
}

bl_enclosure bl_enclose(const bl_step *steps, size_t count, bl_interval cell,
                        bl_enclosure *scratch) {
    for (size_t i = 0; i < count; i++) {
        const bl_step *step = &steps[i];
        if (step->op == BL_OP_Z) {
            scratch[i] = (bl_enclosure){cell, only(1), {cell.lo, cell.hi}};
        } else if (step->op == BL_OP_CONSTANT) {
            scratch[i] = (bl_enclosure){only(step->value), only(0), {step->value, step->value}};
        } else {
            const bl_enclosure *a = &scratch[step->a];
            const bl_enclosure *b = &scratch[step->b];
            bl_enclosure r = combine(step, a, b);
            for (int side = 0; side < 2; side++) {
                const double value =
                    bl_op_apply(step->op, a->ends[side], b->ends[side], step->index);
                r.ends[side] = inner_limit(value, step->op, r.range);
            }
            tighten(&r, cell.hi - cell.lo);
            scratch[i] = r;
        }
    }
    return scratch[count - 1];
}

double bl_steps_eval(const bl_step *steps, size_t count, double z, bl_enclosure *scratch) {
    double value = z;
    for (size_t i = 0; i < count; i++) {
        const bl_step *step = &steps[i];
        if (step->op == BL_OP_Z || step->op == BL_OP_CONSTANT) {
            value = step->op == BL_OP_Z ? z : step->value;
        } else {
            value = bl_op_apply(step->op, scratch[step->a].ends[0], scratch[step->b].ends[0],
                                step->index);
        }
        scratch[i].ends[0] = value;
    }
    return value;
}
