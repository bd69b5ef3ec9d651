// Working out what the writer of a refused text meant, so that the fix offered is the right one.
#include "operator/text/advice.h"

#include <string.h>

// The most characters of a factor that a message repeats; so many always fit a quote.
enum { LONGEST_FACTOR = BL_QUOTE_SIZE / 4 - 1 };

// The text is refused already, so whatever cannot be read merely ends it.
static bl_token token_after(const bl_text *text, size_t at) {
    bl_token token;
    if (bl_next_token(text, at, &token) != BLUES_OK) {
        token = (bl_token){.kind = BL_TOKEN_END, .span = {at, at}};
    }
    return token;
}

// The operand in hand, with its sign and whatever it is the exponent of.
static bl_excerpt factor_before(const bl_parser *p) {
    size_t i = p->count;
    while (i > 0 && (p->stack[i - 1].symbol == '^' || p->stack[i - 1].symbol == BL_NEGATE)) {
        i--;
    }
    const bl_token first = token_after(&p->text, i > 0 ? p->stack[i - 1].at + 1 : p->part.start);
    return (bl_excerpt){first.span.start, p->previous.span.end};
}

// What starts at the token in hand, with its brackets, primes and powers.
static bl_excerpt factor_after(const bl_parser *p) {
    bl_token last = p->token;
    int depth = bl_token_is_symbol(&last, "([{");
    for (;;) {
        const bl_token next = token_after(&p->text, last.span.end);
        const bool parts =
            bl_token_is_symbol(&next, "+-*/)]}|,") && !bl_token_is_symbol(&last, "^");
        if (next.span.start >= p->part.end || next.kind == BL_TOKEN_END || (depth == 0 && parts)) {
            return (bl_excerpt){p->token.span.start, last.span.end};
        }
        depth += bl_token_is_symbol(&next, "([{") - bl_token_is_symbol(&next, ")]}");
        last = next;
    }
}

static blues_status_t refuse_product(const bl_parser *p) {
    const size_t at = p->token.span.start;
    const char *divisor = bl_parser_top(p) == '/' ? ", with brackets round a whole divisor" : "";
    const bl_excerpt left = factor_before(p);
    const bl_excerpt right = factor_after(p);
    if (left.end - left.start > LONGEST_FACTOR || right.end - right.start > LONGEST_FACTOR) {
        return BL_SYNTAX(&p->text, at, "an operator is missing; put '*' here for a product%s",
                         divisor);
    }
    char before[BL_QUOTE_SIZE];
    char after[BL_QUOTE_SIZE];
    return BL_SYNTAX(&p->text, at, "an operator is missing; write %s*%s for a product%s",
                     bl_text_quote(&p->text, left, before), bl_text_quote(&p->text, right, after),
                     divisor);
}

blues_status_t bl_refuse_juxtaposition(const bl_parser *p) {
    const size_t at = p->token.span.start;
    if (p->ending == BL_ENDS_UNKNOWN && bl_token_is_symbol(&p->token, "([")) {
        return BL_SYNTAX(&p->text, at,
                         "u takes no argument; write u for u(z), or put '*' before the bracket");
    }
    if (p->previous.kind != BL_TOKEN_NUMBER) {
        return refuse_product(p);
    }
    if (p->token.kind == BL_TOKEN_NUMBER) {
        return BL_SYNTAX(&p->text, at,
                         "an operator is missing; write a number without spaces, or put '*' "
                         "between two");
    }
    if (p->scope == NULL && p->token.kind == BL_TOKEN_NAME && at == p->previous.span.end &&
        bl_name_meaning(&p->parameters, &p->text, p->token.span).kind == BL_NAME_UNKNOWN) {
        char quote[BL_QUOTE_SIZE];
        return BL_SYNTAX(&p->text, at,
                         "'%s' is neither part of the number nor a known name; write a number as "
                         "1.5 or 1.5e-3, with no suffix, or put '*' before a parameter and list it "
                         "in `names`",
                         bl_text_quote(&p->text, p->token.span, quote));
    }
    return refuse_product(p);
}

// Whether the name has a prime or a subscript such as _zz anywhere in the text.
static bool is_differentiated(const bl_text *text, bl_excerpt name) {
    const uint32_t *c = text->characters;
    const size_t length = name.end - name.start;
    for (bl_token token = token_after(text, 0); token.kind != BL_TOKEN_END;
         token = token_after(text, token.span.end)) {
        const size_t start = token.span.start;
        if (token.span.end - start >= length &&
            memcmp(c + start, c + name.start, length * sizeof *c) == 0 &&
            token_after(text, start + length).kind == BL_TOKEN_DERIVATIVE) {
            return true;
        }
    }
    return false;
}

blues_status_t bl_check_misnamed_unknown(const bl_parser *p, bl_excerpt name) {
    // To the tokens, the subscript of phi_zz is part of the name.
    for (size_t at = name.start + 1; at < name.end; at++) {
        if (p->text.characters[at] == '_' &&
            token_after(&p->text, at).kind == BL_TOKEN_DERIVATIVE) {
            name.end = at;
        }
    }
    if (!p->has_u || p->u_letter != '\0' || !is_differentiated(&p->text, name)) {
        return BLUES_OK;
    }
    char quote[BL_QUOTE_SIZE];
    bl_text_quote(&p->text, name, quote);
    return BL_SYNTAX(&p->text, name.start,
                     "'%s' has a derivative, but the unknown is always called u; write u for %s "
                     "throughout",
                     quote, quote);
}
