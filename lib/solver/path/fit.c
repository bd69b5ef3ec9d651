// Fitting a sketch to the conditions, with the lowest degrees that will do.
#include "solver/path/sketch.h"

#include "solver/base/tuning.h"

// The conditions at finite places, linearised: a row for each, and the residual in the last column.
typedef struct {
    int rows;
    int columns;
    double *entries;
    // For each row, its place and its slopes by the variables.
    double *places;
    double *slopes;
} fit;

// The columns in the order in which they are used: values that are only carried, each degree of
// every component, and the user's constants.
static void column_of(const bl_sketch *sketch, int column, int *unknown, int *degree) {
    const bl_shape *shape = sketch->task->shape;
    const int index = column - shape->layout.auxiliary_constants;
    const int of_components = sketch->terms * shape->components;
    *degree = index >= 0 && index < of_components ? index / shape->components : 0;
    if (index < 0) {
        *unknown = shape->unknowns + index;
    } else {
        *unknown = index < of_components ? index % shape->components
                                         : shape->components + index - of_components;
    }
}

// The slope of a condition by each number, from its slopes by the variables.
static void fill_row(const bl_sketch *sketch, const fit *f, int index) {
    const bl_shape *shape = sketch->task->shape;
    const double z = f->places[index];
    double *row = f->entries + (size_t)index * (size_t)(f->columns + 1);
    double term[BL_MAX_COMPONENT_ORDER] = {0};
    int term_degree = -1;
    for (int column = 0; column < f->columns; column++) {
        int u = 0;
        int degree = 0;
        column_of(sketch, column, &u, &degree);
        const double *slopes =
            f->slopes + (ptrdiff_t)index * shape->variables + bl_first_variable(shape, u);
        row[column] = 0;
        for (int j = 0; !sketch->task->is_given[u] && j < bl_order_of(shape, u); j++) {
            const bool has_term = slopes[j] != 0 && u < shape->components;
            if (has_term && degree != term_degree) {
                bl_sketch_term(sketch, degree, z, shape->highest_order, term);
                term_degree = degree;
            }
            row[column] += has_term ? slopes[j] * term[j] : slopes[j];
        }
    }
}

// Finds the residuals and the slopes by the variables, and whether any of those slopes is new.
static blues_status_t evaluate(const bl_sketch *sketch, fit *f, bool *is_new) {
    const bl_conditions *conditions = &sketch->task->bvp->conditions;
    const size_t variables = (size_t)sketch->task->shape->variables;
    const size_t width = (size_t)f->columns + 1;
    double jet[BL_JET_ROOM];
    size_t row = 0;
    *is_new = f->rows == 0;
    for (size_t i = 0; i < conditions->count; i++) {
        const double z = conditions->places[i];
        if (isinf(z)) {
            continue;
        }
        double slopes[BL_JET_ROOM];
        BL_TRY(row > 0 && z == f->places[row - 1] ? BLUES_OK : bl_sketch_jet(sketch, z, jet));
        BL_TRY(conditions->eval(conditions->context, i, jet, &f->entries[(row + 1) * width - 1],
                                slopes));
        for (size_t v = 0; v < variables; v++) {
            *is_new = *is_new || f->slopes[row * variables + v] != slopes[v];
            f->slopes[row * variables + v] = slopes[v];
        }
        f->places[row++] = z;
    }
    f->rows = (int)row;
    return BLUES_OK;
}

static void clear_column(const fit *f, int pivot, int column) {
    const size_t width = (size_t)f->columns + 1;
    const double *by = f->entries + (size_t)pivot * width;
    for (int i = 0; i < f->rows; i++) {
        double *row = f->entries + (size_t)i * width;
        const double factor = row[column] / by[column];
        for (size_t j = (size_t)column; i != pivot && factor != 0 && j < width; j++) {
            const double rest = row[j] - factor * by[j];
            row[j] = fabs(rest) <= 1e-9 * fabs(row[j]) ? 0 : rest;
        }
    }
}

// One Newton step, which changes the first columns that can meet the conditions and no others.
// Returns whether it changed anything.
static bool take_step(const bl_sketch *sketch, const fit *f) {
    const size_t width = (size_t)f->columns + 1;
    int columns[BL_STATE_ROOM + BL_MAX_SPARE_CONDITIONS];
    for (int i = 0; i < f->rows; i++) {
        columns[i] = -1;
    }
    for (int column = 0; column < f->columns; column++) {
        for (int i = 0; i < f->rows; i++) {
            if (columns[i] < 0 && isnormal(f->entries[(size_t)i * width + (size_t)column])) {
                columns[i] = column;
                clear_column(f, i, column);
                break;
            }
        }
    }
    bool changed = false;
    for (int i = 0; i < f->rows; i++) {
        const double *row = f->entries + (size_t)i * width;
        if (columns[i] >= 0 && isfinite(row[f->columns])) {
            int u = 0;
            int degree = 0;
            column_of(sketch, columns[i], &u, &degree);
            double *number = bl_sketch_number(sketch, u, degree);
            const double change = row[f->columns] / row[columns[i]];
            *number -= change;
            changed = changed || fabs(change) > 1e-3 * fabs(*number);
        }
    }
    return changed;
}

// A step that leaves the slopes as they were has met the conditions, as far as any can.
static blues_status_t iterate(const bl_sketch *sketch, fit *f) {
    const bl_bvp *bvp = sketch->task->bvp;
    const int steps =
        bvp->problem != NULL || bvp->equations.is_linear ? 1 : (int)bl_tuning.guess_steps;
    bool goes_on = true;
    for (int step = 0; goes_on && step < steps; step++) {
        BL_TRY(evaluate(sketch, f, &goes_on));
        for (int row = 0; goes_on && row < f->rows; row++) {
            fill_row(sketch, f, row);
        }
        goes_on = goes_on && take_step(sketch, f);
    }
    return BLUES_OK;
}

blues_status_t bl_sketch_fit(const bl_sketch *sketch) {
    const size_t rows = sketch->task->bvp->conditions.count + 1;
    fit f = {.columns = bl_sketch_size(sketch)};
    const size_t width = (size_t)f.columns + 1;
    f.entries =
        bl_allocate(rows, (width + 1 + (size_t)sketch->task->shape->variables) * sizeof(double));
    if (f.entries == NULL) {
        return bl_out_of_memory();
    }
    f.places = f.entries + rows * width;
    f.slopes = f.places + rows;
    const blues_status_t status = iterate(sketch, &f);
    free(f.entries);
    return status;
}
