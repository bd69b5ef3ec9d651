// Square roots, and constants such as exp(-a), as more generators.
#include "formula/exact/exact.h"

#include <math.h>

enum { MOST_ROOTS = 8, LARGEST_TRIED_DIVISOR = 1000, LARGEST_EXP_MULTIPLE = 16 };

const char *bl_op_name(bl_op op) {
    static const char *const names[BL_OP_STORE] = {
        [BL_OP_ABS] = "abs",     [BL_OP_SQRT] = "sqrt",   [BL_OP_EXP] = "exp",
        [BL_OP_LOG] = "log",     [BL_OP_SIN] = "sin",     [BL_OP_COS] = "cos",
        [BL_OP_TAN] = "tan",     [BL_OP_ASIN] = "asin",   [BL_OP_ACOS] = "acos",
        [BL_OP_ATAN] = "atan",   [BL_OP_SINH] = "sinh",   [BL_OP_COSH] = "cosh",
        [BL_OP_TANH] = "tanh",   [BL_OP_ASINH] = "asinh", [BL_OP_ACOSH] = "acosh",
        [BL_OP_ATANH] = "atanh", [BL_OP_ERF] = "erf",     [BL_OP_ERFC] = "erfc"};
    return op < BL_OP_STORE ? names[op] : NULL;
}

// x = outside^2 * inside, where the polynomial `inside` has no repeated factor.
typedef struct {
    bl_exact outside;
    bl_poly inside;
} square_parts;

static square_parts split_number(bl_ring *r, bl_poly number) {
    fmpq_mpoly_struct *inside = bl_poly_new(r);
    fmpq_mpoly_struct *outside = bl_poly_new(r);
    fmpq_mpoly_one(inside, r->context);
    fmpq_mpoly_one(outside, r->context);
    fmpz *whole = fmpq_numref(inside->content);
    fmpz *root = fmpq_numref(outside->content);
    fmpz_mul(whole, fmpq_numref(number->content), fmpq_denref(number->content));
    if (fmpz_is_square(whole)) {
        fmpz_sqrt(root, whole);
        fmpz_one(whole);
    }
    for (slong d = 2; d <= LARGEST_TRIED_DIVISOR && !fmpz_is_pm1(whole); d++) {
        while (fmpz_divisible_si(whole, d * d)) {
            fmpz_divexact_si(whole, whole, d * d);
            fmpz_mul_si(root, root, d);
        }
    }
    fmpq_mpoly_scalar_div_fmpz(outside, outside, fmpq_denref(number->content), r->context);
    return (square_parts){bl_exact_of(r, outside), inside};
}

static square_parts split_square(bl_ring *r, bl_exact x) {
    bl_poly number = NULL;
    const bl_power *powers = bl_exact_factorise(r, x, &number);
    square_parts parts = split_number(r, number);
    for (const bl_power *p = powers; p->power != 0; p++) {
        bl_poly factor = r->factors.items[p->factor].poly;
        const int odd = p->power % 2 != 0;
        const bl_exact half = bl_exact_pow(r, bl_exact_of(r, factor), (p->power - odd) / 2);
        parts.outside = bl_exact_mul(r, parts.outside, half);
        parts.inside = odd ? bl_poly_mul(r, parts.inside, factor) : parts.inside;
    }
    return parts;
}

static bl_exact magnitude(bl_ring *r, bl_exact a) {
    return bl_exact_scale(r, a, bl_exact_sign(r, a), 1);
}

static bl_exact join_generator(bl_ring *r, bl_op op, bl_exact a) {
    const double value = bl_op_apply(op, (double)bl_exact_estimate(r, a).value, 0, 0);
    const char *name = bl_keep_text(r->arena, "%s(%s)", bl_op_name(op), bl_exact_text(r, a));
    if (!isfinite(value)) {
        BL_ABANDON(r->arena, BLUES_ERROR_NOT_FINITE,
                   "%s is not finite at the model's values; give others", name);
    }
    const bl_generator generator = {.op = op,
                                    .argument = a,
                                    .name = name,
                                    .varies = bl_poly_varies(r, a.top) || a.bottom->power != 0,
                                    .sign = op == BL_OP_SQRT || op == BL_OP_EXP || op == BL_OP_COSH,
                                    .value = value};
    return bl_exact_generator(r, bl_add_generator(r, generator));
}

// A new root must not be a product of the old ones, or 0 could go unnoticed.
static bl_exact square_root(bl_ring *r, bl_exact x) {
    if (bl_exact_sign(r, x) < 0) {
        BL_ABANDON(r->arena, BLUES_ERROR_NOT_FINITE,
                   "sqrt(%s) is not real at the model's values; give others", bl_exact_text(r, x));
    }
    int roots[BL_MAX_GENERATORS];
    int count = 0;
    for (int g = 0; g < r->generator_count; g++) {
        roots[count] = g;
        count += r->generators[g].op == BL_OP_SQRT;
    }
    for (unsigned subset = 0; subset < 1U << count; subset++) {
        bl_exact product = r->one;
        for (int i = 0; i < count; i++) {
            product = bl_exact_mul(r, product,
                                   subset >> i & 1 ? bl_exact_generator(r, roots[i]) : r->one);
        }
        const square_parts parts = split_square(r, bl_exact_div(r, x, bl_exact_pow(r, product, 2)));
        if (fmpq_mpoly_is_one(parts.inside, r->context)) {
            return bl_exact_mul(r, magnitude(r, parts.outside), product);
        }
    }
    bl_within(r->arena, count + 1, MOST_ROOTS, "square roots");
    const square_parts parts = split_square(r, x);
    return bl_exact_mul(r, magnitude(r, parts.outside),
                        join_generator(r, BL_OP_SQRT, bl_exact_of(r, parts.inside)));
}

static bl_exact pi(bl_ring *r) {
    for (int g = 0; g < r->generator_count; g++) {
        if (r->generators[g].op == BL_OP_PI) {
            return bl_exact_generator(r, g);
        }
    }
    const bl_generator generator = {.op = BL_OP_PI, .name = "pi", .sign = 1, .value = acosl(-1)};
    return bl_exact_generator(r, bl_add_generator(r, generator));
}

bool bl_is_quarter_turns(bl_ring *r, bl_exact angle, int *out) {
    for (int g = 0; bl_poly_length(angle.top) == 1 && g < r->generator_count; g++) {
        if (r->generators[g].op == BL_OP_PI && bl_poly_degree(r, angle.top, g) == 1) {
            angle.top = bl_poly_coefficient(r, angle.top, g, 1);
            return bl_exact_is_whole(r, angle, 2, out);
        }
    }
    return false;
}

// Sets the value where it is a whole number, as that of cos(pi) and log(1) is.
static bool is_plain(bl_ring *r, bl_op op, bl_exact a, bl_exact *out) {
    int whole = 0;
    double value = 0.5;
    if (bl_exact_is_whole(r, a, 1, &whole) && (whole == 0 || whole == 1)) {
        value = bl_op_apply(op, whole, 0, 0);
    } else if ((op == BL_OP_SIN || op == BL_OP_COS) && bl_is_quarter_turns(r, a, &whole)) {
        value = round(bl_op_apply(op, (whole % 4) * acos(0), 0, 0));
    }
    const bool is_whole = isfinite(value) && value == round(value);
    *out = is_whole ? bl_exact_scale(r, r->one, (long)value, 1) : r->zero;
    return is_whole;
}

bl_exact bl_exact_call(bl_ring *r, bl_op op, bl_exact a) {
    bl_exact plain;
    if (op == BL_OP_PI || is_plain(r, op, a, &plain)) {
        return op == BL_OP_PI ? pi(r) : plain;
    }
    if (op == BL_OP_SQRT) {
        return square_root(r, a);
    }
    for (int g = 0; g < r->generator_count; g++) {
        int times = 0;
        if (r->generators[g].op == op &&
            bl_exact_is_whole(r, bl_exact_div(r, a, r->generators[g].argument), 1, &times) &&
            (times == 1 || (op == BL_OP_EXP && abs(times) <= LARGEST_EXP_MULTIPLE))) {
            return bl_exact_pow(r, bl_exact_generator(r, g), times);
        }
    }
    return join_generator(r, op, a);
}
