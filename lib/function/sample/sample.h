// Adaptive Chebyshev fitting of a function known by its values.
#ifndef BL_FUNCTION_SAMPLE_SAMPLE_H
#define BL_FUNCTION_SAMPLE_SAMPLE_H

#include "function/function.h"

// A known value, which the fit must agree with.
typedef struct {
    double z;
    double value;
    // As in bl_sampling's eval.
    double size;
} bl_witness;

typedef struct {
    // Sets value[i] at origin + offset[i], inside the given cell and never on its edges. size[i]
    // comes in as 0; where the value is a sum that cancels, set it to the sum of the magnitudes.
    blues_status_t (*eval)(void *context, size_t cell, double origin, size_t n,
                           const double *offset, double *value, double *size);
    void *context;
    // cell_count + 1 increasing edges; the outer two may be infinite.
    size_t cell_count;
    const double *edges;
    // Whether `eval` rounds origin + offset to a double; the fit then corrects for it.
    bool rounds_position;
    // For messages, such as "the source", and the status for a value that is not finite.
    const char *subject;
    blues_status_t not_finite_status;
    // Optional: values from a search for features that the edges do not mark, by increasing z.
    size_t witness_count;
    const bl_witness *witnesses;
    // Optional: the limits at infinite ends, indexed by bl_side.
    const bl_dd *end_states;
} bl_sampling;

// Fits to near rounding, and in a decaying tail relative to the local size. An infinite cell is
// followed until it settles on a constant, and ends in that constant plus a fitted exponential.
// Fails with BLUES_ERROR_ARGUMENT, naming the place, if it never settles. A peak on an edge is
// found whatever its width, and jumps and kinks inside a cell are located.
blues_status_t bl_function_sample(const bl_sampling *sampling, blues_function_t **out);

typedef struct {
    double (*apply)(const void *context, double x);
    const void *context;
    // For messages.
    const char *subject;
} bl_map;

// z -> map(f(z)), in Chebyshev form. Towards an infinite end f must stay bounded, and if it goes on
// oscillating there the map must be smooth over its swing; otherwise BLUES_ERROR_UNSUPPORTED.
blues_status_t bl_function_compose(const bl_map *map, const blues_function_t *f,
                                   blues_function_t **out);

// The caller's function on [a, b], after a search for what its hints leave out. Calls `destroy` as
// the public header promises. Unless `may_vanish`, a function that is 0 throughout is refused.
blues_status_t bl_function_from_vtable(const blues_function_vtable_t *vtable, double a, double b,
                                       const char *subject, bool may_vanish,
                                       blues_function_t **out);

// The same for the library's own function, whatever the host's rounding. Its `eval` must start
// with BL_ENTER.
blues_status_t bl_function_from_own_vtable(const blues_function_vtable_t *vtable, double a,
                                           double b, const char *subject, blues_function_t **out);

#endif
