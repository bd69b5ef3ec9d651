// Printing a sheet.
#ifndef BL_FORMULA_PRINT_PRINT_H
#define BL_FORMULA_PRINT_PRINT_H

#include "formula/print/sheet.h"
#include "function/format/writer.h"

// These leave room for the longest name, and for brackets, in the 132 columns of Fortran.
enum { BL_SHORTEST_CODE_LINE = 24, BL_LONGEST_CODE_LINE = 88 };

// Where a factor of a product is written: in the numerator, the denominator, or after both.
typedef enum { BL_ABOVE, BL_BELOW, BL_AFTER } bl_storey;

static inline bl_storey bl_storey_of(const bl_tree *factor) {
    if (factor->exponent < 0) {
        return BL_BELOW;
    }
    return factor->trails ? BL_AFTER : BL_ABOVE;
}

int bl_count_factors(const bl_tree *product, bl_storey where);

// How a language writes expressions on a line.
typedef struct {
    bl_notation notation;
    // The spelling of symbols, and what stands around the name of a function such as exp.
    int spelling;
    bl_brackets function;
    bl_brackets call;
    // NULL where that is a call of pow.
    const char *power;
    const char *pi;
    // Around a whole number that could be divided by another.
    bl_brackets number;
    // What multiplies by 10^15, for a number too long for a literal; NULL where none is.
    const char *shift;
    // Around a parameter.
    bl_brackets argument;
    // By bl_relation: before, between and after the two sides.
    const char *relations[3][3];
} bl_dialect;

typedef struct {
    bl_writer *writer;
    const bl_sheet *sheet;
    const bl_dialect *dialect;
    // Around the name of the variable.
    bl_brackets variable;
} bl_printer;

// Makes the writer use the dialect, on one line.
bl_printer bl_printer_of(bl_writer *writer, const bl_sheet *sheet, const bl_dialect *dialect);

static inline const char *bl_spelt(const bl_printer *p, int symbol) {
    return p->sheet->symbols.items[symbol].spellings[p->dialect->spelling];
}

void bl_print_variable(const bl_printer *p);
void bl_print_tree(const bl_printer *p, const bl_tree *tree);
void bl_print_assumption(const bl_printer *p, const bl_assumption *assumption);
// The assumptions and the warning, with each line between these.
void bl_print_notes(bl_writer *writer, const bl_sheet *sheet, int spelling, bl_brackets comment);
void bl_print_settlings(bl_writer *writer, const bl_sheet *sheet, int spelling,
                        bl_brackets comment);
void bl_print_warning(bl_writer *writer, const bl_sheet *sheet, bl_brackets comment);
// Code cannot return point masses, so it lists them.
void bl_print_masses(const bl_printer *p, const bl_sheet_function *f, bl_brackets comment);

void bl_print_latex(bl_writer *writer, const bl_sheet *sheet);
void bl_print_c(bl_writer *writer, const bl_sheet *sheet);
void bl_print_fortran(bl_writer *writer, const bl_sheet *sheet);
void bl_print_python(bl_writer *writer, const bl_sheet *sheet);
void bl_print_mathematica(bl_writer *writer, const bl_sheet *sheet);
void bl_print_sympy(bl_writer *writer, const bl_sheet *sheet);

#endif
