// With every condition on the left, the problem is an initial value problem, and can be solved one
// stretch at a time. That needs no guess, and shows where a solution blows up.
#include "solver/path/path.h"

#include "solver/base/tuning.h"

#include <string.h>

typedef struct {
    const bl_path_task *task;
    bl_shape shape;
    // The problem on the next stretch, whose conditions set the states at its start.
    bl_bvp stretch;
    double places[BL_STATE_ROOM];
    double states[BL_STATE_ROOM];
    // The length to try next, and the largest size of each component so far.
    double stride;
    double sizes[BL_MAX_COMPONENTS];
    bool is_still;
    bl_candidate start;
    bl_stage stage;
    bl_builder builders[];
} marcher;

static blues_status_t hold_state(const void *context, size_t index, const double *jet,
                                 double *value, double *slopes) {
    const marcher *m = context;
    const int variable = m->shape.variable_of_state[index];
    *value = jet[variable] - m->states[index];
    if (slopes != NULL) {
        memset(slopes, 0, (size_t)m->shape.variables * sizeof *slopes);
        slopes[variable] = 1;
    }
    return BLUES_OK;
}

// Keeps the solved stretch, and makes its end the next one's start.
static blues_status_t advance(marcher *m) {
    const bl_candidate *solved = &m->stage.solution;
    const double z = m->stretch.ends[BL_RIGHT];
    m->is_still = true;
    for (int s = 0; s < m->shape.states; s++) {
        const bl_variable of = bl_state(&m->shape, s);
        const double former = m->states[s];
        BL_TRY(bl_candidate_eval(solved, of.unknown, of.derivative, 1, &z, &m->states[s]));
        m->places[s] = z;
        if (of.derivative == 0) {
            m->start.unknowns[of.unknown].offset = m->states[s];
        }
        if (of.unknown < m->shape.components) {
            double *size = &m->sizes[of.unknown];
            *size = fmax(*size, bl_candidate_size(solved, of.unknown));
            m->is_still = m->is_still && fabs(m->states[s] - former) <=
                                             bl_derivative_size(bl_tuning.stillness * *size,
                                                                m->task->length, of.derivative);
        }
    }
    for (int c = 0; c < m->shape.components; c++) {
        const blues_function_t *f = solved->unknowns[c].f;
        for (size_t piece = 0; piece < f->piece_count; piece++) {
            bl_builder_add_piece(&m->builders[c], f->edges[piece + 1], f, piece);
        }
    }
    m->stretch.ends[BL_LEFT] = z;
    m->stretch.conditions = (bl_conditions){m, (size_t)m->shape.states, m->places, hold_state};
    return BLUES_OK;
}

// No stretch may end on an impulse. One that comes from infinity backs away from the core.
static double next_end(const marcher *m, int failures) {
    const bl_bvp *bvp = m->task->bvp;
    const double from = m->stretch.ends[BL_LEFT];
    double z =
        isinf(from) ? m->task->core.left - ldexp(m->task->length, failures - 4) : from + m->stride;
    for (size_t i = 0; i < bvp->impulses.count; i++) {
        z += z == bvp->impulses.places[i] ? m->stride / 16 : 0;
    }
    return z + m->stride / 8 < bvp->ends[BL_RIGHT] || isinf(from) ? z : bvp->ends[BL_RIGHT];
}

static blues_status_t take_stretch(marcher *m, double tolerance) {
    const bl_driver *driver = &m->task->driver;
    const bl_stage_task task = {.bvp = &m->stretch, .start = &m->start, .tolerance = tolerance};
    const double z = m->stretch.ends[BL_LEFT];
    for (int failures = 0;; failures++) {
        m->stretch.ends[BL_RIGHT] = next_end(m, failures);
        const blues_status_t status = driver->solve(driver->context, &task, &m->stage);
        if (status != BLUES_ERROR_NO_CONVERGENCE || (isinf(z) && failures > 10)) {
            m->stride *= failures == 0 ? bl_tuning.stride_growth : 1;
            return status == BLUES_OK ? advance(m) : status;
        }
        m->stride /= isinf(z) ? 1 : 4;
        if (isfinite(z) && (m->stride < bl_tuning.shortest_stretch * fabs(z) ||
                            m->stride < bl_tuning.thinnest_piece * m->task->length)) {
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                           "followed from the left, the solution becomes singular near %s = %.6g, "
                           "where %s is %.3g",
                           m->stretch.names.variable, z, m->stretch.names.unknowns[0],
                           m->states[0]);
        }
    }
}

static blues_status_t refuse_tail(const marcher *m) {
    return BL_FAIL(
        BLUES_ERROR_NO_CONVERGENCE,
        "followed from the left, the solution does not reach its right end state: %s(%.6g) is %.6g",
        m->stretch.names.unknowns[0], m->stretch.ends[BL_LEFT], m->states[0]);
}

static blues_status_t check_limits(const marcher *m) {
    static const double no_bases[BL_MAX_COMPONENTS];
    const bl_conditions *conditions = &m->task->bvp->conditions;
    double jet[BL_JET_ROOM];
    bl_jet_of_states(&m->shape, no_bases, m->states, jet);
    for (size_t i = 0; !m->task->conserves && i < conditions->count; i++) {
        double miss = 0;
        double slopes[BL_JET_ROOM];
        double size = 0;
        if (conditions->places[i] == INFINITY) {
            BL_TRY(conditions->eval(conditions->context, i, jet, &miss, slopes));
            for (int v = 0; v < m->shape.variables; v++) {
                const bl_variable of = m->shape.of_variable[v];
                const double own =
                    of.unknown < m->shape.components ? m->sizes[of.unknown] : fabs(jet[v]);
                size += fabs(slopes[v]) * bl_derivative_size(own, m->task->length, of.derivative);
            }
        }
        BL_TRY(fabs(miss) > sqrt(bl_tuning.stillness) * size ? refuse_tail(m) : BLUES_OK);
    }
    return BLUES_OK;
}

static blues_status_t march(marcher *m, double tolerance) {
    const bl_path_task *task = m->task;
    const double *z = &m->stretch.ends[BL_LEFT];
    const double first = fmax(*z, task->core.left - task->length);
    BL_TRY(bl_candidate_create(m->shape.unknowns, &m->start));
    for (int u = 0; u < m->shape.unknowns; u++) {
        BL_TRY(bl_candidate_eval(task->origin, u, 0, 1, isinf(*z) ? z : &first,
                                 &m->start.unknowns[u].offset));
    }
    // The full solver follows a tail from where it has all but stopped, or is far out.
    int count = 0;
    while (*z < task->bvp->ends[BL_RIGHT]) {
        const double distance = (*z - task->core.right) / task->length;
        if (isinf(task->bvp->ends[BL_RIGHT]) && distance > 1 &&
            (m->is_still || distance > bl_tuning.longest_march)) {
            return m->is_still ? check_limits(m) : BLUES_OK;
        }
        BL_TRY(count > bl_tuning.most_tail_stretches ? refuse_tail(m) : BLUES_OK);
        BL_TRY(take_stretch(m, tolerance));
        count += *z > task->core.right;
    }
    return BLUES_OK;
}

blues_status_t bl_march(const bl_path_task *task, double tolerance, bl_candidate *out) {
    const int components = task->bvp->layout.components;
    marcher *m = calloc(1, sizeof *m + (size_t)components * sizeof(bl_builder));
    if (m == NULL) {
        return bl_out_of_memory();
    }
    m->task = task;
    m->stretch = *task->bvp;
    m->stride = task->length / 4;
    bl_shape_start(&m->shape, &task->bvp->layout);
    for (int c = 0; c < components; c++) {
        bl_builder_start(&m->builders[c], task->bvp->ends[BL_LEFT]);
    }
    blues_status_t status = march(m, tolerance);
    for (int c = 0; c < components; c++) {
        blues_function_t *f = NULL;
        bl_builder_note(&m->builders[c], status);
        status = bl_builder_finish(&m->builders[c], INFINITY, &f);
        if (status == BLUES_OK) {
            m->start.unknowns[c] = (bl_profile){
                .f = f, .weight = 1, .least_scale = m->stage.solution.unknowns[c].least_scale};
        }
    }
    m->start.shapes_mesh = true;
    bl_candidate_move(&m->start, out);
    bl_stage_release(&m->stage);
    free(m);
    return status;
}
