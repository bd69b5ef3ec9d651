#include "helpers.h"

#include <stdio.h>
#include <stdlib.h>

// The point at which texts are read: z, then u = 2 and its derivatives.
static const double Z = 0.5;
static const double U[] = {2, 3, 5, 7, 11};

static const struct {
    const char *text;
    double value;
} READINGS[] = {
    {"-u'' + u + u^3", 5},
    {"-U'' + U + U**3\n", 5},
    {"−u″ + u + u³\r\n", 5},
    {"\xEF\xBB\xBF–u’’\u00A0+\u2009u +\u202Fu·u×u", 5},
    {"-u\" + u + u⋅u∗u", 5},
    {"−𝑢′′ + 𝑢 + 𝑢³", 5},
    {"u_z + u_zz + u_{zzz} + u_zzzz + z", 26.5},
    {"u_xx*x", 2.5},
    {"u‴ + u⁗ + u”", 23},
    {"u'^2", 9},
    {"u′²", 9},
    {"(u^2)'", 12},
    {"(u^2)_zz", 38},
    {"(z*u')'", 5.5},
    {"-u^2", -4},
    {"-2^2", -4},
    {"2^3^2", 512},
    {"2^3²", 512},
    {"4^-z*3", 1.5},
    {"u^-2 + u⁻¹", 0.75},
    {"u^{4} + u**(2) + u'^(2)", 29},
    {"(-u)^3 + (-u)^2.0", -4},
    {"(1-u)^101", -1},
    {"8/u/2", 2},
    {"8-u-2", 4},
    {"1/2*u", 1},
    {"u - -u + +u", 6},
    {"1d-3 + 1E+2 + .5 + 2. + 1e−1", 102.601},
    {"2·10³ + 1.5×10⁻¹ + 6÷u", 2003.15},
    {"[u + {1 - z}*2]*2", 6},
    {"|z - |1 - u|| * |u|", 1},
    {"cos(π) + cos(pi) + Cos[Pi]", -3},
    {"ln(u) - log(u) + log10(100*z*u) + log2(u)", 3},
    {"√(8*u)", 4},
    {"step(z) + Heaviside(-z) + theta(u) + θ(z - z) + sign(-u) + sgn(0)", 2},
    {"sech(z)*cosh(z) + cot(z)*tan(z) + erf(z) + erfc(z)", 3},
    {"k*u", 3},
    {"min(u, z) + Max[u, -1, u'] + min(1e-20*u, 1)*1e20 + max(1, k)", 7},
    {"(max(u, z)*min(u, z))'", 3.5},
};

START_TEST(text_is_read_as_a_physicist_means_it) {
    blues_operator_t *op = parsed(READINGS[_i].text);
    ASSERT_CLOSE(value_at(op, Z, U), READINGS[_i].value, 1e-15);
    blues_operator_free(op);
}
END_TEST

static const struct {
    const char *text;
    const char *words;
} REFUSALS[] = {
    {"2u", "column 2: an operator is missing; write 2*u"},
    {"1/2u", "brackets round a whole divisor"},
    {"u u'", "column 3: an operator is missing; write u*u' for"},
    {"u'' + u' u_zz^-2 + 1", "write u'*u_zz^-2 for"},
    {"1 + u^2 sin(1 + z)*3", "write u^2*sin(1 + z) for"},
    {"exp((1-u)(1+u))", "write (1-u)*(1+u) for"},
    {"(1 + u + u^2 + u^3 + u^4) u", "column 27: an operator is missing; put '*' here"},
    {"theta''+sin(theta)", "column 1: 'theta' has a derivative, but the unknown is always"},
    {"sin(θ) + θ″", "write u for θ throughout"},
    {"phi''", "write u for phi throughout"},
    {"2*y - y_xx", "write u for y throughout"},
    {"psi_{zz}", "write u for psi throughout"},
    {"x'' + x", "write u for x throughout"},
    {"u'' + k'*u", "the name 'k' is unknown; list it"},
    {"u'' + sin(theta)", "or list a parameter in `names`"},
    {"1.0_dp*u", "column 4: a number takes no kind suffix"},
    {"1.e-3_8*u", "no kind suffix"},
    {"1_000*u", "1000 for 1_000"},
    {"1'000*u", "1000 for 1_000"},
    {"1,000*u", "thousands with no comma"},
    {"1.0f*u", "'f' is neither part of the number nor a known name"},
    {"1x10^3*u", "column 2: this is not how a power of ten is written; write 2e3"},
    {"1.5 X 10⁻³*u", "write 2e3"},
    {"1.5*^3*u", "write 2e3"},
    {"2(u+1)", "column 2: an operator is missing"},
    {"(u)(u)", "column 4: an operator is missing"},
    {"1 000*u", "column 3: an operator is missing"},
    {"−u″ + 2u", "column 8:"},
    {"min(u)", "min needs two arguments or more"},
    {"max(u,)", "')' has nothing to act on"},
    {"max((u,1))", "functions take one argument, but for min and max"},
    {"1 000", "write a number without spaces"},
    {"u××2", "column 3: '×' has nothing to act on"},
    {"sin⁻¹(u)", "an inverse by name"},
    {"½*u", "write a fraction as (1/2)"},
    {"𝜕u", "write derivatives as"},
    {"1,5*u", "column 2: ',' (U+002C) cannot be read here; write decimals with a point"},
    {"2·5*u", "column 2: a dot between digits is ambiguous"},
    {"1.2.3", "column 4: this number cannot have a point"},
    {"u'' = u", "column 5: '=' (U+003D) cannot be read here; give only the left side"},
    {"u(z)", "column 2: u takes no argument"},
    {"u''(z)", "column 4: u takes no argument"},
    {"u^(4)", "column 2: u^(n) may be a power or a derivative"},
    {"u^{(4)}", "column 2: u^(n) may be"},
    {"u⁽⁴⁾", "column 2: '⁽' (U+207D) cannot be read here; write derivatives as"},
    {"u^2'", "column 4: it is unclear what this differentiates"},
    {"u²'", "column 3: it is unclear"},
    {"2^(u)'", "column 6: it is unclear"},
    {"u²^3", "column 3: a power of a superscript"},
    {"u⁻", "column 2: only whole numbers"},
    {"sin u", "column 5: brackets must follow sin"},
    {"sin^2(u)", "write sin(...)^2"},
    {"z*u + x", "column 7: both z and x"},
    {"u_xx + z", "column 8: both x and z"},
    {"u + U", "column 5: both u and U"},
    {"u_t", "column 1: the name 'u_t' is unknown; write derivatives as"},
    {"u_zx", "'u_zx' is unknown"},
    {"u'''''", "column 6: derivatives stop at the fourth"},
    {"u_zzzzz", "derivatives stop at the fourth"},
    {"(step(z)*u')'", "column 13: this differentiates a jump"},
    {"e^u", "column 1: the name 'e' is unknown; write exp(...)"},
    {"u - delta(z)", "blues_source_delta"},
    {"gamma(u)", "the functions are"},
    {"\\frac{u}{2}", "LaTeX"},
    {"", "column 1: the text is empty"},
    {"u +", "column 4: the text ends too soon"},
    {"u * * u", "column 5: '*' has nothing to act on"},
    {"sin()", "column 5: ')' has nothing"},
    {"u*(1 + u", "column 3: this '(' is never closed"},
    {"u)", "column 2: this ')' closes nothing"},
    {"[u)", "column 3: ')' does not match the '[' at column 1"},
    {"2|u|", "column 2: this '|' closes nothing"},
    {"u + \xE9", "column 5: byte 0xE9"},
    {"u\xC0\xAB"
     "1",
     "column 2: byte 0xC0"},
    {"u\xED\xA0\x80", "column 2: byte 0xED"},
};

START_TEST(ambiguous_text_gets_its_column_and_a_fix) {
    blues_operator_t *op = NULL;
    ASSERT_FAILS(blues_operator_parse(REFUSALS[_i].text, NULL, NULL, &op), BLUES_ERROR_SYNTAX,
                 REFUSALS[_i].words);
    ck_assert_ptr_null(op);
}
END_TEST

// What the refusals above tell the user to write, with u = 2 throughout.
START_TEST(the_fixes_mean_what_was_meant) {
    const struct {
        const char *text;
        double value;
    } fixes[] = {{"u*u'", 2 * U[1]},
                 {"u''+sin(u)", U[2] + sin(2)},
                 {"1.0*u", 2},
                 {"2e3*u", 4000},
                 {"2*10^3*u", 4000}};
    for (size_t i = 0; i < COUNT(fixes); i++) {
        blues_operator_t *op = parsed(fixes[i].text);
        ASSERT_CLOSE(value_at(op, Z, U), fixes[i].value, 1e-15);
        blues_operator_free(op);
    }
}
END_TEST

START_TEST(pasted_greek_names_a_parameter) {
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_operator_parse("𝜖×u + 𝛥⨯\u2206 + 𝛺*\u2126 + 𝜙", "ϵ Δ Ω ϕ",
                                   (double[]){3, 5, 7, 11}, &op));
    ASSERT_CLOSE(value_at(op, Z, U), 6 + 25 + 49 + 11, 0);
    blues_operator_free(op);
}
END_TEST

START_TEST(undefined_constants_are_refused) {
    const char *const texts[] = {"u/0", "u/(1-1)", "u+log(-1)", "u+1e999", "u+1e-999", "u+9^999"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        blues_operator_t *op = NULL;
        ASSERT_FAILS(blues_operator_parse(texts[i], NULL, NULL, &op), BLUES_ERROR_NOT_FINITE,
                     "column ");
    }
}
END_TEST

START_TEST(parameters_may_be_greek_or_subscripted) {
    const double values[] = {1, 10, 100, 1e3, 1e4, 1e5, 1e6};
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_operator_parse("ε + 2*µ + 3*k₁ + 4*u_0 + 5*e + 6*theta",
                                   " ε μ\tk₁, u_0  e theta unused ", values, &op));
    ASSERT_CLOSE(value_at(op, Z, U), 654321, 0);
    blues_operator_free(op);
    ASSERT_FAILS(blues_operator_parse("theta(1-u)", "theta", values, &op), BLUES_ERROR_SYNTAX,
                 "write theta*(");
}
END_TEST

START_TEST(bad_parameters_are_refused) {
    const double values[] = {1, 2, NAN};
    const char *const cases[][2] = {
        {"a sin", "'sin' at column 3 of `names` is a built-in"},
        {"x", "built-in"},
        {"pi", "built-in"},
        {"a a", "listed twice"},
        {"2a", "cannot name"},
        {"u_zz", "cannot name"},
        {"k=1", "cannot name"},
        {"a b c", "the parameter 'c' is nan"},
    };
    blues_operator_t *op = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        ASSERT_FAILS(blues_operator_parse("u", cases[i][0], values, &op), BLUES_ERROR_ARGUMENT,
                     cases[i][1]);
    }
    ASSERT_FAILS(blues_operator_parse("u", "a", NULL, &op), BLUES_ERROR_ARGUMENT, "`values`");
    ASSERT_FAILS(blues_operator_parse(NULL, NULL, NULL, &op), BLUES_ERROR_ARGUMENT, "'text'");
    ASSERT_FAILS(blues_operator_parse("u", NULL, NULL, NULL), BLUES_ERROR_ARGUMENT, "'out'");
}
END_TEST

// `before` and `after`, each `count` times, round "u". The caller frees it.
static char *wrapped(const char *before, const char *after, size_t count) {
    const size_t size = count * (strlen(before) + strlen(after)) + 2;
    char *text = malloc(size);
    ck_assert_ptr_nonnull(text);
    size_t length = 0;
    for (size_t i = 0; i <= 2 * count; i++) {
        const char *side = i < count ? before : after;
        length += (size_t)snprintf(text + length, size - length, "%s", i == count ? "u" : side);
    }
    return text;
}

START_TEST(text_is_accepted_up_to_its_limits) {
    const struct {
        const char *before;
        const char *after;
        size_t most;
        double value;
    } cases[] = {{"(", ")", 256, 2},
                 {"", "+u", 32767, 65536},
                 {"1+0.5*abs(", ")", 256, 2},
                 {"z^0*", "", 16383, 2}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char *text = wrapped(cases[i].before, cases[i].after, cases[i].most);
        blues_operator_t *op = parsed(text);
        ASSERT_CLOSE(value_at(op, Z, U), cases[i].value, 0);
        blues_operator_free(op);
        free(text);
        text = wrapped(cases[i].before, cases[i].after, cases[i].most + 1);
        ASSERT_FAILS(blues_operator_parse(text, NULL, NULL, &op), BLUES_ERROR_LIMIT, "limit of");
        free(text);
    }
    char *signs = wrapped("-", "", 60000);
    blues_operator_t *op = NULL;
    ASSERT_FAILS(blues_operator_parse(signs, NULL, NULL, &op), BLUES_ERROR_LIMIT, "nesting");
    free(signs);
}
END_TEST

static blues_status_t parse_and_free(void *text) {
    const double k = 2;
    blues_operator_t *op = NULL;
    const blues_status_t status = blues_operator_parse(text, "k", &k, &op);
    blues_operator_free(op);
    return status;
}

START_TEST(parsing_survives_failed_allocations) {
    fail_each_allocation(parse_and_free, FISHER_TEXT);
    fail_each_allocation(parse_and_free, "(tanh(u)*exp(-z^2)/(k + z^2))'''' + abs(sin(z))");
}
END_TEST

START_TEST(min_and_max_are_functions_or_parameters) {
    blues_operator_t *op = NULL;
    ASSERT_OK(blues_operator_parse("min*u + Max", "min Max", (double[]){3, 4}, &op));
    ASSERT_CLOSE(value_at(op, Z, U), 10, 0);
    blues_operator_free(op);
    static const char *const texts[] = {"max(0, 1 - abs(z - 3))", "min(exp(-z^2), 0.5)"};
    const double masses[] = {1, sqrt(log(2)) + sqrt(PI) * erfc(sqrt(log(2)))};
    for (size_t i = 0; i < COUNT(texts); i++) {
        blues_source_t *source = NULL;
        blues_function_t *density = NULL;
        blues_form_t form = BLUES_FORM_CLOSED;
        double mass = 0;
        ASSERT_OK(blues_source_parse(texts[i], NULL, NULL, &source));
        ASSERT_OK(blues_source_mass(source, &mass));
        ASSERT_OK(blues_source_density(source, &density));
        ASSERT_OK(blues_function_form(density, &form));
        ASSERT_CLOSE(mass, masses[i], 1e-14);
        ck_assert_int_eq(form, i == 0 ? BLUES_FORM_CLOSED : BLUES_FORM_CHEBYSHEV);
        blues_function_free(density);
        blues_source_free(source);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, min_and_max_are_functions_or_parameters);
    tcase_add_loop_test(tests, text_is_read_as_a_physicist_means_it, 0, COUNT(READINGS));
    tcase_add_loop_test(tests, ambiguous_text_gets_its_column_and_a_fix, 0, COUNT(REFUSALS));
    tcase_add_test(tests, the_fixes_mean_what_was_meant);
    tcase_add_test(tests, pasted_greek_names_a_parameter);
    tcase_add_test(tests, undefined_constants_are_refused);
    tcase_add_test(tests, parameters_may_be_greek_or_subscripted);
    tcase_add_test(tests, bad_parameters_are_refused);
    tcase_add_test(tests, text_is_accepted_up_to_its_limits);
    tcase_add_test(tests, parsing_survives_failed_allocations);
}
