// The residual R U = L U - N U, its integral, and the source that B * phi solves exactly.
#include "method/paper/paper.h"
#include "source/source.h"

#include <blues/method.h>

// [residual]
blues_status_t blues_residual(const blues_problem_t *problem, const blues_function_t *u,
                              blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    BL_REQUIRE(u);
    BL_TRY(bl_problem_require_linear(problem));
    return blues_operator_apply(problem->residual, u, out);
}

// [residualF]
blues_status_t blues_residual_integral(const blues_problem_t *problem, const blues_function_t *u,
                                       double *out) {
    BL_ENTER();
    BL_REQUIRE(out);
    *out = NAN;
    BL_REQUIRE(problem);
    BL_REQUIRE(u);
    blues_source_t *residual = NULL;
    BL_TRY(blues_residual(problem, u, &residual));
    const blues_status_t status = blues_source_mass(residual, out);
    blues_source_free(residual);
    if (status == BLUES_ERROR_NOT_FINITE) {
        return BL_FAIL(status,
                       "the residual R u has no finite integral; give a u that tends to the end "
                       "states %g and %g, where R vanishes",
                       problem->ends[BL_LEFT].state, problem->ends[BL_RIGHT].state);
    }
    return status;
}

// [GreenNL]: psi = phi - R (B * phi).
blues_status_t blues_exact_source(const blues_problem_t *problem, const blues_source_t *resource,
                                  blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    BL_TRY(bl_problem_require_linear(problem));
    blues_function_t *u = NULL;
    BL_TRY(bl_superpose(problem, resource, &u));
    blues_source_t *residual = NULL;
    blues_status_t status = blues_residual(problem, u, &residual);
    if (status == BLUES_OK) {
        status = bl_source_combine(bl_dd_of(1), resource, bl_dd_of(-1), residual, out);
    }
    blues_source_free(residual);
    blues_function_free(u);
    return status;
}
