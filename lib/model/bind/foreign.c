#include "model/bind/foreign.h"

#include "core/vtable.h"
#include "operator/kinds/kinds.h"

#include <stdlib.h>
#include <string.h>

enum { BATCH = BL_DIFFERENCE_BATCH, MOST_MOVED = BL_DIFFERENCE_STENCIL * BATCH };

blues_status_t bl_foreign_compile(const bl_callbacks *callbacks, int equations, bl_graph *graph,
                                  const bl_ids *rows, const bl_tape *rest, bl_foreign *out) {
    out->callbacks = callbacks;
    out->equations = (size_t)equations;
    out->arguments = rows->count - 1;
    BL_TRY(bl_tape_compile(graph, (int)rows->count, rows->items, &out->rows));
    bool is_held[BL_MAX_VARIABLES] = {false};
    for (size_t k = 0; k < out->rows.entry_count; k++) {
        is_held[out->rows.entries[k].variable] = true;
    }
    for (size_t v = 0; v < BL_MAX_VARIABLES; v++) {
        out->columns[v] = out->column_count;
        out->column_count += is_held[v];
    }
    out->entries =
        bl_allocate(out->equations * out->column_count + rest->entry_count, sizeof(bl_entry));
    if (out->entries == NULL) {
        return bl_out_of_memory();
    }
    for (int e = 0; e < equations; e++) {
        for (int v = 0; v < BL_MAX_VARIABLES; v++) {
            if (is_held[v]) {
                out->entries[out->entry_count++] = (bl_entry){e, v};
            }
        }
    }
    for (size_t k = 0; k < rest->entry_count; k++) {
        out->entries[out->entry_count++] =
            (bl_entry){equations + rest->entries[k].equation, rest->entries[k].variable};
    }
    return BLUES_OK;
}

void bl_foreign_release(bl_foreign *foreign) {
    bl_tape_release(&foreign->rows);
    free(foreign->entries);
}

static blues_status_t call(const bl_foreign *f, bool is_jacobian, size_t n, const double *rows,
                           double *out) {
    const blues_system_vtable_t *user = &f->callbacks->vtable;
    const bl_callback eval = {user->eval, user->context, "system's eval", f->arguments,
                              f->equations};
    const bl_callback jacobian = {user->jacobian, user->context, "system's jacobian", f->arguments,
                                  f->equations * f->arguments};
    return bl_callback_run(is_jacobian ? &jacobian : &eval, n, rows + f->arguments * n, rows, out);
}

// One equation as a function of one row, in the shape of an operator whose z numbers the points.
typedef struct {
    const bl_foreign *foreign;
    size_t n;
    const double *rows;
    size_t row;
    size_t equation;
    double *moved;
    // Every equation starts with the same stencil, so the results of the first call are kept.
    double *results[2];
    bool is_first_call;
} section;

static blues_status_t eval_section(void *context, size_t n, const double *points, const double *u,
                                   double *out) {
    section *s = context;
    double *results = s->results[s->is_first_call];
    if (!s->is_first_call || s->equation == 0) {
        for (size_t r = 0; r <= s->foreign->arguments; r++) {
            for (size_t i = 0; i < n; i++) {
                s->moved[r * n + i] = r == s->row ? u[i] : s->rows[r * s->n + (size_t)points[i]];
            }
        }
        BL_TRY(call(s->foreign, false, n, s->moved, results));
    }
    s->is_first_call = false;
    memcpy(out, results + s->equation * n, n * sizeof *out);
    return BLUES_OK;
}

// Sets out[e * n + i] to the derivative of equation e by the section's row.
static blues_status_t difference_row(section *s, double *out) {
    const blues_operator_vtable_t vtable = {.context = s, .eval = eval_section};
    for (size_t start = 0; start < s->n; start += BATCH) {
        const size_t count = s->n - start < BATCH ? s->n - start : BATCH;
        double points[BATCH];
        for (size_t i = 0; i < count; i++) {
            points[i] = (double)(start + i);
        }
        for (s->equation = 0; s->equation < s->foreign->equations; s->equation++) {
            s->is_first_call = true;
            BL_TRY(bl_difference_jacobian(&vtable, count, points, s->rows + s->row * s->n + start,
                                          out + s->equation * s->n + start));
        }
    }
    return BLUES_OK;
}

// The chain rule, from the slopes of the equations by the rows to those by the variables.
static blues_status_t find_slopes(section *s, const double *row_slopes, double *by_arguments,
                                  double *by_row, double *slopes) {
    const bl_foreign *f = s->foreign;
    const size_t n = s->n;
    const bool is_exact = f->callbacks->vtable.jacobian != NULL;
    memset(slopes, 0, f->equations * f->column_count * n * sizeof *slopes);
    if (is_exact) {
        memset(by_arguments, 0, f->equations * f->arguments * n * sizeof *slopes);
        BL_TRY(call(f, true, n, s->rows, by_arguments));
    }
    for (size_t k = 0; k < f->rows.entry_count; k++) {
        const bl_entry entry = f->rows.entries[k];
        s->row = (size_t)entry.equation;
        const bool is_known = is_exact && s->row < f->arguments;
        if (!is_known && (k == 0 || f->rows.entries[k - 1].equation != entry.equation)) {
            BL_TRY(difference_row(s, by_row));
        }
        for (size_t e = 0; e < f->equations; e++) {
            const double *from =
                is_known ? by_arguments + (e * f->arguments + s->row) * n : by_row + e * n;
            double *to = slopes + (e * f->column_count + f->columns[entry.variable]) * n;
            for (size_t i = 0; i < n; i++) {
                to[i] += from[i] * row_slopes[k * n + i];
            }
        }
    }
    return BLUES_OK;
}

blues_status_t bl_foreign_run(const bl_foreign *foreign, size_t n, const double *z,
                              const double *jets, double *values, double *slopes) {
    if (n == 0) {
        return BLUES_OK;
    }
    const size_t row_count = foreign->arguments + 1;
    const size_t equations = foreign->equations;
    const size_t for_slopes = (foreign->rows.entry_count + equations * row_count) * n +
                              (row_count + 2 * equations) * MOST_MOVED;
    double *rows = bl_allocate(row_count * n + (slopes != NULL ? for_slopes : 0), sizeof *rows);
    if (rows == NULL) {
        return bl_out_of_memory();
    }
    double *row_slopes = slopes != NULL ? rows + row_count * n : NULL;
    blues_status_t status = bl_tape_run(&foreign->rows, n, z, jets, rows, row_slopes);
    if (status == BLUES_OK && values != NULL) {
        status = call(foreign, false, n, rows, values);
    }
    if (status == BLUES_OK && slopes != NULL) {
        double *by_arguments = row_slopes + foreign->rows.entry_count * n;
        double *by_row = by_arguments + equations * foreign->arguments * n;
        section s = {.foreign = foreign, .n = n, .rows = rows, .moved = by_row + equations * n};
        s.results[0] = s.moved + row_count * MOST_MOVED;
        s.results[1] = s.results[0] + equations * MOST_MOVED;
        status = find_slopes(&s, row_slopes, by_arguments, by_row, slopes);
    }
    free(rows);
    return status;
}
