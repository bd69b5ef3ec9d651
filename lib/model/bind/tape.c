#include "model/bind/tape.h"

#include <stdlib.h>

// Compiles the rows in a graph of their own, in which each value is made just before it is needed.
static blues_status_t compile_afresh(const bl_graph *graph, int count, const bl_id *rows,
                                     bl_program *out) {
    bl_graph copy;
    bl_ids copied = {0};
    (void)bl_graph_start(&copy);
    for (int r = 0; r < count && copy.status == BLUES_OK; r++) {
        const bl_id row = bl_graph_import(&copy, graph, rows[r], bl_graph_copy_node, NULL);
        bl_graph_note(&copy, bl_ids_push(&copied, row));
    }
    const blues_status_t status = bl_program_compile(&copy, count, copied.items, 0, out);
    free(copied.items);
    bl_graph_release(&copy);
    return status;
}

// NOLINTNEXTLINE(misc-no-recursion): each level halves the rows
static blues_status_t compile_rows(const bl_graph *graph, int count, const bl_id *rows,
                                   bl_programs *out) {
    if (count == 0) {
        return BLUES_OK;
    }
    BL_TRY(bl_reserve(&out->items, &out->capacity, out->count + 1, sizeof *out->items));
    bl_program *program = &out->items[out->count];
    blues_status_t status = bl_program_compile(graph, count, rows, 0, program);
    if (status == BLUES_ERROR_LIMIT && count == 1) {
        free(program->instructions);
        status = compile_afresh(graph, count, rows, program);
    }
    if (status != BLUES_ERROR_LIMIT || count == 1) {
        out->count++;
        return status;
    }
    free(program->instructions);
    BL_TRY(compile_rows(graph, count / 2, rows, out));
    return compile_rows(graph, count - count / 2, rows + count / 2, out);
}

static blues_status_t add_row(bl_graph *graph, int row, bl_partials *partials, bl_ids *slopes,
                              bl_tape *tape) {
    BL_TRY(bl_reserve(&tape->entries, &tape->entry_capacity, tape->entry_count + partials->count,
                      sizeof *tape->entries));
    const size_t first = tape->entry_count;
    for (size_t k = 0; k < partials->count; k++) {
        const bl_partial partial = partials->items[k];
        const int variable = graph->nodes[partial.input].index;
        BL_TRY(bl_ids_push(slopes, partial.slope));
        size_t at = tape->entry_count++;
        for (; at > first && tape->entries[at - 1].variable > variable; at--) {
            tape->entries[at] = tape->entries[at - 1];
            slopes->items[at] = slopes->items[at - 1];
        }
        tape->entries[at] = (bl_entry){row, variable};
        slopes->items[at] = partial.slope;
        tape->is_linear &= (graph->nodes[partial.slope].uses & BL_USES_U) == 0;
    }
    return BLUES_OK;
}

blues_status_t bl_tape_compile(bl_graph *graph, int count, const bl_id *rows, bl_tape *out) {
    bl_partials partials = {0};
    bl_ids slopes = {0};
    blues_status_t status = graph->status;
    out->is_linear = true;
    for (int r = 0; status == BLUES_OK && r < count; r++) {
        out->is_linear &= (graph->nodes[rows[r]].jumps & BL_USES_U) == 0;
        status = bl_graph_gradient(graph, rows[r], BL_USES_U, &partials);
        status = status == BLUES_OK ? add_row(graph, r, &partials, &slopes, out) : status;
    }
    status = status == BLUES_OK ? compile_rows(graph, count, rows, &out->values) : status;
    if (status == BLUES_OK) {
        status = compile_rows(graph, (int)slopes.count, slopes.items, &out->slopes);
    }
    free(partials.items);
    free(slopes.items);
    return status;
}

static void release_programs(bl_programs *programs) {
    for (size_t i = 0; i < programs->count; i++) {
        free(programs->items[i].instructions);
    }
    free(programs->items);
}

void bl_tape_release(bl_tape *tape) {
    release_programs(&tape->values);
    release_programs(&tape->slopes);
    free(tape->entries);
}

static blues_status_t run(const bl_programs *programs, size_t n, const double *z,
                          const double *jets, double *out) {
    for (size_t i = 0; out != NULL && n > 0 && i < programs->count; i++) {
        BL_TRY(bl_program_run(&programs->items[i], n, z, jets, out));
        out += (size_t)programs->items[i].outputs * n;
    }
    return BLUES_OK;
}

blues_status_t bl_tape_run(const bl_tape *tape, size_t n, const double *z, const double *jets,
                           double *values, double *slopes) {
    BL_TRY(run(&tape->values, n, z, jets, values));
    return run(&tape->slopes, n, z, jets, slopes);
}
