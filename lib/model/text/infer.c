// Telling what a name is from how the model uses it.
#include "model/text/reader.h"

#include "model/text/scope.h"

#include <string.h>

// The evidence about a name, as bits.
enum {
    PRIMED = 1,
    // As the u of u_xx.
    SUBSCRIPTED = 2,
    IN_PRIMED_BRACKET = 4,
    // Followed by a bracket, or guessed.
    APPLIED = 8,
    BARE = 16,
    // Alone on the left of '='.
    SET = 32,
    // Among the caller's parameters.
    LISTED = 64,
    DIFFERENTIATED = PRIMED | SUBSCRIPTED
};

typedef struct {
    bl_reader *reader;
    bl_syntax *syntax;
    unsigned char evidence[BL_MAX_NAMES];
} inquiry;

static void gather_evidence(inquiry *q, const bl_statement *s) {
    const bl_word *words = q->reader->words;
    for (size_t w = s->first; w < s->end; w++) {
        const bool primed = w + 1 < s->end && words[w + 1].token.kind == BL_TOKEN_DERIVATIVE;
        const bool applied = w + 1 < s->end && bl_word_is(q->reader, w + 1, "([{");
        if (words[w].symbol >= 0) {
            const bool is_guessed = s->kind == BL_STATES_GUESS && w == s->first + 1;
            const bool is_set = w == s->first && s->equals == w + 1 && s->equals < s->end;
            q->evidence[words[w].symbol] |=
                (unsigned char)((primed ? PRIMED : 0) | (is_set                  ? SET
                                                         : applied || is_guessed ? APPLIED
                                                                                 : BARE));
        }
        for (size_t inner = words[w].partner; primed && inner < w; inner++) {
            if (words[inner].symbol >= 0) {
                q->evidence[words[inner].symbol] |= IN_PRIMED_BRACKET;
            }
        }
    }
}

static bool may_be_variable(const inquiry *q, const char *name) {
    if (bl_syntax_count(q->syntax, BL_SYMBOL_VARIABLE) > 0) {
        return strcmp(name, bl_syntax_symbol(q->syntax, BL_SYMBOL_VARIABLE, 0)->name) == 0;
    }
    return strlen(name) == 1 && strchr("xztr", name[0]) != NULL;
}

// Makes a word such as v_xx count as a derivative of v, unless it is a name in its own right.
static blues_status_t read_subscript(inquiry *q, size_t w) {
    bl_word *word = &q->reader->words[w];
    const int whole = word->symbol;
    const bl_excerpt name = word->token.span;
    const size_t order = whole < 0 ? 0 : bl_subscript_order(&q->syntax->text, name);
    if (order == 0) {
        return BLUES_OK;
    }
    const char letter[] = {(char)q->syntax->text.characters[name.end - 1], '\0'};
    const bl_symbol *symbol = &q->syntax->symbols[whole];
    if (!may_be_variable(q, letter) || symbol->kind != BL_SYMBOL_UNDECLARED ||
        (q->evidence[whole] & (PRIMED | LISTED))) {
        return BLUES_OK;
    }
    int base = 0;
    BL_TRY(bl_reader_intern(q->reader, &q->syntax->text,
                            (bl_excerpt){name.start, name.end - order - 1}, &base));
    const bool is_function = (q->evidence[base] & (APPLIED | PRIMED)) != 0 ||
                             q->syntax->symbols[base].kind == BL_SYMBOL_GIVEN;
    // Beside T' and a use of T_r, the statement T_r = 300 sets a parameter.
    const bool is_defined = (q->evidence[whole] & (SET | BARE)) == (SET | BARE);
    if (is_function && !(is_defined && (q->evidence[base] & PRIMED))) {
        q->evidence[base] |= SUBSCRIPTED;
        word->symbol = base;
        word->token.symbol = letter[0];
    }
    return BLUES_OK;
}

// The letter of a subscript, ' for primes, or 0 if the word shows no derivative.
static char derivative_mark(const bl_word *word) {
    return word->token.kind == BL_TOKEN_SYMBOL ? '\0' : word->token.symbol;
}

static bool holds_derivative(const bl_reader *r, const bl_statement *s) {
    for (size_t w = s->first; w < s->end; w++) {
        if (derivative_mark(&r->words[w]) != '\0') {
            return true;
        }
    }
    return false;
}

// Whether the left side is a name followed by the variable in brackets.
static bool names_function(const inquiry *q, const bl_statement *s) {
    const bl_reader *r = q->reader;
    if (s->equals != s->first + 4 || r->words[s->first + 3].partner != s->first + 1) {
        return false;
    }
    const bl_symbol *inner = bl_word_symbol(r, s->first + 2);
    return inner != NULL && inner->kind <= BL_SYMBOL_VARIABLE && may_be_variable(q, inner->name) &&
           !(q->evidence[r->words[s->first + 2].symbol] & (DIFFERENTIATED | SET | LISTED));
}

// The statement v = u' is an equation if v' appears too, and c = u'(0) a condition if c is sought.
static blues_status_t note_definition(inquiry *q, bl_statement *s) {
    const bl_reader *r = q->reader;
    bl_symbol *symbol = bl_word_symbol(r, s->first);
    if (s->kind != BL_STATES_RELATION || symbol == NULL || s->equals == s->end) {
        return BLUES_OK;
    }
    const bool is_function = names_function(q, s);
    const unsigned evidence = q->evidence[r->words[s->first].symbol];
    if ((!is_function && s->equals != s->first + 1) || symbol->kind == BL_SYMBOL_CONSTANT ||
        ((evidence & DIFFERENTIATED) && holds_derivative(r, s))) {
        return BLUES_OK;
    }
    if (symbol->kind != BL_SYMBOL_UNDECLARED) {
        return BL_REFUSE_WORD(
            r, s->first, "'%s' is already %s; remove one statement, or rename it", symbol->name,
            symbol->kind == BL_SYMBOL_ABBREVIATION ? "defined" : bl_symbol_kind_text(symbol->kind));
    }
    s->kind = BL_STATES_DEFINITION;
    symbol->kind = BL_SYMBOL_ABBREVIATION;
    symbol->takes_argument = is_function;
    return BLUES_OK;
}

static blues_status_t note_unknown(inquiry *q, size_t w) {
    const bl_symbol *symbol = bl_word_symbol(q->reader, w);
    if (symbol == NULL || symbol->kind != BL_SYMBOL_UNDECLARED) {
        return BLUES_OK;
    }
    const unsigned evidence = q->evidence[q->reader->words[w].symbol];
    // In (k*u^2)', only a name that also takes a point or a guess is a function.
    const bool is_inside = (evidence & IN_PRIMED_BRACKET) && (evidence & APPLIED) &&
                           ((evidence & BARE) || bl_model_builtin(symbol->name).function == NULL);
    if (is_inside || (evidence & DIFFERENTIATED)) {
        return bl_reader_enrol(q->reader, q->reader->words[w].symbol, BL_SYMBOL_UNKNOWN);
    }
    return BLUES_OK;
}

static blues_status_t note_variable(inquiry *q, size_t w) {
    bl_reader *r = q->reader;
    const bl_symbol *symbol = bl_word_symbol(r, w);
    const char mark = derivative_mark(&r->words[w]);
    if (bl_syntax_count(q->syntax, BL_SYMBOL_VARIABLE) > 0) {
        return BLUES_OK;
    }
    int variable = r->words[w].symbol;
    if (mark != '\0' && mark != '\'') {
        uint32_t letter[] = {(uint32_t)mark, 0};
        BL_TRY(bl_reader_intern(r, &(bl_text){letter, 1, true}, (bl_excerpt){0, 1}, &variable));
        symbol = &q->syntax->symbols[variable];
    }
    const bool fits =
        symbol != NULL && symbol->kind == BL_SYMBOL_UNDECLARED && may_be_variable(q, symbol->name);
    return fits ? bl_reader_enrol(r, variable, BL_SYMBOL_VARIABLE) : BLUES_OK;
}

// A model that never mentions its variable still needs a name for it.
static blues_status_t name_variable(inquiry *q) {
    uint32_t names[] = {'x', 't', 'z', 'r', 's', '_', 0};
    for (size_t i = 0; bl_syntax_count(q->syntax, BL_SYMBOL_VARIABLE) == 0; i++) {
        int symbol = 0;
        BL_TRY(bl_reader_intern(q->reader, &(bl_text){names, 6, true}, (bl_excerpt){i, i + 1},
                                &symbol));
        if (q->syntax->symbols[symbol].kind == BL_SYMBOL_UNDECLARED) {
            BL_TRY(bl_reader_enrol(q->reader, symbol, BL_SYMBOL_VARIABLE));
        }
    }
    return BLUES_OK;
}

// Whether the right side holds only numbers, pi and the functions of operator text.
static bool is_number(const bl_reader *r, const bl_statement *s) {
    for (size_t w = s->equals + 1; w < s->end; w++) {
        const bl_symbol *symbol = bl_word_symbol(r, w);
        if (symbol == NULL) {
            continue;
        }
        const bl_name_kind kind = bl_builtin_meaning(symbol->name).kind;
        if (symbol->kind != BL_SYMBOL_UNDECLARED ||
            (kind != BL_NAME_VALUE && kind != BL_NAME_FUNCTION)) {
            return false;
        }
    }
    return true;
}

static blues_status_t enrol_definition(inquiry *q, const bl_statement *s) {
    bl_reader *r = q->reader;
    const int symbol = r->words[s->first].symbol;
    const char *name = q->syntax->symbols[symbol].name;
    const bool is_plain = is_number(r, s);
    if (is_plain && (q->evidence[symbol] & DIFFERENTIATED)) {
        return BL_REFUSE_WORD(r, s->first,
                              "'%s' carries a prime, so it cannot be set to a number; write a "
                              "condition as %s(0) = ..., or a start as guess %s = ...",
                              name, name, name);
    }
    const bool is_parameter = is_plain && !q->syntax->symbols[symbol].takes_argument;
    return bl_reader_enrol(r, symbol, is_parameter ? BL_SYMBOL_PARAMETER : BL_SYMBOL_ABBREVIATION);
}

static blues_status_t infer(inquiry *q, const bl_parameters *added) {
    bl_reader *r = q->reader;
    for (size_t i = 0; i < added->count; i++) {
        int symbol = 0;
        BL_TRY(bl_reader_intern(r, &added->text, added->names[i], &symbol));
        q->evidence[symbol] |= LISTED;
    }
    for (size_t i = 0; i < r->statement_count; i++) {
        gather_evidence(q, &r->statements[i]);
    }
    for (size_t w = 0; w < r->word_count; w++) {
        BL_TRY(read_subscript(q, w));
    }
    for (size_t i = 0; i < r->statement_count; i++) {
        BL_TRY(note_definition(q, &r->statements[i]));
    }
    // These are numbered last, after the parameters of the text.
    for (size_t i = 0; i < q->syntax->symbol_count; i++) {
        bl_symbol *symbol = &q->syntax->symbols[i];
        if (symbol->kind == BL_SYMBOL_UNDECLARED &&
            (q->evidence[i] & (LISTED | DIFFERENTIATED)) == LISTED) {
            symbol->kind = BL_SYMBOL_PARAMETER;
        }
    }
    for (size_t w = 0; w < r->word_count; w++) {
        BL_TRY(note_unknown(q, w));
    }
    for (size_t w = 0; w < r->word_count; w++) {
        BL_TRY(note_variable(q, w));
    }
    BL_TRY(name_variable(q));
    for (size_t i = 0; i < r->statement_count; i++) {
        if (r->statements[i].kind == BL_STATES_DEFINITION) {
            BL_TRY(enrol_definition(q, &r->statements[i]));
        }
    }
    for (size_t i = 0; i < q->syntax->symbol_count; i++) {
        const bl_symbol *symbol = &q->syntax->symbols[i];
        if (symbol->kind == BL_SYMBOL_PARAMETER && symbol->node == BL_NO_NODE) {
            BL_TRY(bl_reader_enrol(r, (int)i, BL_SYMBOL_PARAMETER));
        }
    }
    return BLUES_OK;
}

blues_status_t bl_reader_infer(bl_reader *r, const bl_parameters *added) {
    inquiry q = {.reader = r, .syntax = r->syntax};
    return infer(&q, added);
}
