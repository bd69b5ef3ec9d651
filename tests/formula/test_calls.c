// The public calls on formulas: what they refuse, their limits, their text and their memory.
#include "support/harness.h"

#include <blues/formula.h>
#include <pthread.h>
#include <stdbool.h>

#define FISHER "k*(k*u - k - 1/k)*u' - k*u*(1 - u) - k*u''"
#define FRONT_ENDS "; u(-inf) = 1; u(inf) = 0"
#define FRONT FISHER " = exp(-abs(z)/K)/(2*K)" FRONT_ENDS
#define PULSE(n, source) n " = " source "; u(-inf) = 0; u(inf) = 0"

static char text[1 << 16];

static blues_model_t *parsed(const char *model_text) {
    blues_model_t *model = NULL;
    ASSERT_OK(blues_model_parse(model_text, NULL, NULL, &model));
    return model;
}

static blues_formula_t *formula_of(const char *model_text, int order) {
    blues_model_t *model = parsed(model_text);
    blues_formula_t *f = NULL;
    ASSERT_OK(blues_model_formula(model, order, &f));
    blues_model_free(model);
    return f;
}

static const struct {
    const char *model;
    int order;
    blues_status_t status;
    const char *words;
} refusals[] = {
    {"k = 1; K = 1; " FRONT, 0, BLUES_ERROR_ILL_POSED,
     "K - k is 0 at the model's values; for that limit, write K = k in the text"},
    {"k = 1; K = 1; " FRONT, 2, BLUES_ERROR_ILL_POSED, "K = k"},
    {"k = 0.3; K = 0.1; " FISHER " = exp(-abs(z)/(3*K))/(6*K)" FRONT_ENDS, 0, BLUES_ERROR_ILL_POSED,
     "write K = 1/3*k"},
    {"c = 2; u'' + c*u' + u + u^3 = 0; u(0) = 1; u'(0) = 0", 0, BLUES_ERROR_ILL_POSED,
     "write 2 in place of c"},
    {"a = 1; b = 1; " PULSE("-u'' + u", "delta(z - a) + delta(z - b)"), 0, BLUES_ERROR_ILL_POSED,
     "write a = b"},
    {"k = 2; K = 1.5; " FRONT, 1, BLUES_ERROR_ILL_POSED, "a mode that is excluded"},
    {"k = 1; " FISHER " = 2*delta(z)" FRONT_ENDS, 0, BLUES_ERROR_ARGUMENT, "normalise"},
    {"k = 1; " FISHER " = 0" FRONT_ENDS, 1, BLUES_ERROR_ILL_POSED, "slide"},
    {"u*u' - u'' = delta(z)" FRONT_ENDS, 1, BLUES_ERROR_ILL_POSED, "conservation law"},
    {"a = 1; -u'' + u - a = delta(z); u(-inf) = 1; u(inf) = 1", 0, BLUES_ERROR_ILL_POSED,
     "equation 1 leaves -a + 1"},
    {PULSE("u'' + u + u^3", "delta(z)"), 0, BLUES_ERROR_ILL_POSED, "neither grows nor decays"},
    {PULSE("-u'' + u + u''^2", "delta(z)"), 1, BLUES_ERROR_ILL_POSED, "one point mass by another"},
    {PULSE("-u'' + u", "delta(z)") "; u(1) = 1", 1, BLUES_ERROR_ILL_POSED, "inner point"},
    {PULSE("-u'' + u", "exp(2*z)"), 0, BLUES_ERROR_ILL_POSED, "decay no faster"},
    {PULSE("-u'' + sin(u)", "delta(z)"), 0, BLUES_ERROR_NO_CLOSED_FORM, "sin of an unknown"},
    {PULSE("-u'' + u", "exp(-z^2)"), 0, BLUES_ERROR_NO_CLOSED_FORM, "exp of"},
    {PULSE("-u'' + u", "1/(1 + z^2)"), 0, BLUES_ERROR_NO_CLOSED_FORM, "a division"},
    {PULSE("-u'' + u + abs(u)", "delta(z)"), 0, BLUES_ERROR_NO_CLOSED_FORM, "corner"},
    {"given f; " PULSE("-u'' + u", "f(z)"), 0, BLUES_ERROR_NO_CLOSED_FORM, "a given function"},
    {"u''' + 2*u'' + 3*u' + u = u^2; u(0) = 0.1; u'(0) = 0; u''(0) = 0", 0,
     BLUES_ERROR_NO_CLOSED_FORM, "a factor of degree 3"},
    {"S' = -S*I; I' = S*I - I/2; S(0) = 0.9; I(0) = 0.1", 0, BLUES_ERROR_NO_CLOSED_FORM,
     "a family of states"},
    {"u' = u*(1 - u); u(0) = 1/2; u(inf) = 0", 0, BLUES_ERROR_ILL_POSED, "not the limit"},
    {"find c; u'' + c*u' + u*(1 - u)*(u - 0.3) = 0; u(0) = 1/2" FRONT_ENDS, 0,
     BLUES_ERROR_UNSUPPORTED, "the constant c"},
    {"u'' = u; u'(0) + u(0)^4 = 1; u(inf) = 0", 0, BLUES_ERROR_UNSUPPORTED, "condition 1"},
    {"k = 1; K = 0.25; " FRONT, -1, BLUES_ERROR_ARGUMENT, "the order is -1"},
    {"k = 1; K = 0.25; " FRONT, 1001, BLUES_ERROR_LIMIT, "limit of 1000"},
    {"u'' + u' + u + u^3 = 0; u(0) = 1; u'(0) = 0", 50, BLUES_ERROR_LIMIT, "a lower order"},
    {PULSE("-u'' + u + u^1000", "delta(z)"), 1, BLUES_ERROR_LIMIT, "for a power"},
    {PULSE("-u'' + u", "1e-305*delta(z)"), 0, BLUES_ERROR_LIMIT, "digits"},
    {"a = 0.1; b = 0.1; c = 0.1; d = 0.1; " PULSE("-u'' + u", "(1 + a + b + c + d)^60*delta(z)"), 0,
     BLUES_ERROR_LIMIT, "limit"},
};

START_TEST(refuses_with_the_cause) {
    blues_model_t *model = parsed(refusals[_i].model);
    blues_formula_t *f = (blues_formula_t *)text;
    ASSERT_FAILS(blues_model_formula(model, refusals[_i].order, &f), refusals[_i].status,
                 refusals[_i].words);
    ck_assert_ptr_null(f);
    blues_model_free(model);
}
END_TEST

START_TEST(refuses_what_a_scheme_or_a_kernel_cannot_do) {
    blues_model_t *front = parsed("k = 0.6; K = 0.25; " FRONT);
    blues_model_t *decay = parsed("u' = -u; u(0) = 1");
    blues_formula_t *f = NULL;
    ASSERT_FAILS(blues_formula_by_scheme(front, BLUES_SCHEME_PLAIN, 2, &f), BLUES_ERROR_DIVERGED,
                 "unbounded");
    ASSERT_FAILS(blues_formula_by_scheme(decay, BLUES_SCHEME_TWO_SIDED, 1, &f),
                 BLUES_ERROR_UNSUPPORTED, "whole line");
    ASSERT_FAILS(blues_formula_by_scheme(front, (blues_scheme_t)7, 1, &f), BLUES_ERROR_ARGUMENT,
                 "7");
    ASSERT_FAILS(blues_formula_defect(front, "step(-z)", &f), BLUES_ERROR_ARGUMENT, "jumps at 0");
    ASSERT_FAILS(blues_formula_defect(front, "u", &f), BLUES_ERROR_ARGUMENT, "holds an unknown");
    ASSERT_FAILS(blues_formula_defect(front, "exp(-q*z)", &f), BLUES_ERROR_SYNTAX, "q");
    ASSERT_FAILS(blues_formula_defect(decay, NULL, &f), BLUES_ERROR_UNSUPPORTED, "whole line");
    ASSERT_FAILS(blues_model_formula(NULL, 0, &f), BLUES_ERROR_ARGUMENT, "'model' is NULL");
    ASSERT_FAILS(blues_model_formula(front, 0, NULL), BLUES_ERROR_ARGUMENT, "'out' is NULL");
    blues_formula_free(NULL);
    blues_model_free(front);
    blues_model_free(decay);
}
END_TEST

// At k = 1 the two rates of the tail meet, which order 0 does not feel.
START_TEST(reports_a_later_denominator_that_vanishes) {
    for (int order = 0; order <= 2; order++) {
        blues_formula_t *f = formula_of("k = 1; K = 0.25; " FRONT, order);
        ASSERT_OK(blues_formula_warning(f, sizeof text, text, NULL));
        ck_assert_str_eq(text, order == 0 ? ""
                                          : "The denominator k - 1 is 0 at the model's values; for "
                                            "that limit, write 1 in place of k.\n");
        for (int language = BLUES_LANGUAGE_LATEX; language <= BLUES_LANGUAGE_MATHEMATICA;
             language++) {
            ASSERT_OK(blues_formula_format(f, (blues_language_t)language, sizeof text, text, NULL));
            ck_assert_int_eq(strstr(text, "in place of k") != NULL, order > 0);
        }
        blues_formula_free(f);
    }
}
END_TEST

#define NAMES                                                                                        \
    "k = 1; K = 2; lambda = 3; σ_0 = 4; I = 5; int = 6; y1' = -y1; y1(0) = k*K*lambda*σ_0*I*int; " \
    "t in [0, 1]"

static const struct {
    const char *model;
    int order;
    blues_language_t language;
    const char *words;
} texts[] = {
    {NAMES, 0, BLUES_LANGUAGE_PYTHON, "def y1(t, k, K, lambda_, σ_0, I, int):"},
    {NAMES, 0, BLUES_LANGUAGE_C,
     "double y1_(double t, double k, double K, double lambda, double sigma_0,"},
    {NAMES, 0, BLUES_LANGUAGE_C, "double I, double int_) {"},
    {NAMES, 0, BLUES_LANGUAGE_FORTRAN, "function y1(t, k, K_, lambda, sigma_0, I, int)"},
    {NAMES, 0, BLUES_LANGUAGE_MATHEMATICA, "y1[t_, k_, K_, lambda_, sigma$0_, I$1_, int_] :="},
    {NAMES, 0, BLUES_LANGUAGE_LATEX,
     "y_{1}(t) = I K \\mathit{int} k \\lambda \\sigma_{0}\\, e^{-t}"},
    {PULSE("-u'' + u", "2*delta(x)"), 0, BLUES_LANGUAGE_LATEX, "u(x) = e^{-|x|}\n"},
    {"a = 1; b = 2; " PULSE("-u'' + u", "delta(z - a) + delta(z - b)"), 0, BLUES_LANGUAGE_C,
     "// Assumes b > a.\n"},
    {"k = 0.6; K = 0.25; " FRONT, 1, BLUES_LANGUAGE_LATEX, "K + 2 k > K \\sqrt{4 k^{2} + 1}"},
    {"k = 0.6; K = 0.25; " FRONT, 1, BLUES_LANGUAGE_LATEX,
     "\\frac{K^{3} k}{4 (K + k) (K^{2} k - 2 K - 4 k)}\\, e^{2 z/K}"},
    {"k = 0.6; K = 0.25; " FRONT, 2, BLUES_LANGUAGE_LATEX, "\\text{where } a_{1} = "},
    {"c = 1; u'' + c*u' + u + u^3 = 0; u(0) = 1; u'(0) = 0", 0, BLUES_LANGUAGE_C,
     "// Assumes c > 0, 2 > c.\n"},
    {"a = 0.3; c = 0.8; u' = -u*(u - a)*(u - 1); u(0) = c", 0, BLUES_LANGUAGE_LATEX,
     "\\text{if } u \\text{ settles to } 1\n"},
    {"a = 0.3; c = 0.2; u' = -u*(u - a)*(u - 1); u(0) = c", 0, BLUES_LANGUAGE_C,
     "// Assumes that u settles to 0.\n"},
    {"a = 3; u' = u*(a - u); v' = u - 2*v; u(0) = 1; v(0) = 0", 0, BLUES_LANGUAGE_PYTHON,
     "# Assumes that v settles to a/2.\n"},
    {"a = 0.1; u' + u + u^3 = a*cos(t); u(0) = 0", 0, BLUES_LANGUAGE_FORTRAN,
     "! Assumes that u settles around 0.\n"},
    {"a = 1; b = 1; c = 1; d = 1; f = 1; g = 1; h = 1; " PULSE(
         "-u'' + u", "((a^60)^3 + b + c + d + f + g + h)/(a + b + c + d + f + g + h)*delta(z)"),
     0, BLUES_LANGUAGE_MATHEMATICA, "a^180"},
    {"u' = -0.1*u; u(0) = 1e20", 0, BLUES_LANGUAGE_MATHEMATICA, "100000000000000000000*Exp[-x/10]"},
};

START_TEST(prints_in_the_users_terms) {
    blues_formula_t *f = formula_of(texts[_i].model, texts[_i].order);
    ASSERT_OK(blues_formula_format(f, texts[_i].language, sizeof text, text, NULL));
    ck_assert_msg(strstr(text, texts[_i].words) != NULL, "%.1500s", text);
    blues_formula_free(f);
}
END_TEST

START_TEST(the_buffer_works_as_in_snprintf) {
    blues_formula_t *f = formula_of("k = 1; K = 0.25; " FRONT, 0);
    size_t length = 0;
    size_t asked = 0;
    char small[8];
    ASSERT_OK(blues_formula_format(f, BLUES_LANGUAGE_C, sizeof text, text, &length));
    ASSERT_OK(blues_formula_format(f, BLUES_LANGUAGE_C, 0, NULL, &asked));
    ck_assert(length == strlen(text) && asked == length);
    ASSERT_OK(blues_formula_format(f, BLUES_LANGUAGE_C, sizeof small, small, &asked));
    ck_assert_str_eq(small, "#includ");
    ck_assert_uint_eq(asked, length);
    ASSERT_FAILS(blues_formula_format(f, (blues_language_t)0, sizeof small, small, &asked),
                 BLUES_ERROR_ARGUMENT, "language");
    ck_assert(small[0] == '\0' && asked == 0);
    ASSERT_FAILS(blues_formula_sympy(f, 4, NULL, NULL), BLUES_ERROR_ARGUMENT, "'buffer' is NULL");
    ASSERT_FAILS(blues_formula_warning(NULL, 0, NULL, NULL), BLUES_ERROR_ARGUMENT, "NULL");
    blues_formula_free(f);
}
END_TEST

static blues_status_t derive_order_2(void *model) {
    blues_formula_t *f = NULL;
    const blues_status_t status = blues_model_formula(model, 2, &f);
    blues_formula_free(f);
    return status;
}

static blues_status_t derive_defect(void *model) {
    blues_formula_t *f = NULL;
    const blues_status_t status = blues_formula_defect(model, "exp(-max(z, 0)/k)", &f);
    blues_formula_free(f);
    return status;
}

START_TEST(any_allocation_may_fail) {
    blues_model_t *model = parsed("k = 0.6; K = 0.25; " FRONT);
    fail_each_allocation(derive_order_2, model);
    fail_each_allocation(derive_defect, model);
    blues_model_free(model);
}
END_TEST

typedef struct {
    const blues_model_t *model;
    char text[1 << 14];
} job;

static void *derive_and_print(void *context) {
    job *own = context;
    blues_formula_t *f = NULL;
    const bool failed =
        blues_model_formula(own->model, 2, &f) ||
        blues_formula_format(f, BLUES_LANGUAGE_C, sizeof own->text, own->text, NULL);
    blues_formula_free(f);
    return failed ? NULL : own;
}

START_TEST(threads_share_a_model) {
    blues_model_t *model = parsed("k = 0.6; K = 0.25; " FRONT);
    static job jobs[3];
    pthread_t threads[COUNT(jobs)];
    for (size_t i = 0; i < COUNT(jobs); i++) {
        jobs[i].model = model;
        ck_assert_int_eq(pthread_create(&threads[i], NULL, derive_and_print, &jobs[i]), 0);
    }
    for (size_t i = 0; i < COUNT(jobs); i++) {
        void *done = NULL;
        ck_assert(pthread_join(threads[i], &done) == 0 && done != NULL);
        ck_assert_str_eq(jobs[i].text, jobs[0].text);
    }
    blues_model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, refuses_with_the_cause, 0, COUNT(refusals));
    tcase_add_test(tests, refuses_what_a_scheme_or_a_kernel_cannot_do);
    tcase_add_test(tests, reports_a_later_denominator_that_vanishes);
    tcase_add_loop_test(tests, prints_in_the_users_terms, 0, COUNT(texts));
    tcase_add_test(tests, the_buffer_works_as_in_snprintf);
    tcase_add_test(tests, any_allocation_may_fail);
    tcase_add_test(tests, threads_share_a_model);
}
