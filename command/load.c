#include "load.h"

#include "input.h"
#include "names.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    name name;
    const char *value;
    // NAN if the value is a file.
    double number;
} setting;

// The library reads it, as the value of a parameter. NAN if it is no number.
static outcome evaluate(const char *spelling, double *out) {
    char text[512];
    blues_model_t *model = NULL;
    *out = NAN;
    const int length = snprintf(text, sizeof text, "u' = 0; u(0) = 0; u_0 = %s", spelling);
    if (length >= (int)sizeof text || strpbrk(spelling, ";#\n\r") != NULL) {
        return DONE;
    }
    blues_status_t status = blues_model_parse(text, NULL, NULL, &model);
    if (status == BLUES_OK) {
        status = blues_model_parameter(model, "u_0", out);
    }
    blues_model_free(model);
    return status == BLUES_ERROR_MEMORY ? OUT_OF_MEMORY() : DONE;
}

outcome load_number(const char *what, const char *spelling, double *out) {
    TRY(evaluate(spelling, out));
    return isnan(*out) ? FAIL(BAD_INPUT, "%s is '%s'; give a number, such as 1.5, 2e-3 or pi/4",
                              what, spelling)
                       : DONE;
}

static outcome read_setting(const char *word, setting *s) {
    const size_t length = strcspn(word, "=");
    if (length >= sizeof s->name.text || strcspn(word, " \t\n,") < length) {
        return FAIL(BAD_INPUT, "'%s' is not NAME=VALUE; for a model's text, put -e first", word);
    }
    memcpy(s->name.text, word, length);
    s->value = word + length + 1;
    TRY(evaluate(s->value, &s->number));
    if (isnan(s->number) && strcmp(s->value, "-") != 0 && access(s->value, R_OK) != 0) {
        return FAIL(BAD_INPUT,
                    "%s: '%s' is neither a number, such as 1.5 or pi/4, nor a file to read (%s)",
                    s->name.text, s->value, strerror(errno));
    }
    return DONE;
}

// With the settings that are numbers, all but `omitted`.
static blues_status_t parse(const char *text, const setting *settings, size_t count,
                            const setting *omitted, blues_model_t **out) {
    char *names = calloc(count + 1, sizeof settings->name.text);
    double *values = calloc(count + 1, sizeof *values);
    blues_status_t status = BLUES_ERROR_MEMORY;
    if (names != NULL && values != NULL) {
        char *end = names;
        size_t used = 0;
        for (const setting *s = settings; s < settings + count; s++) {
            if (s != omitted && !isnan(s->number)) {
                end = stpcpy(stpcpy(end, s->name.text), " ");
                values[used++] = s->number;
            }
        }
        status = blues_model_parse(text, used > 0 ? names : NULL, values, out);
    }
    free(values);
    free(names);
    return status;
}

// As a word of its own.
static bool holds_letter(const char *text, char letter) {
    for (const char *at = strchr(text, letter); at != NULL; at = strchr(at + 1, letter)) {
        if ((at == text || !isalnum((unsigned char)at[-1])) && !isalnum((unsigned char)at[1])) {
            return true;
        }
    }
    return false;
}

// The library accepts a parameter that the text never uses, but here that is a slip of the hand.
static outcome require_use(origin from, const setting *settings, size_t count, const setting *s) {
    blues_model_t *without = NULL;
    const blues_status_t status = parse(from.text, settings, count, s, &without);
    // Without its value, a parameter called r or t would pass for the variable.
    const bool is_used = status != BLUES_OK ||
                         name_is(without, BLUES_NAME_PARAMETER, s->name.text) ||
                         (name_is(without, BLUES_NAME_VARIABLE, s->name.text) &&
                          holds_letter(from.text, s->name.text[0]));
    blues_model_free(without);
    if (status == BLUES_ERROR_MEMORY) {
        return OUT_OF_MEMORY();
    }
    return is_used ? DONE
                   : FAIL(BAD_INPUT, "the model has no parameter '%s'; check its spelling and case",
                          s->name.text);
}

static setting *find(setting *settings, size_t count, const char *text) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(settings[i].name.text, text) == 0) {
            return &settings[i];
        }
    }
    return NULL;
}

static outcome build(const options *o, origin from, setting *settings, blues_model_t **out) {
    size_t count = 0;
    for (const char **word = o->given[OPTION_SETTING].items; *word != NULL; word++) {
        setting s = {0};
        TRY(read_setting(*word, &s));
        setting *earlier = find(settings, count, s.name.text);
        *(earlier != NULL ? earlier : &settings[count++]) = s;
    }
    const blues_status_t status = parse(from.text, settings, count, NULL, out);
    TRY(status == BLUES_ERROR_MEMORY ? OUT_OF_MEMORY()
                                     : check_input(status, blues_error_message(), from));
    for (const setting *s = settings; s < settings + count; s++) {
        TRY(isnan(s->number) ? input_data(o, s->name.text, s->value, out)
                             : require_use(from, settings, count, s));
    }
    for (size_t i = 0; i < name_count(*out, BLUES_NAME_GIVEN); i++) {
        const name given = name_at(*out, BLUES_NAME_GIVEN, i);
        if (find(settings, count, given.text) == NULL) {
            return FAIL(BAD_INPUT, "the model needs data for '%s'; add %s=FILE, with two columns",
                        given.text, given.text);
        }
    }
    return DONE;
}

outcome load_model(const options *o, origin from, blues_model_t **out) {
    setting *settings = calloc(o->given[OPTION_SETTING].count + 1, sizeof *settings);
    const outcome result = settings != NULL ? build(o, from, settings, out) : OUT_OF_MEMORY();
    free(settings);
    return result;
}
