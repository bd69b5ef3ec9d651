// Point masses in the two-sided scheme. One makes u^(m - 1) jump, where m is the order of N.
#ifndef BL_METHOD_TWO_SIDED_JUMP_H
#define BL_METHOD_TWO_SIDED_JUMP_H

#include "method/two_sided/half.h"

// Sets jet[0..order] to the limits of f and its derivatives as z is approached from `side`.
void bl_jet_beside(const blues_function_t *f, double z, bl_side side, int order, bl_dd *jet);

// The next iterate's jump at `point`, under an L with the given `leading` coefficient. `left` and
// `right` hold the current iterate on either side of the point.
blues_status_t bl_next_jump(const bl_half *left, const bl_half *right, bl_point point,
                            bl_dd leading, bl_dd *out);

#endif
