#include "solver/collocation/jump.h"

static blues_status_t find_gaps(bl_collocation *system, const double *x, double *poison) {
    const bl_shape *shape = system->shape;
    const size_t states = (size_t)shape->states;
    system->kernels->reach(&system->grid, x + bl_node_offset(system), x, system->end_states);
    for (size_t piece = 0; piece < system->grid.pieces; piece++) {
        const double *before = system->end_states + bl_slot(&system->grid, piece, shape->states, 0);
        double *gaps = system->residual.joins + piece * states;
        for (size_t s = 0; s < states; s++) {
            gaps[s] = before[s * system->grid.lanes] - x[(piece + 1) * states + s];
            *poison += 0 * gaps[s];
        }
        if (system->impulses[piece] >= 0) {
            double jumps[BL_MAX_COMPONENTS];
            BL_TRY(system->slopes_are_current ? bl_jump_check(system, piece) : BLUES_OK);
            BL_TRY(bl_jump_sizes(system, piece, jumps));
            for (int c = 0; c < shape->components; c++) {
                gaps[shape->first_state[c + 1] - 1] += jumps[c];
                *poison += 0 * jumps[c];
            }
        }
    }
    return BLUES_OK;
}

static blues_status_t guard(bl_collocation *system, const double *x) {
    const size_t n = bl_node_slots(system);
    for (int c = 0; c < system->shape->components; c++) {
        system->kernels->derivative(&system->grid, &system->grid.rule->nodes,
                                    x + bl_node_offset(system), x, c, 0, 0,
                                    system->scratch + (size_t)c * n);
    }
    return bl_guard_plateau(system, n, system->z, system->jets, system->scratch,
                            system->residual.nodes);
}

blues_status_t bl_collocation_evaluate(bl_collocation *system, const double *x, bool with_slopes,
                                       bool *finite) {
    const bl_shape *shape = system->shape;
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    bl_collocation_jets(system, &system->grid.rule->nodes, x, system->jets);
    double poison = 0;
    for (int u = 0; u < shape->unknowns; u++) {
        const double *values = system->jets + (size_t)bl_first_variable(shape, u) * n;
        system->sizes[u] =
            u < shape->components ? bl_collocation_size(system, u, values) : fabs(values[0]);
        poison += 0 * system->sizes[u];
    }
    system->slopes_are_current = with_slopes;
    // A callback is never shown a jet that has overflowed.
    *finite = poison == 0;
    if (!*finite) {
        return BLUES_OK;
    }

    double *values = system->residual.nodes;
    const size_t all = (size_t)shape->components * n;
    BL_TRY(equations->eval(equations->context, n, system->z, system->jets, values,
                           with_slopes ? system->slopes : NULL));
    BL_TRY(system->frame->guards_plateau ? guard(system, x) : BLUES_OK);
    system->kernels->add(all, system->densities, -1, values, values);
    poison = system->kernels->largest(all, values);
    if (isfinite(poison)) {
        BL_TRY(find_gaps(system, x, &poison));
        BL_TRY(
            system->rows.eval(system->rows.context, x, system->residual.rows, system->row_slopes));
        for (int row = 0; row < system->rows.count; row++) {
            system->residual.rows[row] = -system->residual.rows[row];
            poison += 0 * system->residual.rows[row];
        }
    }
    *finite = isfinite(poison);
    return BLUES_OK;
}

blues_status_t bl_collocation_linearise(bl_collocation *system, bool *finite) {
    const bl_equations *equations = &system->bvp->equations;
    const size_t n = bl_node_slots(system);
    const size_t per_impulse = (size_t)system->shape->components * (size_t)system->shape->states;
    if (!system->slopes_are_current) {
        BL_TRY(
            equations->eval(equations->context, n, system->z, system->jets, NULL, system->slopes));
        system->slopes_are_current = true;
    }
    for (size_t piece = 0; system->bvp->impulses.count > 0 && piece < system->grid.pieces;
         piece++) {
        if (system->impulses[piece] >= 0) {
            BL_TRY(bl_jump_slopes(system, piece,
                                  system->jump_slopes +
                                      (size_t)system->impulses[piece] * per_impulse));
        }
    }
    double poison = system->kernels->largest(n * equations->entry_count, system->slopes);
    for (int i = 0; i < system->rows.count * system->shape->states; i++) {
        poison += system->row_slopes[i];
    }
    *finite = isfinite(poison);
    return BLUES_OK;
}
