// A sheet in Python, on NumPy's arrays.
#include "formula/print/code.h"

#include "core/locale.h"

static const bl_code_style narrow = {.dialect = {.notation = {.times = " * "},
                                                 .spelling = BLUES_LANGUAGE_PYTHON,
                                                 .function = {"np.", ""},
                                                 .call = {"(", ")"},
                                                 .power = "**",
                                                 .pi = "np.pi",
                                                 .number = {"", ""},
                                                 .shift = " * 1e15 + ",
                                                 .argument = {"", ""}},
                                     .comment = "# ",
                                     .line_break = "\n           ",
                                     .continued = {"(", ")"},
                                     .end = "\n",
                                     .variable = {{"", ""}, {"", ""}}};

// Python has no quadruple precision, but its decimals can be held in arrays.
static const char WIDE_PREAMBLE[] =
    "\n\nclass Wide:\n"
    "    \"\"\"Arithmetic in 60 digits.\"\"\"\n"
    "    context = decimal.Context(prec=60, traps=[])\n"
    "    pi = decimal.Decimal(\"3.14159265358979323846264338327950288419716939937510582097494\")\n"
    "    of = np.frompyfunc(decimal.Decimal, 1, 1)\n"
    "    exp = np.frompyfunc(decimal.Decimal.exp, 1, 1)\n"
    "    log = np.frompyfunc(decimal.Decimal.ln, 1, 1)\n"
    "    sqrt = np.frompyfunc(decimal.Decimal.sqrt, 1, 1)\n\n"
    "    @staticmethod\n"
    "    def cos(x):\n"
    "        square, series = (x % (2 * Wide.pi))**2, 1\n"
    "        for n in range(90, 0, -2):\n"
    "            series = 1 - series * square / (n * (n - 1))\n"
    "        return series\n\n"
    "    @staticmethod\n"
    "    def sin(x):\n"
    "        return Wide.cos(x - Wide.pi / 2)\n";

// Nothing cancels against the last digits of these constants.
static const char RARE_CALLS[] =
    "\n\nfor _ in \"tan asin acos atan sinh cosh tanh asinh acosh atanh erf erfc\".split():\n"
    "    setattr(Wide, _, lambda x, f=getattr(math, _): Wide.of(f(x)))\n";

static bl_code_style wide_style(void) {
    bl_code_style style = narrow;
    style.dialect.function.open = "Wide.";
    style.dialect.pi = "Wide.pi";
    style.dialect.number = (bl_brackets){"Wide.of(", ")"};
    style.dialect.shift = NULL;
    return style;
}

// Each branch sees only its own points, so no exponential overflows on another's.
static void put_branches(bl_coder *c, const char *indent) {
    bl_writer *writer = c->printer.writer;
    const bool is_wide = c->printer.sheet->is_wide;
    const char *inside = bl_spelt(&c->printer, BL_SHEET_INSIDE);
    BL_PUT(writer, indent, c->z, " = np.asarray(", is_wide ? "Wide.of(np.float64(" : "",
           c->f->is_even ? "np.abs(" : "", c->z, c->f->is_even ? ")" : "",
           is_wide ? ")))\n" : ", dtype=np.float64)\n");
    BL_PUT(writer, indent, c->total, " = np.full(", c->z, ".shape, np.nan",
           is_wide ? ", dtype=object)\n" : ")\n");
    char selection[BL_LONGEST_SPELLING + 3];
    writer->failed |= bl_format(selection, sizeof selection, "[%s]", inside) < 0;
    for (int b = 0; b < c->f->branches.count; b++) {
        BL_PUT(writer, "\n", indent, inside, " = ");
        c->printer.variable.close = "";
        bl_code_test(c, b, ") & (", (bl_brackets){"~np.isnan(np.float64(", "))"});
        bl_put(writer, "\n");
        c->printer.variable.close = selection;
        bl_code_assign(c, indent, c->total, selection, c->f->branches.items[b].value);
    }
    c->printer.variable.close = "";
    BL_PUT(writer, "\n    return ", c->total, is_wide ? ".astype(np.float64)[()]\n" : "[()]\n");
}

static void put_function(bl_coder *c) {
    bl_writer *writer = c->printer.writer;
    const bl_sheet *sheet = c->printer.sheet;
    const char *indent = sheet->is_wide ? "        " : "    ";
    BL_PUT(writer, "def ", c->name, "(");
    bl_code_arguments(c, "");
    bl_put(writer, sheet->is_wide ? "):\n    with decimal.localcontext(Wide.context):\n" : "):\n");
    for (int s = sheet->first_parameter; sheet->is_wide && s < sheet->first_definition; s++) {
        const char *name = bl_spelt(&c->printer, s);
        BL_PUT(writer, indent, name, " = Wide.of(float(", name, "))\n");
    }
    bl_code_definitions(c, indent);
    if (sheet->is_constant) {
        bl_code_assign(c, indent, c->total, "", c->f->branches.items->value);
        BL_PUT(writer, "    return ", sheet->is_wide ? "float(" : "", c->total,
               sheet->is_wide ? ")\n" : "\n");
    } else {
        put_branches(c, indent);
    }
}

void bl_print_python(bl_writer *writer, const bl_sheet *sheet) {
    const bl_code_style style = sheet->is_wide ? wide_style() : narrow;
    BL_PUT(writer, sheet->is_wide ? "import decimal\n" : "",
           sheet->has_rare_call ? "import math\n" : "", "import numpy as np\n",
           sheet->is_wide ? WIDE_PREAMBLE : "",
           sheet->is_wide && sheet->has_rare_call ? RARE_CALLS : "");
    for (int i = 0; i < sheet->function_count; i++) {
        bl_put(writer, "\n\n");
        bl_coder c = bl_code_start(writer, sheet, &style, i);
        put_function(&c);
    }
}
