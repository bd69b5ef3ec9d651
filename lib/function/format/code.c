// A function in C, Fortran or Python. Each gives NaN at NaN and outside the domain.
#include "function/format/languages.h"
#include "function/format/number.h"
#include "function/format/statements.h"

#include <math.h>

// The widths leave room for one more factor and its closing brackets in Fortran's 132 columns.
#define NOTATION(exponent_letter, suffix, module)                                                  \
    {                                                                                              \
        .whole = ".0", .exponent = {exponent_letter, ""}, .no_exponent = (suffix), .times = " * ", \
        .rate_times = " * ", .group = {"(", ")"}, .exp = {module "exp(", ")"},                     \
        .cos = {module "cos(", ")"}, .sin = {module "sin(", ")"}, .sum_width = 56,                 \
        .product_width = 72,                                                                       \
    }

static const bl_notation c_notation = NOTATION("e", "", "");
static const bl_notation fortran_notation = NOTATION("d", "d0", "");
static const bl_notation python_notation = NOTATION("e", "", "np.");

static const bl_syntax c_syntax = {
    .indent = "        ",
    .line_break = "\n           ",
    .continued = {"", ""},
    .end = ";\n",
    .selection = "",
    .result = "return ",
    .min = "fmin",
    .max = "fmax",
};

static const bl_syntax fortran_syntax = {
    .indent = "    ",
    .line_break = " &\n     ",
    .continued = {"", ""},
    .end = "\n",
    .selection = "",
    .result = "total = ",
    .min = "min",
    .max = "max",
};

static const bl_syntax python_syntax = {
    .indent = "    ",
    .line_break = "\n       ",
    .continued = {"(", ")"},
    .end = "\n",
    .selection = "[inside]",
    .result = "values[inside] = ",
    .min = "np.minimum",
    .max = "np.maximum",
};

static void start(bl_writer *writer, const bl_notation *notation) {
    writer->notation = notation;
    writer->digits = writer->place_digits = BL_ALL_DIGITS;
}

static void put_point_masses(bl_writer *writer, const bl_formula *formula, const char *comment) {
    if (formula->point_count > 0) {
        BL_PUT(writer, comment, " This is the density. The source also has point masses:\n");
    }
    for (size_t i = 0; i < formula->point_count; i++) {
        BL_PUT(writer, comment, "   mass ");
        bl_put_number(writer, formula->points[i].mass.hi);
        BL_PUT(writer, " at ", formula->variable, " = ");
        bl_put_place(writer, formula->points[i].z);
        bl_put(writer, "\n");
    }
}

static void put_locals(bl_writer *writer, const bl_formula *formula, const bool *used,
                       const char *type, const char *end) {
    bool any = false;
    for (int local = 0; local < BL_LOCAL_COUNT; local++) {
        if (used[local]) {
            BL_PUT(writer, any ? ", " : type, bl_local_name(formula, (bl_local)local));
            any = true;
        }
    }
    bl_put(writer, any ? end : "");
}

static void put_comparison(bl_writer *writer, const char *comparison, double z) {
    BL_PUT(writer, writer->variable, comparison);
    bl_put_place(writer, z);
}

// The test for a branch once those on its left are ruled out. NaN fails it.
static void put_test(bl_writer *writer, const bl_branch *branch, bl_brackets is_number) {
    if (isfinite(branch->to)) {
        put_comparison(writer, branch->last ? " <= " : " < ", branch->to);
    } else if (isfinite(branch->from)) {
        put_comparison(writer, " >= ", branch->from);
    } else {
        BL_PUT(writer, is_number.open, writer->variable, is_number.close);
    }
}

void bl_write_c(bl_writer *writer, const bl_formula *formula) {
    bl_branch branch = bl_first_branch(formula->f);
    bool used[BL_LOCAL_COUNT];
    bl_find_locals(formula, &c_syntax, used);
    start(writer, &c_notation);
    bl_put(writer, "#include <math.h>\n\n");
    put_point_masses(writer, formula, "//");
    BL_PUT(writer, "double ", formula->name, "(double ", formula->variable, ") {\n");
    put_locals(writer, formula, used, "    double ", ";\n");
    if (isfinite(branch.from)) {
        bl_put(writer, "    if (");
        put_comparison(writer, " < ", branch.from);
        bl_put(writer, ") {\n        return NAN;\n    }\n");
    }
    do {
        bl_put(writer, "    if (");
        put_test(writer, &branch, (bl_brackets){"!isnan(", ")"});
        bl_put(writer, ") {\n");
        bl_put_statements(writer, formula, &c_syntax, &branch);
        bl_put(writer, "    }\n");
    } while (bl_next_branch(formula->f, &branch));
    bl_put(writer, "    return NAN;\n}\n");
}

void bl_write_fortran(bl_writer *writer, const bl_formula *formula) {
    const blues_function_t *f = formula->f;
    // Using the IEEE module can slow every call, so on the whole line a NaN is just passed on.
    const bool bounded = isfinite(f->edges[0]) || isfinite(f->edges[f->piece_count]);
    const bl_brackets nan = bounded
                                ? (bl_brackets){"    total = ieee_value(", ", ieee_quiet_nan)\n"}
                                : (bl_brackets){"    total = ", " ! NaN\n"};
    const char *z = formula->variable;
    bl_branch branch = bl_first_branch(f);
    bool used[BL_LOCAL_COUNT];
    bl_find_locals(formula, &fortran_syntax, used);
    used[BL_LOCAL_SUM] = true;
    start(writer, &fortran_notation);
    put_point_masses(writer, formula, "!");
    BL_PUT(writer, "elemental function ", formula->name, "(", z, ") result(total)\n",
           bounded ? "  use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan\n" : "",
           "  implicit none\n  double precision, intent(in) :: ", z, "\n");
    put_locals(writer, formula, used, "  double precision :: ", "\n");
    bl_put(writer, "  ");
    if (isfinite(branch.from)) {
        bl_put(writer, "if (");
        put_comparison(writer, " < ", branch.from);
        BL_PUT(writer, ") then\n", nan.open, z, nan.close, "  else ");
    }
    do {
        bl_put(writer, "if (");
        put_test(writer, &branch, (bl_brackets){"abs(", ") >= 0"});
        bl_put(writer, ") then\n");
        bl_put_statements(writer, formula, &fortran_syntax, &branch);
        bl_put(writer, branch.last ? "  else\n" : "  else ");
    } while (bl_next_branch(f, &branch));
    BL_PUT(writer, nan.open, z, nan.close, "  end if\nend function ", formula->name, "\n");
}

// Each branch sees only its own points, so no exponential overflows on another's.
void bl_write_python(bl_writer *writer, const bl_formula *formula) {
    bl_branch branch = bl_first_branch(formula->f);
    const char *z = formula->variable;
    start(writer, &python_notation);
    bl_put(writer, "import numpy as np\n\n\n");
    put_point_masses(writer, formula, "#");
    BL_PUT(writer, "def ", formula->name, "(", z, "):\n    ", z, " = np.asarray(", z,
           ", dtype=np.float64)\n", "    values = np.full(", z, ".shape, np.nan)\n");
    do {
        const bool two_sided = isfinite(branch.from) && isfinite(branch.to);
        bl_put(writer, "\n    inside = ");
        if (two_sided) {
            bl_put(writer, "(");
            put_comparison(writer, " >= ", branch.from);
            bl_put(writer, ") & (");
        }
        put_test(writer, &branch, (bl_brackets){"~np.isnan(", ")"});
        bl_put(writer, two_sided ? ")\n" : "\n");
        bl_put_statements(writer, formula, &python_syntax, &branch);
    } while (bl_next_branch(formula->f, &branch));
    bl_put(writer, "\n    return values[()]\n");
}
