#include "verbs/curves.h"

#include "read/utf8.h"
#include "verbs/window.h"

#include <math.h>

enum { LABEL_WIDTH = 18, VALUE_WIDTH = 17 };

static outcome unknown(const job *j, const blues_solution_t *solution, size_t index,
                       blues_function_t **out) {
    const name n = name_at(j->model, BLUES_NAME_UNKNOWN, index);
    return check(blues_solution_function(solution, n.text, out));
}

// The solution's own domain, since an end may have been unknown.
static outcome find_domain(const job *j, const blues_solution_t *solution, window *out) {
    blues_function_t *f = NULL;
    TRY(unknown(j, solution, 0, &f));
    const outcome result = check(blues_function_domain(f, &out->left, &out->right));
    blues_function_free(f);
    return result;
}

static outcome find_range(const job *j, const blues_solution_t *solution, window *out) {
    window domain;
    TRY(find_domain(j, solution, &domain));
    window asked = domain;
    const char *from = option_text(j->options, OPTION_FROM);
    const char *to = option_text(j->options, OPTION_TO);
    TRY(from != NULL ? job_value(solution, from, &asked.left) : DONE);
    TRY(to != NULL ? job_value(solution, to, &asked.right) : DONE);
    if (!(domain.left <= asked.left && asked.left < asked.right && asked.right <= domain.right)) {
        return FAIL(BAD_INPUT, "the range is from %g to %g; make it increase, within [%g, %g]",
                    asked.left, asked.right, domain.left, domain.right);
    }
    window busy = {INFINITY, -INFINITY};
    for (size_t i = 0; i < name_count(j->model, BLUES_NAME_UNKNOWN); i++) {
        blues_function_t *f = NULL;
        TRY(unknown(j, solution, i, &f));
        window_include(&busy, f);
        blues_function_free(f);
    }
    *out = window_finish(busy, asked.left, asked.right);
    return DONE;
}

outcome curves_start(job *j, const blues_solution_t *solution) {
    window range;
    column *c = NULL;
    TRY(find_range(j, solution, &range));
    TRY(table_add(&j->table, name_at(j->model, BLUES_NAME_VARIABLE, 0).text, "", &c));
    const size_t last = j->table.rows - 1;
    for (size_t i = 1; i < last; i++) {
        // One rounding, so that round ends give round places.
        const double z = (range.left * (double)(last - i) + range.right * (double)i) / (double)last;
        c->values[i] = fmin(fmax(z, range.left), range.right);
    }
    c->values[0] = range.left;
    c->values[last] = range.right;
    return DONE;
}

size_t curves_count(const job *j) {
    const size_t asked = j->options->given[OPTION_COLUMN].count;
    return asked > 0 ? asked : name_count(j->model, BLUES_NAME_UNKNOWN);
}

const char *curves_name(const job *j, size_t curve, name *storage) {
    const words *asked = &j->options->given[OPTION_COLUMN];
    if (asked->count > 0) {
        return asked->items[curve];
    }
    *storage = name_at(j->model, BLUES_NAME_UNKNOWN, curve);
    return storage->text;
}

outcome curves_fill(const job *j, const blues_solution_t *solution, const char *expression,
                    column *c) {
    blues_function_t *f = NULL;
    blues_status_t status = blues_solution_function(solution, expression, &f);
    if (status == BLUES_OK) {
        status = blues_function_eval(f, 0, j->table.rows, j->table.columns[0].values, c->values);
    }
    const outcome result = check_on(status, (origin){expression, expression});
    blues_function_free(f);
    return result;
}

outcome curves_places(const job *j, const blues_solution_t *solution, places *out) {
    window domain;
    TRY(find_domain(j, solution, &domain));
    *out = isinf(domain.left) && isinf(domain.right) ? (places){3, {domain.left, 0, domain.right}}
                                                     : (places){2, {domain.left, domain.right}};
    return DONE;
}

// The bytes that take `characters` columns, where `text` is among them.
static int width_for(const char *text, int characters) {
    for (; *text != '\0'; text++) {
        characters += utf8_continues(*text);
    }
    return characters;
}

void curves_print_label(const job *j, const char *label) {
    (void)fprintf(j->out, "%-*s ", width_for(label, LABEL_WIDTH), label);
}

void curves_print_places(const job *j, const char *before, bool is_call, const places *at) {
    curves_print_label(j, "");
    for (size_t i = 0; i < at->count; i++) {
        char heading[sizeof(name) + 32];
        (void)snprintf(heading, sizeof heading, "%s%s%.10g%s", before, is_call ? "(" : " = ",
                       at->z[i], is_call ? ")" : "");
        (void)fprintf(j->out, " %*s", width_for(heading, VALUE_WIDTH), heading);
    }
    (void)fputc('\n', j->out);
}

void curves_print_values(const job *j, const char *label, const blues_function_t *f, int derivative,
                         const places *at) {
    curves_print_label(j, label);
    for (size_t i = 0; i < at->count; i++) {
        double value = 0;
        if (blues_function_eval(f, derivative, 1, &at->z[i], &value) == BLUES_OK) {
            (void)fprintf(j->out, " %*.10g", VALUE_WIDTH, value == 0 ? 0 : value);
        } else {
            (void)fprintf(j->out, " %*s", VALUE_WIDTH, "no limit");
        }
    }
    (void)fputc('\n', j->out);
}
