#include "read/numeral.h"

#include <stdlib.h>
#include <string.h>

// Room for the largest double, written out in full.
enum { LONGEST = 400 };

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static bool is_sign(char c) {
    return c == '+' || c == '-';
}

static bool is_mark(char c) {
    return c == '.' || c == ',';
}

static const char *after_digits(const char *at, const char *end) {
    while (at < end && is_digit(*at)) {
        at++;
    }
    return at;
}

// The digits and marks, between any sign and any exponent.
static span mantissa(span s) {
    s.start += s.start < s.end && is_sign(*s.start);
    const char *end = s.start;
    while (end < s.end && (is_digit(*end) || is_mark(*end) || *end == ' ' || *end == '\'')) {
        end++;
    }
    return (span){s.start, end};
}

// E-3, D-3, Q-3 or Mathematica's *^-3. Fortran drops the letter before three digits: 1.0-100.
static bool is_exponent(span s, bool has_fraction) {
    if (is_sign(*s.start)) {
        return has_fraction && s.end - s.start == 4 && after_digits(s.start + 1, s.end) == s.end;
    }
    if (s.end - s.start > 2 && strncmp(s.start, "*^", 2) == 0) {
        s.start++;
    } else if (strchr("eEdDqQ", *s.start) == NULL) {
        return false;
    }
    s.start++;
    s.start += s.start < s.end && is_sign(*s.start);
    return s.start < s.end && after_digits(s.start, s.end) == s.end;
}

// Whether `s` is digits in threes, as in 12 345 678; sets the mark that parts them.
static bool is_grouped(span s, char *mark) {
    const char *at = after_digits(s.start, s.end);
    if (at == s.start || at - s.start > 3 || *s.start == '0' || at == s.end) {
        return false;
    }
    *mark = *at;
    while (at < s.end && *at == *mark && after_digits(at + 1, s.end) - at == 4) {
        at += 4;
    }
    return at == s.end;
}

static bool inspect_mantissa(span m, bool has_exponent, numeral *out) {
    char mark = 0;
    if (after_digits(m.start, m.end) == m.end) {
        return m.start < m.end;
    }
    if (!has_exponent && is_grouped(m, &mark)) {
        if (is_mark(mark)) {
            *(m.end - after_digits(m.start, m.end) == 4 ? &out->doubtful : &out->grouping) = mark;
        }
        return true;
    }
    span whole = {m.start, m.end - 1};
    while (is_digit(*whole.end)) {
        whole.end--;
    }
    out->decimal = *whole.end;
    if (after_digits(whole.start, whole.end) == whole.end) {
        return is_mark(out->decimal) && m.end - m.start > 1;
    }
    if (!is_grouped(whole, &mark)) {
        return false;
    }
    if (is_mark(mark)) {
        out->grouping = mark;
    }
    return is_mark(out->decimal) && mark != out->decimal;
}

bool numeral_inspect(span s, numeral *out) {
    *out = (numeral){0};
    const span m = mantissa(s);
    return s.end - s.start <= LONGEST && inspect_mantissa(m, m.end < s.end, out) &&
           (m.end == s.end || is_exponent((span){m.end, s.end}, out->decimal != 0));
}

double numeral_value(span s, char decimal) {
    // The command stays in the C locale, which strtod follows.
    char plain[LONGEST + 2];
    char *next = plain;
    const char *exponent = mantissa(s).end;
    for (const char *at = s.start; at < s.end; at++) {
        if (at == exponent) {
            *next++ = 'e';
        }
        if (*at == decimal) {
            *next++ = '.';
        } else if (is_digit(*at) || is_sign(*at)) {
            *next++ = *at;
        }
    }
    *next = '\0';
    return strtod(plain, NULL);
}
