// Point masses in the two-sided scheme. One makes u^(m - 1) jump, where m is the order of N.
#include "method/two_sided/steps.h"

#include <float.h>

static void iterate_jet(const bl_half *half, double z, bl_side side, bl_dd *jet) {
    bl_jet_beside(half->w, z, side, half->n->order - 1, jet);
    jet[0] = bl_dd_add(jet[0], bl_dd_of(half->end->state));
}

// The point masses of L U_next = source + L U - N U.
blues_status_t bl_next_jump(const bl_half *left, const bl_half *right, bl_point point,
                            bl_dd leading, bl_dd *out) {
    const int last = left->n->order - 1;
    bl_dd before[BL_MAX_ORDER];
    bl_dd after[BL_MAX_ORDER];
    iterate_jet(left, point.z, BL_LEFT, before);
    iterate_jet(right, point.z, BL_RIGHT, after);
    const bl_dd jump = bl_dd_sub(after[last], before[last]);
    double rounded[BL_MAX_ORDER];
    for (int j = 0; j <= last; j++) {
        rounded[j] = before[j].hi;
    }
    double of_n = 0;
    BL_TRY(bl_operator_jump_mass(left->n, point.z, rounded, jump.hi, &of_n));
    bl_dd remainder = bl_dd_sub(bl_dd_mul(leading, jump), bl_dd_of(of_n));
    // Rounding here would add terms to a formula that is already exact.
    if (fabs(remainder.hi) <= 4 * DBL_EPSILON * fabs(of_n)) {
        remainder = bl_dd_of(0);
    }
    *out = bl_dd_div(bl_dd_add(point.mass, remainder), leading);
    return BLUES_OK;
}
