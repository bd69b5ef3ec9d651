// A model as the solver takes it.
//
// Where an end is sought, the solver's variable runs over the domain at the starting values, and
// is carried onto the true one by a straight line.
#ifndef BL_MODEL_BIND_BINDING_H
#define BL_MODEL_BIND_BINDING_H

#include "model/bind/deltas.h"
#include "model/bind/foreign.h"
#include "model/bind/levels.h"
#include "model/bind/reduce.h"
#include "operator/features/features.h"

enum { BL_LABEL_SIZE = BL_QUOTE_SIZE + 24 };

typedef struct {
    bl_tape tape;
    char label[BL_LABEL_SIZE];
} bl_bound_condition;

// Immutable, so threads may share it. It borrows the instance.
typedef struct {
    bl_bvp bvp;
    // The guesses of the text, or NULL if there is nothing to start from.
    const bl_values *guess;
    // Whether the landmarks may depend on the constants. They are those at the starting values.
    bool has_moving_features;
    // Whether the conditions hold only near the starting values; see anchor.h.
    bool has_sliding_points;

    // The rest is private to this folder. The folded graph is kept for the ends.
    bl_folded folded;
    bl_reduced reduced;
    // In the variables of the jet.
    bl_graph graph;
    int variables;
    bl_id equations[BL_MAX_COMPONENTS];
    bl_watches watches[BL_MAX_COMPONENTS];
    bl_level_watches levels;
    // In a view, the landmarks that replace those of the watches.
    const bl_doubles *moved;
    // The equations, or those that follow the caller's.
    bl_tape tape;
    bl_foreign foreign;
    bl_bound_condition *conditions;
    const char **labels;
    bl_doubles condition_places;
    // Each `factor` is a place in `factors`.
    bl_point_terms terms;
    bl_tape *factors;
    size_t factor_count;
    // Each distinct place, and the first of its terms.
    bl_doubles impulse_places;
    bl_ids first_terms;
    const char *names[BL_MAX_COMPONENTS + BL_MAX_STATE];
    blues_function_t *guessed_functions[BL_MAX_COMPONENTS];
    double guessed_constants[BL_MAX_STATE];
    bl_values guessed;
} bl_binding;

// Unless `promoted` is BL_NO_PARAMETER, that parameter becomes the last constant before the
// auxiliaries, with its value for a guess, and the problem is then one condition short.
blues_status_t bl_bind(const bl_instance *instance, int promoted, bl_binding **out);
void bl_binding_free(bl_binding *binding);

// The domain at these values of the constants. Fails if its ends have met or crossed.
blues_status_t bl_binding_domain(const bl_binding *binding, const double *constants,
                                 double span[2]);

// A view of the binding whose landmarks are those at these values of the constants. It borrows the
// binding and `landmarks`, which this fills.
blues_status_t bl_binding_move_features(const bl_binding *binding, const double *constants,
                                        bl_doubles *landmarks, bl_binding *view);

// Private to this folder. The features of an equation at these values of the constants, and the
// solver's callback.
blues_status_t bl_watch_equation(const bl_folded *f, int equation, const double *constants,
                                 bl_watches *out);
blues_status_t bl_binding_landmarks(const void *context, double a, double b, bl_doubles *out);

// Points the problem's callbacks at a binding that is otherwise complete.
blues_status_t bl_binding_connect(bl_binding *binding);

#endif
