// The operations of a model's text, on exact expressions.
#include "formula/pose/posed.h"

enum { MOST_POWER = 64 };

void bl_refuse_form(bl_ring *r, const char *what) {
    BL_ABANDON(r->arena, BLUES_ERROR_NO_CLOSED_FORM,
               "the model has no formula in symbols, since it holds %s; a formula needs N to be a "
               "polynomial in the unknowns, and a source made of powers, exponentials, sines, "
               "steps and deltas; use blues_model_iterate",
               what);
}

bool bl_is_line(bl_ring *r, bl_expr a, bl_exact line[2]) {
    line[0] = line[1] = r->zero;
    for (int i = 0; i < a.count; i++) {
        bl_addend addend = a.items[i];
        const int power = addend.power;
        if (addend.atoms[0] != 0 || addend.rate != 0 || addend.frequency != 0 || power > 1) {
            return false;
        }
        line[power] = bl_exact_add(r, line[power], bl_expr_exact(r, (bl_expr){&addend, 1}));
    }
    return true;
}

static bool is_constant(bl_ring *r, bl_expr a, bl_exact *out) {
    bl_exact line[2];
    const bool is_flat = bl_is_line(r, a, line) && bl_exact_is_zero(line[1]);
    *out = line[0];
    return is_flat;
}

static bool is_exponential(bl_expr a) {
    const bl_addend *only = a.items;
    return a.count == 1 && only->atoms[0] == 0 && only->power == 0 && only->frequency == 0 &&
           only->phase == 0;
}

static bl_expr reciprocal(bl_ring *r, bl_expr a) {
    bl_exact constant;
    if (is_constant(r, a, &constant)) {
        return bl_expr_of(r, bl_exact_div(r, r->one, constant));
    }
    if (!is_exponential(a)) {
        bl_refuse_form(r, "a division by an unknown or by a function of the variable");
    }
    bl_addend inverse = bl_addend_of(bl_exact_div(r, r->one, a.items->factor));
    inverse.rate = bl_key_neg(r, a.items->rate);
    inverse.shift = bl_key_neg(r, a.items->shift);
    return bl_expr_single(r, inverse);
}

static bl_expr whole_power(bl_ring *r, bl_expr a, int exponent) {
    bl_within(r->arena, abs(exponent), MOST_POWER, "for a power");
    const bl_expr base = exponent < 0 ? reciprocal(r, a) : a;
    bl_expr power = bl_expr_of(r, r->one);
    for (int i = 0; i < abs(exponent); i++) {
        power = bl_expr_mul(r, power, base);
    }
    return power;
}

static bl_expr exponential(bl_ring *r, const bl_exact line[2]) {
    bl_addend addend = bl_addend_of(r->one);
    addend.shift = bl_key(r, line[0]);
    addend.rate = bl_key(r, line[1]);
    return bl_expr_single(r, addend);
}

static bl_expr call(bl_ring *r, bl_op op, bl_expr a) {
    bl_exact line[2];
    const bool is_line = bl_is_line(r, a, line);
    if (is_line && bl_exact_is_zero(line[1])) {
        return bl_expr_of(r, bl_exact_call(r, op, line[0]));
    }
    if (is_line && (op == BL_OP_SIN || op == BL_OP_COS)) {
        bl_addend addend = bl_addend_of(r->one);
        addend.phase = bl_key(r, line[0]);
        addend.frequency = bl_key(r, line[1]);
        addend.is_sine = op == BL_OP_SIN;
        return bl_expr_single(r, addend);
    }
    if (!is_line || (op != BL_OP_EXP && op != BL_OP_SINH && op != BL_OP_COSH)) {
        const char *argument = is_line ? "the variable" : "an unknown, or of what is not linear";
        bl_refuse_form(r, bl_keep_text(r->arena, "%s of %s", bl_op_name(op), argument));
    }
    const bl_expr rising = exponential(r, line);
    if (op == BL_OP_EXP) {
        return rising;
    }
    const bl_expr both =
        (op == BL_OP_SINH ? bl_expr_sub : bl_expr_add)(r, rising, reciprocal(r, rising));
    return bl_expr_scale(r, both, bl_exact_scale(r, r->one, 1, 2));
}

static bl_expr power(bl_ring *r, bl_expr a, bl_expr b) {
    bl_exact exponent;
    bl_exact base;
    int whole = 0;
    const bool is_fixed = is_constant(r, b, &exponent);
    if (is_fixed && bl_exact_is_whole(r, exponent, 1, &whole)) {
        return whole_power(r, a, whole);
    }
    if (is_fixed && bl_exact_is_whole(r, exponent, 2, &whole) && is_constant(r, a, &base)) {
        return whole_power(r, call(r, BL_OP_SQRT, a), whole);
    }
    if (!is_exponential(a)) {
        bl_refuse_form(r, "a power that is not a whole number");
    }
    const bl_exact logarithm = bl_exact_add(r, bl_exact_call(r, BL_OP_LOG, a.items->factor),
                                            bl_key_exact(r, a.items->shift));
    const bl_expr line = bl_expr_line(r, logarithm, bl_key_exact(r, a.items->rate));
    return call(r, BL_OP_EXP, bl_expr_mul(r, b, line));
}

bl_expr bl_elementary(bl_ring *r, const bl_node *node, bl_expr a, bl_expr b) {
    switch (node->op) {
    case BL_OP_ADD:
        return bl_expr_add(r, a, b);
    case BL_OP_SUB:
        return bl_expr_sub(r, a, b);
    case BL_OP_NEG:
        return bl_expr_neg(r, a);
    case BL_OP_MUL:
        return bl_expr_mul(r, a, b);
    case BL_OP_DIV:
        return bl_expr_mul(r, a, reciprocal(r, b));
    case BL_OP_POWI:
        return whole_power(r, a, node->index);
    case BL_OP_POW:
        return power(r, a, b);
    default:
        if (bl_op_name(node->op) == NULL) {
            bl_refuse_form(r, node->op == BL_OP_GIVEN      ? "a given function"
                              : node->op == BL_OP_INTEGRAL ? "an integral"
                                                           : "an infinite value");
        }
        return call(r, node->op, a);
    }
}
