// The paper's analysis of a step source: Taylor series at its edges, and the estimates of U+.
#include "method/paper/edge.h"
#include "kernel/kernel.h"

#include <blues/method.h>
#include <float.h>
#include <stdlib.h>

// The cost grows as the square of the order.
enum { HIGHEST_ORDER = 1000, NEWTON_STEPS = 100 };

// A difference over this share of the front's height is a derivative, in double-double arithmetic.
static const double SLOPE_STEP = 1e-13;

static blues_status_t check_request(double width, int order, int lowest_order) {
    BL_TRY(bl_require_positive("width", width));
    if (order < lowest_order) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "order is %d; give %d or more", order, lowest_order);
    }
    if (order > HIGHEST_ORDER) {
        return BL_FAIL(BLUES_ERROR_LIMIT, "order is %d; give at most %d", order, HIGHEST_ORDER);
    }
    return BLUES_OK;
}

static blues_status_t side_of(blues_edge_t edge, bl_side *out) {
    if (edge != BLUES_EDGE_LEFT && edge != BLUES_EDGE_RIGHT) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "edge is %d; give BLUES_EDGE_LEFT or BLUES_EDGE_RIGHT",
                       (int)edge);
    }
    *out = edge == BLUES_EDGE_LEFT ? BL_LEFT : BL_RIGHT;
    return BLUES_OK;
}

// [stepsourceR]
static bl_dd step_height(double width) {
    return bl_dd_div(bl_dd_of(1), bl_dd_of(width));
}

// The series of the solution of op u = source, rounded to doubles.
static blues_status_t write_series(const blues_operator_t *op, bl_dd source, const bl_dd *jet,
                                   int order, double *out) {
    bl_dd *series = bl_allocate((size_t)order + 1, sizeof *series);
    if (series == NULL) {
        return bl_out_of_memory();
    }
    blues_status_t status = bl_taylor_series(op, source, jet, 1, order, series);
    for (int n = 0; n <= order && status == BLUES_OK; n++) {
        out[n] = series[n].hi;
        if (!isfinite(out[n])) {
            status = BL_FAIL(BLUES_ERROR_NOT_FINITE,
                             "Taylor coefficient %d overflows; ask for a lower order", n);
        }
    }
    free(series);
    return status;
}

// The value and derivatives of B * step that are continuous at an edge, read outside the step.
static blues_status_t approximation_jet(const blues_problem_t *problem, double width, bl_side side,
                                        bl_dd *jet) {
    blues_source_t *step = NULL;
    BL_TRY(blues_source_step(width, &step));
    blues_function_t *u = NULL;
    const blues_status_t status = blues_approximate(problem, step, &u);
    blues_source_free(step);
    BL_TRY(status);
    const double z = side == BL_LEFT ? -width / 2 : width / 2;
    bl_jet_beside(u, z, side, problem->kernel->factored.order - 1, jet);
    blues_function_free(u);
    return BLUES_OK;
}

// [stepsolRexpanapprox] and [stepsolRexpanapproxR]: inside the step, L (U - right state) = 1/sigma.
blues_status_t blues_edge_approximation_series(const blues_problem_t *problem, double width,
                                               blues_edge_t edge, int order, double *out) {
    BL_ENTER();
    BL_REQUIRE(problem);
    BL_REQUIRE(out);
    bl_side side = BL_LEFT;
    BL_TRY(side_of(edge, &side));
    BL_TRY(check_request(width, order, 0));
    BL_TRY(bl_problem_require_linear(problem));
    bl_dd jet[BL_MAX_ORDER];
    BL_TRY(approximation_jet(problem, width, side, jet));
    const blues_kernel_t *kernel = problem->kernel;
    const bl_dd of_state = bl_dd_scale(kernel->coefficients[0], problem->ends[BL_RIGHT].state);
    return write_series(kernel->linear, bl_dd_add(step_height(width), of_state), jet, order, out);
}

// [stepsolRexpanexact] and [stepsolRexpanexactR]: inside the step, N U = 1/sigma.
blues_status_t blues_edge_solution_series(const blues_problem_t *problem, double width,
                                          blues_edge_t edge, double value, int order, double *out) {
    BL_ENTER();
    BL_REQUIRE(problem);
    BL_REQUIRE(out);
    bl_side side = BL_LEFT;
    BL_TRY(side_of(edge, &side));
    BL_TRY(check_request(width, order, 0));
    BL_TRY(bl_require_finite("value", value));
    bl_outside outside;
    BL_TRY(bl_outside_find(problem, side, &outside));
    BL_TRY(bl_outside_check_value(problem, &outside, value));
    bl_dd jet[2];
    bl_outside_jet(&outside, bl_dd_of(value), jet);
    return write_series(problem->nonlinear, step_height(width), jet, order, out);
}

// The equation for U+: the right-edge series must reach the plateau at the left edge.
typedef struct {
    const blues_problem_t *problem;
    bl_outside tail;
    double width;
    int order;
    bl_dd *series;
} edge_equation;

// U(-sigma / 2) less the left end state, for U+ = `value`.
static blues_status_t overshoot(const edge_equation *equation, bl_dd value, bl_dd *out) {
    bl_dd jet[2];
    bl_outside_jet(&equation->tail, value, jet);
    BL_TRY(bl_taylor_series(equation->problem->nonlinear, step_height(equation->width), jet,
                            -equation->width, equation->order, equation->series));
    *out = bl_dd_of(-equation->problem->ends[BL_LEFT].state);
    for (int n = 0; n <= equation->order; n++) {
        *out = bl_dd_add(*out, equation->series[n]);
    }
    return BLUES_OK;
}

// Newton's method from [first], where the tail's tangent reaches the plateau.
static blues_status_t solve_for_value(const edge_equation *equation, double *out) {
    const double state = equation->tail.state;
    const double height = equation->problem->ends[BL_LEFT].state - state;
    const double excess = height / (1 - equation->tail.rate.hi * equation->width);
    const bl_dd nudge = bl_dd_of(SLOPE_STEP * excess);
    bl_dd value = bl_dd_two_sum(state, excess);
    for (int step = 0; step < NEWTON_STEPS && isfinite(value.hi); step++) {
        bl_dd here = bl_dd_of(0);
        bl_dd nearby = bl_dd_of(0);
        BL_TRY(overshoot(equation, value, &here));
        BL_TRY(overshoot(equation, bl_dd_add(value, nudge), &nearby));
        const bl_dd change = bl_dd_mul(nudge, bl_dd_div(here, bl_dd_sub(nearby, here)));
        value = bl_dd_sub(value, change);
        if (fabs(change.hi) <= DBL_EPSILON * fmax(fabs(value.hi), fabs(excess))) {
            *out = value.hi;
            return BLUES_OK;
        }
    }
    return BL_FAIL(BLUES_ERROR_NO_CONVERGENCE,
                   "no edge value was found for which the series of order %d reaches the left end "
                   "state across the width %g; try another order or a narrower step, or use "
                   "blues_solve",
                   equation->order, equation->width);
}

// [first], [second], [third] and beyond.
blues_status_t blues_edge_estimate(const blues_problem_t *problem, double width, int order,
                                   double *out) {
    BL_ENTER();
    BL_REQUIRE(out);
    *out = NAN;
    BL_REQUIRE(problem);
    BL_TRY(check_request(width, order, 1));
    edge_equation equation = {.problem = problem, .width = width, .order = order};
    bl_outside plateau;
    BL_TRY(bl_outside_find(problem, BL_LEFT, &plateau));
    BL_TRY(bl_outside_find(problem, BL_RIGHT, &equation.tail));
    if (plateau.rate.hi != 0 || equation.tail.rate.hi == 0 ||
        plateau.state == equation.tail.state) {
        return BL_FAIL(BLUES_ERROR_UNSUPPORTED,
                       "the edge estimate needs a front with its plateau on the left and its tail "
                       "on the right; mirror the equation, or use blues_solve");
    }
    equation.series = bl_allocate((size_t)order + 1, sizeof *equation.series);
    if (equation.series == NULL) {
        return bl_out_of_memory();
    }
    const blues_status_t status = solve_for_value(&equation, out);
    free(equation.series);
    return status;
}
