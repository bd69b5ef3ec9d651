// The cases, from the tables and exact solutions that the tests use.
#include "cases.h"
#include "shooting.h"
#include "support/intervals.h"
#include "support/reference.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The tables are good to this, so shooting must agree with them as well.
static const double table_accuracy = 1e-11;
static const double pi = 3.14159265358979323846;

static bool is(const char *word, const char *other) {
    return strcmp(word, other) == 0;
}

static bool is_selected(const bench_case *c, const char *prefix) {
    return strncmp(c->name, prefix, strlen(prefix)) == 0;
}

static void describe(const reference_case *r, bench_case *c) {
    *c = (bench_case){.k = r->k, .psi = {CORNER, r->width, r->mass}};
    if (is(r->equation, "pulse")) {
        c->kind = PULSE;
        c->equation = &cubic;
        (void)snprintf(c->name, NAME_SIZE, "pulse-%g-corner-%g", r->mass, r->width);
        return;
    }
    c->kind = is(r->closure, "tail") ? TAIL_FRONT : UPSTREAM_FRONT;
    c->equation = is(r->equation, "fisher") ? &fisher : &gradient_squared;
    c->offset = 1;
    if (!is(r->source, "corner")) {
        c->psi.kind = is(r->source, "step") ? STEP : GAUSSIAN;
    }
    (void)snprintf(c->name, NAME_SIZE, "%s-%g-%.8s-%g%s",
                   c->equation == &fisher ? "fisher" : "gradient", r->k, r->source, r->width,
                   c->kind == TAIL_FRONT ? "-tail" : "");
}

size_t load_line_cases(const char *prefix, bench_case *cases) {
    reference_case table[REFERENCE_MAX_CASES];
    const size_t rows = reference_read(table);
    if (rows == 0) {
        (void)fputs("bench: the tables in " REFERENCE_DIR " cannot be read\n", stderr);
        exit(EXIT_FAILURE);
    }
    blues_solver_t *solver = NULL;
    must(blues_solver_create(&solver));
    bench_case *c = cases;
    for (const reference_case *r = table; r < table + rows; r++) {
        describe(r, c);
        // solve_bvp takes no condition inside the box.
        if (is(r->closure, "pin") || !is_selected(c, prefix)) {
            continue;
        }
        const double difference = shoot(c, r->count, r->z, r->u);
        if (difference > table_accuracy) {
            (void)fprintf(stderr, "bench: shooting misses the table for %s by %g\n", c->name,
                          difference);
            exit(EXIT_FAILURE);
        }
        must(reference_pose(r, solver, &c->problem, &c->source));
        c++;
    }
    blues_solver_free(solver);
    return (size_t)(c - cases);
}

// The points crowd towards the ends and the middle, where the layers are.
static void tabulate(const interval_case *exact, bench_case *c) {
    c->count = MOST_POINTS;
    for (size_t i = 0; i < MOST_POINTS; i++) {
        const double t = (double)i / (MOST_POINTS - 1);
        const double place = t - sin(4 * pi * t) / (4 * pi);
        c->z[i] = fmin(exact->b, exact->a + (exact->b - exact->a) * place);
        c->u[i] = exact->exact(c->z[i], exact->e);
    }
}

size_t load_interval_cases(const char *prefix, bench_case *cases) {
    bench_case *c = cases;
    for (size_t i = 0; i < interval_case_count && i < MOST_CASES; i++) {
        const interval_case *r = &interval_cases[i];
        *c = (bench_case){
            .kind = INTERVAL,
            .equation = interval_equation(r->name),
            .k = r->e,
            .ends = {r->a, r->b},
            .end_values = {r->exact(r->a, r->e), r->exact(r->b, r->e)},
        };
        (void)snprintf(c->name, NAME_SIZE, "%s-%g", r->name, r->e);
        if (!is_selected(c, prefix)) {
            continue;
        }
        if (c->equation == NULL) {
            printf("%s is skipped: equations.c does not have it.\n", c->name);
            continue;
        }
        if (r->expected == BLUES_OK) {
            tabulate(r, c);
        }
        must(interval_pose(r, &c->problem));
        c++;
    }
    return (size_t)(c - cases);
}
