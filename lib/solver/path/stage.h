// A point of a path, and what a path may ask of the driver that solves for it.
#ifndef BL_SOLVER_PATH_STAGE_H
#define BL_SOLVER_PATH_STAGE_H

#include "solver/collocation/collocation.h"

typedef enum { BL_SOLUTION, BL_TANGENT } bl_stage_part;

// A stage on a finite domain as the collocation holds it, from which the next one can be solved
// with no functions made and no mesh laid. It is one block of memory.
typedef struct {
    const bl_rule *rule;
    size_t pieces;
    // How many there were when the mesh was last laid afresh.
    size_t laid_pieces;
    size_t unknowns;
    size_t length;
    // The edges; each unknown's least scale; each part's sizes; and each part's vector.
    double numbers[];
} bl_snapshot;

// A solution, and on request its derivative by the value of its problem's last condition. Start
// from {0}, and release.
typedef struct {
    // With a snapshot, the components of both may be *packed*: without their functions.
    bl_candidate solution;
    bl_candidate tangent;
    // With the tangent: the sign of the Jacobian's determinant.
    int orientation;
    // May be NULL. Its tangent is to be multiplied by the weight of the candidate's.
    bl_snapshot *snapshot;
} bl_stage;

typedef struct {
    const bl_bvp *bvp;
    const bl_candidate *start;
    double tolerance;
    // Whether Newton's method may take its time, since there is no shorter step to try instead.
    bool is_patient;
    bool with_tangent;
} bl_stage_task;

// The sum of each part of some stages times its weight. The second stage may be NULL.
typedef struct {
    bl_stage *stages[2];
    double weights[2][2];
} bl_blend;

// A stage to be solved from a blend, on the mesh of the first stage's snapshot.
typedef struct {
    const bl_bvp *bvp;
    bl_blend start;
    double tolerance;
    // What each unknown's moves are measured in; 0 for one that does not count.
    const double *units;
    int parameter;
    // The length of the step, beside which the stage may be rough; 0 for one that may not.
    double stride;
    // A stage that lands farther than this from its start is of no use.
    double reach;
} bl_glide_task;

typedef enum {
    BL_GLIDE_SOLVED,
    BL_GLIDE_STRAYED,
    // The stage holds only a solution, which is a start for a new mesh or for damping.
    BL_GLIDE_UNFINISHED
} bl_glide_outcome;

typedef struct {
    bl_glide_outcome outcome;
    // How far the stage moved from the blend, less what a new mesh may add, and by its last
    // correction.
    double distance;
    double last_move;
} bl_glide_result;

// Solves a stage on the coarse rule alone, and replaces *out. Only a driver whose stages have
// snapshots needs the last two hooks.
typedef struct {
    blues_status_t (*solve)(void *context, const bl_stage_task *task, bl_stage *out);
    void *context;
    blues_status_t (*glide)(void *context, const bl_glide_task *task, bl_stage *out,
                            bl_glide_result *result);
    // Gives a stage of `bvp` its functions, if it is packed.
    blues_status_t (*unpack)(void *context, const bl_bvp *bvp, bl_stage *stage);
} bl_driver;

static inline bl_candidate *bl_part_of(bl_stage *stage, bl_stage_part part) {
    return part == BL_SOLUTION ? &stage->solution : &stage->tangent;
}

static inline bool bl_is_packed(const bl_stage *stage) {
    return stage->snapshot != NULL && stage->solution.unknowns[0].f == NULL;
}

static inline double *bl_snapshot_least_scales(bl_snapshot *snapshot) {
    return snapshot->numbers + snapshot->pieces + 1;
}

static inline double *bl_snapshot_sizes(bl_snapshot *snapshot, bl_stage_part part) {
    return bl_snapshot_least_scales(snapshot) + (1 + (size_t)part) * snapshot->unknowns;
}

static inline double *bl_snapshot_vector(bl_snapshot *snapshot, bl_stage_part part) {
    return bl_snapshot_least_scales(snapshot) + 3 * snapshot->unknowns +
           (size_t)part * snapshot->length;
}

void bl_stage_release(bl_stage *stage);
// Leaves *out fit to release even if it fails.
blues_status_t bl_stage_copy(const bl_stage *from, bl_stage *out);

// Replaces the stage's snapshot by one of these vectors, on the system's mesh.
blues_status_t bl_stage_snap(bl_stage *stage, const bl_collocation *system, const double *solution,
                             const double *tangent, size_t laid_pieces);

// Roughly the largest magnitude of an unknown of the solution.
double bl_stage_size(const bl_stage *stage, int unknown);

#endif
