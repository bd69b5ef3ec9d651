// AUTO has too many constants for a grid, so its best setting is sought by a random descent: a few
// of them move at a time, and a setting that is right and about as fast is kept.
#include "peer.h"

#include "support/random.h"

enum { TRIALS = 80, MOST_CHOICES = 16, REPEATS = 3, FINAL_ROUNDS = 10 };

// Ties drift, which crosses level ground.
static const double tie = 1.03;

// Each list is ended by 0.
static const double choices[AUTO_CONSTANTS][MOST_CHOICES] = {
    [NTST] = {2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 17, 20, 25, 30},
    [NCOL] = {3, 4, 5, 6, 7},
    [IAD] = {1, 2, 3, 5},
    [DS] = {0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 5},
    [DSMAX] = {0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5, 10, 20, 50},
    [EPS] = {1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2},
    [EPSS] = {1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2},
    [ITNW] = {3, 5, 7, 10, 14},
    [NWTN] = {1, 2, 3, 5, 14},
    [THL] = {0.01, 0.1, 1, 10, 100},
};

// An index into each constant's choices.
typedef struct {
    int of[AUTO_CONSTANTS];
} pick;

static auto_setting setting_of(const pick *p) {
    auto_setting setting;
    for (int c = 0; c < AUTO_CONSTANTS; c++) {
        setting.constants[c] = choices[c][p->of[c]];
    }
    return setting;
}

static pick pick_of(const auto_setting *setting) {
    pick p = {{0}};
    for (int c = 0; c < AUTO_CONSTANTS; c++) {
        while (choices[c][p.of[c] + 1] != 0 && choices[c][p.of[c]] < setting->constants[c]) {
            p.of[c]++;
        }
    }
    return p;
}

static pick near(pick p, uint64_t *state) {
    for (int moves = (int)random_between(state, 1, 5); moves > 0; moves--) {
        const int c = (int)random_between(state, 0, AUTO_CONSTANTS);
        const int step = (int)random_between(state, 1, 2.5);
        const int next = p.of[c] + (random_between(state, -1, 1) < 0 ? -step : step);
        p.of[c] = next >= 0 && choices[c][next] != 0 ? next : p.of[c];
    }
    return p;
}

static double time_of(const auto_task *task, const pick *p, size_t repeats) {
    const auto_setting setting = setting_of(p);
    findings found;
    return auto_run(task, &setting, repeats, &found);
}

// One lucky time can mislead the search, so its winner must beat its start in a longer race.
static pick faster_of(const auto_task *task, const pick rivals[2]) {
    double least[2] = {INFINITY, INFINITY};
    for (int turn = 0; turn < 2 * FINAL_ROUNDS; turn++) {
        least[turn % 2] = fmin(least[turn % 2], time_of(task, &rivals[turn % 2], REPEATS));
    }
    return rivals[least[1] < least[0]];
}

bool auto_improve_setting(const auto_task *task, auto_setting *setting) {
    uint64_t state = 1;
    pick best = pick_of(setting);
    double least = time_of(task, &best, REPEATS);
    while (isinf(least) && choices[NTST][best.of[NTST] + 1] != 0) {
        best.of[NTST]++;
        best.of[EPSS] -= best.of[EPSS] > 0;
        least = time_of(task, &best, REPEATS);
    }
    const pick first = best;
    pick current = best;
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
    best = faster_of(task, (const pick[]){first, best});
    *setting = setting_of(&best);
    return isfinite(least);
}
