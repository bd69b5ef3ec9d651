#include "function/format/mode.h"

#include "function/format/number.h"

#include <math.h>

// About how far a line runs past the notation's `sum_width`.
enum { TERM_WIDTH = 16 };
// A typeset line that is no longer than this, such as a lone constant, is not ended.
enum { LONE_WIDTH = 8 };

typedef bl_printed_polynomial polynomial;

static polynomial trimmed(const double *c, size_t length) {
    while (length > 0 && c[length - 1] == 0) {
        length--;
    }
    return (polynomial){.c = c, .length = length};
}

bl_printed_mode bl_mode_to_print(const blues_function_t *f, size_t mode) {
    const bl_mode *m = &f->modes[mode];
    const double *c = f->numbers + m->first;
    return (bl_printed_mode){
        .anchor = m->anchor,
        .rate = m->rate,
        .frequency = m->frequency,
        .cosine = trimmed(c, m->length),
        .sine = trimmed(c + m->length, m->frequency != 0 ? m->length : 0),
    };
}

bool bl_mode_is_zero(const bl_printed_mode *mode) {
    return mode->cosine.length == 0 && mode->sine.length == 0;
}

bool bl_mode_is_constant(const bl_printed_mode *mode) {
    return mode->rate == 0 && mode->frequency == 0 && mode->cosine.length <= 1;
}

// The lowest power from `power` on that has a term; the length if only the rest is left.
static size_t next_power(const polynomial *p, size_t power) {
    while (power < p->length && p->c[power] == 0) {
        power++;
    }
    return power;
}

static bool is_last(const polynomial *p, size_t power) {
    return p->rest != NULL ? power == p->length : next_power(p, power + 1) >= p->length;
}

static bool is_negative(const polynomial *p, size_t power) {
    return power < p->length && p->c[power] < 0;
}

// Call before each factor of a product; `started` says whether one has been written.
static void start_factor(bl_writer *writer, bool *started) {
    if (*started) {
        bl_put_times(writer);
    }
    *started = true;
}

static void put_coefficient(bl_writer *writer, double value, bool *started) {
    if (!bl_prints_as_one(writer, value)) {
        start_factor(writer, started);
        bl_put_number(writer, fabs(value));
    }
}

static void end_product(bl_writer *writer, bool started) {
    if (!started) {
        bl_put_number(writer, 1);
    }
}

void bl_put_offset(bl_writer *writer, const char *z, double anchor) {
    bl_put(writer, z);
    if (anchor != 0) {
        bl_put(writer, anchor < 0 ? " + " : " - ");
        bl_put_place(writer, fabs(anchor));
    }
}

static void put_x(bl_writer *writer, const bl_printed_mode *mode, bool is_factor) {
    if (mode->x != NULL) {
        bl_put(writer, mode->x);
        return;
    }
    const bool bracketed = is_factor && mode->anchor != 0;
    bl_put(writer, bracketed ? "(" : "");
    bl_put_offset(writer, writer->variable, mode->anchor);
    bl_put(writer, bracketed ? ")" : "");
}

static void put_power(bl_writer *writer, const bl_printed_mode *mode, size_t power, bool *started) {
    const bl_brackets *raised = &writer->notation->power;
    const size_t factors = raised->open != NULL && power > 1 ? 1 : power;
    for (size_t i = 0; i < factors; i++) {
        start_factor(writer, started);
        put_x(writer, mode, true);
    }
    if (factors < power) {
        bl_put(writer, raised->open);
        bl_put_integer(writer, power);
        bl_put(writer, raised->close);
    }
}

// The magnitude of the term of the given power, over x^taken.
static void put_monomial(bl_writer *writer, const bl_printed_mode *mode, const polynomial *p,
                         size_t power, size_t taken, bool *started) {
    if (power < p->length) {
        put_coefficient(writer, p->c[power], started);
    } else {
        start_factor(writer, started);
        bl_put(writer, p->rest);
    }
    put_power(writer, mode, power - taken, started);
}

// The terms of p, or of -p if `negated`. Signs are taken out of each bracket, which is exact.
static void put_terms(bl_writer *writer, const bl_printed_mode *mode, const polynomial *p,
                      bool negated, bool first) {
    const bl_notation *notation = writer->notation;
    size_t taken = 0;
    size_t depth = 0;
    for (size_t power = next_power(p, 0);; power = next_power(p, power + 1), first = false) {
        bool started = false;
        bl_put_sign(writer, is_negative(p, power) != negated, first);
        if (notation->power.open == NULL && power > taken && !is_last(p, power)) {
            put_power(writer, mode, power - taken, &started);
            bl_put_times(writer);
            bl_put(writer, notation->group.open);
            negated = is_negative(p, power);
            taken = power;
            started = false;
            depth++;
        }
        put_monomial(writer, mode, p, power, taken, &started);
        end_product(writer, started);
        if (is_last(p, power)) {
            break;
        }
    }
    for (; depth > 0; depth--) {
        bl_put(writer, notation->group.close);
    }
}

static bool leads_negative(const polynomial *p) {
    return is_negative(p, next_power(p, 0));
}

// p as a factor, less the sign of its first term.
static void put_factor(bl_writer *writer, const bl_printed_mode *mode, const polynomial *p,
                       bool *started) {
    const size_t lowest = next_power(p, 0);
    if (is_last(p, lowest)) {
        put_monomial(writer, mode, p, lowest, 0, started);
        return;
    }
    start_factor(writer, started);
    bl_put(writer, writer->notation->group.open);
    put_terms(writer, mode, p, leads_negative(p), true);
    bl_put(writer, writer->notation->group.close);
}

// function(rate x) as a factor.
static void put_call(bl_writer *writer, const bl_printed_mode *mode, const bl_brackets *function,
                     double rate, bool *started) {
    start_factor(writer, started);
    BL_PUT(writer, function->open, rate < 0 ? "-" : "");
    const bool unit = bl_prints_as_one(writer, rate);
    if (!unit) {
        bl_put_number(writer, fabs(rate));
        bl_put(writer, writer->notation->rate_times);
    }
    put_x(writer, mode, !unit || rate < 0);
    bl_put(writer, function->close);
}

static void put_wave(bl_writer *writer, const bl_printed_mode *mode, const polynomial *p) {
    const bl_notation *notation = writer->notation;
    bool started = false;
    put_factor(writer, mode, p, &started);
    put_call(writer, mode, p == &mode->cosine ? &notation->cos : &notation->sin, mode->frequency,
             &started);
}

void bl_put_mode(bl_writer *writer, const bl_printed_mode *mode, bool first) {
    const bl_notation *notation = writer->notation;
    if (mode->rate == 0 && mode->frequency == 0) {
        put_terms(writer, mode, &mode->cosine, false, first);
        return;
    }
    const polynomial *leading = mode->cosine.length > 0 ? &mode->cosine : &mode->sine;
    const bool negative = leads_negative(leading);
    bool started = mode->frequency != 0;
    bl_put_sign(writer, negative, first);
    if (mode->frequency == 0) {
        put_factor(writer, mode, leading, &started);
    } else if (mode->cosine.length == 0 || mode->sine.length == 0) {
        put_wave(writer, mode, leading);
    } else {
        const bool grouped = mode->rate != 0;
        bl_put(writer, grouped ? notation->group.open : "");
        put_wave(writer, mode, &mode->cosine);
        bl_put_sign(writer, leads_negative(&mode->sine) != (grouped && negative), false);
        put_wave(writer, mode, &mode->sine);
        bl_put(writer, grouped ? notation->group.close : "");
    }
    if (mode->rate != 0) {
        put_call(writer, mode, &notation->exp, mode->rate, &started);
    }
}

// Breaks the line before a mode rather than inside it, unless it needs more than a line.
static void put_mode_whole(bl_writer *writer, const bl_printed_mode *mode, bool first) {
    const size_t line = writer->notation->sum_width + TERM_WIDTH;
    const char *line_break = writer->line_break;
    bl_writer rehearsal = bl_rehearsal(writer);
    rehearsal.line_break = NULL;
    bl_put_mode(&rehearsal, mode, first);
    if (rehearsal.column - writer->column <= line) {
        writer->line_break = NULL;
    }
    const bool is_begun = !first && (!writer->notation->typeset || writer->column > LONE_WIDTH);
    if (line_break != NULL && is_begun && rehearsal.column > line) {
        bl_put(writer, line_break);
    }
    bl_put_mode(writer, mode, first);
    writer->line_break = line_break;
}

void bl_put_piece(bl_writer *writer, const blues_function_t *f, size_t piece) {
    const bl_piece *p = &f->pieces[piece];
    // The polynomial goes first, as in 1 - exp(z), and then the modes from slow to fast.
    const bool backwards = p->count > 0 && fabs(f->modes[p->first].rate) >
                                               fabs(f->modes[p->first + p->count - 1].rate);
    bool first = true;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < p->count; i++) {
            const bl_printed_mode mode =
                bl_mode_to_print(f, p->first + (backwards ? p->count - 1 - i : i));
            const bool is_polynomial = mode.rate == 0 && mode.frequency == 0;
            if (is_polynomial == (pass == 0) && !bl_mode_is_zero(&mode)) {
                put_mode_whole(writer, &mode, first);
                first = false;
            }
        }
    }
    if (first) {
        bl_put_number(writer, 0);
    }
}

bool bl_put_deltas(bl_writer *writer, const bl_formula *formula) {
    for (size_t i = 0; i < formula->point_count; i++) {
        const bl_point *point = &formula->points[i];
        bool started = false;
        bl_put_sign(writer, point->mass.hi < 0, i == 0);
        put_coefficient(writer, point->mass.hi, &started);
        start_factor(writer, &started);
        bl_put(writer, writer->notation->delta.open);
        bl_put_offset(writer, writer->variable, point->z);
        bl_put(writer, writer->notation->delta.close);
    }
    if (formula->point_count == 0) {
        return true;
    }
    for (size_t i = 0; i < formula->f->piece_count; i++) {
        if (formula->f->pieces[i].count > 0) {
            bl_put_sign(writer, false, false);
            return true;
        }
    }
    return false;
}
