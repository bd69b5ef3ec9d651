#ifndef TESTS_JUDGE_FAMILIES_H
#define TESTS_JUDGE_FAMILIES_H

#include "support/judge/judge.h"

// convolved.c
void attempt_pulse(draw *d, random_outcome *outcome);
void attempt_front(draw *d, random_outcome *outcome);
void attempt_interval(draw *d, random_outcome *outcome);
void attempt_half_line(draw *d, random_outcome *outcome);

// manufactured.c
void attempt_formula_pulse(draw *d, random_outcome *outcome);
void attempt_formula_front(draw *d, random_outcome *outcome);
void attempt_formula_interval(draw *d, random_outcome *outcome);
void attempt_formula_half_line(draw *d, random_outcome *outcome);

// tails.c
void attempt_slow_tail(draw *d, random_outcome *outcome);

#endif
