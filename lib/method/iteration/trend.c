#include "method/iteration/trend.h"

#include <math.h>

// Changes are compared by their largest in windows of orders, so that they may rise and fall.
enum { SHORT_WINDOW = 3, LONG_WINDOW = 6 };

// A first change of this many heights is a blow-up, and so is a later one of this many first
// changes or heights. Iterations that converge have been seen to reach a quarter of that.
static const double FIRST_BLOW_UP = 100;
static const double BLOW_UP = 8;

// Growth is evident once it has doubled the changes, unless it is slowing by more than this factor
// from one window to the next, as it does on the way over a hump.
static const double EVIDENT_GROWTH = 2;
static const double SLOWING = 0.9;

// Changes above this share of the height, which a long window does not reduce by this factor, are
// a cycle. Smaller ones may be a slow creep towards the limit.
static const double LARGE = 0.02;
static const double PROGRESS = 0.985;

// Changes that stop falling within this factor of the noise are noise.
static const double NOISE_MARGIN = 64;

// The estimate is this many times the sum of the geometric series.
static const double SAFETY = 2;

double bl_persistence(int count, const bl_cdd *rates) {
    double slowest = INFINITY;
    double fastest = 0;
    for (int j = 0; j < count; j++) {
        const double rate = bl_cdd_modulus(rates[j]);
        slowest = rate > 0 ? fmin(slowest, rate) : slowest;
        fastest = fmax(fastest, rate);
    }
    return 2 * sqrt(fmax(1, fastest / slowest));
}

static double change(const bl_changes *changes, int back) {
    return changes->history[changes->order - back].change;
}

// The largest change in a window; window 0 ends at the last order.
static double envelope(const bl_changes *changes, int length, int window) {
    double largest = 0;
    for (int i = 0; i < length; i++) {
        largest = fmax(largest, change(changes, window * length + i));
    }
    return largest;
}

static bool blows_up(const bl_changes *changes) {
    const double limit = changes->order == 1
                             ? FIRST_BLOW_UP * changes->height
                             : BLOW_UP * fmax(changes->height, changes->history[1].change);
    return !isfinite(change(changes, 0)) || change(changes, 0) > limit;
}

static bool grows_steadily(const bl_changes *changes) {
    if (changes->order < 3 * SHORT_WINDOW) {
        return false;
    }
    const double last = envelope(changes, SHORT_WINDOW, 0);
    const double middle = envelope(changes, SHORT_WINDOW, 1);
    const double first = envelope(changes, SHORT_WINDOW, 2);
    // Slow growth is measured from the quietest window so far.
    double quietest = first;
    for (int window = 3; (window + 1) * SHORT_WINDOW <= changes->order; window++) {
        quietest = fmin(quietest, envelope(changes, SHORT_WINDOW, window));
    }
    return last > middle && middle > first && last / middle >= SLOWING * middle / first &&
           last > EVIDENT_GROWTH * quietest && last > NOISE_MARGIN * changes->noise;
}

static bool has_stopped_falling(const bl_changes *changes) {
    return changes->order >= 2 * LONG_WINDOW &&
           envelope(changes, LONG_WINDOW, 0) > PROGRESS * envelope(changes, LONG_WINDOW, 1);
}

bl_trend bl_find_trend(const bl_changes *changes) {
    if (blows_up(changes) || grows_steadily(changes)) {
        return BL_TREND_GROWING;
    }
    if (change(changes, 0) <= changes->noise) {
        return BL_TREND_SETTLED;
    }
    if (!has_stopped_falling(changes)) {
        return BL_TREND_OPEN;
    }
    if (envelope(changes, LONG_WINDOW, 0) <= NOISE_MARGIN * changes->noise) {
        return BL_TREND_SETTLED;
    }
    return change(changes, 0) > LARGE * changes->height ? BL_TREND_STALLED : BL_TREND_OPEN;
}

// What is left of a geometric series after the term `last`.
static double remaining(const bl_changes *changes, double last, double contraction) {
    if (!(contraction < 1)) {
        return INFINITY;
    }
    return SAFETY * last * fmax(contraction / (1 - contraction), changes->persistence);
}

// Changes that fall like order^-p have a contraction q that rises, with 1 / (1 - q) gaining 1 / p
// each order. Their sum exceeds the geometric one by this factor.
static double slowdown(const bl_changes *changes) {
    if (changes->order <= 4) {
        return 1;
    }
    const double now = 1 / (1 - sqrt(change(changes, 0) / change(changes, 2)));
    const double earlier = 1 / (1 - sqrt(change(changes, 2) / change(changes, 4)));
    const double gain = earlier > 0 ? (now - earlier) / 2 : 0;
    return gain < 1 ? 1 / (1 - fmax(gain, 0)) : INFINITY;
}

// From the worst recent contraction if the changes fall steadily, and else from their envelope.
static double extrapolate(const bl_changes *changes) {
    if (changes->order < SHORT_WINDOW) {
        return INFINITY;
    }
    double contraction = 0;
    for (int back = 0; back < SHORT_WINDOW && back + 1 < changes->order; back++) {
        contraction = fmax(contraction, change(changes, back) / change(changes, back + 1));
    }
    if (contraction < 1) {
        // A last change that happens to be small is not trusted.
        return slowdown(changes) *
               remaining(changes, contraction * change(changes, 1), contraction);
    }
    if (changes->order < 2 * LONG_WINDOW) {
        return INFINITY;
    }
    const double last = envelope(changes, LONG_WINDOW, 0);
    return remaining(changes, last,
                     pow(last / envelope(changes, LONG_WINDOW, 1), 1.0 / LONG_WINDOW));
}

double bl_estimate_error(const bl_changes *changes, bl_trend trend) {
    const double left = extrapolate(changes);
    if (trend == BL_TREND_SETTLED) {
        const double orders = fmax(NOISE_MARGIN, changes->persistence);
        return changes->noise + fmin(left, orders * change(changes, 0));
    }
    return changes->noise + left;
}
