// Reading the numbers in a text, and the classes of character that this takes.
#ifndef BL_OPERATOR_TEXT_NUMBERS_H
#define BL_OPERATOR_TEXT_NUMBERS_H

#include "operator/text/text.h"

#include <string.h>

static inline bool bl_is_digit(uint32_t c) {
    return c >= '0' && c <= '9';
}

static inline bool bl_is_superscript_digit(uint32_t c) {
    return c >= BL_SUPERSCRIPT_ZERO && c <= BL_SUPERSCRIPT_ZERO + 9;
}

static inline bool bl_is_one_of(uint32_t c, const char *set) {
    return c > 0 && c < 0x80 && strchr(set, (int)c) != NULL;
}

blues_status_t bl_number_token(const bl_text *text, size_t start, bl_token *out);
blues_status_t bl_superscript_token(const bl_text *text, size_t start, bl_token *out);

#endif
