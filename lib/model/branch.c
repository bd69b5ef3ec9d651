// The branch handle.
#include "model/solution.h"

#include "model/iterate/functions.h"
#include "solver/curve.h"
#include "solver/solver.h"

struct blues_branch {
    bl_references references;
    // The binding borrows the model's instance, and the curve the binding's problem.
    blues_model_t *model;
    bl_binding *binding;
    bl_curve curve;
};

void blues_branch_free(blues_branch_t *branch) {
    if (bl_release(branch)) {
        bl_curve_release(&branch->curve);
        bl_binding_free(branch->binding);
        blues_model_free(branch->model);
        free(branch);
    }
}

// The model's own solution is the guess, so the branch starts on the one that blues_model_solve
// gives.
static blues_status_t follow_from(blues_solver_t *solver, const blues_solution_t *first,
                                  int parameter, double stop, blues_branch_t *branch) {
    const bl_bvp *bvp = &branch->binding->bvp;
    const int unknowns = bvp->layout.components - bvp->layout.auxiliary_components;
    const int found = bvp->layout.constants - bvp->layout.auxiliary_constants - 1;
    blues_function_t *functions[BL_MAX_COMPONENTS] = {NULL};
    double constants[BL_MAX_STATE];
    for (int k = 0; k < bvp->layout.constants; k++) {
        constants[k] = k < found ? first->constants[k] : NAN;
    }
    bl_values guess = {functions, constants};
    constants[found] = branch->model->instance.values[parameter];
    blues_status_t status = BLUES_OK;
    for (int c = 0; status == BLUES_OK && c < unknowns; c++) {
        status = bl_function_stretch(first->functions[c], bvp->ends[BL_LEFT], bvp->ends[BL_RIGHT],
                                     &functions[c]);
    }
    branch->curve.bvp = bvp;
    branch->curve.parameter = bvp->layout.components + found;
    if (status == BLUES_OK) {
        status = bl_curve_follow(solver, &guess, branch->model->instance.syntax->closure, stop,
                                 &branch->curve);
    }
    bl_functions_clear((size_t)unknowns, functions);
    return status;
}

static blues_status_t follow(blues_solver_t *solver, int parameter, double stop,
                             blues_branch_t *branch) {
    blues_solution_t *first = NULL;
    BL_TRY(blues_model_solve(solver, branch->model, &first));
    blues_status_t status = bl_bind(&branch->model->instance, parameter, &branch->binding);
    status = status == BLUES_OK ? follow_from(solver, first, parameter, stop, branch) : status;
    blues_solution_free(first);
    return status;
}

blues_status_t blues_model_follow(blues_solver_t *solver, const blues_model_t *model,
                                  const char *parameter, double stop, blues_branch_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(model);
    BL_REQUIRE(parameter);
    BL_TRY(bl_require_finite("the stop", stop));
    const bl_symbol *symbol = NULL;
    BL_TRY(bl_model_find(model, BL_SYMBOL_PARAMETER, parameter, &symbol));
    blues_branch_t *branch = calloc(1, sizeof *branch);
    if (branch == NULL) {
        return bl_out_of_memory();
    }
    atomic_init(&branch->references, 1);
    branch->model = bl_retain(model);
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    const blues_status_t status =
        follow(solver != NULL ? solver : &defaults, symbol->number, stop, branch);
    bl_solver_clear(&defaults);
    if (status == BLUES_OK) {
        *out = branch;
    } else {
        blues_branch_free(branch);
    }
    return status;
}

blues_status_t blues_branch_ending(const blues_branch_t *branch, blues_ending_t *out) {
    BL_ENTER();
    BL_REQUIRE(branch);
    BL_REQUIRE(out);
    *out = branch->curve.ending;
    return BLUES_OK;
}

const char *blues_ending_text(blues_ending_t ending) {
    static const char *const texts[] = {
        [BLUES_ENDING_STOP] = "the parameter reached its stop",
        [BLUES_ENDING_LOOP] = "the branch came back to its first point",
        [BLUES_ENDING_UNBOUNDED] = "the solution or the parameter runs away",
        [BLUES_ENDING_SINGULAR] = "the problem is singular there, or has no solution beyond",
        [BLUES_ENDING_LIMIT] = "a limit on points, pieces or steps was reached"};
    return ending >= BLUES_ENDING_STOP && ending <= BLUES_ENDING_LIMIT ? texts[ending]
                                                                       : "unknown ending";
}

static bool are_alike(const bl_doubles *a, const bl_doubles *b) {
    bool alike = a->count == b->count;
    for (size_t i = 0; alike && i < a->count; i++) {
        alike = a->items[i] == b->items[i];
    }
    return alike;
}

// A narrow feature that moves with the constants could lie unseen in the mesh. It is placed by the
// rough constants, and again by the solved ones if they move it.
static blues_status_t solve_among_features(blues_solver_t *solver, const blues_branch_t *branch,
                                           size_t point, double value, bl_candidate *out) {
    enum { MOST_ROUNDS = 3 };
    bl_binding *view = malloc(sizeof *view);
    if (view == NULL) {
        return bl_out_of_memory();
    }
    bl_curve curve = branch->curve;
    curve.bvp = &view->bvp;
    bl_doubles landmarks[2] = {{0}};
    blues_status_t status = BLUES_OK;
    for (int round = 0; status == BLUES_OK && round < MOST_ROUNDS; round++) {
        double constants[BL_MAX_STATE];
        bl_curve_constants(&branch->curve,
                           round > 0 ? out : &curve.points[point].station.stage.solution, value,
                           constants);
        status = bl_binding_move_features(branch->binding, constants, &landmarks[round % 2], view);
        if (status != BLUES_OK || (round > 0 && are_alike(&landmarks[0], &landmarks[1]))) {
            break;
        }
        status = bl_curve_solve(solver, &curve, point, value, out);
    }
    free(landmarks[0].items);
    free(landmarks[1].items);
    free(view);
    return status;
}

static blues_status_t make_solution(const blues_branch_t *branch, const bl_candidate *solved,
                                    blues_solution_t **out) {
    const int components = branch->curve.bvp->layout.components;
    blues_function_t *functions[BL_MAX_COMPONENTS];
    double constants[BL_MAX_STATE];
    const bl_values values = {functions, constants};
    bl_candidate_to_values(solved, components, &values);
    const blues_status_t status = bl_solution_from_binding(branch->binding, &values, out);
    bl_functions_clear((size_t)components, functions);
    return status;
}

// With no solver, to the branch's own tolerance.
static blues_status_t fetch(blues_solver_t *solver, const blues_branch_t *branch, size_t point,
                            double value, blues_solution_t **out) {
    const bool moves = branch->binding->has_moving_features;
    const bl_candidate *known = &branch->curve.points[point].solved;
    if (known->count > 0 && solver == NULL && isnan(value) && !moves) {
        return make_solution(branch, known, out);
    }
    bl_candidate solved = {0};
    blues_solver_t defaults;
    bl_solver_init(&defaults);
    defaults.settings.tolerance = branch->curve.tolerance;
    blues_solver_t *used = solver != NULL ? solver : &defaults;
    blues_status_t status = moves ? solve_among_features(used, branch, point, value, &solved)
                                  : bl_curve_solve(used, &branch->curve, point, value, &solved);
    bl_solver_clear(&defaults);
    status = status == BLUES_OK ? make_solution(branch, &solved, out) : status;
    bl_candidate_release(&solved);
    return status;
}

static blues_status_t require_index(const char *kind, size_t index, size_t count) {
    return index < count ? BLUES_OK
                         : BL_FAIL(BLUES_ERROR_ARGUMENT,
                                   "the branch has no %s %zu: it has %zu, counted from 0", kind,
                                   index, count);
}

blues_status_t blues_branch_point_count(const blues_branch_t *branch, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(branch);
    BL_REQUIRE(out);
    *out = branch->curve.count;
    return BLUES_OK;
}

blues_status_t blues_branch_point(const blues_branch_t *branch, size_t point,
                                  blues_solution_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(branch);
    BL_TRY(require_index("point", point, branch->curve.count));
    return fetch(NULL, branch, point, NAN, out);
}

// Counts the folds, and finds the point of number `wanted`.
static size_t find_fold(const bl_curve *curve, size_t wanted, size_t *point) {
    size_t count = 0;
    for (size_t i = 0; i < curve->count; i++) {
        *point = curve->points[i].is_fold && count++ == wanted ? i : *point;
    }
    return count;
}

blues_status_t blues_branch_fold_count(const blues_branch_t *branch, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(branch);
    BL_REQUIRE(out);
    size_t point = 0;
    *out = find_fold(&branch->curve, 0, &point);
    return BLUES_OK;
}

blues_status_t blues_branch_fold(const blues_branch_t *branch, size_t fold,
                                 blues_solution_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(branch);
    size_t point = 0;
    BL_TRY(require_index("fold", fold, find_fold(&branch->curve, fold, &point)));
    return fetch(NULL, branch, point, NAN, out);
}

// A fold's own value, as a solution gives it, is one crossing.
static double side_of(const bl_curve *curve, size_t point, double value) {
    const double gap = bl_curve_value(curve, point) - value;
    return curve->points[point].is_fold && fabs(gap) <= curve->tolerance * fabs(value) / 10 ? 0
                                                                                            : gap;
}

// Counts the crossings, and finds the point at or before number `wanted`. A loop's last point is
// its first.
static size_t find_crossing(const bl_curve *curve, double value, size_t wanted, size_t *point) {
    size_t count = 0;
    for (size_t i = 0; i + (curve->ending == BLUES_ENDING_LOOP) < curve->count; i++) {
        const double here = side_of(curve, i, value);
        const double next = i + 1 < curve->count ? side_of(curve, i + 1, value) : 0;
        const bool crosses = here == 0 || (next != 0 && (here < 0) != (next < 0));
        *point = crosses && count++ == wanted ? i : *point;
    }
    return count;
}

blues_status_t blues_branch_crossing_count(const blues_branch_t *branch, double value,
                                           size_t *out) {
    BL_ENTER();
    BL_REQUIRE(branch);
    BL_REQUIRE(out);
    BL_TRY(bl_require_finite("the parameter's value", value));
    size_t point = 0;
    *out = find_crossing(&branch->curve, value, 0, &point);
    return BLUES_OK;
}

blues_status_t blues_branch_solve(blues_solver_t *solver, const blues_branch_t *branch,
                                  double value, size_t crossing, blues_solution_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(branch);
    BL_TRY(bl_require_finite("the parameter's value", value));
    size_t point = 0;
    const size_t count = find_crossing(&branch->curve, value, crossing, &point);
    if (crossing >= count) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the branch has no crossing %zu of the value %g: it has %zu, counted from 0",
                       crossing, value, count);
    }
    return fetch(solver, branch, point, side_of(&branch->curve, point, value) == 0 ? NAN : value,
                 out);
}
