// The terms that make the start of a homotopy easy, sized by the Jacobian at its origin.
#include "solver/path/deformation.h"

#include "solver/base/tuning.h"

enum { POINTS = 32 };

typedef struct {
    double z[POINTS];
    double *jets;
    double *values;
    double *slopes;
} samples;

static double largest(const double *values) {
    double most = 0;
    for (int i = 0; i < POINTS; i++) {
        most = isfinite(values[i]) ? fmax(most, fabs(values[i])) : most;
    }
    return most;
}

// The size of a variable on the interval, which is 1 for an unknown that the origin leaves at 0.
static double size_of(const bl_deformation *family, int variable) {
    const bl_variable of = family->shape.of_variable[variable];
    const double size = bl_candidate_size(family->task->origin, of.unknown);
    return bl_derivative_size(size > 0 ? size : 1, family->task->length, of.derivative);
}

static void choose_term(bl_deformation *family, const samples *at, int equation) {
    const bl_equations *equations = &family->task->bvp->equations;
    // The terms that the origin leaves unbalanced count as well.
    double terms = largest(at->values + (size_t)equation * POINTS);
    double leading = -1;
    size_t highest = 0;
    for (size_t k = 0; k < equations->entry_count; k++) {
        const bl_entry entry = equations->entries[k];
        const double size = entry.equation == equation
                                ? largest(at->slopes + k * POINTS) * size_of(family, entry.variable)
                                : -1;
        terms = fmax(terms, size);
        if (family->shape.of_variable[entry.variable].state < 0 && size > leading) {
            leading = size;
            highest = k;
        }
    }
    double sign = 0;
    double least = INFINITY;
    for (const double *slope = at->slopes + highest * POINTS;
         slope < at->slopes + (highest + 1) * POINTS; slope++) {
        sign += isfinite(*slope) ? *slope : 0;
        least = fmin(least, fabs(*slope));
    }
    const int variable = equations->entries[highest].variable;
    const int order = family->shape.of_variable[variable].derivative;
    bl_added_term *added = &family->added[equation];
    added->variable = family->kind == BL_BY_VISCOSITY ? variable : variable - order;
    added->strength = copysign(terms > 0 ? terms / size_of(family, added->variable) : 1, sign);
    if (family->kind == BL_BY_VISCOSITY) {
        added->strength *= bl_tuning.viscosity;
        added->fall = fmax(2, fmin(bl_tuning.longest_fall, 1 + log(fabs(added->strength) / least)));
    } else if (order % 2 == 1 && family->shape.components > 1) {
        added->strength = 0;
    } else if (order % 4 == 2) {
        added->strength = -added->strength;
    }
}

static blues_status_t sample(const bl_deformation *family, samples *at) {
    const bl_bvp *bvp = family->task->bvp;
    for (int i = 0; i < POINTS; i++) {
        // Crowded towards the ends, where layers lie.
        const double share = sin(acos(0) * (i + 0.5) / POINTS);
        at->z[i] = bvp->ends[BL_LEFT] + share * share * family->task->length;
    }
    BL_TRY(bl_candidate_jets(family->task->origin, &family->shape, POINTS, at->z, at->jets));
    BL_TRY(bvp->equations.eval(bvp->equations.context, POINTS, at->z, at->jets, at->values,
                               at->slopes));
    return bl_subtract_densities(bvp, POINTS, at->z, at->jets, at->values);
}

blues_status_t bl_choose_added_terms(bl_deformation *family) {
    const bl_bvp *bvp = family->task->bvp;
    const size_t components = (size_t)family->shape.components;
    for (size_t e = 0; e < components; e++) {
        family->added[e] = (bl_added_term){0};
    }
    // A tail's conditions hold only for the equations' own rates, so there nothing is added.
    if (family->kind == BL_BY_SOURCE || isinf(bvp->ends[BL_RIGHT] - bvp->ends[BL_LEFT])) {
        return BLUES_OK;
    }
    samples at;
    at.jets = bl_allocate((size_t)family->shape.variables + components + bvp->equations.entry_count,
                          POINTS * sizeof(double));
    if (at.jets == NULL) {
        return bl_out_of_memory();
    }
    at.values = at.jets + (size_t)family->shape.variables * POINTS;
    at.slopes = at.values + components * POINTS;
    const blues_status_t status = sample(family, &at);
    for (int e = 0; status == BLUES_OK && e < (int)components - bvp->layout.auxiliary_components;
         e++) {
        choose_term(family, &at, e);
    }
    free(at.jets);
    return status;
}
