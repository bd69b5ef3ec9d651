// Small dense matrices in double-double. A sum that cancels to the rounding of a double is exactly
// 0, so ranks and zero rates come out as the data were meant, in any units.
#ifndef BL_CORE_DENSE_H
#define BL_CORE_DENSE_H

#include "core/roots.h"

// Leaves room for a right side.
typedef bl_dd bl_row[BL_MAX_DEGREE + 1];

enum { BL_MAX_ROWS = 2 * BL_MAX_DEGREE };

// sum + a b.
bl_dd bl_add_product(bl_dd sum, bl_dd a, bl_dd b);

// Solves the equations, whose right sides follow their `columns`, and spoils them. Returns the
// rank, and sets that many `pivots` to independent columns. The other unknowns are 0, and the other
// equations are ignored.
int bl_dense_solve(int rows, int columns, bl_row *a, bl_dd *x, int *pivots);

// The eigenvalues as bl_roots lists them. Spoils the matrix.
blues_status_t bl_dense_rates(int size, bl_row *a, bl_cdd *rates);

#endif
