// The mesh: the first one, a record of each piece's error, and the policy that refines by it.
#ifndef BL_SOLVER_MESH_MESH_H
#define BL_SOLVER_MESH_MESH_H

#include "solver/ends/ends.h"

// Why a piece is to be split. A later reason outranks an earlier one.
typedef enum {
    // Its polynomial has not converged. It gets as many parts as its excess calls for.
    BL_UNRESOLVED,
    // It looks resolved, but has a kink, or the problem magnifies its error. It is halved.
    BL_SUSPECT,
    // Something lies between its nodes. It gets the most parts.
    BL_HIDES_FEATURE
} bl_reason;

typedef struct {
    // The error as a multiple of what is allowed; a piece is split if this exceeds 1.
    double excess;
    bl_reason reason;
} bl_record;

typedef struct {
    const bl_bvp *bvp;
    const bl_shape *shape;
    const bl_ends *ends;
    const bl_rule *rule;
    double tolerance;
    size_t max_pieces;
    // Whether the first mesh may err on the coarse side, since a failure will be tried again.
    bool is_draft;
} bl_mesh_task;

// Start from {0}, and release. Other rooms read it, and only this room writes it.
typedef struct {
    bl_mesh_task task;
    bl_doubles edges;
    bl_record *records;
    // The places that a first mesh must have.
    bl_doubles anchors;

    // How often the piece at each end has been split.
    int end_splits[2];
    // The log amplitude of the modes at each anchor.
    bl_doubles heights;
    // The next mesh while it is being laid, and a part of it.
    bl_doubles next;
    bl_doubles pending;
    // For work on node values, and at single points.
    double *scratch;
    bl_doubles point;
    bl_arena arena;
} bl_mesh;

void bl_mesh_release(bl_mesh *mesh);

// Collects the anchors of a problem, and of a guess at it. *core spans them.
blues_status_t bl_mesh_anchor(bl_mesh *mesh, const bl_bvp *bvp, const bl_candidate *guess,
                              bl_span *core);
// Lays a first mesh through those, fit for `start`.
blues_status_t bl_mesh_lay(bl_mesh *mesh, const bl_mesh_task *task, const bl_candidate *start);
// Splits a mesh of one or two pieces evenly into BL_FEWEST_LANES.
blues_status_t bl_mesh_spread(bl_mesh *mesh);
// Takes up an earlier mesh instead, which need not pass through the anchors.
blues_status_t bl_mesh_restore(bl_mesh *mesh, const bl_mesh_task *task, size_t pieces,
                               const double *edges);
// Whether these edges pass through the anchors, and stop at the finite ends.
bool bl_mesh_could_take(const bl_mesh *mesh, const bl_doubles *edges);

void bl_mesh_clear_records(bl_mesh *mesh);
void bl_mesh_record(bl_mesh *mesh, size_t piece, double excess, bl_reason reason);
// Records the error that each piece's polynomials leave in x, over the relative error `allowed`,
// and returns the largest relative error.
double bl_mesh_indicate(bl_mesh *mesh, const bl_collocation *system, const double *x,
                        double allowed);
// For an error that is too large by this factor, though no record exceeds 1: the problem magnifies
// small local errors, so the pieces that have the largest are recorded as suspect. False, and does
// nothing, if a record does exceed 1.
bool bl_mesh_suspect(bl_mesh *mesh, double excess);

// Whether the piece at a finite end is so thin that the rounding of z shows in it.
bool bl_mesh_is_crowded(const bl_mesh *mesh, bl_side side);

// Splits the pieces as their records say, and lengthens the ends. `system` is on the old mesh, and
// must be posed again.
blues_status_t bl_mesh_refine(bl_mesh *mesh, const bl_collocation *system,
                              const double *extensions);

#endif
