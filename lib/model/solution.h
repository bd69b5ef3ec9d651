// The solution handle.
#ifndef BL_MODEL_SOLUTION_H
#define BL_MODEL_SOLUTION_H

#include "model/model.h"

struct blues_solution {
    bl_references references;
    // With the value found for a parameter that was promoted.
    bl_instance instance;
    double span[2];
    // The model's own, without auxiliaries.
    blues_function_t *functions[BL_MAX_COMPONENTS];
    double constants[];
};

// From a function on one domain for each unknown, and a value for each constant. It takes its own
// holds.
blues_status_t bl_solution_create(const bl_instance *instance, const bl_values *values,
                                  blues_solution_t **out);

// From what the solver found for a binding, carried onto the true domain.
blues_status_t bl_solution_from_binding(const bl_binding *binding, const bl_values *values,
                                        blues_solution_t **out);

#endif
