// Eliminating each piece's node unknowns in favour of the states on its left: the condensation of
// Bader and Ascher, SIAM J. Sci. Stat. Comput. 8 (1987). Built once per instruction set.
#include "solver/collocation/lanes.h"

// Solves for x, which is in tiles, and sets what each column adds to each state at the right end.
static void solve_to_end(const bl_grid *grid, const bl_local_factors *factors, size_t block,
                         size_t columns, lanes *x, lanes *ends) {
    const bl_shape *shape = grid->shape;
    BL_PER_ISA(bl_block_solve)(grid, block, factors, columns, x);
    for (int c = 0; c < shape->components; c++, x += (size_t)grid->rule->nodes.count * columns) {
        lanes scale = broadcast(1);
        for (int k = 1; k <= bl_order_of(shape, c); k++) {
            scale *= ((const lanes *)grid->widths)[block];
            for (size_t column = 0; column < columns; column++) {
                ends[(size_t)(shape->first_state[c + 1] - k) * columns + column] =
                    scale * integrate_to_end(grid, k, x + column * TILE, columns * TILE);
            }
        }
    }
    for (size_t i = (size_t)shape->first_state[shape->components] * columns;
         i < (size_t)shape->states * columns; i++) {
        ends[i] = broadcast(0);
    }
}

static const lanes *slopes_of(const bl_grid *grid, const bl_local_factors *factors, size_t block) {
    return (const lanes *)factors->slopes + block * (size_t)grid->rule->nodes.count;
}

static lanes *responses_of(const bl_grid *grid, const bl_local_factors *factors, size_t block) {
    return (lanes *)factors->responses +
           bl_room_of(factors, block) * (size_t)grid->shape->states * bl_matrix_size(grid);
}

// The forcing at the nodes from a unit change in each state, which moves the lower derivatives of
// its unknown as their Taylor series says. It takes the room of the block's responses.
static lanes *force_by_states(const bl_grid *grid, const bl_local_factors *factors, size_t block) {
    const bl_shape *shape = grid->shape;
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t states = (size_t)shape->states;
    const size_t stride = grid->blocks * count;
    const lanes width = ((const lanes *)grid->widths)[block];
    const lanes *slopes = slopes_of(grid, factors, block);
    lanes *out = responses_of(grid, factors, block);
    memset(out, 0, states * bl_matrix_size(grid) * sizeof *out);
    for (size_t i = 0; i < grid->equations->entry_count; i++, slopes += stride) {
        const bl_entry entry = grid->equations->entries[i];
        const bl_variable variable = shape->of_variable[entry.variable];
        const int terms = bl_order_of(shape, variable.unknown) - variable.derivative;
        for (size_t first = 0; terms > 0 && first < count; first += TILE) {
            lanes *rows = out + ((size_t)entry.equation * count + first) * states +
                          (size_t)variable.state * TILE;
            lanes term[TILE];
            EACH(row, TILE) {
                term[row] = slopes[first + row];
                rows[row] -= term[row];
            }
            for (int k = 1; k < terms; k++) {
                const lanes factor = width * (1.0 / k);
                rows += TILE;
                EACH(row, TILE) {
                    term[row] *= factor * grid->rule->nodes.t[first + row];
                    rows[row] -= term[row];
                }
            }
        }
    }
    return out;
}

// A single equation needs no scales.
static lanes factorise_block(const bl_grid *grid, const bl_local_factors *factors, size_t block,
                             const double *scales) {
    return BL_PER_ISA(bl_block_factorise)(grid, block, slopes_of(grid, factors, block),
                                          grid->blocks * (size_t)grid->rule->nodes.count, scales,
                                          factors);
}

void BL_PER_ISA(bl_local_factorise)(const bl_grid *grid, const double *slopes, const double *scales,
                                    bl_local_factors *out) {
    const size_t states = (size_t)grid->shape->states;
    out->slopes = slopes;
    out->is_negative = false;
    for (size_t block = 0; block < grid->blocks; block++) {
        const lanes width = ((const lanes *)grid->widths)[block];
        lanes *transfers = (lanes *)out->transfers + block * states * states;
        const lane_bits signs = (lane_bits)factorise_block(grid, out, block, scales);
        for (size_t lane = 0; lane < LANES && block * LANES + lane < grid->pieces; lane++) {
            out->is_negative ^= signs[lane] < 0;
        }
        solve_to_end(grid, out, block, states, force_by_states(grid, out, block), transfers);
        for (size_t l = 0; l < states; l++) {
            const size_t derivative = (size_t)bl_state(grid->shape, (int)l).derivative;
            lanes taylor = broadcast(1);
            for (size_t k = 0; k <= derivative; k++) {
                transfers[(l - k) * states + l] += taylor;
                taylor *= width * (1 / (double)(k + 1));
            }
        }
    }
}

// A count of rows from each of `arrays`, between strides.
INLINE void move_rows(size_t arrays, size_t count, const lanes *from, size_t from_stride, lanes *to,
                      size_t to_stride) {
    for (size_t i = 0; i < arrays; i++, from += from_stride, to += to_stride) {
        for (size_t first = 0; first < count; first += TILE) {
            EACH(row, TILE) {
                to[first + row] = from[first + row];
            }
        }
    }
}

void BL_PER_ISA(bl_local_reduce)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *forcing, double *nodes, double *ends) {
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t components = (size_t)grid->shape->components;
    const size_t stride = grid->blocks * count;
    for (size_t block = 0; block < grid->blocks; block++) {
        lanes *own = (lanes *)nodes + block * count;
        lanes *x = components == 1 ? own : (lanes *)factors->work;
        move_rows(components, count, (const lanes *)forcing + block * count, stride, x, count);
        if (!factors->is_kept) {
            factorise_block(grid, factors, block, NULL);
        }
        solve_to_end(grid, factors, block, 1, x,
                     (lanes *)ends + block * (size_t)grid->shape->states);
        move_rows(x != own ? components : 0, count, x, count, own, stride);
    }
}

void BL_PER_ISA(bl_local_expand)(const bl_grid *grid, const bl_local_factors *factors,
                                 const double *joins, double *nodes) {
    const size_t count = (size_t)grid->rule->nodes.count;
    const size_t states = (size_t)grid->shape->states;
    lanes *own_joins = (lanes *)factors->work;
    for (size_t block = 0; block < grid->blocks; block++) {
        const lanes *responses = responses_of(grid, factors, block);
        if (!factors->is_kept) {
            factorise_block(grid, factors, block, NULL);
            BL_PER_ISA(bl_block_solve)
            (grid, block, factors, states, force_by_states(grid, factors, block));
        }
        for (size_t l = 0; l < states; l++) {
            own_joins[l] = gather_join(grid, joins, block, l);
        }
        for (size_t c = 0; c < (size_t)grid->shape->components; c++) {
            lanes *x = (lanes *)nodes + (c * grid->blocks + block) * count;
            for (const lanes *end = x + count; x < end; x += TILE) {
                lanes sums[TILE];
                move_rows(1, TILE, x, 0, sums, 0);
                for (size_t l = 0; l < states; l++, responses += TILE) {
                    EACH(row, TILE) {
                        sums[row] += responses[row] * own_joins[l];
                    }
                }
                move_rows(1, TILE, sums, 0, x, 0);
            }
        }
    }
}
