// The cases of systems.txt. Their true solutions come from COLNEW, at a very tight tolerance on a
// very long box, and each run checks those against the file's values.
#include "colnew.h"
#include "support/model_file.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char file[] = "systems.txt";
static const setting tightest = {.tolerance = 1e-13, .order = 7, .intervals = 40};
// The file's values have thirteen digits.
static const double file_accuracy = 2e-12;
static const double pi = 3.14159265358979323846;

static void require(bool holds, const bench_case *c, const char *fault, const char *detail) {
    if (!holds) {
        (void)fprintf(stderr, "bench: for %s, %s%s\n", c->name, fault, detail);
        exit(EXIT_FAILURE);
    }
}

// COLNEW's value of a constant, or of something like f''(0); NAN for anything else.
static double value_of(const box *b, const char *expression) {
    const peer_system *s = b->of->system;
    const size_t length = strcspn(expression, "'(");
    const int primes = (int)strspn(expression + length, "'");
    const char *place = strchr(expression, '(');
    double z = 0;
    if (place != NULL) {
        z = strcmp(place, "(pi/2)") == 0 ? pi / 2 : strtod(place + 1, NULL);
    }
    double y[MOST_STATES];
    colnew_states(fmax(b->ends[0], fmin(z, b->ends[1])), y);
    for (int j = 0; j < s->count; j++) {
        const char *name = s->unknowns[j].name;
        if (name != NULL && strlen(name) == length && strncmp(name, expression, length) == 0 &&
            state_of(s, j) + primes < state_of(s, j + 1)) {
            return y[state_of(s, j) + primes];
        }
    }
    return NAN;
}

// A wrong Jacobian would only slow the peers down, so it is held to central differences.
static bool jacobian_is_right(const peer_system *s, double z) {
    const double step = 1e-5;
    double y[MOST_STATES];
    double jacobian[MOST_STATES * MOST_UNKNOWNS] = {0};
    for (int i = 0; i < MOST_STATES; i++) {
        y[i] = 0.3 + 0.1 * i;
    }
    s->equations->jacobian(z, y, jacobian);
    for (int i = 0; i < state_of(s, s->count); i++) {
        double above[MOST_UNKNOWNS];
        double below[MOST_UNKNOWNS];
        y[i] += step;
        s->equations->highest(z, y, above);
        y[i] -= 2 * step;
        s->equations->highest(z, y, below);
        y[i] += step;
        for (int j = 0; j < s->count; j++) {
            if (!(fabs((above[j] - below[j]) / (2 * step) - jacobian[i * s->count + j]) < 1e-6)) {
                return false;
            }
        }
    }
    return true;
}

// The points crowd towards the ends and the middle.
static void tabulate(const box *b, bench_case *c) {
    c->count = MOST_POINTS;
    for (size_t i = 0; i < MOST_POINTS; i++) {
        const double t = (double)i / (MOST_POINTS - 1);
        const double place = t - 0.8 * sin(4 * pi * t) / (4 * pi);
        double y[MOST_STATES];
        c->z[i] = fmin(b->ends[1], b->ends[0] + (b->ends[1] - b->ends[0]) * place);
        colnew_states(c->z[i], y);
        for (int j = 0; j < c->system->count; j++) {
            c->u[j * c->count + i] = y[state_of(c->system, j)];
        }
    }
}

static void load(const model_case *m, bench_case *c) {
    *c = (bench_case){.kind = SYSTEM, .system = find_peer_system(m->name)};
    (void)snprintf(c->name, NAME_SIZE, "%s", m->name);
    require(c->system != NULL, c, "peer_systems.c has nothing", "");
    require(jacobian_is_right(c->system, 0.7), c, "the peers' Jacobian is wrong", "");
    const box b = longest_box(c);
    require(colnew_solve(&b, &tightest), c, "COLNEW finds no true solution", "");
    for (const model_expectation *e = m->expected; e < m->expected + m->count; e++) {
        const double miss = fabs(value_of(&b, e->expression) - e->value);
        require(miss <= file_accuracy * fmax(1, fabs(e->value)), c, "COLNEW misses ",
                e->expression);
    }
    tabulate(&b, c);
    c->text = allocate(strlen(m->text) + 1, 1);
    memcpy(c->text, m->text, strlen(m->text));
    must(blues_model_parse(c->text, NULL, NULL, &c->model));
}

size_t load_system_cases(const char *prefix, bench_case *cases) {
    const char *obstacle = colnew.start();
    if (obstacle != NULL) {
        printf("The true solutions need COLNEW, but %s.\n", obstacle);
        return 0;
    }
    size_t count = 0;
    model_case m;
    for (int i = 0; i < MOST_CASES && model_file_read(file, i, &m); i++) {
        if (strncmp(m.name, prefix, strlen(prefix)) == 0) {
            load(&m, &cases[count++]);
        }
    }
    colnew.stop();
    return count;
}
