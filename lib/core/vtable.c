#include "core/vtable.h"

#include "core/error.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// A larger size was never set, and reading that far could fault.
enum { MAX_TABLE_SIZE = 1024 };

blues_status_t bl_vtable_copy(const void *table, const char *type, size_t size, void *copy) {
    size_t given = 0;
    memcpy(&given, table, sizeof given);
    if (given < size || given > MAX_TABLE_SIZE) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the vtable's size is %zu; zero the table, then set size to sizeof(%s), "
                       "which is %zu",
                       given, type, size);
    }
    const unsigned char *bytes = table;
    for (size_t i = size; i < given; i++) {
        if (bytes[i] != 0) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the vtable's size is %zu and it sets byte %zu, but this libblues knows "
                           "only the first %zu of %s; zero the rest, or upgrade the library",
                           given, i, size, type);
        }
    }
    memcpy(copy, table, size);
    return BLUES_OK;
}

blues_status_t bl_vtable_breakpoints(size_t count, const double *breakpoints, bl_doubles *out) {
    if (count > 0 && breakpoints == NULL) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "the vtable's breakpoints are NULL but their count is %zu; set both", count);
    }
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(breakpoints[i])) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "the vtable's breakpoint %zu is %g; give finite points", i,
                           breakpoints[i]);
        }
        BL_TRY(bl_doubles_push(out, breakpoints[i]));
    }
    bl_doubles_sort_unique(out);
    return BLUES_OK;
}

static bool are_finite(size_t n, const double *values) {
    bool finite = true;
    for (size_t i = 0; i < n; i++) {
        finite &= fabs(values[i]) <= DBL_MAX;
    }
    return finite;
}

static blues_status_t call(const bl_callback *callback, size_t n, const double *z, const double *u,
                           double *out) {
    blues_status_t status = BLUES_OK;
    BL_AS_HOST(status = callback->function(callback->context, n, z, u, out));
    if (status == BLUES_OK) {
        return BLUES_OK;
    }
    double low = z[0];
    double high = z[0];
    for (size_t i = 1; i < n; i++) {
        low = fmin(low, z[i]);
        high = fmax(high, z[i]);
    }
    return BL_FAIL(
        BLUES_ERROR_CALLBACK,
        "the %s callback returned status %d (%s) for z from %g to %g; make it handle these points",
        callback->name, (int)status, blues_status_text(status), low, high);
}

blues_status_t bl_callback_run(const bl_callback *callback, size_t n, const double *z,
                               const double *u, double *out) {
    if (are_finite(callback->inputs * n, u)) {
        return call(callback, n, z, u, out);
    }
    double *jet = bl_allocate(callback->inputs + callback->outputs, sizeof *jet);
    if (jet == NULL) {
        return bl_out_of_memory();
    }
    double *results = jet + callback->inputs;
    blues_status_t status = BLUES_OK;
    for (size_t i = 0; i < n && status == BLUES_OK; i++) {
        for (size_t j = 0; j < callback->inputs; j++) {
            jet[j] = u[j * n + i];
        }
        const bool is_finite = are_finite(callback->inputs, jet);
        memset(results, 0, callback->outputs * sizeof *results);
        status = is_finite ? call(callback, 1, z + i, jet, results) : BLUES_OK;
        for (size_t j = 0; j < callback->outputs; j++) {
            out[j * n + i] = is_finite ? results[j] : NAN;
        }
    }
    free(jet);
    return status;
}
