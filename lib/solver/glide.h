// A driver that keeps its mesh from one stage to the next, private to the files of this folder.
#ifndef BL_SOLVER_GLIDE_H
#define BL_SOLVER_GLIDE_H

#include "solver/run.h"

// A range of a variable that was searched for switches, and a part of it that has none.
typedef struct {
    bl_span searched;
    bl_span smooth;
} bl_survey;

// Start from {run}. It serves one set of equations, on a finite domain.
typedef struct {
    bl_run *run;
    // One for each state.
    bl_survey surveys[BL_STATE_ROOM];
} bl_glider;

bl_driver bl_glider_driver(bl_glider *glider);

// snapshot.c: between snapshots and the run

// Puts `bvp` in hand on the mesh of the stage's snapshot, unless it is so already.
blues_status_t bl_run_return_to(bl_run *run, const bl_bvp *bvp, double tolerance,
                                const bl_stage *stage);
// Gives a stage of `bvp` its functions, if it is packed.
blues_status_t bl_run_unpack(bl_run *run, const bl_bvp *bvp, bl_stage *stage);
// Makes a packed stage of the iterate.
blues_status_t bl_run_pack(bl_run *run, const double *tangent, int orientation, size_t laid_pieces,
                           bl_stage *out);
// Makes a blend the iterate, on the mesh of its first stage.
blues_status_t bl_run_blend(bl_run *run, const bl_bvp *bvp, double tolerance,
                            const bl_blend *blend);

#endif
