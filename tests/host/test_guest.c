// The library under every floating-point environment of its host.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#include "support/harness.h"

#include "operator/operator.h"

#include <fenv.h>
#include <setjmp.h>
#include <unistd.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

typedef struct {
    int rounding;
    int traps;
    int flags;
    // Asked for as a boolean, and observed as the whole control register.
    int flushes;
} host;

enum { USUAL_TRAPS = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

static const host plain = {FE_TONEAREST, 0, 0, 0};
static const host hosts[] = {
    {FE_TONEAREST, 0, 0, 0},
    {FE_TONEAREST, 0, FE_ALL_EXCEPT, 0},
    {FE_TONEAREST, 0, FE_DIVBYZERO, 1},
    {FE_UPWARD, USUAL_TRAPS, FE_INEXACT, 0},
    {FE_DOWNWARD, FE_ALL_EXCEPT, 0, 0},
    {FE_TOWARDZERO, USUAL_TRAPS, FE_UNDERFLOW, 1},
};

// Flushing to zero, as -ffast-math sets it at start-up.
#if defined(__x86_64__)
static const unsigned flush_bits = 0x8040;
#define GET_CONTROL() _mm_getcsr()
#define SET_CONTROL(bits) _mm_setcsr(bits)
#elif defined(__aarch64__) && !defined(__clang__)
static const unsigned flush_bits = 1U << 24;
#define GET_CONTROL() __builtin_aarch64_get_fpcr()
#define SET_CONTROL(bits) __builtin_aarch64_set_fpcr(bits)
#else
static const unsigned flush_bits = 0;
#define GET_CONTROL() 0U
#define SET_CONTROL(bits) (void)(bits)
#endif

static const unsigned flag_bits = 0x3f;

static host observe(void) {
    return (host){fegetround(), fegetexcept(), fetestexcept(FE_ALL_EXCEPT),
                  (int)(GET_CONTROL() & ~flag_bits)};
}

// Returns what was achieved: many Arm CPUs cannot trap.
static host become(host wanted) {
    (void)fesetenv(FE_DFL_ENV);
    (void)feraiseexcept(wanted.flags);
    (void)fesetround(wanted.rounding);
    (void)feenableexcept(wanted.traps);
    SET_CONTROL(GET_CONTROL() | (wanted.flushes ? flush_bits : 0));
    return observe();
}

static void assert_same(host actual, host expected) {
    ck_assert_int_eq(actual.rounding, expected.rounding);
    ck_assert_int_eq(actual.traps, expected.traps);
    ck_assert_int_eq(actual.flags, expected.flags);
    ck_assert_int_eq(actual.flushes, expected.flushes);
}

typedef struct {
    double values[6];
    char text[2048];
} results;

// It meets long doubles, LAPACK, double-doubles, subnormals, printing, and a NaN argument.
static results work(void) {
    static const double z[] = {0.3, 720};
    results r = {0};
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_source_t *s[3] = {0};
    blues_function_t *f[3] = {0};
    ASSERT_OK(blues_operator_parse("u''''+4*u+0.1*u^3", NULL, NULL, &n));
    ASSERT_OK(blues_problem_on_line(n, 0, 0, &problem));
    ASSERT_OK(blues_source_parse("exp(-z^2)", NULL, NULL, &s[0]));
    ASSERT_OK(blues_source_gaussian(0.7, &s[1]));
    ASSERT_FAILS(blues_source_corner(NAN, &s[2]), BLUES_ERROR_ARGUMENT, "nan");
    ASSERT_OK(blues_source_corner(0.3, &s[2]));
    ASSERT_OK(blues_solve(NULL, problem, s[0], &f[0]));
    ASSERT_OK(blues_iterate(NULL, problem, s[2], 1, &f[1]));
    ASSERT_OK(blues_function_parse("exp(-z)", NULL, NULL, 0, INFINITY, &f[2]));
    ASSERT_OK(blues_function_eval(f[0], 0, 1, z, &r.values[0]));
    ASSERT_OK(blues_function_eval(f[1], 0, 1, z, &r.values[1]));
    ASSERT_OK(blues_source_eval(s[1], 2, (double[]){0.3, 7}, &r.values[2]));
    ASSERT_OK(blues_function_eval(f[2], 0, 2, z, &r.values[4]));
    ASSERT_OK(blues_source_format(s[2], BLUES_LANGUAGE_LATEX, "f", 3, sizeof r.text, r.text, NULL));
    for (size_t i = 0; i < COUNT(f); i++) {
        blues_function_free(f[i]);
        blues_source_free(s[i]);
    }
    blues_problem_free(problem);
    blues_operator_free(n);
    return r;
}

// In another process, so that this one has yet to make the tables that are made on first use.
static results work_elsewhere(void) {
    results r;
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    if (check_fork() == 0) {
        r = work();
        _exit(write(ends[1], &r, sizeof r) != sizeof r);
    }
    ck_assert_int_eq(close(ends[1]), 0);
    ck_assert_int_eq(read(ends[0], &r, sizeof r), sizeof r);
    return r;
}

START_TEST(every_host_gets_the_same_bits_and_keeps_its_environment) {
    const results expected = work_elsewhere();
    const host before = become(hosts[_i]);
    const results got = work();
    const host after = observe();
    become(plain);
    assert_same(after, before);
    for (size_t i = 0; i < COUNT(got.values); i++) {
        ck_assert_double_eq(got.values[i], expected.values[i]);
    }
    ck_assert_str_eq(got.text, expected.text);
    ASSERT_CLOSE(got.values[2], exp(-0.09 / 0.98) / (0.7 * sqrt(2 * M_PI)), 1e-15);
    ASSERT_CLOSE(got.values[5] / exp(-720), 1, 1e-9);
}
END_TEST

// What the callbacks do is exact, so that they raise no flag unless asked.
typedef struct {
    host expected;
    int raises;
    int calls[4];
} witness;

enum { EVAL, JACOBIAN, PROGRESS, DESTROY };

static void look(witness *w, int callback) {
    blues_source_t *source = NULL;
    if (w->calls[callback]++ < 3) {
        assert_same(observe(), w->expected);
        ASSERT_OK(blues_source_parse("exp(-z^2)", NULL, NULL, &source));
        blues_source_free(source);
        assert_same(observe(), w->expected);
    }
    if (callback == w->raises) {
        (void)feraiseexcept(FE_UNDERFLOW & ~w->expected.traps);
        w->expected = observe();
    }
}

static blues_status_t one(void *context, size_t n, const double *z, double *out) {
    (void)z;
    look(context, EVAL);
    for (size_t i = 0; i < n; i++) {
        out[i] = 1;
    }
    return BLUES_OK;
}

static blues_status_t curvature(void *context, size_t n, const double *z, const double *u,
                                double *out) {
    (void)z;
    look(context, EVAL);
    memcpy(out, u + 2 * n, n * sizeof *out);
    return BLUES_OK;
}

static blues_status_t curvature_jacobian(void *context, size_t n, const double *z, const double *u,
                                         double *out) {
    (void)z;
    (void)u;
    look(context, JACOBIAN);
    for (size_t i = 0; i < 3 * n; i++) {
        out[i] = i >= 2 * n;
    }
    return BLUES_OK;
}

static int progress(void *context, size_t steps, size_t pieces, double change) {
    (void)steps;
    (void)pieces;
    (void)change;
    look(context, PROGRESS);
    return 0;
}

static void destroy(void *context) {
    look(context, DESTROY);
}

START_TEST(callbacks_run_as_the_host_and_their_flags_stay) {
    witness w = {.raises = _i % 4};
    const blues_function_vtable_t unit = {
        .size = sizeof unit, .context = &w, .destroy = destroy, .eval = one, .support_right = 1};
    blues_operator_vtable_t table = {.size = sizeof table,
                                     .context = &w,
                                     .destroy = destroy,
                                     .eval = curvature,
                                     .jacobian = curvature_jacobian,
                                     .order = -1};
    blues_source_t *source = NULL;
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_solver_t *solver = NULL;
    blues_function_t *u = NULL;
    double middle = 0.5;
    w.expected = become(hosts[_i / 4]);
    ASSERT_OK(blues_source_from_vtable(&unit, &source));
    ASSERT_FAILS(blues_operator_from_vtable(&table, &n), BLUES_ERROR_ARGUMENT, "order");
    table.order = 2;
    w.calls[EVAL] = 0;
    ASSERT_OK(blues_operator_from_vtable(&table, &n));
    ASSERT_OK(blues_problem_on_interval(n, 0, 1, 0, 0, &problem));
    ASSERT_OK(blues_solver_create(&solver));
    ASSERT_OK(blues_solver_set_progress(solver, progress, &w));
    ASSERT_OK(blues_solve(solver, problem, source, &u));
    ASSERT_OK(blues_function_eval(u, 0, 1, &middle, &middle));
    blues_function_free(u);
    blues_solver_free(solver);
    blues_problem_free(problem);
    blues_operator_free(n);
    blues_source_free(source);
    const host after = observe();
    become(plain);
    assert_same(after, w.expected);
    ck_assert(w.calls[EVAL] > 0 && w.calls[JACOBIAN] > 0 && w.calls[PROGRESS] > 0);
    ck_assert_int_eq(w.calls[DESTROY], 3);
    ASSERT_CLOSE(middle, -0.125, 1e-12);
}
END_TEST

static void leave_a_mess(void *context) {
    (void)context;
    (void)feclearexcept(FE_ALL_EXCEPT);
    (void)fesetround(FE_DOWNWARD);
}

START_TEST(a_callback_cannot_change_the_mode_or_clear_a_flag) {
    const blues_operator_vtable_t table = {.size = sizeof table, .destroy = leave_a_mess};
    const host before = become((host){FE_UPWARD, 0, FE_DIVBYZERO, 0});
    ASSERT_FAILS(blues_operator_from_vtable(&table, NULL), BLUES_ERROR_ARGUMENT, "out");
    assert_same(observe(), before);
    become(plain);
}
END_TEST

static void jump_out(void *context) {
    longjmp(*(jmp_buf *)context, 1);
}

START_TEST(a_callback_that_never_returns_spoils_no_later_call) {
    jmp_buf target;
    const blues_operator_vtable_t table = {
        .size = sizeof table, .context = &target, .destroy = jump_out};
    const host before = become(hosts[3]);
    if (setjmp(target) == 0) {
        ASSERT_OK(blues_operator_from_vtable(&table, NULL));
    }
    work();
    assert_same(observe(), before);
    become(plain);
}
END_TEST

static blues_status_t ring(void *context, size_t n, const double *z, double *out) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        out[i] = pow(z[i], 4) * exp(-z[i] * z[i]);
    }
    return BLUES_OK;
}

// The residual of u = exp(-z^2) in -u'' + u + u^3.
static blues_status_t forced(void *context, size_t n, const double *z, const double *u,
                             double *out) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        const double bell = exp(-z[i] * z[i]);
        out[i] = -u[2 * n + i] + u[i] + pow(u[i], 3) - (3 - 4 * z[i] * z[i] + bell * bell) * bell;
    }
    return BLUES_OK;
}

START_TEST(callbacks_decay_although_they_never_round_to_zero) {
    const int roundings[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    const blues_function_vtable_t density = {.size = sizeof density, .eval = ring};
    const blues_operator_vtable_t table = {.size = sizeof table, .eval = forced, .order = 2};
    blues_source_t *source = NULL;
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    blues_function_t *u = NULL;
    double mass = 0;
    double value = 1;
    become((host){roundings[_i], USUAL_TRAPS, 0, 0});
    ASSERT_OK(blues_source_from_vtable(&density, &source));
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_OK(blues_operator_from_vtable(&table, &n));
    ASSERT_OK(blues_problem_on_line(n, 0, 0, &problem));
    ASSERT_OK(blues_solve(NULL, problem, NULL, &u));
    ASSERT_OK(blues_function_eval(u, 0, 1, &value, &value));
    become(plain);
    ASSERT_CLOSE(mass, 0.75 * sqrt(M_PI), 1e-13);
    ASSERT_CLOSE(value, exp(-1), 1e-10);
    blues_function_free(u);
    blues_problem_free(problem);
    blues_operator_free(n);
    blues_source_free(source);
}
END_TEST

static blues_status_t touchy(void *context, size_t n, const double *z, const double *u,
                             double *out) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        ck_assert(isfinite(u[i]));
        out[i] = u[i] + z[i];
    }
    return BLUES_OK;
}

START_TEST(an_operator_is_given_only_finite_points) {
    const blues_operator_vtable_t table = {
        .size = sizeof table, .eval = touchy, .jacobian = touchy};
    const double z[] = {10, 20, 30, 40};
    const double u[] = {1, NAN, 3, -INFINITY};
    double results[2][COUNT(z)];
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_from_vtable(&table, &n));
    ASSERT_OK(bl_operator_eval(n, COUNT(z), z, u, results[0], results[1]));
    for (size_t i = 0; i < COUNT(results); i++) {
        const double *got = results[i];
        ck_assert(got[0] == 11 && isnan(got[1]) && got[2] == 33 && isnan(got[3]));
    }
    blues_operator_free(n);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_host_gets_the_same_bits_and_keeps_its_environment, 0,
                        COUNT(hosts));
    tcase_add_loop_test(tests, callbacks_run_as_the_host_and_their_flags_stay, 0, 4 * COUNT(hosts));
    tcase_add_test(tests, a_callback_cannot_change_the_mode_or_clear_a_flag);
    tcase_add_test(tests, a_callback_that_never_returns_spoils_no_later_call);
    tcase_add_loop_test(tests, callbacks_decay_although_they_never_round_to_zero, 0, 3);
    tcase_add_test(tests, an_operator_is_given_only_finite_points);
}
