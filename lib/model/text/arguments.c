// The list of what the caller's own equations take, such as "u'', v', c".
#include "model/text/reader.h"

#include "model/text/scope.h"

typedef blues_status_t visitor(bl_reader *r, bl_symbol *symbol, int order);

static blues_status_t visit_arguments(bl_reader *r, const bl_text *text, visitor *visit) {
    bl_token token;
    BL_TRY(bl_next_token(text, 0, &token));
    while (token.kind != BL_TOKEN_END) {
        if (token.kind != BL_TOKEN_NAME) {
            return BL_FAIL(BLUES_ERROR_ARGUMENT,
                           "column %zu of `arguments` does not start a name; list names, each "
                           "unknown with the primes of its order, as in \"u'', v', c\"",
                           token.span.start + 1);
        }
        int symbol = 0;
        int order = 0;
        BL_TRY(bl_reader_intern(r, text, token.span, &symbol));
        do {
            BL_TRY(bl_next_token(text, token.span.end, &token));
            order += token.kind == BL_TOKEN_DERIVATIVE ? (int)token.value : 0;
        } while (token.kind == BL_TOKEN_DERIVATIVE);
        BL_TRY(visit(r, &r->syntax->symbols[symbol], order));
        if (bl_token_is_symbol(&token, ",")) {
            BL_TRY(bl_next_token(text, token.span.end, &token));
        }
    }
    return BLUES_OK;
}

static blues_status_t declare_unknown(bl_reader *r, bl_symbol *symbol, int order) {
    if (order > BL_MAX_MODEL_ORDER) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "`arguments` gives '%s' order %d, above the limit of %d; name a derivative "
                       "as a second unknown",
                       symbol->name, order, BL_MAX_MODEL_ORDER);
    }
    if (order > 0 && symbol->kind != BL_SYMBOL_UNDECLARED) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'%s' in `arguments` is already %s; list each unknown once, with the primes "
                       "of its highest derivative",
                       symbol->name, bl_symbol_kind_text(symbol->kind));
    }
    return order > 0 ? bl_reader_enrol(r, (int)(symbol - r->syntax->symbols), BL_SYMBOL_UNKNOWN)
                     : BLUES_OK;
}

static blues_status_t list_argument(bl_reader *r, bl_symbol *symbol, int order) {
    bl_graph *graph = &r->syntax->graph;
    if (order == 0 && symbol->kind != BL_SYMBOL_CONSTANT && symbol->kind != BL_SYMBOL_PARAMETER) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT,
                       "'%s' in `arguments` is %s; list each unknown once with its primes, and "
                       "otherwise only constants and parameters of the text",
                       symbol->name, bl_symbol_kind_text(symbol->kind));
    }
    for (int j = 0; j <= order; j++) {
        const bl_id node =
            j == 0 ? symbol->node : bl_graph_variable(graph, bl_jet_index(symbol->number, j));
        BL_TRY(bl_ids_push(&r->syntax->arguments, node));
    }
    return graph->status;
}

blues_status_t bl_reader_declare_arguments(bl_reader *r, const bl_text *arguments) {
    BL_TRY(visit_arguments(r, arguments, declare_unknown));
    if (bl_syntax_count(r->syntax, BL_SYMBOL_UNKNOWN) == 0) {
        return BL_FAIL(BLUES_ERROR_ARGUMENT, "`arguments` lists no unknown; give each with the "
                                             "primes of its order, as in \"u'', v'\"");
    }
    return BLUES_OK;
}

blues_status_t bl_reader_list_arguments(bl_reader *r, const bl_text *arguments) {
    return visit_arguments(r, arguments, list_argument);
}
