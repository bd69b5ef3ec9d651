#include "solver/path/recentre.h"

#include "function/algebra/algebra.h"
#include "function/evaluate/evaluate.h"
#include "function/series/chebyshev.h"

#include <float.h>

enum { FITTED_POINTS = 32 };

// The densities become part of the equations.
static blues_status_t eval(const void *context, size_t n, const double *z, const double *jets,
                           double *values, double *slopes) {
    const bl_recentred *shifted = context;
    const bl_equations *own = &shifted->own->equations;
    BL_TRY(own->autonomous
               ? own->eval(own->context, n, z, jets, values, slopes)
               : own->eval_near(own->context, shifted->origin, n, z, jets, values, slopes));
    for (int e = 0; values != NULL && e < shifted->bvp.layout.components; e++, values += n) {
        const blues_function_t *f = bl_density(shifted->own, e);
        for (size_t i = 0; f != NULL && i < n; i++) {
            const double inside =
                nextafter(shifted->origin + z[i], z[i] < 0 ? -INFINITY : INFINITY);
            double density = 0;
            bl_piece_eval(f, bl_function_find(f, inside), 0, shifted->origin, 1, &z[i], &density);
            values[i] -= density;
        }
    }
    return BLUES_OK;
}

static blues_status_t landmarks(const void *context, double a, double b, bl_doubles *out) {
    const bl_recentred *shifted = context;
    const bl_bvp *own = shifted->own;
    size_t kept = out->count;
    BL_TRY(own->equations.autonomous
               ? BLUES_OK
               : own->equations.landmarks(own->equations.context, own->ends[BL_LEFT],
                                          own->ends[BL_RIGHT], out));
    for (int e = 0; e < own->layout.components; e++) {
        for (size_t i = 1; bl_density(own, e) != NULL && i < bl_density(own, e)->piece_count; i++) {
            BL_TRY(bl_doubles_push(out, bl_density(own, e)->edges[i]));
        }
    }
    for (size_t i = kept; i < out->count; i++) {
        out->items[kept] = out->items[i] - shifted->origin;
        kept += out->items[kept] > a && out->items[kept] < b;
    }
    out->count = kept;
    return BLUES_OK;
}

static blues_status_t levels(const void *context, int variable, double low, double high,
                             bl_doubles *out) {
    const bl_equations *own = &((const bl_recentred *)context)->own->equations;
    return own->levels(own->context, variable, low, high, out);
}

blues_status_t bl_recentred_start(bl_recentred *shifted, const bl_bvp *own, double origin) {
    const size_t conditions = own->conditions.count;
    for (size_t i = 0; i < conditions + own->impulses.count; i++) {
        const double z =
            i < conditions ? own->conditions.places[i] : own->impulses.places[i - conditions];
        BL_TRY(bl_doubles_push(&shifted->places, z - origin));
    }
    shifted->own = own;
    shifted->origin = origin;
    bl_bvp *bvp = &shifted->bvp;
    *bvp = *own;
    bvp->ends[BL_LEFT] -= origin;
    bvp->ends[BL_RIGHT] -= origin;
    bvp->conditions.places = shifted->places.items;
    bvp->impulses.places = shifted->places.items + conditions;
    bvp->equations.context = shifted;
    bvp->equations.eval = eval;
    bvp->equations.eval_near = NULL;
    bvp->equations.landmarks = landmarks;
    bvp->equations.levels = levels;
    bvp->equations.autonomous = own->equations.autonomous && own->densities == NULL;
    bvp->equations.is_polynomial = false;
    bvp->densities = NULL;
    bvp->problem = NULL;
    bvp->source = NULL;
    return BLUES_OK;
}

void bl_recentred_release(bl_recentred *shifted) {
    free(shifted->places.items);
}

blues_status_t bl_recentred_carry_in(const bl_recentred *shifted, const bl_candidate *guess,
                                     bl_candidate *out) {
    BL_TRY(bl_candidate_copy(guess, guess->count, out));
    for (int u = 0; u < guess->count; u++) {
        if (guess->unknowns[u].f != NULL) {
            blues_function_free(out->unknowns[u].f);
            out->unknowns[u].f = NULL;
            BL_TRY(bl_function_shift(guess->unknowns[u].f, -shifted->origin, &out->unknowns[u].f));
        }
    }
    return BLUES_OK;
}

// Between two doubles only their own values can be asked for, so a line will do.
static blues_status_t add_fitted(const blues_function_t *f, double origin, double left,
                                 double right, bl_builder *builder) {
    const double a = fmax(left - origin, f->edges[0]);
    const double b = fmin(right - origin, f->edges[f->piece_count]);
    double series[FITTED_POINTS] = {a, b};
    if (nextafter(left, right) == right) {
        BL_TRY(blues_function_eval(f, 0, 2, series, series));
        const double line[2] = {series[0] / 2 + series[1] / 2, series[1] / 2 - series[0] / 2};
        bl_builder_add_series(builder, right, 2, line);
        return BLUES_OK;
    }
    bl_chebyshev_points(FITTED_POINTS, series);
    for (int i = 0; i < FITTED_POINTS; i++) {
        series[i] = a + (b - a) * (1 + series[i]) / 2;
    }
    BL_TRY(blues_function_eval(f, 0, FITTED_POINTS, series, series));
    bl_chebyshev_fit(FITTED_POINTS, series, series);
    const double noise = 4 * DBL_EPSILON * bl_chebyshev_bound(FITTED_POINTS, series);
    bl_builder_add_series(builder, right, bl_chebyshev_chop(FITTED_POINTS, series, noise), series);
    return BLUES_OK;
}

static void add_tail(const blues_function_t *f, double origin, bl_side side, double right,
                     bl_builder *builder) {
    blues_function_t *moved = NULL;
    bl_builder_note(builder, bl_function_shift(f, origin, &moved));
    if (moved != NULL) {
        bl_builder_add_piece(builder, right, moved, bl_end_piece(moved, side));
    }
    blues_function_free(moved);
}

// A series cannot reach the end itself, so the double beside that gets a piece of its own.
static void add_near_end(const blues_function_t *f, double origin, double left, double right,
                         bl_builder *builder) {
    const double step = left == origin    ? nextafter(left, right)
                        : right == origin ? nextafter(right, left)
                                          : left;
    bl_builder_note(builder, step > left ? add_fitted(f, origin, left, step, builder) : BLUES_OK);
    bl_builder_note(builder, right > step ? add_fitted(f, origin, step, right, builder) : BLUES_OK);
}

// The edges round to doubles, so the pieces near the end are fitted afresh.
void bl_append_shifted(const blues_function_t *f, double origin, bl_span span,
                       bl_builder *builder) {
    double left = span.left;
    for (size_t i = 0; i < f->piece_count; i++) {
        const bl_piece *piece = &f->pieces[i];
        const double right = i + 1 < f->piece_count ? origin + f->edges[i + 1] : span.right;
        if (isinf(right - left)) {
            add_tail(f, origin, isinf(left) ? BL_LEFT : BL_RIGHT, right, builder);
        } else if (!piece->closed && right - left > 1e-3 * fabs(origin)) {
            bl_builder_add_series(builder, right, piece->count, f->numbers + piece->first);
        } else if (right > left) {
            add_near_end(f, origin, left, right, builder);
        }
        left = right;
    }
}

blues_status_t bl_recentred_carry_out(const bl_recentred *shifted, bl_candidate *solution) {
    for (int c = 0; c < shifted->bvp.layout.components; c++) {
        blues_function_t *f = NULL;
        const double *ends = shifted->own->ends;
        bl_builder builder;
        bl_builder_start(&builder, ends[BL_LEFT]);
        bl_append_shifted(solution->unknowns[c].f, shifted->origin,
                          (bl_span){ends[BL_LEFT], ends[BL_RIGHT]}, &builder);
        BL_TRY(bl_builder_finish(&builder, solution->unknowns[c].f->error, &f));
        blues_function_free(solution->unknowns[c].f);
        solution->unknowns[c].f = f;
    }
    return BLUES_OK;
}
