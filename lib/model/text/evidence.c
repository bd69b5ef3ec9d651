#include "model/text/evidence.h"

#include "model/text/scope.h"

#include <string.h>

static void note_uses(bl_inquiry *q, const bl_statement *s) {
    const bl_word *words = q->reader->words;
    for (size_t w = s->first; w < s->end; w++) {
        const bool primed = w + 1 < s->end && words[w + 1].token.kind == BL_TOKEN_DERIVATIVE;
        const bool applied = w + 1 < s->end && bl_word_is(q->reader, w + 1, "([{");
        if (words[w].symbol >= 0) {
            const bool is_guessed = s->kind == BL_STATES_GUESS && w == s->first + 1;
            const bool is_set = w == s->first && s->equals == w + 1 && s->equals < s->end;
            q->evidence[words[w].symbol] |=
                (unsigned char)((primed ? BL_SEEN_PRIMED : 0) |
                                (is_set                  ? BL_SEEN_SET
                                 : applied || is_guessed ? BL_SEEN_APPLIED
                                                         : BL_SEEN_BARE));
        }
        for (size_t inner = words[w].partner; primed && inner < w; inner++) {
            if (words[inner].symbol >= 0) {
                q->evidence[words[inner].symbol] |= BL_SEEN_IN_PRIMED_BRACKET;
            }
        }
    }
}

bool bl_may_be_variable(const bl_inquiry *q, const char *name) {
    if (bl_syntax_count(q->syntax, BL_SYMBOL_VARIABLE) > 0) {
        return strcmp(name, bl_syntax_symbol(q->syntax, BL_SYMBOL_VARIABLE, 0)->name) == 0;
    }
    return strlen(name) == 1 && strchr("xztr", name[0]) != NULL;
}

// Makes a word such as v_xx count as a derivative of v, unless it is a name in its own right.
static blues_status_t read_subscript(bl_inquiry *q, size_t w) {
    bl_word *word = &q->reader->words[w];
    const int whole = word->symbol;
    const bl_excerpt name = word->token.span;
    const size_t order = whole < 0 ? 0 : bl_subscript_order(&q->syntax->text, name);
    if (order == 0) {
        return BLUES_OK;
    }
    const char letter[] = {(char)q->syntax->text.characters[name.end - 1], '\0'};
    const bl_symbol *symbol = &q->syntax->symbols[whole];
    if (!bl_may_be_variable(q, letter) || symbol->kind != BL_SYMBOL_UNDECLARED ||
        (q->evidence[whole] & (BL_SEEN_PRIMED | BL_SEEN_LISTED))) {
        return BLUES_OK;
    }
    int base = 0;
    BL_TRY(bl_reader_intern(q->reader, &q->syntax->text,
                            (bl_excerpt){name.start, name.end - order - 1}, &base));
    const bool is_function = (q->evidence[base] & (BL_SEEN_APPLIED | BL_SEEN_PRIMED)) != 0 ||
                             q->syntax->symbols[base].kind == BL_SYMBOL_GIVEN;
    // Beside T' and a use of T_r, the statement T_r = 300 sets a parameter.
    const bool is_defined =
        (q->evidence[whole] & (BL_SEEN_SET | BL_SEEN_BARE)) == (BL_SEEN_SET | BL_SEEN_BARE);
    if (is_function && !(is_defined && (q->evidence[base] & BL_SEEN_PRIMED))) {
        q->evidence[base] |= BL_SEEN_SUBSCRIPTED;
        word->symbol = base;
        word->token.symbol = letter[0];
    }
    return BLUES_OK;
}

blues_status_t bl_gather_evidence(bl_inquiry *q, const bl_parameters *added) {
    bl_reader *r = q->reader;
    for (size_t i = 0; i < added->count; i++) {
        int symbol = 0;
        BL_TRY(bl_reader_intern(r, &added->text, added->names[i], &symbol));
        q->evidence[symbol] |= BL_SEEN_LISTED;
    }
    for (size_t i = 0; i < r->statement_count; i++) {
        note_uses(q, &r->statements[i]);
    }
    for (size_t w = 0; w < r->word_count; w++) {
        BL_TRY(read_subscript(q, w));
    }
    return BLUES_OK;
}
