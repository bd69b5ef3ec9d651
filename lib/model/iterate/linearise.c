// L as a first-order system, and its modes.
#include "model/iterate/linear.h"

#include "core/locale.h"

#include <string.h>

const char *bl_describe_state(const bl_ode *ode, const bl_dd *state, char text[BL_LIST_SIZE]) {
    text[0] = '\0';
    for (int c = 0; c < ode->unknowns; c++) {
        const size_t length = strlen(text);
        bl_format(text + length, BL_LIST_SIZE - length, "%s%s = %.6g", c > 0 ? ", " : "",
                  bl_ode_name(ode, BL_SYMBOL_UNKNOWN, c), state[ode->firsts[c]].hi + 0.0);
    }
    return text;
}

// Inverts the coefficients of the highest derivatives; false if they are singular.
static bool invert_leading(const bl_ode *s, bl_row *inverse) {
    const int n = s->unknowns;
    for (int column = 0; column < n; column++) {
        bl_row a[BL_MAX_DEGREE];
        bl_dd x[BL_MAX_DEGREE];
        int pivots[BL_MAX_DEGREE];
        for (int e = 0; e < n; e++) {
            memcpy(a[e], s->at[s->n[e]].gradient + s->size, (size_t)n * sizeof(bl_dd));
            a[e][n] = bl_dd_of(e == column ? 1 : 0);
        }
        if (!isfinite(s->at[s->n[column]].value.hi) || bl_dense_solve(n, n, a, x, pivots) < n) {
            return false;
        }
        for (int c = 0; c < n; c++) {
            inverse[c][column] = x[c];
        }
    }
    return true;
}

blues_status_t bl_ode_linearise(const bl_ode *ode, bl_linear *linear) {
    bl_ode_evaluate(ode, NAN, linear->state, false);
    if (!invert_leading(ode, linear->inverse)) {
        char state[BL_LIST_SIZE];
        return BL_FAIL(
            BLUES_ERROR_UNSUPPORTED,
            "at the state %s the equations do not give the highest derivatives, so L has "
            "no Green's function; use blues_model_solve",
            bl_describe_state(ode, linear->state, state));
    }
    bl_matrix_kernel *kernel = &linear->kernel;
    *kernel = (bl_matrix_kernel){.size = ode->size, .domain = ode->domain, .count = ode->size};
    for (int c = 0; c < ode->unknowns; c++) {
        const int last = ode->firsts[c + 1] - 1;
        for (int i = ode->firsts[c]; i < last; i++) {
            kernel->a[i][i + 1] = bl_dd_of(1);
        }
        for (int j = 0; j < ode->size; j++) {
            for (int e = 0; e < ode->unknowns; e++) {
                kernel->a[last][j] =
                    bl_add_product(kernel->a[last][j], bl_dd_neg(linear->inverse[c][e]),
                                   ode->at[ode->n[e]].gradient[j]);
            }
            linear->highest[c][j] = kernel->a[last][j];
        }
    }
    bl_row copy[BL_MAX_DEGREE];
    memcpy(copy, kernel->a, sizeof copy);
    return bl_dense_rates(kernel->size, copy, kernel->rates);
}

static blues_status_t direct_on_line(const bl_ode *ode, bl_linear *linear) {
    bl_matrix_kernel *kernel = &linear->kernel;
    for (int k = 0; k < kernel->count; k++) {
        kernel->from_left[k] = kernel->rates[k].re.hi < 0;
        if (kernel->rates[k].re.hi == 0) {
            char state[BL_LIST_SIZE];
            return BL_FAIL(
                BLUES_ERROR_ILL_POSED,
                "about the state %s a mode neither grows nor decays, so L has no Green's "
                "function that decays at both ends; give initial values, or use "
                "blues_model_solve",
                bl_describe_state(ode, linear->state, state));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_direct_modes(const bl_ode *ode, bl_linear *linear) {
    if (isnan(ode->origin)) {
        return direct_on_line(ode, linear);
    }
    bl_matrix_kernel *kernel = &linear->kernel;
    const int given = (int)ode->conditions.count;
    const int from_left = ode->direction > 0 ? given : kernel->count - given;
    int decaying = 0;
    int neutral = 0;
    for (int k = 0; k < kernel->count; k++) {
        kernel->from_left[k] = k < from_left;
        decaying += ode->direction * kernel->rates[k].re.hi < 0;
        neutral += kernel->rates[k].re.hi == 0;
    }
    // Only a limit excludes a mode that neither grows nor decays.
    const int fewest = decaying + (ode->limits.count > 0 ? 0 : neutral);
    const bool splits_pair = from_left > 0 && kernel->rates[from_left - 1].im.hi > 0;
    if (given == kernel->count ||
        (given >= fewest && given <= decaying + neutral && !splits_pair)) {
        return BLUES_OK;
    }
    char state[BL_LIST_SIZE];
    return BL_FAIL(BLUES_ERROR_ILL_POSED,
                   "about the state %s, %d of the %d modes decay and %d are neutral, but the "
                   "conditions at %s = %g number %d; give %d, or state another limit",
                   bl_describe_state(ode, linear->state, state), decaying, kernel->count, neutral,
                   bl_ode_name(ode, BL_SYMBOL_VARIABLE, 0), ode->origin, given,
                   given < fewest ? fewest : decaying + neutral);
}
