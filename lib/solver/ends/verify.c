// Checking the conditions that the discrete system leaves out.
#include "solver/ends/end.h"

// How fast the solution moves at an edge, in its own sizes over a typical length.
static double speed_at(const bl_collocation *system, const double *x, size_t edge) {
    const size_t first_node = bl_slot(&system->grid, edge, bl_node_count(system), 0);
    double speed = 0;
    for (int v = 0; v < system->shape->variables; v++) {
        const bl_variable of = system->shape->of_variable[v];
        const double value = of.state < 0
                                 ? system->jets[(size_t)v * bl_node_slots(system) + first_node]
                                 : bl_states_at(system, x, edge)[of.state];
        speed += of.derivative > 0
                     ? fabs(value) / bl_variable_scale(system, v, system->frame->length)
                     : 0;
    }
    return speed;
}

static blues_status_t refuse_kink(const bl_ends *ends, size_t index, double miss) {
    const bl_bvp *bvp = ends->task.bvp;
    const bl_variable kinked = bl_state(ends->task.shape, ends->task.choices.kink_state);
    const bool is_front = ends->sides[BL_LEFT].rest[0] != ends->sides[BL_RIGHT].rest[0];
    return BL_FAIL(
        BLUES_ERROR_ILL_POSED,
        "the end conditions need no closure, and no solution was found that also meets "
        "the one at %s = %g: derivative %d of %s would jump there by %.3g of its size; %s",
        bvp->names.variable, bvp->conditions.places[index], kinked.derivative,
        bvp->names.unknowns[kinked.unknown], miss,
        is_front ? "a front with no source joins these states at one speed only, so "
                   "correct the speed, which is the coefficient of the first derivative, "
                   "or let a model `find` it; with a source, drop the pin"
                 : "pin where u is steep, give a guess, or drop the pin");
}

// The halves on either side of a kink are out of step by its size over the solution's speed.
static blues_status_t check_kink(const bl_ends *ends, bl_collocation *system, const double *x,
                                 double explained, double *error) {
    const int state = ends->task.choices.kink_state;
    const size_t edge = system->rows.edges[system->rows.kink_row];
    bool finite = false;
    BL_TRY(bl_collocation_evaluate(system, x, false, &finite));
    const double kink =
        finite ? fabs(bl_states_at(system, system->residual.joins, edge - 1)[state]) : INFINITY;
    const double size =
        bl_variable_scale(system, system->shape->variable_of_state[state], system->frame->length);
    const double miss = kink > 0 ? kink / (size * fmin(1, speed_at(system, x, edge))) : 0;
    *error += miss;
    return miss > explained ? refuse_kink(ends, ends->task.choices.spares[0], miss) : BLUES_OK;
}

static blues_status_t check_spare(const bl_ends *ends, const bl_collocation *system,
                                  const double *x, size_t index, double explained) {
    const bl_bvp *bvp = system->bvp;
    const double z = bvp->conditions.places[index];
    const double *states =
        bl_states_at(system, x, bl_edge_at(system->grid.pieces, system->grid.edges, z));
    double value = 0;
    double slopes[BL_STATE_ROOM];
    double size = 0;
    BL_TRY(bl_eval_condition(ends, index, ends->frame.bases, states, &value, slopes));
    for (int s = 0; s < system->shape->states; s++) {
        const int v = system->shape->variable_of_state[s];
        const double *at_nodes = system->jets + (size_t)v * bl_node_slots(system);
        size += fabs(slopes[s]) * fmax(bl_variable_scale(system, v, system->frame->length),
                                       system->kernels->largest(bl_node_slots(system), at_nodes));
    }
    if (fabs(value) <= 2 * explained * size) {
        return BLUES_OK;
    }
    if (bvp->names.conditions != NULL) {
        return BL_FAIL(
            BLUES_ERROR_ILL_POSED,
            "there are more conditions than the orders and the unknown constants take, "
            "and the solution of the others misses %s by %.3g; remove one, or `find` one "
            "more constant",
            bvp->names.conditions[index], fabs(value));
    }
    const double reached = states[0] + system->frame->bases[0];
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "the end conditions need no closure, and their solution has %s(%g) = %.15g, not "
                   "%.15g; drop the pin",
                   bvp->names.unknowns[0], z, reached, reached - value);
}

blues_status_t bl_ends_verify(bl_ends *ends, bl_collocation *system, const double *x,
                              double *error) {
    const bl_end_choices *choices = &ends->task.choices;
    const double explained = fmax(2 * *error, ends->task.tolerance / 2);
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_end *end = &ends->sides[side];
        BL_TRY(end->kind != NULL ? end->kind->verify(end, system, x, explained, error) : BLUES_OK);
    }
    BL_TRY(choices->has_kink ? check_kink(ends, system, x, explained, error) : BLUES_OK);
    for (int i = choices->has_kink; i < choices->spare_count; i++) {
        BL_TRY(check_spare(ends, system, x, choices->spares[i], explained));
    }
    return BLUES_OK;
}
