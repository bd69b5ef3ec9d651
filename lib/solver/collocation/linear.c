// The linearised equations: each piece's interior is eliminated, and then the joins are found.
#include "solver/collocation/collocation.h"

#include "solver/base/tuning.h"

#include <string.h>

bool bl_collocation_factorise(bl_collocation *system) {
    const bl_shape *shape = system->shape;
    double scales[BL_STATE_ROOM];
    double unit_weights[BL_STATE_ROOM];
    for (int s = 0; s < shape->states; s++) {
        const bl_variable of = bl_state(shape, s);
        scales[of.unknown] = bl_scale(system, of.unknown);
        unit_weights[s] = of.derivative > 0 ? -1 : shape->unknowns > 1 ? 1 / scales[of.unknown] : 1;
    }
    system->is_loosened = bl_is_singular_end(system, BL_RIGHT);
    if (system->is_loosened) {
        bl_loosen_singular_end(system);
    }
    system->kernels->factorise(&system->grid, system->slopes, scales, &system->factors);
    return system->kernels->factorise_joins(system, unit_weights);
}

// With the conditions moved ahead of the joins, it is the sign that shooting would give.
int bl_collocation_orientation(const bl_collocation *system, int row) {
    size_t flips = (size_t)(system->factors.is_negative != system->band.is_negative) +
                   (size_t)(system->rows.count - 1 - row);
    for (int i = 0; i < system->rows.count; i++) {
        flips +=
            i != system->rows.kink_row ? system->rows.edges[i] * (size_t)system->shape->states : 0;
    }
    return flips % 2 == 0 ? 1 : -1;
}

void bl_collocation_solve(const bl_collocation *system, const bl_forcing *forcing, double *out) {
    double *nodes = out + bl_node_offset(system);
    system->kernels->reduce(&system->grid, &system->factors, forcing->nodes, nodes,
                            system->scratch);
    memset(out + bl_join_count(system), 0,
           (bl_node_offset(system) - bl_join_count(system)) * sizeof *out);
    system->kernels->solve_joins(system, forcing, out);
    system->kernels->expand(&system->grid, &system->factors, out, nodes);
}

// A piece magnifies rounding as it does a state. Some slopes are not exact.
double bl_collocation_accuracy(const bl_collocation *system) {
    const int states = system->shape->states;
    double growth = 1;
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        growth = bl_greater(
            growth,
            fabs(system->factors.transfers[bl_slot(&system->grid, piece, states * states, 0)]));
    }
    const bool is_exact = system->bvp->impulses.count == 0 && !system->is_loosened;
    return bl_lesser(1, growth * (is_exact ? bl_tuning.term_noise : bl_tuning.difference_step));
}

void bl_forcing_clear(const bl_collocation *system, const bl_forcing *forcing) {
    memset(forcing->nodes, 0,
           (size_t)system->shape->components * bl_node_slots(system) * sizeof(double));
    memset(forcing->joins, 0, bl_join_count(system) * sizeof(double));
    memset(forcing->rows, 0, (size_t)system->rows.count * sizeof(double));
}
