// Integrals.
#include "function/algebra/algebra.h"
#include "function/piece.h"
#include "function/series/chebyshev.h"

// Multiplies by z - origin.
static blues_status_t weight_by_distance(bl_terms *terms, double origin) {
    const size_t count = terms->count;
    for (size_t i = 0; i < count; i++) {
        bl_term raised = terms->items[i];
        terms->items[i].coefficient =
            bl_cdd_times(raised.coefficient, bl_dd_two_sum(raised.anchor, -origin));
        raised.power++;
        BL_TRY(bl_terms_push(terms, raised));
    }
    return BLUES_OK;
}

static blues_status_t terms_moment(const bl_terms *terms, int power, double origin, bl_span span,
                                   bl_terms *integrand, bl_dd *out) {
    BL_TRY(bl_terms_append(integrand, terms->count, terms->items));
    BL_TRY(power == 1 ? weight_by_distance(integrand, origin) : BLUES_OK);
    BL_TRY(bl_terms_collect(integrand, span));
    return bl_terms_integral(integrand, span, out);
}

static bl_dd series_moment(const bl_series *series, int power, double origin, bl_span span) {
    const bl_dd radius = bl_dd_scale(bl_dd_two_sum(span.right, -span.left), 0.5);
    const bl_dd mass = bl_dd_scale(radius, bl_chebyshev_integral(series->count, series->c));
    if (power == 0) {
        return mass;
    }
    double first_moment = 0;
    for (size_t k = 1; k < series->count; k += 2) {
        first_moment += 2 * series->c[k] / (4 - (double)(k * k));
    }
    const bl_dd centre = bl_dd_add(bl_dd_two_sum(span.left, -origin), radius);
    return bl_dd_add(bl_dd_mul(mass, centre), bl_dd_scale(radius, radius.hi * first_moment));
}

blues_status_t bl_piece_moment(const blues_function_t *f, size_t piece, int power, double origin,
                               bl_span span, bl_dd *out) {
    if (!f->pieces[piece].closed) {
        bl_series series;
        bl_piece_restrict(f, piece, span, &series);
        *out = series_moment(&series, power, origin, span);
        return BLUES_OK;
    }
    const bl_terms terms = bl_piece_terms(f, piece);
    if (power == 0 && span.left == f->edges[piece] && span.right == f->edges[piece + 1]) {
        return bl_terms_integral(&terms, span, out);
    }
    bl_scratch scratch;
    bl_terms *integrand = bl_scratch_start(&scratch);
    const blues_status_t status = terms_moment(&terms, power, origin, span, integrand, out);
    bl_terms_release(integrand);
    return status;
}

blues_status_t bl_function_moment(const blues_function_t *f, int power, double origin, double a,
                                  double b, bl_dd *out) {
    const bl_span range = bl_span_between(a, b);
    bl_dd sum = bl_dd_of(0);
    for (size_t i = bl_function_find(f, range.left);
         i < f->piece_count && f->edges[i] < range.right; i++) {
        const bl_span span = {bl_greater(range.left, f->edges[i]),
                              bl_lesser(range.right, f->edges[i + 1])};
        bl_dd part = bl_dd_of(0);
        BL_TRY(span.left < span.right ? bl_piece_moment(f, i, power, origin, span, &part)
                                      : BLUES_OK);
        sum = bl_dd_add(sum, part);
    }
    if (!isfinite(sum.hi)) {
        return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                       "the integral from %g to %g overflows; shorten the range or rescale", a, b);
    }
    *out = a <= b ? sum : bl_dd_neg(sum);
    return BLUES_OK;
}

static blues_status_t require_limit(const blues_function_t *f, const char *name, double z) {
    if (!(z >= f->edges[0] && z <= f->edges[f->piece_count])) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the limit %s is %.17g; give one in the function's domain [%.17g, %.17g]",
                       name, z, f->edges[0], f->edges[f->piece_count]);
    }
    return BLUES_OK;
}

blues_status_t blues_function_integral(const blues_function_t *f, double a, double b, double *out) {
    BL_ENTER();
    BL_REQUIRE(f);
    BL_REQUIRE(out);
    BL_TRY(require_limit(f, "a", a));
    BL_TRY(require_limit(f, "b", b));
    bl_dd integral = bl_dd_of(0);
    BL_TRY(bl_function_moment(f, 0, 0, a, b, &integral));
    *out = integral.hi;
    return BLUES_OK;
}
