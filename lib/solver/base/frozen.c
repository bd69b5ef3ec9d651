#include "solver/base/frozen.h"

#include <lapacke.h>
#include <string.h>

bool bl_frozen_divide(const bl_frozen *frozen, int count, double *columns, double *work) {
    const int size = frozen->shape->components;
    memset(work, 0, (size_t)size * (size_t)size * sizeof *work);
    for (size_t k = 0; k < frozen->equations->entry_count; k++) {
        const bl_entry entry = frozen->equations->entries[k];
        const bl_variable variable = frozen->shape->of_variable[entry.variable];
        if (variable.state < 0) {
            work[variable.unknown * size + entry.equation] = frozen->slopes[k * frozen->stride];
        }
    }
    lapack_int pivots[BL_MAX_COMPONENTS];
    if (size > 1) {
        if (LAPACKE_dgetrf2_work(LAPACK_COL_MAJOR, size, size, work, size, pivots) != 0) {
            return false;
        }
        LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', size, count, work, size, pivots, columns, size);
    }
    double poison = 0;
    for (int i = 0; i < size * count; i++) {
        columns[i] /= size > 1 ? 1 : work[0];
        poison += 0 * columns[i];
    }
    return poison == 0;
}

static int scalar_rates(const bl_frozen *frozen, bl_rate *rates) {
    const int order = frozen->shape->highest_order;
    bl_dd coefficients[BL_MAX_ORDER + 1] = {{0}};
    for (size_t k = 0; k < frozen->equations->entry_count; k++) {
        const int variable = frozen->equations->entries[k].variable;
        if (variable <= order) {
            coefficients[variable] = bl_dd_of(frozen->slopes[k * frozen->stride]);
        }
    }
    bool usable = true;
    for (int j = 0; j <= order; j++) {
        usable = usable && fabs(coefficients[j].hi / coefficients[order].hi) < 1e150;
    }
    bl_cdd roots[BL_MAX_ORDER];
    if (!usable || bl_roots(order, coefficients, roots) != BLUES_OK) {
        return 0;
    }
    for (int j = 0; j < order; j++) {
        rates[j] = (bl_rate){roots[j].re.hi, roots[j].im.hi};
    }
    return order;
}

// The eigenvalues of the first-order form. `work` holds its matrix, and then the other arrays.
static int system_rates(const bl_frozen *frozen, double *work, bl_rate *rates) {
    const bl_shape *shape = frozen->shape;
    const int components = shape->components;
    const int n = shape->first_state[components];
    double *matrix = work;
    double *columns = matrix + (size_t)n * (size_t)n;
    double *parts = columns + (size_t)n * (size_t)components;
    for (size_t k = 0; k < frozen->equations->entry_count; k++) {
        const bl_entry entry = frozen->equations->entries[k];
        const int state = shape->of_variable[entry.variable].state;
        if (state >= 0 && state < n) {
            columns[state * components + entry.equation] = -frozen->slopes[k * frozen->stride];
        }
    }
    if (!bl_frozen_divide(frozen, n, columns, parts)) {
        return 0;
    }
    for (int row = 0; row < n; row++) {
        const int c = bl_state(shape, row).unknown;
        for (int column = 0; column < n; column++) {
            matrix[column * n + row] = row + 1 == shape->first_state[c + 1]
                                           ? columns[column * components + c]
                                           : column == row + 1;
        }
    }
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, parts, parts + n, NULL, 1,
                           NULL, 1, parts + 2 * (size_t)n, 4 * n) != 0) {
        return 0;
    }
    for (int i = 0; i < n; i++) {
        rates[i] = (bl_rate){parts[i], parts[n + i]};
    }
    return n;
}

blues_status_t bl_frozen_rates(const bl_frozen *frozen, bl_rate *rates, int *count) {
    const bl_shape *shape = frozen->shape;
    if (shape->components == 1 && shape->highest_order <= BL_MAX_ORDER) {
        *count = scalar_rates(frozen, rates);
        return BLUES_OK;
    }
    const size_t size = (size_t)shape->states + 2;
    double *work = calloc(3 * size * size + 6 * size, sizeof *work);
    if (work == NULL) {
        return bl_out_of_memory();
    }
    *count = system_rates(frozen, work, rates);
    free(work);
    return BLUES_OK;
}
