// A value for each unknown that belongs to no mesh: a guess, a stage of a path, or the solution.
#ifndef BL_SOLVER_BASE_CANDIDATE_H
#define BL_SOLVER_BASE_CANDIDATE_H

#include "solver/base/shape.h"

// offset + weight times a derivative of f, which is continued as a constant outside its domain. A
// NULL f is 0, so a constant is its offset.
typedef struct {
    blues_function_t *f;
    int derivative;
    double weight;
    double offset;
    // Where f is only rounding, a size beside which its wiggles do not count.
    double least_scale;
} bl_profile;

// Start from {0}. It holds its functions, and borrows `direction`.
typedef struct bl_candidate {
    int count;
    bl_profile *unknowns;
    // Whether the functions resemble the solution enough to show where the mesh must be fine.
    bool shapes_mesh;
    // Whether they solve a problem so like this one that they show its layers too.
    bool shows_layers;
    // If not NULL, `step` times this is added.
    const struct bl_candidate *direction;
    double step;
} bl_candidate;

// Each replaces `*out`, and leaves it fit to release even if it fails. New unknowns are 0.
blues_status_t bl_candidate_create(int count, bl_candidate *out);
blues_status_t bl_candidate_copy(const bl_candidate *from, int count, bl_candidate *out);
void bl_candidate_move(bl_candidate *from, bl_candidate *out);
void bl_candidate_release(bl_candidate *candidate);

// Of a solution, whose profiles are plain functions. `out` gets its own holds.
void bl_candidate_to_values(const bl_candidate *solution, int components, const bl_values *out);

// Sets values[i] to a derivative of an unknown at z[i]; the arrays differ.
blues_status_t bl_candidate_eval(const bl_candidate *candidate, int unknown, int derivative,
                                 size_t n, const double *z, double *values);
// The same for every variable, in rows of n.
blues_status_t bl_candidate_jets(const bl_candidate *candidate, const bl_shape *shape, size_t n,
                                 const double *z, double *jets);

// The value at an end of a profile's own domain: perhaps infinite, and NAN if there is none.
double bl_profile_limit(const bl_profile *profile, bl_side side);

// Roughly the largest magnitude of an unknown, without `direction`.
double bl_candidate_size(const bl_candidate *candidate, int unknown);

#endif
