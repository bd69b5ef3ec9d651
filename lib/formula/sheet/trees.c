// Building trees in the form that the printers expect.
#include "formula/sheet/compose.h"

#include <string.h>

// A list is full when its count is a power of two.
static void *with_room(bl_arena *arena, void *items, int count, size_t size) {
    if (count > 0 && (count & (count - 1)) != 0) {
        return items;
    }
    void *room = bl_keep(arena, count == 0 ? 1 : 2 * count, size);
    return count == 0 ? room : memcpy(room, items, (size_t)count * size);
}

void bl_tree_append(bl_arena *arena, bl_tree *tree, bl_tree item) {
    tree->items = with_room(arena, tree->items, tree->count, sizeof item);
    tree->items[tree->count++] = item;
}

int bl_sheet_add_symbol(bl_arena *arena, bl_sheet *sheet, const char *name, bl_tree definition) {
    sheet->symbols.items =
        with_room(arena, sheet->symbols.items, sheet->symbols.count, sizeof *sheet->symbols.items);
    sheet->symbols.items[sheet->symbols.count] =
        (bl_sheet_symbol){{bl_keep_text(arena, "%s", name)}, definition};
    return sheet->symbols.count++;
}

bool bl_tree_lead_with_plus(bl_tree *sum) {
    for (int i = 0; i < sum->count; i++) {
        const bl_tree term = sum->items[i];
        if (!term.is_negative) {
            memmove(sum->items + 1, sum->items, (size_t)i * sizeof term);
            sum->items[0] = term;
            return true;
        }
    }
    return false;
}

void bl_tree_multiply(bl_arena *arena, bl_tree *product, bl_tree factor, int exponent,
                      bool trails) {
    product->kind = BL_TREE_PRODUCT;
    if (factor.kind == BL_TREE_SUM && !bl_tree_lead_with_plus(&factor)) {
        for (int i = 0; i < factor.count; i++) {
            factor.items[i].is_negative = false;
        }
        product->is_negative ^= exponent % 2 != 0;
    }
    factor.exponent = 1;
    const bool is_one_term = factor.kind == BL_TREE_SUM && factor.count == 1;
    const bl_tree *parts = is_one_term ? factor.items->items : &factor;
    for (int i = 0; exponent != 0 && i < (is_one_term ? factor.items->count : 1); i++) {
        bl_tree part = parts[i];
        part.exponent *= exponent;
        part.trails |= trails;
        if (part.kind == BL_TREE_CALL && part.exponent < 0 && strcmp(part.text, "exp") == 0) {
            part.exponent = -part.exponent;
            for (int term = 0; term < part.items->count; term++) {
                part.items->items[term].is_negative ^= true;
            }
        }
        bl_tree_append(arena, product, part);
    }
}

void bl_tree_add(bl_arena *arena, bl_tree *sum, bl_tree product) {
    product.kind = BL_TREE_PRODUCT;
    if (product.count != 1 || product.items->kind != BL_TREE_SUM || product.items->exponent != 1) {
        bl_tree_append(arena, sum, product);
        return;
    }
    for (int i = 0; i < product.items->count; i++) {
        bl_tree term = product.items->items[i];
        term.is_negative = term.is_negative != product.is_negative;
        bl_tree_append(arena, sum, term);
    }
}

bl_tree bl_tree_call(bl_arena *arena, const char *name, bl_tree sum) {
    bl_tree call = {.kind = BL_TREE_CALL, .text = name};
    bl_tree_append(arena, &call, sum);
    return call;
}
