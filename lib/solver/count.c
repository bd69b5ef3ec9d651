// Making the count of conditions right.
#include "solver/run.h"

#include "problem/place.h"

blues_status_t bl_count_and_solve(bl_run *run, const bl_bvp *bvp, const bl_seed *seed,
                                  bl_candidate *out) {
    bl_end_choices *choices = &run->task.choices;
    BL_TRY(bl_run_take_up(run, bvp, run->tolerance, &seed->values));
    run->solver->report.closure = bl_ends_closure(run->ends);
    BL_TRY(bl_require_place(bvp->problem, bvp->source, choices->closure));
    if (bl_ends_surplus(run->ends) > 0) {
        choices->spare_count = 1;
        choices->spares[0] = bvp->conditions.count - 1;
        choices->has_kink = bl_can_slide(bvp->problem, bvp->source, choices->closure);
        choices->kink_state = run->shape.states - 1;
        BL_TRY(bl_run_take_up(run, bvp, run->tolerance, &seed->values));
    }
    return bl_try_starts(run, seed, true, out);
}
