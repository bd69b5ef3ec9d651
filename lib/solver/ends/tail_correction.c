// A closure that excludes a mode faster than the kept one magnifies rounding along the tail, so
// there the mesh must stop early. For a polynomial N, the tail makes up for that: its residual is a
// sum of exponentials, and the response to it is the next term of an asymptotic series.
#include "solver/ends/end.h"

#include "operator/operator.h"
#include "solver/base/tuning.h"
#include "source/source.h"

// The rate at which rounding of the kept mode grows inwards along the tail.
static double rounding_growth(const bl_end *end) {
    return end->side == BL_RIGHT ? end->outline.growth - end->outline.mode_decay : 0;
}

static bool is_correctable(const bl_end *end) {
    return rounding_growth(end) > 0 && end->both->task.bvp->problem->nonlinear->is_polynomial &&
           end->tail.source.count > 0;
}

double bl_tail_longest(const bl_end *end) {
    if (!is_correctable(end)) {
        return INFINITY;
    }
    const double affordable = log(end->both->task.tolerance / (3 * bl_tuning.magnified_rounding));
    return fmax(1, affordable) / rounding_growth(end);
}

// What is left of that, or 0 if that is too little to use.
static double room_left(const bl_end *end) {
    const double longest = bl_tail_longest(end);
    const double room = longest - (end->cut - bl_core_end(end));
    return room >= 0.01 * longest ? room : 0;
}

// Past this, rounding alone can stand in for the excluded mode, and any member of the family would
// seem to meet the closure.
blues_status_t bl_tail_check_closure(const bl_end *end, const bl_collocation *system,
                                     const double *x) {
    const size_t pieces = system->grid.pieces;
    double largest = 0;
    double tail_start = end->cut;
    for (size_t edge = 0; rounding_growth(end) > 0 && edge <= pieces; edge++) {
        const double size = fabs(bl_states_at(system, x, edge)[0]);
        largest = fmax(largest, size);
        if (size >= 0.1 * largest) {
            tail_start = system->grid.edges[edge < pieces ? edge + 1 : edge];
        }
    }
    const double magnification = rounding_growth(end) * (end->cut - tail_start);
    if (magnification > -log(bl_tuning.magnified_rounding)) {
        return BL_FAIL(
            BLUES_ERROR_PRECISION,
            "the tail closure cannot be imposed in double precision: it magnifies rounding "
            "by exp(%.3g) over the reach of this source; use a narrower source, the "
            "upstream closure or a pin (blues_solver_set_pin)",
            magnification);
    }
    return BLUES_OK;
}

// source - N u beyond the cut.
static blues_status_t find_defect(bl_end *end, const double *states, blues_function_t **out) {
    const bl_bvp *bvp = end->both->task.bvp;
    const blues_operator_t *op = bvp->problem->nonlinear;
    blues_function_t *u = NULL;
    blues_function_t *applied = NULL;
    bl_builder builder;
    bl_builder_start(&builder, end->cut);
    bl_builder_note(&builder, bl_tail_append(end, states, 0, &builder));
    blues_status_t status = bl_builder_finish(&builder, 0, &u);
    if (status == BLUES_OK) {
        status = bl_function_polynomial(u, op->monomial_count, op->monomials, &applied);
    }
    if (status == BLUES_OK) {
        status = bl_function_combine(bl_dd_of(-1), applied, bl_dd_of(1), bvp->source->density,
                                     bl_dd_of(0), out);
    }
    blues_function_free(u);
    blues_function_free(applied);
    return status;
}

static blues_status_t correct(bl_end *end, const double *states, double error, bool *corrected) {
    bl_tail *tail = &end->tail;
    // The series need not converge this near the source; it starts afresh on a longer mesh.
    if (error > tail->correctable) {
        return bl_tail_reset(end);
    }
    tail->correctable =
        fmin(bl_tuning.correction_gain * tail->correctable, bl_tuning.correction_slack * error);
    blues_function_t *defect = NULL;
    BL_TRY(find_defect(end, states, &defect));
    blues_status_t status = BLUES_OK;
    const bl_terms terms = bl_end_terms(defect, BL_RIGHT);
    for (size_t i = 0; status == BLUES_OK && defect->piece_count == 1 && i < terms.count; i++) {
        // A slower term has no response that the closure allows; the estimate judges its size.
        if (-terms.items[i].rate.re.hi > end->outline.growth * (1 + 1e-9)) {
            status = bl_terms_respond(&tail->modes->excluded, 1, &terms.items[i], &end->response);
            *corrected = true;
        }
    }
    blues_function_free(defect);
    BL_TRY(status);
    return bl_terms_collect(&end->response, (bl_span){end->cut, INFINITY});
}

// A step outwards that should cut the error by the factor `excess`.
static blues_status_t plan_extension(bl_end *end, const bl_collocation *system, const double *x,
                                     double excess, double *out) {
    const bl_bvp *bvp = system->bvp;
    const double decay = end->tail.net_decay;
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

blues_status_t bl_tail_mend(bl_end *end, const bl_collocation *system, const double *x,
                            double error, double *extension) {
    const double room = room_left(end);
    bool corrected = false;
    if (is_correctable(end) && room == 0) {
        BL_TRY(correct(end, bl_states_at(system, x, system->grid.pieces), error, &corrected));
    }
    if (!corrected) {
        const double excess = error / (bl_tuning.part_share * end->both->task.tolerance);
        BL_TRY(plan_extension(end, system, x, excess, extension));
        end->last_extension = *extension =
            fmin(*extension, room > 0 ? room : 1.5 / rounding_growth(end));
    }
    return BLUES_OK;
}
