// What each of the solver's heuristics is for. Each test fails if its heuristic is switched off.
#include "cases.h"

#include "problem/scalar.h"
#include "solver/path/path.h"

static double shock(double z) {
    return 1 + erf(z / sqrt(2e-12));
}

// Problem 10 of Cash and Mazzia. Splitting every piece that the layer spoils takes 258 pieces.
START_TEST(a_turning_point_is_split_before_the_pieces_that_it_spoils) {
    trial t = {.solver = solver_with(1e-10),
               .problem = on_interval("1e-12*u'' + z*u'", -1, 1, 0, 2)};
    ASSERT_OK(blues_solver_set_max_pieces(t.solver, 180));
    ASSERT_OK(solve(&t));
    ck_assert_double_lt(error_against(t.u, shock, -1e-5, 1e-5), 1e-10);
    finish(&t);
}
END_TEST

static blues_status_t pole(void *context, size_t n, const double *z, const double *u, double *out) {
    (void)context, (void)z;
    for (size_t i = 0; i < n; i++) {
        out[i] = u[2 * n + i] - 0.01 / (u[i] != 0 ? u[i] : 1e-100);
    }
    return BLUES_OK;
}

// At u = 0 the slope has an infinite kink, which no node sees. A callback does not say where its
// pole is.
START_TEST(a_broken_slope_shows_that_a_pole_was_crossed) {
    const blues_operator_vtable_t vtable = {.size = sizeof vtable, .eval = pole, .order = 2};
    const condition ends[] = {{0, -1, 1}, {1, 1.3, 1}};
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_from_vtable(&vtable, &n));
    trial t = {.solver = solver_with(1e-6), .problem = on_domain(n, 0, 1, 2, ends)};
    ck_assert_int_ne(solve(&t), BLUES_OK);
    finish(&t);
}
END_TEST

// The guess is then a few exponentials, where the convolution of series would cost a third of the
// solve.
START_TEST(a_narrow_source_is_guessed_as_a_point) {
    trial t = {.problem = fisher(1), .source = shape_of(blues_source_gaussian, 0.25, 1)};
    bl_scalar scalar;
    bl_shape shape;
    bl_ends *ends = NULL;
    bl_candidate seed = {0};
    bl_candidate guess = {0};
    ASSERT_OK(bl_scalar_pose(t.problem, t.source, NULL, NULL, &scalar));
    bl_shape_start(&shape, &scalar.bvp.layout);
    const bl_end_task task = {.bvp = &scalar.bvp,
                              .shape = &shape,
                              .tolerance = 1e-10,
                              .core = {-2, 2},
                              .choices.closure = BLUES_CLOSURE_UPSTREAM};
    ASSERT_OK(bl_candidate_create(1, &seed));
    ASSERT_OK(bl_ends_ensure(&ends));
    ASSERT_OK(bl_ends_start(ends, &task, &seed));
    ASSERT_OK(bl_guess_by_kernel(&(bl_guess_task){.bvp = &scalar.bvp, .ends = ends}, &guess));
    ck_assert_int_eq(guess.count, 1);
    ck_assert_int_eq(guess.unknowns[0].f->form, BLUES_FORM_CLOSED);
    ASSERT_CLOSE(value_at(guess.unknowns[0].f, 0, 1), exp(-1), 1e-9);
    bl_candidate_release(&guess);
    bl_candidate_release(&seed);
    bl_ends_free(ends);
    bl_scalar_release(&scalar);
    finish(&t);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_turning_point_is_split_before_the_pieces_that_it_spoils);
    tcase_add_test(tests, a_broken_slope_shows_that_a_pole_was_crossed);
    tcase_add_test(tests, a_narrow_source_is_guessed_as_a_point);
}
