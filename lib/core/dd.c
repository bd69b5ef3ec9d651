#include "core/dd.h"

// Each constant is the sum of three doubles.
static const double LOG_2[] = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56, 0x1.7b57a079a1934p-111};
static const double HALF_PI[] = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54,
                                 -0x1.f1976b7ed8fbcp-110};

// Beyond this, the exponential is 0 or infinite in doubles.
static const double EXPONENT_RANGE = 750;

// 18! is the largest factorial that the series needs, and is exact in a double.
enum { TAYLOR_DEGREE = 18, HALVINGS = 3 };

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

bl_cdd bl_cdd_exp(bl_cdd a) {
    if (bl_cdd_magnitude(a) == 0) {
        return bl_cdd_of(bl_dd_of(1));
    }
    if (!(fabs(a.re.hi) < EXPONENT_RANGE)) {
        return bl_cdd_of(bl_dd_of(exp(a.re.hi)));
    }
    const double doublings = nearbyint(a.re.hi / LOG_2[0]);
    a.re = less_multiple(a.re, doublings, LOG_2);
    int quarter_turns = 0;
    while (isfinite(a.im.hi) && fabs(a.im.hi) > 0.8) {
        const double turns = nearbyint(a.im.hi / HALF_PI[0]);
        a.im = less_multiple(a.im, turns, HALF_PI);
        quarter_turns = (quarter_turns + 4 + (int)fmod(turns, 4)) % 4;
    }
    bl_cdd result = exp_minus_one(a);
    result.re = bl_dd_add(result.re, bl_dd_of(1));
    for (int i = 0; i < quarter_turns; i++) {
        result = (bl_cdd){bl_dd_neg(result.im), result.re};
    }
    return (bl_cdd){bl_dd_ldexp(result.re, (int)doublings), bl_dd_ldexp(result.im, (int)doublings)};
}
