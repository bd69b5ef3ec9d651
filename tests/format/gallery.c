#include "format/gallery.h"

#include "function/builder/builder.h"
#include "support/harness.h"

#include <stdlib.h>

static blues_source_t *shape(blues_status_t (*make)(double, blues_source_t **), double width,
                             double place) {
    blues_source_t *centred = NULL;
    blues_source_t *moved = NULL;
    ASSERT_OK(make(width, &centred));
    ASSERT_OK(blues_source_shift(centred, place, &moved));
    blues_source_free(centred);
    return moved;
}

static blues_status_t point_mass(double mass, blues_source_t **out) {
    blues_source_t *delta = NULL;
    ASSERT_OK(blues_source_delta(&delta));
    const blues_status_t status = blues_source_scale(delta, mass, out);
    blues_source_free(delta);
    return status;
}

// These helpers take over the handles that they are given.
static blues_source_t *sum(blues_source_t *first, blues_source_t *second) {
    blues_source_t *both = NULL;
    ASSERT_OK(blues_source_sum(first, second, &both));
    blues_source_free(first);
    blues_source_free(second);
    return both;
}

static exhibit of_source(blues_source_t *source) {
    exhibit e = {.source = source};
    ASSERT_OK(blues_source_density(source, &e.f));
    return e;
}

static exhibit iterate(blues_problem_t *problem, blues_source_t *source, int order) {
    exhibit e = {0};
    ASSERT_OK(order == 0 ? blues_approximate(problem, source, &e.f)
                         : blues_iterate(NULL, problem, source, order, &e.f));
    blues_source_free(source);
    blues_problem_free(problem);
    return e;
}

static blues_problem_t *fisher(double k) {
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_problem_fisher(k, &problem));
    return problem;
}

static blues_problem_t *pulse(const char *equation) {
    blues_operator_t *n = NULL;
    blues_problem_t *problem = NULL;
    ASSERT_OK(blues_operator_parse(equation, NULL, NULL, &n));
    ASSERT_OK(blues_problem_on_line(n, 0, 0, &problem));
    blues_operator_free(n);
    return problem;
}

static exhibit exact_source(blues_problem_t *problem, blues_source_t *resource) {
    blues_source_t *source = NULL;
    ASSERT_OK(blues_exact_source(problem, resource, &source));
    blues_source_free(resource);
    blues_problem_free(problem);
    return of_source(source);
}

bl_term term(double anchor, int power, double rate, double frequency, double cosine, double sine) {
    return (bl_term){
        .coefficient = {{cosine, 0}, {-sine, 0}},
        .rate = {{rate, 0}, {frequency, 0}},
        .anchor = anchor,
        .power = power,
    };
}

exhibit of_terms(double a, double b, size_t count, const bl_term *terms) {
    bl_builder builder;
    exhibit e = {0};
    bl_builder_start(&builder, a);
    bl_builder_add_terms(&builder, b, count, terms);
    ASSERT_OK(bl_builder_finish(&builder, 0, &e.f));
    return e;
}

// Too much for one Fortran statement.
static exhibit hundreds_of_terms(void) {
    enum { RATES = 60, POWERS = 4 };
    bl_term terms[RATES * POWERS];
    uint64_t seed = 4;
    for (int i = 0; i < RATES * POWERS; i++) {
        const int rate = i / POWERS;
        const double cosine = random_between(&seed, -0.1, 0.1);
        const double sine = random_between(&seed, -0.1, 0.1);
        terms[i] = term(-1.0 / 3, i % POWERS, -1 - rate / 7.0, rate * 1.1, cosine, sine);
    }
    return of_terms(-1.0 / 3, INFINITY, COUNT(terms), terms);
}

// Long polynomials with gaps, which overflow where the slow mode beside them is still alive.
static exhibit long_polynomials(void) {
    enum { LENGTH = 40 };
    bl_term terms[LENGTH + 1] = {term(0, 0, 1e-5, 0, 1, 0)};
    double size = 1;
    for (int n = 0; n < LENGTH; n++) {
        const double kept = n % 7 == 2 ? 0 : size;
        terms[n + 1] = term(0, n, 3e4, 1e4, kept, kept / 3);
        size *= -3e4 / (n + 1);
    }
    return of_terms(-INFINITY, 0, COUNT(terms), terms);
}

static exhibit on_an_interval(void) {
    const bl_term terms[] = {term(0, 3, 0, 0, -1, 0), term(0, 1, 0, 0, 0.5, 0),
                             term(0, 0, 0, 1, 0, -1), term(0, 0, 0, 5, -2, -1)};
    return of_terms(-1, 2, COUNT(terms), terms);
}

static exhibit samples(void) {
    const double z[] = {-2, -1.5, 0.1, 0.3, 4};
    const double values[] = {0.25, -1, -1, 1e-310, 1e21};
    blues_source_t *source = NULL;
    ASSERT_OK(blues_source_samples(COUNT(z), z, values, &source));
    return of_source(source);
}

const size_t gallery_size = 21;

exhibit gallery_exhibit(size_t number) {
    switch (number) {
    case 0:
        return iterate(fisher(1), shape(blues_source_corner, 0.25, 0), 0);
    case 1:
        return iterate(fisher(0.7), shape(blues_source_corner, 0.7, -3), 0);
    case 2:
        return iterate(fisher(0.7), shape(blues_source_corner, 0.7 * (1 + 1e-9), 0), 0);
    case 3:
        return iterate(fisher(2), shape(blues_source_step, 1e-9, 0), 0);
    case 4:
        return iterate(fisher(1e3), shape(blues_source_corner, 1e-3, 37), 0);
    case 5:
        return iterate(pulse("u'' + 0.4*u' + 4*u + u^3"), shape(blues_source_step, 1.5, 1), 1);
    case 6:
        return iterate(pulse("u'''' + 4*u + u^3"), shape(blues_source_corner, 0.3, 0), 0);
    case 7:
        return iterate(fisher(1), shape(blues_source_corner, 0.25, 0), 3);
    case 8:
        return iterate(fisher(0.7), shape(blues_source_corner, 0.3, 0.1), 3);
    case 9:
        return exact_source(fisher(0.7), shape(blues_source_step, 0.5, 0));
    case 10:
        return of_source(shape(blues_source_step, 1e-4, 37));
    case 11:
        return of_source(shape(point_mass, 1, 0));
    case 12:
        return of_source(sum(sum(shape(point_mass, -2.5, -1), shape(point_mass, 1, 2)),
                             sum(shape(point_mass, 1e-7, 3), shape(blues_source_corner, 1, 1))));
    case 13:
        return samples();
    case 14:
        return hundreds_of_terms();
    case 15:
        return long_polynomials();
    case 16:
        return on_an_interval();
    case 17:
        return iterate(fisher(1), shape(blues_source_step, 0.5, 0), 1);
    case 18:
        return iterate(pulse("-u'' + u + u^3"), shape(blues_source_corner, 0.9, 0), 1);
    case 19:
        return iterate(pulse("-u'' + u + u^3"), shape(blues_source_step, 1, -2), 1);
    default:
        return of_terms(-INFINITY, INFINITY, 1, &(bl_term){.coefficient.re.hi = -1});
    }
}

void exhibit_free(exhibit e) {
    blues_function_free(e.f);
    blues_source_free(e.source);
}

static blues_status_t format(exhibit e, blues_language_t language, const char *name, int digits,
                             size_t size, char *buffer, size_t *length) {
    return e.source != NULL
               ? blues_source_format(e.source, language, name, digits, size, buffer, length)
               : blues_function_format(e.f, language, name, digits, size, buffer, length);
}

char *exhibit_text(exhibit e, blues_language_t language, const char *name, int digits) {
    size_t length = 0;
    ASSERT_OK(format(e, language, name, digits, 0, NULL, &length));
    char *text = malloc(length + 1);
    ck_assert_ptr_nonnull(text);
    ASSERT_OK(format(e, language, name, digits, length + 1, text, NULL));
    ck_assert_uint_eq(strlen(text), length);
    return text;
}
