// The plain scheme.
#include "method/paper/paper.h"

#include "kernel/kernel.h"
#include "source/source.h"

#include <blues/method.h>

bool bl_plain_keeps_end_states(const blues_problem_t *problem) {
    const blues_function_t *b = problem->kernel->function;
    return problem->ends[BL_LEFT].state == problem->ends[BL_RIGHT].state &&
           bl_function_decay(b, BL_LEFT) > 0 && bl_function_decay(b, BL_RIGHT) > 0;
}

// [invert]: phi = psi + R U, and the next U is B * phi.
blues_status_t bl_plain_step(const blues_problem_t *problem, const blues_source_t *source,
                             const blues_function_t *u, blues_function_t **out) {
    blues_source_t *residual = NULL;
    BL_TRY(blues_residual(problem, u, &residual));
    blues_source_t *resource = NULL;
    blues_status_t status =
        bl_source_combine(bl_dd_of(1), source, bl_dd_of(1), residual, &resource);
    if (status == BLUES_OK) {
        status = bl_superpose(problem, resource, out);
    }
    blues_source_free(resource);
    blues_source_free(residual);
    return status;
}
