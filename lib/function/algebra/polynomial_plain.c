// The common case of a polynomial of a closed piece, at a fraction of the general cost: a short sum
// of real exponentials, with no powers, on an infinite piece.
#include "function/algebra/polynomial.h"

enum { MOST_PLAIN_TERMS = 12 };

typedef struct {
    bl_dd coefficient;
    bl_dd rate;
    // The sum of the magnitudes of what made up the coefficient.
    double gross;
} plain_term;

typedef struct {
    int count;
    plain_term terms[MOST_PLAIN_TERMS];
} plain_sum;

// Keeps the rates ascending. False if the sum is full, or two rates are close but not the same.
static inline bool add(plain_sum *sum, bl_dd coefficient, bl_dd rate, double gross) {
    const double closeness = BL_DATA_ROUNDING * fabs(rate.hi);
    int place = 0;
    while (place < sum->count && sum->terms[place].rate.hi < rate.hi - closeness) {
        place++;
    }
    plain_term *term = &sum->terms[place];
    if (place < sum->count && term->rate.hi <= rate.hi + closeness) {
        term->coefficient = bl_dd_add(term->coefficient, coefficient);
        term->gross += gross;
        return fabs((term->rate.hi - rate.hi) + (term->rate.lo - rate.lo)) <=
               BL_TERM_ROUNDING * fabs(rate.hi);
    }
    if (sum->count == MOST_PLAIN_TERMS) {
        return false;
    }
    plain_term carried = {coefficient, rate, gross};
    for (const plain_term *end = &sum->terms[sum->count++]; term < end; term++) {
        const plain_term displaced = *term;
        *term = carried;
        carried = displaced;
    }
    *term = carried;
    return true;
}

static bool add_product(plain_sum *sum, const plain_sum *a, const plain_sum *b) {
    for (const plain_term *x = a->terms; x < a->terms + a->count; x++) {
        for (const plain_term *y = b->terms; y < b->terms + b->count; y++) {
            if (!add(sum, bl_dd_mul(x->coefficient, y->coefficient), bl_dd_add(x->rate, y->rate),
                     x->gross * y->gross)) {
                return false;
            }
        }
    }
    return true;
}

// The last factor is multiplied straight into the sum.
static bool add_monomial(plain_sum *sum, const bl_monomial *m, const plain_sum *jet, int order) {
    plain_sum products[2];
    plain_sum *product = &products[0];
    product->count = 1;
    product->terms[0] = (plain_term){m->coefficient, {0, 0}, fabs(m->coefficient.hi)};
    const plain_sum *waiting = NULL;
    for (int j = 0; j <= order; j++) {
        for (int power = 0; power < m->powers[j]; power++) {
            if (waiting != NULL) {
                plain_sum *next = product == &products[0] ? &products[1] : &products[0];
                next->count = 0;
                if (!add_product(next, product, waiting)) {
                    return false;
                }
                product = next;
            }
            waiting = &jet[j];
        }
    }
    return waiting != NULL ? add_product(sum, product, waiting)
                           : add(sum, m->coefficient, bl_dd_of(0), fabs(m->coefficient.hi));
}

// Also finds the largest noise of a term. Growing terms are refused, as their rates could cancel.
static bool load_jet(const bl_terms *terms, bl_span span, int order, plain_sum *jet,
                     double *noise) {
    jet->count = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (term->power != 0 || !bl_cdd_is_real(term->rate) || bl_term_decay(term, span) < 0) {
            return false;
        }
        jet->terms[jet->count++] =
            (plain_term){term->coefficient.re, term->rate.re, fabs(term->coefficient.re.hi)};
        *noise = bl_greater(*noise, term->noise);
    }
    for (int j = 0; j < order; j++) {
        plain_sum *next = &jet[j + 1];
        next->count = 0;
        for (const plain_term *x = jet[j].terms; x < jet[j].terms + jet[j].count; x++) {
            if (x->rate.hi != 0) {
                const bl_dd slope = bl_dd_mul(x->coefficient, x->rate);
                next->terms[next->count++] = (plain_term){slope, x->rate, fabs(slope.hi)};
            }
        }
    }
    return true;
}

bool bl_polynomial_of_plain(const bl_polynomial *polynomial, const bl_terms *terms, bl_span span,
                            bl_terms *out) {
    plain_sum jet[BL_MAX_ORDER + 1];
    double noise = 0;
    if (terms->count > MOST_PLAIN_TERMS || bl_span_is_finite(span) ||
        !load_jet(terms, span, polynomial->order, jet, &noise)) {
        return false;
    }
    plain_sum sum;
    sum.count = 0;
    for (size_t i = 0; i < polynomial->count; i++) {
        if (!add_monomial(&sum, &polynomial->monomials[i], jet, polynomial->order)) {
            return false;
        }
    }
    noise = (polynomial->degree + 1) * (noise + 2 * BL_TERM_ROUNDING);
    out->count = 0;
    for (const plain_term *x = sum.terms; x < sum.terms + sum.count; x++) {
        const double net = fabs(x->coefficient.hi);
        if (!isfinite(x->gross) || out->count == out->capacity) {
            return false;
        }
        if (net > noise * x->gross) {
            out->items[out->count++] = (bl_term){.coefficient = bl_cdd_of(x->coefficient),
                                                 .rate = bl_cdd_of(x->rate),
                                                 .anchor = bl_span_anchor(span, 0, 0),
                                                 .cancelled = bl_cancels(net, x->gross),
                                                 .noise = noise * x->gross / net};
        }
    }
    return true;
}
