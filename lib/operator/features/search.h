// The search for features: each argument is cut into monotone stretches, and each stretch is then
// graded.
#ifndef BL_OPERATOR_FEATURES_SEARCH_H
#define BL_OPERATOR_FEATURES_SEARCH_H

#include "operator/features/enclose.h"

// Beyond this distance from 0, an argument is taken to do nothing new.
#define BL_HORIZON 1e100

typedef struct {
    bl_interval domain;
    bl_features *features;
    // Pairs of an anchor and a signed distance, where a slow tail heads for an infinite end.
    bl_doubles tails;
    bl_enclosure *scratch;
    size_t work;
    // The argument in hand.
    const bl_watch *watch;
    const bl_step *steps;
    double last_zero;
} bl_search;

// A range of z on which the argument keeps its sign, and is monotone or nearly constant.
typedef struct {
    double z[2];
    double value[2];
    // The argument overflows at this end, which is as good as infinitely far.
    bool overflows[2];
} bl_stretch;

static inline double bl_search_eval(bl_search *s, double z) {
    s->work += s->watch->count;
    return bl_steps_eval(s->steps, s->watch->count, z, s->scratch);
}

static inline void bl_search_note_narrow(bl_search *s, double z) {
    s->features->too_narrow = true;
    s->features->narrow_place = z;
}

// An exponent or a sigmoid's argument, cut off where the function ceases to change in doubles.
static inline double bl_search_level(const bl_search *s, double value) {
    const double saturation = s->watch->kind == BL_WATCH_SIGMOID ? 32 : 750;
    return fabs(value) > saturation ? copysign(saturation, value) : value;
}

// Adds the breaks and points of the argument in hand, unless that takes more than `max_cells`.
blues_status_t bl_search_stretches(bl_search *s, int max_cells, bool *finished);

// Adds points at growing distances from each end of `stretch` where the function changes quickly.
blues_status_t bl_search_grade(bl_search *s, const bl_stretch *stretch);

// Carries the slow tails on past every other point, and so across the gaps between them.
blues_status_t bl_search_extend_tails(bl_search *s);

#endif
