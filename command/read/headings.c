#include "read/headings.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_HEADER = 1024 };

// How well a heading fits a name: "load psi", "Psi" or "psi".
typedef enum { UNRELATED, MENTIONS, OTHER_CASE, SAME } fit;

typedef struct {
    enum { SILENT, HINTS, NAMES_BOTH } weight;
    bool is_value_first;
    const char *line;
} verdict;

static bool is_in_word(char c) {
    return isalnum((unsigned char)c) || (unsigned char)c >= 0x80;
}

static fit fit_of(span cell, const char *name) {
    const size_t length = strlen(name);
    for (const char *at = cell.start; (size_t)(cell.end - at) >= length; at++) {
        const bool is_first = at == cell.start;
        const bool is_last = at + length == cell.end;
        if (strncasecmp(at, name, length) == 0 && (is_first || !is_in_word(at[-1])) &&
            (is_last || !is_in_word(at[length]))) {
            const fit whole = span_is(cell, name) ? SAME : OTHER_CASE;
            return is_first && is_last ? whole : MENTIONS;
        }
    }
    return UNRELATED;
}

// Copies the line without its units, as in x (m), x [m] or x/m, or a label such as "Columns: ".
static span bare_headings(span line, char *buffer) {
    size_t used = 0;
    int depth = 0;
    for (const char *at = line.start; at < line.end && used + 1 < LONGEST_HEADER; at++) {
        buffer[used] = '\0';
        if (strchr("([{", *at) != NULL) {
            depth++;
        } else if (depth > 0) {
            depth -= strchr(")]}", *at) != NULL;
        } else if (*at == '/') {
            at += strspn(at + 1, " ");
            at += strcspn(at + 1, " \t\n,;|\"([{");
        } else if (*at == ':' && at[1] == ' ' && strpbrk(buffer, ",;|\t") == NULL) {
            used = 0;
        } else {
            buffer[used++] = *at;
        }
    }
    buffer[used] = '\0';
    const char *bare = buffer;
    return cells_next_line(&bare);
}

// A title may mention the names too, so only the last line of text may have any number of cells.
static verdict judge(span line, bool is_last, const samples_hints *hints) {
    char buffer[LONGEST_HEADER];
    const span bare = bare_headings(line, buffer);
    const char separator = cells_separator(bare);
    const row r = cells_split(bare, separator);
    if (r.count < 2) {
        return (verdict){0};
    }
    // By the place of the position: the fits of the position and of the value.
    const fit fits[2][2] = {
        {fit_of(r.cells[0], hints->variable), fit_of(r.cells[1], hints->function)},
        {fit_of(r.cells[1], hints->variable), fit_of(r.cells[0], hints->function)}};
    const int lead = (int)(fits[1][0] + fits[1][1]) - (int)(fits[0][0] + fits[0][1]);
    const fit *best = fits[lead > 0];
    if (lead != 0 && best[0] >= OTHER_CASE && best[1] >= OTHER_CASE) {
        return (verdict){NAMES_BOTH, lead > 0, line.start};
    }
    const bool is_prose = r.count > 2 + (size_t)(separator != ' ') || strchr(buffer, '=') != NULL;
    return (verdict){lead != 0 && (is_last || !is_prose) ? HINTS : SILENT, lead > 0, line.start};
}

blues_status_t headings_find_position(const char *text, const layout *l, const samples_hints *hints,
                                      size_t *out, complaint *c) {
    verdict best = {0};
    bool is_disputed = false;
    for (const char *next = text; next < l->start && !is_disputed;) {
        // Programs often write their header as a comment.
        next += strspn(next, " \t#!%@/");
        const span line = cells_next_line(&next);
        const verdict own = judge(line, line.end == l->header.end, hints);
        is_disputed = own.weight == NAMES_BOTH && best.weight == NAMES_BOTH &&
                      own.is_value_first != best.is_value_first;
        best = own.weight != SILENT && own.weight >= best.weight ? own : best;
    }
    *out = best.is_value_first;
    if (is_disputed) {
        return complain(c, BLUES_ERROR_SYNTAX, text, best.line,
                        "this line and one above it name the columns in opposite orders; keep "
                        "the true one");
    }
    if (best.is_value_first && best.weight == HINTS) {
        return complain(c, BLUES_ERROR_SYNTAX, text, best.line,
                        "the header suggests that the value comes before the position; name the "
                        "columns %.56s and %.56s, in their true order",
                        hints->variable, hints->function);
    }
    return BLUES_OK;
}
