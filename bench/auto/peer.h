// AUTO-07p as a peer: a second process for each run, which works in a memory file system.
#ifndef BENCH_AUTO_PEER_H
#define BENCH_AUTO_PEER_H

#include <stdbool.h>
#include <stddef.h>

enum { MOST_FOLDS = 4 };

// What a solver found on a branch. The witness is a value at an end that tells its points apart.
typedef struct {
    size_t fold_count;
    double folds[MOST_FOLDS];
    double last_parameter;
    double last_witness;
    size_t points;
} findings;

typedef struct {
    const char *name;
    // Of the first-order system.
    int size;
    // Where to stop: at this value of the witness, or else of the parameter.
    bool stops_at_witness;
    double stop;
    // Whether findings are right.
    bool (*accepts)(const void *context, const findings *found);
    const void *context;
} auto_task;

// AUTO's constants of these names. EPS is both EPSL and EPSU, and THL weighs the parameter.
enum { NTST, NCOL, IAD, DS, DSMAX, EPS, EPSS, ITNW, NWTN, THL, AUTO_CONSTANTS };

typedef struct {
    double constants[AUTO_CONSTANTS];
} auto_setting;

// peer.c

// NULL, or why it cannot run here.
const char *auto_start(void);
void auto_stop(void);

// The seconds of the fastest of `repeats` runs, after one more; INFINITY if its findings are wrong.
double auto_run(const auto_task *task, const auto_setting *setting, size_t repeats, findings *out);

// search.c

// Moves to the fastest right setting that a search finds near this one. False if it finds none.
bool auto_improve_setting(const auto_task *task, auto_setting *setting);

#endif
