// What C, Fortran and Python share. Each function takes the variable and then every parameter, and
// gives NaN at NaN and outside the domain.
#ifndef BL_FORMULA_PRINT_CODE_H
#define BL_FORMULA_PRINT_CODE_H

#include "formula/print/print.h"

// Past this column a list of names goes on in the next line.
enum { BL_LIST_WIDTH = 60 };

typedef struct {
    bl_dialect dialect;
    const char *comment;
    const char *line_break;
    // Around a value that takes several lines, and after any statement.
    bl_brackets continued;
    const char *end;
    // Around the variable, and around that of an even function.
    bl_brackets variable[2];
} bl_code_style;

typedef struct {
    bl_printer printer;
    const bl_code_style *style;
    const bl_sheet_function *f;
    const char *name;
    const char *z;
    const char *total;
} bl_coder;

// Writes the comments that stand above function number `i`.
bl_coder bl_code_start(bl_writer *writer, const bl_sheet *sheet, const bl_code_style *style, int i);
// Returns how many there are.
int bl_code_arguments(const bl_coder *c, const char *type);
// Declares the total and the definitions, in lines that each stand between `around`.
void bl_code_locals(const bl_coder *c, bl_brackets around);
// Sets `name` followed by `selection`.
void bl_code_assign(const bl_coder *c, const char *indent, const char *name, const char *selection,
                    bl_tree sum);
void bl_code_definitions(const bl_coder *c, const char *indent);
// The bounds of a branch, joined by `both`; or if it has none, the test that z is a number.
void bl_code_test(const bl_coder *c, int branch, const char *both, bl_brackets is_number);

#endif
