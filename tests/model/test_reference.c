// The reference problems, typed as models.
#include "helpers.h"

#include "support/intervals.h"
#include "support/model_file.h"
#include "support/reference.h"

#include <stdio.h>

static void check_case(const char *file, int index) {
    model_case c;
    blues_solution_t *solution = NULL;
    ck_assert(model_file_read(file, index, &c));
    blues_model_t *model = model_of(c.text);
    ck_assert_msg(blues_model_solve(NULL, model, &solution) == BLUES_OK, "%s: %s", c.name,
                  blues_error_message());
    for (size_t i = 0; i < c.count; i++) {
        const double value = value_of(solution, c.expected[i].expression);
        ck_assert_msg(model_value_is_right(value, &c.expected[i]), "%s: %s is %.13g, not %.13g",
                      c.name, c.expected[i].expression, value, c.expected[i].value);
    }
    blues_solution_free(solution);
    blues_model_free(model);
}

START_TEST(systems_give_their_values) {
    check_case("systems.txt", _i);
}
END_TEST

START_TEST(stored_texts_keep_their_meaning) {
    check_case("format_1.txt", _i);
}
END_TEST

START_TEST(hard_ends_give_their_values) {
    check_case("ends.txt", _i);
}
END_TEST

START_TEST(textbook_problems_give_their_values) {
    check_case("textbook.txt", _i);
}
END_TEST

START_TEST(the_files_are_read) {
    reference_case cases[REFERENCE_MAX_CASES];
    ck_assert_int_ge(model_file_count("systems.txt"), 14);
    ck_assert_int_ge(model_file_count("format_1.txt"), 18);
    ck_assert_int_ge(model_file_count("ends.txt"), 16);
    ck_assert_int_ge(model_file_count("branches.txt"), 4);
    ck_assert_int_ge(model_file_count("textbook.txt"), 50);
    ck_assert_uint_gt(reference_read(cases), 0);
}
END_TEST

// The text after `key` in a list of pairs that ends with the default.
static const char *choose(const char *key, const char *const *pairs) {
    for (; pairs[0] != NULL && strcmp(pairs[0], key) != 0; pairs += 2) {
    }
    return pairs[1];
}

static void assert_unknown_count(const blues_model_t *model, int expected) {
    size_t count = 0;
    ASSERT_OK(blues_model_name_count(model, BLUES_NAME_UNKNOWN, &count));
    ck_assert_int_eq((int)count, expected);
}

static blues_function_t *unknown_of(blues_model_t *model) {
    blues_solution_t *solution = solved(model);
    blues_function_t *u = NULL;
    ASSERT_OK(blues_solution_function(solution, "u", &u));
    blues_solution_free(solution);
    return u;
}

// Each row as one equation, and then as a system of first order, which has no tail closure.
START_TEST(fronts_and_pulses_match) {
    static const char *const operators[] = {
        "fisher",
        "u(-inf) = 1; k*(k*u - k - 1/k)*v - k*u*(1 - u) - k*v'",
        "gradient_squared",
        "u(-inf) = 1; -2*k/(k^2 + 2)*((k + 1/k)*v + u*(1 - u) + k^2*v^2/2 + (1 + k^2*u/2)*v')",
        NULL,
        "u(-inf) = 0; -v' + u + u^3"};
    static const char *const shapes[] = {"corner", "exp(-abs(z)/K)/(2*K)",
                                         "step",   "step(K/2 - abs(z))/K",
                                         NULL,     "exp(-(z/K)^2/2)/(K*sqrt(2*pi))"};
    static const char *const closures[] = {"tail", "closure tail", "pin", "u(0) = 0.9", NULL, ""};
    reference_case cases[REFERENCE_MAX_CASES];
    reference_read(cases);
    const reference_case *c = &cases[_i / 2];
    char text[400];
    const int length = snprintf(text, sizeof text, "%s = m*%s; u(inf) = 0; %s; v = u'",
                                choose(c->equation, operators), choose(c->source, shapes),
                                choose(c->closure, closures));
    ck_assert_int_gt(length, 0);
    if (_i % 2 == 0) {
        // With u'' for v', v is only an abbreviation.
        char *prime = strstr(text, "v'");
        memmove(prime + 1, prime, strlen(prime) + 1);
        memcpy(prime, "u'", 2);
    }
    blues_model_t *model = NULL;
    ASSERT_OK(blues_model_parse(text, "k K m", (double[]){c->k, c->width, c->mass}, &model));
    assert_unknown_count(model, 1 + _i % 2);
    if (_i % 2 == 1 && strcmp(c->closure, "tail") == 0) {
        blues_solution_t *solution = NULL;
        ASSERT_FAILS(blues_model_solve(NULL, model, &solution), BLUES_ERROR_UNSUPPORTED,
                     "the kernel of one equation");
        blues_model_free(model);
        return;
    }
    blues_function_t *u = unknown_of(model);
    ck_assert_msg(reference_error(c, u) < 2e-9, "%s: off by %g", text, reference_error(c, u));
    blues_function_free(u);
}
END_TEST

// Each row as one equation, and then as a system of first order.
START_TEST(intervals_match) {
    const interval_case *c = &interval_cases[_i / 2];
    char text[400];
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    const double values[] = {c->e, c->a, c->b, c->exact(c->a, c->e), c->exact(c->b, c->e)};
    const bool has_solution = isfinite(values[3] + values[4]);
    const int length =
        snprintf(text, sizeof text, "%s = 0; u(a) = A; u(b) = B; v = u'", c->equation);
    ck_assert_int_gt(length, 0);
    if (_i % 2 == 1) {
        // u'' becomes v'.
        char *second = strstr(text, "u''");
        second[0] = ' ';
        second[1] = 'v';
    }
    ASSERT_OK(blues_model_parse(
        text, "e a b A B", has_solution ? values : (double[]){c->e, c->a, c->b, 0, 0}, &model));
    assert_unknown_count(model, 1 + _i % 2);
    if (c->expected != BLUES_OK) {
        ASSERT_FAILS(blues_model_solve(NULL, model, &solution), c->expected, "");
        blues_model_free(model);
        return;
    }
    blues_function_t *u = unknown_of(model);
    ck_assert_msg(interval_error(c, u) < 1e-10, "%s: off by %g", c->name, interval_error(c, u));
    blues_function_free(u);
}
END_TEST

void add_tests(TCase *tests) {
    reference_case cases[REFERENCE_MAX_CASES];
    tcase_add_test(tests, the_files_are_read);
    tcase_add_loop_test(tests, stored_texts_keep_their_meaning, 0,
                        model_file_count("format_1.txt"));
    tcase_add_loop_test(tests, systems_give_their_values, 0, model_file_count("systems.txt"));
    tcase_add_loop_test(tests, hard_ends_give_their_values, 0, model_file_count("ends.txt"));
    tcase_add_loop_test(tests, textbook_problems_give_their_values, 0,
                        model_file_count("textbook.txt"));
    tcase_add_loop_test(tests, fronts_and_pulses_match, 0, 2 * (int)reference_read(cases));
    tcase_add_loop_test(tests, intervals_match, 0, 2 * (int)interval_case_count);
}
