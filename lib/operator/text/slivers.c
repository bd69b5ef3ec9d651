#include "operator/text/slivers.h"

#include "function/builder/builder.h"
#include "source/source.h"

#include <float.h>

// A jump is sought within this many doubles of its break.
enum { REACH = 8, BISECTIONS = 52, MAX_WORK = 2000000000 };

// A smaller share of the source's gross mass is not worth a piece.
static const double NEGLIGIBLE = 1e-13;

// A place as an offset from a break, and the value there.
typedef struct {
    double offset;
    double value;
} reading;

static reading read_at(const bl_program *program, double z, double offset) {
    double rows[2];
    bl_program_run_wide(program, bl_dd_two_sum(z, offset), NULL, 1, rows);
    return (reading){offset, rows[0]};
}

// Adds the sliver beside `z`, which is at least `gap` from any other break, if it has the mass.
static void add_sliver(bl_builder *builder, const bl_program *program, double z, double gap,
                       double least_mass) {
    const double reach = fmin(REACH * DBL_EPSILON * fabs(z), gap / 4);
    reading low = read_at(program, z, -reach);
    reading high = read_at(program, z, reach);
    for (int i = 0; i < BISECTIONS; i++) {
        if (!(fabs(high.value - low.value) * reach > least_mass)) {
            return;
        }
        const reading middle = read_at(program, z, (low.offset + high.offset) / 2);
        const bool is_below = fabs(middle.value - low.value) > fabs(high.value - middle.value);
        *(is_below ? &high : &low) = middle;
    }
    const double offset = (low.offset + high.offset) / 2;
    const double mass = (low.value - high.value) * offset;
    if (!(fabs(mass) > least_mass) || !isfinite(mass) || fabs(offset) < 4 * DBL_EPSILON * reach) {
        return;
    }
    double far = z + offset;
    far = fabs(far - z) < fabs(offset) ? nextafter(far, copysign(INFINITY, offset)) : far;
    if (fabs(far - z) <= gap / 2) {
        const bl_term height = {.coefficient = bl_cdd_of(bl_dd_of(mass / fabs(far - z))),
                                .anchor = z};
        bl_builder_add_terms(builder, fmin(z, far), 0, NULL);
        bl_builder_add_terms(builder, fmax(z, far), 1, &height);
    }
}

static blues_status_t find_slivers(const bl_program *program, const bl_doubles *breaks,
                                   const blues_function_t *density, blues_source_t **out) {
    if (breaks->count * bl_program_wide_cost(program) > MAX_WORK / BISECTIONS) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "the source has %zu jumps in a formula of %zu operations, too many to "
                       "weigh; give it as samples, or as a sum of shorter sources",
                       breaks->count, program->count);
    }
    double gross = 0;
    BL_TRY(bl_density_gross_mass(density, &gross));
    bl_builder builder;
    bl_builder_start(&builder, -INFINITY);
    const double *z = breaks->items;
    for (size_t i = 0; i < breaks->count && gross > 0; i++) {
        const double gap = fmin(i > 0 ? z[i] - z[i - 1] : INFINITY,
                                i + 1 < breaks->count ? z[i + 1] - z[i] : INFINITY);
        add_sliver(&builder, program, z[i], gap, NEGLIGIBLE * gross);
    }
    bl_builder_add_terms(&builder, INFINITY, 0, NULL);
    blues_function_t *slivers = NULL;
    BL_TRY(bl_builder_finish(&builder, 0, &slivers));
    return bl_source_adopt(slivers, out);
}

blues_status_t bl_restore_slivers(const bl_program *program, const bl_doubles *breaks,
                                  blues_source_t **source) {
    blues_source_t *slivers = NULL;
    blues_source_t *restored = NULL;
    BL_TRY(find_slivers(program, breaks, (*source)->density, &slivers));
    const bool any = slivers->density->piece_count > 1;
    const blues_status_t status = any ? blues_source_sum(*source, slivers, &restored) : BLUES_OK;
    blues_source_free(slivers);
    if (restored != NULL) {
        blues_source_free(*source);
        *source = restored;
    }
    return status;
}
