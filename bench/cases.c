#include "cases.h"

#include <math.h>
#include <stdlib.h>

void free_cases(size_t count, bench_case *cases) {
    for (size_t i = 0; i < count; i++) {
        blues_problem_free(cases[i].problem);
        blues_source_free(cases[i].source);
        blues_model_free(cases[i].model);
        free(cases[i].text);
    }
}

const peer_system *system_of(const bench_case *c) {
    static const peer_system scalar = {.count = 1, .unknowns = {{"u", 2}}};
    return c->kind == SYSTEM ? c->system : &scalar;
}

static double error_of(size_t count, const double *u, const double *exact) {
    double error = 0;
    double size = 1;
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(u[i])) {
            return INFINITY;
        }
        error = fmax(error, fabs(u[i] - exact[i]));
        size = fmax(size, fabs(exact[i]));
    }
    return error / size;
}

double achieved_error(const bench_case *c, const double *u) {
    const peer_system *s = system_of(c);
    double error = 0;
    for (int j = 0; j < s->count; j++) {
        if (s->unknowns[j].name != NULL) {
            error = fmax(error, error_of(c->count, u + j * c->count, c->u + j * c->count));
        }
    }
    return error;
}

double second_derivative(const bench_case *c, double z, double u, double du) {
    return c->equation->second(z, u, du, c->k, shape_value(&c->psi, z));
}

void left_rates(const bench_case *c, double rates[2]) {
    const double mean = c->equation->by_du(0, 0, 0, c->k, 0) / 2;
    const double spread = sqrt(mean * mean + c->equation->by_u(0, 0, 0, c->k, 0));
    rates[0] = mean + spread;
    rates[1] = mean - spread;
}
