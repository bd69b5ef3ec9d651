// Following a deformation from its easy problem to the user's, round any folds on the way.
#include "solver/path/arclength.h"
#include "solver/path/deformation.h"

#include "solver/base/tuning.h"

typedef struct {
    bl_deformation family;
    bl_track track;
    bl_station stations[2];
    // The station with the largest t, and the t of a source's fold if that lies farther still.
    bl_candidate farthest;
    double fold;
} homotopy;

static double t_of(const homotopy *h, const bl_candidate *candidate) {
    return candidate->count > 0 ? bl_parameter_at(&h->track, candidate) : 0;
}

// Only a source's fold is worth locating.
static blues_status_t note_fold(homotopy *h, bl_station *from, bl_station *to) {
    if (h->family.kind != BL_BY_SOURCE ||
        !(t_of(h, &from->stage.tangent) > 0 && t_of(h, &to->stage.tangent) < 0)) {
        return BLUES_OK;
    }
    bl_stage fold = {0};
    const blues_status_t status =
        bl_track_seek(&h->track, from, to, NAN, h->track.task.tolerance, &fold);
    h->fold = status == BLUES_OK ? fmax(h->fold, t_of(h, &fold.solution)) : h->fold;
    bl_stage_release(&fold);
    return status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status;
}

// From the farthest station, set at t, until t is 1.
static blues_status_t travel(homotopy *h, double t) {
    BL_TRY(bl_track_depart(&h->track, &h->farthest, t, 1, &h->stations[0]));
    double steps_back = 0;
    for (int step = 0; step < bl_tuning.homotopy_steps; step++) {
        bl_station *from = &h->stations[step % 2];
        bl_station *to = &h->stations[(step + 1) % 2];
        t = t_of(h, &from->stage.solution);
        steps_back = t > t_of(h, &h->farthest) + bl_tuning.stage_tolerance ? 0 : steps_back + 1;
        if (t >= t_of(h, &h->farthest)) {
            BL_TRY(bl_candidate_copy(&from->stage.solution, h->farthest.count, &h->farthest));
        }
        if (t == 1) {
            return BLUES_OK;
        }
        if (t < bl_tuning.homotopy_retreat || steps_back > bl_tuning.homotopy_steps_back) {
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the path turned back");
        }
        BL_TRY(bl_track_advance(&h->track, NULL, from, 1, to));
        BL_TRY(note_fold(h, from, to));
    }
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "the path did not end");
}

// Where the path leads nowhere, Newton's method may still leap to another beyond its farthest
// point.
static blues_status_t follow(homotopy *h, const bl_path_task *task, bl_candidate *out) {
    static const double leaps[] = {0.02, 0.2, 1};
    const int unknowns = h->family.shape.unknowns;
    const bl_track_task track = {.driver = task->driver,
                                 .bvp = &h->family.bvp,
                                 .parameter = unknowns,
                                 .tolerance = bl_tuning.stage_tolerance,
                                 .parameter_scale = 1,
                                 .longest_stride = bl_tuning.homotopy_stride,
                                 .straying = bl_tuning.homotopy_straying};
    BL_TRY(bl_track_start(&h->track, &track));
    BL_TRY(bl_candidate_copy(task->origin, unknowns + 1, &h->farthest));
    blues_status_t status = travel(h, 0);
    if (status == BLUES_ERROR_NO_CONVERGENCE && h->family.kind == BL_BY_VISCOSITY &&
        t_of(h, &h->farthest) > 0.5) {
        // A corner layer is as low as it is thin, so a rough stage stops seeing it.
        h->track.task.tolerance = bl_tuning.corner_tolerance;
        BL_TRY(bl_candidate_copy(task->origin, unknowns + 1, &h->farthest));
        status = travel(h, 0);
    }
    for (size_t i = 0; status == BLUES_ERROR_NO_CONVERGENCE && i < sizeof leaps / sizeof *leaps;
         i++) {
        const double left = 1 - fmax(h->fold, t_of(h, &h->farthest));
        status = travel(h, 1 - left * (1 - leaps[i]));
    }
    BL_TRY(status);
    return bl_candidate_copy(&h->farthest, unknowns, out);
}

blues_status_t bl_follow_homotopy(const bl_path_task *task, bl_homotopy_kind kind,
                                  bl_candidate *out) {
    homotopy *h = calloc(1, sizeof *h);
    if (h == NULL) {
        return bl_out_of_memory();
    }
    blues_status_t status = bl_deformation_start(&h->family, task, kind);
    status = status == BLUES_OK ? follow(h, task, out) : status;
    if (status == BLUES_ERROR_NO_CONVERGENCE && h->fold > 0 && h->fold >= t_of(h, &h->farthest)) {
        bl_set_message("solutions end at %.3g of this source, where their branch turns back",
                       h->fold);
    } else if (status == BLUES_ERROR_NO_CONVERGENCE) {
        bl_set_message("%s, and continuation from an easier problem stopped %.0f%% of the way",
                       blues_error_message(), floor(100 * t_of(h, &h->farthest)));
    }
    bl_stage_release(&h->stations[0].stage);
    bl_stage_release(&h->stations[1].stage);
    bl_candidate_release(&h->farthest);
    bl_track_release(&h->track);
    bl_deformation_release(&h->family);
    free(h);
    return status;
}
