// Functions and sources from text, and the landmarks of operators.
#include "helpers.h"

#include <stdlib.h>

#define ROOT_PI 1.772453850905516

static const struct {
    const char *text;
    bool closed;
    double mass;
} SOURCES[] = {
    {"exp(-abs(z-3)/0.2)/0.4", true, 1},
    {"step(1 - abs(z))", true, 2},
    {"step(z)*exp(-z)", true, 1},
    {"(1 - |x|)*step(1 - x^2)", true, 1},
    {"cos(3*z)*exp(-abs(z))", true, 0.2},
    {"step(z)*sin(z)^2/exp(z)", true, 0.4},
    {"2^-abs(z)*log(2)", true, 2},
    {"step(0.5 - abs(abs(z) - 2))*cosh(z)/cosh(2)/sinh(0.5)", true, 4},
    {"exp(-abs(z-3)) + (z-1000)^2*exp(-abs(z-1000)/0.01)", true, 2 + 4e-6},
    {"step(z - 1e5)*exp(1e5 - z)", true, 1},
    {"exp(-z^2)/sqrt(pi)", false, 1},
    {"z^2*exp(-z^2)", false, ROOT_PI / 2},
    {"1/cosh(z)^2", false, 2},
    {"exp(z)/(1 + exp(z))^2", false, 1},
    {"1e3*exp(1e3*z)/(1 + exp(1e3*z))^2 + exp(-z^2)", false, 1 + ROOT_PI},
    {"sin(z)/z*exp(-z^2)/erf(0.5)", false, PI},
    {"1/(1 + z^2)", false, PI},
    {"2^-10/(z^2 - 74*z + 1369 + 2^-20)", false, PI},
    {"exp(-(z^2 - 74*z + 1369)*1e8)*1e4", false, ROOT_PI},
    {"tanh(z + 1) - tanh(z - 1)", false, 4},
    {"step(1 - z^2)*sqrt(1 - z^2)", false, PI / 2},
    {"step(z)*exp(-log(z)^2)/z", false, ROOT_PI},
    {"sqrt(abs(z))*exp(-abs(z))", false, ROOT_PI},
    {"1e8*(1 - exp(-1e-16/(z - 3)^2))", false, 2 * ROOT_PI},
    {"1e8*(erfc(1e8*z - 1) - erfc(1e8*z + 1)) + 1/(1 + z^2)", false, 4 + PI},
    {"(1 - cos(z))/z^2*exp(-abs(z))", false, PI / 2 - 0.6931471805599453},
    {"step(1/(100*z - 170 - (1 - z)))*exp(171/101 - z)*tanh(1e3*z)", false, 1},
    {"exp(z - exp(z))", false, 1},
    {"abs(sin(z))*exp(-abs(z))*tanh(pi/2)", false, 1},
    {"(1 + (z - 37)^2)^-1e6*1e3", false, ROOT_PI *(1 + 3 / 8e6 + 25 / 128e12)},
    // Jumps between doubles, and those that doubles alone would misplace.
    {"step(5e-5 - abs(z - 37))/1e-4", true, 1},
    {"(sign(z - 1e5 + 1e-9) - sign(z - 1e5 - 1e-9))/4e-9", true, 1},
    {"step(z/1e-4 - 370000.3)*exp(370000.3 - z/1e-4)/1e-4", true, 1},
    {"step(5e-5 - abs(z - 37))*exp(-((z - 37)/1e-4)^2)/1e-4/erf(0.5)", false, ROOT_PI},
    {"step(exp(-z^2) - 0.999)*exp(-z^2)/erf(sqrt(-log(0.999)))", false, ROOT_PI},
    {"step(0.3^2 - (z - 1.1)^2)*sqrt(0.3^2 - (z - 1.1)^2)/0.3^2", false, PI / 2},
    // Slow tails that are differences.
    {"atan(z + 1) - atan(z - 1)", false, 2 * PI},
    {"log(z^2 + 4) - log(z^2 + 1)", false, 2 * PI},
    {"1 - z*atan(1/z)", false, PI / 2},
    {"step(z)*(asinh(z + 1) - asinh(z) - 1/sqrt(1 + z^2))*(sqrt(2) - 1 - asinh(1))^-1", false, 1},
    {"log(cosh(z + 1)) + log(cosh(z - 1)) - 2*log(cosh(z))", false, 2},
};

START_TEST(a_source_has_its_form_and_mass) {
    blues_source_t *source = NULL;
    blues_function_t *density = NULL;
    blues_form_t form = 0;
    double mass = 0;
    ASSERT_OK(blues_source_parse(SOURCES[_i].text, NULL, NULL, &source));
    ASSERT_OK(blues_source_density(source, &density));
    ASSERT_OK(blues_function_form(density, &form));
    ASSERT_OK(blues_source_mass(source, &mass));
    ck_assert_int_eq(form, SOURCES[_i].closed ? BLUES_FORM_CLOSED : BLUES_FORM_CHEBYSHEV);
    ASSERT_CLOSE(mass, SOURCES[_i].mass, 1e-13);
    blues_function_free(density);
    blues_source_free(source);
}
END_TEST

// Each has mass 1 + b, and is `height` / w at its centre c, apart from the broad peak.
static const struct {
    const char *text;
    double height;
} PEAKS[] = {
    {"(exp(-((z-c)/w)^2)/w + b*exp(-z^2))/sqrt(pi)", 1 / ROOT_PI},
    {"sech((z-c)/w)^2/(2*w) + b*exp(-abs(z))/2", 0.5},
    {"w/pi/(w^2 + (z-c)^2) + b*exp(-z^2)/sqrt(pi)", 1 / PI},
    {"(tanh((z-c)/w + 1) - tanh((z-c)/w - 1))/(4*w) + b/(1 + z^2)^2*2/pi", 0.3807970779778824},
};

static void check_peak(size_t shape, double centre, double width, double broad) {
    blues_source_t *source = NULL;
    double mass = 0;
    double height = 0;
    ASSERT_OK(
        blues_source_parse(PEAKS[shape].text, "c w b", (double[]){centre, width, broad}, &source));
    ASSERT_OK(blues_source_mass(source, &mass));
    ASSERT_OK(blues_source_eval(source, 1, &centre, &height));
    ASSERT_CLOSE(mass, 1 + broad, 1e-12);
    ASSERT_CLOSE(height * width, PEAKS[shape].height, broad * width + 1e-12);
    blues_source_free(source);
}

START_TEST(a_narrow_peak_is_never_lost) {
    for (int i = 0; i < 8; i++) {
        check_peak((size_t)_i, i & 1 ? 1e5 : 37, i & 2 ? 1e-8 : 1e-4, i & 4 ? 1 : 0);
    }
    uint64_t seed = 5;
    for (int i = 0; i < 12; i++) {
        const double centre = (i % 2 ? 1 : -1) * pow(10, random_between(&seed, -3, 4));
        check_peak((size_t)_i, centre, pow(10, random_between(&seed, -8, 2)), i % 3 > 0);
    }
}
END_TEST

// Each is all rounding very near 0, which must not be taken for a peak.
START_TEST(a_removable_singularity_is_filled_in) {
    const struct {
        const char *text;
        double value;
        double tolerance;
    } cases[] = {
        {"(sin(z/w) - z/w*cos(z/w))^2/(z/w)^6*exp(-z^2)", 1.0 / 9, 1e-14},
        {"((z/w)^2 - log(1 + (z/w)^2))/(z/w)^4*exp(-(z/w)^2)", 0.5, 1e-12},
        {"(cos(z/w) - 1 + (z/w)^2/2)/(z/w)^4*exp(-(z/w)^2)", 1.0 / 24, 1e-9},
        {"((3*w^2/z^2 - 1)*sin(z/w) - 3*w/z*cos(z/w))/(z/w)^3*exp(-(z/w)^2)", 1.0 / 15, 1e-8},
    };
    const double widths[] = {0.18, 4.4, 5.7, 9.8};
    for (size_t i = 0; i < COUNT(cases) * COUNT(widths); i++) {
        const size_t k = i % COUNT(cases);
        blues_source_t *source = NULL;
        double value = 0;
        ASSERT_OK(blues_source_parse(cases[k].text, "w", &widths[i / COUNT(cases)], &source));
        ASSERT_OK(blues_source_eval(source, 1, &value, &value));
        ASSERT_CLOSE(value, cases[k].value, cases[k].tolerance);
        blues_source_free(source);
    }
}
END_TEST

START_TEST(a_bad_source_is_refused_with_its_place) {
    const struct {
        const char *text;
        blues_status_t status;
        const char *words;
    } cases[] = {
        {"exp(-z)", BLUES_ERROR_ARGUMENT, "-infinity"},
        {"1 + tanh(z)", BLUES_ERROR_ARGUMENT, "+infinity"},
        {"1/(1 + abs(z))", BLUES_ERROR_ARGUMENT, "infinity"},
        {"exp(-z^2)/(z - 0.3)^2", BLUES_ERROR_NOT_FINITE, "at z = 0.3;"},
        {"exp(-z^2)/(z^3 - 2)", BLUES_ERROR_NOT_FINITE, "at z = 1.2599210498948"},
        {"exp(-z^2)*log(abs(z))", BLUES_ERROR_NOT_FINITE, "unbounded, at z = 0;"},
        {"exp(-z^2)*sqrt(z + 2)", BLUES_ERROR_NOT_FINITE, "z = -"},
        {"exp(-((z - 37.3)/1e-20)^2)", BLUES_ERROR_LIMIT, "z = 37.3 that is too narrow"},
        {"step(1e-20 - abs(z - 37))", BLUES_ERROR_LIMIT, "z = 37 that is too narrow"},
        {"step(1 - z^2)*sin(exp(60 + z))", BLUES_ERROR_LIMIT, "cannot be resolved"},
        {"sin(z)^2/z^2", BLUES_ERROR_LIMIT, "multiply it by a window"},
        {"erf(1 + 1/(1 + z^2)) - erf(1)", BLUES_ERROR_LIMIT, "lost in rounding"},
        {"step(sin(z))", BLUES_ERROR_LIMIT, "too many jumps"},
        {"u*exp(-z^2)", BLUES_ERROR_SYNTAX, "column 1: a source or function depends on z alone"},
        {NULL, BLUES_ERROR_ARGUMENT, "'text'"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        blues_source_t *source = NULL;
        ASSERT_FAILS(blues_source_parse(cases[i].text, NULL, NULL, &source), cases[i].status,
                     cases[i].words);
        ck_assert_ptr_null(source);
    }
}
END_TEST

START_TEST(a_function_has_its_values_on_its_domain) {
    const struct {
        const char *text;
        double a;
        double b;
        double z;
        double value;
    } cases[] = {
        {"z^3 - sin(2*z + 1)", 0, 2, 1.5, 3.375 - sin(4)},
        {"exp((z - 1)/1e-4) + exp(-z/1e-4)", 0, 1, 1 - 0x1p-13, exp(-0x1p-13 / 1e-4)},
        {"exp(z - 1000)", -INFINITY, INFINITY, 1001, exp(1)},
        {"sinh(z)/cosh(z)", -INFINITY, INFINITY, -INFINITY, -1},
        {"1/(1 + exp(z/sqrt(6)))^2", -INFINITY, INFINITY, 2, pow(1 + exp(2 / sqrt(6)), -2)},
        {"log(z)", 1e-9, 1, 2e-9, log(2e-9)},
        {"step(z - 0.1)", 0, 1, 0.1, 1},
        {"step(z - 0.1)", 0, 1, nextafter(0.1, 0), 0},
        {"(z - sin(z))/z^3", -1, 2, 1e-3, 1.0 / 6 - 1e-6 / 120 + 1e-12 / 5040},
        {"(sin(z) - z*cos(z))/z^3", -1, 2, 0, 1.0 / 3},
        {"(tan(z) - tanh(z))/z^3", -1, 1, 0, 2.0 / 3},
        {"1/z^2 - 1/sinh(z)^2", -1, 2, 0, 1.0 / 3},
        {"(asin(z) - asinh(z) + atanh(z) - atan(z))/z^3", -0.4, 0.3, 0, 1},
        {"(z^2 + 1)^0.25 - sqrt(z)", 1e8, 2e8, 1e8, 0.25e-12},
        {"exp(z^2)*erfc(z)", 10, 1e3, 100, (1 - 0.5e-4 + 0.75e-8 - 1.875e-12) / (100 * ROOT_PI)},
        {"(z*exp(-z^2))'", 0, INFINITY, 1, -exp(-1)},
    };
    blues_function_t *f = NULL;
    for (size_t i = 0; i < COUNT(cases); i++) {
        double value = NAN;
        ASSERT_OK(blues_function_parse(cases[i].text, NULL, NULL, cases[i].a, cases[i].b, &f));
        ASSERT_OK(blues_function_eval(f, 0, 1, &cases[i].z, &value));
        ASSERT_CLOSE(value, cases[i].value, 1e-14);
        blues_function_free(f);
    }
    ASSERT_FAILS(blues_function_parse("z", NULL, NULL, 1, NAN, &f), BLUES_ERROR_ARGUMENT, "a < b");
    ASSERT_FAILS(blues_function_parse("1/z", NULL, NULL, 0, 1, &f), BLUES_ERROR_NOT_FINITE, "pole");
    ASSERT_FAILS(blues_function_parse("exp(z)", NULL, NULL, 0, 1000, &f), BLUES_ERROR_NOT_FINITE,
                 "z = ");
}
END_TEST

static bl_doubles landmarks_of(const char *text, double a, double b) {
    blues_operator_t *op = parsed(text);
    bl_doubles points = {0};
    ASSERT_OK(bl_operator_landmarks(op, a, b, &points));
    bl_doubles_sort_unique(&points);
    blues_operator_free(op);
    return points;
}

START_TEST(jumps_and_kinks_are_found_to_the_last_bit) {
    const double expected[] = {-1, 0, 0.3, 0.5, sqrt(2), 2, PI};
    bl_doubles points = landmarks_of("step(z - 0.3)*u'' + abs(z^3 - z^2 - 2*z)*u + "
                                     "sign(z^2 - 2)*abs(2*z - 1) + abs(sin(z))",
                                     -1.25, 4);
    ck_assert_uint_eq(points.count, COUNT(expected));
    for (size_t i = 0; i < points.count; i++) {
        ASSERT_CLOSE(points.items[i], expected[i], i == 4 ? 2e-16 : 0);
    }
    free(points.items);
}
END_TEST

START_TEST(landmarks_are_few_and_close_in_on_a_feature) {
    const struct {
        const char *text;
        double reach;
        double centre;
        double width;
        size_t most;
    } cases[] = {
        {"u'' + cos(pi*z)", 1, 0, 1, 0},
        {"u'' + u/(2 + cos(z))", INFINITY, 0, INFINITY, 0},
        {"u'' + 3e-4*u/(1e-4 + z^2)^2", 0.1, 0, 1e-2, 3},
        {"u'' + exp(-((z - 37.3)/1e-6)^2)", INFINITY, 37.3, 1e-6, 7},
        {"u'' + exp(u - 1e6*(z - 5)^2)", INFINITY, 5, 1e-3, 7},
        {"u'' + u*tanh((z - 0.3)/1e-3)", 1, 0.3, 1e-3, 7},
        {"u'' + atan((z - 0.3)/1e-3)", 1, 0.3, 1e-3, 13},
        {"u'' + cos(z - 2)^1e6", 3, 2, 1e-3, 17},
        {"u'' + 1/(exp(2*z) - 2*exp(z) + 1.0001)", INFINITY, 0, 1e-2, 24},
        {"u'' + exp(-(z^4 - 2e4*z^2 + 1e8))", INFINITY, -100, 5e-3, 14},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        bl_doubles points = landmarks_of(cases[i].text, -cases[i].reach, cases[i].reach);
        double below = -cases[i].reach;
        double above = cases[i].reach;
        for (size_t k = 0; k < points.count; k++) {
            below = points.items[k] <= cases[i].centre ? points.items[k] : below;
            above = points.items[k] > cases[i].centre ? fmin(above, points.items[k]) : above;
        }
        ck_assert_msg(points.count <= cases[i].most && above - below <= 16 * cases[i].width,
                      "%s: %zu points, gap %g", cases[i].text, points.count, above - below);
        free(points.items);
    }
}
END_TEST

static blues_status_t parse_and_free(void *text) {
    blues_source_t *source = NULL;
    const blues_status_t status = blues_source_parse(text, NULL, NULL, &source);
    blues_source_free(source);
    return status;
}

START_TEST(text_sources_survive_failed_allocations) {
    fail_each_allocation(parse_and_free, "cos(z)*exp(-abs(z))*step(z + 1)");
    fail_each_allocation(parse_and_free, "step(1e-6 - abs(z - 37))");
    fail_each_allocation(parse_and_free, "step(sin(z))*exp(-z^2)/(1 + z^2)");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_source_has_its_form_and_mass, 0, COUNT(SOURCES));
    tcase_add_loop_test(tests, a_narrow_peak_is_never_lost, 0, COUNT(PEAKS));
    tcase_add_test(tests, a_removable_singularity_is_filled_in);
    tcase_add_test(tests, a_bad_source_is_refused_with_its_place);
    tcase_add_test(tests, a_function_has_its_values_on_its_domain);
    tcase_add_test(tests, jumps_and_kinks_are_found_to_the_last_bit);
    tcase_add_test(tests, landmarks_are_few_and_close_in_on_a_feature);
    tcase_add_test(tests, text_sources_survive_failed_allocations);
}
