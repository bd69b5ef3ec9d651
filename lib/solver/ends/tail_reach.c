// An operator that depends on z is examined beyond the core. The mesh must cover any stretch
// where a kept mode grows, and where the coefficients have no limit, the rates that count are those
// at the place where the tail fades.
#include "solver/ends/end.h"

#include "operator/operator.h"

enum { JET = BL_MAX_ORDER + 1, SCAN_POINTS = 64, MAX_WALK_STEPS = 2000 };

// The modes of N frozen at one place.
typedef struct {
    bool is_usable;
    // The decay outwards of the least decaying of the modes that the end keeps.
    double decay;
    double fastest;
} frozen_modes;

static const blues_operator_t *operator_of(const bl_end *end) {
    return end->both->task.bvp->problem->nonlinear;
}

static blues_status_t freeze(const bl_end *end, double z, bl_linearisation *local,
                             frozen_modes *out) {
    const bl_tail *tail = &end->tail;
    const int kept = tail->modes->kept.order;
    const blues_status_t status = bl_linearise(operator_of(end), z, tail->state, local);
    *out = (frozen_modes){.is_usable = status == BLUES_OK, .decay = INFINITY};
    for (int j = 0; out->is_usable && j < local->factored.order; j++) {
        // The rates ascend, so the most decaying come first on the right.
        const bl_cdd rate =
            local->factored.rates[end->side == BL_RIGHT ? j : local->factored.order - 1 - j];
        const bool is_constant =
            rate.re.hi == 0 && bl_cdd_is_real(rate) && tail->modes->state_is_free;
        out->decay = j < kept && !is_constant ? -bl_outwards(end->side) * rate.re.hi : out->decay;
        out->fastest = fmax(out->fastest, fabs(rate.re.hi) + fabs(rate.im.hi));
    }
    return status == BLUES_ERROR_MEMORY ? status : BLUES_OK;
}

// Moves *z out to just past the last place where a kept mode grows. The distances are geometric,
// since undoing a decay takes about as long as the decay did.
static blues_status_t pass_regrowth(bl_end *end, double distance, double *z) {
    const double ratio = 1.35;
    const bl_linearisation *limit = end->tail.linearised;
    const double anchor = *z;
    double places[SCAN_POINTS];
    double jets[JET * SCAN_POINTS] = {0};
    double jacobian[JET * SCAN_POINTS];
    for (size_t i = 0; i < SCAN_POINTS; i++) {
        places[i] = anchor + bl_outwards(end->side) * distance;
        jets[i] = end->tail.state;
        distance *= ratio;
    }
    BL_TRY(bl_operator_eval(operator_of(end), SCAN_POINTS, places, jets, NULL, jacobian));
    for (size_t i = SCAN_POINTS; i-- > 0;) {
        bool is_limit = true;
        for (size_t j = 0; j <= (size_t)operator_of(end)->order; j++) {
            is_limit =
                is_limit && fabs(jacobian[j * SCAN_POINTS + i] - limit->coefficients[j].hi) <=
                                1e-6 * fabs(limit->coefficients[j].hi);
        }
        bl_linearisation local;
        frozen_modes modes = {0};
        BL_TRY(is_limit ? BLUES_OK : freeze(end, places[i], &local, &modes));
        if (modes.is_usable && modes.decay < -1e-9 * modes.fastest) {
            *z = anchor + ratio * (places[i] - anchor);
            end->outline.is_irregular = true;
            break;
        }
    }
    return BLUES_OK;
}

// Moves *z out until the kept modes have faded, and linearises the end there.
static blues_status_t walk_to_fade(bl_end *end, double *z, bl_linearisation *out) {
    const double faded = 10;
    double fade = 0;
    double step = fmax(1e-40, 1e-9 * fabs(*z));
    for (int i = 0; i < MAX_WALK_STEPS; i++) {
        bl_linearisation local;
        frozen_modes modes;
        *z += bl_outwards(end->side) * step;
        BL_TRY(freeze(end, *z, &local, &modes));
        fade += modes.is_usable && modes.decay > 0 ? modes.decay * step : 0;
        if (fade > faded && modes.is_usable && modes.decay > 0) {
            local.settled = false;
            *out = local;
            end->outline.is_irregular = true;
            return BLUES_OK;
        }
        step =
            fmin((modes.fastest * step < 1e-3 ? 8 : 1.5) * step,
                 1 / fabs(modes.decay > 0 && isfinite(modes.decay) ? modes.decay : modes.fastest));
    }
    return BL_FAIL(
        BLUES_ERROR_UNSUPPORTED,
        "the operator's coefficients have no limit towards %cinfinity, and its modes have "
        "not died away by z = %g, which the solver cannot follow; pose the problem on an interval",
        end->side == BL_LEFT ? '-' : '+', *z);
}

blues_status_t bl_tail_find_reach(bl_end *end, bl_linearisation *linearised) {
    double *z = &end->outline.anchor;
    *z = bl_core_end(end);
    if (linearised->settled) {
        return pass_regrowth(end, 0.1 * end->both->frame.length, z);
    }
    // A first walk gives the unit of length.
    double faded = *z;
    BL_TRY(walk_to_fade(end, &faded, linearised));
    BL_TRY(pass_regrowth(end, 1e-3 * fabs(faded - *z), z));
    return walk_to_fade(end, z, linearised);
}
