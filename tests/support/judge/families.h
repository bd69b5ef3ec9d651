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

// models/forced.c
void attempt_system_interval(draw *d, random_outcome *outcome);
void attempt_system_half_line(draw *d, random_outcome *outcome);
void attempt_system_line(draw *d, random_outcome *outcome);
void attempt_system_conditions(draw *d, random_outcome *outcome);
void attempt_system_periodic(draw *d, random_outcome *outcome);
void attempt_system_initial_values(draw *d, random_outcome *outcome);
void attempt_system_constants(draw *d, random_outcome *outcome);
void attempt_system_free_boundary(draw *d, random_outcome *outcome);
void attempt_system_stiff(draw *d, random_outcome *outcome);
void attempt_system_units(draw *d, random_outcome *outcome);
void attempt_system_zero(draw *d, random_outcome *outcome);

// models/unforced.c
void attempt_system_eigenvalue(draw *d, random_outcome *outcome);
void attempt_system_speed(draw *d, random_outcome *outcome);
void attempt_system_cycle(draw *d, random_outcome *outcome);

#endif
