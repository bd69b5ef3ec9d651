// AUTO has too many constants for a grid, so its best setting is sought by a random descent: a few
// of them move at a time, and a setting that is right and about as fast is kept.
#include "peer.h"

#include "support/random.h"

enum { TRIALS = 200, MOST_CHOICES = 16, REPEATS = 3 };

// Ties drift, which crosses level ground.
static const double tie = 1.03;

static const struct {
    // Ended by 0.
    double values[MOST_CHOICES];
    // A careful choice, to start from.
    int first;
} choices[AUTO_CONSTANTS] = {
    [NTST] = {{2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 25, 30}, 11},
    [NCOL] = {{3, 4, 5, 6, 7}, 3},
    [IAD] = {{1, 2, 3, 5}, 2},
    [DS] = {{0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5}, 2},
    [DSMAX] = {{0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20, 50}, 4},
    [EPS] = {{1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2}, 1},
    [EPSS] = {{1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2}, 0},
    [ITNW] = {{3, 5, 7, 10, 14}, 2},
    [NWTN] = {{1, 2, 3, 5, 14}, 2},
    [THL] = {{0.01, 0.1, 1, 10, 100}, 2},
};

// An index into each constant's choices.
typedef struct {
    int of[AUTO_CONSTANTS];
} pick;

static auto_setting setting_of(const pick *p) {
    auto_setting setting;
    for (int c = 0; c < AUTO_CONSTANTS; c++) {
        setting.constants[c] = choices[c].values[p->of[c]];
    }
    return setting;
}

static pick near(pick p, uint64_t *state) {
    for (int moves = (int)random_between(state, 1, 5); moves > 0; moves--) {
        const int c = (int)random_between(state, 0, AUTO_CONSTANTS);
        const int step = (int)random_between(state, 1, 2.5);
        const int next = p.of[c] + (random_between(state, -1, 1) < 0 ? -step : step);
        p.of[c] = next >= 0 && choices[c].values[next] != 0 ? next : p.of[c];
    }
    return p;
}

static double time_of(const auto_task *task, const pick *p, size_t repeats) {
    const auto_setting setting = setting_of(p);
    findings found;
    return auto_run(task, &setting, repeats, &found);
}

bool auto_best_setting(const auto_task *task, auto_setting *out) {
    uint64_t state = 1;
    pick current;
    for (int c = 0; c < AUTO_CONSTANTS; c++) {
        current.of[c] = choices[c].first;
    }
    pick best = current;
    double least = time_of(task, &best, REPEATS);
    for (int i = 0; i < TRIALS; i++) {
        const pick trial = near(current, &state);
        // Most trials are wrong, which one run shows.
        const double seconds =
            isfinite(time_of(task, &trial, 0)) ? time_of(task, &trial, REPEATS) : INFINITY;
        // The machine's speed drifts, so the best is timed again beside each close rival.
        least = seconds < 1.5 * least ? time_of(task, &best, REPEATS) : least;
        current = seconds < tie * least ? trial : current;
        best = seconds < least ? trial : best;
        least = fmin(least, seconds);
    }
    *out = setting_of(&best);
    return isfinite(least);
}
