// A block whose matrices are so large that LAPACK is faster, taking them one by one.
#ifndef BL_SOLVER_COLLOCATION_LARGE_H
#define BL_SOLVER_COLLOCATION_LARGE_H

#include "solver/collocation/kernels.h"

bool bl_is_large(const bl_grid *grid);

// Takes over the BL_ROW_GROUP rows from `first` on, which are in lanes.
void bl_large_set_rows(const bl_grid *grid, size_t block, size_t first, const double *rows,
                       const bl_local_factors *out);
// Sets a number with the sign of each lane's determinant.
void bl_large_factorise(const bl_grid *grid, size_t block, const bl_local_factors *out,
                        double *signs);
// x is in tiles. It needs room in the factors' work, after one column of the block.
void bl_large_solve(const bl_grid *grid, size_t block, const bl_local_factors *factors,
                    size_t columns, double *x);

#endif
