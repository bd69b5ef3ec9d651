// Telling what a name is from how the model uses it.
#include "model/text/evidence.h"

#include "model/text/scope.h"

// The letter of a subscript, ' for primes, or 0 if the word shows no derivative.
static char derivative_mark(const bl_word *word) {
    return (char)(word->token.kind == BL_TOKEN_SYMBOL ? '\0' : word->token.symbol);
}

static bool holds_derivative(const bl_reader *r, const bl_statement *s) {
    for (size_t w = s->first; w < s->end; w++) {
        if (derivative_mark(&r->words[w]) != '\0') {
            return true;
        }
    }
    return false;
}

// The name in brackets, if the left side is like f(x). Otherwise NULL.
static const bl_symbol *argument_of(const bl_reader *r, const bl_statement *s) {
    const bool fits = s->equals == s->first + 4 && r->words[s->first + 3].partner == s->first + 1;
    return fits ? bl_word_symbol(r, s->first + 2) : NULL;
}

// Whether the left side is a name followed by the variable in brackets.
static bool names_function(const bl_inquiry *q, const bl_statement *s) {
    const bl_reader *r = q->reader;
    const bl_symbol *inner = argument_of(r, s);
    return inner != NULL && inner->kind <= BL_SYMBOL_VARIABLE &&
           bl_may_be_variable(q, inner->name) &&
           !(q->evidence[r->words[s->first + 2].symbol] &
             (BL_SEEN_DIFFERENTIATED | BL_SEEN_SET | BL_SEEN_LISTED));
}

// Whether the statement is like f(u) = u^2: the argument cannot be a point, and the right side
// holds it, but no derivative or integral by the variable.
static bool has_placeholder(const bl_inquiry *q, const bl_statement *s) {
    const bl_reader *r = q->reader;
    const bl_symbol *inner = argument_of(r, s);
    if (inner == NULL || bl_is_builtin_point(inner->name)) {
        return false;
    }
    const unsigned evidence = q->evidence[r->words[s->first + 2].symbol];
    const bool is_free =
        inner->kind == BL_SYMBOL_UNDECLARED && !(evidence & (BL_SEEN_SET | BL_SEEN_LISTED));
    bool is_used = false;
    for (size_t w = s->equals + 1; w < s->end; w++) {
        const bl_symbol *used = bl_word_symbol(r, w);
        const bl_builtin *builtin =
            used != NULL && used != inner ? bl_model_builtin(used->name).function : NULL;
        const bool is_primed = r->words[w + 1].token.kind == BL_TOKEN_DERIVATIVE;
        if ((is_primed && (used == NULL || used == inner)) ||
            (used != NULL && derivative_mark(&r->words[w]) != '\0') ||
            (builtin != NULL && builtin->op == BL_OP_INTEGRAL)) {
            return false;
        }
        is_used |= used == inner;
    }
    return is_used &&
           (is_free || inner->kind == BL_SYMBOL_UNKNOWN || (evidence & BL_SEEN_DIFFERENTIATED));
}

// The statement v = u' is an equation if v' appears too, and c = u'(0) a condition if c is sought.
static blues_status_t note_definition(bl_inquiry *q, bl_statement *s) {
    const bl_reader *r = q->reader;
    bl_symbol *symbol = bl_word_symbol(r, s->first);
    if (s->kind != BL_STATES_RELATION || symbol == NULL || s->equals == s->end) {
        return BLUES_OK;
    }
    const bool is_function = names_function(q, s);
    if (!is_function && symbol->kind == BL_SYMBOL_UNDECLARED && has_placeholder(q, s)) {
        s->kind = BL_STATES_DEFINITION;
        symbol->kind = BL_SYMBOL_ABBREVIATION;
        symbol->takes_argument = symbol->has_placeholder = true;
        return BLUES_OK;
    }
    const unsigned evidence = q->evidence[r->words[s->first].symbol];
    if ((!is_function && s->equals != s->first + 1) || symbol->kind == BL_SYMBOL_CONSTANT ||
        ((evidence & BL_SEEN_DIFFERENTIATED) && holds_derivative(r, s))) {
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

static blues_status_t note_unknown(bl_inquiry *q, size_t w) {
    const bl_symbol *symbol = bl_word_symbol(q->reader, w);
    if (symbol == NULL || symbol->kind != BL_SYMBOL_UNDECLARED) {
        return BLUES_OK;
    }
    const unsigned evidence = q->evidence[q->reader->words[w].symbol];
    // In (k*u^2)', only a name that also takes a point or a guess is a function.
    const bool is_inside =
        (evidence & BL_SEEN_IN_PRIMED_BRACKET) && (evidence & BL_SEEN_APPLIED) &&
        ((evidence & BL_SEEN_BARE) || bl_model_builtin(symbol->name).function == NULL);
    if (is_inside || (evidence & BL_SEEN_DIFFERENTIATED)) {
        return bl_reader_enrol(q->reader, q->reader->words[w].symbol, BL_SYMBOL_UNKNOWN);
    }
    return BLUES_OK;
}

static blues_status_t note_variable(bl_inquiry *q, size_t w) {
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
    const bool fits = symbol != NULL && symbol->kind == BL_SYMBOL_UNDECLARED &&
                      bl_may_be_variable(q, symbol->name);
    return fits ? bl_reader_enrol(r, variable, BL_SYMBOL_VARIABLE) : BLUES_OK;
}

// A model that never mentions its variable still needs a name for it.
static blues_status_t name_variable(bl_inquiry *q) {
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

static blues_status_t enrol_definition(bl_inquiry *q, const bl_statement *s) {
    bl_reader *r = q->reader;
    const int symbol = r->words[s->first].symbol;
    const char *name = q->syntax->symbols[symbol].name;
    const bool is_plain = is_number(r, s);
    if (is_plain && (q->evidence[symbol] & BL_SEEN_DIFFERENTIATED)) {
        return BL_REFUSE_WORD(r, s->first,
                              "'%s' carries a prime, so it cannot be set to a number; write a "
                              "condition as %s(0) = ..., or a start as guess %s = ...",
                              name, name, name);
    }
    const bool is_parameter = is_plain && !q->syntax->symbols[symbol].takes_argument;
    return bl_reader_enrol(r, symbol, is_parameter ? BL_SYMBOL_PARAMETER : BL_SYMBOL_ABBREVIATION);
}

static blues_status_t infer(bl_inquiry *q) {
    bl_reader *r = q->reader;
    for (size_t i = 0; i < r->statement_count; i++) {
        BL_TRY(note_definition(q, &r->statements[i]));
    }
    // These are numbered last, after the parameters of the text.
    for (size_t i = 0; i < q->syntax->symbol_count; i++) {
        bl_symbol *symbol = &q->syntax->symbols[i];
        if (symbol->kind == BL_SYMBOL_UNDECLARED &&
            (q->evidence[i] & (BL_SEEN_LISTED | BL_SEEN_DIFFERENTIATED)) == BL_SEEN_LISTED) {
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
    bl_inquiry q = {.reader = r, .syntax = r->syntax};
    BL_TRY(bl_gather_evidence(&q, added));
    return infer(&q);
}
