// The sampler's observations, and its sense of what is negligible.
#include "function/sample/sampler.h"

enum { CHUNK = 64, PROBE_RATIO = 64, CROWDED_PROBE_RATIO = 4096 };

// An upstream closure magnifies a tail by a power of its fall, so the error allowed falls nearly as
// fast as the tail does, down to a depth from which nothing comes back.
static const double grading = 0.7;
static const double margin = 1e3;
static const double depth = 1e-32;
static const double underflow = 1e-305;

// An edge may be this many doubles from the jump that it marks.
static const double edge_tolerance = 8;
static const double nearest_probe = 1e-30;

double bl_sampler_floor(const bl_sampler *s, double width) {
    return fmax(underflow, fmin(depth * s->peak, DBL_EPSILON / 2 * s->mass / width));
}

double bl_sampler_allowance(const bl_sampler *s, double level) {
    return level > 0 ? margin * DBL_EPSILON * s->peak * pow(level / s->peak, grading) : 0;
}

double bl_sampler_margin(double edge, double width) {
    return fmax(edge_tolerance * bl_spacing(edge, edge), nearest_probe * fmin(width, 1));
}

blues_status_t bl_sampler_observe(const bl_sampler *s, size_t n, bl_witness *witnesses) {
    for (size_t done = 0; done < n; done += CHUNK) {
        const size_t count = n - done < CHUNK ? n - done : CHUNK;
        bl_witness *chunk = witnesses + done;
        double z[CHUNK];
        double value[CHUNK];
        double size[CHUNK];
        for (size_t i = 0; i < count; i++) {
            z[i] = chunk[i].z;
            size[i] = 0;
        }
        BL_TRY(s->sampling->eval(s->sampling->context, s->cell, 0, count, z, value, size));
        for (size_t i = 0; i < count; i++) {
            chunk[i].value = value[i];
            chunk[i].size = isfinite(size[i]) ? size[i] : 0;
        }
    }
    return BLUES_OK;
}

blues_status_t bl_sampler_remember(bl_sampler *s, size_t n, const bl_witness *witnesses) {
    size_t old = s->witness_count;
    BL_TRY(bl_reserve(&s->witnesses, &s->witness_capacity, old + n, sizeof *witnesses));
    s->witness_count += n;
    while (n > 0) {
        bl_witness *slot = &s->witnesses[old + n - 1];
        const bool old_is_last = old > 0 && s->witnesses[old - 1].z > witnesses[n - 1].z;
        *slot = old_is_last ? s->witnesses[--old] : witnesses[--n];
    }
    return BLUES_OK;
}

size_t bl_sampler_first_after(const bl_sampler *s, double z) {
    size_t low = 0;
    size_t high = s->witness_count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (s->witnesses[middle].z > z) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

static size_t place_probes(const bl_sampler *s, double edge, double inwards, bl_witness *probes) {
    const double width = fabs(inwards);
    const double nearest = bl_sampler_margin(edge, width);
    const size_t most = s->crowded ? 2 : BL_MAX_PROBES / 2;
    size_t count = 0;
    double distance = width / (s->crowded ? CROWDED_PROBE_RATIO : PROBE_RATIO);
    while (count + 1 < most && distance > nearest) {
        probes[count++].z = edge + copysign(distance, inwards);
        distance /= PROBE_RATIO;
    }
    if (nearest < width / 2) {
        probes[count++].z = edge + copysign(nearest, inwards);
    }
    return count;
}

blues_status_t bl_sampler_probe(const bl_sampler *s, double a, double b, bl_witness *probes,
                                size_t *count) {
    *count = place_probes(s, a, b - a, probes);
    *count += place_probes(s, b, a - b, probes + *count);
    return bl_sampler_observe(s, *count, probes);
}

blues_status_t bl_sampler_not_finite(const bl_sampler *s, double z, double value) {
    return BL_FAIL(s->sampling->not_finite_status,
                   "%s is %s at z = %.15g; make it finite there, or restrict its range",
                   s->sampling->subject, isnan(value) ? "NaN" : "infinite", z);
}

double bl_simplest_between(double low, double high) {
    if (low <= 0 && high >= 0) {
        return 0;
    }
    const double middle = low + (high - low) / 2;
    const int top = (int)floor(log10(fabs(middle))) + 1;
    for (int exponent = top; exponent > top - DBL_DIG; exponent--) {
        const double power = pow(10, fabs((double)exponent));
        const double rounded =
            exponent < 0 ? round(middle * power) / power : round(middle / power) * power;
        if (rounded >= low && rounded <= high) {
            return rounded;
        }
    }
    return middle > low ? middle : high;
}
