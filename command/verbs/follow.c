#include "load.h"
#include "progress.h"
#include "verbs/measure.h"

#include <string.h>

typedef struct {
    job *job;
    blues_branch_t *branch;
    blues_ending_t ending;
    size_t points;
    size_t folds;
} walk;

// Reports a solution that `status` came with, in the summary or by each --print, and frees it.
static outcome report(const job *j, const char *place, blues_status_t status,
                      blues_solution_t **solution) {
    TRY(check_on(status, (origin){place, NULL}));
    outcome result = job_print(j, *solution);
    for (size_t i = 0; j->wants_summary && result == DONE && i < measure_count(j); i++) {
        const measure m = measure_at(j, i);
        double value = 0;
        result = measure_value(&m, *solution, &value);
        (void)fprintf(j->out, "%-*s%s = %.10g%s", i == 0 ? 12 : 0, i == 0 ? place : ", ",
                      measure_label(&m), value, i + 1 < measure_count(j) ? "" : "\n");
    }
    blues_solution_free(*solution);
    return result;
}

static outcome report_folds(const walk *w) {
    for (size_t i = 0; i < w->folds; i++) {
        char place[32];
        blues_solution_t *s = NULL;
        (void)snprintf(place, sizeof place, "fold %zu", i + 1);
        TRY(report(w->job, place, blues_branch_fold(w->branch, i, &s), &s));
    }
    return DONE;
}

static outcome report_crossings(const walk *w, double value) {
    size_t count = 0;
    TRY(check(blues_branch_crossing_count(w->branch, value, &count)));
    if (count == 0) {
        return FAIL(NO_ANSWER,
                    "%s is never %.15g on this branch; run it without --at to see where "
                    "it turns and ends",
                    w->job->options->parameter, value);
    }
    for (size_t i = 0; i < count; i++) {
        char place[32];
        blues_solution_t *s = NULL;
        (void)snprintf(place, sizeof place, "crossing %zu", i + 1);
        TRY(report(w->job, place, blues_branch_solve(w->job->solver, w->branch, value, i, &s), &s));
    }
    return DONE;
}

static outcome report_places(const walk *w) {
    const job *j = w->job;
    const char **at = j->options->given[OPTION_AT].items;
    if (*at == NULL) {
        blues_solution_t *s = NULL;
        TRY(report_folds(w));
        if (w->ending == BLUES_ENDING_STOP) {
            return report(j, "stop", blues_branch_point(w->branch, w->points - 1, &s), &s);
        }
        if (w->folds == 0 && option_text(j->options, OPTION_PRINT) != NULL) {
            return FAIL(NO_ANSWER, "there is no fold or stop to print at; name a value with --at");
        }
    }
    for (; *at != NULL; at++) {
        double value = 0;
        if (strcmp(*at, "fold") != 0) {
            TRY(load_number("--at", *at, &value));
            TRY(report_crossings(w, value));
        } else {
            TRY(w->folds > 0 ? report_folds(w) : FAIL(NO_ANSWER, "this branch has no fold"));
        }
    }
    return DONE;
}

static outcome add_row(job *j, const blues_solution_t *solution) {
    for (size_t i = 0; i < j->table.count; i++) {
        const measure m = measure_at(j, i);
        TRY(measure_value(&m, solution, &j->table.columns[i].values[j->table.rows]));
    }
    j->table.rows++;
    return DONE;
}

static outcome tabulate(const walk *w) {
    job *j = w->job;
    j->table.rows = w->points;
    for (size_t i = 0; i < measure_count(j); i++) {
        const measure m = measure_at(j, i);
        column *c = NULL;
        TRY(table_add(&j->table, measure_label(&m), "", &c));
    }
    j->table.rows = 0;
    blues_status_t failure = BLUES_OK;
    for (size_t i = 0; i < w->points; i++) {
        progress_show("point %zu of %zu", i + 1, w->points);
        blues_solution_t *solution = NULL;
        const blues_status_t status = blues_branch_point(w->branch, i, &solution);
        TRY(status == BLUES_ERROR_MEMORY ? OUT_OF_MEMORY() : DONE);
        failure = status != BLUES_OK ? status : failure;
        const outcome result = status == BLUES_OK ? add_row(j, solution) : DONE;
        blues_solution_free(solution);
        TRY(result);
    }
    if (failure != BLUES_OK) {
        note("%zu of the %zu points miss the tolerance, and are left out (%s)",
             w->points - j->table.rows, w->points, blues_status_text(failure));
    }
    return j->table.rows > 0 ? DONE : NO_ANSWER;
}

static outcome survey(walk *w) {
    job *j = w->job;
    const char *parameter = j->options->parameter;
    double stop = 0;
    TRY(load_number("the place to stop", j->options->stop, &stop));
    TRY(check_on(blues_model_follow(j->solver, j->model, parameter, stop, &w->branch), j->from));
    TRY(check(blues_branch_ending(w->branch, &w->ending)));
    TRY(check(blues_branch_point_count(w->branch, &w->points)));
    TRY(check(blues_branch_fold_count(w->branch, &w->folds)));
    if (!j->wants_summary && w->ending != BLUES_ENDING_STOP) {
        note("the branch ends before %s = %.15g: %s", parameter, stop,
             blues_ending_text(w->ending));
    }
    if (j->wants_summary || option_text(j->options, OPTION_PRINT) != NULL) {
        TRY(report_places(w));
    }
    if (j->wants_summary) {
        (void)fprintf(j->out, "The branch ends at point %zu: %s.\n", w->points,
                      blues_ending_text(w->ending));
    }
    return j->wants_table ? tabulate(w) : DONE;
}

outcome run_follow(job *j) {
    walk w = {.job = j};
    const outcome result = survey(&w);
    blues_branch_free(w.branch);
    return result;
}
