// Domains, their conditions, and what is refused.
#include "problem/problem.h"
#include "support/harness.h"

static blues_operator_t *parsed(const char *text) {
    blues_operator_t *n = NULL;
    ASSERT_OK(blues_operator_parse(text, NULL, NULL, &n));
    return n;
}

typedef struct {
    const char *equation;
    double a;
    double b;
    size_t count;
    double z[4];
    double weights[16];
    double values[4];
    blues_status_t status;
    const char *words;
} posing;

static const char SECOND[] = "-u'' + u";
static const char FOURTH[] = "u'''' + u";
static const double INF = INFINITY;

START_TEST(conditions_are_checked) {
    const blues_status_t ill = BLUES_ERROR_ILL_POSED;
    const blues_status_t bad = BLUES_ERROR_ARGUMENT;
    const posing cases[] = {
        {SECOND, 0, 1, 2, {1, 0}, {1, 2, 0, 1}, {0}, BLUES_OK, ""},
        {SECOND, 0, 1, 2, {0, 0}, {1, 0, 1, 1e-20}, {0}, BLUES_OK, ""},
        {SECOND, -INF, INF, 2, {INF, -INF}, {1, 0, 2, 0}, {0}, BLUES_OK, ""},
        {"u' + u", 0, INF, 1, {INF}, {1}, {0}, BLUES_OK, ""},
        {SECOND, 0, 1, 1, {0}, {1, 0}, {0}, ill, "too few"},
        {SECOND, 0, 1, 3, {0, 0, 1}, {1, 0, 0, 1, 1, 0}, {0}, ill, "too many"},
        {SECOND, 0, 1, 2, {0, 0}, {0.1, 0.3, 1, 3}, {0}, ill, "dependent"},
        {FOURTH,
         0,
         1,
         4,
         {0, 0, 0, 1},
         {1, 1, 0, 0, 0, 1, 1, 0, 1, 0, -1, 0, 1},
         {0},
         ill,
         "depen"},
        {SECOND, 0, 1, 2, {0, 1}, {1, 0, 0, 0}, {0}, ill, "every weight of condition 1"},
        {SECOND, 0, 1, 2, {0, 0.5}, {1, 0, 1, 0}, {0}, bad, "condition 1 is at z = 0.5"},
        {SECOND, 0, 1, 2, {NAN, 1}, {1, 0, 1, 0}, {0}, bad, "condition 0 is at z = nan"},
        {SECOND, 0, 1, 2, {0, 1}, {1, 0, 1, INF}, {0}, bad, "weight 1 of condition 1"},
        {SECOND, 0, 1, 2, {0, 1}, {1, 0, 1, 0}, {0, NAN}, bad, "value of condition 1"},
        {SECOND, 1, 1, 2, {1, 1}, {1, 0, 0, 1}, {0}, bad, "a < b"},
        {SECOND, NAN, 1, 2, {1, 1}, {1, 0, 0, 1}, {0}, bad, "a < b"},
        {SECOND, -1e308, 1e308, 2, {0}, {0}, {0}, bad, "overflows"},
        {SECOND, 0, INF, 1, {0}, {1, 0}, {0}, ill, "no condition at z = inf"},
        {SECOND, 0, INF, 2, {0, INF}, {1, 0, 1, 1}, {0}, bad, "on u alone"},
        {SECOND, 0, INF, 2, {INF, INF}, {1, 0, 0, 1}, {0}, ill, "at most 1"},
        {SECOND, 0, INF, 2, {0, INF}, {1, 0, 1, 0}, {0, 2}, bad, "steady state"},
        {"u^2", 0, 1, 0, {0}, {0}, {0}, ill, "no derivative"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        const posing *c = &cases[i];
        blues_operator_t *n = parsed(c->equation);
        blues_problem_t *problem = NULL;
        ASSERT_FAILS(
            blues_problem_on_domain(n, c->a, c->b, c->count, c->z, c->weights, c->values, &problem),
            c->status, c->words);
        ck_assert((problem != NULL) == (c->status == BLUES_OK));
        blues_problem_free(problem);
        blues_operator_free(n);
    }
}
END_TEST

START_TEST(a_half_line_keeps_its_conditions_and_has_no_kernel) {
    blues_operator_t *n = parsed("-u'' + 4*(u - 3)");
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_on_domain(n, 1, INF, 2, (double[]){INF, 1}, (double[]){2, 0, 5, 7},
                                      (double[]){6, 9}, &problem));
    blues_operator_free(n);
    const bl_boundary *left = &problem->ends[BL_LEFT];
    ck_assert_int_eq(left->count, 1);
    ASSERT_CLOSE(left->weights[0][0], 5, 0);
    ASSERT_CLOSE(left->weights[0][1], 7, 0);
    ASSERT_CLOSE(left->values[0], 9, 0);
    ASSERT_CLOSE(problem->ends[BL_RIGHT].state, 3, 0);
    ASSERT_CLOSE(problem->ends[BL_RIGHT].linearised.factored.rates[0].re.hi, -2, 1e-15);
    blues_kernel_t *kernel = NULL;
    ASSERT_FAILS(blues_problem_kernel(problem, &kernel), BLUES_ERROR_UNSUPPORTED, "whole line");
    blues_problem_free(problem);
}
END_TEST

START_TEST(lines_and_intervals_refuse_bad_input) {
    blues_operator_t *n = parsed(SECOND);
    blues_operator_t *beam = parsed(FOURTH);
    blues_problem_t *p = NULL;
    ASSERT_FAILS(blues_problem_on_line(NULL, 0, 0, &p), BLUES_ERROR_ARGUMENT, "'n' is NULL");
    ASSERT_FAILS(blues_problem_on_line(n, NAN, 0, &p), BLUES_ERROR_ARGUMENT, "left end state");
    ASSERT_FAILS(blues_problem_on_line(n, 0, 1, &p), BLUES_ERROR_ARGUMENT, "right end state");
    ASSERT_FAILS(blues_problem_on_interval(n, 0, INF, 0, 0, &p), BLUES_ERROR_ARGUMENT, "half-line");
    ASSERT_FAILS(blues_problem_on_interval(n, 2, 1, 0, 0, &p), BLUES_ERROR_ARGUMENT, "[2, 1]");
    ASSERT_FAILS(blues_problem_on_interval(n, 0, 1, 0, INF, &p), BLUES_ERROR_ARGUMENT, "right end");
    ASSERT_FAILS(blues_problem_on_interval(beam, 0, 1, 0, 0, &p), BLUES_ERROR_ILL_POSED, "order 4");
    ASSERT_FAILS(blues_problem_on_domain(n, 0, 1, 2, NULL, NULL, NULL, &p), BLUES_ERROR_ARGUMENT,
                 "'z' is NULL");
    blues_operator_free(n);
    blues_operator_free(beam);
    blues_problem_free(NULL);
}
END_TEST

START_TEST(the_paper_s_equations_refuse_a_bad_k) {
    const double values[] = {0, -1, NAN, INF, 1e200, 1e-200};
    for (size_t i = 0; i < COUNT(values); i++) {
        blues_problem_t *problem = NULL;
        ASSERT_FAILS(blues_problem_fisher(values[i], &problem), BLUES_ERROR_ARGUMENT, "k is ");
        ASSERT_FAILS(blues_problem_gradient_squared(values[i], &problem), BLUES_ERROR_ARGUMENT,
                     "give a");
    }
    ASSERT_FAILS(blues_problem_fisher(1, NULL), BLUES_ERROR_ARGUMENT, "'out' is NULL");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, conditions_are_checked);
    tcase_add_test(tests, a_half_line_keeps_its_conditions_and_has_no_kernel);
    tcase_add_test(tests, lines_and_intervals_refuse_bad_input);
    tcase_add_test(tests, the_paper_s_equations_refuse_a_bad_k);
}
