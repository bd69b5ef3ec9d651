#include "verbs/job.h"

outcome job_order(const job *j, int *order, blues_scheme_t *scheme) {
    static const char *const schemes[] = {[BLUES_SCHEME_AUTOMATIC] = "automatic",
                                          [BLUES_SCHEME_PLAIN] = "plain",
                                          [BLUES_SCHEME_TWO_SIDED] = "two-sided",
                                          NULL};
    size_t count = 0;
    size_t choice = BLUES_SCHEME_AUTOMATIC;
    TRY(option_count(j->options, OPTION_ORDER, 0, 1000, &count));
    TRY(option_choice(j->options, OPTION_SCHEME, schemes, &choice));
    *order = (int)count;
    *scheme = (blues_scheme_t)choice;
    return DONE;
}

outcome job_value(const blues_solution_t *solution, const char *expression, double *out) {
    return check_on(blues_solution_value(solution, expression, out),
                    (origin){expression, expression});
}

outcome job_print(const job *j, const blues_solution_t *solution) {
    for (const char **text = j->options->given[OPTION_PRINT].items; *text != NULL; text++) {
        double value = 0;
        TRY(job_value(solution, *text, &value));
        (void)fprintf(j->out, "%s = ", *text);
        write_number(j->out, value);
        (void)fputc('\n', j->out);
    }
    return DONE;
}
