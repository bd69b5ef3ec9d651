// The kernel handle, its convolution and its defect.
#include "kernel/kernel.h"

#include "function/sample/sample.h"
#include "kernel/numeric.h"
#include "source/source.h"

#include <stdlib.h>

blues_status_t bl_kernel_create(const blues_kernel_t *parts, blues_kernel_t **out) {
    *out = bl_allocate(1, sizeof **out);
    if (*out == NULL) {
        blues_function_free(parts->function);
        blues_operator_free(parts->linear);
        return bl_out_of_memory();
    }
    **out = *parts;
    atomic_init(&(*out)->references, 1);
    return BLUES_OK;
}

blues_status_t blues_kernel_from_function(const blues_function_t *b, blues_kernel_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(b);
    blues_kernel_t kernel = {0};
    BL_TRY(bl_function_on_line(b, &kernel.function));
    return bl_kernel_create(&kernel, out);
}

blues_status_t blues_kernel_from_vtable(const blues_function_vtable_t *vtable,
                                        blues_kernel_t **out) {
    BL_ENTER();
    if (out != NULL) {
        *out = NULL;
    }
    // A NULL `out` is passed on, so that it is refused after the vtable has been taken over.
    blues_function_t *b = NULL;
    BL_TRY(bl_function_from_vtable(vtable, -INFINITY, INFINITY, "the kernel", false,
                                   out == NULL ? NULL : &b));
    const blues_status_t status = blues_kernel_from_function(b, out);
    blues_function_free(b);
    return status;
}

void blues_kernel_free(blues_kernel_t *kernel) {
    if (bl_release(kernel)) {
        blues_function_free(kernel->function);
        blues_operator_free(kernel->linear);
        free(kernel);
    }
}

blues_status_t blues_kernel_function(const blues_kernel_t *kernel, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(kernel);
    *out = bl_retain(kernel->function);
    return BLUES_OK;
}

blues_status_t blues_kernel_convolve(const blues_kernel_t *kernel, const blues_source_t *source,
                                     blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(kernel);
    if (source == NULL) {
        return bl_function_on_line(NULL, out);
    }
    if (kernel->linear == NULL) {
        return bl_convolve_numerically(kernel->function, source, out);
    }
    return bl_function_invert(&kernel->factored, kernel->from_left, source->density,
                              source->point_count, source->points, out);
}

static blues_status_t measure_defect(const blues_source_t *applied, double *density,
                                     double *point_mass) {
    BL_TRY(blues_function_distance(applied->density, NULL, density));
    double at_origin = 1;
    double elsewhere = 0;
    for (size_t i = 0; i < applied->point_count; i++) {
        const bl_point *point = &applied->points[i];
        if (point->z == 0) {
            at_origin = fabs(bl_dd_sub(point->mass, bl_dd_of(1)).hi);
        } else {
            elsewhere += fabs(point->mass.hi);
        }
    }
    *point_mass = at_origin + elsewhere;
    return BLUES_OK;
}

blues_status_t blues_kernel_defect(const blues_kernel_t *kernel, const blues_operator_t *n,
                                   double *density, double *point_mass) {
    BL_ENTER();
    BL_REQUIRE(kernel);
    BL_REQUIRE(n);
    BL_REQUIRE(density);
    BL_REQUIRE(point_mass);
    blues_source_t *applied = NULL;
    BL_TRY(blues_operator_apply(n, kernel->function, &applied));
    const blues_status_t status = measure_defect(applied, density, point_mass);
    blues_source_free(applied);
    return status;
}
