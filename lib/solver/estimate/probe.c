// How the solution answers changes in its equations, found with the factorised Jacobian.
#include "solver/run.h"

#include <float.h>
#include <stdint.h>
#include <string.h>

// Between -1 and 1, and unrelated from one index to the next.
static double scatter(size_t index) {
    uint32_t bits = ((uint32_t)index + 1U) * 2654435761U;
    bits = (bits ^ (bits >> 15U)) * 2246822519U;
    return (double)(bits >> 8U) / (1U << 23U) - 1;
}

static double condition_size(const bl_system *system, bl_side side, int row) {
    const bl_end_rows *rows = &system->ends[side];
    const double *joins = bl_end_joins(system, &system->iterate, side);
    double size = 0;
    for (int j = 0; j < system->mesh.order; j++) {
        size += fabs(rows->weights[row][j] * joins[j]);
    }
    return size;
}

double bl_probe_with(const bl_system *system, const bl_forcing *forcing) {
    bl_system_solve(system, forcing, &system->next_step);
    const double norm = bl_system_norm(system, &system->next_step);
    return isnan(norm) ? INFINITY : norm;
}

double bl_probe_rounding(bl_system *system) {
    const bl_mesh *mesh = &system->mesh;
    const size_t n = bl_node_slots(system);
    const size_t order = (size_t)mesh->order;

    bl_forcing *forcing = &system->forcing;
    const double *u = system->jets;
    if (system->guards_plateau) {
        for (size_t i = 0; i < n; i++) {
            system->scratch[i] = bl_rounding_size(system, u[i]);
        }
        u = system->scratch;
    }
    memcpy(forcing->nodes, system->density, n * sizeof(double));
    for (size_t j = 0; j <= order; j++) {
        system->kernels->add_term_sizes(n, system->jacobian + j * n,
                                        j == 0 ? u : system->jets + j * n, forcing->nodes);
    }
    // The lanes of a block share their signs, as copies of a piece must.
    for (size_t row = 0; row < n / BL_LANES; row++) {
        const double share = scatter(row);
        for (size_t lane = 0; lane < BL_LANES; lane++) {
            forcing->nodes[row * BL_LANES + lane] *= share;
        }
    }
    const double *joins = system->iterate.joins;
    for (size_t i = 0; i < mesh->pieces * order; i++) {
        forcing->joins[i] = (fabs(joins[i]) + fabs(joins[i + order])) * scatter(n + i);
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        for (int i = 0; i < system->ends[side].count; i++) {
            forcing->ends[side][i] = condition_size(system, side, i);
        }
    }
    forcing->pin = 0;
    return DBL_EPSILON * bl_probe_with(system, forcing);
}

// The size of the lower terms beside the highest, over the distance from an end to a node.
static double lower_share(const bl_system *system, bl_side side, int nodes_in) {
    const bl_mesh *mesh = &system->mesh;
    const int count = bl_node_count(system);
    const size_t piece = side == BL_LEFT ? 0 : mesh->pieces - 1;
    const double *slopes =
        system->jacobian + bl_slot(piece, count, side == BL_LEFT ? nodes_in : count - 1 - nodes_in);
    const size_t n = bl_node_slots(system);
    return bl_lower_terms(system, slopes, mesh->widths[piece] * mesh->rule->nodes.t[nodes_in]) /
           fabs(slopes[(size_t)mesh->order * n]);
}

// At a regular singular point, such as r = 0 in Bessel's equation, that share does not vanish with
// the distance. Only the end value that was given has a bounded solution, so it is not probed.
static bool is_singular_end(const bl_run *run, bl_side side) {
    if (run->tails[side].infinite || run->system.op->autonomous) {
        return false;
    }
    const double nearest = lower_share(&run->system, side, 0);
    return nearest > 0.05 && nearest > 0.5 * lower_share(&run->system, side, 1);
}

// A solution that is 0, or nearly so for a stretch, has no terms to change there.
static bool needs_load(const bl_run *run) {
    const bl_tail *tails = run->tails;
    if (!tails[BL_LEFT].infinite && !tails[BL_RIGHT].infinite) {
        return true;
    }
    const bool may_vanish =
        run->system.size == 0 || tails[BL_LEFT].is_irregular || tails[BL_RIGHT].is_irregular;
    return may_vanish && run->plan.closure == BLUES_CLOSURE_NONE;
}

// A forcing that a well-posed problem answers with a change of its own size. It fades at a singular end.
static void set_load(const bl_system *system, const bool *singular) {
    const bl_mesh *mesh = &system->mesh;
    const size_t n = bl_node_slots(system);
    const double per_span = 1 / (mesh->edges[mesh->pieces] - mesh->edges[0]);
    for (size_t i = 0; i < n; i++) {
        const double t = per_span * (system->z[i] - mesh->edges[0]);
        double size = 0;
        for (size_t j = (size_t)mesh->order + 1; j-- > 0;) {
            size = size * per_span + fabs(system->jacobian[j * n + i]);
        }
        system->forcing.nodes[i] = 0.5 * size * bl_scale(system) * (singular[BL_LEFT] ? t * t : 1) *
                                   (singular[BL_RIGHT] ? (1 - t) * (1 - t) : 1);
    }
}

double bl_probe_conditioning(const bl_run *run, bl_system *system) {
    // Unequal and lopsided, so that no symmetry of the problem can hide a near-singular mode.
    static const double shares[BL_MAX_ORDER + 1] = {0.8, 0.4, -0.7, 0.5, -0.6};
    static const double end_shares[2] = {1, 0.6};
    const bl_mesh *mesh = &system->mesh;
    const size_t n = bl_node_slots(system);
    const size_t order = (size_t)mesh->order;
    const double tilt = 0.5 / (mesh->edges[mesh->pieces] - mesh->edges[0]);
    bl_forcing *forcing = &system->forcing;
    bl_forcing_clear(system, forcing);
    const bool singular[2] = {is_singular_end(run, BL_LEFT), is_singular_end(run, BL_RIGHT)};
    if (needs_load(run)) {
        set_load(system, singular);
    }
    for (size_t j = 1; j <= order; j++) {
        system->kernels->add_products(n, shares[j], system->jacobian + j * n, system->jets + j * n,
                                      forcing->nodes);
    }
    for (size_t i = 0; i < n; i++) {
        forcing->nodes[i] = (forcing->nodes[i] + shares[0] * system->density[i]) *
                            (1 - tilt * (system->z[i] - mesh->edges[0]));
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        for (int i = 0;
             !run->tails[side].infinite && !singular[side] && i < system->ends[side].count; i++) {
            forcing->ends[side][i] =
                end_shares[side] * shares[i] * (bl_scale(system) + condition_size(system, side, i));
        }
    }
    forcing->pin = system->pin.value;
    return bl_probe_with(system, forcing);
}
