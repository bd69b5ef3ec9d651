#include "problem/problem.h"

#include "kernel/kernel.h"
#include "operator/operator.h"

#include <stdlib.h>

static bool is_on_line(const blues_problem_t *problem) {
    return isinf(problem->ends[BL_LEFT].z) && isinf(problem->ends[BL_RIGHT].z);
}

static blues_status_t allocate(const blues_operator_t *n, const bl_boundary *left,
                               const bl_boundary *right, blues_problem_t **out) {
    blues_problem_t *problem = bl_allocate(1, sizeof *problem);
    if (problem == NULL) {
        return bl_out_of_memory();
    }
    *problem = (blues_problem_t){.nonlinear = bl_retain(n), .ends = {*left, *right}};
    atomic_init(&problem->references, 1);
    *out = problem;
    return BLUES_OK;
}

blues_status_t bl_problem_create(const blues_operator_t *n, const bl_boundary *left,
                                 const bl_boundary *right, blues_problem_t **out) {
    bl_boundary ends[2] = {*left, *right};
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (isinf(ends[side].z)) {
            BL_TRY(bl_linearise_end(n, side, ends[side].state, &ends[side].linearised));
        }
    }
    return allocate(n, &ends[BL_LEFT], &ends[BL_RIGHT], out);
}

blues_status_t bl_problem_finish(blues_status_t status, blues_problem_t *problem,
                                 blues_problem_t **out) {
    if (status == BLUES_OK) {
        *out = problem;
    } else {
        blues_problem_free(problem);
    }
    return status;
}

// R u = L (u - right state) - N u.
static blues_status_t set_residual(blues_problem_t *problem) {
    const blues_kernel_t *kernel = problem->kernel;
    if (kernel->linear == NULL) {
        return BLUES_OK;
    }
    const bl_dd offset = bl_dd_scale(kernel->coefficients[0], -problem->ends[BL_RIGHT].state);
    return bl_operator_combine(bl_dd_of(1), kernel->linear, bl_dd_of(-1), problem->nonlinear,
                               offset, &problem->residual);
}

blues_status_t bl_problem_set_linear(blues_problem_t *problem, int order,
                                     const bl_dd *coefficients) {
    bl_monomial monomials[BL_MAX_ORDER + 1] = {0};
    size_t count = 0;
    for (int j = 0; j <= order; j++) {
        if (coefficients[j].hi != 0) {
            monomials[count].coefficient = coefficients[j];
            monomials[count++].powers[j] = 1;
        }
    }
    blues_operator_t *linear = NULL;
    BL_TRY(bl_operator_from_monomials(count, monomials, &linear));
    const blues_status_t status = blues_kernel_green(linear, &problem->kernel);
    blues_operator_free(linear);
    BL_TRY(status);
    return set_residual(problem);
}

static blues_status_t require_line(const blues_problem_t *problem) {
    if (!is_on_line(problem)) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the problem is on [%g, %g], but a kernel and the BLUES method need the "
                       "whole line; use blues_solve",
                       problem->ends[BL_LEFT].z, problem->ends[BL_RIGHT].z);
    }
    return BLUES_OK;
}

blues_status_t bl_problem_require_kernel(const blues_problem_t *problem) {
    BL_TRY(require_line(problem));
    if (problem->kernel == NULL) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the problem has no kernel, as no linear operator L could be picked: %s; "
                       "give one with blues_problem_with_kernel, or use blues_solve",
                       problem->no_kernel_reason);
    }
    return BLUES_OK;
}

blues_status_t bl_problem_require_linear(const blues_problem_t *problem) {
    BL_TRY(bl_problem_require_kernel(problem));
    if (problem->residual == NULL) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "this call needs the linear operator L, and the problem's kernel came "
                       "without one; pass a kernel from blues_kernel_green to "
                       "blues_problem_with_kernel");
    }
    return BLUES_OK;
}

blues_status_t blues_problem_with_kernel(const blues_problem_t *problem,
                                         const blues_kernel_t *kernel, blues_problem_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    BL_REQUIRE(kernel);
    BL_TRY(require_line(problem));
    blues_problem_t *copy = NULL;
    BL_TRY(allocate(problem->nonlinear, &problem->ends[BL_LEFT], &problem->ends[BL_RIGHT], &copy));
    copy->kernel = bl_retain(kernel);
    return bl_problem_finish(set_residual(copy), copy, out);
}

void blues_problem_free(blues_problem_t *problem) {
    if (bl_release(problem)) {
        blues_operator_free(problem->nonlinear);
        blues_operator_free(problem->residual);
        blues_kernel_free(problem->kernel);
        free(problem);
    }
}

blues_status_t blues_problem_operator(const blues_problem_t *problem, blues_role_t role,
                                      blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    if (role == BLUES_ROLE_NONLINEAR) {
        *out = bl_retain(problem->nonlinear);
        return BLUES_OK;
    }
    if (role != BLUES_ROLE_LINEAR && role != BLUES_ROLE_RESIDUAL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "role is %d; give BLUES_ROLE_NONLINEAR, BLUES_ROLE_LINEAR or "
                       "BLUES_ROLE_RESIDUAL",
                       (int)role);
    }
    BL_TRY(bl_problem_require_linear(problem));
    *out = bl_retain(role == BLUES_ROLE_LINEAR ? problem->kernel->linear : problem->residual);
    return BLUES_OK;
}

blues_status_t blues_problem_kernel(const blues_problem_t *problem, blues_kernel_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(problem);
    BL_TRY(bl_problem_require_kernel(problem));
    *out = bl_retain(problem->kernel);
    return BLUES_OK;
}
