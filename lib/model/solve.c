// Solving a model.
#include "model/solution.h"

#include "model/bind/givens.h"
#include "solver/solver.h"

#include <stdlib.h>

enum { MAX_ROUNDS = 20, MAX_HALVINGS = 50 };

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
                                    blues_solution_t **out) {
    blues_function_t *functions[BL_MAX_COMPONENTS] = {NULL};
    double constants[BL_MAX_STATE];
    bl_values values = {functions, constants};
    BL_TRY(bl_solve_bvp(solver, &binding->bvp, binding->guess, binding->folded.syntax->closure,
                        &values));
    const blues_status_t status = bl_solution_from_binding(binding, &values, out);
    for (int c = 0; c < binding->bvp.layout.components; c++) {
        blues_function_free(functions[c]);
    }
    return status;
}

// The landmarks and sliding points, with the finite ends that place them; empty if there are none.
static blues_status_t list_landmarks(const bl_binding *binding, bl_doubles *out) {
    const bl_bvp *bvp = &binding->bvp;
    BL_TRY(bvp->equations.landmarks(bvp->equations.context, bvp->ends[BL_LEFT], bvp->ends[BL_RIGHT],
                                    out));
    for (size_t i = 0; binding->has_sliding_points && i < bvp->conditions.count; i++) {
        const double z = bvp->conditions.places[i];
        BL_TRY(isfinite(z) ? bl_doubles_push(out, z) : BLUES_OK);
    }
    for (int side = BL_LEFT; out->count > 0 && side <= BL_RIGHT; side++) {
        BL_TRY(isfinite(bvp->ends[side]) ? bl_doubles_push(out, bvp->ends[side]) : BLUES_OK);
    }
    bl_doubles_sort_unique(out);
    return BLUES_OK;
}

// Whether the mesh for `used` was laid out for the features that `next`, which starts from its
// solution, has.
static blues_status_t compare_features(const bl_binding *used, const bl_binding *next,
                                       double tolerance, bool *agree) {
    *agree = true;
    for (int k = 0; k < used->folded.constants; k++) {
        const double found = next->folded.starts[k];
        *agree &= fabs(found - used->folded.starts[k]) <= 4 * tolerance * fabs(found);
    }
    if (*agree) {
        return BLUES_OK;
    }
    bl_doubles before = {0};
    bl_doubles after = {0};
    blues_status_t status = list_landmarks(used, &before);
    status = status == BLUES_OK ? list_landmarks(next, &after) : status;
    *agree = before.count == after.count;
    for (size_t i = 0; *agree && i < before.count; i++) {
        const double gap = after.items[i > 0 ? i - 1 : after.count > 1] - after.items[i];
        *agree = fabs(before.items[i] - after.items[i]) <=
                 4 * tolerance * fmax(fabs(after.items[i]), fabs(gap));
    }
    free(before.items);
    free(after.items);
    return status;
}

// The widest of the piece at z and its neighbours, as a condition may have cut off a sliver.
static double mesh_width(const blues_function_t *f, double z) {
    const size_t piece = bl_function_find(f, z);
    double width = 0;
    for (size_t i = piece - (piece > 0); i <= piece + 1 && i < f->piece_count; i++) {
        width = isfinite(f->edges[i + 1] - f->edges[i]) ? fmax(width, f->edges[i + 1] - f->edges[i])
                                                        : width;
    }
    return width > 0 ? width : INFINITY;
}

// Whether the tangents of `used` reach the points of `next`. A tangent's error grows as the square
// of the distance, in units of a mesh that resolves the solution, however well the constants agree.
static bool tangents_hold(const bl_bvp *used, const bl_bvp *next, const blues_function_t *u,
                          double tolerance) {
    bool hold = used->conditions.count == next->conditions.count;
    double drift = 0;
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        drift += isfinite(next->ends[side]) ? fabs(next->ends[side] - used->ends[side]) : 0;
    }
    for (size_t i = 0; hold && i < next->conditions.count; i++) {
        const double z = next->conditions.places[i];
        if (z > next->ends[BL_LEFT] && z < next->ends[BL_RIGHT]) {
            hold = drift + fabs(z - used->conditions.places[i]) <=
                   sqrt(tolerance) * mesh_width(u, z) / 16;
        }
    }
    return hold;
}

static blues_status_t refuse_restless(void) {
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                   "no solution was found: a point, a jump or a narrow peak moves with an unknown "
                   "constant, and does not come to rest inside the domain; give a closer guess for "
                   "the constant, or smooth the jump");
}

// Binds at the instance's start. A step from `previous` that takes a point out of the domain is
// halved in place until it does not.
static blues_status_t bind_inside(const bl_instance *instance, const double *previous,
                                  bool *is_whole, bl_binding **out) {
    blues_status_t status = bl_bind(instance, BL_NO_PARAMETER, out);
    for (int i = 0; status == BLUES_ERROR_ARGUMENT && i < MAX_HALVINGS; i++) {
        double *constants = instance->start->constants;
        for (int k = 0; k < bl_syntax_count(instance->syntax, BL_SYMBOL_CONSTANT); k++) {
            constants[k] += isnan(previous[k]) ? 0 : (previous[k] - constants[k]) / 2;
        }
        *is_whole = false;
        status = bl_bind(instance, BL_NO_PARAMETER, out);
    }
    return status == BLUES_ERROR_ARGUMENT ? refuse_restless() : status;
}

// A jump or a narrow peak that has moved with a constant may lie unseen between the points of the
// mesh, and a point that slid has left its anchor. So the solve is repeated from its own result,
// until they stay where the mesh has them.
static blues_status_t settle_features(blues_solver_t *solver, const bl_binding *first,
                                      blues_solution_t **solution) {
    const bl_instance *original = first->folded.instance;
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    const double tolerance = (solver != NULL ? solver : &defaults)->settings.tolerance;
    bl_instance instance = *original;
    bl_binding *used = NULL;
    bool agree = false;
    blues_status_t status = BLUES_OK;
    for (int round = 0; status == BLUES_OK && !agree; round++) {
        const bl_binding *last = used != NULL ? used : first;
        const bl_values start = {(*solution)->functions, (*solution)->constants};
        bl_binding *next = NULL;
        bool is_whole = true;
        instance.start = &start;
        status = bind_inside(&instance, last->folded.starts, &is_whole, &next);
        if (status == BLUES_OK && is_whole) {
            status = compare_features(last, next, tolerance, &agree);
            agree &= !(last->has_sliding_points || next->has_sliding_points) ||
                     tangents_hold(&last->bvp, &next->bvp, start.functions[0], tolerance);
        }
        bl_binding_free(used);
        used = next;
        if (status == BLUES_OK && !agree) {
            blues_solution_free(*solution);
            *solution = NULL;
            status = round < MAX_ROUNDS ? solve_binding(solver, next, solution) : refuse_restless();
        }
    }
    bl_binding_free(used);
    return status;
}

static blues_status_t solve_plan(blues_solver_t *solver, const blues_model_t *model,
                                 const bl_plan *plan, blues_solution_t **out) {
    if (plan->binding == NULL) {
        return solve_scalar(solver, &model->instance, &plan->scalar, out);
    }
    BL_TRY(solve_binding(solver, plan->binding, out));
    return plan->binding->has_moving_features || plan->binding->has_sliding_points
               ? settle_features(solver, plan->binding, out)
               : BLUES_OK;
}

// The solver cannot know of these causes.
static void add_advice(const blues_model_t *model, const bl_plan *plan, blues_status_t status) {
    if (plan->binding != NULL &&
        (status == BLUES_ERROR_NOT_FINITE || status == BLUES_ERROR_NO_CONVERGENCE)) {
        bl_mention_givens(&plan->binding->folded);
    }
    if (model->has_open_end && status != BLUES_ERROR_MEMORY && status != BLUES_ERROR_CALLBACK &&
        status != BLUES_ERROR_CANCELLED) {
        bl_set_message("%s. The conditions are all at one point, so the domain is [%g, inf]; state "
                       "another as in %s in [0, 10]",
                       blues_error_message(), model->ends[BL_LEFT],
                       bl_syntax_symbol(model->instance.syntax, BL_SYMBOL_VARIABLE, 0)->name);
    }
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
    const blues_status_t status = solve_plan(solver, model, plan, out);
    if (status != BLUES_OK) {
        blues_solution_free(*out);
        *out = NULL;
        add_advice(model, plan, status);
    }
    return status;
}
