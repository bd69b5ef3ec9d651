#include "options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SEE_HELP "; see 'blues --help'"

enum {
    CURVES = 1 << SOLVE | 1 << APPROXIMATE,
    ORDERS = 1 << APPROXIMATE | 1 << FORMULA,
    NUMBERS = CURVES | 1 << FOLLOW,
    ALL = NUMBERS | 1 << FORMULA
};

static const char *const verbs[VERBS] = {"solve", "approximate", "formula", "follow"};

static const struct {
    const char *name;
    int verbs;
} known[OPTION_SETTING] = {
    [OPTION_TEXT] = {"-e", ALL},
    [OPTION_PRINT] = {"--print", NUMBERS},
    [OPTION_COLUMN] = {"--column", NUMBERS},
    [OPTION_CSV] = {"--csv", NUMBERS},
    [OPTION_PLOT] = {"--plot", NUMBERS},
    [OPTION_TITLE] = {"--title", NUMBERS},
    [OPTION_FROM] = {"--from", CURVES},
    [OPTION_TO] = {"--to", CURVES},
    [OPTION_POINTS] = {"--points", CURVES},
    [OPTION_AT] = {"--at", 1 << FOLLOW},
    [OPTION_ORDER] = {"--order", ORDERS},
    [OPTION_SCHEME] = {"--scheme", ORDERS},
    [OPTION_LANGUAGE] = {"--language", 1 << FORMULA},
    [OPTION_TOLERANCE] = {"--tolerance", NUMBERS},
    [OPTION_MAX_PIECES] = {"--max-pieces", NUMBERS},
    [OPTION_MAX_STEPS] = {"--max-steps", NUMBERS},
    [OPTION_ENCODING] = {"--encoding", ALL},
    [OPTION_DECIMAL] = {"--decimal", ALL},
};

static void add(options *o, option which, const char *word) {
    o->given[which].items[o->given[which].count++] = word;
}

// Takes the option at `**next`, and its value after = or in the next word.
static outcome read_option(char ***next, options *o) {
    const char *word = **next;
    const size_t length = strcspn(word, "=");
    for (option i = 0; i < OPTION_SETTING; i++) {
        if (strlen(known[i].name) == length && strncmp(word, known[i].name, length) == 0) {
            const char *value = word[length] == '=' ? word + length + 1 : *++*next;
            // A forgotten file name must not swallow the next option.
            if (value == NULL || (word[length] != '=' && strncmp(value, "--", 2) == 0)) {
                return FAIL(BAD_INPUT, "%s needs a value" SEE_HELP, known[i].name);
            }
            add(o, i, value);
            return DONE;
        }
    }
    return FAIL(BAD_INPUT, "there is no option '%s'" SEE_HELP, word);
}

static outcome sort_words(char **next, options *o) {
    for (bool in_options = true; *next != NULL; next++) {
        const char *word = *next;
        // A lone - is standard input, and -4 is a number.
        if (!in_options || word[0] != '-' || strchr(".0123456789", word[1]) != NULL) {
            const size_t length = strcspn(word, "=/.");
            add(o, length > 0 && word[length] == '=' ? OPTION_SETTING : OPTION_OPERAND, word);
        } else if (strcmp(word, "--") == 0) {
            in_options = false;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            o->wants_help = true;
        } else if (strcmp(word, "--version") == 0) {
            o->wants_version = true;
        } else {
            TRY(read_option(&next, o));
        }
    }
    return DONE;
}

static outcome read_verb(const char *word, options *o) {
    while (o->verb < VERBS && (word == NULL || strcmp(word, verbs[o->verb]) != 0)) {
        o->verb++;
    }
    if (o->verb == VERBS) {
        return FAIL(BAD_INPUT, "start with solve, approximate, formula or follow%s%s" SEE_HELP,
                    word != NULL ? ", not " : "", word != NULL ? word : "");
    }
    for (option i = 0; i < OPTION_SETTING; i++) {
        if (o->given[i].count > 0 && !(known[i].verbs & 1 << o->verb)) {
            return FAIL(BAD_INPUT, "'blues %s' takes no %s" SEE_HELP, word, known[i].name);
        }
    }
    return DONE;
}

static outcome read_operands(const char **next, options *o) {
    TRY(read_verb(*next++, o));
    if (o->given[OPTION_TEXT].count == 0) {
        o->file = *next++;
        if (o->file == NULL) {
            return FAIL(BAD_INPUT, "name a model's file, or - for standard input, or give its "
                                   "text after -e" SEE_HELP);
        }
    }
    if (o->verb == FOLLOW) {
        if (next[0] == NULL || next[1] == NULL) {
            return FAIL(BAD_INPUT, "after the model, name a parameter and where to stop, as in "
                                   "'blues follow bratu.blues lam 4'");
        }
        o->parameter = *next++;
        o->stop = *next++;
    }
    return *next == NULL ? DONE
                         : FAIL(BAD_INPUT,
                                "'%s' is one word too many; quote a model's text, and write "
                                "NAME=VALUE with no spaces",
                                *next);
}

outcome options_read(int count, char **arguments, options *out) {
    *out = (options){0};
    // Each list has room for every word, and ends with NULL.
    const size_t room = (size_t)count + 1;
    const char **items = calloc(OPTIONS * room, sizeof *items);
    if (items == NULL) {
        return OUT_OF_MEMORY();
    }
    for (size_t i = 0; i < OPTIONS; i++) {
        out->given[i].items = items + i * room;
    }
    TRY(sort_words(arguments, out));
    const char **operands = out->given[OPTION_OPERAND].items;
    out->wants_help = out->wants_help || (*operands != NULL && strcmp(*operands, "help") == 0);
    return out->wants_help || out->wants_version ? DONE : read_operands(operands, out);
}

void options_free(options *o) {
    free(o->given[0].items);
}

const char *option_text(const options *o, option which) {
    const words *w = &o->given[which];
    return w->count > 0 ? w->items[w->count - 1] : NULL;
}

outcome option_count(const options *o, option which, size_t least, size_t most, size_t *out) {
    const char *text = option_text(o, which);
    if (text == NULL) {
        return DONE;
    }
    char *end = NULL;
    const double value = strtod(text, &end);
    if (end == text || *end != '\0' || !(value >= (double)least && value <= (double)most) ||
        value != (double)(size_t)value) {
        return FAIL(BAD_INPUT, "%s is '%s'; give a whole number from %zu to %zu", known[which].name,
                    text, least, most);
    }
    *out = (size_t)value;
    return DONE;
}

outcome option_choice(const options *o, option which, const char *const *choices, size_t *out) {
    const char *text = option_text(o, which);
    char list[128] = "";
    for (size_t i = 0; text != NULL && choices[i] != NULL; i++) {
        if (strcasecmp(text, choices[i]) == 0) {
            *out = i;
            return DONE;
        }
        const size_t used = strlen(list);
        (void)snprintf(list + used, sizeof list - used, "%s%s", i > 0 ? ", " : "", choices[i]);
    }
    return text == NULL
               ? DONE
               : FAIL(BAD_INPUT, "%s is '%s'; give one of %s", known[which].name, text, list);
}
