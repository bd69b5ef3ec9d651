#include "operator/text/numbers.h"

#include "core/locale.h"

static size_t skip_digits(const uint32_t *c, size_t at) {
    while (bl_is_digit(c[at])) {
        at++;
    }
    return at;
}

static const uint32_t *skip_spaces(const uint32_t *c) {
    while (*c == ' ') {
        c++;
    }
    return c;
}

static bool starts_power_of_ten(const uint32_t *c) {
    return c[0] == '1' && c[1] == '0' &&
           (c[2] == '^' || (c[2] == '*' && c[3] == '*') || bl_is_superscript_digit(c[2]) ||
            c[2] == BL_SUPERSCRIPT_MINUS);
}

// A raised dot between digits is a decimal point in older British print, except in 2·10^3.
static bool may_be_decimal_point(const uint32_t *c) {
    return c[0] == BL_MIDDLE_DOT && bl_is_digit(c[1]) && !starts_power_of_ten(c + 1);
}

// The fix if `c` carries on a number in the way of print or of another language, or else NULL.
static const char *remedy_for_number(const uint32_t *c) {
    if (c[0] == '.') {
        return "this number cannot have a point here; remove it";
    }
    if (c[0] == '_' || (c[0] == '\'' && bl_is_digit(c[1]))) {
        return "a number takes no kind suffix or separator; write 1.0 for 1.0_dp, and 1000 for "
               "1_000";
    }
    const uint32_t *next = skip_spaces(c);
    if ((bl_is_one_of(next[0], "xX") && starts_power_of_ten(skip_spaces(next + 1))) ||
        (c[0] == '*' && c[1] == '^')) {
        return "this is not how a power of ten is written; write 2e3, or 2*10^3";
    }
    return NULL;
}

blues_status_t bl_number_token(const bl_text *text, size_t start, bl_token *out) {
    const uint32_t *c = text->characters;
    size_t end = skip_digits(c, start);
    if (may_be_decimal_point(c + end)) {
        return BL_SYNTAX(text, end,
                         "a dot between digits is ambiguous; write '.' for a decimal "
                         "point, or '*' for a product");
    }
    end = c[end] == '.' ? skip_digits(c, end + 1) : end;
    const size_t mantissa_end = end;
    if (bl_is_one_of(c[end], "eEdD")) {
        const size_t digits = end + 1 + bl_is_one_of(c[end + 1], "+-");
        end = bl_is_digit(c[digits]) ? skip_digits(c, digits) : end;
    }
    const char *remedy = remedy_for_number(c + end);
    if (remedy != NULL) {
        return BL_SYNTAX(text, end, "%s", remedy);
    }
    if (end - start > BL_MAX_NUMBER_LENGTH) {
        return BL_FAIL_AT(BLUES_ERROR_LIMIT, text, start,
                          "this number is longer than the limit of %d characters; round it",
                          BL_MAX_NUMBER_LENGTH);
    }
    char digits[BL_MAX_NUMBER_LENGTH + 1];
    bool nonzero = false;
    for (size_t i = start; i < end; i++) {
        digits[i - start] = (char)(i == mantissa_end ? 'e' : c[i]);
        nonzero |= i < mantissa_end && bl_is_one_of(c[i], "123456789");
    }
    digits[end - start] = '\0';
    *out = (bl_token){.kind = BL_TOKEN_NUMBER, .span = {start, end}};
    BL_TRY(bl_read_number(digits, NULL, &out->value));
    if (!isfinite(out->value) || (nonzero && out->value == 0)) {
        return BL_FAIL_AT(BLUES_ERROR_NOT_FINITE, text, start,
                          "%.40s is outside the range of doubles; rescale the equation", digits);
    }
    return BLUES_OK;
}

blues_status_t bl_superscript_token(const bl_text *text, size_t start, bl_token *out) {
    const uint32_t *c = text->characters;
    size_t end = start + !bl_is_superscript_digit(c[start]);
    if (!bl_is_superscript_digit(c[end])) {
        return BL_SYNTAX(text, start, "only whole numbers can be superscripts; write ^(...)");
    }
    double value = 0;
    for (; bl_is_superscript_digit(c[end]); end++) {
        value = 10 * value + (c[end] - BL_SUPERSCRIPT_ZERO);
    }
    *out = (bl_token){BL_TOKEN_SUPERSCRIPT,
                      {start, end},
                      0,
                      c[start] == BL_SUPERSCRIPT_MINUS ? -value : value,
                      false};
    return BLUES_OK;
}

void bl_text_decimal(const bl_text *text, bl_excerpt number, bl_decimal *out) {
    const uint32_t *c = text->characters;
    const long beyond_doubles = 100000;
    size_t length = 0;
    size_t at = number.start;
    out->exponent = 0;
    for (bool is_fraction = false; at < number.end && (bl_is_digit(c[at]) || c[at] == '.'); at++) {
        out->exponent -= is_fraction;
        is_fraction |= c[at] == '.';
        out->digits[length] = (char)c[at];
        length += c[at] != '.';
    }
    out->digits[length] = '\0';
    const long sign = at < number.end && c[at + 1] == '-' ? -1 : 1;
    long power = 0;
    for (; at < number.end && power < beyond_doubles; at++) {
        power = bl_is_digit(c[at]) ? 10 * power + (long)(c[at] - '0') : power;
    }
    // Only 0 can have so large an exponent.
    out->exponent = power < beyond_doubles ? out->exponent + sign * power : 0;
}
