// The models of tests/reference/systems.txt, restated for the peers. Each has its model's guess, or
// else a simple one that meets the conditions.
#include "peer_systems.h"
#include "system_equations.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

#define PI 3.14159265358979323846

// solve_bvp evaluates the equations at the ends, so the vortex starts this far from its axis, with
// the powers that it has there. That changes the solution by less than rounding.
#define AXIS 1e-6

// NOLINTBEGIN(readability-non-const-parameter): the guesses share a signature.
static void zero_guess(double x, double *y, double *highest) {
    (void)x, (void)y, (void)highest;
}

static void swirl_guess(double x, double *y, double *highest) {
    (void)highest;
    y[4] = 2 * x - 1;
    y[5] = 2;
}

static void channel_guess(double x, double *y, double *highest) {
    (void)highest;
    y[0] = x * x * (3 - 2 * x);
    y[1] = 6 * x * (1 - x);
    y[2] = 6 - 12 * x;
    y[3] = -12;
}

static void fin_guess(double x, double *y, double *highest) {
    (void)x, (void)highest;
    y[0] = 1;
}
// NOLINTEND(readability-non-const-parameter)

static void disc_guess(double x, double *y, double *highest) {
    const double decay = exp(-x);
    y[2] = highest[1] = decay;
    y[3] = highest[2] = -decay;
    y[4] = decay - 1;
}

// mean + height t, where t is tanh(x).
static void set_tanh(double t, double mean, double height, double *y, double *second) {
    y[0] = mean + height * t;
    y[1] = height * (1 - t * t);
    *second = -2 * t * y[1];
}

static void vortex_guess(double x, double *y, double *highest) {
    set_tanh(tanh(x), 0, 1, y, highest);
    y[2] = y[0] * y[0];
    y[3] = 2 * y[0] * y[1];
    highest[1] = 2 * (y[1] * y[1] + y[0] * highest[0]);
}

static void condensate_guess(double x, double *y, double *highest) {
    const double t = tanh(x);
    set_tanh(t, 0.5, 0.5, y, highest);
    set_tanh(t, 0.5, -0.5, y + 2, highest + 1);
}

static void nagumo_guess(double x, double *y, double *highest) {
    set_tanh(tanh(x), 0.5, -0.5, y, highest);
    y[2] = 0.5;
}

static void mathieu_guess(double x, double *y, double *highest) {
    y[0] = cos(4 * x);
    y[1] = -4 * sin(4 * x);
    y[2] = 15;
    highest[0] = -16 * y[0];
}

static void ground_state_guess(double x, double *y, double *highest) {
    y[0] = 0.5 * exp(-x * x / 8);
    y[1] = -x / 4 * y[0];
    y[3] = 6;
    highest[0] = (x * x / 4 - 1) / 4 * y[0];
}

static void sirs_guess(double x, double *y, double *highest) {
    static const double start[] = {0.99, 0.01, 0};
    static const double end[] = {0.4, 0.12, 0.48};
    const double rate = -0.05;
    const double decay = exp(rate * x);
    for (int j = 0; j < 3; j++) {
        y[j] = end[j] + (start[j] - end[j]) * decay;
        highest[j] = rate * (y[j] - end[j]);
    }
}

// clang-format off
#define VALUE(x, state, v) {.at = (x), .weights = {[state] = 1}, .value = (v)}
#define EQUAL(x, state, other) {.at = (x), .weights = {[state] = 1, [other] = -1}}

static const peer_system systems[] = {
    {"t33_swirling_flow", &swirl, swirl_guess, {{"f", 4}, {"g", 2}}, {0, 1}, .count = 2,
     .conditions = {VALUE(0, 0, 0), VALUE(0, 1, 0), VALUE(0, 4, -1),
                    VALUE(1, 0, 0), VALUE(1, 1, 0), VALUE(1, 4, 1)}},
    {"t32_channel", &channel, channel_guess, {{"u", 4}}, {0, 1}, .count = 1,
     .conditions = {VALUE(0, 0, 0), VALUE(0, 1, 0), VALUE(1, 0, 1), VALUE(1, 1, 0)}},
    {"t31_elastic_beam", &elastica, zero_guess, {{"y", 1}, {"theta", 1}, {"M", 1}, {"Q", 1}},
     {0, 1}, .count = 4,
     .conditions = {VALUE(0, 0, 0), VALUE(0, 2, 0), VALUE(1, 0, 0), VALUE(1, 2, 0)}},
    {"von_karman_disc", &disc, disc_guess, {{"F", 2}, {"G", 2}, {"H", 1}},
     {0, INFINITY}, 44, .count = 3,
     .conditions = {VALUE(0, 0, 0), VALUE(0, 2, 1), VALUE(0, 4, 0),
                    VALUE(INFINITY, 0, 0), VALUE(INFINITY, 2, 0)}},
    {"nielsen_olesen_vortex", &vortex, vortex_guess, {{"f", 2}, {"a", 2}},
     {AXIS, INFINITY}, 28, .count = 2,
     .conditions = {{.at = AXIS, .weights = {1, -AXIS}}, {.at = AXIS, .weights = {0, 0, 2, -AXIS}},
                    VALUE(INFINITY, 0, 1), VALUE(INFINITY, 2, 1)}},
    {"condensate_interface", &condensate, condensate_guess, {{"u", 2}, {"v", 2}, {NULL, 0}},
     {-INFINITY, INFINITY}, 26, .break_count = 1, .breaks = {0}, .count = 3,
     .conditions = {VALUE(-INFINITY, 0, 0), VALUE(-INFINITY, 2, 1), EQUAL(0, 0, 2),
                    VALUE(INFINITY, 0, 1), VALUE(INFINITY, 2, 0)}},
    {"nagumo_front", &nagumo, nagumo_guess, {{"u", 2}, {"c", 0}},
     {-INFINITY, INFINITY}, 52, .break_count = 1, .breaks = {0}, .count = 2,
     .conditions = {VALUE(-INFINITY, 0, 1), VALUE(0, 0, 0.5), VALUE(INFINITY, 0, 0)}},
    {"mathieu_eigenvalue", &mathieu, mathieu_guess, {{"u", 2}, {"lam", 0}}, {0, PI}, .count = 2,
     .conditions = {VALUE(0, 0, 1), VALUE(0, 1, 0), VALUE(PI, 1, 0)}},
    {"gross_pitaevskii_ground_state", &ground_state, ground_state_guess,
     {{"u", 2}, {NULL, 1}, {"mu", 0}}, {-INFINITY, INFINITY}, 11, .count = 3,
     .conditions = {VALUE(-INFINITY, 0, 0), VALUE(-INFINITY, 2, 0),
                    VALUE(INFINITY, 0, 0), VALUE(INFINITY, 2, 1)}},
    {"radiating_fin", &fin, fin_guess, {{"u", 2}}, {0, 1}, .count = 1,
     .conditions = {VALUE(0, 0, 1),
                    {.at = 1, .weights = {0, 1}, .quartic = 0.5, .value = 1. / 32}}},
    {"forced_duffing", &duffing, zero_guess, {{"u", 2}, {NULL, 0}, {NULL, 0}},
     {0, 2 * PI}, .count = 3,
     .conditions = {EQUAL(0, 0, 2), EQUAL(0, 1, 3), EQUAL(2 * PI, 0, 2), EQUAL(2 * PI, 1, 3)}},
    {"multipoint_beam", &sandwich, zero_guess, {{"u", 3}, {NULL, 0}}, {0, 1},
     .break_count = 2, .breaks = {0.25, 0.5}, .count = 2,
     .conditions = {VALUE(0, 1, 0), EQUAL(0.25, 0, 3), VALUE(0.5, 0, 0), EQUAL(1, 1, 3)}},
    {"coupled_pulses_corners", &pulses, zero_guess, {{"u", 2}, {"v", 2}},
     {-INFINITY, INFINITY}, 72, .break_count = 1, .breaks = {0}, .count = 2,
     .conditions = {VALUE(-INFINITY, 0, 0), VALUE(-INFINITY, 2, 0),
                    VALUE(INFINITY, 0, 0), VALUE(INFINITY, 2, 0)}},
    {"sirs_closed", &sirs, sirs_guess, {{"S", 1}, {"I", 1}, {"R", 1}},
     {0, INFINITY}, 680, .count = 3,
     .conditions = {VALUE(0, 0, 0.99), VALUE(0, 1, 0.01), VALUE(0, 2, 0)}},
};
// clang-format on

const peer_system *find_peer_system(const char *name) {
    for (size_t i = 0; i < sizeof systems / sizeof *systems; i++) {
        if (strcmp(systems[i].name, name) == 0) {
            return &systems[i];
        }
    }
    return NULL;
}

int state_of(const peer_system *s, int unknown) {
    int state = 0;
    for (int j = 0; j < unknown; j++) {
        state += s->unknowns[j].order + (s->unknowns[j].order == 0);
    }
    return state;
}
