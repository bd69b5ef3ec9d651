// Functions and sources from an expression: in closed form if there is one, and otherwise sampled.
#include "operator/text/function.h"

#include "function/sample/sample.h"
#include "operator/features/features.h"
#include "operator/graph/program.h"
#include "operator/text/closed.h"
#include "operator/text/polish.h"
#include "operator/text/slivers.h"
#include "source/source.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_WORK = 500000000, CHUNK = 64 };

static const double MAX_ERROR = 1e-4;
static const double MAX_ROUGH_ERROR = 1e-12;
static const double MAX_LOST_MASS = 1e-11;

typedef struct {
    const char *subject;
    double a;
    double b;
    bl_graph *graph;
    bl_id root;
    // Whether plain doubles will do for the samples.
    bool is_rough;
    bl_watches watches;
    bl_features features;
    bl_doubles edges;
    // The value and the size of its rounding error.
    bl_program program;
    size_t work;
} reading;

typedef struct {
    double value;
    double size;
} sized_value;

static sized_value eval_at(const reading *r, double origin, double offset) {
    double rows[2];
    bl_program_run_wide(&r->program, bl_dd_two_sum(origin, offset), NULL, 1, rows);
    return (sized_value){rows[0], isfinite(rows[1]) ? rows[1] : 0};
}

static blues_status_t eval_roughly(const reading *r, double origin, size_t n, const double *offset,
                                   double *value, double *size) {
    for (size_t done = 0; done < n; done += CHUNK) {
        const size_t count = n - done < CHUNK ? n - done : CHUNK;
        double z[CHUNK];
        double rows[2 * CHUNK];
        for (size_t i = 0; i < count; i++) {
            z[i] = origin + offset[done + i];
        }
        BL_TRY(bl_program_run(&r->program, count, z, z, rows));
        for (size_t i = 0; i < count; i++) {
            value[done + i] = rows[i];
            size[done + i] = isfinite(rows[count + i]) ? rows[count + i] : 0;
        }
    }
    return BLUES_OK;
}

static blues_status_t sample_text(void *context, size_t cell, double origin, size_t n,
                                  const double *offset, double *value, double *size) {
    (void)cell;
    reading *r = context;
    r->work += n * bl_program_wide_cost(&r->program);
    if (r->work > MAX_WORK) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "%s is still not resolved near z = %g after %d operations; simplify it, or "
                       "give it as a vtable or as samples",
                       r->subject, origin, MAX_WORK);
    }
    if (r->is_rough) {
        return eval_roughly(r, origin, n, offset, value, size);
    }
    for (size_t i = 0; i < n; i++) {
        const sized_value at = eval_at(r, origin, offset[i]);
        value[i] = at.value;
        size[i] = at.size;
    }
    return BLUES_OK;
}

static blues_status_t set_edges(reading *r, const bl_doubles *inner) {
    r->edges.count = 0;
    BL_TRY(bl_doubles_push(&r->edges, r->a));
    for (size_t i = 0; i < inner->count; i++) {
        BL_TRY(bl_doubles_push(&r->edges, inner->items[i]));
    }
    return bl_doubles_push(&r->edges, r->b);
}

// Whether the function keeps growing, at least like a logarithm, as `gap` closes on z.
static bool is_unbounded(const reading *r, double z, double gap) {
    const double nearest = fmax(1e-40 * fabs(gap), 16 * DBL_EPSILON * fabs(z));
    const double factor = fmin(1e4, sqrt(0.25 * fabs(gap) / nearest));
    if (!(factor > 4)) {
        return false;
    }
    sized_value at[3];
    for (int i = 0; i < 3; i++) {
        at[i] = eval_at(r, z, copysign(nearest * pow(factor, 2 - i), gap));
    }
    const double first_rise = fabs(at[1].value) - fabs(at[0].value);
    const double second_rise = fabs(at[2].value) - fabs(at[1].value);
    return first_rise > 1e-6 * fabs(at[1].value) && second_rise > 0.99 * first_rise &&
           second_rise > 4 * DBL_EPSILON * at[2].size;
}

static blues_status_t refuse_poles(const reading *r) {
    const bl_doubles *breaks = &r->features.breaks;
    const double *edges = r->edges.items;
    size_t next_break = 0;
    for (size_t i = 0; i < r->edges.count; i++) {
        while (next_break < breaks->count && breaks->items[next_break] < edges[i]) {
            next_break++;
        }
        const bool is_break = next_break < breaks->count && breaks->items[next_break] == edges[i];
        const bool is_first = i == 0;
        const bool is_last = i + 1 == r->edges.count;

        if (!isfinite(edges[i]) || !(is_break || is_first || is_last)) {
            continue;
        }
        const double reach = 1 + fabs(edges[i]);
        if ((!is_first && is_unbounded(r, edges[i], fmax(edges[i - 1] - edges[i], -reach))) ||
            (!is_last && is_unbounded(r, edges[i], fmin(edges[i + 1] - edges[i], reach)))) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "%s has a pole, or is otherwise unbounded, at z = %.15g; round it off, "
                           "as in 1/sqrt(z^2 + eps^2)",
                           r->subject, edges[i]);
        }
    }
    return BLUES_OK;
}

static blues_status_t refuse_noise(const reading *r, blues_function_t **f) {
    const double error = (*f)->error;
    if (error <= (r->is_rough ? MAX_ROUGH_ERROR : MAX_ERROR)) {
        return BLUES_OK;
    }
    blues_function_free(*f);
    *f = NULL;
    return BL_FAIL(BLUES_ERROR_LIMIT,
                   "%s cannot be resolved: rounding in its formula leaves an error of %.1g; "
                   "rewrite it so that large terms do not cancel",
                   r->subject, error);
}

// How many edges next to an infinite end lie beyond every feature, on a tail that dies out among
// them. They would only cut it into more pieces, and every mesh with it: an infinite cell is
// scanned at every scale anyway.
static size_t count_idle_edges(const reading *r, bl_side side) {
    const bl_doubles *breaks = &r->features.breaks;
    const ptrdiff_t inwards = side == BL_LEFT ? 1 : -1;
    const double *z = r->edges.items + (side == BL_LEFT ? 0 : r->edges.count - 1);
    const double sign = (double)-inwards;
    double last = sign * (side == BL_LEFT ? r->features.centres.left : r->features.centres.right);
    if (breaks->count > 0) {
        last = fmax(last, sign * breaks->items[side == BL_LEFT ? 0 : breaks->count - 1]);
    }
    ptrdiff_t count = 0;
    while (isinf(*z) && (size_t)count + 2 < r->edges.count &&
           sign * z[(count + 2) * inwards] >= last) {
        count++;
    }
    const bool dies_out =
        count > 1 && fabs(eval_at(r, z[inwards], 0).value) <
                         DBL_EPSILON * fabs(eval_at(r, z[count * inwards], 0).value);
    return dies_out ? (size_t)count : 0;
}

static void drop_idle_edges(reading *r) {
    bl_doubles *edges = &r->edges;
    edges->count -= count_idle_edges(r, BL_RIGHT);
    edges->items[edges->count - 1] = r->b;
    const size_t idle = count_idle_edges(r, BL_LEFT);
    edges->count -= idle;
    memmove(edges->items + 1, edges->items + 1 + idle, (edges->count - 1) * sizeof *edges->items);
}

static blues_status_t sample(reading *r, blues_function_t **out) {
    BL_TRY(set_edges(r, &r->features.points));
    BL_TRY(bl_program_compile_with_size(r->graph, r->root, 0, !r->is_rough, &r->program));
    BL_TRY(refuse_poles(r));
    drop_idle_edges(r);
    const bl_sampling sampling = {.eval = sample_text,
                                  .context = r,
                                  .cell_count = r->edges.count - 1,
                                  .edges = r->edges.items,
                                  .rounds_position = r->is_rough,
                                  .subject = r->subject,
                                  .not_finite_status = BLUES_ERROR_NOT_FINITE};
    BL_TRY(bl_function_sample(&sampling, out));
    return refuse_noise(r, out);
}

static blues_status_t convert(reading *r, blues_function_t **out) {
    BL_TRY(bl_watches_collect(r->graph, r->root, &r->watches));
    BL_TRY(bl_features_find(&r->watches, r->a, r->b, &r->features));
    if (r->features.too_narrow) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "%s has a feature at z = %.15g that is too narrow for doubles there; widen "
                       "it, move it nearer to 0, or use a step or a point source",
                       r->subject, r->features.narrow_place);
    }
    BL_TRY(bl_polish_jumps(r->graph, r->root, r->a, r->b, &r->features));
    if (!r->features.cut_short) {
        BL_TRY(set_edges(r, &r->features.breaks));
        BL_TRY(bl_closed_form(r->graph, r->root, &r->edges, out));
    }
    return *out != NULL ? BLUES_OK : sample(r, out);
}

// A slow tail that sinks into the rounding of its formula takes an unknown mass with it.
static blues_status_t refuse_lost_tails(const reading *r, const blues_function_t *f) {
    const size_t n = f->piece_count;
    if (r->program.count == 0 || n < 3) {
        return BLUES_OK;
    }
    double gross = 0;
    BL_TRY(bl_density_gross_mass(f, &gross));
    const double cuts[] = {f->edges[1], f->edges[n - 1]};
    const double widths[] = {f->edges[1] - f->edges[2], f->edges[n - 1] - f->edges[n - 2]};
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        const double noise = DBL_EPSILON * eval_at(r, cuts[side], widths[side]).size;
        if (noise * fabs(widths[side]) > MAX_LOST_MASS * gross) {
            return BL_FAIL(BLUES_ERROR_LIMIT,
                           "%s cannot be resolved: beyond z = %.3g its tail is lost in rounding "
                           "while its mass still matters; rewrite it so that large terms do not "
                           "cancel",
                           r->subject, cuts[side]);
        }
    }
    return BLUES_OK;
}

static blues_status_t keep_mass(reading *r, blues_source_t **source) {
    BL_TRY(refuse_lost_tails(r, (*source)->density));
    if (r->features.breaks.count == 0 || r->graph->nodes[r->root].jumps == 0) {
        return BLUES_OK;
    }
    if (r->program.count == 0) {
        BL_TRY(bl_program_compile(r->graph, 1, &r->root, 0, &r->program));
    }
    return bl_restore_slivers(&r->program, &r->features.breaks, source);
}

static blues_status_t convert_source(reading *r, blues_source_t **out) {
    blues_function_t *density = NULL;
    BL_TRY(convert(r, &density));
    BL_TRY(bl_source_adopt(density, out));
    const blues_status_t status = keep_mass(r, out);
    if (status != BLUES_OK) {
        blues_source_free(*out);
        *out = NULL;
    }
    return status;
}

static blues_status_t finish(reading *r, blues_status_t status) {
    bl_watches_release(&r->watches);
    bl_features_release(&r->features);
    free(r->edges.items);
    free(r->program.instructions);
    return status;
}

static blues_status_t read_function(reading r, blues_function_t **out) {
    BL_TRY(r.graph->status);
    const bl_node *node = &r.graph->nodes[r.root];
    if (node->op == BL_OP_GIVEN && bl_jet_order(node->index) == 0 &&
        r.graph->nodes[node->a].op == BL_OP_Z) {
        return bl_function_on(node->function, r.a, r.b, out);
    }
    return finish(&r, convert(&r, out));
}

blues_status_t bl_function_from_graph(bl_graph *graph, bl_id root, double a, double b,
                                      const char *subject, blues_function_t **out) {
    return read_function((reading){subject, a, b, graph, root, .is_rough = false}, out);
}

blues_status_t bl_rough_function_from_graph(bl_graph *graph, bl_id root, double a, double b,
                                            const char *subject, blues_function_t **out) {
    const blues_status_t status =
        read_function((reading){subject, a, b, graph, root, .is_rough = true}, out);
    return status == BLUES_OK || status == BLUES_ERROR_MEMORY
               ? status
               : bl_function_from_graph(graph, root, a, b, subject, out);
}

blues_status_t bl_source_from_graph(bl_graph *graph, bl_id root, double a, double b,
                                    blues_source_t **out) {
    blues_function_t *density = NULL;
    if (isfinite(a) || isfinite(b) || (graph->nodes[root].uses & BL_USES_GIVEN)) {
        BL_TRY(bl_function_from_graph(graph, root, a, b, "the source", &density));
        return bl_source_adopt(density, out);
    }
    reading r = {.subject = "the source", .a = a, .b = b, .graph = graph, .root = root};
    return finish(&r, convert_source(&r, out));
}
