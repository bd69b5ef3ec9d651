// The discrete equations on one mesh: their residual, and linear solves with their Jacobian.
//
// A vector of unknowns is one array: the states at each edge, and then each component's highest
// derivative at the nodes. Other rooms read this struct, and only this room writes it.
#ifndef BL_SOLVER_COLLOCATION_COLLOCATION_H
#define BL_SOLVER_COLLOCATION_COLLOCATION_H

#include "function/builder/builder.h"
#include "solver/base/arena.h"
#include "solver/base/candidate.h"
#include "solver/base/frozen.h"
#include "solver/collocation/kernels.h"

// How the unknowns are held and measured.
typedef struct {
    // A component is held as v = u - base, which keeps a plateau at its base accurate.
    double bases[BL_MAX_COMPONENTS];
    // Whether F is evaluated with an error relative to v on that plateau; see plateau.c.
    bool guards_plateau;
    // The rounding error that F has at the bases.
    double plateau_values[BL_MAX_COMPONENTS];
    // A typical length, for weighing derivatives against values.
    double length;
    // How much a change in each state at an end moves the tail beyond it; NULL for none.
    const double *reach[2];
    // Towards each end, the power of the distance from `origin` as which a component grows.
    int degrees[2][BL_MAX_COMPONENTS];
    double origin;
} bl_frame;

static inline bool bl_grows(const bl_frame *frame, int component) {
    return frame->degrees[BL_LEFT][component] > 0 || frame->degrees[BL_RIGHT][component] > 0;
}

// A component that grows is measured in units of this, which is 1 within a length of the origin.
static inline double bl_growth(const bl_frame *frame, int component, double z) {
    return bl_grows(frame, component) ? pow(fmax(1, fabs(z - frame->origin) / frame->length),
                                            frame->degrees[z > frame->origin][component])
                                      : 1;
}

// The conditions: residuals in the states at one edge each.
typedef struct {
    int count;
    // Ascending.
    const size_t *edges;
    // Unless it is negative, that row takes the place of the join of `kink_state` at its edge.
    int kink_row;
    int kink_state;
    // Sets values[row] and slopes[row * states + state].
    blues_status_t (*eval)(void *context, const double *joins, double *values, double *slopes);
    void *context;
} bl_rows;

// A right side for the linearised equations.
struct bl_forcing {
    // An array for each equation.
    double *nodes;
    // joins[piece * states + state]: the gap at the piece's right end.
    double *joins;
    double *rows;
};

// The system for the joins, factorised: a step of at most `height` rows at each edge. See band.c.
typedef struct {
    size_t height;
    double *entries;
    // Where each row of a step stood before pivoting.
    unsigned short *orders;
    // Whether the determinant is.
    bool is_negative;
    // The first row of each piece's joins, and the row of each condition.
    size_t *join_rows;
    size_t *condition_rows;
    // The factors that make each such row free of units.
    double *join_weights;
    double *condition_weights;
} bl_band;

// A step's rows hold the states of two edges, and are padded to whole vectors.
static inline size_t bl_step_width(size_t states) {
    return (2 * states + 3) / 4 * 4;
}

// Start from {0}, and release.
struct bl_collocation {
    const bl_bvp *bvp;
    const bl_shape *shape;
    const bl_frame *frame;
    const bl_kernels *kernels;
    bl_rows rows;
    bl_grid grid;
    // Of the finest rule that there is room for.
    int most_nodes;
    // At the nodes; the densities have an array for each equation.
    double *z;
    double *densities;
    // The impulse at each piece's right end, or -1, and how each impulse's jumps answer the states.
    ptrdiff_t *impulses;
    double *jump_slopes;

    // Of the vector last evaluated: an array for each variable, the states at each piece's right
    // end, and the residual with its sign reversed.
    double *jets;
    double *end_states;
    bl_forcing residual;
    // An array for each entry, and the conditions' rows.
    double *slopes;
    bool slopes_are_current;
    double *row_slopes;
    // Of each unknown: its largest magnitude, and the least that its error is measured against.
    double sizes[BL_STATE_ROOM];
    double least_scales[BL_STATE_ROOM];

    // Whether the right end is singular, so that the slopes there were changed a little.
    bool is_loosened;
    bl_local_factors factors;
    bl_band band;
    double *scratch;
    double *point_work;
    bl_arena arena;
};

static inline int bl_node_count(const bl_collocation *system) {
    return system->grid.rule->nodes.count;
}

// The length of an array of node values.
static inline size_t bl_node_slots(const bl_collocation *system) {
    return bl_slots(&system->grid, bl_node_count(system));
}

static inline size_t bl_join_count(const bl_collocation *system) {
    return (system->grid.pieces + 1) * (size_t)system->shape->states;
}

// Where the node values start in a vector.
static inline size_t bl_node_offset(const bl_collocation *system) {
    const size_t group = system->grid.lanes * BL_ROW_GROUP;
    return (bl_join_count(system) + group - 1) & ~(group - 1);
}

// The length of a vector, on a rule with this many nodes.
static inline size_t bl_vector_length(const bl_collocation *system, int nodes) {
    return bl_node_offset(system) +
           (size_t)system->shape->components * bl_slots(&system->grid, nodes);
}

static inline size_t bl_end_edge(const bl_collocation *system, bl_side side) {
    return side == BL_LEFT ? 0 : system->grid.pieces;
}

static inline double bl_mesh_end(const bl_collocation *system, bl_side side) {
    return system->grid.edges[bl_end_edge(system, side)];
}

static inline const double *bl_states_at(const bl_collocation *system, const double *x,
                                         size_t edge) {
    return x + edge * (size_t)system->shape->states;
}

// What an unknown's error is measured against.
static inline double bl_scale(const bl_collocation *system, int unknown) {
    const double scale = bl_greater(system->sizes[unknown], system->least_scales[unknown]);
    return scale > 0 ? scale : 1;
}

// The size of a variable of a solution that varies over this length.
static inline double bl_variable_scale(const bl_collocation *system, int variable, double length) {
    const bl_variable of = system->shape->of_variable[variable];
    return bl_derivative_size(bl_scale(system, of.unknown), length, of.derivative);
}

static inline bl_frozen bl_frozen_at(const bl_collocation *system, size_t slot) {
    return (bl_frozen){system->shape, &system->bvp->equations, system->slopes + slot,
                       bl_node_slots(system)};
}

// collocation.c

// Takes up a problem. All three are borrowed.
void bl_collocation_start(bl_collocation *system, const bl_bvp *bvp, const bl_shape *shape,
                          const bl_frame *frame);
// Lays it out on `edges`, which it borrows, with room for rules of up to `most_nodes`.
blues_status_t bl_collocation_pose(bl_collocation *system, size_t pieces, const double *edges,
                                   const bl_rule *rule, int most_nodes, const bl_rows *rows);
// Moves to the next finer rule, on which `out` is the same polynomial as x.
void bl_collocation_sharpen(bl_collocation *system, const double *x, double *out);
void bl_collocation_release(bl_collocation *system);
// Measures an unknown's error against this from now on, if that exceeds its size.
void bl_collocation_set_least_scale(bl_collocation *system, int unknown, double scale);

// The places of a stencil's points, and the densities there.
void bl_collocation_sample(const bl_collocation *system, const bl_stencil *stencil, double *z,
                           double *densities);
// An array for each variable of x at a stencil's points.
void bl_collocation_jets(const bl_collocation *system, const bl_stencil *stencil, const double *x,
                         double *jets);
// The size of a component's node values; NAN if one is not finite.
double bl_collocation_size(const bl_collocation *system, int component, const double *values);
// Sets the size of the one unknown from x, which need not have been evaluated.
void bl_collocation_resize(bl_collocation *system, const double *x);
// The largest magnitude of each unknown in a change, tails included. False if one is not finite.
bool bl_collocation_measure(const bl_collocation *system, const double *change, double *sizes);
// The largest of those, each over its scale; INFINITY if one is not finite.
double bl_collocation_norm(const bl_collocation *system, const double *change);

// singular.c; these need the slopes

// The size of an equation's lower terms beside its highest, at its most over the equations, for a
// solution that varies over this distance at a node. It passes 1 at about a decay length.
double bl_lower_share(const bl_collocation *system, size_t slot, double distance);
bool bl_is_singular_end(const bl_collocation *system, bl_side side);
// For the right end.
void bl_loosen_singular_end(bl_collocation *system);

// residual.c

// Sets the jets, sizes and residual, and on request the slopes, with *finite false if they are not.
blues_status_t bl_collocation_evaluate(bl_collocation *system, const double *x, bool with_slopes,
                                       bool *finite);
// Brings all the slopes up to the vector last evaluated.
blues_status_t bl_collocation_linearise(bl_collocation *system, bool *finite);

// plateau.c

// Where v is small, replaces values = F(base + v) by a form whose rounding is relative to v. The n
// points have `jets`, and `v` has the exact deviation of each component.
blues_status_t bl_guard_plateau(const bl_collocation *system, size_t n, const double *z,
                                const double *jets, const double *v, double *values);
// The size to which F's rounding is relative, for the value u of a component.
double bl_rounding_size(const bl_collocation *system, int component, double u);

// linear.c

// False if the Jacobian is exactly singular.
bool bl_collocation_factorise(bl_collocation *system);
void bl_collocation_solve(const bl_collocation *system, const bl_forcing *forcing, double *out);
// The relative error of such a solve.
double bl_collocation_accuracy(const bl_collocation *system);
// The sign of the Jacobian's determinant, whatever the mesh, if the condition in `row` came last.
int bl_collocation_orientation(const bl_collocation *system, int row);
void bl_forcing_clear(const bl_collocation *system, const bl_forcing *forcing);

// transfer.c

// The jets are lost.
blues_status_t bl_collocation_load(const bl_collocation *system, const bl_candidate *start,
                                   double *x);
// Sets one unknown of x to its base.
void bl_collocation_clear(const bl_collocation *system, int unknown, double *x);
// Appends the pieces of a component of x, raised by `base`.
void bl_collocation_export(const bl_collocation *system, const double *x, int component,
                           double base, bl_builder *builder);

#endif
