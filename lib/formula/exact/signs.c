// What the model's values decide: signs, and which factors vanish.
#include "formula/exact/exact.h"

int bl_evident_sign(bl_ring *r, bl_poly a) {
    int common = 0;
    for (int i = 0; i < bl_poly_length(a); i++) {
        ulong powers[BL_MAX_GENERATORS];
        fmpq_mpoly_get_term_exp_ui(powers, a, i, r->context);
        int sign = bl_term_sign(a, i);
        for (int g = 0; g < r->generator_count; g++) {
            sign *= powers[g] % 2 == 1 ? r->generators[g].sign : 1;
        }
        if (sign == 0 || sign == -common) {
            return 0;
        }
        common = sign;
    }
    return common;
}

// sqrt(4 k^2 + 1) - 1 is positive since its conjugate and its norm are.
int bl_evident_factor_sign(bl_ring *r, int factor) {
    const bl_factor *f = &r->factors.items[factor];
    const int sign = bl_evident_sign(r, f->poly);
    return sign != 0 || f->norm == NULL
               ? sign
               : bl_evident_sign(r, f->conjugates) * bl_evident_sign(r, f->norm);
}

// Whether `a` is of degree 1 in the parameter, which none of its other generators may hide.
static bool can_solve_for(const bl_ring *r, bl_poly a, int parameter) {
    for (int g = 0; g < r->generator_count; g++) {
        const bl_generator *other = &r->generators[g];
        if (other->op != BL_OP_PARAMETER && other->varies && bl_poly_degree(r, a, g) > 0 &&
            (other->op != BL_OP_SQRT || bl_poly_degree(r, other->argument.top, parameter) > 0)) {
            return false;
        }
    }
    return r->generators[parameter].op == BL_OP_PARAMETER && bl_poly_degree(r, a, parameter) == 1;
}

static const char *way_to_limit(bl_ring *r, bl_poly a) {
    for (int g = 0; g < r->generator_count; g++) {
        bl_poly slope = can_solve_for(r, a, g) ? bl_poly_coefficient(r, a, g, 1) : NULL;
        if (slope != NULL && !bl_poly_vanishes(r, slope)) {
            const bl_exact rest = bl_exact_of(r, bl_poly_coefficient(r, a, g, 0));
            const bl_exact root = bl_exact_div(r, bl_exact_neg(r, rest), bl_exact_of(r, slope));
            const char *name = r->generators[g].name;
            const char *text = bl_exact_text(r, root);
            return bl_poly_varies(r, root.top) || root.bottom->power != 0
                       ? bl_keep_text(r->arena, "write %s = %s in the text", name, text)
                       : bl_keep_text(r->arena, "write %s in place of %s", text, name);
        }
    }
    return "write numbers in place of its parameters, or define one by the others";
}

const char *bl_describe_vanishing(bl_ring *r, int factor) {
    bl_poly a = r->factors.items[factor].poly;
    return bl_keep_text(r->arena, "%s is 0 at the model's values; for that limit, %s",
                        bl_poly_text(r, a), way_to_limit(r, a));
}

static void require_nonzero(bl_ring *r, int factor, const char *role) {
    if (bl_poly_vanishes(r, r->factors.items[factor].poly)) {
        BL_ABANDON(r->arena, BLUES_ERROR_ILL_POSED,
                   "%s %s; for the general formula, give other values", role,
                   bl_describe_vanishing(r, factor));
    }
}

void bl_require_defined(bl_ring *r, bl_exact a) {
    for (const bl_power *p = a.bottom; p->power != 0; p++) {
        require_nonzero(r, p->factor, "the denominator");
    }
}

int bl_exact_sign(bl_ring *r, bl_exact a) {
    if (bl_exact_is_zero(a)) {
        return 0;
    }
    bl_poly number = NULL;
    const bl_power *powers = bl_exact_factorise(r, a, &number);
    int sign = bl_term_sign(number, 0);
    for (const bl_power *p = powers; p->power != 0; p++) {
        if (r->factors.items[p->factor].sign == 0) {
            require_nonzero(r, p->factor, "the form of the formula depends on a sign, but");
        }
        bl_factor *factor = &r->factors.items[p->factor];
        if (p->power % 2 != 0 && factor->sign == 0) {
            factor->sign = bl_poly_estimate(r, factor->poly).value > 0 ? 1 : -1;
            const int generator = bl_poly_as_generator(r, factor->poly);
            if (generator >= 0) {
                r->generators[generator].sign = factor->sign;
            }
        }
        sign *= p->power % 2 != 0 ? factor->sign : 1;
    }
    return sign;
}

int bl_exact_compare(bl_ring *r, bl_exact a, bl_exact b) {
    return bl_exact_sign(r, bl_exact_sub(r, a, b));
}
