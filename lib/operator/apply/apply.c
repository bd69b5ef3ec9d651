// An operator applied to a function: the density.
#include "operator/apply/apply.h"

#include "function/evaluate/evaluate.h"
#include "function/sample/sample.h"
#include "source/source.h"

#include <float.h>
#include <stdlib.h>

enum { BATCH = 64 };

// Rounding, in units of a size.
static const double NOISE = 16 * DBL_EPSILON;

typedef struct {
    const bl_application *task;
    bl_doubles edges;
} cells;

static blues_status_t sample_batch(const cells *c, size_t cell, double origin, size_t n,
                                   const double *offset, double *value, double *size) {
    const bl_application *task = c->task;
    const double *edges = c->edges.items + cell;
    const size_t piece = bl_function_find(task->u, edges[0]);
    double z[BATCH] = {0};
    double u[(BL_MAX_ORDER + 1) * BATCH];
    double rows[2 * BATCH];
    // Rounding must not put a point on the far side of a coefficient's jump.
    const double first = nextafter(edges[0], edges[1]);
    const double last = nextafter(edges[1], edges[0]);
    for (size_t i = 0; i < n; i++) {
        z[i] = fmax(fmin(origin + offset[i], last), first);
    }
    // An operator that depends on z sees it rounded, so u is read at the same place.
    origin = task->op->autonomous ? origin : 0;
    offset = task->op->autonomous ? offset : z;
    for (int j = 0; j <= task->op->order; j++) {
        bl_piece_eval(task->u, piece, j, origin, n, offset, u + (size_t)j * n);
    }
    BL_TRY(bl_program_run(&task->sized, n, z, u, rows));
    for (size_t i = 0; i < n; i++) {
        value[i] = rows[i];
        size[i] = isfinite(rows[n + i]) ? rows[n + i] : 0;
    }
    return BLUES_OK;
}

static blues_status_t sample_cell(void *context, size_t cell, double origin, size_t n,
                                  const double *offset, double *value, double *size) {
    for (size_t start = 0; start < n; start += BATCH) {
        BL_TRY(sample_batch(context, cell, origin, n - start < BATCH ? n - start : BATCH,
                            offset + start, value + start, size + start));
    }
    return BLUES_OK;
}

static blues_status_t sample_density(cells *c, blues_function_t **out) {
    const blues_operator_t *op = c->task->op;
    const blues_function_t *u = c->task->u;
    for (size_t i = 0; i <= u->piece_count; i++) {
        BL_TRY(bl_doubles_push(&c->edges, u->edges[i]));
    }
    BL_TRY(bl_operator_landmarks(op, u->edges[0], u->edges[u->piece_count], &c->edges));
    bl_doubles_sort_unique(&c->edges);
    const bl_sampling sampling = {.eval = sample_cell,
                                  .context = c,
                                  .cell_count = c->edges.count - 1,
                                  .edges = c->edges.items,
                                  .rounds_position = !op->autonomous,
                                  .subject = "the operator applied to the function",
                                  .not_finite_status = op->has_callback ? BLUES_ERROR_CALLBACK
                                                                        : BLUES_ERROR_NOT_FINITE};
    return bl_function_sample(&sampling, out);
}

// The size of the operator's terms where u has settled on `state`, out at z.
static blues_status_t size_at_end(const bl_application *task, double z, double state, double *out) {
    const blues_operator_t *op = task->op;
    const double u[BL_MAX_ORDER + 1] = {state};
    double rows[2] = {0};
    if (!op->is_polynomial) {
        BL_TRY(bl_program_run(&task->sized, 1, &z, u, rows));
    }
    for (size_t m = 0; m < op->monomial_count; m++) {
        const bl_monomial *term = &op->monomials[m];
        if (bl_monomials_order(1, term) == 0) {
            rows[1] += fabs(term->coefficient.hi * pow(state, term->powers[0]));
        }
    }
    *out = rows[1];
    return BLUES_OK;
}

static bool is_constant(const bl_term *term, const void *context) {
    (void)context;
    return bl_term_is_constant(term);
}

// An end state that solves the equation to rounding, as 1 does sin(pi u) = 0, solves it.
static blues_status_t settle_tail(const bl_application *task, bl_side side,
                                  blues_function_t **density) {
    const double constant = bl_end_constant(*density, side).hi;
    if (constant == 0) {
        return BLUES_OK;
    }
    const double edge = (*density)->edges[side == BL_LEFT ? 1 : (*density)->piece_count - 1];
    double size = 0;
    BL_TRY(size_at_end(task, isfinite(edge) ? edge : 0, bl_end_constant(task->u, side).hi, &size));
    const bool is_noise = isfinite(size) && fabs(constant) <= NOISE * size;
    return is_noise ? bl_function_drop_at_end(density, side, is_constant, NULL) : BLUES_OK;
}

static blues_status_t apply_density(const bl_application *task, blues_function_t **out) {
    if (task->op->is_polynomial) {
        BL_TRY(bl_function_polynomial(task->u, task->op->monomial_count, task->op->monomials, out));
    } else {
        cells c = {.task = task};
        const blues_status_t status = sample_density(&c, out);
        free(c.edges.items);
        BL_TRY(status);
    }
    BL_TRY(settle_tail(task, BL_LEFT, out));
    return settle_tail(task, BL_RIGHT, out);
}

static blues_status_t compile_sized(bl_application *task) {
    bl_graph graph;
    blues_status_t status = bl_graph_start(&graph);
    if (status == BLUES_OK) {
        const bl_id root = bl_graph_operator(&graph, task->op);
        status =
            graph.status != BLUES_OK
                ? graph.status
                : bl_program_compile_with_size(&graph, root, task->op->order, false, &task->sized);
    }
    bl_graph_release(&graph);
    return status;
}

static blues_status_t apply(bl_application *task, bl_point *points, blues_function_t **density,
                            blues_source_t **out) {
    if (!task->op->is_polynomial) {
        BL_TRY(compile_sized(task));
    }
    size_t count = 0;
    BL_TRY(bl_apply_points(task, &count, points));
    BL_TRY(apply_density(task, density));
    return bl_source_create(*density, count, points, out);
}

blues_status_t blues_operator_apply(const blues_operator_t *op, const blues_function_t *u,
                                    blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(op);
    BL_REQUIRE(u);
    bl_point *points = bl_allocate(u->piece_count, sizeof *points);
    if (points == NULL) {
        return bl_out_of_memory();
    }
    bl_application task = {.op = op, .u = u};
    blues_function_t *density = NULL;
    const blues_status_t status = apply(&task, points, &density, out);
    blues_function_free(density);
    free(task.sized.instructions);
    free(points);
    return status;
}
