// The parser's state, and its stack of operations that wait their turn by precedence.
#ifndef BL_OPERATOR_TEXT_STACK_H
#define BL_OPERATOR_TEXT_STACK_H

#include "operator/text/text.h"

enum { BL_NEGATE = '~' };

// An operation that lacks its last operand, or an open bracket.
typedef struct {
    char symbol;
    size_t at;
    bl_id left;
    const bl_builtin *function;
    // The commas so far. After one, `left` is the least or greatest of the arguments before it.
    int commas;
    // If it is not empty, the name in a model whose function `left` this bracket applies.
    bl_excerpt applies;
} bl_waiting;

// How the operand in hand ended, which decides what may follow it.
typedef enum {
    BL_NO_OPERAND,
    BL_ENDS_PLAIN,
    BL_ENDS_UNKNOWN,
    BL_ENDS_BRACKET,
    BL_ENDS_RAISED
} bl_ending;

typedef struct {
    bl_text text;
    // The part of it to read.
    bl_excerpt part;
    // NULL outside a model.
    const bl_scope *scope;
    bl_parameters parameters;
    bool has_u;
    bl_graph *graph;
    bl_token token;
    bl_token previous;
    bl_excerpt last_name;
    bl_id operand;
    bl_ending ending;
    bl_waiting *stack;
    size_t count;
    size_t capacity;
    int nesting;
    // The letters first used for z and u.
    char z_letter;
    char u_letter;
} bl_parser;

// Sets aside a sign, a power, or an open bracket with its function if it has one.
blues_status_t bl_parser_push(bl_parser *p, char symbol, const bl_builtin *function);

// Completes what binds at least as tightly as + - * or /, and sets that aside.
blues_status_t bl_parser_infix(bl_parser *p, char symbol);

// Takes the result of the operation at `at` as the operand in hand.
blues_status_t bl_parser_take(bl_parser *p, size_t at, bl_id result, bl_ending how);

// Completes the bracket that the token in hand closes.
blues_status_t bl_parser_close(bl_parser *p);

// Completes an argument of min or max, at the comma in hand.
blues_status_t bl_parser_comma(bl_parser *p);

// Completes everything, at the end of the text.
blues_status_t bl_parser_end(bl_parser *p);

// The symbol set aside last, or 0.
char bl_parser_top(const bl_parser *p);

bool bl_parser_in_exponent(const bl_parser *p);

#endif
