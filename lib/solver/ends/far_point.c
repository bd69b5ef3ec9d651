// The equations at one far place, as a first-order system in the logarithm of the distance.
#include "solver/ends/far.h"

#include "solver/base/tuning.h"

#include <lapacke.h>
#include <string.h>

enum { WORK_PER_STATE = 8 };

static void lay_out(void *owner, bl_arena *from) {
    bl_ends *ends = owner;
    bl_far_point *point = &ends->point;
    const size_t states = (size_t)ends->task.shape->states;
    const size_t components = (size_t)ends->task.shape->components;
    point->values = bl_take(from, components);
    point->slopes = bl_take(from, ends->task.bvp->equations.entry_count);
    point->changes = bl_take(from, components * (states + 1));
    point->matrix = bl_take(from, states * states);
    point->vectors = bl_take(from, states * states);
    point->views = bl_take(from, (states + 1) * states);
    point->balance = bl_take(from, states);
    point->exponents[0] = bl_take(from, states);
    point->exponents[1] = bl_take(from, states);
    point->work = bl_take(from, (components + 1) * (components + 1) + WORK_PER_STATE * states);
}

blues_status_t bl_far_reserve(bl_ends *ends) {
    return bl_arena_fill(&ends->arena, lay_out, ends);
}

double bl_far_unit(const bl_end *end, int state, double distance, double length) {
    const bl_shape *shape = end->both->task.shape;
    const bl_variable of = bl_state(shape, state);
    const double growth = of.unknown < shape->components ? bl_growth(&end->both->frame, of.unknown,
                                                                     bl_far_place(end, distance))
                                                         : 1;
    return bl_derivative_size(end->both->scales[of.unknown] * growth, length, of.derivative);
}

blues_status_t bl_far_evaluate(const bl_end *end, double z, const double *jet) {
    const bl_bvp *bvp = end->both->task.bvp;
    const bl_equations *equations = &bvp->equations;
    const bl_far_point *point = &end->both->point;
    double density = 0;
    BL_TRY(equations->eval(equations->context, 1, &z, jet, point->values, point->slopes));
    BL_TRY(bl_subtract_densities(bvp, 1, &z, &density, point->values));
    for (size_t e = 0, k = 0; e < (size_t)bvp->layout.components; e++) {
        double size = 0;
        for (; k < equations->entry_count && equations->entries[k].equation == (int)e; k++) {
            size += fabs(point->slopes[k] * jet[equations->entries[k].variable]);
        }
        // A closure magnifies even a source that is below the plateau's rounding.
        const bool is_noise =
            fabs(point->values[e]) <= bl_tuning.term_noise * size && end->outline.growth == 0;
        point->values[e] = is_noise ? 0 : point->values[e];
    }
    return BLUES_OK;
}

blues_status_t bl_far_linearise(const bl_end *end, double z, const double *jet, bool *found) {
    const bl_shape *shape = end->both->task.shape;
    const bl_equations *equations = &end->both->task.bvp->equations;
    const bl_far_point *point = &end->both->point;
    const int n = shape->states;
    const int components = shape->components;
    BL_TRY(bl_far_evaluate(end, z, jet));
    // The residual comes first, and then a column for each state.
    memset(point->changes, 0, (size_t)components * (size_t)(n + 1) * sizeof(double));
    for (int e = 0; e < components; e++) {
        point->changes[e] = -point->values[e];
    }
    for (size_t k = 0; k < equations->entry_count; k++) {
        const int state = shape->of_variable[equations->entries[k].variable].state;
        if (state >= 0) {
            point->changes[(state + 1) * components + equations->entries[k].equation] =
                -point->slopes[k];
        }
    }
    const bl_frozen frozen = {shape, equations, point->slopes, 1};
    *found = bl_frozen_divide(&frozen, n + 1, point->changes, point->work);

    const double distance = bl_far_distance(end, z);
    double *units = point->work;
    for (int s = 0; s < n; s++) {
        units[s] = bl_far_unit(end, s, distance, distance);
    }
    for (int column = 0; *found && column < n; column++) {
        for (int row = 0; row < n; row++) {
            const bl_variable of = bl_state(shape, row);
            double entry = 0;
            if (of.unknown < components) {
                const bool is_last = row + 1 == shape->first_state[of.unknown + 1];
                entry = is_last ? point->changes[(column + 1) * components + of.unknown]
                                : column == row + 1;
                entry *= bl_outwards(end->side) * distance * (units[column] / units[row]);
                entry += row == column ? of.derivative - bl_far_degrees(end)[of.unknown] : 0;
            }
            point->matrix[column * n + row] = entry;
            *found = *found && fabs(entry) < 1e250;
        }
    }
    return BLUES_OK;
}

bool bl_far_decompose(const bl_end *end) {
    const bl_far_point *point = &end->both->point;
    const lapack_int n = end->both->task.shape->states;
    lapack_int unused[3];
    return LAPACKE_dgebal_work(LAPACK_COL_MAJOR, 'S', n, point->matrix, n, &unused[0], &unused[1],
                               point->balance) == 0 &&
           LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, n, point->matrix, n, &unused[2],
                              point->exponents[0], point->exponents[1], point->vectors, n,
                              point->work, WORK_PER_STATE * n, NULL) == 0;
}

int bl_far_select(const bl_end *end, double least) {
    const bl_far_point *point = &end->both->point;
    const lapack_int n = end->both->task.shape->states;
    lapack_logical selected[BL_STATE_ROOM];
    for (int i = 0; i < n; i++) {
        selected[i] = point->exponents[0][i] > least;
    }
    lapack_int count = 0;
    lapack_int integer_work = 0;
    double unused[2];
    // A swap that fails as ill-conditioned leaves modes that are all but equal in the other order.
    (void)LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', selected, n, point->matrix, n,
                              point->vectors, n, point->exponents[0], point->exponents[1], &count,
                              &unused[0], &unused[1], point->work, WORK_PER_STATE * n,
                              &integer_work, 1);
    return (int)count;
}
