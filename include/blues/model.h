/* Models: a whole problem, written as text, and its solution. */
#ifndef BLUES_MODEL_H
#define BLUES_MODEL_H

#include <blues/function.h>
#include <blues/problem.h>
#include <blues/solver.h>
#include <blues/source.h>
#include <blues/status.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Equations, conditions and unknown constants, with a value for each parameter. The caller frees
 * each `*out` below. @since 1.1
 */
typedef struct blues_model blues_model_t;

/** The unknown functions and constants of a solved model. @since 1.1 */
typedef struct blues_solution blues_solution_t;

/** What a name in a model stands for. @since 1.1 */
typedef enum blues_name_kind {
    /** The variable; there is always one. */
    BLUES_NAME_VARIABLE = 1,
    /** An unknown function. */
    BLUES_NAME_UNKNOWN = 2,
    /** An unknown constant, declared with `find`. */
    BLUES_NAME_CONSTANT = 3,
    /** A name set to a number, by the text or the caller. */
    BLUES_NAME_PARAMETER = 4,
    /** A function that the caller supplies, declared with `given`. */
    BLUES_NAME_GIVEN = 5
} blues_name_kind_t;

/**
 * Equations F(z, arguments) = 0 given by the caller, one for each unknown function. Zero it, then
 * set `size` and `eval`.
 *
 * The table and its breakpoints are copied. Once `size` is accepted, `destroy` is called exactly
 * once: when the last handle that needs the equations is freed, or when the constructor fails.
 * The callbacks get points in any order, with u[j * n + i] argument j at z[i], which may be
 * infinite where the domain is. They run on every thread that uses the model. @since 1.1
 */
typedef struct blues_system_vtable {
    /** sizeof(blues_system_vtable_t). */
    size_t size;
    /** Passed to the callbacks. */
    void *context;
    /** Releases `context`. May be NULL. */
    void (*destroy)(void *context);
    /** Sets out[e * n + i] to equation e at point i. */
    blues_status_t (*eval)(void *context, size_t n, const double *z, const double *u, double *out);
    /**
     * With m arguments, sets out[(e * m + j) * n + i] to the derivative of equation e by argument j
     * at point i; `out` comes filled with 0. If NULL, finite differences are used.
     */
    blues_status_t (*jacobian)(void *context, size_t n, const double *z, const double *u,
                               double *out);
    /** Every z where a coefficient jumps, kinks or has a narrow peak. May be empty. */
    size_t breakpoint_count;
    const double *breakpoints;
} blues_system_vtable_t;

/**
 * The model written in `text`, such as "u'' + k*exp(u) = 0; u(0) = 0; u(1) = 0; k = 1". `names`
 * lists parameters separated by spaces, or is NULL; `values` has one for each. They override the
 * text's parameters, or add to them. A message about a place in the text starts with
 * "line L, column C: ", counted from 1 in characters. Errors: SYNTAX; NOT_FINITE; LIMIT; ILL_POSED
 * for a wrong count of equations or too few conditions; UNSUPPORTED. @since 1.1
 */
BLUES_API blues_status_t blues_model_parse(const char *text, const char *names,
                                           const double *values, blues_model_t **out);

/**
 * A model whose equations are the caller's. `arguments` lists what the callbacks take, as in
 * "u'', v', c": an unknown with the primes of its order stands for its value and each derivative
 * (here u, u', u'', v, v'), and any other name for a constant or parameter of the text. `text`
 * holds all but the equations. Errors: those of blues_model_parse. @since 1.1
 */
BLUES_API blues_status_t blues_model_from_vtable(const blues_system_vtable_t *vtable,
                                                 const char *arguments, const char *text,
                                                 const char *names, const double *values,
                                                 blues_model_t **out);

/**
 * `model` with other values for some parameters, and no new parse. Errors: ARGUMENT for a name that
 * is not one of its parameters; NOT_FINITE, ILL_POSED or UNSUPPORTED if the values spoil the model.
 * @since 1.1
 */
BLUES_API blues_status_t blues_model_with_parameters(const blues_model_t *model, const char *names,
                                                     const double *values, blues_model_t **out);

/**
 * `model` with `f` as the function that it declares by `given name`. Errors: ARGUMENT if `f` does
 * not cover the domain; UNSUPPORTED if the model differentiates a jump of it. @since 1.1
 */
BLUES_API blues_status_t blues_model_with_function(const blues_model_t *model, const char *name,
                                                   const blues_function_t *f, blues_model_t **out);

/** The same with a source, which may hold point masses; NULL is zero. @since 1.1 */
BLUES_API blues_status_t blues_model_with_source(const blues_model_t *model, const char *name,
                                                 const blues_source_t *source, blues_model_t **out);

/** Releases the caller's hold on `model`. NULL does nothing. @since 1.1 */
BLUES_API void blues_model_free(blues_model_t *model);

/** The number of names of one kind. @since 1.1 */
BLUES_API blues_status_t blues_model_name_count(const blues_model_t *model, blues_name_kind_t kind,
                                                size_t *out);

/**
 * Name number `name` (from 0) of one kind, in UTF-8 and in the order of the text. The buffer works
 * as in blues_function_format. @since 1.1
 */
BLUES_API blues_status_t blues_model_name(const blues_model_t *model, blues_name_kind_t kind,
                                          size_t name, size_t size, char *buffer, size_t *length);

/** The value of the parameter called `name`. @since 1.1 */
BLUES_API blues_status_t blues_model_parameter(const blues_model_t *model, const char *name,
                                               double *out);

/** The order of the unknown function called `name`. @since 1.1 */
BLUES_API blues_status_t blues_model_order(const blues_model_t *model, const char *name, int *out);

/** The ends of the domain: either may be infinite, and is NAN if it is to be found. @since 1.1 */
BLUES_API blues_status_t blues_model_domain(const blues_model_t *model, double *a, double *b);

/**
 * For a model of one equation N u = source, N with its end conditions. A value at an interior point
 * is left out: see blues_solver_set_pin. Errors: UNSUPPORTED, saying why, for a model that
 * blues_problem_on_domain and a source cannot state. @since 1.1
 */
BLUES_API blues_status_t blues_model_problem(const blues_model_t *model, blues_problem_t **out);

/** Its source: the terms that hold the variable and no unknown. Errors: the same. @since 1.1 */
BLUES_API blues_status_t blues_model_source(const blues_model_t *model, blues_source_t **out);

/**
 * Solves `model` numerically. BLUES_OK means that each unknown is within the tolerance, relative to
 * its own largest magnitude. A guess or closure in the text outranks the solver's. The caller frees
 * `*out`. Errors: those of blues_solve; ARGUMENT if a given function is missing. @since 1.1
 */
BLUES_API blues_status_t blues_model_solve(blues_solver_t *solver, const blues_model_t *model,
                                           blues_solution_t **out);

/**
 * The approximation of the given `order`, 0 to 1000. One equation on the line is iterated as by
 * blues_iterate, with the model's closure or pin. Initial value problems, half-lines and pulses of
 * systems take for L the linearisation at the state that the solution settles on, and meet their
 * conditions at every order. The caller frees `*out`. Errors: those of blues_iterate; UNSUPPORTED
 * for any other model. @since 1.1
 */
BLUES_API blues_status_t blues_model_iterate(blues_solver_t *solver, const blues_model_t *model,
                                             int order, blues_solution_t **out);

/**
 * The unknown function called `name`, or any expression in the model's names, such as "u*v'" or an
 * abbreviation. The caller frees `*out`. Errors: SYNTAX; those of blues_function_parse. @since 1.1
 */
BLUES_API blues_status_t blues_solution_function(const blues_solution_t *solution, const char *name,
                                                 blues_function_t **out);

/**
 * Any expression that a condition may hold, such as "c", "f''(0)", "H(inf)" or "integral(u^2)".
 * Errors: SYNTAX; ARGUMENT for a point outside the domain; NOT_FINITE for a limit or an integral
 * that does not exist. @since 1.1
 */
BLUES_API blues_status_t blues_solution_value(const blues_solution_t *solution, const char *text,
                                              double *out);

/** Releases the caller's hold on `solution`. NULL does nothing. @since 1.1 */
BLUES_API void blues_solution_free(blues_solution_t *solution);

#ifdef __cplusplus
}
#endif

#endif
