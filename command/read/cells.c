#include "read/cells.h"

#include "read/utf8.h"

#include <string.h>

static uint32_t simplest(uint32_t code) {
    if (code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000) {
        return ' ';
    }
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2014)) {
        return '-';
    }
    if (code == 0x2019) {
        return '\'';
    }
    if (code == 0x201C || code == 0x201D) {
        return '"';
    }
    // The full-width forms of East Asian keyboards.
    return code >= 0xFF01 && code <= 0xFF5E ? code - 0xFF01 + '!' : code;
}

void cells_simplify(char *text) {
    const char *end = strchr(text, '\0');
    for (const char *at = text; at < end;) {
        uint32_t code = 0;
        at += utf8_read(at, end, &code);
        text = utf8_write(text, simplest(code));
    }
    *text = '\0';
}

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static span trim(span s) {
    while (s.start < s.end && is_blank(*s.start)) {
        s.start++;
    }
    while (s.start < s.end && is_blank(s.end[-1])) {
        s.end--;
    }
    return s;
}

// A spreadsheet fills a cell that is too narrow with #. A banner has no other cell beside it.
static bool is_overflow(const char *hash) {
    const size_t width = strspn(hash, "#");
    const char *after = hash + width;
    const char *next = after + strspn(after, " \t");
    if (*next != '\0' && strchr(",;|", *next) != NULL) {
        return width >= 2;
    }
    const char *end = next + strspn(next, "+-.,0123456789eE");
    const bool is_number = strcspn(next, "0123456789\n") < (size_t)(end - next) &&
                           strchr("\n", end[strspn(end, " \t")]) != NULL;
    return width >= 3 && next > after && (is_number || (*after == '\t' && *next == '#'));
}

// A spreadsheet's #N/A, #DIV/0! or #NAME?, in any language, stands for a missing number, and is no
// comment.
static bool is_failed_cell(const char *hash) {
    const char *end = hash + 1;
    size_t characters = 0;
    for (; (*end >= 'A' && *end <= 'Z') || *end == '/' || *end == '0' || (*end & 0x80); end++) {
        characters += !utf8_continues(*end);
    }
    const span word = {hash + 1, end};
    const char *slash = memchr(word.start, '/', (size_t)(end - word.start));
    const bool is_absent =
        characters == 3 && slash != NULL && slash > word.start && slash < end - 1;
    return is_absent || span_is(word, "NV") || is_overflow(hash) ||
           (characters > 2 && (*end == '!' || *end == '?'));
}

// A mark that touches a number, as in 1.#INF, or that follows one, as in 5 %, belongs to it.
static bool starts_comment(const char *at, const char *line) {
    if (*at == '%' || *at == '@') {
        return at == line;
    }
    const bool is_mark = *at == '!' || (*at == '/' && at[1] == '/') || *at == '#';
    return is_mark && (at == line || strchr(" \t,;", at[-1]) != NULL) &&
           (*at != '#' || !is_failed_cell(at));
}

span cells_next_line(const char **next) {
    const char *end = *next + strcspn(*next, "\n");
    const span line = trim((span){*next, end});
    *next = end + (*end == '\n');
    bool quoted = false;
    for (end = line.start; end < line.end && (quoted || !starts_comment(end, line.start)); end++) {
        quoted = quoted != (*end == '"');
    }
    return trim((span){line.start, end});
}

// The first `mark` outside quotes, or the end.
static const char *find(span s, char mark) {
    for (bool quoted = false; s.start < s.end && (quoted || *s.start != mark); s.start++) {
        quoted = quoted != (*s.start == '"');
    }
    return s.start;
}

char cells_separator(span line) {
    // A semicolon that only ends the line, as in a MATLAB matrix, parts nothing.
    if (line.end - find(line, ';') > 1) {
        return ';';
    }
    if (find(line, '|') < line.end) {
        return '|';
    }
    // In "0,5 1,5" the commas are decimal, and in "0, 5" and "0,5" they are not.
    const bool has_blank = find(line, ' ') < line.end || find(line, '\t') < line.end;
    for (const char *at = find(line, ','); at < line.end;
         at = find((span){at + 1, line.end}, ',')) {
        if (!has_blank || at == line.start || is_blank(at[-1]) || at[1] < '0' || at[1] > '9') {
            return ',';
        }
    }
    return ' ';
}

row cells_split(span line, char separator) {
    const bool is_aligned = separator == ' ';
    line.end -= line.start < line.end && line.end[-1] == ';';
    if (is_aligned && find(line, '\t') < line.end) {
        separator = '\t';
    }
    row r = {0};
    for (size_t column = 0; line.start < line.end; column++) {
        const char *end = find(line, separator);
        span cell = trim((span){line.start, end});
        if (cell.end - cell.start >= 2 && *cell.start == '"' && cell.end[-1] == '"') {
            cell = trim((span){cell.start + 1, cell.end - 1});
        }
        if (cell.start < cell.end && r.count++ < 3) {
            r.cells[r.count - 1] = cell;
            r.columns[r.count - 1] = is_aligned ? r.count - 1 : column;
        }
        line.start = end + (end < line.end);
    }
    return r;
}

bool span_is(span s, const char *word) {
    return strlen(word) == (size_t)(s.end - s.start) && strncmp(s.start, word, strlen(word)) == 0;
}

int span_quoted(span s) {
    int length = s.end - s.start < 40 ? (int)(s.end - s.start) : 40;
    while (length > 0 && utf8_continues(s.start[length])) {
        length--;
    }
    return length;
}
