#include "contender.h"
#include "timing.h"

#include <math.h>

enum { MOST_FAILURES = 3, FINALISTS = 8, FINAL_ROUNDS = 3 };

// Every solver's estimate errs on the safe side, some by many decades.
static const double loosest_tolerance = 0.1;
static const double tightest_ratio = 1e-3;
// A run this much slower than the best so far is not slow by chance.
static const double hopeless_ratio = 2;
// One run of this length times itself well enough, and one of the next is given up on.
static const double long_seconds = 5e-3;
static const double longest_seconds = 0.3;
// The box's ends, as multiples of the target; see box_for.
static const double box_levels[] = {0.5, 50};

typedef struct {
    double target;
    // The fastest that meet the target, in order, by the time of a single run.
    size_t count;
    entry finalists[FINALISTS + 1];
    entry most_accurate;
} search;

static void add_finalist(search *s, const entry *trial) {
    size_t place = s->count;
    for (; place > 0 && s->finalists[place - 1].seconds > trial->seconds; place--) {
        s->finalists[place] = s->finalists[place - 1];
    }
    s->finalists[place] = *trial;
    s->count += s->count < FINALISTS;
}

static bool is_hopeless(const search *s, const entry *trial) {
    return s->count > 0 && trial->seconds > hopeless_ratio * s->finalists[0].seconds;
}

// In half decades: long while both the tolerance and the error are far from the target.
static int stride(const entry *trial, double target) {
    const double distance = fmin(trial->how.tolerance, trial->error) / target;
    return distance > 1e4 ? 4 : 1 + (distance > 1e2);
}

// Tightens the tolerance until the target is met, as from there on it only costs more.
static void search_tolerance(search *s, entry trial) {
    int failures = 0;
    for (int halves = 0; failures < MOST_FAILURES; halves += stride(&trial, s->target)) {
        trial.how.tolerance = loosest_tolerance * pow(10, -halves / 2.0);
        if (trial.how.tolerance < s->target * tightest_ratio) {
            return;
        }
        trial.error = trial.who->error(trial.what, &trial.how, &trial.seconds);
        if (trial.error <= s->target) {
            add_finalist(s, &trial);
            return;
        }
        if (trial.error < s->most_accurate.error) {
            s->most_accurate = trial;
        }
        if (trial.seconds > longest_seconds || (isfinite(trial.error) && is_hopeless(s, &trial))) {
            return;
        }
        // A failure at a loose tolerance may come from too coarse a mesh, and go with it.
        failures += isinf(trial.error) && trial.how.tolerance < 1e-3;
    }
}

// The machine's speed drifts during a search, so the closest settings meet again in a race.
static entry winner(search *s) {
    runner runners[FINALISTS];
    size_t count = 0;
    for (; count < s->count && !is_hopeless(s, &s->finalists[count]); count++) {
        runners[count] = (runner){.run = run_entry, .context = &s->finalists[count]};
    }
    size_t best = 0;
    if (count > 1) {
        race(count, runners, s->finalists[0].seconds < long_seconds ? FINAL_ROUNDS : 0);
        for (size_t i = 1; i < count; i++) {
            best = runners[i].seconds < runners[best].seconds ? i : best;
        }
    }
    return s->finalists[best];
}

static bool is_unbounded(const bench_case *c) {
    return c->kind == SYSTEM ? c->system->reach > 0 : c->kind != INTERVAL;
}

entry best_entry(const contender *who, const bench_case *what, double target) {
    entry trial = {.who = who, .what = what, .error = INFINITY};
    search s = {.target = target, .most_accurate = trial};
    const size_t boxes = is_unbounded(what) ? sizeof box_levels / sizeof *box_levels : 1;
    for (const int *order = who->orders; *order != 0; order++) {
        for (const int *intervals = who->intervals; *intervals != 0; intervals++) {
            for (size_t i = 0; i < boxes; i++) {
                trial.how = (setting){0, *order, *intervals, box_levels[i] * target};
                search_tolerance(&s, trial);
            }
        }
    }
    return s.count > 0 ? winner(&s) : s.most_accurate;
}
