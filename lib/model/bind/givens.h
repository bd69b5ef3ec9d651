// Checking given functions against the use that a model makes of them.
#ifndef BL_MODEL_BIND_GIVENS_H
#define BL_MODEL_BIND_GIVENS_H

#include "model/bind/fold.h"

// Refuses a given function that does not cover its arguments, or is differentiated across a jump.
blues_status_t bl_check_givens(const bl_folded *f);

// The derivative of a given function that `index` names. Refuses a point that it does not cover.
blues_status_t bl_given_value(bl_folder folder, int index, double z, double *out);

// Adds to the message of a failed solve what a given function covers, if the unknowns decide where
// it is taken.
void bl_mention_givens(const bl_folded *f);

// Where a derivative jumps strictly between a and b, or NAN.
double bl_find_jump(const blues_function_t *g, int derivative, double a, double b);

#endif
