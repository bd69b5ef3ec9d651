// Conservation laws, in which the end states fix the source's mass.
#include "method/paper/paper.h"

#include "function/builder/builder.h"
#include "kernel/kernel.h"
#include "source/source.h"

// Masses that agree to this share of the terms of N are equal.
static const double AGREEMENT = 1e-9;

// A smooth passage from one end state to the other, over about `length`, with a `bump` on the way:
// flat up to 0, and then a polynomial times an exponential that starts as flat as N needs.
static blues_status_t trial_profile(const blues_problem_t *problem, double length, double bump,
                                    blues_function_t **out) {
    const double left = problem->ends[BL_LEFT].state;
    const double right = problem->ends[BL_RIGHT].state;
    const bl_term plateau = {.coefficient = bl_cdd_of(bl_dd_of(left))};
    bl_term terms[BL_MAX_ORDER + 2] = {{.coefficient = bl_cdd_of(bl_dd_of(right))}};
    const bl_dd rate = bl_dd_of(1 / length);
    bl_dd taylor = bl_dd_of(1);
    for (int power = 0; power <= BL_MAX_ORDER; power++) {
        const bl_dd weight = power < BL_MAX_ORDER ? bl_dd_two_sum(left, -right) : bl_dd_of(bump);
        terms[power + 1] = (bl_term){.coefficient = bl_cdd_of(bl_dd_mul(weight, taylor)),
                                     .rate = bl_cdd_of(bl_dd_neg(rate)),
                                     .power = power};
        taylor = bl_dd_div(bl_dd_mul(taylor, rate), bl_dd_of(power + 1));
    }
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, 0, 1, &plateau);
    bl_builder_add_terms(&builder, INFINITY, BL_MAX_ORDER + 2, terms);
    return bl_builder_finish(&builder, 0, out);
}

// The integral of N u over a trial profile, and the rough size of what makes it up.
static blues_status_t trial_mass(const blues_problem_t *problem, double length, double bump,
                                 double *mass, double *size) {
    blues_function_t *u = NULL;
    BL_TRY(trial_profile(problem, length, bump, &u));
    blues_source_t *applied = NULL;
    blues_status_t status = blues_operator_apply(problem->nonlinear, u, &applied);
    blues_function_free(u);
    BL_TRY(status);
    status = blues_source_mass(applied, mass);
    if (status == BLUES_OK) {
        status = blues_function_distance(applied->density, NULL, size);
        *size *= length;
    }
    blues_source_free(applied);
    return status;
}

// N u is the derivative of a flux if its integral is the same for profiles of different shapes.
blues_status_t bl_find_conservation(const blues_problem_t *problem, bl_conservation *out) {
    *out = (bl_conservation){0};
    const double length = bl_mode_length(&problem->kernel->factored);
    const double height = problem->ends[BL_LEFT].state - problem->ends[BL_RIGHT].state;
    const double bump = height != 0 ? height / 2 : 0.5;
    double needed[2] = {0, 0};
    double size[2] = {0, 0};
    blues_status_t status = trial_mass(problem, length, 0, &needed[0], &size[0]);
    if (status == BLUES_OK) {
        status = trial_mass(problem, 0.7 * length, bump, &needed[1], &size[1]);
    }
    if (status != BLUES_OK) {
        // An N that is undefined on the trials is left to the check at convergence.
        return status == BLUES_ERROR_MEMORY || status == BLUES_ERROR_CALLBACK ? status : BLUES_OK;
    }
    out->tolerance = AGREEMENT * (size[0] + size[1]);
    out->holds = fabs(needed[0] - needed[1]) <= out->tolerance;
    out->mass = fabs(needed[0]) <= out->tolerance ? 0 : needed[0];
    return BLUES_OK;
}

bool bl_conservation_allows(const bl_conservation *law, double mass) {
    return !law->holds || fabs(mass - law->mass) <= law->tolerance;
}

blues_status_t bl_check_conserved_mass(const blues_problem_t *problem,
                                       const blues_source_t *source) {
    bl_conservation law;
    BL_TRY(bl_find_conservation(problem, &law));
    double mass = 0;
    BL_TRY(blues_source_mass(source, &mass));
    if (!bl_conservation_allows(&law, mass)) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "N is a conservation law, so the end states %g and %g need a source of mass "
            "%.12g, but this one has mass %.12g; scale the source, or change an end state",
            problem->ends[BL_LEFT].state, problem->ends[BL_RIGHT].state, law.mass, mass);
    }
    return BLUES_OK;
}
