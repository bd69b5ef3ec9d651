// The solvers side by side, at equal achieved error.
#include "contender.h"
#include "sections.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROUNDS = 9, SLOW_ROUNDS = 2 };

enum { OWN, COLNEW, SCIPY, ENTRY_COUNT };

static const double targets[] = {1e-6, 1e-10};

typedef struct {
    int count;
    double log_sum;
    double least;
} ratios;

typedef struct {
    ratios of[ENTRY_COUNT];
    int missed[ENTRY_COUNT];
    int wrong;
} tally;

static double mean(const ratios *r) {
    return exp(r->log_sum / r->count);
}

// Takes turns among the entries that reached the target. SciPy is too slow for every round.
static void time_entries(entry *entries, double target) {
    runner runners[ENTRY_COUNT];
    size_t count = 0;
    for (entry *e = entries; e < entries + ENTRY_COUNT; e++) {
        e->seconds = NAN;
        if (e->error <= target) {
            runners[count++] = (runner){.run = run_entry, .context = e};
        }
    }
    const size_t quick = count - (entries[SCIPY].error <= target);
    for (int pass = 0; pass < 2; pass++) {
        race(pass == 0 ? count : quick, runners, pass == 0 ? SLOW_ROUNDS : ROUNDS);
        for (size_t i = 0; i < count; i++) {
            entry *e = runners[i].context;
            e->seconds = fmin(e->seconds, runners[i].seconds);
        }
    }
}

static void add_up(tally *t, const entry *entries, double target) {
    for (int peer = 0; peer < ENTRY_COUNT; peer++) {
        t->missed[peer] += entries[peer].who != NULL && isnan(entries[peer].seconds);
        const double ratio = entries[peer].seconds / entries[OWN].seconds;
        ratios *r = &t->of[peer];
        if (!isnan(ratio)) {
            r->least = r->count++ == 0 ? ratio : fmin(r->least, ratio);
            r->log_sum += log(ratio);
        }
    }
    t->wrong += isfinite(entries[OWN].error) && entries[OWN].error > target;
}

static void print_number(int width, int decimals, double value) {
    if (isnan(value)) {
        printf(" %*s", width, "-");
    } else {
        printf(" %*.*f", width, decimals, value);
    }
}

static void print_entry(const entry *e) {
    printf(" |");
    print_number(8, e->who == &scipy ? 0 : 1, 1e6 * e->seconds);
    if (isfinite(e->error)) {
        printf(" %5.0e", e->error);
    } else {
        printf(" %5s", e->who != NULL ? "fails" : "-");
    }
}

static void print_row(const entry *entries, double target) {
    const entry *own = &entries[OWN];
    const entry *peer = &entries[COLNEW];
    printf("%-29s %5.0e", own->what->name, target);
    print_entry(own);
    const effort spent = libblues_effort();
    printf(" %6zu %5zu", spent.pieces, spent.steps);
    print_entry(peer);
    if (peer->who != NULL) {
        printf(" %5.0e %d %2d", peer->how.tolerance, peer->how.order, peer->how.intervals);
    } else {
        printf(" %10s", "");
    }
    print_number(6, 2, peer->seconds / own->seconds);
    print_entry(&entries[SCIPY]);
    print_number(6, 0, entries[SCIPY].seconds / own->seconds);
    printf("\n");
}

static entry as_asked(const bench_case *c, double tolerance) {
    entry e = {.who = &libblues, .what = c, .how = {.tolerance = tolerance}};
    e.error = libblues.error(c, &e.how, &e.seconds);
    return e;
}

static void compare_case(const options *o, const bench_case *c, double target, tally *t) {
    const entry absent = {.error = INFINITY};
    entry entries[ENTRY_COUNT] = {
        [OWN] = as_asked(c, target),
        [COLNEW] = o->with_colnew ? best_entry(&colnew, c, target) : absent,
        [SCIPY] = o->with_scipy ? best_entry(&scipy, c, target) : absent,
    };
    time_entries(entries, target);
    print_row(entries, target);
    add_up(t, entries, target);
}

static void report_refusal(const bench_case *c, tally *t) {
    entry e = as_asked(c, targets[0]);
    if (isfinite(e.error)) {
        printf("%-29s WRONG: it has no unique solution, but one was returned\n", c->name);
        t->wrong++;
    } else {
        printf("%-29s has no unique solution; refused in %.0f us\n", c->name,
               1e6 * run_entry(&e, 1));
    }
}

static void print_summary(const tally *t, int peer, const char *name, double wanted_mean,
                          double wanted_least) {
    const ratios *r = &t->of[peer];
    if (r->count == 0) {
        return;
    }
    printf("Against %s, over %d rows: geometric mean %.2fx, least %.2fx", name, r->count, mean(r),
           r->least);
    if (wanted_mean > 0) {
        printf("; target %gx%s: %s", wanted_mean, wanted_least > 0 ? " and no row slower" : "",
               verdict(mean(r) >= wanted_mean && r->least >= wanted_least && t->missed[OWN] == 0));
    }
    printf(". Rows that it could not reach: %d.\n", t->missed[peer]);
}

static void loop_cases(const options *o, size_t count, const bench_case *cases) {
    for (const bench_case *c = cases; c < cases + count; c++) {
        entry e = as_asked(c, o->loop_tolerance);
        printf("%-29s error %7.1e, ", c->name, e.error);
        loop(&(runner){.run = run_entry, .context = &e}, o->loop_seconds);
    }
}

static void compare_cases(const options *o, size_t count, const bench_case *cases, tally *t) {
    printf("%-35s | %-27s | %-32s | %s\n", "", "libblues, tol = target", "COLNEW, searched",
           "solve_bvp, searched");
    printf("%-28s target |       us error pieces steps |       us error   tol k  n  ratio"
           " |       us error  ratio\n",
           "case");
    for (const bench_case *c = cases; c < cases + count; c++) {
        if (c->count == 0) {
            report_refusal(c, t);
        }
        for (size_t i = 0; i < sizeof targets / sizeof *targets && c->count > 0; i++) {
            compare_case(o, c, targets[i], t);
        }
    }
    printf("Rows that libblues could not reach: %d. Answers outside the tolerance: %d.\n",
           t->missed[OWN], t->wrong);
}

static tally compare(const options *o, size_t (*find_cases)(const char *, bench_case *)) {
    tally t = {0};
    bench_case *cases = allocate(MOST_CASES, sizeof *cases);
    const size_t count = find_cases(o->prefix, cases);
    if (count == 0) {
        printf("No case has a name that starts with '%s'.\n", o->prefix);
    } else if (o->loop_seconds > 0) {
        loop_cases(o, count, cases);
    } else {
        compare_cases(o, count, cases, &t);
    }
    free_cases(count, cases);
    free(cases);
    return t;
}

void bench_line(const options *o) {
    const tally t = compare(o, load_line_cases);
    print_summary(&t, COLNEW, colnew.name, 4, 1);
    print_summary(&t, SCIPY, scipy.name, 100, 0);
}

void bench_intervals(const options *o) {
    const tally t = compare(o, load_interval_cases);
    print_summary(&t, COLNEW, colnew.name, 3, 1);
    print_summary(&t, SCIPY, scipy.name, 0, 0);
}

void bench_systems(const options *o) {
    const tally t = compare(o, load_system_cases);
    print_summary(&t, COLNEW, colnew.name, 3, 1);
    print_summary(&t, SCIPY, scipy.name, 100, 0);
}
