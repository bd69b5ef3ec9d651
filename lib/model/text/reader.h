// Reading a model: cut the text into statements, work out what each name is, and only then parse
// the expressions, since statements come in any order.
#ifndef BL_MODEL_TEXT_READER_H
#define BL_MODEL_TEXT_READER_H

#include "model/text/syntax.h"

typedef enum {
    BL_STATES_RELATION,
    BL_STATES_DEFINITION,
    BL_STATES_FIND,
    BL_STATES_GIVEN,
    BL_STATES_GUESS,
    BL_STATES_DOMAIN,
    BL_STATES_CLOSURE
} bl_statement_kind;

// The words from `first` up to `end`. The '=' is word `equals`, which is `end` if there is none.
typedef struct {
    bl_statement_kind kind;
    size_t first;
    size_t equals;
    size_t end;
} bl_statement;

typedef struct {
    bl_token token;
    // A name's place among the symbols, and otherwise -1.
    int symbol;
    // For a closing bracket, the word that opened it.
    size_t partner;
} bl_word;

typedef struct {
    bl_syntax *syntax;
    // The last is the end of the text.
    bl_word *words;
    size_t word_count;
    size_t word_capacity;
    bl_statement *statements;
    size_t statement_count;
    size_t statement_capacity;
} bl_reader;

// Fills the words and statements, and lists every name as an undeclared symbol.
blues_status_t bl_reader_split(bl_reader *r);

// The symbol with this name, which is added if it is new.
blues_status_t bl_reader_intern(bl_reader *r, const bl_text *text, bl_excerpt name, int *out);

// Gives a symbol its kind and the next number of that kind.
blues_status_t bl_reader_enrol(bl_reader *r, int symbol, bl_symbol_kind kind);

// Declares what `find`, `given` and `in` list.
blues_status_t bl_reader_declare(bl_reader *r);

// Tells unknowns, parameters, abbreviations and the variable from how they are used.
blues_status_t bl_reader_infer(bl_reader *r, const bl_parameters *added);

// The arguments of the caller's equations: first their unknowns, and later their expressions.
blues_status_t bl_reader_declare_arguments(bl_reader *r, const bl_text *arguments);
blues_status_t bl_reader_list_arguments(bl_reader *r, const bl_text *arguments);

static inline bool bl_word_is(const bl_reader *r, size_t word, const char *symbols) {
    return bl_token_is_symbol(&r->words[word].token, symbols);
}

// NULL unless the word is a name.
static inline bl_symbol *bl_word_symbol(const bl_reader *r, size_t word) {
    return r->words[word].symbol < 0 ? NULL : &r->syntax->symbols[r->words[word].symbol];
}

static inline size_t bl_word_start(const bl_reader *r, size_t word) {
    return r->words[word].token.span.start;
}

static inline bl_excerpt bl_statement_excerpt(const bl_reader *r, const bl_statement *s) {
    return (bl_excerpt){bl_word_start(r, s->first), r->words[s->end - 1].token.span.end};
}

#define BL_REFUSE_WORD(r, word, ...)                                                               \
    BL_SYNTAX(&(r)->syntax->text, bl_word_start(r, word), __VA_ARGS__)

#endif
