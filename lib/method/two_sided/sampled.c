// Fitting the nonlinear part of an N that is known only by its values. It is cut off where it fades
// into noise, which a closure would magnify.
#include "function/sample/sample.h"
#include "method/two_sided/steps.h"

#include <float.h>
#include <stdlib.h>

// The tail is searched in cells of equal length, and then in cells that double.
enum { PROBES = 6, EQUAL_CELLS = 12, DOUBLING_CELLS = 8 };

// The length of an equal cell, in decay lengths.
static const double CELL_LENGTHS = 4;

typedef struct {
    const bl_half *half;
    const double *edges;
} sampler;

static blues_status_t evaluate_cell(void *context, size_t cell, double origin, size_t n,
                                    const double *offset, double *value, double *size) {
    const sampler *from = context;
    const size_t piece = bl_function_find(from->half->w, from->edges[cell]);
    return bl_nonlinear_values(from->half, piece, origin, n, offset, value, size);
}

// The finite edges of w, further ones until its tail has gone, and the landmarks of N.
static blues_status_t list_edges(const bl_half *half, bl_doubles *edges) {
    const blues_function_t *w = half->w;
    for (size_t i = 0; i <= w->piece_count; i++) {
        if (isfinite(w->edges[i])) {
            BL_TRY(bl_doubles_push(edges, w->edges[i]));
        }
    }
    const double decay = bl_function_decay(w, half->side);
    double step = bl_half_direction(half) * CELL_LENGTHS *
                  (isfinite(decay) ? 1 / decay : bl_mode_length(&half->end->linearised.factored));
    double z = w->edges[half->side == BL_LEFT ? 1 : w->piece_count - 1];
    for (int i = 0; i < EQUAL_CELLS + DOUBLING_CELLS; i++) {
        step *= i < EQUAL_CELLS ? 1 : 2;
        z += step;
        BL_TRY(bl_doubles_push(edges, z));
    }
    BL_TRY(bl_operator_landmarks(half->n, w->edges[0], w->edges[w->piece_count], edges));
    bl_doubles_sort_unique(edges);
    return BLUES_OK;
}

// The weight of a cell: its largest value above the noise, as magnified on the way to the split.
static blues_status_t weigh(sampler *from, size_t cell, double *out) {
    const double left = from->edges[cell];
    double offset[PROBES];
    for (int i = 0; i < PROBES; i++) {
        offset[i] = (from->edges[cell + 1] - left) * (i + 0.5) / PROBES;
    }
    double value[PROBES];
    double size[PROBES];
    BL_TRY(evaluate_cell(from, cell, left, PROBES, offset, value, size));
    *out = 0;
    for (int i = 0; i < PROBES; i++) {
        if (!(fabs(value[i]) <= 8 * DBL_EPSILON * size[i] + DBL_MIN)) {
            const double weight = bl_half_magnify(from->half, fabs(value[i]), left + offset[i]);
            *out = isnan(weight) ? INFINITY : fmax(*out, weight);
        }
    }
    return BLUES_OK;
}

// The number of cells, counted from the split, beyond which nothing has weight.
static blues_status_t count_cells(sampler *from, size_t cell_count, size_t *out) {
    double heaviest = 0;
    *out = 0;
    for (size_t i = 0; i < cell_count; i++) {
        double weight = 0;
        BL_TRY(weigh(from, from->half->side == BL_LEFT ? cell_count - 1 - i : i, &weight));
        heaviest = fmax(heaviest, weight);
        if (weight > 0 && weight >= DBL_EPSILON / 16 * heaviest) {
            *out = i + 1;
        }
    }
    const bool never_fades = *out == cell_count && isfinite(heaviest);
    return never_fades ? bl_fail_slow_remainder(from->half) : BLUES_OK;
}

static blues_status_t sample_cells(const bl_half *half, const bl_doubles *edges,
                                   blues_function_t **out) {
    sampler from = {half, edges->items};
    size_t count = 0;
    BL_TRY(count_cells(&from, edges->count - 1, &count));
    if (count == 0) {
        return bl_function_on_line(NULL, out);
    }
    from.edges += half->side == BL_LEFT ? edges->count - 1 - count : 0;
    const bl_sampling sampling = {
        .eval = evaluate_cell,
        .context = &from,
        .cell_count = count,
        .edges = from.edges,
        .subject = "N applied to the iterate",
        .not_finite_status = half->n->has_callback ? BLUES_ERROR_CALLBACK : BLUES_ERROR_NOT_FINITE,
    };
    return bl_function_sample(&sampling, out);
}

blues_status_t bl_sample_nonlinear_part(const bl_half *half, blues_function_t **out) {
    if (!(bl_function_decay(half->w, half->side) > 0)) {
        return bl_fail_slow_remainder(half);
    }
    bl_doubles edges = {0};
    blues_function_t *part = NULL;
    blues_status_t status = list_edges(half, &edges);
    if (status == BLUES_OK) {
        status = sample_cells(half, &edges, &part);
    }
    if (status == BLUES_OK) {
        status = bl_half_restrict(half, part, out);
    }
    blues_function_free(part);
    free(edges.items);
    return status;
}
