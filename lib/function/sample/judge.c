// Deciding whether a fit stands, and where to split the piece if it does not.
#include "function/sample/sampler.h"

#include "function/series/chebyshev.h"

// A removable singularity on an edge may spoil values within this share of the width.
static const double spoiled_margin = 1e-6;
// How far a value may miss the series, in units of its error, of rounding and of jitter.
static const double error_slack = 8;
static const double rounding_slack = 128 * DBL_EPSILON;
static const double jitter_slack = 64;
// A piece that was taken as 0 is not reopened for values just above the floor.
static const double floor_slack = 1000;

// The most central of the witnesses that the series misses.
typedef struct {
    double z;
    double clearance;
} objection;

static double clearance(const bl_fit *fit, double z) {
    return fmin(z - fit->a, fit->b - z);
}

static void hear(const bl_fit *fit, double tolerance, const bl_witness *witness, objection *worst) {
    const double t = 2 * (witness->z - fit->a) / (fit->b - fit->a) - 1;
    const double miss = fabs(witness->value - bl_chebyshev_value(fit->length, fit->series, t));
    if (isfinite(miss) && miss > tolerance + rounding_slack * witness->size &&
        clearance(fit, witness->z) > worst->clearance) {
        *worst = (objection){witness->z, clearance(fit, witness->z)};
    }
}

// Near an end, that is the next probe inwards: the series is known to hold from there on.
static double first_safe_place(const bl_fit *fit, const objection *worst, size_t count,
                               const bl_witness *probes) {
    const double middle = fit->a + (fit->b - fit->a) / 2;
    objection safe = {worst->z, INFINITY};
    for (size_t i = 0; i < count; i++) {
        const double room = clearance(fit, probes[i].z);
        const bool same_end = (probes[i].z < middle) == (worst->z < middle);
        if (same_end && room > 2 * worst->clearance && room < safe.clearance) {
            safe = (objection){probes[i].z, room};
        }
    }
    return safe.z;
}

static blues_status_t find_objection(const bl_sampler *s, const bl_fit *fit, double *cut) {
    const double width = fit->b - fit->a;
    const double tolerance = error_slack * fit->error + rounding_slack * fit->reference +
                             jitter_slack * fit->jitter + floor_slack * bl_sampler_floor(s, width);
    objection worst = {NAN, 0};
    bl_witness probes[BL_MAX_PROBES];
    size_t count = 0;
    BL_TRY(bl_sampler_probe(s, fit->a, fit->b, probes, &count));
    for (size_t i = 0; i < count; i++) {
        // A located kink may lie a few doubles inside, which is not worth a piece of its own.
        const double z = probes[i].z;
        const bool on_edge = clearance(fit, z) < jitter_slack * bl_spacing(z, z);
        hear(fit, tolerance + (on_edge ? rounding_slack * s->peak : 0), &probes[i], &worst);
    }
    for (size_t i = bl_sampler_first_after(s, fit->a);
         i < s->witness_count && s->witnesses[i].z < fit->b; i++) {
        const bl_witness *witness = &s->witnesses[i];
        const double room = clearance(fit, witness->z);
        if (!isfinite(witness->value) && room > spoiled_margin * width) {
            return bl_sampler_not_finite(s, witness->z, witness->value);
        }
        if (room > jitter_slack * bl_spacing(witness->z, witness->z)) {
            hear(fit, tolerance, witness, &worst);
        }
    }
    *cut = isnan(worst.z) ? NAN : first_safe_place(fit, &worst, count, probes);
    return BLUES_OK;
}

// Rounding is relative to the top of a piece, so one that falls too far towards an end is cut where
// that rounding would outgrow the allowance. NAN if it does not.
static double steep_cut(const bl_sampler *s, const bl_fit *fit) {
    const double width = fit->b - fit->a;
    const double floor = bl_sampler_floor(s, width);
    const double rounding = DBL_EPSILON * fmin(fit->scale, s->peak);
    if (rounding <= floor || fit->length == 0) {
        return NAN;
    }
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        size_t low = 0;
        size_t node = 0;
        for (; low < fit->n; low++) {
            node = side == BL_LEFT ? low : fit->n - 1 - low;
            if (fit->sizes[node] > floor && bl_sampler_allowance(s, fit->sizes[node]) >= rounding) {
                break;
            }
        }
        // A few low nodes are only a zero near the end.
        if (low > fit->n / 5 && low < fit->n) {
            const size_t outer = side == BL_LEFT ? node - 1 : node + 1;
            return fit->a + width * (1 + fit->t[outer]) / 2;
        }
    }
    return NAN;
}

blues_status_t bl_fit_judge(const bl_sampler *s, const bl_fit *fit, double *cut) {
    double missed = NAN;
    if (fit->resolved) {
        BL_TRY(find_objection(s, fit, &missed));
    }
    *cut = steep_cut(s, fit);
    if (fit->resolved && isnan(missed)) {
        return BLUES_OK;
    }
    double rough = NAN;
    bool singular = false;
    BL_TRY(bl_locate_roughness(s, fit->a, fit->b, &rough, &singular));
    if (singular) {
        *cut = rough;
    } else if (!isnan(missed)) {
        *cut = missed;
    } else if (isnan(*cut)) {
        *cut = isnan(rough) ? fit->a + (fit->b - fit->a) / 2 : rough;
    }
    return BLUES_OK;
}
