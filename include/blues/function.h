/* Functions of z: approximations, solutions and kernels. */
#ifndef BLUES_FUNCTION_H
#define BLUES_FUNCTION_H

#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A piecewise smooth function on an interval, a half-line or the line. @since 1.0 */
typedef struct blues_function blues_function_t;

/** How a function is held. @since 1.0 */
typedef enum blues_form {
    /** On each piece, a sum of powers times exponentials: it can be printed as a formula. */
    BLUES_FORM_CLOSED = 1,
    /** Chebyshev series on finite pieces, with exponential tails. */
    BLUES_FORM_CHEBYSHEV = 2
} blues_form_t;

/** The languages a formula can be printed in. @since 1.0 */
typedef enum blues_language {
    BLUES_LANGUAGE_LATEX = 1,
    BLUES_LANGUAGE_C = 2,
    BLUES_LANGUAGE_FORTRAN = 3,
    BLUES_LANGUAGE_PYTHON = 4,
    BLUES_LANGUAGE_MATHEMATICA = 5
} blues_language_t;

/**
 * A function of z given by the caller. Zero it, then set `size` and `eval`.
 *
 * The library samples `eval` while the constructor runs and keeps no pointer into this table.
 * Once `size` is accepted it calls `destroy` exactly once, whether or not the constructor succeeds.
 * @since 1.0
 */
typedef struct blues_function_vtable {
    /** sizeof(blues_function_vtable_t). */
    size_t size;
    /** Passed to the callbacks. */
    void *context;
    /** Releases `context`. May be NULL. */
    void (*destroy)(void *context);
    /** Sets out[i] to the value at z[i] for i < n. */
    blues_status_t (*eval)(void *context, size_t n, const double *z, double *out);
    /**
     * Jumps, kinks and a point on every narrow peak, in any order. May be empty. The library also
     * searches, but can miss a feature narrower than 0.005 or than 0.2% of its distance from 0.
     */
    size_t breakpoint_count;
    const double *breakpoints;
    /** The function is zero outside this range. Either may be infinite; both 0 means unknown. */
    double support_left;
    double support_right;
} blues_function_vtable_t;

/**
 * The function of z written in `text`, on [a, b]; either end may be infinite. `names` lists
 * parameters separated by spaces, or is NULL; `values` has one for each. The caller frees `*out`.
 * Errors: SYNTAX; NOT_FINITE; LIMIT if it cannot be resolved. @since 1.0
 */
BLUES_API blues_status_t blues_function_parse(const char *text, const char *names,
                                              const double *values, double a, double b,
                                              blues_function_t **out);

/**
 * The caller's function on [a, b], in Chebyshev form; it must tend to a constant at an infinite
 * end. The caller frees `*out`. Errors: CALLBACK; ARGUMENT if it does not settle; LIMIT if it
 * cannot be resolved. @since 1.0
 */
BLUES_API blues_status_t blues_function_from_vtable(const blues_function_vtable_t *vtable, double a,
                                                    double b, blues_function_t **out);

/** Releases the caller's hold on `f`. NULL does nothing. @since 1.0 */
BLUES_API void blues_function_free(blues_function_t *f);

/**
 * Sets out[i] to the `derivative`-th derivative (0 for the value, up to 1000) at z[i] for i < n.
 * The points may come in any order, and `out` may be `z`. An infinite z gives the end state; a jump
 * gives the value on its right. Errors: ARGUMENT for a point outside the domain; NOT_FINITE for an
 * end with no limit, or a value that overflows. @since 1.0
 */
BLUES_API blues_status_t blues_function_eval(const blues_function_t *f, int derivative, size_t n,
                                             const double *z, double *out);

/** Whether `f` is held in closed or Chebyshev form. @since 1.0 */
BLUES_API blues_status_t blues_function_form(const blues_function_t *f, blues_form_t *out);

/** The ends of the domain of `f`; either may be infinite. @since 1.0 */
BLUES_API blues_status_t blues_function_domain(const blues_function_t *f, double *a, double *b);

/**
 * An estimate of max |error| / max(1, max |f|): for a result of blues_solve, against the true
 * solution; otherwise only the rounding and fitting error of holding `f`. For how far an iterate
 * is from the true solution, see blues_solver_get_error_estimate. @since 1.0
 */
BLUES_API blues_status_t blues_function_error_estimate(const blues_function_t *f, double *out);

/**
 * The integral of `f` from `a` to `b`, which may be infinite and in either order. Errors: ARGUMENT
 * for a limit outside the domain; NOT_FINITE if it diverges. @since 1.0
 */
BLUES_API blues_status_t blues_function_integral(const blues_function_t *f, double a, double b,
                                                 double *out);

/**
 * max |f - g| over the domain they share; a NULL `g` is zero.
 * Errors: NOT_FINITE if the difference is unbounded. @since 1.0
 */
BLUES_API blues_status_t blues_function_distance(const blues_function_t *f,
                                                 const blues_function_t *g, double *out);

/**
 * Writes `f` as a formula: the definition of a function called `name`. A function of a model has
 * the model's variable, and its own name if `name` is NULL. `digits` (1 to 17) is the number of
 * significant digits in LaTeX, to which more are added where terms cancel; code ignores it, and has
 * full precision. As with snprintf, at most `size` bytes are written, the terminator included,
 * `buffer` may be NULL if `size` is 0, and `*length` (optional) is the length of the whole text. A
 * short buffer is not an error: the text is complete only if `*length` < `size`. Errors:
 * NO_CLOSED_FORM; ARGUMENT for a name that the language does not allow. @since 1.0
 */
BLUES_API blues_status_t blues_function_format(const blues_function_t *f, blues_language_t language,
                                               const char *name, int digits, size_t size,
                                               char *buffer, size_t *length);

/** The number of pieces of `f`. @since 1.0 */
BLUES_API blues_status_t blues_function_piece_count(const blues_function_t *f, size_t *out);

/** The edges of piece number `piece`, counted from 0 at the left. @since 1.0 */
BLUES_API blues_status_t blues_function_piece(const blues_function_t *f, size_t piece, double *a,
                                              double *b);

/** The number of terms on a piece. Errors: NO_CLOSED_FORM. @since 1.0 */
BLUES_API blues_status_t blues_function_term_count(const blues_function_t *f, size_t piece,
                                                   size_t *out);

/**
 * Term number `term` (from 0) of a piece. With x = z - anchor, it is
 * x^power exp(rate x) (cosine cos(frequency x) + sine sin(frequency x)).
 * Errors: NO_CLOSED_FORM. @since 1.0
 */
BLUES_API blues_status_t blues_function_term(const blues_function_t *f, size_t piece, size_t term,
                                             double *anchor, int *power, double *rate,
                                             double *frequency, double *cosine, double *sine);

#ifdef __cplusplus
}
#endif

#endif
