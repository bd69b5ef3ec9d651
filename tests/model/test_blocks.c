// Each way of solving a piece's equations, on each instruction set.
#include "helpers.h"

#include "core/cpu.h"

#include <pthread.h>
#include <stdio.h>

// A ring of equations whose unknown i is sin(rate x + i). Where `own` is small, an equation's
// leading term is its neighbour's, and rows must be exchanged.
static const struct {
    int count;
    double rate;
    double own;
} rings[] = {
    // Four lanes; several blocks, of which the last is part empty; and a matrix for LAPACK.
    {3, 1, 2}, {3, 1, 0.01}, {3, 30, 2}, {3, 30, 0.01}, {27, 1, 0.01},
};

enum { ISA_COUNT = BL_ISA_AVX512 + 1 };

static void *solve_model(void *model) {
    blues_solution_t *solution = NULL;
    return blues_model_solve(NULL, model, &solution) == BLUES_OK ? solution : NULL;
}

// The stack is what a host is asked for, with room for a sanitizer's frames.
static blues_solution_t *solved_on_small_stack(blues_model_t *model) {
    pthread_attr_t attributes;
    pthread_t thread;
    void *solution = NULL;
    ck_assert_int_eq(pthread_attr_init(&attributes), 0);
    ck_assert_int_eq(pthread_attr_setstacksize(&attributes, (size_t)2 * 256 * 1024), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, solve_model, model), 0);
    ck_assert_int_eq(pthread_join(thread, &solution), 0);
    ck_assert_int_eq(pthread_attr_destroy(&attributes), 0);
    blues_model_free(model);
    ck_assert_ptr_nonnull(solution);
    return solution;
}

START_TEST(a_ring_has_its_solution) {
    const int count = rings[_i / ISA_COUNT].count;
    const double rate = rings[_i / ISA_COUNT].rate;
    const double own = rings[_i / ISA_COUNT].own;
    char text[8192];
    size_t length = (size_t)snprintf(text, sizeof text, "x in [0, 1]\n");
    for (int i = 0; i < count; i++) {
        const int next = (i + 1) % count;
        length += (size_t)snprintf(text + length, sizeof text - length,
                                   "s%d = sin(%g*x + %d); u%d(0) = s%d(0)\n"
                                   "%g*(u%d' - s%d') + u%d' - s%d' + u%d^3 = s%d^3\n",
                                   i, rate, i, i, i, own, i, i, next, next, next, next);
    }
    bl_cpu_limit((bl_isa)(_i % ISA_COUNT));
    blues_solution_t *solution = solved_on_small_stack(model_of(text));
    bl_cpu_limit(BL_ISA_AVX512);
    for (int i = 0; i < count; i++) {
        (void)snprintf(text, sizeof text, "u%d(0.93)", i);
        ASSERT_CLOSE(value_of(solution, text), sin(rate * 0.93 + i), 1e-10);
    }
    blues_solution_free(solution);
}
END_TEST

// Its factors are too many to keep.
START_TEST(a_long_mesh_has_its_solution) {
    blues_solver_t *solver = NULL;
    blues_solution_t *solution = NULL;
    size_t pieces = 0;
    blues_model_t *model = model_of("u'' + 20000^2*u = 0; u(0) = 1; u'(0) = 0; x in [0, 1]");
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_tolerance(solver, 1e-8));
    bl_cpu_limit((bl_isa)_i);
    ASSERT_OK(blues_model_solve(solver, model, &solution));
    bl_cpu_limit(BL_ISA_AVX512);
    ASSERT_OK(blues_solver_get_pieces(solver, &pieces));
    ck_assert_uint_gt(pieces, 4000);
    ASSERT_CLOSE(value_of(solution, "u(0.93)"), cos(20000 * 0.93), 1e-8);
    blues_solution_free(solution);
    blues_solver_free(solver);
    blues_model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_ring_has_its_solution, 0, ISA_COUNT * (int)COUNT(rings));
    tcase_add_loop_test(tests, a_long_mesh_has_its_solution, 0, ISA_COUNT);
}
