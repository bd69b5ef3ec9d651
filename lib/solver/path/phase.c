#include "solver/path/phase.h"

enum { SAMPLES = 801, BISECTIONS = 60 };

// One state of the guess, on a grid over its finite pieces, or else the reach of its exponentials.
typedef struct {
    const bl_candidate *guess;
    bl_variable of;
    double z[SAMPLES];
    double values[SAMPLES];
} trace;

static blues_status_t sample(trace *t) {
    const blues_function_t *f = t->guess->unknowns[t->of.unknown].f;
    const double left = f->edges[isinf(f->edges[0]) && f->piece_count > 1];
    const double right =
        f->edges[f->piece_count - (isinf(f->edges[f->piece_count]) && f->piece_count > 1)];
    const double centre = isfinite(left + right) ? left / 2 + right / 2 : 0;
    double radius = isfinite(left + right) ? right / 2 - left / 2 : 0;
    for (size_t i = 0; radius == 0 && i < f->pieces[0].count; i++) {
        radius = f->modes[i].rate != 0 ? 10 / fabs(f->modes[i].rate) : 0;
    }
    for (int i = 0; i < SAMPLES; i++) {
        t->z[i] = centre + radius * (2.0 * i / (SAMPLES - 1) - 1);
    }
    return bl_candidate_eval(t->guess, t->of.unknown, t->of.derivative, SAMPLES, t->z, t->values);
}

static blues_status_t bisect(const trace *t, int index, double level, double *out) {
    double ends[2] = {t->z[index - 1], t->z[index]};
    for (int i = 0; i < BISECTIONS; i++) {
        double value = 0;
        *out = ends[0] / 2 + ends[1] / 2;
        BL_TRY(bl_candidate_eval(t->guess, t->of.unknown, t->of.derivative, 1, out, &value));
        ends[(value < level) != (t->values[index - 1] < level)] = *out;
    }
    // A fitted guess is centred only to its own rounding.
    const double grain = ldexp(1, ilogb(t->z[1] - t->z[0]) - 30);
    *out = round(*out / grain) * grain;
    return BLUES_OK;
}

// The place is where a state passes the mean of its end values most steeply: a front's middle, or
// the zero of a pulse's slope. Failing that, it is where a state is steepest.
blues_status_t bl_find_phase(const bl_bvp *bvp, const bl_candidate *guess, bl_extra *out,
                             bool *found) {
    bl_shape shape;
    bl_shape_start(&shape, &bvp->layout);
    trace t = {.guess = guess};
    bool crosses = false;
    *found = false;
    for (int s = 0;
         !crosses && s < shape.first_state[shape.components - bvp->layout.auxiliary_components];
         s++) {
        t.of = bl_state(&shape, s);
        if (guess->unknowns[t.of.unknown].f == NULL) {
            continue;
        }
        BL_TRY(sample(&t));
        const double ends = t.values[0] + t.values[SAMPLES - 1];
        const bl_profile *own = &guess->unknowns[t.of.unknown];
        const double level =
            t.of.derivative > 0
                ? 0
                : (bl_profile_limit(own, BL_LEFT) + bl_profile_limit(own, BL_RIGHT)) / 2;
        int steepest[2] = {0};
        double steps[2] = {0};
        for (int i = 1; isfinite(ends) && i < SAMPLES; i++) {
            const int is_crossing = (t.values[i] < level) != (t.values[i - 1] < level);
            const double step = fabs(t.values[i] - t.values[i - 1]);
            steepest[is_crossing] = step > steps[is_crossing] ? i : steepest[is_crossing];
            steps[is_crossing] = fmax(step, steps[is_crossing]);
        }
        crosses = steps[1] > 0.1 * steps[0];
        if (crosses || (!*found && steps[0] > 0)) {
            *out = (bl_extra){t.z[steepest[0]],
                              {shape.variable_of_state[s]},
                              {1},
                              crosses ? level : t.values[steepest[0]]};
            BL_TRY(crosses ? bisect(&t, steepest[1], level, &out->z) : BLUES_OK);
            *found = true;
        }
    }
    return BLUES_OK;
}
