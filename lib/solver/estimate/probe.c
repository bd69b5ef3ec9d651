// How the solution answers changes in its equations, found with the factorised Jacobian: a
// statistical estimate of conditioning, as in Kenney and Laub, SIAM J. Sci. Comput. 15 (1994).
#include "solver/estimate/parts.h"

#include "solver/base/tuning.h"

#include <stdint.h>
#include <string.h>

// Between -1 and 1, and unrelated from one index to the next.
static double scatter(size_t index) {
    uint32_t bits = ((uint32_t)index + 1U) * 2654435761U;
    bits = (bits ^ (bits >> 15U)) * 2246822519U;
    return (double)(bits >> 8U) / (1U << 23U) - 1;
}

static double row_size(const bl_collocation *system, const double *x, int row) {
    const double *slopes = bl_states_at(system, system->row_slopes, (size_t)row);
    const double *states = bl_states_at(system, x, system->rows.edges[row]);
    double size = 0;
    for (int s = 0; s < system->shape->states; s++) {
        size += fabs(slopes[s] * states[s]);
    }
    return size;
}

double bl_probe(const bl_estimator *estimator) {
    bl_collocation_solve(estimator->system, &estimator->forcing, estimator->response);
    return bl_collocation_norm(estimator->system, estimator->response);
}

const double *bl_probe_row(const bl_estimator *estimator, int row) {
    bl_forcing_clear(estimator->system, &estimator->forcing);
    estimator->forcing.rows[row] = 1;
    return isfinite(bl_probe(estimator)) ? estimator->response : NULL;
}

// Starts the forcing with the densities and with what the rounding of z does, which is much where a
// feature lies far from 0.
static blues_status_t start_with_rounding_of_z(const bl_estimator *estimator) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const size_t all = (size_t)system->shape->components * n;
    double *here = estimator->forcing.nodes;
    double *beside = estimator->response;
    for (size_t i = 0; i < n; i++) {
        estimator->scratch[i] = system->z[i] * (1 + DBL_EPSILON);
    }
    BL_TRY(equations->eval(equations->context, n, system->z, system->jets, here, NULL));
    BL_TRY(equations->eval(equations->context, n, estimator->scratch, system->jets, beside, NULL));
    for (size_t i = 0; i < all; i++) {
        const double change = fabs(beside[i] - here[i]) * (0.5 / DBL_EPSILON);
        here[i] = fabs(system->densities[i]) + (isfinite(change) ? change : 0);
    }
    return BLUES_OK;
}

static void start_with_densities(const bl_estimator *estimator) {
    const bl_collocation *system = estimator->system;
    memcpy(estimator->forcing.nodes, system->densities,
           (size_t)system->shape->components * bl_node_slots(system) * sizeof(double));
}

static void force_by_rounding(const bl_estimator *estimator, const double *x, size_t draw) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const bl_forcing *forcing = &estimator->forcing;
    const size_t n = bl_node_slots(system);
    const size_t all = (size_t)system->shape->components * n;
    const size_t states = (size_t)system->shape->states;
    const size_t first = draw * (all + system->grid.pieces * states);
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_variable of = system->shape->of_variable[equations->entries[k].variable];
        const double *jets = system->jets + (size_t)equations->entries[k].variable * n;
        if (system->frame->guards_plateau && of.derivative == 0) {
            for (size_t i = 0; i < n; i++) {
                estimator->scratch[i] = of.unknown < system->shape->components
                                            ? bl_rounding_size(system, of.unknown, jets[i])
                                            : 0;
            }
            jets = estimator->scratch;
        }
        system->kernels->add_term_sizes(n, system->slopes + k * n, jets,
                                        forcing->nodes +
                                            (size_t)equations->entries[k].equation * n);
    }
    // The lanes of a block share their signs, as copies of a piece must.
    for (size_t row = 0; row < all / system->grid.lanes; row++) {
        const double share = scatter(first + row);
        for (size_t lane = 0; lane < system->grid.lanes; lane++) {
            forcing->nodes[row * system->grid.lanes + lane] *= share;
        }
    }
    for (size_t i = 0; i < system->grid.pieces * states; i++) {
        forcing->joins[i] = (fabs(x[i]) + fabs(x[i + states])) * scatter(first + all + i);
    }
    for (int row = 0; row < system->rows.count; row++) {
        forcing->rows[row] =
            row_size(system, x, row) * (draw > 0 ? copysign(1, scatter(first + (size_t)row)) : 1);
    }
}

void bl_probe_terms(const bl_estimator *estimator, const double *x, double *sizes) {
    start_with_densities(estimator);
    force_by_rounding(estimator, x, 0);
    bl_collocation_solve(estimator->system, &estimator->forcing, estimator->response);
    bl_collocation_measure(estimator->system, estimator->response, sizes);
}

blues_status_t bl_probe_rounding(const bl_estimator *estimator, const double *x, double notable,
                                 double *out) {
    const bl_equations *equations = &estimator->system->bvp->equations;
    *out = 0;
    for (size_t draw = 0; draw == 0 || (*out > notable && (double)draw < bl_tuning.rounding_draws);
         draw++) {
        if (equations->autonomous || equations->has_callback) {
            start_with_densities(estimator);
        } else {
            BL_TRY(start_with_rounding_of_z(estimator));
        }
        force_by_rounding(estimator, x, draw);
        const double response = DBL_EPSILON * bl_probe(estimator);
        *out = response <= *out ? *out : response;
    }
    return BLUES_OK;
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
    const double left = bl_mesh_end(system, BL_LEFT);
    const double span = bl_mesh_end(system, BL_RIGHT) - left;
    for (size_t i = 0; i < n; i++) {
        const double t = (system->z[i] - left) * (1 / span);
        estimator->scratch[i] =
            (singular[BL_LEFT] ? t * t : 1) * (singular[BL_RIGHT] ? (1 - t) * (1 - t) : 1);
    }
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_entry entry = equations->entries[k];
        const double size = 0.5 * bl_variable_scale(system, entry.variable, span);
        double *nodes = estimator->forcing.nodes + (size_t)entry.equation * n;
        for (size_t i = 0; i < n; i++) {
            nodes[i] += size * fabs(system->slopes[k * n + i]) * estimator->scratch[i];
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
            estimator->forcing.rows[row] = row_size(system, x, row);
        } else if (!bl_ends_outline(ends, side)->infinite && !singular[side]) {
            const double *slopes = bl_states_at(system, system->row_slopes, (size_t)row);
            double size = 0;
            for (int s = 0; is_loaded && s < system->shape->states; s++) {
                size = fmax(size, fabs(slopes[s]) *
                                      bl_variable_scale(system, system->shape->variable_of_state[s],
                                                        system->frame->length));
            }
            estimator->forcing.rows[row] =
                (side == BL_LEFT ? 1 : 0.6) * share_of(index) * (size + row_size(system, x, row));
        }
    }
}

double bl_probe_conditioning(const bl_estimator *estimator, const bl_ends *ends, const double *x) {
    const bl_collocation *system = estimator->system;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const double left = bl_mesh_end(system, BL_LEFT);
    const double tilt = 0.5 / (bl_mesh_end(system, BL_RIGHT) - left);
    const bool singular[2] = {bl_is_singular_end(system, BL_LEFT),
                              bl_is_singular_end(system, BL_RIGHT)};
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
        for (size_t i = 0; i < n; i++) {
            nodes[first + i] = (nodes[first + i] + share_of(0) * system->densities[first + i]) *
                               (1 - tilt * (system->z[i] - left));
        }
    }
    force_conditions(estimator, ends, x, singular);
    const double conditioning = bl_probe(estimator);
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
