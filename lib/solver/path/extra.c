#include "solver/path/extra.h"

#include <string.h>

static blues_status_t eval(const void *context, size_t index, const double *jet, double *value,
                           double *slopes) {
    const bl_extended *extended = context;
    const bl_extra *extra = &extended->extra;
    if (index < extended->own->count) {
        return extended->own->eval(extended->own->context, index, jet, value, slopes);
    }
    *value = extra->weights[0] * jet[extra->variables[0]] +
             extra->weights[1] * jet[extra->variables[1]] - extra->value;
    if (slopes != NULL) {
        memset(slopes, 0, (size_t)extended->variables * sizeof *slopes);
        slopes[extra->variables[0]] = extra->weights[0];
        slopes[extra->variables[1]] += extra->weights[1];
    }
    return BLUES_OK;
}

blues_status_t bl_extended_start(bl_extended *extended, const bl_bvp *own) {
    const size_t count = own->conditions.count;
    extended->places = bl_allocate(count + 1, sizeof *extended->places);
    if (extended->places == NULL) {
        return bl_out_of_memory();
    }
    for (size_t i = 0; i < count; i++) {
        extended->places[i] = own->conditions.places[i];
    }
    extended->variables = own->layout.components + own->layout.constants;
    for (int c = 0; c < own->layout.components; c++) {
        extended->variables += own->layout.orders[c];
    }
    extended->own = &own->conditions;
    extended->bvp = *own;
    extended->bvp.conditions = (bl_conditions){extended, count + 1, extended->places, eval};
    return BLUES_OK;
}

void bl_extended_set(bl_extended *extended, bl_extra extra) {
    extended->extra = extra;
    extended->places[extended->own->count] = extra.z;
}

void bl_extended_release(bl_extended *extended) {
    free(extended->places);
}
