// Characters of UTF-8.
#ifndef COMMAND_READ_UTF8_H
#define COMMAND_READ_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

static inline bool utf8_continues(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

// The bytes of the character at `at`, which is before `end`; 0 if they are not UTF-8.
static inline size_t utf8_read(const char *at, const char *end, uint32_t *out) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t first = (unsigned char)*at;
    *out = first;
    if (first < 0x80) {
        return 1;
    }
    const size_t length = (size_t)2 + (first >= 0xE0) + (first >= 0xF0);
    if (first < 0xC0 || first > 0xF4 || length > (size_t)(end - at)) {
        return 0;
    }
    uint32_t code = first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!utf8_continues(at[i])) {
            return 0;
        }
        code = code << 6 | ((unsigned char)at[i] & 0x3FU);
    }
    if (code < least[length] || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        return 0;
    }
    *out = code;
    return length;
}

// Returns the end of what it wrote: at most four bytes.
static inline char *utf8_write(char *at, uint32_t code) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int rest = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *at++ = (char)(leads[rest] | code >> (6 * rest));
    while (rest-- > 0) {
        *at++ = (char)(0x80 | (code >> (6 * rest) & 0x3F));
    }
    return at;
}

#endif
