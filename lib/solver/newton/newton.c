// Damped Newton with Deuflhard's natural monotonicity test: a step is accepted when the next
// correction, computed with the same Jacobian, is smaller. That needs no scaling of the equations.
#include "solver/run.h"

#include <float.h>

const bl_patience bl_full_patience = {.max_steps = 100, .min_damping = 1e-4};

// A Jacobian is kept while each correction is this much smaller than the last.
static const double reuse_contraction = 0.03;

typedef struct {
    // Of system->step, as an absolute change in u.
    double norm;
    double damping;
    // Whether the step comes from the Jacobian at the iterate.
    bool fresh;
} newton_state;

static blues_status_t evaluate(bl_run *run, const bl_unknowns *v, bool with_jacobian,
                               bool *finite) {
    run->work_left -= (double)bl_slots(&run->system.mesh, 1);
    BL_TRY(bl_system_evaluate(&run->system, v, with_jacobian, finite));
    if (!*finite) {
        bl_note_undefined(run);
    }
    return BLUES_OK;
}

static blues_status_t give_up(const char *reason) {
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "Newton's method %s", reason);
}

// Factorises the Jacobian at the iterate, which was evaluated last, and finds the step from it.
static blues_status_t renew_step(bl_run *run, newton_state *state) {
    bl_system *system = &run->system;
    bool finite = false;
    BL_TRY(bl_system_linearise(system, &finite));
    if (!finite) {
        bl_note_undefined(run);
        return give_up("met a Jacobian that is not finite");
    }
    state->norm = NAN;
    if (bl_system_factorise(system)) {
        bl_system_solve(system, &system->forcing, &system->step);
        state->norm = bl_system_norm(system, &system->step);
    }
    if (isnan(state->norm)) {
        run->setback.singular = true;
        return give_up("met a singular Jacobian");
    }
    state->fresh = true;
    return BLUES_OK;
}

static blues_status_t restart(bl_run *run, newton_state *state) {
    bool finite = false;
    BL_TRY(evaluate(run, &run->system.iterate, true, &finite));
    return finite ? renew_step(run, state) : give_up("started where the operator is not finite");
}

// Evaluates the damped step, and returns the next correction's norm; NAN if it is not finite.
static blues_status_t try_step(bl_run *run, const newton_state *state, double *next_norm) {
    bl_system *system = &run->system;
    const bool will_refactorise = state->norm > reuse_contraction * system->size;
    bool finite = false;
    bl_system_add(system, &system->iterate, state->damping, &system->step, &system->trial);
    BL_TRY(evaluate(run, &system->trial, will_refactorise, &finite));
    *next_norm = NAN;
    if (finite) {
        bl_system_solve(system, &system->forcing, &system->next_step);
        *next_norm = bl_system_norm(system, &system->next_step);
    }
    return BLUES_OK;
}

// Whether a full step failed only because the corrections are rounding noise.
static blues_status_t is_noise(bl_run *run, const newton_state *state, bool *out) {
    bl_system *system = &run->system;
    BL_TRY(bl_is_linear(run, out));
    if (!*out && state->norm < 1e-4 * system->size) {
        *out = state->norm <= fmax(1e-11 * system->size, 30 * bl_probe_rounding(system));
    }
    // Terms that cancel, as in exp(u) - 1, leave a rounding that no slope shows.
    if (!*out && state->norm < 64 * DBL_EPSILON && system->size < 1) {
        BL_TRY(bl_has_constant_slopes(system, fmax(system->size, state->norm), 1e-2, out));
        if (*out) {
            bl_allow_noise(run, 64 * DBL_EPSILON);
        }
    }
    return BLUES_OK;
}

static void swap(bl_unknowns *a, bl_unknowns *b) {
    const bl_unknowns former = *a;
    *a = *b;
    *b = former;
}

// Shortens the step until it passes the test. *stalled is set if only noise is left to correct.
static blues_status_t damp_step(bl_run *run, bl_patience patience, newton_state *state,
                                double *next_norm, bool *stalled) {
    for (;;) {
        BL_TRY(try_step(run, state, next_norm));
        if (*next_norm <= (1 - state->damping / 4) * state->norm) {
            return BLUES_OK;
        }
        if (!state->fresh) {
            BL_TRY(restart(run, state));
            continue;
        }
        if (state->damping == 1 && !isnan(*next_norm)) {
            BL_TRY(is_noise(run, state, stalled));
            if (*stalled) {
                return BLUES_OK;
            }
        }
        state->damping *= *next_norm < 4 * state->norm ? 0.5 : 0.25;
        if (state->damping < patience.min_damping) {
            return give_up("stalled");
        }
    }
}

blues_status_t bl_newton(bl_run *run, double goal, bl_patience patience, double *remaining) {
    bl_system *system = &run->system;
    newton_state state = {.damping = 1};
    run->setback = (bl_setback){0};
    run->tails[BL_LEFT].is_current = run->tails[BL_RIGHT].is_current = false;
    BL_TRY(restart(run, &state));
    double first_size = system->base == 0 ? system->size : 0;
    for (int steps = 0; steps < patience.max_steps; steps++) {
        // Steps are judged against the solution's own size, so 0 must be reached exactly.
        if (system->size < DBL_EPSILON * first_size) {
            bl_system_add(system, &system->iterate, -1, &system->iterate, &system->iterate);
            first_size = 0;
            BL_TRY(restart(run, &state));
        }
        BL_TRY(bl_count_step(run, state.norm > 0 ? state.norm / fmax(system->size, state.norm) : 0));
        if (state.norm <= goal * system->size) {
            bl_system_add(system, &system->iterate, 1, &system->step, &system->iterate);
            *remaining = 0;
            return BLUES_OK;
        }
        double next_norm = 0;
        bool stalled = false;
        run->setback = (bl_setback){0};
        BL_TRY(damp_step(run, patience, &state, &next_norm, &stalled));
        swap(&system->iterate, &system->trial);
        if (stalled) {
            *remaining = next_norm / bl_scale(system);
            return BLUES_OK;
        }
        // The correction after next shrinks by about twice this step's contraction.
        const double contraction = next_norm / state.norm;
        const double predicted = 2 * contraction * next_norm / fmax(system->size, DBL_MIN);
        if (state.damping == 1 && contraction < 0.25 && predicted <= goal) {
            bl_system_add(system, &system->iterate, 1, &system->next_step, &system->iterate);
            *remaining = predicted;
            return BLUES_OK;
        }
        if (state.damping == 1 && contraction < reuse_contraction && !system->jacobian_is_current) {
            swap(&system->step, &system->next_step);
            state = (newton_state){.norm = next_norm, .damping = 1};
        } else {
            state.damping = fmin(1, 4 * state.damping);
            BL_TRY(renew_step(run, &state));
        }
    }
    return give_up("converged too slowly");
}
