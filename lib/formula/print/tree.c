// Expressions in every language but LaTeX.
#include "formula/print/print.h"

#include "core/locale.h"

#include <stdlib.h>
#include <string.h>

// A double holds whole numbers of this many digits.
enum { EXACT_DIGITS = 15 };

bl_printer bl_printer_of(bl_writer *writer, const bl_sheet *sheet, const bl_dialect *dialect) {
    writer->notation = &dialect->notation;
    writer->line_break = NULL;
    return (bl_printer){writer, sheet, dialect, {"", ""}};
}

int bl_count_factors(const bl_tree *product, bl_storey where) {
    int count = 0;
    for (int i = 0; i < product->count; i++) {
        count += bl_storey_of(&product->items[i]) == where;
    }
    return count;
}

static void put_count(bl_writer *writer, int count) {
    char digits[16];
    writer->failed |= bl_format(digits, sizeof digits, "%d", count) < 0;
    bl_put(writer, digits);
}

// A long one is built up from parts that are exact in a double.
static void put_number(const bl_printer *p, const char *digits) {
    bl_writer *writer = p->writer;
    const bl_brackets around = p->dialect->number;
    const size_t length = strlen(digits);
    if (length <= EXACT_DIGITS || p->dialect->shift == NULL) {
        BL_PUT(writer, around.open, digits, around.close);
        return;
    }
    for (size_t at = EXACT_DIGITS; at < length; at += EXACT_DIGITS) {
        bl_put(writer, "(");
    }
    for (size_t at = 0, size = (length - 1) % EXACT_DIGITS + 1; at < length; size = EXACT_DIGITS) {
        char part[EXACT_DIGITS + 1] = "";
        memcpy(part, digits + at, size);
        const size_t zeros = strspn(part, "0");
        const bool is_full =
            writer->line_break != NULL && writer->column > BL_LONGEST_CODE_LINE / 2;
        BL_PUT(writer, is_full && at > 0 ? writer->line_break : "", at > 0 ? p->dialect->shift : "",
               around.open, part + zeros - (zeros == size), around.close, at > 0 ? ")" : "");
        at += size;
    }
}

static void put_function_name(const bl_printer *p, const char *name) {
    const bool is_inverse = name[0] == 'a';
    const bl_brackets around = p->dialect->function;
    if (p->dialect->spelling == BLUES_LANGUAGE_MATHEMATICA) {
        const char capital[] = {(char)(name[is_inverse] - 'a' + 'A'), '\0'};
        BL_PUT(p->writer, is_inverse ? "Arc" : "", capital, name + is_inverse + 1);
    } else {
        // NumPy lacks erf, and has other names for the inverse functions. Only constants use these.
        const bool is_rare = is_inverse || strncmp(name, "erf", 3) == 0;
        BL_PUT(p->writer, is_rare && strcmp(around.open, "np.") == 0 ? "math." : around.open, name,
               around.close);
    }
}

void bl_print_variable(const bl_printer *p) {
    BL_PUT(p->writer, p->variable.open, bl_spelt(p, BL_SHEET_VARIABLE), p->variable.close);
}

static void put_symbol(const bl_printer *p, int symbol) {
    const bl_brackets around =
        symbol < p->sheet->first_definition ? p->dialect->argument : (bl_brackets){"", ""};
    if (symbol == BL_SHEET_VARIABLE) {
        bl_print_variable(p);
    } else {
        BL_PUT(p->writer, around.open, bl_spelt(p, symbol), around.close);
    }
}

// NOLINTBEGIN(misc-no-recursion): as deep as the tree

typedef void printing(const bl_printer *p, const bl_tree *tree);

// Puts an operator and what follows it, on a new line if they do not fit on this one.
static void put_after(const bl_printer *p, const char *operation, printing *put,
                      const bl_tree *tree) {
    bl_writer *writer = p->writer;
    if (writer->line_break != NULL && writer->column > BL_SHORTEST_CODE_LINE) {
        bl_writer rehearsal = bl_rehearsal(writer);
        bl_printer measure = *p;
        rehearsal.line_break = NULL;
        measure.writer = &rehearsal;
        put(&measure, tree);
        bl_put(writer, rehearsal.column > BL_LONGEST_CODE_LINE ? writer->line_break : "");
    }
    bl_put(writer, operation);
    put(p, tree);
}

static void put_base(const bl_printer *p, const bl_tree *base) {
    if (base->kind == BL_TREE_NUMBER) {
        put_number(p, base->text);
    } else if (base->kind == BL_TREE_PI) {
        bl_put(p->writer, p->dialect->pi);
    } else if (base->kind == BL_TREE_SYMBOL) {
        put_symbol(p, base->symbol);
    } else if (base->kind == BL_TREE_CALL) {
        put_function_name(p, base->text);
        bl_put(p->writer, p->dialect->call.open);
        bl_print_tree(p, base->items);
        bl_put(p->writer, p->dialect->call.close);
    } else {
        bl_put(p->writer, "(");
        bl_print_tree(p, base);
        bl_put(p->writer, ")");
    }
}

static void put_power(const bl_printer *p, const bl_tree *base) {
    const int exponent = abs(base->exponent);
    const bool is_call = exponent > 1 && p->dialect->power == NULL;
    if (is_call) {
        put_function_name(p, "pow");
        bl_put(p->writer, "(");
    }
    if (is_call && base->kind == BL_TREE_SUM) {
        bl_print_tree(p, base);
    } else {
        put_base(p, base);
    }
    if (exponent > 1) {
        bl_put(p->writer, is_call ? ", " : p->dialect->power);
        put_count(p->writer, exponent);
        bl_put(p->writer, is_call ? ")" : "");
    }
}

static void put_factors(const bl_printer *p, const bl_tree *product, bl_storey where,
                        bool follows) {
    for (int i = 0; i < product->count; i++) {
        if (bl_storey_of(&product->items[i]) == where) {
            if (follows) {
                put_after(p, p->writer->notation->times, put_power, &product->items[i]);
            } else {
                put_power(p, &product->items[i]);
            }
            follows = true;
        }
    }
}

static void put_denominator(const bl_printer *p, const bl_tree *product) {
    const bool is_product = bl_count_factors(product, BL_BELOW) > 1;
    bl_put(p->writer, is_product ? "(" : "");
    put_factors(p, product, BL_BELOW, false);
    bl_put(p->writer, is_product ? ")" : "");
}

// Without its sign.
static void put_product(const bl_printer *p, const bl_tree *product) {
    const int below = bl_count_factors(product, BL_BELOW);
    const bool has_above = bl_count_factors(product, BL_ABOVE) > 0;
    if (below == product->count) {
        put_number(p, "1");
    }
    put_factors(p, product, BL_ABOVE, false);
    put_factors(p, product, BL_AFTER, has_above);
    if (below > 0) {
        put_after(p, p->writer->notation->times[0] == ' ' ? " / " : "/", put_denominator, product);
    }
}

void bl_print_tree(const bl_printer *p, const bl_tree *tree) {
    if (tree->count == 0) {
        put_number(p, "0");
    }
    for (int i = 0; i < tree->count; i++) {
        const bl_tree *term = &tree->items[i];
        if (i > 0) {
            put_after(p, term->is_negative ? " - " : " + ", put_product, term);
        } else {
            bl_put(p->writer, term->is_negative ? "-" : "");
            put_product(p, term);
        }
    }
}

// NOLINTEND(misc-no-recursion)

void bl_print_assumption(const bl_printer *p, const bl_assumption *assumption) {
    const char *const *words = p->dialect->relations[assumption->relation];
    bl_put(p->writer, words[0]);
    bl_print_tree(p, &assumption->left);
    bl_put(p->writer, words[1]);
    bl_print_tree(p, &assumption->right);
    bl_put(p->writer, words[2]);
}
