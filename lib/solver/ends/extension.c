// How far to lengthen a mesh whose cut costs too much.
#include "solver/ends/end.h"

#include "solver/base/tuning.h"

blues_status_t bl_plan_extension(bl_end *end, const bl_collocation *system, const double *x,
                                 double excess, double decay, double *out) {
    const bl_bvp *bvp = system->bvp;
    const double length = system->frame->length;
    if (++end->extensions > bl_tuning.most_extensions) {
        return BL_FAIL(
            BLUES_ERROR_NO_CONVERGENCE,
            "the solution does not settle on the %s end state %g%s: %s(%g) is %g",
            end->side == BL_LEFT ? "left" : "right", end->rest[0],
            end->outline.growth > 0 ? " as the closure asks" : "", bvp->names.unknowns[0], end->cut,
            system->frame->bases[0] + bl_states_at(system, x, bl_end_edge(system, end->side))[0]);
    }
    const double span = bl_mesh_end(system, BL_RIGHT) - bl_mesh_end(system, BL_LEFT);
    const double wanted =
        fmin(log(bl_tuning.extension_margin * excess), bl_tuning.longest_extension) /
        (isfinite(decay) ? decay : 1 / length);
    // Only an operator that depends on z can force a tail that falls as a power.
    const double growth = end->extensions > 4 && !bvp->equations.autonomous ? 8 : 2;
    *out = fmax(fmin(wanted, span + bl_tuning.longest_extension * length),
                end->extensions > 2 ? growth * end->last_extension : 0);
    end->last_extension = *out;
    return BLUES_OK;
}
