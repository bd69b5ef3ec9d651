// Reading expressions from text.
#ifndef BL_OPERATOR_TEXT_TEXT_H
#define BL_OPERATOR_TEXT_TEXT_H

#include "operator/graph/graph.h"

#include <stdint.h>

enum {
    BL_MAX_TEXT_BYTES = 65536,
    BL_MAX_NESTING = 256,
    BL_MAX_PARAMETERS = 1024,
    BL_MAX_NUMBER_LENGTH = 400,
    BL_QUOTE_SIZE = 64,
    // So that no name is cut short in a quote.
    BL_MAX_NAME_BYTES = 56
};

// Adds `text` to a graph. Unless `has_u`, it must be a function of z alone.
blues_status_t bl_parse(const char *text, const char *names, const double *values, bool has_u,
                        bl_graph *graph, bl_id *root);

// Code points, with look-alikes folded to one form and a 0 at the end; free(characters).
typedef struct {
    uint32_t *characters;
    size_t length;
    // A model keeps its line ends, as '\n', and may hold comments, '=' and ';'.
    bool is_model;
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
    BL_ELEMENT_SIGN = 0x2208,
    BL_ROOT_SIGN = 0x221A,
    BL_INFINITY_SIGN = 0x221E
};

// `subject` names the string in messages.
blues_status_t bl_text_decode(const char *bytes, const char *subject, bl_text *out);
BL_SHARED blues_status_t bl_text_decode_lines(const char *bytes, const char *subject, bl_text *out);

// Both count from 1.
typedef struct {
    size_t line;
    size_t column;
} bl_position;

bl_position bl_text_position(const bl_text *text, size_t at);

// Writes a span as UTF-8, cut short if need be, and returns `buffer`.
const char *bl_text_quote(const bl_text *text, bl_excerpt span, char buffer[BL_QUOTE_SIZE]);

// Sets the message, led by the column of `at`, after its line in a model, and followed by the text
// around it.
void bl_text_complain(const bl_text *text, size_t at, const char *format, ...)
    __attribute__((format(printf, 3, 4), cold));
#define BL_FAIL_AT(status, text, at, ...)                                                          \
    (bl_text_complain(text, at, __VA_ARGS__), (blues_status_t)(status))
#define BL_SYNTAX(text, at, ...) BL_FAIL_AT(BLUES_ERROR_SYNTAX, text, at, __VA_ARGS__)

typedef enum {
    BL_TOKEN_END,
    BL_TOKEN_NUMBER,
    BL_TOKEN_NAME,
    // Primes, or a subscript such as _zz: `value` is their number, and `symbol` is ' or the letter.
    BL_TOKEN_DERIVATIVE,
    BL_TOKEN_SUPERSCRIPT,
    // One of + - * / ^ | , or a bracket; in a model also = and ;.
    BL_TOKEN_SYMBOL
} bl_token_kind;

typedef struct {
    bl_token_kind kind;
    bl_excerpt span;
    char symbol;
    double value;
    bool starts_line;
} bl_token;

bool bl_token_is_symbol(const bl_token *token, const char *set);

// The first token at or after `at`.
blues_status_t bl_next_token(const bl_text *text, size_t at, bl_token *out);

// A typed number: the whole number `digits`, times ten to the `exponent`.
typedef struct {
    char digits[BL_MAX_NUMBER_LENGTH + 1];
    long exponent;
} bl_decimal;

void bl_text_decimal(const bl_text *text, bl_excerpt number, bl_decimal *out);

char bl_closer_of(char opener);
blues_status_t bl_refuse_nesting(const bl_text *text, size_t at);

// The end of the name that starts at `at`; `at` itself if none does.
size_t bl_name_end(const bl_text *text, size_t at);

// The caller's parameters; release with bl_parameters_release even if reading fails.
typedef struct {
    bl_text text;
    bl_excerpt *names;
    size_t count;
    const double *values;
} bl_parameters;

// In a model, a parameter may take the name of anything built in.
blues_status_t bl_parameters_read(const char *names, const double *values, bool for_model,
                                  bl_parameters *out);
void bl_parameters_release(bl_parameters *parameters);

// A built-in function: `factor` times op(x), or over it if `reciprocal`.
typedef struct {
    const char *name;
    bl_op op;
    bool reciprocal;
    double factor;
} bl_builtin;

// Whether it is min or max, which take several arguments. False for NULL.
static inline bool bl_builtin_compares(const bl_builtin *function) {
    return function != NULL && (function->op == BL_OP_MIN || function->op == BL_OP_MAX);
}

typedef enum {
    BL_NAME_UNKNOWN,
    BL_NAME_VALUE,
    BL_NAME_U,
    BL_NAME_Z,
    BL_NAME_FUNCTION,
    // A model's own names: an expression, and one that may take primes and an argument.
    BL_NAME_NODE,
    BL_NAME_NODE_FUNCTION
} bl_name_kind;

typedef struct {
    bl_name_kind kind;
    bl_dd value;
    const bl_builtin *function;
    bl_id node;
    // Those that a subscript within the name takes of the node.
    int derivatives;
} bl_meaning;

// Whether `word` is one of a list in which each is followed by a space.
BL_SHARED bool bl_is_among(const char *word, const char *list);

bl_meaning bl_builtin_meaning(const char *name);
bl_meaning bl_name_meaning(const bl_parameters *parameters, const bl_text *text, bl_excerpt name);

// Theta is as often an angle as a step, so a parameter may take it.
bool bl_name_is_theta(const bl_text *text, bl_excerpt name);

// Fails with the likeliest remedy for a name that means nothing.
blues_status_t bl_refuse_name(const bl_text *text, bl_excerpt name);

// A name of the kind BL_NAME_NODE_FUNCTION, followed by a bracket.
typedef struct {
    bl_excerpt name;
    bl_id function;
    bl_id argument;
    bool in_integral;
} bl_call;

// The names of a model, which take the place of u, z and the parameters.
typedef struct {
    void *context;
    const char *variable;
    // Fails for a name that means nothing.
    blues_status_t (*meaning)(void *context, bl_excerpt name, bl_meaning *out);
    blues_status_t (*apply)(void *context, const bl_call *call, bl_id *out);
} bl_scope;

// Adds part of a model's text to a graph. Its numbers stay as BL_OP_NUMBER.
blues_status_t bl_parse_part(const bl_text *text, bl_excerpt part, const bl_scope *scope,
                             bl_graph *graph, bl_id *root);

#endif
