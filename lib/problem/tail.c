#include "problem/tail.h"

#include "operator/operator.h"

enum { SAMPLE_COUNT = 9, JET_LENGTH = 3, REFINEMENTS = 4 };

// Where the tail is tested, as shares of its height: more of them than a polynomial's degree.
static const double SHARES[SAMPLE_COUNT] = {0.97, 0.83, 0.71, 0.59, 0.43, 0.31, 0.19, 0.07, 0.011};

// N counts as 0 below this share of its terms.
static const double VANISHES = 1e-11;

// Noise in the coefficients splits a double rate by its square root, perhaps into a complex pair.
static const double RATE_NOISE = 1e-4;

typedef struct {
    // N on the tail, its derivative by the rate, and the size of its terms.
    double value[SAMPLE_COUNT];
    double slope[SAMPLE_COUNT];
    double size[SAMPLE_COUNT];
} tail_samples;

static double polynomial_value(const blues_operator_t *n, const bl_dd *jet) {
    bl_dd sum = bl_dd_of(0);
    for (size_t m = 0; m < n->monomial_count; m++) {
        bl_dd product = n->monomials[m].coefficient;
        for (int j = 0; j < JET_LENGTH; j++) {
            for (int power = 0; power < n->monomials[m].powers[j]; power++) {
                product = bl_dd_mul(product, jet[j]);
            }
        }
        sum = bl_dd_add(sum, product);
    }
    return sum.hi;
}

static blues_status_t sample_tail(const blues_problem_t *problem, bl_side tail, bl_dd rate,
                                  tail_samples *out) {
    const blues_operator_t *n = problem->nonlinear;
    const double state = problem->ends[tail].state;
    const double height = problem->ends[tail == BL_LEFT ? BL_RIGHT : BL_LEFT].state - state;
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        const double excess = SHARES[i] * height;
        const double z = log(SHARES[i]) / rate.hi;
        const bl_dd jet[JET_LENGTH] = {bl_dd_two_sum(state, excess), bl_dd_scale(rate, excess),
                                       bl_dd_scale(bl_dd_mul(rate, rate), excess)};
        const double u[JET_LENGTH] = {jet[0].hi, jet[1].hi, jet[2].hi};
        double jacobian[JET_LENGTH];
        BL_TRY(bl_operator_eval(n, 1, &z, u, &out->value[i], jacobian));
        if (n->is_polynomial) {
            out->value[i] = polynomial_value(n, jet);
        }
        out->slope[i] = jacobian[1] * excess + 2 * jacobian[2] * u[1];
        out->size[i] =
            fabs(jacobian[0] * u[0]) + fabs(jacobian[1] * u[1]) + fabs(jacobian[2] * u[2]);
    }
    return BLUES_OK;
}

static blues_status_t is_exact(const blues_problem_t *problem, bl_side tail, bl_dd rate,
                               bool *out) {
    tail_samples samples;
    BL_TRY(sample_tail(problem, tail, rate, &samples));
    *out = true;
    for (int i = 0; i < SAMPLE_COUNT; i++) {
        *out = *out && fabs(samples.value[i]) <= VANISHES * samples.size[i];
    }
    return BLUES_OK;
}

// Gauss-Newton steps on the whole tail, which fixes the rate even where it is a double root of the
// linearisation, as in the paper's equations at k = 1.
static blues_status_t refine(const blues_problem_t *problem, bl_side tail, bl_dd *rate) {
    for (int step = 0; step < REFINEMENTS; step++) {
        tail_samples samples;
        BL_TRY(sample_tail(problem, tail, *rate, &samples));
        double gradient = 0;
        double curvature = 0;
        for (int i = 0; i < SAMPLE_COUNT; i++) {
            const double slope = samples.slope[i] / samples.size[i];
            gradient += slope * (samples.value[i] / samples.size[i]);
            curvature += slope * slope;
        }
        const double change = gradient / curvature;
        if (change == 0 || !(fabs(change) <= RATE_NOISE * fabs(rate->hi))) {
            break;
        }
        *rate = bl_dd_sub(*rate, bl_dd_of(change));
    }
    return BLUES_OK;
}

blues_status_t bl_find_exact_tail(const blues_problem_t *problem, bl_side tail, bool *found,
                                  bl_dd *rate) {
    const bl_factored *modes = &problem->ends[tail].linearised.factored;
    *found = false;
    for (int j = 0; j < modes->order && !*found; j++) {
        const bl_cdd mode = modes->rates[j];
        if (bl_decays_towards(mode, tail) && fabs(mode.im.hi) <= RATE_NOISE * fabs(mode.re.hi)) {
            *rate = mode.re;
            BL_TRY(refine(problem, tail, rate));
            BL_TRY(is_exact(problem, tail, *rate, found));
        }
    }
    return BLUES_OK;
}
