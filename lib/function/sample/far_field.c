// An infinite cell: the state it settles on, and the exponential that ends it.
#include "function/sample/sampler.h"

enum {
    // The scan doubles its distance from 1e-30 to 1e40.
    SCAN_POINTS = 234,
    // It then fills in the octaves before the place where the tail is lost in rounding.
    FILLED_OCTAVES = 7,
    PER_OCTAVE = 6,
    FILL_POINTS = FILLED_OCTAVES * PER_OCTAVE,
    SETTLED_OCTAVES = 2
};

// Not a round number, which could be a removable singularity.
static const double first_distance = 1.0471975511965976e-30;
static const double rounding = 8 * DBL_EPSILON;
// A rate is read only from values this far above their noise, and above underflow.
static const double clarity = 1e4;
static const double faintest = 1e-290;
// A tail that falls as a smaller power of z than this has no mass that doubles can reach.
static const double min_power = 1.05;
static const double flat_power = 0.02;

// The witnesses of one tail, counted outwards from its edge.
typedef struct {
    const bl_sampler *s;
    const bl_far_field *tail;
    size_t first;
    size_t count;
    // Rounding that the function's formula leaves at every size, as 1 - tanh(z) does.
    double grain;
} trail;

static const bl_witness *witness(const trail *t, size_t i) {
    return &t->s->witnesses[t->tail->side == BL_LEFT ? t->first - i : t->first + i];
}

static double distance(const trail *t, size_t i) {
    return fabs(witness(t, i)->z - t->tail->edge);
}

static double excess(const trail *t, size_t i) {
    return isfinite(witness(t, i)->value) ? witness(t, i)->value - t->tail->state.hi : 0;
}

static double noise(const trail *t, size_t i) {
    return rounding * fmax(fabs(witness(t, i)->value), witness(t, i)->size) + t->grain;
}

// Leaves out the far values that are not finite, where a formula has overflowed.
static trail follow(const bl_sampler *s, const bl_far_field *tail) {
    trail t = {.s = s, .tail = tail};
    if (tail->side == BL_LEFT) {
        t.count = bl_sampler_first_after(s, nextafter(tail->edge, -INFINITY));
        t.first = t.count - 1;
    } else {
        t.first = bl_sampler_first_after(s, tail->edge);
        t.count = s->witness_count - t.first;
    }
    while (t.count > 1 && !isfinite(witness(&t, t.count - 1)->value)) {
        t.count--;
    }
    return t;
}

// One more than the index of the last witness that stands `factor` above its noise; 0 if none does.
static size_t count_clear(const trail *t, double factor) {
    size_t count = t->count;
    while (count > 0 && fabs(excess(t, count - 1)) <= factor * noise(t, count - 1) + faintest) {
        count--;
    }
    return count;
}

static blues_status_t observe_outwards(bl_sampler *s, const bl_far_field *tail, double start,
                                       double ratio, size_t n) {
    bl_witness points[SCAN_POINTS];
    for (size_t i = 0; i < n; i++) {
        if (tail->side == BL_LEFT) {
            points[n - 1 - i].z = tail->edge - start;
        } else {
            points[i].z = tail->edge + start;
        }
        start *= ratio;
    }
    BL_TRY(bl_sampler_observe(s, n, points));
    return bl_sampler_remember(s, n, points);
}

static bool is_settled(const trail *t) {
    const size_t last = t->count - 1;
    const double near = ldexp(distance(t, last), -SETTLED_OCTAVES);
    for (size_t i = last; i-- > 0 && distance(t, i + 1) > near;) {
        if (!(fabs(witness(t, i)->value - witness(t, last)->value) <= noise(t, i))) {
            return false;
        }
    }
    return true;
}

blues_status_t bl_far_field_scan(bl_sampler *s, bl_far_field *tail) {
    s->cell = tail->cell;
    const double nearest = 8 * bl_spacing(tail->edge, tail->edge);
    double start = first_distance;
    size_t n = SCAN_POINTS;
    while (start < nearest) {
        start *= 2;
        n -= n > SCAN_POINTS / 2;
    }
    BL_TRY(observe_outwards(s, tail, start, 2, n));
    trail t = follow(s, tail);
    const size_t last = t.count - 1;
    tail->state = bl_dd_of(0);
    if (s->sampling->end_states != NULL) {
        tail->state = s->sampling->end_states[tail->side];
    } else if (is_settled(&t) && fabs(witness(&t, last)->value) > noise(&t, last)) {
        tail->state = bl_dd_of(witness(&t, last)->value);
    }
    const size_t clear = count_clear(&t, 1);
    if (clear > 0 && clear < t.count) {
        const double ratio = exp2(1.0 / PER_OCTAVE);
        start = fmax(nearest, ldexp(distance(&t, clear - 1), 1 - FILLED_OCTAVES)) * sqrt(ratio);
        BL_TRY(observe_outwards(s, tail, start, ratio, FILL_POINTS));
        t = follow(s, tail);
    }
    for (size_t i = 1; i < t.count; i++) {
        if (tail->state.hi == 0 && bl_sure_size(excess(&t, i), witness(&t, i)->size) == 0) {
            continue;
        }
        const double lower = fmin(fabs(excess(&t, i)), fabs(excess(&t, i - 1)));
        s->mass += lower > noise(&t, i) ? lower * (distance(&t, i) - distance(&t, i - 1)) : 0;
        s->peak = fmax(s->peak, fabs(excess(&t, i) + tail->state.hi));
    }
    return BLUES_OK;
}

// The witness with the largest excess in the four octaves that end at `reach`.
static size_t highest_before(const trail *t, double reach) {
    size_t top = t->count - 1;
    while (top > 0 && distance(t, top) > reach) {
        top--;
    }
    for (size_t i = top; i-- > 0 && distance(t, i) > reach / 16;) {
        top = fabs(excess(t, i)) > fabs(excess(t, top)) ? i : top;
    }
    return top;
}

// For a tail that is not yet negligible at the end of the scan: the power of z it falls as.
static blues_status_t read_power(const trail *t, double *power) {
    const size_t last = t->count - 1;
    const size_t far = highest_before(t, distance(t, last));
    const size_t near = highest_before(t, ldexp(distance(t, last), -16));
    *power =
        log(fabs(excess(t, near) / excess(t, far))) / log(distance(t, far) / distance(t, near));
    if (*power >= min_power) {
        return BLUES_OK;
    }
    const char *subject = t->s->sampling->subject;
    const char *end = t->tail->side == BL_LEFT ? "-infinity" : "+infinity";
    if (*power > flat_power) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "%s does not decay fast enough towards z = %s: it falls as |z|^-%.2g, too "
                       "slowly for its integral to be found; cut it off at a finite z",
                       subject, end, *power);
    }
    return BL_FAIL(BLUES_ERROR_ARGUMENT,
                   "%s does not decay or settle towards z = %s: it is %g at z = %g; cut it off "
                   "at a finite z",
                   subject, end, witness(t, far)->value, witness(t, far)->z);
}

// Values that are not finite are forgiven only beyond the place where the tail has died away.
static blues_status_t check_lost_values(const trail *t, bool negligible) {
    const bl_sampler *s = t->s;
    const size_t all = t->tail->side == BL_LEFT ? t->first + 1 : s->witness_count - t->first;
    const bool died =
        negligible && (count_clear(t, 1) > 0 || t->tail->state.hi == 0) && s->peak > 0;
    if (!isfinite(witness(t, t->count - 1)->value)) {
        return bl_sampler_not_finite(s, witness(t, all / 2)->z, witness(t, all / 2)->value);
    }
    if (t->count == all || died) {
        return BLUES_OK;
    }
    const bl_witness *lost = witness(t, t->count);
    const bool overflowed = isinf(lost->value) && fabs(excess(t, t->count - 1)) >= s->peak / 2;
    double power = 0;
    if (overflowed) {
        BL_TRY(read_power(t, &power));
    }
    return bl_sampler_not_finite(s, lost->z, lost->value);
}

// The rate between the last clear witness and one that is a good deal higher; 0 if there is none.
static double read_rate(const trail *t) {
    const size_t clear = count_clear(t, clarity);
    if (clear == 0) {
        return 0;
    }
    const double low = fabs(excess(t, clear - 1));
    const double high = pow(low, 0.6) * pow(t->s->peak, 0.4);
    size_t top = clear - 1;
    for (size_t i = top; i-- > 0 && fabs(excess(t, top)) < high;) {
        top = fabs(excess(t, i)) > 2 * fabs(excess(t, top)) ? i : top;
    }
    const double gap = fabs(witness(t, clear - 1)->z - witness(t, top)->z);
    return gap > 0 ? log(fabs(excess(t, top)) / low) / gap : 0;
}

static double visibility(const trail *t, size_t i) {
    return noise(t, i) + bl_sampler_floor(t->s, distance(t, i));
}

static bool is_visible(const trail *t, size_t i) {
    return fabs(excess(t, i)) > visibility(t, i);
}

// Whether the exponential from witness `from` accounts for witness `i`.
static bool explains(const trail *t, size_t from, double rate, size_t i, double *error) {
    const double gap = fabs(witness(t, i)->z - witness(t, from)->z);
    const double miss = fabs(excess(t, i) - excess(t, from) * exp(-rate * gap));

    const double level = fabs(excess(t, i));
    *error = fmax(*error, miss);
    // The second bound keeps the mass of a low, long tail beside a tall, narrow peak.
    return miss <= visibility(t, i) ||
           miss <= fmin(bl_sampler_allowance(t->s, level) / 16,
                        rounding * (level + t->s->mass / distance(t, i)));
}

// The nearest witness from which an exponential accounts for all the rest.
static void find_cut(const trail *t, double far_rate, double slowest, bl_far_field *tail) {
    size_t objector = 0;
    for (size_t from = 0; from < t->count; from++) {
        // An exponential is not taken on trust across the last gap before the tail is lost.
        if (from + 1 < t->count && is_visible(t, from) && !is_visible(t, from + 1)) {
            continue;
        }
        // A power law has no rate; it ends in the exponential that holds its remaining mass.
        tail->rate = fmax(far_rate, slowest / distance(t, from));
        tail->error = 0;
        if (objector > from && !explains(t, from, tail->rate, objector, &tail->error)) {
            continue;
        }
        objector = from + 1;
        while (objector < t->count && explains(t, from, tail->rate, objector, &tail->error)) {
            objector++;
        }
        if (objector == t->count) {
            tail->cut = witness(t, from)->z;
            tail->amplitude = fabs(excess(t, from)) > noise(t, from) ? excess(t, from) : 0;
            return;
        }
    }
}

blues_status_t bl_far_field_fit(const bl_sampler *s, bl_far_field *tail) {
    trail t = follow(s, tail);
    const size_t last = t.count - 1;
    const bool negligible =
        fabs(excess(&t, last)) <= 4 * noise(&t, last) + bl_sampler_floor(s, distance(&t, last));
    BL_TRY(check_lost_values(&t, negligible));
    double power = 2;
    if (!negligible) {
        BL_TRY(read_power(&t, &power));
    }
    const size_t clear = count_clear(&t, 1);
    if (clear == 0) {
        tail->cut = tail->edge;
        return BLUES_OK;
    }
    // A tail that drops to exactly 0 from about the rounding of its peak is a difference.
    const double drop = fabs(excess(&t, clear - 1)) / s->peak;
    if (clear < t.count && witness(&t, clear)->value == 0 && drop > DBL_EPSILON / 16 &&
        drop < 256 * DBL_EPSILON) {
        t.grain = 2 * DBL_EPSILON * s->peak;
    }
    find_cut(&t, negligible ? read_rate(&t) : 0, fmin(power - 1, 1), tail);
    return BLUES_OK;
}
