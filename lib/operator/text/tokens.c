// Cutting text into numbers, names and symbols.
#include "operator/text/numbers.h"

// Latin with its accents, Greek, Cyrillic, h-bar and the script l.
static bool is_letter(uint32_t c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
           (c >= 0xC0 && c <= 0x17F && c != BL_TIMES) || (c >= 0x391 && c <= 0x3F5) ||
           (c >= 0x400 && c <= 0x45F) || c == 0x210F || c == 0x2113;
}

static bool continues_name(uint32_t c) {
    const bool subscript_digit = c >= 0x2080 && c <= 0x2089;
    return is_letter(c) || bl_is_digit(c) || c == '_' || subscript_digit;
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
        text->is_model ? letters[0] >= 'a' && letters[0] <= 'z' : bl_is_one_of(letters[0], "zx");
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
    if (!text->is_model && bl_is_one_of(c[at], "uU") &&
        derivative_subscript(text, at + 1, &order) > 0) {
        return at + 1;
    }
    while (continues_name(c[at]) && !(text->is_model && c[at] == '_' && c[at + 1] == '{')) {
        at++;
    }
    return at;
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

static const char *remedy_for(const bl_text *text, uint32_t c) {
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
        return text->is_model
                   ? "write a domain as x in [0, 1], and a switch such as x > 1 as step(x - 1)"
                   : "write a condition such as z > 1 as step(z - 1)";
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
    } else if (c[0] == BL_MIDDLE_DOT || c[0] == BL_TIMES || bl_is_one_of(c[0], "+-*/^|()[]{},") ||
               (text->is_model && bl_is_one_of(c[0], "=;"))) {
        *out = (bl_token){BL_TOKEN_SYMBOL, {at, at + 1}, (char)(c[0] > '~' ? '*' : c[0]), 0, false};
    } else {
        char quote[BL_QUOTE_SIZE];
        return BL_SYNTAX(text, at, "'%s' (U+%04X) cannot be read here; %s",
                         bl_text_quote(text, (bl_excerpt){at, at + 1}, quote), (unsigned)c[0],
                         remedy_for(text, c[0]));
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
    if (bl_is_digit(c[at]) || (c[at] == '.' && bl_is_digit(c[at + 1]))) {
        return bl_number_token(text, at, out);
    }
    if (c[at] >= BL_SUPERSCRIPT_ZERO && c[at] <= BL_SUPERSCRIPT_MINUS) {
        return bl_superscript_token(text, at, out);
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
