// Finding where an expression jumps, kinks or changes quickly in z. Such places can only come from
// the arguments of its nonlinear functions, so each of those is watched in interval arithmetic.
#ifndef BL_OPERATOR_FEATURES_FEATURES_H
#define BL_OPERATOR_FEATURES_FEATURES_H

#include "operator/graph/graph.h"

typedef enum {
    // The argument of abs, sign or step, or the lead of one side of min or max: only its sign
    // matters.
    BL_WATCH_SIGN,
    // A divisor, or the argument of a root or logarithm: its zeros and its ratios matter.
    BL_WATCH_RATIO,
    // The argument of exp, sinh or cosh: its differences matter.
    BL_WATCH_EXPONENT,
    // The argument of tanh or erf: the same, but only near 0.
    BL_WATCH_SIGMOID,
    // The whole expression, to tell where a periodic argument ceases to matter.
    BL_WATCH_ENVELOPE
} bl_watch_kind;

// A node of a watched argument. Operands are earlier steps, and u is held at a constant.
typedef struct {
    bl_op op;
    int a;
    int b;
    int index;
    double value;
} bl_step;

typedef struct {
    bl_watch_kind kind;
    bool periodic;
    // A range of `steps`, whose last is the argument.
    size_t first;
    size_t count;
} bl_watch;

// Inner arguments come first. Start from {0}, and release even after a failure.
typedef struct {
    bl_watch *items;
    size_t count;
    size_t capacity;
    bl_step *steps;
    size_t step_count;
    size_t step_capacity;
    size_t longest;
    // Where the pieces of given functions meet.
    bl_doubles edges;
} bl_watches;

// May add nodes to the graph.
blues_status_t bl_watches_collect(bl_graph *graph, bl_id root, bl_watches *out);
void bl_watches_release(bl_watches *watches);

// Sorted points strictly inside the range searched. Start from {0}, and release even after a
// failure.
typedef struct {
    // Jumps, kinks and singular points, to the last bit.
    bl_doubles breaks;
    // Those, and points graded outwards from each narrow feature.
    bl_doubles points;
    // From the first to the last place that they are graded from.
    bl_span centres;
    // The breaks go on without end, and are listed only as far as they matter.
    bool cut_short;
    // Whether a feature is narrower than the spacing of doubles, and where.
    bool too_narrow;
    double narrow_place;
} bl_features;

blues_status_t bl_features_find(const bl_watches *watches, double a, double b, bl_features *out);
void bl_features_release(bl_features *features);

// Appends the points of those features, ascending.
blues_status_t bl_features_append(const bl_watches *watches, double a, double b, bl_doubles *out);

#endif
