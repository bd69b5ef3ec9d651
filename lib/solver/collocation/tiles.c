// Crout's LU of one matrix in each lane, with threshold pivoting. U has a unit diagonal, and L's is
// kept as its reciprocals. Built once per instruction set.
#include "solver/base/tuning.h"
#include "solver/collocation/lanes.h"

// Two columns at once give sums enough to keep the multipliers busy, and fit 16 registers.
enum { PAIR = 2, AREA = TILE * TILE };

INLINE lanes *row_of(lanes *matrix, size_t columns, size_t row) {
    return matrix + row / TILE * columns * TILE + row % TILE;
}

INLINE void copy_tile(size_t width, const lanes *from, lanes *to) {
    EACH(i, width * TILE) {
        to[i] = from[i];
    }
}

INLINE void subtract_product(size_t width, const lanes *tile, const lanes *x, lanes *sums) {
    EACH(k, TILE) {
        EACH(row, TILE) {
            const lanes entry = tile[k * TILE + row];
            EACH(column, width) {
                sums[column * TILE + row] -= entry * x[column * TILE + k];
            }
        }
    }
}

// Applies the first `columns` columns of L's part of a diagonal tile.
INLINE void divide_by_lower(const lanes *tile, size_t columns, lanes *x) {
    EACH(k, columns) {
        x[k] *= tile[k * TILE + k];
        EACH(below, TILE - 1 - k) {
            x[k + 1 + below] -= tile[k * TILE + k + 1 + below] * x[k];
        }
    }
}

// Applies the first `known` tiles' columns of L to x, whose tiles are `stride` apart and 0 above
// `top`.
INLINE void eliminate(size_t width, size_t size, const lanes *lu, size_t top, size_t known,
                      size_t stride, lanes *x) {
    for (size_t tile = top; tile < size / TILE; tile++) {
        const lanes *rows = lu + tile * size * TILE;
        lanes sums[PAIR * TILE];
        copy_tile(width, x + tile * stride, sums);
        for (size_t k = top; k < (tile < known ? tile : known); k++) {
            subtract_product(width, rows + k * AREA, x + k * stride, sums);
        }
        if (tile < known) {
            EACH(column, width) {
                divide_by_lower(rows + tile * AREA, TILE, sums + column * TILE);
            }
        }
        copy_tile(width, sums, x + tile * stride);
    }
}

INLINE void substitute(size_t width, size_t size, const lanes *lu, size_t stride, lanes *x) {
    eliminate(width, size, lu, 0, size / TILE, stride, x);
    for (size_t tile = size / TILE; tile-- > 0;) {
        const lanes *rows = lu + tile * size * TILE;
        lanes sums[PAIR * TILE];
        copy_tile(width, x + tile * stride, sums);
        for (size_t k = size / TILE - 1; k > tile; k--) {
            subtract_product(width, rows + k * AREA, x + k * stride, sums);
        }
        EACH(done, TILE - 1) {
            const size_t k = TILE - 1 - done;
            EACH(row, k) {
                EACH(column, width) {
                    sums[column * TILE + row] -=
                        rows[tile * AREA + k * TILE + row] * sums[column * TILE + k];
                }
            }
        }
        copy_tile(width, sums, x + tile * stride);
    }
}

// Exchanges two rows in one lane. Each is given as row * LANES + lane.
static void exchange(size_t columns, const unsigned short *slots, lanes *matrix) {
    double *own = (double *)row_of(matrix, columns, slots[0] / LANES) + slots[0] % LANES;
    double *other = (double *)row_of(matrix, columns, slots[1] / LANES) + slots[1] % LANES;
    for (size_t i = 0; i < columns * TILE * LANES; i += (size_t)TILE * LANES) {
        const double former = own[i];
        own[i] = other[i];
        other[i] = former;
    }
}

// Partial pivoting, in the lanes where an entry below the diagonal exceeds `allowed`.
static void take_largest(size_t size, size_t k, lanes allowed, lanes *matrix,
                         unsigned short *pivots, lane_bits *signs) {
    lanes best = {0};
    for (size_t row = k + 1; row < size; row++) {
        const lanes entry = magnitude(row_of(matrix, size, row)[k * TILE]);
        best = choose(entry > allowed, broadcast((double)row), best);
        allowed = choose(entry > allowed, entry, allowed);
    }
    *signs ^= best > 0;
    for (size_t lane = 0; lane < LANES; lane++) {
        if (best[lane] > 0) {
            unsigned short *slots = pivots + 2 * (size_t)++pivots[0];
            slots[0] = (unsigned short)(k * LANES + lane);
            slots[1] = (unsigned short)((size_t)best[lane] * LANES + lane);
            exchange(size, slots, matrix);
        }
    }
}

// Brings column j of a diagonal tile up to date with the tile's earlier columns, and likewise below
// it. Returns the sum of the magnitudes below the diagonal.
INLINE lanes finish_column(size_t j, size_t size, lanes *diagonal, const lanes *end) {
    lanes top[TILE];
    lanes sums[TILE];
    copy_tile(1, diagonal + j * TILE, top);
    divide_by_lower(diagonal, j, top);
    copy_tile(1, top, diagonal + j * TILE);
    EACH(row, TILE) {
        sums[row] = (lanes)((lane_bits)top[row] & (row > j ? INT64_MAX : 0));
    }
    for (lanes *tile = diagonal; tile != end;) {
        tile += size * TILE;
        EACH(row, TILE) {
            lanes entry = tile[j * TILE + row];
            EACH(k, j) {
                entry -= tile[k * TILE + row] * top[k];
            }
            tile[j * TILE + row] = entry;
            sums[row] += magnitude(entry);
        }
    }
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// Couplings are often sparse, so a column may start with many zeros.
static size_t count_zero_tiles(size_t size, const lanes *columns, size_t most) {
    size_t count = 0;
    for (; count < most; count++, columns += size * TILE) {
        lane_bits bits = {0};
        for (size_t i = 0; i < AREA; i++) {
            bits |= (lane_bits)columns[i];
        }
        if (any(bits)) {
            break;
        }
    }
    return count;
}

// The pivots are a count, and then a pair of slots for each exchange.
lanes BL_PER_ISA(bl_tiles_factorise)(size_t size, lanes *matrix, unsigned short *pivots) {
    lane_bits signs = {0};
    pivots[0] = 0;
    for (size_t k = 0; k < size / TILE; k++) {
        lanes *columns = matrix + k * AREA;
        lanes *diagonal = columns + k * size * TILE;
        const size_t top = size > BL_MAX_NODES ? count_zero_tiles(size, columns, k) : 0;
        for (size_t j = 0; top < k && j < TILE; j += PAIR) {
            eliminate(PAIR, size, matrix, top, k, size * TILE, columns + j * TILE);
        }
        EACH(j, TILE) {
            lanes *pivot = diagonal + j * TILE + j;
            const lanes below = finish_column(j, size, diagonal, columns + (size - TILE) * size);
            const lanes allowed = bl_tuning.pivot_threshold * magnitude(*pivot);
            if (any(below > allowed)) {
                take_largest(size, k * TILE + j, allowed, matrix, pivots, &signs);
            }
            signs ^= (lane_bits)*pivot;
            *pivot = 1 / *pivot;
        }
    }
    return (lanes)signs;
}

void BL_PER_ISA(bl_tiles_solve)(size_t size, const lanes *lu, const unsigned short *pivots,
                                size_t columns, lanes *x) {
    for (size_t i = 1; i <= pivots[0]; i++) {
        exchange(columns, pivots + 2 * i, x);
    }
    for (size_t column = 0; column + PAIR <= columns; column += PAIR) {
        substitute(PAIR, size, lu, columns * TILE, x + column * TILE);
    }
    if (columns % PAIR != 0) {
        substitute(1, size, lu, columns * TILE, x + (columns - 1) * TILE);
    }
}
