// A sheet for computer algebra: Mathematica and SymPy. Both keep numbers exact, and have deltas.
#include "formula/print/print.h"

// Python's compiler nests each + inside the last, and limits the depth.
enum { LONGEST_PYTHON_SUM = 100, LIST_WIDTH = 72 };

static const bl_dialect mathematica = {.notation = {.times = "*"},
                                       .spelling = BLUES_LANGUAGE_MATHEMATICA,
                                       .function = {"", ""},
                                       .call = {"[", "]"},
                                       .power = "^",
                                       .pi = "Pi",
                                       .number = {"", ""},
                                       .argument = {"", ""}};

static const bl_dialect sympy = {
    .notation = {.times = "*"},
    .spelling = BLUES_LANGUAGE_PYTHON,
    .function = {"sp.", ""},
    .call = {"(", ")"},
    .power = "**",
    .pi = "sp.pi",
    .number = {"sp.S(", ")"},
    .argument = {"", ""},
    .relations = {{"sp.Gt(", ", ", ")"}, {"sp.Eq(", ", ", ")"}, {"sp.Ne(", ", ", ")"}}};

static void put_sum(const bl_printer *p, const bl_tree *sum) {
    if (p->dialect != &sympy || sum->count <= LONGEST_PYTHON_SUM) {
        bl_print_tree(p, sum);
        return;
    }
    for (int i = 0; i < sum->count; i++) {
        bl_put(p->writer, i == 0 ? "sp.Add(" : ",\n            ");
        bl_print_tree(p, &(bl_tree){.items = sum->items + i, .count = 1});
    }
    bl_put(p->writer, ")");
}

static void put_bound(const bl_printer *p, const char *comparison, const bl_tree *place) {
    bl_put(p->writer, "(");
    bl_print_variable(p);
    bl_put(p->writer, comparison);
    bl_print_tree(p, place);
    bl_put(p->writer, ")");
}

// Each test may rely on those before it having failed.
static void put_cases(const bl_printer *p, const bl_sheet_function *f) {
    const bool is_sympy = p->dialect == &sympy;
    const bl_brackets pair =
        is_sympy ? (bl_brackets){"\n            (", ")"} : (bl_brackets){"\n    {", "}"};
    const char *undefined = is_sympy ? "sp.nan" : "Indeterminate";
    bl_put(p->writer, is_sympy ? "sp.Piecewise(" : "Piecewise[{");
    for (int b = 0; b < f->branches.count; b++) {
        const bool is_last = b == f->branches.count - 1;
        const bool has_end = !is_last || f->is_bounded[1];
        bl_put(p->writer, pair.open);
        put_sum(p, &f->branches.items[b].value);
        bl_put(p->writer, ", ");
        if (f->is_bounded[0]) {
            put_bound(p, " >= ", &f->start);
            bl_put(p->writer, !has_end ? "" : is_sympy ? " & " : " && ");
        }
        if (has_end) {
            put_bound(p, is_last ? " <= " : " < ", &f->branches.items[b].place);
        }
        BL_PUT(p->writer, f->is_bounded[0] || has_end ? "" : "True", pair.close,
               is_last ? "" : ",");
    }
    BL_PUT(p->writer, is_sympy ? ")" : "}, ", is_sympy ? "" : undefined, is_sympy ? "" : "]");
}

static void put_function(bl_printer p, const bl_sheet_function *f) {
    const bool is_sympy = p.dialect == &sympy;
    for (int i = 0; i < f->masses.count; i++) {
        bl_put(p.writer, "(");
        put_sum(&p, &f->masses.items[i].value);
        BL_PUT(p.writer, ")*", p.dialect->function.open, "DiracDelta", p.dialect->call.open,
               bl_spelt(&p, BL_SHEET_VARIABLE));
        if (f->masses.items[i].place.count > 0) {
            bl_put(p.writer, " - (");
            bl_print_tree(&p, &f->masses.items[i].place);
            bl_put(p.writer, ")");
        }
        BL_PUT(p.writer, p.dialect->call.close, " + ");
    }
    if (f->is_even) {
        p.variable = is_sympy ? (bl_brackets){"sp.Abs(", ")"} : (bl_brackets){"Abs[", "]"};
    }
    if (f->branches.count == 1 && !f->is_bounded[0] && !f->is_bounded[1]) {
        put_sum(&p, &f->branches.items->value);
    } else {
        put_cases(&p, f);
    }
}

// Lists the symbols from `first` up to `end`, or those of them that are used, and counts them.
static int put_symbols(const bl_printer *p, int first, int end, const bool *uses, int before,
                       const char *suffix) {
    for (int s = first; s < end; s++) {
        if (uses == NULL || uses[s]) {
            const bool is_full = p->writer->column > LIST_WIDTH;
            BL_PUT(p->writer,
                   before++ == 0 ? ""
                   : is_full     ? ",\n    "
                                 : ", ",
                   bl_spelt(p, s), suffix);
        }
    }
    return before;
}

void bl_print_mathematica(bl_writer *writer, const bl_sheet *sheet) {
    bl_print_notes(writer, sheet, BLUES_LANGUAGE_MATHEMATICA, (bl_brackets){"(* ", " *)"});
    const bl_printer p = bl_printer_of(writer, sheet, &mathematica);
    writer->line_break = "\n     ";
    for (int i = 0; i < sheet->function_count; i++) {
        const bl_sheet_function *f = &sheet->functions[i];
        BL_PUT(writer, i > 0 ? "\n" : "", bl_spelt(&p, BL_SHEET_FUNCTIONS + i), "[");
        const int variables = put_symbols(&p, 0, !sheet->is_constant, NULL, 0, "_");
        put_symbols(&p, sheet->first_parameter, sheet->first_definition, NULL, variables, "_");
        // Inside brackets, a line may end anywhere.
        bl_put(writer, "] := Module[{");
        put_symbols(&p, sheet->first_definition, sheet->symbols.count, f->uses, 0, "");
        bl_put(writer, "},\n  ");
        for (int s = sheet->first_definition; s < sheet->symbols.count; s++) {
            if (f->uses[s]) {
                BL_PUT(writer, bl_spelt(&p, s), " = ");
                bl_print_tree(&p, &sheet->symbols.items[s].definition);
                bl_put(writer, ";\n  ");
            }
        }
        put_function(p, f);
        bl_put(writer, "]\n");
    }
}

void bl_print_sympy(bl_writer *writer, const bl_sheet *sheet) {
    bl_print_settlings(writer, sheet, sympy.spelling, (bl_brackets){"# ", ""});
    const bl_printer p = bl_printer_of(writer, sheet, &sympy);
    bl_put(writer, "import sympy as sp\n\n");
    for (int s = 0; s < sheet->symbols.count; s++) {
        if (s == BL_SHEET_VARIABLE || s >= sheet->first_parameter) {
            BL_PUT(writer, bl_spelt(&p, s), " = sp.Symbol(\"",
                   sheet->symbols.items[s].spellings[BL_AS_TYPED], "\", real=True)\n");
        }
    }
    writer->line_break = "\n           ";
    BL_PUT(writer, "\nformula = {\n    \"variable\": ", bl_spelt(&p, BL_SHEET_VARIABLE),
           ",\n    \"parameters\": [");
    put_symbols(&p, sheet->first_parameter, sheet->first_definition, NULL, 0, "");
    bl_put(writer, "],\n    \"assumptions\": [\n");
    for (int i = 0; i < sheet->assumptions.count; i++) {
        bl_put(writer, "        ");
        bl_print_assumption(&p, &sheet->assumptions.items[i]);
        bl_put(writer, ",\n");
    }
    bl_put(writer, "    ],\n    \"definitions\": [\n");
    for (int s = sheet->first_definition; s < sheet->symbols.count; s++) {
        BL_PUT(writer, "        (", bl_spelt(&p, s), ", ");
        put_sum(&p, &sheet->symbols.items[s].definition);
        bl_put(writer, "),\n");
    }
    bl_put(writer, "    ],\n    \"functions\": {\n");
    for (int i = 0; i < sheet->function_count; i++) {
        BL_PUT(writer, "        \"",
               sheet->symbols.items[BL_SHEET_FUNCTIONS + i].spellings[BL_AS_TYPED], "\": ");
        put_function(p, &sheet->functions[i]);
        bl_put(writer, ",\n");
    }
    bl_put(writer, "    },\n}\n");
}
