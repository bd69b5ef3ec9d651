// The constant state that L is taken at.
#include "model/iterate/linear.h"

#include "model/bind/guess.h"
#include "model/iterate/orbit.h"

#include <string.h>

enum {
    WINDOW = 64,
    // In windows: the most between two stops, and the fewest before a swing counts as steady.
    MOST_WINDOWS = 100,
    FEWEST_WINDOWS = 6,
    STEADY_WINDOWS = 3
};

// How near the solution must come to a state: an isolated one, and one of a family.
static const double NEAR = 1e-3;
static const double ARRIVED = 1e-11;
// In units of the largest value on a finite interval.
static const double REMOTE = 1e3;
// A value this small beside those that it has had is 0.
static const double FORGOTTEN = 0x1p-48;
// A step of this many times the shortest time scale keeps a total, and all but reaches the state.
static const double LONG_STEP = 1e7;

typedef struct {
    bl_ode *ode;
    bl_linear *linear;
    bl_aim newton;
} finder;

// Sets up a search that moves the value of each unknown, to meet `count` equations.
static void aim_at_rest(finder *f, size_t count, const bl_id *roots) {
    const bl_ode *s = f->ode;
    f->newton = (bl_aim){.z = NAN, .count = s->unknowns};
    bl_aim_add_rows(&f->newton, count, roots);
    for (int c = 0; c < s->unknowns; c++) {
        f->newton.moves[c][s->firsts[c]] = bl_dd_of(1);
    }
}

static void set_state(const finder *f, const bl_dd *jet) {
    memset(f->linear->state, 0, sizeof f->linear->state);
    for (int c = 0; c < f->ode->unknowns; c++) {
        f->linear->state[f->ode->firsts[c]] = jet[f->ode->firsts[c]];
    }
}

static bl_aim_result come_to_rest(finder *f) {
    bl_dd *state = f->linear->state;
    for (int v = 0; v < f->ode->size; v++) {
        f->newton.scales[v] = fmax(f->newton.scales[v], fabs(state[v].hi));
    }
    bl_aim_run(f->ode, &f->newton, state);
    for (int v = 0; v < f->ode->size; v++) {
        state[v] = fabs(state[v].hi) <= FORGOTTEN * f->newton.scales[v] ? bl_dd_of(0) : state[v];
    }
    return bl_aim_run(f->ode, &f->newton, state);
}

// The largest rate of L, or NAN if a mode grows or there is no L.
static double stable_rate(const finder *f, bool any_growth) {
    double largest = 0;
    if (bl_ode_linearise(f->ode, f->linear) != BLUES_OK) {
        return NAN;
    }
    for (int k = 0; k < f->ode->size; k++) {
        const bl_cdd rate = f->linear->kernel.rates[k];
        if (!any_growth && f->ode->direction * rate.re.hi > 0) {
            return NAN;
        }
        largest = fmax(largest, bl_cdd_modulus(rate));
    }
    return largest;
}

static bool is_within(const bl_orbit *m, const double *y, const bl_dd *state, double share) {
    for (int v = 0; v < m->ode->size; v++) {
        if (!(fabs(y[v] - state[v].hi) <= share * m->scales[v])) {
            return false;
        }
    }
    return true;
}

// Looks for a stable root near the average of the last window.
static bl_aim_result rest_near(finder *f, const bl_orbit *orbit, const double *average) {
    bl_dd jet[BL_JET_SIZE];
    for (int v = 0; v < f->ode->size; v++) {
        jet[v] = bl_dd_of(average[v]);
        f->newton.scales[v] = orbit->scales[v];
    }
    set_state(f, jet);
    f->newton.inertia = f->ode->direction * fmax(0, stable_rate(f, true)) / LONG_STEP;
    come_to_rest(f);
    f->newton.inertia = 0;
    bl_aim_result result = come_to_rest(f);
    result.converged = result.converged && !isnan(stable_rate(f, false));
    return result;
}

// Follows the solution until it is near a stable root, or has long swung about one.
static bool follow(finder *f, bl_orbit *orbit) {
    double last[BL_MAX_DEGREE] = {0};
    int agreeing = 0;
    aim_at_rest(f, (size_t)f->ode->unknowns, f->ode->steady);
    for (int window = 0; window < MOST_WINDOWS && !orbit->is_lost; window++) {
        const size_t stop = orbit->next_stop;
        double average[BL_MAX_DEGREE];
        bl_orbit_follow(orbit, WINDOW, average);
        window = orbit->next_stop != stop ? 0 : window;
        if (orbit->is_lost ||
            (!bl_orbit_is_free(orbit) && window + STEADY_WINDOWS + 1 < MOST_WINDOWS)) {
            continue;
        }
        const bl_aim_result found = rest_near(f, orbit, average);
        const bl_dd *state = f->linear->state;
        agreeing = found.converged && is_within(orbit, last, state, ARRIVED) ? agreeing + 1 : 0;
        for (int v = 0; v < f->ode->size; v++) {
            last[v] = state[v].hi;
        }
        if (found.converged &&
            (is_within(orbit, orbit->jet, state, found.is_regular ? NEAR : ARRIVED) ||
             (agreeing >= STEADY_WINDOWS && window >= FEWEST_WINDOWS))) {
            return true;
        }
    }
    return false;
}

// A state far beyond the values on a finite interval would swamp their digits.
static bool is_remote(const finder *f, const bl_orbit *orbit) {
    bool remote = false;
    for (int v = 0; v < f->ode->size; v++) {
        remote |= fabs(f->linear->state[v].hi) > REMOTE * orbit->inside[v];
    }
    return remote && isfinite(f->ode->domain.right - f->ode->domain.left);
}

// Sets the start to the guesses of the text at z, or to `otherwise` where there is none.
static blues_status_t read_guesses(const finder *f, double z, double otherwise, bl_dd *jet) {
    bl_ode *s = f->ode;
    for (int c = 0; c < s->unknowns; c++) {
        blues_function_t *guess = NULL;
        BL_TRY(bl_guess_function(&s->folded, c, &guess));
        for (int v = s->firsts[c]; v < s->firsts[c + 1]; v++) {
            double value = NAN;
            if (guess != NULL) {
                const double inside =
                    fmin(fmax(z, guess->edges[0]), guess->edges[guess->piece_count]);
                value = bl_given_apply(guess, v - s->firsts[c], inside);
            }
            jet[v] = bl_dd_of(isfinite(value) ? value : otherwise);
        }
        blues_function_free(guess);
    }
    return BLUES_OK;
}

// Sets the start to a jet that meets the conditions, which initial values must fix.
static blues_status_t find_start(finder *f) {
    const bl_ode *s = f->ode;
    f->newton = (bl_aim){.z = s->origin, .count = s->size};
    bl_aim_add_rows(&f->newton, s->conditions.count, s->conditions.items);
    for (int v = 0; v < s->size; v++) {
        f->newton.moves[v][v] = bl_dd_of(1);
    }
    for (int trial = 0; trial < 2; trial++) {
        BL_TRY(read_guesses(f, s->origin, trial, f->linear->start));
        const bl_aim_result result = bl_aim_run(s, &f->newton, f->linear->start);
        if (bl_is_initial_value_problem(s) ? result.converged && result.is_regular
                                           : result.converged || trial == 1) {
            return BLUES_OK;
        }
    }
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "the conditions at %s = %g repeat or contradict each other, or have no solution "
                   "near the guess; give each value or derivative once",
                   bl_ode_name(s, BL_SYMBOL_VARIABLE, 0), s->origin);
}

static blues_status_t settle_from_start(finder *f) {
    bl_orbit orbit = {0};
    const blues_status_t status = bl_orbit_start(f->ode, f->linear->start, &orbit);
    f->linear->is_at_rest = status == BLUES_OK && follow(f, &orbit) && !is_remote(f, &orbit);
    bl_orbit_release(&orbit);
    BL_TRY(status);
    if (!f->linear->is_at_rest) {
        set_state(f, f->linear->start);
    }
    // With nothing to move, this only checks.
    f->newton.rows = f->newton.count = 0;
    bl_aim_add_rows(&f->newton, f->ode->limits.count, f->ode->limits.items);
    if (f->linear->is_at_rest && !bl_aim_run(f->ode, &f->newton, f->linear->state).converged) {
        char state[BL_LIST_SIZE];
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "from its initial values the solution settles on %s, which is not the limit "
                       "that the model states; drop the limit, or an initial value",
                       bl_describe_state(f->ode, f->linear->state, state));
    }
    BL_TRY(bl_ode_linearise(f->ode, f->linear));
    return bl_direct_modes(f->ode, f->linear);
}

// Takes the first root that has the right modes: from the conditions, then from 0, then from 1.
static blues_status_t settle_on_limits(finder *f) {
    const bl_ode *s = f->ode;
    blues_status_t status = BLUES_ERROR_NO_CONVERGENCE;
    for (int trial = isnan(s->origin) ? 0 : -1; trial < 2 && status != BLUES_OK; trial++) {
        bl_dd jet[BL_JET_SIZE];
        BL_TRY(read_guesses(f, s->direction * INFINITY, trial, jet));
        set_state(f, trial < 0 ? f->linear->start : jet);
        aim_at_rest(f, s->limits.count, s->limits.items);
        come_to_rest(f);
        bl_aim_add_rows(&f->newton, (size_t)s->unknowns, s->steady);
        if (come_to_rest(f).converged) {
            status = bl_ode_linearise(s, f->linear);
            status = status == BLUES_OK ? bl_direct_modes(s, f->linear) : status;
        }
    }
    f->linear->is_at_rest = true;
    if (status == BLUES_ERROR_NO_CONVERGENCE) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "no constant state was found that meets the equations and every limit, so "
                       "there is no L; the iteration takes no limit of a slope but 0, and a front "
                       "only for one equation up to order 4. State each limit, or use "
                       "blues_model_solve");
    }
    return status;
}

blues_status_t bl_find_state(bl_ode *ode, bl_linear *linear) {
    finder f = {.ode = ode, .linear = linear};
    BL_TRY(isnan(ode->origin) ? BLUES_OK : find_start(&f));
    return bl_is_initial_value_problem(ode) ? settle_from_start(&f) : settle_on_limits(&f);
}
