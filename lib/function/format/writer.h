// Writing text into a buffer that may be too small, in the notation of one language.
#ifndef BL_FUNCTION_FORMAT_WRITER_H
#define BL_FUNCTION_FORMAT_WRITER_H

#include "core/error.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *open;
    const char *close;
} bl_brackets;

typedef struct {
    // A number is its digits, then `whole` if it has no fraction, then either its power of ten in
    // `exponent` or `no_exponent`.
    const char *whole;
    bl_brackets exponent;
    const char *no_exponent;
    // Between factors, and between a rate and its variable.
    const char *times;
    const char *rate_times;
    bl_brackets group, exp, cos, sin, delta;
    // Without this, polynomials are nested by Horner's rule.
    bl_brackets power;
    // A line is broken at the first sum past `sum_width` or product past `product_width`.
    size_t sum_width;
    size_t product_width;
    // Widths count what is typeset rather than what is written.
    bool typeset;
} bl_notation;

typedef struct {
    char *buffer;
    size_t size;
    // Of the whole text, whether or not it fits.
    size_t length;
    size_t column;
    bool failed;
    const bl_notation *notation;
    const char *variable;
    // Significant digits of coefficients and rates, and of edges and anchors.
    int digits;
    int place_digits;
    // What breaks a line inside an expression; NULL keeps it on one line.
    const char *line_break;
} bl_writer;

// The buffer works as in blues_function_format. Closing ends the text, and sets any `length`.
BL_SHARED blues_status_t bl_writer_open(size_t size, char *buffer, bl_writer *writer);
BL_SHARED blues_status_t bl_writer_close(const bl_writer *writer, size_t *length);

BL_SHARED void bl_put(bl_writer *writer, const char *text);

// Puts each of the strings that follow `writer`.
#define BL_PUT(writer, ...) bl_put_all(writer, (const char *const[]){__VA_ARGS__, NULL})
BL_SHARED void bl_put_all(bl_writer *writer, const char *const *texts);

// The sign of a term. The first term of a sum shows only a minus.
void bl_put_sign(bl_writer *writer, bool negative, bool first);
void bl_put_times(bl_writer *writer);

// A copy that counts and writes nothing, to measure what comes next.
BL_SHARED bl_writer bl_rehearsal(const bl_writer *writer);

#endif
