#include "support/judge/draw.h"
#include "support/judge/families.h"

#include <string.h>

#define FAMILIES(array) sizeof(array) / sizeof *(array), (array)

// The problems of release 1.0, seed for seed.
static const random_family release[] = {
    {"pulses", attempt_pulse},
    {"fronts", attempt_front},
    {"intervals", attempt_interval},
};

static const random_family wide[] = {
    {"pulses", attempt_pulse},
    {"intervals", attempt_interval},
    {"half-lines", attempt_half_line},
    {"formula-pulses", attempt_formula_pulse},
    {"formula-fronts", attempt_formula_front},
    {"formula-intervals", attempt_formula_interval},
    {"formula-half-lines", attempt_formula_half_line},
    {"tails", attempt_slow_tail},
};

static const random_family models[] = {
    {"intervals", attempt_system_interval},  {"half-lines", attempt_system_half_line},
    {"lines", attempt_system_line},          {"conditions", attempt_system_conditions},
    {"periodic", attempt_system_periodic},   {"initial-values", attempt_system_initial_values},
    {"constants", attempt_system_constants}, {"free-boundaries", attempt_system_free_boundary},
    {"stiff", attempt_system_stiff},         {"units", attempt_system_units},
    {"zeros", attempt_system_zero},          {"eigenvalues", attempt_system_eigenvalue},
    {"speeds", attempt_system_speed},        {"cycles", attempt_system_cycle},
};

const random_set random_sets[] = {
    {"release", 0, {-3, 3}, {-2, 3}, FAMILIES(release)},
    {"wide", 0x5851F42D4C957F2DU, {-20, 12}, {-20, 12}, FAMILIES(wide)},
    {"models", 0x2545F4914F6CDD1DU, {-3, 3}, {-2, 3}, FAMILIES(models)},
    {0},
};

random_seeds find_random_seeds(const char *name, uint64_t from) {
    const size_t length = strcspn(name, "/");
    for (const random_set *set = random_sets; set->name != NULL; set++) {
        if (strlen(set->name) != length || strncmp(set->name, name, length) != 0) {
            continue;
        }
        if (name[length] == '\0') {
            return (random_seeds){set, from, 1};
        }
        const size_t count = set->family_count;
        for (size_t i = 0; i < count; i++) {
            if (strcmp(set->families[i].name, name + length + 1) == 0) {
                return (random_seeds){set, from + (i + count - from % count) % count, count};
            }
        }
    }
    return (random_seeds){0};
}

random_outcome solve_random_problem(const random_set *set, uint64_t seed, FILE *log) {
    draw d = {.state = (seed * 0x9E3779B97F4A7C15U) ^ set->salt, .log = log};
    random_outcome outcome = {.size = NAN, .error = NAN, .estimate = NAN};
    outcome.tolerance = pow(10, -4 - below(&d, 8));
    d.length = decades(&d, set->length_decades[0], set->length_decades[1]);
    d.size = decades(&d, set->size_decades[0], set->size_decades[1]);
    d.offset = d.length * signed_decades(&d, -1, 2);
    set->families[seed % set->family_count].attempt(&d, &outcome);
    return outcome;
}
