// The closed form of B * corner for the Fisher front: evaluating it, and building it.
#include "contender.h"
#include "sections.h"
#include "timing.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { POINTS = 4096, ROUNDS = 100 };

static const char case_name[] = "fisher-1-corner-0.25";
static const double agreement = 1e-12;

typedef struct {
    const bench_case *c;
    const blues_function_t *approximation;
    double z[POINTS];
    double values[POINTS];
} evaluation;

// The paper's formula as a careful person would write it, with the constants outside the loop.
__attribute__((noinline)) static void by_hand(double k, double K, size_t n, const double *z,
                                              double *out) {
    const double left = K / (2 * (K + k));
    const double own = K / (2 * (K - k));
    const double kernel = k * k / ((K + k) * (K - k));
    const double own_rate = 1 / K;
    const double kernel_rate = 1 / k;
    for (size_t i = 0; i < n; i++) {
        out[i] = z[i] < 0 ? 1 - left * exp(own_rate * z[i])
                          : own * exp(-own_rate * z[i]) - kernel * exp(-kernel_rate * z[i]);
    }
}

static double run_by_hand(void *context, size_t repeats) {
    evaluation *e = context;
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        by_hand(e->c->k, e->c->psi.width, POINTS, e->z, e->values);
    }
    return thread_seconds() - begun;
}

static double run_evaluation(void *context, size_t repeats) {
    evaluation *e = context;
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        must(blues_function_eval(e->approximation, 0, POINTS, e->z, e->values));
    }
    return thread_seconds() - begun;
}

static void shuffle(double *z) {
    uint64_t state = 1;
    for (size_t i = POINTS - 1; i > 0; i--) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        const size_t j = (size_t)(state >> 33U) % (i + 1);
        const double moved = z[i];
        z[i] = z[j];
        z[j] = moved;
    }
}

static void compare_evaluation(const options *o, evaluation *e, const char *order, double wanted) {
    runner runners[] = {{.run = run_by_hand, .context = e}, {.run = run_evaluation, .context = e}};
    printf("%d %s points: ", POINTS, order);
    if (o->loop_seconds > 0) {
        loop(&runners[1], o->loop_seconds);
        return;
    }
    race(2, runners, ROUNDS);
    double expected[POINTS];
    bool agrees = true;
    by_hand(e->c->k, e->c->psi.width, POINTS, e->z, expected);
    for (size_t i = 0; i < POINTS; i++) {
        agrees = agrees && fabs(e->values[i] - expected[i]) <= agreement;
    }
    const double ratio = runners[0].seconds / runners[1].seconds;
    printf("libblues %.2f ns a point, by hand %.2f ns: %.2fx; target %gx: %s.\n",
           1e9 * runners[1].seconds / POINTS, 1e9 * runners[0].seconds / POINTS, ratio, wanted,
           agrees ? verdict(ratio >= wanted) : "WRONG VALUES");
}

static bench_case *load_case(void) {
    bench_case *c = allocate(MOST_CASES, sizeof *c);
    if (load_line_cases(case_name, c) != 1) {
        (void)fprintf(stderr, "bench: the case %s is missing\n", case_name);
        exit(EXIT_FAILURE);
    }
    return c;
}

void bench_evaluate(const options *o) {
    bench_case *c = load_case();
    blues_function_t *approximation = NULL;
    must(blues_approximate(c->problem, c->source, &approximation));
    evaluation e = {.c = c, .approximation = approximation};
    for (size_t i = 0; i < POINTS; i++) {
        e.z[i] = -8 + 16 * (double)i / (POINTS - 1);
    }
    compare_evaluation(o, &e, "sorted", 2.5);
    shuffle(e.z);
    compare_evaluation(o, &e, "shuffled", 1);
    blues_function_free(approximation);
    free_cases(1, c);
    free(c);
}

static double residual_integral(const bench_case *c) {
    blues_function_t *approximation = NULL;
    double integral = 0;
    must(blues_approximate(c->problem, c->source, &approximation));
    must(blues_residual_integral(c->problem, approximation, &integral));
    blues_function_free(approximation);
    return integral;
}

static double run_build(void *context, size_t repeats) {
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        (void)residual_integral(context);
    }
    return thread_seconds() - begun;
}

static void compare_build(const options *o, bench_case *c) {
    const double k = c->k;
    const double K = c->psi.width;
    const double expected = K * K * k * (3 * K + 4 * k) / (4 * (K + k) * (K + k));
    const bool agrees = fabs(residual_integral(c) - expected) <= agreement;
    entry peer = o->with_colnew ? best_entry(&colnew, c, 1e-10) : (entry){.error = INFINITY};
    runner runners[] = {{.run = run_build, .context = c}, {.run = run_entry, .context = &peer}};
    race(peer.error <= 1e-10 ? 2 : 1, runners, ROUNDS);
    printf("B * corner and its residual integral: %.2f us%s.\n", 1e6 * runners[0].seconds,
           agrees ? "" : ", with a WRONG VALUE");
    if (peer.error <= 1e-10) {
        const double ratio = runners[1].seconds / runners[0].seconds;
        printf("A solve by COLNEW to 1e-10: %.1f us: %.1fx; target 50x: %s.\n",
               1e6 * runners[1].seconds, ratio, verdict(agrees && ratio >= 50));
    }
}

void bench_build(const options *o) {
    bench_case *c = load_case();
    if (o->loop_seconds > 0) {
        loop(&(runner){.run = run_build, .context = c}, o->loop_seconds);
    } else {
        compare_build(o, c);
    }
    free_cases(1, c);
    free(c);
}
