/* Differential operators: the left side of the equation. */
#ifndef BLUES_OPERATOR_H
#define BLUES_OPERATOR_H

#include <blues/function.h>
#include <blues/source.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A map from u to F(z, u, u', ...), with derivatives up to the fourth. The caller frees each
 * `*out` below. @since 1.0
 */
typedef struct blues_operator blues_operator_t;

/**
 * An operator given by the caller. Zero it, then set `size`, `order` and `eval`.
 *
 * The table and its breakpoints are copied. Once `size` is accepted, `destroy` is called exactly
 * once: when the last handle that needs the operator is freed, or when the constructor fails.
 * The callbacks get points in any order, with u[j * n + i] the j-th derivative at z[i] for
 * j <= order. They run on every thread that uses the operator. @since 1.0
 */
typedef struct blues_operator_vtable {
    /** sizeof(blues_operator_vtable_t). */
    size_t size;
    /** Passed to the callbacks. */
    void *context;
    /** Releases `context`. May be NULL. */
    void (*destroy)(void *context);
    /** Sets out[i] to F at point i. */
    blues_status_t (*eval)(void *context, size_t n, const double *z, const double *u, double *out);
    /** Sets out[j * n + i] to dF / du^(j) at point i. If NULL, finite differences are used. */
    blues_status_t (*jacobian)(void *context, size_t n, const double *z, const double *u,
                               double *out);
    /** The highest derivative, 0 to 4. */
    int order;
    /**
     * If F is a polynomial in u and its derivatives with constant coefficients, its total degree
     * (at most 8), which keeps results in closed form. Otherwise 0.
     */
    int degree;
    /** Every z where a coefficient jumps, kinks or has a narrow peak. May be empty. */
    size_t breakpoint_count;
    const double *breakpoints;
} blues_operator_vtable_t;

/**
 * The operator written in `text`, such as "-u'' + u + eps*u^3". `names` lists parameters separated
 * by spaces, or is NULL; `values` has one for each. Errors: SYNTAX; NOT_FINITE; LIMIT. @since 1.0
 */
BLUES_API blues_status_t blues_operator_parse(const char *text, const char *names,
                                              const double *values, blues_operator_t **out);

/**
 * The caller's operator. Errors: CALLBACK; ARGUMENT if it is not a polynomial of the stated
 * `degree`. @since 1.0
 */
BLUES_API blues_status_t blues_operator_from_vtable(const blues_operator_vtable_t *vtable,
                                                    blues_operator_t **out);

/** u -> u. @since 1.0 */
BLUES_API blues_status_t blues_operator_identity(blues_operator_t **out);

/** u -> `value`. @since 1.0 */
BLUES_API blues_status_t blues_operator_constant(double value, blues_operator_t **out);

/**
 * u -> the `order`-th derivative of (`op` u) by z. Errors: ARGUMENT past the fourth derivative of
 * u; UNSUPPORTED if `op` has a jump, or a callback that is not a polynomial. @since 1.0
 */
BLUES_API blues_status_t blues_operator_derivative(const blues_operator_t *op, int order,
                                                   blues_operator_t **out);

/** u -> `first` u + `second` u. Errors: LIMIT. @since 1.0 */
BLUES_API blues_status_t blues_operator_sum(const blues_operator_t *first,
                                            const blues_operator_t *second, blues_operator_t **out);

/** u -> (`first` u) (`second` u), point by point. Errors: LIMIT. @since 1.0 */
BLUES_API blues_status_t blues_operator_product(const blues_operator_t *first,
                                                const blues_operator_t *second,
                                                blues_operator_t **out);

/** u -> `factor` (`op` u). @since 1.0 */
BLUES_API blues_status_t blues_operator_scale(const blues_operator_t *op, double factor,
                                              blues_operator_t **out);

/** Releases the caller's hold on `op`. NULL does nothing. @since 1.0 */
BLUES_API void blues_operator_free(blues_operator_t *op);

/** The highest derivative in `op`. @since 1.0 */
BLUES_API blues_status_t blues_operator_order(const blues_operator_t *op, int *out);

/**
 * `op` applied to `u`, and 0 outside the domain of `u`. A jump in the next-to-highest derivative
 * becomes a point mass. The result need not decay. Errors: CALLBACK; NOT_FINITE; LIMIT; UNSUPPORTED
 * if `u` is too rough for the result to be a density plus point masses. @since 1.0
 */
BLUES_API blues_status_t blues_operator_apply(const blues_operator_t *op, const blues_function_t *u,
                                              blues_source_t **out);

#ifdef __cplusplus
}
#endif

#endif
