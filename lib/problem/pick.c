#include "problem/pick.h"

#include "operator/operator.h"
#include "problem/tail.h"

#include <string.h>

// Finite differences and a secant that agree this well describe the same straight line.
static const double SECANT_AGREEMENT = 1e-8;

static const char *const UNSETTLED = "the coefficients of N have no limit at infinity";

static bl_side opposite(bl_side side) {
    return side == BL_LEFT ? BL_RIGHT : BL_LEFT;
}

static int decaying_mode_count(const blues_problem_t *problem, bl_side side) {
    const bl_factored *modes = &problem->ends[side].linearised.factored;
    int count = 0;
    for (int j = 0; j < modes->order; j++) {
        count += bl_decays_towards(modes->rates[j], side);
    }
    return count;
}

// A repeated rate that neither grows nor decays gives a power of z.
static bool has_unbounded_kernel(const bl_factored *op) {
    for (int i = 0; i < op->order; i++) {
        for (int j = 0; j < i; j++) {
            if (op->rates[i].re.hi == 0 && op->rates[j].re.hi == 0 &&
                op->rates[i].im.hi == op->rates[j].im.hi) {
                return true;
            }
        }
    }
    return false;
}

static blues_status_t pick_for_pulse(blues_problem_t *problem) {
    const bl_linearisation *linearised = &problem->ends[BL_RIGHT].linearised;
    if (has_unbounded_kernel(&linearised->factored)) {
        problem->no_kernel_reason =
            "N linearised at the end state has a Green's function that grows without bound";
        return BLUES_OK;
    }
    return bl_problem_set_linear(problem, linearised->factored.order, linearised->coefficients);
}

// The coefficient of u'' on the plateau. Where N is linear in u'', a secant over the `curvature`
// of the tail gives the digits that finite differences lose.
static blues_status_t plateau_diffusion(const blues_problem_t *problem, bl_side plateau,
                                        double curvature, bl_dd *out) {
    const bl_boundary *end = &problem->ends[plateau];
    *out = end->linearised.coefficients[2];
    if (problem->nonlinear->has_differences) {
        const double u[] = {end->state, 0, curvature};
        double value = 0;
        BL_TRY(bl_operator_eval(problem->nonlinear, 1, &end->linearised.z, u, &value, NULL));
        if (fabs(value / curvature - out->hi) <= SECANT_AGREEMENT * fabs(out->hi)) {
            *out = bl_dd_of(value / curvature);
        }
    }
    return BLUES_OK;
}

// If a flat plateau joined to one exponential solves N, that is a BLUES function, and it is the
// Green's function of a (d2/dz2 - rate d/dz).
static blues_status_t try_blues_function(blues_problem_t *problem, bl_side plateau) {
    bool found = false;
    bl_dd rate = bl_dd_of(0);
    BL_TRY(bl_find_exact_tail(problem, opposite(plateau), &found, &rate));
    if (!found) {
        return BLUES_OK;
    }
    const double height = problem->ends[plateau].state - problem->ends[opposite(plateau)].state;
    bl_dd a = bl_dd_of(0);
    BL_TRY(plateau_diffusion(problem, plateau, height * rate.hi * rate.hi, &a));
    const bl_dd coefficients[] = {bl_dd_of(0), bl_dd_neg(bl_dd_mul(a, rate)), a};
    return bl_problem_set_linear(problem, 2, coefficients);
}

// The paper's recipe: linearise on the plateau, and neglect u - plateau but not its derivatives.
static blues_status_t try_recipe(blues_problem_t *problem, bl_side plateau) {
    const bl_linearisation *linearised = &problem->ends[plateau].linearised;
    if (linearised->coefficients[1].hi == 0) {
        return BLUES_OK;
    }
    bl_dd coefficients[BL_MAX_ORDER + 1];
    memcpy(coefficients, linearised->coefficients, sizeof coefficients);
    coefficients[0] = bl_dd_of(0);
    return bl_problem_set_linear(problem, linearised->factored.order, coefficients);
}

static blues_status_t pick_for_front(blues_problem_t *problem) {
    // The tail is the end that more modes decay towards; the paper's is on the right.
    const bool is_mirrored =
        decaying_mode_count(problem, BL_LEFT) > decaying_mode_count(problem, BL_RIGHT);
    const bl_side plateau = is_mirrored ? BL_RIGHT : BL_LEFT;
    const bl_side sides[] = {plateau, opposite(plateau)};
    for (int i = 0; i < 2 && problem->kernel == NULL && problem->nonlinear->order == 2; i++) {
        BL_TRY(try_blues_function(problem, sides[i]));
    }
    for (int i = 0; i < 2 && problem->kernel == NULL; i++) {
        BL_TRY(try_recipe(problem, sides[i]));
    }
    if (problem->kernel == NULL) {
        problem->no_kernel_reason = "N linearised at either end state has no term in u', so its "
                                    "derivative terms have no Green's function with a plateau";
    }
    return BLUES_OK;
}

blues_status_t bl_pick_linear(blues_problem_t *problem) {
    const bl_boundary *left = &problem->ends[BL_LEFT];
    const bl_boundary *right = &problem->ends[BL_RIGHT];
    if (!left->linearised.settled || !right->linearised.settled) {
        problem->no_kernel_reason = UNSETTLED;
        return BLUES_OK;
    }
    return left->state == right->state ? pick_for_pulse(problem) : pick_for_front(problem);
}
