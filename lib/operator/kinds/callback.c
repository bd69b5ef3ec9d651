// The kind of operator that calls the user's code.
#include "core/vtable.h"
#include "operator/graph/vector.h"
#include "operator/kinds/kinds.h"

#include <stdlib.h>

enum { MAX_DEGREE = 8 };

typedef struct {
    blues_operator_t op;
    blues_operator_vtable_t user;
    bl_doubles breakpoints;
} callback_operator;

static blues_status_t callback_eval(void *context, size_t n, const double *z, const double *u,
                                    double *out) {
    const callback_operator *self = context;
    // Where the highest derivatives cancel, `u` lacks rows that the callback would read.
    if (self->op.order < self->user.order) {
        bl_run_monomials(&self->op, -1, n, u, out);
        return BLUES_OK;
    }
    const bl_callback eval = {self->user.eval, self->user.context, "operator's eval",
                              (size_t)self->user.order + 1, 1};
    return bl_callback_run(&eval, n, z, u, out);
}

static blues_status_t callback_jacobian(void *context, size_t n, const double *z, const double *u,
                                        double *out) {
    callback_operator *self = context;
    if (self->user.jacobian != NULL && self->op.order == self->user.order) {
        const size_t rows = (size_t)self->user.order + 1;
        const bl_callback jacobian = {self->user.jacobian, self->user.context,
                                      "operator's jacobian", rows, rows};
        return bl_callback_run(&jacobian, n, z, u, out);
    }
    return self->op.is_polynomial ? bl_monomials_jacobian(&self->op, n, z, u, out)
                                  : bl_difference_jacobian(&self->op.vtable, n, z, u, out);
}

static void destroy_context(const blues_operator_vtable_t *user) {
    if (user->destroy != NULL) {
        BL_AS_HOST(user->destroy(user->context));
    }
}

static void callback_destroy(void *context) {
    callback_operator *self = context;
    destroy_context(&self->user);
    free(self->breakpoints.items);
    free(self->op.monomials);
}

static blues_status_t check_table(const blues_operator_vtable_t *user) {
    if (user->eval == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "the vtable's eval is NULL; set it to a function");
    }
    if (user->order < 0 || user->order > BL_MAX_ORDER) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the vtable's order is %d; give the highest derivative, from 0 to %d",
                       user->order, BL_MAX_ORDER);
    }
    if (user->degree < 0 || user->degree > MAX_DEGREE) {
        return BL_FAIL(
            BLUES_ERROR_ARGUMENT,
            "the vtable's degree is %d; give 1 to %d for a polynomial, or 0 for anything "
            "else",
            user->degree, MAX_DEGREE);
    }
    return BLUES_OK;
}

static blues_status_t adopt(callback_operator *self) {
    blues_operator_t *op = &self->op;
    BL_TRY(check_table(&self->user));
    BL_TRY(bl_vtable_breakpoints(self->user.breakpoint_count, self->user.breakpoints,
                                 &self->breakpoints));
    op->vtable.breakpoint_count = self->breakpoints.count;
    op->vtable.breakpoints = self->breakpoints.items;
    op->order = op->vtable.order = self->user.order;
    op->vtable.degree = self->user.degree;
    if (self->user.degree > 0) {
        BL_TRY(bl_probe_polynomial(&op->vtable, &op->monomial_count, &op->monomials));
        op->is_polynomial = op->autonomous = true;
        op->order = op->vtable.order = bl_monomials_order(op->monomial_count, op->monomials);
    }
    op->has_differences = self->user.jacobian == NULL && !op->is_polynomial;
    return BLUES_OK;
}

blues_status_t blues_operator_from_vtable(const blues_operator_vtable_t *vtable,
                                          blues_operator_t **out) {
    BL_ENTER();
    if (out != NULL) {
        *out = NULL;
    }
    BL_REQUIRE(vtable);
    blues_operator_vtable_t user;
    BL_TRY(bl_vtable_copy(vtable, "blues_operator_vtable_t", sizeof user, &user));
    callback_operator *self = out != NULL ? bl_allocate(1, sizeof *self) : NULL;
    if (self == NULL) {
        destroy_context(&user);
        BL_REQUIRE(out);
        return bl_out_of_memory();
    }
    *self = (callback_operator){.op = {.references = 1,
                                       .has_callback = true,
                                       .vtable = {.size = sizeof user,
                                                  .context = self,
                                                  .destroy = callback_destroy,
                                                  .eval = callback_eval,
                                                  .jacobian = callback_jacobian}},
                                .user = user};
    const blues_status_t status = adopt(self);
    if (status == BLUES_OK) {
        *out = &self->op;
    } else {
        blues_operator_free(&self->op);
    }
    return status;
}
