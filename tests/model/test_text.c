// What the text of a model means, and what is refused.
#include "helpers.h"

#include "model/model.h"

#include <stdio.h>
#include <stdlib.h>

// Each is u'' + 4 u = 0 with u(0) = 0 and u(1) = 1, whose slope at 0 is 2 / sin(2).
static const struct {
    const char *text;
    const char *slope;
} SPELLINGS[] = {
    {"u'' + 4*u = 0; u(0) = 0; u(1) = 1", "u'(0)"},
    {"u(1) = 1;; u(0) = 0\n\n  # u(2) = 5; k\n-4*u = u'' # the equation\n", "u'(0)"},
    {"\xEF\xBB\xBFθ″ = −4·θ\r\nθ(0) = 0\r\nθ(1) = 1\r\n", "θ′(0)"},
    {"u'' +\n 4*(\n u\n ) =\n 0\ru(0) = 0\ru(1) = 1", "u_x(0)"},
    {"u_xx = -4*u; u(0) = 0; u(1) = 1", "u_x(0)"},
    {"u_xx = -4*u; u(0) = 0; u'(1) = 2/tan(2)", "u_x(0)"},
    {"phi_tt + 4*phi = 0; phi(0) = 0; phi(1) = 1", "phi_t(0)"},
    {"y ∈ [0, 1]; v_{yy} + 4*v = 0; v(0) = 0; v(1) = 1", "v'(0)"},
    {"u''(x) + 4*u(x) = 0; u(0) = 0; u(1) = 1", "u'(0)"},
    {"(u')' + 4*u = 0; u(0) = 0; u(1) = 1", "u'(0)"},
    {"(k*u)'' + 4*k*u = 0; k = 3; u(0) = 0; u(1) = 1", "u'(0)"},
    {"(2*theta)'' + 8*theta = 0; theta(0) = 0; theta(1) = 1", "theta'(0)"},
    {"u'' + w2*u = 0; w2 = w^2; w = k + 1/k; k = 1; u(0) = 0; u(L) = 1; L = 1", "u'(L - 1)"},
    {"flux' + 4*u = 0; flux = (u)'; u(0) = 0; u(1) = 1", "flux(0)"},
    {"p = 2*u; p'' + 4*p = 0; u(0) = 0; p(1) = 2; v = u'", "v(0)"},
    {"A(x) = x^2; u'' + 2*A''*u = 0; u(0) = A(0); u(1) = A(1)", "u'(0)"},
    {"x'' + r*x = 0; r = 4; x(0) = 0; x(1) = 1", "x'(0)"},
    {"u'' + delta*sin*u = 0; delta = 2; sin = 2; u(0) = 0; u(0.1*3/0.3) = 1; x in [0, 1]", "u'(0)"},
    {"u'' + T_r*u = 0; T_r = 4; find = 1; u(0) = 0; u(find) = 1", "u'(0)"},
    {"u'' + u_r*u = 0; u_r = 4; u(0) = 0; u(1) = 1", "u'(0)"},
    {"u'' + max(1, 4, -x)*u = min(0, x); t = 0; u(t) = 0; u(1) = 1", "u'(0)"},
    {"f(u) = k*u; k = 4; u'' + f(u) = 0; u(0) = f(0); f(u(1)) = 4", "u'(0)"},
    {"V(s) = 2*s^2; F(u) = -V'(u); u'' = F(u); u(0) = 0; u(1) = 1", "u'(0)"},
    {"t in [0, 1]; f(x) = 4*x; u'' + f(u) = 0; u(0) = 0; u(1) = 1", "u'(0)"},
    {"f(theta) = 4*theta; theta'' + f(theta) = 0; theta(0) = 0; theta(L) = L; L = 1", "theta'(0)"},
    {"v = u'; v' = -4*u; u(0) = 0; u(1) = 1", "v(0)"},
};

START_TEST(spellings_mean_the_same) {
    blues_solution_t *solution = solved(model_of(SPELLINGS[_i].text));
    ASSERT_CLOSE(value_of(solution, SPELLINGS[_i].slope), 2 / sin(2), 1e-8);
    blues_solution_free(solution);
}
END_TEST

#define SYNTAX BLUES_ERROR_SYNTAX
#define ILL_POSED BLUES_ERROR_ILL_POSED

static const struct {
    const char *text;
    blues_status_t status;
    const char *words;
} REFUSALS[] = {
    {"", SYNTAX, "line 1, column 1: the model has no differential equation"},
    {"u(0) = 0\r\n\r\n  u'' = k*u", SYNTAX, "line 3, column 9: the name 'k' is unknown; give it"},
    {"u' = 1\nu(0) = \xFF", SYNTAX, "line 2, column 8: byte 0xFF"},
    {"u'' + u\n- u^3 = 0", SYNTAX, "line 1, column 1: this statement has no '='"},
    {"u'' = u\nu(0) = u(1) = 0", SYNTAX, "line 2, column 13: this is the statement's second '='"},
    {"u'' == u", SYNTAX, "column 6: '==' is not needed"},
    {"u'' = (u\nu(0) = 1", SYNTAX, "line 1, column 7: this '(' is never closed"},
    {"u'' = u)", SYNTAX, "column 8: this ')' closes nothing"},
    {"u'' = ; u(0) = 1", SYNTAX, "column 5: nothing stands after this"},
    {"= u''", SYNTAX, "column 1: nothing stands before this"},
    {"u'' = u +; u(0) = 1", SYNTAX, "column 10: the expression ends too soon"},
    {"u' = 1\nu(0) = 1,5", SYNTAX, "line 2, column 9: ',' (U+002C) cannot be read here"},
    {"u' = 1; u(0) = 1\nk = 2u", SYNTAX, "line 2, column 6: an operator is missing; write 2*u "},
    {"k = 2; u' = k(1 - u)", SYNTAX, "write k*(1 - u) for a product"},
    {"S' = S(1 - S)", SYNTAX, "column 6: S(...) takes x itself or a fixed point; write S*(...)"},
    {"k = 2; u' = u(1 - k) - u", SYNTAX, "column 13: u(...) is a value at one point"},
    {"u' = u(t - 1)", SYNTAX, "u(...) takes t itself"},
    {"u'' = u; u(0) + u' = 1", SYNTAX, "give every function its point"},
    {"u' = x*t", SYNTAX, "the name 't' is unknown, as the variable is x"},
    {"u_x = u_{tt}", SYNTAX, "derivative by t, but the variable is x"},
    {"u' = e^x", SYNTAX, "write exp(...)"},
    {"y^(4) = y", SYNTAX, "a derivative with primes, as in y''''"},
    {"0 < x < 1", SYNTAX, "write a domain as x in [0, 1]"},
    {"du/dx = u", SYNTAX, "write derivatives with primes"},
    {"u' = f(x)", SYNTAX, "needs given f"},
    {"u' = theta", SYNTAX, "the name 'theta' is unknown"},
    {"u' = max(u)", SYNTAX, "max needs two arguments or more"},
    {"u' = a; a = b + 1; b = 2*a", SYNTAX, "column 26: 'a' is defined in terms of itself"},
    {"k = 1; u' = k; k = 2", SYNTAX, "column 16: 'k' is already defined"},
    {"u' = 1; u = 0", SYNTAX, "'u' carries a prime, so it cannot be set to a number"},
    {"u' = 1; 2*x = 1", SYNTAX, "column 9: this statement holds no unknown"},
    {"find c = 1", SYNTAX, "find c; guess c = 1"},
    {"find c d", SYNTAX, "a comma is missing"},
    {"find c,", SYNTAX, "find takes names"},
    {"find c; given c", SYNTAX, "'c' is already an unknown constant"},
    {"find c; u' = c'", SYNTAX, "unclear what this differentiates"},
    {"x in [0, 1]; t in [0, 1]", SYNTAX, "a second domain"},
    {"x in 0, 1; u' = 1", SYNTAX, "two ends in brackets; write x in [0, 1]"},
    {"x in [0, u(1)]; u' = 1", SYNTAX, "a free boundary is a constant"},
    {"closure pin", SYNTAX, "closure upstream or closure tail"},
    {"u' = 1; guess u' = 1", SYNTAX, "a guess sets one whole unknown"},
    {"u' = k; k = 1; guess k = 2", SYNTAX, "'k' is a parameter; guess only"},
    {"u' = 1; guess u = 1; guess u = 2", SYNTAX, "already has a guess"},
    {"find c; u' = c; guess c = x", SYNTAX, "in numbers and parameters alone"},
    {"(step(x)*u')' = 0", SYNTAX, "differentiates a jump"},
    {"u' = u; u(inf) = inf", SYNTAX, "column 9: inf is not a number to compute with"},
    {"u''''''''''' = 0", BLUES_ERROR_LIMIT, "above the limit of order 10"},
    {"k = 0\nu' = u/k; u(0) = 1", BLUES_ERROR_NOT_FINITE, "line 2, column 1: this statement div"},
    {"x in [1, 0]; u' = 1; u(0) = 0", BLUES_ERROR_ARGUMENT, "the domain is [1, 0]"},
    {"x in [0, 1]; u' = 1; u(2) = 0", BLUES_ERROR_ARGUMENT, "column 22: the point 2 lies outside"},
    {"find a; x in [3, 4]; u' = 1; u(3) = -1; u(a) = 0", BLUES_ERROR_ARGUMENT, "a closer guess"},
    {"f(u) = u^2; u' = f; u(0) = 1", SYNTAX, "column 18: 'f' is defined with an argument"},
    {"f(u) = x*u; u' = f(u); u(0) = 1", SYNTAX, "column 8: a function of u alone cannot hold 'x'"},
    {"given g; f(u) = g*u; u' = f(u); u(0) = 1", SYNTAX, "alone cannot hold 'g'"},
    {"f(u) = (u^2)'; u' = f(u); u(0) = 1", SYNTAX, "the function 'f' is unknown"},
    {"y''(eta) = 1; y(0) = 0; y(1) = 0", SYNTAX, "as in eta in [0, 1]"},
    {"u' = 1", ILL_POSED, "no domain and no condition"},
    {"u' = v'; u(0) = 1", ILL_POSED, "1 equation for 2 unknown functions (u, v); add"},
    {"u'' = u; u' = 1; u(0) = 1", ILL_POSED, "2 equations for 1 unknown function (u); remove"},
    {"u' + v' = 1; u + v^3 = 1; u(0) = 1", ILL_POSED, "column 14: this equation holds no highest"},
    {"k = 0; k*u' = u; u(0) = 1", ILL_POSED, "no equation holds a derivative of 'u'"},
    {"find c; u' = 1; u(0) = 0; u(1) = 1", ILL_POSED, "the constant 'c' is in no equation"},
    {"find c; f''' = c*g; g' = f; f(0) = 0; g(1) = 1", ILL_POSED,
     "has 2 and needs 5 (4 for the order of f, g, and 1 for the unknown constant); add 3 more"},
};

START_TEST(bad_text_gets_its_place_and_a_fix) {
    blues_model_t *model = NULL;
    ASSERT_FAILS(blues_model_parse(REFUSALS[_i].text, NULL, NULL, &model), REFUSALS[_i].status,
                 REFUSALS[_i].words);
    ck_assert_ptr_null(model);
}
END_TEST

static const struct {
    const char *start;
    // Repeated, with its %d counting.
    const char *part;
    int count;
    const char *words;
} EXCESSES[] = {
    {"", "u%d' = 1\n", 65, "65 unknown functions and integrals, above the limit of 64"},
    {"x in [0, 1]\n", "u%d'''''''''' = 1\n", 26, "add up to 260, above the limit of 256"},
    {"u' = 1\n", "u(%d) = 1\n", 513, "limit of 512 conditions"},
    {"", "k%d = 1\n", 2049, "limit of 2048 names"},
    {"u' = ", "(%d + ", 257, "limit of 256 levels"},
    {"u", "%d", 40, "limit of 56 bytes"},
    {"", "# %d\n", 12000, "limit of 65536 bytes"},
};

START_TEST(limits_are_stated) {
    enum { SIZE = 100000 };
    char *text = malloc(SIZE);
    int length = snprintf(text, SIZE, "%s", EXCESSES[_i].start);
    for (int i = 0; i < EXCESSES[_i].count; i++) {
        length += snprintf(text + length, (size_t)(SIZE - length), EXCESSES[_i].part, i);
    }
    blues_model_t *model = NULL;
    ASSERT_FAILS(blues_model_parse(text, NULL, NULL, &model), BLUES_ERROR_LIMIT,
                 EXCESSES[_i].words);
    free(text);
}
END_TEST

static const struct {
    const char *text;
    double ends[2];
} DOMAINS[] = {
    {"u'' = u; u(3) = 0; u(-2*pi) = 1", {-6.283185307179586, 3}},
    {"u'' = u; u(1) = 0; u'(1) = 1", {1, INFINITY}},
    {"u'' = u; u(-∞) = 0; u(0) = 1", {-INFINITY, 0}},
    {"u'' = u; u(0) = 1; t in (-inf, +inf)", {-INFINITY, INFINITY}},
    {"u' = u; u(0) = 1; r in [min(-1, 0), L); L = 2*K; K = 1", {-1, 2}},
};

START_TEST(the_domain_is_stated_or_spans_the_conditions) {
    blues_model_t *model = model_of(DOMAINS[_i].text);
    double ends[2];
    ASSERT_OK(blues_model_domain(model, &ends[0], &ends[1]));
    ck_assert_mem_eq(ends, DOMAINS[_i].ends, sizeof ends);
    blues_model_free(model);
}
END_TEST

START_TEST(typed_numbers_stay_exact) {
    static const bl_decimal expected[] = {{"01", -1}, {"3", 0}, {"1250", -5}, {"5", 6}};
    blues_model_t *model = model_of("u' = 0.1/3*u + pi*12.50e-3; u(.5D+7) = u(inf)");
    const bl_syntax *syntax = model->instance.syntax;
    size_t count = 0;
    for (size_t i = 0; i < syntax->graph.count; i++) {
        bl_decimal decimal;
        if (syntax->graph.nodes[i].op == BL_OP_NUMBER) {
            ck_assert_uint_lt(count, COUNT(expected));
            ASSERT_OK(bl_syntax_decimal(syntax, &syntax->graph.nodes[i], &decimal));
            ck_assert_str_eq(decimal.digits, expected[count].digits);
            ck_assert_int_eq(decimal.exponent, expected[count++].exponent);
        }
    }
    ck_assert_uint_eq(count, COUNT(expected));
    blues_model_free(model);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, spellings_mean_the_same, 0, COUNT(SPELLINGS));
    tcase_add_loop_test(tests, bad_text_gets_its_place_and_a_fix, 0, COUNT(REFUSALS));
    tcase_add_loop_test(tests, limits_are_stated, 0, COUNT(EXCESSES));
    tcase_add_loop_test(tests, the_domain_is_stated_or_spans_the_conditions, 0, COUNT(DOMAINS));
    tcase_add_test(tests, typed_numbers_stay_exact);
}
