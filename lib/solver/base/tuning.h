// The numbers that tune the solver, as bl_tuning.name. They stand in tunables.h.
#ifndef BL_SOLVER_BASE_TUNING_H
#define BL_SOLVER_BASE_TUNING_H

#include <float.h>

typedef struct {
#define BL_TUNABLE(name, value) double name;
#include "solver/base/tunables.h"
#undef BL_TUNABLE
} bl_tunables;

static const bl_tunables bl_tuning = {
#define BL_TUNABLE(name, value) value,
#include "solver/base/tunables.h"
#undef BL_TUNABLE
};

#endif
