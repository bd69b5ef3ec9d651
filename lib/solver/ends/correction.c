// A closure that excludes a mode faster than the kept one magnifies rounding along the tail, so
// there the mesh must stop early. For a polynomial N, the tail makes up for that: its residual is a
// sum of exponentials, and the response to it is the next term of an asymptotic series.
#include "solver/run.h"

#include "function/terms/collected.h"

#include <float.h>

// The corrections must gain this factor each on average, but may lag behind that by the slack.
static const double required_gain = 0.8;
static const double slack = 10;

// The rate at which rounding of the kept mode grows inwards along the right tail.
static double rounding_growth(const bl_run *run) {
    return run->tails[BL_RIGHT].growth - run->tails[BL_RIGHT].mode_decay;
}

static bool is_correctable(const bl_run *run, bl_side side) {
    return side == BL_RIGHT && rounding_growth(run) > 0 && run->system.op->is_polynomial &&
           run->tails[side].source_term_count > 0;
}

double bl_longest_tail(const bl_run *run, bl_side side) {
    const double affordable = fmax(1, log(run->tolerance / (3e3 * DBL_EPSILON)));
    return is_correctable(run, side) ? affordable / rounding_growth(run) : INFINITY;
}

// What is left of that, or 0 if that is too little to use.
static double room_left(const bl_run *run, bl_side side) {
    const bl_doubles *anchors = &run->workspace->anchors;
    const double longest = bl_longest_tail(run, side);
    const double room = longest - (bl_mesh_end(run, side) - anchors->items[anchors->count - 1]);
    return room >= 0.01 * longest ? room : 0;
}

double bl_longest_extension(const bl_run *run, bl_side side) {
    const double room = room_left(run, side);
    return room > 0 ? room : 1.5 / rounding_growth(run);
}

// Past this, rounding alone can stand in for the excluded mode, and any member of the family would
// seem to meet the closure.
blues_status_t bl_check_closure_holds(const bl_run *run) {
    const bl_system *system = &run->system;
    const size_t order = (size_t)system->mesh.order;
    if (!(rounding_growth(run) > 0)) {
        return BLUES_OK;
    }
    double largest = 0;
    double tail_start = 0;
    for (size_t edge = 0; edge <= system->mesh.pieces; edge++) {
        const double size = fabs(system->iterate.joins[edge * order]);
        largest = fmax(largest, size);
        if (size >= 0.1 * largest) {
            tail_start = system->mesh.edges[edge < system->mesh.pieces ? edge + 1 : edge];
        }
    }
    const double magnification = rounding_growth(run) * (bl_mesh_end(run, BL_RIGHT) - tail_start);
    if (magnification > -log(1e3 * DBL_EPSILON)) {
        return BL_FAIL(
            BLUES_ERROR_PRECISION,
            "the tail closure cannot be imposed in double precision: it magnifies rounding "
            "by exp(%.3g) over the reach of this source; use a narrower source, the "
            "upstream closure or a pin (blues_solver_set_pin)",
            magnification);
    }
    return BLUES_OK;
}

// source - N u beyond the right end of the mesh.
static blues_status_t find_defect(bl_run *run, blues_function_t **out) {
    const blues_operator_t *op = run->system.op;
    blues_function_t *u = NULL;
    blues_function_t *applied = NULL;
    bl_builder builder;
    bl_builder_start(&builder, bl_mesh_end(run, BL_RIGHT));
    bl_builder_note(&builder, bl_export_tail(run, BL_RIGHT, &builder));
    blues_status_t status = bl_builder_finish(&builder, 0, &u);
    if (status == BLUES_OK) {
        status = bl_function_polynomial(u, op->monomial_count, op->monomials, &applied);
    }
    if (status == BLUES_OK) {
        status = bl_function_combine(bl_dd_of(-1), applied, bl_dd_of(1),
                                     run->system.source->density, bl_dd_of(0), out);
    }
    blues_function_free(u);
    blues_function_free(applied);
    return status;
}

blues_status_t bl_correct_tail(bl_run *run, bl_side side, double truncation, bool *corrected) {
    bl_tail *tail = &run->tails[side];
    bl_terms *response = &run->workspace->responses[side];
    *corrected = false;
    if (!is_correctable(run, side) || room_left(run, side) > 0) {
        return BLUES_OK;
    }
    // The series need not converge this near the source; it starts afresh on a longer mesh.
    if (truncation > tail->correctable) {
        return bl_reset_response(run, side);
    }
    tail->correctable = fmin(required_gain * tail->correctable, slack * truncation);
    blues_function_t *defect = NULL;
    BL_TRY(find_defect(run, &defect));
    blues_status_t status = BLUES_OK;
    const bl_piece *piece = defect->pieces;
    for (size_t i = 0; status == BLUES_OK && defect->piece_count == 1 && i < piece->term_count;
         i++) {
        // A slower term has no response that the closure allows; the estimate judges its size.
        const bl_term *term = &defect->terms[piece->first_term + i];
        if (-term->rate.re.hi > tail->growth * (1 + 1e-9)) {
            status = bl_terms_respond(&run->plan.ends[side].excluded, 1, term, response);
            *corrected = true;
        }
    }
    blues_function_free(defect);
    BL_TRY(status);
    return bl_terms_collect(response, (bl_span){bl_mesh_end(run, side), INFINITY});
}
