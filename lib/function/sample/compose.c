// A function of a function. The part where anything still fades is sampled. In a tail that is left
// the map is replaced by its Chebyshev series over the swing, so an oscillation keeps a closed
// form.
#include "function/algebra/algebra.h"
#include "function/builder/assembly.h"
#include "function/evaluate/evaluate.h"
#include "function/sample/sample.h"
#include "function/series/chebyshev.h"

#include <float.h>

enum { FIT_LENGTH = 96, LONGEST_FIT = 64 };

// Terms have faded once they are this small beside the function.
static const double FADED = 0x1p-56;
// The slope of the map is judged over this share of its argument.
static const double NUDGE = 0x1p-20;

typedef struct {
    const bl_map *map;
    const blues_function_t *f;
} composition;

static blues_status_t sample_map(void *context, size_t cell, double origin, size_t n,
                                 const double *offset, double *value, double *size) {
    const composition *c = context;
    bl_piece_eval(c->f, cell, 0, origin, n, offset, value);
    for (size_t i = 0; i < n; i++) {
        const double x = value[i];
        value[i] = c->map->apply(c->map->context, x);
        // Rounding x moves the value by its slope, which is taken on the side that has no jump.
        size[i] = fmin(fabs(c->map->apply(c->map->context, x * (1 - NUDGE)) - value[i]),
                       fabs(c->map->apply(c->map->context, x * (1 + NUDGE)) - value[i])) /
                  NUDGE;
        size[i] = isfinite(size[i]) ? size[i] : 0;
    }
    return BLUES_OK;
}

static blues_status_t refuse_tail(const bl_map *map, const char *behaviour) {
    return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                   "%s cannot be followed to infinity, as its argument %s; take a finite interval",
                   map->subject, behaviour);
}

// Where the terms that fade towards an end have done so, searching outwards from `start`.
static double calm_edge(const blues_function_t *f, bl_side side, double start) {
    const bl_terms tail = bl_end_terms(f, side);
    const double outwards = side == BL_LEFT ? -1 : 1;
    for (double z = start;;) {
        double step = 0;
        for (const bl_term *term = tail.items; term < tail.items + tail.count; term++) {
            const double decay = -outwards * term->rate.re.hi;
            const double x = z - term->anchor;
            if (decay > 0 &&
                (decay * fabs(x) < term->power ||
                 bl_term_envelope(term, fabs(x), term->rate.re.hi * x) > FADED * f->size)) {
                step = fmax(step, fmax(1 / decay, DBL_EPSILON * fabs(z)));
            }
        }
        if (step == 0) {
            return z;
        }
        z += outwards * step;
    }
}

// Replaces *sum by the series c of the function x, by Clenshaw's recurrence.
static blues_status_t sum_series(size_t count, const double *c, const blues_function_t *x,
                                 blues_function_t **sum) {
    blues_function_t *later = NULL;
    blues_status_t status =
        bl_function_constant(bl_dd_of(c[count - 1]), x->edges[0], x->edges[1], sum);
    for (size_t k = count - 1; k-- > 0 && status == BLUES_OK;) {
        blues_function_t *product = NULL;
        blues_function_t *next = NULL;
        status = bl_function_multiply(x, *sum, &product);
        if (status == BLUES_OK) {
            status = bl_function_combine(bl_dd_of(k > 0 ? 2 : 1), product, bl_dd_of(-1), later,
                                         bl_dd_of(c[k]), &next);
        }
        blues_function_free(product);
        blues_function_free(later);
        later = *sum;
        *sum = next;
    }
    blues_function_free(later);
    return status;
}

// The map on [centre - swing, centre + swing].
static blues_status_t fit_map(const bl_map *map, double centre, double swing, double *c,
                              size_t *count) {
    *count = swing > 0 ? FIT_LENGTH : 1;
    c[0] = map->apply(map->context, centre);
    if (swing > 0) {
        bl_chebyshev_points(FIT_LENGTH, c);
        for (size_t k = 0; k < FIT_LENGTH; k++) {
            c[k] = map->apply(map->context, centre + swing * c[k]);
        }
        bl_chebyshev_fit(FIT_LENGTH, c, c);
    }
    const double bound = bl_chebyshev_bound(*count, c);
    const double shifted = swing > 0 ? fabs(centre * c[1]) / swing : 0;
    *count = bl_chebyshev_chop(*count, c, 2 * DBL_EPSILON * (bound + shifted));
    return isfinite(bound) && *count <= LONGEST_FIT
               ? BLUES_OK
               : refuse_tail(map, "stays where it has a kink or a singularity");
}

// Sets `*out` to the undamped terms towards an end, less their constant, and `*swing` to their
// bound.
static blues_status_t find_waves(const bl_map *map, const blues_function_t *f, bl_side side,
                                 bl_terms *out, double *swing) {
    const bl_terms tail = bl_end_terms(f, side);
    for (const bl_term *term = tail.items; term < tail.items + tail.count; term++) {
        const double growth = side == BL_LEFT ? -term->rate.re.hi : term->rate.re.hi;
        if (growth > 0 || (growth == 0 && term->power > 0)) {
            return refuse_tail(map, "grows without bound");
        }
        if (growth == 0 && !bl_term_is_constant(term)) {
            BL_TRY(bl_terms_push(out, *term));
            *swing += bl_cdd_modulus(term->coefficient);
        }
    }
    for (size_t i = 0; i < out->count; i++) {
        bl_cdd *c = &out->items[i].coefficient;
        *c = bl_cdd_div(*c, bl_cdd_of(bl_dd_of(*swing)));
    }
    return BLUES_OK;
}

static void add_all(bl_builder *builder, blues_function_t *part) {
    if (builder->status == BLUES_OK) {
        bl_builder_inherit(builder, part, 1);
        for (size_t i = 0; i < part->piece_count; i++) {
            bl_builder_add_piece(builder, part->edges[i + 1], part, i);
        }
    }
    blues_function_free(part);
}

static void add_tail(bl_builder *builder, const composition *c, bl_side side, double edge) {
    if (!bl_builder_can_step(builder, edge)) {
        return;
    }
    bl_terms waves = {0};
    double swing = 0;
    double series[FIT_LENGTH] = {0};
    size_t count = 1;
    bl_builder scaled;
    bl_builder_start(&scaled, bl_builder_edge(builder));
    bl_builder_note(&scaled, find_waves(c->map, c->f, side, &waves, &swing));
    if (scaled.status == BLUES_OK) {
        scaled.status = fit_map(c->map, bl_end_constant(c->f, side).hi, swing, series, &count);
    }
    bl_builder_add_terms(&scaled, edge, waves.count, waves.items);
    free(waves.items);
    blues_function_t *x = NULL;
    blues_function_t *tail = NULL;
    builder->status = bl_builder_finish(&scaled, 0, &x);
    if (builder->status == BLUES_OK) {
        builder->status = sum_series(count, series, x, &tail);
    }
    blues_function_free(x);
    add_all(builder, tail);
}

static void add_middle(bl_builder *builder, const composition *c, double edge) {
    if (!bl_builder_can_step(builder, edge)) {
        return;
    }
    blues_function_t *cut = NULL;
    blues_function_t *table = NULL;
    blues_function_t *sampled = NULL;
    blues_status_t status = bl_function_on(c->f, bl_builder_edge(builder), edge, &cut);
    status = status == BLUES_OK ? bl_function_tabulate(cut, &table) : status;
    if (status == BLUES_OK) {
        composition on_table = {c->map, table};
        const bl_sampling sampling = {.eval = sample_map,
                                      .context = &on_table,
                                      .cell_count = table->piece_count,
                                      .edges = table->edges,
                                      .subject = c->map->subject,
                                      .not_finite_status = BLUES_ERROR_NOT_FINITE};
        status = bl_function_sample(&sampling, &sampled);
    }
    blues_function_free(cut);
    blues_function_free(table);
    builder->status = status;
    add_all(builder, sampled);
}

blues_status_t bl_function_compose(const bl_map *map, const blues_function_t *f,
                                   blues_function_t **out) {
    const composition c = {map, f};
    const double *edges = f->edges;
    const size_t n = f->piece_count;
    const double first = isfinite(edges[0]) ? edges[0] : isfinite(edges[1]) ? edges[1] : 0;
    const double last = isfinite(edges[n]) ? edges[n] : n > 1 ? edges[n - 1] : first;
    bl_builder builder;
    bl_builder_start(&builder, edges[0]);
    add_tail(&builder, &c, BL_LEFT, calm_edge(f, BL_LEFT, first));
    add_middle(&builder, &c, calm_edge(f, BL_RIGHT, last));
    add_tail(&builder, &c, BL_RIGHT, edges[n]);
    // A series stood in for the map, so the result is no formula even where its pieces are closed.
    builder.function.form = BLUES_FORM_CHEBYSHEV;
    return bl_builder_finish(&builder, 0, out);
}
