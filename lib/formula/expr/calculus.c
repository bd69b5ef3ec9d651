// Derivatives, shifts and values.
#include "formula/expr/expr.h"

static void push_derivative(bl_ring *r, bl_expr *list, bl_addend a) {
    bl_addend part = a;
    part.factor = bl_exact_mul(r, a.factor, bl_key_exact(r, a.rate));
    bl_expr_push(r, list, part);

    part.is_sine = !a.is_sine;
    part.factor = bl_exact_mul(r, a.factor, bl_key_exact(r, a.frequency));
    part.factor = bl_exact_scale(r, part.factor, a.is_sine ? 1 : -1, 1);
    bl_expr_push(r, list, part);

    a.factor = bl_exact_scale(r, a.factor, a.power--, 1);
    bl_expr_push(r, list, a);
}

bl_expr bl_expr_derivative(bl_ring *r, bl_expr f, int order) {
    for (int d = 0; d < order; d++) {
        bl_expr list = {0};
        for (int i = 0; i < f.count; i++) {
            push_derivative(r, &list, f.items[i]);
        }
        f = bl_expr_collect(r, list);
    }
    return f;
}

bl_expr bl_expr_operate(bl_ring *r, bl_univariate p, bl_expr f) {
    bl_expr sum = {0};
    for (int d = p.degree; d >= 0; d--) {
        sum = bl_expr_add(r, bl_expr_derivative(r, sum, 1), bl_expr_scale(r, f, p.coefficients[d]));
    }
    return sum;
}

static int advance(bl_ring *r, int start, int speed, bl_exact distance) {
    return bl_key_add(r, start, bl_key(r, bl_exact_mul(r, bl_key_exact(r, speed), distance)));
}

static bl_addend move_exponents(bl_ring *r, bl_addend a, bl_exact distance) {
    a.shift = advance(r, a.shift, a.rate, distance);
    a.phase = advance(r, a.phase, a.frequency, distance);
    return a;
}

bl_expr bl_expr_translate(bl_ring *r, bl_expr f, bl_exact a) {
    if (bl_exact_is_zero(a)) {
        return f;
    }
    bl_expr list = {0};
    for (int i = 0; i < f.count; i++) {
        bl_addend part = move_exponents(r, f.items[i], a);
        for (int taken = 1; part.power >= 0; taken++) {
            bl_expr_push(r, &list, part);
            part.factor = bl_exact_mul(r, bl_exact_scale(r, part.factor, part.power--, taken), a);
        }
    }
    return bl_expr_collect(r, list);
}

bl_expr bl_expr_mirror(bl_ring *r, bl_expr f) {
    bl_expr list = {0};
    for (int i = 0; i < f.count; i++) {
        bl_addend a = f.items[i];
        a.rate = bl_key_neg(r, a.rate);
        a.frequency = bl_key_neg(r, a.frequency);
        a.factor = bl_exact_scale(r, a.factor, a.power % 2 == 0 ? 1 : -1, 1);
        bl_expr_push(r, &list, a);
    }
    return bl_expr_collect(r, list);
}

bl_expr bl_expr_at(bl_ring *r, bl_expr f, bl_exact a) {
    bl_expr list = {0};
    for (int i = 0; i < f.count; i++) {
        bl_addend value = move_exponents(r, f.items[i], a);
        value.factor = bl_exact_mul(r, value.factor, bl_exact_pow(r, a, value.power));
        value.rate = value.frequency = value.power = 0;
        bl_expr_push(r, &list, value);
    }
    return bl_expr_collect(r, list);
}
