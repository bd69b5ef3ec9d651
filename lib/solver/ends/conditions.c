// The conditions that were given at finite places.
#include "solver/ends/end.h"

static bool is_left_out(const bl_end_choices *choices, size_t index) {
    bool found = false;
    for (int i = choices->has_kink; i < choices->spare_count; i++) {
        found = found || choices->spares[i] == index;
    }
    return found;
}

blues_status_t bl_list_given(bl_ends *ends) {
    const bl_conditions *conditions = &ends->task.bvp->conditions;
    const int states = ends->task.shape->states;
    ends->given_count = 0;
    for (size_t index = 0; index < conditions->count; index++) {
        const double z = conditions->places[index];
        if (isinf(z) || is_left_out(&ends->task.choices, index)) {
            continue;
        }
        if (ends->given_count == states + BL_MAX_SPARE_CONDITIONS) {
            return BL_FAIL(BLUES_ERROR_ILL_POSED,
                           "the orders and the unknown constants add up to %d, and there are over "
                           "%d conditions more than that; remove some",
                           states, BL_MAX_SPARE_CONDITIONS);
        }
        int at = ends->given_count++;
        for (; at > 0 && conditions->places[ends->given[at - 1]] > z; at--) {
            ends->given[at] = ends->given[at - 1];
        }
        ends->given[at] = index;
    }
    return BLUES_OK;
}

blues_status_t bl_eval_condition(const bl_ends *ends, size_t index, const double *bases,
                                 const double *states, double *value, double *slopes) {
    const bl_shape *shape = ends->task.shape;
    const bl_conditions *conditions = &ends->task.bvp->conditions;
    double jet[BL_JET_ROOM];
    double by_variable[BL_JET_ROOM];
    bl_jet_of_states(shape, bases, states, jet);
    BL_TRY(conditions->eval(conditions->context, index, jet, value, by_variable));
    for (int s = 0; s < shape->states; s++) {
        slopes[s] = by_variable[shape->variable_of_state[s]];
    }
    return BLUES_OK;
}

size_t bl_edge_at(size_t pieces, const double *edges, double z) {
    size_t low = 0;
    while (low < pieces) {
        const size_t middle = low + (pieces - low) / 2;
        if (edges[middle] < z) {
            low = middle + 1;
        } else {
            pieces = middle;
        }
    }
    return low;
}
