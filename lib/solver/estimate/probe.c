// How the solution answers changes in its equations, found with the factorised Jacobian: a
// statistical estimate of conditioning, as in Kenney and Laub, SIAM J. Sci. Comput. 15 (1994).
#include "solver/estimate/parts.h"

double bl_row_size(const bl_collocation *system, const double *x, int row) {
    const double *slopes = bl_states_at(system, system->row_slopes, (size_t)row);
    const double *states = bl_states_at(system, x, system->rows.edges[row]);
    double size = 0;
    for (int s = 0; s < system->shape->states; s++) {
        size += fabs(slopes[s] * states[s]);
    }
    return size;
}

double bl_probe(const bl_estimator *estimator, const bl_forcing *forcing) {
    bl_collocation_solve(estimator->system, forcing, estimator->response);
    return bl_collocation_norm(estimator->system, estimator->response);
}

const double *bl_probe_row(const bl_estimator *estimator, int row) {
    bl_forcing_clear(estimator->system, &estimator->forcing);
    estimator->forcing.rows[row] = 1;
    return isfinite(bl_probe(estimator, &estimator->forcing)) ? estimator->response : NULL;
}

// A solution that is 0, or nearly so for a stretch, has no terms to change there.
static bool needs_load(const bl_collocation *system, const bl_ends *ends) {
    const bl_outline *left = bl_ends_outline(ends, BL_LEFT);
    const bl_outline *right = bl_ends_outline(ends, BL_RIGHT);
    if (bl_ends_give_initial_values(ends)) {
        return false;
    }
    const bool may_vanish = system->sizes[0] == 0 || left->is_irregular || right->is_irregular ||
                            left->is_far || right->is_far;
    return (!left->infinite && !right->infinite) ||
           (may_vanish && bl_ends_closure(ends) == BLUES_CLOSURE_NONE);
}

// A forcing that a well-posed problem answers with a change of its own size. It fades at a singular
// end.
static void add_load(const bl_estimator *estimator, const bool *singular) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const double span = bl_mesh_end(system, BL_RIGHT) - bl_mesh_end(system, BL_LEFT);
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_entry entry = equations->entries[k];
        system->kernels->add_magnitudes(n, 0.5 * bl_variable_scale(system, entry.variable, span),
                                        system->slopes + k * n,
                                        estimator->forcing.nodes + (size_t)entry.equation * n);
    }
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        for (int i = 0; singular[side] && i < 2 * system->shape->components; i++) {
            system->kernels->taper(n, system->z, bl_mesh_end(system, !side),
                                   bl_outwards(side) / span,
                                   estimator->forcing.nodes + (size_t)(i / 2) * n);
        }
    }
}

// Unequal and lopsided, so that no symmetry of the problem can hide a near-singular mode.
static double share_of(int index) {
    static const double shares[] = {0.8, 0.4, -0.7, 0.5, -0.6};
    return shares[index % 5];
}

static void force_conditions(const bl_estimator *estimator, const bl_ends *ends, const double *x,
                             const bool *singular) {
    const bl_collocation *system = estimator->system;
    const bool is_loaded = !bl_ends_give_initial_values(ends);
    for (int row = 0, index = 0; row < system->rows.count; row++, index++) {
        const size_t edge = system->rows.edges[row];
        const bl_side side = edge == 0 ? BL_LEFT : BL_RIGHT;
        index = row > 0 && edge != system->rows.edges[row - 1] ? 0 : index;
        if (edge != bl_end_edge(system, side)) {
            estimator->forcing.rows[row] = bl_row_size(system, x, row);
        } else if (!bl_ends_outline(ends, side)->infinite && !singular[side]) {
            const double *slopes = bl_states_at(system, system->row_slopes, (size_t)row);
            double size = 0;
            for (int s = 0; is_loaded && s < system->shape->states; s++) {
                size = fmax(size, fabs(slopes[s]) *
                                      bl_variable_scale(system, system->shape->variable_of_state[s],
                                                        system->frame->length));
            }
            estimator->forcing.rows[row] = (side == BL_LEFT ? 1 : 0.6) * share_of(index) *
                                           (size + bl_row_size(system, x, row));
        }
    }
}

double bl_probe_conditioning(const bl_estimator *estimator, const bl_ends *ends, const double *x) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const double left = bl_mesh_end(system, BL_LEFT);
    const double tilt = 0.5 / (bl_mesh_end(system, BL_RIGHT) - left);
    const bool singular[2] = {bl_is_singular_end(system, BL_LEFT), system->is_loosened};
    double *nodes = estimator->forcing.nodes;
    bl_forcing_clear(system, &estimator->forcing);
    if (needs_load(system, ends)) {
        const bool fades[2] = {singular[BL_LEFT] || bl_ends_outline(ends, BL_LEFT)->is_far,
                               singular[BL_RIGHT] || bl_ends_outline(ends, BL_RIGHT)->is_far};
        add_load(estimator, fades);
    }
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_entry entry = equations->entries[k];
        const int derivative = system->shape->of_variable[entry.variable].derivative;
        if (derivative > 0) {
            system->kernels->add_products(
                n, share_of(derivative + entry.equation), system->slopes + k * n,
                system->jets + (size_t)entry.variable * n, nodes + (size_t)entry.equation * n);
        }
    }
    for (size_t first = 0; first < (size_t)system->shape->components * n; first += n) {
        system->kernels->add(n, nodes + first, share_of(0), system->densities + first,
                             nodes + first);
        system->kernels->taper(n, system->z, left, tilt, nodes + first);
    }
    force_conditions(estimator, ends, x, singular);
    const double conditioning = bl_probe(estimator, &estimator->forcing);
    // Only one value has a bounded solution at a singular end, so no mesh resolves the response
    // there.
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const size_t piece = side == BL_LEFT ? 0 : system->grid.pieces - 1;
        for (int i = 0; singular[side] && i < system->shape->components * bl_node_count(system);
             i++) {
            estimator->response[bl_node_offset(system) + (size_t)(i / bl_node_count(system)) * n +
                                bl_slot(&system->grid, piece, bl_node_count(system),
                                        i % bl_node_count(system))] = 0;
        }
    }
    return conditioning;
}
