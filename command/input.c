#include "input.h"

#include "names.h"
#include "read/samples.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static outcome read_file(const options *o, const char *path, decoded *out, origin *from) {
    const bool is_piped = strcmp(path, "-") == 0;
    FILE *file = is_piped ? stdin : fopen(path, "rb");
    if (file == NULL) {
        return FAIL(BAD_INPUT, "cannot read %s: %s", path, strerror(errno));
    }
    if (is_piped && feof(stdin)) {
        return FAIL(BAD_INPUT, "standard input can be read only once; name a file for the rest");
    }
    complaint c;
    const blues_status_t status = text_read(file, option_text(o, OPTION_ENCODING), out, &c);
    if (!is_piped) {
        (void)fclose(file);
    }
    *from = (origin){is_piped ? "standard input" : path, out->characters};
    return check_input(status, c.message, *from);
}

// Each -e is a line.
static outcome join_lines(const words *lines, decoded *out, origin *from) {
    size_t size = 1;
    for (size_t i = 0; i < lines->count; i++) {
        size += strlen(lines->items[i]) + 1;
    }
    char *joined = malloc(size);
    if (joined == NULL) {
        return OUT_OF_MEMORY();
    }
    char *end = joined;
    for (size_t i = 0; i < lines->count; i++) {
        end = stpcpy(stpcpy(end, i > 0 ? "\n" : ""), lines->items[i]);
    }
    complaint c;
    const blues_status_t status = text_decode(joined, (size_t)(end - joined), NULL, out, &c);
    free(joined);
    *from = (origin){NULL, out->characters};
    return check_input(status, c.message, *from);
}

outcome input_text(const options *o, decoded *out, origin *from) {
    TRY(o->file != NULL ? read_file(o, o->file, out, from)
                        : join_lines(&o->given[OPTION_TEXT], out, from));
    if (out->guessed_line > 0) {
        note("line %zu of the model is not UTF-8, and is read as Windows-1252; for another code "
             "page, give --encoding",
             out->guessed_line);
    }
    return DONE;
}

static outcome attach(const char *given, const samples *data, origin from, blues_model_t **model) {
    const double first = data->positions[0];
    const double last = data->positions[data->count - 1];
    double a = 0;
    double b = 0;
    TRY(check(blues_model_domain(*model, &a, &b)));
    if ((isfinite(a) && first > a) || (isfinite(b) && last < b) || first >= b || last <= a) {
        note("%s covers only [%.15g, %.15g] of the domain [%.15g, %.15g], and %s is 0 beyond",
             from.name, first, last, a, b, given);
    }
    blues_source_t *source = NULL;
    blues_model_t *fuller = NULL;
    blues_status_t status =
        blues_source_samples(data->count, data->positions, data->values, &source);
    if (status == BLUES_OK) {
        status = blues_model_with_source(*model, given, source, &fuller);
    }
    const outcome result = check_input(status, blues_error_message(), (origin){from.name, NULL});
    blues_source_free(source);
    blues_model_free(*model);
    *model = fuller;
    return result;
}

outcome input_data(const options *o, const char *given, const char *path, blues_model_t **model) {
    static const char *const marks[] = {"point", "comma", NULL};
    if (!name_is(*model, BLUES_NAME_GIVEN, given)) {
        return FAIL(BAD_INPUT, "'%s' is a file, but the model has no 'given %s'; add that line",
                    path, given);
    }
    size_t mark = 2;
    TRY(option_choice(o, OPTION_DECIMAL, marks, &mark));
    const name variable = name_at(*model, BLUES_NAME_VARIABLE, 0);
    const samples_hints hints = {variable.text, given, ".,"[mark]};
    decoded file = {0};
    origin from = {0};
    samples data = {0};
    complaint c;
    outcome result = read_file(o, path, &file, &from);
    if (result == DONE) {
        result = check_input(samples_parse(file.characters, &hints, &data, &c), c.message, from);
    }
    free(file.characters);
    if (result == DONE) {
        result = attach(given, &data, from, model);
    }
    samples_free(&data);
    return result;
}
