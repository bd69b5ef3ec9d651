// Convolving samples with kernels that have no L, against the first release.
#include "ratios.h"
#include "sections.h"
#include "shapes.h"
#include "timing.h"

#include <blues/blues.h>
#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 10000, CHECKS = 13, ROUNDS = 5, CALLS = 7 };

static const double least_ratio = 10;
static const double most_error = 1e-12;
// A run that is longer than this is timed only once.
static const double long_run = 0.25;

// The calls of one version of the library.
typedef struct {
    blues_status_t (*source_samples)(size_t, const double *, const double *, blues_source_t **);
    blues_status_t (*kernel_from_vtable)(const blues_function_vtable_t *, blues_kernel_t **);
    blues_status_t (*kernel_convolve)(const blues_kernel_t *, const blues_source_t *,
                                      blues_function_t **);
    blues_status_t (*function_eval)(const blues_function_t *, int, size_t, const double *,
                                    double *);
    void (*source_free)(blues_source_t *);
    void (*kernel_free)(blues_kernel_t *);
    void (*function_free)(blues_function_t *);
} version;

// Returns what stands in the way, or NULL. The release must call its own functions, not today's.
static const char *load_release(version *v) {
#if defined(RTLD_DEEPBIND) && !defined(SANITISED)
    void *library = dlopen(FIRST_RELEASE, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
    if (library == NULL) {
        return "./dev bench builds it from the git history, and has not";
    }
    const struct {
        const char *name;
        void *pointer;
    } calls[CALLS] = {{"blues_source_samples", &v->source_samples},
                      {"blues_kernel_from_vtable", &v->kernel_from_vtable},
                      {"blues_kernel_convolve", &v->kernel_convolve},
                      {"blues_function_eval", &v->function_eval},
                      {"blues_source_free", &v->source_free},
                      {"blues_kernel_free", &v->kernel_free},
                      {"blues_function_free", &v->function_free}};
    for (size_t i = 0; i < CALLS; i++) {
        void *address = dlsym(library, calls[i].name);
        if (address == NULL) {
            return "its library lacks a function";
        }
        memcpy(calls[i].pointer, &address, sizeof address);
    }
    return NULL;
#else
    (void)v;
    return "this build cannot load it beside today's library";
#endif
}

static long double front(long double x) {
    return x < 0 ? 1 : expl(-x);
}

static long double cusp(long double x) {
    return expl(-fabsl(x));
}

static long double box(long double x) {
    return fabsl(x) < 1;
}

static long double bell(long double x) {
    return expl(-x * x / 2);
}

static long double lorentzian(long double x) {
    return 1 / (1 + x * x);
}

// shape(z / width), which is smooth but at z = 0 and +-width.
typedef struct {
    const char *name;
    long double (*shape)(long double x);
    double width;
} kernel_case;

static const kernel_case kernels[] = {
    {"front", front, 2}, {"cusp", cusp, 1},   {"cusp", cusp, 0.01},         {"box", box, 0.5},
    {"bell", bell, 1},   {"bell", bell, 0.1}, {"lorentzian", lorentzian, 1}};

typedef struct {
    kernel_case kernel;
    double z[SAMPLES];
    double values[SAMPLES];
    double places[CHECKS];
    double expected[CHECKS];
} task;

static blues_status_t eval_kernel(void *context, size_t n, const double *z, double *out) {
    const kernel_case *k = context;
    for (size_t i = 0; i < n; i++) {
        out[i] = (double)k->shape((long double)z[i] / k->width);
    }
    return BLUES_OK;
}

// Five Gauss points on the part of the line from sample i that lies in [a, b].
static long double integrate(const task *t, size_t i, long double a, long double b, double place) {
    const long double root = 2 * sqrtl(10.0L / 7);
    const long double nodes[] = {0, sqrtl(5 - root) / 3, sqrtl(5 + root) / 3};
    const long double weights[] = {512, 322 + 13 * sqrtl(70), 322 - 13 * sqrtl(70)};
    const long double slope =
        ((long double)t->values[i + 1] - t->values[i]) / ((long double)t->z[i + 1] - t->z[i]);
    a = fmaxl(a, t->z[i]);
    b = fminl(b, t->z[i + 1]);
    long double sum = 0;
    for (int j = -2; j <= 2 && a < b; j++) {
        const long double y = (a + b + (b - a) * copysignl(nodes[abs(j)], j)) / 2;
        sum += weights[abs(j)] * (t->values[i] + slope * (y - t->z[i])) *
               t->kernel.shape((place - y) / t->kernel.width);
    }
    return sum * (b - a) / 1800;
}

static void pose(task *t, const kernel_case *kernel, bool even) {
    t->kernel = *kernel;
    rough_bump(SAMPLES, even, t->z, t->values);
    for (size_t c = 0; c < CHECKS; c++) {
        const long double z = t->places[c] = 0.7 * ((double)c - 6.1);
        const long double cuts[] = {t->z[0], z - kernel->width, z, z + kernel->width,
                                    t->z[SAMPLES - 1]};
        long double sum = 0;
        for (size_t i = 0; i + 1 < SAMPLES; i++) {
            for (size_t j = 0; j + 1 < sizeof cuts / sizeof *cuts; j++) {
                sum += integrate(t, i, cuts[j], cuts[j + 1], t->places[c]);
            }
        }
        t->expected[c] = (double)sum;
    }
}

typedef struct {
    const version *v;
    blues_source_t *source;
    blues_kernel_t *kernel;
    blues_function_t *result;
} entrant;

static double run_entrant(void *context, size_t repeats) {
    entrant *e = context;
    const double begun = thread_seconds();
    for (size_t i = 0; i < repeats; i++) {
        e->v->function_free(e->result);
        must(e->v->kernel_convolve(e->kernel, e->source, &e->result));
    }
    return thread_seconds() - begun;
}

static entrant enter(const version *v, task *t) {
    entrant e = {.v = v};
    const blues_function_vtable_t vtable = {
        .size = sizeof vtable, .context = &t->kernel, .eval = eval_kernel};
    must(v->source_samples(SAMPLES, t->z, t->values, &e.source));
    must(v->kernel_from_vtable(&vtable, &e.kernel));
    return e;
}

// Frees the entrant, and returns its error as a share of the largest value.
static double retire(const entrant *e, const task *t) {
    double found[CHECKS];
    must(e->v->function_eval(e->result, 0, CHECKS, t->places, found));
    double error = 0;
    double size = 0;
    for (size_t c = 0; c < CHECKS; c++) {
        error = fmax(error, fabs(found[c] - t->expected[c]));
        size = fmax(size, fabs(t->expected[c]));
    }
    e->v->function_free(e->result);
    e->v->kernel_free(e->kernel);
    e->v->source_free(e->source);
    return error / size;
}

typedef struct {
    ratios speed;
    double worst_error;
} score;

// Today's library is the first of the versions.
static void run_row(const options *o, size_t count, const version *versions, task *t, score *s) {
    entrant entrants[2];
    runner runners[2];
    for (size_t i = 0; i < count; i++) {
        entrants[i] = enter(&versions[i], t);
        runners[i] = (runner){.run = run_entrant, .context = &entrants[i]};
    }
    race(count, runners, 0);
    if (o->loop_seconds > 0) {
        loop(runners, o->loop_seconds);
    } else if (runners[count - 1].seconds < long_run) {
        race(count, runners, ROUNDS);
    }
    for (size_t i = 0; i < count; i++) {
        const double error = retire(&entrants[i], t);
        printf(" %10.2f %8.0e", 1e3 * runners[i].seconds, error);
        s->worst_error = i == 0 ? fmax(s->worst_error, error) : s->worst_error;
    }
    if (count == 2) {
        const double ratio = runners[1].seconds / runners[0].seconds;
        printf(" %6.1fx", ratio);
        add_ratio(&s->speed, ratio);
    }
    printf("\n");
}

void bench_convolution(const options *o) {
    version versions[2] = {{blues_source_samples, blues_kernel_from_vtable, blues_kernel_convolve,
                            blues_function_eval, blues_source_free, blues_kernel_free,
                            blues_function_free}};
    const char *obstacle = load_release(&versions[1]);
    if (obstacle != NULL) {
        printf("The first release is skipped: %s.\n", obstacle);
    }
    const size_t count = obstacle == NULL && o->loop_seconds == 0 ? 2 : 1;
    printf("%-24s %10s %8s %10s %8s %7s\n", "", "ms", "error", "first: ms", "error", "ratio");
    task *t = allocate(1, sizeof *t);
    score s = {0};
    for (size_t i = 0; i < 2 * (sizeof kernels / sizeof *kernels); i++) {
        const kernel_case *kernel = &kernels[i / 2];
        const bool even = i % 2 == 0;
        char name[32];
        (void)snprintf(name, sizeof name, "%s-%g-%s", kernel->name, kernel->width,
                       even ? "even" : "uneven");
        if (strncmp(name, o->prefix, strlen(o->prefix)) == 0) {
            printf("%-24s", name);
            pose(t, kernel, even);
            run_row(o, count, versions, t, &s);
        }
    }
    free(t);
    printf("Error against Gauss quadrature: at most %.0e; target %g: %s.\n", s.worst_error,
           most_error, verdict(s.worst_error <= most_error));
    if (s.speed.count > 0) {
        printf("Against the first release: %.1fx in the geometric mean, and at least %.1fx; target "
               "%gx: %s.\n",
               mean_ratio(&s.speed), s.speed.least, least_ratio,
               verdict(s.speed.least >= least_ratio));
    }
}
