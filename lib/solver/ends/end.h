// The inside of the ends, for this room only.
#ifndef BL_SOLVER_ENDS_END_H
#define BL_SOLVER_ENDS_END_H

#include "problem/closure.h"
#include "solver/ends/ends.h"

typedef struct bl_end bl_end;

// A kind of infinite end. The calls are those of ends.h, for one side.
typedef struct {
    double (*first_extent)(const bl_end *end, double mode_height, double source_height);
    blues_status_t (*pose)(bl_end *end, const bl_candidate *start);
    blues_status_t (*eval)(bl_end *end, const double *states, double *values, double *slopes);
    blues_status_t (*measure)(bl_end *end, const bl_collocation *system, const double *x,
                              double *in_tail, double *rows);
    blues_status_t (*mend)(bl_end *end, const bl_collocation *system, const double *x, double error,
                           double *extension);
    // Appends a component's tail.
    blues_status_t (*append)(bl_end *end, const double *states, int component, bl_builder *builder);
    // Fails if the tail misses a limit by more than the `explained` error, and else adds the miss.
    blues_status_t (*verify)(bl_end *end, const bl_collocation *system, const double *x,
                             double explained, double *error);
} bl_end_kind;

// The tail of one equation with constant rates, as a sum of exponentials.
typedef struct {
    const bl_linearisation *linearised;
    const bl_end_modes *modes;
    double state;
    // The source beyond the mesh.
    bl_terms source;
    // The decay of the neglected nonlinear terms, less the closure's growth.
    double net_decay;
    // Row i says that the sum of weights[j] v^(i + j) is values[i].
    double weights[BL_MAX_ORDER + 1];
    double values[BL_MAX_ORDER];
    // The states that `terms` continue, and how far from the end state they end.
    bool is_current;
    double continued[BL_MAX_ORDER];
    double drift;
    // The largest error of the cut at which another correction of the tail is tried.
    double correctable;
} bl_tail;

struct bl_end {
    // NULL at a finite end.
    const bl_end_kind *kind;
    bl_ends *both;
    bl_side side;
    bl_outline outline;
    // Where the mesh ends, and how that has moved.
    double cut;
    int extensions;
    double last_extension;
    double rest[BL_STATE_ROOM];
    double reach[BL_STATE_ROOM];
    bl_tail tail;
    // Kept between solves: the source's forced response, and the decaying terms of the tail.
    bl_terms response;
    bl_terms terms;
};

struct bl_ends {
    bl_end_task task;
    bl_frame frame;
    bl_end sides[2];
    blues_closure_t closure;
    int surplus;
    bool are_closed;
    bool conserve;
    bool give_initial_values;
    // The given conditions that are imposed, by place, and the edge of every row.
    int given_count;
    size_t given[BL_STATE_ROOM + BL_MAX_SPARE_CONDITIONS];
    size_t edges[BL_STATE_ROOM];
    // For tails in closed form. `surveyed` holds no references.
    bl_end_plan plan;
    blues_problem_t surveyed;
};

static inline double bl_core_end(const bl_end *end) {
    return end->side == BL_LEFT ? end->both->task.core.left : end->both->task.core.right;
}

// conditions.c

// Lists the conditions at finite places that are imposed.
blues_status_t bl_list_given(bl_ends *ends);
// A given condition's residual, and its slope by each state.
blues_status_t bl_eval_given(const bl_ends *ends, size_t index, const double *states, double *value,
                             double *slopes);
// The edge at z.
size_t bl_edge_at(size_t pieces, const double *edges, double z);

// extension.c

// A step outwards that should cut the error by the factor `excess`, if it falls at the rate
// `decay`.
blues_status_t bl_plan_extension(bl_end *end, const bl_collocation *system, const double *x,
                                 double excess, double decay, double *out);

// tail.c, and the files that serve it

// Sets up each infinite end of a problem whose rates are known.
blues_status_t bl_tails_start(bl_ends *ends);
// Sets `response` to the linear response to the source, with no corrections.
blues_status_t bl_tail_reset(bl_end *end);
// Brings the drift and `terms` up to the states at the cut.
blues_status_t bl_tail_continue(bl_end *end, const double *states);
blues_status_t bl_tail_append(bl_end *end, const double *states, int component,
                              bl_builder *builder);
blues_status_t bl_tail_measure(bl_end *end, const bl_collocation *system, const double *x,
                               double *in_tail, double *rows);
blues_status_t bl_tail_mend(bl_end *end, const bl_collocation *system, const double *x,
                            double error, double *extension);
// How far the mesh should reach beyond the core at most, or INFINITY.
double bl_tail_longest(const bl_end *end);
blues_status_t bl_tail_check_closure(const bl_end *end, const bl_collocation *system,
                                     const double *x);
// For an operator that depends on z: finds how far the mesh must go, and the rates out there.
blues_status_t bl_tail_find_reach(bl_end *end, bl_linearisation *linearised);

#endif
