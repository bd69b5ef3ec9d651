// COLNEW outside the contest, as a source of independent values.
#ifndef BENCH_COLNEW_H
#define BENCH_COLNEW_H

#include "box.h"
#include "contender.h"

// False if it fails, or is not in this build.
bool colnew_solve(const box *b, const setting *s);

// The states of its last solution at a point of the box.
void colnew_states(double z, double *y);

#endif
