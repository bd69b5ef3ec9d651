// Laying the next mesh, for this room only.
#ifndef BL_SOLVER_MESH_LAYING_H
#define BL_SOLVER_MESH_LAYING_H

#include "solver/mesh/mesh.h"

// mesh.c

// Appends an edge to a list, within the limit on pieces.
blues_status_t bl_push_edge(const bl_mesh *mesh, bl_doubles *edges, double z);
// Makes the next mesh the mesh.
blues_status_t bl_mesh_adopt(bl_mesh *mesh);

// grading.c: fitting pieces to the exponentials that are expected in them

// The equations' modes as they start from one edge of a gap between anchors.
typedef struct {
    double z;
    // The logarithm of their amplitude there.
    double height;
    int count;
    bl_rate rates[BL_OUTLINE_RATES];
} bl_gap_edge;

// What stays the same for every gap.
typedef struct {
    bl_mesh *mesh;
    // The number of polynomial coefficients on a piece, and the logarithm of the error allowed.
    double terms;
    double log_tolerance;
    // The rate times the width at which an exponential of amplitude 1 has that error.
    double reach;
    // Whether products of the modes are expected too.
    bool has_harmonics;
    // The size of each density's largest piece.
    double source_sizes[BL_MAX_COMPONENTS];
} bl_grader;

void bl_grader_start(bl_grader *grader, bl_mesh *mesh);
// Appends the edges after left->z, up to and including right->z.
blues_status_t bl_grade_gap(const bl_grader *grader, const bl_gap_edge *left,
                            const bl_gap_edge *right);
// Appends edges going outwards from `from`, until they are at least `extent` away.
blues_status_t bl_grade_tail(const bl_grader *grader, bl_side side, const bl_gap_edge *from,
                             double extent);

// heights.c

// The height that the one density has beside z, if that is one of its edges, or else 0.
double bl_source_height(const bl_grader *grader, double z);
// Sets the mesh's heights.
blues_status_t bl_find_heights(const bl_grader *grader, const bl_candidate *start);

// shaping.c

// Splits pieces until they resolve a component of `start`.
blues_status_t bl_shape_mesh(bl_mesh *mesh, const bl_candidate *start, int component);

// stiffness.c

// If a piece to be split is stiff and holds a turning point, leaves only such pieces to be split.
void bl_favour_turning_points(bl_mesh *mesh, const bl_collocation *system);
// Appends, in any order, thin pieces that stop fast modes entering a stiff one.
blues_status_t bl_add_absorbers(bl_mesh *mesh, const bl_collocation *system, size_t piece);

#endif
