// Locating a fold, or a value of the parameter, between two stations.
#include "solver/path/plane.h"

#include "solver/base/tuning.h"

// Where the parameter's cubic turns: the root in [0, 1] of its slope, which has these values at the
// ends and this mean.
static double turning_share(const double *slopes, double mean) {
    const double a = 3 * (slopes[0] + slopes[1]) - 6 * mean;
    const double b = slopes[1] - slopes[0] - a;
    return 2 * slopes[0] / (-b + copysign(sqrt(b * b - 4 * a * slopes[0]), slopes[0]));
}

// Regula falsi with the Illinois rule, in the length along the first station's tangent.
blues_status_t bl_track_seek(bl_track *track, bl_station *from, bl_station *to, double value,
                             double tolerance, bl_stage *out) {
    enum { MOST_STEPS = 60 };
    const bool seeks_fold = isnan(value);
    bl_arc arc;
    BL_TRY(bl_arc_start(track, from, to, &arc));
    double lengths[2] = {0, arc.span};
    double values[2];
    double misses[2];
    for (int i = 0; i < 2; i++) {
        const bl_stage *stage = i == 0 ? &from->stage : &to->stage;
        values[i] = bl_parameter_at(track, &stage->solution);
        misses[i] =
            seeks_fold ? bl_parameter_at(track, &stage->tangent) / arc.rates[i] : values[i] - value;
    }
    const double turn = turning_share(misses, (values[1] - values[0]) / (arc.span * arc.rates[0]));
    for (int step = 0; step < MOST_STEPS; step++) {
        const double length =
            seeks_fold && step == 0 && turn > 0 && turn < 1
                ? turn * arc.span
                : lengths[1] - misses[1] * (lengths[1] - lengths[0]) / (misses[1] - misses[0]);
        if (step > 0 && !(fabs(length - lengths[1]) > bl_tuning.part_share * tolerance)) {
            return BLUES_OK;
        }
        if (!(fabs(length - arc.span / 2) < fabs(arc.span))) {
            break;
        }
        bl_glide_task task = {
            .start = bl_arc_blend(&arc, length), .tolerance = tolerance, .reach = INFINITY};
        bl_stage latest = *out;
        *out = (bl_stage){0};
        if (step > 0 && latest.snapshot != NULL) {
            task.start = (bl_blend){{&latest}, {{1, (length - lengths[1]) * arc.rates[0]}}};
        }
        bl_arc_move_plane(track, &arc, length);
        const blues_status_t status = bl_track_solve(track, task, out, &(bl_glide_result){0});
        bl_stage_release(&latest);
        BL_TRY(status);
        const double miss = seeks_fold ? bl_parameter_at(track, &out->tangent)
                                       : bl_parameter_at(track, &out->solution) - value;
        const bool crossed = (miss < 0) != (misses[1] < 0);
        // The stations are rough, so a fold, which may lie just past one, ends by secants.
        const bool moves_on = crossed || (seeks_fold && step > 0);
        lengths[0] = moves_on ? lengths[1] : lengths[0];
        misses[0] = moves_on ? misses[1] : misses[0] / 2;
        lengths[1] = length;
        misses[1] = miss;
    }
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE, "a point of the branch could not be located");
}
