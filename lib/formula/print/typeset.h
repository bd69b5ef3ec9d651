// Expressions in LaTeX, broken into lines of an aligned environment.
#ifndef BL_FORMULA_PRINT_TYPESET_H
#define BL_FORMULA_PRINT_TYPESET_H

#include "formula/print/print.h"

// Widths are in tenths of a digit. A line is about 15 cm at 10 pt.
enum { BL_LINE_WIDTH = 840 };

typedef struct {
    bl_writer *writer;
    const bl_sheet *sheet;
    bool is_even;
    // Fractions are written with a slash, as in an exponent.
    bool is_flat;
    int column;
    // The column past which a line is broken; 0 if it cannot be.
    int width;
} bl_typesetter;

void bl_typeset_symbol(bl_typesetter *t, int symbol);
void bl_typeset(bl_typesetter *t, const bl_tree *sum);
// On one line.
int bl_typeset_width(const bl_typesetter *t, const bl_tree *sum);

#endif
