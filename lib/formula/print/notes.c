// The comments that go with printed code.
#include "formula/print/print.h"

enum { COMMENT_WIDTH = 72 };

static bl_dialect plain_dialect(int spelling) {
    return (bl_dialect){.notation = {.times = "*"},
                        .spelling = spelling,
                        .function = {"", ""},
                        .argument = {"", ""},
                        .call = {spelling == BLUES_LANGUAGE_MATHEMATICA ? "[" : "(",
                                 spelling == BLUES_LANGUAGE_MATHEMATICA ? "]" : ")"},
                        .power = "^",
                        .pi = "pi",
                        .number = {"", ""},
                        .relations = {{"", " > ", ""}, {"", " = ", ""}, {"", " != ", ""}}};
}

void bl_print_warning(bl_writer *writer, const bl_sheet *sheet, bl_brackets comment) {
    for (const char *c = sheet->warning; *c != '\0'; c++) {
        bl_put(writer, c == sheet->warning || c[-1] == '\n' ? comment.open : "");
        BL_PUT(writer, *c == '\n' ? comment.close : "", (char[]){*c, '\0'});
    }
}

void bl_print_settlings(bl_writer *writer, const bl_sheet *sheet, int spelling,
                        bl_brackets comment) {
    const bl_notation *before = writer->notation;
    const bl_dialect plain = plain_dialect(spelling);
    const bl_printer p = bl_printer_of(writer, sheet, &plain);
    for (int i = 0; i < sheet->settlings.count; i++) {
        const bl_settling *s = &sheet->settlings.items[i];
        BL_PUT(writer, comment.open, "Assumes that ", s->name, s->verb);
        bl_print_tree(&p, &s->state);
        BL_PUT(writer, s->end, ".", comment.close, "\n");
    }
    writer->notation = before;
}

void bl_print_notes(bl_writer *writer, const bl_sheet *sheet, int spelling, bl_brackets comment) {
    const bl_notation *before = writer->notation;
    const bl_dialect plain = plain_dialect(spelling);
    const bl_printer p = bl_printer_of(writer, sheet, &plain);
    for (int i = 0; i < sheet->shown_assumptions; i++) {
        if (i == 0) {
            BL_PUT(writer, comment.open, "Assumes ");
        } else if (writer->column > COMMENT_WIDTH) {
            BL_PUT(writer, ",", comment.close, "\n", comment.open, "  ");
        } else {
            bl_put(writer, ", ");
        }
        bl_print_assumption(&p, &sheet->assumptions.items[i]);
    }
    if (sheet->shown_assumptions < sheet->assumptions.count) {
        BL_PUT(writer, ",", comment.close, "\n", comment.open,
               "  and that no other denominator is 0");
    }
    if (sheet->shown_assumptions > 0) {
        BL_PUT(writer, ".", comment.close, "\n");
    }
    bl_print_settlings(writer, sheet, spelling, comment);
    bl_print_warning(writer, sheet, comment);
    writer->notation = before;
}

void bl_print_masses(const bl_printer *p, const bl_sheet_function *f, bl_brackets comment) {
    const bl_dialect plain = plain_dialect(p->dialect->spelling);
    const bl_printer text = bl_printer_of(p->writer, p->sheet, &plain);
    if (f->masses.count > 0) {
        BL_PUT(p->writer, comment.open,
               "This is the density. There are also point masses:", comment.close, "\n");
    }
    for (int i = 0; i < f->masses.count; i++) {
        BL_PUT(p->writer, comment.open, "  mass ");
        bl_print_tree(&text, &f->masses.items[i].value);
        BL_PUT(p->writer, " at ", bl_spelt(p, BL_SHEET_VARIABLE), " = ");
        bl_print_tree(&text, &f->masses.items[i].place);
        BL_PUT(p->writer, comment.close, "\n");
    }
    p->writer->notation = &p->dialect->notation;
}
