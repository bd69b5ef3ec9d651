// An infinite end of any system. Nothing is known in closed form, so the mesh goes on, with ever
// wider pieces, until the solution has stopped to within the tolerance.
//
// Out there time is the logarithm of the distance d from the core, and a state is measured as
// d^derivative times itself. A mode is then a power d^exponent, whether it is really one or is an
// exponential, whose exponent is its rate times d.
#ifndef BL_SOLVER_ENDS_FAR_H
#define BL_SOLVER_ENDS_FAR_H

#include "solver/ends/end.h"

static inline double bl_far_distance(const bl_end *end, double z) {
    return bl_outwards(end->side) * (z - end->both->frame.origin);
}

static inline double bl_far_place(const bl_end *end, double distance) {
    return end->both->frame.origin + bl_outwards(end->side) * distance;
}

static inline int *bl_far_degrees(const bl_end *end) {
    return end->both->frame.degrees[end->side];
}

// The size of a state, for an unknown that varies over `length` at this distance.
static inline double bl_far_unit(const bl_end *end, int state, double distance, double length) {
    const bl_ends *both = end->both;
    const bl_variable of = bl_state(both->task.shape, state);
    const double growth = of.unknown < both->task.shape->components
                              ? bl_growth(&both->frame, of.unknown, bl_far_place(end, distance))
                              : 1;
    return bl_derivative_size(both->scales[of.unknown] * growth, length, of.derivative);
}

// far_point.c; its results are in both->point

blues_status_t bl_far_reserve(bl_ends *ends);
// Evaluates the equations at n jets, with residuals that are only rounding set to 0. The arrays are
// as in bl_equations, and `work` has room for n numbers.
blues_status_t bl_far_evaluate_many(const bl_end *end, size_t n, const double *z,
                                    const double *jets, double *values, double *slopes,
                                    double *work);
// The same at one jet.
blues_status_t bl_far_evaluate(const bl_end *end, double z, const double *jet);
// Finds only the slopes there, and the frozen rates.
blues_status_t bl_far_freeze(const bl_end *end, double z, const double *jet);
// Also finds the change in each highest derivative that would meet them, and the matrix that moves
// the states. *found is false if those are not finite.
blues_status_t bl_far_linearise(const bl_end *end, double z, const double *jet, bool *found);
// The exponents of that matrix, and its Schur form. False if they cannot be found.
bool bl_far_decompose(const bl_end *end);
// Reorders that form, so that its first vectors span the modes whose exponents exceed `least`, and
// returns their count.
int bl_far_select(const bl_end *end, double least);

// far_rest.c

// One Newton step on one condition, in the state that it depends on most. Sets *moved if it was
// large.
blues_status_t bl_far_meet(const bl_end *end, size_t index, double *states, bool *moved);
// Moves the components' states the least that meets the conditions at `place`.
blues_status_t bl_far_project(const bl_end *end, double place, double *states);
// Finds the states that the limits ask for, which components grow, and the scales.
blues_status_t bl_far_find_rest(bl_end *end, const bl_candidate *start);
// Whether another start would lead to the same.
bool bl_far_keeps_rest(const bl_end *end, const bl_candidate *start);
// The jet of the rest state at z.
void bl_far_rest_jet(const bl_end *end, double z, double *jet);
// Whether the equations about that are the same at every z.
bool bl_far_rests_uniformly(const bl_end *end);
// Sets the frame's length, if the equations have one at this end.
blues_status_t bl_far_find_length(bl_end *end, bool *found);

// far_rows.c

// How many rows would fix the modes that grow as exponentials; those and the carried limits; and
// all the modes that do not decay.
typedef struct {
    int growing;
    int essential;
    int natural;
} bl_row_counts;

// Orders the rows that could be imposed at a jet, the most needed first. The equations must have
// been linearised there, and `found` is what that gave.
blues_status_t bl_far_choose_rows(bl_end *end, double z, const double *jet, bool found,
                                  bl_row_counts *out);
blues_status_t bl_far_eval(bl_end *end, const double *states, double *values, double *slopes);

// far_survey.c

// Sets the end's outline and first cut, and counts its rows. Raises *length if the modes start to
// fade only beyond it.
blues_status_t bl_far_survey(bl_end *end, double *length, bl_row_counts *out);

// far_ahead.c

// Tries the polynomials that have this jet at `distance` in the equations: there, and ever further
// by `ratio` up to `farthest`. Sets *out to the last distance where they fail, or to 0.
blues_status_t bl_far_find_forcing(const bl_end *end, const double *jet, double distance,
                                   double ratio, double farthest, double *out);
// Sets `least_cut` past any regrowth about the polynomials that have this jet at the cut.
blues_status_t bl_far_find_least_cut(bl_end *end, const double *taylor);

// far_tail.c

blues_status_t bl_far_measure(bl_end *end, const bl_collocation *system, const double *x,
                              double *in_tail, double *rows);

// far.c

extern const bl_end_kind bl_far_kind;

#endif
