// Stands in for the solver's two entry points until it has them.
#ifndef BL_MODEL_INTERIM_H
#define BL_MODEL_INTERIM_H
#include "problem/bvp.h"
#include <blues/solver.h>
typedef struct {
    double z;
    double value;
} bl_pin;
static inline blues_status_t bl_solve_bvp(blues_solver_t *solver, const bl_bvp *bvp,
                                          const bl_values *guess, blues_closure_t closure,
                                          bl_values *out) {
    (void)solver, (void)bvp, (void)guess, (void)closure, (void)out;
    return BL_FAIL(BLUES_ERROR_UNSUPPORTED, "the solver takes no systems yet");
}
static inline blues_status_t
bl_solve_problem(blues_solver_t *solver, const blues_problem_t *problem,
                 const blues_source_t *source, const bl_pin *pin, const blues_function_t *guess,
                 blues_closure_t closure, const bl_names *names, blues_function_t **out) {
    (void)names;
    blues_solver_t *own = NULL;
    if (solver == NULL) {
        BL_TRY(blues_solver_create(&own));
        solver = own;
    }
    if (closure != BLUES_CLOSURE_NONE)
        (void)blues_solver_set_closure(solver, closure);
    if (pin != NULL)
        (void)blues_solver_set_pin(solver, pin->z, pin->value);
    if (guess != NULL)
        (void)blues_solver_set_guess(solver, guess);
    const blues_status_t status = blues_solve(solver, problem, source, out);
    blues_solver_free(own);
    return status;
}
#endif
