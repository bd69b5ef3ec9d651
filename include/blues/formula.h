/* Formulas in symbols, from the companion library: pkg-config blues-formula. */
#ifndef BLUES_FORMULA_H
#define BLUES_FORMULA_H

#include <blues/function.h>
#include <blues/model.h>
#include <blues/solver.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Functions of a model's variable and parameters, exact in both. It is immutable and does not need
 * the model. The caller frees each `*out` below.
 *
 * The parameters' values only choose signs and the order of edges, which the formula then states.
 * Each call that makes one fails with BLUES_ERROR_NO_CLOSED_FORM unless N is a polynomial, the
 * source is made of powers, exponentials, sines, steps and deltas, and the rates come from factors
 * of degree 1 or 2; with BLUES_ERROR_LIMIT after a few seconds or 256 MB; and with
 * BLUES_ERROR_ILL_POSED if the values leave order 0 undefined, when the message says how to ask
 * for the limit. @since 1.1
 */
typedef struct blues_formula blues_formula_t;

/** The approximation of that order, as blues_model_iterate has it in numbers. @since 1.1 */
BLUES_API blues_status_t blues_model_formula(const blues_model_t *model, int order,
                                             blues_formula_t **out);

/** The same by a chosen scheme; two-sided is for one equation on the whole line. @since 1.1 */
BLUES_API blues_status_t blues_formula_by_scheme(const blues_model_t *model, blues_scheme_t scheme,
                                                 int order, blues_formula_t **out);

/**
 * The Green's function of L, named B. For a system, B_v_2 is the response of the unknown v to a
 * unit mass in equation 2. @since 1.1
 */
BLUES_API blues_status_t blues_formula_kernel(const blues_model_t *model, blues_formula_t **out);

/**
 * R U = L U - N U for the approximation of that order, named residual. For a system, this name and
 * the next two end in the equation's number, as in residual_1. @since 1.1
 */
BLUES_API blues_status_t blues_formula_residual(const blues_model_t *model, int order,
                                                blues_formula_t **out);

/** Its integral over the domain, named residual_integral, in the parameters alone. @since 1.1 */
BLUES_API blues_status_t blues_formula_residual_integral(const blues_model_t *model, int order,
                                                         blues_formula_t **out);

/**
 * With the model's source as the resource phi, the source that B * phi solves exactly, named
 * source. The resource may have any mass. @since 1.1
 */
BLUES_API blues_status_t blues_formula_exact_source(const blues_model_t *model,
                                                    blues_formula_t **out);

/**
 * N B - delta, named defect, which is 0 for a BLUES function. `kernel` is B in the model's names,
 * such as "step(-z) + step(z)*exp(-z/k)"; if NULL or empty, B is the model's own, raised to the
 * right end state. For one equation on the whole line. @since 1.1
 */
BLUES_API blues_status_t blues_formula_defect(const blues_model_t *model, const char *kernel,
                                              blues_formula_t **out);

/** Frees a formula. NULL does nothing. @since 1.1 */
BLUES_API void blues_formula_free(blues_formula_t *formula);

/**
 * The formula and what it assumes. Code defines one function for each unknown, under its name; it
 * takes the variable, then every parameter. A name that the language cannot take gains a suffix:
 * lambda_ in Python, and K_ beside k in Fortran. The buffer works as in blues_function_format.
 * @since 1.1
 */
BLUES_API blues_status_t blues_formula_format(const blues_formula_t *formula,
                                              blues_language_t language, size_t size, char *buffer,
                                              size_t *length);

/**
 * A Python script that sets `formula` to a dict of SymPy objects: "variable", "parameters",
 * "assumptions", "definitions" (pairs of a symbol and its value in earlier ones) and "functions"
 * (by name). Every symbol is real, and has the user's name. @since 1.1
 */
BLUES_API blues_status_t blues_formula_sympy(const blues_formula_t *formula, size_t size,
                                             char *buffer, size_t *length);

/**
 * Empty, or lines that name the denominators that are 0 at the model's own values, and say how to
 * ask for those limits. The formula holds at other values. @since 1.1
 */
BLUES_API blues_status_t blues_formula_warning(const blues_formula_t *formula, size_t size,
                                               char *buffer, size_t *length);

#ifdef __cplusplus
}
#endif

#endif
