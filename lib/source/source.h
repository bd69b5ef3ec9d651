// The source handle.
#ifndef BL_SOURCE_SOURCE_H
#define BL_SOURCE_SOURCE_H

#include "function/algebra/algebra.h"
#include "function/function.h"
#include <blues/source.h>

struct blues_source {
    bl_references references;
    // On the whole line.
    blues_function_t *density;
    // Sorted, distinct and of nonzero mass.
    size_t point_count;
    bl_point points[];
};

// Holds `density` (NULL is 0), padded with 0 to the whole line, and copies the points, which may be
// unsorted or repeated. The density need not decay.
blues_status_t bl_source_create(const blues_function_t *density, size_t point_count,
                                const bl_point *points, blues_source_t **out);

// As blues_source_from_function, and frees `density` whatever the outcome.
blues_status_t bl_source_adopt(blues_function_t *density, blues_source_t **out);

// Refuses a width that is not positive, or too extreme for doubles.
blues_status_t bl_require_width(const char *name, double width);

// a_weight a + b_weight b; either may be NULL.
blues_status_t bl_source_combine(bl_dd a_weight, const blues_source_t *a, bl_dd b_weight,
                                 const blues_source_t *b, blues_source_t **out);

// As blues_source_mass, to full precision.
blues_status_t bl_source_mass(const blues_source_t *source, bl_dd *out);

// Fails with BLUES_ERROR_ARGUMENT, naming the end, unless the source decays towards it.
blues_status_t bl_source_require_decay(const blues_source_t *source, bl_side side);

// Roughly the integral of the magnitude of a density that decays.
blues_status_t bl_density_gross_mass(const blues_function_t *density, double *out);

#endif
