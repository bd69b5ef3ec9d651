// What the kernel tests build on.
#ifndef TESTS_KERNEL_FIXTURES_H
#define TESTS_KERNEL_FIXTURES_H

#include "evaluate/formula.h"

// Green's functions.
FORMULA(front, z < 0 ? 1 : exp(-z / 2))
FORMULA(decay, z < 0 ? 0 : exp(-2 * z))
FORMULA(pulse, exp(-2 * fabs(z)) / 4)
FORMULA(damped, z < 0 ? 0 : exp(-z) * sin(2 * z) / 2)
FORMULA(beam, exp(-fabs(z)) * (cos(z) + sin(fabs(z))) / 8)

static inline blues_kernel_t *green_of(const char *text) {
    blues_operator_t *linear = NULL;
    blues_kernel_t *kernel = NULL;
    ASSERT_OK(blues_operator_parse(text, NULL, NULL, &linear));
    ASSERT_OK(blues_kernel_green(linear, &kernel));
    blues_operator_free(linear);
    return kernel;
}

typedef enum { CORNER, STEP, GAUSSIAN, DELTA, SHAPES } shape;

static inline blues_source_t *placed(shape kind, double width, double centre) {
    blues_status_t (*const makers[])(double, blues_source_t **) = {
        blues_source_corner, blues_source_step, blues_source_gaussian};
    blues_source_t *source = NULL;
    blues_source_t *moved = NULL;
    ASSERT_OK(kind == DELTA ? blues_source_delta(&source) : makers[kind](width, &source));
    ASSERT_OK(blues_source_shift(source, centre, &moved));
    blues_source_free(source);
    return moved;
}

// first + weight second.
static inline blues_source_t *mixed(const blues_source_t *first, double weight,
                                    const blues_source_t *second) {
    blues_source_t *scaled = NULL;
    blues_source_t *sum = NULL;
    ASSERT_OK(blues_source_scale(second, weight, &scaled));
    ASSERT_OK(blues_source_sum(first, scaled, &sum));
    blues_source_free(scaled);
    return sum;
}

static inline blues_function_t *convolved(const blues_kernel_t *kernel,
                                          const blues_source_t *source) {
    blues_function_t *u = NULL;
    ASSERT_OK(blues_kernel_convolve(kernel, source, &u));
    return u;
}

#endif
