// exp(rate x) as exp(base x) times the power series of exp((rate - base) x).
#include "function/terms/collected.h"

enum {
    // Thin pieces need these powers for their derivatives, however little they add to the value.
    LEAST_DEGREE = 2 * BL_MAX_ORDER,
    MOST_DEGREE = 224
};

// The factors of the series must stay this far inside the range of doubles while they matter.
static const double FACTOR_RANGE = 1e250;
static const double MATTERS = 0x1p-60;
// Leaves room for derivatives.
static const double LARGEST_COEFFICIENT = 1e280;
// The terms of a series may outgrow its sum by this much.
static const double MOST_GROWTH = 0x1p40;

// The highest power needed by a term with this share of its group; above MOST_DEGREE if too many.
static int degree_needed(int power, double share, double gap, double decay, double width) {
    double factor = 1;
    int degree = power;
    for (int n = 1; degree <= MOST_DEGREE; n++, degree++) {
        const double ratio = gap / n * bl_extent(degree, decay, width);
        share *= ratio;
        factor *= gap / n;
        if (share > MOST_GROWTH) {
            return MOST_DEGREE + 1;
        }
        if (share < BL_TERM_NEGLIGIBLE && ratio < 1 && degree >= LEAST_DEGREE) {
            break;
        }
        if (factor > FACTOR_RANGE || factor < 1 / FACTOR_RANGE) {
            return share > MATTERS ? MOST_DEGREE + 1 : degree;
        }
    }
    return degree;
}

static bool overflows(int degree, const bl_term *series) {
    for (int power = 0; power <= degree; power++) {
        if (!(bl_cdd_magnitude(series[power].coefficient) < LARGEST_COEFFICIENT)) {
            return true;
        }
    }
    return false;
}

blues_status_t bl_group_rebase(size_t count, const bl_term *group, bl_cdd base, double decay,
                               double width, bl_terms *out) {
    const bl_cdd gap = bl_cdd_sub(group->rate, base);
    const double own_decay = decay > 0 ? fabs(group->rate.re.hi) : 0;
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        largest = bl_greater(largest, bl_term_weight(&group[i], own_decay, width));
    }
    int degree = 0;
    for (size_t i = 0; i < count; i++) {
        const double share = largest > 0 ? bl_term_weight(&group[i], decay, width) / largest : 0;
        const int needed =
            degree_needed(group[i].power, share, bl_cdd_magnitude(gap), decay, width);
        degree = needed > degree ? needed : degree;
    }
    if (degree > MOST_DEGREE) {
        return BLUES_OK;
    }
    bl_term *series = bl_terms_add_group(out, degree, base, group->anchor);
    if (series == NULL) {
        return BLUES_ERROR_MEMORY;
    }
    // The gap is only as good as the rates that it is the difference of.
    const double gap_noise =
        BL_TERM_ROUNDING * (1 + bl_cdd_magnitude(base) / bl_cdd_magnitude(gap));
    bl_cdd factor = bl_cdd_of(bl_dd_of(1));
    for (int n = 0; n <= degree; n++) {
        for (size_t i = 0; i < count && group[i].power + n <= degree; i++) {
            bl_term_absorb(&series[group[i].power + n], bl_cdd_mul(group[i].coefficient, factor),
                           group[i].noise + n * gap_noise);
        }
        factor = bl_cdd_mul(factor, bl_cdd_times(gap, bl_dd_div(bl_dd_of(1), bl_dd_of(n + 1))));
    }
    if (overflows(degree, series) ||
        bl_group_underflows((size_t)degree + 1, series, decay, width)) {
        out->count -= (size_t)degree + 1;
    }
    return BLUES_OK;
}
