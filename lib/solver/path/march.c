// With every condition on the left, the problem is an initial value problem, and can be solved one
// piece at a time. That needs no guess, and shows where a solution blows up.
#include "solver/run.h"

#include <float.h>

enum { MAX_TAIL_PIECES = 3000 };

static const bl_patience piece_patience = {.max_steps = 8, .min_damping = 0.5};

typedef struct {
    // The piece being solved.
    double edges[2];
    // The width to try next, and v with its derivatives at the start of the piece.
    double width;
    double jet[BL_MAX_ORDER];
    size_t pieces;
    // The largest |u| so far.
    double size;
    bl_builder builder;
} marcher;

// Solves the piece, and gives its error as a multiple of what is allowed; INFINITY if it failed.
static blues_status_t try_piece(bl_run *run, const marcher *m, double *excess) {
    bl_system *system = &run->system;
    const int order = system->op->order;
    BL_TRY(bl_system_pose(system, run->workspace, 1, m->edges, run->rule));
    for (size_t i = 0; i < bl_node_slots(system); i++) {
        system->iterate.nodes[i] = 0;
    }
    for (int j = 0; j < order; j++) {
        system->iterate.joins[j] = system->iterate.joins[order + j] = m->jet[j];
    }
    double remaining = 0;
    const double allowed = fmin(run->tolerance, 1e-8);
    blues_status_t status = bl_newton(run, 0.1 * allowed, piece_patience, &remaining);
    *excess = INFINITY;
    if (status == BLUES_OK) {
        bl_indicate(system, &system->iterate, excess);
        *excess /= allowed * fmax(bl_scale(system), m->size);
        bool hides_switch = false;
        status = bl_mark_hidden_switches(run, &hides_switch);
        *excess = hides_switch || status != BLUES_OK ? INFINITY : *excess;
    }
    return status == BLUES_ERROR_NO_CONVERGENCE ? BLUES_OK : status;
}

// Keeps the solved piece, and makes its right end the next one's condition.
static blues_status_t advance(bl_run *run, marcher *m) {
    bl_system *system = &run->system;
    const blues_source_t *source = system->source;
    const int order = system->op->order;
    const double z = m->edges[1];
    bl_export_pieces(system, &m->builder);
    m->size = fmax(m->size, system->size);
    BL_TRY(bl_check_pieces(run, ++m->pieces, z));
    for (int j = 0; j < order; j++) {
        m->jet[j] = system->iterate.joins[order + j];
    }
    for (size_t i = 0; source != NULL && i < source->point_count; i++) {
        if (source->points[i].z == z) {
            double before[BL_MAX_ORDER] = {m->jet[0] + system->base, m->jet[1], m->jet[2],
                                           m->jet[3]};
            double jump = 0;
            BL_TRY(bl_jump_size(system->op, z, before, source->points[i].mass.hi, &jump));
            m->jet[order - 1] += jump;
        }
    }
    bl_end_rows *rows = &system->ends[BL_LEFT];
    *rows = (bl_end_rows){.count = order};
    for (int j = 0; j < order; j++) {
        rows->weights[j][j] = pow(system->length, j);
        rows->values[j] = rows->weights[j][j] * m->jet[j];
    }
    m->edges[0] = z;
    return BLUES_OK;
}

// Takes one piece, which ends at `stop` or before.
static blues_status_t take_piece(bl_run *run, marcher *m, double stop) {
    const bl_system *system = &run->system;
    const double z = m->edges[0];
    for (;;) {
        m->edges[1] = 1.1 * m->width < stop - z ? z + m->width : stop;
        const double width = m->edges[1] - z;
        double excess = 0;
        BL_TRY(try_piece(run, m, &excess));
        const double factor = 0.8 * pow(excess, -1.0 / (bl_node_count(system) + system->op->order));
        if (excess <= 1) {
            m->width =
                m->edges[1] == stop && factor > 1 ? fmax(m->width, width) : width * fmin(factor, 2);
            return advance(run, m);
        }
        m->width = width * fmax(factor, 0.25);
        if (m->width < 1e-13 * fabs(z) || m->width < 1e-30 * system->length) {
            run->setback.singular = false;
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                           "followed from the left, the solution becomes singular near z = %.6g, "
                           "where u is %.3g",
                           z, m->jet[0] + system->base);
        }
    }
}

static bool has_settled(const bl_run *run, const marcher *m) {
    const bl_tail *tail = &run->tails[BL_RIGHT];
    const bool any_state = run->plan.ends[BL_RIGHT].state_is_free;
    double distance = any_state ? 0 : fabs(m->jet[0] + run->system.base - tail->state);
    for (int j = 1; j < run->system.op->order; j++) {
        distance += fabs(m->jet[j]) * pow(run->system.length, j);
    }
    return !tail->infinite || distance <= 1e-5 * fmax(m->size, fabs(tail->state));
}

static blues_status_t march(bl_run *run, marcher *m, const bl_doubles *stops) {
    const bl_tail *tail = &run->tails[BL_RIGHT];
    for (size_t i = 1; i < stops->count; i++) {
        while (m->edges[0] < stops->items[i]) {
            BL_TRY(take_piece(run, m, stops->items[i]));
        }
    }
    for (int i = 0; !has_settled(run, m); i++) {
        if (i == MAX_TAIL_PIECES || m->width > 1e3 * run->system.length + 1e3 / tail->mode_decay) {
            run->setback = (bl_setback){0};
            return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                           "followed from the left, the solution does not reach the right end "
                           "state %g: u(%.6g) is %.6g",
                           tail->state, m->edges[0], m->jet[0] + run->system.base);
        }
        BL_TRY(take_piece(run, m, INFINITY));
    }
    return BLUES_OK;
}

blues_status_t bl_march(bl_run *run, blues_function_t **out) {
    const bl_doubles *stops = &run->workspace->next_edges;
    const bl_start steady = {.offset = run->tails[BL_LEFT].infinite ? run->tails[BL_LEFT].state
                                                                    : run->origin.offset};
    BL_TRY(bl_lay_first_mesh(run, &steady));
    run->has_iterate = false;
    run->system.guards_plateau = run->tails[BL_LEFT].growth > 0 && run->system.base != 0;
    bl_set_end_rows(run, BL_LEFT, stops->items[0]);
    run->system.ends[BL_RIGHT] = (bl_end_rows){0};

    marcher m = {.edges = {stops->items[0]}, .width = stops->items[1] - stops->items[0]};
    BL_TRY(
        bl_start_eval(run->tails[BL_LEFT].infinite ? &steady : &run->origin, 0, 1, m.edges, m.jet));
    m.jet[0] -= run->system.base;
    bl_builder_start(&m.builder, m.edges[0]);
    bl_builder_note(&m.builder, march(run, &m, stops));
    return bl_builder_finish(&m.builder, INFINITY, out);
}
