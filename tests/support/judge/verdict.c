#include "support/judge/judge.h"

#include <float.h>
#include <math.h>

// Where rounding dominates, the estimate is a likely size rather than a bound.
static const double estimate_margin = 4;
// Of the judge's own comparison, relative to max |u|.
static const double noise = 32 * DBL_EPSILON;

verdict verdict_on(const random_outcome *outcome) {
    if (outcome->status != BLUES_OK) {
        const bool is_mishap =
            outcome->status == BLUES_ERROR_SYNTAX || outcome->status == BLUES_ERROR_MEMORY;
        return is_mishap ? VERDICT_NOT_POSED : VERDICT_REFUSED;
    }
    const double aim = outcome->tolerance * outcome->size;
    const bool admits_fallback = outcome->size < 1 && outcome->estimate > aim;
    if (!(outcome->error <= (admits_fallback ? outcome->tolerance : aim))) {
        return VERDICT_WRONG;
    }
    if (!(outcome->error <= estimate_margin * outcome->estimate + noise * outcome->size)) {
        return VERDICT_UNDERESTIMATED;
    }
    return admits_fallback ? VERDICT_FALLBACK : VERDICT_SOLVED;
}

const char *verdict_name(verdict v) {
    static const char *const names[VERDICT_COUNT] = {
        "solved", "another solution", "fallback", "has none", "refused",
        "wrong",  "underestimated",   "not posed"};
    return names[v];
}
