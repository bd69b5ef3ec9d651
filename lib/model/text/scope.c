#include "model/text/scope.h"

#include <string.h>

const char *bl_symbol_kind_text(bl_symbol_kind kind) {
    static const char *const texts[] = {
        [BL_SYMBOL_UNDECLARED] = "not declared",     [BL_SYMBOL_VARIABLE] = "the variable",
        [BL_SYMBOL_UNKNOWN] = "an unknown function", [BL_SYMBOL_CONSTANT] = "an unknown constant",
        [BL_SYMBOL_PARAMETER] = "a parameter",       [BL_SYMBOL_GIVEN] = "a given function",
        [BL_SYMBOL_ABBREVIATION] = "an abbreviation"};
    return texts[kind];
}

bl_meaning bl_model_builtin(const char *name) {
    static const bl_builtin delta = {"delta", BL_OP_DELTA, false, 1};
    static const bl_builtin integral = {"integral", BL_OP_INTEGRAL, false, 1};
    if (bl_is_among(name, "delta δ DiracDelta ")) {
        return (bl_meaning){.kind = BL_NAME_FUNCTION, .function = &delta};
    }
    if (bl_is_among(name, "integral Integral ")) {
        return (bl_meaning){.kind = BL_NAME_FUNCTION, .function = &integral};
    }
    const bl_meaning meaning = bl_builtin_meaning(name);
    const bool is_letter = meaning.kind == BL_NAME_U || meaning.kind == BL_NAME_Z;
    return is_letter ? (bl_meaning){.kind = BL_NAME_UNKNOWN} : meaning;
}

bool bl_is_builtin_point(const char *name) {
    return bl_builtin_meaning(name).kind == BL_NAME_VALUE ||
           bl_is_among(name, "inf Inf infinity Infinity infty oo ∞ ");
}

size_t bl_subscript_order(const bl_text *text, bl_excerpt name) {
    const uint32_t *c = text->characters;
    size_t first = name.end - 1;
    while (first > name.start && c[first - 1] == c[first]) {
        first--;
    }
    const bool is_letter = c[first] >= 'a' && c[first] <= 'z';
    return is_letter && first > name.start + 1 && c[first - 1] == '_' ? name.end - first : 0;
}

static const char *variable_name(const bl_model_scope *scope) {
    return bl_syntax_symbol(scope->syntax, BL_SYMBOL_VARIABLE, 0)->name;
}

static bool is_followed_by(const bl_model_scope *scope, bl_excerpt name, const char *symbols) {
    bl_token next;
    return bl_next_token(scope->text, name.end, &next) == BLUES_OK &&
           bl_token_is_symbol(&next, symbols);
}

// Whether a bracket follows the name and its primes.
static bool is_applied(const bl_model_scope *scope, bl_excerpt name) {
    bl_token next = {.span = name};
    while (bl_next_token(scope->text, next.span.end, &next) == BLUES_OK) {
        if (next.kind != BL_TOKEN_DERIVATIVE) {
            return bl_token_is_symbol(&next, "([{");
        }
    }
    return false;
}

static blues_status_t refuse_name(const bl_model_scope *scope, bl_excerpt span, const char *name) {
    const bl_text *text = scope->text;
    if (bl_is_among(name, "x z t r ")) {
        return BL_SYNTAX(text, span.start,
                         "the name '%s' is unknown, as the variable is %s; give it a value, as in "
                         "%s = 1, or make it the variable, as in %s in [0, 1]",
                         name, variable_name(scope), name, name);
    }
    if (bl_is_among(name, "e E ") && is_followed_by(scope, span, "^")) {
        return BL_SYNTAX(text, span.start,
                         "the name '%s' is unknown; write exp(...) for a power of e", name);
    }
    if (name[0] == 'd' && (name[1] == '\0' || name[1] == '2' || is_followed_by(scope, span, "/"))) {
        return BL_SYNTAX(text, span.start,
                         "the name '%s' is unknown; write derivatives with primes, as in u'', or "
                         "give it a value, as in %s = 1",
                         name, name);
    }
    if (text->characters[span.end] == '^' && text->characters[span.end + 1] == '(') {
        return BL_SYNTAX(text, span.start,
                         "the name '%s' is unknown; write a derivative with primes, as in %s'''', "
                         "or give it a value, as in %s = 1",
                         name, name, name);
    }
    if (span.start > 1 && text->characters[span.start - 1] == '(' &&
        text->characters[span.start - 2] == '\'' && is_followed_by(scope, span, ")")) {
        return BL_SYNTAX(text, span.start,
                         "the name '%s' is unknown; make it the variable, as in %s in [0, 1], give "
                         "it a value, as in %s = 1, or solve for it with find %s",
                         name, name, name, name);
    }
    if (is_followed_by(scope, span, "([")) {
        return BL_SYNTAX(text, span.start,
                         "the function '%s' is unknown; an unknown carries a prime somewhere, a "
                         "function that you supply needs given %s, and %s = ... abbreviates",
                         name, name, name);
    }
    return BL_SYNTAX(text, span.start,
                     "the name '%s' is unknown; give it a value, as in %s = 1, solve for it with "
                     "find %s, or put '*' between its factors",
                     name, name, name);
}

static bl_meaning meaning_of_symbol(const bl_model_scope *scope, const bl_symbol *symbol) {
    const bool varies = (scope->graph->nodes[symbol->node].uses & BL_VARIES) != 0;
    const bool is_function =
        symbol->takes_argument || (varies && symbol->kind != BL_SYMBOL_VARIABLE);
    return (bl_meaning){.kind = is_function ? BL_NAME_NODE_FUNCTION : BL_NAME_NODE,
                        .node = symbol->node};
}

// NULL unless `name` is a declared function with the variable for a subscript.
static const bl_symbol *subscripted(const bl_model_scope *scope, bl_excerpt name, size_t *order) {
    char quote[BL_QUOTE_SIZE];
    *order = bl_subscript_order(scope->text, name);
    const bl_excerpt letter = {name.end - 1, name.end};
    if (*order == 0 ||
        strcmp(bl_text_quote(scope->text, letter, quote), variable_name(scope)) != 0) {
        return NULL;
    }
    bl_text_quote(scope->text, (bl_excerpt){name.start, name.end - *order - 1}, quote);
    const bl_symbol *base = bl_syntax_find(scope->syntax, quote);
    const bool is_function = base != NULL && base->node != BL_NO_NODE &&
                             meaning_of_symbol(scope, base).kind == BL_NAME_NODE_FUNCTION;
    return is_function ? base : NULL;
}

// A function of a placeholder depends on nothing else that varies, and needs its argument.
static blues_status_t check_placeholders(const bl_model_scope *scope, bl_excerpt span,
                                         const bl_symbol *symbol) {
    const unsigned uses = scope->graph->nodes[symbol->node].uses;
    const bool composes = symbol->takes_argument && !(uses & BL_USES_U) && is_applied(scope, span);
    if (symbol->has_placeholder && !composes) {
        return BL_SYNTAX(scope->text, span.start,
                         "'%s' is defined with an argument; give it one, or define it as %s = ...",
                         symbol->name, symbol->name);
    }
    if (scope->placeholder != NULL && (uses & BL_VARIES) && !composes) {
        return BL_SYNTAX(scope->text, span.start,
                         "a function of %s alone cannot hold '%s'; leave out (%s) on the left and "
                         "wherever it is used, as in f = x*u",
                         scope->placeholder, symbol->name, scope->placeholder);
    }
    return BLUES_OK;
}

static blues_status_t find_meaning(void *context, bl_excerpt span, bl_meaning *out) {
    const bl_model_scope *scope = context;
    char name[BL_QUOTE_SIZE];
    size_t order = 0;
    const bl_symbol *symbol = bl_syntax_find(scope->syntax, bl_text_quote(scope->text, span, name));
    if (scope->placeholder != NULL && strcmp(name, scope->placeholder) == 0) {
        *out = (bl_meaning){.kind = BL_NAME_NODE,
                            .node = bl_graph_variable(scope->graph, BL_VARIABLE_Z)};
        return BLUES_OK;
    }
    symbol = symbol != NULL ? symbol : subscripted(scope, span, &order);
    if (symbol != NULL) {
        *out = meaning_of_symbol(scope, symbol);
        out->derivatives = (int)order;
        return check_placeholders(scope, span, symbol);
    }
    *out = bl_model_builtin(name);
    if (bl_is_builtin_point(name)) {
        const bl_op op = out->kind == BL_NAME_VALUE ? BL_OP_PI : BL_OP_INFINITY;
        *out = (bl_meaning){.kind = BL_NAME_NODE, .node = bl_graph_leaf(scope->graph, op, 0)};
    }
    const bool lacks_bracket = out->function != NULL &&
                               bl_is_among(name, "delta δ theta θ Theta Θ ") &&
                               !is_followed_by(scope, span, "([{");
    return out->kind == BL_NAME_UNKNOWN || lacks_bracket ? refuse_name(scope, span, name)
                                                         : BLUES_OK;
}

static bl_id substitute(bl_graph *graph, const bl_node *node, bl_id a, bl_id b, void *argument) {
    if ((node->uses & BL_VARIES) == 0) {
        return bl_graph_intern(graph, node);
    }
    if (node->op == BL_OP_U) {
        return bl_graph_binary(graph, BL_OP_AT, bl_graph_intern(graph, node), *(bl_id *)argument);
    }
    return node->op == BL_OP_Z ? *(bl_id *)argument : bl_graph_copy_node(graph, node, a, b, NULL);
}

static blues_status_t apply(void *context, const bl_call *call, bl_id *out) {
    bl_model_scope *scope = context;
    const bl_node *nodes = scope->graph->nodes;
    bl_id argument = call->argument;
    *out = call->function;
    if (nodes[argument].op == BL_OP_Z) {
        return BLUES_OK;
    }
    char name[BL_QUOTE_SIZE];
    const bl_symbol *symbol =
        bl_syntax_find(scope->syntax, bl_text_quote(scope->text, call->name, name));
    const bool composes =
        symbol != NULL && symbol->takes_argument && !(nodes[call->function].uses & BL_USES_U);
    if (!composes && (nodes[argument].uses & (BL_VARIES | BL_USES_POINT))) {
        return BL_SYNTAX(scope->text, call->name.start,
                         "%s(...) takes %s itself or a fixed point; write %s*(...) for a product",
                         name, variable_name(scope), name);
    }
    if (!composes && !call->in_integral) {
        scope->pointed = call->name;
    }
    *out = bl_graph_import(scope->graph, scope->graph, call->function, substitute, &argument);
    return BLUES_OK;
}

blues_status_t bl_model_parse_part(bl_model_scope *scope, bl_excerpt part, bl_id *out) {
    const bl_scope hooks = {scope, variable_name(scope), find_meaning, apply};
    return bl_parse_part(scope->text, part, &hooks, scope->graph, out);
}
