// Sums and products of two functions, cell by cell.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"
#include "function/series/chebyshev.h"

// A closed operand is left out of a cell where it is this small beside the series that it joins.
static const double NEGLIGIBLE_ADDEND = 0x1p-70;

typedef struct {
    const blues_function_t *f;
    bl_dd weight;
    size_t piece;
} operand;

typedef struct {
    operand operands[2];
    int count;
    bool is_product;
    bl_dd constant;
} operation;

static bool is_closed(const operand *x) {
    return x->f->pieces[x->piece].closed;
}

static bool series_of(const operand *x, bl_span cell, double floor, bl_series *out) {
    if (!is_closed(x)) {
        bl_piece_restrict(x->f, x->piece, cell, out);
        return true;
    }
    const bl_terms terms = bl_piece_terms(x->f, x->piece);
    return bl_terms_to_series(&terms, cell, floor, out);
}

static bool product_series(void *context, bl_span cell, bl_series *out) {
    const operation *op = context;
    bl_series factor;
    return series_of(&op->operands[0], cell, 0, out) &&
           series_of(&op->operands[1], cell, 0, &factor) && bl_series_multiply(out, &factor) &&
           out->count <= BL_USUAL_SERIES_LENGTH;
}

static bool sum_series(void *context, bl_span cell, bl_series *out) {
    const operation *op = context;
    const int first = is_closed(&op->operands[0]) ? 1 : 0;
    bl_dd mean = op->constant;
    double size = 0;
    out->count = 0;
    for (int i = 0; i < op->count; i++) {
        const operand *x = &op->operands[i == 0 ? first : 1 - first];
        bl_series addend;
        if (x->weight.hi == 0) {
            continue;
        }
        if (!series_of(x, cell, NEGLIGIBLE_ADDEND * size / fabs(x->weight.hi), &addend)) {
            return false;
        }
        bl_series_add(out, x->weight.hi, &addend);
        mean = bl_dd_add(mean, bl_dd_scale(x->weight, addend.c[0]));
        size = bl_chebyshev_bound(out->count, out->c);
    }
    out->c[0] = mean.hi;
    out->count = out->count > 0 ? bl_chebyshev_trim(out->count, out->c) : 1;
    return true;
}

static blues_status_t append_operand(const operand *x, bl_terms *out) {
    const bl_terms terms = bl_piece_terms(x->f, x->piece);
    return bl_terms_append_scaled(out, terms.count, terms.items, x->weight);
}

static blues_status_t sum_terms(const operation *op, bl_span cell, bl_terms *out) {
    for (int i = 0; i < op->count; i++) {
        BL_TRY(append_operand(&op->operands[i], out));
    }
    BL_TRY(bl_terms_push(out, (bl_term){.coefficient = bl_cdd_of(op->constant)}));
    BL_TRY(bl_terms_collect(out, cell));
    bl_terms_drop_cancelled(out, cell);
    return BLUES_OK;
}

static blues_status_t product_terms(const operation *op, bl_span cell, bl_terms *const *factors,
                                    bl_terms *out) {
    for (int i = 0; i < 2; i++) {
        BL_TRY(append_operand(&op->operands[i], factors[i]));
        BL_TRY(bl_terms_collect(factors[i], cell));
    }
    return bl_terms_multiply(factors[0], factors[1], cell, out);
}

static blues_status_t add_closed_cell(bl_builder *builder, const operation *op, bl_span cell) {
    bl_scratch scratch[3];
    bl_terms *const factors[] = {bl_scratch_start(&scratch[0]), bl_scratch_start(&scratch[1])};
    bl_terms *result = bl_scratch_start(&scratch[2]);
    const blues_status_t status =
        op->is_product ? product_terms(op, cell, factors, result) : sum_terms(op, cell, result);
    if (status == BLUES_OK) {
        bl_builder_add_collected(builder, cell.right, result);
    }
    bl_terms_release(factors[0]);
    bl_terms_release(factors[1]);
    bl_terms_release(result);
    return status;
}

// Adds the cell that runs to the operands' next edge. If their terms fail, the builder is
// unchanged.
static blues_status_t add_cell(bl_builder *builder, operation *op) {
    bl_span cell = {bl_builder_edge(builder), INFINITY};
    bool closed = true;
    bool has_zero = false;
    for (int i = 0; i < op->count; i++) {
        operand *x = &op->operands[i];
        x->piece += x->f->edges[x->piece + 1] <= cell.left;
        cell.right = bl_lesser(cell.right, x->f->edges[x->piece + 1]);
        closed &= is_closed(x);
        has_zero |= is_closed(x) && x->f->pieces[x->piece].term_count == 0;
    }
    if (op->is_product && has_zero) {
        bl_builder_add_terms(builder, cell.right, 0, NULL);
    } else if (closed) {
        return add_closed_cell(builder, op, cell);
    } else {
        bl_builder_cover(builder, cell.right, op->is_product ? product_series : sum_series, op);
    }
    return BLUES_OK;
}

// For a product whose coefficients leave the range of doubles, though its values may not.
__attribute__((noinline)) static void add_tabulated_cell(bl_builder *builder, const operation *op) {
    const operand *x = op->operands;
    const double right = bl_lesser(x[0].f->edges[x[0].piece + 1], x[1].f->edges[x[1].piece + 1]);
    bl_builder tables[2];
    operation product = *op;
    for (int i = 0; i < 2; i++) {
        bl_builder_start(&tables[i], bl_builder_edge(builder));
        bl_builder_tabulate_piece(&tables[i], right, x[i].f, x[i].piece);
        bl_builder_note(builder, tables[i].status);
        product.operands[i] = (operand){&tables[i].function, x[i].weight, 0};
    }
    while (bl_builder_can_step(builder, right)) {
        bl_builder_note(builder, add_cell(builder, &product));
    }
    bl_builder_release(&tables[0]);
    bl_builder_release(&tables[1]);
}

static blues_status_t apply(operation *op, blues_function_t **out) {
    *out = NULL;
    const blues_function_t *f = op->operands[0].f;
    const blues_function_t *g = op->operands[op->count - 1].f;
    const bl_span domain = {bl_greater(f->edges[0], g->edges[0]),
                            bl_lesser(f->edges[f->piece_count], g->edges[g->piece_count])};
    if (domain.left >= domain.right) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the domains [%g, %g] and [%g, %g] share no interval; give functions whose "
                       "domains overlap",
                       f->edges[0], f->edges[f->piece_count], g->edges[0],
                       g->edges[g->piece_count]);
    }
    bl_builder builder;
    bl_builder_start(&builder, domain.left);
    for (int i = 0; i < op->count; i++) {
        operand *x = &op->operands[i];
        x->piece = bl_function_find(x->f, domain.left);
        bl_builder_inherit(&builder, x->f,
                           op->is_product ? op->operands[1 - i].f->size : x->weight.hi);
    }
    while (bl_builder_can_step(&builder, domain.right)) {
        const blues_status_t status = add_cell(&builder, op);
        if (status == BLUES_ERROR_NOT_FINITE && op->is_product) {
            add_tabulated_cell(&builder, op);
        } else {
            bl_builder_note(&builder, status);
        }
    }
    return bl_builder_finish(&builder, 0, out);
}

blues_status_t bl_function_combine(bl_dd f_weight, const blues_function_t *f, bl_dd g_weight,
                                   const blues_function_t *g, bl_dd constant,
                                   blues_function_t **out) {
    operation sum = {.operands = {{f, f_weight, 0}, {g, g_weight, 0}},
                     .count = g != NULL ? 2 : 1,
                     .constant = constant};
    return apply(&sum, out);
}

blues_status_t bl_function_multiply(const blues_function_t *f, const blues_function_t *g,
                                    blues_function_t **out) {
    operation product = {
        .operands = {{f, bl_dd_of(1), 0}, {g, bl_dd_of(1), 0}}, .count = 2, .is_product = true};
    return apply(&product, out);
}
