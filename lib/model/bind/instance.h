// A model's text, with all that the caller has added to it.
#ifndef BL_MODEL_BIND_INSTANCE_H
#define BL_MODEL_BIND_INSTANCE_H

#include "model/bind/memo.h"
#include "model/text/syntax.h"
#include <blues/model.h>

// Both are NULL until it is supplied. For a source, `function` is its density.
typedef struct {
    blues_function_t *function;
    blues_source_t *source;
} bl_given;

// Equations in the caller's code.
typedef struct {
    bl_references references;
    blues_system_vtable_t vtable;
    bl_doubles breakpoints;
} bl_callbacks;

typedef struct {
    bl_syntax *syntax;
    // One for each parameter, and one for each given function.
    double *values;
    bl_given *givens;
    // NULL where the equations are in the text.
    bl_callbacks *callbacks;
    bl_memo *memo;
    // NULL, or an earlier solution that takes the place of every guess. Borrowed, and never copied.
    const bl_values *start;
    // NULL, or where its model may hold a fold of it, for the first that needs one to take.
    // Borrowed, and never copied.
    _Atomic(struct bl_folded *) *spare_fold;
} bl_instance;

// Each takes its own holds. Release the instance even if they fail.
// The parameters start as NAN, which stands for their values in the text.
blues_status_t bl_instance_start(const bl_syntax *syntax, const bl_callbacks *callbacks,
                                 bl_instance *out);
blues_status_t bl_instance_copy(const bl_instance *from, bl_instance *out);
void bl_instance_release(bl_instance *instance);

// Fails with BLUES_ERROR_ARGUMENT, naming it, if a given function has not been supplied.
blues_status_t bl_instance_require_givens(const bl_instance *instance);

// Calls `destroy` as the public header promises, also on failure.
blues_status_t bl_callbacks_create(const blues_system_vtable_t *vtable, bl_callbacks **out);
void bl_callbacks_free(bl_callbacks *callbacks);

#endif
