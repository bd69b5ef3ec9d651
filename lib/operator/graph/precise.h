// Elementary functions to more than a double's precision, where formulas commonly cancel them:
// z - sin(z) near 0, or atan(z + 1) - atan(z - 1) far out. rounding.c states what each achieves.
#ifndef BL_OPERATOR_GRAPH_PRECISE_H
#define BL_OPERATOR_GRAPH_PRECISE_H

#include "operator/graph/graph.h"

// Sin, tan, sinh or tanh for |x| <= 1/2, with a relative error of x^2 roundings.
bl_dd bl_odd_near_zero(bl_op op, bl_dd x);

// Their inverses, likewise.
bl_dd bl_inverse_near_zero(bl_op op, bl_dd x);

// For |x| >= 1. Only its distance from pi/2 or -pi/2 is rounded.
bl_dd bl_far_arctangent(double x);

// For x > 0 of ordinary size. Good to about 1e-31 (1 + |log x|), and never worse than a double.
bl_dd bl_precise_logarithm(bl_dd x);

// exp(x^2) erfc(x) for x >= BL_FAR_ERFC, beyond which erfc itself soon underflows.
enum { BL_FAR_ERFC = 12 };
double bl_scaled_erfc(double x);

#endif
