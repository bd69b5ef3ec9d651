// A guess as a few numbers. About a centre, with t the distance from it in units of a length, each
// component is a background that joins its end states, plus a polynomial in t that fades towards an
// infinite end.
#ifndef BL_SOLVER_PATH_SKETCH_H
#define BL_SOLVER_PATH_SKETCH_H

#include "solver/path/path.h"

enum { BL_SKETCH_TERMS = BL_MAX_COMPONENT_ORDER + 1 };

typedef struct {
    const bl_guess_task *task;
    const bl_outline *outlines[2];
    double centre;
    double length;
    // The polynomial of each component has this many coefficients.
    int terms;
    // Those, by degree and then by component; then the constants.
    double *numbers;
} bl_sketch;

static inline double *bl_sketch_number(const bl_sketch *sketch, int unknown, int degree) {
    const int components = sketch->task->shape->components;
    return sketch->numbers + (unknown < components ? degree * components + unknown
                                                   : (sketch->terms - 1) * components + unknown);
}

static inline int bl_sketch_size(const bl_sketch *sketch) {
    return (sketch->terms - 1) * sketch->task->shape->components + sketch->task->shape->unknowns;
}

// In fit.c: changes the numbers to meet the conditions at finite places, as far as they can.
blues_status_t bl_sketch_fit(const bl_sketch *sketch);

// Sets out[j] to derivative j at z of the term of one degree, for j < count.
void bl_sketch_term(const bl_sketch *sketch, int degree, double z, int count, double *out);
// Every variable at z, with the user's guess where there is one.
blues_status_t bl_sketch_jet(const bl_sketch *sketch, double z, double *jet);
blues_status_t bl_sketch_profile(const bl_sketch *sketch, int component, bl_profile *out);

#endif
