// A Piecewise definition that stays open to D, Integrate and Plot.
#include "function/format/branches.h"
#include "function/format/languages.h"
#include "function/format/mode.h"
#include "function/format/number.h"

#include <math.h>

static const bl_notation mathematica = {
    .whole = ".0",
    .exponent = {"*^", ""},
    .no_exponent = "",
    .times = "*",
    .rate_times = "*",
    .group = {"(", ")"},
    .exp = {"Exp[", "]"},
    .cos = {"Cos[", "]"},
    .sin = {"Sin[", "]"},
    .delta = {"DiracDelta[", "]"},
    .power = {"^", ""},
    .sum_width = 56,
    .product_width = 72,
};

static const bl_comparisons comparisons = {" < ", " <= ", " >= "};

static void put_piecewise(bl_writer *writer, const blues_function_t *f) {
    bl_put(writer, "Piecewise[{\n");
    for (size_t i = 0; i < f->piece_count; i++) {
        bl_put(writer, "  {");
        bl_put_piece(writer, f, i);
        bl_put(writer, writer->column > mathematica.sum_width ? ",\n   " : ", ");
        bl_put_range(writer, f, i, &comparisons, "True");
        bl_put(writer, i + 1 < f->piece_count ? "},\n" : "}\n");
    }
    const bool whole_line = isinf(f->edges[0]) && isinf(f->edges[f->piece_count]);
    bl_put(writer, whole_line ? "}]" : "}, Indeterminate]");
}

// z Exp[-z] is Indeterminate at Infinity, so the end states get rules of their own.
static void put_end_state(bl_writer *writer, const bl_formula *formula, bl_side side) {
    const blues_function_t *f = formula->f;
    if (isfinite(f->edges[side == BL_LEFT ? 0 : f->piece_count])) {
        return;
    }
    const double state = bl_function_limit(f, 0, side);
    if (isfinite(state)) {
        BL_PUT(writer, formula->name, side == BL_LEFT ? "[-Infinity] = " : "[Infinity] = ");
        bl_put_number(writer, state);
        bl_put(writer, ";\n");
    }
}

void bl_write_mathematica(bl_writer *writer, const bl_formula *formula) {
    writer->notation = &mathematica;
    writer->digits = writer->place_digits = BL_ALL_DIGITS;
    writer->line_break = "\n    ";
    // Outside brackets, the end of a line would end the definition.
    const bool bracketed = formula->point_count > 0;
    BL_PUT(writer, formula->name, "[", formula->variable, "_] := ", bracketed ? "(" : "");
    if (bl_put_deltas(writer, formula)) {
        put_piecewise(writer, formula->f);
    }
    bl_put(writer, bracketed ? ");\n" : ";\n");
    put_end_state(writer, formula, BL_LEFT);
    put_end_state(writer, formula, BL_RIGHT);
}
