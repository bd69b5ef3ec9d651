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
    double values[BL_MAX_ORDER + 1];
    // The states that `terms` continue, and how far from the end state they end.
    bool is_current;
    double continued[BL_MAX_ORDER];
    double drift;
    // The largest error of the cut at which another correction of the tail is tried.
    double correctable;
} bl_tail;

enum { BL_NOT_LIMITED = BL_MAX_COMPONENT_ORDER + 1 };

// An infinite end of any system; see far.h.
typedef struct {
    // The limits, those that only carry a value first, and the lowest derivative of each component
    // that one names.
    int limit_count;
    int carried_count;
    size_t limits[BL_STATE_ROOM];
    int limited[BL_MAX_COMPONENTS];
    // Whether `rest` is the end state, and not just a guess at it.
    bool is_known;
    double first_extent;
    // The candidates to impose, the most needed first.
    int row_count;
    short rows[BL_STATE_ROOM];
    // Of the last walk outwards: the relative error, the change that is still to come in each
    // state, the slowest decay's exponent, whether the tail never stops, and how far the mesh must
    // go.
    double error;
    double remainders[BL_STATE_ROOM];
    double decay;
    bool drifts;
    double least_cut;
    // The cut and the jet from which regrowth was last sought.
    double scanned_cut;
    double scanned_jet[BL_JET_ROOM];
    // Of the extensions so far.
    int drifts_seen;
    double last_error;
    double last_distance;
} bl_far;

// The equations at one far place. Matrices have a row and a column for each state.
typedef struct {
    double *values;
    double *slopes;
    // Of each highest derivative: what meets the equations, and then the slope by each state.
    double *changes;
    // It becomes its own Schur form, after `balance` has scaled it.
    double *matrix;
    double *vectors;
    double *balance;
    double *exponents[2];
    // What the chosen rows see of the vectors.
    double *views;
    double *work;
    // The last frozen rates, and the slopes that gave them. The count is negative before the first.
    int rate_count;
    bl_rate *rates;
    double *rated_slopes;
} bl_far_point;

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
    bl_far far;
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
    bool have_rates;
    bool conserve;
    bool give_initial_values;
    // The given conditions that are imposed, by place, and the edge of every row.
    int given_count;
    size_t given[BL_STATE_ROOM + BL_MAX_SPARE_CONDITIONS];
    size_t edges[BL_STATE_ROOM];
    // For tails in closed form.
    bl_end_plan plan;
    // For far ends: the size of each unknown, and room for one place.
    double scales[BL_STATE_ROOM];
    bl_far_point point;
    bl_arena arena;
};

static inline double bl_core_end(const bl_end *end) {
    return end->side == BL_LEFT ? end->both->task.core.left : end->both->task.core.right;
}

// conditions.c

// Lists the conditions at finite places that are imposed.
blues_status_t bl_list_given(bl_ends *ends);
// A condition's residual, and its slope by each state. `bases` may be NULL.
blues_status_t bl_eval_condition(const bl_ends *ends, size_t index, const double *bases,
                                 const double *states, double *value, double *slopes);
// The edge at z.
size_t bl_edge_at(size_t pieces, const double *edges, double z);

// regrowth.c

// Moves *z out to just past the last place where a kept mode grows about `jet`, looking from
// `distance` beyond it.
blues_status_t bl_find_regrowth(const bl_end *end, const double *jet, double distance, double *z);

// far_count.c

// Sets up each infinite end of any problem.
blues_status_t bl_far_start(bl_ends *ends, const bl_candidate *start);
// As bl_ends_adopt, for the same core.
bool bl_far_adopt(bl_ends *ends, const bl_candidate *start);

// tail.c, and the files that serve it

// Whether the problem is one equation whose rates tell how its tails decay.
blues_status_t bl_tails_suit(const bl_bvp *bvp, bool *out);
// Sets up each infinite end of a problem whose rates are known.
blues_status_t bl_tails_start(bl_ends *ends);
// Sets jet[0..order] to a sum's value and derivatives at z, and the rest up to BL_MAX_ORDER to 0.
// It works in doubles, unless the terms cancel.
void bl_tail_jet(const bl_terms *terms, double z, int order, double *jet);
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

#endif
