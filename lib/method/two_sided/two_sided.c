#include "method/two_sided/two_sided.h"

#include "method/paper/paper.h"
#include "method/two_sided/steps.h"
#include "problem/place.h"
#include "source/source.h"

static blues_status_t require_settled(const blues_problem_t *problem) {
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        if (!problem->ends[side].linearised.settled) {
            return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                           "the coefficients of N have no limit towards z = %g, so the two-sided "
                           "scheme has no linearisation there; use blues_solve",
                           problem->ends[side].z);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_two_sided_start(bl_two_sided *scheme, const blues_problem_t *problem,
                                  const blues_source_t *source, const bl_end_plan *plan,
                                  const bl_settings *settings) {
    BL_TRY(require_settled(problem));
    // A free mode would let the iterates wander off. With none, they stay where they start.
    if (plan->closure != BLUES_CLOSURE_NONE) {
        BL_TRY(bl_require_place(problem, source, plan->closure));
    }
    if (plan->ends[BL_LEFT].state_is_free || plan->ends[BL_RIGHT].state_is_free) {
        BL_TRY(bl_check_conserved_mass(problem, source));
    }
    const bool has_pin = plan->closure == BLUES_CLOSURE_PIN;
    scheme->source = source;
    scheme->conditions = (bl_join_conditions){
        .has_pin = has_pin, .pin_z = settings->pin_z, .pin_value = settings->pin_value};
    double split = 0;
    BL_TRY(bl_find_split(source, has_pin ? settings->pin_z : 0, &split));
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(
            bl_half_init(&scheme->halves[side], problem, side, split, &plan->ends[side], source));
    }
    BL_TRY(bl_start_halves(problem, source, scheme->halves));
    BL_TRY(bl_choose_stiffness(&scheme->halves[BL_LEFT]));
    return bl_choose_stiffness(&scheme->halves[BL_RIGHT]);
}

void bl_two_sided_clear(bl_two_sided *scheme) {
    bl_half_clear(&scheme->halves[BL_LEFT]);
    bl_half_clear(&scheme->halves[BL_RIGHT]);
}

// The split belongs to neither side. The larger leading coefficient is the stable one to use there.
static bl_dd leading_at_split(const bl_half *halves) {
    bl_dd leading[2];
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        leading[side] = halves[side].end->linearised.factored.leading;
        leading[side] = bl_dd_scale(leading[side], halves[side].stiffness);
    }
    return leading[fabs(leading[BL_LEFT].hi) >= fabs(leading[BL_RIGHT].hi) ? BL_LEFT : BL_RIGHT];
}

static blues_status_t set_jump_at_split(bl_two_sided *scheme) {
    const bl_half *halves = scheme->halves;
    for (size_t i = 0; i < scheme->source->point_count; i++) {
        if (scheme->source->points[i].z == halves->split) {
            return bl_next_jump(&halves[BL_LEFT], &halves[BL_RIGHT], scheme->source->points[i],
                                leading_at_split(halves), &scheme->conditions.jump);
        }
    }
    return BLUES_OK;
}

static blues_status_t find_next(bl_two_sided *scheme, blues_function_t **w) {
    BL_TRY(bl_half_respond(&scheme->halves[BL_LEFT], scheme->source, &w[BL_LEFT]));
    BL_TRY(bl_half_respond(&scheme->halves[BL_RIGHT], scheme->source, &w[BL_RIGHT]));
    BL_TRY(set_jump_at_split(scheme));
    double kink = 0;
    BL_TRY(bl_join(scheme->halves, &scheme->conditions, w, &kink));
    scheme->spare_mass = kink * leading_at_split(scheme->halves).hi;
    return BLUES_OK;
}

blues_status_t bl_two_sided_step(bl_two_sided *scheme) {
    blues_function_t *w[2] = {NULL, NULL};
    const blues_status_t status = find_next(scheme, w);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        blues_function_free(scheme->halves[side].w);
        scheme->halves[side].w = w[side];
    }
    return status;
}

static blues_status_t add_state(const bl_half *half, blues_function_t **out) {
    return bl_function_combine(bl_dd_of(1), half->w, bl_dd_of(0), NULL, bl_dd_of(half->end->state),
                               out);
}

blues_status_t bl_two_sided_iterate(const bl_two_sided *scheme, blues_function_t **out) {
    blues_function_t *left = NULL;
    blues_function_t *right = NULL;
    blues_status_t status = add_state(&scheme->halves[BL_LEFT], &left);
    if (status == BLUES_OK) {
        status = add_state(&scheme->halves[BL_RIGHT], &right);
    }
    if (status == BLUES_OK) {
        status = bl_function_join(left, scheme->halves->split, right, out);
    }
    blues_function_free(left);
    blues_function_free(right);
    return status;
}
