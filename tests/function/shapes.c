#include "shapes.h"

const bool FRONT_SWEEPS[2] = {true, false};

bl_cdd number(double re, double im) {
    return (bl_cdd){bl_dd_of(re), bl_dd_of(im)};
}

bl_term real_term(double coefficient, int power, double rate, double anchor) {
    return (bl_term){.coefficient = number(coefficient, 0),
                     .rate = number(rate, 0),
                     .anchor = anchor,
                     .power = power};
}

static blues_function_t *finish(bl_builder *builder) {
    blues_function_t *f = NULL;
    ASSERT_OK(bl_builder_finish(builder, 0, &f));
    return f;
}

blues_function_t *from_terms(double a, double b, size_t count, const bl_term *terms) {
    bl_builder builder;
    bl_builder_start(&builder, a);
    bl_builder_add_terms(&builder, b, count, terms);
    return finish(&builder);
}

static bl_dd reciprocal(double x) {
    return bl_dd_div(bl_dd_of(1), bl_dd_of(x));
}

blues_function_t *corner(double decay_length) {
    bl_term term = {.coefficient = bl_cdd_of(reciprocal(2 * decay_length)),
                    .rate = bl_cdd_of(reciprocal(decay_length))};
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, 0, 1, &term);
    term.rate = bl_cdd_neg(term.rate);
    bl_builder_add_terms(&builder, INFINITY, 1, &term);
    return finish(&builder);
}

blues_function_t *step(double width) {
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, -width / 2, 0, NULL);
    bl_builder_add_terms(&builder, width / 2, 1,
                         &(bl_term){.coefficient = bl_cdd_of(reciprocal(width))});
    bl_builder_add_terms(&builder, INFINITY, 0, NULL);
    return finish(&builder);
}

blues_function_t *in_chebyshev_form(const blues_function_t *f, double reach) {
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, f->edges[1] - reach, 0, NULL);
    bl_builder_add_series(&builder, f->edges[f->piece_count - 1] + reach, 1, &(double){0});
    bl_builder_add_terms(&builder, INFINITY, 0, NULL);
    blues_function_t *zero = finish(&builder);
    blues_function_t *sum = NULL;
    ASSERT_OK(bl_function_combine(bl_dd_of(1), f, bl_dd_of(1), zero, bl_dd_of(0), &sum));
    ck_assert_int_eq(sum->form, BLUES_FORM_CHEBYSHEV);
    blues_function_free(zero);
    return sum;
}

bl_factored front_operator(double k) {
    return (bl_factored){2, bl_dd_of(-k), {bl_cdd_of(reciprocal(-k)), number(0, 0)}};
}

blues_function_t *front_of(double k, const blues_function_t *source) {
    const bl_factored op = front_operator(k);
    blues_function_t *u = NULL;
    ASSERT_OK(bl_function_invert(&op, FRONT_SWEEPS, source, 0, NULL, &u));
    return u;
}

double value_at(const blues_function_t *f, int derivative, double z) {
    double value = NAN;
    const blues_status_t status = blues_function_eval(f, derivative, 1, &z, &value);
    if (status != BLUES_OK) {
        ASSERT_OK(status);
    }
    return value;
}

double integral_of(const blues_function_t *f) {
    double integral = NAN;
    ASSERT_OK(blues_function_integral(f, f->edges[0], f->edges[f->piece_count], &integral));
    return integral;
}

size_t terms_on(const blues_function_t *f, size_t piece) {
    size_t count = 0;
    ASSERT_OK(blues_function_term_count(f, piece, &count));
    return count;
}
