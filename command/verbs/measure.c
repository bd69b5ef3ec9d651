#include "verbs/measure.h"

#include <math.h>

size_t measure_count(const job *j) {
    const size_t asked = j->options->given[OPTION_COLUMN].count;
    return 1 + (asked > 0 ? asked
                          : name_count(j->model, BLUES_NAME_CONSTANT) +
                                name_count(j->model, BLUES_NAME_UNKNOWN));
}

measure measure_at(const job *j, size_t index) {
    const words *asked = &j->options->given[OPTION_COLUMN];
    if (index == 0 || asked->count > 0) {
        return (measure){.expression =
                             index == 0 ? j->options->parameter : asked->items[index - 1]};
    }
    const size_t constants = name_count(j->model, BLUES_NAME_CONSTANT);
    measure m = {.is_peak = index > constants};
    m.name = m.is_peak ? name_at(j->model, BLUES_NAME_UNKNOWN, index - 1 - constants)
                       : name_at(j->model, BLUES_NAME_CONSTANT, index - 1);
    (void)snprintf(m.label, sizeof m.label, m.is_peak ? "max|%s|" : "%s", m.name.text);
    return m;
}

const char *measure_label(const measure *m) {
    return m->expression != NULL ? m->expression : m->label;
}

outcome measure_value(const measure *m, const blues_solution_t *solution, double *out) {
    if (!m->is_peak) {
        return job_value(solution, measure_label(m), out);
    }
    blues_function_t *f = NULL;
    TRY(check(blues_solution_function(solution, m->name.text, &f)));
    const blues_status_t status = blues_function_distance(f, NULL, out);
    *out = status == BLUES_OK ? *out : INFINITY;
    const outcome result = status == BLUES_ERROR_NOT_FINITE ? DONE : check(status);
    blues_function_free(f);
    return result;
}
