// The grammar, by operator precedence with an explicit stack.
#include "operator/text/text.h"

#include "operator/kinds.h"

#include <stdlib.h>
#include <string.h>

// Each level of brackets can leave a sum, a product, a sign and a power waiting.
enum { MAX_WAITING = 6 * BL_MAX_NESTING, NEGATE = '~' };

// An operation that lacks its last operand, or an open bracket.
typedef struct {
    char symbol;
    size_t at;
    bl_id left;
    const bl_builtin *function;
} waiting;

// How the operand in hand ended, which decides what may follow it.
typedef enum { NO_OPERAND, PLAIN, UNKNOWN, BRACKET, RAISED } ending;

typedef struct {
    bl_text text;
    bl_parameters parameters;
    bool has_u;
    bl_graph *graph;
    bl_token token;
    bl_token previous;
    bl_id operand;
    ending ending;
    waiting *stack;
    size_t count;
    size_t capacity;
    int nesting;
    // The letters first used for z and u.
    char z_letter;
    char u_letter;
} parser;

static blues_status_t advance(parser *p) {
    p->previous = p->token;
    return bl_next_token(&p->text, p->token.span.end, &p->token);
}

static bool is_symbol(const bl_token *token, const char *set) {
    return token->kind == BL_TOKEN_SYMBOL && strchr(set, token->symbol) != NULL;
}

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

static char last_waiting(const parser *p) {
    return (char)(p->count > 0 ? p->stack[p->count - 1].symbol : '\0');
}

static blues_status_t push(parser *p, char symbol, const bl_builtin *function) {
    p->nesting += precedence(symbol) == 0;
    if (p->nesting > BL_MAX_NESTING || p->count == MAX_WAITING) {
        return BL_FAIL_AT(BLUES_ERROR_LIMIT, &p->text, p->token.span.start,
                          "the nesting is deeper than the limit of %d levels; flatten the "
                          "expression",
                          BL_MAX_NESTING);
    }
    BL_TRY(bl_reserve(&p->stack, &p->capacity, p->count + 1, sizeof *p->stack));
    p->stack[p->count++] = (waiting){symbol, p->token.span.start, p->operand, function};
    p->ending = NO_OPERAND;
    return BLUES_OK;
}

// Takes the result of the operation at `at` as the operand in hand.
static blues_status_t take(parser *p, size_t at, bl_id result, ending how) {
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
static blues_status_t reduce(parser *p, int level) {
    static const char symbols[] = "+-*/^";
    static const bl_op ops[] = {BL_OP_ADD, BL_OP_SUB, BL_OP_MUL, BL_OP_DIV, BL_OP_POW};
    while (p->count > 0 && precedence(last_waiting(p)) >= level) {
        const waiting w = p->stack[--p->count];
        const bl_id result =
            w.symbol == NEGATE ? bl_graph_unary(p->graph, BL_OP_NEG, p->operand)
                               : bl_graph_binary(p->graph, ops[strchr(symbols, w.symbol) - symbols],
                                                 w.left, p->operand);
        BL_TRY(take(p, w.at, result, PLAIN));
    }
    return BLUES_OK;
}

static blues_status_t use_letter(parser *p, char *first, char letter) {
    if (*first != '\0' && *first != letter) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "both %c and %c appear, and they mean the same; use one of them", *first,
                         letter);
    }
    *first = letter;
    return BLUES_OK;
}

static blues_status_t open_function(parser *p, const bl_builtin *function) {
    BL_TRY(advance(p));
    if (is_symbol(&p->token, "([{")) {
        return push(p, p->token.symbol, function);
    }
    const bool raised = is_symbol(&p->token, "^") || p->token.kind == BL_TOKEN_SUPERSCRIPT;
    return BL_SYNTAX(&p->text, p->token.span.start, "brackets must follow %s; write %s(...)%s",
                     function->name, function->name, raised ? "^2 for its square" : "");
}

static blues_status_t read_name(parser *p) {
    const size_t at = p->token.span.start;
    const char letter = (char)p->text.characters[at];
    const bl_meaning meaning = bl_name_meaning(&p->parameters, &p->text, p->token.span);
    switch (meaning.kind) {
    case BL_NAME_VALUE:
        return take(p, at, bl_graph_constant(p->graph, meaning.value), PLAIN);
    case BL_NAME_Z:
        BL_TRY(use_letter(p, &p->z_letter, letter));
        return take(p, at, bl_graph_variable(p->graph, BL_VARIABLE_Z), PLAIN);
    case BL_NAME_U:
        if (!p->has_u) {
            return BL_SYNTAX(&p->text, at,
                             "a source or function depends on z alone; move terms in %c into the "
                             "operator",
                             letter);
        }
        BL_TRY(use_letter(p, &p->u_letter, letter));
        return take(p, at, bl_graph_variable(p->graph, 0), UNKNOWN);
    case BL_NAME_FUNCTION:
        return open_function(p, meaning.function);
    default:
        return bl_refuse_name(&p->text, p->token.span);
    }
}

static blues_status_t read_operand(parser *p) {
    const size_t at = p->token.span.start;
    if (p->token.kind == BL_TOKEN_NUMBER) {
        return take(p, at, bl_graph_number(p->graph, p->token.value), PLAIN);
    }
    if (p->token.kind == BL_TOKEN_NAME) {
        return read_name(p);
    }
    if (is_symbol(&p->token, "([{|")) {
        return push(p, p->token.symbol, NULL);
    }
    if (is_symbol(&p->token, "+-")) {
        return p->token.symbol == '-' ? push(p, NEGATE, NULL) : BLUES_OK;
    }
    if (p->token.kind == BL_TOKEN_END) {
        return BL_SYNTAX(&p->text, at, "the text %s; add a number, a name or a bracket",
                         p->previous.span.end == 0 ? "is empty" : "ends too soon");
    }
    char quote[BL_QUOTE_SIZE];
    return BL_SYNTAX(&p->text, at, "'%s' has nothing to act on; put a number or name before it",
                     bl_text_quote(&p->text, p->token.span, quote));
}

static char closer_of(char opener) {
    static const char pairs[] = "()[]{}||";
    return strchr(pairs, opener)[1];
}

static bl_id call(bl_graph *graph, const bl_builtin *function, bl_id argument) {
    const bl_id value = bl_graph_unary(graph, function->op, argument);
    return bl_graph_binary(graph, function->reciprocal ? BL_OP_DIV : BL_OP_MUL,
                           bl_graph_number(graph, function->factor), value);
}

static blues_status_t close_bracket(parser *p) {
    const char symbol = p->token.symbol;
    BL_TRY(reduce(p, 1));
    if (symbol == '|' && last_waiting(p) != '|') {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "this '|' closes nothing; put '*' before it, or write abs(...)");
    }
    if (p->count == 0) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "this '%c' closes nothing; remove it, or add its partner", symbol);
    }
    const waiting open = p->stack[--p->count];
    if (closer_of(open.symbol) != symbol) {
        return BL_SYNTAX(&p->text, p->token.span.start,
                         "'%c' does not match the '%c' at column %zu; write '%c'", symbol,
                         open.symbol, open.at + 1, closer_of(open.symbol));
    }
    p->nesting--;
    bl_id result = open.function ? call(p->graph, open.function, p->operand) : p->operand;
    result = symbol == '|' ? bl_graph_unary(p->graph, BL_OP_ABS, result) : result;
    return take(p, open.at, result, BRACKET);
}

static bool is_in_exponent(const parser *p) {
    size_t i = p->count;
    while (i > 0 && p->stack[i - 1].symbol == NEGATE) {
        i--;
    }
    return i > 0 && p->stack[i - 1].symbol == '^';
}

static blues_status_t differentiate(parser *p) {
    const size_t at = p->token.span.start;
    if (p->ending != UNKNOWN && (p->ending != BRACKET || is_in_exponent(p))) {
        return BL_SYNTAX(&p->text, at,
                         "it is unclear what this differentiates; put it straight after u or a "
                         "bracket, as in u'^2 or (u^2)'");
    }
    if (p->token.symbol != '\'') {
        BL_TRY(use_letter(p, &p->z_letter, p->token.symbol));
    }
    for (int taken = 0; taken < (int)p->token.value; taken++) {
        const bl_node *node = &p->graph->nodes[p->operand];
        if (node->uses & (1U << BL_MAX_ORDER)) {
            return BL_SYNTAX(&p->text, at, "derivatives stop at the fourth; lower the order");
        }
        if (node->jumps != 0) {
            return BL_SYNTAX(&p->text, at,
                             "this differentiates a jump; smooth the step, sign or abs, for "
                             "instance with tanh");
        }
        BL_TRY(take(p, at, bl_graph_differentiate(p->graph, p->operand, BL_VARIABLE_Z), p->ending));
    }
    return BLUES_OK;
}

// Whether the '^' in hand starts ^(4) or ^{(4)}, which papers use for a derivative.
static bool starts_bracketed_order(const parser *p) {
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

static blues_status_t raise_to_power(parser *p) {
    const size_t at = p->token.span.start;
    if (p->ending == RAISED) {
        return BL_SYNTAX(&p->text, at, "a power of a superscript is ambiguous; add brackets");
    }
    if (p->token.kind == BL_TOKEN_SUPERSCRIPT) {
        const bl_id exponent = bl_graph_number(p->graph, p->token.value);
        return take(p, at, bl_graph_binary(p->graph, BL_OP_POW, p->operand, exponent), RAISED);
    }
    if (p->ending == UNKNOWN && p->previous.kind == BL_TOKEN_NAME && p->token.span.end == at + 1 &&
        starts_bracketed_order(p)) {
        return BL_SYNTAX(&p->text, at,
                         "u^(n) may be a power or a derivative; write a power as u^4 and a "
                         "derivative as u''''");
    }
    return push(p, '^', NULL);
}

static blues_status_t refuse_juxtaposition(const parser *p) {
    const size_t at = p->token.span.start;
    if (p->ending == UNKNOWN && is_symbol(&p->token, "([")) {
        return BL_SYNTAX(&p->text, at,
                         "u takes no argument; write u for u(z), or put '*' before the bracket");
    }
    char before[BL_QUOTE_SIZE];
    char after[BL_QUOTE_SIZE];
    bl_text_quote(&p->text, p->previous.span, before);
    bl_text_quote(&p->text, p->token.span, after);
    return BL_SYNTAX(&p->text, at, "an operator is missing; write %s*%s for a product%s", before,
                     after, last_waiting(p) == '/' ? ", with brackets round a whole divisor" : "");
}

static blues_status_t read_operator(parser *p) {
    if (p->token.kind == BL_TOKEN_DERIVATIVE) {
        return differentiate(p);
    }
    if (p->token.kind == BL_TOKEN_SUPERSCRIPT || is_symbol(&p->token, "^")) {
        return raise_to_power(p);
    }
    if (is_symbol(&p->token, "+-*/")) {
        BL_TRY(reduce(p, precedence(p->token.symbol)));
        return push(p, p->token.symbol, NULL);
    }
    return is_symbol(&p->token, ")]}|") ? close_bracket(p) : refuse_juxtaposition(p);
}

static blues_status_t parse(parser *p, const char *text, const char *names, const double *values) {
    BL_TRY(bl_text_decode(text, "the text", &p->text));
    BL_TRY(bl_parameters_read(names, values, &p->parameters));
    BL_TRY(advance(p));
    while (p->token.kind != BL_TOKEN_END || p->ending == NO_OPERAND) {
        BL_TRY(p->ending == NO_OPERAND ? read_operand(p) : read_operator(p));
        BL_TRY(advance(p));
    }
    BL_TRY(reduce(p, 1));
    if (p->count > 0) {
        const waiting *open = &p->stack[p->count - 1];
        return BL_SYNTAX(&p->text, open->at, "this '%c' is never closed; add '%c'", open->symbol,
                         closer_of(open->symbol));
    }
    return BLUES_OK;
}

blues_status_t bl_parse(const char *text, const char *names, const double *values, bool has_u,
                        bl_graph *graph, bl_id *root) {
    BL_TRY(graph->status);
    parser p = {.has_u = has_u, .graph = graph};
    const blues_status_t status = parse(&p, text, names, values);
    *root = p.operand;
    free(p.text.characters);
    free(p.stack);
    bl_parameters_release(&p.parameters);
    return status;
}

blues_status_t blues_operator_parse(const char *text, const char *names, const double *values,
                                    blues_operator_t **out) {
    BL_CLEAR_OUT(out);
    BL_REQUIRE(text);
    bl_graph graph;
    bl_id root = BL_ZERO_NODE;
    bl_graph_start(&graph);
    bl_graph_note(&graph, bl_parse(text, names, values, true, &graph, &root));
    const blues_status_t status = bl_operator_from_graph(&graph, root, out);
    bl_graph_release(&graph);
    return status;
}
