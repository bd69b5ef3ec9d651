// A sweep over a parameter: one parse and warm starts, against a fresh parse and solve each time.
#include "sections.h"
#include "timing.h"

#include <blues/blues.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { VALUES = 1000, BATCH = 50, ROUNDS = 5, MOST_UNKNOWNS = 2 };

static const double tolerances[] = {1e-6, 1e-10};
static const double target_ratio = 2;

// The parameter is p.
typedef struct {
    const char *name;
    const char *text;
    double first;
    double last;
    const char *unknowns[MOST_UNKNOWNS];
} subject;

static const subject subjects[] = {
    {"bratu", "u'' + p*exp(u) = 0; u(0) = 0; u(1) = 0", 0.1, 3.4, {"u"}},
    {"troesch", "u'' = p*sinh(p*u); u(0) = 0; u(1) = 1", 1, 6, {"u"}},
    {"pulse", "-u'' + u - u^3 = p*exp(-abs(x)); u(-inf) = 0; u(inf) = 0", 0.05, 0.6, {"u"}},
    {"front",
     "find c; u'' + c*u' + u*(1 - u)*(u - p) = 0; u(-inf) = 1; u(inf) = 0; u(0) = 1/2",
     0.1,
     0.45,
     {"u"}},
    {"swirling-flow",
     "p*f'''' + f*f''' + g*g' = 0; p*g'' + f*g' - f'*g = 0\n"
     "f(0) = 0; f'(0) = 0; f(1) = 0; f'(1) = 0; g(0) = -1; g(1) = 1",
     0.1,
     0.01,
     {"f", "g"}},
};

typedef struct {
    const subject *of;
    blues_solver_t *solver;
    // NULL for a fresh parse each time.
    blues_model_t *parsed;
} sweep;

static sweep start_sweep(const subject *of, double tolerance, bool is_warm) {
    sweep s = {.of = of};
    must(blues_solver_create(&s.solver));
    must(blues_solver_set_tolerance(s.solver, tolerance));
    must(blues_solver_set_warm_start(s.solver, is_warm));
    must(is_warm ? blues_model_parse(of->text, "p", &of->first, &s.parsed) : BLUES_OK);
    return s;
}

static void end_sweep(const sweep *s) {
    blues_model_free(s->parsed);
    blues_solver_free(s->solver);
}

static blues_solution_t *solve_at(const sweep *s, int index) {
    const double p = s->of->first + (s->of->last - s->of->first) * index / (VALUES - 1);
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    must(s->parsed != NULL ? blues_model_with_parameters(s->parsed, "p", &p, &model)
                           : blues_model_parse(s->of->text, "p", &p, &model));
    must(blues_model_solve(s->solver, model, &solution));
    blues_model_free(model);
    return solution;
}

static double run_batch(const sweep *s, int first) {
    const double begun = thread_seconds();
    for (int i = first; i < first + BATCH; i++) {
        blues_solution_free(solve_at(s, i));
    }
    return thread_seconds() - begun;
}

// The two ways take turns, and each keeps its best time for each batch of values.
static void time_sweeps(const subject *of, double tolerance, double *warm, double *fresh) {
    double best[2][VALUES / BATCH];
    for (int round = 0; round < ROUNDS; round++) {
        const double begun = thread_seconds();
        const sweep ways[] = {start_sweep(of, tolerance, true), start_sweep(of, tolerance, false)};
        const double setting_up = thread_seconds() - begun;
        for (int batch = 0; batch < VALUES / BATCH; batch++) {
            for (int way = 0; way < 2; way++) {
                const double seconds =
                    run_batch(&ways[way], batch * BATCH) + (way + batch == 0 ? setting_up : 0);
                best[way][batch] = round == 0 ? seconds : fmin(best[way][batch], seconds);
            }
        }
        end_sweep(&ways[0]);
        end_sweep(&ways[1]);
    }
    *warm = *fresh = 0;
    for (int batch = 0; batch < VALUES / BATCH; batch++) {
        *warm += best[0][batch];
        *fresh += best[1][batch];
    }
}

static void loop_warm_sweeps(const subject *of, const options *o) {
    double best = INFINITY;
    for (const double end = wall_seconds() + o->loop_seconds; wall_seconds() < end;) {
        const sweep s = start_sweep(of, o->loop_tolerance, true);
        double seconds = 0;
        for (int first = 0; first < VALUES; first += BATCH) {
            seconds += run_batch(&s, first);
        }
        end_sweep(&s);
        best = fmin(best, seconds);
    }
    printf("best sweep: %.2f ms\n", 1e3 * best);
}

static double relative_gap(const blues_solution_t *a, const blues_solution_t *b, const char *name) {
    blues_function_t *f = NULL;
    blues_function_t *g = NULL;
    double gap = NAN;
    double size = NAN;
    must(blues_solution_function(a, name, &f));
    must(blues_solution_function(b, name, &g));
    must(blues_function_distance(f, g, &gap));
    must(blues_function_distance(f, NULL, &size));
    blues_function_free(f);
    blues_function_free(g);
    return gap / size;
}

// Between the two ways, over every value and unknown.
static double largest_gap(const subject *of, double tolerance) {
    const sweep warm = start_sweep(of, tolerance, true);
    const sweep fresh = start_sweep(of, tolerance, false);
    double largest = 0;
    for (int i = 0; i < VALUES; i++) {
        blues_solution_t *a = solve_at(&warm, i);
        blues_solution_t *b = solve_at(&fresh, i);
        for (int u = 0; u < MOST_UNKNOWNS && of->unknowns[u] != NULL; u++) {
            const double gap = relative_gap(a, b, of->unknowns[u]);
            largest = fmax(largest, isnan(gap) ? INFINITY : gap);
        }
        blues_solution_free(a);
        blues_solution_free(b);
    }
    end_sweep(&warm);
    end_sweep(&fresh);
    return largest;
}

// Returns the ratio, or 0 if the answers differ.
static double print_row(const subject *of, double tolerance) {
    double warm = 0;
    double fresh = 0;
    time_sweeps(of, tolerance, &warm, &fresh);
    const double gap = largest_gap(of, tolerance);
    const double ratio = fresh / warm;
    printf("%-14s %9.0e %9.2f %9.2f %9.1e %6.2f%s\n", of->name, tolerance, 1e3 * warm, 1e3 * fresh,
           gap, ratio, gap <= tolerance ? "" : "  The answers DIFFER");
    return gap <= tolerance ? ratio : 0;
}

void bench_warm(const options *o) {
    double least = INFINITY;
    double logarithms = 0;
    int rows = 0;
    if (o->loop_seconds == 0) {
        printf("%-14s %9s %9s %9s %9s %6s\n", "model", "tolerance", "warm ms", "fresh ms", "gap",
               "ratio");
    }
    for (const subject *of = subjects; of < subjects + sizeof subjects / sizeof *subjects; of++) {
        if (strncmp(of->name, o->prefix, strlen(o->prefix)) != 0) {
            continue;
        }
        if (o->loop_seconds > 0) {
            loop_warm_sweeps(of, o);
            continue;
        }
        for (size_t i = 0; i < sizeof tolerances / sizeof *tolerances; i++, rows++) {
            const double ratio = print_row(of, tolerances[i]);
            least = fmin(least, ratio);
            logarithms += log(ratio);
        }
    }
    if (rows > 0) {
        printf("Over %d values, geometric mean: %.2f; the least ratio: %.2f; target %g: %s.\n",
               VALUES, exp(logarithms / rows), least, target_ratio, verdict(least >= target_ratio));
    }
}
