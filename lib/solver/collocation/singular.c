// Singular finite ends, such as r = 0 in Bessel's equation.
#include "solver/collocation/collocation.h"

#include "solver/base/tuning.h"

double bl_lower_share(const bl_collocation *system, size_t slot, double distance) {
    const bl_equations *equations = &system->bvp->equations;
    double share = 0;
    for (size_t k = 0; k < equations->entry_count;) {
        double sizes[2] = {0};
        for (const int e = equations->entries[k].equation;
             k < equations->entry_count && equations->entries[k].equation == e; k++) {
            const int v = equations->entries[k].variable;
            const bl_variable of = system->shape->of_variable[v];
            if (of.unknown < system->shape->components) {
                sizes[of.state < 0] += fabs(system->slopes[k * bl_node_slots(system) + slot]) *
                                       bl_variable_scale(system, v, distance);
            }
        }
        share = fmax(share, sizes[0] / sizes[1]);
    }
    return share;
}

static double lower_share_near(const bl_collocation *system, bl_side side, int nodes_in) {
    const int count = bl_node_count(system);
    const size_t piece = side == BL_LEFT ? 0 : system->grid.pieces - 1;
    return bl_lower_share(
        system,
        bl_slot(&system->grid, piece, count, side == BL_LEFT ? nodes_in : count - 1 - nodes_in),
        system->grid.widths[piece] * system->grid.rule->nodes.t[nodes_in]);
}

// There the lower terms' share does not vanish with the distance.
bool bl_is_singular_end(const bl_collocation *system, bl_side side) {
    if (isinf(system->bvp->ends[side])) {
        return false;
    }
    const double nearest = lower_share_near(system, side, 0);
    return nearest > bl_tuning.singular_share && nearest > 0.5 * lower_share_near(system, side, 1);
}

// A flux that is conserved cannot reach a singular end, so the last piece has no solution for most
// states on its left, and its block is singular though the whole system is not. Slopes that are a
// little off make the block regular, and Newton's method takes the error out again.
void bl_loosen_singular_end(bl_collocation *system) {
    const bl_equations *equations = &system->bvp->equations;
    const int count = bl_node_count(system);
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bool is_highest =
            system->shape->of_variable[equations->entries[k].variable].state < 0;
        for (size_t lane = system->grid.pieces - 1; is_highest && lane < bl_slots(&system->grid, 1);
             lane++) {
            for (int node = 0; node < count; node++) {
                system->slopes[k * bl_node_slots(system) +
                               bl_slot(&system->grid, lane, count, node)] *=
                    1 + bl_tuning.singular_slack;
            }
        }
    }
}
