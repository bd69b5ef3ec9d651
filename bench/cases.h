// The problems that are timed, each with independent values of its solution.
#ifndef BENCH_CASES_H
#define BENCH_CASES_H

#include "equations.h"
#include "peer_systems.h"
#include "shapes.h"

#include <blues/blues.h>

enum { MOST_CASES = 64, MOST_POINTS = 1024, NAME_SIZE = 64 };

typedef enum { INTERVAL, UPSTREAM_FRONT, TAIL_FRONT, PULSE, SYSTEM } case_kind;

typedef struct {
    char name[NAME_SIZE];
    case_kind kind;
    blues_problem_t *problem;
    blues_source_t *source;
    // If there is a model, the library solves that. A system has nothing else.
    blues_model_t *model;
    char *text;

    // For the peers: a system, or one equation whose unknown is u - offset.
    const peer_system *system;
    const equation *equation;
    double k;
    shape psi;
    double offset;
    // On an interval: its ends and the values there.
    double ends[2];
    double end_values[2];

    // The solution at increasing points. There are none if the problem must be refused.
    // Unknown j at point i is u[j * count + i].
    size_t count;
    double z[MOST_POINTS];
    double u[MOST_UNKNOWNS * MOST_POINTS];
} bench_case;

// Each fills in those of its cases whose names start with `prefix`, and returns how many.
size_t load_line_cases(const char *prefix, bench_case *cases);
size_t load_interval_cases(const char *prefix, bench_case *cases);
size_t load_system_cases(const char *prefix, bench_case *cases);

void free_cases(size_t count, bench_case *cases);

// The case's system. For one equation, it gives only the unknown.
const peer_system *system_of(const bench_case *c);

// max |error| / max(1, max |u|) of values laid out as the case's: the worst of the named unknowns.
double achieved_error(const bench_case *c, const double *u);

// The peer's u'' at a point.
double second_derivative(const bench_case *c, double z, double u, double du);

// The rates of the growing and the decaying mode at the left end state, in that order.
void left_rates(const bench_case *c, double rates[2]);

#endif
