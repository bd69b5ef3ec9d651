#include "support/judge/formula.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

// NOLINTBEGIN(misc-no-recursion): the trees are a few dozen levels deep.

enum { POOL_SIZE = 32768 };

struct formula {
    formula_pool *pool;
    operation op;
    // A number's value, an exponent, or the order of a derivative.
    real parameter;
    formula *a;
    // For OP_DERIVATIVE, the derivative worked out.
    formula *b;
    // Bit n % 64 is set if it holds entry n of the jet.
    uint64_t held;
    // Kept, so that derivatives share their parts and each part is evaluated once at a z.
    formula *slope;
    real last_z;
    real last_value;
    const char *name;
};

struct formula_pool {
    size_t count;
    // During formula_partial, the bit of the entry that has moved. Other parts keep their values.
    uint64_t moved;
    formula items[POOL_SIZE];
};

formula_pool *formula_pool_create(void) {
    formula_pool *pool = malloc(sizeof *pool);
    if (pool != NULL) {
        pool->count = 0;
        pool->moved = 0;
    }
    return pool;
}

void formula_pool_free(formula_pool *pool) {
    free(pool);
}

static uint64_t bit_of(int index) {
    return UINT64_C(1) << ((unsigned)index % 64);
}

static formula *node(formula_pool *pool, operation op, real parameter, formula *a, formula *b) {
    if (pool->count == POOL_SIZE) {
        (void)fputs("a family's formulas outgrew their pool; raise POOL_SIZE\n", stderr);
        abort();
    }
    const uint64_t held = (op == OP_U ? bit_of((int)parameter) : 0) | (a != NULL ? a->held : 0) |
                          (b != NULL ? b->held : 0);
    pool->items[pool->count] = (formula){pool, op, parameter, a, b, held, NULL, NAN, NAN, NULL};
    return &pool->items[pool->count++];
}

static bool is_number(const formula *a, double value) {
    return a->op == OP_NUMBER && a->parameter == value;
}

formula *number(formula_pool *pool, double value) {
    return node(pool, OP_NUMBER, value, NULL, NULL);
}

formula *variable(formula_pool *pool) {
    return node(pool, OP_Z, 0, NULL, NULL);
}

formula *unknown(formula_pool *pool, int order) {
    return node(pool, OP_U, order, NULL, NULL);
}

formula *symbol(formula_pool *pool, int index, const char *name) {
    formula *f = unknown(pool, index);
    f->name = name;
    return f;
}

formula *abbreviation(formula *a, const char *name) {
    if (a->op == OP_NUMBER) {
        return a;
    }
    formula *f = node(a->pool, OP_DERIVATIVE, 0, a, a);
    f->name = name;
    return f;
}

formula *sum(formula *a, formula *b) {
    if (is_number(a, 0)) {
        return b;
    }
    return is_number(b, 0) ? a : node(a->pool, OP_SUM, 0, a, b);
}

formula *product(formula *a, formula *b) {
    if (is_number(a, 0) || is_number(b, 1)) {
        return a;
    }
    return is_number(b, 0) || is_number(a, 1) ? b : node(a->pool, OP_PRODUCT, 0, a, b);
}

formula *plus(double value, formula *a) {
    return sum(a, number(a->pool, value));
}

formula *times(double value, formula *a) {
    return product(number(a->pool, value), a);
}

static formula *raised(formula *a, real exponent) {
    if (exponent == 0) {
        return number(a->pool, 1);
    }
    return exponent == 1 ? a : node(a->pool, OP_POWER, exponent, a, NULL);
}

formula *power(formula *a, double exponent) {
    return raised(a, exponent);
}

formula *call(operation function, formula *a) {
    return node(a->pool, function, 0, a, NULL);
}

// The derivative of a function with respect to its argument.
static formula *outer_slope(formula *f) {
    switch (f->op) {
    case OP_POWER:
        return product(node(f->pool, OP_NUMBER, f->parameter, NULL, NULL),
                       raised(f->a, f->parameter - 1));
    case OP_EXP:
        return f;
    case OP_LOG:
        return power(f->a, -1);
    case OP_SIN:
        return call(OP_COS, f->a);
    case OP_COS:
        return times(-1, call(OP_SIN, f->a));
    case OP_TANH:
        return power(call(OP_SECH, f->a), 2);
    case OP_SECH:
        return times(-1, product(f, call(OP_TANH, f->a)));
    case OP_ATAN:
        return power(plus(1, power(f->a, 2)), -1);
    default:
        return number(f->pool, NAN);
    }
}

static formula *slope(formula *f) {
    if (f->slope != NULL) {
        return f->slope;
    }
    if (f->a == NULL) {
        f->slope = number(f->pool, f->op == OP_Z);
    } else if (f->op == OP_SUM) {
        f->slope = sum(slope(f->a), slope(f->b));
    } else if (f->op == OP_PRODUCT) {
        f->slope = sum(product(slope(f->a), f->b), product(f->a, slope(f->b)));
    } else {
        f->slope = product(outer_slope(f), slope(f->a));
    }
    return f->slope;
}

formula *derivative(formula *a, int order) {
    formula *worked = a;
    for (int j = 0; j < order; j++) {
        worked = slope(worked);
    }
    return order == 0 || worked->a == NULL ? worked
                                           : node(a->pool, OP_DERIVATIVE, order, a, worked);
}

formula *substitute(formula *a, formula *const *jet) {
    if (a == NULL || a->held == 0) {
        return a;
    }
    return a->op == OP_U
               ? jet[(int)a->parameter]
               : node(a->pool, a->op, a->parameter, substitute(a->a, jet), substitute(a->b, jet));
}

static real sech(real x) {
    return 1 / coshl(x);
}

static real step(real x) {
    return x >= 0;
}

static const struct {
    const char *name;
    real (*value)(real);
} functions[] = {
    [OP_EXP] = {"exp", expl},    [OP_LOG] = {"log", logl},    [OP_SIN] = {"sin", sinl},
    [OP_COS] = {"cos", cosl},    [OP_TANH] = {"tanh", tanhl}, [OP_SECH] = {"sech", sech},
    [OP_ATAN] = {"atan", atanl}, [OP_STEP] = {"step", step},
};

static real compute(const formula *f, real z, const real *jet) {
    switch (f->op) {
    case OP_NUMBER:
        return f->parameter;
    case OP_Z:
        return z;
    case OP_U:
        return jet[(int)f->parameter];
    case OP_SUM:
        return formula_value(f->a, z, jet) + formula_value(f->b, z, jet);
    case OP_PRODUCT:
        return formula_value(f->a, z, jet) * formula_value(f->b, z, jet);
    case OP_POWER:
        return powl(formula_value(f->a, z, jet), f->parameter);
    case OP_DERIVATIVE:
        return formula_value(f->b, z, jet);
    default:
        return functions[f->op].value(formula_value(f->a, z, jet));
    }
}

real formula_value(formula *a, real z, const real *jet) {
    if (a->op == OP_NUMBER || a->op == OP_Z || (a->held & a->pool->moved) != 0) {
        return compute(a, z, jet);
    }
    if (a->held != 0 ? a->pool->moved == 0 : a->last_z != z) {
        a->last_value = compute(a, z, jet);
        a->last_z = z;
    }
    return a->last_value;
}

real formula_partial(formula *a, real z, real *jet, int index, real unit, real value) {
    const real held = jet[index];
    const real step = 0x1p-30L * (fabsl(unit) + fabsl(held));
    jet[index] += step;
    a->pool->moved = bit_of(index);
    const real change = formula_value(a, z, jet) - value;
    a->pool->moved = 0;
    jet[index] = held;
    return change / step * unit;
}

static void print_in_brackets(const formula *a, bool needs_them, FILE *stream) {
    (void)fputs(needs_them ? "(" : "", stream);
    formula_print(a, stream);
    (void)fputs(needs_them ? ")" : "", stream);
}

void formula_print(const formula *a, FILE *stream) {
    const double parameter = (double)a->parameter;
    if (a->op == OP_NUMBER) {
        (void)fprintf(stream, parameter < 0 ? "(%.17g)" : "%.17g", parameter);
    } else if (a->op == OP_SUM || a->op == OP_PRODUCT) {
        print_in_brackets(a->a, a->op == OP_PRODUCT && a->a->op == OP_SUM, stream);
        (void)fputs(a->op == OP_SUM ? " + " : "*", stream);
        print_in_brackets(a->b, a->b->op == OP_SUM || a->b->op == a->op, stream);
    } else if (a->name != NULL) {
        (void)fputs(a->name, stream);
    } else if (a->a == NULL) {
        (void)fprintf(stream, "%s%.*s", a->op == OP_Z ? "z" : "u", (int)parameter, PRIMES);
    } else {
        (void)fputs(a->op >= OP_EXP ? functions[a->op].name : "", stream);
        print_in_brackets(a->a, true, stream);
        if (a->op == OP_POWER) {
            (void)fprintf(stream, "^(%.17g)", parameter);
        } else {
            (void)fprintf(stream, "%.*s", (int)parameter, PRIMES);
        }
    }
}

// NOLINTEND(misc-no-recursion)
