#include "function/format/statements.h"

#include "function/format/languages.h"
#include "function/format/mode.h"
#include "function/format/number.h"

#include <float.h>
#include <math.h>
#include <string.h>

// In coefficients. These keep well inside C's 63 nested brackets and Fortran's 255 continuations.
enum { LONGEST_POLYNOMIAL = 16, LONGEST_STATEMENT = 32, LONGEST_UNBROKEN = 2 };

// The variable of a mode: z - anchor, held to `limit` if that is not 0.
typedef struct {
    double anchor;
    double limit;
} offset;

typedef struct {
    // NULL to find the locals and write nothing.
    bl_writer *writer;
    const bl_formula *formula;
    const bl_syntax *syntax;
    const bl_branch *branch;
    bool used[BL_LOCAL_COUNT];
} block;

// The modes from `first` up to `end` that share one statement.
typedef struct {
    size_t first;
    size_t end;
    size_t coefficients;
    bool needs_x;
    offset x;
} statement;

const char *bl_local_name(const bl_formula *formula, bl_local local) {
    static const char *const names[] = {"s", "total", "poly_c", "poly_s"};
    static const char *const offsets[] = {"x", "t"};
    for (size_t i = 0; local == BL_LOCAL_X && i < sizeof offsets / sizeof *offsets; i++) {
        if (!bl_names_clash(offsets[i], formula->name) &&
            !bl_names_clash(offsets[i], formula->variable)) {
            return offsets[i];
        }
    }
    return names[local];
}

static bool is_printed(const block *b, const bl_printed_mode *mode) {
    return !bl_mode_is_zero(mode) && b->branch->far * mode->rate >= 0;
}

static bool is_long(const bl_printed_mode *mode) {
    return mode->cosine.length > LONGEST_POLYNOMIAL || mode->sine.length > LONGEST_POLYNOMIAL;
}

static bool may_overflow(const bl_printed_polynomial *p, double x) {
    double bound = 0;
    for (size_t n = p->length; n-- > 0;) {
        bound = bound * x + fabs(p->c[n]);
    }
    return !(bound < DBL_MAX / 4);
}

// Beside a slow mode, a fast one's polynomial can overflow long after its exponential is 0.
static offset offset_of(const block *b, const bl_printed_mode *mode) {
    const double reach = fabs((mode->rate < 0 ? b->branch->to : b->branch->from) - mode->anchor);
    const bool held = mode->rate != 0 && reach * fabs(mode->rate) > BL_UNDERFLOW_EXPONENT &&
                      (may_overflow(&mode->cosine, reach) || may_overflow(&mode->sine, reach));
    return (offset){mode->anchor, held ? -BL_UNDERFLOW_EXPONENT / mode->rate : 0};
}

static bool same_offset(offset a, offset b) {
    return a.anchor == b.anchor && a.limit == b.limit;
}

static statement plan_statement(const block *b, size_t first, size_t end) {
    statement s = {.first = first};
    bool full = false;
    for (s.end = first; s.end < end; s.end++) {
        const bl_printed_mode mode = bl_mode_to_print(b->formula->f, s.end);
        if (!is_printed(b, &mode)) {
            continue;
        }
        const bool needs_x = !bl_mode_is_constant(&mode);
        const offset x = offset_of(b, &mode);
        if (full || (s.coefficients > 0 && is_long(&mode)) ||
            (needs_x && s.needs_x && !same_offset(x, s.x))) {
            break;
        }
        if (needs_x) {
            s.needs_x = true;
            s.x = x;
        }
        s.coefficients += mode.cosine.length + mode.sine.length;
        full = is_long(&mode) || s.coefficients >= LONGEST_STATEMENT;
    }
    return s;
}

static void start_assignment(const block *b, bl_local local) {
    BL_PUT(b->writer, b->syntax->indent, bl_local_name(b->formula, local), " = ");
}

static void open_expression(const block *b, size_t coefficients) {
    const bool breaks = coefficients > LONGEST_UNBROKEN || b->syntax->continued.open[0] == '\0';
    b->writer->line_break = breaks ? b->syntax->line_break : NULL;
    bl_put(b->writer, breaks ? b->syntax->continued.open : "");
}

static void close_expression(const block *b) {
    BL_PUT(b->writer, b->writer->line_break != NULL ? b->syntax->continued.close : "",
           b->syntax->end);
}

static void assign_x(block *b, offset x) {
    b->used[BL_LOCAL_X] = true;
    if (b->writer == NULL) {
        return;
    }
    start_assignment(b, BL_LOCAL_X);
    if (x.limit != 0) {
        BL_PUT(b->writer, x.limit > 0 ? b->syntax->min : b->syntax->max, "(");
    }
    bl_put(b->writer, b->formula->variable);
    bl_put_offset(b->writer, b->syntax->selection, x.anchor);
    if (x.limit != 0) {
        bl_put(b->writer, ", ");
        bl_put_number(b->writer, x.limit);
        bl_put(b->writer, ")");
    }
    bl_put(b->writer, b->syntax->end);
}

// Sums the high powers of p into a local, a few at a time, and leaves the low ones.
static void shorten(block *b, bl_printed_polynomial *p, bl_local local, const char *x) {
    while (p->length > LONGEST_POLYNOMIAL) {
        const size_t kept = (p->length - 1) / LONGEST_POLYNOMIAL * LONGEST_POLYNOMIAL;
        const bl_printed_mode high = {.x = x, .cosine = {p->c + kept, p->length - kept, p->rest}};
        b->used[local] = true;
        if (b->writer != NULL) {
            start_assignment(b, local);
            open_expression(b, high.cosine.length);
            bl_put_mode(b->writer, &high, true);
            close_expression(b);
        }
        p->length = kept;
        p->rest = bl_local_name(b->formula, local);
    }
}

static void put_statement(block *b, const statement *s, const char *x, bool first, bool last) {
    b->used[BL_LOCAL_SUM] = b->used[BL_LOCAL_SUM] || !last;
    bool opened = false;
    for (size_t i = s->first; i < s->end; i++) {
        bl_printed_mode mode = bl_mode_to_print(b->formula->f, i);
        if (!is_printed(b, &mode)) {
            continue;
        }
        mode.x = x;
        shorten(b, &mode.cosine, BL_LOCAL_COSINE, x);
        shorten(b, &mode.sine, BL_LOCAL_SINE, x);
        if (b->writer == NULL) {
            continue;
        }
        if (!opened) {
            if (last) {
                BL_PUT(b->writer, b->syntax->indent, b->syntax->result);
            } else {
                start_assignment(b, BL_LOCAL_SUM);
            }
            open_expression(b, s->coefficients);
            bl_put(b->writer, first ? "" : bl_local_name(b->formula, BL_LOCAL_SUM));
        }
        bl_put_mode(b->writer, &mode, first && !opened);
        opened = true;
    }
    if (opened && b->writer != NULL) {
        close_expression(b);
    }
}

static void put_block(block *b) {
    const bl_piece *piece = &b->formula->f->pieces[b->branch->piece];
    const size_t end = piece->first + piece->count;
    const bool z_is_a_name = b->syntax->selection[0] == '\0';
    statement s = plan_statement(b, piece->first, end);
    if (s.coefficients == 0 && b->writer != NULL) {
        BL_PUT(b->writer, b->syntax->indent, b->syntax->result);
        bl_put_number(b->writer, 0);
        bl_put(b->writer, b->syntax->end);
    }
    offset assigned = {NAN, NAN};
    for (bool first = true; s.coefficients > 0; first = false) {
        const bool use_z = z_is_a_name && same_offset(s.x, (offset){0, 0});
        if (s.needs_x && !use_z && !same_offset(s.x, assigned)) {
            assign_x(b, s.x);
            assigned = s.x;
        }
        put_statement(b, &s, use_z ? b->formula->variable : bl_local_name(b->formula, BL_LOCAL_X),
                      first, s.end == end);
        s = plan_statement(b, s.end, end);
    }
}

void bl_find_locals(const bl_formula *formula, const bl_syntax *syntax, bool used[BL_LOCAL_COUNT]) {
    bl_branch branch = bl_first_branch(formula->f);
    block b = {.formula = formula, .syntax = syntax, .branch = &branch};
    do {
        put_block(&b);
    } while (bl_next_branch(formula->f, &branch));
    memcpy(used, b.used, sizeof b.used);
}

void bl_put_statements(bl_writer *writer, const bl_formula *formula, const bl_syntax *syntax,
                       const bl_branch *branch) {
    put_block(&(block){.writer = writer, .formula = formula, .syntax = syntax, .branch = branch});
}
