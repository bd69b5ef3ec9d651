// The collocation equations on one mesh: their residual, and linear solves with their Jacobian.
#ifndef BL_SOLVER_SYSTEM_H
#define BL_SOLVER_SYSTEM_H

#include "operator/operator.h"
#include "solver/collocation/kernels.h"
#include "solver/workspace.h"
#include "source/source.h"

// Conditions at an end of the mesh: the sum of weights[i][j] v^(j) is values[i], for i < count.
typedef struct {
    int count;
    double weights[BL_MAX_ORDER][BL_MAX_ORDER];
    double values[BL_MAX_ORDER];
    // The factor by which each row was scaled.
    double scales[BL_MAX_ORDER];
    // How much a change in each v^(j) at this end moves the tail beyond it.
    double reach[BL_MAX_ORDER];
} bl_end_rows;

typedef struct {
    bool active;
    // It takes the place of the join of the next-to-highest derivative at its edge.
    bool surplus;
    double z;
    double value;
    size_t edge;
} bl_pin;

// A right side for the linearised equations.
typedef struct {
    double *nodes;
    // joins[piece * order + j]: the gap in v^(j) at the piece's right end.
    double *joins;
    double ends[2][BL_MAX_ORDER];
    double pin;
} bl_forcing;

// The banded system for the joins, in LAPACK's layout.
typedef struct {
    int below;
    int above;
    double *entries;
    void *pivots;
} bl_band;

typedef struct {
    const blues_operator_t *op;
    const blues_source_t *source;
    const bl_local_kernels *kernels;
    // The unknown is v = u - base, which keeps a plateau at `base` accurate.
    double base;
    // Whether N is evaluated with an error relative to v on that plateau; see plateau.c.
    bool guards_plateau;
    // N at the base far out, which is rounding error.
    double plateau_value;
    // A typical length, for weighing derivatives against values.
    double length;
    // Continuation adds the sum of added[j] u^(j) to N.
    double added[BL_MAX_ORDER + 1];
    bl_end_rows ends[2];
    bl_pin pin;

    bl_mesh mesh;
    // The point mass at each piece's right end, and the jump's derivatives by the jet before it.
    double *masses;
    double *jump_slopes;
    // At the nodes.
    double *z;
    double *density;

    bl_unknowns iterate;
    bl_unknowns trial;
    bl_unknowns step;
    bl_unknowns next_step;
    // The coarse rule's solution, while the fine rule checks it.
    bl_unknowns coarse;

    // Of the unknowns last evaluated: u and its derivatives at the nodes and on the rims, max |u|,
    // and the residual with its sign reversed.
    double *jets;
    double *rim_jets;
    double size;
    // Raised from 0 only where a small solution cannot be found to its own scale.
    double least_scale;
    bl_forcing forcing;

    double *jacobian;
    bool jacobian_is_current;
    bl_local_factors factors;
    bl_band band;
    // For each piece, its error as a multiple of what is allowed.
    double *marks;
    double *scratch;
} bl_system;

static inline int bl_node_count(const bl_system *system) {
    return system->mesh.rule->nodes.count;
}

static inline size_t bl_node_slots(const bl_system *system) {
    return bl_slots(&system->mesh, bl_node_count(system));
}

static inline size_t bl_join_count(const bl_system *system) {
    return (system->mesh.pieces + 1) * (size_t)system->mesh.order;
}

// The join unknowns at an end of the mesh.
static inline double *bl_end_joins(const bl_system *system, const bl_unknowns *v, bl_side side) {
    return v->joins + (side == BL_LEFT ? 0 : system->mesh.pieces * (size_t)system->mesh.order);
}

// What errors are measured against.
static inline double bl_scale(const bl_system *system) {
    return system->size > 0 ? fmax(system->size, system->least_scale) : 1;
}

// The sum of |slope j| distance^(order - j) below the highest derivative, for the node whose slopes
// start at `slopes`. It passes the highest slope about where the distance is one decay length.
static inline double bl_lower_terms(const bl_system *system, const double *slopes,
                                    double distance) {
    double sum = 0;
    for (size_t j = 0; j < (size_t)system->mesh.order; j++) {
        sum = (sum + fabs(slopes[j * bl_node_slots(system)])) * distance;
    }
    return sum;
}

// system.c

const bl_local_kernels *bl_choose_kernels(void);

// Lays the system out on `edges`, which it borrows, with room for the next finer rule too.
blues_status_t bl_system_pose(bl_system *system, bl_workspace *workspace, size_t pieces,
                              const double *edges, const bl_rule *rule);

// Moves to the next finer rule, with the same iterate, and keeps a copy of it in `coarse`.
void bl_system_sharpen(bl_system *system);

// The places of a stencil's points, and the source's density there.
void bl_system_sample(const bl_system *system, const bl_stencil *stencil, double *z,
                      double *density);

// out = a + factor b.
void bl_system_add(const bl_system *system, const bl_unknowns *a, double factor,
                   const bl_unknowns *b, const bl_unknowns *out);

// The largest magnitude of a change, tails included; NAN if it is not finite.
double bl_system_norm(const bl_system *system, const bl_unknowns *change);

// residual.c

// Sets the jets, size and forcing, and on request the Jacobian, with *finite false if they are not.
blues_status_t bl_system_evaluate(bl_system *system, const bl_unknowns *v, bool with_jacobian,
                                  bool *finite);

// Brings the Jacobian and the jump slopes up to the unknowns last evaluated.
blues_status_t bl_system_linearise(bl_system *system, bool *finite);

// u and its derivatives below the highest, just left of a piece's right end.
void bl_system_end_jet(const bl_system *system, size_t piece, double *jet);

// The jump in u^(order - 1) that a point mass makes after the jet `before`; NAN if there is none.
blues_status_t bl_jump_size(const blues_operator_t *op, double z, const double *before, double mass,
                            double *out);

// plateau.c

// Where v is small, replaces values[i] = N(base + v) by a form whose rounding is relative to v.
// `jets` holds u and its derivatives at the n points, and `v` the exact u - base.
blues_status_t bl_guard_plateau(const bl_system *system, size_t n, const double *z,
                                const double *jets, const double *v, double *values);

// The size to which N's rounding is relative, for the undifferentiated u.
double bl_rounding_size(const bl_system *system, double u);

// linear.c

// False if the Jacobian is exactly singular.
bool bl_system_factorise(bl_system *system);
void bl_system_solve(const bl_system *system, const bl_forcing *forcing, const bl_unknowns *out);
// Sets a forcing to 0.
void bl_forcing_clear(const bl_system *system, bl_forcing *forcing);

#endif
