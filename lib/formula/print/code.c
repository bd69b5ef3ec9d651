#include "formula/print/code.h"

// A longer sum is added up in several statements, since compilers limit the length of one.
enum { LONGEST_STATEMENT = 1500 };

bl_coder bl_code_start(bl_writer *writer, const bl_sheet *sheet, const bl_code_style *style,
                       int i) {
    bl_coder c = {.printer = bl_printer_of(writer, sheet, &style->dialect),
                  .style = style,
                  .f = &sheet->functions[i]};
    c.printer.variable = style->variable[c.f->is_even];
    c.name = bl_spelt(&c.printer, BL_SHEET_FUNCTIONS + i);
    c.z = bl_spelt(&c.printer, BL_SHEET_VARIABLE);
    c.total = bl_spelt(&c.printer, BL_SHEET_TOTAL);
    const bl_brackets comment = {style->comment, ""};
    if (i == 0) {
        bl_print_notes(writer, sheet, style->dialect.spelling, comment);
    }
    if (i == 0 && sheet->is_wide) {
        BL_PUT(writer, style->comment,
               "The terms cancel, so this computes with more digits than a double has.\n");
    }
    bl_print_masses(&c.printer, c.f, comment);
    return c;
}

int bl_code_arguments(const bl_coder *c, const char *type) {
    const bl_sheet *sheet = c->printer.sheet;
    bl_writer *writer = c->printer.writer;
    int count = 0;
    for (int s = 0; s < sheet->first_definition; s++) {
        if (s == BL_SHEET_VARIABLE ? !sheet->is_constant : s >= sheet->first_parameter) {
            const bool is_full = writer->column > BL_LIST_WIDTH;
            BL_PUT(writer, count > 0 ? "," : "", is_full ? c->style->line_break : "",
                   count > 0 ? " " : "", type, bl_spelt(&c->printer, s));
            count++;
        }
    }
    return count;
}

void bl_code_locals(const bl_coder *c, bl_brackets around) {
    bl_writer *writer = c->printer.writer;
    BL_PUT(writer, around.open, c->total);
    for (int s = c->printer.sheet->first_definition; s < c->printer.sheet->symbols.count; s++) {
        if (c->f->uses[s]) {
            const bool is_full = writer->column > BL_LIST_WIDTH;
            BL_PUT(writer, is_full ? around.close : ", ", is_full ? around.open : "",
                   bl_spelt(&c->printer, s));
        }
    }
    bl_put(writer, around.close);
}

static size_t length_of(const bl_coder *c, bl_tree *term) {
    bl_writer rehearsal = bl_rehearsal(c->printer.writer);
    bl_printer printer = c->printer;
    printer.writer = &rehearsal;
    bl_print_tree(&printer, &(bl_tree){.items = term, .count = 1});
    return rehearsal.length - c->printer.writer->length + sizeof " + ";
}

void bl_code_assign(const bl_coder *c, const char *indent, const char *name, const char *selection,
                    bl_tree sum) {
    bl_writer *writer = c->printer.writer;
    int done = 0;
    do {
        bl_tree part = {.items = sum.count > 0 ? sum.items + done : NULL};
        size_t length = 0;
        for (; done + part.count < sum.count && length < LONGEST_STATEMENT; part.count++) {
            length += length_of(c, part.items + part.count);
        }
        BL_PUT(writer, indent, name, selection, " = ");
        bl_brackets around = writer->column + length > BL_LONGEST_CODE_LINE ? c->style->continued
                                                                            : (bl_brackets){"", ""};
        if (done > 0) {
            BL_PUT(writer, name, selection);
            around = (bl_brackets){" + (", ")"};
        }
        bl_put(writer, around.open);
        writer->line_break = c->style->line_break;
        bl_print_tree(&c->printer, &part);
        writer->line_break = NULL;
        BL_PUT(writer, around.close, c->style->end);
        done += part.count;
    } while (done < sum.count);
}

void bl_code_definitions(const bl_coder *c, const char *indent) {
    const bl_sheet *sheet = c->printer.sheet;
    for (int s = sheet->first_definition; s < sheet->symbols.count; s++) {
        if (c->f->uses[s]) {
            bl_code_assign(c, indent, bl_spelt(&c->printer, s), "",
                           sheet->symbols.items[s].definition);
        }
    }
}

static void put_comparison(const bl_coder *c, const char *comparison, const bl_tree *place) {
    bl_print_variable(&c->printer);
    bl_put(c->printer.writer, comparison);
    // Python's lines go on only inside brackets, and need not.
    c->printer.writer->line_break =
        c->style->continued.open[0] == '\0' ? c->style->line_break : NULL;
    bl_print_tree(&c->printer, place);
    c->printer.writer->line_break = NULL;
}

void bl_code_test(const bl_coder *c, int branch, const char *both, bl_brackets is_number) {
    const bl_sheet_function *f = c->f;
    bl_writer *writer = c->printer.writer;
    const bool is_last = branch == f->branches.count - 1;
    const bool has_start = branch > 0 || f->is_bounded[0];
    const bool has_end = !is_last || f->is_bounded[1];
    bl_put(writer, has_start && has_end ? "(" : "");
    if (has_start) {
        put_comparison(c, " >= ", branch > 0 ? &f->branches.items[branch - 1].place : &f->start);
    }
    bl_put(writer, has_start && has_end ? both : "");
    if (has_end) {
        put_comparison(c, is_last ? " <= " : " < ", &f->branches.items[branch].place);
    }
    bl_put(writer, has_start && has_end ? ")" : "");
    if (!has_start && !has_end) {
        BL_PUT(writer, is_number.open, c->z, is_number.close);
    }
}
