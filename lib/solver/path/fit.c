// Fitting a sketch to the conditions, with the lowest degrees that will do.
#include "solver/path/sketch.h"

#include "solver/base/tuning.h"

// The conditions at finite places, linearised: a row for each, and the residual in the last column.
typedef struct {
    int rows;
    int columns;
    double *entries;
    double slopes[BL_JET_ROOM];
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

static blues_status_t linearise(const bl_sketch *sketch, fit *out) {
    const bl_shape *shape = sketch->task->shape;
    const bl_conditions *conditions = &sketch->task->bvp->conditions;
    out->rows = 0;
    for (size_t i = 0; i < conditions->count; i++) {
        const double z = conditions->places[i];
        if (isinf(z)) {
            continue;
        }
        double jet[BL_JET_ROOM];
        double *row = out->entries + (size_t)out->rows++ * (size_t)(out->columns + 1);
        BL_TRY(bl_sketch_jet(sketch, z, jet));
        BL_TRY(conditions->eval(conditions->context, i, jet, &row[out->columns], out->slopes));
        for (int column = 0; column < out->columns; column++) {
            int u = 0;
            int degree = 0;
            column_of(sketch, column, &u, &degree);
            const double *slopes = out->slopes + bl_first_variable(shape, u);
            row[column] = 0;
            for (int j = 0; !sketch->task->is_given[u] && j < bl_order_of(shape, u); j++) {
                if (slopes[j] != 0) {
                    row[column] +=
                        slopes[j] *
                        (u < shape->components ? bl_sketch_term(sketch, degree, j, z) : 1);
                }
            }
        }
    }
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

blues_status_t bl_sketch_fit(const bl_sketch *sketch) {
    const bl_bvp *bvp = sketch->task->bvp;
    const int steps =
        bvp->problem != NULL || bvp->equations.is_linear ? 1 : (int)bl_tuning.guess_steps;
    fit f;
    f.columns = bl_sketch_size(sketch);
    f.entries = bl_allocate(bvp->conditions.count + 1, (size_t)(f.columns + 1) * sizeof(double));
    blues_status_t status = f.entries != NULL ? BLUES_OK : bl_out_of_memory();
    bool changed = true;
    for (int step = 0; status == BLUES_OK && changed && step < steps; step++) {
        status = linearise(sketch, &f);
        changed = status == BLUES_OK && take_step(sketch, &f);
    }
    free(f.entries);
    return status;
}
