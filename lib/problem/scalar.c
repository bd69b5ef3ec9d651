#include "problem/scalar.h"

#include "operator/kinds/kinds.h"
#include "operator/kinds/levels.h"
#include "source/source.h"

#include <string.h>

static blues_status_t eval(const void *op, size_t n, const double *z, const double *jets,
                           double *values, double *slopes) {
    return bl_operator_eval(op, n, z, jets, values, slopes);
}

static blues_status_t eval_near(const void *op, double origin, size_t n, const double *z,
                                const double *jets, double *values, double *slopes) {
    const struct bl_expression *expression = ((const blues_operator_t *)op)->expression;
    bl_program_run_near(&expression->value, origin, values != NULL ? n : 0, z, jets, values);
    bl_program_run_near(&expression->jacobian, origin, slopes != NULL ? n : 0, z, jets, slopes);
    return BLUES_OK;
}

static blues_status_t landmarks(const void *op, double a, double b, bl_doubles *out) {
    return bl_operator_landmarks(op, a, b, out);
}

static blues_status_t levels(const void *op, int variable, double low, double high,
                             bl_doubles *out) {
    return bl_operator_levels(op, variable, low, high, out);
}

static bl_equations equations_of(const blues_operator_t *op) {
    static const bl_entry entries[BL_MAX_ORDER + 1] = {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}};
    bool is_linear = op->is_polynomial;
    for (size_t i = 0; is_linear && i < op->monomial_count; i++) {
        is_linear = bl_monomial_degree(&op->monomials[i]) <= 1;
    }
    is_linear = is_linear || (op->expression != NULL && op->expression->is_linear);
    return (bl_equations){.context = op,
                          .entry_count = (size_t)op->order + 1,
                          .entries = entries,
                          .eval = eval,
                          .eval_near =
                              op->expression != NULL && !op->has_callback ? eval_near : NULL,
                          .landmarks = landmarks,
                          .levels = levels,
                          .autonomous = op->autonomous,
                          .has_callback = op->has_callback,
                          .has_differences = op->has_differences,
                          .is_polynomial = op->is_polynomial,
                          .is_linear = is_linear};
}

static blues_status_t condition(const void *context, size_t index, const double *jet, double *value,
                                double *slopes) {
    const bl_scalar *scalar = context;
    const int order = scalar->bvp.layout.orders[0];
    *value = -scalar->values[index];
    for (int j = 0; j < order; j++) {
        *value += scalar->weights[index][j] * jet[j];
    }
    for (int j = 0; slopes != NULL && j <= order; j++) {
        slopes[j] = j < order ? scalar->weights[index][j] : 0;
    }
    return BLUES_OK;
}

static void add_condition(bl_scalar *scalar, double z, const double *weights, double value) {
    const size_t index = scalar->bvp.conditions.count++;
    scalar->places[index] = z;
    memcpy(scalar->weights[index], weights, sizeof scalar->weights[index]);
    scalar->values[index] = value;
}

static blues_status_t add_conditions(bl_scalar *scalar, const bl_pin *pin) {
    static const double value_alone[BL_MAX_ORDER] = {1};
    const bl_bvp *bvp = &scalar->bvp;
    for (bl_side side = BL_LEFT; side <= BL_RIGHT; side++) {
        const bl_boundary *end = &bvp->problem->ends[side];
        for (int i = 0; i < end->count; i++) {
            add_condition(scalar, end->z, end->weights[i], end->values[i]);
        }
        if (isinf(end->z)) {
            add_condition(scalar, end->z, value_alone, end->state);
        }
    }
    if (pin == NULL) {
        return BLUES_OK;
    }
    add_condition(scalar, pin->z, value_alone, pin->value);
    if (!(pin->z > bvp->ends[BL_LEFT] && pin->z < bvp->ends[BL_RIGHT])) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the pin at z = %g is not inside the domain (%g, %g); move it, or drop it "
                       "with blues_solver_set_closure",
                       pin->z, bvp->ends[BL_LEFT], bvp->ends[BL_RIGHT]);
    }
    return BLUES_OK;
}

static blues_status_t mass(const void *context, size_t index, const double *jet, double *masses) {
    (void)jet;
    masses[0] = ((const bl_scalar *)context)->points[index].mass.hi;
    return BLUES_OK;
}

static blues_status_t add_points(bl_scalar *scalar) {
    bl_bvp *bvp = &scalar->bvp;
    for (size_t i = 0; i < bvp->source->point_count; i++) {
        const double z = bvp->source->points[i].z;
        if (z == bvp->ends[BL_LEFT] || z == bvp->ends[BL_RIGHT]) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the point mass at z = %g lies on an end of the domain; move it inside, "
                           "or state it as a condition there",
                           z);
        }
        scalar->points += z < bvp->ends[BL_LEFT];
        if (z > bvp->ends[BL_LEFT] && z < bvp->ends[BL_RIGHT]) {
            BL_TRY(bl_doubles_push(&scalar->point_places, z));
        }
    }
    bvp->impulses =
        (bl_impulses){scalar, scalar->point_places.count, scalar->point_places.items, mass};
    return BLUES_OK;
}

blues_status_t bl_scalar_pose(const blues_problem_t *problem, const blues_source_t *source,
                              const bl_pin *pin, const bl_names *names, bl_scalar *out) {
    static const char *const unknowns[] = {"u"};
    out->point_places = (bl_doubles){0};
    out->bvp = (bl_bvp){
        .layout = {.components = 1, .orders = &problem->nonlinear->order},
        .ends = {problem->ends[BL_LEFT].z, problem->ends[BL_RIGHT].z},
        .equations = equations_of(problem->nonlinear),
        .conditions = {.context = out, .places = out->places, .eval = condition},
        .names = {.variable = names != NULL ? names->variable : "z",
                  .unknowns = names != NULL ? names->unknowns : unknowns},
        .problem = problem,
        .source = source,
    };
    BL_TRY(add_conditions(out, pin));
    if (source == NULL) {
        return BLUES_OK;
    }
    out->density = source->density;
    out->points = source->points;
    out->bvp.densities = &out->density;
    return add_points(out);
}

void bl_scalar_release(bl_scalar *scalar) {
    free(scalar->point_places.items);
}
