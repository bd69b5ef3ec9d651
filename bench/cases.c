#include "cases.h"

#include <math.h>

void free_cases(size_t count, bench_case *cases) {
    for (size_t i = 0; i < count; i++) {
        blues_problem_free(cases[i].problem);
        blues_source_free(cases[i].source);
    }
}

double achieved_error(const bench_case *c, const double *u) {
    double error = 0;
    double size = 1;
    for (size_t i = 0; i < c->count; i++) {
        if (!isfinite(u[i])) {
            return INFINITY;
        }
        error = fmax(error, fabs(u[i] - c->u[i]));
        size = fmax(size, fabs(c->u[i]));
    }
    return error / size;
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
