// The grammar: what each token means where it stands.
#include "operator/text/advice.h"

#include "operator/kinds/kinds.h"
#include "operator/text/primes.h"

#include <stdlib.h>
#include <string.h>

static blues_status_t advance(bl_parser *p) {
    p->previous = p->token;
    const size_t at = p->token.span.end;
    if (at >= p->part.end) {
        p->token = (bl_token){.kind = BL_TOKEN_END, .span = {at, at}};
        return BLUES_OK;
    }
    return bl_next_token(&p->text, at, &p->token);
}

static blues_status_t open_function(bl_parser *p, const bl_builtin *function) {
    BL_TRY(advance(p));
    if (bl_token_is_symbol(&p->token, "([{")) {
        return bl_parser_push(p, p->token.symbol, function);
    }
    if (bl_name_is_theta(&p->text, p->previous.span)) {
        BL_TRY(bl_check_misnamed_unknown(p, p->previous.span));
        return BL_SYNTAX(&p->text, p->previous.span.start,
                         "theta alone means nothing; write u for the unknown or theta(...) for the "
                         "unit step, or list a parameter in `names`");
    }
    const bool raised = bl_token_is_symbol(&p->token, "^") || p->token.kind == BL_TOKEN_SUPERSCRIPT;
    return BL_SYNTAX(&p->text, p->token.span.start, "brackets must follow %s; write %s(...)%s",
                     function->name, function->name,
                     raised ? "^2 for its square, and an inverse by name, as in atan(...)" : "");
}

static blues_status_t read_name(bl_parser *p) {
    const size_t at = p->token.span.start;
    const char letter = (char)p->text.characters[at];
    bl_meaning meaning;
    p->last_name = p->token.span;
    if (p->scope != NULL) {
        BL_TRY(p->scope->meaning(p->scope->context, p->token.span, &meaning));
    } else {
        meaning = bl_name_meaning(&p->parameters, &p->text, p->token.span);
    }
    switch (meaning.kind) {
    case BL_NAME_NODE:
        return bl_parser_take(p, at, meaning.node, BL_ENDS_PLAIN);
    case BL_NAME_NODE_FUNCTION:
        BL_TRY(bl_parser_take(p, at, meaning.node, BL_ENDS_UNKNOWN));
        return bl_parser_take_derivatives(p, meaning.derivatives);
    case BL_NAME_VALUE:
        return bl_parser_take(p, at, bl_graph_constant(p->graph, meaning.value), BL_ENDS_PLAIN);
    case BL_NAME_Z:
        BL_TRY(bl_parser_use_letter(p, &p->z_letter, letter));
        return bl_parser_take(p, at, bl_graph_variable(p->graph, BL_VARIABLE_Z), BL_ENDS_PLAIN);
    case BL_NAME_U:
        if (!p->has_u) {
            return BL_SYNTAX(&p->text, at,
                             "a source or function depends on z alone; move terms in %c into the "
                             "operator",
                             letter);
        }
        BL_TRY(bl_parser_use_letter(p, &p->u_letter, letter));
        return bl_parser_take(p, at, bl_graph_variable(p->graph, 0), BL_ENDS_UNKNOWN);
    case BL_NAME_FUNCTION:
        return open_function(p, meaning.function);
    default:
        BL_TRY(bl_check_misnamed_unknown(p, p->token.span));
        return bl_refuse_name(&p->text, p->token.span);
    }
}

static bl_id number(const bl_parser *p) {
    if (p->scope == NULL) {
        return bl_graph_number(p->graph, p->token.value);
    }
    return bl_graph_intern(p->graph, &(bl_node){.op = BL_OP_NUMBER,
                                                .a = BL_NO_NODE,
                                                .b = BL_NO_NODE,
                                                .index = (int)p->token.span.start,
                                                .value = bl_dd_of(p->token.value)});
}

static blues_status_t read_operand(bl_parser *p) {
    const size_t at = p->token.span.start;
    if (p->token.kind == BL_TOKEN_NUMBER) {
        return bl_parser_take(p, at, number(p), BL_ENDS_PLAIN);
    }
    if (p->token.kind == BL_TOKEN_NAME) {
        return read_name(p);
    }
    if (bl_token_is_symbol(&p->token, "([{|")) {
        return bl_parser_push(p, p->token.symbol, NULL);
    }
    if (bl_token_is_symbol(&p->token, "+-")) {
        return p->token.symbol == '-' ? bl_parser_push(p, BL_NEGATE, NULL) : BLUES_OK;
    }
    if (p->token.kind == BL_TOKEN_END) {
        return BL_SYNTAX(&p->text, at, "the %s %s; add a number, a name or a bracket",
                         p->scope != NULL ? "expression" : "text",
                         p->previous.span.end == 0 ? "is empty" : "ends too soon");
    }
    char quote[BL_QUOTE_SIZE];
    return BL_SYNTAX(&p->text, at, "'%s' has nothing to act on; put a number or name before it",
                     bl_text_quote(&p->text, p->token.span, quote));
}

// Whether the '^' in hand starts ^(4) or ^{(4)}, which papers use for a derivative.
static bool starts_bracketed_order(const bl_parser *p) {
    const uint32_t *c = p->text.characters + p->token.span.end;
    const char *const parts[] = {"{", "(", "123456789", ")"};
    for (size_t i = 0; i < 4; i++) {
        while (*c == ' ') {
            c++;
        }
        const bool matches = *c > 0 && *c <= '~' && strchr(parts[i], (int)*c) != NULL;
        if (!matches && i > 0) {
            return false;
        }
        c += matches;
    }
    return true;
}

static blues_status_t raise_to_power(bl_parser *p) {
    const size_t at = p->token.span.start;
    if (p->ending == BL_ENDS_RAISED) {
        return BL_SYNTAX(&p->text, at, "a power of a superscript is ambiguous; add brackets");
    }
    if (p->token.kind == BL_TOKEN_SUPERSCRIPT) {
        const bl_id exponent = bl_graph_number(p->graph, p->token.value);
        return bl_parser_take(p, at, bl_graph_binary(p->graph, BL_OP_POW, p->operand, exponent),
                              BL_ENDS_RAISED);
    }
    if (p->ending == BL_ENDS_UNKNOWN && p->previous.kind == BL_TOKEN_NAME &&
        p->token.span.end == at + 1 && starts_bracketed_order(p)) {
        return BL_SYNTAX(&p->text, at,
                         "u^(n) may be a power or a derivative; write a power as u^4 and a "
                         "derivative as u''''");
    }
    return bl_parser_push(p, '^', NULL);
}

static blues_status_t read_operator(bl_parser *p) {
    if (p->token.kind == BL_TOKEN_DERIVATIVE) {
        return bl_parser_differentiate(p);
    }
    if (p->token.kind == BL_TOKEN_SUPERSCRIPT || bl_token_is_symbol(&p->token, "^")) {
        return raise_to_power(p);
    }
    if (bl_token_is_symbol(&p->token, "+-*/")) {
        return bl_parser_infix(p, p->token.symbol);
    }
    if (bl_token_is_symbol(&p->token, "=;")) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "'%c' ends the expression; remove it, and what follows", p->token.symbol);
    }
    if (bl_token_is_symbol(&p->token, ",")) {
        return bl_parser_comma(p);
    }
    if (p->scope != NULL && p->ending == BL_ENDS_UNKNOWN && bl_token_is_symbol(&p->token, "([")) {
        BL_TRY(bl_parser_push(p, p->token.symbol, NULL));
        p->stack[p->count - 1].applies = p->last_name;
        return BLUES_OK;
    }
    return bl_token_is_symbol(&p->token, ")]}|") ? bl_parser_close(p) : bl_refuse_juxtaposition(p);
}

static blues_status_t read_part(bl_parser *p) {
    p->token.span.end = p->part.start;
    BL_TRY(advance(p));
    while (p->token.kind != BL_TOKEN_END || p->ending == BL_NO_OPERAND) {
        BL_TRY(p->ending == BL_NO_OPERAND ? read_operand(p) : read_operator(p));
        BL_TRY(advance(p));
    }
    return bl_parser_end(p);
}

blues_status_t bl_parse_part(const bl_text *text, bl_excerpt part, const bl_scope *scope,
                             bl_graph *graph, bl_id *root) {
    bl_parser p = {.text = *text, .part = part, .scope = scope, .graph = graph};
    const blues_status_t status = read_part(&p);
    *root = p.operand;
    free(p.stack);
    return status;
}

static blues_status_t parse(bl_parser *p, const char *text, const char *names,
                            const double *values) {
    BL_TRY(bl_text_decode(text, "the text", &p->text));
    BL_TRY(bl_parameters_read(names, values, false, &p->parameters));
    p->part.end = p->text.length;
    return read_part(p);
}

blues_status_t bl_parse(const char *text, const char *names, const double *values, bool has_u,
                        bl_graph *graph, bl_id *root) {
    BL_TRY(graph->status);
    bl_parser p = {.has_u = has_u, .graph = graph};
    const blues_status_t status = parse(&p, text, names, values);
    *root = p.operand;
    free(p.text.characters);
    free(p.stack);
    bl_parameters_release(&p.parameters);
    return status;
}

blues_status_t blues_operator_parse(const char *text, const char *names, const double *values,
                                    blues_operator_t **out) {
    BL_ENTER();
    BL_CLEAR_OUT(out);
    BL_REQUIRE(text);
    bl_graph graph;
    bl_id root = BL_ZERO_NODE;
    (void)bl_graph_start(&graph); // The graph keeps its first failure.
    bl_graph_note(&graph, bl_parse(text, names, values, true, &graph, &root));
    const blues_status_t status = bl_operator_from_graph(&graph, root, out);
    bl_graph_release(&graph);
    return status;
}
