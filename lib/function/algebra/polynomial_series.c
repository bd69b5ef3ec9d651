// A polynomial of a Chebyshev piece, by products of coefficients.
#include "function/algebra/polynomial.h"
#include "function/series/chebyshev.h"

#include <string.h>

// A piece that varies by less than this share of its mean is expanded about the mean, in
// double-doubles, so that a result that vanishes on a plateau keeps its relative accuracy.
static const double PLATEAU = 0.25;

typedef struct {
    const bl_polynomial *polynomial;
    const blues_function_t *f;
    size_t piece;
    // On the current cell: u less `centre`, then the derivatives of u.
    double centre;
    bl_series jet[BL_MAX_ORDER + 1];
} evaluation;

static bool same_derivatives(const bl_monomial *a, const bl_monomial *b) {
    return memcmp(a->powers + 1, b->powers + 1, BL_MAX_ORDER * sizeof *a->powers) == 0;
}

// The coefficient of (u - centre)^power among the monomials with the derivatives of `first`.
static double centred_coefficient(const evaluation *e, const bl_monomial *first, int power) {
    bl_dd sum = bl_dd_of(0);
    for (const bl_monomial *m = first; m < e->polynomial->monomials + e->polynomial->count; m++) {
        if (m->powers[0] < power || !same_derivatives(m, first)) {
            continue;
        }
        bl_dd part = m->coefficient;
        for (int p = power + 1; p <= m->powers[0] && part.hi != 0; p++) {
            part = bl_dd_scale(part, e->centre);
            part = power > 0 ? bl_dd_div(bl_dd_scale(part, p), bl_dd_of(p - power)) : part;
        }
        sum = bl_dd_add(sum, part);
    }
    return sum.hi;
}

// The highest power of u among the monomials with the derivatives of number `index`, or -1 if an
// earlier one has them too.
static int family_degree(const bl_polynomial *polynomial, size_t index) {
    int degree = 0;
    for (size_t i = 0; i < polynomial->count; i++) {
        const bl_monomial *m = &polynomial->monomials[i];
        if (same_derivatives(m, &polynomial->monomials[index])) {
            if (i < index) {
                return -1;
            }
            degree = m->powers[0] > degree ? m->powers[0] : degree;
        }
    }
    return degree;
}

static bool add_family(const evaluation *e, const bl_monomial *first, int degree, bl_series *sum) {
    bl_series product;
    product.count = 1;
    product.c[0] = centred_coefficient(e, first, degree);
    for (int power = degree - 1; power >= 0; power--) {
        if (!bl_series_multiply(&product, &e->jet[0])) {
            return false;
        }
        product.c[0] += centred_coefficient(e, first, power);
    }
    for (int j = 1; j <= BL_MAX_ORDER; j++) {
        for (int power = 0; power < first->powers[j]; power++) {
            if (!bl_series_multiply(&product, &e->jet[j])) {
                return false;
            }
        }
    }
    bl_series_add(sum, 1, &product);
    return true;
}

static void load_jet(evaluation *e, bl_span cell) {
    bl_series *jet = e->jet;
    bl_piece_restrict(e->f, e->piece, cell, &jet[0]);
    for (int j = 1; j <= e->polynomial->order; j++) {
        bl_chebyshev_derivative(jet[j - 1].count, jet[j - 1].c, 2 / (cell.right - cell.left),
                                jet[j].c);
        jet[j].count = jet[j - 1].count > 1 ? jet[j - 1].count - 1 : 1;
    }
    const double variation = bl_chebyshev_bound(jet->count - 1, jet->c + 1);
    e->centre = variation <= PLATEAU * fabs(jet->c[0]) ? jet->c[0] : 0;
    jet->c[0] -= e->centre;
}

static bool cell_series(void *context, bl_span cell, bl_series *out) {
    evaluation *e = context;
    load_jet(e, cell);
    out->count = 1;
    out->c[0] = 0;
    for (size_t i = 0; i < e->polynomial->count; i++) {
        const int degree = family_degree(e->polynomial, i);
        if (degree >= 0 && !add_family(e, &e->polynomial->monomials[i], degree, out)) {
            return false;
        }
    }
    out->count = bl_chebyshev_trim(out->count, out->c);
    return out->count <= BL_USUAL_SERIES_LENGTH || e->polynomial->degree <= 1;
}

// What the errors of the derivatives do to the result, to first order, judged on the last cell.
static double inherited_error(const evaluation *e) {
    double sizes[BL_MAX_ORDER + 1] = {0};
    double shares[BL_MAX_ORDER + 1] = {0};
    for (int j = 0; j <= e->polynomial->order; j++) {
        const double noise = bl_series_noise(e->f, e->piece, j);
        sizes[j] = bl_chebyshev_bound(e->jet[j].count, e->jet[j].c) + noise;
        sizes[j] += j == 0 ? fabs(e->centre) : 0;
        shares[j] = noise > 0 ? noise / sizes[j] : 0;
    }
    double error = 0;
    for (size_t i = 0; i < e->polynomial->count; i++) {
        const bl_monomial *m = &e->polynomial->monomials[i];
        double size = fabs(m->coefficient.hi);
        double share = 0;
        for (int j = 0; j <= BL_MAX_ORDER; j++) {
            for (int power = 0; power < m->powers[j]; power++) {
                size *= sizes[j];
                share += shares[j];
            }
        }
        error += size * share;
    }
    return error;
}

void bl_polynomial_add_series(bl_builder *builder, const bl_polynomial *polynomial,
                              const blues_function_t *f, size_t piece) {
    if (builder->status != BLUES_OK) {
        return;
    }
    evaluation e;
    e.polynomial = polynomial;
    e.f = f;
    e.piece = piece;
    bl_builder_cover(builder, f->edges[piece + 1], cell_series, &e);
    builder->error = bl_greater(builder->error, inherited_error(&e));
}
