// A problem for one unknown, as the library and the judge each see it.
#ifndef TESTS_JUDGE_SCALAR_H
#define TESTS_JUDGE_SCALAR_H

#include "support/judge/draw.h"
#include "support/judge/formula.h"

enum { MAX_ORDER = 6, MAX_FEATURES = 4 };

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const blues_status_t status_ = (call);                                                     \
        if (status_ != BLUES_OK) {                                                                 \
            return status_;                                                                        \
        }                                                                                          \
    } while (0)

// A function of z: the library's, or else formulas for it and its derivatives.
typedef struct {
    blues_function_t *function;
    formula *jet[MAX_ORDER + 1];
} profile;

// The weighted sum of u and its derivatives at ends[side] is `value`.
typedef struct {
    int side;
    double weights[MAX_ORDER];
    double value;
} end_condition;

typedef struct {
    double place;
    double width;
} feature;

typedef struct {
    draw *d;
    formula_pool *pool;

    // equation = forcing + density + the source's point masses, where either of the first two may
    // be NULL. The equation is linear in the highest derivative, whose coefficient depends on z
    // alone.
    int order;
    formula *equation;
    formula *forcing;
    blues_function_t *density;
    double ends[2];
    int condition_count;
    end_condition conditions[MAX_ORDER];
    // At an infinite end: the limit, and how many modes do not decay towards it.
    double states[2];
    int growing_modes[2];

    // Empty if there is no solution.
    profile known;
    // No other solution counts. If there may be others, tails must fade within 128 lengths.
    bool is_unique;
    // Where the judge looks closely, whatever the answer's mesh.
    int feature_count;
    feature features[MAX_FEATURES];

    // What the library is given. Unless the family makes the problem, it is made from the rest, and
    // the forcing is added to the source.
    blues_problem_t *problem;
    blues_source_t *source;
    blues_solver_t *solver;
} scalar_problem;

void attempt_scalar(blues_status_t (*pose)(scalar_problem *p), draw *d, random_outcome *outcome);

// pose.c: what the families share.

// Sets the order and the growing modes, and draws the coefficients of a linear operator, in units
// of the length, whose modes all decay one way or the other.
void draw_linear(scalar_problem *p, double *coefficients);
// The same for a given order, with `sign` as that of every rate unless it is 0.
void draw_modes(draw *d, int order, double sign, int *growing_modes, double *coefficients);
// Each draws the ends, and conditions that the known solution meets.
void draw_interval(scalar_problem *p);
void draw_half_line(scalar_problem *p);
// The condition `lower` u^(j) + `higher` u^(j + 1) = the known solution's, in units of the length.
void add_condition(scalar_problem *p, int side, int j, double lower, double higher);
void add_feature(scalar_problem *p, double place, double width);
// (z - place) / width
formula *coordinate(scalar_problem *p, double place, double width);
// Derivative j of u - state, in the problem's units.
formula *scaled_unknown(scalar_problem *p, int j, double state);
// Takes state + size x `shape` as the known solution.
void set_known(scalar_problem *p, double state, formula *shape);

// handover.c: the library's side.

// Adds `mass` x `shape`, moved to `place`, to `*total`.
blues_status_t add_to_source(blues_source_t **total, const blues_source_t *shape, double place,
                             double mass);
blues_status_t parse_operator(const formula *n, blues_operator_t **out);
blues_status_t make_problem(scalar_problem *p);
void print_problem(const scalar_problem *p, FILE *stream);

#endif
