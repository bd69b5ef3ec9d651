#include "contender.h"

#include <math.h>

enum { MOST_FAILURES = 3, TRIAL_RUNS = 3 };

// Every solver's estimate errs on the safe side, some by many decades.
static const double loosest_tolerance = 0.1;
static const double tightest_ratio = 1e-3;
// A run this much slower than the best so far is not slow by chance.
static const double hopeless_ratio = 1.6;
// One run of this length times itself well enough, and one of the next is given up on.
static const double long_seconds = 5e-3;
static const double longest_seconds = 0.3;
// The box's ends, as multiples of the target; see box_for.
static const double box_levels[] = {0.5, 50};

double run_entry(void *context, size_t repeats) {
    const entry *e = context;
    return e->who->time(e->what, &e->how, repeats);
}

static double trial_seconds(entry *e, double best) {
    double seconds = e->seconds;
    for (int i = 1; i < TRIAL_RUNS && seconds < fmin(long_seconds, hopeless_ratio * best); i++) {
        seconds = fmin(seconds, run_entry(e, 1));
    }
    return seconds;
}

// In half decades: long while both the tolerance and the error are far from the target.
static int stride(const entry *trial, double target) {
    const double distance = fmin(trial->how.tolerance, trial->error) / target;
    return distance > 1e4 ? 4 : 1 + (distance > 1e2);
}

// Tightens the tolerance until the target is met, as from there on it only costs more.
static void search_tolerance(entry trial, double target, entry *best) {
    int failures = 0;
    for (int halves = 0; failures < MOST_FAILURES; halves += stride(&trial, target)) {
        trial.how.tolerance = loosest_tolerance * pow(10, -halves / 2.0);
        if (trial.how.tolerance < target * tightest_ratio) {
            return;
        }
        trial.error = trial.who->error(trial.what, &trial.how, &trial.seconds);
        if (trial.error <= target) {
            trial.seconds = trial_seconds(&trial, best->seconds);
            *best = trial.seconds < best->seconds ? trial : *best;
            return;
        }
        if (trial.error < best->error) {
            *best = trial;
            best->seconds = INFINITY;
        }
        if (trial.seconds > longest_seconds ||
            (isfinite(trial.error) && trial.seconds > hopeless_ratio * best->seconds)) {
            return;
        }
        // A failure at a loose tolerance may come from too coarse a mesh, and go with it.
        failures += isinf(trial.error) && trial.how.tolerance < 1e-3;
    }
}

entry best_entry(const contender *who, const bench_case *what, double target) {
    entry trial = {.who = who, .what = what, .error = INFINITY, .seconds = INFINITY};
    entry best = trial;
    const size_t boxes =
        who->needs_box && what->kind != INTERVAL ? sizeof box_levels / sizeof *box_levels : 1;
    for (const int *order = who->orders; *order != 0; order++) {
        for (const int *intervals = who->intervals; *intervals != 0; intervals++) {
            for (size_t i = 0; i < boxes; i++) {
                trial.how = (setting){0, *order, *intervals, box_levels[i] * target};
                search_tolerance(trial, target, &best);
            }
        }
    }
    return best;
}
