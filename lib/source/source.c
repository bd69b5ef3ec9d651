// The source handle, and what can be read from it.
#include "source/source.h"

#include <stdlib.h>
#include <string.h>

static int compare_places(const void *first, const void *second) {
    const double a = ((const bl_point *)first)->z;
    const double b = ((const bl_point *)second)->z;
    return (a > b) - (a < b);
}

// Sorts the points, adds those that coincide and drops the massless. Returns how many are left.
static size_t merge_points(size_t count, bl_point *points) {
    qsort(points, count, sizeof *points, compare_places);
    size_t kept = 0;
    for (size_t i = 0; i < count;) {
        bl_point merged = points[i];
        for (i++; i < count && points[i].z == merged.z; i++) {
            merged.mass = bl_dd_add(merged.mass, points[i].mass);
        }
        if (merged.mass.hi != 0) {
            points[kept++] = merged;
        }
    }
    return kept;
}

static blues_status_t check_points(const blues_source_t *source) {
    for (size_t i = 0; i < source->point_count; i++) {
        const bl_point *point = &source->points[i];
        if (!isfinite(point->z) || !isfinite(point->mass.hi)) {
            return BL_FAIL(BLUES_ERROR_NOT_FINITE,
                           "a point mass of %g at z = %g overflows; rescale the problem",
                           point->mass.hi, point->z);
        }
    }
    return BLUES_OK;
}

blues_status_t bl_source_create(const blues_function_t *density, size_t point_count,
                                const bl_point *points, blues_source_t **out) {
    *out = NULL;
    blues_source_t *source = bl_allocate(1, sizeof *source + point_count * sizeof *points);
    if (source == NULL) {
        return bl_out_of_memory();
    }
    atomic_init(&source->references, 1);
    source->density = NULL;
    source->point_count = 0;
    if (point_count > 0) {
        memcpy(source->points, points, point_count * sizeof *points);
        source->point_count = merge_points(point_count, source->points);
    }
    blues_status_t status = check_points(source);
    if (status == BLUES_OK) {
        status = bl_function_on_line(density, &source->density);
    }
    if (status != BLUES_OK) {
        free(source);
        return status;
    }
    *out = source;
    return BLUES_OK;
}

blues_status_t bl_source_adopt(blues_function_t *density, blues_source_t **out) {
    const blues_status_t status = blues_source_from_function(density, out);
    blues_function_free(density);
    return status;
}

void blues_source_free(blues_source_t *source) {
    if (bl_release(source)) {
        blues_function_free(source->density);
        free(source);
    }
}

static blues_status_t require_decay(const blues_function_t *density, bl_side side) {
    if (bl_function_decay(density, side) > 0) {
        return BLUES_OK;
    }
    const char *end = side == BL_LEFT ? "-infinity" : "+infinity";
    const double limit = bl_function_limit(density, 0, side);
    if (isfinite(limit)) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the source does not decay towards z = %s, where it tends to %g; cut it "
                       "off, or move the constant into the equation",
                       end, limit);
    }
    return BL_FAIL(BLUES_ERROR_ARGUMENT,
                   "the source does not decay towards z = %s, where it grows or oscillates; cut "
                   "it off at a finite z",
                   end);
}

blues_status_t bl_source_require_decay(const blues_source_t *source, bl_side side) {
    return source == NULL ? BLUES_OK : require_decay(source->density, side);
}

blues_status_t blues_source_from_function(const blues_function_t *density, blues_source_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(density);
    BL_TRY(require_decay(density, BL_LEFT));
    BL_TRY(require_decay(density, BL_RIGHT));
    return bl_source_create(density, 0, NULL, out);
}

blues_status_t blues_source_density(const blues_source_t *source, blues_function_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    return bl_function_on_line(source == NULL ? NULL : source->density, out);
}

blues_status_t blues_source_eval(const blues_source_t *source, size_t n, const double *z,
                                 double *out) {
    BL_ENTER();
    if (n == 0) {
        return BLUES_OK;
    }
    BL_REQUIRE(z);
    BL_REQUIRE(out);
    if (source != NULL) {
        return blues_function_eval(source->density, 0, n, z, out);
    }
    blues_function_t *density = NULL;
    BL_TRY(bl_function_on_line(NULL, &density));
    const blues_status_t status = blues_function_eval(density, 0, n, z, out);
    blues_function_free(density);
    return status;
}

blues_status_t blues_source_point_count(const blues_source_t *source, size_t *out) {
    BL_ENTER();
    BL_REQUIRE(out);
    *out = source == NULL ? 0 : source->point_count;
    return BLUES_OK;
}

blues_status_t blues_source_point(const blues_source_t *source, size_t point, double *z,
                                  double *mass) {
    BL_ENTER();
    BL_REQUIRE(z);
    BL_REQUIRE(mass);
    const size_t count = source == NULL ? 0 : source->point_count;
    if (point >= count) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "point is %zu, but the source has %zu point masses; count them from 0",
                       point, count);
    }
    *z = source->points[point].z;
    *mass = source->points[point].mass.hi;
    return BLUES_OK;
}
