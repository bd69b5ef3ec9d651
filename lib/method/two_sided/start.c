// What the two-sided scheme settles before its first step.
#include "method/two_sided/steps.h"

#include "kernel/kernel.h"
#include "method/paper/paper.h"
#include "source/source.h"

#include <float.h>

// A centre within this share of the source's reach from an edge is that edge.
static const double SNAP = 1e-12;

// The leading coefficient is sampled at the split, and at distances that double up to this many
// of the longest mode's length.
static const double FARTHEST_PROBE = 16;
enum { PROBE_COUNT = 16 };

// L is left alone while the leading coefficient stays within this share of its end value: scaling
// would speed up the high orders, but spoil the low ones. A closure on that side makes it touchier.
static const double TOLERATED_STRAY = 0.5;
static const double TOLERATED_STRAY_UNDER_CLOSURE = 0.25;

typedef struct {
    bl_dd weight;
    bl_dd moment;
    // The sum of the magnitudes in `moment`.
    double reach;
} balance;

static void add_weight(balance *sum, bl_dd mass, bl_dd moment) {
    const double sign = mass.hi < 0 ? -1 : 1;
    if (mass.hi != 0) {
        sum->weight = bl_dd_add(sum->weight, bl_dd_scale(mass, sign));
        sum->moment = bl_dd_add(sum->moment, bl_dd_scale(moment, sign));
        sum->reach += fabs(moment.hi);
    }
}

// A sliver between the split and an edge would only lengthen every formula.
static double snap(const blues_source_t *source, double z, double tolerance) {
    for (size_t i = 0; i < source->point_count; i++) {
        if (fabs(source->points[i].z - z) <= tolerance) {
            return source->points[i].z;
        }
    }
    const double *edges = source->density->edges + bl_function_find(source->density, z);
    const double nearest = z - edges[0] < edges[1] - z ? edges[0] : edges[1];
    if (fabs(nearest - z) <= tolerance) {
        return nearest;
    }
    return fabs(z) <= tolerance ? 0 : z;
}

blues_status_t bl_find_split(const blues_source_t *source, double fallback, double *out) {
    const blues_function_t *density = source->density;
    balance sum = {0};
    for (size_t i = 0; i < density->piece_count; i++) {
        bl_dd mass = bl_dd_of(0);
        bl_dd moment = bl_dd_of(0);
        BL_TRY(bl_function_moment(density, 0, 0, density->edges[i], density->edges[i + 1], &mass));
        BL_TRY(
            bl_function_moment(density, 1, 0, density->edges[i], density->edges[i + 1], &moment));
        add_weight(&sum, mass, moment);
    }
    for (size_t i = 0; i < source->point_count; i++) {
        const bl_point point = source->points[i];
        add_weight(&sum, point.mass, bl_dd_scale(point.mass, point.z));
    }
    *out = fallback;
    if (sum.weight.hi > 0) {
        *out = snap(source, bl_dd_div(sum.moment, sum.weight).hi, SNAP * sum.reach / sum.weight.hi);
    }
    return BLUES_OK;
}

static blues_status_t complete_mass(const blues_problem_t *problem, const blues_source_t *source,
                                    double split, blues_source_t **out) {
    bool is_any = false;
    bl_dd needed = bl_dd_of(0);
    BL_TRY(bl_needed_mass(problem, &is_any, &needed));
    bl_dd mass = bl_dd_of(0);
    BL_TRY(bl_source_mass(source, &mass));
    if (is_any || bl_mass_matches(source, mass, needed)) {
        *out = bl_retain(source);
        return BLUES_OK;
    }
    const bl_point missing = {split, bl_dd_sub(needed, mass)};
    blues_source_t *point = NULL;
    BL_TRY(bl_source_create(NULL, 1, &missing, &point));
    const blues_status_t status = bl_source_combine(bl_dd_of(1), source, bl_dd_of(1), point, out);
    blues_source_free(point);
    return status;
}

// B * source less the end state. With the constant mode swept in from that end, nothing is
// subtracted, and so w keeps its relative accuracy on the plateau.
static blues_status_t start_half(const blues_kernel_t *kernel, const blues_source_t *source,
                                 bl_half *half) {
    bool from_left[BL_MAX_ORDER] = {false};
    for (int j = 0; j < kernel->factored.order; j++) {
        const bl_cdd rate = kernel->factored.rates[j];
        const bool is_constant = rate.re.hi == 0 && rate.im.hi == 0;
        from_left[j] = is_constant ? half->side == BL_LEFT : kernel->from_left[j];
    }
    blues_function_t *w = NULL;
    BL_TRY(bl_function_invert(&kernel->factored, from_left, source->density, source->point_count,
                              source->points, &w));
    const blues_status_t status = bl_half_restrict(half, w, &half->w);
    blues_function_free(w);
    return status;
}

blues_status_t bl_start_halves(const blues_problem_t *problem, const blues_source_t *source,
                               bl_half *halves) {
    blues_source_t *completed = NULL;
    BL_TRY(complete_mass(problem, source, halves->split, &completed));
    blues_status_t status = start_half(problem->kernel, completed, &halves[BL_LEFT]);
    if (status == BLUES_OK) {
        status = start_half(problem->kernel, completed, &halves[BL_RIGHT]);
    }
    blues_source_free(completed);
    return status;
}

// The coefficient of the highest derivative along w, as a multiple of its end value.
static blues_status_t leading_ratio(const bl_half *half, double z, double *out) {
    const int order = half->n->order;
    bl_dd jet[BL_MAX_ORDER + 1];
    bl_jet_beside(half->w, z, half->side, order, jet);
    double u[BL_MAX_ORDER + 1];
    for (int j = 0; j <= order; j++) {
        u[j] = jet[j].hi + (j == 0 ? half->end->state : 0);
    }
    double value = 0;
    double jacobian[BL_MAX_ORDER + 1];
    BL_TRY(bl_operator_eval(half->n, 1, &z, u, &value, jacobian));
    *out = jacobian[order] / half->end->linearised.factored.leading.hi;
    return BLUES_OK;
}

blues_status_t bl_choose_stiffness(bl_half *half) {
    const double length = bl_mode_length(&half->end->linearised.factored);
    double lowest = 1;
    double highest = 1;
    for (int i = 0; i <= PROBE_COUNT; i++) {
        const double distance = i == PROBE_COUNT ? 0 : ldexp(FARTHEST_PROBE * length, -i);
        double ratio = 1;
        BL_TRY(leading_ratio(half, half->split + bl_half_direction(half) * distance, &ratio));
        lowest = fmin(lowest, ratio);
        highest = fmax(highest, ratio);
    }
    const double tolerated =
        bl_half_critical_rate(half) > 0 ? TOLERATED_STRAY_UNDER_CLOSURE : TOLERATED_STRAY;
    // A short wave is multiplied by 1 - ratio / stiffness at each order.
    if (highest > 1 + tolerated && isfinite(highest)) {
        half->stiffness = fmax(1, (lowest + highest) / 2);
    }
    return BLUES_OK;
}
