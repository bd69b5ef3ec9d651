// A model as it was typed: its names, and its statements as one symbolic graph.
//
// Nothing in the graph has been given a value. Its leaves are
//   BL_OP_NUMBER     a typed number, exact through bl_syntax_decimal; 1/3 is a quotient of two
//   BL_OP_CONSTANT   a number that differentiation or a superscript made; a small whole number or a
//                    half, but for the rounded factors of log10, log2 and the slope of erf
//   BL_OP_PI, BL_OP_INFINITY, BL_OP_Z (the variable, whatever its name)
//   BL_OP_PARAMETER  parameter number `index`
//   BL_OP_SOUGHT     unknown constant number `index`
//   BL_OP_U          derivative bl_jet_order(index) of unknown number bl_jet_owner(index)
// and beside the usual operations it may hold
//   BL_OP_GIVEN      a given function at `a`, with `index` as for BL_OP_U
//   BL_OP_DELTA      delta(a)
//   BL_OP_INTEGRAL   the integral of `a` over the domain
//   BL_OP_AT         `a`, which is always a BL_OP_U, at the place `b`
// Abbreviations are written out, and primes on brackets are carried out. A typed power is a
// BL_OP_POW, so u^2 has a BL_OP_NUMBER for its exponent.
#ifndef BL_MODEL_TEXT_SYNTAX_H
#define BL_MODEL_TEXT_SYNTAX_H

#include "operator/text/text.h"
#include <blues/solver.h>

enum { BL_MAX_NAMES = 2048, BL_MAX_CONDITIONS = 512, BL_LIST_SIZE = 200 };

typedef enum {
    BL_SYMBOL_UNDECLARED,
    BL_SYMBOL_VARIABLE,
    BL_SYMBOL_UNKNOWN,
    BL_SYMBOL_CONSTANT,
    BL_SYMBOL_PARAMETER,
    BL_SYMBOL_GIVEN,
    BL_SYMBOL_ABBREVIATION,
    BL_SYMBOL_KINDS
} bl_symbol_kind;

// An expression, or BL_NO_NODE, and the statement that it came from.
typedef struct {
    bl_id node;
    bl_excerpt statement;
} bl_phrase;

typedef struct {
    bl_phrase *items;
    size_t count;
    size_t capacity;
} bl_phrases;

blues_status_t bl_phrases_push(bl_phrases *list, bl_phrase phrase);

typedef struct {
    // In UTF-8.
    char name[BL_QUOTE_SIZE];
    bl_symbol_kind kind;
    // Among those of its kind.
    int number;
    // What the name stands for.
    bl_id node;
    // Whether it was declared with an argument, so that f(1 - x) cannot be a product.
    bool takes_argument;
    // Whether that is a placeholder, as in f(u) = u^2. In `node`, the variable stands for it.
    bool has_placeholder;
    // A parameter's value in the text, an abbreviation's definition, or an unknown's guess.
    bl_phrase setting;
} bl_symbol;

// Immutable once read, and shared by the models that differ only in values.
typedef struct {
    bl_references references;
    bl_text text;
    bl_graph graph;
    bl_symbol *symbols;
    size_t symbol_count;
    size_t symbol_capacity;
    // For each kind, places in `symbols`. There is always one variable.
    bl_ids kinds[BL_SYMBOL_KINDS];
    // Each is its left side less its right.
    bl_phrases equations;
    bl_phrases conditions;
    // BL_NO_NODE where the conditions give the domain.
    bl_phrase ends[2];
    // BLUES_CLOSURE_NONE if the text names none.
    blues_closure_t closure;
    // For equations in the caller's code: the expressions that it takes, in order.
    bl_ids arguments;
} bl_syntax;

// `added` are the caller's parameters, whose values are not kept. `arguments` is NULL, or as for
// blues_model_from_vtable.
blues_status_t bl_syntax_read(const char *text, const bl_parameters *added, const char *arguments,
                              bl_syntax **out);
void bl_syntax_free(bl_syntax *syntax);

static inline int bl_syntax_count(const bl_syntax *syntax, bl_symbol_kind kind) {
    return (int)syntax->kinds[kind].count;
}

static inline const bl_symbol *bl_syntax_symbol(const bl_syntax *syntax, bl_symbol_kind kind,
                                                int number) {
    return &syntax->symbols[syntax->kinds[kind].items[number]];
}

// NULL if the name is not declared.
const bl_symbol *bl_syntax_find(const bl_syntax *syntax, const char *name);

// Writes the names of one kind, as far as they fit, and returns `list`.
const char *bl_syntax_list(const bl_syntax *syntax, bl_symbol_kind kind, char list[BL_LIST_SIZE]);

// A BL_OP_NUMBER of the graph, exactly.
BL_SHARED blues_status_t bl_syntax_decimal(const bl_syntax *syntax, const bl_node *number,
                                           bl_decimal *out);

#endif
