// The dense matrix of a block of pieces, and its LU. Built once per instruction set.
#include "solver/base/tuning.h"
#include "solver/collocation/lanes.h"

#include <string.h>

// A block's pivots: first whether any row was exchanged, and then for each row and lane the
// distance to the row that it was exchanged with.
INLINE unsigned short *pivots_of(const bl_local_factors *factors, size_t count, size_t block) {
    return factors->pivots + block * (count + 1) * BL_LANES;
}

static void exchange(lanes *column, size_t lane, size_t row, size_t other) {
    const double former = column[row][lane];
    column[row][lane] = column[other][lane];
    column[other][lane] = former;
}

// Partial pivoting for the lanes that need it, in a column-major matrix.
static void exchange_rows(size_t count, size_t k, const lane_bits *needed, lanes *matrix,
                          unsigned short *pivots) {
    const lanes *column = matrix + k * count;
    pivots[0] = 1;
    for (size_t lane = 0; lane < BL_LANES; lane++) {
        size_t best = k;
        for (size_t row = k + 1; (*needed)[lane] && row < count; row++) {
            best = fabs(column[row][lane]) > fabs(column[best][lane]) ? row : best;
        }
        pivots[(k + 1) * BL_LANES + lane] = (unsigned short)(best - k);
        for (size_t j = 0; best != k && j < count; j++) {
            exchange(matrix + j * count, lane, k, best);
        }
    }
}

static void permute(size_t count, const unsigned short *pivots, lanes *x) {
    for (size_t k = 0; k < count; k++) {
        for (size_t lane = 0; lane < BL_LANES; lane++) {
            exchange(x, lane, k, k + pivots[(k + 1) * BL_LANES + lane]);
        }
    }
}

INLINE void copy(size_t count, const lanes *from, lanes *to) {
    UNROLLED for (size_t row = 0; row < count; row++) {
        to[row] = from[row];
    }
}

// Applies the first `columns` columns of L.
INLINE void eliminate(size_t count, const lanes *lu, size_t columns, lanes *x) {
    UNROLLED for (size_t k = 0; k < count; k++) {
        if (k < columns) {
            UNROLLED for (size_t row = k + 1; row < count; row++) {
                x[row] -= lu[k * count + row] * x[k];
            }
        }
    }
}

INLINE void take_pivot(size_t count, size_t k, lanes *matrix, unsigned short *pivots) {
    lanes *column = matrix + k * count;
    const lanes allowed = bl_tuning.pivot_threshold * magnitude(column[k]);
    lane_bits needed = {0};
    for (size_t row = k + 1; row < count; row++) {
        needed |= magnitude(column[row]) > allowed;
    }
    if (needed[0] | needed[1] | needed[2] | needed[3]) {
        exchange_rows(count, k, &needed, matrix, pivots);
    }
    const lanes inverse = 1 / column[k];
    column[k] = inverse;
    for (size_t row = k + 1; row < count; row++) {
        column[row] *= inverse;
    }
}

// Left-looking LU in place, which keeps the reciprocals of U's diagonal.
INLINE void decompose(size_t count, lanes *matrix, unsigned short *pivots) {
    memset(pivots, 0, (count + 1) * BL_LANES * sizeof *pivots);
    for (size_t k = 0; k < count; k++) {
        lanes *column = matrix + k * count;
        lanes x[BL_MAX_NODES];
        copy(count, column, x);
        eliminate(count, matrix, k, x);
        copy(count, x, column);

        take_pivot(count, k, matrix, pivots);
    }
}

INLINE void substitute(size_t count, const lanes *lu, const lanes *forcing, lanes *out) {
    lanes x[BL_MAX_NODES];
    copy(count, forcing, x);
    eliminate(count, lu, count, x);
    UNROLLED for (size_t done = 0; done < count; done++) {
        const size_t k = count - 1 - done;
        x[k] *= lu[k * count + k];
        UNROLLED for (size_t above = 1; above <= k; above++) {
            x[k - above] -= lu[k * count + k - above] * x[k];
        }
    }
    copy(count, x, out);
}

static bool is_zero(lanes a) {
    const lane_bits bits = (lane_bits)magnitude(a);
    return (bits[0] | bits[1] | bits[2] | bits[3]) == 0;
}

// x[row] -= the four columns from `first` on, times their factors, for the rows in a range.
// Couplings are sparse, so the factors are often all 0.
INLINE void subtract_four(size_t size, const lanes *lu, size_t first, size_t from, size_t to,
                          lanes *x) {
    const lanes factors[4] = {x[first], x[first + 1], x[first + 2], x[first + 3]};
    const lanes *columns = lu + first * size;
    if (is_zero(magnitude(factors[0]) + magnitude(factors[1]) + magnitude(factors[2]) +
                magnitude(factors[3]))) {
        return;
    }
    for (size_t row = from; row < to; row++) {
        x[row] -= (columns[row] * factors[0] + columns[size + row] * factors[1]) +
                  (columns[2 * size + row] * factors[2] + columns[3 * size + row] * factors[3]);
    }
}

static void eliminate_large(size_t size, const lanes *lu, size_t columns, lanes *x) {
    for (size_t k = 0; k < columns; k++) {
        const size_t group_end = k / 4 * 4 + 4;
        for (size_t row = k + 1; row < (group_end <= columns ? group_end : size); row++) {
            x[row] -= lu[k * size + row] * x[k];
        }
        if (k + 1 == group_end) {
            subtract_four(size, lu, group_end - 4, group_end, size, x);
        }
    }
}

static void decompose_large(size_t size, lanes *matrix, unsigned short *pivots) {
    memset(pivots, 0, (size + 1) * BL_LANES * sizeof *pivots);
    for (size_t k = 0; k < size; k++) {
        eliminate_large(size, matrix, k, matrix + k * size);
        take_pivot(size, k, matrix, pivots);
    }
}

static void substitute_large(size_t size, const lanes *lu, lanes *x) {
    eliminate_large(size, lu, size, x);
    for (size_t k = size; k-- > 0;) {
        x[k] *= lu[k * size + k];
        for (size_t row = k / 4 * 4; row < k; row++) {
            x[row] -= lu[k * size + row] * x[k];
        }
        if (k % 4 == 0) {
            subtract_four(size, lu, k, 0, k, x);
        }
    }
}

// For one component. Two integrals are added in each pass over the matrix.
INLINE void assemble(size_t count, const bl_grid *grid, lanes width, const lanes *slopes,
                     size_t stride, lanes *matrix) {
    const int order = grid->shape->highest_order;
    const bl_node_map *integrals = grid->rule->nodes.integrals;
    // By the count of integrations. A missing entry reads any other, with a weight of 0.
    const lanes *rows[BL_MAX_ORDER + 1] = {slopes, slopes, slopes, slopes, slopes};
    lanes weights[BL_MAX_ORDER + 1] = {{0}};
    const lanes powers[BL_MAX_ORDER + 1] = {broadcast(1), width, width * width,
                                            width * width * width, width * width * width * width};
    for (size_t i = 0; i < grid->equations->entry_count; i++) {
        const int k = order - grid->equations->entries[i].variable;
        if (k >= 0) {
            rows[k] = slopes + i * stride;
            weights[k] = powers[k];
        }
    }
    for (size_t row = 0; row < count; row++) {
        lanes coefficients[BL_MAX_ORDER + 1];
        UNROLLED for (size_t k = 0; k <= BL_MAX_ORDER; k++) {
            coefficients[k] = rows[k][row] * weights[k];
        }
        UNROLLED for (size_t column = 0; column < count; column++) {
            const size_t entry = column * count + row;
            matrix[entry] = coefficients[1] * integrals[1].entries[entry] +
                            coefficients[2] * integrals[2].entries[entry];
        }
        for (size_t entry = row; order > 2 && entry < count * count; entry += count) {
            matrix[entry] += coefficients[3] * integrals[3].entries[entry] +
                             coefficients[4] * integrals[4].entries[entry];
        }
        matrix[row * count + row] += coefficients[0];
    }
}

// One equation of low order has kernels of its own, in which a block stays in registers.
static bool is_small(const bl_grid *grid) {
    return grid->shape->components == 1 && grid->shape->highest_order <= BL_MAX_ORDER;
}

// Sets each row's weight to the reciprocal size of its terms.
static void weigh_rows(const bl_grid *grid, const lanes *inverse_powers, const lanes *slopes,
                       size_t stride, const double *scales, lanes *weights) {
    const size_t count = (size_t)grid->rule->nodes.count;
    for (size_t i = 0; i < grid->equations->entry_count; i++) {
        const bl_variable of = grid->shape->of_variable[grid->equations->entries[i].variable];
        const size_t first = (size_t)grid->equations->entries[i].equation * count;
        for (size_t row = 0; of.unknown < grid->shape->components && row < count; row++) {
            weights[first + row] += magnitude(slopes[i * stride + row] *
                                              (scales[of.unknown] * inverse_powers[of.derivative]));
        }
    }
    for (size_t row = 0; row < block_size(grid); row++) {
        weights[row] = 1 / weights[row];
    }
}

// Each row is multiplied by its weight, which is kept in the column after the last.
static void assemble_large(const bl_grid *grid, lanes width, const lanes *slopes, size_t stride,
                           const double *scales, lanes *matrix) {
    const bl_shape *shape = grid->shape;
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t size = block_size(grid);
    lanes *weights = matrix + size * size;
    lanes inverse_powers[BL_MAX_COMPONENT_ORDER + 1] = {broadcast(1)};
    for (int j = 1; j <= shape->highest_order; j++) {
        inverse_powers[j] = inverse_powers[j - 1] / width;
    }
    memset(matrix, 0, size * (size + 1) * sizeof *matrix);
    weigh_rows(grid, inverse_powers, slopes, stride, scales, weights);
    for (size_t i = 0; i < grid->equations->entry_count; i++) {
        const bl_variable of = shape->of_variable[grid->equations->entries[i].variable];
        const size_t first = (size_t)grid->equations->entries[i].equation * count;
        if (of.unknown >= shape->components) {
            continue;
        }
        const int k = bl_order_of(shape, of.unknown) - of.derivative;
        const lanes factor = 1 / inverse_powers[k];
        for (size_t row = 0; row < count; row++) {
            lanes *entries = matrix + (size_t)of.unknown * count * size + first + row;
            const lanes weighted = slopes[i * stride + row] * factor * weights[first + row];
            if (k == 0) {
                entries[row * size] += weighted;
            }
            for (size_t column = 0; k > 0 && column < count; column++) {
                entries[column * size] +=
                    weighted * grid->rule->nodes.integrals[k].entries[column * count + row];
            }
        }
    }
}

void BL_PER_ISA(bl_block_factorise)(const bl_grid *grid, size_t block, const lanes *slopes,
                                    size_t stride, const double *scales,
                                    const bl_local_factors *out) {
    const size_t size = block_size(grid);
    const lanes width = ((const lanes *)grid->widths)[block];
    lanes *lu = (lanes *)out->lu + block * size * (size + 1);
    if (is_small(grid)) {
        WITH_NODE_COUNT(grid, assemble, grid, width, slopes, stride, lu)
        WITH_NODE_COUNT(grid, decompose, lu, pivots_of(out, size, block))
    } else {
        assemble_large(grid, width, slopes, stride, scales, lu);
        decompose_large(size, lu, pivots_of(out, size, block));
    }
}

void BL_PER_ISA(bl_block_solve)(const bl_grid *grid, size_t block, const bl_local_factors *factors,
                                const lanes *forcing, lanes *nodes) {
    const size_t size = block_size(grid);
    const lanes *lu = (const lanes *)factors->lu + block * size * (size + 1);
    const unsigned short *pivots = pivots_of(factors, size, block);
    for (size_t row = 0; !is_small(grid) && row < size; row++) {
        nodes[row] = forcing[row] * lu[size * size + row];
    }
    forcing = is_small(grid) ? forcing : nodes;
    if (pivots[0]) {
        memmove(nodes, forcing, size * sizeof(lanes));
        permute(size, pivots, nodes);
        forcing = nodes;
    }
    if (is_small(grid)) {
        WITH_NODE_COUNT(grid, substitute, lu, forcing, nodes)
    } else {
        substitute_large(size, lu, nodes);
    }
}
