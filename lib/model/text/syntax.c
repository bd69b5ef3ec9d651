#include "model/text/syntax.h"

#include <stdlib.h>
#include <string.h>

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

blues_status_t bl_syntax_decimal(const bl_syntax *syntax, const bl_node *number, bl_decimal *out) {
    bl_token token;
    BL_TRY(bl_next_token(&syntax->text, (size_t)number->index, &token));
    bl_text_decimal(&syntax->text, token.span, out);
    return BLUES_OK;
}
