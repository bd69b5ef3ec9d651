// Reading expressions from text.
#ifndef BL_OPERATOR_TEXT_TEXT_H
#define BL_OPERATOR_TEXT_TEXT_H

#include "operator/graph/graph.h"

#include <stdint.h>

enum {
    BL_MAX_TEXT_BYTES = 65536,
    BL_MAX_NESTING = 256,
    BL_MAX_PARAMETERS = 1024,
    BL_QUOTE_SIZE = 64
};

// Adds `text` to a graph. Unless `has_u`, it must be a function of z alone.
blues_status_t bl_parse(const char *text, const char *names, const double *values, bool has_u,
                        bl_graph *graph, bl_id *root);

// Code points, with look-alikes folded to one form and a 0 at the end; free(characters).
typedef struct {
    uint32_t *characters;
    size_t length;
} bl_text;

// The characters from `start` up to `end`.
typedef struct {
    size_t start;
    size_t end;
} bl_excerpt;

// The folded forms that are not ASCII.
enum {
    BL_MIDDLE_DOT = 0xB7,
    // Kept apart from '*', since two of those make a power.
    BL_TIMES = 0xD7,
    BL_TRIPLE_PRIME = 0x2034,
    BL_QUADRUPLE_PRIME = 0x2057,
    BL_SUPERSCRIPT_ZERO = 0x2070,
    BL_SUPERSCRIPT_PLUS = 0x207A,
    BL_SUPERSCRIPT_MINUS = 0x207B,
    BL_ROOT_SIGN = 0x221A
};

// `subject` names the string in messages.
blues_status_t bl_text_decode(const char *bytes, const char *subject, bl_text *out);

// Writes a span as UTF-8, cut short if need be, and returns `buffer`.
const char *bl_text_quote(const bl_text *text, bl_excerpt span, char buffer[BL_QUOTE_SIZE]);

// Sets the message, led by the column of `at` and followed by the text around it.
void bl_text_complain(const bl_text *text, size_t at, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));
#define BL_FAIL_AT(status, text, at, ...) (bl_text_complain(text, at, __VA_ARGS__), (status))
#define BL_SYNTAX(text, at, ...) BL_FAIL_AT(BLUES_ERROR_SYNTAX, text, at, __VA_ARGS__)

typedef enum {
    BL_TOKEN_END,
    BL_TOKEN_NUMBER,
    BL_TOKEN_NAME,
    // Primes, or a subscript such as _zz: `value` is their number, and `symbol` is ', z or x.
    BL_TOKEN_DERIVATIVE,
    BL_TOKEN_SUPERSCRIPT,
    // One of + - * / ^ | or a bracket.
    BL_TOKEN_SYMBOL
} bl_token_kind;

typedef struct {
    bl_token_kind kind;
    bl_excerpt span;
    char symbol;
    double value;
} bl_token;

bool bl_token_is_symbol(const bl_token *token, const char *set);

// The first token at or after `at`.
blues_status_t bl_next_token(const bl_text *text, size_t at, bl_token *out);

// The end of the name that starts at `at`; `at` itself if none does.
size_t bl_name_end(const bl_text *text, size_t at);

// The caller's parameters; release with bl_parameters_release even if reading fails.
typedef struct {
    bl_text text;
    bl_excerpt *names;
    size_t count;
    const double *values;
} bl_parameters;

blues_status_t bl_parameters_read(const char *names, const double *values, bl_parameters *out);
void bl_parameters_release(bl_parameters *parameters);

// A built-in function: `factor` times op(x), or over it if `reciprocal`.
typedef struct {
    const char *name;
    bl_op op;
    bool reciprocal;
    double factor;
} bl_builtin;

typedef enum {
    BL_NAME_UNKNOWN,
    BL_NAME_VALUE,
    BL_NAME_U,
    BL_NAME_Z,
    BL_NAME_FUNCTION
} bl_name_kind;

typedef struct {
    bl_name_kind kind;
    bl_dd value;
    const bl_builtin *function;
} bl_meaning;

bl_meaning bl_name_meaning(const bl_parameters *parameters, const bl_text *text, bl_excerpt name);

// Theta is as often an angle as a step, so a parameter may take it.
bool bl_name_is_theta(const bl_text *text, bl_excerpt name);

// Fails with the likeliest remedy for a name that means nothing.
blues_status_t bl_refuse_name(const bl_text *text, bl_excerpt name);

#endif
