// A positive factor of a whole equation changes no solution, but may overflow far out, hide that
// the equation has no z, or bend Newton's steps. So the solver gets the equation without it.
#ifndef BL_MODEL_BIND_FACTORS_H
#define BL_MODEL_BIND_FACTORS_H

#include "model/bind/fold.h"

// Cancels each factor that varies, is plainly positive, and stands before both sides. Sets *found
// if there was one.
blues_status_t bl_cancel_factors(bl_folded *f, bool *found);

#endif
