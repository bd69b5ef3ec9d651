// A sheet as the body of a display, for amsmath: its functions, definitions and assumptions.
#include "formula/print/typeset.h"

enum { GAP = 30, EQUALS = 28, HEAD = 130, NARROWEST_CASE = 450 };

static void new_line(bl_typesetter *t, const char *space) {
    BL_PUT(t->writer, " \\\\", space, "\n&");
    t->column = 0;
}

static void put_text(bl_typesetter *t, const char *text, int width) {
    bl_put(t->writer, text);
    t->column += width;
}

static void put_range(bl_typesetter t, const bl_sheet_function *f, int branch, int *width) {
    const bool is_last = branch == f->branches.count - 1;
    const bl_tree *start = branch > 0 ? &f->branches.items[branch - 1].place : &f->start;
    const bool has_start = branch > 0 || f->is_bounded[0];
    const bool has_end = !is_last || f->is_bounded[1];
    t.is_flat = true;
    t.column = t.width = 0;
    if (has_start && has_end) {
        bl_typeset(&t, start);
        put_text(&t, " \\le ", EQUALS);
    }
    bl_typeset_symbol(&t, BL_SHEET_VARIABLE);
    put_text(&t, !has_end ? " \\ge " : is_last ? " \\le " : " < ", EQUALS);
    bl_typeset(&t, has_end ? &f->branches.items[branch].place : start);
    *width = t.column > *width ? t.column : *width;
}

static void put_cases(const bl_typesetter *t, const bl_sheet_function *f) {
    bl_writer rehearsal = bl_rehearsal(t->writer);
    bl_typesetter inner = *t;
    int range = 0;
    inner.writer = &rehearsal;
    for (int b = 0; b < f->branches.count; b++) {
        put_range(inner, f, b, &range);
    }
    inner.writer = t->writer;
    inner.width = BL_LINE_WIDTH - t->column - range - 2 * GAP;
    inner.width = inner.width > NARROWEST_CASE ? inner.width : NARROWEST_CASE;
    bl_put(t->writer, "\\begin{cases}\n");
    for (int b = 0; b < f->branches.count; b++) {
        const bl_tree *value = &f->branches.items[b].value;
        const bool is_long = bl_typeset_width(t, value) + EQUALS > inner.width;
        bl_put(t->writer, is_long ? "  \\begin{aligned}&" : "  \\displaystyle ");
        inner.column = 0;
        bl_typeset(&inner, value);
        bl_put(t->writer, is_long ? ",\\end{aligned} & " : ", & ");
        put_range(inner, f, b, &range);
        bl_put(t->writer, b + 1 < f->branches.count ? " \\\\[2ex]\n" : "\n");
    }
    bl_put(t->writer, "\\end{cases}");
}

static void put_masses(bl_typesetter *t, const bl_sheet_function *f) {
    for (int i = 0; i < f->masses.count; i++) {
        const bl_placed *mass = &f->masses.items[i];
        const bool is_sum = mass->value.count > 1;
        put_text(t, i == 0 ? "" : is_sum || !mass->value.items->is_negative ? " + " : " ", GAP);
        put_text(t, is_sum ? "\\biggl(" : "", 0);
        bl_typeset(t, &mass->value);
        put_text(t, is_sum ? "\\biggr)\\, \\delta(" : "\\, \\delta(", 2 * GAP);
        bl_typesetter flat = {t->writer, t->sheet, false, true, 0, 0};
        bl_typeset_symbol(&flat, BL_SHEET_VARIABLE);
        for (int j = 0; j < mass->place.count; j++) {
            bl_tree term = mass->place.items[j];
            put_text(&flat, term.is_negative ? " + " : " - ", EQUALS);
            term.is_negative = false;
            bl_typeset(&flat, &(bl_tree){.items = &term, .count = 1});
        }
        put_text(t, ")", flat.column);
    }
}

static void put_heading(bl_typesetter *t, int i) {
    t->is_even = false;
    bl_typeset_symbol(t, BL_SHEET_FUNCTIONS + i);
    if (!t->sheet->is_constant) {
        put_text(t, "(", GAP);
        bl_typeset_symbol(t, BL_SHEET_VARIABLE);
        put_text(t, ")", 0);
    }
    put_text(t, " = ", EQUALS);
}

static void put_branch(bl_typesetter *t, const bl_sheet_function *f, int branch) {
    t->is_even = f->is_even;
    bl_typeset(t, &f->branches.items[branch].value);
    if (f->branches.count > 1 || f->is_bounded[0] || f->is_bounded[1]) {
        bl_writer rehearsal = bl_rehearsal(t->writer);
        bl_typesetter measure = *t;
        int width = 0;
        measure.writer = &rehearsal;
        put_range(measure, f, branch, &width);
        put_text(t, ",", 2 * GAP + width);
        if (t->column > t->width) {
            new_line(t, "");
        }
        put_text(t, " \\qquad ", 0);
        put_range(*t, f, branch, &width);
    }
}

// Long branches each get the whole width, as equations of their own.
static bool suits_cases(const bl_typesetter *t, const bl_sheet_function *f) {
    bool is_short = true;
    for (int b = 0; b < f->branches.count; b++) {
        is_short =
            is_short && bl_typeset_width(t, &f->branches.items[b].value) <= 2 * BL_LINE_WIDTH;
    }
    return f->branches.count > 1 && (is_short || f->masses.count > 0);
}

static void put_function(bl_typesetter *t, int i) {
    const bl_sheet_function *f = &t->sheet->functions[i];
    put_heading(t, i);
    put_masses(t, f);
    const bl_tree *whole = f->branches.count == 1 ? &f->branches.items->value : NULL;
    if (f->masses.count > 0 && whole != NULL && whole->count == 0) {
        return;
    }
    if (f->masses.count > 0) {
        new_line(t, "");
        put_text(t, whole != NULL && whole->items->is_negative ? "\\quad {}" : "\\quad {}+ ",
                 2 * GAP);
    }
    t->is_even = f->is_even;
    if (suits_cases(t, f)) {
        put_cases(t, f);
    } else {
        for (int b = 0; b < f->branches.count; b++) {
            if (b > 0) {
                new_line(t, "[1ex]");
                put_heading(t, i);
            }
            put_branch(t, f, b);
        }
    }
    t->is_even = false;
}

// Starts the next of several statements that share lines.
static void start_item(bl_typesetter *t, int width) {
    put_text(t, ",", 0);
    if (t->column + GAP + width > t->width) {
        new_line(t, "");
    } else {
        put_text(t, " \\quad ", GAP);
    }
}

static void put_definitions(bl_typesetter *t) {
    const bl_sheet *sheet = t->sheet;
    for (int s = sheet->first_definition; s < sheet->symbols.count; s++) {
        const bl_tree *definition = &sheet->symbols.items[s].definition;
        if (s == sheet->first_definition) {
            new_line(t, "[1ex]");
            put_text(t, "\\text{where } ", HEAD / 2);
        } else {
            start_item(t, GAP + EQUALS + bl_typeset_width(t, definition));
        }
        bl_typeset_symbol(t, s);
        put_text(t, " = ", EQUALS);
        bl_typeset(t, definition);
    }
}

static void put_assumptions(bl_typesetter *t) {
    static const char *const relations[] = {" > ", " = ", " \\ne "};
    const bl_sheet *sheet = t->sheet;
    t->is_flat = true;
    for (int i = 0; i < sheet->shown_assumptions; i++) {
        const bl_assumption *a = &sheet->assumptions.items[i];
        if (i == 0) {
            new_line(t, "[1ex]");
            put_text(t, "\\text{for } ", HEAD / 3);
        } else {
            start_item(t, bl_typeset_width(t, &a->left) + EQUALS + bl_typeset_width(t, &a->right));
        }
        bl_typeset(t, &a->left);
        put_text(t, relations[a->relation], EQUALS);
        bl_typeset(t, &a->right);
    }
    if (sheet->shown_assumptions < sheet->assumptions.count) {
        start_item(t, 2 * HEAD);
        bl_put(t->writer, "\\text{and no other denominator 0}");
    }
}

static void put_settlings(bl_typesetter *t) {
    for (int i = 0; i < t->sheet->settlings.count; i++) {
        const bl_settling *s = &t->sheet->settlings.items[i];
        new_line(t, i == 0 ? "[1ex]" : "");
        BL_PUT(t->writer, i == 0 ? "\\text{if } " : "\\text{and } ", s->typeset_name, " \\text{",
               s->verb, "} ");
        t->column += 2 * HEAD;
        bl_typeset(t, &s->state);
        if (*s->end != '\0') {
            BL_PUT(t->writer, " \\text{", s->end, "}");
        }
    }
}

void bl_print_latex(bl_writer *writer, const bl_sheet *sheet) {
    static const bl_notation notation = {.typeset = false};
    writer->notation = &notation;
    bl_print_warning(writer, sheet, (bl_brackets){"% ", ""});
    bl_put(writer, "\\begin{aligned}\n&");
    bl_typesetter t = {.writer = writer, .sheet = sheet, .width = BL_LINE_WIDTH};
    for (int i = 0; i < sheet->function_count; i++) {
        if (i > 0) {
            new_line(&t, "[1ex]");
        }
        put_function(&t, i);
    }
    put_definitions(&t);
    put_assumptions(&t);
    put_settlings(&t);
    bl_put(writer, "\n\\end{aligned}\n");
}
