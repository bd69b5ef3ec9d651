// A family of problems, with a last constant t that leads from an easy one at 0 to the user's at 1.
#ifndef BL_SOLVER_PATH_DEFORMATION_H
#define BL_SOLVER_PATH_DEFORMATION_H

#include "solver/path/path.h"

// The term that is added to one equation: strength fade(t) times a variable.
typedef struct {
    int variable;
    double strength;
    // The logarithm of the factor by which a viscosity falls.
    double fall;
    // Its place among the family's entries, and that of t.
    size_t entry;
    size_t by_t;
} bl_added_term;

// It must not be moved.
typedef struct bl_deformation {
    bl_bvp bvp;
    const bl_path_task *task;
    bl_homotopy_kind kind;
    // Of the user's problem.
    bl_shape shape;
    bl_added_term added[BL_MAX_COMPONENTS];
    // The family's entries, and the place of each of the user's among them.
    bl_entry *entries;
    size_t *places;
    // What the origin leaves of each condition.
    double *misses;
    // The points last evaluated, and there the origin's residuals and jets.
    bl_doubles *cache;
    bl_doubles own_cache;
} bl_deformation;

// Release it even if this fails.
blues_status_t bl_deformation_start(bl_deformation *family, const bl_path_task *task,
                                    bl_homotopy_kind kind);
void bl_deformation_release(bl_deformation *family);

// In strength.c.
blues_status_t bl_choose_added_terms(bl_deformation *family);

#endif
