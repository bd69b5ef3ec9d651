// Solving the linear equation of one order on one half-line.
#include "method/two_sided/steps.h"

#include "source/source.h"

#include <stdlib.h>

// Replaces *f by the solution of `factor` u = *f + points, with every mode swept one way.
static blues_status_t sweep(const bl_half *half, const bl_factored *factor, bool rightwards,
                            size_t point_count, const bl_point *points, blues_function_t **f) {
    const bool from_left[BL_MAX_ORDER] = {rightwards, rightwards, rightwards, rightwards};
    blues_function_t *solution = NULL;
    blues_status_t status =
        bl_function_invert(factor, from_left, *f, point_count, points, &solution);
    blues_function_free(*f);
    *f = NULL;
    if (status == BLUES_OK) {
        status = bl_half_restrict(half, solution, f);
    }
    blues_function_free(solution);
    return status;
}

// Replaces *f by the solution of L u = *f + points. The excluded modes are swept in from infinity,
// so that none is left there, and the kept ones out from the split, the way they decay.
static blues_status_t invert(const bl_half *half, size_t point_count, const bl_point *points,
                             blues_function_t **f) {
    const bool inwards = half->side == BL_LEFT;
    bl_factored kept = half->kept;
    if (half->excluded.order == 0) {
        kept.leading = half->excluded.leading;
        return sweep(half, &kept, !inwards, point_count, points, f);
    }
    const blues_status_t status = sweep(half, &half->excluded, inwards, point_count, points, f);
    if (status == BLUES_ERROR_NOT_FINITE && bl_half_critical_rate(half) > 0) {
        return BL_FAIL(BLUES_ERROR_DIVERGED,
                       "the two-sided iteration diverges: on the way in from z = %g the closure "
                       "magnifies the source like exp(%g |z|), until it overflows; use a narrower "
                       "source, pin a value with blues_solver_set_pin, or use blues_solve",
                       half->end->z, bl_half_critical_rate(half));
    }
    BL_TRY(status);
    return kept.order == 0 ? BLUES_OK : sweep(half, &kept, !inwards, 0, NULL, f);
}

// The point masses of source + Q w inside the half-line.
static blues_status_t gather_points(const bl_half *half, const blues_source_t *source,
                                    bl_point *points, size_t *count) {
    const bl_dd leading = half->end->linearised.factored.leading;
    for (size_t i = 0; i < source->point_count; i++) {
        const bl_point point = source->points[i];
        if (bl_half_direction(half) * (point.z - half->split) > 0) {
            bl_dd jump = bl_dd_of(0);
            BL_TRY(bl_next_jump(half, half, point, leading, &jump));
            points[(*count)++] = (bl_point){point.z, bl_dd_mul(leading, jump)};
        }
    }
    return BLUES_OK;
}

// L^-1 (source + Q w).
static blues_status_t solve(bl_half *half, const blues_source_t *source, bl_point *points,
                            blues_function_t **out) {
    size_t point_count = 0;
    BL_TRY(gather_points(half, source, points, &point_count));
    blues_function_t *nonlinear_part = NULL;
    BL_TRY(bl_nonlinear_part(half, &nonlinear_part, &half->noise));
    const blues_status_t status = bl_function_combine(bl_dd_of(1), half->density, bl_dd_of(-1),
                                                      nonlinear_part, bl_dd_of(0), out);
    blues_function_free(nonlinear_part);
    BL_TRY(status);
    return invert(half, point_count, points, out);
}

blues_status_t bl_half_respond(bl_half *half, const blues_source_t *source,
                               blues_function_t **out) {
    bl_point *points = bl_allocate(source->point_count + 1, sizeof *points);
    if (points == NULL) {
        return bl_out_of_memory();
    }
    blues_function_t *response = NULL;
    blues_status_t status = solve(half, source, points, &response);
    free(points);
    BL_TRY(status);
    if (half->stiffness == 1) {
        *out = response;
        return BLUES_OK;
    }
    // With s L for L, the step goes 1 / s of the way.
    const bl_dd share = bl_dd_div(bl_dd_of(1), bl_dd_of(half->stiffness));
    status = bl_function_combine(share, response, bl_dd_sub(bl_dd_of(1), share), half->w,
                                 bl_dd_of(0), out);
    blues_function_free(response);
    return status;
}
