#include "model/text/syntax.h"

#include "core/locale.h"

#include <stdlib.h>
#include <string.h>

blues_status_t bl_phrases_push(bl_phrases *list, bl_phrase phrase) {
    BL_TRY(bl_reserve(&list->items, &list->capacity, list->count + 1, sizeof phrase));
    list->items[list->count++] = phrase;
    return BLUES_OK;
}

void bl_syntax_free(bl_syntax *syntax) {
    if (!bl_release(syntax)) {
        return;
    }
    free(syntax->text.characters);
    bl_graph_release(&syntax->graph);
    free(syntax->symbols);
    for (int kind = 0; kind < BL_SYMBOL_KINDS; kind++) {
        free(syntax->kinds[kind].items);
    }
    free(syntax->equations.items);
    free(syntax->conditions.items);
    free(syntax->arguments.items);
    free(syntax);
}

const bl_symbol *bl_syntax_find(const bl_syntax *syntax, const char *name) {
    for (size_t i = 0; i < syntax->symbol_count; i++) {
        const bl_symbol *symbol = &syntax->symbols[i];
        if (symbol->kind != BL_SYMBOL_UNDECLARED && strcmp(symbol->name, name) == 0) {
            return symbol;
        }
    }
    return NULL;
}

const char *bl_syntax_list(const bl_syntax *syntax, bl_symbol_kind kind, char list[BL_LIST_SIZE]) {
    size_t length = 0;
    list[0] = '\0';
    for (int i = 0; i < bl_syntax_count(syntax, kind); i++) {
        const bool fits = length + (size_t)2 * BL_QUOTE_SIZE < BL_LIST_SIZE;
        bl_format(list + length, BL_LIST_SIZE - length, "%s%s", i > 0 ? ", " : "",
                  fits ? bl_syntax_symbol(syntax, kind, i)->name : "...");
        length += strlen(list + length);
        if (!fits) {
            break;
        }
    }
    return list;
}

blues_status_t bl_syntax_decimal(const bl_syntax *syntax, const bl_node *number, bl_decimal *out) {
    bl_token token;
    BL_TRY(bl_next_token(&syntax->text, (size_t)number->index, &token));
    bl_text_decimal(&syntax->text, token.span, out);
    return BLUES_OK;
}
