// A polynomial of a function, multiplied out term by term on its closed pieces.
#include "function/algebra/polynomial.h"

enum {
    // Longer products are pruned before they are used again.
    PRUNED_LENGTH = 64,
    // No product is multiplied out if it has more pairs of terms than this.
    MOST_PAIRS = 1 << 20
};

// Products may cancel this much before double-doubles no longer give full doubles.
static const double MOST_CANCELLATION = 1e14;

typedef struct {
    const bl_polynomial *polynomial;
    bl_span span;

    const bl_terms *jet[BL_MAX_ORDER + 1];
    bl_scratch derivatives[BL_MAX_ORDER];
    bl_scratch products[2];
    bl_scratch sum;
} expansion;

static blues_status_t add_monomial(expansion *e, const bl_monomial *m) {
    const bl_terms *product = NULL;
    int spare = 0;
    for (int j = 0; j <= e->polynomial->order; j++) {
        for (int power = 0; power < m->powers[j]; power++) {
            if (product == NULL) {
                product = e->jet[j];
                continue;
            }
            if (product->count * e->jet[j]->count > MOST_PAIRS) {
                return BL_FAIL(BLUES_ERROR_LIMIT,
                               "a power of %d of the function has too many terms; restrict the "
                               "function to a finite interval",
                               e->polynomial->degree);
            }
            bl_terms *next = &e->products[spare].list;
            BL_TRY(bl_terms_multiply(product, e->jet[j], e->span, next));
            if (next->count > PRUNED_LENGTH) {
                bl_terms_prune(next, e->span, BL_TERM_NEGLIGIBLE);
            }
            product = next;
            spare = 1 - spare;
        }
    }
    if (product == NULL) {
        return bl_terms_push(&e->sum.list, (bl_term){.coefficient = bl_cdd_of(m->coefficient)});
    }
    return bl_terms_append_scaled(&e->sum.list, product->count, product->items, m->coefficient);
}

static blues_status_t multiply_out(expansion *e) {
    e->sum.list.count = 0;
    for (int j = 0; j < e->polynomial->order; j++) {
        BL_TRY(bl_terms_differentiate(e->jet[j], e->span, &e->derivatives[j].list));
    }
    for (size_t i = 0; i < e->polynomial->count; i++) {
        BL_TRY(add_monomial(e, &e->polynomial->monomials[i]));
    }
    return bl_terms_collect(&e->sum.list, e->span);
}

// Adds nothing, and leaves the builder usable, if the products fail.
static blues_status_t add_closed(bl_builder *builder, const bl_polynomial *polynomial,
                                 const blues_function_t *f, size_t piece) {
    const bl_terms terms = bl_piece_terms(f, piece);
    expansion e;
    e.polynomial = polynomial;
    e.span = bl_piece_span(f, piece);

    e.jet[0] = &terms;
    for (int j = 0; j < BL_MAX_ORDER; j++) {
        e.jet[j + 1] = bl_scratch_start(&e.derivatives[j]);
    }
    bl_terms *const lists[] = {bl_scratch_start(&e.sum), bl_scratch_start(&e.products[0]),
                               bl_scratch_start(&e.products[1])};
    const blues_status_t status = bl_polynomial_of_plain(polynomial, &terms, e.span, &e.sum.list)
                                      ? BLUES_OK
                                      : multiply_out(&e);
    if (status == BLUES_OK) {
        bl_terms_drop_cancelled(&e.sum.list, e.span);
        bl_builder_add_collected(builder, e.span.right, &e.sum.list);
    }
    for (int j = 0; j < BL_MAX_ORDER; j++) {
        bl_terms_release(&e.derivatives[j].list);
    }
    for (size_t i = 0; i < sizeof lists / sizeof(bl_terms *); i++) {
        bl_terms_release(lists[i]);
    }
    return status;
}

static bool would_cancel(const bl_polynomial *polynomial, const blues_function_t *f, size_t piece) {
    // The builder's own limit on cancellation keeps low powers safe.
    if (polynomial->degree <= BL_MAX_ORDER || f->pieces[piece].term_count <= 1) {
        return false;
    }
    const bl_terms terms = bl_piece_terms(f, piece);
    const bl_span span = bl_piece_span(f, piece);
    const double bound = bl_piece_bound(f, piece);
    const double state = fabs(bl_function_limit(f, 0, span.right == INFINITY ? BL_RIGHT : BL_LEFT));
    const double size = bl_terms_condition(&terms, span).size;
    const double ratio = bound / (bl_span_is_finite(span) ? size : bl_greater(size, state));
    return bound < INFINITY && pow(ratio, polynomial->degree) > MOST_CANCELLATION;
}

__attribute__((noinline)) static void add_by_way_of_series(bl_builder *builder,
                                                           const bl_polynomial *polynomial,
                                                           const blues_function_t *f,
                                                           size_t piece) {
    bl_builder table;
    bl_builder_tabulate(&table, f, piece);
    bl_builder_note(builder, table.status);
    const blues_function_t *g = &table.function;
    for (size_t i = 0; i < g->piece_count && builder->status == BLUES_OK; i++) {
        if (!g->pieces[i].closed) {
            bl_polynomial_add_series(builder, polynomial, g, i);
        } else {
            bl_builder_note(builder, add_closed(builder, polynomial, g, i));
        }
    }
    bl_builder_release(&table);
}

int bl_monomials_order(size_t count, const bl_monomial *monomials) {
    int order = 0;
    for (size_t m = 0; m < count; m++) {
        for (int j = order + 1; j <= BL_MAX_ORDER; j++) {
            order = monomials[m].powers[j] > 0 ? j : order;
        }
    }
    return order;
}

blues_status_t bl_function_polynomial(const blues_function_t *f, size_t count,
                                      const bl_monomial *monomials, blues_function_t **out) {
    bl_polynomial polynomial = {count, monomials, bl_monomials_order(count, monomials), 0};
    for (size_t i = 0; i < count; i++) {
        const int degree = bl_monomial_degree(&monomials[i]);
        polynomial.degree = degree > polynomial.degree ? degree : polynomial.degree;
    }
    bl_builder builder;
    bl_builder_start(&builder, f->edges[0]);
    bl_builder_inherit(&builder, f, 0);
    int *smooth_order = &builder.function.smoothness.order;
    *smooth_order = *smooth_order > polynomial.order ? *smooth_order - polynomial.order : 0;
    for (size_t i = 0; i < f->piece_count && builder.status == BLUES_OK; i++) {
        if (!f->pieces[i].closed) {
            bl_polynomial_add_series(&builder, &polynomial, f, i);
            continue;
        }
        // Series can hold what is too long for terms, or has coefficients that overflow.
        const blues_status_t status = would_cancel(&polynomial, f, i)
                                          ? BLUES_ERROR_PRECISION
                                          : add_closed(&builder, &polynomial, f, i);
        if (status == BLUES_ERROR_MEMORY) {
            bl_builder_note(&builder, status);
        } else if (status != BLUES_OK) {
            add_by_way_of_series(&builder, &polynomial, f, i);
        }
    }
    return bl_builder_finish(&builder, 0, out);
}

blues_status_t bl_function_derivative(const blues_function_t *f, blues_function_t **out) {
    const bl_monomial slope = {bl_dd_of(1), {0, 1}};
    return bl_function_polynomial(f, 1, &slope, out);
}
