// The tail in closed form: the solution of kept(d) v = response that continues the mesh's.
#include "solver/ends/end.h"

#include <complex.h>

// Adds a term's value and derivatives at z to jet[0..order], and returns a bound on its value.
static double add_term_jet(const bl_term *term, double z, int order, double *jet) {
    const double x = z - term->anchor;
    if (term->power == 0 && bl_cdd_is_real(term->rate)) {
        const double value = term->coefficient.re.hi * exp(term->rate.re.hi * x);
        double derivative = value;
        for (int j = 0; j <= order; j++) {
            jet[j] += derivative;
            derivative *= term->rate.re.hi;
        }
        return fabs(value);
    }
    const double complex rate = term->rate.re.hi + term->rate.im.hi * I;
    double complex factor =
        (term->coefficient.re.hi + term->coefficient.im.hi * I) * exp(creal(rate) * x);
    factor = bl_cdd_is_real(term->rate) ? factor : factor * cexp(cimag(rate) * x * I);
    // The derivatives of x^power, to which d/dx + rate is then applied once for each order.
    double complex powers[BL_MAX_ORDER + 1] = {1};
    for (int i = 0; i < term->power; i++) {
        for (int j = order; j >= 0; j--) {
            powers[j] = x * powers[j] + (j > 0 ? j * powers[j - 1] : 0);
        }
    }
    const double bound = (fabs(creal(factor)) + fabs(cimag(factor))) * fabs(creal(powers[0]));
    for (int j = 0; j <= order; j++) {
        jet[j] += creal(factor) * creal(powers[0]) - cimag(factor) * cimag(powers[0]);
        for (int i = 0; i + j < order; i++) {
            powers[i] = powers[i + 1] + rate * powers[i];
        }
    }
    return bound;
}

void bl_tail_jet(const bl_terms *terms, double z, int order, double *jet) {
    const double harmless_loss = 8;
    double gross = 0;
    for (int j = 0; j <= BL_MAX_ORDER; j++) {
        jet[j] = 0;
    }
    for (size_t i = 0; i < terms->count; i++) {
        gross += add_term_jet(&terms->items[i], z, order, jet);
    }
    if (terms->count > 1 && !(gross <= harmless_loss * fabs(jet[0]))) {
        bl_dd exact[BL_MAX_ORDER + 1];
        bl_terms_jet(terms->count, terms->items, z, order, exact);
        for (int j = 0; j <= order; j++) {
            jet[j] = exact[j].hi;
        }
    }
}

blues_status_t bl_tail_reset(bl_end *end) {
    bl_tail *tail = &end->tail;
    tail->correctable = INFINITY;
    end->response.count = 0;
    return tail->source.count > 0 ? bl_terms_respond(&tail->modes->excluded, tail->source.count,
                                                     tail->source.items, &end->response)
                                  : BLUES_OK;
}

blues_status_t bl_tail_continue(bl_end *end, const double *states) {
    bl_tail *tail = &end->tail;
    const int order = end->both->task.shape->highest_order;
    bl_dd jet[BL_MAX_ORDER] = {{0}};
    for (int j = 0; j < order; j++) {
        tail->is_current = tail->is_current && tail->continued[j] == states[j];
        tail->continued[j] = states[j];
        jet[j] = bl_dd_of(states[j]);
    }
    if (tail->is_current) {
        return BLUES_OK;
    }
    jet[0] = bl_dd_add(jet[0], bl_dd_two_sum(end->both->frame.bases[0], -tail->state));
    bl_terms *terms = &end->terms;
    terms->count = 0;
    BL_TRY(bl_terms_solve(&tail->modes->kept, end->response.count, end->response.items, end->cut,
                          bl_outwards(end->side) * INFINITY, jet, terms));
    size_t kept = 0;
    tail->drift = 0;
    for (size_t i = 0; i < terms->count; i++) {
        const bl_term *term = &terms->items[i];
        if (term->rate.re.hi == 0 && bl_cdd_is_real(term->rate)) {
            tail->drift += term->coefficient.re.hi;
        } else {
            terms->items[kept++] = *term;
        }
    }
    terms->count = kept;
    tail->is_current = true;
    return BLUES_OK;
}

blues_status_t bl_tail_append(bl_end *end, const double *states, int component,
                              bl_builder *builder) {
    bl_terms *terms = &end->terms;
    (void)component;
    BL_TRY(bl_tail_continue(end, states));
    const size_t count = terms->count;
    if (end->tail.state != 0) {
        BL_TRY(bl_terms_push(terms, (bl_term){.coefficient = bl_cdd_of(bl_dd_of(end->tail.state)),
                                              .anchor = end->cut}));
    }
    bl_builder_add_terms(builder, end->side == BL_LEFT ? end->cut : INFINITY, terms->count,
                         terms->items);
    terms->count = count;
    return BLUES_OK;
}
