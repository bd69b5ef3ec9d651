// The tail solves the linearised equation, so its residual in the true one is what ending the mesh
// neglects. It is sampled at distances that grow geometrically, and bounded from above.
#include "solver/ends/end.h"

#include "operator/operator.h"
#include "solver/base/tuning.h"

enum { MAX_SAMPLES = 64, JET = BL_MAX_ORDER + 1 };

typedef struct {
    size_t n;
    double distances[MAX_SAMPLES];
    double z[MAX_SAMPLES];
    // What is left of the residual's magnitude above its own rounding.
    double excess[MAX_SAMPLES];
    // That rounding, at the end of the mesh.
    double first_noise;
    // Whether the residual can outlast the modes.
    bool is_forced;
} samples;

static void place_samples(const bl_end *end, const bl_collocation *system, samples *out) {
    const bl_factored *kept = &end->tail.modes->kept;
    const double outwards = bl_outwards(end->side);
    double slowest =
        fmin(fmin(end->outline.mode_decay, end->outline.source_decay), end->tail.net_decay);
    slowest = isfinite(slowest) ? slowest : 1 / system->frame->length;
    double fastest = slowest;
    for (int j = 0; j < kept->order; j++) {
        fastest = fmax(fastest, bl_cdd_modulus(kept->rates[j]));
    }
    // An operator that depends on z can force the tail long after the modes have died.
    const double nearest = 0.25 / fastest;
    out->is_forced = !system->bvp->equations.autonomous;
    const double farthest = out->is_forced ? 1e8 * (1 / slowest + fabs(end->cut)) : 8 / slowest;
    const double span = farthest / nearest;
    const double ratio = span < 0x1p60 ? 2 : pow(span, 1.0 / 60);
    // A coefficient may jump at the end.
    out->z[0] = out->is_forced ? nextafter(end->cut, outwards * INFINITY) : end->cut;
    out->distances[0] = 0;
    out->distances[1] = nearest;
    out->n = 1;
    double distance = nearest;
    while (out->n < MAX_SAMPLES && distance <= farthest) {
        out->distances[out->n] = distance;
        out->z[out->n++] = end->cut + outwards * distance;
        distance *= ratio;
    }
}

// Sets out[j * n + i] to derivative j at sample i.
static void sample_terms(const bl_terms *terms, int order, const samples *at, double *out) {
    for (size_t i = 0; i < at->n; i++) {
        double jet[JET];
        bl_tail_jet(terms, at->z[i], order, jet);
        out[i] = jet[0];
        for (size_t j = 1; j <= (size_t)order; j++) {
            out[j * at->n + i] = jet[j];
        }
    }
}

static blues_status_t sample_residual(const bl_end *end, const bl_collocation *system,
                                      samples *at) {
    const blues_operator_t *op = system->bvp->problem->nonlinear;
    const bl_tail *tail = &end->tail;
    const size_t n = at->n;
    const double state = tail->state;
    double jets[JET * MAX_SAMPLES];
    double jacobian[JET * MAX_SAMPLES];
    double v[MAX_SAMPLES];
    double values[MAX_SAMPLES];
    double density[MAX_SAMPLES];
    sample_terms(&end->terms, op->order, at, jets);
    sample_terms(&tail->source, 0, at, density);
    for (size_t i = 0; i < n; i++) {
        v[i] = jets[i] + tail->drift;
        jets[i] = v[i] + state;
    }
    BL_TRY(bl_operator_eval(op, n, at->z, jets, values, jacobian));
    if (system->frame->guards_plateau && state == system->frame->bases[0]) {
        BL_TRY(bl_guard_plateau(system, n, at->z, jets, v, values));
    }
    const bl_linearisation *frozen = tail->linearised;
    size_t lowest = 0;
    while (frozen->coefficients[lowest].hi == 0) {
        lowest++;
    }
    // Rates found by differences are less exact than the arithmetic.
    const double precision = op->has_differences ? bl_tuning.difference_accuracy : 0;
    for (size_t i = 0; i < n; i++) {
        double size = fabs(density[i]) + fabs(jacobian[i] * v[i]);
        for (size_t j = 1; j <= (size_t)op->order; j++) {
            size += fabs(jacobian[j * n + i] * jets[j * n + i]);
        }
        const double state_size =
            state == system->frame->bases[0] ? bl_rounding_size(system, 0, jets[i]) : fabs(jets[i]);
        const double noise =
            precision * size + 32 * DBL_EPSILON * (size + fabs(jacobian[i]) * state_size);
        const double excess = fabs(values[i] - density[i]) - noise;
        at->first_noise = i == 0 ? noise : at->first_noise;
        // Far out, a factor such as cosh(z) may overflow harmlessly.
        at->excess[i] = excess > 0 && isfinite(excess) ? excess : 0;
        // Where the rates fall further out, so does what restores u.
        const double weakening =
            frozen->settled ? 1 : fabs(frozen->coefficients[lowest].hi / jacobian[lowest * n + i]);
        at->excess[i] *= weakening > 1 && isfinite(weakening) ? weakening : 1;
    }
    at->excess[0] = isfinite(values[0]) ? at->excess[0] : INFINITY;
    return BLUES_OK;
}

// What lies beyond the last sample, of an integral whose last parts are these. They are taken to go
// on falling as a power of the distance; several are compared, as the residual may oscillate.
static double extrapolate(size_t n, const double *parts) {
    enum { WINDOW = 6 };
    double sums[2] = {0};
    for (size_t i = 0; i < 2 * (size_t)WINDOW && i < n; i++) {
        sums[i / WINDOW] += parts[n - 1 - i];
    }
    if (sums[0] == 0) {
        return 0;
    }
    return sums[0] < 0.7 * sums[1] ? sums[0] * sums[0] / (sums[1] - sums[0]) : INFINITY;
}

// The integral of the excess times distance^power exp(growth distance), from each gap's larger end.
// Where the residual sinks below its rounding, it is taken to go on falling at the rate `decay`.
static double integrate(const samples *at, int power, double growth, double decay) {
    double parts[MAX_SAMPLES];
    double sum = growth > 0 ? at->first_noise / decay : 0;
    double last = 0;
    for (size_t i = 0; i < at->n; i++) {
        double weighted = at->excess[i] > 0 && growth > 0
                              ? at->excess[i] * exp(growth * at->distances[i])
                              : at->excess[i];
        weighted *= power > 0 ? pow(at->distances[i > 0 ? i : 1], power) : 1;
        parts[i] =
            i > 0 ? bl_greater(weighted, last) * (at->distances[i] - at->distances[i - 1]) : 0;
        sum += parts[i] + (weighted == 0 && last > 0 ? last / decay : 0);
        last = weighted;
    }
    return sum + (at->is_forced ? extrapolate(at->n, parts) : 0);
}

// About the largest value of an operator's Green's function, over distance^power where a repeated
// undamped rate makes it grow.
static double green_size(const bl_factored *op, int *power, double *fastest) {
    double product = fabs(op->leading.hi);
    double slowest = INFINITY;
    int zeros = 0;
    bool resonates = false;
    *fastest = 0;
    for (int j = 0; j < op->order; j++) {
        const double speed = bl_cdd_modulus(op->rates[j]);
        zeros += speed == 0;
        resonates = resonates || (j >= 2 && speed > 0 && op->rates[j].re.hi == 0 &&
                                  op->rates[j].im.hi == op->rates[j - 2].im.hi);
        product *= speed > 0 ? speed : 1;
        slowest = fmin(slowest, speed);
        *fastest = fmax(*fastest, speed);
    }
    *power = zeros > 0 ? zeros - 1 : resonates;
    return (zeros > 0 ? 1 : slowest * (resonates ? slowest : 1)) / product;
}

// A bound on the response of `op` to the residual. A residual that falls slowly is better bounded
// by its largest value than by its integral.
static double bound_response(const bl_tail *tail, const bl_factored *op, double growth,
                             const samples *at, double *fastest) {
    int power = 0;
    const double green = green_size(op, &power, fastest);
    const double by_integral = green * integrate(at, power, growth, tail->net_decay);
    double by_largest = 0;
    for (size_t i = 0; i < at->n; i++) {
        by_largest = bl_greater(at->excess[i], by_largest);
    }
    by_largest = 2 * by_largest / fabs(op->leading.hi);
    for (int j = 0; j < op->order; j++) {
        by_largest /= fabs(op->rates[j].re.hi);
    }
    return growth > 0 || isnan(by_largest) ? by_integral : fmin(by_integral, by_largest);
}

blues_status_t bl_tail_measure(bl_end *end, const bl_collocation *system, const double *x,
                               double *in_tail, double *rows) {
    const bl_tail *tail = &end->tail;
    BL_TRY(bl_tail_check_closure(end, system, x));
    BL_TRY(bl_tail_continue(end, bl_states_at(system, x, bl_end_edge(system, end->side))));
    if (system->bvp->equations.autonomous && end->terms.count == 0) {
        return BLUES_OK;
    }
    samples at;
    at.first_noise = 0;
    place_samples(end, system, &at);
    BL_TRY(sample_residual(end, system, &at));

    double fastest = 0;
    *in_tail =
        bound_response(tail, &tail->linearised->factored, 0, &at, &fastest) / bl_scale(system, 0);
    if (isinf(*in_tail) && isfinite(at.excess[0])) {
        return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                       "towards %cinfinity the operator's forcing falls too slowly for its effect "
                       "to be bounded, as a rate there is undamped",
                       end->side == BL_LEFT ? '-' : '+');
    }
    double error = end->outline.rows > 0 ? bound_response(tail, &tail->modes->excluded,
                                                          end->outline.growth, &at, &fastest)
                                         : 0;
    error *= isfinite(tail->correctable) ? bl_tuning.correction_margin : 1;
    for (int i = 0; i < end->outline.rows; i++) {
        rows[i] = error;
        // Signs that feed the slowest-decaying mode, and cannot cancel in it.
        error *= -bl_outwards(end->side) *
                 (fastest > 0 ? fastest : 1 / (fabs(end->cut) + system->frame->length));
    }
    return BLUES_OK;
}
