// A far end from one mesh to the next: its rows, its extension, its tail and its limits.
#include "solver/ends/far.h"

#include "function/evaluate/evaluate.h"
#include "solver/base/tuning.h"

#include <string.h>

static double first_extent(const bl_end *end, double mode_height, double source_height) {
    (void)mode_height;
    (void)source_height;
    return end->far.first_extent;
}

static blues_status_t pose(bl_end *end, const bl_candidate *start) {
    const bl_bvp *bvp = end->both->task.bvp;
    const bl_shape *shape = end->both->task.shape;
    double jet[BL_JET_ROOM];
    bl_row_counts counts;
    bool found = false;
    memset(end->far.remainders, 0, (size_t)shape->states * sizeof(double));
    end->far.error = 0;
    if (end->outline.rows == 0) {
        return BLUES_OK;
    }
    BL_TRY(bl_candidate_jets(start, shape, 1, &end->cut, jet));
    BL_TRY(bl_far_linearise(end, end->cut, jet, &found));
    BL_TRY(bl_far_choose_rows(end, end->cut, jet, found, &counts));
    if (end->far.row_count < end->outline.rows) {
        return BL_FAIL(BLUES_ERROR_ILL_POSED,
                       "%d more conditions are needed, and %s = %g can give only %d; add a "
                       "condition or a limit",
                       end->outline.rows, bvp->names.variable, bvp->ends[end->side],
                       end->far.row_count);
    }
    return BLUES_OK;
}

static blues_status_t refuse_tail(const bl_end *end, const bl_collocation *system,
                                  const double *x) {
    const bl_bvp *bvp = system->bvp;
    return BL_FAIL(
        BLUES_ERROR_NO_CONVERGENCE,
        "the solution %s towards %s = %g%s: %s(%g) is %g. One that never settles needs a finite "
        "domain",
        end->far.drifts ? "is driven too slowly, or for ever, to settle" : "does not settle",
        bvp->names.variable, bvp->ends[end->side],
        end->outline.growth > 0 ? " as the closure asks" : "", bvp->names.unknowns[0], end->cut,
        system->frame->bases[0] + bl_states_at(system, x, bl_end_edge(system, end->side))[0]);
}

// The error falls as a power of the distance: the slowest mode's, unless the last extension showed
// less.
static blues_status_t mend(bl_end *end, const bl_collocation *system, const double *x, double error,
                           double *extension) {
    bl_far *far = &end->far;
    const double distance = bl_far_distance(end, end->cut);
    const double farthest =
        fmin(bl_tuning.farthest_cut, pow(1e200, 1.0 / system->shape->highest_order));
    far->drifts_seen = far->drifts ? far->drifts_seen + 1 : 0;
    if (++end->extensions > 2 * bl_tuning.most_extensions ||
        distance > farthest * system->frame->length || far->drifts_seen > 3) {
        return refuse_tail(end, system, x);
    }
    double power = far->decay;
    if (end->extensions > 1 && error < 1) {
        const double seen = log(far->last_error / error) / log(distance / far->last_distance);
        power = seen > 0 ? fmin(power, seen) : power / 2;
        power = power < 1 && seen > power ? seen : power;
    }
    const double excess = bl_tuning.extension_margin * fmin(error, 1) /
                          (bl_tuning.part_share * end->both->task.tolerance);
    const double longest = fmin(ldexp(1, end->extensions), bl_tuning.longest_far_extension);
    const double ratio = fmin(fmax(pow(excess, 1 / power), 1 + 0.05 * end->extensions), longest);
    far->last_error = error;
    far->last_distance = distance;
    *extension = fmax((ratio - 1) * distance, fabs(far->least_cut - end->cut));
    return BLUES_OK;
}

// The states that the tail tends to: those at the cut, and what the last walk outwards added.
static void find_final(const bl_end *end, const double *states, double *out) {
    const bl_shape *shape = end->both->task.shape;
    for (int s = 0; s < shape->states; s++) {
        const bl_variable of = bl_state(shape, s);
        out[s] = states[s];
        if (of.unknown < shape->components) {
            out[s] += (of.derivative == 0 ? end->both->frame.bases[of.unknown] : 0) +
                      end->far.remainders[s];
            const double noise =
                fmax(0.1 * fmin(end->far.error, end->both->task.tolerance), DBL_EPSILON);
            const bool vanishes =
                of.derivative > bl_far_degrees(end)[of.unknown] ||
                (of.derivative == 0 && fabs(out[s]) < noise * end->both->scales[of.unknown]);
            out[s] = vanishes ? 0 : out[s];
        }
    }
}

static blues_status_t append(bl_end *end, const double *states, int component,
                             bl_builder *builder) {
    const bl_shape *shape = end->both->task.shape;
    const int first = shape->first_state[component];
    const int order = bl_order_of(shape, component);
    const int degree = bl_far_degrees(end)[component];
    double final[BL_STATE_ROOM];
    find_final(end, states, final);
    BL_TRY(bl_far_project(end, end->both->task.bvp->ends[end->side], final));
    double highest = 0;
    if (degree == order) {
        double jet[BL_JET_ROOM];
        bool found = false;
        bl_jet_of_states(shape, NULL, final, jet);
        BL_TRY(bl_far_linearise(end, end->cut, jet, &found));
        highest = found ? end->both->point.changes[component] : 0;
    }
    // What is left at the cut fades as the slowest mode does there.
    double gap = states[first] + end->both->frame.bases[component] - final[first];
    // Rounding could put it on the side of its limit where a root is undefined.
    gap = fabs(gap) < DBL_EPSILON * end->both->scales[component] ? 0 : gap;
    const double rate =
        -bl_outwards(end->side) * fmax(end->far.decay, 1) / bl_far_distance(end, end->cut);
    bl_term terms[BL_MAX_COMPONENT_ORDER + 2] = {{.coefficient = bl_cdd_of(bl_dd_of(gap)),
                                                  .rate = bl_cdd_of(bl_dd_of(rate)),
                                                  .anchor = end->cut}};
    double factorial = 1;
    for (int j = 0; j <= degree; j++) {
        const double derivative = j < order ? final[first + j] : highest;
        terms[j + 1] = (bl_term){.coefficient = bl_cdd_of(bl_dd_of(derivative / factorial)),
                                 .anchor = end->cut,
                                 .power = j};
        factorial *= j + 1;
    }
    bl_builder_add_terms(builder, end->side == BL_LEFT ? end->cut : INFINITY, (size_t)degree + 2,
                         terms);
    return BLUES_OK;
}

// A sampled source ends in an exponential that holds only its remaining mass. What it leaves out
// could move u by about its last value over the equation's largest slope.
static blues_status_t check_sampled_tail(const bl_end *end, double *error) {
    const bl_bvp *bvp = end->both->task.bvp;
    const bl_shape *shape = end->both->task.shape;
    const blues_function_t *f = bl_density(bvp, 0);
    if (f == NULL || f->form == BLUES_FORM_CLOSED) {
        return BLUES_OK;
    }
    double z = 0;
    double last = 0;
    for (size_t i = 1; last == 0 && i < f->piece_count; i++) {
        const size_t piece = end->side == BL_LEFT ? i : f->piece_count - 1 - i;
        z = f->edges[piece + !end->side];
        last = bl_piece_bound(f, piece);
    }
    const double distance = bl_far_distance(end, z);
    if (!(distance > 0 && last < bl_tuning.largest_source_error * f->size)) {
        return BLUES_OK;
    }
    double jet[BL_JET_ROOM];
    double slope = 0;
    bl_far_rest_jet(end, z, jet);
    BL_TRY(bl_far_evaluate(end, z, jet));
    for (size_t k = 0; k < bvp->equations.entry_count; k++) {
        const int derivative = shape->of_variable[bvp->equations.entries[k].variable].derivative;
        slope =
            fmax(slope, bl_derivative_size(fabs(end->both->point.slopes[k]), distance, derivative));
    }
    const double effect = slope > 0 ? bl_tuning.sampled_tail_margin * last /
                                          (slope * bl_far_unit(end, 0, distance, distance))
                                    : 0;
    *error += effect;
    return effect < bl_tuning.rounding_share * end->both->task.tolerance
               ? BLUES_OK
               : BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                         "the source was sampled only to about %s = %g, and this equation still "
                         "feels it "
                         "there, by %.2g; write it as a term of the operator, or in a model",
                         bvp->names.variable, z, effect);
}

static blues_status_t verify(bl_end *end, const bl_collocation *system, const double *x,
                             double explained, double *error) {
    const bl_bvp *bvp = system->bvp;
    const double distance = bl_far_distance(end, end->cut);
    double final[BL_STATE_ROOM];
    find_final(end, bl_states_at(system, x, bl_end_edge(system, end->side)), final);
    double worst = 0;
    for (int i = 0; i < end->far.limit_count; i++) {
        double value = 0;
        double slopes[BL_STATE_ROOM];
        double size = 0;
        BL_TRY(bl_eval_condition(end->both, end->far.limits[i], NULL, final, &value, slopes));
        for (int s = 0; s < system->shape->states; s++) {
            size += fabs(slopes[s]) * bl_far_unit(end, s, distance, distance);
        }
        if (!(fabs(value) <= explained * size)) {
            return BL_FAIL(BLUES_ERROR_ILL_POSED,
                           "the other conditions fix the solution, and it misses %s at %s = %g by "
                           "%.6g; change that "
                           "limit, or leave it to be found",
                           bvp->names.conditions != NULL ? bvp->names.conditions[end->far.limits[i]]
                                                         : "the end state",
                           bvp->names.variable, bvp->ends[end->side], fabs(value));
        }
        worst = value != 0 ? fmax(worst, fabs(value) / size) : worst;
    }
    *error += worst;
    return check_sampled_tail(end, error);
}

const bl_end_kind bl_far_kind = {first_extent, pose,   bl_far_eval, bl_far_measure,
                                 mend,         append, verify};
