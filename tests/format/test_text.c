// How formulas read, and the rules for buffers, names and arguments.
#include "format/gallery.h"
#include "support/harness.h"

#include <stdio.h>
#include <stdlib.h>

enum { CORNER_FRONT = 0, REMOTE_STEP = 10, DELTA = 11, POINT_MASSES = 12 };

static void assert_text(exhibit e, blues_language_t language, const char *name, int digits,
                        const char *expected) {
    char *text = exhibit_text(e, language, name, digits);
    ck_assert_msg(strstr(text, expected) != NULL, "expected\n%s\nin\n%s", expected, text);
    free(text);
    exhibit_free(e);
}

static exhibit tail(bl_term only) {
    return of_terms(only.anchor, INFINITY, 1, &only);
}

static exhibit constant(double value) {
    return tail(term(0, 0, 0, 0, value, 0));
}

// The paper's formula at K = k = 1.
static exhibit resonant_front(void) {
    blues_problem_t *problem = NULL;
    blues_source_t *corner = NULL;
    exhibit e = {0};
    ASSERT_OK(blues_problem_fisher(1, &problem));
    ASSERT_OK(blues_source_corner(1, &corner));
    ASSERT_OK(blues_approximate(problem, corner, &e.f));
    blues_source_free(corner);
    blues_problem_free(problem);
    return e;
}

START_TEST(each_language_reads_as_if_written_by_hand) {
    assert_text(resonant_front(), BLUES_LANGUAGE_LATEX, "U_{0}", 4,
                "U_{0}(z) = \\begin{cases}\n"
                "  1 - 0.25\\,e^{z}, & z < 0 \\\\[0.5ex]\n"
                "  \\bigl(0.75 + 0.5\\,z\\bigr)\\,e^{-z}, & z \\ge 0\n"
                "\\end{cases}\n");
    assert_text(resonant_front(), BLUES_LANGUAGE_MATHEMATICA, "u", 0,
                "u[z_] := Piecewise[{\n"
                "  {1.0 - 0.25*Exp[z], z < 0.0},\n"
                "  {(0.75 + 0.5*z)*Exp[-z], z >= 0.0}\n"
                "}];\n"
                "u[-Infinity] = 1.0;\n"
                "u[Infinity] = 0.0;\n");
    assert_text(resonant_front(), BLUES_LANGUAGE_C, "u", 0,
                "    if (z < 0.0) {\n        return 1.0 - 0.25 * exp(z);\n    }\n");
    assert_text(resonant_front(), BLUES_LANGUAGE_FORTRAN, "u", 0,
                "    total = (0.75d0 + 0.5d0 * z) * exp(-z)\n");
    assert_text(resonant_front(), BLUES_LANGUAGE_PYTHON, "u", 0,
                "    values[inside] = (0.75 + 0.5 * x) * np.exp(-x)\n");
}
END_TEST

START_TEST(complex_pairs_are_sines_and_cosines_about_their_anchor) {
    assert_text(tail(term(-1.5, 0, -1, 3, -2, 1)), BLUES_LANGUAGE_LATEX, "u", 3,
                "  -\\bigl(2\\,\\cos(3(z + 1.5)) - \\sin(3(z + 1.5))\\bigr)\\,e^{-(z + 1.5)}, & ");
}
END_TEST

START_TEST(latex_rounds_to_the_digits_asked) {
    static const struct {
        double value;
        int digits;
        const char *text;
    } numbers[] = {
        {2.0 / 3, 1, " 0.7,"},      {2.0 / 3, 5, " 0.66667,"},
        {0.99996, 4, " 1,"},        {1234.5, 2, " 1200,"},
        {1e-9, 6, " 10^{-9},"},     {-1.23456e-7, 3, " -1.23 \\times 10^{-7},"},
        {0.00125, 17, " 0.00125,"}, {6.02e23, 17, " 6.02 \\times 10^{23},"},
    };
    for (size_t i = 0; i < COUNT(numbers); i++) {
        assert_text(constant(numbers[i].value), BLUES_LANGUAGE_LATEX, "c", numbers[i].digits,
                    numbers[i].text);
    }
    assert_text(tail(term(0, 1, -0.99999, 0, 1.00001, 0)), BLUES_LANGUAGE_LATEX, "u", 3,
                "  z\\,e^{-z},");
    assert_text(gallery_exhibit(REMOTE_STEP), BLUES_LANGUAGE_LATEX, "\\psi", 2,
                "10^{4}, & 36.99995 \\le z < 37.00005");
}
END_TEST

START_TEST(code_has_the_shortest_digits_that_read_back) {
    assert_text(constant(0.1), BLUES_LANGUAGE_C, "c", 3, "return 0.1;");
    assert_text(constant(0.1 + 0.2), BLUES_LANGUAGE_C, "c", 3, "return 0.30000000000000004;");
    assert_text(constant(1.0 / 3), BLUES_LANGUAGE_C, "c", 3, "return 0.3333333333333333;");
    assert_text(constant(1e22), BLUES_LANGUAGE_FORTRAN, "c", 3, "total = 1.0d22\n");
    assert_text(constant(-2.5e-8), BLUES_LANGUAGE_MATHEMATICA, "c", 3, "{-2.5*^-8,");
    uint64_t seed = 7;
    for (int i = 0; i < 500; i++) {
        const int reach = i % 2 == 0 ? 20 : 280;
        const double value =
            random_between(&seed, -1, 1) * pow(10, random_between(&seed, -reach, reach));
        const exhibit e = constant(value);
        char *text = exhibit_text(e, BLUES_LANGUAGE_PYTHON, "c", 0);
        ck_assert(strtod(strstr(text, "] = ") + 4, NULL) == value);
        free(text);
        exhibit_free(e);
    }
}
END_TEST

START_TEST(point_masses_are_deltas_or_comments) {
    assert_text(gallery_exhibit(DELTA), BLUES_LANGUAGE_LATEX, "\\psi", 3,
                "\\psi(z) = \\delta(z)\n");
    assert_text(gallery_exhibit(POINT_MASSES), BLUES_LANGUAGE_LATEX, "\\psi", 3,
                "-2.5\\,\\delta(z + 1) + \\delta(z - 2) + 10^{-7}\\,\\delta(z - 3)");
    assert_text(gallery_exhibit(POINT_MASSES), BLUES_LANGUAGE_MATHEMATICA, "psi", 0,
                "psi[z_] := (-2.5*DiracDelta[z + 1.0] + DiracDelta[z - 2.0]");
    assert_text(gallery_exhibit(POINT_MASSES), BLUES_LANGUAGE_C, "psi", 0,
                "//   mass -2.5 at z = -1.0\n//   mass 1.0 at z = 2.0\n");
    assert_text(gallery_exhibit(DELTA), BLUES_LANGUAGE_FORTRAN, "psi", 0, "!   mass 1.0d0 at z");
    assert_text(gallery_exhibit(DELTA), BLUES_LANGUAGE_PYTHON, "psi", 0, "#   mass 1.0 at z");
}
END_TEST

START_TEST(no_formula_has_a_blemish) {
    static const char *const blemishes[] = {"+ -",    "- -", "--",    "^{1}",    "^{0}",   " 1\\,",
                                            "(1\\,",  "{1z", "{-1z",  " 1.0 * ", " 1.0*z", " 1.0*E",
                                            "z - 0)", "e+",  " 0\\,", " 0.0 *",  "() ",    "+ 0,"};
    const exhibit e = gallery_exhibit((size_t)_i);
    for (int language = BLUES_LANGUAGE_LATEX; language <= BLUES_LANGUAGE_MATHEMATICA; language++) {
        char *text = exhibit_text(e, (blues_language_t)language, "u", 3);
        for (size_t i = 0; i < COUNT(blemishes); i++) {
            const char *found = strstr(text, blemishes[i]);
            ck_assert_msg(found == NULL, "language %d has '%.40s'", language, found);
        }
        const size_t widest = language == BLUES_LANGUAGE_LATEX ? 200 : 132;
        for (const char *line = text; *line != '\0'; line += strcspn(line, "\n") + 1) {
            ck_assert_uint_le(strcspn(line, "\n"), widest);
        }
        free(text);
    }
    exhibit_free(e);
}
END_TEST

START_TEST(the_buffer_works_like_snprintf) {
    const blues_language_t language = (blues_language_t)_i;
    const exhibit e = gallery_exhibit(CORNER_FRONT);
    char *whole = exhibit_text(e, language, "u", 5);
    for (size_t size = 1; size <= strlen(whole) + 2; size++) {
        char actual[1024];
        char expected[1024];
        size_t length = 0;
        memset(actual, '#', sizeof actual);
        memset(expected, '#', sizeof expected);
        ASSERT_OK(blues_function_format(e.f, language, "u", 5, size, actual, &length));
        ck_assert_int_eq(snprintf(expected, size, "%s", whole), (int)length);
        ck_assert(memcmp(actual, expected, sizeof actual) == 0);
    }
    free(whole);
    exhibit_free(e);
}
END_TEST

START_TEST(names_follow_each_language) {
    // Which of LaTeX, C, Fortran, Python and Mathematica accept each name.
    static const char *const names[][2] = {
        {"u0", "LCFPM"},
        {"U", "LCFPM"},
        {"u_0", "LCFP-"},
        {"\\psi", "L----"},
        {"", "-----"},
        {"2u", "L----"},
        {"u v", "L----"},
        {"U_{0", "-----"},
        {"u}{", "-----"},
        {"u%", "-----"},
        {"u\nv", "-----"},
        {"u^", "-----"},
        {"z", "L----"},
        {"Z", "LC-PM"},
        {"exp", "L--PM"},
        {"y0", "L-FPM"},
        {"sinf", "L-FPM"},
        {"double", "L-FPM"},
        {"SUM", "LC-PM"},
        {"lambda", "LCF-M"},
        {"np", "LCF-M"},
        {"N", "LCFP-"},
        {"_u", "L----"},
        {"f", "LCFPM"},
        {"a123456789012345678901234567890123456789012345678901234567890123", "L----"},
    };
    const exhibit e = constant(1);
    for (size_t i = 0; i < COUNT(names); i++) {
        for (int j = 0; j < 5; j++) {
            const blues_status_t status = blues_function_format(e.f, (blues_language_t)(j + 1),
                                                                names[i][0], 3, 0, NULL, NULL);
            ck_assert_msg(status == (names[i][1][j] == '-' ? BLUES_ERROR_ARGUMENT : BLUES_OK),
                          "'%s' in language %d", names[i][0], j + 1);
        }
    }
    exhibit_free(e);
}
END_TEST

START_TEST(failures_say_why_and_leave_no_text) {
    const exhibit e = gallery_exhibit(DELTA);
    const blues_language_t latex = BLUES_LANGUAGE_LATEX;
    const blues_status_t bad = BLUES_ERROR_ARGUMENT;
    ASSERT_FAILS(blues_function_format(NULL, latex, "u", 3, 0, NULL, NULL), bad, "'f'");
    ASSERT_FAILS(blues_source_format(NULL, latex, "u", 3, 0, NULL, NULL), bad, "'source'");
    ASSERT_FAILS(blues_function_format(e.f, latex, NULL, 3, 0, NULL, NULL), bad, "'name'");
    ASSERT_FAILS(blues_source_format(e.source, latex, NULL, 3, 0, NULL, NULL), bad, "'name'");
    ASSERT_FAILS(blues_function_format(e.f, latex, "u", 3, 8, NULL, NULL), bad, "'buffer'");
    ASSERT_FAILS(blues_function_format(e.f, latex, "u", 0, 0, NULL, NULL), bad, "digits is 0");
    ASSERT_FAILS(blues_function_format(e.f, latex, "u", 18, 0, NULL, NULL), bad, "digits is 18");
    ASSERT_FAILS(blues_function_format(e.f, 0, "u", 3, 0, NULL, NULL), bad, "language 0");
    ASSERT_FAILS(blues_function_format(e.f, 6, "u", 3, 0, NULL, NULL), bad, "language 6");
    exhibit_free(e);

    blues_source_t *gaussian = NULL;
    char text[] = "old";
    size_t length = 3;
    ASSERT_OK(blues_source_gaussian(1, &gaussian));
    ASSERT_FAILS(blues_source_format(gaussian, latex, "u", 3, sizeof text, text, &length),
                 BLUES_ERROR_NO_CLOSED_FORM, "no closed form");
    ck_assert_str_eq(text, "");
    ck_assert_uint_eq(length, 0);
    blues_source_free(gaussian);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, each_language_reads_as_if_written_by_hand);
    tcase_add_test(tests, complex_pairs_are_sines_and_cosines_about_their_anchor);
    tcase_add_test(tests, latex_rounds_to_the_digits_asked);
    tcase_add_test(tests, code_has_the_shortest_digits_that_read_back);
    tcase_add_test(tests, point_masses_are_deltas_or_comments);
    tcase_add_loop_test(tests, no_formula_has_a_blemish, 0, (int)gallery_size);
    tcase_add_loop_test(tests, the_buffer_works_like_snprintf, BLUES_LANGUAGE_LATEX,
                        BLUES_LANGUAGE_MATHEMATICA + 1);
    tcase_add_test(tests, names_follow_each_language);
    tcase_add_test(tests, failures_say_why_and_leave_no_text);
}
