// A definition for amsmath, to go inside any display.
#include "function/format/branches.h"
#include "function/format/languages.h"
#include "function/format/mode.h"
#include "function/format/number.h"
#include "function/format/paper.h"
#include "function/format/spelling.h"

#include <math.h>
#include <stdint.h>

// The widths suit a page of one column.
enum { MOST_DELTAS_IN_LINE = 2, SUM_AND_RANGE_WIDTH = 42, NARROWEST_SUM = 16, LINE_WIDTH = 60 };

// \bigl and \bigr, unlike \left and \right, may stand on different lines.
static const bl_notation latex = {
    .whole = "",
    .exponent = {" \\times 10^{", "}"},
    .no_exponent = "",
    .times = "\\,",
    .rate_times = "",
    .group = {"\\bigl(", "\\bigr)"},
    .exp = {"e^{", "}"},
    .cos = {"\\cos(", ")"},
    .sin = {"\\sin(", ")"},
    .delta = {"\\delta(", ")"},
    .power = {"^{", "}"},
    .sum_width = 36,
    .product_width = SIZE_MAX,
    .typeset = true,
};

static const bl_comparisons comparisons = {" < ", " \\le ", " \\ge "};

// The largest ratio of a place to the lengths that matter there.
static double remoteness(const bl_formula *formula) {
    const blues_function_t *f = formula->f;
    double ratio = 1;
    for (size_t i = 0; i < f->piece_count; i++) {
        const double width = f->edges[i + 1] - f->edges[i];
        if (isfinite(width)) {
            ratio = fmax(ratio, fmax(-f->edges[i], f->edges[i + 1]) / width);
        }
        for (size_t j = 0; j < f->pieces[i].count; j++) {
            const bl_mode *mode = &f->modes[f->pieces[i].first + j];
            ratio = fmax(ratio, fabs(mode->anchor) * hypot(mode->rate, mode->frequency));
        }
    }
    for (size_t i = 1; i < formula->point_count; i++) {
        const bl_point *point = &formula->points[i];
        ratio = fmax(ratio, fmax(-point[-1].z, point->z) / (point->z - point[-1].z));
    }
    return ratio;
}

// Edges and anchors get more digits where fewer would merge or move the pieces.
static int place_digits(const bl_formula *formula) {
    const double extra = floor(log10(remoteness(formula)));
    return (int)fmin(fmax(formula->digits, extra > 0 ? 2 : 1) + extra, BL_ALL_DIGITS);
}

// The density as it is printed. An even one is a function of `distance`, such as |z - 2|.
typedef struct {
    bl_paper_form form;
    int digits;
    char distance[BL_SPELLING_SIZE + 64];
} density;

static void name_distance(bl_writer *writer, density *d) {
    bl_writer text = *writer;
    text.buffer = d->distance;
    text.size = sizeof d->distance - 1;
    text.length = 0;
    bl_put(&text, "|");
    bl_put_offset(&text, writer->variable, d->form.centre);
    bl_put(&text, "|");
    writer->failed |= text.failed;
}

static void put_sum(bl_writer *writer, const density *d, size_t piece) {
    writer->digits = bl_paper_digits(&d->form, piece, d->digits);
    bl_put_piece(writer, d->form.f, piece);
}

static bool needs_ranges(const bl_formula *formula, const density *d) {
    const blues_function_t *f = d->form.f;
    return formula->point_count > 0 || f->piece_count > 1 || isfinite(f->edges[1]) ||
           (isfinite(f->edges[0]) && !d->form.is_even);
}

static bool is_long(const bl_writer *writer, const density *d) {
    bl_writer rehearsal = bl_rehearsal(writer);
    rehearsal.variable = d->form.is_even ? d->distance : writer->variable;
    put_sum(&rehearsal, d, 0);
    return rehearsal.column > LINE_WIDTH;
}

static void put_range(bl_writer *writer, const density *d, size_t piece) {
    const blues_function_t *f = d->form.f;
    if (d->form.is_even && piece == 0) {
        BL_PUT(writer, d->distance, f->piece_count > 1 ? comparisons.less : comparisons.at_most);
        bl_put_place(writer, f->edges[1]);
    } else {
        BL_PUT(writer,
               isinf(f->edges[piece]) && isinf(f->edges[piece + 1]) ? writer->variable : "");
        bl_put_range(writer, f, piece, &comparisons, " \\in (-\\infty, \\infty)");
    }
}

// The sums get the room that the widest range leaves.
static size_t sum_width(const bl_writer *writer, const density *d) {
    size_t widest = 0;
    for (size_t i = 0; i < d->form.f->piece_count; i++) {
        bl_writer rehearsal = bl_rehearsal(writer);
        put_range(&rehearsal, d, i);
        const size_t width = rehearsal.column - writer->column;
        widest = width > widest ? width : widest;
    }
    return widest + NARROWEST_SUM < SUM_AND_RANGE_WIDTH ? SUM_AND_RANGE_WIDTH - widest
                                                        : NARROWEST_SUM;
}

static void put_cases(bl_writer *writer, const density *d) {
    const size_t count = d->form.f->piece_count;
    writer->line_break = " \\\\\n  \\quad {}";
    bl_notation beside_ranges = latex;
    beside_ranges.sum_width = sum_width(writer, d);
    writer->notation = &beside_ranges;
    bl_put(writer, "\\begin{cases}\n");
    for (size_t i = 0; i < count; i++) {
        bl_put(writer, "  ");
        put_sum(writer, d, i);
        bl_put(writer, ", & ");
        put_range(writer, d, i);
        bl_put(writer, i + 1 < count ? " \\\\[0.5ex]\n" : "\n");
    }
    bl_put(writer, "\\end{cases}");
    writer->notation = &latex;
}

static void put_definition(bl_writer *writer, const bl_formula *formula, const density *d) {
    const bool aligned = formula->point_count > MOST_DELTAS_IN_LINE ||
                         (!needs_ranges(formula, d) && is_long(writer, d));
    writer->line_break = aligned ? " \\\\\n&" : NULL;
    BL_PUT(writer, aligned ? "\\begin{aligned}\n" : "", formula->name, "(", formula->variable,
           ") = ");
    bl_put(writer, aligned ? "{} & " : "");
    const bool has_density = bl_put_deltas(writer, formula);
    writer->variable = d->form.is_even ? d->distance : writer->variable;
    if (has_density && needs_ranges(formula, d)) {
        put_cases(writer, d);
    } else if (has_density) {
        put_sum(writer, d, 0);
    }
    writer->variable = formula->variable;
    bl_put(writer, aligned ? "\n\\end{aligned}\n" : "\n");
}

void bl_write_latex(bl_writer *writer, const bl_formula *formula) {
    writer->notation = &latex;
    writer->digits = formula->digits;
    writer->place_digits = place_digits(formula);
    density d = {.digits = formula->digits};
    if (bl_paper_form_of(formula, &d.form) == BLUES_OK) {
        name_distance(writer, &d);
        put_definition(writer, formula, &d);
    } else {
        writer->failed = true;
    }
    blues_function_free(d.form.f);
}
