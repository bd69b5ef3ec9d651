// The natural monotonicity test of Deuflhard, Newton Methods for Nonlinear Problems (2004): a step
// is accepted when the next correction, computed with the same Jacobian, is smaller. That needs no
// scaling of the equations.
#include "solver/newton/newton.h"

#include "solver/base/tuning.h"

#include <math.h>

typedef struct {
    bl_newton *vectors;
    const bl_newton_hooks *hooks;
    // Of the step, and of the correction that follows it.
    bl_norm step;
    bl_norm next;
    double damping;
    // Whether the step comes from the Jacobian at the iterate.
    bool fresh;
} iteration;

static void lay_out(void *owner, bl_arena *from) {
    bl_newton *newton = owner;
    newton->iterate = bl_take(from, newton->capacity);
    newton->trial = bl_take(from, newton->capacity);
    newton->step = bl_take(from, newton->capacity);
    newton->next_step = bl_take(from, newton->capacity);
}

blues_status_t bl_newton_reserve(bl_newton *newton, size_t length) {
    newton->capacity = length;
    return bl_arena_fill(&newton->arena, lay_out, newton);
}

static blues_status_t give_up(const char *reason) {
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "Newton's method %s", reason);
}

// For the iterate, which was evaluated last.
static blues_status_t renew_step(iteration *it) {
    it->fresh = true;
    BL_TRY(it->hooks->factorise(it->hooks->context));
    return it->hooks->solve(it->hooks->context, true, it->vectors->step, &it->step);
}

static blues_status_t restart(iteration *it) {
    bool finite = false;
    BL_TRY(it->hooks->evaluate(it->hooks->context, it->vectors->iterate, true, &finite));
    return finite ? renew_step(it) : give_up("started where the equation is not finite");
}

static blues_status_t try_step(iteration *it) {
    const bl_newton_hooks *hooks = it->hooks;
    bl_newton *v = it->vectors;
    bool finite = false;
    hooks->add(hooks->length, v->iterate, it->damping, v->step, v->trial);
    BL_TRY(hooks->evaluate(hooks->context, v->trial, false, &finite));
    it->next = (bl_norm){NAN, NAN};
    return finite ? hooks->solve(hooks->context, false, v->next_step, &it->next) : BLUES_OK;
}

// Shortens the step until it passes the test. *stalled is set if only noise is left to correct.
static blues_status_t damp_step(iteration *it, bl_patience patience, bool *stalled) {
    for (;;) {
        BL_TRY(try_step(it));
        if (it->next.steering <= (1 - it->damping / 4) * it->step.steering) {
            return BLUES_OK;
        }
        if (!it->fresh) {
            BL_TRY(restart(it));
            continue;
        }
        if (it->damping == 1 && !isnan(it->next.steering)) {
            BL_TRY(it->hooks->is_noise(it->hooks->context, it->step.relative, stalled));
            if (*stalled) {
                return BLUES_OK;
            }
        }
        it->damping *= it->next.steering < 4 * it->step.steering ? 0.5 : 0.25;
        if (it->damping < patience.min_damping) {
            return give_up("stalled");
        }
    }
}

static void swap(double **a, double **b) {
    double *former = *a;
    *a = *b;
    *b = former;
}

// Whether an error that shrinks at this rate reaches the goal in so many steps.
static bool is_near(double error, double rate, int steps, double goal) {
    for (int i = 0; i < steps; i++) {
        error *= rate;
    }
    return error <= goal;
}

blues_status_t bl_newton_solve(bl_newton *newton, const bl_newton_hooks *hooks, double goal,
                               bl_patience patience, double *remaining) {
    iteration it = {.vectors = newton, .hooks = hooks, .damping = 1};
    bool is_relaxed = false;
    BL_TRY(restart(&it));
    for (int steps = 0; steps < patience.max_steps; steps++) {
        BL_TRY(hooks->count_step(hooks->context, it.step.relative));
        if (it.step.relative * (steps == 0 ? hooks->first_contraction(hooks->context) : 1) <=
            goal) {
            hooks->add(hooks->length, newton->iterate, 1, newton->step, newton->iterate);
            *remaining = 0;
            return BLUES_OK;
        }
        bool stalled = false;
        BL_TRY(damp_step(&it, patience, &stalled));
        swap(&newton->iterate, &newton->trial);
        if (stalled) {
            *remaining = it.next.relative;
            return BLUES_OK;
        }
        // The correction after next shrinks by about twice this step's contraction.
        const double contraction =
            fmax(it.next.steering / it.step.steering, it.next.relative / it.step.relative);
        const double predicted = 2 * contraction * it.next.relative;
        const bool converges = it.damping == 1 && contraction < 0.25;
        if (converges && predicted > goal && !is_relaxed) {
            goal = fmax(goal, hooks->useful_accuracy(hooks->context));
            is_relaxed = true;
        }
        if (converges && predicted <= goal) {
            hooks->add(hooks->length, newton->iterate, 1, newton->next_step, newton->iterate);
            *remaining = predicted;
            return BLUES_OK;
        }
        if (converges && is_near(predicted, 2 * contraction, hooks->factorising_cost, goal)) {
            swap(&newton->step, &newton->next_step);
            it.step = it.next;
            it.fresh = false;
        } else {
            it.damping = fmin(1, 4 * it.damping);
            BL_TRY(renew_step(&it));
        }
    }
    return give_up("converged too slowly");
}
