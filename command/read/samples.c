#include "read/samples.h"

#include "read/headings.h"
#include "read/numeral.h"

#include <math.h>
#include <stdlib.h>

static blues_status_t append(const char *text, span cell, double position, double value, samples *s,
                             complaint *c) {
    const size_t n = s->count;
    if (n > 0 && position == s->positions[n - 1]) {
        return value == s->values[n - 1]
                   ? BLUES_OK
                   : complain(c, BLUES_ERROR_SYNTAX, text, cell.start,
                              "the position %.*s comes twice, with different values; keep one, or "
                              "move one slightly to make a jump",
                              span_quoted(cell), cell.start);
    }
    if (n > 1 && (position > s->positions[n - 1]) != (s->positions[1] > s->positions[0])) {
        return complain(c, BLUES_ERROR_SYNTAX, text, cell.start,
                        "the position %.*s is out of order, after %.15g; sort the rows, up or down",
                        span_quoted(cell), cell.start, s->positions[n - 1]);
    }
    s->positions[n] = position;
    s->values[n] = value;
    s->count++;
    return BLUES_OK;
}

static blues_status_t read_rows(const char *text, const layout *l, size_t position, samples *s,
                                complaint *c) {
    blues_status_t status = BLUES_OK;
    row r;
    for (const char *next = l->start; status == BLUES_OK && layout_next_row(l, &next, &r);) {
        double numbers[2];
        for (size_t i = 0; i < 2; i++) {
            numbers[i] = numeral_value(r.cells[i], l->decimal);
            if (isinf(numbers[i])) {
                return complain(c, BLUES_ERROR_SYNTAX, text, r.cells[i].start,
                                "'%.*s' is too large for a double; use other units",
                                span_quoted(r.cells[i]), r.cells[i].start);
            }
        }
        status = append(text, r.cells[position], numbers[position], numbers[1 - position], s, c);
    }
    return status;
}

static void reverse(double *first, double *last) {
    for (; first < last; first++, last--) {
        const double kept = *first;
        *first = *last;
        *last = kept;
    }
}

blues_status_t samples_parse(char *text, const samples_hints *hints, samples *out, complaint *c) {
    *out = (samples){0};
    cells_simplify(text);
    layout l;
    size_t position = 0;
    blues_status_t status = layout_find(text, hints->decimal, &l, c);
    if (status == BLUES_OK) {
        status = headings_find_position(text, &l, hints, &position, c);
    }
    if (status != BLUES_OK) {
        return status;
    }
    out->positions = calloc(2 * l.rows, sizeof(double));
    if (out->positions == NULL) {
        return complain_of_memory(c);
    }
    out->values = out->positions + l.rows;
    status = read_rows(text, &l, position, out, c);
    if (status == BLUES_OK && out->count < 2) {
        return complain(c, BLUES_ERROR_SYNTAX, text, l.start,
                        "this is the only position; give two rows or more");
    }
    if (status == BLUES_OK && out->positions[1] < out->positions[0]) {
        reverse(out->positions, out->positions + out->count - 1);
        reverse(out->values, out->values + out->count - 1);
    }
    return status;
}

void samples_free(samples *s) {
    free(s->positions);
    *s = (samples){0};
}
