// What the iteration in numbers shares with the one in symbols.
#ifndef BL_MODEL_ITERATE_H
#define BL_MODEL_ITERATE_H

#include "model/model.h"

// For each unknown, the constant that N is linearised at towards `side`: the stated limit, or the
// state that the solution is found to settle on. With initial values from which it settles on none,
// those values. Fails as blues_model_iterate does for a model that it does not take.
BL_SHARED blues_status_t bl_model_rest_state(const blues_model_t *model, bl_side side,
                                             double *state);

#endif
