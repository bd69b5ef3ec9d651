// Parsing each statement, once the names are known.
#include "model/text/reader.h"

#include "model/text/scope.h"

#include <stdlib.h>

// Stands for a definition that is being read.
enum { UNDER_WAY = BL_NO_NODE - 1 };

static bl_model_scope scope_of(const bl_reader *r) {
    return (bl_model_scope){r->syntax, &r->syntax->text, &r->syntax->graph, {0, 0}, NULL};
}

static unsigned uses_of(const bl_reader *r, bl_id node) {
    return r->syntax->graph.nodes[node].uses;
}

// Parses the words from `first` up to `end`.
static blues_status_t parse_words(const bl_reader *r, bl_model_scope *scope, size_t first,
                                  size_t end, bl_id *out) {
    if (first == end) {
        const bool is_left = bl_word_is(r, first, "=,");
        return BL_REFUSE_WORD(r, is_left ? first : first - 1,
                              "nothing stands %s this; add a number, a name or a bracket",
                              is_left ? "before" : "after");
    }
    const bl_excerpt part = {bl_word_start(r, first), r->words[end - 1].token.span.end};
    return bl_model_parse_part(scope, part, out);
}

// In u' = u(1 - k), a product is likelier to be meant than a value at a point.
static blues_status_t refuse_stray_point(const bl_reader *r, const bl_model_scope *scope,
                                         bl_id node) {
    if (scope->pointed.end == 0 || !(uses_of(r, node) & BL_VARIES)) {
        return BLUES_OK;
    }
    char name[BL_QUOTE_SIZE];
    bl_text_quote(scope->text, scope->pointed, name);
    return BL_SYNTAX(scope->text, scope->pointed.start,
                     "%s(...) is a value at one point, but the rest varies with %s; in a condition "
                     "give every function its point, and in an equation write %s*(...) for a "
                     "product, or name the value first, as in m = %s(0)",
                     name, bl_syntax_symbol(r->syntax, BL_SYMBOL_VARIABLE, 0)->name, name, name);
}

static const bl_statement *definition_of(const bl_reader *r, int symbol) {
    const bl_statement *s = r->statements;
    while (s->kind != BL_STATES_DEFINITION || r->words[s->first].symbol != symbol) {
        s++;
    }
    return s;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than there are names
static blues_status_t read_definition(const bl_reader *r, const bl_statement *s) {
    bl_symbol *symbol = bl_word_symbol(r, s->first);
    symbol->setting = (bl_phrase){UNDER_WAY, bl_statement_excerpt(r, s)};
    for (size_t w = s->equals + 1; w < s->end; w++) {
        const bl_symbol *used = bl_word_symbol(r, w);
        if (used != NULL && used->setting.node == UNDER_WAY) {
            return BL_REFUSE_WORD(r, w,
                                  "'%s' is defined in terms of itself; break the circle, or solve "
                                  "for it with find %s",
                                  used->name, used->name);
        }
        if (used != NULL && used->kind == BL_SYMBOL_ABBREVIATION && used->node == BL_NO_NODE) {
            BL_TRY(read_definition(r, definition_of(r, r->words[w].symbol)));
        }
    }
    bl_model_scope scope = scope_of(r);
    scope.placeholder = symbol->has_placeholder ? bl_word_symbol(r, s->first + 2)->name : NULL;
    BL_TRY(parse_words(r, &scope, s->equals + 1, s->end, &symbol->setting.node));
    if (symbol->kind == BL_SYMBOL_ABBREVIATION) {
        symbol->node = symbol->setting.node;
    }
    return refuse_stray_point(r, &scope, symbol->setting.node);
}

static blues_status_t read_relation(const bl_reader *r, const bl_statement *s) {
    bl_syntax *syntax = r->syntax;
    if (s->equals == s->end) {
        return BL_REFUSE_WORD(r, s->first,
                              "this statement has no '='; write both sides, as in u'' + u = 0, and "
                              "end a line that goes on with its operator");
    }
    bl_model_scope scope = scope_of(r);
    bl_id sides[2];
    BL_TRY(parse_words(r, &scope, s->first, s->equals, &sides[0]));
    BL_TRY(parse_words(r, &scope, s->equals + 1, s->end, &sides[1]));
    const bl_id node = bl_graph_binary(&syntax->graph, BL_OP_SUB, sides[0], sides[1]);
    BL_TRY(syntax->graph.status);
    BL_TRY(refuse_stray_point(r, &scope, node));
    const bool is_equation = (uses_of(r, node) & BL_VARIES) != 0;
    if (!(uses_of(r, node) & (is_equation ? BL_USES_U : BL_USES_POINT | BL_USES_SOUGHT))) {
        return BL_REFUSE_WORD(r, s->first,
                              "this statement holds no unknown; an unknown function carries a "
                              "prime and has no definition, and an unknown constant needs find");
    }
    bl_phrases *list = is_equation ? &syntax->equations : &syntax->conditions;
    if (list->count == BL_MAX_CONDITIONS) {
        return BL_FAIL_AT(BLUES_ERROR_LIMIT, &syntax->text, bl_word_start(r, s->first),
                          "the model has more than the limit of %d %s; pose a smaller one",
                          BL_MAX_CONDITIONS, is_equation ? "equations" : "conditions");
    }
    return bl_phrases_push(list, (bl_phrase){node, bl_statement_excerpt(r, s)});
}

static blues_status_t read_guess(const bl_reader *r, const bl_statement *s) {
    const size_t name = s->first + 1;
    bl_symbol *symbol = s->equals < s->end ? bl_word_symbol(r, name) : NULL;
    if (symbol != NULL && symbol->kind != BL_SYMBOL_UNKNOWN && symbol->kind != BL_SYMBOL_CONSTANT) {
        return BL_REFUSE_WORD(r, name, "'%s' is %s; guess only unknown functions and constants",
                              symbol->name, bl_symbol_kind_text(symbol->kind));
    }
    bl_model_scope scope = scope_of(r);
    bl_id node = BL_NO_NODE;
    BL_TRY(symbol != NULL ? parse_words(r, &scope, name, s->equals, &node) : BLUES_OK);
    if (symbol == NULL || node != symbol->node) {
        return BL_REFUSE_WORD(r, s->first,
                              "a guess sets one whole unknown; write guess u = exp(-x^2) or guess "
                              "c = 1");
    }
    if (symbol->setting.node != BL_NO_NODE) {
        return BL_REFUSE_WORD(r, name, "'%s' already has a guess; remove one", symbol->name);
    }
    BL_TRY(parse_words(r, &scope, s->equals + 1, s->end, &node));
    const bool is_constant = symbol->kind == BL_SYMBOL_CONSTANT;
    if (uses_of(r, node) & (BL_USES_U | BL_USES_POINT | BL_USES_DELTA |
                            (is_constant ? BL_USES_Z | BL_USES_SOUGHT | BL_USES_GIVEN : 0))) {
        return BL_REFUSE_WORD(
            r, s->equals + 1, "the guess for %s holds more than it may; write it in %s alone",
            symbol->name,
            is_constant ? "numbers and parameters" : "the variable, parameters and constants");
    }
    symbol->setting = (bl_phrase){node, bl_statement_excerpt(r, s)};
    return BLUES_OK;
}

static blues_status_t read_domain(const bl_reader *r, const bl_statement *s) {
    const size_t open = s->first + 2;
    const size_t close = s->end - 1;
    size_t comma = close;
    while (comma > open && !bl_word_is(r, comma, ",")) {
        comma = (comma < close ? r->words[comma].partner : comma) - 1;
    }
    if (comma <= open || r->words[close].partner != open) {
        const char *name = bl_word_symbol(r, s->first)->name;
        return BL_REFUSE_WORD(
            r, s->first,
            "the domain needs two ends in brackets; write %s in [0, 1] or %s in [0, inf]", name,
            name);
    }
    const size_t bounds[] = {open, comma, close};
    for (int side = BL_LEFT; side <= BL_RIGHT; side++) {
        bl_model_scope scope = scope_of(r);
        bl_phrase *end = &r->syntax->ends[side];
        end->statement = bl_statement_excerpt(r, s);
        BL_TRY(parse_words(r, &scope, bounds[side] + 1, bounds[side + 1], &end->node));
        if (uses_of(r, end->node) & (BL_VARIES | BL_USES_POINT | BL_USES_GIVEN)) {
            return BL_REFUSE_WORD(r, bounds[side] + 1,
                                  "write this end in numbers, parameters and constants alone; a "
                                  "free boundary is a constant, as in find L");
        }
    }
    return BLUES_OK;
}

static blues_status_t read_statements(const bl_reader *r) {
    for (size_t i = 0; i < r->statement_count; i++) {
        const bl_statement *s = &r->statements[i];
        if (s->kind == BL_STATES_DEFINITION &&
            bl_word_symbol(r, s->first)->setting.node == BL_NO_NODE) {
            BL_TRY(read_definition(r, s));
        }
    }
    for (size_t i = 0; i < r->statement_count; i++) {
        const bl_statement *s = &r->statements[i];
        if (s->kind == BL_STATES_RELATION) {
            BL_TRY(read_relation(r, s));
        } else if (s->kind == BL_STATES_GUESS) {
            BL_TRY(read_guess(r, s));
        } else if (s->kind == BL_STATES_DOMAIN) {
            BL_TRY(read_domain(r, s));
        }
    }
    return BLUES_OK;
}

static blues_status_t read_model(bl_reader *r, const char *text, const bl_parameters *added,
                                 const bl_text *arguments) {
    BL_TRY(bl_graph_start(&r->syntax->graph));
    BL_TRY(bl_text_decode_lines(text, "the model", &r->syntax->text));
    BL_TRY(bl_reader_split(r));
    BL_TRY(bl_reader_declare(r));
    BL_TRY(arguments->characters != NULL ? bl_reader_declare_arguments(r, arguments) : BLUES_OK);
    BL_TRY(bl_reader_infer(r, added));
    BL_TRY(arguments->characters != NULL ? bl_reader_list_arguments(r, arguments) : BLUES_OK);
    return read_statements(r);
}

blues_status_t bl_syntax_read(const char *text, const bl_parameters *added, const char *arguments,
                              bl_syntax **out) {
    *out = NULL;
    bl_reader r = {.syntax = bl_allocate(1, sizeof *r.syntax)};
    if (r.syntax == NULL) {
        return bl_out_of_memory();
    }
    *r.syntax = (bl_syntax){.references = 1, .ends = {{.node = BL_NO_NODE}, {.node = BL_NO_NODE}}};
    bl_text listed = {0};
    blues_status_t status =
        arguments != NULL ? bl_text_decode_lines(arguments, "`arguments`", &listed) : BLUES_OK;
    status = status == BLUES_OK ? read_model(&r, text, added, &listed) : status;
    free(listed.characters);
    free(r.words);
    free(r.statements);
    if (status == BLUES_OK) {
        *out = r.syntax;
    } else {
        bl_syntax_free(r.syntax);
    }
    return status;
}
