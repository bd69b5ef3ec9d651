// The error of the fine rule's solution is bounded by its distance from the coarse rule's, plus
// what both share: rounding, the neglect beyond the mesh, and anything that falls between nodes.
#include "solver/run.h"

#include <float.h>

// The change made by the conditioning probe must be known to this much, in units of the scale.
static const double probe_accuracy = 0.05;

// Keeps the rim's points off the edges, where a coefficient may jump.
static void keep_inside(const bl_mesh *mesh, double *z) {
    for (size_t lane = 0; lane < bl_slots(mesh, 1); lane++) {
        const double *edges = mesh->edges + bl_lane_piece(mesh, lane);
        const double low = edges[0] + 4 * DBL_EPSILON * fabs(edges[0]);
        const double high = edges[1] - 4 * DBL_EPSILON * fabs(edges[1]);
        for (int point = 0; point < BL_RIM_POINTS; point++) {
            double *at = &z[bl_slot(lane, BL_RIM_POINTS, point)];
            *at = point == BL_RIM_END || *at > high ? high : *at;
            *at = *at < low ? low : *at;
        }
    }
}

// What a residual on the rim could add up to over its piece. It spans at least the gap before the
// first node. Where it is not much smaller than the change from the coarse rule, the piece is rough
// and the errors between its nodes no longer cancel.
static double gap_from(const bl_system *system, size_t piece, double residual) {
    const bl_mesh *mesh = &system->mesh;
    const int count = bl_node_count(system);
    const double *leading = system->jacobian + (size_t)mesh->order * bl_node_slots(system);
    const double miss = residual / fmax(fabs(leading[bl_slot(piece, count, 0)]),
                                        fabs(leading[bl_slot(piece, count, count - 1)]));
    double change = miss;
    for (int node = 0; node < count; node++) {
        const double at_node = fabs(system->step.nodes[bl_slot(piece, count, node)]);
        change = at_node > change ? at_node : change;
    }
    return miss * mesh->widths[piece] * (2 * mesh->rule->nodes.t[0] + 0.3 * miss / change);
}

// The gaps at a piece's right end from a jump of v^(order - 1) inside it: at the end itself, a
// jump could hide behind a boundary condition. It lies within reach of the fastest local mode.
static void force_from_inside(const bl_system *system, size_t piece, double jump) {
    const size_t order = (size_t)system->mesh.order;
    const double *slopes =
        system->jacobian + bl_slot(piece, bl_node_count(system), bl_node_count(system) - 1);
    const size_t n = bl_node_slots(system);
    double distance = system->mesh.widths[piece] / 2;
    while (bl_lower_terms(system, slopes, distance) > fabs(slopes[order * n])) {
        distance /= 4;
    }
    for (size_t k = 1; k <= order; k++) {
        system->forcing.joins[(piece + 1) * order - k] = jump;
        jump *= distance / (double)k;
    }
}

// A kink or jump of the operator may lie where no node sees it, or spoil both rules alike. The
// residual on the rim shows it. Sets the join forcing to the gaps that it could amount to.
static blues_status_t force_by_rims(bl_system *system) {
    const bl_mesh *mesh = &system->mesh;
    const size_t n = bl_slots(mesh, BL_RIM_POINTS);
    const size_t order = (size_t)mesh->order;
    double *z = system->trial.nodes;
    double *density = system->coarse.nodes;
    double *values = system->scratch;
    double *jets = system->rim_jets;
    // The jets at the nodes are no longer needed.
    double *jacobian = system->jets;
    bl_system_sample(system, &mesh->rule->rim, z, density);
    keep_inside(mesh, z);
    for (size_t j = 0; j <= order; j++) {
        system->kernels->derivative(mesh, &mesh->rule->rim, &system->iterate, (int)j,
                                    j == 0 ? system->base : 0, jets + j * n);
    }
    BL_TRY(bl_operator_eval(system->op, n, z, jets, values, jacobian));

    for (size_t piece = 0; piece < mesh->pieces; piece++) {
        const size_t middle = bl_slot(piece, BL_RIM_POINTS, BL_RIM_MIDDLE);
        // Far from 0, the rounding of z moves a term by this many times its change across the
        // piece.
        const double z_rounding = 0.25 * fabs(z[middle]) / mesh->widths[piece];
        double excess = 0;
        for (int point = BL_RIM_NEAR_LEFT; point <= BL_RIM_MIDDLE; point++) {
            const size_t i = bl_slot(piece, BL_RIM_POINTS, point);
            double size = fabs(density[i]);
            for (size_t j = 0; j <= order; j++) {
                const double change = fabs(jets[j * n + i] - jets[j * n + middle]);
                size += fabs(jacobian[j * n + i]) *
                        (fabs(jets[j * n + i]) + fabs(jets[j * n + middle]) + z_rounding * change);
            }
            const double above_noise = fabs(values[i] - density[i]) - 64 * DBL_EPSILON * size;
            excess += above_noise > 0 && isfinite(above_noise) ? above_noise : 0;
        }
        if (excess > 0) {
            force_from_inside(system, piece, gap_from(system, piece, excess));
        }
    }
    return BLUES_OK;
}

static void mark_rims(bl_system *system, double excess) {
    const size_t order = (size_t)system->mesh.order;
    const double *gaps = system->forcing.joins + order - 1;
    double widest = 0;
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        widest = fmax(widest, gaps[piece * order]);
    }
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        // Each split of a rough piece gains little, so it is always split in the most parts.
        const bool rough = gaps[piece * order] * fmin(excess, 10) > widest;
        system->marks[piece] = rough ? fmax(system->marks[piece], excess) : system->marks[piece];
    }
}

// Where u crosses a pole of the operator, the Jacobian holds u still, and so hides the effect of a
// jump that no refinement removes. So each jump must also be small beside the derivative itself.
static bool mark_broken_slopes(bl_run *run, bool *is_rough) {
    bl_system *system = &run->system;
    const size_t order = (size_t)system->mesh.order;
    const double least_size = bl_scale(system) * pow(system->length, 1 - system->mesh.order);
    const double share_if_thin = fmin(1e-3, fmax(1e-8, 100 * run->tolerance));
    bool marked = false;
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        const size_t last = (piece + 1) * order - 1;
        const double size = least_size + fabs(system->iterate.joins[last]) +
                            fabs(system->iterate.joins[last + order]);
        const double share =
            system->mesh.widths[piece] < 1e-3 * system->length ? share_if_thin : 1e-3;
        if (system->forcing.joins[last] > fmin(share, 0.03 * run->tolerance) * size) {
            system->marks[piece] = fmax(system->marks[piece], 2);
            marked = marked || system->forcing.joins[last] > share * size;
            *is_rough = true;
        }
    }
    return marked;
}

// Adds the errors that come from outside the nodes' sight. One solve bounds them all if they are
// small; otherwise each gets its own, to show what to mend.
static blues_status_t estimate_unseen(bl_run *run, bl_estimate *out) {
    bl_system *system = &run->system;
    bl_forcing *forcing = &system->forcing;
    bl_forcing_clear(system, forcing);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        BL_TRY(bl_measure_truncation(run, side, &out->truncation[side], forcing->ends[side]));
        out->truncation[side] /= bl_scale(system);
    }
    if (!system->op->is_polynomial) {
        BL_TRY(force_by_rims(system));
        out->is_resolved = !mark_broken_slopes(run, &out->is_rough) && out->is_resolved;
    }
    const double together = bl_probe_with(system, forcing) / bl_scale(system);
    if (together < 0.05 * run->tolerance) {
        out->discretisation += together;
        return BLUES_OK;
    }
    const bl_forcing all = *forcing;
    bl_forcing part = {.nodes = all.nodes, .joins = all.joins};
    const double by_rims = bl_probe_with(system, &part) / bl_scale(system);
    out->discretisation += by_rims;
    if (by_rims > 0.2 * run->tolerance) {
        mark_rims(system, by_rims / (0.1 * run->tolerance));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_forcing_clear(system, &part);
        for (int i = 0; i < BL_MAX_ORDER; i++) {
            part.ends[side][i] = all.ends[side][i];
        }
        out->truncation[side] += bl_probe_with(system, &part) / bl_scale(system);
    }
    return BLUES_OK;
}

// Raises the marks to the indicators of v over `allowed`, and returns the largest indicator.
static double mark_by(bl_system *system, const bl_unknowns *v, double allowed) {
    double *indicators = system->trial.nodes;
    double largest = 0;
    bl_indicate(system, v, indicators);
    for (size_t piece = 0; piece < system->mesh.pieces; piece++) {
        const double mark = indicators[piece] / allowed;
        largest = indicators[piece] > largest ? indicators[piece] : largest;
        system->marks[piece] = mark > system->marks[piece] ? mark : system->marks[piece];
    }
    return largest;
}

// The relative rounding of the equation's terms, of which the source may have the most. A larger
// error in a source is local, such as the sliver left at a jump, and belongs to the source as
// given.
static double term_rounding(const bl_system *system) {
    const double largest_spread_error = 2e-13;
    const double in_source = system->source != NULL ? system->source->density->error : 0;
    // The conditioning comes from one probe, which the source's error may outdo.
    const double margin = 3;
    return fmax(DBL_EPSILON, fmin(margin * in_source, largest_spread_error));
}

blues_status_t bl_assess(bl_run *run, bl_estimate *out) {
    bl_system *system = &run->system;
    double remaining = 0;
    bl_system_sharpen(system);
    BL_TRY(bl_newton(run, run->tolerance / 4, bl_full_patience, &remaining));
    const double scale = bl_scale(system);
    *out = (bl_estimate){0};

    bl_system_add(system, &system->iterate, -1, &system->coarse, &system->step);
    const double gap = bl_system_norm(system, &system->step);
    const double unresolved = mark_by(system, &system->iterate, 0.05 * run->tolerance * scale);
    out->discretisation = (2 * gap + 4 * unresolved) / scale + remaining;

    const double probe = bl_probe_conditioning(run, system);
    out->conditioning = fmax(1, probe / scale);
    out->is_resolved =
        mark_by(system, &system->next_step, probe_accuracy * scale) <= probe_accuracy * scale;
    bool hides_something = bl_mark_hidden_growth(run);
    BL_TRY(bl_mark_hidden_switches(run, &hides_something));
    out->is_resolved = out->is_resolved && !hides_something;
    out->rounding = DBL_EPSILON + term_rounding(system) * out->conditioning +
                    2 * bl_probe_rounding(system) / scale;
    return estimate_unseen(run, out);
}
