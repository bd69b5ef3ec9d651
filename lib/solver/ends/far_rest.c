// What an infinite end looks like before anything is solved: the state that its limits ask for, and
// the length over which the equations act there.
#include "solver/ends/far.h"

#include "solver/base/tuning.h"

#include <string.h>

blues_status_t bl_far_meet(const bl_end *end, size_t index, double *states, bool *moved) {
    const bl_shape *shape = end->both->task.shape;
    double value = 0;
    double slopes[BL_STATE_ROOM];
    BL_TRY(bl_eval_condition(end->both, index, NULL, states, &value, slopes));
    int best = -1;
    double largest = 0;
    for (int s = 0; s < shape->first_state[shape->components]; s++) {
        const double effect =
            slopes[s] != 0 ? fabs(slopes[s]) * bl_far_unit(end, s, 0, end->both->frame.length) : 0;
        best = effect > largest ? s : best;
        largest = bl_greater(effect, largest);
    }
    if (best >= 0 && isfinite(value / slopes[best])) {
        states[best] -= value / slopes[best];
        *moved = *moved || fabs(value / slopes[best]) > 4 * DBL_EPSILON * fabs(states[best]);
    }
    return BLUES_OK;
}

// The row action method of Kaczmarz, which one sweep ends if each condition names one value.
blues_status_t bl_far_project(const bl_end *end, double place, double *states) {
    enum { MOST_SWEEPS = 60 };
    const bl_conditions *conditions = &end->both->task.bvp->conditions;
    bool moved = true;
    for (int sweep = 0; moved && sweep < MOST_SWEEPS; sweep++) {
        moved = false;
        for (size_t i = 0; i < conditions->count; i++) {
            BL_TRY(conditions->places[i] == place ? bl_far_meet(end, i, states, &moved) : BLUES_OK);
        }
    }
    return BLUES_OK;
}

// Notes the lowest derivative of each component that a limit names, and whether it is only carried.
static blues_status_t read_limits(bl_end *end) {
    const bl_shape *shape = end->both->task.shape;
    const bl_bvp *bvp = end->both->task.bvp;
    bl_far *far = &end->far;
    double generic[BL_STATE_ROOM];
    for (int s = 0; s < shape->states; s++) {
        generic[s] = end->rest[s] + 0.37 * bl_far_unit(end, s, 0, end->both->frame.length);
    }
    far->limit_count = far->carried_count = 0;
    for (size_t i = 0; i < bvp->conditions.count; i++) {
        if (bvp->conditions.places[i] != bvp->ends[end->side]) {
            continue;
        }
        if (far->limit_count == shape->states) {
            return BL_FAIL(
                BLUES_ERROR_ILL_POSED,
                "there are more limits at %s = %g than values that they could fix; remove some",
                bvp->names.variable, bvp->ends[end->side]);
        }
        double value = 0;
        double slopes[BL_STATE_ROOM];
        bool is_carried = false;
        BL_TRY(bl_eval_condition(end->both, i, NULL, generic, &value, slopes));
        for (int s = 0; s < shape->states; s++) {
            const bl_variable of = bl_state(shape, s);
            is_carried = is_carried || (slopes[s] != 0 && bl_is_auxiliary(shape, of.unknown));
            if (slopes[s] != 0 && of.unknown < shape->components &&
                of.derivative < far->limited[of.unknown]) {
                far->limited[of.unknown] = of.derivative;
            }
        }
        int at = far->limit_count++;
        for (; is_carried && at > far->carried_count; at--) {
            far->limits[at] = far->limits[at - 1];
        }
        far->limits[at] = i;
        far->carried_count += is_carried;
    }
    return BLUES_OK;
}

static double limit_of(const bl_end *end, const bl_candidate *start, int unknown) {
    const bl_profile *own = &start->unknowns[unknown];
    return own->f != NULL ? bl_profile_limit(own, end->side) : own->offset;
}

blues_status_t bl_far_find_rest(bl_end *end, const bl_candidate *start) {
    const bl_shape *shape = end->both->task.shape;
    const double place = end->both->task.bvp->ends[end->side];
    int *degrees = bl_far_degrees(end);
    memset(end->rest, 0, (size_t)shape->states * sizeof *end->rest);
    for (int u = 0; u < shape->unknowns; u++) {
        const double limit = limit_of(end, start, u);
        end->rest[shape->first_state[u]] = isfinite(limit) ? limit : 0;
        if (u < shape->components) {
            end->far.limited[u] = BL_NOT_LIMITED;
            degrees[u] = 0;
        }
    }
    BL_TRY(read_limits(end));
    BL_TRY(bl_far_project(end, place, end->rest));
    for (int c = 0; c < shape->components; c++) {
        const int limited = end->far.limited[c];
        if (limited != BL_NOT_LIMITED) {
            degrees[c] = end->rest[shape->first_state[c] + limited] != 0 ? limited : 0;
        } else {
            degrees[c] = isinf(limit_of(end, start, c)) != 0;
        }
    }
    return BLUES_OK;
}

bool bl_far_keeps_rest(const bl_end *end, const bl_candidate *start) {
    const bl_shape *shape = end->both->task.shape;
    bool is_same = true;
    for (int u = 0; is_same && u < shape->unknowns; u++) {
        const double limit = limit_of(end, start, u);
        const double rest = end->rest[shape->first_state[u]];
        const bool is_free = u >= shape->components || end->far.limited[u] == BL_NOT_LIMITED;
        // A limit undoes the rounding in a sampled start.
        const double slack = is_free ? 0 : bl_tuning.term_noise * end->both->scales[u];
        const bool grows = u < shape->components && bl_far_degrees(end)[u] > 0;
        is_same = fabs((isfinite(limit) ? limit : 0) - rest) <= slack &&
                  (!is_free || grows == (isinf(limit) != 0));
    }
    return is_same;
}

void bl_far_rest_jet(const bl_end *end, double z, double *jet) {
    const bl_shape *shape = end->both->task.shape;
    for (int u = 0; u < shape->unknowns; u++) {
        const double *rest = end->rest + shape->first_state[u];
        const int order = bl_order_of(shape, u);
        bool moves = false;
        for (int j = 0; j < order; j++) {
            jet[j] = rest[j];
            moves = moves || (j > 0 && rest[j] != 0);
        }
        if (moves) {
            bl_shift_taylor(order, z - end->both->frame.origin, jet);
        }
        jet += order;
        if (u < shape->components) {
            *jet++ = 0;
        }
    }
}

bool bl_far_rests_uniformly(const bl_end *end) {
    const bl_shape *shape = end->both->task.shape;
    bool is_uniform = end->both->task.bvp->equations.autonomous;
    for (int s = 0; s < shape->states; s++) {
        is_uniform = is_uniform && (bl_state(shape, s).derivative == 0 || end->rest[s] == 0);
    }
    return is_uniform;
}

// The fastest rate at a distance, about the rest state or else about `states`.
static blues_status_t find_fastest(const bl_end *end, const double *states, double distance,
                                   double *out) {
    const bl_far_point *point = &end->both->point;
    const double z = bl_far_place(end, distance);
    double jet[BL_JET_ROOM];
    if (states != NULL) {
        bl_jet_of_states(end->both->task.shape, NULL, states, jet);
    } else {
        bl_far_rest_jet(end, z, jet);
    }
    BL_TRY(bl_far_freeze(end, z, jet));
    *out = point->rate_count > 0 ? 0 : NAN;
    for (const bl_rate *rate = point->rates; rate < point->rates + point->rate_count; rate++) {
        *out = bl_greater(rate->im != 0 ? hypot(rate->re, rate->im) : fabs(rate->re), *out);
    }
    return BLUES_OK;
}

// A speed is that rate times the distance, which terms such as u'/z keep the same everywhere. The
// length is where it starts to rise.
static blues_status_t find_rise(bl_end *end, const double *states, bool *found) {
    enum { MOST_STEPS = 40 };
    const double ratio = 4;
    const bool is_uniform =
        states != NULL ? end->both->task.bvp->equations.autonomous : bl_far_rests_uniformly(end);
    double distance = end->both->frame.length;
    double fastest = 0;
    double speeds[2];
    BL_TRY(find_fastest(end, states, distance, &fastest));
    speeds[0] = distance * fastest;
    BL_TRY(is_uniform ? BLUES_OK : find_fastest(end, states, ratio * distance, &fastest));
    speeds[1] = ratio * distance * fastest;
    const bool goes_in = !(speeds[1] - speeds[0] < ratio - 1);
    for (int step = 0; step < MOST_STEPS; step++) {
        const double rise = speeds[1] - speeds[0];
        if (goes_in ? rise < ratio * (ratio - 1) : rise >= ratio - 1) {
            *found = rise > 0.1;
            end->both->frame.length =
                *found ? distance * sqrt((ratio - 1) / rise) : end->both->frame.length;
            break;
        }
        distance *= goes_in ? 1 / ratio : ratio;
        speeds[goes_in] = speeds[!goes_in];
        const double next = goes_in ? distance : ratio * distance;
        BL_TRY(is_uniform ? BLUES_OK : find_fastest(end, states, next, &fastest));
        speeds[!goes_in] = next * fastest;
    }
    return BLUES_OK;
}

// Where the rest state has no rates, the values given at the other end may have.
blues_status_t bl_far_find_length(bl_end *end, bool *found) {
    double states[BL_STATE_ROOM];
    memcpy(states, end->rest, (size_t)end->both->task.shape->states * sizeof *states);
    *found = false;
    BL_TRY(find_rise(end, NULL, found));
    if (!*found) {
        BL_TRY(bl_far_project(
            end, end->both->task.bvp->ends[end->side == BL_LEFT ? BL_RIGHT : BL_LEFT], states));
        BL_TRY(find_rise(end, states, found));
    }
    return BLUES_OK;
}
