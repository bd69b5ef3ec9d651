// Solving a model.
#include "model/solution.h"

#include "solver/solver.h"

static blues_status_t solve_scalar(blues_solver_t *solver, const bl_instance *instance,
                                   const bl_handles *scalar, blues_solution_t **out) {
    const bl_syntax *syntax = instance->syntax;
    const char *unknown = bl_syntax_symbol(syntax, BL_SYMBOL_UNKNOWN, 0)->name;
    const bl_names names = {bl_syntax_symbol(syntax, BL_SYMBOL_VARIABLE, 0)->name, &unknown, NULL};
    blues_function_t *u = NULL;
    BL_TRY(bl_solve_problem(solver, scalar->problem, scalar->source,
                            scalar->has_pin ? &scalar->pin : NULL, scalar->guess, syntax->closure,
                            &names, &u));
    const blues_status_t status = bl_solution_create(instance, &(bl_values){&u, NULL}, out);
    blues_function_free(u);
    return status;
}

static blues_status_t solve_binding(blues_solver_t *solver, const bl_binding *binding,
                                    blues_closure_t closure, blues_solution_t **out) {
    blues_function_t *functions[BL_MAX_COMPONENTS] = {NULL};
    double constants[BL_MAX_STATE];
    bl_values values = {functions, constants};
    BL_TRY(bl_solve_bvp(solver, &binding->bvp, binding->guess, closure, &values));
    const blues_status_t status = bl_solution_from_binding(binding, &values, out);
    for (int c = 0; c < binding->bvp.layout.components; c++) {
        blues_function_free(functions[c]);
    }
    return status;
}

blues_status_t blues_model_solve(blues_solver_t *solver, const blues_model_t *model,
                                 blues_solution_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    const bl_plan *plan = NULL;
    if (solver != NULL) {
        // A model that is refused must not leave the report of an earlier one.
        bl_solver_begin(solver);
    }
    BL_TRY(bl_model_plan(model, &plan));
    return plan->binding != NULL
               ? solve_binding(solver, plan->binding, model->instance.syntax->closure, out)
               : solve_scalar(solver, &model->instance, &plan->scalar, out);
}
