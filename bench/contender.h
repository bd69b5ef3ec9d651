// The solvers that are compared, behind one interface, and the search for their best settings.
#ifndef BENCH_CONTENDER_H
#define BENCH_CONTENDER_H

#include "cases.h"

typedef struct {
    double tolerance;
    // For the peers: collocation points, intervals of the first mesh, and the level of box_for.
    int order;
    int intervals;
    double level;
} setting;

typedef struct {
    const char *name;
    // NULL, or why it cannot run here.
    const char *(*start)(void);
    void (*stop)(void);
    // Solves once, in `*seconds`, and returns the achieved error; INFINITY if the solver fails.
    double (*error)(const bench_case *c, const setting *s, double *seconds);
    // The seconds that `repeats` solves take.
    double (*time)(const bench_case *c, const setting *s, size_t repeats);
    // A peer's choices, each list ended by 0.
    const int *orders;
    const int *intervals;
} contender;

extern const contender libblues, python, colnew, scipy;

// The errors that are to be achieved.
enum { TARGET_COUNT = 2 };
extern const double targets[TARGET_COUNT];

// Says why, if it cannot run here.
bool start_contender(const contender *who);

// What the library's last solve took.
typedef struct {
    size_t pieces;
    size_t steps;
} effort;

effort libblues_effort(void);

// A contender with its setting for a case.
typedef struct {
    const contender *who;
    const bench_case *what;
    setting how;
    double error;
    double seconds;
} entry;

// With the tolerance simply set to the target.
entry entry_as_asked(const contender *who, const bench_case *what, double target);

// The fastest setting that achieves `target`. If none does, the most accurate, with an error above
// the target.
entry best_entry(const contender *who, const bench_case *what, double target);

// The `run` of a runner whose context is an entry.
double run_entry(void *context, size_t repeats);

// Repeats the library's solve of a case, for a profiler.
void loop_case(const bench_case *c, double tolerance, double seconds);

#endif
