// The kernel handle.
#ifndef BL_KERNEL_KERNEL_H
#define BL_KERNEL_KERNEL_H

#include "function/function.h"
#include <blues/kernel.h>

struct blues_kernel {
    bl_references references;
    // B, on the whole line.
    blues_function_t *function;
    // L, or NULL if it is not known; the members below are then unset.
    blues_operator_t *linear;
    bl_dd coefficients[BL_MAX_ORDER + 1];
    bl_factored factored;
    bool from_left[BL_MAX_ORDER];
};

// A handle that takes over the function and the operator of `parts`, whatever the outcome.
blues_status_t bl_kernel_create(const blues_kernel_t *parts, blues_kernel_t **out);

#endif
