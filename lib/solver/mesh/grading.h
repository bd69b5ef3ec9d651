// Grading the pieces of a first mesh to the exponentials that are expected in it.
#ifndef BL_SOLVER_GRADING_H
#define BL_SOLVER_GRADING_H

#include "solver/run.h"

// The operator's modes as they start from one edge of a gap.
typedef struct {
    double z;
    // The logarithm of their amplitude there.
    double height;
    int count;
    double rates[2 * BL_MAX_ORDER];
    double frequencies[2 * BL_MAX_ORDER];
} bl_gap_edge;

// What stays the same for every gap.
typedef struct {
    bl_run *run;
    // The number of polynomial coefficients on a piece, and the logarithm of the error allowed.
    double terms;
    double log_tolerance;
    // The rate times the width at which an exponential of amplitude 1 has that error.
    double reach;
    // Whether products of the modes are expected too.
    bool has_harmonics;
    // The size of the source's largest piece.
    double source_size;
} bl_grader;

bl_grader bl_grader_of(bl_run *run);

// Appends to workspace->next_edges the edges after left->z, up to and including right->z.
blues_status_t bl_grade_gap(const bl_grader *grader, const bl_gap_edge *left,
                            const bl_gap_edge *right);

// Appends edges going outwards from `from`, until they are at least `extent` away.
blues_status_t bl_grade_tail(const bl_grader *grader, bl_side side, const bl_gap_edge *from,
                             double extent);

#endif
