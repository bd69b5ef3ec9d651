// The solvers side by side, at equal achieved error.
#include "contender.h"
#include "ratios.h"
#include "sections.h"
#include "timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ROUNDS = 9, SLOW_ROUNDS = 2 };

// Another process starts each batch with cold caches, which a millisecond does not make up for.
static const double python_batch = 1e-2;

// The library and its Python package at a tolerance equal to the target; then the searched peers.
enum { OWN, PYTHON, COLNEW, SCIPY, ENTRY_COUNT };

typedef struct {
    // NULL for one that takes no part.
    const contender *who[ENTRY_COUNT];
    // By the library's entry, then the peer's.
    ratios of[COLNEW][ENTRY_COUNT];
    int missed[ENTRY_COUNT];
    int wrong;
} contest;

// Takes turns among the entries that reached the target. SciPy is too slow for every round.
static void time_entries(entry *entries, double target) {
    runner runners[ENTRY_COUNT];
    size_t count = 0;
    for (entry *e = entries; e < entries + ENTRY_COUNT; e++) {
        e->seconds = NAN;
        if (e->error <= target) {
            const double batch_seconds = e->who == &python ? python_batch : 0;
            runners[count++] = (runner){run_entry, e, .batch_seconds = batch_seconds};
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

static void add_up(contest *t, const entry *entries, double target) {
    for (int i = 0; i < ENTRY_COUNT; i++) {
        t->missed[i] += entries[i].who != NULL && isnan(entries[i].seconds);
    }
    for (int own = 0; own < COLNEW; own++) {
        t->wrong += isfinite(entries[own].error) && entries[own].error > target;
        for (int peer = COLNEW; peer < ENTRY_COUNT; peer++) {
            add_ratio(&t->of[own][peer], entries[peer].seconds / entries[own].seconds);
        }
    }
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
        printf(" %5s", "fails");
    }
}

static void print_header(const contest *t) {
    static const char *const columns[ENTRY_COUNT][2] = {
        [OWN] = {"libblues, tol = target", "      us error pieces steps"},
        [COLNEW] = {"COLNEW, searched", "      us error   tol k  n  ratio"},
        [SCIPY] = {"solve_bvp, searched", "      us error    n  ratio"},
        [PYTHON] = {"Python, on solve_bvp", "      us error  ratio"},
    };
    static const int printed[] = {OWN, COLNEW, SCIPY, PYTHON};
    for (int line = 0; line < 2; line++) {
        printf("%-28s %6s", line == 0 ? "" : "case", line == 0 ? "" : "target");
        for (const int *i = printed; i < printed + ENTRY_COUNT; i++) {
            if (t->who[*i] != NULL) {
                printf(" | %-*s", (int)strlen(columns[*i][1]), columns[*i][line]);
            }
        }
        printf("\n");
    }
}

static void print_row(const entry *entries, double target) {
    const entry *own = &entries[OWN];
    const effort spent = libblues_effort();
    printf("%-29s %5.0e", own->what->name, target);
    print_entry(own);
    printf(" %6zu %5zu", spent.pieces, spent.steps);
    if (entries[COLNEW].who != NULL) {
        const setting *how = &entries[COLNEW].how;
        print_entry(&entries[COLNEW]);
        printf(" %5.0e %d %2d", how->tolerance, how->order, how->intervals);
        print_number(6, 2, entries[COLNEW].seconds / own->seconds);
    }
    if (entries[SCIPY].who != NULL) {
        print_entry(&entries[SCIPY]);
        printf(" %4d", entries[SCIPY].how.intervals);
        print_number(6, 0, entries[SCIPY].seconds / own->seconds);
    }
    if (entries[PYTHON].who != NULL) {
        print_entry(&entries[PYTHON]);
        print_number(6, 1, entries[SCIPY].seconds / entries[PYTHON].seconds);
    }
    printf("\n");
}

static void compare_case(contest *t, const bench_case *c, double target) {
    entry entries[ENTRY_COUNT];
    for (int i = 0; i < ENTRY_COUNT; i++) {
        entries[i] = (entry){.error = INFINITY};
        if (t->who[i] != NULL) {
            entries[i] = (i < COLNEW ? entry_as_asked : best_entry)(t->who[i], c, target);
        }
    }
    time_entries(entries, target);
    print_row(entries, target);
    add_up(t, entries, target);
}

static void report_refusal(contest *t, const bench_case *c) {
    entry e = entry_as_asked(&libblues, c, targets[0]);
    if (isfinite(e.error)) {
        printf("%-29s WRONG: it has no unique solution, but one was returned\n", c->name);
        t->wrong++;
    } else {
        printf("%-29s has no unique solution; refused in %.0f us\n", c->name,
               1e6 * run_entry(&e, 1));
    }
}

static void compare_cases(contest *t, size_t count, const bench_case *cases) {
    print_header(t);
    for (const bench_case *c = cases; c < cases + count; c++) {
        if (c->count == 0) {
            report_refusal(t, c);
        }
        for (int i = 0; i < TARGET_COUNT && c->count > 0; i++) {
            compare_case(t, c, targets[i]);
        }
    }
    printf("Rows that libblues could not reach: %d. Answers outside the tolerance: %d.\n",
           t->missed[OWN] + t->missed[PYTHON], t->wrong);
}

static contest compare(const options *o, size_t (*find_cases)(const char *, bench_case *),
                       bool with_python) {
    contest t = {.who = {[OWN] = &libblues,
                         [PYTHON] = with_python ? &python : NULL,
                         [COLNEW] = o->with_colnew ? &colnew : NULL,
                         [SCIPY] = o->with_scipy ? &scipy : NULL}};
    bench_case *cases = allocate(MOST_CASES, sizeof *cases);
    const size_t count = find_cases(o->prefix, cases);
    if (count == 0) {
        printf("No case has a name that starts with '%s'.\n", o->prefix);
    } else if (o->loop_seconds > 0) {
        for (const bench_case *c = cases; c < cases + count; c++) {
            loop_case(c, o->loop_tolerance, o->loop_seconds);
        }
    } else {
        compare_cases(&t, count, cases);
    }
    free_cases(count, cases);
    free(cases);
    return t;
}

static void print_summary(const contest *t, int own, int peer, double wanted_mean,
                          double wanted_least) {
    const ratios *r = &t->of[own][peer];
    if (r->count == 0) {
        return;
    }
    printf("%s %s, over %d rows: geometric mean %.2fx, least %.2fx",
           own == PYTHON ? "From Python, against" : "Against", t->who[peer]->name, r->count,
           mean_ratio(r), r->least);
    if (wanted_mean > 0) {
        printf("; target %gx%s: %s", wanted_mean, wanted_least > 0 ? " and no row slower" : "",
               verdict(mean_ratio(r) >= wanted_mean && r->least >= wanted_least &&
                       t->missed[own] == 0));
    }
    printf(". Rows that it could not reach: %d.\n", t->missed[peer]);
}

void bench_line(const options *o) {
    const contest t = compare(o, load_line_cases, false);
    print_summary(&t, OWN, COLNEW, 4, 1);
    print_summary(&t, OWN, SCIPY, 100, 0);
}

void bench_intervals(const options *o) {
    const contest t = compare(o, load_interval_cases, false);
    print_summary(&t, OWN, COLNEW, 3, 1);
    print_summary(&t, OWN, SCIPY, 0, 0);
}

void bench_systems(const options *o) {
    const bool with_python = o->with_scipy && start_contender(&python);
    const contest t = compare(o, load_system_cases, with_python);
    if (with_python) {
        python.stop();
    }
    print_summary(&t, OWN, COLNEW, 3, 1);
    print_summary(&t, OWN, SCIPY, 100, 0);
    print_summary(&t, PYTHON, SCIPY, 30, 0);
}
