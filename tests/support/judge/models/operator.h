// Random systems about a chosen solution, which a forcing makes exact.
#ifndef TESTS_JUDGE_OPERATOR_H
#define TESTS_JUDGE_OPERATOR_H

#include "support/judge/models/system.h"

// Adds two to four unknowns, each with a linear equation whose modes decay one way or the other:
// all to the right, if `sign` is -1. Their units are within `spread` decades of the draw's size.
void draw_unknowns(system_problem *p, double sign, double spread);
// Gives each a known solution that suits the domain.
void draw_shapes(system_problem *p);
// Couples the equations, without changing how many modes grow at an infinite end.
void draw_couplings(system_problem *p);
// Replaces the equations by sums of each other, so that highest derivatives are coupled. Then sets
// the forcings. With `may_jump`, the known solution may first get a jump, from a point source.
void force(system_problem *p, bool may_jump);

#endif
