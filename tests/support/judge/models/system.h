// A system with constants and general conditions. The library sees only its text.
#ifndef TESTS_JUDGE_SYSTEM_H
#define TESTS_JUDGE_SYSTEM_H

#include "support/judge/rule.h"

enum {
    MAX_UNKNOWNS = 4,
    MAX_CONSTANTS = 3,
    // The orders' sum.
    MAX_STATE = 12,
    MAX_CONDITIONS = MAX_STATE + MAX_CONSTANTS,
    MAX_PROBES = 3 * MAX_CONDITIONS,
    // Formulas take each unknown's jet, then the constants, then the probes.
    JET = MAX_ORDER + 1,
    FIRST_CONSTANT = MAX_UNKNOWNS * JET,
    FIRST_PROBE = FIRST_CONSTANT + MAX_CONSTANTS,
    ARGUMENTS = FIRST_PROBE + MAX_PROBES
};

// An unknown function, and one of the equations.
typedef struct {
    int order;
    double unit;
    profile known;
    char known_names[JET][4];
    formula *guess;
    // At an infinite end: the limit, and how many modes do not decay towards it.
    double states[2];
    int growing_modes[2];
    // Of derivative order - 1, at the system's `jump_place`.
    double jump;
    // An error this small is rounding beside the terms that the unknown balances.
    double rounding;

    // equation = forcing + mass delta(z - jump_place), in pure numbers. The text multiplies both
    // sides by `weight`.
    formula *equation;
    formula *forcing;
    // The coefficients of the unknown's own derivatives, as first drawn.
    double linear[JET];
    double mass;
    double weight;
} component;

typedef struct {
    double known;
    // NAN for none.
    double guess;
} constant;

// What a condition reads: the integral of `integrand`, or else a derivative at a place.
typedef struct {
    formula *integrand;
    int unknown;
    int order;
    double place;
} probe;

typedef struct {
    formula *left;
    double value;
} condition;

typedef struct {
    // Holds the draw, the pool, the known ends and the features.
    scalar_problem frame;
    int count;
    component components[MAX_UNKNOWNS];
    int constant_count;
    constant constants[MAX_CONSTANTS];
    int probe_count;
    probe probes[MAX_PROBES];
    // The known solution's constants, and its first `known_probes` probes.
    real known_arguments[ARGUMENTS];
    int known_probes;
    int condition_count;
    condition conditions[MAX_CONDITIONS];
    // NAN for none.
    double jump_place;
    // The right end is constant 0.
    bool has_free_end;
    // The text leaves the end states to be found.
    bool omits_limits;
    char names[ARGUMENTS][192];
} system_problem;

// The library's answer, and the ends of its domain.
typedef struct {
    blues_function_t *functions[MAX_UNKNOWNS];
    double constants[MAX_CONSTANTS];
    double ends[2];
} system_answer;

// attempt.c

// On the line, with a new pool for the caller to free.
system_problem empty_system(draw *d);
// Solves `given`, and judges the answer as one to `p`. They differ only to test the judge.
void judge_system(const system_problem *p, const system_problem *given, random_outcome *outcome);
void attempt_system(void (*pose)(system_problem *p), draw *d, random_outcome *outcome);

// pose.c: each formula that these return is a pure number.

// Where unknown i starts in the state; for i = count, the state's size.
int state_index(const system_problem *p, int i);
// Unknown i on the answer's domain, for measuring.
scalar_problem component_alone(const system_problem *p, int i, const system_answer *answer);

// Adds an unknown, whose known solution is `unit` x `shape` once set_shape is called.
component *add_unknown(system_problem *p, int order, double unit);
void set_shape(component *c, formula *shape);
// Returns the constant in units of its known value.
formula *add_constant(system_problem *p, double known, double guess);
// Derivative j of unknown i.
formula *term(system_problem *p, int i, int j);
formula *point_value(system_problem *p, int i, int j, double place);
formula *integral_of(system_problem *p, formula *integrand);
// `a` for the known solution. It holds no probe.
formula *with_known(system_problem *p, formula *a);
// The condition `left` = `value`; require_known takes the value from the known solution.
void require(system_problem *p, formula *left, double value);
void require_known(system_problem *p, formula *left);

static inline double unit_of_term(const system_problem *p, int i, int j) {
    return p->components[i].unit / pow(p->frame.d->length, j);
}

// conditions.c: conditions that the known solution meets.

// At each finite end, one for each mode that decays away from it. General ones also read other
// points, or integrals, and may be nonlinear.
void draw_end_conditions(system_problem *p, bool are_general);
// One more, to fix a constant that acts on unknown i.
void draw_extra_condition(system_problem *p, int i);

// text.c. The caller frees the text, which is NULL if memory ran out.
char *system_text(const system_problem *p);

// polish.c: finds a true solution by Newton's method from the answer, and returns the answer's
// largest relative distance from it, or INFINITY if there is none nearby. `sizes` has each
// unknown's largest magnitude, and `accuracy` is relative.
double distance_from_system_solution(const system_problem *p, const system_answer *answer,
                                     const double *sizes, double accuracy);

static inline double relative_error(const component *c, double error, double size) {
    return error <= c->rounding ? 0 : (error - c->rounding) / size;
}

#endif
