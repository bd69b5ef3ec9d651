// The equations at one far place, as a first-order system in the logarithm of the distance.
#include "solver/ends/far.h"

#include "core/linear.h"
#include "solver/base/tuning.h"

#include <lapacke.h>
#include <string.h>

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
    point->work = bl_take(from, components * components + states);
    point->rate_count = -1;
    point->rates = bl_take(from, 2 * states);
    point->rated_slopes = bl_take(from, ends->task.bvp->equations.entry_count);
}

blues_status_t bl_far_reserve(bl_ends *ends) {
    return bl_arena_fill(&ends->arena, lay_out, ends);
}

blues_status_t bl_far_evaluate_many(const bl_end *end, size_t n, const double *z,
                                    const double *jets, double *values, double *slopes,
                                    double *work) {
    const bl_bvp *bvp = end->both->task.bvp;
    const bl_equations *equations = &bvp->equations;
    const bl_entry *entry = equations->entries;
    const bl_entry *last = entry + equations->entry_count;
    BL_TRY(equations->eval(equations->context, n, z, jets, values, slopes));
    BL_TRY(bl_subtract_densities(bvp, n, z, work, values));
    // A closure magnifies even a source that is below the plateau's rounding.
    for (int e = 0; end->outline.growth == 0 && e < bvp->layout.components; e++, values += n) {
        const bl_entry *first = entry;
        while (entry < last && entry->equation == e) {
            entry++;
        }
        for (size_t i = 0; i < n; i++) {
            double size = 0;
            for (const bl_entry *own = first; values[i] != 0 && own < entry; own++) {
                size += fabs(slopes[(size_t)(own - equations->entries) * n + i] *
                             jets[(size_t)own->variable * n + i]);
            }
            values[i] = fabs(values[i]) <= bl_tuning.term_noise * size ? 0 : values[i];
        }
    }
    return BLUES_OK;
}

blues_status_t bl_far_evaluate(const bl_end *end, double z, const double *jet) {
    const bl_far_point *point = &end->both->point;
    return bl_far_evaluate_many(end, 1, &z, jet, point->values, point->slopes, point->work);
}

blues_status_t bl_far_freeze(const bl_end *end, double z, const double *jet) {
    const bl_equations *equations = &end->both->task.bvp->equations;
    bl_far_point *point = &end->both->point;
    BL_TRY(equations->eval(equations->context, 1, &z, jet, NULL, point->slopes));
    bool is_same = point->rate_count >= 0;
    for (size_t k = 0; k < equations->entry_count; k++) {
        is_same = is_same && point->rated_slopes[k] == point->slopes[k];
        point->rated_slopes[k] = point->slopes[k];
    }
    const bl_frozen frozen = {end->both->task.shape, equations, point->slopes, 1};
    return is_same ? BLUES_OK : bl_frozen_rates(&frozen, point->rates, &point->rate_count);
}

// Each state but the last of its component moves as the next one, and that as `changes` says.
static bool fill_matrix(const bl_end *end, double distance) {
    const bl_shape *shape = end->both->task.shape;
    const bl_far_point *point = &end->both->point;
    const int n = shape->states;
    const double time = bl_outwards(end->side) * distance;
    double *units = point->work;
    bool found = true;
    for (int s = 0; s < n; s++) {
        units[s] = bl_far_unit(end, s, distance, distance);
        found = found && units[s] != 0 && isfinite(units[s]);
    }
    memset(point->matrix, 0, (size_t)n * (size_t)n * sizeof(double));
    for (int c = 0; c < shape->components; c++) {
        const int first = shape->first_state[c];
        const int last = shape->first_state[c + 1] - 1;
        for (int column = 0; column < n; column++) {
            const double slope = point->changes[(column + 1) * shape->components + c];
            const double entry = slope != 0 ? slope * (time * (units[column] / units[last])) : 0;
            point->matrix[column * n + last] = entry;
            found = found && fabs(entry) < 1e250;
        }
        for (int row = first; row <= last; row++) {
            point->matrix[row * n + row] += row - first - bl_far_degrees(end)[c];
            if (row < last) {
                point->matrix[(row + 1) * n + row] = bl_outwards(end->side);
            }
        }
    }
    return found;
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
    *found = bl_frozen_divide(&frozen, n + 1, point->changes, point->work) &&
             fill_matrix(end, bl_far_distance(end, z));
    return BLUES_OK;
}

bool bl_far_decompose(const bl_end *end) {
    const bl_far_point *point = &end->both->point;
    return bl_schur(end->both->task.shape->states, point->matrix, point->balance, point->vectors,
                    point->exponents[0], point->exponents[1]);
}

int bl_far_select(const bl_end *end, double least) {
    const bl_far_point *point = &end->both->point;
    const lapack_int n = end->both->task.shape->states;
    lapack_logical selected[BL_STATE_ROOM];
    lapack_int count = 0;
    bool is_in_order = true;
    for (int i = 0; i < n; i++) {
        selected[i] = point->exponents[0][i] > least;
        is_in_order = is_in_order && (!selected[i] || count == i);
        count += selected[i];
    }
    lapack_int integer_work = 0;
    double unused[2];
    // A swap that fails as ill-conditioned leaves modes that are all but equal in the other order.
    if (!is_in_order) {
        (void)LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', selected, n, point->matrix, n,
                                  point->vectors, n, point->exponents[0], point->exponents[1],
                                  &count, &unused[0], &unused[1], point->work, n, &integer_work, 1);
    }
    return (int)count;
}
