// Runs the printed formulas, in the C locale and in one with a decimal comma.
#include "format/gallery.h"
#include "support/harness.h"

#include <float.h>
#include <locale.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { POINTS = 512, MOST_EXHIBITS = 32 };

// Each program reads POINTS doubles for each formula from "points", and writes as many to "values".
typedef struct {
    blues_language_t language;
    const char *tool;
    const char *file;
    const char *before_formulas;
    const char *between_formulas;
    const char *before_calls;
    const char *before_name;
    const char *after_name;
    const char *after_calls;
    const char *command;
} target;

#define RUN_PYTHON NUMPY_PYTHON " -W error '" SOURCE_DIR "/run_printed.py' "

static const target targets[] = {
    {BLUES_LANGUAGE_C, C_COMPILER, "printed.c", "", "\n",
     "#include <stdio.h>\nint main(void) {\n double v[512];\n"
     " FILE *in = fopen(\"points\", \"rb\"), *out = fopen(\"values\", \"wb\");\n",
     " if (fread(v, 8, 512, in) != 512) return 1;\n for (int i = 0; i < 512; i++) v[i] = ",
     "(v[i]);\n fwrite(v, 8, 512, out);\n", " return fclose(out);\n}\n",
     C_COMPILER " -std=c99 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror printed.c -lm"
                " -o printed && $MESON_EXE_WRAPPER ./printed"},
    {BLUES_LANGUAGE_FORTRAN, FORTRAN_COMPILER, "printed.f90", "module printed\ncontains\n", "\n",
     "end module\nuse printed\ndouble precision :: v(512)\n"
     "open (10, file='points', access='stream')\nopen (11, file='values', access='stream')\n",
     "read (10) v\nwrite (11) ", "(v)\n", "end\n",
     FORTRAN_COMPILER " -std=f2008 -Wall -Wextra -Wpedantic -Werror printed.f90 -o printed"
                      " && $MESON_EXE_WRAPPER ./printed"},
    {BLUES_LANGUAGE_PYTHON, NUMPY_PYTHON, "printed.py", "", "\f\n", "", "# ", "\n", "",
     RUN_PYTHON "printed.py"},
    {BLUES_LANGUAGE_MATHEMATICA, NUMPY_PYTHON, "printed.m", "", "\f\n", "", "(* ", " *)\n", "",
     RUN_PYTHON "printed.m"},
    {BLUES_LANGUAGE_LATEX, NUMPY_PYTHON, "printed.tex", "", "\f\n", "", "% ", "\n", "",
     RUN_PYTHON "printed.tex"},
};

static bool run(const char *command) {
    return system(command) == 0; // NOLINT(cert-env33-c): the commands are the build's own tools.
}

static void use_decimal_comma(void) {
    ck_assert_int_eq(chdir(SCRATCH_DIR), 0);
    ck_assert(access("comma/LC_NUMERIC", R_OK) == 0 ||
              run(LOCALEDEF " -i de_DE -f ISO-8859-1 ./comma.new && mv comma.new comma"));
    ck_assert_int_eq(setenv("LOCPATH", SCRATCH_DIR, 1), 0);
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "comma"));
    ck_assert_int_eq(unsetenv("LOCPATH"), 0);
}

static void assert_decimal_comma(void) {
    char text[8];
    ck_assert_int_eq(snprintf(text, sizeof text, "%.1f", 1.5), 3);
    ck_assert_str_eq(text, "1,5");
}

static void use_c_locale(void) {
    ck_assert_ptr_nonnull(setlocale(LC_ALL, "C"));
}

// Every edge with its neighbours, the far ends, and points at all distances from the edges. Only
// code is meant for the largest doubles and NaN, and LaTeX says nothing of infinity.
static void choose_points(const blues_function_t *f, blues_language_t language, double *z) {
    const bool is_code = language != BLUES_LANGUAGE_LATEX && language != BLUES_LANGUAGE_MATHEMATICA;
    const double far[] = {1e6, language == BLUES_LANGUAGE_LATEX ? 1e7 : INFINITY,
                          is_code ? DBL_MAX : 1e3, is_code ? NAN : 1e4};
    size_t pieces = 0;
    uint64_t seed = 1;
    ASSERT_OK(blues_function_piece_count(f, &pieces));
    for (size_t i = 0; i < POINTS; i++) {
        double edges[2];
        ASSERT_OK(blues_function_piece(f, i / 8 % pieces, &edges[0], &edges[1]));
        const double edge = isfinite(edges[i % 2]) ? edges[i % 2] : 0;
        const double side = i / 2 % 2 == 0 ? -1 : 1;
        if (i >= POINTS - 2 * COUNT(far)) {
            z[i] = (i % 2 == 0 ? -1 : 1) * far[i / 2 % COUNT(far)];
        } else if (i < 8 * pieces) {
            z[i] = i % 8 < 4 ? edge : nextafter(edge, side * INFINITY);
        } else {
            z[i] = edge + side * pow(10, random_between(&seed, i % 3 == 0 ? -11 : -2, 2));
        }
    }
}

static void write_program(const target *t, const exhibit *gallery) {
    FILE *file = fopen(t->file, "w");
    ck_assert_ptr_nonnull(file);
    char names[MOST_EXHIBITS][64];
    (void)fputs(t->before_formulas, file);
    for (size_t i = 0; i < gallery_size; i++) {
        // One has the name of a local variable, and the rest are as long as Fortran allows.
        (void)snprintf(names[i], sizeof names[i], i == 1 ? "x" : "u%062zu", i);
        char *text = exhibit_text(gallery[i], t->language, names[i], 17);
        (void)fprintf(file, "%s%s", text, t->between_formulas);
        free(text);
    }
    (void)fputs(t->before_calls, file);
    for (size_t i = 0; i < gallery_size; i++) {
        (void)fprintf(file, "%s%s%s", t->before_name, names[i], t->after_name);
    }
    (void)fputs(t->after_calls, file);
    ck_assert_int_eq(fclose(file), 0);
}

static void compare(const blues_function_t *f, size_t number, const double *z, const double *got) {
    double a = 0;
    double b = 0;
    ASSERT_OK(blues_function_domain(f, &a, &b));
    for (size_t i = 0; i < POINTS; i++) {
        double expected = NAN;
        if (z[i] >= a && z[i] <= b) {
            ASSERT_OK(blues_function_eval(f, 0, 1, &z[i], &expected));
        }
        const double tolerance = 1e-12 * fmax(1, fabs(expected));
        if (isnan(expected) ? !isnan(got[i]) : !(fabs(got[i] - expected) <= tolerance)) {
            ck_abort_msg("exhibit %zu at %.17g: %.17g, not %.17g", number, z[i], got[i], expected);
        }
    }
}

static void check_target(const target *t) {
    static double z[MOST_EXHIBITS][POINTS];
    static double values[MOST_EXHIBITS][POINTS];
    exhibit gallery[MOST_EXHIBITS];
    ck_assert_int_eq(chdir(SCRATCH_DIR), 0);
    for (size_t i = 0; i < gallery_size; i++) {
        gallery[i] = gallery_exhibit(i);
        choose_points(gallery[i].f, t->language, z[i]);
    }
    FILE *file = fopen("points", "wb");
    ck_assert(file != NULL && fwrite(z, sizeof *z, gallery_size, file) == gallery_size);
    ck_assert_int_eq(fclose(file), 0);
    (void)remove("values");

    write_program(t, gallery);
    ck_assert_msg(run(t->command), "failed: %s", t->command);

    file = fopen("values", "rb");
    ck_assert(file != NULL && fread(values, sizeof *values, gallery_size, file) == gallery_size);
    ck_assert_int_eq(fclose(file), 0);
    for (size_t i = 0; i < gallery_size; i++) {
        compare(gallery[i].f, i, z[i], values[i]);
        exhibit_free(gallery[i]);
    }
}

START_TEST(formulas_give_the_librarys_values) {
    check_target(&targets[_i]);
}
END_TEST

START_TEST(formulas_give_them_under_a_decimal_comma) {
    use_decimal_comma();
    check_target(&targets[_i]);
    assert_decimal_comma();
    use_c_locale();
}
END_TEST

START_TEST(parsing_ignores_a_decimal_comma) {
    use_decimal_comma();
    blues_function_t *f = NULL;
    blues_operator_t *op = NULL;
    double value = 2;
    ASSERT_OK(blues_function_parse("1.5*z + 2.5e-1", NULL, NULL, 0, 3, &f));
    ASSERT_OK(blues_function_eval(f, 0, 1, &value, &value));
    ASSERT_CLOSE(value, 3.25, 1e-15);
    ASSERT_FAILS(blues_operator_parse("1,5*u", NULL, NULL, &op), BLUES_ERROR_SYNTAX, "column");
    // This is a letter in that locale.
    ASSERT_FAILS(blues_function_format(f, BLUES_LANGUAGE_C, "\xe4", 0, 0, NULL, NULL),
                 BLUES_ERROR_ARGUMENT, "not valid");
    blues_function_free(f);
    assert_decimal_comma();
    use_c_locale();
}
END_TEST

START_TEST(messages_ignore_a_decimal_comma) {
    use_decimal_comma();
    blues_source_t *source = NULL;
    ASSERT_FAILS(blues_source_corner(-1.5, &source), BLUES_ERROR_ARGUMENT, "-1.5");
    assert_decimal_comma();
    use_c_locale();
}
END_TEST

// meson.build reports a skipped test for each tool that is missing.
void add_tests(TCase *tests) {
    const bool has_locale = LOCALEDEF[0] != '\0';
    for (int i = 0; i < (int)COUNT(targets); i++) {
        if (targets[i].tool[0] != '\0') {
            tcase_add_loop_test(tests, formulas_give_the_librarys_values, i, i + 1);
            tcase_add_loop_test(tests, formulas_give_them_under_a_decimal_comma, i, i + has_locale);
        }
    }
    if (has_locale) {
        tcase_add_test(tests, parsing_ignores_a_decimal_comma);
        tcase_add_test(tests, messages_ignore_a_decimal_comma);
    }
}
