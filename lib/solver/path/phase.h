// Every shift of a solution on the line is one too, unless the equations depend on z. A guess says
// where the solution is meant to lie.
#ifndef BL_SOLVER_PATH_PHASE_H
#define BL_SOLVER_PATH_PHASE_H

#include "solver/path/extra.h"

// A condition that holds a solution where `guess` is. *found is false if the guess is flat.
blues_status_t bl_find_phase(const bl_bvp *bvp, const bl_candidate *guess, bl_extra *out,
                             bool *found);

#endif
