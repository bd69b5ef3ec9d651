// A boundary value problem in the one form that the solver takes: equations of mixed order,
// unknown constants, and conditions that each look at one point.
#ifndef BL_PROBLEM_BVP_H
#define BL_PROBLEM_BVP_H

#include "core/memory.h"
#include <blues/problem.h>
#include <blues/source.h>

enum {
    BL_MAX_COMPONENTS = 64,
    BL_MAX_COMPONENT_ORDER = 10,
    // Of the orders and the constants together.
    BL_MAX_STATE = 256,
    BL_MAX_VARIABLES = BL_MAX_STATE + BL_MAX_COMPONENTS
};

// The unknowns. A jet lists their variables: for each component its value and derivatives up to its
// order, and then the constants. There is one equation for each component.
typedef struct {
    int components;
    // Each is at least 1.
    const int *orders;
    int constants;
    // The last of each kind may only carry an integral, or a value from one point to another. The
    // tolerance does not apply to those.
    int auxiliary_components;
    int auxiliary_constants;
} bl_layout;

// A place in the Jacobian that need not be 0.
typedef struct {
    int equation;
    int variable;
} bl_entry;

// The left sides F(z, jet). Arrays hold rows of n points: jets[variable * n + i].
typedef struct {
    const void *context;
    // Distinct, and sorted by equation and then by variable.
    size_t entry_count;
    const bl_entry *entries;
    // Sets values[equation * n + i] and slopes[entry * n + i]; either may be NULL. Results that are
    // not finite are passed on unchecked.
    blues_status_t (*eval)(const void *context, size_t n, const double *z, const double *jets,
                           double *values, double *slopes);
    // The same at origin + z[i], a sum that is not rounded; NULL if the equations cannot do that.
    blues_status_t (*eval_near)(const void *context, double origin, size_t n, const double *z,
                                const double *jets, double *values, double *slopes);
    // As bl_operator_landmarks and bl_operator_levels, for all the equations.
    blues_status_t (*landmarks)(const void *context, double a, double b, bl_doubles *out);
    blues_status_t (*levels)(const void *context, int variable, double low, double high,
                             bl_doubles *out);
    // As in blues_operator.
    bool autonomous;
    bool has_callback;
    bool has_differences;
    bool is_polynomial;
    // Known to be linear in the variables, conditions and point terms included.
    bool is_linear;
} bl_equations;

// Residuals that must vanish, each a function of the jet at one place. None uses a highest
// derivative. At an infinite end a condition is a limit; at a jump it sees the right side.
typedef struct {
    const void *context;
    // In any order.
    size_t count;
    const double *places;
    // Sets *value and, unless it is NULL, slopes[variable] for every variable.
    blues_status_t (*eval)(const void *context, size_t index, const double *jet, double *value,
                           double *slopes);
} bl_conditions;

// Terms mass delta(z - place) on the right sides. A mass may depend on the constants, and on
// derivatives that do not jump.
typedef struct {
    const void *context;
    // Increasing, and strictly inside the domain.
    size_t count;
    const double *places;
    // Sets masses[equation] for every equation, from the jet just before the place.
    blues_status_t (*eval)(const void *context, size_t index, const double *jet, double *masses);
} bl_impulses;

// The user's words, for messages.
typedef struct {
    const char *variable;
    // The components, and then the constants.
    const char *const *unknowns;
    // One for each condition, such as "u'(0) = 1 (line 3)".
    const char *const *conditions;
} bl_names;

// F(z, jet) = densities + impulses. It owns nothing, and solving does not change it.
typedef struct {
    bl_layout layout;
    double ends[2];
    bl_equations equations;
    // NULL, or for each equation NULL or a function on the whole line. A forcing may be part of F
    // instead, but here it is evaluated once a mesh, and shapes the first one.
    const blues_function_t *const *densities;
    bl_impulses impulses;
    bl_conditions conditions;
    bl_names names;
    // The same as a problem and a source, where it is one. Its tails are then in closed form.
    const blues_problem_t *problem;
    const blues_source_t *source;
    // NULL, or more places where the mesh must have an edge.
    const bl_doubles *anchors;
} bl_bvp;

// A value for each unknown of a layout. In a guess, a NULL function or a NaN constant is left to
// the solver, and a function is continued as a constant outside its domain.
typedef struct {
    blues_function_t **functions;
    double *constants;
} bl_values;

#endif
