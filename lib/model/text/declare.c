// The names that a model declares outright.
#include "model/text/reader.h"

#include "model/text/scope.h"

#include <string.h>

blues_status_t bl_reader_enrol(bl_reader *r, int symbol, bl_symbol_kind kind) {
    static const bl_op leaves[BL_SYMBOL_KINDS] = {[BL_SYMBOL_VARIABLE] = BL_OP_Z,
                                                  [BL_SYMBOL_UNKNOWN] = BL_OP_U,
                                                  [BL_SYMBOL_CONSTANT] = BL_OP_SOUGHT,
                                                  [BL_SYMBOL_PARAMETER] = BL_OP_PARAMETER};
    bl_syntax *syntax = r->syntax;
    bl_graph *graph = &syntax->graph;
    bl_symbol *s = &syntax->symbols[symbol];
    s->kind = kind;
    s->number = bl_syntax_count(syntax, kind);
    if (kind == BL_SYMBOL_GIVEN) {
        s->takes_argument = true;
        s->node = bl_graph_given(graph, bl_jet_index(s->number, 0), NULL,
                                 bl_graph_variable(graph, BL_VARIABLE_Z));
    } else if (kind != BL_SYMBOL_ABBREVIATION) {
        s->node = bl_graph_leaf(graph, leaves[kind],
                                kind == BL_SYMBOL_UNKNOWN ? bl_jet_index(s->number, 0) : s->number);
    }
    BL_TRY(graph->status);
    return bl_ids_push(&syntax->kinds[kind], symbol);
}

static blues_status_t declare(bl_reader *r, size_t word, bl_symbol_kind kind) {
    const bl_symbol *symbol = bl_word_symbol(r, word);
    if (symbol->kind != BL_SYMBOL_UNDECLARED) {
        return BL_REFUSE_WORD(r, word, "'%s' is already %s; remove one declaration, or rename it",
                              symbol->name, bl_symbol_kind_text(symbol->kind));
    }
    return bl_reader_enrol(r, r->words[word].symbol, kind);
}

static blues_status_t declare_list(bl_reader *r, const bl_statement *s, bl_symbol_kind kind) {
    const char *keyword = bl_word_symbol(r, s->first)->name;
    if (kind == BL_SYMBOL_CONSTANT && s->equals < s->end) {
        return BL_REFUSE_WORD(
            r, s->equals, "find takes only names; start from a value as in find c; guess c = 1");
    }
    size_t word = s->first + 1;
    do {
        if (word == s->end || bl_word_symbol(r, word) == NULL) {
            return BL_REFUSE_WORD(r, word - (word == s->end), "%s takes names; write %s a, b",
                                  keyword, keyword);
        }
        BL_TRY(declare(r, word++, kind));
        const bool shows_argument = kind == BL_SYMBOL_GIVEN && word + 2 < s->end &&
                                    r->words[word + 2].partner == word &&
                                    bl_word_symbol(r, word + 1) != NULL;
        word += shows_argument ? 3 : 0;
    } while (word < s->end && bl_word_is(r, word, ",") && ++word > 0);
    if (word < s->end) {
        return BL_REFUSE_WORD(
            r, word, "a comma is missing; write %s a, b, and then ';' or a new line", keyword);
    }
    return BLUES_OK;
}

static blues_status_t declare_variable(bl_reader *r, const bl_statement *s) {
    if (bl_syntax_count(r->syntax, BL_SYMBOL_VARIABLE) > 0) {
        return BL_REFUSE_WORD(r, s->first,
                              "this is a second domain; a model has one variable, on "
                              "one interval, so remove one");
    }
    return declare(r, s->first, BL_SYMBOL_VARIABLE);
}

static blues_status_t read_closure(bl_reader *r, const bl_statement *s) {
    const bl_symbol *symbol = s->end == s->first + 2 ? bl_word_symbol(r, s->first + 1) : NULL;
    const char *name = symbol != NULL ? symbol->name : "";
    if (strcmp(name, "tail") != 0 && strcmp(name, "upstream") != 0) {
        return BL_REFUSE_WORD(r, s->first,
                              "write closure upstream or closure tail; a pin is a condition, as in "
                              "u(0) = 0.5");
    }
    if (r->syntax->closure != BLUES_CLOSURE_NONE) {
        return BL_REFUSE_WORD(r, s->first, "this is a second closure; remove one");
    }
    r->syntax->closure = name[0] == 't' ? BLUES_CLOSURE_TAIL : BLUES_CLOSURE_UPSTREAM;
    return BLUES_OK;
}

blues_status_t bl_reader_declare(bl_reader *r) {
    for (size_t i = 0; i < r->statement_count; i++) {
        const bl_statement *s = &r->statements[i];
        if (s->kind == BL_STATES_FIND || s->kind == BL_STATES_GIVEN) {
            BL_TRY(declare_list(r, s,
                                s->kind == BL_STATES_FIND ? BL_SYMBOL_CONSTANT : BL_SYMBOL_GIVEN));
        } else if (s->kind == BL_STATES_DOMAIN) {
            BL_TRY(declare_variable(r, s));
        } else if (s->kind == BL_STATES_CLOSURE) {
            BL_TRY(read_closure(r, s));
        }
    }
    return BLUES_OK;
}
