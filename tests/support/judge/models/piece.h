// Gauss collocation of a system across one stretch of z, in long double and the problem's units.
#ifndef TESTS_JUDGE_PIECE_H
#define TESTS_JUDGE_PIECE_H

#include "support/judge/models/system.h"

enum {
    TOPS = MAX_UNKNOWNS * NODES,
    // An affine form multiplies the changes in the state at a, those in the constants, and 1.
    FORM_ONE = MAX_STATE + MAX_CONSTANTS,
    FORM
};

typedef struct {
    double a;
    double b;
    // The iterate: each unknown's lower derivatives at a, and its highest at the nodes.
    real state[MAX_STATE];
    real tops[TOPS];
    real constants[MAX_CONSTANTS];
    // The changes in `tops` that the linearised equations ask for.
    real response[TOPS][FORM];
} piece;

// Takes the answer as the iterate on [a, b].
void piece_start(const system_problem *p, const system_answer *answer, double a, double b,
                 piece *s);
void piece_linearise(const system_problem *p, piece *s);
// Each adds to an affine form: derivative j of unknown i just before b; the integral of `f` dz.
void piece_add_end(const system_problem *p, const piece *s, int i, int j, real *form);
void piece_add_integral(const system_problem *p, const piece *s, formula *f, real *form);
// Takes the step whose form has these arguments. Raises changes[i] to that of unknown i.
void piece_update(const system_problem *p, const real *step, piece *s, double *changes);
// What the nodes miss of unknown i, and max |f - unknown i|, both in its own units.
double piece_neglected(const system_problem *p, const piece *s, int i);
double piece_distance(const system_problem *p, const piece *s, int i, const profile *f);

#endif
