// A sheet in C.
#include "formula/print/code.h"

static const bl_code_style narrow = {.dialect = {.notation = {.times = " * "},
                                                 .spelling = BLUES_LANGUAGE_C,
                                                 .function = {"", ""},
                                                 .call = {"(", ")"},
                                                 .pi = "3.141592653589793",
                                                 .number = {"", ".0"},
                                                 .shift = " * 1e15 + ",
                                                 .argument = {"", ""}},
                                     .comment = "// ",
                                     .line_break = "\n           ",
                                     .continued = {"", ""},
                                     .end = ";\n",
                                     .variable = {{"", ""}, {"fabs(", ")"}}};

// glibc has functions of quadruple precision, but declares them only on request. Elsewhere long
// double is the most that there is.
static void put_wide_preamble(bl_writer *writer, const bl_sheet *sheet) {
    bl_put(
        writer,
        "\n#if defined(__SIZEOF_FLOAT128__) && defined(__GLIBC__)\n"
        "#define WIDE_TYPE __float128\n"
        "#define WIDE(f) f##f128\n"
        "WIDE_TYPE powf128(WIDE_TYPE, WIDE_TYPE);\n"
        "__typeof__(WIDE_TYPE(WIDE_TYPE)) expf128, logf128, sqrtf128, sinf128, cosf128, acosf128");
    if (sheet->has_rare_call) {
        bl_put(writer, ",\n    tanf128, asinf128, atanf128, sinhf128, coshf128, tanhf128, "
                       "asinhf128, acoshf128,"
                       "\n    atanhf128, erff128, erfcf128");
    }
    bl_put(writer, ";\n#else\n"
                   "#define WIDE_TYPE long double\n"
                   "#define WIDE(f) f##l\n"
                   "#endif\n");
}

static bl_code_style wide_style(void) {
    bl_code_style style = narrow;
    style.dialect.function = (bl_brackets){"WIDE(", ")"};
    style.dialect.pi = "WIDE(acos)(-1)";
    style.dialect.number = style.dialect.argument = style.variable[0] = (bl_brackets){"(wide)", ""};
    style.variable[1].open = "(wide)fabs(";
    return style;
}

static void put_branches(const bl_coder *c) {
    bl_writer *writer = c->printer.writer;
    for (int b = 0; b < c->f->branches.count; b++) {
        bl_put(writer, b == 0 ? "    if (" : "    } else if (");
        bl_code_test(c, b, ") && (", (bl_brackets){"!isnan(", ")"});
        bl_put(writer, ") {\n");
        bl_code_assign(c, "        ", c->total, "", c->f->branches.items[b].value);
    }
    BL_PUT(writer, "    } else {\n        ", c->total, " = NAN;\n    }\n");
}

void bl_print_c(bl_writer *writer, const bl_sheet *sheet) {
    const bl_code_style style = sheet->is_wide ? wide_style() : narrow;
    bl_put(writer, "#include <math.h>\n");
    if (sheet->is_wide) {
        put_wide_preamble(writer, sheet);
    }
    for (int i = 0; i < sheet->function_count; i++) {
        bl_put(writer, "\n");
        const bl_coder c = bl_code_start(writer, sheet, &style, i);
        BL_PUT(writer, "double ", c.name, "(");
        bl_put(writer, bl_code_arguments(&c, "double ") > 0 ? ") {\n" : "void) {\n");
        bl_put(writer, sheet->is_wide ? "    typedef WIDE_TYPE wide;\n" : "");
        bl_code_locals(&c, (bl_brackets){sheet->is_wide ? "    wide " : "    double ", ";\n"});
        for (int s = sheet->first_parameter; s < sheet->first_definition; s++) {
            if (!c.f->uses[s]) {
                BL_PUT(writer, "    (void)", bl_spelt(&c.printer, s), ";\n");
            }
        }
        bl_code_definitions(&c, "    ");
        if (sheet->is_constant) {
            bl_code_assign(&c, "    ", c.total, "", c.f->branches.items->value);
        } else {
            put_branches(&c);
        }
        BL_PUT(writer, "    return ", sheet->is_wide ? "(double)" : "", c.total, ";\n}\n");
    }
}
