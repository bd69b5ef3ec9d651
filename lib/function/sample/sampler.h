// What the parts of the sampler share.
#ifndef BL_FUNCTION_SAMPLE_SAMPLER_H
#define BL_FUNCTION_SAMPLE_SAMPLER_H

#include "function/sample/sample.h"

#include <float.h>

enum { BL_FIT_LENGTH = 64, BL_MAX_PROBES = 20 };

typedef struct {
    const bl_sampling *sampling;
    // The cell being sampled.
    size_t cell;
    // Among many cells, each is first tried with few points.
    bool crowded;
    // Estimates, from below, of max |f| and of the integral of |f| less its end states.
    double peak;
    double mass;
    // By increasing z.
    bl_witness *witnesses;
    size_t witness_count;
    size_t witness_capacity;
} bl_sampler;

// One attempt at a series on [a, b].
typedef struct {
    double a;
    double b;
    size_t n;
    // The nodes, and max(|value|, size) at each.
    double t[BL_FIT_LENGTH];
    double sizes[BL_FIT_LENGTH];
    double scale;
    // The size that the fit is accurate relative to: `scale`, or more.
    double reference;
    // How much f can change between neighbouring doubles.
    double jitter;
    double series[BL_FIT_LENGTH];
    // Without the coefficients that are noise; 0 if all are.
    size_t length;
    double error;
    bool resolved;
} bl_fit;

// Beyond `cut`: state + amplitude exp(-rate |z - cut|).
typedef struct {
    bl_side side;
    size_t cell;
    double edge;
    double cut;
    bl_dd state;
    double amplitude;
    double rate;
    double error;
} bl_far_field;

// The gap between doubles at the larger of a and b, to within a factor of 2.
static inline double bl_spacing(double a, double b) {
    const double larger = fabs(a) > fabs(b) ? fabs(a) : fabs(b);
    return larger * DBL_EPSILON + DBL_MIN;
}

// |value|, or 0 if it may be nothing but rounding, as it is close to a removable singularity. Only
// such a value may set the scale against which the rest is judged.
static inline double bl_sure_size(double value, double size) {
    return isfinite(value) && fabs(value) > 128 * DBL_EPSILON * size ? fabs(value) : 0;
}

// Values below this, over the given width, matter neither in size nor in mass.
double bl_sampler_floor(const bl_sampler *s, double width);

// The error that a tail may have where it has fallen to `level`.
double bl_sampler_allowance(const bl_sampler *s, double level);

// The nearest that a piece of this width is sampled to its edge.
double bl_sampler_margin(double edge, double width);

// Fills in the value and size of each witness. Values may be left that are not finite.
blues_status_t bl_sampler_observe(const bl_sampler *s, size_t n, bl_witness *witnesses);

// Keeps `n` more witnesses, given by increasing z.
blues_status_t bl_sampler_remember(bl_sampler *s, size_t n, const bl_witness *witnesses);

// The index of the first witness above z.
size_t bl_sampler_first_after(const bl_sampler *s, double z);

// Observes at most BL_MAX_PROBES points that close in on both ends of [a, b].
blues_status_t bl_sampler_probe(const bl_sampler *s, double a, double b, bl_witness *probes,
                                size_t *count);

blues_status_t bl_sampler_not_finite(const bl_sampler *s, double z, double value);

// Fits ever longer series on [a, b] until one is resolved or none can be.
blues_status_t bl_fit_piece(bl_sampler *s, double a, double b, bl_fit *fit);

// Sets `*cut` to where the piece must be split, or to NAN if the fit stands.
blues_status_t bl_fit_judge(const bl_sampler *s, const bl_fit *fit, double *cut);

// Searches [a, b] for a jump or kink, or else a narrow feature. `*cut` is NAN if it finds neither.
blues_status_t bl_locate_roughness(const bl_sampler *s, double a, double b, double *cut,
                                   bool *singular);

// The number in [low, high] with the fewest decimal digits.
double bl_simplest_between(double low, double high);

// Follows the tail from its edge outwards, and sets its state.
blues_status_t bl_far_field_scan(bl_sampler *s, bl_far_field *tail);

// Once every cell has been scanned: fits the exponential, and finds where it takes over.
blues_status_t bl_far_field_fit(const bl_sampler *s, bl_far_field *tail);

// Scans (a, b), whose ends may be infinite, with the `eval` of `sampling`, which must ignore its
// cell. Appends the summit of each narrow peak to `edges`, or that of the highest peak if `edges`
// would stay empty. The caller frees `*witnesses`, whatever the outcome.
blues_status_t bl_find_peaks(const bl_sampling *sampling, double a, double b, bl_doubles *edges,
                             bl_witness **witnesses, size_t *count);

#endif
