// UTF-8, the characters that typesetting puts in place of ASCII, and messages that quote them.
#include "operator/text/text.h"

#include "core/locale.h"

#include <stdarg.h>
#include <string.h>

enum { CONTEXT_BEFORE = 10, CONTEXT_AFTER = 10 };

// first..last become `to`, or if `in_step` a run that starts at `to`.
static const struct {
    uint32_t first;
    uint32_t last;
    uint32_t to;
    bool in_step;
} FOLDS[] = {
    // Spaces, and the byte-order mark.
    {'\t', '\r', ' ', false},
    {0xA0, 0xA0, ' ', false},
    {0x2000, 0x200F, ' ', false},
    {0x2028, 0x202F, ' ', false},
    {0x205F, 0x2061, ' ', false},
    {0x3000, 0x3000, ' ', false},
    {0xFEFF, 0xFEFF, ' ', false},
    // Hyphens, dashes and minus signs.
    {0x2010, 0x2015, '-', false},
    {0x2D7, 0x2D7, '-', false},
    {0x2212, 0x2212, '-', false},
    {0xFE63, 0xFE63, '-', false},
    // Primes, accents and quotes.
    {0xB4, 0xB4, '\'', false},
    {0x2B9, 0x2B9, '\'', false},
    {0x2BC, 0x2BC, '\'', false},
    {0x2018, 0x2019, '\'', false},
    {0x2032, 0x2032, '\'', false},
    {0x2BA, 0x2BA, '"', false},
    {0x201C, 0x201D, '"', false},
    {0x2033, 0x2033, '"', false},
    // Times, divide, circumflex and bar.
    {0x2062, 0x2062, BL_TIMES, false},
    {0x2715, 0x2715, BL_TIMES, false},
    {0x2A2F, 0x2A2F, BL_TIMES, false},
    {0x2217, 0x2217, '*', false},
    {0x2022, 0x2022, BL_MIDDLE_DOT, false},
    {0x2219, 0x2219, BL_MIDDLE_DOT, false},
    {0x22C5, 0x22C5, BL_MIDDLE_DOT, false},
    {0xF7, 0xF7, '/', false},
    {0x2044, 0x2044, '/', false},
    {0x2215, 0x2215, '/', false},
    {0x2C6, 0x2C6, '^', false},
    {0x2223, 0x2223, '|', false},
    // The superscripts 1, 2 and 3 stand apart from the other digits.
    {0xB9, 0xB9, BL_SUPERSCRIPT_ZERO + 1, false},
    {0xB2, 0xB3, BL_SUPERSCRIPT_ZERO + 2, true},
    // Not digits, though they lie among them.
    {0x2071, 0x2073, 0xFFFD, false},
    // The micro sign, full-width forms and mathematical italics.
    {0xB5, 0xB5, 0x3BC, false},
    {0xFF01, 0xFF5E, '!', true},
    {0x210E, 0x210E, 'h', false},
    {0x1D434, 0x1D44D, 'A', true},
    {0x1D44E, 0x1D467, 'a', true},
    {0x1D6E2, 0x1D6F2, 0x391, true},
    {0x1D6F4, 0x1D6FA, 0x3A3, true},
    {0x1D6FC, 0x1D714, 0x3B1, true},
    // The italic partial sign, and the variants of epsilon, theta, phi and rho that TeX sets.
    {0x1D715, 0x1D715, 0x2202, false},
    {0x1D716, 0x1D716, 0x3F5, false},
    {0x1D717, 0x1D717, 0x3D1, false},
    {0x1D719, 0x1D719, 0x3D5, false},
    {0x1D71A, 0x1D71A, 0x3F1, false},
    // The increment and ohm signs, which PDF files hold for Delta and Omega.
    {0x2206, 0x2206, 0x394, false},
    {0x2126, 0x2126, 0x3A9, false},
};

static uint32_t fold(uint32_t c) {
    for (size_t i = 0; (c < ' ' || c > '~') && i < sizeof FOLDS / sizeof *FOLDS; i++) {
        if (c >= FOLDS[i].first && c <= FOLDS[i].last) {
            return FOLDS[i].to + (FOLDS[i].in_step ? c - FOLDS[i].first : 0);
        }
    }
    return c;
}

// The number of bytes read, or 0 if they are not UTF-8.
static size_t decode(const unsigned char *bytes, uint32_t *out) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    *out = bytes[0];
    if (bytes[0] < 0x80) {
        return 1;
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
        return 0;
    }
    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    *out &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        *out = *out << 6 | (bytes[i] & 0x3FU);
    }
    const bool surrogate = *out >= 0xD800 && *out <= 0xDFFF;
    return *out < smallest[length] || *out > 0x10FFFF || surrogate ? 0 : length;
}

static bool ends_line(uint32_t c) {
    return c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029;
}

bl_position bl_text_position(const bl_text *text, size_t at) {
    bl_position position = {1, 1};
    for (size_t i = 0; i < at; i++) {
        position.line += text->characters[i] == '\n';
        position.column = text->characters[i] == '\n' ? 1 : position.column + 1;
    }
    return position;
}

static const char *write_position(const bl_text *text, size_t at, char buffer[BL_QUOTE_SIZE]) {
    const bl_position position = bl_text_position(text, at);
    if (text->is_model) {
        bl_format(buffer, BL_QUOTE_SIZE, "line %zu, column %zu", position.line, position.column);
    } else {
        bl_format(buffer, BL_QUOTE_SIZE, "column %zu", position.column);
    }
    return buffer;
}

static blues_status_t decode_text(const char *bytes, const char *subject, bl_text *out) {
    const size_t size = strnlen(bytes, BL_MAX_TEXT_BYTES + 1);
    if (size > BL_MAX_TEXT_BYTES) {
        return BL_FAIL(BLUES_ERROR_LIMIT,
                       "%s is longer than the limit of %d bytes; shorten it, or use a vtable",
                       subject, BL_MAX_TEXT_BYTES);
    }
    out->characters = bl_allocate(size + 1, sizeof *out->characters);
    if (out->characters == NULL) {
        return bl_out_of_memory();
    }
    const unsigned char *next = (const unsigned char *)bytes;
    while (*next != 0) {
        uint32_t c = 0;
        const size_t length = decode(next, &c);
        if (length == 0) {
            char position[BL_QUOTE_SIZE];
            return BL_FAIL(BLUES_ERROR_SYNTAX,
                           "%s: byte 0x%02X of %s is not valid UTF-8; save it as UTF-8, or "
                           "retype it in ASCII",
                           write_position(out, out->length, position), *next, subject);
        }
        // An editor shows no column for a byte-order mark, and one line end for CR LF.
        const bool is_unseen =
            c == 0xFEFF ? out->length == 0 : out->is_model && c == '\r' && next[1] == '\n';
        if (!is_unseen) {
            out->characters[out->length++] = out->is_model && ends_line(c) ? '\n' : fold(c);
        }
        next += length;
    }
    out->characters[out->length] = 0;
    return BLUES_OK;
}

blues_status_t bl_text_decode(const char *bytes, const char *subject, bl_text *out) {
    *out = (bl_text){0};
    return decode_text(bytes, subject, out);
}

blues_status_t bl_text_decode_lines(const char *bytes, const char *subject, bl_text *out) {
    *out = (bl_text){.is_model = true};
    return decode_text(bytes, subject, out);
}

static size_t encode(uint32_t c, char *out) {
    c = c == '\n' ? ' ' : c;
    if (c > BL_SUPERSCRIPT_ZERO && c <= BL_SUPERSCRIPT_ZERO + 3) {
        c = c == BL_SUPERSCRIPT_ZERO + 1 ? 0xB9 : c - BL_SUPERSCRIPT_ZERO + 0xB0;
    }
    if (c < 0xA0) {
        out[0] = (char)(c < ' ' || c > '~' ? '?' : c);
        return 1;
    }
    const size_t length = 2U + (c >= 0x800) + (c >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, c >>= 6) {
        out[i] = (char)(0x80 | (c & 0x3F));
    }
    out[0] = (char)((0xF00U >> length | c) & 0xFF);
    return length;
}

const char *bl_text_quote(const bl_text *text, bl_excerpt span, char buffer[BL_QUOTE_SIZE]) {
    const size_t longest_character = 4;
    size_t size = 0;
    for (size_t i = span.start; i < span.end && size + longest_character < BL_QUOTE_SIZE; i++) {
        size += encode(text->characters[i], buffer + size);
    }
    buffer[size] = '\0';
    return buffer;
}

void bl_text_complain(const bl_text *text, size_t at, const char *format, ...) {
    char complaint[BL_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    bl_vformat(complaint, sizeof complaint, format, arguments);
    va_end(arguments);
    const uint32_t *c = text->characters;
    bl_excerpt around = {at, at};
    while (around.start > 0 && c[around.start - 1] != '\n' && at - around.start < CONTEXT_BEFORE) {
        around.start--;
    }
    while (c[around.end] != 0 && c[around.end] != '\n' && around.end - at < CONTEXT_AFTER) {
        around.end++;
    }
    char position[BL_QUOTE_SIZE];
    char quote[BL_QUOTE_SIZE];
    bl_set_message("%s: %s (in \"%s%s%s\")", write_position(text, at, position), complaint,
                   around.start > 0 && c[around.start - 1] != '\n' ? "..." : "",
                   bl_text_quote(text, around, quote),
                   c[around.end] != 0 && c[around.end] != '\n' ? "..." : "");
}
