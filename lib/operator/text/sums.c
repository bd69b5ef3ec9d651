// Arithmetic on sums of powers times exponentials, for recognising closed forms.
#include "operator/text/closed.h"

#include <stdlib.h>

enum { MAX_SUMMANDS = 256, MAX_POWER = 64, MAX_POOL = 200000 };

static const bl_sum NOT_CLOSED = {0};

static bool equal(bl_dd a, bl_dd b) {
    return bl_cancelling_sum(a, bl_dd_neg(b)).hi == 0;
}

static bool is_zero(bl_cdd a) {
    return a.re.hi == 0 && a.im.hi == 0;
}

static bl_cdd complex_sum(bl_cdd a, bl_cdd b) {
    return (bl_cdd){bl_cancelling_sum(a.re, b.re), bl_cancelling_sum(a.im, b.im)};
}

static bl_summand number(bl_dd value) {
    return (bl_summand){.coefficient = bl_cdd_of(value)};
}

static bl_sum start(const bl_summands *pool) {
    return (bl_sum){true, pool->count, 0};
}

// Adds to the sum at the end of the pool.
static void add(bl_summands *pool, bl_sum *sum, bl_summand term) {
    if (!sum->closed || is_zero(term.coefficient)) {
        return;
    }
    for (size_t i = sum->first; i < pool->count; i++) {
        bl_summand *like = &pool->items[i];
        if (like->power == term.power && equal(like->rate.re, term.rate.re) &&
            equal(like->rate.im, term.rate.im) && equal(like->shift, term.shift)) {
            like->coefficient = complex_sum(like->coefficient, term.coefficient);
            if (is_zero(like->coefficient)) {
                *like = pool->items[--pool->count];
                sum->count--;
            }
            return;
        }
    }
    if (pool->status == BLUES_OK) {
        pool->status = bl_reserve(&pool->items, &pool->capacity, pool->count + 1, sizeof term);
    }
    sum->closed = pool->status == BLUES_OK && sum->count < MAX_SUMMANDS && pool->count < MAX_POOL &&
                  term.power <= MAX_POWER;
    if (sum->closed) {
        pool->items[pool->count++] = term;
        sum->count++;
    }
}

static bl_sum single(bl_summands *pool, bl_summand term) {
    bl_sum sum = start(pool);
    add(pool, &sum, term);
    return sum;
}

static void add_multiple(bl_summands *pool, bl_sum *sum, bl_summand factor, bl_sum a) {
    sum->closed &= a.closed;
    for (size_t i = 0; i < a.count && sum->closed; i++) {
        const bl_summand term = pool->items[a.first + i];
        const bl_cdd coefficient = bl_cdd_mul(factor.coefficient, term.coefficient);
        // An underflow here could hide a term that a later factor would bring back.
        sum->closed = !is_zero(coefficient);
        add(pool, sum,
            (bl_summand){coefficient, complex_sum(factor.rate, term.rate),
                         bl_cancelling_sum(factor.shift, term.shift), factor.power + term.power});
    }
}

static bl_sum weighted(bl_summands *pool, double a_weight, bl_sum a, double b_weight, bl_sum b) {
    bl_sum sum = start(pool);
    add_multiple(pool, &sum, number(bl_dd_of(a_weight)), a);
    if (b_weight != 0) {
        add_multiple(pool, &sum, number(bl_dd_of(b_weight)), b);
    }
    return sum;
}

static bool vanishes(bl_sum a) {
    return a.closed && a.count == 0;
}

static bl_sum multiply(bl_summands *pool, bl_sum a, bl_sum b) {
    bl_sum sum = start(pool);
    if (vanishes(a) || vanishes(b)) {
        return sum;
    }
    sum.closed = a.closed;
    for (size_t i = 0; i < a.count && sum.closed; i++) {
        add_multiple(pool, &sum, pool->items[a.first + i], b);
    }
    return sum;
}

// Whether `a` is line[0] + line[1] x.
static bool is_linear(const bl_summands *pool, bl_sum a, bl_dd line[2]) {
    line[0] = line[1] = bl_dd_of(0);
    for (size_t i = 0; i < a.count && a.closed; i++) {
        const bl_summand *term = &pool->items[a.first + i];
        if (term->power > 1 || !is_zero(term->rate) || term->shift.hi != 0) {
            return false;
        }
        line[term->power] = term->coefficient.re;
    }
    return a.closed;
}

// A real power, which only a single exponential has.
static bl_sum real_power(bl_summands *pool, bl_sum a, bl_dd exponent) {
    if (!a.closed || a.count != 1 || pool->items[a.first].power != 0) {
        return NOT_CLOSED;
    }
    const bl_summand term = pool->items[a.first];
    const bl_dd size = exponent.hi == -1 ? bl_dd_div(bl_dd_of(1), term.coefficient.re)
                                         : bl_dd_of(pow(term.coefficient.re.hi, exponent.hi));
    if (!isnormal(size.hi)) {
        return NOT_CLOSED;
    }
    return single(pool, (bl_summand){bl_cdd_of(size), bl_cdd_of(bl_dd_mul(term.rate.re, exponent)),
                                     bl_dd_mul(term.shift, exponent), 0});
}

static bl_sum whole_power(bl_summands *pool, bl_sum a, int exponent) {
    const bl_sum base = exponent < 0 ? real_power(pool, a, bl_dd_of(-1)) : a;
    bl_sum result = base;
    for (int i = 1; i < abs(exponent); i++) {
        result = multiply(pool, base, result);
    }
    return result;
}

static bl_summand exponential(double weight, bl_dd scale, const bl_dd line[2]) {
    return (bl_summand){bl_cdd_of(bl_dd_of(weight)), bl_cdd_of(bl_dd_mul(scale, line[1])),
                        bl_dd_mul(scale, line[0]), 0};
}

static bl_sum power(bl_summands *pool, bl_sum a, bl_sum b) {
    bl_dd base[2];
    bl_dd exponent[2];
    if (!is_linear(pool, b, exponent)) {
        return NOT_CLOSED;
    }
    if (exponent[1].hi == 0) {
        return vanishes(a) && exponent[0].hi > 0 ? a : real_power(pool, a, exponent[0]);
    }
    if (!is_linear(pool, a, base) || base[1].hi != 0 || base[0].hi <= 0) {
        return NOT_CLOSED;
    }
    return single(pool, exponential(1, bl_dd_of(log(base[0].hi)), exponent));
}

static bl_sum function(bl_summands *pool, bl_op op, bl_sum a) {
    bl_dd line[2];
    if (!is_linear(pool, a, line)) {
        return NOT_CLOSED;
    }
    if (op == BL_OP_EXP) {
        return single(pool, exponential(1, bl_dd_of(1), line));
    }
    if (line[1].hi == 0) {
        const double value = bl_op_apply(op, line[0].hi, 0, 0);
        return isfinite(value) ? single(pool, number(bl_dd_of(value))) : NOT_CLOSED;
    }
    if (op == BL_OP_SINH || op == BL_OP_COSH) {
        bl_sum sum = single(pool, exponential(0.5, bl_dd_of(1), line));
        add(pool, &sum, exponential(op == BL_OP_SINH ? -0.5 : 0.5, bl_dd_of(-1), line));
        return sum;
    }
    if ((op != BL_OP_SIN && op != BL_OP_COS) || !(fabs(line[0].hi) < 1e15)) {
        return NOT_CLOSED;
    }
    const bl_cdd half = op == BL_OP_SIN ? (bl_cdd){.im = {-0.5, 0}} : (bl_cdd){.re = {0.5, 0}};
    const bl_summand wave = {.coefficient = bl_cdd_mul(half, bl_cdd_exp((bl_cdd){.im = line[0]})),
                             .rate = {.im = line[1]}};
    bl_sum sum = single(pool, wave);
    add(pool, &sum,
        (bl_summand){.coefficient = bl_cdd_conj(wave.coefficient), .rate = bl_cdd_conj(wave.rate)});
    return sum;
}

bl_sum bl_sum_of_node(bl_summands *pool, const bl_node *node, bl_sum a, bl_sum b, double anchor,
                      double sample) {
    switch (node->op) {
    case BL_OP_CONSTANT:
        return single(pool, number(node->value));
    case BL_OP_Z: {
        bl_sum sum = single(pool, number(bl_dd_of(anchor)));
        add(pool, &sum, (bl_summand){.coefficient = bl_cdd_of(bl_dd_of(1)), .power = 1});
        return sum;
    }
    case BL_OP_ADD:
    case BL_OP_SUB:
        return weighted(pool, 1, a, node->op == BL_OP_ADD ? 1 : -1, b);
    case BL_OP_NEG:
        return weighted(pool, -1, a, 0, b);
    case BL_OP_MUL:
        return multiply(pool, a, b);
    case BL_OP_DIV:
        return vanishes(b) ? NOT_CLOSED : multiply(pool, a, whole_power(pool, b, -1));
    case BL_OP_POWI:
        return whole_power(pool, a, node->index);
    case BL_OP_POW:
        return power(pool, a, b);
    case BL_OP_SQRT:
        return vanishes(a) ? a : real_power(pool, a, bl_dd_of(0.5));
    case BL_OP_ABS:
        return isnan(sample) ? NOT_CLOSED : weighted(pool, sample < 0 ? -1 : 1, a, 0, b);
    case BL_OP_MIN:
    case BL_OP_MAX:
        // Two sides that underflow alike at the samples cannot be told apart.
        if (isnan(sample) || sample == 0) {
            return NOT_CLOSED;
        }
        return (sample < 0) == (node->op == BL_OP_MIN) ? a : b;
    case BL_OP_GIVEN:
        return NOT_CLOSED;
    case BL_OP_SIGN:
    case BL_OP_STEP:
        return isnan(sample) ? NOT_CLOSED
                             : single(pool, number(bl_dd_of(bl_op_apply(node->op, sample, 0, 0))));
    default:
        return function(pool, node->op, a);
    }
}
