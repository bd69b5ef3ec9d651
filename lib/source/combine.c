// New sources from old: shifted, scaled and summed.
#include "source/source.h"

#include <stdlib.h>

static size_t count_points(const blues_source_t *source) {
    return source == NULL ? 0 : source->point_count;
}

static void copy_points(const blues_source_t *source, bl_dd weight, double distance,
                        bl_point *out) {
    for (size_t i = 0; i < count_points(source); i++) {
        const bl_point *point = &source->points[i];
        out[i] = (bl_point){point->z + distance, bl_dd_mul(weight, point->mass)};
    }
}

// Frees both parts, whatever the status of making the density.
static blues_status_t assemble(blues_status_t status, blues_function_t *density, size_t count,
                               bl_point *points, blues_source_t **out) {
    if (status == BLUES_OK) {
        status = bl_source_create(density, count, points, out);
    }
    blues_function_free(density);
    free(points);
    return status;
}

blues_status_t bl_source_combine(bl_dd a_weight, const blues_source_t *a, bl_dd b_weight,
                                 const blues_source_t *b, blues_source_t **out) {
    *out = NULL;
    const size_t count = count_points(a) + count_points(b);
    bl_point *points = bl_allocate(count, sizeof *points);
    if (points == NULL) {
        return bl_out_of_memory();
    }
    copy_points(a, a_weight, 0, points);
    copy_points(b, b_weight, 0, points + count_points(a));
    const bl_dd zero = bl_dd_of(0);
    blues_function_t *density = NULL;
    blues_status_t status = BLUES_OK;
    if (a != NULL) {
        status = bl_function_combine(a_weight, a->density, b_weight, b == NULL ? NULL : b->density,
                                     zero, &density);
    } else if (b != NULL) {
        status = bl_function_combine(b_weight, b->density, zero, NULL, zero, &density);
    }
    return assemble(status, density, count, points, out);
}

blues_status_t blues_source_shift(const blues_source_t *source, double distance,
                                  blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(bl_require_finite("the distance", distance));
    if (source == NULL) {
        return bl_source_create(NULL, 0, NULL, out);
    }
    bl_point *points = bl_allocate(source->point_count, sizeof *points);
    if (points == NULL) {
        return bl_out_of_memory();
    }
    copy_points(source, bl_dd_of(1), distance, points);
    blues_function_t *density = NULL;
    const blues_status_t status = bl_function_shift(source->density, distance, &density);
    return assemble(status, density, source->point_count, points, out);
}

blues_status_t blues_source_scale(const blues_source_t *source, double factor,
                                  blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_TRY(bl_require_finite("the factor", factor));
    return bl_source_combine(bl_dd_of(factor), source, bl_dd_of(0), NULL, out);
}

blues_status_t blues_source_sum(const blues_source_t *first, const blues_source_t *second,
                                blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    return bl_source_combine(bl_dd_of(1), first, bl_dd_of(1), second, out);
}
