// Formulas that can go into a paper, and a model's own names in every language.
#include "model/helpers.h"

#define ENDS "; u(-inf) = 0; u(inf) = 0"
#define CUBIC "-u'' + u + u^3 = exp(-abs(z)/K)/(2*K)" ENDS
#define FISHER "(u - 2)*u' - u*(1 - u) - u'' = 2*step(1/4 - abs(z)); u(-inf) = 1; u(inf) = 0"

enum { TEXT_SIZE = 4096 };

static blues_function_t *function_at_order(const char *model, const char *name, int order) {
    blues_solution_t *solution = iterated(NULL, model_of(model), order);
    blues_function_t *f = function_in(solution, name);
    blues_solution_free(solution);
    return f;
}

static const char *printed(const char *model, const char *name, int order,
                           blues_language_t language, int digits) {
    static char text[TEXT_SIZE];
    blues_function_t *f = function_at_order(model, name, order);
    ASSERT_OK(blues_function_format(f, language, NULL, digits, sizeof text, text, NULL));
    blues_function_free(f);
    return text;
}

static const char *latex(const char *model, int order, int digits) {
    return printed(model, "u", order, BLUES_LANGUAGE_LATEX, digits);
}

static void assert_holds(const char *text, const char *part) {
    ck_assert_msg(strstr(text, part) != NULL, "'%s' is not in\n%s", part, text);
}

static void assert_lacks(const char *text, const char *part) {
    ck_assert_msg(strstr(text, part) == NULL, "'%s' is in\n%s", part, text);
}

// Order 0 is (50 exp(-|z|) - 45 exp(-|z|/0.9)) / 19. A term c exp(-r |z|) of its cube gives
// c / (r^2 - 1) in order 1.
START_TEST(nearby_rates_are_exponentials) {
    const char *text = latex(CUBIC "; K = 0.9", 1, 4);
    assert_holds(text, "2.278\\,e^{-3|z|}");
    assert_holds(text, "- 5.669\\,e^{-3.111|z|}");
    assert_holds(text, "+ 4.72\\,e^{-3.222|z|}");
    assert_holds(text, "- 1.314\\,e^{-3.333|z|}");
    assert_lacks(text, "cases");
    assert_holds(latex(CUBIC "; K = 0.9", 1, 10), "2.278028867\\,e^{-3|z|}");
}
END_TEST

// For 0 <= z < 1/4 order 0 is 2.5 - 2z + c exp(-z), and L = -(d/dz + 1)^2 takes this polynomial to
// the part of the forcing that has no exponential, -0.75 - 6z + 4z^2 or its opposite.
START_TEST(a_thin_piece_has_exponentials_too) {
    const char *text = latex(FISHER, 1, 4);
    assert_holds(text, "35.25 - 22\\,z + 4\\,z^{2}");
    assert_lacks(text, "z^{4}");
}
END_TEST

START_TEST(a_series_has_only_the_terms_that_the_digits_need) {
    // Close to the resonant (1 + |z|) exp(-|z|) / 4.
    ck_assert_str_eq(latex(CUBIC "; K = 1.000001", 0, 4),
                     "u(z) = \\bigl(0.25 + 0.25\\,|z|\\bigr)\\,e^{-|z|}\n");
    assert_holds(latex(CUBIC "; K = 1.000001", 0, 9), "|z|^{2}");
    assert_lacks(latex(CUBIC "; K = 1.000001", 0, 9), "|z|^{3}");
}
END_TEST

START_TEST(terms_that_cancel_get_more_digits) {
    // The amplitudes are 1 / (2 (1 - K^2)) and K times that.
    assert_holds(latex(CUBIC "; K = 0.99", 0, 4), "25.126\\,e^{-|z|} - 24.874\\,e^{-1.0101|z|}");
}
END_TEST

START_TEST(an_even_function_is_written_once) {
    ck_assert_str_eq(latex("-u'' + u = 2*delta(x - 2)" ENDS, 0, 3), "u(x) = e^{-|x - 2|}\n");
    // Inside the step it is 1 - cosh(x) / e.
    const char *text = latex("-u'' + u = step(1 - abs(x))" ENDS, 0, 3);
    assert_holds(text, "1 - 0.184\\,e^{-|x|} - 0.184\\,e^{|x|}, & |x| < 1");
    assert_holds(text, "0.432\\,e^{-(|x| - 1)}, & |x| \\ge 1");
    assert_lacks(latex("-u'' + 1e-9*u' + u = delta(x)" ENDS, 0, 3), "|");
}
END_TEST

START_TEST(every_language_has_the_names_of_the_model) {
    static const char angle[] = "θ₁' + θ₁ = 0; θ₁(1) = 2; tau in [1, inf]";
    assert_holds(printed(angle, "θ₁", 0, BLUES_LANGUAGE_LATEX, 3),
                 "\\theta_{1}(\\tau) = \\begin{cases}\n  2\\,e^{-(\\tau - 1)}, & \\tau \\ge 1");
    assert_holds(printed(angle, "θ₁", 0, BLUES_LANGUAGE_C, 0),
                 "double theta1(double tau) {\n    double x;\n    if (tau < 1.0)");
    assert_holds(printed(angle, "θ₁", 0, BLUES_LANGUAGE_FORTRAN, 0), "function theta1(tau)");
    assert_holds(printed(angle, "θ₁", 0, BLUES_LANGUAGE_PYTHON, 0), "x = tau[inside] - 1.0");
    assert_holds(printed(angle, "θ₁", 0, BLUES_LANGUAGE_MATHEMATICA, 0), "theta1[tau_] := ");

    static const char clashing[] = "t' + t = 0; t(1) = 2; x in [1, inf]";
    assert_holds(printed(clashing, "t", 0, BLUES_LANGUAGE_C, 0), "s = x - 1.0;");
    static const char cooling[] = "T' + T = 0; T(0) = 2; heat_in = 3*T; t in [0, inf]";
    assert_holds(printed(cooling, "T", 0, BLUES_LANGUAGE_C, 0), "double T(double t)");
    assert_holds(printed(cooling, "T", 0, BLUES_LANGUAGE_FORTRAN, 0), "function T(z)");
    assert_holds(printed(cooling, "heat_in", 0, BLUES_LANGUAGE_LATEX, 3),
                 "\\mathit{heat}_{\\mathit{in}}(t) = \\begin{cases}\n  6\\,e^{-t}");
}
END_TEST

static blues_status_t print(void *solution) {
    blues_function_t *f = NULL;
    blues_status_t status = blues_solution_function(solution, "u", &f);
    if (status == BLUES_OK) {
        status = blues_function_format(f, BLUES_LANGUAGE_LATEX, NULL, 4, 0, NULL, NULL);
    }
    blues_function_free(f);
    return status;
}

START_TEST(any_allocation_may_fail) {
    blues_solution_t *solution = iterated(NULL, model_of(CUBIC "; K = 0.9"), 1);
    fail_each_allocation(print, solution);
    blues_solution_free(solution);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, nearby_rates_are_exponentials);
    tcase_add_test(tests, a_thin_piece_has_exponentials_too);
    tcase_add_test(tests, a_series_has_only_the_terms_that_the_digits_need);
    tcase_add_test(tests, terms_that_cancel_get_more_digits);
    tcase_add_test(tests, an_even_function_is_written_once);
    tcase_add_test(tests, every_language_has_the_names_of_the_model);
    tcase_add_test(tests, any_allocation_may_fail);
}
