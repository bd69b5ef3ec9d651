// The method in symbols, from a posed model to the functions of a formula.
#ifndef BL_FORMULA_METHOD_DERIVE_H
#define BL_FORMULA_METHOD_DERIVE_H

#include "formula/pose/posed.h"

typedef enum {
    BL_DERIVE_APPROXIMATION,
    BL_DERIVE_KERNEL,
    BL_DERIVE_RESIDUAL,
    BL_DERIVE_RESIDUAL_INTEGRAL,
    BL_DERIVE_EXACT_SOURCE,
    BL_DERIVE_DEFECT
} bl_derivation;

typedef struct {
    bl_derivation what;
    int order;
    blues_scheme_t scheme;
    // The B of a defect, or NULL for the model's own.
    const char *kernel;
    // Whether the orders above 0 have named coefficients.
    bool is_named;
} bl_request;

// The functions lie on posed->grid. A constant is held in its first piece.
typedef struct {
    int count;
    const char **names;
    // As the paper writes them; NULL where the name will do.
    const char **typeset_names;
    bl_piecewise *functions;
    bool is_constant;
} bl_derived;

bl_derived bl_derive(bl_posed *posed, const bl_request *request);

#endif
