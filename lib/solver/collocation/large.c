#include "solver/collocation/large.h"

#include "solver/base/tuning.h"

#include <lapacke.h>

bool bl_is_large(const bl_grid *grid) {
    return (double)bl_matrix_size(grid) > bl_tuning.large_matrix;
}

static double *matrix_of(const bl_grid *grid, const bl_local_factors *factors, size_t piece) {
    return factors->lu + piece * bl_matrix_size(grid) * bl_matrix_size(grid);
}

static lapack_int *pivots_of(const bl_grid *grid, const bl_local_factors *factors, size_t piece) {
    return (lapack_int *)factors->pivots + piece * bl_matrix_size(grid);
}

// The lanes of a block that are no copies.
static size_t own_lanes(const bl_grid *grid, size_t block) {
    const size_t left = grid->pieces - block * grid->lanes;
    return left < grid->lanes ? left : grid->lanes;
}

void bl_large_set_rows(const bl_grid *grid, size_t block, size_t first, const double *rows,
                       const bl_local_factors *out) {
    const size_t size = bl_matrix_size(grid);
    for (size_t lane = 0; lane < own_lanes(grid, block); lane++) {
        double *matrix = matrix_of(grid, out, block * grid->lanes + lane) + first;
        for (size_t column = 0; column < size; column++) {
            for (size_t row = 0; row < BL_ROW_GROUP; row++) {
                matrix[column * size + row] =
                    rows[(column * BL_ROW_GROUP + row) * grid->lanes + lane];
            }
        }
    }
}

void bl_large_factorise(const bl_grid *grid, size_t block, const bl_local_factors *out,
                        double *signs) {
    const lapack_int size = (lapack_int)bl_matrix_size(grid);
    for (size_t lane = 0; lane < own_lanes(grid, block); lane++) {
        double *matrix = matrix_of(grid, out, block * grid->lanes + lane);
        lapack_int *pivots = pivots_of(grid, out, block * grid->lanes + lane);
        // A threaded OpenBLAS's dgetrf takes megabytes of stack, and is no faster. A singular
        // matrix shows later, as a solution that is not finite.
        (void)LAPACKE_dgetrf2_work(LAPACK_COL_MAJOR, size, size, matrix, size, pivots);
        signs[lane] = 1;
        for (lapack_int k = 0; k < size; k++) {
            signs[lane] *= (matrix[k * size + k] < 0) == (pivots[k] != k + 1) ? 1 : -1;
        }
    }
}

static size_t tile_place(size_t columns, size_t row, size_t column) {
    return (row / BL_ROW_GROUP * columns + column) * BL_ROW_GROUP + row % BL_ROW_GROUP;
}

void bl_large_solve(const bl_grid *grid, size_t block, const bl_local_factors *factors,
                    size_t columns, double *x) {
    const size_t size = bl_matrix_size(grid);
    const lapack_int n = (lapack_int)size;
    double *own = factors->work + size * grid->lanes;
    for (size_t lane = 0; lane < grid->lanes; lane++) {
        const size_t piece = block * grid->lanes + lane;
        if (piece < grid->pieces) {
            for (size_t i = 0; i < columns * size; i++) {
                own[i] = x[tile_place(columns, i % size, i / size) * grid->lanes + lane];
            }
            (void)LAPACKE_dgetrs_work(LAPACK_COL_MAJOR, 'N', n, (lapack_int)columns,
                                      matrix_of(grid, factors, piece), n,
                                      pivots_of(grid, factors, piece), own, n);
        }
        for (size_t i = 0; i < columns * size; i++) {
            x[tile_place(columns, i % size, i / size) * grid->lanes + lane] = own[i];
        }
    }
}
