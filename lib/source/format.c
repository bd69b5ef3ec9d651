#include "function/format/format.h"
#include "source/source.h"

blues_status_t blues_source_format(const blues_source_t *source, blues_language_t language,
                                   const char *name, int digits, size_t size, char *buffer,
                                   size_t *length) {
    BL_ENTER();
    bl_formula_clear(size, buffer, length);
    BL_REQUIRE(source);
    BL_REQUIRE(name);
    const bl_formula formula = {
        .f = source->density,
        .point_count = source->point_count,
        .points = source->points,
        .language = language,
        .name = name,
        .digits = digits,
    };
    return bl_formula_write(&formula, size, buffer, length);
}
