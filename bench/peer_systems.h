// Systems as the peers want them: solved for the highest derivatives, with exact Jacobians, and
// with each condition at one point.
#ifndef BENCH_PEER_SYSTEMS_H
#define BENCH_PEER_SYSTEMS_H

enum { MOST_UNKNOWNS = 4, MOST_STATES = 6 };

// The states y are each unknown in turn, with its derivatives but for the highest. A constant has
// one state.
typedef void system_part(double x, const double *y, double *out);

typedef struct {
    // Sets out[j] to the highest derivative of unknown j.
    system_part *highest;
    // Sets those derivatives of it by the states that are not 0, by columns.
    system_part *jacobian;
    // The same two as NumPy's statements, which set f[j] and d[state][j].
    const char *highest_text;
    const char *jacobian_text;
} system_equations;

typedef struct {
    // The model's; NULL for one that only the peers need.
    const char *name;
    // 0 for a constant. Those come last.
    int order;
} peer_unknown;

// weights . y + quartic y[0]^4 = value, at a point. At an infinite one, it is an unknown's limit.
typedef struct {
    double at;
    double weights[MOST_STATES];
    double value;
    double quartic;
} peer_condition;

typedef struct {
    // Its model in systems.txt.
    const char *name;
    const system_equations *equations;
    // Sets the states and highest derivatives of the first guess, where they are not 0.
    void (*guess)(double x, double *y, double *highest);
    peer_unknown unknowns[MOST_UNKNOWNS];
    double domain[2];
    // The distance from 0 at which an infinite end's state is reached, to rounding.
    double reach;
    // One for each state, from left to right.
    peer_condition conditions[MOST_STATES];
    // The sources' kinks and the inner conditions' points, which must be in the mesh.
    double breaks[2];
    int break_count;
    // Of the unknowns.
    int count;
} peer_system;

// NULL if there is none of that name.
const peer_system *find_peer_system(const char *name);

// The place of an unknown's value among the states; for `count`, the number of states.
int state_of(const peer_system *s, int unknown);

#endif
