#include "solver/base/frozen.h"

#include "core/linear.h"

#include <float.h>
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
    return bl_linear_solve(size, work, count, columns);
}

// The roots of c[0] + c[1] x + c[2] x^2, which has this order, by their real parts. False if they
// are out of range.
static bool solve_alone(int order, const double c[3], bl_rate *rates) {
    const double product = c[0] / c[order];
    const double mean = order == 2 ? c[1] / (-2 * c[2]) : 0;
    if (!(fabs(product) < 1e150 && fabs(mean) < 1e150 && isfinite(c[order]))) {
        return false;
    }
    const double discriminant = mean * mean - product;
    if (order == 1) {
        rates[0] = (bl_rate){-product, 0};
    } else if (product != 0 && fabs(discriminant) <= 8 * DBL_EPSILON * fabs(product)) {
        rates[0] = rates[1] = (bl_rate){mean, 0};
    } else if (discriminant < 0) {
        rates[0] = (bl_rate){mean, sqrt(-discriminant)};
        rates[1] = (bl_rate){mean, -rates[0].im};
    } else {
        const double larger = product == 0 ? 2 * mean : mean + copysign(sqrt(discriminant), mean);
        rates[larger > 0] = (bl_rate){larger, 0};
        rates[larger <= 0] = (bl_rate){mean == 0 ? -larger : product / larger, 0};
    }
    return true;
}

bool bl_frozen_rates_alone(const bl_frozen *frozen, bl_rate *rates) {
    const bl_shape *shape = frozen->shape;
    const bl_entry *entry = frozen->equations->entries;
    const bl_entry *end = entry + frozen->equations->entry_count;
    const double *slope = frozen->slopes;
    bool drives[2] = {false, false};
    bool found = shape->highest_order <= 2;
    for (int e = 0; found && e < shape->components; e++) {
        double coefficients[3] = {0};
        for (; entry < end && entry->equation == e; entry++, slope += frozen->stride) {
            const bl_variable of = shape->of_variable[entry->variable];
            if (of.unknown == e) {
                coefficients[of.derivative] = *slope;
            } else if (*slope != 0 && of.unknown < shape->components) {
                drives[of.unknown < e] = true;
                found = found && isfinite(*slope);
            }
        }
        found = found && !(drives[0] && drives[1]) &&
                solve_alone(bl_order_of(shape, e), coefficients, rates + shape->first_state[e]);
    }
    return found;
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
    if (!bl_eigenvalues(n, matrix, parts, parts + n)) {
        return 0;
    }
    // Rounding gives a repeated pair about this much damping.
    const double spurious_damping = 1e-7;
    for (int i = 0; i < n; i++) {
        const bool is_undamped = fabs(parts[i]) < spurious_damping * fabs(parts[n + i]);
        rates[i] = (bl_rate){is_undamped ? 0 : parts[i], parts[n + i]};
    }
    return n;
}

blues_status_t bl_frozen_rates(const bl_frozen *frozen, bl_rate *rates, int *count) {
    const bl_shape *shape = frozen->shape;
    if (bl_frozen_rates_alone(frozen, rates)) {
        *count = shape->first_state[shape->components];
        return BLUES_OK;
    }
    const size_t size = (size_t)shape->states + 2;
    double *work = calloc(3 * size * size, sizeof *work);
    if (work == NULL) {
        return bl_out_of_memory();
    }
    *count = system_rates(frozen, work, rates);
    free(work);
    return BLUES_OK;
}
