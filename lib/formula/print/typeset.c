#include "formula/print/typeset.h"

#include "core/locale.h"

#include <stdlib.h>
#include <string.h>

enum { DIGIT = 10, CAPITAL = 17, BRACKETS = 20, SIGN = 25, INDENT = 20, SCRIPT_TENTHS = 8 };

static void put(bl_typesetter *t, const char *text, int width) {
    bl_put(t->writer, text);
    t->column += width;
}

static void make_room(bl_typesetter *t, int width, const char *sign) {
    if (t->width > 0 && t->column + width > t->width && t->column > t->width / 4) {
        BL_PUT(t->writer, " \\\\[0.5ex]\n  &\\quad {}", sign);
        t->column = INDENT;
    }
}

// A copy that only measures, on one line.
static bl_typesetter ruler(const bl_typesetter *t, bl_writer *rehearsal) {
    *rehearsal = bl_rehearsal(t->writer);
    return (bl_typesetter){rehearsal, t->sheet, t->is_even, t->is_flat, 0, 0};
}

void bl_typeset_symbol(bl_typesetter *t, int symbol) {
    const char *const *spellings = t->sheet->symbols.items[symbol].spellings;
    const char *latex = spellings[BLUES_LANGUAGE_LATEX];
    const bool is_greek = latex[0] == '\\' && strncmp(latex, "\\math", 5) != 0;
    const int more = is_greek ? 0 : (int)strlen(spellings[BL_AS_TYPED]) - 1;
    const bool has_bars = symbol == BL_SHEET_VARIABLE && t->is_even;
    put(t, has_bars ? "|" : "", has_bars * DIGIT);
    put(t, latex, (latex[0] >= 'A' && latex[0] <= 'Z' ? CAPITAL : DIGIT + 1) + more * (DIGIT - 1));
    put(t, has_bars ? "|" : "", 0);
}

// NOLINTBEGIN(misc-no-recursion): as deep as the tree

// What stands between `around` cannot be broken.
static void put_whole(bl_typesetter *t, bl_brackets around, const bl_tree *sum, bool is_flat,
                      int tenths) {
    bl_typesetter inner = {t->writer, t->sheet, t->is_even, is_flat, 0, 0};
    bl_put(t->writer, around.open);
    bl_typeset(&inner, sum);
    put(t, around.close, inner.column * tenths / 10);
}

static bool is_tall(const bl_tree *sum) {
    for (int i = 0; i < sum->count; i++) {
        const bl_tree *product = &sum->items[i];
        for (int j = 0; j < product->count; j++) {
            const bl_tree *factor = &product->items[j];
            if (factor->exponent < 0 || (factor->kind == BL_TREE_SUM && is_tall(factor))) {
                return true;
            }
        }
    }
    return false;
}

static void put_bracket(bl_typesetter *t, const bl_tree *sum) {
    const bool is_large = !t->is_flat && is_tall(sum);
    put(t, is_large ? "\\biggl(" : "(", is_large ? BRACKETS - 5 : BRACKETS / 2);
    bl_typeset(t, sum);
    put(t, is_large ? "\\biggr)" : ")", is_large ? BRACKETS - 5 : BRACKETS / 2);
}

static void put_call(bl_typesetter *t, const bl_tree *call) {
    if (strcmp(call->text, "exp") == 0) {
        const bool has_power = abs(call->exponent) > 1;
        put(t, "", has_power ? DIGIT + BRACKETS : DIGIT);
        put_whole(t, has_power ? (bl_brackets){"(e^{", "})"} : (bl_brackets){"e^{", "}"},
                  call->items, true, SCRIPT_TENTHS);
    } else if (strcmp(call->text, "sqrt") == 0) {
        put(t, "", BRACKETS);
        put_whole(t, (bl_brackets){"\\sqrt{", "}"}, call->items, true, 10);
    } else {
        const bool is_standard = call->text[0] != 'a' && call->text[0] != 'e';
        BL_PUT(t->writer, is_standard ? "\\" : "\\operatorname{", call->text,
               is_standard ? "" : "}");
        put(t, "", DIGIT * (int)strlen(call->text) + BRACKETS);
        put_whole(t, (bl_brackets){"(", ")"}, call->items, true, 10);
    }
}

static void put_power(bl_typesetter *t, const bl_tree *base, int exponent) {
    if (base->kind == BL_TREE_NUMBER) {
        put(t, base->text, DIGIT * (int)strlen(base->text));
    } else if (base->kind == BL_TREE_PI) {
        put(t, "\\pi", DIGIT);
    } else if (base->kind == BL_TREE_SYMBOL) {
        bl_typeset_symbol(t, base->symbol);
    } else if (base->kind == BL_TREE_CALL) {
        put_call(t, base);
    } else {
        put_bracket(t, base);
    }
    if (exponent != 1) {
        char text[24];
        t->writer->failed |= bl_format(text, sizeof text, "^{%d}", exponent) < 0;
        put(t, text, ((int)strlen(text) - 3) * (DIGIT - 1));
    }
}

// `sign` multiplies the exponents. A sum that is `alone` needs no brackets.
static void put_factors(bl_typesetter *t, const bl_tree *product, bl_storey where, int sign,
                        bool alone) {
    alone = alone && bl_count_factors(product, where) == 1;
    for (int i = 0, done = 0; i < product->count; i++) {
        const bl_tree *factor = &product->items[i];
        if (bl_storey_of(factor) != where) {
            continue;
        }
        if (t->width > 0) {
            bl_writer rehearsal;
            bl_typesetter measure = ruler(t, &rehearsal);
            put_power(&measure, factor, sign * factor->exponent);
            const bool breaks_inside = factor->kind == BL_TREE_SUM && measure.column > t->width / 2;
            make_room(t, breaks_inside ? t->width / 6 : measure.column, "\\times ");
        }
        put(t, done++ > 0 ? " " : "", 0);
        if (alone && factor->kind == BL_TREE_SUM && sign * factor->exponent == 1) {
            bl_typeset(t, factor);
        } else {
            put_power(t, factor, sign * factor->exponent);
        }
    }
}

// One half of a fraction, in several lines if it is long. Returns its width.
static int put_half(const bl_typesetter *t, const bl_tree *product, bl_storey where, int sign) {
    bl_writer rehearsal;
    bl_typesetter half = ruler(t, &rehearsal);
    put_factors(&half, product, where, sign, true);
    const int room = t->width - 3 * INDENT - SIGN;
    const bool is_long = t->width > 0 && half.column > room;
    half = (bl_typesetter){t->writer, t->sheet, t->is_even, false, 0, is_long ? room : 0};
    BL_PUT(t->writer, is_long ? "{\\begin{aligned}&" : "{",
           bl_count_factors(product, where) > 0 ? "" : "1");
    put_factors(&half, product, where, sign, true);
    bl_put(t->writer, is_long ? "\\end{aligned}}" : "}");
    return is_long ? room : half.column;
}

static void put_fraction(bl_typesetter *t, const bl_tree *product) {
    bl_put(t->writer, "\\frac");
    const int above = put_half(t, product, BL_ABOVE, 1);
    const int below = put_half(t, product, BL_BELOW, -1);
    t->column += DIGIT / 2 + (above > below ? above : below);
}

// Without its sign.
static void put_product(bl_typesetter *t, const bl_tree *product) {
    const int below = bl_count_factors(product, BL_BELOW);
    if (below > 0 && !t->is_flat) {
        put_fraction(t, product);
    } else if (below == product->count) {
        put(t, "1", DIGIT);
    } else {
        put_factors(t, product, BL_ABOVE, 1, false);
    }
    const int after = bl_count_factors(product, BL_AFTER);
    if (after > 0 && after + (t->is_flat ? below : 0) < product->count) {
        put(t, t->is_flat ? " " : "\\, ", 3);
    }
    put_factors(t, product, BL_AFTER, 1, false);
    if (below > 0 && t->is_flat) {
        put(t, below > 1 ? "/(" : "/", below > 1 ? DIGIT + BRACKETS : DIGIT);
        put_factors(t, product, BL_BELOW, -1, false);
        put(t, below > 1 ? ")" : "", 0);
    }
}

int bl_typeset_width(const bl_typesetter *t, const bl_tree *sum) {
    bl_writer rehearsal;
    bl_typesetter measure = ruler(t, &rehearsal);
    bl_typeset(&measure, sum);
    return measure.column;
}

void bl_typeset(bl_typesetter *t, const bl_tree *sum) {
    put(t, sum->count == 0 ? "0" : "", sum->count == 0 ? DIGIT : 0);
    for (int i = 0; i < sum->count; i++) {
        const bl_tree *product = &sum->items[i];
        if (t->width > 0 && i > 0) {
            make_room(
                t, SIGN + bl_typeset_width(t, &(bl_tree){.items = sum->items + i, .count = 1}), "");
        }
        if (i > 0) {
            put(t, product->is_negative ? " - " : " + ", SIGN);
        } else if (product->is_negative) {
            put(t, "-", CAPITAL);
        }
        put_product(t, product);
    }
}

// NOLINTEND(misc-no-recursion)
