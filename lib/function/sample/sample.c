// Scans every cell, then fits them from left to right, splitting pieces until each stands.
#include "function/sample/sampler.h"

#include "function/builder/builder.h"
#include "function/series/chebyshev.h"

#include <stdlib.h>

enum {
    MANY_CELLS = 256,
    MAX_SPLITS = 4096,
    SPLITS_PER_CELL = 16,
    // Pieces that stay unresolved however narrow, as at the end of a semicircle.
    MAX_ROUGH_PIECES = 64
};

// No piece is split below this many doubles, or this share of its cell or of 1.
static const double min_doubles = 2;
static const double min_rounded_doubles = 16384;
static const double min_share = 1e-70;
// The largest error of a rough piece, relative to the peak.
static const double max_rough_error = 1e-6;
// A tail that cannot be resolved this far from its edge is blamed for its length.
static const double far_out = 1e3;

typedef struct {
    bl_sampler sampler;
    bl_builder builder;
    // Indexed by bl_side; a finite end has only its `cut`.
    bl_far_field tails[2];
    // The right edges of the pieces still to fit, nearest last.
    bl_doubles pending;
    // Where the pieces end; the last of them is 0 and not yet built if `in_zeros`.
    double reached;
    bool in_zeros;
    size_t splits_left;
    size_t rough_pieces;
    double fitted_mass;
    double error;
} fitting;

static blues_status_t scan_cell(bl_sampler *s, double a, double b) {
    bl_witness probes[BL_MAX_PROBES];
    size_t count = 0;
    BL_TRY(bl_sampler_probe(s, a, b, probes, &count));
    double mass = 0;
    for (size_t i = 0; i < count; i++) {
        const double height = bl_sure_size(probes[i].value, probes[i].size);
        s->peak = fmax(s->peak, height);
        mass = fmax(mass, height * fmin(probes[i].z - a, b - probes[i].z));
    }
    s->mass += mass;
    return BLUES_OK;
}

static blues_status_t scan(fitting *r) {
    bl_sampler *s = &r->sampler;
    const bl_sampling *sampling = s->sampling;
    const double *edges = sampling->edges;
    const size_t last = sampling->cell_count - 1;
    BL_TRY(bl_sampler_remember(s, sampling->witness_count, sampling->witnesses));
    for (size_t i = 0; i < s->witness_count; i++) {
        const double value = s->witnesses[i].value;
        s->peak = isfinite(value) && fabs(value) > s->peak ? fabs(value) : s->peak;
    }
    for (s->cell = 0; s->cell <= last; s->cell++) {
        if (isfinite(edges[s->cell]) && isfinite(edges[s->cell + 1])) {
            BL_TRY(scan_cell(s, edges[s->cell], edges[s->cell + 1]));
        }
    }
    r->tails[BL_LEFT] = (bl_far_field){BL_LEFT, 0, isinf(edges[1]) ? 0 : edges[1], .cut = edges[0]};
    r->tails[BL_RIGHT] = (bl_far_field){BL_RIGHT, last, isinf(edges[last]) ? 0 : edges[last],
                                        .cut = edges[last + 1]};
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(isinf(r->tails[side].cut) ? bl_far_field_scan(s, &r->tails[side]) : BLUES_OK);
    }
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(isinf(r->tails[side].cut) ? bl_far_field_fit(s, &r->tails[side]) : BLUES_OK);
    }
    return BLUES_OK;
}

// Neighbouring pieces that are 0 become one.
static void advance(fitting *r, double edge, bool zero) {
    if (r->in_zeros && !zero) {
        bl_builder_add_terms(&r->builder, r->reached, 0, NULL);
    }
    r->in_zeros = zero;
    r->reached = edge;
}

static void add_tail(fitting *r, const bl_far_field *tail) {
    const double edge = tail->side == BL_LEFT ? tail->cut : INFINITY;
    bl_term terms[2];
    size_t count = 0;
    if (tail->state.hi != 0) {
        terms[count++] = (bl_term){.coefficient = bl_cdd_of(tail->state), .anchor = tail->cut};
    }
    if (tail->amplitude != 0) {
        const double rate = tail->side == BL_LEFT ? tail->rate : -tail->rate;
        terms[count++] = (bl_term){.coefficient = bl_cdd_of(bl_dd_of(tail->amplitude)),
                                   .rate = bl_cdd_of(bl_dd_of(rate)),
                                   .anchor = tail->cut};
    }
    advance(r, edge, count == 0);
    if (count > 0) {
        bl_builder_add_terms(&r->builder, edge, count, terms);
    }
    r->error = fmax(r->error, tail->error);
}

static void add_fit(fitting *r, const bl_fit *fit) {
    advance(r, fit->b, fit->length == 0);
    if (fit->length > 0) {
        bl_builder_add_series(&r->builder, fit->b, fit->length, fit->series);
    }
    r->error = fmax(r->error, fit->error);
    r->fitted_mass += fabs(bl_chebyshev_integral(fit->n, fit->series)) * (fit->b - fit->a) / 2;
    r->sampler.mass = fmax(r->sampler.mass, r->fitted_mass);
}

static blues_status_t unresolved(const fitting *r, const char *fault) {
    return BL_FAIL(BLUES_ERROR_LIMIT,
                   "%s cannot be resolved near z = %.15g, where it %s; smooth it, cut it off, or "
                   "give it as samples",
                   r->sampler.sampling->subject, r->reached, fault);
}

static blues_status_t out_of_splits(const fitting *r) {
    const bl_sampling *sampling = r->sampler.sampling;
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_far_field *tail = &r->tails[side];
        const double end = sampling->edges[side == BL_LEFT ? 0 : sampling->cell_count];
        if (isinf(end) && r->sampler.cell == tail->cell &&
            fabs(r->reached - tail->edge) > far_out) {
            return BL_FAIL(BLUES_ERROR_LIMIT,
                           "%s cannot be resolved: it oscillates or is noisy, and decays so slowly "
                           "that it still matters at z = %.3g; multiply it by a window such as "
                           "step(1e4 - abs(z)), or give it a finite support",
                           sampling->subject, tail->cut);
        }
    }
    return unresolved(r, "is noisy or oscillates too often");
}

// Adds the next pending piece, or splits it.
static blues_status_t fit_next(fitting *r, double cell_width) {
    const double a = r->reached;
    const double b = r->pending.items[r->pending.count - 1];
    bl_fit fit;
    BL_TRY(bl_fit_piece(&r->sampler, a, b, &fit));
    double cut = NAN;
    const double doubles = r->sampler.sampling->rounds_position ? min_rounded_doubles : min_doubles;
    if (b - a > fmax(doubles * bl_spacing(a, b), min_share * fmin(cell_width, 1))) {
        BL_TRY(bl_fit_judge(&r->sampler, &fit, &cut));
    } else {
        r->rough_pieces += !fit.resolved;
    }
    const bool too_rough = fit.error > max_rough_error * fmax(r->sampler.peak, fit.scale);
    if (r->rough_pieces > MAX_ROUGH_PIECES || (isnan(cut) && too_rough)) {
        return unresolved(r, "is noisy, unbounded or too narrow for doubles");
    }
    if (isnan(cut)) {
        add_fit(r, &fit);
        r->pending.count--;
        return BLUES_OK;
    }
    if (r->splits_left-- == 0) {
        return out_of_splits(r);
    }
    return bl_doubles_push(&r->pending, cut > a && cut < b ? cut : a + (b - a) / 2);
}

static blues_status_t fit_up_to(fitting *r, double edge) {
    const double width = edge - r->reached;
    if (width > 0) {
        BL_TRY(bl_doubles_push(&r->pending, edge));
    }
    while (r->pending.count > 0) {
        BL_TRY(fit_next(r, width));
    }
    return BLUES_OK;
}

static blues_status_t fit_cells(fitting *r) {
    BL_TRY(scan(r));
    const bl_sampling *sampling = r->sampler.sampling;
    r->reached = sampling->edges[0];
    r->sampler.cell = 0;
    if (isinf(r->reached)) {
        add_tail(r, &r->tails[BL_LEFT]);
        BL_TRY(fit_up_to(r, r->tails[BL_LEFT].edge));
    }
    for (size_t cell = 0; cell < sampling->cell_count; cell++) {
        r->sampler.cell = cell;
        BL_TRY(fit_up_to(r, fmin(sampling->edges[cell + 1], r->tails[BL_RIGHT].cut)));
    }
    if (isinf(sampling->edges[sampling->cell_count])) {
        add_tail(r, &r->tails[BL_RIGHT]);
    }
    advance(r, r->reached, false);
    return BLUES_OK;
}

blues_status_t bl_function_sample(const bl_sampling *sampling, blues_function_t **out) {
    fitting r = {.sampler = {.sampling = sampling, .crowded = sampling->cell_count > MANY_CELLS},
                 .splits_left = MAX_SPLITS + SPLITS_PER_CELL * sampling->cell_count};
    bl_builder_start(&r.builder, sampling->edges[0]);
    bl_builder_note(&r.builder, fit_cells(&r));
    free(r.pending.items);
    free(r.sampler.witnesses);
    return bl_builder_finish(&r.builder, r.error / fmax(1, r.sampler.peak), out);
}
