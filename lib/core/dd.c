#include "core/dd.h"

#include <pthread.h>

// Each constant is the sum of three doubles. The first two of the step, log(2) / STEPS, have only
// 30 bits, so their multiples are exact.
static const double STEP[] = {0x1.62e42ffp-13, -0x1.718432ap-47, -0x1.b0e2633fe0685p-79};
static const double HALF_PI[] = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54,
                                 -0x1.f1976b7ed8fbcp-110};
static const bl_dd SIXTH = {0x1.5555555555555p-3, 0x1.5555555555555p-57};

// Beyond this, the exponential is 0 or infinite in doubles.
static const double EXPONENT_RANGE = 750;

// 18! is the largest factorial that the series needs, and is exact in a double.
enum { TAYLOR_DEGREE = 18, HALVINGS = 3 };

// 2^(j / STEPS) is the product of one entry of each table.
enum { ENTRIES = 64, STEPS = ENTRIES * ENTRIES };
static bl_dd coarse_powers[ENTRIES];
static bl_dd fine_powers[ENTRIES];
static pthread_once_t powers_once = PTHREAD_ONCE_INIT;

static bl_dd less_multiple(bl_dd a, double multiple, const double *constant) {
    for (int i = 0; i < 3; i++) {
        a = bl_dd_sub(a, bl_dd_scale(bl_dd_of(constant[i]), multiple));
    }
    return a;
}

// For |a| < 1.
static bl_cdd exp_minus_one(bl_cdd a) {
    const bl_cdd small = bl_cdd_times(a, bl_dd_of(1.0 / (1 << HALVINGS)));
    bl_cdd sum = small;
    double factorial = 1;
    for (int n = TAYLOR_DEGREE; n > 1; n--) {
        factorial *= n;
        sum.re = bl_dd_add(sum.re, bl_dd_of(factorial));
        sum = bl_cdd_mul(sum, small);
    }
    sum = (bl_cdd){bl_dd_div(sum.re, bl_dd_of(factorial)), bl_dd_div(sum.im, bl_dd_of(factorial))};
    for (int i = 0; i < HALVINGS; i++) {
        sum = bl_cdd_mul(sum, (bl_cdd){bl_dd_add(sum.re, bl_dd_of(2)), sum.im});
    }
    return sum;
}

static bl_dd power_of_two(int steps) {
    const bl_cdd rise = exp_minus_one(bl_cdd_of(less_multiple(bl_dd_of(0), -steps, STEP)));
    return bl_dd_add(rise.re, bl_dd_of(1));
}

static void fill_powers(void) {
    for (int i = 0; i < ENTRIES; i++) {
        fine_powers[i] = power_of_two(i);
        coarse_powers[i] = power_of_two(ENTRIES * i - STEPS / 2);
    }
}

// exp(a) / 2^doublings.
static bl_dd real_exp(bl_dd a, int *doublings) {
    (void)pthread_once(&powers_once, fill_powers);
    const int steps = (int)(a.hi * (1 / STEP[0]) + copysign(0.5, a.hi));
    const unsigned index = (unsigned)(steps + STEPS / 2) % STEPS;
    *doublings = (steps + STEPS / 2 - (int)index) / STEPS;
    bl_dd r = bl_dd_two_sum(a.hi - steps * STEP[0], -steps * STEP[1]);
    r = bl_dd_two_sum(r.hi, r.lo + (a.lo - steps * STEP[2]));
    // |r| < 1e-4, so doubles will do from the fourth power on.
    const double x = r.hi;
    const double rest = x * (1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040))));
    const bl_dd second = bl_dd_add(bl_dd_of(0.5), bl_dd_mul(r, bl_dd_add(SIXTH, bl_dd_of(rest))));
    const bl_dd rise = bl_dd_add(r, bl_dd_mul(bl_dd_mul(r, r), second));
    const bl_dd power = bl_dd_mul(coarse_powers[index / ENTRIES], fine_powers[index % ENTRIES]);
    return bl_dd_add(power, bl_dd_mul(power, rise));
}

// exp(i angle).
static bl_cdd rotation(bl_dd angle) {
    int quarter_turns = 0;
    while (isfinite(angle.hi) && fabs(angle.hi) > 0.8) {
        const double turns = nearbyint(angle.hi / HALF_PI[0]);
        angle = less_multiple(angle, turns, HALF_PI);
        quarter_turns = (quarter_turns + 4 + (int)fmod(turns, 4)) % 4;
    }
    bl_cdd result = exp_minus_one((bl_cdd){bl_dd_of(0), angle});
    result.re = bl_dd_add(result.re, bl_dd_of(1));
    for (int i = 0; i < quarter_turns; i++) {
        result = (bl_cdd){bl_dd_neg(result.im), result.re};
    }
    return result;
}

bl_cdd bl_cdd_exp(bl_cdd a) {
    if (bl_cdd_magnitude(a) == 0) {
        return bl_cdd_of(bl_dd_of(1));
    }
    if (!(fabs(a.re.hi) < EXPONENT_RANGE)) {
        return bl_cdd_of(bl_dd_of(exp(a.re.hi)));
    }
    int doublings = 0;
    const bl_dd modulus = real_exp(a.re, &doublings);
    if (bl_cdd_is_real(a)) {
        return bl_cdd_of(bl_dd_ldexp(modulus, doublings));
    }
    const bl_cdd result = bl_cdd_times(rotation(a.im), modulus);
    return (bl_cdd){bl_dd_ldexp(result.re, doublings), bl_dd_ldexp(result.im, doublings)};
}
