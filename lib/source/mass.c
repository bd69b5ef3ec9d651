// Mass, centre and normalisation.
#include "source/source.h"

// A mass this far below the sum of its parts is what is left of their rounding.
static const double cancelled = 1e-13;
// The share of the first moment that a tail with no mass may hold.
static const double max_tail_moment = 1e-9;

// The integral of (z - origin)^power times the source.
static blues_status_t moment(const blues_source_t *source, int power, double origin, bl_dd *out) {
    *out = bl_dd_of(0);
    if (source == NULL) {
        return BLUES_OK;
    }
    BL_TRY(bl_function_moment(source->density, power, origin, -INFINITY, INFINITY, out));
    for (size_t i = 0; i < source->point_count; i++) {
        const bl_point *point = &source->points[i];
        const bl_dd arm = power == 0 ? bl_dd_of(1) : bl_dd_two_sum(point->z, -origin);
        *out = bl_dd_add(*out, bl_dd_mul(arm, point->mass));
    }
    if (!isfinite(out->hi)) {
        return BL_FAIL(BLUES_ERROR_NOT_FINITE, "the source's %s overflows; rescale the problem",
                       power == 0 ? "mass" : "centre");
    }
    return BLUES_OK;
}

blues_status_t bl_source_mass(const blues_source_t *source, bl_dd *out) {
    return moment(source, 0, 0, out);
}

blues_status_t blues_source_mass(const blues_source_t *source, double *out) {
    BL_ENTER();
    BL_REQUIRE(out);
    bl_dd mass;
    BL_TRY(bl_source_mass(source, &mass));
    *out = mass.hi;
    return BLUES_OK;
}

// Roughly the integral of |f| over a piece.
static blues_status_t gross_mass(const blues_function_t *f, size_t piece, double *out) {
    const double a = f->edges[piece];
    const double b = f->edges[piece + 1];
    if (!f->pieces[piece].closed) {
        *out = bl_piece_bound(f, piece) * (b - a);
        return BLUES_OK;
    }
    bl_dd mass;
    BL_TRY(bl_function_moment(f, 0, 0, a, b, &mass));
    *out = fabs(mass.hi);
    return BLUES_OK;
}

blues_status_t bl_density_gross_mass(const blues_function_t *density, double *out) {
    *out = 0;
    for (size_t i = 0; i < density->piece_count; i++) {
        double mass = 0;
        BL_TRY(gross_mass(density, i, &mass));
        *out += mass;
    }
    return BLUES_OK;
}

typedef struct {
    bl_dd net;
    double gross;
    // A finite point of the heaviest part.
    double heart;
} weighing;

static void weigh_part(weighing *w, double mass, double z, double *heaviest) {
    w->gross += mass;
    if (mass > *heaviest && isfinite(z)) {
        *heaviest = mass;
        w->heart = z;
    }
}

// Fails if the mass is 0, for which the source `cannot` do something.
static blues_status_t weigh(const blues_source_t *source, const char *cannot, weighing *w) {
    *w = (weighing){0};
    BL_TRY(bl_source_mass(source, &w->net));
    double heaviest = 0;
    for (size_t i = 0; source != NULL && i < source->density->piece_count; i++) {
        const double *edges = source->density->edges + i;
        double mass = 0;
        BL_TRY(gross_mass(source->density, i, &mass));
        weigh_part(w, mass, isfinite(edges[0]) ? edges[0] : edges[1], &heaviest);
    }
    for (size_t i = 0; source != NULL && i < source->point_count; i++) {
        weigh_part(w, fabs(source->points[i].mass.hi), source->points[i].z, &heaviest);
    }
    if (fabs(w->net.hi) <= cancelled * w->gross) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the source's mass is 0 to rounding (%g), so it %s; give a source whose "
                       "parts do not cancel",
                       w->net.hi, cannot);
    }
    return BLUES_OK;
}

// A fitted tail is cut off where its mass is negligible. If its moment is not, as a Lorentzian's,
// the centre would depend on the cut.
static blues_status_t require_light_tails(const blues_function_t *f, const weighing *w) {
    if (f->form == BLUES_FORM_CLOSED) {
        return BLUES_OK;
    }
    const double *last = f->edges + f->piece_count - 1;
    const double *tails[] = {f->edges, last};
    bl_dd halves[2];
    BL_TRY(bl_function_moment(f, 1, w->heart, -INFINITY, w->heart, &halves[0]));
    BL_TRY(bl_function_moment(f, 1, w->heart, w->heart, INFINITY, &halves[1]));
    const double spread = fabs(halves[0].hi) + fabs(halves[1].hi);
    for (int side = 0; side < 2; side++) {
        bl_dd mass;
        bl_dd first;
        BL_TRY(bl_function_moment(f, 0, 0, tails[side][0], tails[side][1], &mass));
        BL_TRY(bl_function_moment(f, 1, w->heart, tails[side][0], tails[side][1], &first));
        if (fabs(mass.hi) < cancelled * w->gross && fabs(first.hi) > max_tail_moment * spread) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "the source decays too slowly towards z = %s to have a centre of mass; "
                           "cut it off",
                           side == 0 ? "-infinity" : "+infinity");
        }
    }
    return BLUES_OK;
}

blues_status_t blues_source_centre(const blues_source_t *source, double *out) {
    BL_ENTER();
    BL_REQUIRE(out);
    weighing w;
    BL_TRY(weigh(source, "has no centre", &w));
    BL_TRY(require_light_tails(source->density, &w));
    bl_dd first;
    BL_TRY(moment(source, 1, w.heart, &first));
    *out = bl_dd_add(bl_dd_of(w.heart), bl_dd_div(first, w.net)).hi;
    return BLUES_OK;
}

blues_status_t blues_source_normalise(const blues_source_t *source, blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    weighing w;
    BL_TRY(weigh(source, "cannot be scaled to mass 1", &w));
    return bl_source_combine(bl_dd_div(bl_dd_of(1), w.net), source, bl_dd_of(0), NULL, out);
}
