/* libblues: the BLUES method for nonlinear differential equations with a source.
 *
 * Rules that hold for every call:
 * - A call that can fail returns blues_status_t. On failure it sets a handle `*out` to NULL, and
 *   blues_error_message() says why.
 * - Any call may return BLUES_ERROR_ARGUMENT for a NULL, NaN or out-of-range argument, and
 *   BLUES_ERROR_MEMORY. Each declaration lists its other errors.
 * - The caller owns every handle returned through `out` and frees it once. Inputs are borrowed:
 *   a handle keeps what it needs alive, so handles can be freed in any order.
 * - Every handle but blues_solver_t is immutable and can be shared between threads.
 * - A call works under any floating-point traps and rounding mode, and leaves them and the flags as
 *   it found them. Callbacks run in the caller's mode, and the flags that they raise stay raised.
 * - Inputs come first and outputs last. An output may be NULL only where it is called optional.
 * - A NULL source is zero. To blues_solve and the iterations, a NULL solver means the default
 *   settings, with no report.
 *
 * Notation: the equation is N u = source. L is a linear operator, B its Green's function (the
 * kernel), R = L - N the residual operator, and B * source a convolution. A pulse has equal end
 * states, and a front unequal ones. "The paper" is J. O. Indekeu and K. K. Mueller-Nedebock,
 * "BLUES function method in computational physics".
 */
#ifndef BLUES_BLUES_H
#define BLUES_BLUES_H

#include <blues/branch.h>
#include <blues/function.h>
#include <blues/kernel.h>
#include <blues/method.h>
#include <blues/model.h>
#include <blues/operator.h>
#include <blues/problem.h>
#include <blues/solver.h>
#include <blues/source.h>
#include <blues/status.h>

#endif
