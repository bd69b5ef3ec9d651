#include "solver/base/shape.h"

void bl_shape_start(bl_shape *shape, const bl_layout *layout) {
    shape->layout = *layout;
    shape->components = layout->components;
    shape->unknowns = layout->components + layout->constants;
    shape->highest_order = 1;
    short state = 0;
    short variable = 0;
    for (short u = 0; u < (short)shape->unknowns; u++) {
        const bool is_component = u < shape->components;
        const int order = is_component ? layout->orders[u] : 1;
        shape->highest_order = order > shape->highest_order ? order : shape->highest_order;
        shape->first_state[u] = state;
        for (short j = 0; j < (short)order; j++) {
            shape->variable_of_state[state] = variable;
            shape->of_variable[variable++] = (bl_variable){u, j, state++};
        }
        if (is_component) {
            shape->of_variable[variable++] = (bl_variable){u, (short)order, -1};
        }
    }
    shape->first_state[shape->unknowns] = state;
    shape->states = state;
    shape->variables = variable;
}

void bl_jet_of_states(const bl_shape *shape, const double *bases, const double *states,
                      double *jet) {
    for (int v = 0; v < shape->variables; v++) {
        const bl_variable variable = shape->of_variable[v];
        const bool has_base =
            bases != NULL && variable.derivative == 0 && variable.unknown < shape->components;
        jet[v] = variable.state < 0
                     ? 0
                     : states[variable.state] + (has_base ? bases[variable.unknown] : 0);
    }
}

void bl_shift_taylor(int count, double distance, double *jet) {
    for (int j = 0; j < count; j++) {
        double sum = 0;
        for (int k = count - 1; k > j; k--) {
            sum = (sum + jet[k]) * distance / (k - j);
        }
        jet[j] += sum;
    }
}

blues_status_t bl_subtract_densities(const bl_bvp *bvp, size_t n, const double *z, double *work,
                                     double *values) {
    for (int e = 0; e < bvp->layout.components; e++, values += n) {
        if (bl_density(bvp, e) != NULL) {
            BL_TRY(blues_function_eval(bl_density(bvp, e), 0, n, z, work));
            for (size_t i = 0; i < n; i++) {
                values[i] -= work[i];
            }
        }
    }
    return BLUES_OK;
}
