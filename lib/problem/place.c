#include "problem/place.h"

#include "operator/operator.h"
#include "source/source.h"

static bool is_zero(const blues_source_t *source) {
    for (size_t piece = 0; source != NULL && piece < source->density->piece_count; piece++) {
        if (bl_piece_bound(source->density, piece) > 0) {
            return false;
        }
    }
    return source == NULL || source->point_count == 0;
}

bool bl_can_slide(const blues_problem_t *problem, const blues_source_t *source,
                  blues_closure_t closure) {
    // A callback may not know that it ignores z.
    const blues_operator_t *n = problem->nonlinear;
    const bool may_ignore_z = n->autonomous || (n->has_callback && closure == BLUES_CLOSURE_PIN);
    return isinf(problem->ends[BL_LEFT].z) && isinf(problem->ends[BL_RIGHT].z) && may_ignore_z &&
           is_zero(source);
}

blues_status_t bl_require_place(const blues_problem_t *problem, const blues_source_t *source,
                                blues_closure_t closure) {
    const bool is_front = problem->ends[BL_LEFT].state != problem->ends[BL_RIGHT].state;
    if (is_front && closure != BLUES_CLOSURE_PIN && bl_can_slide(problem, source, closure)) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED, "with no source, every shift of a front is a front "
                                              "too; fix its place with blues_solver_set_pin");
    }
    return BLUES_OK;
}
