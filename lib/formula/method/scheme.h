// One step of the iteration, in every case: L w_next = source + L w - N (state + w) on each region,
// and then as much of the free modes as the conditions need.
#ifndef BL_FORMULA_METHOD_SCHEME_H
#define BL_FORMULA_METHOD_SCHEME_H

#include "formula/method/linear.h"

typedef struct {
    bl_posed *posed;
    // Two for the two-sided scheme, which meet at the first edge of the second.
    int region_count;
    bl_region regions[2];
    // Where the free modes start from.
    bl_exact origin;
    // Whether the model's conditions at finite places are imposed.
    bool meets_conditions;
    // A conservation law stands in for the continuity of the highest derivative at the split.
    bool is_conserved;
    // L is scaled up by this on each region of the two-sided scheme.
    bl_exact stiffness[2];
} bl_scheme;

static inline const bl_region *bl_region_at(const bl_scheme *scheme, int piece) {
    return &scheme->regions[piece > scheme->regions[0].last];
}

// apply.c

// state + w
bl_piecewise *bl_add_states(const bl_scheme *scheme, const bl_piecewise *w);
// The point masses of N u at an edge, for each equation, and the jumps of u that make them.
bl_expr *bl_masses_of_n(bl_posed *posed, const bl_piecewise *u, int edge, bl_expr *jumps);
// N u, with the point masses at the edges that `may_jump`.
bl_piecewise *bl_apply_n(bl_posed *posed, const bl_piecewise *u, const bool *may_jump);
// R u = L w - N (state + w), likewise. It has no mass at the split.
bl_piecewise *bl_apply_r(const bl_scheme *scheme, const bl_piecewise *w, const bool *may_jump);
// The edges at which the source has a point mass.
bool *bl_edges_with_mass(const bl_posed *posed, const bl_piecewise *source);

// join.c

// Adds the free modes to w. `jump` is that of the highest continuous derivative at the split.
void bl_join_regions(const bl_scheme *scheme, bl_expr jump, bl_piecewise *w);

// step.c

// From w = NULL, this gives order 0.
bl_piecewise *bl_next_order(const bl_scheme *scheme, const bl_piecewise *source,
                            const bl_piecewise *w);

// plain.c

// The end states of a model on the whole line, and N linearised there.
typedef struct {
    const bl_exact *states[2];
    bl_linear *linear[2];
    bool is_front;
} bl_line_ends;

// The scheme with one L. On the whole line it sets `ends` too.
bl_scheme bl_plain_scheme(bl_posed *posed, bl_line_ends *ends);

// two_sided.c

// Whether the plain scheme keeps the end states and needs no closure.
bool bl_plain_suffices(bl_posed *posed, const bl_line_ends *ends);
// Cuts the grid at the source's centre, and sorts the modes on each side.
bl_scheme bl_two_sided_scheme(bl_posed *posed, const bl_line_ends *ends, const bl_linear *kernel);

// start.c

// The mass that the source lacks for B * source to have both end states.
bl_expr bl_missing_mass(const bl_scheme *plain, const bl_line_ends *ends);
bl_exact bl_source_centre(bl_posed *posed, bool has_closure);
// Sets the stiffness, and returns order 0 as a w for the two-sided scheme.
bl_piecewise *bl_start_two_sided(bl_scheme *scheme, bl_scheme *plain, const bl_line_ends *ends);

#endif
