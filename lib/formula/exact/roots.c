// The roots of a polynomial whose factors have degree 1 or 2.
#include "formula/exact/exact.h"

bl_univariate bl_univariate_in(bl_ring *r, bl_exact a, int generator) {
    bl_univariate p = {bl_poly_degree(r, a.top, generator), NULL};
    p.coefficients = bl_take(r->arena, p.degree + 1, sizeof *p.coefficients);
    for (int d = 0; d <= p.degree; d++) {
        p.coefficients[d] =
            bl_exact_mul(r, bl_exact_of(r, bl_poly_coefficient(r, a.top, generator, d)),
                         (bl_exact){r->one.top, a.bottom});
    }
    return p;
}

// Factors that hold square roots can share a root.
static void add_root(bl_ring *r, bl_root_list *roots, bl_exact re, bl_exact im, int multiplicity) {
    bl_root root = {bl_key(r, re), bl_key(r, im), multiplicity};
    if (bl_key_is_negative(r, root.frequency)) {
        root.frequency = bl_key_neg(r, root.frequency);
    }
    for (int i = 0; i < roots->count; i++) {
        if (roots->items[i].rate == root.rate && roots->items[i].frequency == root.frequency) {
            roots->items[i].multiplicity += multiplicity;
            return;
        }
    }
    BL_APPEND(r->arena, *roots, root);
}

static void add_quadratic_roots(bl_ring *r, bl_root_list *roots, const bl_exact *c, int power) {
    const bl_exact middle = bl_exact_scale(r, bl_exact_div(r, c[1], c[2]), -1, 2);
    const bl_exact spread =
        bl_exact_sub(r, bl_exact_mul(r, middle, middle), bl_exact_div(r, c[0], c[2]));
    const int sign = bl_exact_sign(r, spread);
    const bl_exact root = bl_exact_call(r, BL_OP_SQRT, bl_exact_scale(r, spread, sign, 1));
    if (sign < 0) {
        add_root(r, roots, middle, root, power);
    } else {
        add_root(r, roots, bl_exact_add(r, middle, root), r->zero, power);
        add_root(r, roots, bl_exact_sub(r, middle, root), r->zero, power);
    }
}

bl_root_list bl_exact_roots(bl_ring *r, bl_exact a, int generator, const char *what) {
    bl_root_list roots = {0};
    bl_poly number = NULL;
    for (const bl_power *p = bl_poly_factorise(r, a.top, &number); p->power != 0; p++) {
        bl_poly factor = r->factors.items[p->factor].poly;
        const bl_univariate f = bl_univariate_in(r, bl_exact_of(r, factor), generator);
        if (f.degree > 2) {
            BL_ABANDON(r->arena, BLUES_ERROR_NO_CLOSED_FORM,
                       "%s from a factor of degree %d, %s, but a formula in symbols needs factors "
                       "of degree 1 or 2; use blues_model_iterate",
                       what, f.degree, bl_poly_text(r, factor));
        }
        if (f.degree == 2) {
            add_quadratic_roots(r, &roots, f.coefficients, p->power);
        } else if (f.degree == 1) {
            const bl_exact ratio = bl_exact_div(r, f.coefficients[0], f.coefficients[1]);
            add_root(r, &roots, bl_exact_neg(r, ratio), r->zero, p->power);
        }
    }
    return roots;
}
