#include "read/layout.h"

#include "read/numeral.h"

#include <string.h>
#include <strings.h>

#define REFUSE(place, ...) complain(c, BLUES_ERROR_SYNTAX, text, place, __VA_ARGS__)
#define QUOTE(s) span_quoted(s), (s).start

// The first cell that showed each use of . (index 0) and of , (index 1).
typedef struct {
    span decimal[2];
    span grouping[2];
    span doubtful[2];
} evidence;

static bool is_number(span cell) {
    numeral n;
    return numeral_inspect(cell, &n);
}

static bool is_missing(span cell) {
    static const char *const words[] = {"nan", "na", "n/a", "inf", "infinity", "null", "none"};
    const size_t length = (size_t)(cell.end - cell.start);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (strlen(words[i]) == length && strncasecmp(cell.start, words[i], length) == 0) {
            return true;
        }
    }
    return strchr("#*-?", *cell.start) != NULL;
}

// Not a number, nor the rest of one, as in 1.5 E-3.
static bool is_remark(span cell) {
    for (const char *at = cell.start; at < cell.end && at < cell.start + 2; at++) {
        if (strchr("%+-0123456789", *at) != NULL) {
            return false;
        }
    }
    return !is_missing(cell);
}

// A number, perhaps dressed as in $1.5, ="1.5" or (1.5).
static bool holds_number(span cell) {
    static const char dress[] = " =\"'()<>~*%-$€£¥₹";
    while (cell.start < cell.end && strchr(dress, *cell.start) != NULL) {
        cell.start++;
    }
    while (cell.start < cell.end && strchr(dress, cell.end[-1]) != NULL) {
        cell.end--;
    }
    return cell.start < cell.end && is_number(cell);
}

static size_t count_numbers(const row *r) {
    size_t count = 0;
    for (size_t i = 0; i < r->count && i < 3; i++) {
        count += holds_number(r->cells[i]);
    }
    return count;
}

// Whether a line that is not two numbers may yet be a damaged row, which must not pass for a title.
static bool resembles_data(const row *r) {
    if (count_numbers(r) >= 2) {
        return true;
    }
    if (r->count == 0 || is_number(r->cells[0])) {
        return r->count == 1 || r->count == 2;
    }
    const span first = r->cells[0];
    const char *digit = first.start;
    while (digit < first.end && (*digit < '0' || *digit > '9')) {
        digit++;
    }
    if (r->count == 2 && is_number(r->cells[1])) {
        return digit < first.end || is_missing(first);
    }
    if (r->count <= 2 && *first.start == '#') {
        return first.end - first.start > 1;
    }
    // Two cells that start as numbers do, as with units.
    return r->count == 2 && digit < first.end && digit - first.start < 2 &&
           strchr("+-.0123456789", *first.start) && strchr("+-.0123456789", *r->cells[1].start);
}

static blues_status_t check_row(const char *text, const row *r, const row *first, complaint *c) {
    for (size_t i = 0; i < r->count && i < 2; i++) {
        if (*r->cells[i].start == '#') {
            return REFUSE(r->cells[i].start,
                          "'%.*s' is not a number, but a spreadsheet's mark for one that it cannot "
                          "show; restore the number, or delete the line",
                          QUOTE(r->cells[i]));
        }
        if (!is_number(r->cells[i])) {
            return REFUSE(r->cells[i].start,
                          "'%.*s' is not a number; correct it, or start the line with # if it "
                          "holds no data",
                          QUOTE(r->cells[i]));
        }
    }
    if (r->count == 1) {
        return REFUSE(
            r->cells[0].start,
            "'%.*s' is the only number in its row; give two, parted as in the other rows, "
            "or start the line with #",
            QUOTE(r->cells[0]));
    }
    if (r->count > 2) {
        return REFUSE(r->cells[2].start,
                      "the row has %zu columns; keep two, the position and the value, and part "
                      "them by semicolons if the numbers hold commas",
                      r->count);
    }
    if (r->columns[0] != first->columns[0] || r->columns[1] != first->columns[1]) {
        return REFUSE(r->cells[r->columns[0] == first->columns[0]].start,
                      "this number is in another column than the first row's; line them up");
    }
    return BLUES_OK;
}

static blues_status_t find_start(const char *text, layout *l, row *first, complaint *c) {
    row suspect = {0};
    for (const char *next = text; *next != '\0';) {
        l->start = next;
        const span line = cells_next_line(&next);
        l->separator = cells_separator(line);
        *first = cells_split(line, l->separator);
        if (first->count >= 2 && is_number(first->cells[0]) && is_number(first->cells[1])) {
            l->has_remarks = cells_split(l->header, l->separator).count == 3;
            return BLUES_OK;
        }
        l->header = first->count > 0 ? line : l->header;
        suspect = suspect.count == 0 && resembles_data(first) ? *first : suspect;
    }
    return suspect.count > 0 ? check_row(text, &suspect, &suspect, c)
                             : REFUSE(NULL, "there is no row of numbers; give two columns, the "
                                            "position and the value");
}

static void witness(span *firsts, char mark, span cell) {
    if (mark != 0 && firsts[mark == ','].start == NULL) {
        firsts[mark == ','] = cell;
    }
}

static blues_status_t choose_decimal(const char *text, const evidence *e, char named, layout *l,
                                     complaint *c) {
    // What proves each mark to be the decimal one.
    span proof[2];
    for (int i = 0; i < 2; i++) {
        proof[i] = e->decimal[i].start != NULL ? e->decimal[i] : e->grouping[!i];
    }
    const bool is_proved = proof[0].start != NULL || proof[1].start != NULL;
    // Semicolons part the cells where commas are decimal.
    bool comma = is_proved ? proof[1].start != NULL : l->separator == ';';
    if (named != 0) {
        comma = named == ',';
    } else if (proof[0].start != NULL && proof[1].start != NULL) {
        comma = proof[1].start < proof[0].start;
    }
    l->decimal = comma ? ',' : '.';
    const char *const names[] = {"point", "comma"};
    if (proof[!comma].start != NULL) {
        return REFUSE(proof[!comma].start,
                      "'%.*s' does not fit the decimal %s %s; use one decimal mark throughout",
                      QUOTE(proof[!comma]), names[comma],
                      named != 0 ? "that --decimal names" : "of the numbers before it");
    }
    const span doubt = e->doubtful[!comma];
    if (doubt.start != NULL && named == 0 && e->grouping[!comma].start == NULL) {
        return REFUSE(doubt.start,
                      "'%.*s' is ambiguous, as its %s may be decimal or part thousands; give "
                      "--decimal point or --decimal comma",
                      QUOTE(doubt), names[!comma]);
    }
    return BLUES_OK;
}

bool layout_next_row(const layout *l, const char **next, row *out) {
    out->count = 0;
    while (out->count == 0 && **next != '\0') {
        *out = cells_split(cells_next_line(next), l->separator);
    }
    if (out->count == 3 && l->has_remarks && is_remark(out->cells[2])) {
        out->count = 2;
    }
    return out->count > 0;
}

blues_status_t layout_find(const char *text, char decimal, layout *out, complaint *c) {
    *out = (layout){.header = {text, text}};
    row first = {0};
    row r;
    evidence e = {0};
    blues_status_t status = find_start(text, out, &first, c);
    for (const char *next = out->start; status == BLUES_OK && layout_next_row(out, &next, &r);) {
        status = check_row(text, &r, &first, c);
        for (size_t i = 0; i < 2 && status == BLUES_OK; i++) {
            numeral n;
            (void)numeral_inspect(r.cells[i], &n);
            witness(e.decimal, n.decimal, r.cells[i]);
            witness(e.grouping, n.grouping, r.cells[i]);
            witness(e.doubtful, n.doubtful, r.cells[i]);
        }
        out->rows++;
    }
    if (status != BLUES_OK) {
        return status;
    }
    r = cells_split(out->header, out->separator);
    // Fortran programs often write the number of rows first.
    const bool is_count = r.count == 1 && is_number(r.cells[0]) &&
                          numeral_value(r.cells[0], '.') == (double)out->rows;
    const row alone = cells_split(out->header, cells_separator(out->header));
    if (!is_count && (resembles_data(&r) || resembles_data(&alone))) {
        return check_row(text, resembles_data(&r) ? &r : &alone, &first, c);
    }
    return choose_decimal(text, &e, decimal, out, c);
}
