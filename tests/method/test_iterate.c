// Higher orders for the paper's equations and the cubic pulse, against the reference tables.
#include "handles.h"
#include "support/reference.h"

static blues_function_t *iterate(blues_solver_t *solver, const blues_problem_t *problem,
                                 const blues_source_t *source, int order) {
    blues_function_t *u = NULL;
    ASSERT_OK(blues_iterate(solver, problem, source, order, &u));
    return u;
}

static reference_case find_case(const char *equation, double k, double width) {
    reference_case cases[REFERENCE_MAX_CASES];
    const size_t count = reference_read(cases);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(cases[i].equation, equation) == 0 && cases[i].k == k &&
            cases[i].width == width && strcmp(cases[i].source, "corner") == 0 &&
            strcmp(cases[i].closure, "upstream") == 0) {
            return cases[i];
        }
    }
    ck_abort_msg("no reference for %s, k = %g, K = %g", equation, k, width);
    return cases[0];
}

// A corner and the upstream closure. The errors come from integrating all
// orders as one initial value problem; 0 stands for one below 1e-9.
static const int ORDERS[] = {0, 1, 2, 3, 4, 8, 12};
static const struct {
    const char *equation;
    double k;
    double width;
    double errors[COUNT(ORDERS)];
} TABLE[] = {
    {"fisher", 1, 0.25, {2.6e-2, 8.6e-3, 2.2e-3, 4.5e-4, 7.5e-5, 1.5e-8, 0}},
    {"fisher", 1, 0.5, {8.1e-2, 2.5e-2, 5.5e-3, 9.4e-4, 1.3e-4, 1.3e-8, 0}},
    {"fisher", 0.5, 0.2, {1.9e-2, 2.7e-3, 2.4e-4, 1.6e-5, 8.1e-7, 0, 0}},
    {"fisher", 2, 0.4, {4.6e-2, 2.4e-2, 1.2e-2, 5.5e-3, 2.2e-3, 2.3e-5, 7.9e-8}},
    {"gradient_squared", 1, 0.25, {2.0e-2, 4.7e-3, 8.5e-4, 1.6e-4, 2.8e-5, 2.5e-7, 4.3e-9}},
};

START_TEST(two_sided_errors_match_an_independent_integration) {
    const reference_case reference = find_case(TABLE[_i].equation, TABLE[_i].k, TABLE[_i].width);
    blues_problem_t *problem =
        (strcmp(reference.equation, "fisher") == 0 ? fisher : gradient_squared)(reference.k);
    blues_source_t *source = corner(reference.width);
    blues_function_t *limit = iterate(NULL, problem, source, 24);
    ASSERT_CLOSE(reference_error(&reference, limit), 0, 2e-11);
    for (size_t i = 0; i < COUNT(ORDERS); i++) {
        blues_function_t *u = iterate(NULL, problem, source, ORDERS[i]);
        const double expected = TABLE[_i].errors[i];
        ASSERT_CLOSE(distance_between(u, limit), expected, expected > 0 ? 0.1 * expected : 1e-9);
        ASSERT_CLOSE(value_at(u, -INFINITY), 1, 0);
        ASSERT_CLOSE(value_at(u, INFINITY), 0, 0);
        ck_assert(ORDERS[i] > 3 || form_of(u) == BLUES_FORM_CLOSED);
        blues_function_free(u);
    }
    blues_function_free(limit);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

START_TEST(every_reference_is_reached_within_the_tolerance) {
    static const double tolerances[] = {1e-3, 1e-10};
    reference_case cases[REFERENCE_MAX_CASES];
    const size_t count = reference_read(cases);
    ck_assert_uint_eq(count, 19);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(blues_solver_set_tolerance(solver, tolerances[_i]));
    for (const reference_case *c = cases; c < cases + count; c++) {
        blues_problem_t *problem = NULL;
        blues_source_t *source = NULL;
        blues_function_t *u = NULL;
        ASSERT_OK(reference_pose(c, solver, &problem, &source));
        const blues_status_t status = blues_iterate_to_tolerance(solver, problem, source, 200, &u);
        if (c->mass == 6) {
            ASSERT_FAILS(status, BLUES_ERROR_DIVERGED, "blues_solve");
        } else {
            ASSERT_OK(status);
            ASSERT_CLOSE(reference_error(c, u), 0, tolerances[_i]);
        }
        blues_function_free(u);
        blues_source_free(source);
        blues_problem_free(problem);
    }
    blues_solver_free(solver);
}
END_TEST

START_TEST(a_blues_function_is_left_as_it_is) {
    blues_problem_t *problem = _i % 2 == 0 ? fisher(2) : gradient_squared(2);
    blues_source_t *source = placed(delta(), 1, 3);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(
        blues_solver_set_closure(solver, _i < 2 ? BLUES_CLOSURE_UPSTREAM : BLUES_CLOSURE_TAIL));
    blues_function_t *u = iterate(solver, problem, source, 5);
    size_t terms = 0;
    ASSERT_OK(blues_function_term_count(u, 1, &terms));
    ck_assert_uint_eq(terms, 1);
    ASSERT_CLOSE(value_at(u, 2), 1, 1e-15);
    ASSERT_CLOSE(value_at(u, 4), exp(-0.5), 1e-15);
    blues_function_free(u);
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

// K = 1 is the broad corner, for which the upstream closure magnifies noise on the plateau.
START_TEST(every_way_of_giving_fisher_iterates_alike) {
    const reference_case references[] = {find_case("fisher", 1, 1), find_case("fisher", 2, 0.4)};
    for (size_t i = 0; i < COUNT(references); i++) {
        blues_problem_t *problem = fisher_given((way)_i, references[i].k);
        blues_source_t *source = corner(references[i].width);
        blues_function_t *u = NULL;
        ASSERT_OK(blues_iterate_to_tolerance(NULL, problem, source, 50, &u));
        ASSERT_CLOSE(reference_error(&references[i], u), 0, 1e-10);
        ASSERT_CLOSE(value_at(u, -INFINITY), 1, 0);
        blues_function_free(u);
        blues_source_free(source);
        blues_problem_free(problem);
    }
}
END_TEST

START_TEST(the_plain_scheme_drifts_on_a_front) {
    blues_problem_t *problem = fisher(1);
    blues_source_t *source = corner(0.25);
    blues_solver_t *solver = new_solver();
    ASSERT_OK(blues_solver_set_scheme(solver, BLUES_SCHEME_PLAIN));
    blues_function_t *u = iterate(solver, problem, source, 1);
    ASSERT_CLOSE(value_at(u, -INFINITY), 1.0475, 1e-14);
    double drift = NAN;
    ASSERT_OK(blues_solver_get_history(solver, 1, NULL, NULL, &drift));
    ASSERT_CLOSE(drift, 0.0475, 1e-14);
    blues_function_free(u);
    ASSERT_FAILS(blues_iterate(solver, problem, source, 2, &u), BLUES_ERROR_DIVERGED,
                 "missed the left end state by 0.0475");
    ASSERT_FAILS(blues_iterate_to_tolerance(solver, problem, source, 9, &u), BLUES_ERROR_DIVERGED,
                 "BLUES_SCHEME_TWO_SIDED");
    ASSERT_OK(blues_solver_set_pin(solver, 0, 0.9));
    ASSERT_FAILS(blues_iterate(solver, problem, source, 1, &u), BLUES_ERROR_ILL_POSED, "the pin");
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

// With a unit point mass, U_0 = exp(-|z|) / 2 and U_1 - U_0 = (exp(-3|z|) - 3 exp(-|z|)) / 64.
START_TEST(the_report_gives_each_order) {
    blues_problem_t *problem = typed(CUBIC_TEXT, 0, 0, 0);
    blues_source_t *source = delta();
    blues_solver_t *solver = new_solver();
    blues_function_t *u = iterate(solver, problem, source, 1);
    ASSERT_CLOSE(value_at(u, -1), exp(-1) / 2 + (exp(-3) - 3 * exp(-1)) / 64, 1e-15);
    double change = NAN;
    double residual = NAN;
    ASSERT_OK(blues_solver_get_history(solver, 0, &change, &residual, NULL));
    ASSERT_CLOSE(change, 0, 0);
    ASSERT_CLOSE(residual, 1.0 / 8, 1e-14);
    ASSERT_OK(blues_solver_get_history(solver, 1, &change, &residual, NULL));
    ASSERT_CLOSE(change, 1.0 / 32, 1e-14);
    ASSERT_CLOSE(residual, 1.0 / 8 - pow(15.0 / 32, 3), 1e-14);
    size_t count = 0;
    blues_scheme_t scheme = BLUES_SCHEME_AUTOMATIC;
    blues_closure_t closure = BLUES_CLOSURE_PIN;
    ASSERT_OK(blues_solver_get_steps(solver, &count));
    ck_assert_uint_eq(count, 1);
    ASSERT_OK(blues_solver_get_pieces(solver, &count));
    ck_assert_uint_eq(count, 2);
    ASSERT_OK(blues_solver_get_scheme(solver, &scheme));
    ck_assert_int_eq(scheme, BLUES_SCHEME_PLAIN);
    ASSERT_OK(blues_solver_get_closure(solver, &closure));
    ck_assert_int_eq(closure, BLUES_CLOSURE_NONE);
    blues_function_free(u);
    blues_problem_free(problem);

    problem = fisher(1);
    blues_function_free(iterate(solver, problem, source, 1000));
    ASSERT_OK(blues_solver_get_history(solver, 1000, &change, NULL, NULL));
    ASSERT_CLOSE(change, 0, 0);
    ASSERT_OK(blues_solver_get_scheme(solver, &scheme));
    ck_assert_int_eq(scheme, BLUES_SCHEME_TWO_SIDED);
    ASSERT_OK(blues_solver_get_closure(solver, &closure));
    ck_assert_int_eq(closure, BLUES_CLOSURE_UPSTREAM);
    blues_solver_free(solver);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

static int stop_at_order_2(void *context, size_t steps, size_t pieces, double change) {
    *(int *)context += pieces > 0 && change > 0;
    return steps == 2;
}

START_TEST(each_way_of_stopping_has_its_status) {
    blues_problem_t *problem = fisher(1);
    blues_source_t *source = corner(0.25);
    blues_source_t *broad = corner(2);
    blues_solver_t *solver = new_solver();
    blues_function_t *u = NULL;
    ASSERT_FAILS(blues_iterate(solver, NULL, source, 1, &u), BLUES_ERROR_ARGUMENT, "'problem'");
    ASSERT_FAILS(blues_iterate(solver, problem, source, -1, &u), BLUES_ERROR_ARGUMENT, "is -1");
    ASSERT_FAILS(blues_iterate(solver, problem, source, INT32_MAX, &u), BLUES_ERROR_LIMIT, "1000");
    ASSERT_FAILS(blues_iterate(solver, problem, broad, 1, &u), BLUES_ERROR_ILL_POSED, "upstream");
    ASSERT_FAILS(blues_iterate_to_tolerance(solver, problem, source, 4, &u), BLUES_ERROR_LIMIT,
                 "at order 4");
    ck_assert_ptr_null(u);
    ASSERT_OK(blues_solver_get_best_iterate(solver, &u));
    ASSERT_CLOSE(value_at(u, 0), 0.895509799740, 1e-4);
    blues_function_free(u);
    ASSERT_OK(blues_solver_set_tolerance(solver, 1e-17));
    ASSERT_FAILS(blues_iterate_to_tolerance(solver, problem, source, 99, &u), BLUES_ERROR_PRECISION,
                 "raise the tolerance");
    int calls = 0;
    ASSERT_OK(blues_solver_set_progress(solver, stop_at_order_2, &calls));
    ASSERT_FAILS(blues_iterate(solver, problem, source, 5, &u), BLUES_ERROR_CANCELLED, "");
    ck_assert_int_eq(calls, 2);
    ASSERT_OK(blues_solver_set_max_pieces(solver, 1));
    ASSERT_FAILS(blues_iterate(solver, problem, source, 1, &u), BLUES_ERROR_LIMIT, "pieces");
    blues_solver_free(solver);
    blues_source_free(broad);
    blues_source_free(source);
    blues_problem_free(problem);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, two_sided_errors_match_an_independent_integration, 0, COUNT(TABLE));
    tcase_add_loop_test(tests, every_reference_is_reached_within_the_tolerance, 0, 2);
    tcase_add_loop_test(tests, a_blues_function_is_left_as_it_is, 0, 4);
    tcase_add_loop_test(tests, every_way_of_giving_fisher_iterates_alike, 0, WAY_COUNT);
    tcase_add_test(tests, the_plain_scheme_drifts_on_a_front);
    tcase_add_test(tests, the_report_gives_each_order);
    tcase_add_test(tests, each_way_of_stopping_has_its_status);
}
