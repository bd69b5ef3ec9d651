#include "write/table.h"

#include <stdlib.h>
#include <string.h>

outcome table_add(table *t, const char *name, const char *suffix, column **out) {
    column *columns = realloc(t->columns, (t->count + 1) * sizeof *columns);
    if (columns == NULL) {
        return OUT_OF_MEMORY();
    }
    t->columns = columns;
    column *c = *out = &columns[t->count++];
    *c = (column){.name = malloc(strlen(name) + strlen(suffix) + 1),
                  .values = calloc(t->rows + 1, sizeof(double))};
    if (c->name == NULL || c->values == NULL) {
        return OUT_OF_MEMORY();
    }
    (void)stpcpy(stpcpy(c->name, name), suffix);
    return DONE;
}

void table_free(table *t) {
    for (size_t j = 0; j < t->count; j++) {
        free(t->columns[j].name);
        free(t->columns[j].values);
    }
    free(t->columns);
    *t = (table){0};
}

void write_number(FILE *file, double value) {
    char text[32];
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(text, sizeof text, "%.*g", digits, value == 0 ? 0 : value);
        if (strtod(text, NULL) == value) {
            break;
        }
    }
    (void)fputs(text, file);
}

// Quoted as RFC 4180 asks. An apostrophe keeps a spreadsheet from running it as a formula.
static void write_name(FILE *file, const char *name) {
    const bool is_formula = strchr("=+-@", name[strspn(name, " \t\r\n")]) != NULL;
    const char *quote = strpbrk(name, ",;\"\t\r\n") != NULL ? "\"" : "";
    (void)fprintf(file, "%s%s", quote, is_formula ? "'" : "");
    for (; *name != '\0'; name++) {
        (void)fprintf(file, "%s%c", *name == '"' ? "\"" : "", *name);
    }
    (void)fputs(quote, file);
}

void table_write_csv(const table *t, FILE *file) {
    for (size_t j = 0; j < t->count; j++) {
        write_name(file, t->columns[j].name);
        (void)fputc(j + 1 < t->count ? ',' : '\n', file);
    }
    for (size_t i = 0; i < t->rows; i++) {
        for (size_t j = 0; j < t->count; j++) {
            write_number(file, t->columns[j].values[i]);
            (void)fputc(j + 1 < t->count ? ',' : '\n', file);
        }
    }
}
