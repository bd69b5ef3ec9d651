/* Sources: the right side of the equation. */
#ifndef BLUES_SOURCE_H
#define BLUES_SOURCE_H

#include <blues/function.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A density on the line plus point masses; NULL is the zero source. The caller frees each handle
 * returned below. The built-in shapes take widths from 1e-150 to 1e150. @since 1.0
 */
typedef struct blues_source blues_source_t;

/** A unit point mass at 0. @since 1.0 */
BLUES_API blues_status_t blues_source_delta(blues_source_t **out);

/** exp(-|z| / K) / (2 K), with K = `decay_length` > 0. @since 1.0 */
BLUES_API blues_status_t blues_source_corner(double decay_length, blues_source_t **out);

/** 1 / `width` on [-width / 2, width / 2], and 0 elsewhere. @since 1.0 */
BLUES_API blues_status_t blues_source_step(double width, blues_source_t **out);

/** The Gaussian of mass 1, centre 0 and standard deviation `deviation` > 0. @since 1.0 */
BLUES_API blues_status_t blues_source_gaussian(double deviation, blues_source_t **out);

/**
 * Straight lines between `n` >= 2 samples, and 0 outside them. `z` must increase strictly.
 * The arrays are copied. @since 1.0
 */
BLUES_API blues_status_t blues_source_samples(size_t n, const double *z, const double *values,
                                              blues_source_t **out);

/**
 * The density written in `text`, such as "exp(-z^2)/sqrt(pi)". `names` lists parameters separated
 * by spaces, or is NULL; `values` has one for each. Errors: SYNTAX; NOT_FINITE; ARGUMENT if it does
 * not decay; LIMIT if it cannot be resolved. @since 1.0
 */
BLUES_API blues_status_t blues_source_parse(const char *text, const char *names,
                                            const double *values, blues_source_t **out);

/**
 * The caller's density. Errors: CALLBACK; ARGUMENT if it does not decay, or is zero wherever it was
 * sampled; LIMIT if it cannot be resolved. @since 1.0
 */
BLUES_API blues_status_t blues_source_from_vtable(const blues_function_vtable_t *vtable,
                                                  blues_source_t **out);

/**
 * `density` on its domain, and 0 outside it. Errors: ARGUMENT if it does not decay at an infinite
 * end. @since 1.0
 */
BLUES_API blues_status_t blues_source_from_function(const blues_function_t *density,
                                                    blues_source_t **out);

/**
 * `source` moved right by `distance`, with its mass kept. Errors: PRECISION if it is too narrow
 * for doubles at its new place. @since 1.0
 */
BLUES_API blues_status_t blues_source_shift(const blues_source_t *source, double distance,
                                            blues_source_t **out);

/** `factor` times `source`. Errors: NOT_FINITE if it overflows. @since 1.0 */
BLUES_API blues_status_t blues_source_scale(const blues_source_t *source, double factor,
                                            blues_source_t **out);

/** `first` + `second`. Errors: NOT_FINITE if it overflows. @since 1.0 */
BLUES_API blues_status_t blues_source_sum(const blues_source_t *first, const blues_source_t *second,
                                          blues_source_t **out);

/** `source` scaled to mass 1. Errors: ARGUMENT if its mass is 0. @since 1.0 */
BLUES_API blues_status_t blues_source_normalise(const blues_source_t *source, blues_source_t **out);

/** Releases the caller's hold on `source`. NULL does nothing. @since 1.0 */
BLUES_API void blues_source_free(blues_source_t *source);

/**
 * Sets out[i] to the density at z[i] for i < n; point masses are left out. The rules of
 * blues_function_eval apply. @since 1.0
 */
BLUES_API blues_status_t blues_source_eval(const blues_source_t *source, size_t n, const double *z,
                                           double *out);

/** The integral over the line, point masses included. Errors: NOT_FINITE. @since 1.0 */
BLUES_API blues_status_t blues_source_mass(const blues_source_t *source, double *out);

/** The centre of mass. Errors: ARGUMENT if the mass is 0; NOT_FINITE. @since 1.0 */
BLUES_API blues_status_t blues_source_centre(const blues_source_t *source, double *out);

/** The density as a function, to ask its form, derivatives or terms. @since 1.0 */
BLUES_API blues_status_t blues_source_density(const blues_source_t *source, blues_function_t **out);

/** The number of point masses. @since 1.0 */
BLUES_API blues_status_t blues_source_point_count(const blues_source_t *source, size_t *out);

/** The place and mass of point number `point`, counted from 0 at the left. @since 1.0 */
BLUES_API blues_status_t blues_source_point(const blues_source_t *source, size_t point, double *z,
                                            double *mass);

/**
 * As blues_function_format. Point masses are Dirac deltas in LaTeX and Mathematica, and are listed
 * in a comment in the other languages. Errors: NO_CLOSED_FORM. @since 1.0
 */
BLUES_API blues_status_t blues_source_format(const blues_source_t *source,
                                             blues_language_t language, const char *name,
                                             int digits, size_t size, char *buffer, size_t *length);

#ifdef __cplusplus
}
#endif

#endif
