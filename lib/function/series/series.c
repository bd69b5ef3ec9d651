#include "function/series/series.h"

#include "function/series/chebyshev.h"

#include <string.h>

bool bl_series_multiply(bl_series *product, const bl_series *factor) {
    double c[2 * BL_MAX_SERIES_LENGTH];
    bl_chebyshev_multiply(product->count, product->c, factor->count, factor->c, c);
    size_t count = product->count + factor->count - 1;
    // An overflow is passed on, for the builder to report.
    const double bound = bl_chebyshev_bound(count, c);
    c[0] = isfinite(bound) ? c[0] : bound;
    count = isfinite(bound) ? bl_chebyshev_trim(count, c) : 1;
    if (count > BL_MAX_SERIES_LENGTH) {
        return false;
    }
    memcpy(product->c, c, count * sizeof *c);
    product->count = count;
    return true;
}

void bl_series_add(bl_series *sum, double weight, const bl_series *term) {
    for (size_t k = 0; k < term->count; k++) {
        sum->c[k] = (k < sum->count ? sum->c[k] : 0) + weight * term->c[k];
    }
    sum->count = term->count > sum->count ? term->count : sum->count;
}
