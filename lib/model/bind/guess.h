// A model's guesses, as functions and numbers.
#ifndef BL_MODEL_BIND_GUESS_H
#define BL_MODEL_BIND_GUESS_H

#include "model/bind/reduce.h"

// Leaves `*out` NULL if the text has no guess for that unknown.
blues_status_t bl_guess_function(bl_folded *f, int unknown, blues_function_t **out);

// Fills a guess whose functions are all NULL. The folded graph is of no further use.
blues_status_t bl_guess_values(bl_folded *f, const bl_reduced *reduced, const bl_values *out);

#endif
