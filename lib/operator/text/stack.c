#include "operator/text/stack.h"

#include <string.h>

// Each level of brackets can leave a sum, a product, a sign and a power waiting.
enum { MAX_WAITING = 6 * BL_MAX_NESTING };

// 0 for a bracket.
static int precedence(char symbol) {
    static const char *const levels[] = {"+-", "*/", "~", "^"};
    for (int level = 0; level < 4; level++) {
        if (strchr(levels[level], symbol) != NULL) {
            return level + 1;
        }
    }
    return 0;
}

char bl_parser_top(const bl_parser *p) {
    return (char)(p->count > 0 ? p->stack[p->count - 1].symbol : '\0');
}

blues_status_t bl_refuse_nesting(const bl_text *text, size_t at) {
    return BL_FAIL_AT(BLUES_ERROR_LIMIT, text, at,
                      "the nesting is deeper than the limit of %d levels; flatten the expression",
                      BL_MAX_NESTING);
}

blues_status_t bl_parser_push(bl_parser *p, char symbol, const bl_builtin *function) {
    p->nesting += precedence(symbol) == 0;
    if (p->nesting > BL_MAX_NESTING || p->count == MAX_WAITING) {
        return bl_refuse_nesting(&p->text, p->token.span.start);
    }
    BL_TRY(bl_reserve(&p->stack, &p->capacity, p->count + 1, sizeof *p->stack));
    p->stack[p->count++] = (bl_waiting){
        .symbol = symbol, .at = p->token.span.start, .left = p->operand, .function = function};
    p->ending = BL_NO_OPERAND;
    return BLUES_OK;
}

blues_status_t bl_parser_take(bl_parser *p, size_t at, bl_id result, bl_ending how) {
    p->operand = result;
    p->ending = how;
    if (p->graph->status == BLUES_ERROR_NOT_FINITE) {
        return BL_FAIL_AT(BLUES_ERROR_NOT_FINITE, &p->text, at,
                          "this divides by zero, overflows or is undefined; check the numbers and "
                          "parameters in it");
    }
    return p->graph->status;
}

// Completes the waiting operations that bind at least as tightly as `level`.
static blues_status_t reduce(bl_parser *p, int level) {
    static const char symbols[] = "+-*/^";
    static const bl_op ops[] = {BL_OP_ADD, BL_OP_SUB, BL_OP_MUL, BL_OP_DIV, BL_OP_POW};
    while (p->count > 0 && precedence(bl_parser_top(p)) >= level) {
        const bl_waiting w = p->stack[--p->count];
        const bl_id result =
            w.symbol == BL_NEGATE
                ? bl_graph_unary(p->graph, BL_OP_NEG, p->operand)
                : bl_graph_binary(p->graph, ops[strchr(symbols, w.symbol) - symbols], w.left,
                                  p->operand);
        BL_TRY(bl_parser_take(p, w.at, result, BL_ENDS_PLAIN));
    }
    return BLUES_OK;
}

blues_status_t bl_parser_infix(bl_parser *p, char symbol) {
    BL_TRY(reduce(p, precedence(symbol)));
    return bl_parser_push(p, symbol, NULL);
}

char bl_closer_of(char opener) {
    static const char pairs[] = "()[]{}||";
    return strchr(pairs, opener)[1];
}

static bl_id call(bl_graph *graph, const bl_waiting *open, bl_id argument) {
    const bl_builtin *function = open->function;
    if (bl_builtin_compares(function)) {
        return open->commas > 0 ? bl_graph_binary(graph, function->op, open->left, argument)
                                : argument;
    }
    const bl_id value = bl_graph_unary(graph, function->op, argument);
    return bl_graph_binary(graph, function->reciprocal ? BL_OP_DIV : BL_OP_MUL,
                           bl_graph_number(graph, function->factor), value);
}

blues_status_t bl_parser_comma(bl_parser *p) {
    BL_TRY(reduce(p, 1));
    bl_waiting *open = p->count > 0 ? &p->stack[p->count - 1] : NULL;
    if (open == NULL || !bl_builtin_compares(open->function)) {
        return BL_SYNTAX(
            &p->text, p->token.span.start,
            "',' (U+002C) cannot be read here; write decimals with a point, as in 1.5, and "
            "thousands with no comma; %s",
            p->scope != NULL && open == NULL ? "part statements with ';'"
                                             : "functions take one argument, but for min and max");
    }
    open->left = call(p->graph, open, p->operand);
    open->commas++;
    p->ending = BL_NO_OPERAND;
    return p->graph->status;
}

static blues_status_t apply(bl_parser *p, const bl_waiting *open) {
    bl_call applied = {open->applies, open->left, p->operand, false};
    for (size_t i = 0; i < p->count; i++) {
        applied.in_integral |=
            p->stack[i].function != NULL && p->stack[i].function->op == BL_OP_INTEGRAL;
    }
    bl_id result = BL_ZERO_NODE;
    BL_TRY(p->scope->apply(p->scope->context, &applied, &result));
    return bl_parser_take(p, open->at, result,
                          result == open->left ? BL_ENDS_BRACKET : BL_ENDS_PLAIN);
}

blues_status_t bl_parser_close(bl_parser *p) {
    const char symbol = p->token.symbol;
    BL_TRY(reduce(p, 1));
    if (symbol == '|' && bl_parser_top(p) != '|') {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "this '|' closes nothing; put '*' before it, or write abs(...)");
    }
    if (p->count == 0) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "this '%c' closes nothing; remove it, or add its partner", symbol);
    }
    const bl_waiting open = p->stack[--p->count];
    if (bl_closer_of(open.symbol) != symbol) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "'%c' does not match the '%c' at column %zu; write '%c'", symbol,
                         open.symbol, bl_text_position(&p->text, open.at).column,
                         bl_closer_of(open.symbol));
    }
    p->nesting--;
    if (open.applies.end > 0) {
        return apply(p, &open);
    }
    if (bl_builtin_compares(open.function) && open.commas == 0) {
        return BL_SYNTAX(&p->text, open.at, "%s needs two arguments or more; write %s(a, b)",
                         open.function->name, open.function->name);
    }
    bl_id result = open.function ? call(p->graph, &open, p->operand) : p->operand;
    result = symbol == '|' ? bl_graph_unary(p->graph, BL_OP_ABS, result) : result;
    return bl_parser_take(p, open.at, result, BL_ENDS_BRACKET);
}

bool bl_parser_in_exponent(const bl_parser *p) {
    size_t i = p->count;
    while (i > 0 && p->stack[i - 1].symbol == BL_NEGATE) {
        i--;
    }
    return i > 0 && p->stack[i - 1].symbol == '^';
}

blues_status_t bl_parser_end(bl_parser *p) {
    BL_TRY(reduce(p, 1));
    if (p->count > 0) {
        const bl_waiting *open = &p->stack[p->count - 1];
        return BL_SYNTAX(&p->text, open->at, "this '%c' is never closed; add '%c'", open->symbol,
                         bl_closer_of(open->symbol));
    }
    return BLUES_OK;
}
