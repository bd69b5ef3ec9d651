// A cases block for amsmath, to go inside any display.
#include "function/format/branches.h"
#include "function/format/languages.h"
#include "function/format/mode.h"
#include "function/format/number.h"

#include <math.h>
#include <stdint.h>

// The widths suit a page of one column.
enum { MOST_DELTAS_IN_LINE = 2, SUM_AND_RANGE_WIDTH = 42, NARROWEST_SUM = 16 };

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

static bool needs_cases(const bl_writer *writer, const bl_formula *formula) {
    const blues_function_t *f = formula->f;
    if (f->piece_count > 1 || isfinite(f->edges[0]) || isfinite(f->edges[1])) {
        return true;
    }
    bl_writer rehearsal = bl_rehearsal(writer);
    bl_put_piece(&rehearsal, f, 0);
    return formula->point_count > 0 || rehearsal.column > 2 * latex.sum_width;
}

static void put_range(bl_writer *writer, const blues_function_t *f, size_t piece) {
    bl_put_range(writer, f, piece, &comparisons, "z \\in (-\\infty, \\infty)");
}

// The sums get the room that the widest range leaves.
static size_t sum_width(const bl_writer *writer, const blues_function_t *f) {
    size_t widest = 0;
    for (size_t i = 0; i < f->piece_count; i++) {
        bl_writer rehearsal = bl_rehearsal(writer);
        put_range(&rehearsal, f, i);
        const size_t width = rehearsal.column - writer->column;
        widest = width > widest ? width : widest;
    }
    return widest + NARROWEST_SUM < SUM_AND_RANGE_WIDTH ? SUM_AND_RANGE_WIDTH - widest
                                                        : NARROWEST_SUM;
}

static void put_density(bl_writer *writer, const bl_formula *formula) {
    const blues_function_t *f = formula->f;
    writer->line_break = NULL;
    if (!needs_cases(writer, formula)) {
        bl_put_piece(writer, f, 0);
        return;
    }
    writer->line_break = " \\\\\n  \\quad {}";
    bl_notation beside_ranges = latex;
    beside_ranges.sum_width = sum_width(writer, f);
    writer->notation = &beside_ranges;
    bl_put(writer, "\\begin{cases}\n");
    for (size_t i = 0; i < f->piece_count; i++) {
        bl_put(writer, "  ");
        bl_put_piece(writer, f, i);
        bl_put(writer, ", & ");
        put_range(writer, f, i);
        bl_put(writer, i + 1 < f->piece_count ? " \\\\[0.5ex]\n" : "\n");
    }
    bl_put(writer, "\\end{cases}");
    writer->notation = &latex;
}

void bl_write_latex(bl_writer *writer, const bl_formula *formula) {
    writer->notation = &latex;
    writer->digits = formula->digits;
    writer->place_digits = place_digits(formula);
    const bool aligned = formula->point_count > MOST_DELTAS_IN_LINE;
    writer->line_break = aligned ? " \\\\\n&" : NULL;
    BL_PUT(writer, aligned ? "\\begin{aligned}\n" : "", formula->name, "(z) = ");
    bl_put(writer, aligned ? "{} & " : "");
    if (bl_put_deltas(writer, formula)) {
        put_density(writer, formula);
    }
    bl_put(writer, aligned ? "\n\\end{aligned}\n" : "\n");
}
