// Cutting a model into words and statements.
#include "model/text/reader.h"

#include <string.h>

typedef struct {
    bl_statement statement;
    bool has_equals;
    size_t depth;
    size_t open[BL_MAX_NESTING];
} cutter;

blues_status_t bl_reader_intern(bl_reader *r, const bl_text *text, bl_excerpt name, int *out) {
    bl_syntax *s = r->syntax;
    bl_symbol symbol = {.node = BL_NO_NODE, .setting.node = BL_NO_NODE};
    if (strlen(bl_text_quote(text, name, symbol.name)) > BL_MAX_NAME_BYTES) {
        return BL_FAIL_AT(BLUES_ERROR_LIMIT, text, name.start,
                          "this name is longer than the limit of %d bytes; shorten it",
                          BL_MAX_NAME_BYTES);
    }
    for (*out = 0; (size_t)*out < s->symbol_count; ++*out) {
        if (strcmp(s->symbols[*out].name, symbol.name) == 0) {
            return BLUES_OK;
        }
    }
    if (s->symbol_count == BL_MAX_NAMES) {
        return BL_FAIL_AT(BLUES_ERROR_LIMIT, text, name.start,
                          "the model has more than the limit of %d names; write some as numbers",
                          BL_MAX_NAMES);
    }
    BL_TRY(bl_reserve(&s->symbols, &s->symbol_capacity, s->symbol_count + 1, sizeof *s->symbols));
    s->symbols[s->symbol_count++] = symbol;
    return BLUES_OK;
}

static bool is_keyword(const bl_reader *r, size_t word, const char *keyword) {
    const bl_symbol *symbol = bl_word_symbol(r, word);
    return symbol != NULL && strcmp(symbol->name, keyword) == 0;
}

// A keyword is one only where a name could not stand, so a parameter may still be called `find`.
static bl_statement_kind kind_of(const bl_reader *r, const bl_statement *s) {
    static const char *const keywords[] = {[BL_STATES_FIND] = "find",
                                           [BL_STATES_GIVEN] = "given",
                                           [BL_STATES_GUESS] = "guess",
                                           [BL_STATES_CLOSURE] = "closure"};
    const size_t second = s->first + 1;
    if (second < s->end && bl_word_symbol(r, second) == NULL) {
        return BL_STATES_RELATION;
    }
    for (bl_statement_kind kind = BL_STATES_FIND; kind <= BL_STATES_CLOSURE; kind++) {
        if (keywords[kind] != NULL && is_keyword(r, s->first, keywords[kind])) {
            return kind;
        }
    }
    const bool names_domain = second < s->end && bl_word_symbol(r, s->first) != NULL &&
                              (is_keyword(r, second, "in") || is_keyword(r, second, "∈"));
    return names_domain ? BL_STATES_DOMAIN : BL_STATES_RELATION;
}

static blues_status_t refuse_open_bracket(const bl_reader *r, const cutter *c) {
    const size_t open = c->open[c->depth - 1];
    const char symbol = r->words[open].token.symbol;
    return BL_REFUSE_WORD(r, open, "this '%c' is never closed; add '%c'", symbol,
                          bl_closer_of(symbol));
}

static blues_status_t end_statement(bl_reader *r, cutter *c) {
    if (c->depth > 0) {
        return refuse_open_bracket(r, c);
    }
    bl_statement *s = &c->statement;
    s->end = r->word_count;
    s->equals = c->has_equals ? s->equals : s->end;
    if (s->end > s->first) {
        s->kind = kind_of(r, s);
        BL_TRY(
            bl_reserve(&r->statements, &r->statement_capacity, r->statement_count + 1, sizeof *s));
        r->statements[r->statement_count++] = *s;
    }
    s->first = r->word_count;
    c->has_equals = false;
    return BLUES_OK;
}

static blues_status_t note_equals(const bl_reader *r, cutter *c, size_t word) {
    if (c->depth > 0) {
        return refuse_open_bracket(r, c);
    }
    if (c->has_equals) {
        return BL_REFUSE_WORD(
            r, word, "%s",
            c->statement.equals + 1 == word
                ? "'==' is not needed; write one '='"
                : "this is the statement's second '='; write a = b = c as a = c; b = c, and part "
                  "statements with ';', not a comma or a line that ends in an operator");
    }
    c->has_equals = true;
    c->statement.equals = word;
    return BLUES_OK;
}

static blues_status_t add_word(bl_reader *r, cutter *c, bl_token token) {
    BL_TRY(bl_reserve(&r->words, &r->word_capacity, r->word_count + 1, sizeof *r->words));
    const size_t at = r->word_count++;
    bl_word *word = &r->words[at];
    *word = (bl_word){.token = token, .symbol = -1, .partner = at};
    if (token.kind == BL_TOKEN_NAME) {
        return bl_reader_intern(r, &r->syntax->text, token.span, &word->symbol);
    }
    if (bl_token_is_symbol(&token, "([{")) {
        if (c->depth == BL_MAX_NESTING) {
            return bl_refuse_nesting(&r->syntax->text, token.span.start);
        }
        c->open[c->depth++] = at;
    } else if (bl_token_is_symbol(&token, ")]}") && c->depth > 0) {
        word->partner = c->open[--c->depth];
    }
    return bl_token_is_symbol(&token, "=") ? note_equals(r, c, at) : BLUES_OK;
}

blues_status_t bl_reader_split(bl_reader *r) {
    cutter c = {0};
    bl_token token = {0};
    do {
        const bool goes_on = c.depth > 0 || bl_token_is_symbol(&token, "+-*/^=,");
        BL_TRY(bl_next_token(&r->syntax->text, token.span.end, &token));
        const bool parts = bl_token_is_symbol(&token, ";");
        if (parts || token.kind == BL_TOKEN_END || (token.starts_line && !goes_on)) {
            BL_TRY(end_statement(r, &c));
        }
        if (!parts) {
            BL_TRY(add_word(r, &c, token));
        }
    } while (token.kind != BL_TOKEN_END);
    return BLUES_OK;
}
