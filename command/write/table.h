// Columns of numbers, on their way to a CSV file or a picture.
#ifndef COMMAND_WRITE_TABLE_H
#define COMMAND_WRITE_TABLE_H

#include "report.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

typedef struct {
    char *name;
    double *values;
    // In a picture, columns with the same panel share axes. With 0, a column joins one of its size.
    size_t panel;
    bool is_dashed;
} column;

// The first column runs along the horizontal axis.
typedef struct {
    size_t rows;
    size_t count;
    column *columns;
} table;

// Appends a column of zeros, named by the two parts together. `*out` lasts until the next one.
outcome table_add(table *t, const char *name, const char *suffix, column **out);
void table_free(table *t);

void table_write_csv(const table *t, FILE *file);

// The fewest digits that read back as the same double.
void write_number(FILE *file, double value);

#endif
