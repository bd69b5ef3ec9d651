// Adaptive Gauss quadrature of an expression, between its features and out along its tails.
#include "model/bind/measure.h"

#include "core/gauss.h"
#include "operator/features/features.h"
#include "operator/graph/program.h"

#include <float.h>
#include <stdlib.h>

enum { POINTS = 16, MAX_DEPTH = 400, SPARE_PANELS = 200000, PANELS_PER_CELL = 16 };

// Shares of the integral of the magnitude.
static const double NEGLIGIBLE = 1e-15;
static const double WITHIN_TOLERANCE = 1e-10;
static const double MOST_UNRESOLVED = 1e-7;
// A limit below this share of the integrand's peak is the error of an end state.
static const double SMALL_LIMIT = 1e-8;

typedef struct {
    double value;
    double gross;
    double noise;
} panel;

typedef struct {
    // The integrand, and the size of its rounding.
    bl_program program;
    bl_gauss_rule rule;
    size_t panels_left;
    // Taken off the integrand.
    double offset;
    double peak;
    double gross;
    double unresolved;
    bl_dd sum;
} quadrature;

static panel apply_rule(quadrature *q, double a, double b) {
    double z[BL_MAX_GAUSS_POINTS] = {0};
    double rows[2 * BL_MAX_GAUSS_POINTS];
    const size_t n = q->rule.n;
    for (size_t i = 0; i < n; i++) {
        z[i] = a + (b - a) * q->rule.nodes[i];
    }
    // Only a callback could fail.
    (void)bl_program_run(&q->program, n, z, z, rows);
    panel p = {0};
    for (size_t i = 0; i < n; i++) {
        const double weight = fabs(b - a) * q->rule.weights[i];
        p.value += weight * (rows[i] - q->offset);
        p.gross += weight * fabs(rows[i] - q->offset);
        p.noise += isfinite(rows[n + i]) ? 16 * DBL_EPSILON * weight * rows[n + i] : 0;
        q->peak = fmax(q->peak, fabs(rows[i]));
    }
    q->panels_left -= q->panels_left > 0;
    return p;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than MAX_DEPTH
static void refine(quadrature *q, double a, double b, panel whole, int depth) {
    const double middle = a + (b - a) / 2;
    const panel halves[] = {apply_rule(q, a, middle), apply_rule(q, middle, b)};
    const double value = halves[0].value + halves[1].value;
    const double error = fabs(value - whole.value);
    const bool is_resolved = !(error > NEGLIGIBLE * fmax(q->gross, 8 * whole.gross) + whole.noise);
    if (is_resolved || depth == MAX_DEPTH || q->panels_left == 0 ||
        fabs(b - a) < 4096 * DBL_EPSILON * fabs(a)) {
        q->sum = bl_dd_add(q->sum, bl_dd_of(value));
        q->unresolved += is_resolved ? 0 : error;
    } else {
        refine(q, a, middle, halves[0], depth + 1);
        refine(q, middle, b, halves[1], depth + 1);
    }
}

// Panels of doubling width, which end once they add nothing, or only the error of an end state.
static bool add_tail(quadrature *q, double start, double width) {
    double limit[2];
    const double end = copysign(INFINITY, width);
    (void)bl_program_run(&q->program, 1, &end, &end, limit);
    q->offset = fabs(limit[0]) <= SMALL_LIMIT * q->peak ? limit[0] : 0;
    double previous = INFINITY;
    while (isfinite(start + width) && !isnan(q->sum.hi)) {
        const panel p = apply_rule(q, start, start + width);
        if (previous <= WITHIN_TOLERANCE * q->gross && p.gross > previous) {
            return true;
        }
        q->gross += p.gross;
        refine(q, start, start + width, p, 0);
        if (p.gross <= NEGLIGIBLE * q->gross + fmin(p.noise, MOST_UNRESOLVED * q->gross)) {
            return true;
        }
        previous = p.gross;
        start += width;
        width *= 2;
    }
    return false;
}

static bool add_cells(quadrature *q, const bl_doubles *edges, const double *span) {
    const double *z = edges->items;
    const size_t cells = edges->count - 1;
    q->panels_left = SPARE_PANELS + PANELS_PER_CELL * cells;
    for (size_t i = 0; i < cells; i++) {
        q->gross += apply_rule(q, z[i], z[i + 1]).gross;
    }
    for (size_t i = 0; i < cells; i++) {
        refine(q, z[i], z[i + 1], apply_rule(q, z[i], z[i + 1]), 0);
    }
    const double width = cells > 0 ? (z[cells] - z[0]) / 8 : fmax(1, fabs(z[0]));
    return (isfinite(span[BL_LEFT]) || add_tail(q, z[0], -width)) &&
           (isfinite(span[BL_RIGHT]) || add_tail(q, z[cells], width)) && isfinite(q->sum.hi) &&
           q->unresolved <= MOST_UNRESOLVED * q->gross;
}

static blues_status_t find_edges(const bl_watches *watches, const double *span, bl_doubles *edges) {
    BL_TRY(isfinite(span[BL_LEFT]) ? bl_doubles_push(edges, span[BL_LEFT]) : BLUES_OK);
    BL_TRY(bl_features_append(watches, span[BL_LEFT], span[BL_RIGHT], edges));
    BL_TRY(isfinite(span[BL_RIGHT]) ? bl_doubles_push(edges, span[BL_RIGHT]) : BLUES_OK);
    return edges->count == 0 ? bl_doubles_push(edges, 0) : BLUES_OK;
}

blues_status_t bl_integrate(bl_graph *graph, bl_id root, const double span[2], double *out) {
    if (graph->nodes[root].uses & BL_USES_DELTA) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "this integrates a point mass; write its share as a value at its point");
    }
    quadrature q = {.rule = bl_gauss(POINTS)};
    bl_watches watches = {0};
    bl_doubles edges = {0};
    blues_status_t status = bl_watches_collect(graph, root, &watches);
    status = status == BLUES_OK ? find_edges(&watches, span, &edges) : status;
    status = status == BLUES_OK ? bl_add_switches(graph, root, &edges) : status;
    if (status == BLUES_OK) {
        status = bl_program_compile_with_size(graph, root, 0, false, &q.program);
    }
    if (status == BLUES_OK && !add_cells(&q, &edges, span)) {
        status = BL_FAIL(BLUES_ERROR_NOT_FINITE,
                         "an integral over [%g, %g] diverges, or its integrand is undefined; take "
                         "off the end state, or check for a pole",
                         span[BL_LEFT], span[BL_RIGHT]);
    }
    *out = q.sum.hi;
    bl_watches_release(&watches);
    free(edges.items);
    free(q.program.instructions);
    return status;
}
