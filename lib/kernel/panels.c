#include "kernel/panels.h"

// Decay lengths to underflow.
static const double lifetime = 750;
// Over this many decay lengths or radians, an exponential needs this many more Gauss points.
static const double panel_span = 12;
enum { EXPONENTIAL_POINTS = 15, FEWEST_POINTS = 4 };
// BL_SMOOTH_LENGTH points resolve this many decay lengths, or this many terms of a longer series.
static const double smooth_span = 8;
static const double smooth_terms = 6;

bl_profile bl_profile_of(const blues_function_t *f, size_t piece) {
    const bl_piece *p = &f->pieces[piece];
    bl_profile profile = {.low = f->edges[piece], .high = f->edges[piece + 1], .length = p->count};
    if (p->count == 0) {
        return (bl_profile){0};
    }
    if (!p->closed) {
        return profile;
    }
    profile.length = 0;
    for (size_t m = 0; m < p->count; m++) {
        const bl_mode *mode = &f->modes[p->first + m];
        profile.length = mode->length > profile.length ? mode->length : profile.length;
        profile.rate = fmax(profile.rate, hypot(mode->rate, mode->frequency));
        if (mode->frequency != 0) {
            profile.frequency = fmax(profile.frequency, fabs(mode->frequency));
            profile.ringing = fmax(profile.ringing, lifetime / fabs(mode->rate));
        }
    }
    if (isinf(profile.low) && isfinite(profile.high) && bl_function_decay(f, BL_LEFT) > 0) {
        profile.low = profile.high - lifetime / bl_function_decay(f, BL_LEFT);
    } else if (isfinite(profile.low) && isinf(profile.high) && bl_function_decay(f, BL_RIGHT) > 0) {
        profile.high = profile.low + lifetime / bl_function_decay(f, BL_RIGHT);
    }
    return profile;
}

bl_profile bl_profile_product(const bl_profile *first, const bl_profile *second) {
    return (bl_profile){.length = first->length + second->length,
                        .rate = first->rate + second->rate,
                        .frequency = first->frequency + second->frequency,
                        .ringing =
                            first->ringing > second->ringing ? first->ringing : second->ringing};
}

double bl_profile_resolution(const bl_profile *profile) {
    const double width = profile->high - profile->low;
    const double terms = (double)profile->length;
    if (profile->rate > 0) {
        return fmin(width, smooth_span / profile->rate) * fmin(1, smooth_terms / terms);
    }
    return profile->length <= BL_SMOOTH_LENGTH ? width : width * smooth_terms / terms;
}

void bl_panels_start(bl_panels *panels, const bl_profile *profile, double width) {
    panels->profile = *profile;
    panels->width = width;
    panels->side = BL_LEFT;
    panels->covered = 0;
}

// Every mode is largest at an end, so panels may double as they leave it.
bool bl_panels_next(bl_panels *panels) {
    const bl_profile *profile = &panels->profile;
    const bool single = profile->rate * panels->width <= panel_span;
    const double reach = single ? panels->width : panels->width / 2;
    if (panels->covered >= reach) {
        if (single || panels->side == BL_RIGHT) {
            return false;
        }
        panels->side = BL_RIGHT;
        panels->covered = 0;
    }
    const double start = panels->covered;
    panels->covered = reach;
    if (!single) {
        double step = fmax(panel_span / profile->rate, start);
        step = start < profile->ringing ? fmin(step, panel_span / profile->frequency) : step;
        panels->covered = fmin(reach, start + step);
    }
    const double span = panels->covered - start;
    const size_t needed = profile->length / 2 + (profile->rate > 0 ? EXPONENTIAL_POINTS : 0);
    const bl_gauss_rule rule = bl_gauss(needed > FEWEST_POINTS ? needed : FEWEST_POINTS);
    const double inwards = panels->side == BL_LEFT ? 1 : -1;
    panels->n = rule.n;
    for (size_t i = 0; i < rule.n; i++) {
        panels->offsets[i] = inwards * (start + span * rule.nodes[i]);
        panels->weights[i] = span * rule.weights[i];
    }
    return true;
}
