// The models of branches.txt as AUTO takes them: first-order systems on [0, 1], in routines that it
// calls as Fortran's. PAR(1) is the parameter, and PAR(2) a value at an end.
#include "problems.h"

#include <math.h>
#include <stddef.h>
#include <string.h>

// weights . (u, u', x) = value, at one end.
typedef struct {
    int side;
    double weights[3];
    double value;
} condition;

typedef struct {
    const char *name;
    // u'' from y = (u, u', x), and its slopes by y and by the parameter.
    double (*curvature)(const double *y, double p, double *by_y, double *by_p);
    // The solution where the parameter is 0.
    double level;
    condition conditions[3];
    // Which entry of y, at which end, is PAR(2).
    int witness;
    int witness_side;
} problem;

static double bratu(const double *y, double p, double *by_y, double *by_p) {
    *by_p = -exp(y[0]);
    by_y[0] = p * *by_p;
    by_y[1] = 0;
    return by_y[0];
}

// No collocation point is at the centre, but AUTO asks there too.
static double pellet(const double *y, double p, double *by_y, double *by_p) {
    const double inverse = y[2] > 0 ? 1 / y[2] : 0;
    const double cooling = 1 / (1 + 0.4 * (1 - y[0]));
    const double rate = exp(8 * (1 - y[0]) * cooling);
    *by_p = y[0] * rate;
    by_y[0] = p * rate * (1 - 8 * y[0] * cooling * cooling);
    by_y[1] = -2 * inverse;
    by_y[2] = 2 * y[1] * inverse * inverse;
    return p * *by_p - 2 * y[1] * inverse;
}

static double reactor(const double *y, double p, double *by_y, double *by_p) {
    const double cooling = 1 / (1 + y[0] / 2);
    const double rate = exp(10 * y[0] * cooling);
    *by_p = -2 * (1 - y[0]) * rate;
    by_y[0] = 2 * p * rate * (1 - 10 * (1 - y[0]) * cooling * cooling);
    by_y[1] = 2;
    return 2 * y[1] + p * *by_p;
}

static const problem problems[] = {
    {"bratu_slab", bratu, 0, {{0, {1}, 0}, {1, {1}, 0}}, 1, 0},
    {"catalyst_pellet", pellet, 1, {{0, {0, 1}, 0}, {1, {1}, 1}, {0, {0, 0, 1}, 0}}, 1, 1},
    {"tubular_reactor_adiabatic", reactor, 0, {{0, {-2, 1}, 0}, {1, {0, 1}, 0}}, 0, 0},
};

static const problem *chosen;

bool choose_problem(const char *name) {
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        chosen = strcmp(problems[i].name, name) == 0 ? &problems[i] : chosen;
    }
    return chosen != NULL;
}

// AUTO clears the Jacobians itself.
void func_(const int *size, const double *y, const int *free_parameters, const double *parameters,
           const int *jacobians, double *f, double *by_y, double *by_parameters) {
    (void)free_parameters;
    double slopes[3];
    double by_p = 0;
    f[0] = y[1];
    f[1] = chosen->curvature(y, parameters[0], slopes, &by_p);
    if (*size > 2) {
        f[2] = 1;
    }
    if (*jacobians > 0) {
        by_y[*size] = 1;
        for (int j = 0; j < *size; j++) {
            by_y[1 + j * *size] = slopes[j];
        }
    }
    if (*jacobians > 1) {
        by_parameters[1] = by_p;
    }
}

void stpnt_(const int *size, double *y, double *parameters, const double *x) {
    memcpy(y, (const double[]){chosen->level, 0, *x}, (size_t)*size * sizeof *y);
    parameters[0] = 0;
}

void bcnd_(const int *size, const double *parameters, const int *free_parameters, const int *count,
           const double *left, const double *right, double *misses, const int *jacobians,
           double *slopes) {
    (void)parameters, (void)free_parameters;
    for (int i = 0; i < *count; i++) {
        const condition *c = &chosen->conditions[i];
        misses[i] = -c->value;
        for (int j = 0; j < *size; j++) {
            misses[i] += c->weights[j] * (c->side == 0 ? left : right)[j];
            if (*jacobians > 0) {
                slopes[i + (c->side * *size + j) * *count] = c->weights[j];
            }
        }
    }
}

void pvls_(const int *size, const double *solution, double *parameters) {
    (void)size;
    parameters[1] = getp_(chosen->witness_side == 0 ? "BV0" : "BV1", &(int){chosen->witness + 1},
                          solution, strlen("BV0"));
}

// These models have no integral condition and nothing to optimise.
void icnd_(void) {
}
void fopt_(void) {
}
