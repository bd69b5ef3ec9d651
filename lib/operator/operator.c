// The handle.
#include "operator/operator.h"

#include <stdlib.h>

blues_status_t bl_operator_eval(const blues_operator_t *op, size_t n, const double *z,
                                const double *u, double *value, double *jacobian) {
    if (n > 0 && value != NULL) {
        BL_TRY(op->vtable.eval(op->vtable.context, n, z, u, value));
    }
    if (n > 0 && jacobian != NULL) {
        BL_TRY(op->vtable.jacobian(op->vtable.context, n, z, u, jacobian));
    }
    return BLUES_OK;
}

static blues_status_t slopes_of(const void *op, size_t n, const double *z, const double *u,
                                double *out) {
    return bl_operator_eval(op, n, z, u, NULL, out);
}

bl_segments bl_operator_segments(const blues_operator_t *op, size_t n, const double *z,
                                 const double *start, const double *change) {
    const size_t rows = (size_t)op->order + 1;
    return (bl_segments){slopes_of, op, rows, rows, n, z, start, change};
}

void blues_operator_free(blues_operator_t *op) {
    if (bl_release(op)) {
        if (op->vtable.destroy != NULL) {
            op->vtable.destroy(op->vtable.context);
        }
        free(op);
    }
}

blues_status_t blues_operator_order(const blues_operator_t *op, int *out) {
    BL_ENTER();
    BL_REQUIRE(op);
    BL_REQUIRE(out);
    *out = op->order;
    return BLUES_OK;
}
