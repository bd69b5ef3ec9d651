// Cutting text into numbers, names and symbols.
#include "operator/text/text.h"

#include "core/locale.h"

#include <string.h>

static bool is_digit(uint32_t c) {
    return c >= '0' && c <= '9';
}

static bool is_superscript_digit(uint32_t c) {
    return c >= BL_SUPERSCRIPT_ZERO && c <= BL_SUPERSCRIPT_ZERO + 9;
}

static bool is_one_of(uint32_t c, const char *set) {
    return c > 0 && c < 0x80 && strchr(set, (int)c) != NULL;
}

// Latin with its accents, Greek, Cyrillic, h-bar and the script l.
static bool is_letter(uint32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           (c >= 0xC0 && c <= 0x17F && c != BL_TIMES) || (c >= 0x391 && c <= 0x3F5) ||
           (c >= 0x400 && c <= 0x45F) || c == 0x210F || c == 0x2113;
}

static bool continues_name(uint32_t c) {
    const bool subscript_digit = c >= 0x2080 && c <= 0x2089;
    return is_letter(c) || is_digit(c) || c == '_' || subscript_digit;
}

// The length of a subscript such as _zz or _{xx} at `c`, or 0. Sets `*order` to its letters.
static size_t derivative_subscript(const bl_text *text, size_t at, size_t *order) {
    const uint32_t *c = text->characters + at;
    if (c[0] != '_') {
        return 0;
    }
    const bool braced = c[1] == '{';
    const uint32_t *letters = c + 1 + braced;
    *order = 0;
    const bool is_variable =
        text->is_model ? letters[0] >= 'a' && letters[0] <= 'z' : is_one_of(letters[0], "zx");
    while (is_variable && letters[*order] == letters[0]) {
        ++*order;
    }
    if (*order == 0 || (braced ? letters[*order] != '}' : continues_name(letters[*order]))) {
        return 0;
    }
    return 1 + *order + (braced ? 2 : 0);
}

size_t bl_name_end(const bl_text *text, size_t at) {
    const uint32_t *c = text->characters;
    size_t order = 0;
    if (!is_letter(c[at])) {
        return at;
    }
    // In a model, only the declarations can tell whether v_x is a name or a derivative.
    if (!text->is_model && is_one_of(c[at], "uU") &&
        derivative_subscript(text, at + 1, &order) > 0) {
        return at + 1;
    }
    while (continues_name(c[at]) && !(text->is_model && c[at] == '_' && c[at + 1] == '{')) {
        at++;
    }
    return at;
}

static size_t skip_digits(const uint32_t *c, size_t at) {
    while (is_digit(c[at])) {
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
           (c[2] == '^' || (c[2] == '*' && c[3] == '*') || is_superscript_digit(c[2]) ||
            c[2] == BL_SUPERSCRIPT_MINUS);
}

// A raised dot between digits is a decimal point in older British print, except in 2·10^3.
static bool may_be_decimal_point(const uint32_t *c) {
    return c[0] == BL_MIDDLE_DOT && is_digit(c[1]) && !starts_power_of_ten(c + 1);
}

// The fix if `c` carries on a number in the way of print or of another language, or else NULL.
static const char *remedy_for_number(const uint32_t *c) {
    if (c[0] == '.') {
        return "this number cannot have a point here; remove it";
    }
    if (c[0] == '_' || (c[0] == '\'' && is_digit(c[1]))) {
        return "a number takes no kind suffix or separator; write 1.0 for 1.0_dp, and 1000 for "
               "1_000";
    }
    const uint32_t *next = skip_spaces(c);
    if ((is_one_of(next[0], "xX") && starts_power_of_ten(skip_spaces(next + 1))) ||
        (c[0] == '*' && c[1] == '^')) {
        return "this is not how a power of ten is written; write 2e3, or 2*10^3";
    }
    return NULL;
}

static blues_status_t read_number(const bl_text *text, size_t start, bl_token *out) {
    const uint32_t *c = text->characters;
    size_t end = skip_digits(c, start);
    if (may_be_decimal_point(c + end)) {
        return BL_SYNTAX(text, end,
                         "a dot between digits is ambiguous; write '.' for a decimal "
                         "point, or '*' for a product");
    }
    end = c[end] == '.' ? skip_digits(c, end + 1) : end;
    const size_t mantissa_end = end;
    if (is_one_of(c[end], "eEdD")) {
        const size_t digits = end + 1 + is_one_of(c[end + 1], "+-");
        end = is_digit(c[digits]) ? skip_digits(c, digits) : end;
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
        nonzero |= i < mantissa_end && is_one_of(c[i], "123456789");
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

static blues_status_t read_superscript(const bl_text *text, size_t start, bl_token *out) {
    const uint32_t *c = text->characters;
    size_t end = start + !is_superscript_digit(c[start]);
    if (!is_superscript_digit(c[end])) {
        return BL_SYNTAX(text, start, "only whole numbers can be superscripts; write ^(...)");
    }
    double value = 0;
    for (; is_superscript_digit(c[end]); end++) {
        value = 10 * value + (c[end] - BL_SUPERSCRIPT_ZERO);
    }
    *out = (bl_token){BL_TOKEN_SUPERSCRIPT,
                      {start, end},
                      0,
                      c[start] == BL_SUPERSCRIPT_MINUS ? -value : value,
                      false};
    return BLUES_OK;
}

static int prime_count(uint32_t c) {
    switch (c) {
    case '\'':
        return 1;
    case '"':
        return 2;
    case BL_TRIPLE_PRIME:
        return 3;
    case BL_QUADRUPLE_PRIME:
        return 4;
    default:
        return 0;
    }
}

static const char *remedy_for(uint32_t c) {
    switch (c) {
    case '=':
        return "give only the left side, with every term in u moved there, and pass the right "
               "side as the source";
    case '\\':
        return "write plain text such as exp(-z)/2 in place of LaTeX";
    case '_':
    case 0x2202: // partial
    case 0x2207: // nabla
    case 0x207D: // superscript bracket
        return "write derivatives as u'' or u_zz";
    case '<':
    case '>':
        return "write a condition such as z > 1 as step(z - 1)";
    case 0xBC: // vulgar fractions
    case 0xBD:
    case 0xBE:
        return "write a fraction as (1/2)";
    case '.':
        return "write a product with '*', and remove a full stop";
    default:
        return "remove it, or retype it in ASCII";
    }
}

static blues_status_t read_symbol(const bl_text *text, size_t at, bl_token *out) {
    const uint32_t *c = text->characters + at;
    size_t order = 0;
    const size_t subscript = derivative_subscript(text, at, &order);
    if (subscript > 0) {
        const char letter = (char)c[c[1] == '{' ? 2 : 1];
        *out = (bl_token){BL_TOKEN_DERIVATIVE, {at, at + subscript}, letter, (double)order, false};
    } else if (prime_count(c[0]) > 0) {
        *out = (bl_token){BL_TOKEN_DERIVATIVE, {at, at + 1}, '\'', prime_count(c[0]), false};
    } else if (c[0] == '*' && c[1] == '*') {
        *out = (bl_token){BL_TOKEN_SYMBOL, {at, at + 2}, '^', 0, false};
    } else if (c[0] == BL_MIDDLE_DOT || c[0] == BL_TIMES || is_one_of(c[0], "+-*/^|()[]{},") ||
               (text->is_model && is_one_of(c[0], "=;"))) {
        *out = (bl_token){BL_TOKEN_SYMBOL, {at, at + 1}, (char)(c[0] > '~' ? '*' : c[0]), 0, false};
    } else {
        char quote[BL_QUOTE_SIZE];
        return BL_SYNTAX(text, at, "'%s' (U+%04X) cannot be read here; %s",
                         bl_text_quote(text, (bl_excerpt){at, at + 1}, quote), (unsigned)c[0],
                         remedy_for(c[0]));
    }
    return BLUES_OK;
}

bool bl_token_is_symbol(const bl_token *token, const char *set) {
    return token->kind == BL_TOKEN_SYMBOL && strchr(set, token->symbol) != NULL;
}

static blues_status_t read_token(const bl_text *text, size_t at, bl_token *out) {
    const uint32_t *c = text->characters;
    const bool is_sign =
        c[at] == BL_ROOT_SIGN ||
        (text->is_model && (c[at] == BL_INFINITY_SIGN || c[at] == BL_ELEMENT_SIGN));
    const size_t name_end = is_sign ? at + 1 : bl_name_end(text, at);
    if (c[at] == 0 || name_end > at) {
        *out =
            (bl_token){.kind = c[at] == 0 ? BL_TOKEN_END : BL_TOKEN_NAME, .span = {at, name_end}};
        return BLUES_OK;
    }
    if (is_digit(c[at]) || (c[at] == '.' && is_digit(c[at + 1]))) {
        return read_number(text, at, out);
    }
    if (c[at] >= BL_SUPERSCRIPT_ZERO && c[at] <= BL_SUPERSCRIPT_MINUS) {
        return read_superscript(text, at, out);
    }
    return read_symbol(text, at, out);
}

blues_status_t bl_next_token(const bl_text *text, size_t at, bl_token *out) {
    const uint32_t *c = text->characters;
    bool starts_line = false;
    for (bool in_comment = false; c[at] != 0; at++) {
        starts_line |= c[at] == '\n';
        in_comment = c[at] != '\n' && (in_comment || (text->is_model && c[at] == '#'));
        if (!in_comment && c[at] != ' ' && c[at] != '\n') {
            break;
        }
    }
    BL_TRY(read_token(text, at, out));
    out->starts_line = starts_line;
    return BLUES_OK;
}

void bl_text_decimal(const bl_text *text, bl_excerpt number, bl_decimal *out) {
    const uint32_t *c = text->characters;
    const long beyond_doubles = 100000;
    size_t length = 0;
    size_t at = number.start;
    out->exponent = 0;
    for (bool is_fraction = false; at < number.end && (is_digit(c[at]) || c[at] == '.'); at++) {
        out->exponent -= is_fraction;
        is_fraction |= c[at] == '.';
        out->digits[length] = (char)c[at];
        length += c[at] != '.';
    }
    out->digits[length] = '\0';
    const long sign = at < number.end && c[at + 1] == '-' ? -1 : 1;
    long power = 0;
    for (; at < number.end && power < beyond_doubles; at++) {
        power = is_digit(c[at]) ? 10 * power + (long)(c[at] - '0') : power;
    }
    // Only 0 can have so large an exponent.
    out->exponent = power < beyond_doubles ? out->exponent + sign * power : 0;
}
