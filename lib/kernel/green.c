// The Green's function of a linear operator with constant coefficients.
#include "kernel/kernel.h"

#include "operator/operator.h"

static blues_status_t not_linear(const char *fault) {
    return BL_FAIL(BLUES_ERROR_ARGUMENT,
                   "L must be linear with constant coefficients, but it %s; give a sum of "
                   "constants times u, u', u'' and so on, such as \"-u'' + u\"",
                   fault);
}

static blues_status_t read_coefficients(const blues_operator_t *linear, bl_dd *coefficients) {
    if (!linear->is_polynomial) {
        return not_linear(linear->has_callback ? "is a vtable whose degree is not set to 1"
                                               : "depends on z or is not a polynomial in u");
    }
    for (size_t m = 0; m < linear->monomial_count; m++) {
        const bl_monomial *monomial = &linear->monomials[m];
        const int degree = bl_monomial_degree(monomial);
        if (degree != 1) {
            return not_linear(degree == 0 ? "has a term without u" : "has a nonlinear term");
        }
        coefficients[bl_monomials_order(1, monomial)] = monomial->coefficient;
    }
    if (linear->order < 1) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "L has order 0, so its Green's function is not a function; give an "
                       "operator of order 1 to %d",
                       BL_MAX_ORDER);
    }
    return BLUES_OK;
}

static blues_status_t factorise(const blues_operator_t *linear, blues_kernel_t *kernel) {
    BL_TRY(read_coefficients(linear, kernel->coefficients));
    bl_factored *factored = &kernel->factored;
    factored->order = linear->order;
    factored->leading = kernel->coefficients[linear->order];
    BL_TRY(bl_roots(linear->order, kernel->coefficients, factored->rates));
    for (int j = 0; j < linear->order; j++) {
        const bl_cdd rate = factored->rates[j];
        kernel->from_left[j] = rate.re.hi < 0 || (rate.re.hi == 0 && !bl_cdd_is_real(rate));
    }
    return BLUES_OK;
}

blues_status_t blues_kernel_green(const blues_operator_t *linear, blues_kernel_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(linear);
    blues_kernel_t kernel = {0};
    BL_TRY(factorise(linear, &kernel));
    const bl_point delta = {0, bl_dd_of(1)};
    BL_TRY(
        bl_function_invert(&kernel.factored, kernel.from_left, NULL, 1, &delta, &kernel.function));
    kernel.linear = bl_retain(linear);
    return bl_kernel_create(&kernel, out);
}
