// How time and memory grow with the size of the work, and the memory of an ordinary solve.
#include "cases.h"
#include "heap.h"
#include "read/samples.h"
#include "read/text.h"
#include "sections.h"
#include "shapes.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIZES = 3, ROUNDS = 3 };

static const double most_growth = 12;
static const double shortest_batch = 0.3;
static const double megabyte = 1e6;

// A rough bump sampled at n points, with the cubic pulse to put it in.
typedef struct workload {
    void (*work)(struct workload *w);
    size_t n;
    double *z;
    double *values;
    double *out;
    const bench_case *pulse;
    const blues_function_t *approximation;
    const blues_kernel_t *kernel;
    // Of the result, if it is a function.
    size_t pieces;
    // The samples as a CSV file, for load_rows.
    FILE *file;
} workload;

static void convolve_samples(workload *w) {
    blues_source_t *source = NULL;
    blues_function_t *u = NULL;
    must(blues_source_samples(w->n, w->z, w->values, &source));
    must(blues_approximate(w->pulse->problem, source, &u));
    must(blues_function_piece_count(u, &w->pieces));
    blues_function_free(u);
    blues_source_free(source);
}

// Each of its jumps copies every kink of the source into the result.
static blues_status_t eval_box(void *context, size_t n, const double *z, double *out) {
    (void)context;
    for (size_t i = 0; i < n; i++) {
        out[i] = z[i] > 0 && z[i] < sqrt(2);
    }
    return BLUES_OK;
}

static void convolve_without_l(workload *w) {
    blues_source_t *source = NULL;
    blues_function_t *u = NULL;
    must(blues_source_samples(w->n, w->z, w->values, &source));
    must(blues_kernel_convolve(w->kernel, source, &u));
    must(blues_function_piece_count(u, &w->pieces));
    blues_function_free(u);
    blues_source_free(source);
}

// Each sample is a kink, so the mesh needs a piece for it.
static void solve_on_pieces(workload *w) {
    blues_solver_t *solver = NULL;
    blues_source_t *source = NULL;
    blues_function_t *u = NULL;
    must(blues_solver_create(&solver));
    must(blues_solver_set_max_pieces(solver, 100 * w->n));
    must(blues_source_samples(w->n, w->z, w->values, &source));
    must(blues_solve(solver, w->pulse->problem, source, &u));
    must(blues_solver_get_pieces(solver, &w->pieces));
    blues_function_free(u);
    blues_source_free(source);
    blues_solver_free(solver);
}

// The same for a system of orders 2, 1 and 4, with an unknown constant and an integral condition.
static void solve_system_on_pieces(workload *w) {
    blues_solver_t *solver = NULL;
    blues_source_t *source = NULL;
    blues_model_t *open = NULL;
    blues_model_t *model = NULL;
    blues_solution_t *solution = NULL;
    must(blues_solver_create(&solver));
    must(blues_solver_set_max_pieces(solver, 100 * w->n));
    must(blues_source_samples(w->n, w->z, w->values, &source));
    must(blues_model_parse("given psi; find c; -u'' + u + u^3 + v/4 = c*psi; v' + v = u*w\n"
                           "w'''' + w = u; u(-4) = 0; u(4) = 0; v(-4) = 0; integral(u) = 1\n"
                           "w(-4) = 0; w'(-4) = 0; w(4) = 0; w'(4) = 0",
                           NULL, NULL, &open));
    must(blues_model_with_source(open, "psi", source, &model));
    must(blues_model_solve(solver, model, &solution));
    must(blues_solver_get_pieces(solver, &w->pieces));
    blues_solution_free(solution);
    blues_model_free(model);
    blues_model_free(open);
    blues_source_free(source);
    blues_solver_free(solver);
}

// As the command loads a data file.
static void load_rows(workload *w) {
    decoded t;
    samples s;
    complaint c;
    blues_source_t *source = NULL;
    (void)fseek(w->file, 0, SEEK_SET);
    must(text_read(w->file, NULL, &t, &c));
    must(samples_parse(t.characters, &(samples_hints){"z", "psi", 0}, &s, &c));
    free(t.characters);
    must(blues_source_samples(s.count, s.positions, s.values, &source));
    blues_source_free(source);
    samples_free(&s);
}

static void evaluate_points(workload *w) {
    must(blues_function_eval(w->approximation, 0, w->n, w->z, w->out));
}

static double run_workload(void *context, size_t repeats) {
    workload *w = context;
    double seconds = 0;
    for (size_t i = 0; i < repeats; i++) {
        heap_trim();
        const double begun = thread_seconds();
        w->work(w);
        seconds += thread_seconds() - begun;
    }
    return seconds;
}

static void fill(workload *w, size_t n) {
    w->n = n;
    w->z = allocate(3 * n, sizeof *w->z);
    w->values = w->z + n;
    w->out = w->values + n;
    rough_bump(n, true, w->z, w->values);
    if (w->work == load_rows) {
        w->file = tmpfile();
        must(w->file != NULL ? BLUES_OK : BLUES_ERROR_MEMORY);
        for (size_t i = 0; i < n; i++) {
            (void)fprintf(w->file, "%.17g,%.17g\n", w->z[i], w->values[i]);
        }
    }
}

static void print_growth(const char *name, workload *loads, runner *runners) {
    double bytes[SIZES];
    double worst = 0;
    // Short batches would find quiet moments that long ones cannot, and so exaggerate the growth.
    const double batch_seconds = fmax(shortest_batch, run_workload(&loads[SIZES - 1], 1));
    for (size_t i = 0; i < SIZES; i++) {
        runners[i].batch_seconds = batch_seconds;
    }
    race(SIZES, runners, ROUNDS);
    for (size_t i = 0; i < SIZES; i++) {
        heap_start();
        loads[i].work(&loads[i]);
        bytes[i] = heap_stop();
        printf("%-8s %8zu %8zu %10.3f %10.3f", name, loads[i].n, loads[i].pieces,
               1e3 * runners[i].seconds, bytes[i] / megabyte);
        if (i > 0) {
            const double time_growth = runners[i].seconds / runners[i - 1].seconds;
            const double memory_growth = bytes[i] == bytes[i - 1] ? 1 : bytes[i] / bytes[i - 1];
            printf(" %6.1fx %6.1fx", time_growth, memory_growth);
            worst = fmax(worst, fmax(time_growth, memory_growth));
        }
        printf("\n");
    }
    printf("Ten times the count, %s: at most %.1fx; target %gx: %s.\n", name, worst, most_growth,
           verdict(worst <= most_growth));
}

static void scale(const options *o, const char *name, workload model, size_t smallest) {
    if (strncmp(name, o->prefix, strlen(o->prefix)) != 0) {
        return;
    }
    workload loads[SIZES];
    runner runners[SIZES];
    for (size_t i = 0, n = smallest; i < SIZES; i++, n *= 10) {
        loads[i] = model;
        fill(&loads[i], n);
        runners[i] = (runner){.run = run_workload, .context = &loads[i]};
    }
    if (o->loop_seconds > 0) {
        printf("%zu %s, ", loads[1].n, name);
        loop(&(runner){.run = run_workload, .context = &loads[1]}, o->loop_seconds);
    } else {
        print_growth(name, loads, runners);
    }
    for (size_t i = 0; i < SIZES; i++) {
        free(loads[i].z);
        if (loads[i].file != NULL) {
            (void)fclose(loads[i].file);
        }
    }
}

void bench_scaling(const options *o) {
    bench_case *cases = allocate(MOST_CASES, sizeof *cases);
    const size_t count = load_line_cases("pulse-1-", cases);
    blues_function_t *approximation = NULL;
    must(blues_approximate(cases->problem, cases->source, &approximation));
    blues_kernel_t *kernel = NULL;
    must(blues_kernel_from_vtable(
        &(blues_function_vtable_t){.size = sizeof(blues_function_vtable_t), .eval = eval_box},
        &kernel));
    printf("%-8s %8s %8s %10s %10s %7s %7s\n", "", "count", "pieces", "ms", "MB", "time", "memory");
    scale(o, "samples", (workload){.work = convolve_samples, .pulse = cases}, 10000);
    scale(o, "kernel", (workload){.work = convolve_without_l, .kernel = kernel}, 1000);
    scale(o, "pieces", (workload){.work = solve_on_pieces, .pulse = cases}, 300);
    scale(o, "system", (workload){.work = solve_system_on_pieces}, 30);
    scale(o, "points", (workload){.work = evaluate_points, .approximation = approximation}, 10000);
    scale(o, "rows", (workload){.work = load_rows}, 10000);
    blues_kernel_free(kernel);
    blues_function_free(approximation);
    free_cases(count, cases);
    free(cases);
}

// With a new solver, so that its workspace counts, at the default tolerance.
static double solve_bytes(const bench_case *c) {
    blues_solver_t *solver = NULL;
    blues_function_t *u = NULL;
    heap_start();
    must(blues_solver_create(&solver));
    if (c->kind == TAIL_FRONT) {
        must(blues_solver_set_closure(solver, BLUES_CLOSURE_TAIL));
    }
    must(blues_solve(solver, c->problem, c->source, &u));
    blues_function_free(u);
    blues_solver_free(solver);
    return heap_stop();
}

// The peak holds the source, the solver's workspace and the result.
static void print_piece_bytes(const bench_case *pulse) {
    const double most_bytes = 1250;
    workload w = {.work = solve_on_pieces, .pulse = pulse};
    fill(&w, 30000);
    heap_start();
    solve_on_pieces(&w);
    const double bytes = heap_stop() / (double)w.pieces;
    free(w.z);
    printf("Peak heap for each of %zu pieces: %.2f kB; target %g kB: %s.\n", w.pieces, bytes / 1e3,
           most_bytes / 1e3, verdict(bytes <= most_bytes));
}

void bench_memory(const options *o) {
    bench_case *cases = allocate(MOST_CASES, sizeof *cases);
    size_t count = load_line_cases(o->prefix, cases);
    double most = NAN;
    for (const bench_case *c = cases; c < cases + count; c++) {
        const double bytes = solve_bytes(c);
        printf("%-28s %8.0f kB\n", c->name, bytes / 1e3);
        most = fmax(most, bytes);
    }
    if (isnan(most)) {
        printf("Skipped: no case matches, or the heap cannot be measured in this build.\n");
    } else {
        printf("Peak heap of a solve: at most %.0f kB; target 1 MB: %s.\n", most / 1e3,
               verdict(most < megabyte));
        free_cases(count, cases);
        count = load_line_cases("pulse-1-", cases);
        print_piece_bytes(cases);
    }
    free_cases(count, cases);
    free(cases);
}
