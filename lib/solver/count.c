// Making the count of conditions right. A free shift gets a condition from the guess. Of too many
// conditions some are left out and checked afterwards, and each choice is tried in turn.
#include "solver/run.h"

#include "core/locale.h"
#include "problem/place.h"
#include "solver/path/phase.h"

static bool can_slide(const bl_run *run, const bl_bvp *bvp) {
    if (bvp->problem != NULL) {
        return bl_can_slide(bvp->problem, bvp->source, run->task.choices.closure);
    }
    return isinf(bvp->ends[BL_LEFT]) && isinf(bvp->ends[BL_RIGHT]) && bvp->equations.autonomous &&
           bvp->impulses.count == 0;
}

// Lists the conditions at finite places from the last back, and returns their count.
static int list_finite(const bl_run *run, const bl_bvp *bvp, size_t *out) {
    int count = 0;
    for (size_t i = bvp->conditions.count - run->task.choices.has_parameter;
         i-- > 0 && count < BL_STATE_ROOM;) {
        if (isfinite(bvp->conditions.places[i])) {
            out[count++] = i;
        }
    }
    return count;
}

bool bl_has_free_shift(const bl_run *run, const bl_bvp *bvp) {
    size_t finite[BL_STATE_ROOM];
    return can_slide(run, bvp) && list_finite(run, bvp, finite) == 0;
}

// Choice number `index`: on a sliding solution, a kink in each state at the last condition, whose
// place it must keep; otherwise, leaving out each run of conditions. False if there are no more.
static bool choose_spares(bl_run *run, const bl_bvp *bvp, int surplus, int index) {
    bl_end_choices *choices = &run->task.choices;
    size_t finite[BL_STATE_ROOM];
    const int count = list_finite(run, bvp, finite);
    const int states =
        run->shape.first_state[bvp->layout.components - bvp->layout.auxiliary_components];
    const bool is_pinned = choices->closure == BLUES_CLOSURE_PIN;
    const int kinks = can_slide(run, bvp) && count > 0 ? states : 0;
    choices->has_kink = index < kinks;
    choices->kink_state = states - 1 - index;
    choices->spare_count = surplus;
    const int first = choices->has_kink ? 0 : index - kinks;
    for (int i = 0; i < surplus && first + i < count; i++) {
        choices->spares[i] = finite[first + i];
    }
    // A pin is the only condition of its problem that can be spare.
    return first + surplus <= count && (!is_pinned || index < (kinks > 0 ? kinks : 1));
}

static bool is_final(blues_status_t status) {
    return status != BLUES_ERROR_NO_CONVERGENCE && status != BLUES_ERROR_ILL_POSED &&
           status != BLUES_ERROR_PRECISION;
}

// First each choice by Newton's method alone, and then with every detour. The failure that is
// reported is the first that got as far as checking the spare conditions, or else the first.
static blues_status_t try_spares(bl_run *run, const bl_bvp *bvp, const bl_seed *seed, int surplus,
                                 bl_candidate *out) {
    const bool has_choice = choose_spares(run, bvp, surplus, 1);
    char message[BL_MESSAGE_SIZE] = "";
    blues_status_t failure = BLUES_OK;
    bool was_checked = false;
    for (int is_thorough = !has_choice; is_thorough <= 1 && !was_checked; is_thorough++) {
        for (int index = 0; choose_spares(run, bvp, surplus, index); index++) {
            run->was_checked = false;
            blues_status_t status = bl_run_take_up(run, bvp, run->tolerance, &seed->values);
            status = status == BLUES_OK && bl_ends_surplus(run->ends) != 0 ? BLUES_ERROR_ILL_POSED
                                                                           : status;
            status = status == BLUES_OK ? bl_try_starts(run, seed, is_thorough, out) : status;
            if (is_final(status)) {
                return status;
            }
            if (failure == BLUES_OK || (run->was_checked && !was_checked)) {
                failure = status;
                bl_format(message, sizeof message, "%s", blues_error_message());
            }
            was_checked = was_checked || run->was_checked;
        }
    }
    return BL_FAIL(failure, "%s", message);
}

static blues_status_t solve_counted(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                    bl_candidate *out) {
    const int surplus = bl_ends_surplus(run->ends);
    run->solver->report.closure = bl_ends_closure(run->ends);
    if (surplus == 0) {
        return bl_try_starts(run, seed, true, out);
    }
    if (surplus < 0 || surplus > BL_MAX_SPARE_CONDITIONS || !choose_spares(run, bvp, surplus, 0)) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "the orders and the unknown constants call for %d conditions, but there are %d; %s",
            run->shape.states, run->shape.states + surplus,
            surplus < 0 ? "add the others" : "remove the others, or `find` more constants");
    }
    return try_spares(run, bvp, seed, surplus, out);
}

static blues_status_t solve_in_phase(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                     bl_extra phase, bl_candidate *out) {
    bl_extended fixed = {0};
    BL_TRY(bl_extended_start(&fixed, bvp));
    bl_extended_set(&fixed, phase);
    fixed.bvp.names.conditions = NULL;
    run->task.choices.closure =
        bvp->problem != NULL ? BLUES_CLOSURE_PIN : run->task.choices.closure;
    blues_status_t status = bl_run_take_up(run, &fixed.bvp, run->tolerance, &seed->values);
    status = status == BLUES_OK ? solve_counted(run, &fixed.bvp, seed, out) : status;
    bl_extended_release(&fixed);
    return status;
}

static blues_status_t refuse_sliding(const bl_run *run, const bl_bvp *bvp) {
    bool is_front = bl_ends_closure(run->ends) != BLUES_CLOSURE_NONE;
    for (int c = 0; c < bvp->layout.components - bvp->layout.auxiliary_components; c++) {
        const int s = run->shape.first_state[c];
        is_front = is_front || bl_ends_outline(run->ends, BL_LEFT)->rest[s] !=
                                   bl_ends_outline(run->ends, BL_RIGHT)->rest[s];
    }
    return is_front ? BL_FAIL(BLUES_ERROR_ILL_POSED,
                              "with no source, every shift of a front is a front too; fix its "
                              "place with a condition "
                              "such as %s(0) = ..., or with a guess",
                              bvp->names.unknowns[0])
                    : BLUES_OK;
}

// Counting about the seed would be wasted on a warm start that succeeds.
static blues_status_t solve_warm_if_square(bl_run *run, const bl_bvp *bvp, bl_candidate *out) {
    const bl_candidate *last = &run->solver->last_solution;
    BL_TRY(bl_run_take_up(run, bvp, run->tolerance, last));
    if (bl_ends_surplus(run->ends) != 0) {
        return BLUES_ERROR_ILL_POSED;
    }
    run->solver->report.closure = bl_ends_closure(run->ends);
    const blues_status_t status = bl_attempt(run, last, out);
    run->is_warm = status == BLUES_OK;
    return status;
}

blues_status_t bl_count_and_solve(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                  bl_candidate *out) {
    const bl_end_choices choices = run->task.choices;
    const bool is_free = !choices.has_parameter && bl_has_free_shift(run, bvp);
    if (is_free && seed->has_function) {
        bl_extra phase;
        bool found = false;
        BL_TRY(bl_find_phase(bvp, &seed->values, &phase, &found));
        const blues_status_t status =
            found ? solve_in_phase(run, bvp, seed, phase, out) : BLUES_ERROR_ILL_POSED;
        // A pulse may have no solution but the flat one, which needs no place.
        if (is_final(status) || (found && !run->is_released)) {
            return status;
        }
        run->task.choices = choices;
    }
    if (!is_free && bl_has_warm_start(run, bvp)) {
        const blues_status_t status = solve_warm_if_square(run, bvp, out);
        if (!bl_goes_on_cold(run, bvp, status)) {
            return status;
        }
    }
    BL_TRY(bl_run_take_up(run, bvp, run->tolerance, &seed->values));
    if (is_free) {
        BL_TRY(run->is_released ? bl_require_place(bvp->problem, bvp->source, choices.closure)
                                : refuse_sliding(run, bvp));
    }
    return solve_counted(run, bvp, seed, out);
}
