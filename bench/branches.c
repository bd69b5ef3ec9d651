// Following the interval models of branches.txt, against AUTO-07p.
#include "auto/peer.h"
#include "sections.h"
#include "timing.h"

#include "support/model_file.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 15 };

static const double fold_tolerance = 1e-8;
static const double target_ratio = 5;
static const double batch_seconds = 5e-3;

// u'(0) on the upper branch of Bratu's problem is t tanh(t/4), where t = sqrt(2 lam) cosh(t/4).
static double bratu_slope(double lam) {
    double t = 100;
    for (int i = 0; i < 100; i++) {
        t = 4 * acosh(t / sqrt(2 * lam));
    }
    return t * tanh(t / 4);
}

typedef struct {
    const char *name;
    // As a first-order system in which x does not appear.
    int size;
    const char *witness;
    // For a branch that never reaches its stop: the witness from the parameter, near its end.
    double (*last_witness)(double parameter);
    // The best of some thousands, from which each run searches on.
    auto_setting known;
} subject;

static const subject subjects[] = {
    {"bratu_slab", 2, "u'(0)", bratu_slope, {{12, 5, 5, 2, 5, 1e-4, 1e-5, 14, 2, 0.01}}},
    {"catalyst_pellet", 3, "u'(1)", NULL, {{8, 4, 3, 0.5, 1.5, 1e-3, 1e-6, 3, 14, 1}}},
    {"tubular_reactor_adiabatic", 2, "u(0)", NULL, {{5, 4, 5, 0.02, 0.2, 1e-2, 1e-5, 3, 3, 1}}},
};

typedef struct {
    const subject *of;
    model_case model;
    blues_solver_t *solver;
    findings ours;
    auto_task task;
    auto_setting setting;
    findings theirs;
} contest;

static double value_and_free(blues_solution_t *solution, const char *text) {
    double value = NAN;
    must(blues_solution_value(solution, text, &value));
    blues_solution_free(solution);
    return value;
}

// From the text to the numbers.
static void follow(contest *c) {
    const char *parameter = c->model.parameter;
    findings *found = &c->ours;
    blues_model_t *model = NULL;
    blues_branch_t *branch = NULL;
    blues_solution_t *solution = NULL;
    must(blues_model_parse(c->model.text, NULL, NULL, &model));
    must(blues_model_follow(c->solver, model, parameter, c->model.stop, &branch));
    must(blues_branch_fold_count(branch, &found->fold_count));
    for (size_t i = 0; i < found->fold_count && i < MOST_FOLDS; i++) {
        must(blues_branch_fold(branch, i, &solution));
        found->folds[i] = value_and_free(solution, parameter);
    }
    must(blues_branch_point_count(branch, &found->points));
    must(blues_branch_point(branch, found->points - 1, &solution));
    must(blues_solution_value(solution, parameter, &found->last_parameter));
    found->last_witness = value_and_free(solution, c->of->witness);
    blues_branch_free(branch);
    blues_model_free(model);
}

// As AUTO is timed: by the fastest of the runs, after one more.
static double run_library(void *context, size_t repeats) {
    double best = INFINITY;
    for (size_t i = 0; i <= repeats; i++) {
        const double begun = thread_seconds();
        follow(context);
        best = fmin(best, thread_seconds() - begun);
    }
    return (double)repeats * best;
}

static double run_auto(void *context, size_t repeats) {
    contest *c = context;
    return (double)repeats * auto_run(&c->task, &c->setting, repeats, &c->theirs);
}

// The largest relative error; INFINITY if the count is wrong.
static double fold_error(const model_case *model, const findings *found) {
    double error = 0;
    size_t count = 0;
    for (const model_expectation *e = model->expected; e < model->expected + model->count; e++) {
        if (e->fold > 0 && strcmp(e->expression, model->parameter) == 0) {
            const double miss = fabs(found->folds[e->fold - 1] / e->value - 1);
            error = miss <= error ? error : miss;
            count++;
        }
    }
    return count == found->fold_count ? error : INFINITY;
}

static bool is_close(double value, double right) {
    return model_value_is_right(value, &(model_expectation){.value = right});
}

// A branch that runs away must end on the true curve, and where the library's does.
static bool ends_rightly(const contest *c, const findings *found) {
    const model_case *model = &c->model;
    if (c->of->last_witness != NULL) {
        return is_close(found->last_witness, c->of->last_witness(found->last_parameter)) &&
               is_close(found->last_witness, c->ours.last_witness);
    }
    for (const model_expectation *e = model->expected; e < model->expected + model->count; e++) {
        if (e->crossing_value == model->stop && strcmp(e->expression, c->of->witness) == 0) {
            return is_close(found->last_parameter, model->stop) &&
                   model_value_is_right(found->last_witness, e);
        }
    }
    return false;
}

static bool is_right(const void *context, const findings *found) {
    const contest *c = context;
    return fold_error(&c->model, found) <= fold_tolerance && ends_rightly(c, found);
}

static void read_model(const char *name, model_case *out) {
    for (int i = 0; model_file_read("branches.txt", i, out); i++) {
        if (strcmp(out->name, name) == 0) {
            return;
        }
    }
    (void)fprintf(stderr, "bench: branches.txt has no model %s\n", name);
    exit(EXIT_FAILURE);
}

static bool tune_auto(contest *c) {
    const bool runs_away = c->of->last_witness != NULL;
    const double stop = runs_away ? c->ours.last_witness : c->model.stop;
    c->task = (auto_task){c->of->name, c->of->size, runs_away, stop, is_right, c};
    c->setting = c->of->known;
    return auto_improve_setting(&c->task, &c->setting);
}

static void print_solver(const contest *c, const findings *found, const runner *timed) {
    printf(" %8.1f %6zu %8.1e", 1e6 * timed->seconds, found->points, fold_error(&c->model, found));
}

// Returns the ratio: 0 if the library is wrong, and NAN with no peer.
static double print_row(contest *c, bool with_auto) {
    runner runners[] = {{.run = run_library, .context = c, .batch_seconds = batch_seconds},
                        {.run = run_auto, .context = c, .batch_seconds = batch_seconds}};
    follow(c);
    const bool has_peer = with_auto && tune_auto(c);
    race(has_peer ? 2 : 1, runners, ROUNDS);
    const double ratio = has_peer ? runners[1].seconds / runners[0].seconds : NAN;
    printf("%-26s", c->of->name);
    print_solver(c, &c->ours, &runners[0]);
    if (has_peer) {
        const double *k = c->setting.constants;
        print_solver(c, &c->theirs, &runners[1]);
        printf(" %6.2f  %g x %g, %g to %g, %g, %g", ratio, k[NTST], k[NCOL], k[DS], k[DSMAX],
               k[EPS], k[EPSS]);
    }
    printf("%s%s\n", with_auto && !has_peer ? "  AUTO has no right setting" : "",
           is_right(c, &c->ours) ? "" : "  The library is WRONG");
    return is_right(c, &c->ours) ? ratio : 0;
}

static bool start_auto(void) {
    const char *obstacle = auto_start();
    if (obstacle != NULL) {
        printf("AUTO is skipped: %s.\n", obstacle);
    }
    return obstacle == NULL;
}

void bench_branches(const options *o) {
    const bool looping = o->loop_seconds > 0;
    const bool with_auto = o->with_auto && !looping && start_auto();
    contest *c = allocate(1, sizeof *c);
    double least = NAN;
    must(blues_solver_create(&c->solver));
    must(blues_solver_set_tolerance(c->solver, fold_tolerance));
    if (!looping) {
        printf("%-26s %8s %6s %8s %8s %6s %8s %6s  %s\n", "model", "us", "points", "folds", "AUTO",
               "points", "folds", "ratio", "NTST x NCOL, DS to DSMAX, EPSL and EPSU, EPSS");
    }
    for (c->of = subjects; c->of < subjects + sizeof subjects / sizeof *subjects; c->of++) {
        if (strncmp(c->of->name, o->prefix, strlen(o->prefix)) != 0) {
            continue;
        }
        read_model(c->of->name, &c->model);
        if (looping) {
            loop(&(runner){.run = run_library, .context = c}, o->loop_seconds);
        } else {
            least = fmin(least, print_row(c, with_auto));
        }
    }
    if (!isnan(least)) {
        printf("Against AUTO, the least ratio: %.2f; target %g: %s.\n", least, target_ratio,
               verdict(least >= target_ratio));
    }
    if (with_auto) {
        auto_stop();
    }
    blues_solver_free(c->solver);
    free(c);
}
