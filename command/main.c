// The blues command: reads a model, runs one verb on it, and writes what was asked for.
#include "help.h"
#include "input.h"
#include "load.h"
#include "progress.h"
#include "verbs/job.h"
#include "write/output.h"
#include "write/plot.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_ROWS = 501, MOST_ROWS = 10000000, MOST_WORK = 1000000000 };

typedef struct {
    FILE *csv;
    FILE *picture;
    const picture_format *format;
} destinations;

// Nothing but the stand-ins of output files outlives the process, so it can stop at any moment. It
// dies by the signal, which tells a shell to leave its loop too.
static void stop(int signal_number) {
    progress_erase();
    output_abandon();
    (void)raise(signal_number);
}

static void handle_signals(void) {
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    const struct sigaction action = {.sa_handler = stop, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction old;
        if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN) {
            (void)sigaction(fatal[i], &action, NULL);
        }
    }
    // A file that grows too large is then an error like any other.
    (void)signal(SIGXFSZ, SIG_IGN);
    // If this were inherited as ignored, gnuplot could not be waited for.
    (void)signal(SIGCHLD, SIG_DFL);
}

static outcome set_up_solver(job *j) {
    const char *tolerance = option_text(j->options, OPTION_TOLERANCE);
    size_t pieces = 0;
    size_t steps = 0;
    TRY(check(blues_solver_create(&j->solver)));
    if (tolerance != NULL) {
        double value = 0;
        TRY(load_number("--tolerance", tolerance, &value));
        TRY(check(blues_solver_set_tolerance(j->solver, value)));
    }
    TRY(option_count(j->options, OPTION_MAX_PIECES, 1, MOST_WORK, &pieces));
    TRY(option_count(j->options, OPTION_MAX_STEPS, 1, MOST_WORK, &steps));
    TRY(check(blues_solver_set_max_pieces(j->solver, pieces)));
    TRY(check(blues_solver_set_max_steps(j->solver, steps)));
    return check(blues_solver_set_progress(j->solver, progress_of_solver, NULL));
}

static outcome open_output(const options *o, const char *path, FILE **out) {
    bool is_input = o->file != NULL && output_is_same_file(path, o->file);
    for (const char **word = o->given[OPTION_SETTING].items; *word != NULL; word++) {
        is_input = is_input || output_is_same_file(path, strchr(*word, '=') + 1);
    }
    return is_input ? FAIL(BAD_INPUT, "%s is also an input; write to another file", path)
                    : output_open(path, out);
}

// Before the work, so that a bad path wastes none.
static outcome open_destinations(job *j, destinations *d) {
    const char *csv = option_text(j->options, OPTION_CSV);
    const char *picture = option_text(j->options, OPTION_PLOT);
    const bool prints = option_text(j->options, OPTION_PRINT) != NULL;
    const bool is_piped = csv != NULL && output_is_standard(csv);
    if (prints && is_piped) {
        return FAIL(BAD_INPUT, "--print keeps standard output to itself; give --csv a file");
    }
    if (csv != NULL && picture != NULL &&
        (strcmp(csv, picture) == 0 || output_is_same_file(csv, picture))) {
        return FAIL(BAD_INPUT, "--csv and --plot both name %s; give each its own file", csv);
    }
    j->wants_summary = !prints && !is_piped;
    j->wants_table = csv != NULL || picture != NULL;
    j->table.rows = DEFAULT_ROWS;
    TRY(option_count(j->options, OPTION_POINTS, 2, MOST_ROWS, &j->table.rows));
    if (picture != NULL) {
        TRY(plot_format(picture, &d->format));
        TRY(open_output(j->options, picture, &d->picture));
    }
    return csv != NULL ? open_output(j->options, csv, &d->csv) : DONE;
}

static outcome draw(job *j, const destinations *d) {
    const char *asked = option_text(j->options, OPTION_TITLE);
    const char *comment = j->from.text[0] == '#' ? j->from.text + strspn(j->from.text, "# \t") : "";
    char *title = asked != NULL ? strdup(asked) : strndup(comment, strcspn(comment, "\n"));
    const outcome result =
        title != NULL ? plot(&j->table, title, d->format, d->picture) : OUT_OF_MEMORY();
    free(title);
    return result;
}

static outcome work(job *j, decoded *model) {
    static outcome (*const verbs[VERBS])(job *) = {run_solve, run_approximate, run_formula,
                                                   run_follow};
    destinations d = {0};
    TRY(open_destinations(j, &d));
    TRY(set_up_solver(j));
    TRY(input_text(j->options, model, &j->from));
    progress_show("working");
    TRY(load_model(j->options, j->from, &j->model));
    TRY(verbs[j->options->verb](j));
    if (d.csv != NULL) {
        table_write_csv(&j->table, d.csv);
    }
    progress_erase();
    return d.picture != NULL ? draw(j, &d) : DONE;
}

static outcome run(const options *o) {
    char *printed = NULL;
    size_t size = 0;
    decoded model = {0};
    job j = {.options = o, .out = open_memstream(&printed, &size)};
    if (j.out == NULL) {
        return OUT_OF_MEMORY();
    }
    outcome result = DONE;
    if (o->wants_help) {
        (void)fputs(help, j.out);
    } else if (o->wants_version) {
        (void)fprintf(j.out, "blues %s\n", blues_version());
    } else {
        result = work(&j, &model);
    }
    if (result == DONE) {
        result = fflush(j.out) != 0 || ferror(j.out) ? OUT_OF_MEMORY() : output_commit(printed);
    }
    output_close();
    table_free(&j.table);
    blues_solver_free(j.solver);
    blues_model_free(j.model);
    free(model.characters);
    (void)fclose(j.out);
    free(printed);
    return result;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        (void)fputs(help, stderr);
        return BAD_INPUT;
    }
    handle_signals();
    options o;
    outcome result = options_read(argc - 1, argv + 1, &o);
    if (result == DONE) {
        result = run(&o);
    }
    options_free(&o);
    return (int)result;
}
