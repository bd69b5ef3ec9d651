// Expressions in z, u and u's derivatives. They print as text for the library, and are evaluated
// and differentiated here, in long double, with none of the library's code.
#ifndef TESTS_JUDGE_FORMULA_H
#define TESTS_JUDGE_FORMULA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef long double real;

// Print as many as the order, with "%.*s".
#define PRIMES "''''''"

typedef enum {
    OP_NUMBER,
    OP_Z,
    OP_U,
    OP_SUM,
    OP_PRODUCT,
    OP_POWER,
    OP_DERIVATIVE,
    OP_EXP,
    OP_LOG,
    OP_SIN,
    OP_COS,
    OP_TANH,
    OP_SECH,
    OP_ATAN,
    OP_STEP
} operation;

typedef struct formula formula;
typedef struct formula_pool formula_pool;

// A formula lives as long as the pool that its leaves came from. Only creating a pool can fail.
formula_pool *formula_pool_create(void);
void formula_pool_free(formula_pool *pool);

formula *number(formula_pool *pool, double value);
formula *variable(formula_pool *pool);
formula *unknown(formula_pool *pool, int order);
// Entry `index` of the jet, under a name that outlives the pool.
formula *symbol(formula_pool *pool, int index, const char *name);
// `a`, printed as a name that outlives the pool. It must not be differentiated.
formula *abbreviation(formula *a, const char *name);

formula *sum(formula *a, formula *b);
formula *product(formula *a, formula *b);
formula *plus(double value, formula *a);
formula *times(double value, formula *a);
formula *power(formula *a, double exponent);
// `function` is OP_EXP or later.
formula *call(operation function, formula *a);
// Of a smooth formula in z alone.
formula *derivative(formula *a, int order);
// `a` with jet[j] in place of derivative j of u.
formula *substitute(formula *a, formula *const *jet);

// `jet` holds u and its derivatives, and may be NULL for a formula in z alone.
real formula_value(formula *a, real z, const real *jet);
// The derivative by jet[index] / unit, by a difference from `value`, which formula_value has just
// given for the same arguments.
real formula_partial(formula *a, real z, real *jet, int index, real unit, real value);
void formula_print(const formula *a, FILE *stream);

#endif
