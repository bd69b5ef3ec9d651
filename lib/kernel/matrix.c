// A complex pair is one real sweep, and has two links: the sweep's result and its derivative.
#include "kernel/matrix.h"

#include <string.h>

static int width(bl_cdd rate) {
    return bl_cdd_is_real(rate) ? 1 : 2;
}

// Of two zero rates, one that is swept in from infinity must come while the forcing still decays.
static bool goes_before(const bl_matrix_kernel *kernel, bl_cdd rate, bool from_left, int other) {
    const double gain = bl_cdd_modulus(rate) - bl_cdd_modulus(kernel->rates[other]);
    const bool starts_far = isinf(from_left ? kernel->domain.left : kernel->domain.right);
    return gain > 0 || (bl_cdd_modulus(rate) == 0 && gain == 0 && starts_far);
}

void bl_matrix_sort(bl_matrix_kernel *kernel) {
    // By insertion, so pairs stay together.
    for (int k = 1; k < kernel->count; k++) {
        const bl_cdd rate = kernel->rates[k];
        const bool from_left = kernel->from_left[k];
        int place = k;
        for (; place > 0 && goes_before(kernel, rate, from_left, place - 1); place--) {
            kernel->rates[place] = kernel->rates[place - 1];
            kernel->from_left[place] = kernel->from_left[place - 1];
        }
        kernel->rates[place] = rate;
        kernel->from_left[place] = from_left;
    }
}

// out = A v + factor other.
static void multiply_add(const bl_matrix_kernel *kernel, const bl_dd *v, bl_dd factor,
                         const bl_dd *other, bl_dd *out) {
    bl_dd result[BL_MAX_DEGREE];
    for (int i = 0; i < kernel->size; i++) {
        result[i] = bl_dd_mul(factor, other[i]);
        for (int j = 0; j < kernel->size; j++) {
            result[i] = bl_add_product(result[i], kernel->a[i][j], v[j]);
        }
    }
    memcpy(out, result, (size_t)kernel->size * sizeof *out);
}

// The weights of the first link of mode k: v, or (A - rate - conjugate) v.
static void lead(const bl_matrix_kernel *kernel, int k, const bl_dd *v, bl_dd *out) {
    if (bl_cdd_is_real(kernel->rates[k])) {
        memcpy(out, v, (size_t)kernel->size * sizeof *out);
    } else {
        multiply_add(kernel, v, bl_dd_scale(kernel->rates[k].re, -2), v, out);
    }
}

void bl_matrix_apply_factor(const bl_matrix_kernel *kernel, int k, bl_dd *v) {
    const bl_cdd rate = kernel->rates[k];
    bl_dd first[BL_MAX_DEGREE];
    lead(kernel, k, v, first);
    const bl_dd last =
        bl_cdd_is_real(rate) ? bl_dd_neg(rate.re) : bl_cdd_mul(rate, bl_cdd_conj(rate)).re;
    multiply_add(kernel, first, last, v, v);
}

int bl_matrix_weights(const bl_matrix_kernel *kernel, const bl_dd *direction, bl_row *weights) {
    bl_dd v[BL_MAX_DEGREE];
    memcpy(v, direction, (size_t)kernel->size * sizeof *v);
    int needed = 0;
    for (int k = 0; k < kernel->count; k += width(kernel->rates[k])) {
        const int last = k + width(kernel->rates[k]) - 1;
        bl_dd first[BL_MAX_DEGREE];
        lead(kernel, k, v, first);
        for (int i = 0; i < kernel->size; i++) {
            weights[i][last] = v[i];
            weights[i][k] = first[i];
            needed = v[i].hi != 0 ? last + 1 : needed;
        }
        bl_matrix_apply_factor(kernel, k, v);
    }
    return needed;
}

blues_status_t bl_matrix_links(const bl_matrix_kernel *kernel, const blues_function_t *density,
                               size_t point_count, const bl_point *points, int count,
                               blues_function_t **links) {
    for (int k = 0; k < count; k += width(kernel->rates[k])) {
        const bl_cdd rate = kernel->rates[k];
        const bl_factored factor = {width(rate), bl_dd_of(1), {rate, bl_cdd_conj(rate)}};
        const bool from_left[] = {kernel->from_left[k], kernel->from_left[k]};
        blues_function_t *on_line = NULL;
        BL_TRY(bl_function_invert(&factor, from_left, density, k == 0 ? point_count : 0, points,
                                  &on_line));
        const blues_status_t status =
            bl_function_on(on_line, kernel->domain.left, kernel->domain.right, &links[k]);
        blues_function_free(on_line);
        BL_TRY(status);
        if (factor.order == 2) {
            BL_TRY(bl_function_derivative(links[k], &links[k + 1]));
        }
        density = links[k];
    }
    return BLUES_OK;
}
