// A sheet in Fortran 2008.
#include "formula/print/code.h"

static const bl_code_style narrow = {.dialect = {.notation = {.times = " * "},
                                                 .spelling = BLUES_LANGUAGE_FORTRAN,
                                                 .function = {"", ""},
                                                 .call = {"(", ")"},
                                                 .power = "**",
                                                 .pi = "3.141592653589793d0",
                                                 .number = {"", "d0"},
                                                 .shift = " * 1d15 + ",
                                                 .argument = {"", ""}},
                                     .comment = "! ",
                                     .line_break = " &\n     ",
                                     .continued = {"", ""},
                                     .end = "\n",
                                     .variable = {{"", ""}, {"abs(", ")"}}};

static bl_code_style wide_style(void) {
    bl_code_style style = narrow;
    style.dialect.pi = "acos(-1._wide)";
    style.dialect.number.close = "._wide";
    style.dialect.shift = " * 1e15_wide + ";
    style.dialect.argument = style.variable[0] = (bl_brackets){"real(", ", wide)"};
    style.variable[1] = (bl_brackets){"real(abs(", "), wide)"};
    return style;
}

// Using the IEEE module can slow every call, so on the whole line a NaN is just passed on.
static bool needs_nan(const bl_coder *c) {
    return c->f->is_bounded[0] || c->f->is_bounded[1];
}

static void put_heading(const bl_coder *c, const char *result) {
    bl_writer *writer = c->printer.writer;
    const bl_sheet *sheet = c->printer.sheet;
    BL_PUT(writer, sheet->is_constant ? "pure" : "elemental", " function ", c->name, "(");
    const int arguments = bl_code_arguments(c, "");
    BL_PUT(writer, ")", writer->column > BL_LIST_WIDTH ? c->style->line_break : "", " result(",
           result, ")\n");
    if (needs_nan(c)) {
        bl_put(writer, "  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan\n");
    }
    bl_put(writer, "  implicit none\n");
    if (arguments > 0) {
        bl_put(writer, "  double precision, intent(in) :: ");
        bl_code_arguments(c, "");
        bl_put(writer, "\n");
    }
    if (sheet->is_wide) {
        BL_PUT(writer, "  double precision :: ", result,
               "\n  integer, parameter :: wide = selected_real_kind(30)\n");
    }
    bl_code_locals(
        c, (bl_brackets){sheet->is_wide ? "  real(wide) :: " : "  double precision :: ", "\n"});
    for (int s = sheet->first_parameter; s < sheet->first_definition; s++) {
        if (!c->f->uses[s]) {
            BL_PUT(writer, "  if (.false.) ", result, " = ", bl_spelt(&c->printer, s),
                   " ! unused\n");
        }
    }
}

static void put_branches(const bl_coder *c) {
    bl_writer *writer = c->printer.writer;
    for (int b = 0; b < c->f->branches.count; b++) {
        bl_put(writer, b == 0 ? "  if (" : "  else if (");
        bl_code_test(c, b, ") &\n      .and. (", (bl_brackets){"abs(", ") >= 0"});
        bl_put(writer, ") then\n");
        bl_code_assign(c, "    ", c->total, "", c->f->branches.items[b].value);
    }
    BL_PUT(writer, "  else\n    ", c->total, " = ");
    if (needs_nan(c)) {
        BL_PUT(writer, "ieee_value(", c->total, ", ieee_quiet_nan)\n  end if\n");
    } else {
        BL_PUT(writer, c->style->variable[0].open, c->z, c->style->variable[0].close,
               " ! NaN\n  end if\n");
    }
}

void bl_print_fortran(bl_writer *writer, const bl_sheet *sheet) {
    const bl_code_style style = sheet->is_wide ? wide_style() : narrow;
    for (int i = 0; i < sheet->function_count; i++) {
        bl_put(writer, i > 0 ? "\n" : "");
        const bl_coder c = bl_code_start(writer, sheet, &style, i);
        const char *result = sheet->is_wide ? bl_spelt(&c.printer, BL_SHEET_ROUNDED) : c.total;
        put_heading(&c, result);
        bl_code_definitions(&c, "  ");
        if (sheet->is_constant) {
            bl_code_assign(&c, "  ", c.total, "", c.f->branches.items->value);
        } else {
            put_branches(&c);
        }
        if (sheet->is_wide) {
            BL_PUT(writer, "  ", result, " = dble(", c.total, ")\n");
        }
        BL_PUT(writer, "end function ", c.name, "\n");
    }
}
