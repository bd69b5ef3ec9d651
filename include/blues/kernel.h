/* Kernels: the function B that is convolved with a source. */
#ifndef BLUES_KERNEL_H
#define BLUES_KERNEL_H

#include <blues/function.h>
#include <blues/operator.h>
#include <blues/source.h>
#include <blues/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A function B, with its linear operator L if known. The caller frees each `*out`. @since 1.0 */
typedef struct blues_kernel blues_kernel_t;

/**
 * The Green's function of `linear`, which must be linear with constant coefficients and of order
 * 1 to 4. Each mode lies on the side where it decays; a zero rate lies on the left, as a front's
 * plateau does, and an undamped oscillation on the right. Errors: ARGUMENT for any other operator.
 * @since 1.0
 */
BLUES_API blues_status_t blues_kernel_green(const blues_operator_t *linear, blues_kernel_t **out);

/** The kernel `b`, with no L known. It is 0 outside the domain of `b`. @since 1.0 */
BLUES_API blues_status_t blues_kernel_from_function(const blues_function_t *b,
                                                    blues_kernel_t **out);

/**
 * The caller's kernel on the line, with no L known. Errors: CALLBACK; ARGUMENT if it is zero
 * wherever it was sampled; LIMIT if it cannot be resolved. @since 1.0
 */
BLUES_API blues_status_t blues_kernel_from_vtable(const blues_function_vtable_t *vtable,
                                                  blues_kernel_t **out);

/** Releases the caller's hold on `kernel`. NULL does nothing. @since 1.0 */
BLUES_API void blues_kernel_free(blues_kernel_t *kernel);

/** B as a function. @since 1.0 */
BLUES_API blues_status_t blues_kernel_function(const blues_kernel_t *kernel,
                                               blues_function_t **out);

/**
 * B * `source`, by quadrature if no L is known. Errors: NOT_FINITE if the integral diverges;
 * UNSUPPORTED if B has no L and does not tend to a constant at each end; LIMIT. @since 1.0
 */
BLUES_API blues_status_t blues_kernel_convolve(const blues_kernel_t *kernel,
                                               const blues_source_t *source,
                                               blues_function_t **out);

/**
 * How far B is from a BLUES function of `n`, for which N B = delta. `*density` is the largest
 * magnitude of the density of N B - delta, and `*point_mass` the sum of the magnitudes of its point
 * masses. Errors: those of blues_operator_apply. @since 1.0
 */
BLUES_API blues_status_t blues_kernel_defect(const blues_kernel_t *kernel,
                                             const blues_operator_t *n, double *density,
                                             double *point_mass);

#ifdef __cplusplus
}
#endif

#endif
