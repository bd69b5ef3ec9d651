#include "solver/run.h"

#include <limits.h>

// The defaults end a hopeless problem within about a second. They grow with the pieces of the
// source, which every mesh must have.
enum {
    DEFAULT_PIECES = 20000,
    PIECES_PER_SOURCE_PIECE = 8,
    DEFAULT_STEPS = 20000,
    WORK_PER_PIECE = 16
};

// Keeps the banded system's indices within LAPACK's integers.
static const size_t most_pieces = INT_MAX / (BL_MAX_ORDER * (5 * BL_MAX_ORDER + 2));

void bl_set_limits(bl_run *run) {
    const bl_settings *settings = &run->solver->settings;
    const blues_source_t *source = run->system.source;
    const size_t forced = source != NULL ? source->density->piece_count + source->point_count : 0;
    const size_t pieces = settings->max_pieces > 0
                              ? settings->max_pieces
                              : DEFAULT_PIECES + PIECES_PER_SOURCE_PIECE * forced;
    run->max_pieces = pieces < most_pieces ? pieces : most_pieces;
    run->max_steps = settings->max_steps > 0 ? settings->max_steps : DEFAULT_STEPS;
    run->work_left = settings->max_steps > 0
                         ? INFINITY
                         : WORK_PER_PIECE * (fmax((double)settings->max_pieces, DEFAULT_PIECES) +
                                             2 * (double)forced);
}

blues_status_t bl_check_pieces(const bl_run *run, size_t pieces, double z) {
    if (pieces > run->max_pieces) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the mesh needs more than the limit of %zu pieces, reached near z = %g; "
                       "loosen the tolerance, or raise the limit with blues_solver_set_max_pieces",
                       run->max_pieces, z);
    }
    return BLUES_OK;
}

blues_status_t bl_push_edge(const bl_run *run, bl_doubles *edges, double z) {
    BL_TRY(bl_check_pieces(run, edges->count, z));
    return bl_doubles_push(edges, z);
}

blues_status_t bl_count_step(bl_run *run, double change) {
    bl_report *report = &run->solver->report;
    if (report->steps >= run->max_steps || run->work_left < 0) {
        return BL_FAIL(
            BLUES_ERROR_LIMIT,
            "the limit on work was reached after %zu Newton steps, on %zu pieces; give a "
            "guess (blues_solver_set_guess), or raise the limit with "
            "blues_solver_set_max_steps",
            report->steps, run->system.mesh.pieces);
    }
    report->steps++;
    report->pieces = run->system.mesh.pieces;
    return bl_solver_progress(run->solver, change);
}
