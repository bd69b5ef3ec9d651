// Weighted sums of two functions, cell by cell.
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
    bl_dd constant;
} operation;

static bool is_closed(const operand *x) {
    return x->f->pieces[x->piece].closed;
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
        const double floor = NEGLIGIBLE_ADDEND * size / fabs(x->weight.hi);
        if (!bl_piece_to_series(x->f, x->piece, cell, floor, &addend)) {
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

static blues_status_t sum_terms(const operation *op, bl_span cell, bl_terms *out) {
    for (const operand *x = op->operands; x < op->operands + op->count; x++) {
        const bl_terms terms = bl_piece_terms(x->f, x->piece);
        BL_TRY(bl_terms_append_scaled(out, terms.count, terms.items, x->weight));
    }
    BL_TRY(bl_terms_push(out, (bl_term){.coefficient = bl_cdd_of(op->constant)}));
    BL_TRY(bl_terms_collect(out, cell));
    bl_terms_drop_cancelled(out, cell);
    return BLUES_OK;
}

// Adds the cell that runs to the operands' next edge.
static void add_cell(bl_builder *builder, operation *op) {
    bl_span cell = {bl_builder_edge(builder), INFINITY};
    bool closed = true;
    for (operand *x = op->operands; x < op->operands + op->count; x++) {
        x->piece += x->f->edges[x->piece + 1] <= cell.left;
        cell.right = bl_lesser(cell.right, x->f->edges[x->piece + 1]);
        closed &= is_closed(x);
    }
    if (!closed) {
        bl_builder_cover(builder, cell.right, sum_series, op);
        return;
    }
    bl_scratch scratch;
    bl_terms *sum = bl_scratch_start(&scratch);
    bl_builder_note(builder, sum_terms(op, cell, sum));
    bl_builder_add_collected(builder, cell.right, sum);
    bl_terms_release(sum);
}

blues_status_t bl_function_combine(bl_dd f_weight, const blues_function_t *f, bl_dd g_weight,
                                   const blues_function_t *g, bl_dd constant,
                                   blues_function_t **out) {
    *out = NULL;
    operation op = {{{f, f_weight, 0}, {g, g_weight, 0}}, g != NULL ? 2 : 1, constant};
    g = g != NULL ? g : f;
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
    for (operand *x = op.operands; x < op.operands + op.count; x++) {
        x->piece = bl_function_find(x->f, domain.left);
        bl_builder_inherit(&builder, x->f, x->weight.hi);
    }
    while (bl_builder_can_step(&builder, domain.right)) {
        add_cell(&builder, &op);
    }
    return bl_builder_finish(&builder, 0, out);
}

blues_status_t bl_function_sum(size_t count, const bl_dd *weights,
                               blues_function_t *const *functions, bl_span domain,
                               blues_function_t **out) {
    blues_status_t status = bl_function_constant(bl_dd_of(0), domain.left, domain.right, out);
    for (size_t i = 0; i < count && status == BLUES_OK; i++) {
        blues_function_t *before = *out;
        if (weights[i].hi != 0) {
            status = bl_function_combine(bl_dd_of(1), before, weights[i], functions[i], bl_dd_of(0),
                                         out);
            blues_function_free(before);
        }
    }
    return status;
}
