// The built-in sources that have a closed form.
#include "source/source.h"

#include "function/builder/builder.h"

// Within these, a width and its reciprocal keep all their digits.
static const double min_width = 1e-150;
static const double max_width = 1e150;

// With more samples than this a formula is of no use, and series are leaner.
enum { MAX_CLOSED_SAMPLES = 256 };

blues_status_t bl_require_width(const char *name, double width) {
    BL_TRY(bl_require_positive(name, width));
    if (width < min_width || width > max_width) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "%s is %g; give one from %g to %g, or use a delta source for a point", name,
                       width, min_width, max_width);
    }
    return BLUES_OK;
}

static blues_status_t finish(bl_builder *builder, blues_source_t **out) {
    blues_function_t *density = NULL;
    BL_TRY(bl_builder_finish(builder, 0, &density));
    return bl_source_adopt(density, out);
}

blues_status_t blues_source_delta(blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    const bl_point point = {0, bl_dd_of(1)};
    return bl_source_create(NULL, 1, &point, out);
}

blues_status_t blues_source_corner(double decay_length, blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(bl_require_width("the corner's decay length", decay_length));
    const bl_dd rate = bl_dd_div(bl_dd_of(1), bl_dd_of(decay_length));
    const bl_cdd height = bl_cdd_of(bl_dd_scale(rate, 0.5));
    const bl_term rising = {.coefficient = height, .rate = bl_cdd_of(rate)};
    const bl_term falling = {.coefficient = height, .rate = bl_cdd_of(bl_dd_neg(rate))};
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, 0, 1, &rising);
    bl_builder_add_terms(&builder, INFINITY, 1, &falling);
    return finish(&builder, out);
}

blues_status_t blues_source_step(double width, blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(bl_require_width("the step's width", width));
    const bl_term top = {.coefficient = bl_cdd_of(bl_dd_div(bl_dd_of(1), bl_dd_of(width)))};
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_add_terms(&builder, -width / 2, 0, NULL);
    bl_builder_add_terms(&builder, width / 2, 1, &top);
    bl_builder_add_terms(&builder, INFINITY, 0, NULL);
    return finish(&builder, out);
}

static blues_status_t check_sample(size_t i, const double *z, const double *values) {
    if (!isfinite(z[i])) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "z[%zu] is %g; give finite positions", i, z[i]);
    }
    if (!isfinite(values[i])) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "values[%zu], at z = %g, is %g; drop that sample or give a finite value", i,
                       z[i], values[i]);
    }
    if (i == 0) {
        return BLUES_OK;
    }
    if (z[i] == z[i - 1]) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "z[%zu] repeats z[%zu] = %.17g; merge the two samples, or for a jump add "
                       "two sources",
                       i, i - 1, z[i]);
    }
    if (z[i] < z[i - 1]) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "z[%zu] = %.17g is below z[%zu] = %.17g; sort the samples by increasing z",
                       i, z[i], i - 1, z[i - 1]);
    }
    const double gap = z[i] - z[i - 1];
    if (!isfinite(gap) || !isfinite((values[i] - values[i - 1]) / gap)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the line from z[%zu] = %g to z[%zu] = %g overflows; rescale the samples",
                       i - 1, z[i - 1], i, z[i]);
    }
    return BLUES_OK;
}

static void add_closed_line(bl_builder *builder, const double *z, const double *values) {
    const bl_dd slope = bl_dd_div(bl_dd_two_sum(values[1], -values[0]), bl_dd_two_sum(z[1], -z[0]));
    const bl_term line[] = {{.coefficient = bl_cdd_of(bl_dd_of(values[0])), .anchor = z[0]},
                            {.coefficient = bl_cdd_of(slope), .anchor = z[0], .power = 1}};
    bl_builder_add_terms(builder, z[1], 2, line);
}

blues_status_t blues_source_samples(size_t n, const double *z, const double *values,
                                    blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    if (n < 2) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "n is %zu; give at least 2 samples, or use a delta source for a point", n);
    }
    BL_REQUIRE(z);
    BL_REQUIRE(values);
    for (size_t i = 0; i < n; i++) {
        BL_TRY(check_sample(i, z, values));
    }
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    bl_builder_expect(&builder, n + 1, 2 * n);
    bl_builder_add_terms(&builder, z[0], 0, NULL);
    for (size_t i = 0; i + 1 < n; i++) {
        if (n <= MAX_CLOSED_SAMPLES) {
            add_closed_line(&builder, z + i, values + i);
        } else {
            const double line[] = {values[i + 1] / 2 + values[i] / 2,
                                   values[i + 1] / 2 - values[i] / 2};
            bl_builder_add_series(&builder, z[i + 1], 2, line);
        }
    }
    bl_builder_add_terms(&builder, INFINITY, 0, NULL);
    return finish(&builder, out);
}
