// Solving polynomial equations exactly, for a solution that is already known in numbers. The
// numbers pick one factor of each equation and one root of each factor, so no case need be
// searched.
#include "formula/pose/posed.h"

#include <math.h>

typedef struct {
    bl_poly poly;
    int generator;
} pivot;

bl_exact bl_exact_substitute(bl_ring *r, bl_exact a, int first, int count, const bl_exact *values) {
    for (int j = 0; j < count; j++) {
        const bl_univariate p = bl_univariate_in(r, a, first + j);
        a = r->zero;
        for (int d = p.degree; d >= 0; d--) {
            a = bl_exact_add(r, bl_exact_mul(r, a, values[j]), p.coefficients[d]);
        }
    }
    return a;
}

static long double share_left(bl_ring *r, bl_poly a) {
    const bl_estimate_at_values at = bl_poly_estimate(r, a);
    return at.size > 0 ? fabsl(at.value) / at.size : 0;
}

// The factor in the unknowns that comes nearest to 0, or 0 if there is none.
static bl_poly vanishing_factor(bl_ring *r, bl_poly a, int first, int count) {
    bl_poly best = r->zero.top;
    bl_poly number = NULL;
    const bl_power *p = bl_poly_length(a) > 0 ? bl_poly_factorise(r, a, &number) : r->one.bottom;
    for (; p->power != 0; p++) {
        bl_poly factor = r->factors.items[p->factor].poly;
        for (int g = first; g < first + count; g++) {
            if (bl_poly_degree(r, factor, g) > 0 &&
                (best == r->zero.top || share_left(r, factor) < share_left(r, best))) {
                best = factor;
            }
        }
    }
    return best;
}

// Of the lowest degree, and where it can be with a leading coefficient that is not 0.
static pivot choose_pivot(bl_ring *r, int poly_count, const bl_poly *polys, int first, int count) {
    pivot best = {NULL, 0};
    double least = INFINITY;
    for (int i = 0; i < poly_count * count; i++) {
        const pivot option = {polys[i / count], first + i % count};
        const int degree = bl_poly_degree(r, option.poly, option.generator);
        if (degree > 0) {
            bl_poly leading = bl_poly_coefficient(r, option.poly, option.generator, degree);
            const double cost = (share_left(r, leading) < 1e-9 ? 1e9 : 0) + 1e6 * degree +
                                bl_poly_length(option.poly);
            best = cost < least ? option : best;
            least = fmin(least, cost);
        }
    }
    return best;
}

static bl_exact nearest_root(bl_ring *r, bl_exact a, int generator) {
    const bl_root_list roots = bl_exact_is_zero(a)
                                   ? (bl_root_list){0}
                                   : bl_exact_roots(r, a, generator, "the end state comes");
    int best = 0;
    long double least = INFINITY;
    for (int i = 0; i < roots.count; i++) {
        const int key = roots.items[i].rate;
        const long double gap = fabsl(bl_key_value(r, key) - r->generators[generator].value);
        if (roots.items[i].frequency == 0 && gap < least) {
            least = gap;
            best = key;
        }
    }
    return bl_key_exact(r, best);
}

bl_exact *bl_solve_near_values(bl_ring *r, bl_exprs equations, int first, int count) {
    bl_poly *polys = bl_take(r->arena, equations.count, sizeof(bl_poly));
    for (int i = 0; i < equations.count; i++) {
        polys[i] = vanishing_factor(r, bl_expr_exact(r, equations.items[i]).top, first, count);
    }
    pivot *pivots = bl_take(r->arena, count + 1, sizeof *pivots);
    int rank = 0;
    while ((pivots[rank] = choose_pivot(r, equations.count, polys, first, count)).poly != NULL) {
        const pivot chosen = pivots[rank++];
        for (int i = 0; i < equations.count; i++) {
            if (polys[i] == chosen.poly) {
                polys[i] = r->zero.top;
            } else if (bl_poly_degree(r, polys[i], chosen.generator) > 0) {
                bl_poly rest = bl_poly_resultant(r, polys[i], chosen.poly, chosen.generator);
                polys[i] = vanishing_factor(r, rest, first, count);
            }
        }
    }
    bl_exact *values = bl_zero_matrix(r, count, 1);
    while (rank-- > 0) {
        const int generator = pivots[rank].generator;
        values[generator - first] = bl_exact_generator(r, generator);
        const bl_exact alone =
            bl_exact_substitute(r, bl_exact_of(r, pivots[rank].poly), first, count, values);
        values[generator - first] = nearest_root(r, alone, generator);
    }
    return values;
}
